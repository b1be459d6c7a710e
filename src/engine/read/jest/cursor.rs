//! [`Cursor`]: a position in what pretty-format printed.
//!
//! That output is not made to be parsed: a string's quotes and line breaks are not escaped. But its
//! indentation is exact, so a value ends at the first place that is followed by what has to come
//! next at that depth. [`End`] describes that.

use super::literal::Dialect;
use crate::engine::tree::{Arena, MAX_DEPTH, Version};

/// Why parsing stopped.
#[derive(Clone, Copy)]
pub enum Stop {
    /// The text is not what pretty-format prints, this many bytes before its end.
    At(usize),
    TooDeep,
}

pub type Parse<T> = Result<T, Stop>;

/// What follows a value. The numbers are the indentation of the value's own line.
#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Entry,
    /// A comma, then the next item or the closing bracket.
    Item(usize),
    /// The same, or only the closing bracket.
    ItemOrClose(usize),
    Key,
    MapKey,
    /// The next prop, or the end of the tag.
    Prop(usize),
    /// The same, after a closing brace.
    PropBrace(usize),
    /// The same, with the brace on a line of its own.
    PropBlock(usize),
}

impl End {
    pub fn is_next(self, text: &str) -> bool {
        match self {
            Self::Entry => text.is_empty(),
            Self::Key => text.starts_with(": "),
            Self::MapKey => text.starts_with(" => "),
            Self::Item(indent) => text.strip_prefix(',').is_some_and(|next| {
                line_at(next, indent).is_some_and(|line| !line.starts_with([' ', '\n', ']', '}']))
                    || line_at(next, indent - 2).is_some_and(|line| line.starts_with([']', '}']))
            }),
            Self::ItemOrClose(indent) => {
                Self::Item(indent).is_next(text)
                    || line_at(text, indent - 2).is_some_and(|line| line.starts_with([']', '}']))
            }
            Self::Prop(indent) => {
                let closes = |text: &str| text.starts_with('>') || text.starts_with("/>");
                // Before Jest 19, a tag closed on the line of its last prop.
                let closes_here = text.starts_with(">\n")
                    || text
                        .strip_prefix(" />")
                        .is_some_and(|after| after.is_empty() || after.starts_with(['\n', ',']));
                line_at(text, indent).is_some_and(|line| prop_name(line).is_some())
                    || line_at(text, indent - 2).is_some_and(closes)
                    || closes_here
            }
            Self::PropBrace(indent) => {
                text.strip_prefix('}').is_some_and(|next| Self::Prop(indent).is_next(next))
            }
            Self::PropBlock(indent) => {
                line_at(text, indent).is_some_and(|line| Self::PropBrace(indent).is_next(line))
            }
        }
    }
}

/// What follows a line break and `indent` spaces at the start of `text`.
pub fn line_at(text: &str, indent: usize) -> Option<&str> {
    let (spaces, rest) = text.strip_prefix('\n')?.split_at_checked(indent)?;
    spaces.bytes().all(|byte| byte == b' ').then_some(rest)
}

/// The name in `name="…"` or `name={…}`.
pub fn prop_name(line: &str) -> Option<&str> {
    let (name, rest) = line.split_at(line.find(['=', ' ', '\n', '<', '>', '"'])?);
    (!name.is_empty() && (rest.starts_with("=\"") || rest.starts_with("={"))).then_some(name)
}

pub struct Cursor<'a> {
    pub arena: &'a Arena,
    pub rest: &'a str,
    /// What the text so far has shown of its dialect.
    pub dialect: Dialect,
    /// Version 1 understood less, and made something else of the rest.
    pub version: Version,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(arena: &'a Arena, rest: &'a str, version: Version) -> Self {
        Self { arena, rest, dialect: Dialect::default(), version, depth: 0 }
    }

    pub fn stop(&self) -> Stop {
        Stop::At(self.rest.len())
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    pub fn expect(&mut self, token: &str) -> Parse<()> {
        if self.eat(token) { Ok(()) } else { Err(self.stop()) }
    }

    /// Moves to the content of the next line, which has to be indented this far.
    pub fn next_line(&mut self, indent: usize) -> Parse<()> {
        self.rest = line_at(self.rest, indent).ok_or(self.stop())?;
        Ok(())
    }

    pub fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(Stop::TooDeep);
        }
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn finish(&self) -> Parse<()> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.stop()) }
    }
}
