//! What becomes of three props in a browser: `dangerouslySetInnerHTML`, `srcdoc`, and the order in `style`.

use super::html;
use super::reading::Reading;
use crate::engine::css::{kebab_case, overlap};
use crate::engine::problem::Problem;
use crate::engine::tree::tags::is_component;
use crate::engine::tree::{Child, DOCUMENT, Entries, Entry, EqualityRule, Node, Value};

const INNER_HTML: &str = "dangerouslySetInnerHTML";
/// In a style with more keys than this, every key keeps its place, as that needs no search.
const MOST_SEARCHED: usize = 100;

pub fn complete<'a>(
    reading: &'a Reading<'a>,
    children: &[Child<'a>],
    depth: usize,
) -> Result<&'a [Child<'a>], Problem> {
    let completed = reading.alloc_slice_copy(children);
    for child in completed.iter_mut() {
        if let Child::Node(node) = child {
            *node = reading.alloc(element(reading, node, depth)?);
        }
    }
    Ok(completed)
}

fn element<'a>(
    reading: &'a Reading<'a>,
    node: &Node<'a>,
    depth: usize,
) -> Result<Node<'a>, Problem> {
    let mut props = node.props;
    let is_host = !is_component(node.kind);
    let style = props
        .get("style")
        .and_then(Value::as_object)
        .filter(|_| is_host && reading.version.keeps_style_order());
    if let Some(value) = style.and_then(|style| in_written_order(reading, style)) {
        props = Entries::collect(reading, props.iter().chain([Entry { key: "style", value }]));
    }
    if node.kind == "iframe"
        && node.children.is_empty()
        && reading.version.reads_inner_pages()
        && let Some(page) = crate::engine::tree::attributes::get(props, "srcdoc")
        && let Ok((children, _)) = html::inner(reading, page, depth + html::REREAD_LEVELS)
    {
        let children = complete(reading, children, depth + html::REREAD_LEVELS)?;
        let document = reading.alloc(Node { kind: DOCUMENT, props: Entries::default(), children });
        return Ok(Node {
            props,
            children: reading.alloc_slice_copy(&[Child::Node(document)]),
            ..*node
        });
    }
    let source =
        props.get(INNER_HTML).and_then(|value| value.as_object()?.get("__html")?.as_text());
    let holds_markup =
        is_host && node.children.is_empty() && !matches!(node.kind, "script" | "style");
    let Some(source) = source.filter(|_| holds_markup) else {
        return Ok(Node { props, children: complete(reading, node.children, depth + 1)?, ..*node });
    };
    Ok(match html::inner(reading, source, depth) {
        Ok((children, true)) if !reading.keeps(EqualityRule::Syntax) => {
            Node { props: props.without(reading, INNER_HTML), children, ..*node }
        }
        _ if !reading.version.reads_inner_pages() => *node,
        // A browser closes what was left open, and may lose some of it. So the prop stays as well,
        // as it does for proof.
        cut_off => Node { props, children: cut_off?.0, ..*node },
    })
}

/// The style as a list of one-key objects, if sorting its keys would change which of two wins, as
/// with `marginTop` before `margin`.
fn in_written_order<'a>(reading: &'a Reading<'a>, style: Entries<'a>) -> Option<Value<'a>> {
    // Keys are slices of the file, so their addresses give their order in it.
    let place = |entry: &Entry| entry.key.as_ptr();
    let sorted = style.as_slice();
    let is_overturned = |at: usize| {
        let own = &sorted[at];
        sorted[at + 1..].iter().any(|later| {
            place(later) < place(own) && overlap(&kebab_case(own.key), &kebab_case(later.key))
        })
    };
    if sorted.is_sorted_by_key(place)
        || (sorted.len() <= MOST_SEARCHED && !(0..sorted.len()).any(is_overturned))
    {
        return None;
    }
    let mut written = sorted.to_vec();
    written.sort_by_key(place);
    let alone = written.into_iter().map(|entry| Value::Object(Entries::collect(reading, [entry])));
    Some(Value::List(reading.alloc_slice_fill_iter(alone)))
}
