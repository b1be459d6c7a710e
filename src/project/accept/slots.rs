//! A runner's file as the snapshots in it, and each of them as the runner would write it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use super::inline;
use crate::engine::problem::Problem;
use crate::engine::read::{self, unindented};
use crate::engine::tree::Arena;
use crate::project::pending::{Slot, hash};

pub struct Contents<'t> {
    text: &'t str,
    pub slots: Vec<Found>,
    /// Whether the space between two of them is only layout.
    has_gaps: bool,
}

/// A snapshot in a file. Its key and its text have LF line ends.
pub struct Found {
    pub key: String,
    pub span: Range<usize>,
    text: String,
}

fn lf(text: &str) -> String {
    text.replace("\r\n", "\n")
}

impl Found {
    /// Whether the runner would take it for this text.
    pub fn is(&self, slot: &Slot, text: &str) -> bool {
        match slot {
            Slot::Whole => self.text == lf(text),
            Slot::Entry(_) => self.text.trim() == text.trim(),
            Slot::Argument { .. } => {
                [&self.text, &unindented(&self.text)].iter().any(|own| own.trim() == text.trim())
            }
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }
}

impl<'t> Contents<'t> {
    pub fn read(path: &Path, sort: &Slot, text: &'t str) -> Result<Self, Problem> {
        let slots = match sort {
            Slot::Whole => {
                Ok(vec![Found { key: String::new(), span: 0..text.len(), text: lf(text) }])
            }
            Slot::Entry(_) => entries(text),
            Slot::Argument { .. } => {
                let extension = path.extension().and_then(|end| end.to_str()).unwrap_or_default();
                return Ok(Self::of_arguments(
                    text,
                    &read::last_arguments(text, extension)
                        .map_err(|problem| problem.in_file(path))?,
                ));
            }
        };
        Ok(Self { text, slots: slots.map_err(|problem| problem.in_file(path))?, has_gaps: true })
    }

    pub fn of_arguments(text: &'t str, arguments: &[read::Argument]) -> Self {
        let found = |one: &read::Argument| Found {
            key: String::new(),
            span: one.span.clone(),
            text: one.text.clone(),
        };
        Self { text, slots: arguments.iter().map(found).collect(), has_gaps: false }
    }

    pub fn written(&self, slot: &Found) -> &str {
        &self.text[slot.span.clone()]
    }

    /// A hash of all that is outside the snapshots.
    pub fn code(&self) -> u64 {
        let (mut code, mut done) = (String::new(), 0);
        for span in self
            .slots
            .iter()
            .map(|slot| slot.span.clone())
            .chain(Some(self.text.len()..self.text.len()))
        {
            let gap = &self.text[done..span.start];
            code += if self.has_gaps { gap.trim() } else { gap };
            done = span.end;
        }
        hash(lf(&code).as_bytes())
    }

    /// The file with other texts in some of its slots, or without them. It keeps its line ends.
    pub fn with(&self, sort: &Slot, wanted: &BTreeMap<usize, Option<&str>>) -> String {
        let has_crlf = 2 * self.text.matches("\r\n").count() > self.text.matches('\n').count();
        let (mut out, mut done) = (String::new(), 0);
        for (&number, &text) in wanted {
            let slot = &self.slots[number];
            let before = &self.text[done..slot.span.start];
            out += if text.is_some() { before } else { before.trim_end() };
            let written = match (sort, text) {
                (_, None) => String::new(),
                (Slot::Whole, Some(text)) => text.to_owned(),
                (Slot::Entry(_), Some(text)) => entry(&lf(self.written(slot)), text),
                (Slot::Argument { style, .. }, Some(text)) => {
                    inline::literal(self.text, &slot.span, text, *style)
                }
            };
            out += &if has_crlf && !written.contains('\r') {
                written.replace('\n', "\r\n")
            } else {
                written
            };
            done = slot.span.end;
        }
        out + &self.text[done..]
    }
}

/// Of a `.snap` file.
pub fn entries(text: &str) -> Result<Vec<Found>, Problem> {
    let (arena, body) = (Arena::new(), text.trim_start_matches('\u{feff}'));
    let mark = text.len() - body.len();
    let found = read::snap_entries(&arena, body)?.into_iter().map(|entry| Found {
        key: lf(entry.name),
        span: entry.span.start + mark..entry.span.end + mark,
        text: lf(entry.body),
    });
    Ok(found.collect())
}

/// An entry with another body. Runners differ in how they escape a name, so that stays as it is.
fn entry(written: &str, body: &str) -> String {
    let (head, _) = written.split_once("`] = `").unwrap_or_default();
    let margin = if body.contains('\n') { "\n" } else { "" };
    format!("{head}`] = `{margin}{}{margin}`;", inline::escape(body))
}
