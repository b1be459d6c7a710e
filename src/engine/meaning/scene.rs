//! [`Scene`]: a view laid out flat, so that any node can be asked about its surroundings.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use super::{
    Field, Flag, Handling, Scope, Semantics, State, TextBlocks, device, dom, native, outline,
};
use crate::engine::tree::text::{collapse, keep};
use crate::engine::tree::{Arena, Child, Entries, Node, Platform, Value, View};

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

/// See [`Scene::following`].
pub struct Following(Vec<Id>);

impl Following {
    /// The first of these nodes that passed the test.
    pub fn inside(&self, nodes: std::ops::Range<Id>) -> Option<Id> {
        self.0.get(nodes.start).copied().filter(|first| nodes.contains(first))
    }
}

/// Everything but the layout is worked out when it is first asked for, and at most once.
pub struct Scene<'a> {
    pub arena: &'a Arena,
    pub platform: Platform,
    slots: Vec<Slot<'a>>,
    semantics: Box<dyn Semantics<'a> + 'a>,
    hiding: OnceCell<Vec<Option<Hiding>>>,
    unseen: OnceCell<Vec<Option<Hiding>>>,
    undrawn: OnceCell<Vec<Option<Hiding>>>,
    /// What is long, and so worth working out only once for all the nodes that refer to it.
    contents: RefCell<HashMap<Id, &'a str>>,
    collapsed: RefCell<HashMap<*const str, &'a str>>,
    text_blocks: OnceCell<TextBlocks<'a>>,
    has_handlers: OnceCell<bool>,
    positions: OnceCell<Vec<Option<usize>>>,
    roles: OnceCell<Vec<OnceCell<Option<&'a str>>>>,
    spoken_names: OnceCell<Vec<OnceCell<&'a str>>>,
    texts: [OnceCell<Vec<OnceCell<&'a [&'a str]>>>; Field::Type as usize + 1],
}

impl<'a> Scene<'a> {
    pub fn new(arena: &'a Arena, view: View<'a>) -> Self {
        let semantics: Box<dyn Semantics> = match view.platform {
            Platform::Native | Platform::Custom => Box::<native::Native>::default(),
            Platform::Dom => Box::<dom::Dom>::default(),
            Platform::Android | Platform::Ios => Box::<device::Device>::default(),
            Platform::Outline => Box::new(outline::Outline),
        };
        let mut scene = Self {
            arena,
            platform: view.platform,
            slots: Vec::new(),
            semantics,
            hiding: OnceCell::new(),
            unseen: OnceCell::new(),
            undrawn: OnceCell::new(),
            contents: RefCell::default(),
            collapsed: RefCell::default(),
            text_blocks: OnceCell::new(),
            has_handlers: OnceCell::new(),
            positions: OnceCell::new(),
            roles: OnceCell::new(),
            spoken_names: OnceCell::new(),
            texts: Default::default(),
        };
        scene.add(view.roots, None, 0);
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

    /// From the parent up.
    pub fn ancestors(&self, id: Id) -> impl Iterator<Item = Id> {
        self.upward(id).skip(1)
    }

    /// The node itself, then its ancestors.
    pub fn upward(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self.parent(id))
    }

    /// All the text inside a node, joined as it stands.
    pub fn content(&self, id: Id) -> &'a str {
        let join = || {
            &*self
                .arena
                .alloc_str(&self.descendants(id).filter_map(|id| self.text(id)).collect::<String>())
        };
        match self.node(id).map(|node| node.children) {
            Some([Child::Text(only)]) => only,
            _ if self.descendants(id).len() < 16 => join(),
            _ => self.contents.borrow_mut().entry(id).or_insert_with(join),
        }
    }

    fn collapsed(&self, text: &'a str) -> &'a str {
        let collapse = || keep(self.arena, collapse(text));
        if text.len() < 256 {
            collapse()
        } else {
            self.collapsed.borrow_mut().entry(text).or_insert_with(collapse)
        }
    }

    /// Which of its parent's children of that type it is, from 1, if there are several.
    pub fn position_among_its_kind(&self, id: Id) -> Option<usize> {
        self.positions.get_or_init(|| {
            let mut counts: HashMap<(Option<Id>, &str), usize> = HashMap::new();
            let key = |id| (self.parent(id), self.kind(id));
            let positions: Vec<usize> = self
                .all()
                .map(|id| *counts.entry(key(id)).and_modify(|n| *n += 1).or_insert(1))
                .collect();
            self.all().map(|id| (counts[&key(id)] > 1).then_some(positions[id])).collect()
        })[id]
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

/// What the nodes mean. See [`Semantics`] for each.
impl<'a> Scene<'a> {
    /// Why a screen reader does not meet it.
    pub fn hiding(&self, id: Id) -> Option<Hiding> {
        self.hiding.get_or_init(|| self.semantics.hiding(self))[id]
    }

    /// Why the eye does not see it.
    pub fn unseen(&self, id: Id) -> Option<Hiding> {
        self.unseen.get_or_init(|| {
            let mut unseen: Vec<Option<Hiding>> = Vec::with_capacity(self.slots.len());
            for id in self.all() {
                let inherited = self
                    .parent(id)
                    .and_then(|parent| unseen[parent])
                    .filter(|_| self.semantics.unseen_is_inherited());
                unseen.push(
                    inherited.or_else(|| {
                        Some(Hiding { cause: self.semantics.unseen(self, id)?, by: id })
                    }),
                );
            }
            unseen
        })[id]
    }

    pub fn text_blocks(&self) -> &TextBlocks<'a> {
        self.text_blocks.get_or_init(|| self.read_blocks(Scope::Texts))
    }

    pub fn read_blocks(&self, scope: Scope) -> TextBlocks<'a> {
        let mut text_blocks = TextBlocks::new(self.arena, scope);
        self.semantics.read_blocks(self, &mut text_blocks);
        text_blocks
    }

    /// Why it is not drawn at all. Unlike [`Scene::hiding`], this takes no notice of `aria-hidden`.
    pub fn undrawn(&self, id: Id) -> Option<Hiding> {
        self.undrawn.get_or_init(|| self.semantics.undrawn(self))[id]
    }

    pub fn role(&self, id: Id) -> Option<&'a str> {
        let roles = self.roles.get_or_init(|| vec![OnceCell::new(); self.slots.len()]);
        *roles[id].get_or_init(|| self.node(id).and_then(|_| self.semantics.role(self, id)))
    }

    pub fn common_role(&self, id: Id) -> Option<&'a str> {
        self.node(id).and_then(|_| self.semantics.common_role(self, id))
    }

    /// With whitespace collapsed.
    pub fn texts(&self, id: Id, field: Field) -> &'a [&'a str] {
        let known =
            self.texts[field as usize].get_or_init(|| vec![OnceCell::new(); self.slots.len()]);
        known[id].get_or_init(|| {
            let texts = match (self.node(id), field) {
                (None, _) => Vec::new(),
                (Some(node), Field::Type) if !self.platform.is_device() => vec![node.kind],
                _ => self.semantics.texts(self, id, field),
            };
            self.arena.alloc_slice_fill_iter(texts.into_iter().map(|text| self.collapsed(text)))
        })
    }

    pub fn name(&self, id: Id) -> &'a str {
        self.texts(id, Field::Name).first().copied().unwrap_or_default()
    }

    pub fn spoken_name(&self, id: Id) -> &'a str {
        let names = self.spoken_names.get_or_init(|| vec![OnceCell::new(); self.slots.len()]);
        names[id].get_or_init(|| self.collapsed(self.semantics.spoken_name(self, id)))
    }

    pub fn speaks_for_content(&self, id: Id) -> bool {
        self.semantics.speaks_for_content(self, id)
    }

    pub fn state(&self, id: Id, state: State) -> Flag {
        self.semantics.state(self, id, state)
    }

    pub fn level(&self, id: Id) -> Option<u32> {
        self.semantics.level(self, id)
    }

    pub fn range_value(&self, id: Id) -> Option<&'a str> {
        self.semantics.range_value(self, id)
    }

    pub fn prop(&self, id: Id, key: &str) -> Option<Value<'a>> {
        self.semantics.prop(self, id, key)
    }

    pub fn style(&self, id: Id, key: &str) -> Option<Value<'a>> {
        self.semantics.style(self, id, key)
    }

    pub fn handling(&self, id: Id, event: &str) -> Handling {
        self.semantics.handling(self, id, event)
    }

    /// Whether any prop is a function. `JSON.stringify` and HTML keep none.
    pub fn has_handlers(&self) -> bool {
        *self.has_handlers.get_or_init(|| {
            self.all().any(|id| self.props(id).iter().any(|entry| entry.value.is_function()))
        })
    }
}
