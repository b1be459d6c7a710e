//! Which entries are views. Any other is data, which is read as markup only to explain a change.

use super::literal::{Content, Literal};
use super::print::parts;
use crate::engine::tree::tags::{is_html_tag, is_web_only};
use crate::engine::tree::{Child, Node, STYLESHEET, Value};

pub fn is_view(literal: &Literal) -> bool {
    match literal.content {
        Content::Value(value) => value != Value::Null && is_elements(value),
        // In a string, the line breaks that look like a printer's are content.
        Content::Printed(_) => !literal.before.contains('"'),
        Content::Html(roots) => roots.iter().all(|root| match root {
            Child::Text(text) => text.trim().is_empty(),
            Child::Node(node) => !node.props.has("xmlns") && is_html(node),
        }),
    }
}

/// As `toJSON()` gives several roots. Objects that only look like elements are data.
fn is_elements(value: Value) -> bool {
    match value {
        Value::List(items) => items.iter().all(|&item| is_elements(item)),
        Value::Instance(instance) => is_elements(instance.value),
        Value::Object(_) => false,
        _ => true,
    }
}

/// False for XML, and for the source of a component: JSX, or a template of Vue's or Angular's.
fn is_html(node: &Node) -> bool {
    if matches!(node.kind, "svg" | "math" | STYLESHEET) {
        return true;
    }
    let is_code = |name: &str| {
        matches!(name, "className" | "htmlFor")
            || name.starts_with([':', '@', '[', '(', '*', '#', '{'])
            || name.starts_with("v-")
            || node.props.string(name).is_some_and(|written| written.contains("={"))
    };
    let is_known = is_html_tag(node.kind)
        || is_web_only(node.kind)
        || matches!(node.kind, "ruby" | "rt" | "map" | "transition");
    is_known
        && !parts(node).any(is_code)
        && node.children.iter().all(|child| match child {
            Child::Text(text) => !text.contains("{{"),
            Child::Node(inner) => is_html(inner),
        })
}
