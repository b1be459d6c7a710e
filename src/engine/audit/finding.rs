//! What the audit found in one tree.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::baseline::Counts;
use super::rule::Rule;

#[derive(Default, Serialize, Deserialize)]
pub struct AuditResult {
    /// Whether the violations fail the run.
    pub fails: bool,
    pub violations: Vec<Finding>,
    pub unchecked: Vec<Unchecked>,
    /// How many times a rule passed or failed a node.
    pub judged: usize,
    /// How many findings the baseline already had. They are not among the violations.
    pub baselined: usize,
    /// How many findings an ignore silenced, and the numbers of the ignores that did.
    pub ignored: usize,
    pub ignores_used: Vec<usize>,
    /// The rules that this run speaks for, and all they found that was not ignored.
    #[serde(skip)]
    pub(super) rules_run: Vec<&'static Rule>,
    #[serde(skip)]
    pub(super) found: Counts,
    /// What could not be judged. The baseline keeps it, since it may not be fixed.
    #[serde(skip)]
    pub(super) doubted: Counts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// One node that breaks one rule.
#[derive(Serialize, Deserialize)]
pub struct Finding {
    pub rule: Cow<'static, str>,
    pub severity: Severity,
    pub path: String,
    /// The node as a person would find it.
    pub node: String,
    /// What is wrong with it.
    pub message: String,
    /// Who is hurt.
    pub impact: Cow<'static, str>,
    /// What to do, in the platform's own props.
    pub fix: String,
    /// The same for the same finding in any tree and any run.
    pub group: String,
}

/// A rule that lacked the facts to judge some nodes.
#[derive(Serialize, Deserialize)]
pub struct Unchecked {
    /// `all`, for nodes that no rule could look into.
    pub rule: Cow<'static, str>,
    pub nodes: usize,
    pub why: Cow<'static, str>,
}

impl AuditResult {
    pub(super) fn cannot_tell(&mut self, rule: &'static str, why: &'static str) {
        match self.unchecked.iter_mut().find(|known| known.rule == rule && known.why == why) {
            Some(known) => known.nodes += 1,
            None => self.unchecked.push(Unchecked { rule: rule.into(), nodes: 1, why: why.into() }),
        }
    }
}
