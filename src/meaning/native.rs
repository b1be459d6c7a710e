//! React Native, as React Native Testing Library 14 understands it.

use crate::normalise::style;
use crate::tree::{Child, Node, Value};

pub fn is_text(node: &Node) -> bool {
    matches!(node.kind, "Text" | "RCTText" | "RCTVirtualText")
}

/// Each of `siblings`, with why it is hidden if it is, leaving its ancestors aside.
pub fn with_hiding<'a>(
    siblings: &'a [Child<'a>],
) -> impl Iterator<Item = (Child<'a>, Option<&'static str>)> {
    let modals = siblings.iter().filter_map(|child| child.node()).filter(|n| is_modal(n)).count();
    siblings.iter().map(move |&child| {
        let own_modal = usize::from(modals > 0 && child.node().is_some_and(is_modal));
        let covered = (modals > own_modal).then_some("a modal sibling");
        (child, child.node().and_then(hides_itself).or(covered))
    })
}

fn hides_itself(node: &Node) -> Option<&'static str> {
    let is_set = |key| node.props.get(key).is_some_and(Value::is_truthy);
    let display = node.props.get("style").and_then(|value| style::lookup(value, "display"));
    if is_set("aria-hidden") {
        Some("aria-hidden")
    } else if is_set("accessibilityElementsHidden") {
        Some("accessibilityElementsHidden")
    } else if node.props.string("importantForAccessibility") == Some("no-hide-descendants") {
        Some("importantForAccessibility=\"no-hide-descendants\"")
    } else if display == Some(Value::String("none")) {
        Some("display: none")
    } else {
        None
    }
}

fn is_modal(node: &Node) -> bool {
    let modal = node.props.defined("aria-modal");
    modal.or_else(|| node.props.get("accessibilityViewIsModal")).is_some_and(Value::is_truthy)
}
