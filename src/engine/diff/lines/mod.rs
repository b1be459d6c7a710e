//! [`LineDiff`]: two snapshots compared line by line.

mod marks;

use std::ops::Range;

use similar::{Algorithm, DiffOp, DiffTag};

use crate::engine::tree::lookalike;
use crate::engine::words;

const CONTEXT_LINES: usize = 2;
/// A longer line is cut down to this many characters around its first change.
const LINE_CHARS: usize = 160;
/// Side by side, a snapshot up to this long is kept whole, so that its folds can be opened.
const WHOLE_LINES: usize = 400;
/// How far above a hunk to look for the node that it is in.
const HEADING_REACH: usize = 1_000;

#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct LineDiff {
    pub hunks: Vec<Hunk>,
    /// Changed lines past the limit, which no hunk holds.
    pub omitted: usize,
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Hunk {
    /// The first changed line, in the old text and in the new, from 1.
    pub old_line: usize,
    pub new_line: usize,
    /// The line that starts the enclosing node, if the hunk does not show it.
    pub inside: Option<String>,
    pub lines: Vec<Line>,
}

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Line {
    pub sign: Sign,
    pub text: String,
    /// The changed words, as byte ranges.
    pub marks: Vec<Range<usize>>,
    /// How this line differs from the one it replaces, where the eye could miss it.
    pub hint: Option<String>,
    /// How much further the new text indents a line that is the same.
    pub shift: isize,
}

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Sign {
    Same,
    Removed,
    Added,
}

impl Sign {
    pub fn symbol(self) -> char {
        match self {
            Self::Same => ' ',
            Self::Removed => '-',
            Self::Added => '+',
        }
    }
}

impl LineDiff {
    /// Keeps about `max_lines` changed lines, and counts the rest. similar bounds its search by
    /// counting steps, so every machine gives the same diff.
    pub fn new(old: &str, new: &str, max_lines: usize) -> Self {
        Self::aligned(old, new, max_lines, CONTEXT_LINES, |line| line)
    }

    /// A line that was only indented further counts as the same, so a wrapper is a line or two.
    pub fn side_by_side(old: &str, new: &str) -> Self {
        let context =
            if old.lines().count() <= WHOLE_LINES { WHOLE_LINES } else { 2 * CONTEXT_LINES };
        let diff = Self::aligned(old, new, WHOLE_LINES, context, str::trim_start);
        // Then a node changed only its depth.
        if diff.hunks.is_empty() {
            Self::aligned(old, new, WHOLE_LINES, context, |line| line)
        } else {
            diff
        }
    }

    fn aligned(
        old: &str,
        new: &str,
        max_lines: usize,
        context: usize,
        key: fn(&str) -> &str,
    ) -> Self {
        let (old, new): (Vec<_>, Vec<_>) = (old.lines().collect(), new.lines().collect());
        let [old_keys, new_keys] =
            [&old, &new].map(|lines| lines.iter().map(|line| key(line)).collect::<Vec<_>>());
        let operations = similar::capture_diff_slices(Algorithm::Myers, &old_keys, &new_keys);
        let changes = |operation: &&DiffOp| operation.tag() != DiffTag::Equal;
        let total = operations
            .iter()
            .filter(changes)
            .map(|op| op.old_range().len() + op.new_range().len())
            .sum();
        let mut diff = Self { hunks: Vec::new(), omitted: total };
        for group in similar::group_diff_ops(operations, context) {
            let Some(first) = group.iter().find(changes) else { continue };
            let (old_start, new_start) = (first.old_range().start, first.new_range().start);
            let mut lines = Vec::new();
            for operation in &group {
                let room = max_lines.saturating_sub(total - diff.omitted);
                let (removed, added) = (&old[operation.old_range()], &new[operation.new_range()]);
                if room == 0 {
                    break;
                } else if operation.tag() == DiffTag::Equal {
                    let same = |(old, new): (&&str, &&str)| Line {
                        shift: new.len().cast_signed() - old.len().cast_signed(),
                        ..line(Sign::Same, old, Vec::new())
                    };
                    lines.extend(removed.iter().zip(added).map(same));
                } else {
                    // Both sides get a share of the room, or a long change would show only one.
                    let share = |own: usize, other: usize| {
                        own.min(room.saturating_sub(other).max(room.div_ceil(2)))
                    };
                    let (old_shown, new_shown) =
                        (share(removed.len(), added.len()), share(added.len(), removed.len()));
                    push_change(&removed[..old_shown], &added[..new_shown], &mut lines);
                    diff.omitted -= old_shown + new_shown;
                }
            }
            if lines.is_empty() {
                break;
            }
            let inside = match first.tag() {
                DiffTag::Insert => enclosing(&new, new_start),
                _ => enclosing(&old, old_start),
            };
            diff.hunks.push(Hunk {
                old_line: old_start + 1,
                new_line: new_start + 1,
                inside,
                lines,
            });
        }
        diff
    }
}

fn push_change(removed: &[&str], added: &[&str], lines: &mut Vec<Line>) {
    let (old_marks, new_marks) = marks::changed_words(removed, added);
    lines.extend(
        removed.iter().zip(old_marks).map(|(text, marks)| line(Sign::Removed, text, marks)),
    );
    for (index, (text, marks)) in added.iter().zip(new_marks).enumerate() {
        let hint = removed.get(index).and_then(|old| lookalike(old, text));
        lines.push(Line { hint, ..line(Sign::Added, text, marks) });
    }
}

fn line(sign: Sign, text: &str, marks: Vec<Range<usize>>) -> Line {
    if text.chars().nth(LINE_CHARS).is_none() {
        return Line { sign, text: text.to_owned(), marks, hint: None, shift: 0 };
    }
    let first = marks.first().map_or(0, |mark| mark.start);
    let start = text[..first].char_indices().nth_back(LINE_CHARS / 3).map_or(0, |(at, _)| at);
    let lead = if start > 0 { "…" } else { "" };
    let kept = format!("{lead}{}", words::clip(&text[start..], LINE_CHARS));
    let shift = |at: usize| kept.floor_char_boundary(at - start + lead.len());
    let marks = marks.iter().map(|mark| shift(mark.start)..shift(mark.end));
    Line {
        sign,
        marks: marks.filter(|mark| !mark.is_empty()).collect(),
        text: kept,
        hint: None,
        shift: 0,
    }
}

/// The line that starts the node around line `at`, if it is further up than the context.
fn enclosing(lines: &[&str], at: usize) -> Option<String> {
    let rank = |line: &str| {
        let content = line.trim_start();
        2 * (line.len() - content.len()) + usize::from(content.starts_with('|'))
    };
    let own = rank(lines.get(at)?);
    let mut above = lines[..at].iter().rev().take(HEADING_REACH).enumerate();
    let (distance, line) = above.find(|(_, line)| rank(line) < own && rank(line) % 2 == 0)?;
    (distance >= CONTEXT_LINES).then(|| words::clip(line.trim_start(), 70).into_owned())
}
