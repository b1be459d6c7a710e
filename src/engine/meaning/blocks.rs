//! [`TextBlocks`]: the text blocks of a tree.

use super::{Field, Id, Scene};
use crate::engine::tree::text::{collapse, keep, without_unseen_marks};
use crate::engine::tree::{Arena, Tree, Value};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    /// Breadth-first: the blocks nearest the root come first
    Bfs,
    /// Document order, as a person reads the screen
    Reading,
}

/// One text block, where it stands, and how much of it a user gets.
#[derive(Clone, Copy, Debug)]
pub struct TextBlock<'a> {
    /// The whole block, hidden parts included.
    pub text: &'a str,
    /// What is left of it without the hidden parts; empty if all of it is hidden.
    pub visible: &'a str,
    /// What hides it, or a part of it.
    pub hidden_by: Option<&'static str>,
    /// In a view, where its first and its last words are.
    pub first: Id,
    pub last: Id,
    depth: usize,
}

/// What counts as a tree's text.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    /// Its texts, as snapshots and Testing Library have them.
    Texts,
    /// Also what its fields hold, and without soft hyphens, as a user reads it.
    Read,
    /// Also what is drawn but kept from screen readers.
    Drawn,
}

pub struct TextBlocks<'a> {
    arena: &'a Arena,
    pub(super) scope: Scope,
    /// In reading order.
    pub blocks: Vec<TextBlock<'a>>,
    run: Run,
}

/// The block that is being read.
#[derive(Default)]
struct Run {
    whole: String,
    visible: String,
    hidden_by: Option<&'static str>,
    span: Option<(Id, Id)>,
}

impl<'a> TextBlocks<'a> {
    pub fn of(arena: &'a Arena, tree: Tree<'a>) -> Self {
        Self::within(arena, tree, Scope::Texts)
    }

    pub fn within(arena: &'a Arena, tree: Tree<'a>, scope: Scope) -> Self {
        let mut text_blocks = Self::new(arena, scope);
        match tree {
            Tree::View(view) => return Scene::new(arena, view).read_blocks(scope),
            Tree::Value(value) => text_blocks.add_value(value, 0),
            Tree::Text(blocks) => {
                for block in blocks {
                    text_blocks.push(block.text, block.hidden.then_some("its snapshot"));
                    text_blocks.end_block(0);
                }
            }
        }
        text_blocks
    }

    pub(super) fn new(arena: &'a Arena, scope: Scope) -> Self {
        Self { arena, scope, blocks: Vec::new(), run: Run::default() }
    }

    /// Every block, hidden ones too.
    pub fn texts(&self, order: Order) -> Vec<&'a str> {
        let mut blocks = self.blocks.clone();
        if order == Order::Bfs {
            // Within one depth, breadth-first order is document order, and the sort is stable.
            blocks.sort_by_key(|block| block.depth);
        }
        blocks.iter().map(|block| block.text).collect()
    }

    /// Adds text that `id` shows to the current block.
    pub(super) fn add(&mut self, scene: &Scene, id: Id, text: &str) {
        if !text.trim().is_empty() {
            self.run.span = Some((self.run.span.map_or(id, |(first, _)| first), id));
        }
        let hiding = if self.scope == Scope::Drawn { scene.undrawn(id) } else { scene.hiding(id) };
        self.push(text, hiding.map(|hiding| hiding.cause));
    }

    /// Adds what a field shows: what was typed into it, or else its placeholder.
    pub(super) fn add_field(&mut self, scene: &Scene, id: Id, is_masked: bool) {
        let first = |field| scene.texts(id, field).first().copied().filter(|text| !text.is_empty());
        match first(Field::Value) {
            _ if self.scope == Scope::Texts => {}
            Some(_) if is_masked => {}
            value => {
                self.add(scene, id, value.or_else(|| first(Field::Placeholder)).unwrap_or_default())
            }
        }
    }

    fn push(&mut self, text: &str, hidden_by: Option<&'static str>) {
        let text =
            &*if self.scope == Scope::Texts { text.into() } else { without_unseen_marks(text) };
        self.run.whole.push_str(text);
        match hidden_by {
            None => self.run.visible.push_str(text),
            Some(_) => self.run.hidden_by = self.run.hidden_by.or(hidden_by),
        }
    }

    pub(super) fn end_block(&mut self, depth: usize) {
        let Run { whole, visible, hidden_by, span } = &mut self.run;
        let tidy = |text: &str| keep(self.arena, collapse(self.arena.alloc_str(text)));
        let (text, hidden_by, (first, last)) =
            (tidy(whole), hidden_by.take(), span.take().unwrap_or_default());
        if !text.is_empty() {
            let visible = if hidden_by.is_some() { tidy(visible) } else { text };
            self.blocks.push(TextBlock { text, visible, hidden_by, first, last, depth });
        }
        whole.clear();
        visible.clear();
    }

    fn add_value(&mut self, value: Value<'a>, depth: usize) {
        match value {
            Value::String(text) => {
                self.push(text, None);
                self.end_block(depth);
            }
            // `NaN` and `Date { NaN }` are what a screen would print.
            Value::Literal(text)
                if self.scope != Scope::Texts
                    && value != Value::UNDEFINED
                    && !value.is_function() =>
            {
                self.add_value(Value::String(text), depth);
            }
            Value::List(items) => items.iter().for_each(|&item| self.add_value(item, depth + 1)),
            Value::Object(entries) => {
                entries.iter().for_each(|e| self.add_value(e.value, depth + 1))
            }
            Value::Instance(instance) => self.add_value(instance.value, depth),
            Value::Element(node) => {
                let roots = self.arena.alloc_slice_copy(&[crate::engine::tree::Child::Node(node)]);
                let inside =
                    Self::within(self.arena, crate::engine::tree::view_of(roots), self.scope)
                        .blocks;
                self.blocks.extend(
                    inside
                        .into_iter()
                        .map(|block| TextBlock { depth: depth + block.depth, ..block }),
                );
            }
            _ => {}
        }
    }
}
