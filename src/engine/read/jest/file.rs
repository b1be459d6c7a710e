//! The entries of a `.snap` file. It is JavaScript, and is parsed, never run.

use std::collections::HashSet;
use std::ops::Range;

use crate::engine::problem::Problem;
use crate::engine::tree::Arena;
use crate::engine::tree::text::compose;

const REWRITE: &str = "restore the file from version control, or write it again with `jest -u`";

pub struct FileEntry<'a> {
    pub name: &'a str,
    /// What the runner printed, without the line breaks that it puts around several lines.
    pub body: &'a str,
    /// Where the entry is in the file, from `exports` to its semicolon.
    pub span: Range<usize>,
}

/// `text` has LF line ends.
pub fn entries<'a>(arena: &'a Arena, text: &'a str) -> Result<Vec<FileEntry<'a>>, Problem> {
    let (mut entries, mut names, mut rest) = (Vec::new(), HashSet::new(), skip_comments(text));
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let (name, body) = entry(arena, text, &mut rest)?;
        if !names.insert(compose(name)) {
            return Err(Problem::new("an earlier entry has the same name")
                .help(REWRITE)
                .at(text, start));
        }
        let body = body.strip_prefix('\n').and_then(|body| body.strip_suffix('\n')).unwrap_or(body);
        entries.push(FileEntry { name, body, span: start..text.len() - rest.len() });
        rest = skip_comments(rest);
    }
    Ok(entries)
}

fn skip_comments(mut text: &str) -> &str {
    while let Some(comment) = text.trim_start().strip_prefix("//") {
        text = comment.split_once('\n').map_or("", |(_, rest)| rest);
    }
    text.trim_start()
}

/// Reads ``exports[`name`] = `body`;`` from the start of `rest`.
fn entry<'a>(
    arena: &'a Arena,
    text: &str,
    rest: &mut &'a str,
) -> Result<(&'a str, &'a str), Problem> {
    let mut literal = |opening: &str| {
        let fault =
            |rest: &str| match opening.starts_with(rest.trim_end()) {
                true => Problem::new("the file is cut off inside an entry")
                    .at(text, text.trim_end().len()),
                false => Problem::new(format!("expected {opening} here"))
                    .at(text, text.len() - rest.len()),
            };
        let inside = rest.strip_prefix(opening).ok_or_else(|| fault(rest).help(REWRITE))?;
        let (content, after) =
            template_literal(arena, inside).ok_or_else(|| fault("").help(REWRITE))?;
        *rest = after;
        Ok::<_, Problem>(content)
    };
    let entry = (literal("exports[`")?, literal("] = `")?);
    *rest = rest.strip_prefix(';').unwrap_or(rest);
    Ok(entry)
}

/// The text up to a closing backtick, unescaped, and what follows that.
pub fn template_literal<'a>(arena: &'a Arena, mut rest: &'a str) -> Option<(&'a str, &'a str)> {
    let mut unescaped = String::new();
    loop {
        let (plain, tail) = rest.split_at(memchr::memchr2(b'`', b'\\', rest.as_bytes())?);
        if let Some(after) = tail.strip_prefix('`') {
            return Some((
                if unescaped.is_empty() { plain } else { arena.alloc_str(&(unescaped + plain)) },
                after,
            ));
        }
        let escaped = tail[1..].chars().next()?;
        unescaped.push_str(plain);
        match escaped {
            'n' => unescaped.push('\n'),
            'r' => unescaped.push('\r'),
            '\\' | '`' | '$' => unescaped.push(escaped),
            // No runner writes another escape, so it is kept as it stands.
            other => unescaped.extend(['\\', other]),
        }
        rest = &tail[1 + escaped.len_utf8()..];
    }
}
