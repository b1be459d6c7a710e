//! Which platform rendered a React tree, going by its types.

use super::tags::is_html_tag;
use crate::engine::tree::{Child, Platform, Tree, View};

pub fn view_of<'a>(roots: &'a [Child<'a>]) -> Tree<'a> {
    Tree::View(View { platform: first_evidence(roots).unwrap_or(Platform::Native), roots })
}

/// `Text` and `Image` prove nothing, since web libraries have components with those names.
fn first_evidence(children: &[Child]) -> Option<Platform> {
    children.iter().filter_map(|child| child.node()).find_map(|node| match node.kind {
        kind if kind == "View" || kind.starts_with("RCT") => Some(Platform::Native),
        kind if is_html_tag(kind) || kind == crate::engine::tree::STYLESHEET => Some(Platform::Dom),
        _ => first_evidence(node.children),
    })
}
