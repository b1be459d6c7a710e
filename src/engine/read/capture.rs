//! The files that `capture()` in the npm package writes: a tree in a small envelope.

use super::{json, react, styles};
use crate::engine::css::{self, SHEETS, SUBJECT};
use crate::engine::problem::Problem;
use crate::engine::read::reading::Reading;
use crate::engine::tree::{
    Arena, Child, DOCUMENT, Entries, Entry, EqualityRule, Node, Number, Platform, Tree, Value,
    Version, View,
};

const MARKER: &str = "$treecheck";
/// The elements around the tree, with a [`SUBJECT`] node at the place of each root that is an element.
const PAGE: &str = "page";
/// The whole capture as it was before version 3 of snapshots, where that is another.
const EARLIER: &str = "earlier";

pub fn envelope(value: Value<'_>) -> Option<Entries<'_>> {
    value.as_object().filter(|entries| entries.has(MARKER))
}

pub fn read<'a>(
    reading: &'a Reading<'a>,
    source: &str,
    envelope: Entries<'a>,
) -> Result<Tree<'a>, Problem> {
    let damaged = |cause: &str| Problem::new(cause).help("run the test that captures it again");
    if !matches!(envelope.get(MARKER), Some(Value::Number(version)) if matches!(version.as_str(), "1" | "2"))
    {
        return Err(Problem::new("this tree was captured in a newer format")
            .help("upgrade the treecheck command to the version of the npm package"));
    }
    let envelope = match envelope.get(EARLIER).and_then(Value::as_object) {
        Some(earlier) if !reading.version.sees_whole_wrappers() => earlier,
        _ => envelope.without(reading, EARLIER),
    };
    let tree = envelope.get("tree").ok_or_else(|| damaged("this capture has no `tree`"))?;
    let around = [SHEETS, PAGE].map(|key| envelope.get(key));
    reading.is_written_as(
        envelope.without(reading, "tree").without(reading, SHEETS).without(reading, PAGE),
    );
    reading.drops(EqualityRule::CssRules, around);
    let roots = || react::children(reading, tree).map_err(|fault| fault.locate(source));
    match envelope.string("kind") {
        Some("value") => Ok(Tree::Value(tree)),
        Some("view") => Ok(reading.view(roots()?)),
        Some("native") => Ok(Tree::View(View { platform: Platform::Native, roots: roots()? })),
        Some("dom") => {
            let page = around[1]
                .map(|page| react::children(reading, page).map_err(|fault| fault.locate(source)));
            let roots = styled(reading, roots()?, around[0], page.transpose()?)?;
            Ok(Tree::View(View { platform: Platform::Dom, roots }))
        }

        _ => Err(damaged("this capture's `kind` is missing or unknown")),
    }
}

/// For the text of a file that `capture()` wrote, the test file that it names, if it names one.
pub fn origin(text: &str) -> Option<Option<String>> {
    let arena = Arena::new();
    let reading = Reading::new(&arena, Version::LATEST, false);
    Some(envelope(json::parse(reading, text).ok()?)?.string("test").map(str::to_owned))
}

/// The roots with what the page's sheets give them, in their places on the page.
fn styled<'a>(
    reading: &'a Reading<'a>,
    roots: &'a [Child<'a>],
    sheets: Option<Value<'a>>,
    page: Option<&[Child<'a>]>,
) -> Result<&'a [Child<'a>], Problem> {
    let mut styled = roots;
    if sheets.is_some() || page.is_some() {
        let mut unplaced: Vec<Option<Child>> = roots
            .iter()
            .enumerate()
            .map(|(order, &root)| Some(marked(reading, root, order)))
            .collect();
        let elements = unplaced.iter_mut().zip(roots).filter(|(_, root)| root.node().is_some());
        let placed = place(
            reading,
            page.unwrap_or_default(),
            &mut elements.map(|(marked, _)| marked).collect::<Vec<_>>(),
        );
        let all: Vec<Child> =
            placed.iter().copied().chain(unplaced.into_iter().flatten()).collect();
        let props = Entries::collect(reading, sheets.map(|value| Entry { key: SHEETS, value }));
        let document =
            reading.alloc(Node { kind: DOCUMENT, props, children: reading.alloc_slice_copy(&all) });
        let resolved = css::resolve(
            reading,
            css::Options { version: reading.version, keeps_rules: false },
            reading.alloc_slice_copy(&[Child::Node(document)]),
        )?;
        resolved.iter().for_each(|resolved| reading.was_styled(resolved.styling));
        styled = resolved.filter(|_| !roots.is_empty()).map_or(roots, |resolved| resolved.roots);
    }
    if reading.version.reads_stylesheets() {
        return Ok(styled);
    }
    let old = styles::as_version_1(reading, styled, true, page.is_some());
    Ok(with_style_texts(reading, old, styles::as_version_1(reading, roots, true, false)))
}

/// Version 1 kept the text of each `<style>`. The two trees differ in nothing else but props.
fn with_style_texts<'a>(
    reading: &'a Reading<'a>,
    styled: &[Child<'a>],
    written: &[Child<'a>],
) -> &'a [Child<'a>] {
    reading.alloc_slice_fill_iter(styled.iter().zip(written).map(|pair| match pair {
        (Child::Node(node), Child::Node(own)) if node.kind != "style" => {
            Child::Node(reading.alloc(Node {
                children: with_style_texts(reading, node.children, own.children),
                ..**node
            }))
        }
        (_, &own) => own,
    }))
}

fn marked<'a>(reading: &'a Reading<'a>, root: Child<'a>, order: usize) -> Child<'a> {
    let for_text = || Node {
        kind: SUBJECT,
        props: Entries::default(),
        children: reading.alloc_slice_copy(&[root]),
    };
    let node = root.node().copied().unwrap_or_else(for_text);
    let mark = Entry { key: SUBJECT, value: Value::Number(Number::integer(reading, order)) };
    Child::Node(
        reading.alloc(Node {
            props: Entries::collect(reading, node.props.iter().chain([mark])),
            ..node
        }),
    )
}

fn place<'a>(
    reading: &'a Reading<'a>,
    page: &[Child<'a>],
    roots: &mut [&mut Option<Child<'a>>],
) -> &'a [Child<'a>] {
    let placed: Vec<Child> = page
        .iter()
        .filter_map(|child| {
            let node = child.node()?;
            match node.kind {
                SUBJECT => {
                    roots.get_mut(node.props.get("root")?.as_text()?.parse::<usize>().ok()?)?.take()
                }
                _ => Some(Child::Node(
                    reading.alloc(Node { children: place(reading, node.children, roots), ..*node }),
                )),
            }
        })
        .collect();
    reading.alloc_slice_copy(&placed)
}
