//! One HTML file that works offline. It holds the report as JSON, and `page.js` draws only what is
//! on show, so that thousands of failing trees open at once. The script sets text, never markup.

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::stories::{self, Story, Topic};
use super::{Detail, Job, Outcome, Report, Status, summary};
use crate::diff::LineDiff;
use crate::spec::Failure;
use crate::words::printable;

const PAGE: &str = include_str!("page.html");

/// Gives each distinct value a number, since most lines occur in many trees.
#[derive(Default)]
struct Table {
    numbers: HashMap<String, usize>,
    items: Vec<String>,
}

impl Table {
    fn number(&mut self, text: &str) -> usize {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            self.numbers.insert(text.to_owned(), self.items.len());
            self.items.push(printable(text).into_owned());
            self.items.len() - 1
        })
    }
}

pub fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let mut texts = Table::default();
    let diffs: serde_json::Map<String, Value> = report
        .results
        .iter()
        .filter_map(|outcome| match &outcome.detail {
            Detail::Snapshot { difference: Some(difference), .. } => Some((
                texts.number(&outcome.tree).to_string(),
                rows(difference.side_by_side.as_ref()?, &mut texts),
            )),
            _ => None,
        })
        .collect();
    let mut entries: Vec<Value> = report
        .errors()
        .map(|error| {
            entry(
                "error",
                &format!("{}{}", error.place(), error.cause),
                "",
                error.help.iter().cloned(),
            )
        })
        .collect();
    entries.extend(report.results.iter().filter_map(failed_check));
    entries.extend(stories::of(report).iter().map(|story| group(story, &mut texts)));
    entries.extend(
        [Status::Missing, Status::Obsolete]
            .into_iter()
            .filter_map(|status| bare(report, status, &mut texts)),
    );
    let can_accept = report.run.job != Job::Diff;
    let data = json!({
        "summary": summary::counts(report).iter().map(|line| printable(line)).collect::<Vec<_>>(),
        "command": can_accept.then(|| printable(&format!("treecheck update{}{}", report.run.flags, report.run.filters)).into_owned()),
        "entries": entries,
        "diffs": diffs,
        "texts": texts.items,
    });
    // In JSON a `<` can only be inside a string, where this escape keeps it from ending the script.
    let parts = [
        include_str!("page.css"),
        &data.to_string().replace('<', "\\u003c"),
        include_str!("page.js"),
        "",
    ];
    PAGE.split("/* part */").zip(parts).try_for_each(|(page, part)| write!(out, "{page}{part}"))
}

fn entry(
    label: &str,
    summary: &str,
    extent: &str,
    notes: impl IntoIterator<Item = String>,
) -> Value {
    let notes: Vec<String> = notes.into_iter().map(|note| printable(&note).into_owned()).collect();
    json!({ "label": label, "summary": printable(summary), "extent": printable(extent), "notes": notes, "places": [] })
}

fn failed_check(outcome: &Outcome) -> Option<Value> {
    let Detail::Check { name, failures } = &outcome.detail else { return None };
    let lines = failures.iter().flat_map(Failure::lines);
    (!failures.is_empty()).then(|| entry("check", name, &outcome.tree, lines))
}

fn group(story: &Story, texts: &mut Table) -> Value {
    let extent = if let [only] = story.trees[..] { only.to_owned() } else { story.extent() };
    let mut group = entry(story.topic.label(), &story.summary(), &extent, story.notes());
    let places = story.places.iter().map(|place| {
        let line = if let Topic::Change(change) = place.topic { change.row } else { None };
        json!([texts.number(&place.outcome.tree), texts.number(place.topic.place()), line])
    });
    group["places"] = places.collect();
    group["id"] = story.kind().map(|_| story.id.as_str()).into();
    group
}

fn bare(report: &Report, status: Status, texts: &mut Table) -> Option<Value> {
    let outcomes = report.results.iter().filter(|outcome| outcome.status == status);
    let places: Vec<Value> = outcomes
        .map(|outcome| json!([texts.number(&outcome.tree), texts.number(""), null]))
        .collect();
    let word = summary::word(report.run.job, status);
    let mut entry =
        entry(word, &format!("{word} snapshots"), &crate::words::count(places.len(), "tree"), []);
    (!places.is_empty()).then(|| {
        entry["places"] = places.into();
        entry
    })
}

/// Each hunk as `[first old line, first new line, rows]`, and each row as `[sign, text, shift, marks…]`,
/// with the marks counted as JavaScript counts.
fn rows(diff: &LineDiff, texts: &mut Table) -> Value {
    let hunks = diff.hunks.iter().map(|hunk| {
        let lead =
            hunk.lines.iter().take_while(|line| line.sign == crate::diff::Sign::Same).count();
        let rows = hunk.lines.iter().map(|line| {
            let marks = line
                .marks
                .iter()
                .flat_map(|mark| [mark.start, mark.end])
                .map(|at| line.text[..at].encode_utf16().count());
            [json!(line.sign as usize), json!(texts.number(&line.text)), json!(line.shift)]
                .into_iter()
                .chain(marks.map(Value::from))
                .collect::<Value>()
        });
        json!([hunk.old_line - lead, hunk.new_line - lead, rows.collect::<Value>()])
    });
    json!({ "hunks": hunks.collect::<Value>(), "omitted": diff.omitted })
}
