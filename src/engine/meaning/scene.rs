//! [`Scene`]: the nodes of a view, with what each means on its platform.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::sync::Arc;

use super::{
    Field, Flag, Handling, Scope, Semantics, State, TextBlocks, device, dom, native, outline,
};
use crate::engine::layout::{self, Layouts};
use crate::engine::screen::Screen;
use crate::engine::tree::text::{collapse, keep};
use crate::engine::tree::{Arena, Child, Id, Nodes, Platform, Value, Version, View};

/// Why something is hidden, and the node that does it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hiding {
    pub cause: &'static str,
    pub by: Id,
}

/// Everything is worked out when it is first asked for, and at most once.
pub struct Scene<'a> {
    pub arena: &'a Arena,
    pub platform: Platform,
    /// The version of snapshots whose understanding of the nodes it has.
    pub version: Version,
    /// What it is shown on, where that is known.
    pub screen: Option<Screen>,
    layout: Option<Arc<layout::Settings>>,
    layouts: OnceCell<Option<Layouts<'a>>>,
    nodes: Nodes<'a>,
    semantics: Box<dyn Semantics<'a> + 'a>,
    hiding: OnceCell<Vec<Option<Hiding>>>,
    unseen: OnceCell<Vec<Option<Hiding>>>,
    undrawn: OnceCell<Vec<Option<Hiding>>>,
    library_hiding: OnceCell<Vec<Option<Hiding>>>,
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
        Self::as_of(Version::LATEST, arena, view)
    }

    pub fn as_of(version: Version, arena: &'a Arena, view: View<'a>) -> Self {
        let semantics: Box<dyn Semantics> = match view.platform {
            Platform::Native | Platform::Custom => Box::<native::Native>::default(),
            Platform::Dom => Box::<dom::Dom>::default(),
            Platform::Android | Platform::Ios => Box::<device::Device>::default(),
            Platform::Outline => Box::new(outline::Outline),
            Platform::Aria | Platform::Terminal => Box::new(super::aria_tree::AriaTree),
        };
        Self {
            version,
            arena,
            platform: view.platform,
            screen: None,
            layout: None,
            layouts: OnceCell::new(),
            nodes: Nodes::new(view.roots),
            semantics,
            hiding: OnceCell::new(),
            unseen: OnceCell::new(),
            undrawn: OnceCell::new(),
            library_hiding: OnceCell::new(),
            contents: RefCell::default(),
            collapsed: RefCell::default(),
            text_blocks: OnceCell::new(),
            has_handlers: OnceCell::new(),
            positions: OnceCell::new(),
            roles: OnceCell::new(),
            spoken_names: OnceCell::new(),
            texts: Default::default(),
        }
    }

    pub fn on(self, screen: Option<Screen>, layout: Option<Arc<layout::Settings>>) -> Self {
        Self { screen, layout, ..self }
    }

    /// Where React Native puts its nodes, or why that is not known.
    pub fn layouts(&self) -> Result<&Layouts<'a>, &'static str> {
        let known =
            self.screen.zip(self.layout.as_ref()).filter(|_| self.platform == Platform::Native);
        let (screen, settings) = known.ok_or(super::NOT_REACT_NATIVE)?;
        let layouts =
            self.layouts.get_or_init(|| Layouts::new(self.arena, &self.nodes, screen, settings));
        layouts.as_ref().ok_or(layout::TOO_INTRICATE)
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
}

impl<'a> std::ops::Deref for Scene<'a> {
    type Target = Nodes<'a>;

    fn deref(&self) -> &Nodes<'a> {
        &self.nodes
    }
}

/// What the nodes mean. See [`Semantics`] for each.
impl<'a> Scene<'a> {
    /// Why a screen reader does not meet it.
    pub fn hiding(&self, id: Id) -> Option<Hiding> {
        self.hiding.get_or_init(|| self.semantics.hiding(self))[id]
    }

    /// Why a selector does not find it without `include_hidden`.
    pub fn library_hiding(&self, id: Id) -> Option<Hiding> {
        self.library_hiding.get_or_init(|| self.semantics.library_hiding(self))[id]
    }

    /// The closed `details` or popover that it is in, where Testing Library finds it all the same.
    pub fn closed_part(&self, id: Id) -> Option<Hiding> {
        self.undrawn(id).filter(|_| self.platform == Platform::Dom)
    }

    /// Why the eye does not see it.
    pub fn unseen(&self, id: Id) -> Option<Hiding> {
        self.unseen.get_or_init(|| {
            let mut unseen: Vec<Option<Hiding>> = Vec::with_capacity(self.all().len());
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
        let roles = self.roles.get_or_init(|| vec![OnceCell::new(); self.all().len()]);
        *roles[id].get_or_init(|| self.node(id).and_then(|_| self.semantics.role(self, id)))
    }

    /// The role that the platform's Testing Library finds it by, and so a selector's `role`.
    pub fn library_role(&self, id: Id) -> Option<&'a str> {
        self.node(id).and_then(|_| self.semantics.library_role(self, id))
    }

    pub fn details(&self, id: Id) -> Vec<(&'static str, Value<'a>)> {
        self.semantics.details(self, id)
    }

    pub fn common_role(&self, id: Id) -> Option<&'a str> {
        self.node(id).and_then(|_| self.semantics.common_role(self, id))
    }

    /// With whitespace collapsed.
    pub fn texts(&self, id: Id, field: Field) -> &'a [&'a str] {
        let known =
            self.texts[field as usize].get_or_init(|| vec![OnceCell::new(); self.all().len()]);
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
        let names = self.spoken_names.get_or_init(|| vec![OnceCell::new(); self.all().len()]);
        names[id].get_or_init(|| self.collapsed(self.semantics.spoken_name(self, id)))
    }

    pub fn speaks_for_content(&self, id: Id) -> bool {
        self.semantics.speaks_for_content(self, id)
    }

    pub fn state(&self, id: Id, state: State) -> Flag {
        self.semantics.state(self, id, state)
    }

    pub fn unwritten(&self, id: Id, state: State) -> Option<&'static str> {
        self.semantics.unwritten(self, id, state)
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
