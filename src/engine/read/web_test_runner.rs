//! The `.snap.js` files of Web Test Runner. Their writer escapes nothing, so a comment ends each entry.

use std::collections::HashSet;

use super::reading::Reading;
use super::{Document, NamedTree, jest};
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::read::{Format, readers};
use crate::engine::tree::{Coverage, EqualityRule, Platform, Tree, Version};

pub const READER: readers::Reader =
    readers::Reader::of_text(Version::V1, is_start_of, read).committed();

const HEADER: &str = "/* @web/test-runner snapshot v1 */";
const OPENING: &str = "export const snapshots = {};";

pub fn is_start_of(start: &str) -> bool {
    start.trim_start().starts_with(HEADER)
}

fn read<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    let fault = |cause: &str, rest: &str| {
        let help = "restore the file from version control, or write it again with `wtr --update-snapshots`";
        Problem::new(cause).help(help).at(text, text.len() - rest.len())
    };
    let past =
        |text: &'a str, mark| text.trim_start().strip_prefix(mark).unwrap_or(text).trim_start();
    let (mut rest, mut trees, mut names) =
        (past(past(text, HEADER), OPENING), Vec::new(), HashSet::new());
    let lines = LineIndex::new(text);
    while !rest.is_empty() {
        let quoted = rest
            .strip_prefix("snapshots[")
            .ok_or_else(|| fault("expected snapshots[ here", rest))?;
        let mut strings = serde_json::Deserializer::from_str(quoted).into_iter::<String>();
        let name = strings
            .next()
            .and_then(Result::ok)
            .ok_or_else(|| fault("this entry has no name", rest))?;
        let value = past(past(&quoted[strings.byte_offset()..], "]"), "=");
        let (body, after) = value
            .strip_prefix('`')
            .and_then(|body| body.split_once(&format!("`;\n/* end snapshot {name} */")))
            .ok_or_else(|| fault("this entry has no end", rest))?;
        let name = &*reading.alloc_str(&name);
        if !names.insert(name) {
            return Err(fault("an earlier entry has the same name", rest));
        }
        reading.drops(EqualityRule::Layout, body.len() - body.trim_end().len());
        let start = text.len() - rest.len();
        let mut found = jest::read_entry(reading, body.trim_end(), jest::FileFacts::default())
            .map_err(|problem| problem.at(text, start))?;
        if let Tree::View(view) = &mut found.tree {
            view.platform = Platform::Dom;
        }
        trees.push(NamedTree {
            entry: Some(name),
            line: lines.line(start),
            coverage: Coverage::Fragment,
            ..found
        });
        rest = after.trim_start();
    }
    Ok(Document::of_entries(Format::WebTestRunner, trees, &lines))
}
