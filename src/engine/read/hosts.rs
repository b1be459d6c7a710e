//! `hosts_only`: a React tree without its components.

use crate::engine::tree::tags::{is_component, is_native_host};
use crate::engine::tree::{Arena, Child, Children, Node, Platform, Tree, View};

/// Replaces each component with what it rendered.
pub fn hosts_only<'a>(arena: &'a Arena, tree: Tree<'a>) -> Tree<'a> {
    let Tree::View(view @ View { platform: Platform::Native | Platform::Dom, .. }) = tree else {
        return tree;
    };
    let mut roots = Children::new(arena, view.roots.len());
    push_hosts(arena, view.platform, view.roots, &mut roots);
    Tree::View(View { roots: roots.finish(), ..view })
}

fn push_hosts<'a>(
    arena: &'a Arena,
    platform: Platform,
    children: &[Child<'a>],
    out: &mut Children<'a>,
) {
    for &child in children {
        match child {
            Child::Text(_) => out.push(child),
            Child::Node(node) if is_host(platform, node) => {
                let mut below = Children::new(arena, node.children.len());
                push_hosts(arena, platform, node.children, &mut below);
                out.push_node(Node { children: below.finish(), ..*node });
            }
            Child::Node(node) => push_hosts(arena, platform, node.children, out),
        }
    }
}

fn is_host(platform: Platform, node: &Node) -> bool {
    if platform == Platform::Dom {
        return !is_component(node.kind);
    }
    // React Native's Jest preset mocks `View` with a component that hands its props to a `View`.
    let is_alike = |other: &Node| other.kind == node.kind && other.props == node.props;
    let is_mock =
        !node.props.is_empty() && matches!(node.children, [Child::Node(only)] if is_alike(only));
    is_native_host(node.kind) && !is_mock
}
