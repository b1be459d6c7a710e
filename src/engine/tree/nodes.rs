//! [`Nodes`]: a view laid out flat, so that any node can be asked about its surroundings.

use super::{Child, Entries, Node};

/// A node or a text, numbered in document order. A node's descendants directly follow it.
pub type Id = usize;

#[derive(Clone)]
struct Slot<'a> {
    child: Child<'a>,
    parent: Option<Id>,
    /// One past its last descendant.
    end: Id,
    depth: usize,
}

/// See [`Nodes::following`].
pub struct Following(Vec<Id>);

impl Following {
    /// The first of these nodes that passed the test.
    pub fn inside(&self, nodes: std::ops::Range<Id>) -> Option<Id> {
        self.0.get(nodes.start).copied().filter(|first| nodes.contains(first))
    }
}

#[derive(Clone)]
pub struct Nodes<'a> {
    slots: Vec<Slot<'a>>,
}

impl<'a> Nodes<'a> {
    pub fn new(roots: &[Child<'a>]) -> Self {
        let mut nodes = Self { slots: Vec::new() };
        nodes.add(roots, None, 0);
        nodes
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

    /// `View`, or `View#header`.
    pub fn kind_with_test_id(&self, id: Id) -> String {
        let (kind, test_id) = (self.kind(id), self.props(id).string("testID"));
        test_id.map_or_else(|| kind.to_owned(), |test_id| format!("{kind}#{test_id}"))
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

    /// From the parent up.
    pub fn ancestors(&self, id: Id) -> impl Iterator<Item = Id> {
        self.upward(id).skip(1)
    }

    /// The node itself, then its ancestors.
    pub fn upward(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self.parent(id))
    }

    pub fn descendants(&self, id: Id) -> std::ops::Range<Id> {
        id + 1..self.slots[id].end
    }

    /// For each node, the first one from there on in document order that passes `test`. With it,
    /// [`Following::inside`] searches a subtree in constant time.
    pub fn following(&self, test: impl Fn(Id) -> bool) -> Following {
        let mut next = vec![Id::MAX; self.slots.len() + 1];
        for id in self.all().rev() {
            next[id] = if test(id) { id } else { next[id + 1] };
        }
        Following(next)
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
