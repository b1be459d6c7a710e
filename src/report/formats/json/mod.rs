//! A report for programs. Fields may be added; none may change or go. See `docs/reference/reports.md`.

mod merge;

use std::io::{self, Write};

pub use merge::merge;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::engine::diff::LineDiff;
use crate::engine::problem::Problem;
use crate::project::files::slashed;
use crate::report::run::{Detail, Outcome, Report, Run, Status, groups, summary};
use crate::report::sentences::{Worded, effects};

#[derive(Serialize)]
struct Json<'r> {
    version: u32,
    exit_code: u8,
    tests_failed: bool,
    #[serde(serialize_with = "one_by_one")]
    results: &'r Report,
    groups: Vec<Value>,
    /// The groups that an update has stored, and the results of the checks that fail on those views.
    #[serde(skip_serializing_if = "Option::is_none")]
    accepted: Option<Value>,
    errors: Vec<Value>,
    warnings: Vec<Value>,
    skipped: Vec<String>,
    unjudged: &'r [String],
    next: Vec<String>,
    #[serde(flatten)]
    shard: Option<Value>,
    /// All that `merge` reads. It is one string, or indenting it would make the file many times as large.
    #[serde(skip_serializing_if = "Option::is_none")]
    for_merge: Option<String>,
}

pub fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let json = Json {
        version: 1,
        exit_code: report.exit() as u8,
        tests_failed: report.tests_failed,
        unjudged: &report.unjudged,
        results: report,
        groups: groups::of(report).iter().filter_map(group).collect(),
        accepted: report.accepted.as_ref().map(|accepted| {
            let groups: Value = groups::of(accepted).iter().filter_map(group).collect();
            let checks = accepted.results.iter().filter(|one| one.status == Status::Failed);
            json!({ "groups": groups, "failed_checks": checks.map(result).collect::<Value>() })
        }),
        errors: report.errors().map(problem).collect(),
        warnings: report.warnings.iter().map(problem).collect(),
        shard: report.run.shard.map(|shard| {
            let Run { tasks, flags, filters, .. } = &report.run;
            json!({
                "shard": shard, "share": report.share,
                "obsolete": report.run.obsolete,
                "tasks": tasks,
                "flags": flags,
                "filters": filters,
            })
        }),
        for_merge: report.run.shard.map(|_| serde_json::to_string(report)).transpose()?,
        skipped: report.skipped.iter().map(|file| slashed(file)).collect(),
        next: summary::advice(report).into_iter().map(|advice| advice.command).collect(),
    };
    serde_json::to_writer_pretty(&mut *out, &json)?;
    writeln!(out)
}

/// Never holds the JSON of more than one result.
fn one_by_one<S: Serializer>(report: &&Report, out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(report.results.iter().map(result))
}

fn result(outcome: &Outcome) -> Value {
    let mut result = json!({ "tree": outcome.tree, "status": outcome.status.name() });
    if let Some(file) = &outcome.file {
        result["file"] = slashed(file).into();
        result["line"] = outcome.line.into();
    }
    if outcome.is_protected {
        result["protected"] = true.into();
    }
    if let (Value::Object(fields), Value::Object(tree_note)) =
        (&mut result, json!(outcome.tree_note))
    {
        fields.extend(tree_note);
    }
    match &outcome.detail {
        Detail::Snapshot { path, difference, ignored, is_outdated } => {
            if !ignored.is_empty() {
                result["ignored"] = ignored.iter().map(|rule| rule.name()).collect();
            }
            if *is_outdated {
                result["outdated"] = true.into();
            }
            result["snapshot"] = slashed(path).into();
            result["changes"] =
                difference.iter().flat_map(|difference| &difference.changes).map(change).collect();
            if let Some(difference) = difference {
                result["looks"] = json!(difference.looks);
                result["effect"] = json!(difference.effect.as_ref().map(effects::sentence));
            }
            if difference.as_ref().is_some_and(|difference| difference.is_coarse) {
                result["coarse"] = true.into();
            }
            if let Some(lines) =
                difference.as_ref().and_then(|difference| difference.lines.as_ref())
            {
                result["diff"] = line_diff(lines);
            }
        }
        Detail::Check { name, failures } => {
            result["check"] = name.as_str().into();
            let failures = failures.iter().map(|failure| {
                json!({
                    "message": failure.message,
                    "note": failure.note,
                    "file": slashed(&failure.site.file),
                    "line": failure.site.position.line,
                    "source": failure.site.position.source(),
                })
            });
            result["failures"] = failures.collect();
        }
        Detail::Audit(audited) => {
            result["violations"] = json!(audited.violations);
            result["unchecked"] = json!(audited.unchecked);
            result["judged"] = audited.judged.into();
            result["ignored"] = audited.ignored.into();
            result["baselined"] = audited.baselined.into();
        }
        Detail::Texts(texts) => result["texts"] = json!(texts),
        Detail::Shown { text, format } => {
            result["text"] = json!(text);
            result["format"] = json!(format);
        }
        Detail::Matches { matches, note } => {
            result["matches"] = json!(matches);
            result["note"] = json!(note);
        }
        Detail::Boxes { screen, boxes } => {
            result["screen"] = json!(screen);
            result["boxes"] = json!(boxes);
        }
        Detail::Error(error) => result["error"] = problem(error),
    }
    result
}

fn change(change: &Worded) -> Value {
    let [old, new] = [0, 1].map(|side| change.strings.as_ref().map(|strings| &strings[side]));
    let mut json = json!({
        "kind": change.kind.name(),
        "op": change.op,
        "path": change.path,
        "place": change.place,
        "summary": change.sentence(),
        "group": change.group.to_string(),
        "changes_meaning": change.changes_meaning,
        "variant": change.variant,
        "lines": Some(&change.parts.lines).filter(|lines| !lines.is_empty()),
        "old": old,
        "new": new,
        "line": change.line,
    });
    json.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !value.is_null()));
    json
}

fn group(group: &groups::Group) -> Option<Value> {
    Some(json!({
        "id": group.id,
        "kind": group.kind()?.name(),
        "summary": group.summary(),
        "count": group.places.len(),
        "places": group.count(),
        "trees": group.trees,
        "hints": group.hints(),
        "looks": group.looks(),
        "effect": group.effect().map(effects::sentence),
    }))
}

fn line_diff(diff: &LineDiff) -> Value {
    let hunks = diff.hunks.iter().map(|hunk| {
        let lines = hunk.lines.iter().map(|line| format!("{}{}", line.sign.symbol(), line.text));
        json!({ "old_line": hunk.old_line, "new_line": hunk.new_line, "lines": lines.collect::<Value>() })
    });
    json!({ "hunks": hunks.collect::<Value>(), "omitted_lines": diff.omitted })
}

fn problem(problem: &Problem) -> Value {
    json!({
        "message": problem.cause,
        "help": problem.help,
        "file": problem.file.as_deref().map(slashed),
        "line": problem.position.as_ref().map(|at| at.line),
        "column": problem.position.as_ref().map(|at| at.column),
    })
}
