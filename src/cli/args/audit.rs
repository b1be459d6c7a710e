//! The flags of the audit.

use std::path::PathBuf;

use crate::engine::audit::rule::Rule;
use crate::engine::audit::{Audit, Settings};
use crate::engine::problem::Problem;
use crate::project::audit::{AuditRun, BaselineMode};

/// The flags of `audit` and `check`.
#[derive(clap::Args)]
pub struct AuditArgs {
    /// Run only this rule; repeatable
    #[arg(long = "rule", value_name = "ID", help_heading = "Audit")]
    pub rules: Vec<String>,
    /// Fail on the audit's warnings too
    #[arg(long, help_heading = "Audit")]
    pub fail_on_warnings: bool,
    /// The file of known findings [default: treecheck.baseline, if it exists]
    #[arg(long, value_name = "FILE", help_heading = "Audit")]
    pub baseline: Option<PathBuf>,
    /// Report the known findings too
    #[arg(long, conflicts_with = "baseline", help_heading = "Audit")]
    pub no_baseline: bool,
}

impl AuditArgs {
    pub fn run(
        &self,
        settings: &Settings,
        only: Option<&AuditOnlyArgs>,
    ) -> Result<AuditRun, Problem> {
        let chosen = self.rules.iter().map(|id| Rule::named(id)).collect::<Result<_, _>>()?;
        let audit = Audit { chosen, fails_on_warnings: self.fail_on_warnings, ..Audit::default() };
        let mode = match only {
            _ if self.no_baseline => BaselineMode::Ignore,
            Some(only) if only.update_baseline => BaselineMode::Update,
            Some(only) if only.prune_baseline => BaselineMode::Prune,
            _ => BaselineMode::Compare,
        };
        AuditRun::new(audit, settings, self.baseline.as_ref(), mode)
    }

    /// Whether any was given, which asks for an audit.
    pub fn any(&self) -> bool {
        !self.rules.is_empty()
            || self.fail_on_warnings
            || self.baseline.is_some()
            || self.no_baseline
    }
}

/// The flags that only `audit` has.
#[derive(clap::Args)]
pub struct AuditOnlyArgs {
    /// Print a rule's reason, its WCAG criterion, and a failing and a passing example; `all` lists the rules
    #[arg(long, value_name = "RULE", help_heading = "Audit")]
    pub explain: Option<String>,
    /// Write today's findings to the baseline, so that only new ones fail
    #[arg(long, conflicts_with = "no_baseline", help_heading = "Audit")]
    pub update_baseline: bool,
    /// Take what was fixed or is gone out of the baseline, and add nothing
    #[arg(long, conflicts_with_all = ["no_baseline", "update_baseline"], help_heading = "Audit")]
    pub prune_baseline: bool,
}
