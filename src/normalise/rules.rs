//! [`Rules`]: what the config says that one tree's snapshot holds.

use std::sync::Arc;

use globset::GlobMatcher;

use super::Redaction;
use crate::select::Selector;
use crate::tree::{Platform, Tree};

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
    clap::ValueEnum,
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

#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub level: Option<Level>,
    pub select: Option<Arc<Selector>>,
    /// Each matches a prop's name, or the path to a key inside it with `/` between the keys.
    pub ignore_props: Vec<GlobMatcher>,
    pub ignore_types: Vec<GlobMatcher>,
    pub unwrap_types: Vec<GlobMatcher>,
    pub device_independent: Option<bool>,
    pub redact: Vec<Redaction>,
}

impl Rules {
    /// Adds a later table of the config: its level wins, and its lists add to these.
    pub fn extend(&mut self, later: &Self) {
        self.level = later.level.or(self.level);
        self.select = later.select.clone().or(self.select.take());
        self.device_independent = later.device_independent.or(self.device_independent);
        self.ignore_props.extend_from_slice(&later.ignore_props);
        self.ignore_types.extend_from_slice(&later.ignore_types);
        self.unwrap_types.extend_from_slice(&later.unwrap_types);
        self.redact.extend_from_slice(&later.redact);
    }
}
