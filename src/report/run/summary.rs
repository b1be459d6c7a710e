//! The last lines of a report: the counts, and the commands to type next.

use std::collections::HashSet;

use super::groups::{self, Group};
use super::{Detail, Job, Outcome, Report, Status};
use crate::engine::diff::Kind;
use crate::engine::tree::EqualityRule;
use crate::engine::words;
use crate::report::sentences::Worded;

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
            let judged = report.results.iter().filter(|o| !o.is_unjudged() && !o.is_renamed());
            judged.filter(|o| o.status == status && title(o) == wanted).count()
        };
        let counts = order.into_iter().filter_map(|status| {
            let partly = if status == Status::Failed { count(Status::PartlyWritten) } else { 0 };
            let all = Some(count(status) + partly).filter(|&all| all > 0)?;
            let mut text = format!("{all} {}", word(report.run.job, status));
            if partly > 0 {
                text += &format!(" ({partly} {})", word(report.run.job, Status::PartlyWritten));
            }
            Some((status, text))
        });
        Tally { title: wanted, counts: counts.collect() }
    };
    let mut tallies = vec![tally(snapshots), tally("Checks"), tally("Audit")];
    if let renamed @ 2.. = report.results.iter().filter(|outcome| outcome.is_renamed()).count() {
        tallies[0].counts.insert(0, (Status::Obsolete, format!("{} renamed", renamed / 2)));
    }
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
        (Job::Diff | Job::Update | Job::DryRun | Job::Review, Status::Passed) => "unchanged",
        (Job::Update | Job::DryRun | Job::Review, Status::Failed) => "still failing",
        (Job::DryRun, Status::Written) => "to write",
        (Job::DryRun, Status::PartlyWritten) => "to write in part",
        (_, Status::PartlyWritten) => "partly written",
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
    let accept = |command: &str, purpose| Advice {
        command: format!("treecheck {command}{}{}", run.flags, run.filters),
        purpose,
    };
    // Checking again means rendering again. Accepting goes by the trees that were just seen.
    let tests = run.tests.as_ref().map(|tests| format!(" -- {tests}")).unwrap_or_default();
    let check = |command: &str, purpose| Advice {
        command: accept(command, purpose).command + &tests,
        purpose,
    };
    let mut advice = match run.job {
        Job::Diff | Job::Query => return Vec::new(),
        Job::Check | Job::Update | Job::Review if protected(report) > 0 => vec![
            accept("review", "have a person accept or reject what is protected"),
            accept("update --group ID", "accept one group that a person has read"),
        ],
        Job::Check if has(Status::Failed) => {
            let mut groups = changes(report).map(|change| change.group);
            let first = groups.next();
            if groups.all(|other| Some(other) == first) {
                vec![accept("update", "accept the change, if it is meant")]
            } else {
                let some = match has_unnoticed_group(report) {
                    true => accept("update --looks-same", "accept those that look the same"),
                    false => accept("update --group ID", "accept one group"),
                };
                let review = accept("review", "accept or reject the changes, group by group");
                vec![review, some, accept("update", "accept them all")]
            }
        }
        Job::Update | Job::Review if run.is_last_run && changes(report).next().is_some() => {
            vec![accept(
                "review",
                "the changes above are left, and still fail; or mend them, and run the tests again",
            )]
        }
        Job::Update | Job::Review if run.is_last_run => Vec::new(),
        Job::Update | Job::Review if changes(report).next().is_some() => {
            vec![check("snap", "the changes above are left, and still fail")]
        }
        Job::Check | Job::Update | Job::Review if has(Status::Missing) => {
            vec![accept("update", "store the missing snapshots")]
        }
        Job::DryRun if !run.listed.is_empty() => Vec::new(),
        Job::DryRun if has(Status::Removed) => vec![accept("update --prune", "do this")],
        Job::DryRun if has(Status::Written) => vec![accept("update", "do this")],
        Job::Update | Job::Review if has(Status::Written) => {
            vec![check("snap", "check them from now on; commit the snapshots")]
        }
        _ => Vec::new(),
    };
    if has(Status::Obsolete) && !run.prunes {
        advice.push(accept("update --prune", "also delete the snapshots that have no tree"));
    }
    if failed_check && run.has_spec {
        let purpose = "check again, once the screen or the spec is put right";
        advice.push(check(&format!("content{}", run.spec_flags), purpose));
    }
    advice
}

fn has_unnoticed_group(report: &Report) -> bool {
    let noticed = changes(report).filter(|change| !change.is_unnoticed());
    let noticed: HashSet<_> = noticed.map(|change| change.group).collect();
    changes(report).any(|change| !noticed.contains(&change.group))
}

fn protected(report: &Report) -> usize {
    report.results.iter().filter(|outcome| outcome.is_protected).count()
}

fn changes(report: &Report) -> impl Iterator<Item = &Worded> {
    report.results.iter().filter_map(Outcome::difference).flat_map(|difference| &difference.changes)
}

/// The summary's lines that are neither counts nor commands, each with its title.
pub fn notes(report: &Report) -> Vec<(&'static str, String)> {
    let mut notes = Vec::new();
    let mut coarse = report
        .results
        .iter()
        .filter(|outcome| outcome.difference().is_some_and(|difference| difference.is_coarse));
    if let Some(first) = coarse.next() {
        let others = Some(coarse.count())
            .filter(|&n| n > 0)
            .map(|n| format!(" and {}", words::count(n, "other")));
        let why =
            "changed too much to search in full; the changes are all there, but could be fewer";
        notes.push(("Coarse", format!("{}{} {why}", first.tree, others.unwrap_or_default())));
    }
    if let count @ 1.. = protected(report) {
        let snapshots = words::count(count, "snapshot");
        notes.push((
            "Protected",
            format!("{snapshots}, which `-u` and a plain `update` leave failing"),
        ));
    }
    let stored = report.accepted.iter().flat_map(|accepted| &accepted.results);
    if let count @ 1.. = stored.filter(|outcome| outcome.status == Status::Failed).count() {
        let checks = words::count(count, "failed check");
        notes.push(("Warning", format!("{checks} on the views that were accepted; see above")));
    }
    if !report.run.fails_on.0.is_empty() {
        let kinds: Vec<&str> = report.run.fails_on.0.iter().map(|kind| kind.name()).collect();
        let stopped = report.results.iter().filter(|outcome| report.fails(outcome)).count();
        let trees = words::count(stopped, "tree");
        notes.push(("Fail on", format!("{}, found in {trees}", kinds.join(", "))));
    }
    notes.extend(ignored(report).map(|line| ("Ignored", line)));
    let is_outdated =
        |outcome: &&Outcome| matches!(outcome.detail, Detail::Snapshot { is_outdated: true, .. });
    if let count @ 1.. = report.results.iter().filter(is_outdated).count() {
        let snapshots = words::count(count, "snapshot");
        notes.push((
            "Outdated",
            format!("{snapshots} in an earlier format; `treecheck update` would record more"),
        ));
    }
    if let Some(first) = report.skipped.first() {
        let (files, more) = (
            words::count(report.skipped.len(), "file"),
            if report.skipped.len() > 1 { ", …" } else { "" },
        );
        notes.push((
            "Skipped",
            format!("{files} of a kind that holds no trees ({}{more})", first.display()),
        ));
    }
    notes.extend(report.notes.iter().cloned());
    notes
        .extend((report.run.job == Job::DryRun).then(|| ("Dry run", "no file was changed".into())));
    notes
}

/// The counts and the notes, as plain lines.
pub fn counts(report: &Report) -> Vec<String> {
    let joined = |tally: Tally| {
        (tally.title, tally.counts.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(", "))
    };
    tallies(report)
        .into_iter()
        .map(joined)
        .chain(notes(report))
        .map(|(title, text)| format!("{title}: {text}"))
        .collect()
}

/// The whole summary, as plain lines.
pub fn lines(report: &Report) -> Vec<String> {
    let commands = advice(report)
        .into_iter()
        .map(|advice| format!("{}  # {}", advice.command, advice.purpose));
    counts(report).into_iter().chain(commands).collect()
}

/// For groups that a report has no room for: how many there are of each kind, and how to see them.
pub fn left_out<'g>(
    report: &Report,
    groups: impl IntoIterator<Item = &'g Group<'g>>,
) -> Vec<String> {
    let run = &report.run;
    let command =
        run.command.clone().unwrap_or_else(|| format!("snap{}{}", run.flags, run.filters));
    let (changes, findings): (Vec<_>, Vec<_>) = groups::count_by_label(groups)
        .into_iter()
        .partition(|(label, _)| Kind::named(label).is_some());
    let finding = |(label, count): (&str, usize)| {
        format!(
            "… and {} of the audit; --format json lists them all",
            words::count(count, &format!("more {label}"))
        )
    };
    let counts: Vec<String> =
        changes.iter().map(|(label, count)| format!("{count} more {label}")).collect();
    let kinds: Vec<&str> = changes.iter().map(|(label, _)| *label).collect();
    let plural = if matches!(changes[..], [(_, 1)]) { "" } else { "s" };
    let of_changes = format!(
        "… and {} change{plural}: treecheck {command} --kind {}",
        counts.join(", "),
        kinds.join(",")
    );
    (!changes.is_empty())
        .then_some(of_changes)
        .into_iter()
        .chain(findings.into_iter().map(finding))
        .collect()
}

/// The rules by which trees that differ have passed, with how many trees each, the most used first.
fn ignored(report: &Report) -> Option<String> {
    let count = |rule| {
        let has = |outcome: &&Outcome| matches!(outcome.detail, Detail::Snapshot { ignored, .. } if ignored.has(rule));
        (report.results.iter().filter(has).count(), rule)
    };
    let mut counts: Vec<_> =
        EqualityRule::ALL.iter().copied().map(count).filter(|(trees, _)| *trees > 0).collect();
    counts.sort_by_key(|(trees, _)| std::cmp::Reverse(*trees));
    let parts: Vec<String> =
        counts.iter().map(|(trees, rule)| format!("{} in {trees}", rule.name())).collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}
