//! Typed passwords, which stay out of snapshots and reports.

use regex::Regex;

use super::Redaction;
use crate::engine::tree::{Arena, Child, Entries, Entry, Node, Tree, Value, View};

pub const MASK: &str = "<password>";

/// Whether a node shows dots in place of what is typed into it.
pub fn hides_typing(node: &Node) -> bool {
    // Props are sorted, and most nodes have few that come this late.
    let late = node.props.as_slice().iter().rev();
    node.kind.ends_with("SecureTextField")
        || late.take_while(|entry| entry.key.as_bytes().first() >= Some(&b'p')).any(|entry| {
            match entry.key {
                "type" => {
                    entry.value.as_str().is_some_and(|kind| kind.eq_ignore_ascii_case("password"))
                }
                "secureTextEntry" | "password" => entry.value == Value::Bool(true),
                _ => false,
            }
        })
}

fn typed<'a>(entry: Entry<'a>) -> Option<&'a str> {
    let is_typed = matches!(entry.key, "value" | "defaultValue" | "text");
    entry.value.as_text().filter(|text| is_typed && !text.is_empty())
}

/// An empty field stays empty, since a user sees that.
pub fn mask<'a>(arena: &'a Arena, tree: Tree<'a>, only_hosts: bool) -> Tree<'a> {
    let Tree::View(view) = tree else { return tree };
    let is_field =
        |node: &Node| hides_typing(node) && (!only_hosts || view.platform.is_host(node.kind));
    Tree::View(View { roots: masked(arena, view.roots, &is_field).unwrap_or(view.roots), ..view })
}

/// Nothing, if there is no password among them.
fn masked<'a>(
    arena: &'a Arena,
    children: &'a [Child<'a>],
    is_field: &impl Fn(&Node) -> bool,
) -> Option<&'a [Child<'a>]> {
    let mut copy: Option<&mut [Child]> = None;
    for (index, node) in
        children.iter().enumerate().filter_map(|(index, child)| Some((index, child.node()?)))
    {
        let props = is_field(node).then(|| masked_props(arena, node));
        let inside = masked(arena, node.children, is_field);
        if props.is_some() || inside.is_some() {
            let node = Node {
                props: props.unwrap_or(node.props),
                children: inside.unwrap_or(node.children),
                ..*node
            };
            copy.get_or_insert_with(|| arena.alloc_slice_copy(children))[index] =
                Child::Node(arena.alloc(node));
        }
    }
    copy.map(|copy| &*copy)
}

fn masked_props<'a>(arena: &'a Arena, node: &Node<'a>) -> Entries<'a> {
    // An empty field on a device has its hint for a text.
    let is_hint = |text| {
        node.props.has("showing-hint")
            || ["hint", "placeholderValue"].iter().any(|key| node.props.string(key) == Some(text))
    };
    node.props.filter_map(arena, |entry| match typed(entry) {
        Some(text) if !is_hint(text) => Some(Value::String(MASK)),
        _ => Some(entry.value),
    })
}

/// Redactions for the passwords in a tree. An outline or a text from before they were masked does
/// not say which of its values is one.
pub fn redactions(tree: Tree) -> Vec<Redaction> {
    fn gather(children: &[Child], found: &mut Vec<Redaction>) {
        for node in children.iter().filter_map(|child| child.node()) {
            let secrets = node.props.iter().filter(|_| hides_typing(node)).filter_map(typed);
            let patterns =
                secrets.filter_map(|text| Regex::new(&format!("^{}$", regex::escape(text))).ok());
            found.extend(patterns.map(|pattern| Redaction::new(pattern, MASK.into())));
            gather(node.children, found);
        }
    }
    let mut found = Vec::new();
    if let Tree::View(view) = tree {
        gather(view.roots, &mut found);
    }
    found
}
