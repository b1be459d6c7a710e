//! One HTML file that works offline. It holds the report as JSON, and `page.js` draws only what is
//! on show, so that thousands of failing trees open at once. The script sets text, never markup.

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::{Value, json};

use crate::engine::diff::{LineDiff, Sketch};
use crate::engine::spec::Failure;
use crate::engine::words::printable;
use crate::project::results::TreeNote;
use crate::report::run::groups::{self, Group, Item};
use crate::report::run::{Detail, Job, Outcome, Report, Status, summary};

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
    let sketches: serde_json::Map<String, Value> = report
        .results
        .iter()
        .filter_map(|outcome| {
            let difference = outcome.difference()?;
            let mut sketch = match difference.sketch.as_ref()? {
                Sketch::Nodes { platform, sides } => {
                    let sides = sides.each_ref().map(|side| {
                        let nodes = side
                            .iter()
                            .flat_map(|(node, children)| [texts.number(node), *children]);
                        nodes.collect::<Vec<_>>()
                    });
                    json!({ "platform": platform, "sides": sides })
                }
                Sketch::Pictures { screen, sides, boxes } => {
                    let sides = sides
                        .each_ref()
                        .map(|svg| svg.lines().map(|line| texts.number(line)).collect::<Vec<_>>());
                    json!({ "screen": printable(screen), "sides": sides, "boxes": boxes })
                }
            };
            sketch["changed"] = difference.changes.iter().map(|change| json!(change.ids)).collect();
            Some((texts.number(&outcome.tree).to_string(), sketch))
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
    entries.extend(groups::of(report).iter().map(|group| group_entry(group, &mut texts)));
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
        "sketches": sketches,
        "texts": texts.items,
    });
    // In JSON a `<` can only be inside a string, where this escape keeps it from ending the script.
    let parts = [
        include_str!("page.css"),
        &data.to_string().replace('<', "\\u003c"),
        concat!(include_str!("pictures.js"), include_str!("sketch.js"), include_str!("page.js")),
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

fn group_entry(group: &Group, texts: &mut Table) -> Value {
    let extent = if let [only] = group.trees[..] { only.to_owned() } else { group.extent() };
    let mut json = entry(
        group.item.label(),
        &group.summary(),
        &extent,
        group.lines.iter().cloned().chain(group.notes()),
    );
    let places = group.places.iter().map(|place| {
        let (line, ids) = if let Item::Change(change) = place.item {
            (change.row, change.ids)
        } else {
            Default::default()
        };
        json!([texts.number(&place.outcome.tree), texts.number(place.item.place()), line, ids])
    });
    json["places"] = places.collect();
    json["id"] = group.kind().map(|_| group.id.as_str()).into();
    json
}

fn bare(report: &Report, status: Status, texts: &mut Table) -> Option<Value> {
    let outcomes = report.results.iter().filter(|outcome| outcome.status == status);
    let told = |outcome: &Outcome| match outcome.tree_note.as_deref() {
        Some(TreeNote::RenamedFrom(old)) => format!("renamed from {old}"),
        Some(TreeNote::RenamedTo(new)) => format!("renamed to {new}"),
        Some(TreeNote::Says(texts)) => texts.join(" · "),
        None => String::new(),
    };
    let places: Vec<Value> = outcomes
        .map(|outcome| json!([texts.number(&outcome.tree), texts.number(&told(outcome)), null]))
        .collect();
    let word = summary::word(report.run.job, status);
    let mut entry = entry(
        word,
        &format!("{word} snapshots"),
        &crate::engine::words::count(places.len(), "tree"),
        [],
    );
    (!places.is_empty()).then(|| {
        entry["places"] = places.into();
        entry
    })
}

/// Each hunk as `[first old line, first new line, rows]`, and each row as `[sign, text, shift, marks…]`,
/// with the marks counted as JavaScript counts.
fn rows(diff: &LineDiff, texts: &mut Table) -> Value {
    let hunks = diff.hunks.iter().map(|hunk| {
        let lead = hunk
            .lines
            .iter()
            .take_while(|line| line.sign == crate::engine::diff::Sign::Same)
            .count();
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
