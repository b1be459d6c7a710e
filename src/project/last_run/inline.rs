//! An inline snapshot in a test's source: where it is, and how the runner would write another.

use std::ops::Range;

use super::record::InlineStyle;
use super::snap_file::escape;
use crate::engine::read::{template_literal, unindented};
use crate::engine::tree::Arena;

/// Ends the name of every matcher that takes one.
const MATCHER: &str = "InlineSnapshot";

pub struct Inline<'s> {
    /// With its backticks.
    pub span: Range<usize>,
    /// The indentation of the matcher's line.
    margin: &'s str,
    written: &'s str,
}

/// The template literal that holds `expected`, after the matcher at a line and a column. The runner
/// gave both the place and the text, so agreeing with both takes the place of parsing the file.
pub fn find<'s>(source: &'s str, [line, column]: [usize; 2], expected: &str) -> Option<Inline<'s>> {
    let start: usize = source.split_inclusive('\n').take(line.checked_sub(1)?).map(str::len).sum();
    let mut units = 0;
    let (skipped, _) = source[start..].char_indices().find(|(_, c)| {
        units += c.len_utf16();
        units >= column
    })?;
    let from = start + skipped;
    let mut at = from + source[from..].find(MATCHER)? + MATCHER.len();
    let margin = indentation(source[..at].rsplit('\n').next()?);
    let arena = Arena::new();
    loop {
        let open = at + source[at..].find('`')?;
        if source[at..open].contains(MATCHER) {
            return None;
        }
        let (text, rest) = template_literal(&arena, &source[open + 1..])?;
        at = source.len() - rest.len();
        if unindented(text) == expected.trim() || text.trim() == expected.trim() {
            return Some(Inline { span: open..at, margin, written: &source[open + 1..at - 1] });
        }
    }
}

impl Inline<'_> {
    pub fn literal(&self, body: &str, style: InlineStyle) -> String {
        let body = escape(if style == InlineStyle::Vitest { body.trim() } else { body });
        if !body.contains('\n') {
            return format!("`{body}`");
        }
        let deeper = [self.margin, if self.margin.contains('\t') { "\t" } else { "  " }].concat();
        let (inner, outer) = match (style, self.written.rsplit_once('\n')) {
            (InlineStyle::Flush, _) => ("", ""),
            // Prettier's settings show in what it wrote before.
            (InlineStyle::Prettier, Some((lines, last)))
                if !first_indentation(lines).is_empty() =>
            {
                (first_indentation(lines), indentation(last))
            }
            _ => (&*deeper, self.margin),
        };
        let lines = body
            .split('\n')
            .map(|line| if line.is_empty() { "\n".into() } else { format!("{inner}{line}\n") });
        format!("`\n{}{outer}`", lines.collect::<String>())
    }
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn first_indentation(text: &str) -> &str {
    text.lines().find(|line| !line.trim().is_empty()).map_or("", indentation)
}
