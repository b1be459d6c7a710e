//! The one model that every reader produces and every check consumes: [`Tree`].
//!
//! A tree borrows its strings from the file it was read from and keeps everything else in an
//! [`Arena`]. So building one allocates almost nothing, dropping one is free at any depth, and a
//! rewritten tree shares whatever it did not change.

pub mod attributes;
mod bytes;
mod coverage;
mod equality;
pub mod floats;
mod level;
mod lookalike;
pub mod name;
mod nodes;
mod number;
mod platform;
pub mod roles;
pub mod style;
pub mod tags;
pub mod text;
mod value;
mod version;

pub use bumpalo::Bump as Arena;
pub use bytes::Bytes;
pub use coverage::Coverage;
pub use equality::{EqualityRule, EqualityRules};
pub use level::Level;
pub use lookalike::lookalike;
pub use nodes::{Following, Id, Nodes};
pub use number::Number;
pub use platform::{view_in, view_of};
pub use value::{Entries, Entry, Instance, Value};
pub use version::Version;

/// The deepest nesting that a reader accepts. Code may recurse over a tree because of this limit,
/// on threads with [`STACK_BYTES`] of stack.
pub const MAX_DEPTH: usize = 5_000;

/// Several times what [`MAX_DEPTH`] needs in a debug build. Pages never touched cost nothing.
pub const STACK_BYTES: usize = 96 << 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tree<'a> {
    View(View<'a>),
    /// Data that is no view tree: a hook's result, a store's state.
    Value(Value<'a>),
    /// Only the wording of a tree, as a snapshot at the `text` level holds it.
    Text(&'a [Block<'a>]),
}

impl<'a> Tree<'a> {
    /// Nothing, unless it is React Native's.
    pub fn native_roots(self) -> Option<&'a [Child<'a>]> {
        match self {
            Self::View(view) if view.platform == Platform::Native => Some(view.roots),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View<'a> {
    pub platform: Platform,
    pub roots: &'a [Child<'a>],
}

/// Whose rules say what the nodes of a view mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Platform {
    Native,
    Dom,
    Android,
    Ios,
    /// Somebody's own JSON, whose props are read as React Native's.
    Custom,
    /// What a screen reader would meet, as a snapshot at the `outline` level holds it.
    Outline,
    /// Roles and names as a browser worked them out.
    Aria,
    Terminal,
}

impl Platform {
    pub const ALL: [Self; 8] = [
        Self::Native,
        Self::Dom,
        Self::Android,
        Self::Ios,
        Self::Custom,
        Self::Outline,
        Self::Aria,
        Self::Terminal,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Native => "native",
            Self::Dom => "dom",
            Self::Android => "android",
            Self::Ios => "ios",
            Self::Custom => "custom",
            Self::Outline => "outline",
            Self::Aria => "aria",
            Self::Terminal => "terminal",
        }
    }

    /// Whether a node of this type is the platform's own, and not a component that was not rendered.
    pub fn is_host(self, kind: &str) -> bool {
        match self {
            Self::Dom => !tags::is_component(kind),
            Self::Native => !tags::is_component(kind) || tags::is_native_host(kind),
            _ => true,
        }
    }

    pub fn is_device(self) -> bool {
        matches!(self, Self::Android | Self::Ios)
    }
}

/// The types of the nodes that hold the CSS printed before some markup.
pub const STYLESHEET: &str = "@stylesheet";
pub const CSS_RULE: &str = "@rule";
/// A comment in markup, with its words in the prop `text`.
pub const COMMENT: &str = "@comment";
/// Holds the shadow tree of its parent.
pub const SHADOW_ROOT: &str = "@shadow-root";
/// Holds the page inside its parent, a frame.
pub const DOCUMENT: &str = "@document";
/// Holds the children of a shadow host that no slot shows.
pub const UNSLOTTED: &str = "@unslotted";
/// Marks a slot that holds its host's children in place of its own.
pub const ASSIGNED: &str = "@assigned";
/// No attribute says that a popover is showing, so a capture adds this prop.
pub const POPOVER_OPEN: &str = "@open";
/// The prop that holds what stylesheets give an element.
pub const CSS: &str = "@css";
/// Only in a tree that is read for proof: a prop that holds, by rule of equality, how its node was
/// written. A node of this type holds the same for what is in no node.
pub const WRITTEN: &str = "@written";
/// In a tree of roles or a terminal's screen, holds a text that stands beside others.
pub const LOOSE_TEXT: &str = "text";
/// The class of a plain value that holds a text line by line, because it was not understood.
pub const LINES: &str = "@lines";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node<'a> {
    /// The node's type: `View`, `div`.
    pub kind: &'a str,
    pub props: Entries<'a>,
    pub children: &'a [Child<'a>],
}

impl<'a> Node<'a> {
    /// With one more prop, or another value for one that it has.
    pub fn with(self, arena: &'a Arena, key: &'a str, value: Value<'a>) -> Self {
        Self { props: self.props.with(arena, key, value), ..self }
    }

    /// With a note in [`WRITTEN`] of what `rule` would leave out.
    pub fn written_as(self, arena: &'a Arena, rule: EqualityRule, value: Value<'a>) -> Self {
        let notes = self.props.get(WRITTEN).and_then(Value::as_object).unwrap_or_default();
        self.with(arena, WRITTEN, Value::Object(notes.with(arena, rule.name(), value)))
    }

    pub fn empty(kind: &'a str) -> Self {
        Self { kind, props: Entries::default(), children: &[] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Child<'a> {
    Node(&'a Node<'a>),
    Text(&'a str),
}

impl<'a> Child<'a> {
    pub fn node(self) -> Option<&'a Node<'a>> {
        match self {
            Self::Node(node) => Some(node),
            Self::Text(_) => None,
        }
    }
}

/// What a person reads as one run of text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Block<'a> {
    pub text: &'a str,
    pub hidden: bool,
}

/// Builds a list of children in which no string is empty and no two strings are adjacent, because
/// where a renderer splits its text is an accident of the source code.
pub struct Children<'a> {
    arena: &'a Arena,
    done: bumpalo::collections::Vec<'a, Child<'a>>,
    pending: std::borrow::Cow<'a, str>,
}

impl<'a> Children<'a> {
    pub fn new(arena: &'a Arena, expected: usize) -> Self {
        let done = bumpalo::collections::Vec::with_capacity_in(expected, arena);
        Self { arena, done, pending: "".into() }
    }

    pub fn push(&mut self, child: Child<'a>) {
        match child {
            Child::Text(text) if self.pending.is_empty() => self.pending = text.into(),
            Child::Text(text) => self.pending.to_mut().push_str(text),
            Child::Node(_) => {
                self.flush();
                self.done.push(child);
            }
        }
    }

    /// How many bytes of text a next string would be joined to.
    pub fn open_text(&self) -> usize {
        self.pending.len()
    }

    /// How many nodes and finished strings it holds.
    pub fn closed(&self) -> usize {
        self.done.len()
    }

    pub fn push_node(&mut self, node: Node<'a>) {
        self.push(Child::Node(self.arena.alloc(node)));
    }

    pub fn finish(mut self) -> &'a [Child<'a>] {
        self.flush();
        self.done.into_bump_slice()
    }

    fn flush(&mut self) {
        if !self.pending.is_empty() {
            self.done.push(Child::Text(text::keep(self.arena, std::mem::take(&mut self.pending))));
        }
    }
}
