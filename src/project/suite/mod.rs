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
use judge::Seen;
use selection::Selection;
pub use selection::{Origin, Tests};
pub use snapshots::Snapshots;

use super::accept::{Acceptance, Plan};
use super::audit::{self, AuditRun};
use super::capture_run::Absence;
use super::last_run::LastRun;
use super::results::{Note, Results};
use super::shard::Share;
use crate::engine::config::{Config, Obsolete};
use crate::engine::problem::Problem;
use crate::engine::spec::Check;
use crate::engine::tree::name::file_part;
use crate::engine::words;

pub struct Suite {
    pub config: Config,
    pub origin: Origin,
    pub filter: Filter,
    pub snapshots: Option<Snapshots>,
    /// Whether the trees outside the filter are compared too, since a group's id may be from them all.
    pub compares_all: bool,
    pub obsolete: Obsolete,
    pub prune: bool,
    /// Whether a tree or a snapshot that the test run left unjudged fails this one.
    pub fails_on_unjudged: bool,
    pub checks: Vec<Check>,
    /// The checks that could not be read. Nothing is written while there are any.
    pub spec_problems: Vec<Problem>,
    pub audit: Option<AuditRun>,
    pub last_run: WithLastRun,
    /// The file in which that run is recorded.
    pub record: std::path::PathBuf,
}

/// Whether the snapshots that failed in the last run of Jest or Vitest are judged.
#[derive(Clone, Copy, PartialEq)]
pub enum WithLastRun {
    No,
    BesideTrees,
    Alone,
}

impl Suite {
    /// Writes no snapshot.
    pub fn run(&self, tests: Tests) -> Results {
        let is_alone = self.last_run == WithLastRun::Alone;
        let mut results = if is_alone { self.run_last() } else { self.run_trees(tests) };
        let gate = &self.config.protect.gate;
        for outcome in &mut results.outcomes {
            outcome.is_protected |= outcome.has_change(|change| gate.stops_change(change));
        }
        results
    }

    fn run_last(&self) -> Results {
        if !self.spec_problems.is_empty() {
            return Results { problems: self.spec_problems.clone(), ..Results::default() };
        }
        let mut results = self.compare_last_run();
        if results.problems.is_empty() {
            let names = results.outcomes.iter().map(|outcome| &*outcome.tree);
            results.problems = self.filter.unmatched(&names.collect());
        }
        if results.outcomes.is_empty() && results.problems.is_empty() && !results.may_be_empty {
            results.notes.push(Note::NoFailedSnapshots);
        }
        results.may_be_empty = results.problems.is_empty();
        results
    }

    /// Keeps other updates waiting. Two at once would each write a file without the other's changes.
    pub fn lock(&self) -> impl Sized + use<> {
        let trees = self.snapshots.as_ref().filter(|_| self.last_run != WithLastRun::Alone);
        let records = self.record.parent().filter(|_| self.last_run != WithLastRun::No);
        (trees.map(|snapshots| snapshots.store.lock()), records.and_then(super::files::lock))
    }

    /// Writes what is accepted of a run's results.
    pub fn accept(&self, results: Results, acceptance: &Acceptance) -> Results {
        let Some(snapshots) = &self.snapshots else { return results };
        let (mut results, stored) =
            Plan::new(&self.config, results, acceptance).write(snapshots.detail);
        results.problems.extend(self.last_run(snapshots).note(stored).err());
        results
    }

    fn last_run(&self, snapshots: &Snapshots) -> LastRun<'_> {
        LastRun {
            config: &self.config,
            record: &self.record,
            detail: snapshots.detail,
            accepts: snapshots.accepts,
            prunes: self.prune,
            tells_obsolete: self.obsolete != Obsolete::Ignore || self.prune,
        }
    }

    fn compare_last_run(&self) -> Results {
        let (Some(snapshots), false) = (&self.snapshots, self.last_run == WithLastRun::No) else {
            return Results::default();
        };
        let mut results = self.last_run(snapshots).compare().unwrap_or_else(Results::from);
        let outcomes = std::mem::take(&mut results.outcomes).into_iter();
        (results.outcomes, results.unselected) =
            outcomes.partition(|outcome| self.filter.matches(&outcome.tree));
        results
    }

    fn run_trees(&self, tests: Tests) -> Results {
        let store = self.snapshots.as_ref().map(|snapshots| &snapshots.store);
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
        if self.snapshots.as_ref().is_some_and(|snapshots| snapshots.accepts)
            && !start.problems.is_empty()
        {
            let problem = Problem::new("no snapshot was written");
            return start.and(problem.help("correct the config, and run again").into());
        }
        let (judged, seen) = judge::all(self, &selection);
        let judged = judged.and(self.compare_last_run());
        let orphans = obsolete::judge(self, &selection, &seen, stored);
        self.assemble(start.and(judged), orphans, &selection, &seen)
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
        if !self.filter.is_everything() {
            let judged = results.outcomes.iter().map(|outcome| &outcome.tree);
            let names = seen.trees.iter().chain(&orphans.trees).chain(judged).map(String::as_str);
            let unmatched = self.filter.unmatched(&names.collect());
            results.problems.extend(unmatched);
        }
        if let Some(first) = orphans.unjudged.first() {
            results
                .notes
                .push(Note::Unjudged { count: orphans.unjudged.len(), first: first.clone() });
        }
        // A tree's file that the run did not write is accounted for if its snapshot is obsolete.
        let told: HashSet<&str> =
            orphans.trees.iter().chain(&orphans.unjudged).map(|tree| file_part(tree)).collect();
        let stale = selection
            .stale
            .iter()
            .map(|file| &file.name)
            .filter(|name| self.filter.matches(name) && !told.contains(name.as_str()));
        results.unjudged = orphans.unjudged.iter().chain(stale).cloned().collect();
        results.problems.extend(self.refuse_unjudged(&results.unjudged));
        if let Some(shard) = self.filter.shard {
            // A small suite can leave a shard with nothing. Merging refuses a whole that is empty.
            results.may_be_empty = !seen.trees.iter().any(|name| self.filter.matches(name));
            results.notes.push(Note::Shard(shard));
            if selection.has_test_run() {
                let named = seen.trees.iter().filter(|name| self.filter.is_named(name)).cloned();
                let (own, mut others): (Vec<_>, Vec<_>) = named.partition(|name| shard.has(name));
                others
                    .extend(results.unjudged.iter().filter(|_| selection.is_incomplete()).cloned());
                results.share = Some(Share { own, others });
            }
        }
        results
    }

    fn refuse_unjudged(&self, unjudged: &[String]) -> Option<Problem> {
        let first = unjudged.first().filter(|_| self.fails_on_unjudged)?;
        let cause = format!(
            "the test run left {} unchecked, such as {first}",
            words::count(unjudged.len(), "tree")
        );
        Some(
            Problem::new(cause)
                .help("run all of the tests, and skip none; --format json lists the trees"),
        )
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
        let mut results = match audit.update_baseline(judged, &self.config, is_gone) {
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
