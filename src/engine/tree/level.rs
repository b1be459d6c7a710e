//! [`Level`]: how much of a tree a snapshot holds.

use super::{Platform, Tree};

/// In order from the most detailed to the least.
#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    serde::Deserialize,
    schemars::JsonSchema,
)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// Every node, prop and style
    #[default]
    Full,
    /// The roles, names, states and text that a screen reader would meet
    Outline,
    /// The text blocks in reading order
    Text,
}

impl Level {
    /// The level that a tree is already at.
    pub fn of(tree: Tree) -> Self {
        match tree {
            Tree::Text(_) => Self::Text,
            Tree::View(view) if view.platform == Platform::Outline => Self::Outline,
            _ => Self::Full,
        }
    }
}
