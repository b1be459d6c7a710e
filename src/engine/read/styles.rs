//! The step of reading that puts a tree's stylesheets onto its elements.

use super::reading::Reading;
use crate::engine::css::{self, OUTSIDE};
use crate::engine::problem::Problem;
use crate::engine::tree::tags::is_never_shown;
use crate::engine::tree::{
    CSS, Child, DOCUMENT, Entries, Entry, EqualityRule, Node, SHADOW_ROOT, STYLESHEET, Value,
};

pub fn apply<'a>(
    reading: &'a Reading<'a>,
    roots: &'a [Child<'a>],
) -> Result<&'a [Child<'a>], Problem> {
    let options = css::Options {
        version: reading.version,
        keeps_rules: reading.keeps(EqualityRule::CssRules),
    };
    let resolved = if !reading.version.reads_stylesheets() {
        None
    } else {
        css::resolve(reading, options, roots)?
    };
    let Some(resolved) = resolved else { return Ok(roots) };
    reading.was_styled(resolved.styling);
    if reading.is_for_proof() {
        reading.drops(EqualityRule::CssRules, resolved.arrangement);
    } else {
        reading.drops(EqualityRule::CssRules, resolved.sheets);
    }
    Ok(resolved.roots)
}

/// A captured tree as version 1 had it: without shadow trees and frames, and with nothing of its
/// stylesheets but what they hide, in `computedStyle`.
pub fn as_version_1<'a>(
    reading: &'a Reading<'a>,
    children: &[Child<'a>],
    is_visible: bool,
    is_attached: bool,
) -> &'a [Child<'a>] {
    let old = |node: &Node<'a>| {
        let plain = node.props.without(reading, CSS);
        let value = |props, property| {
            css::declared(reading, props, property).map(|declared| declared.value)
        };
        let outside = |property| {
            node.props.get(CSS)?.as_object()?.get(OUTSIDE)?.as_object()?.string(property)
        };
        let visibility = |value: Option<&str>| match value? {
            "hidden" | "collapse" => Some(false),
            value => matches!(value, "visible" | "initial").then_some(true),
        };
        let markup_hides = value(plain, "display") == Some("none")
            || plain.has("hidden")
            || is_never_shown(node.kind)
            || (node.kind == "input" && plain.string("type") == Some("hidden"))
            || (node.kind == "dialog" && !plain.has("open"));
        let is_removed = outside("display").is_some()
            || (value(node.props, "display") == Some("none") && !markup_hides);
        let is_seen = visibility(value(node.props, "visibility").or(outside("visibility")))
            .unwrap_or(is_visible);
        let differs = is_seen != visibility(value(plain, "visibility")).unwrap_or(is_visible);
        let computed = [
            ("display", is_removed.then_some("none")),
            ("visibility", differs.then_some(if is_seen { "visible" } else { "hidden" })),
        ];
        let computed = Entries::collect(
            reading,
            computed
                .into_iter()
                .filter_map(|(key, value)| Some(Entry { key, value: Value::String(value?) })),
        );
        let computed = (is_attached && !computed.is_empty())
            .then_some(Entry { key: "computedStyle", value: Value::Object(computed) });
        let props = Entries::collect(
            reading,
            plain.iter().filter(|entry| !entry.key.starts_with('@')).chain(computed),
        );
        Node {
            kind: node.kind,
            props,
            children: as_version_1(reading, node.children, is_seen, is_attached),
        }
    };
    let kept = children.iter().filter(|child| {
        !child.node().is_some_and(|node| matches!(node.kind, SHADOW_ROOT | DOCUMENT | STYLESHEET))
    });
    let kept: Vec<Child> = kept
        .map(|&child| child.node().map_or(child, |node| Child::Node(reading.alloc(old(node)))))
        .collect();
    reading.alloc_slice_copy(&kept)
}
