//! A tree with its stylesheets taken out, and what they give each element put on that element.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};

use super::cascade::Cascade;
use super::element::Dom;
use super::matching::{self, Matches};
use super::own::{self, OwnRules, RULES};
use super::sheet::{Definition, MAX_SELECTOR_BYTES, Sheets};
use super::sources::{self, Origin, SHEETS, Source};
use super::styling::Styling;
use super::{declared, is_inherited};
use crate::engine::problem::Problem;
use crate::engine::tree::tags::{is_component, is_never_shown};
use crate::engine::tree::{
    Arena, CSS, CSS_RULE, Child, Children, Entries, Entry, Id, Node, Nodes, STYLESHEET, Value,
    Version, WRITTEN,
};

/// The key in `@css` that lists the element's generated classes, if their rules are known.
pub const CLASSES: &str = "@classes";
/// The key in a root's `@css` that holds what the page around the tree gives it.
pub const OUTSIDE: &str = "@outside";
/// Marks the nodes that are wanted from a page that is only there for their styles. It holds their order.
pub const SUBJECT: &str = "@subject";

#[derive(Clone, Copy)]
pub struct Options {
    pub version: Version,
    /// Whether the tree keeps its [own rules](super::own) too.
    pub keeps_rules: bool,
}

pub struct Resolved<'a> {
    pub roots: &'a [Child<'a>],
    /// The CSS that they stand for.
    pub sheets: Vec<&'a str>,
    /// See [`OwnRules::arrangement`].
    pub arrangement: Option<u64>,
    pub styling: Styling<'a>,
}

/// Nothing, if the tree stays as it is.
pub fn resolve<'a>(
    arena: &'a Arena,
    Options { version, keeps_rules }: Options,
    roots: &'a [Child<'a>],
) -> Result<Option<Resolved<'a>>, Problem> {
    let uses_variable = |node: &Node| {
        node.props.string("style").is_some_and(|style| style.contains("var("))
            && !node.props.has(CSS)
    };
    // Which elements a component renders, and so what a selector matches, is not known.
    if !any(roots, &|node| {
        sources::is_source(node) || uses_variable(node) || node.props.has(SUBJECT)
    }) || any(roots, &|node| is_component(node.kind))
    {
        return Ok(None);
    }
    let dom = Dom::new(Nodes::new(roots));
    let (sources, mut sheets) = (sources::find(arena, &dom, version), Sheets::new(arena));
    for (number, source) in sources.iter().enumerate() {
        sheets.add(number, source.css, dom.attribute(source.node, "media"));
    }
    if sheets.is_too_long {
        let cause = format!(
            "nested CSS makes a selector longer than the limit of {MAX_SELECTOR_BYTES} bytes"
        );
        return Err(Problem::new(cause).help("look for a loop in whatever wrote it"));
    }
    let matches = matching::find(arena, &dom, &sources, &sheets.rules, version)?;
    let (css, reaching) = Cascade {
        arena,
        version,
        dom: &dom,
        sources: &sources,
        rules: &sheets.rules,
        definitions: &sheets.definitions,
        matches: &matches,
        has_every_sheet: false,
        keeps_fallbacks: version.keeps_css_fallbacks(),
    }
    .run();

    // A sheet that styles nothing here may be the very thing that the snapshot is of.
    let shown = dom.nodes.all().filter(|&id| !is_never_shown(dom.nodes.kind(id)));
    let selectors: HashSet<u32> =
        shown.flat_map(|id| matches.of_node[id].iter().copied()).collect();
    let used: HashSet<usize> = selectors
        .into_iter()
        .map(|at| sheets.rules[matches.selectors[at as usize].rule].context.source)
        .collect();
    let is_taken =
        |number: usize| used.contains(&number) || sources[number].origin == Origin::Captured;
    let taken: Vec<&Source> = (0..sources.len())
        .filter(|&number| is_taken(number))
        .map(|number| &sources[number])
        .collect();

    let mut builder = Builder {
        arena,
        dom: &dom,
        css: &css,
        matches: &matches,
        emptied: taken.iter().map(|source| source.node).collect(),
        own: OwnRules::default(),
        built: RefCell::new(bumpalo::collections::Vec::new_in(arena)),
    };
    let mut out = Children::new(arena, roots.len());
    let definitions = sheets.definitions.iter().filter(|one| is_taken(one.source));
    let definitions = builder.definitions(definitions, &sources);
    if keeps_rules {
        let rules =
            definitions.iter().flat_map(|sheet| sheet.children).filter_map(|rule| rule.node());
        // Only a name that is defined once is sure to be there whole.
        let is_single =
            |head: &&str| sheets.definitions.iter().filter(|one| one.head == *head).count() == 1;
        let kept =
            &rules.filter_map(|rule| rule.props.string("selector")).filter(is_single).collect();
        let (generated, reaching) = (&matches.generated, &reaching);
        builder.own = own::Finder { arena, dom: &dom, generated, reaching, kept }.find(&taken);
    }
    definitions.into_iter().for_each(|sheet| out.push_node(sheet));
    let order = |id: Id| dom.nodes.props(id).get(SUBJECT)?.as_text()?.parse::<usize>().ok();
    let subjects: BTreeMap<usize, Id> =
        dom.nodes.all().filter_map(|id| Some((order(id)?, id))).collect();
    if subjects.is_empty() {
        dom.nodes.children(None).for_each(|root| builder.add(root, &mut out));
    }
    subjects.into_values().for_each(|root| builder.add(root, &mut out));
    let matched: HashSet<usize> = matches.selectors.iter().map(|selector| selector.rule).collect();
    let rules = sheets.rules.into_iter().enumerate().filter(|(at, _)| matched.contains(at));
    let styling = Styling {
        roots,
        sources: arena.alloc_slice_clone(&sources),
        rules: arena.alloc_slice_fill_iter(rules.map(|(_, rule)| rule).collect::<Vec<_>>()),
        definitions: arena.alloc_slice_copy(&sheets.definitions),
        built: builder.built.into_inner().into_bump_slice(),
        earlier: None,
    };
    Ok(Some(Resolved {
        styling,
        roots: out.finish(),
        sheets: taken.iter().map(|source| source.css).collect(),
        arrangement: keeps_rules.then_some(builder.own.arrangement),
    }))
}

fn any(children: &[Child], test: &dyn Fn(&Node) -> bool) -> bool {
    children
        .iter()
        .filter_map(|child| child.node())
        .any(|node| test(node) || any(node.children, test))
}

struct Builder<'b, 'a> {
    arena: &'a Arena,
    dom: &'b Dom<'a>,
    css: &'b [Entries<'a>],
    matches: &'b Matches<'a>,
    /// The nodes whose sheets are now on the elements.
    emptied: HashSet<Id>,
    own: OwnRules<'a>,
    /// The props that each element ends up with.
    built: RefCell<bumpalo::collections::Vec<'a, (Id, Entries<'a>)>>,
}

impl<'a> Builder<'_, 'a> {
    fn add(&self, id: Id, out: &mut Children<'a>) {
        let (arena, nodes) = (self.arena, &self.dom.nodes);
        let Some(node) = nodes.node(id) else {
            return out.push(Child::Text(nodes.text(id).unwrap_or_default()));
        };
        let is_emptied = self.emptied.contains(&id);
        let mut children = Children::new(arena, node.children.len());
        let rules = self.own.of_node.get(&id).filter(|rules| !rules.is_empty());
        let rules = rules.map(|&rules| Entry { key: RULES, value: Value::Object(rules) });
        let with_rules = |node: Node<'a>| match rules {
            Some(rules) => node.with(arena, CSS, Value::Object(Entries::collect(arena, [rules]))),
            None => node,
        };
        match node.kind {
            STYLESHEET if is_emptied && rules.is_none() => return,
            STYLESHEET if is_emptied => return out.push_node(with_rules(Node::empty(WRITTEN))),
            "style" if is_emptied => {
                let props = node.props.without(arena, "dangerouslySetInnerHTML");
                return out.push_node(with_rules(Node { props, ..Node::empty(node.kind) }));
            }
            // Stands for a root that is a text.
            SUBJECT => return node.children.iter().for_each(|&child| out.push(child)),
            _ => nodes.children(id).for_each(|child| self.add(child, &mut children)),
        }
        let is_spent = |key| key == SUBJECT || (is_emptied && key == SHEETS);
        // Props that are not changed keep their address, which an earlier `Styling` goes by.
        let props = match node.props.iter().any(|entry| is_spent(entry.key)) {
            true => {
                node.props.filter_map(arena, |entry| (!is_spent(entry.key)).then_some(entry.value))
            }
            false => node.props,
        };
        let mut css = if is_never_shown(node.kind) { Entries::default() } else { self.css[id] };
        let generated: Vec<&str> =
            self.dom.classes(id).filter(|class| self.matches.generated.contains(class)).collect();
        let classes = (!generated.is_empty()).then(|| Entry {
            key: CLASSES,
            value: Value::String(arena.alloc_str(&generated.join(" "))),
        });
        let outside = node
            .props
            .has(SUBJECT)
            .then(|| outside(arena, self.dom, self.css, id))
            .filter(|outside| !outside.is_empty());
        let more = classes
            .into_iter()
            .chain(rules)
            .chain(outside.map(|outside| Entry { key: OUTSIDE, value: Value::Object(outside) }));
        if more.size_hint().0 > 0 {
            css = Entries::collect(arena, css.iter().chain(more));
        }
        let props = if css.is_empty() {
            props
        } else {
            Entries::collect(
                arena,
                props.iter().chain([Entry { key: CSS, value: Value::Object(css) }]),
            )
        };
        if !is_never_shown(node.kind) && !props.is_empty() {
            self.built.borrow_mut().push((id, props));
        }
        out.push_node(Node { kind: node.kind, props, children: children.finish() });
    }

    /// The at-rules that are kept. A live page has those of every test so far, so there only the
    /// animations and fonts that the tree uses are.
    fn definitions<'d>(
        &self,
        all: impl Iterator<Item = &'d Definition<'a>>,
        sources: &[Source],
    ) -> Option<Node<'a>>
    where
        'a: 'd,
    {
        let uses = std::cell::LazyCell::new(|| {
            let mut values = HashSet::new();
            let distinct: HashSet<Entries> = self.css.iter().copied().collect();
            distinct.into_iter().for_each(|css| named_in(css, &mut values));
            values.extend(
                self.dom.nodes.all().filter_map(|id| self.dom.nodes.props(id).string("style")),
            );
            values.into_iter().flat_map(words).collect::<HashSet<&str>>()
        });
        let mut rules = BTreeMap::new();
        for &Definition { source, head, body } in all {
            let family = || body.split_once("font-family")?.1.split(';').next();
            let name = head.split_once("keyframes ").map(|(_, name)| name).or_else(family);
            if name.map_or(sources[source].origin != Origin::Captured, |name| {
                words(name).all(|word| uses.contains(word))
            }) {
                // Of two animations with one name the later counts, and every face of a font does.
                let body =
                    &*self.arena.alloc_str(&body.split_whitespace().collect::<Vec<_>>().join(" "));
                rules.insert((head, if head.contains("keyframes ") { "" } else { body }), body);
            }
        }
        let rule = |((head, _), body)| {
            let props = [("selector", head), ("style", body)]
                .map(|(key, text)| Entry { key, value: Value::String(text) });
            Child::Node(self.arena.alloc(Node {
                kind: CSS_RULE,
                props: Entries::collect(self.arena, props),
                children: &[],
            }))
        };
        (!rules.is_empty()).then(|| Node {
            kind: STYLESHEET,
            props: Entries::default(),
            children: self.arena.alloc_slice_fill_iter(rules.into_iter().map(rule)),
        })
    }
}

/// What the sheets give the ancestors of a root, as far as it shows on the root.
pub fn outside<'a>(arena: &'a Arena, dom: &Dom<'a>, css: &[Entries<'a>], root: Id) -> Entries<'a> {
    let above: Vec<Id> = dom.nodes.ancestors(root).collect();
    let mut outside = Vec::new();
    for &id in above.iter().rev() {
        let style = dom.nodes.props(id).get("style").map(|value| Entry { key: "style", value });
        let props = Entries::collect(
            arena,
            style.into_iter().chain([Entry { key: CSS, value: Value::Object(css[id]) }]),
        );
        for key in css[id].iter().map(|entry| entry.key).filter(|key| !key.starts_with("--")) {
            let Some(value) = declared(arena, props, key).map(|declared| declared.value) else {
                continue;
            };
            let shows = match key {
                _ if matches!(value, "inherit" | "transparent") => false,
                "display" => value == "none",
                _ => {
                    is_inherited(key)
                        || matches!(
                            key,
                            "background" | "background-color" | "background-image" | "opacity"
                        )
                }
            };
            outside.extend(shows.then_some(Entry { key, value: Value::String(value) }));
        }
    }
    Entries::collect(arena, outside)
}

/// The values that can name an animation or a font.
fn named_in<'a>(css: Entries<'a>, values: &mut HashSet<&'a str>) {
    for entry in css.iter() {
        match entry.value {
            Value::Object(inner) => named_in(inner, values),
            value => values.extend(
                value
                    .as_str()
                    .filter(|_| entry.key.contains("animation") || entry.key.starts_with("font")),
            ),
        }
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '-' && c != '_')
        .filter(|word| !word.is_empty())
}
