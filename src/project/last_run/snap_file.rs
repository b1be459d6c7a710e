//! Entries of a `.snap` file, replaced or removed as the runner would do it.

use std::collections::HashMap;
use std::ops::Range;

use crate::engine::problem::Problem;
use crate::engine::read::snap_entries;
use crate::engine::tree::Arena;

/// Each entry's body and place, by its key.
pub type Entries = HashMap<String, (String, Range<usize>)>;

/// `text` has LF line ends.
pub fn entries(text: &str) -> Result<Entries, Problem> {
    let arena = Arena::new();
    let entries = snap_entries(&arena, text)?.into_iter();
    Ok(entries.map(|entry| (entry.name.to_owned(), (entry.body.to_owned(), entry.span))).collect())
}

pub fn entry(key: &str, body: &str) -> String {
    let margin = if body.contains('\n') { "\n" } else { "" };
    format!("exports[`{}`] = `{margin}{}{margin}`;", escape(key), escape(body))
}

/// An entry's place, with the blank line above it.
pub fn with_gap(text: &str, span: &Range<usize>) -> Range<usize> {
    text[..span.start].trim_end().len()..span.end
}

/// For a template literal.
pub fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('`', "\\`").replace("${", "\\${")
}

/// `edits` do not overlap, but may be there twice.
pub fn splice(text: &str, mut edits: Vec<(Range<usize>, String)>) -> String {
    edits.sort_by_key(|(span, _)| span.start);
    edits.dedup_by_key(|(span, _)| span.start);
    let (mut out, mut done) = (String::new(), 0);
    for (span, new) in &edits {
        out.extend([&text[done..span.start], new]);
        done = span.end;
    }
    out + &text[done..]
}
