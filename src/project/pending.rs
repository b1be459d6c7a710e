//! [`Pending`]: what accepting one result would write, and where.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

/// What an update would do to one snapshot.
pub struct Pending {
    pub target: Target,
    /// What accepting everything stores. With nothing, the snapshot is deleted.
    pub text: Option<String>,
    /// The stored text and the new one, if they have changes of which some could be accepted.
    pub sides: Option<[String; 2]>,
    /// Why it has to be left alone, if that is known already.
    pub obstacle: Option<String>,
}

/// Where a snapshot is kept.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Target {
    pub file: PathBuf,
    pub place: Place,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Place {
    /// A `.tree` file in a snapshots folder.
    Tree {
        folder: PathBuf,
        /// A hash of the bytes that were compared, if there was a file.
        was: Option<u64>,
        /// The name in its header.
        name: Option<String>,
        /// A stale capture, which goes when its snapshot does.
        capture: Option<PathBuf>,
    },
    /// A part of a runner's file, and the text that was compared.
    Slot { slot: Slot, was: String },
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Slot {
    /// All of it, as `toMatchFileSnapshot` has it.
    Whole,
    Entry(String),
    /// One of the [arguments](crate::engine::read::last_arguments) in a source, and a hash of the code
    /// around them all.
    Argument {
        number: usize,
        code: u64,
        style: InlineStyle,
    },
}

/// How the runner indents an inline snapshot.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum InlineStyle {
    /// Jest alone does not.
    Flush,
    /// Jest with Prettier.
    Prettier,
    Vitest,
}

pub fn hash(bytes: &[u8]) -> u64 {
    xxhash_rust::xxh3::xxh3_64(bytes)
}
