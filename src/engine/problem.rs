//! [`Problem`]: a reason why something could not be checked, with where it is and what to do.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

use serde::{Deserialize, Serialize};

/// How many characters of a long source line are kept on each side of the position.
const EXCERPT_REACH: usize = 45;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Problem {
    pub cause: String,
    pub help: Option<String>,
    pub file: Option<PathBuf>,
    pub position: Option<Box<Position>>,
    /// Whether it warns that some entries are compared as text. A report joins such warnings into one.
    pub is_about_text_entries: bool,
}

/// A place in a text file, with enough of its line to show it after the file is gone.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Position {
    pub line: usize,
    pub column: usize,
    pub before: String,
    pub after: String,
}

impl Position {
    /// The line, or the part of it around here.
    pub fn source(&self) -> String {
        [self.before.as_str(), &self.after].concat().trim().to_owned()
    }
}

impl Problem {
    pub fn new(cause: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            help: None,
            file: None,
            position: None,
            is_about_text_entries: false,
        }
    }

    /// A failure to `verb` the file at `path`.
    pub fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        let help = match error.kind() {
            io::ErrorKind::NotFound => "check the path, and where it points if it is a link",
            io::ErrorKind::StorageFull => "free some disk space and run again",
            _ => "check the path and its permissions, and run again",
        };
        Self::new(format!("cannot {verb} it: {error}")).help(help).in_file(path)
    }

    /// `file:line:column: `, as far as they are known.
    pub fn place(&self) -> String {
        match (&self.file, &self.position) {
            (Some(file), Some(at)) => format!("{}:{}:{}: ", file.display(), at.line, at.column),
            (Some(file), None) => format!("{}: ", file.display()),
            (None, _) => String::new(),
        }
    }

    /// Whether it has the same cause, wherever it is.
    pub fn is_like(&self, other: &Self) -> bool {
        self.cause == other.cause
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn in_file(mut self, file: &Path) -> Self {
        self.file.get_or_insert_with(|| file.to_owned());
        self
    }

    /// Points at a byte offset in `source`.
    pub fn at(self, source: &str, offset: usize) -> Self {
        self.at_position(LineIndex::new(source).position(offset))
    }

    pub fn at_position(mut self, position: Position) -> Self {
        self.position = Some(Box::new(position));
        self
    }
}

/// Turns byte offsets into positions without scanning the text again for each one.
pub struct LineIndex<'s> {
    source: &'s str,
    starts: Vec<usize>,
}

impl<'s> LineIndex<'s> {
    pub fn new(source: &'s str) -> Self {
        let breaks = memchr::memchr_iter(b'\n', source.as_bytes()).map(|at| at + 1);
        Self { source, starts: std::iter::once(0).chain(breaks).collect() }
    }

    /// The offset of a line (from 1) and a count of bytes into it.
    pub fn offset(&self, line: usize, bytes: usize) -> usize {
        self.starts.get(line.saturating_sub(1)).map_or(self.source.len(), |start| start + bytes)
    }

    /// The line of an offset, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.source.floor_char_boundary(offset);
        let line = self.line(offset);
        let end = self.starts.get(line).map_or(self.source.len(), |next| next - 1);
        let head = &self.source[self.starts[line - 1]..offset];
        let tail = self.source[offset..end].trim_end_matches('\r');
        let column = head.chars().count();
        let before = match head.char_indices().nth_back(EXCERPT_REACH) {
            Some((cut, _)) => format!("…{}", &head[cut..]),
            None => head.to_owned(),
        };
        let room = 2 * EXCERPT_REACH - column.min(EXCERPT_REACH);
        Position {
            line,
            column: column + 1,
            before,
            after: crate::engine::words::clip(tail, room).into(),
        }
    }
}

/// Where something is written in a config or spec.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Site {
    pub file: Arc<PathBuf>,
    pub position: Position,
}

impl Site {
    pub fn problem(&self, cause: impl Into<String>) -> Problem {
        Problem::new(cause).in_file(&self.file).at_position(self.position.clone())
    }
}

impl fmt::Display for Site {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.file.display(), self.position.line)
    }
}
