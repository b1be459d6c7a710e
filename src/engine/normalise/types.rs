//! `ignore_types` and `unwrap_types`: the nodes that a snapshot leaves out.

use super::{Rules, matches_any};
use crate::engine::problem::Problem;
use crate::engine::tree::{Arena, Child, Children, Node, Platform, View};

pub fn leave_out<'a>(arena: &'a Arena, view: View<'a>, rules: &Rules) -> Result<View<'a>, Problem> {
    // The nodes of an outline are roles, which only look like types.
    if (rules.ignore_types.is_empty() && rules.unwrap_types.is_empty())
        || view.platform == Platform::Outline
    {
        return Ok(view);
    }
    let roots = kept(arena, view.roots, rules);
    if roots.is_empty() && !view.roots.is_empty() {
        return Err(Problem::new("`ignore_types` leaves nothing of this tree to check")
            .help("it drops a node with all that is inside; `unwrap_types` keeps the children"));
    }
    Ok(View { roots, ..view })
}

fn kept<'a>(arena: &'a Arena, children: &[Child<'a>], rules: &Rules) -> &'a [Child<'a>] {
    let mut out = Children::new(arena, children.len());
    for &child in children {
        match child {
            Child::Text(_) => out.push(child),
            Child::Node(node) if matches_any(&rules.ignore_types, node.kind) => {}
            Child::Node(node) if matches_any(&rules.unwrap_types, node.kind) => {
                kept(arena, node.children, rules).iter().for_each(|&child| out.push(child));
            }
            Child::Node(node) => {
                out.push_node(Node { children: kept(arena, node.children, rules), ..*node })
            }
        }
    }
    out.finish()
}
