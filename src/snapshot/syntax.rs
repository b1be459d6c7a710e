//! The tokens that the printer and the parser agree on.

use crate::words;

pub const HEADER: &str = "# treecheck v";
pub const VERSION: u32 = 1;
/// Starts the line that holds a tree's name, where the file's own path cannot.
pub const NAME: &str = "# name ";
pub const VALUE: &str = "value";
pub const TEXT: &str = "text";
pub const EMPTY: &str = "(empty)";
pub const HIDDEN: &str = "hidden ";

/// Indentation starts again, behind a `+24`, after this many levels. Navigators nest so deep that
/// nothing would be left of the line.
pub const FOLD_LEVELS: usize = 24;

/// Where a name stands, which decides the characters it can have without quotes.
#[derive(Clone, Copy)]
pub enum Name {
    /// A type, a prop or a class: `Memo(Row)`, `xlink:href`.
    Word,
    /// An object's key, which a colon follows.
    Key,
}

impl Name {
    /// How many bytes at the start of `text` are a name without quotes.
    pub fn bare_length(self, text: &str) -> usize {
        let starts = match self {
            Self::Word => |b: u8| b.is_ascii_alphabetic() || matches!(b, b'_' | b'$' | b'@'),
            Self::Key => |b: u8| b.is_ascii_alphanumeric() || matches!(b, b'_' | b'$' | b'-'),
        };
        let continues = |b: &u8| match b {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'$' | b'-' | b'.' => true,
            b':' | b'(' | b')' | b'@' => matches!(self, Self::Word),
            _ => false,
        };
        match text.as_bytes() {
            [first, rest @ ..] if starts(*first) => {
                1 + rest.iter().take_while(|b| continues(b)).count()
            }
            _ => 0,
        }
    }

    pub fn push(self, out: &mut String, name: &str) {
        if !name.is_empty() && self.bare_length(name) == name.len() {
            out.push_str(name);
        } else {
            push_quoted(out, name, '\'');
        }
    }
}

/// `text` in double quotes, as a snapshot would show it.
pub fn quote(text: &str) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    push_quoted(&mut out, text, '"');
    out
}

pub fn push_quoted(out: &mut String, text: &str, mark: char) {
    out.push(mark);
    // Without an early exit, the compiler tests many bytes at once.
    let special = |b: u8| !(b' '..=b'~').contains(&b) | (b == b'\\') | (b == mark as u8);
    if text.bytes().fold(false, |found, b| found | special(b)) {
        for c in text.chars() {
            if c == mark || c == '\\' {
                out.extend(['\\', c]);
            } else if is_invisible(c) {
                words::push_escape(out, c);
            } else {
                out.push(c);
            }
        }
    } else {
        out.push_str(text);
    }
    out.push(mark);
}

/// Characters that a reviewer could not see, or tell from a space. The joiners that Persian and
/// emoji are spelt with are not among them. The list is fixed, so no new Unicode changes a file.
fn is_invisible(c: char) -> bool {
    words::is_control(c)
        || matches!(c, '\u{a0}' | '\u{ad}' | '\u{61c}' | '\u{1680}' | '\u{180e}')
        || matches!(c, '\u{2000}'..='\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{202f}')
        || matches!(c, '\u{205f}'..='\u{2064}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
        || matches!(c, '\u{e000}'..='\u{f8ff}' | '\u{e0000}'..='\u{e007f}' | '\u{f0000}'..)
}
