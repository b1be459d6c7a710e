//! What the audit found in one tree.

#[derive(Default)]
pub struct Audited {
    pub violations: Vec<Violation>,
    pub unchecked: Vec<Unchecked>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
}

/// One node that breaks one rule.
#[derive(serde::Serialize)]
pub struct Violation {
    pub rule: &'static str,
    pub severity: Severity,
    pub path: String,
    /// The node as a person would find it.
    pub node: String,
    /// What is wrong with it.
    pub message: String,
    /// Who is hurt.
    pub impact: &'static str,
    /// What to do, in the platform's own props.
    pub fix: String,
    /// The same for the same finding in any tree and any run.
    pub group: String,
}

/// A rule that lacked the facts to judge some nodes.
#[derive(serde::Serialize)]
pub struct Unchecked {
    pub rule: &'static str,
    pub nodes: usize,
    pub why: &'static str,
}
