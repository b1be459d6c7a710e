//! [`Exit`]: what a report means for the exit code.

use super::{Job, Outcome, Report, Status};
use crate::engine::config::Obsolete;
use crate::engine::diff::{Kind, unknown_group};
use crate::engine::problem::Problem;

/// How a run ends, and its exit code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Exit {
    Passed = 0,
    Failed = 1,
    CouldNotCheck = 2,
}

impl Report {
    pub fn fails(&self, outcome: &Outcome) -> bool {
        match outcome.status {
            Status::Failed if self.run.job == Job::Query => false,
            Status::Failed | Status::Missing | Status::Obsolete
                if !self.run.fails_on.0.is_empty() =>
            {
                self.is_stopped(outcome)
            }
            _ if outcome.is_protected
                && self.run.listed.is_empty()
                && self.run.job == Job::Update =>
            {
                true
            }
            // An update that was told to accept only some changes has done its job.
            Status::Failed | Status::Missing
                if matches!(self.run.job, Job::Update | Job::DryRun) =>
            {
                false
            }
            Status::PartlyWritten => self.run.job == Job::Review,
            Status::Failed | Status::Missing | Status::Error => true,
            Status::Obsolete => self.run.obsolete == Obsolete::Fail,
            Status::Passed | Status::Written | Status::Removed => false,
        }
    }

    /// A tree that is new or gone counts as a node that is.
    fn is_stopped(&self, outcome: &Outcome) -> bool {
        let gate = &self.run.fails_on;
        let mut changes = outcome.difference().into_iter().flat_map(|found| &found.changes);
        let is_whole = outcome.status != Status::Failed && !outcome.is_renamed();
        changes.any(|change| gate.stops(change.kind, change.profile.is_wording))
            || (is_whole && gate.stops(Kind::Structure, outcome.tree_note.is_some()))
    }

    /// The report of a job that has ended. One that stopped early has a report too, so
    /// `--format json` always prints one.
    pub fn finished(report: Result<Self, Problem>) -> Self {
        let mut report = report.unwrap_or_else(Self::from);
        report.refuse_empty_run();
        report.refuse_unknown_groups();
        report
    }

    /// Makes it an error to have checked nothing, which must never look like a pass.
    fn refuse_empty_run(&mut self) {
        let counts = |outcome: &Outcome| {
            outcome.status != Status::Obsolete || self.run.job == Job::Diff || self.fails(outcome)
        };
        if !self.may_be_empty && self.problems.is_empty() && !self.results.iter().any(counts) {
            let help = "widen the filter, or add a check or a tree that it matches";
            self.problems.push(Problem::new("nothing was checked").help(help));
        }
    }

    /// Makes it an error to list a group that the run does not have.
    fn refuse_unknown_groups(&mut self) {
        let changes = || {
            self.results
                .iter()
                .filter_map(Outcome::difference)
                .flat_map(|difference| &difference.changes)
        };
        let listed = self
            .run
            .listed
            .groups
            .iter()
            .filter(|_| matches!(self.run.job, Job::Check | Job::Diff));
        let unknown: Vec<_> = listed
            .filter(|id| {
                !changes().any(|change| {
                    [change.group, change.own_group].iter().any(|group| group.to_string() == **id)
                })
            })
            .map(|id| unknown_group(id))
            .collect();
        self.problems.extend(unknown);
    }

    pub fn exit(&self) -> Exit {
        if self.errors().next().is_some() {
            Exit::CouldNotCheck
        } else if self.tests_failed
            || self.is_unmet
            || self.results.iter().any(|outcome| self.fails(outcome))
        {
            Exit::Failed
        } else {
            Exit::Passed
        }
    }
}
