//! [`Wording`]: the text blocks of a tree.

use super::native;
use crate::tree::text::{collapse, keep};
use crate::tree::{Arena, Child, Tree, Value};

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Order {
    /// Breadth-first: the blocks nearest the root come first
    Bfs,
    /// Document order, as a person reads the screen
    Reading,
}

/// One text block, where it stands, and how much of it a user gets.
#[derive(Clone, Copy, Debug)]
pub struct Passage<'a> {
    /// The whole block, hidden parts included.
    pub text: &'a str,
    /// What is left of it without the hidden parts; empty if all of it is hidden.
    pub visible: &'a str,
    /// What hides it, or a part of it.
    pub hidden_by: Option<&'static str>,
    depth: usize,
}

pub struct Wording<'a> {
    arena: &'a Arena,
    /// In reading order.
    pub passages: Vec<Passage<'a>>,
}

/// The text gathered for the block that is being read.
#[derive(Default)]
struct Run {
    text: String,
    visible: String,
    hidden_by: Option<&'static str>,
}

impl Run {
    fn push(&mut self, text: &str, hidden_by: Option<&'static str>) {
        self.text.push_str(text);
        match hidden_by {
            None => self.visible.push_str(text),
            Some(_) => self.hidden_by = self.hidden_by.or(hidden_by),
        }
    }
}

impl<'a> Wording<'a> {
    pub fn of(arena: &'a Arena, tree: Tree<'a>) -> Self {
        let mut wording = Self { arena, passages: Vec::new() };
        match tree {
            Tree::View(view) => wording.add_native(view.roots, 0, None),
            Tree::Value(value) => wording.add_value(value, 0),
            Tree::Text(blocks) => {
                for block in blocks {
                    wording.add_string(block.text, 0, block.hidden.then_some("its snapshot"));
                }
            }
        }
        wording
    }

    /// Every block, hidden ones too.
    pub fn texts(&self, order: Order) -> Vec<&'a str> {
        let mut passages = self.passages.clone();
        if order == Order::Bfs {
            // Within one depth, breadth-first order is document order, and the sort is stable.
            passages.sort_by_key(|passage| passage.depth);
        }
        passages.iter().map(|passage| passage.text).collect()
    }

    fn add_native(&mut self, children: &[Child], depth: usize, above: Option<&'static str>) {
        for (child, hidden_by) in native::with_hiding(children) {
            let hidden_by = above.or(hidden_by);
            match child {
                Child::Text(text) => self.add_string(text, depth, hidden_by),
                Child::Node(node) if native::is_text(node) => {
                    let mut run = Run::default();
                    join_native(node.children, hidden_by, &mut run);
                    self.add(&run, depth);
                }
                Child::Node(node) => self.add_native(node.children, depth + 1, hidden_by),
            }
        }
    }

    fn add_value(&mut self, value: Value, depth: usize) {
        match value {
            Value::String(text) => self.add_string(text, depth, None),
            Value::List(items) => items.iter().for_each(|&item| self.add_value(item, depth + 1)),
            Value::Object(entries) => {
                entries.iter().for_each(|e| self.add_value(e.value, depth + 1))
            }
            Value::Instance(instance) => self.add_value(instance.value, depth),
            Value::Element(node) => self.add_native(&[Child::Node(node)], depth, None),
            _ => {}
        }
    }

    fn add_string(&mut self, text: &str, depth: usize, hidden_by: Option<&'static str>) {
        let mut run = Run::default();
        run.push(text, hidden_by);
        self.add(&run, depth);
    }

    fn add(&mut self, run: &Run, depth: usize) {
        let tidy = |text: &str| keep(self.arena, collapse(self.arena.alloc_str(text)));
        let text = tidy(&run.text);
        let visible = if run.hidden_by.is_some() { tidy(&run.visible) } else { text };
        if !text.is_empty() {
            self.passages.push(Passage { text, visible, hidden_by: run.hidden_by, depth });
        }
    }
}

fn join_native(children: &[Child], above: Option<&'static str>, run: &mut Run) {
    for (child, hidden_by) in native::with_hiding(children) {
        match child {
            Child::Text(text) => run.push(text, above.or(hidden_by)),
            Child::Node(node) => join_native(node.children, above.or(hidden_by), run),
        }
    }
}
