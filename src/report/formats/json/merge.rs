//! The JSON reports of a suite's shards, read back into one [`Report`].

use crate::engine::diff::causes::Likeness;
use crate::engine::diff::{LineDiff, Sketch};
use crate::project::results::Story;
use crate::report::sentences::Parts;
use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use crate::engine::audit::{AuditResult, Severity, Unchecked, Violation};

use crate::engine::diff::{Difference, Kind};
use crate::engine::input::damage;
use crate::engine::problem::Site;
use crate::engine::problem::{Position, Problem};
use crate::engine::spec::Failure;
use crate::engine::tree::Excuse;
use crate::engine::words;
use crate::project::files;
use crate::project::shard::{Shard, Share};
use crate::report::run::{Detail, Outcome, Report, Status, Verdict, audit_notes};
use crate::report::sentences::Worded;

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
        let text = files::read_text(file)?;
        let json: Value = serde_json::from_reader(text.as_bytes()).unwrap_or_default();
        let job = |report: &Report| format!("{}{}", report.run.tasks, report.run.filters);
        let earlier_job = job(report);
        let shard = add(&json, report, &mut known).ok_or_else(|| {
            let problem =
                Problem::new("this is not a shard's JSON report from this version of treecheck");
            damage::explain(&text, problem.help("write it with `--shard K/N --format json`"))
                .in_file(file)
        })?;
        if let Some((other, its_file)) =
            shards.iter().find(|(other, _)| other.count != shard.count || *other == shard)
        {
            let cause =
                format!("this is shard {shard}, and {} is shard {other}", its_file.display());
            return Err(Problem::new(cause).help("name each shard of one run once").in_file(file));
        }
        if let Some((_, other)) = shards.last().filter(|_| job(report) != earlier_job) {
            let (own, other) = (job(report), other.display());
            let cause = format!("this shard ran `{own}`, and {other} ran `{earlier_job}`");
            return Err(Problem::new(cause).help("run one command in every shard").in_file(file));
        }
        shards.push((shard, file));
        failed = failed.or((json["exit_code"] != 0).then_some(shard));
        let share: Share = serde_json::from_value(json["share"].clone()).unwrap_or_default();
        shares.own.extend(share.own);
        shares.others.extend(share.others);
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
    if let Some(shard) = failed.filter(|_| report.verdict() == Verdict::Passed) {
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

/// `known` has the errors and the warnings so far.
fn add(json: &Value, report: &mut Report, known: &mut HashSet<(bool, Problem)>) -> Option<Shard> {
    let shard =
        serde_json::from_value(json["shard"].clone()).ok().filter(|_| json["version"] == 1)?;
    let results = list(&json["results"], outcome)?;
    known.extend(results.iter().filter_map(|outcome| match &outcome.detail {
        Detail::Error(problem) => Some((true, Problem::clone(problem))),
        _ => None,
    }));
    report.results.extend(results);
    report.unjudged.extend(list(&json["unjudged"], text).unwrap_or_default());
    report.tests_failed |= json["tests_failed"] == true;
    report.run.obsolete = serde_json::from_value(json["obsolete"].clone()).ok()?;
    report.run.tasks = text(&json["tasks"])?;
    report.run.flags = text(&json["flags"])?;
    report.run.filters = text(&json["filters"])?;
    // Every shard tells the faults of the config, and lists its trees' errors a second time.
    for (key, is_error) in [("errors", true), ("warnings", false)] {
        for problem in list(&json[key], problem)? {
            if known.insert((is_error, problem.clone())) {
                if is_error { &mut report.problems } else { &mut report.warnings }.push(problem);
            }
        }
    }
    report.skipped = list(&json["skipped"], |file| text(file).map(PathBuf::from))?;
    Some(shard)
}

type ForMerge = (
    Vec<(String, Likeness, Parts, [Option<usize>; 2], Option<usize>)>,
    Option<LineDiff>,
    Option<Sketch>,
);

fn outcome(json: &Value) -> Option<Outcome> {
    let statuses = [
        Status::Passed,
        Status::Failed,
        Status::Missing,
        Status::Obsolete,
        Status::Written,
        Status::Removed,
        Status::Error,
    ];
    let detail = if let Some(path) = text(&json["snapshot"]) {
        let mut changes = list(&json["changes"], change)?;
        // Reports of version 1 lack this, and then their groups stay as they are.
        let more = json["for_merge"]
            .as_str()
            .map(|more| serde_json::from_reader::<_, ForMerge>(more.as_bytes()));
        let (of_changes, side_by_side, sketch) = more.transpose().ok()?.unwrap_or_default();
        for (change, (own_group, likeness, parts, ids, row)) in changes.iter_mut().zip(of_changes) {
            (change.own_group, change.likeness, change.parts, change.ids, change.row) =
                (own_group.parse().ok()?, likeness, parts, ids, row);
        }
        let difference = Difference {
            changes,
            is_coarse: json["coarse"] == true,
            lines: None,
            side_by_side,
            sketch,
        };
        Detail::Snapshot {
            path: path.into(),
            ignored: list(&json["ignored"], |name| Excuse::named(name.as_str()?))
                .into_iter()
                .flatten()
                .collect(),
            is_outdated: json["outdated"] == true,
            difference: (!difference.changes.is_empty()).then(|| Box::new(difference)),
        }
    } else if let Some(name) = text(&json["check"]) {
        Detail::Check { name, failures: list(&json["failures"], failure)? }
    } else if json["violations"].is_array() {
        let mut audited = AuditResult::default();
        audited.violations = list(&json["violations"], violation)?;
        audited.unchecked = list(&json["unchecked"], |json| {
            Some(Unchecked {
                rule: lasting(&json["rule"])?,
                nodes: number(&json["nodes"])?,
                why: lasting(&json["why"])?,
            })
        })?;
        audited.judged = number(&json["judged"])?;
        audited.ignored = number(&json["ignored"])?;
        audited.baselined = number(&json["baselined"])?;
        Detail::Audit(Box::new(audited))
    } else {
        Detail::Error(Box::new(problem(&json["error"])?))
    };
    Some(Outcome {
        tree: text(&json["tree"])?,
        file: text(&json["file"]).map(PathBuf::from),
        line: number(&json["line"]).unwrap_or(1),
        status: statuses.into_iter().find(|status| json["status"] == status.name())?,
        detail,
        story: list(&json["says"], text).map(|texts| Box::new(Story::Says(texts))),
    })
}

fn change(json: &Value) -> Option<Worded> {
    let (summary, variant) = (json["summary"].as_str()?, text(&json["variant"]));
    let shared = variant
        .as_ref()
        .and_then(|variant| summary.strip_suffix(variant))
        .map_or(summary, str::trim_end);
    let group = json["group"].as_str()?.parse().ok()?;
    Some(Worded {
        kind: Kind::named(json["kind"].as_str()?)?,
        op: serde_json::from_value(json["op"].clone()).ok()?,
        summary: shared.to_owned(),
        group,
        own_group: group,
        likeness: Likeness::default(),
        parts: Parts::default(),
        ids: [None; 2],
        place: text(&json["place"])?,
        path: text(&json["path"])?,
        changes_meaning: json["changes_meaning"] == true,
        strings: text(&json["old"]).zip(text(&json["new"])).map(|strings| Box::new(strings.into())),
        line: number(&json["line"]),
        variant,
        row: None,
    })
}

fn failure(json: &Value) -> Option<Failure> {
    let site = Site { file: Arc::new(text(&json["file"])?.into()), position: position(json)? };
    Some(Failure { site, message: text(&json["message"])?, note: text(&json["note"]) })
}

fn violation(json: &Value) -> Option<Violation> {
    Some(Violation {
        rule: lasting(&json["rule"])?,
        severity: if json["severity"] == "warning" { Severity::Warning } else { Severity::Error },
        path: text(&json["path"])?,
        node: text(&json["node"])?,
        message: text(&json["message"])?,
        impact: lasting(&json["impact"])?,
        fix: text(&json["fix"])?,
        group: text(&json["group"])?,
    })
}

fn problem(json: &Value) -> Option<Problem> {
    let file = text(&json["file"]).map(PathBuf::from);
    Some(Problem {
        cause: text(&json["message"])?,
        help: text(&json["help"]),
        file,
        position: position(json).map(Box::new),
    })
}

fn position(json: &Value) -> Option<Position> {
    let after = text(&json["source"]).unwrap_or_default();
    Some(Position {
        line: number(&json["line"])?,
        column: number(&json["column"]).unwrap_or(1),
        before: String::new(),
        after,
    })
}

fn list<T>(json: &Value, item: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    json.as_array()?.iter().map(item).collect()
}

fn text(json: &Value) -> Option<String> {
    json.as_str().map(str::to_owned)
}

fn number(json: &Value) -> Option<usize> {
    json.as_u64()?.try_into().ok()
}

/// In a run these are the rules' own constants. Here they are kept until the program ends.
fn lasting(json: &Value) -> Option<&'static str> {
    Some(text(json)?.leak())
}
