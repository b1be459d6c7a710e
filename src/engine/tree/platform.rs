//! Which platform rendered a React tree, going by its types.

use super::tags::{is_html_tag, is_native_host, is_web_only};
use crate::engine::tree::{Child, Platform, Tree, Version, View};

pub fn view_of<'a>(roots: &'a [Child<'a>]) -> Tree<'a> {
    view_in(Version::LATEST, roots)
}

pub fn view_in<'a>(version: Version, roots: &'a [Child<'a>]) -> Tree<'a> {
    let is_web = || version.knows_web_only_tags() && has_web_node(roots);
    let platform = first_evidence(roots).or_else(|| is_web().then_some(Platform::Dom));
    Tree::View(View { platform: platform.unwrap_or(Platform::Native), roots })
}

/// Tests mock native components with names such as `mock-map`, so a `Text` outweighs such a name.
fn has_web_node(children: &[Child]) -> bool {
    fn any(children: &[Child], test: fn(&str) -> bool) -> bool {
        children
            .iter()
            .filter_map(|child| child.node())
            .any(|node| test(node.kind) || any(node.children, test))
    }
    any(children, is_web_only) && !any(children, is_native_host)
}

/// `Text` and `Image` prove nothing, since web libraries have components with those names.
fn first_evidence(children: &[Child]) -> Option<Platform> {
    children.iter().filter_map(|child| child.node()).find_map(|node| match node.kind {
        kind if kind == "View" || kind.starts_with("RCT") => Some(Platform::Native),
        kind if is_html_tag(kind) || kind == crate::engine::tree::STYLESHEET => Some(Platform::Dom),
        _ => first_evidence(node.children),
    })
}
