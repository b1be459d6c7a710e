//! [`Scene`]: a view laid out flat, so that any node can be asked about its surroundings.

use super::{device, dom, native};
use crate::tree::{Arena, Child, Entries, Node, Platform, View};

/// A node or a text, numbered in document order. A node's descendants directly follow it.
pub type Id = usize;

/// Why something is hidden, and the node that does it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hiding {
    pub cause: &'static str,
    pub by: Id,
}

struct Slot<'a> {
    child: Child<'a>,
    parent: Option<Id>,
    /// One past its last descendant.
    end: Id,
    depth: usize,
}

pub struct Scene<'a> {
    pub arena: &'a Arena,
    pub platform: Platform,
    slots: Vec<Slot<'a>>,
    hiding: Vec<Option<Hiding>>,
}

impl<'a> Scene<'a> {
    pub fn new(arena: &'a Arena, view: View<'a>) -> Self {
        let mut scene =
            Self { arena, platform: view.platform, slots: Vec::new(), hiding: Vec::new() };
        scene.add(view.roots, None, 0);
        scene.hiding = match view.platform {
            Platform::Native | Platform::Custom => native::hiding(&scene),
            Platform::Dom => dom::hiding(&scene),
            Platform::Android | Platform::Ios => device::hiding(&scene),
        };
        scene
    }

    fn add(&mut self, children: &[Child<'a>], parent: Option<Id>, depth: usize) {
        for &child in children {
            let id = self.slots.len();
            self.slots.push(Slot { child, parent, end: id + 1, depth });
            if let Child::Node(node) = child {
                self.add(node.children, Some(id), depth + 1);
                self.slots[id].end = self.slots.len();
            }
        }
    }

    pub fn all(&self) -> std::ops::Range<Id> {
        0..self.slots.len()
    }

    pub fn node(&self, id: Id) -> Option<&'a Node<'a>> {
        self.slots[id].child.node()
    }

    pub fn text(&self, id: Id) -> Option<&'a str> {
        match self.slots[id].child {
            Child::Text(text) => Some(text),
            Child::Node(_) => None,
        }
    }

    /// The node's type, or nothing for a text.
    pub fn kind(&self, id: Id) -> &'a str {
        self.node(id).map_or("", |node| node.kind)
    }

    pub fn props(&self, id: Id) -> Entries<'a> {
        self.node(id).map(|node| node.props).unwrap_or_default()
    }

    pub fn parent(&self, id: Id) -> Option<Id> {
        self.slots[id].parent
    }

    pub fn depth(&self, id: Id) -> usize {
        self.slots[id].depth
    }

    pub fn hiding(&self, id: Id) -> Option<Hiding> {
        self.hiding[id]
    }

    pub fn descendants(&self, id: Id) -> std::ops::Range<Id> {
        id + 1..self.slots[id].end
    }

    /// The children of a node, or the roots.
    pub fn children(&self, parent: impl Into<Option<Id>>) -> impl Iterator<Item = Id> + Clone {
        let inside = parent.into().map_or(self.all(), |parent| self.descendants(parent));
        let first = Some(inside.start).filter(|first| inside.contains(first));
        std::iter::successors(first, move |&id| {
            Some(self.slots[id].end).filter(|next| inside.contains(next))
        })
    }
}
