//! [`Rules`]: what the config says that one tree's snapshot holds.

use std::sync::Arc;

use globset::GlobMatcher;

use super::Redaction;
use crate::engine::select::Selector;
use crate::engine::tree::Level;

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
