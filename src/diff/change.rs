//! [`Change`]: one thing that happened to a tree, in a reviewer's words.

use std::fmt;

/// What a reviewer cares about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Kind {
    /// The wording of a block
    Text,
    /// A role, label, hint, state, value or hiding
    A11y,
    /// Nodes inserted, removed, moved, wrapped, unwrapped or retyped
    Structure,
    /// Any other prop
    Props,
    /// A style or a class
    Style,
}

impl Kind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::A11y => "a11y",
            Self::Structure => "structure",
            Self::Props => "props",
            Self::Style => "style",
        }
    }
}

/// What happened.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Op {
    Changed,
    /// A prop or a field.
    Added,
    Removed,
    /// A subtree or an item of a list.
    Inserted,
    Moved,
    Reordered,
    Wrapped,
    Unwrapped,
    Retyped,
    Replaced,
}

/// The same for the same change, in any tree and any run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GroupId(u64);

impl fmt::Display for GroupId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:08x}", self.0 >> 32)
    }
}

impl std::str::FromStr for GroupId {
    type Err = std::num::ParseIntError;

    fn from_str(shown: &str) -> Result<Self, Self::Err> {
        u32::from_str_radix(shown, 16).map(|id| Self(u64::from(id) << 32))
    }
}

#[derive(Clone, Debug)]
pub struct Change {
    pub kind: Kind,
    pub op: Op,
    pub group: GroupId,
    /// What happened, in words that are true of its whole group.
    pub summary: String,
    /// What sets it apart within its group, such as the value of a new style.
    pub variant: Option<String>,
    /// Where, as a person would find it.
    pub place: String,
    pub path: String,
    /// Whether users would notice it in what they read or hear.
    pub changes_meaning: bool,
    /// The two strings, if it is a change from one to another.
    pub strings: Option<Box<[String; 2]>>,
    /// Which node of the old tree it is at, counting from 0, and that node's line in the snapshot.
    pub node: Option<usize>,
    pub line: Option<usize>,
    /// The same line, as the side-by-side view counts them.
    pub row: Option<usize>,
}

impl Change {
    /// `identity` is all that two changes have to share to be the same change.
    pub fn new(kind: Kind, op: Op, summary: String, identity: &[&str]) -> Self {
        let mut hasher = xxhash_rust::xxh3::Xxh3Default::new();
        for part in [kind.name()].iter().chain(identity) {
            hasher.update(part.as_bytes());
            hasher.update(&[0xff]);
        }
        Self {
            kind,
            op,
            group: GroupId(hasher.digest()),
            summary,
            variant: None,
            place: String::new(),
            path: String::new(),
            changes_meaning: matches!(kind, Kind::Text | Kind::A11y),
            strings: None,
            node: None,
            line: None,
            row: None,
        }
    }

    /// Long strings get no hints, so they are not kept.
    pub fn between(self, old: &str, new: &str) -> Self {
        Self {
            strings: (old.len().max(new.len()) <= 2_000)
                .then(|| Box::new([old.to_owned(), new.to_owned()])),
            ..self
        }
    }
}

/// The changes that `--group` and `--kind` name.
#[derive(Clone, Default)]
pub struct Choice {
    pub groups: Vec<String>,
    pub kinds: Vec<Kind>,
}

impl Choice {
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty() && self.kinds.is_empty()
    }

    pub fn has(&self, change: &Change) -> bool {
        self.kinds.contains(&change.kind)
            || (!self.groups.is_empty() && self.groups.contains(&change.group.to_string()))
    }
}
