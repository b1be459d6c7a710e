//! An inline snapshot in a test's source: where it is, and how the runner would write another.

use std::ops::Range;

use super::slots::Contents;
use crate::engine::problem::LineIndex;
use crate::engine::read::{self, Argument};
use crate::project::pending::{InlineStyle, Slot};

/// A test file as it was at the run, when the positions in its stack traces held.
pub struct TestSource<'s> {
    text: &'s str,
    lines: LineIndex<'s>,
    arguments: Vec<Argument>,
    code: u64,
}

impl<'s> TestSource<'s> {
    pub fn new(file: &str, text: &'s str) -> Self {
        let arguments = read::last_arguments(text, file.rsplit('.').next().unwrap_or_default())
            .unwrap_or_default();
        let code = Contents::of_arguments(text, &arguments).code();
        Self { text, lines: LineIndex::new(text), arguments, code }
    }

    /// The argument of the matcher that was called at a line and a column, from 1. A stack trace
    /// points at one of the names after `expect(x)` or, after some transforms, at either end of that.
    pub fn slot_at(&self, [line, column]: [usize; 2], style: InlineStyle) -> Option<Slot> {
        let (start, mut units) = (self.lines.offset(line, 0), 0);
        let (skipped, _) = self.text[start..].char_indices().find(|(_, c)| {
            units += c.len_utf16();
            units >= column
        })?;
        let at = start + skipped;
        let is_called = |one: &Argument| {
            (one.names - 1..=one.callee.end).contains(&at) || one.callee.start == at
        };
        let mut called = self.arguments.iter().enumerate().filter(|(_, one)| is_called(one));
        let (number, _) = called.next().filter(|_| called.next().is_none())?;
        Some(Slot::Argument { number, code: self.code, style })
    }
}

/// The template literal for `body`, in place of the literal at `span`.
pub fn literal(source: &str, span: &Range<usize>, body: &str, style: InlineStyle) -> String {
    let body = escape(if style == InlineStyle::Vitest { body.trim() } else { body });
    if !body.contains('\n') {
        return format!("`{body}`");
    }
    // Both runners go by the line on which the matcher's name is.
    let before = &source[..span.start];
    let call = before.rfind("InlineSnapshot").unwrap_or(before.len());
    let margin = indentation(before[..call].rsplit('\n').next().unwrap_or_default());
    let deeper = [margin, if margin.contains('\t') { "\t" } else { "  " }].concat();
    let (inner, outer) = match (style, source[span.start + 1..span.end - 1].rsplit_once('\n')) {
        (InlineStyle::Flush, _) => ("", ""),
        // Prettier's settings show in what it wrote before.
        (InlineStyle::Prettier, Some((lines, last))) if !first_indentation(lines).is_empty() => {
            (first_indentation(lines), indentation(last))
        }
        _ => (&*deeper, margin),
    };
    let lines = body
        .split('\n')
        .map(|line| if line.is_empty() { "\n".into() } else { format!("{inner}{line}\n") });
    format!("`\n{}{outer}`", lines.collect::<String>())
}

/// For a template literal.
pub fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('`', "\\`").replace("${", "\\${")
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn first_indentation(text: &str) -> &str {
    text.lines().find(|line| !line.trim().is_empty()).map_or("", indentation)
}
