//! Shadow trees, as a browser shows them: each slot holds the children of the host that it takes.

use std::collections::HashMap;

use super::reading::Reading;
use crate::engine::tree::{
    ASSIGNED, COMMENT, Child, Children, Entries, Entry, EqualityRule, Node, SHADOW_ROOT, UNSLOTTED,
    Value,
};

/// The children that no slot has taken yet, by the name of the slot that they ask for.
type Waiting<'a> = HashMap<&'a str, Vec<Child<'a>>>;

pub fn flatten<'a>(reading: &'a Reading<'a>, roots: &'a [Child<'a>]) -> &'a [Child<'a>] {
    fn has_shadow(children: &[Child]) -> bool {
        children
            .iter()
            .filter_map(|child| child.node())
            .any(|node| node.kind == SHADOW_ROOT || has_shadow(node.children))
    }
    if !reading.version.knows_shadow_roots() || !has_shadow(roots) {
        roots
    } else {
        children(reading, roots, &mut Waiting::new())
    }
}

fn children<'a>(
    reading: &'a Reading<'a>,
    all: &[Child<'a>],
    waiting: &mut Waiting<'a>,
) -> &'a [Child<'a>] {
    reading.alloc_slice_fill_iter(all.iter().map(|&child| {
        child.node().map_or(child, |own| Child::Node(reading.alloc(node(reading, own, waiting))))
    }))
}

fn node<'a>(reading: &'a Reading<'a>, own: &Node<'a>, waiting: &mut Waiting<'a>) -> Node<'a> {
    let joined = |all: Vec<Child<'a>>| {
        let mut joined = Children::new(reading, all.len());
        all.into_iter().for_each(|child| joined.push(child));
        joined.finish()
    };
    if own.kind == "slot"
        && let Some(assigned) = waiting.remove(own.props.string("name").unwrap_or_default())
    {
        reading.drops(EqualityRule::Slots, own.children);
        let props = Entries::collect(
            reading,
            own.props.iter().chain([Entry { key: ASSIGNED, value: Value::Bool(true) }]),
        );
        return Node { kind: own.kind, props, children: joined(assigned) };
    }
    let is_root = |child: &Child| child.node().is_some_and(|node| node.kind == SHADOW_ROOT);
    let Some((at, Child::Node(root))) =
        own.children.iter().enumerate().find(|(_, child)| is_root(child))
    else {
        return Node { children: children(reading, own.children, waiting), ..*own };
    };
    // The host's children belong to the outer tree, so a slot among them is filled from there.
    let light =
        children(reading, &[&own.children[..at], &own.children[at + 1..]].concat(), waiting);
    let slot = |child: &Child<'a>| match child.node() {
        Some(node) if node.kind == COMMENT => COMMENT,
        node => node.and_then(|node| node.props.string("slot")).unwrap_or_default(),
    };
    reading.drops(EqualityRule::Slots, light.iter().map(slot).collect::<Vec<_>>());
    let mut own_waiting = Waiting::new();
    light.iter().for_each(|child| own_waiting.entry(slot(child)).or_default().push(*child));
    let mut inside = Children::new(reading, 2);
    inside
        .push_node(Node { children: children(reading, root.children, &mut own_waiting), ..**root });
    let left: Vec<Child> =
        light.iter().copied().filter(|child| own_waiting.contains_key(slot(child))).collect();
    if !left.is_empty() {
        inside.push_node(Node {
            kind: UNSLOTTED,
            props: Entries::default(),
            children: joined(left),
        });
    }
    Node { children: inside.finish(), ..*own }
}
