//! [`Rules`]: what the config says that one tree's snapshot holds.

use globset::GlobMatcher;

use super::Redaction;

/// In order from the most detailed to the least.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum, serde::Deserialize,
)]
#[serde(rename_all = "lowercase")]
pub enum Level {
    /// Every node, prop and style
    #[default]
    Full,
    /// The text blocks in reading order
    Text,
}

impl Level {
    /// The level that a tree is already at.
    pub fn of(tree: crate::tree::Tree) -> Self {
        match tree {
            crate::tree::Tree::Text(_) => Self::Text,
            _ => Self::Full,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Rules {
    pub level: Option<Level>,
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
        self.device_independent = later.device_independent.or(self.device_independent);
        self.ignore_props.extend_from_slice(&later.ignore_props);
        self.ignore_types.extend_from_slice(&later.ignore_types);
        self.unwrap_types.extend_from_slice(&later.unwrap_types);
        self.redact.extend_from_slice(&later.redact);
    }
}
