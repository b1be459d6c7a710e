//! The JSON reports of a suite's shards, read back into one [`Report`].

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::words;
use crate::project::files;
use crate::project::shard::{Shard, Share};
use crate::report::run::{Exit, Report, Run, audit_notes};

/// The fields of a shard's JSON report that a merge needs.
#[derive(Deserialize)]
struct Json {
    exit_code: u8,
    for_merge: String,
}

/// A shard, whether it passed, and its report.
fn read(file: &Path) -> Result<(Shard, bool, Report), Problem> {
    let text = files::read_text(file)?;
    let read = || {
        let json: Json = serde_json::from_str(&text).ok()?;
        let report: Report = serde_json::from_str(&json.for_merge).ok()?;
        Some((report.run.shard?, json.exit_code == 0, report))
    };
    read().ok_or_else(|| {
        let problem =
            Problem::new("this is not a shard's JSON report from this version of treecheck");
        damage::explain(&text, problem.help("write it with `--shard K/N --format json`"))
            .in_file(file)
    })
}

pub fn merge(files: &[PathBuf]) -> Report {
    let mut report = Report::default();
    let fault = add_all(files, &mut report).err();
    report.problems.extend(fault);
    report
}

fn add_all(files: &[PathBuf], report: &mut Report) -> Result<(), Problem> {
    let mut shards: Vec<(Shard, &Path)> = Vec::new();
    let (mut shares, mut known, mut failed) = (Share::default(), HashSet::new(), None);
    for file in files {
        let (shard, has_passed, mut own) = read(file)?;
        let job = |report: &Report| format!("{}{}", report.run.tasks, report.run.filters);
        if let Some((other, its_file)) =
            shards.iter().find(|(other, _)| other.count != shard.count || *other == shard)
        {
            let cause =
                format!("this is shard {shard}, and {} is shard {other}", its_file.display());
            return Err(Problem::new(cause).help("name each shard of one run once").in_file(file));
        }
        if let Some((_, other)) = shards.last()
            && job(&own) != job(report)
        {
            let cause = format!(
                "this shard ran `{}`, and {} ran `{}`",
                job(&own),
                other.display(),
                job(report)
            );
            return Err(Problem::new(cause).help("run one command in every shard").in_file(file));
        }
        shards.push((shard, file));
        failed = failed.or((!has_passed).then_some(shard));
        let share = own.share.unwrap_or_default();
        shares.own.extend(share.own);
        shares.others.extend(share.others);
        // Every shard has the faults of the config.
        report
            .problems
            .extend(own.problems.into_iter().filter(|one| known.insert((true, one.clone()))));
        report
            .warnings
            .extend(own.warnings.into_iter().filter(|one| known.insert((false, one.clone()))));
        report.results.append(&mut own.results);
        report.unjudged.append(&mut own.unjudged);
        report.tests_failed |= own.tests_failed;
        (report.skipped, report.run) = (own.skipped, Run { shard: None, ..own.run });
    }
    let count = shards.first().map_or(0, |(shard, _)| shard.count);
    // The trees of a shard that never reported must not count as passed.
    let missing =
        (1..=count).filter(|index| !shards.iter().any(|(shard, _)| shard.index == *index)).take(20);
    let missing = missing.map(|index| {
        Problem::new(format!("shard {index}/{count} is missing"))
            .help("name the report of every shard")
    });
    report.problems.extend(missing);
    report.problems.extend(judged_by_none(&shares));
    report.results.sort_by(|a, b| a.tree.cmp(&b.tree));
    crate::report::run::groups::join_causes(&mut report.results);
    report.notes = audit_notes(&report.results, 0);
    if report.tests_failed {
        report.notes.push(("Test run", "the tests failed in some shard; see its log".into()));
    }
    if let Some(shard) = failed.filter(|_| report.exit() == Exit::Passed) {
        report.is_unmet = true;
        report.notes.push(("Shard", format!("{shard} did not pass; see its log")));
    }
    Ok(())
}

fn judged_by_none(shares: &Share) -> Option<Problem> {
    let judged: HashSet<&String> = shares.own.iter().collect();
    let lost: BTreeSet<&String> =
        shares.others.iter().filter(|tree| !judged.contains(tree)).collect();
    let cause =
        format!("no shard judged {}, such as {}", words::count(lost.len(), "tree"), lost.first()?);
    Some(Problem::new(cause).help("shard either the tests or treecheck, not both: each shard of treecheck needs all of the trees"))
}
