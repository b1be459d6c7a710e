//! The last lines of a report: the counts, and the commands to type next.

use super::{Detail, Job, Outcome, Report, Status};
use crate::words;

/// The counts for one way of judging trees.
pub struct Tally {
    pub title: &'static str,
    pub counts: Vec<(Status, String)>,
}

pub struct Advice {
    pub command: String,
    pub purpose: &'static str,
}

pub fn tallies(report: &Report) -> Vec<Tally> {
    let snapshots = if report.run.job == Job::Diff { "Trees" } else { "Snapshots" };
    let title = |outcome: &Outcome| match outcome.detail {
        Detail::Snapshot { .. } => snapshots,
        Detail::Check { .. } => "Checks",
        Detail::Audit(_) => "Audit",
        _ => "",
    };
    let order = [
        Status::Failed,
        Status::Missing,
        Status::Obsolete,
        Status::Written,
        Status::Removed,
        Status::Passed,
    ];
    let tally = |wanted: &'static str| {
        let count = |status| {
            report.results.iter().filter(|o| o.status == status && title(o) == wanted).count()
        };
        let counts =
            order.into_iter().map(|status| (status, count(status))).filter(|(_, n)| *n > 0);
        let counts =
            counts.map(|(status, n)| (status, format!("{n} {}", word(report.run.job, status))));
        Tally { title: wanted, counts: counts.collect() }
    };
    let mut tallies = vec![tally(snapshots), tally("Checks"), tally("Audit")];
    let errors = report.errors().count();
    if errors > 0 {
        let text = format!("{}, so not everything was checked", words::count(errors, "error"));
        tallies.push(Tally { title: "Errors", counts: vec![(Status::Error, text)] });
    }
    tallies.retain(|tally| !tally.counts.is_empty());
    tallies
}

/// What a status is called after this job.
pub fn word(job: Job, status: Status) -> &'static str {
    match (job, status) {
        (Job::Diff, Status::Failed) => "changed",
        (Job::Diff, Status::Missing) => "new",
        (Job::Diff, Status::Obsolete) => "gone",
        (Job::Diff | Job::Update | Job::DryRun, Status::Passed) => "unchanged",
        (Job::DryRun, Status::Written) => "to write",
        (Job::DryRun, Status::Removed) => "to remove",
        _ => status.name(),
    }
}

pub fn advice(report: &Report) -> Vec<Advice> {
    let run = &report.run;
    let has = |status| {
        report
            .results
            .iter()
            .any(|o| o.status == status && matches!(o.detail, Detail::Snapshot { .. }))
    };
    let failed_check = report
        .results
        .iter()
        .any(|o| o.status == Status::Failed && matches!(o.detail, Detail::Check { .. }));
    let mut advice = Vec::new();
    let mut add = |command: &str, purpose| {
        advice.push(Advice {
            command: format!("treecheck {command}{}{}", run.flags, run.filters),
            purpose,
        });
    };
    match run.job {
        Job::Diff | Job::Query => return advice,
        Job::Check if has(Status::Failed) => add("update", "accept the changes, if they are meant"),
        Job::Check if has(Status::Missing) => add("update", "store the missing snapshots"),
        Job::DryRun if has(Status::Removed) => add("update --prune", "do this"),
        Job::DryRun if has(Status::Written) => add("update", "do this"),
        Job::Update if has(Status::Written) => {
            add("snap", "check them from now on; commit the snapshots")
        }
        _ => {}
    }
    if has(Status::Obsolete) {
        add("update --prune", "also delete the snapshots that have no tree");
    }
    if failed_check {
        add(
            &format!("content{}", run.spec_flags),
            "check again, once the screen or the spec is put right",
        );
    }
    advice
}
