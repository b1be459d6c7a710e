//! The audit: accessibility and correctness rules over a tree's nodes.

mod finding;

use std::path::Path;

pub use finding::{Audited, Severity, Unchecked, Violation};

use crate::config::file::{At, List, TomlFile};
use crate::config::globs::TreeGlobs;
use crate::problem::Problem;
use crate::report::{Report, Status};
use crate::spec::Subject;

/// An `[[audit]]` table.
#[derive(serde::Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Audit")]
pub struct AuditKeys {
    /// The trees that this table is for: a glob or a list of globs. All trees by default.
    trees: Option<At<List<String>>>,
}

/// The config's `[[audit]]` tables.
#[derive(Default)]
pub struct Settings(Vec<TreeGlobs>);

impl Settings {
    pub fn new(
        file: &TomlFile,
        tables: List<AuditKeys>,
        _root: &Path,
        _warnings: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        tables
            .0
            .into_iter()
            .map(|keys| TreeGlobs::new(file, keys.into_inner().trees))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    /// Whether `check` runs the audit.
    pub fn is_set_up(&self) -> bool {
        !self.0.is_empty()
    }

    pub fn globs(&self) -> impl Iterator<Item = &TreeGlobs> {
        self.0.iter()
    }
}

/// The flags of `audit` and `check`.
#[derive(clap::Args)]
pub struct AuditArgs {
    /// Run only this rule; repeatable
    #[arg(long = "rule", value_name = "ID", help_heading = "Audit")]
    pub rules: Vec<String>,
}

/// The flags that only `audit` has.
#[derive(clap::Args)]
pub struct AuditOnlyArgs {
    /// Print a rule's reason, its WCAG criterion, and a failing and a passing example
    #[arg(long, value_name = "RULE", help_heading = "Audit")]
    pub explain: Option<String>,
}

pub fn explain(_rule: &str) -> Result<String, Problem> {
    Err(Problem::new("there are no rules"))
}

pub struct Audit;

impl Audit {
    pub fn new(
        _settings: &Settings,
        _args: &AuditArgs,
        _only: Option<&AuditOnlyArgs>,
    ) -> Result<Self, Problem> {
        Err(Problem::new("there are no rules"))
    }

    /// Nothing, for a tree that no rule is for.
    pub fn judge(
        &self,
        _settings: &Settings,
        _name: &str,
        _subject: &Subject,
    ) -> Option<(Status, Audited)> {
        None
    }

    /// `is_gone` says whether a tree of that name is known not to exist any more.
    pub fn finish(
        &self,
        _report: &mut Report,
        _is_gone: &dyn Fn(&str) -> bool,
    ) -> Result<(), Problem> {
        Ok(())
    }
}
