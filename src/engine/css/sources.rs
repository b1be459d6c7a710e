//! The stylesheets in a tree, and the elements that each is for.

use std::ops::Range;

use super::element::Dom;
use crate::engine::tree::{
    Arena, Child, DOCUMENT, Id, Node, Nodes, SHADOW_ROOT, STYLESHEET, Value, Version, attributes,
};

/// The prop of a captured document or shadow root that lists the texts of its sheets.
pub const SHEETS: &str = "sheets";

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// A `<style>`.
    Element,
    /// Printed by a serializer, before the markup that it is for.
    Serializer,
    /// Taken from a live page.
    Captured,
}

#[derive(Clone)]
pub struct Source<'a> {
    pub origin: Origin,
    pub node: Id,
    pub css: &'a str,
    /// The shadow root or the document whose elements it styles.
    pub scope: Option<Id>,
    pub reach: Range<Id>,
}

/// Whether a node holds a sheet.
pub fn is_source(node: &Node) -> bool {
    matches!(node.kind, "style" | STYLESHEET)
        || (matches!(node.kind, DOCUMENT | SHADOW_ROOT) && node.props.has(SHEETS))
}

/// In the order in which they cascade.
pub fn find<'a>(arena: &'a Arena, dom: &Dom<'a>, version: Version) -> Vec<Source<'a>> {
    let (nodes, mut sources, mut id) = (&dom.nodes, Vec::new(), 0);
    while id < nodes.all().end {
        let (end, scope) = (nodes.descendants(id).end, dom.scope(id));
        let source = |origin, css| Source { origin, node: id, css, scope, reach: nodes.all() };
        match nodes.node(id).map(|node| (node.kind, node)) {
            Some(("template" | "noscript", _)) => id = end - 1,
            Some(("style", node))
                if dom.attribute(id, "type").is_none_or(|kind| matches!(kind, "" | "text/css")) =>
            {
                let inner =
                    || node.props.get("dangerouslySetInnerHTML")?.as_object()?.string("__html");
                let css = if let [Child::Text(css)] = node.children { Some(*css) } else { inner() };
                sources.extend(css.map(|css| source(Origin::Element, css)));
            }
            Some((STYLESHEET, node)) => {
                // A serializer numbers the classes anew for each element that it prints CSS before.
                let last =
                    nodes.parent(id).map_or(nodes.all(), |parent| nodes.descendants(parent)).end;
                let mut later = std::iter::successors(Some(end), |&at| {
                    (at < last).then(|| nodes.descendants(at).end)
                });
                let reach = end..later
                    .find(|&at| at == last || nodes.kind(at) == STYLESHEET)
                    .unwrap_or(last);
                let mut css = String::new();
                write_rules(node, version, &mut css);
                sources.push(Source { reach, ..source(Origin::Serializer, arena.alloc_str(&css)) });
            }
            Some((DOCUMENT | SHADOW_ROOT, node)) => {
                let texts = strings(node.props.get(SHEETS));
                sources.extend(
                    texts.map(|css| Source { scope: Some(id), ..source(Origin::Captured, css) }),
                );
            }
            _ => {}
        }
        id += 1;
    }
    sources
}

fn strings(list: Option<Value<'_>>) -> impl Iterator<Item = &str> {
    let items = if let Some(Value::List(items)) = list { items } else { &[] };
    items.iter().filter_map(|item| item.as_str())
}

fn write_rules(parent: &Node, version: Version, css: &mut String) {
    for rule in parent.children.iter().filter_map(|child| child.node()) {
        let head = rule.props.string("selector").unwrap_or_default();
        let is_empty = rule.children.is_empty() && !rule.props.has("style");
        let is_block = ["@media", "@supports", "@container"].iter().any(|at| head.starts_with(at))
            && version.drops_empty_conditions();
        if head.starts_with('@') && is_empty && !is_block {
            css.extend([head, ";\n"]);
            continue;
        }
        css.extend([head, " {\n"]);
        strings(rule.props.get("style")).for_each(|declaration| css.extend([declaration, ";\n"]));
        write_rules(rule, version, css);
        css.push_str("}\n");
    }
}

/// Whether some nodes are a whole page that links no sheet, so that nothing else styles it.
pub fn has_every_sheet(nodes: &Nodes) -> bool {
    let needs_more = |id| {
        let props = nodes.props(id);
        props.string("selector").is_some_and(|head| head.starts_with("@import"))
            || (nodes.kind(id) == "link"
                && attributes::get(props, "rel").is_some_and(|rel| rel.contains("stylesheet")))
    };
    nodes.children(None).any(|root| nodes.kind(root) == "html") && !nodes.all().any(needs_more)
}
