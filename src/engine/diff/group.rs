//! Groups: which changes count as the same change, in whatever tree they are.

use std::collections::HashSet;
use std::fmt;

use serde::Serialize;

use super::causes::Profile;
use super::{Change, Kind, Op, OwnedValue, What};
use crate::engine::layout::Looks;
use crate::engine::problem::Problem;

/// All that two changes of one kind have to share to be in one group.
#[derive(Serialize)]
enum Identity<'c> {
    Whole(Op, &'c What),
    Split(&'c str, &'c str),
    Renamed(&'c str, &'c str),
    /// Whichever hashes they are.
    Hashes,
    Renumbered,
    /// Whichever classes stay, and whatever has them.
    Classes {
        went: &'c [String],
        came: &'c [String],
    },
    /// Whatever its value, which often follows the node's size.
    StyleKey {
        op: Op,
        owner: &'c str,
        key: &'c str,
    },
    /// However its surroundings name it.
    Subtree(Op, &'c OwnedValue),
    /// Whatever they are around, and whatever values their styles have.
    Wrappers {
        op: Op,
        is_root: bool,
        chain: Vec<(&'c OwnedValue, &'c [String])>,
    },
}

impl<'c> Identity<'c> {
    fn of(op: Op, what: &'c What) -> Self {
        match what {
            What::Split { old, new, .. } => Self::Split(old, new),
            What::Hashes(_) => Self::Hashes,
            What::Renumbered { .. } => Self::Renumbered,
            What::Renamed { old, new, .. } => Self::Renamed(old, new),
            What::Classes { classes, .. } => {
                Self::Classes { went: &classes.went, came: &classes.came }
            }
            What::StyleKey { owner, key, .. } => Self::StyleKey { op, owner, key },
            What::Subtree { whole, .. } => Self::Subtree(op, whole),
            What::Wrappers { chain, is_root } => {
                let chain = chain.iter().map(|wrapper| (&wrapper.bare, &*wrapper.style_keys));
                Self::Wrappers { op, is_root: *is_root, chain: chain.collect() }
            }
            _ => Self::Whole(op, what),
        }
    }
}

/// The same for the same change, in any tree and any run.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, serde::Deserialize,
)]
pub struct GroupId(u32);

impl fmt::Display for GroupId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:08x}", self.0)
    }
}

impl GroupId {
    pub(super) fn of(kind: Kind, op: Op, what: &What) -> Self {
        // Unlike what `Hash` writes, JSON is the same on every machine.
        let identity = serde_json::to_vec(&(kind, Identity::of(op, what)));
        Self::of_bytes(&identity.expect("an identity holds no map"))
    }

    /// For a group that is made of these, in order. It is another as soon as they are.
    pub fn of_all(members: &[Self]) -> Self {
        match members {
            [only] => *only,
            _ => Self::of_bytes(
                &members.iter().flat_map(|member| member.0.to_le_bytes()).collect::<Vec<_>>(),
            ),
        }
    }

    fn of_bytes(bytes: &[u8]) -> Self {
        Self((xxhash_rust::xxh3::xxh3_64(bytes) >> 32) as u32)
    }
}

/// The kinds of change that have to wait for a person.
#[derive(Clone, Default)]
pub struct Gate(pub Vec<Kind>);

impl Gate {
    /// Words can also come or go with a node, or change in a label. `text` stops those too.
    pub fn stops(&self, kind: Kind, is_wording: bool) -> bool {
        self.0.contains(&kind) || (is_wording && self.0.contains(&Kind::Text))
    }

    pub fn stops_change(&self, change: &Change) -> bool {
        !self.0.is_empty() && self.stops(change.kind, Profile::of(change).is_wording)
    }
}

/// The changes of some groups, and those of some kinds that the gate lets through.
#[derive(Clone, Default)]
pub struct Choice {
    pub groups: HashSet<GroupId>,
    pub kinds: Vec<Kind>,
    pub gate: Gate,
    /// The groups to take in those trees where they look the same.
    pub unseen: HashSet<GroupId>,
}

impl Choice {
    pub fn has(&self, change: &Change) -> bool {
        let is_in_bulk = self.kinds.contains(&change.kind)
            || (change.looks == Looks::Same && self.unseen.contains(&change.group));
        self.groups.contains(&change.group) || (is_in_bulk && !self.gate.stops_change(change))
    }
}

pub fn unknown_group(id: &str) -> Problem {
    Problem::new(format!("there is no group `{id}`"))
        .help("a report shows each group's id in brackets; this one may be accepted already")
}
