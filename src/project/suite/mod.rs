//! A [`Suite`]: a project's trees, each read once and judged in every way that was asked for.
//!
//! A run has four stages, and each returns what it found:
//!
//! ```text
//! selection ─▶ judge ─▶ obsolete ─▶ assemble
//! ```

mod filter;
mod judge;
mod obsolete;
mod selection;
mod snapshots;

use std::collections::HashSet;

pub use filter::Filter;
pub use selection::{Origin, Tests};
pub use snapshots::{Accept, Mode, Snapshots};

use super::audit::{self, AuditRun};
use super::results::{Note, Results};
use super::test_run::Absence;
use crate::engine::config::{Config, Obsolete};
use crate::engine::problem::Problem;
use crate::engine::spec::Check;
use judge::Seen;
use selection::Selection;

pub struct Suite {
    pub config: Config,
    pub origin: Origin,
    pub filter: Filter,
    pub snapshots: Option<Snapshots>,
    pub obsolete: Obsolete,
    pub prune: bool,
    pub checks: Vec<Check>,
    /// The checks that could not be read. Nothing is written while there are any.
    pub spec_problems: Vec<Problem>,
    pub audit: Option<AuditRun>,
}

impl Suite {
    pub fn run(&self, tests: Tests) -> Results {
        let store = self.snapshots.as_ref().map(|snapshots| &snapshots.store);
        let _lock = store.filter(|_| self.updates()).map(|store| store.lock());
        let folder = store.map(|store| store.folder.as_path());
        let (selection, stored) = rayon::join(
            || Selection::new(&self.config, &self.origin, tests, folder),
            || store.map(|store| store.list()).transpose(),
        );
        let faults = Results { problems: self.spec_problems.clone(), ..Results::default() };
        let mut start = faults.and(selection.results());
        let stored = match selection.refuse_if_empty(&self.origin).and(stored) {
            Ok(stored) => stored.unwrap_or_default(),
            Err(problem) => return start.and(problem.into()),
        };
        start.problems.extend(selection.dead_globs());
        if self.updates() && !start.problems.is_empty() {
            let problem = Problem::new("no snapshot was written");
            return start.and(problem.help("correct the config, and run again").into());
        }
        let (judged, seen) = judge::all(self, &selection);
        let orphans = obsolete::judge(self, &selection, &seen, stored);
        self.assemble(start.and(judged), orphans, &selection, &seen)
    }

    fn updates(&self) -> bool {
        self.snapshots.as_ref().is_some_and(|snapshots| snapshots.mode == Mode::Update)
    }

    /// Joins the stages' results, with what can only be said of the run as a whole.
    fn assemble(
        &self,
        judged: Results,
        orphans: obsolete::Orphans,
        selection: &Selection,
        seen: &Seen,
    ) -> Results {
        let audit = self.audit.as_ref().map(|audit| self.sum_up(audit, &judged, selection, seen));
        let mut results = judged.and(audit.unwrap_or_default()).and(orphans.results);
        let names: Vec<&str> =
            seen.trees.iter().chain(&orphans.trees).map(String::as_str).collect();
        results.problems.extend(self.filter.unmatched(&names));
        if let Some(shard) = self.filter.shard {
            // A small suite can leave a shard with nothing. Merging refuses a whole that is empty.
            results.may_be_empty = !seen.trees.iter().any(|name| self.filter.matches(name));
            results.notes.push(Note::Shard(shard));
        }
        results.problems.extend(self.snapshots.iter().flat_map(Snapshots::unknown_groups));
        results
    }

    fn sum_up(
        &self,
        audit: &AuditRun,
        judged: &Results,
        selection: &Selection,
        seen: &Seen,
    ) -> Results {
        let known: HashSet<&str> = seen.trees.iter().map(String::as_str).collect();
        let is_gone = |tree: &str| {
            self.filter.matches(tree)
                && !known.contains(tree)
                && !seen.may_hide(tree)
                && matches!(selection.absence(tree), Absence::Gone)
        };
        let passed_over = seen.passed_over;
        let mut results = match audit.update_baseline(judged, is_gone) {
            Ok(baseline) => Results::from(Note::Audit { passed_over }).and(baseline),
            Err(problem) => return problem.into(),
        };
        if self.filter.is_everything() && !judged.has_errors() {
            results.warnings = audit.idle_ignores(&self.config.audit, judged);
        }
        results.problems.extend(audit::refuse_empty(judged, passed_over));
        results
    }
}
