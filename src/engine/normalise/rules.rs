//! [`Rules`]: what the config says that one tree's snapshot holds.

use std::mem::take;
use std::sync::Arc;

use globset::GlobMatcher;

use super::Redaction;
use crate::engine::select::Selector;
use crate::engine::tree::{EqualityRule, EqualityRules, Level, Version};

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
    /// The rules that the config turns off.
    pub strict: EqualityRules,
    /// The rules that the config trusts beyond what they prove.
    pub lenient: EqualityRules,
    /// Whether a runner's text is at stake, so that each rule applies only where it is proof.
    pub wants_proof: bool,
    /// That of the snapshot which the tree is to be compared with.
    pub version: Version,
    /// Whether the tree comes from a snapshot, so that an `<id1>` in it stands for an id.
    pub is_stored: bool,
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
        self.strict = self.strict.without(later.lenient).and(later.strict);
        self.lenient = self.lenient.without(later.strict).and(later.lenient);
    }

    /// Whether a rule applies, on a host node or elsewhere.
    pub fn allow(&self, rule: EqualityRule, is_on_host: bool) -> bool {
        let is_proof = match rule {
            EqualityRule::FloatNoise | EqualityRule::Password => false,
            // A component may do anything with its props and children.
            EqualityRule::StyleArray
            | EqualityRule::EmptyStyle
            | EqualityRule::UrlQuotes
            | EqualityRule::Unicode
            | EqualityRule::TextSplit => is_on_host,
            _ => true,
        };
        !self.strict.has(rule) && (is_proof || !self.wants_proof || self.lenient.has(rule))
    }

    /// These rules, for a tree from a snapshot. It already is the subtree that `select` chose.
    pub fn for_stored(&self) -> Self {
        Self { select: None, is_stored: true, ..self.clone() }
    }

    /// These rules with one turned off, if that makes any difference.
    pub(super) fn without(&self, rule: EqualityRule) -> Option<Self> {
        let mut rules = self.clone();
        let was_on = match rule {
            EqualityRule::Level => rules.level.take().is_some_and(|level| level != Level::Full),
            EqualityRule::Select => rules.select.take().is_some(),
            EqualityRule::IgnoreProps => !take(&mut rules.ignore_props).is_empty(),
            EqualityRule::IgnoreTypes => !take(&mut rules.ignore_types).is_empty(),
            EqualityRule::UnwrapTypes => !take(&mut rules.unwrap_types).is_empty(),
            EqualityRule::DeviceIndependent => rules.device_independent.take() == Some(true),
            EqualityRule::Redact => {
                rules.redact.retain(Redaction::is_for_password);
                rules.redact.len() < self.redact.len()
            }
            _ => {
                rules.redact.retain(|one| rule != EqualityRule::Password || !one.is_for_password());
                rules.strict = rules.strict.with(rule);
                !self.strict.has(rule) && rule as usize >= EqualityRule::OF_READERS
            }
        };
        was_on.then_some(rules)
    }
}
