//! The tokens that the printer and the parser agree on.

use crate::engine::tree::Bytes;
use crate::engine::words;

pub const HEADER: &str = "# treecheck v";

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

/// For each byte, the roles that it can have in a name without quotes.
static NAME_BYTES: [u8; 256] = {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte as usize] = match byte {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'$' => STARTS_WORD | IN_WORD | STARTS_KEY | IN_KEY,
            b'0'..=b'9' | b'-' => IN_WORD | STARTS_KEY | IN_KEY,
            b'.' => IN_WORD | IN_KEY,
            b'@' => STARTS_WORD | IN_WORD,
            b':' | b'(' | b')' => IN_WORD,
            _ => 0,
        };
        byte += 1;
    }
    table
};
const STARTS_WORD: u8 = 1;
const IN_WORD: u8 = 2;
const STARTS_KEY: u8 = 4;
const IN_KEY: u8 = 8;

impl Name {
    /// How many bytes at the start of `text` are a name without quotes.
    pub fn bare_length(self, text: &str) -> usize {
        let (starts, continues) = match self {
            Self::Word => (STARTS_WORD, IN_WORD),
            Self::Key => (STARTS_KEY, IN_KEY),
        };
        let can = |byte: u8, role: u8| NAME_BYTES[usize::from(byte)] & role != 0;
        if !text.bytes().next().is_some_and(|first| can(first, starts)) {
            return 0;
        }
        text.bytes().position(|byte| !can(byte, continues)).unwrap_or(text.len())
    }

    #[inline(always)]
    pub fn push(self, out: &mut String, name: &str) {
        const LETTERS: Bytes = Bytes { ranges: &[b'a'..=b'z', b'A'..=b'Z'], except: &[] };
        if !name.is_empty() && LETTERS.cover(name) {
            out.push_str(name);
        } else {
            self.push_unusual(out, name);
        }
    }

    #[cold]
    fn push_unusual(self, out: &mut String, name: &str) {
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

#[inline(always)]
pub fn push_quoted(out: &mut String, text: &str, mark: char) {
    out.push(mark);
    if (Bytes { ranges: &[b' '..=b'~'], except: &[b'\\', mark as u8] }).cover(text) {
        out.push_str(text);
    } else {
        push_escaped(out, text, mark);
    }
    out.push(mark);
}

#[cold]
fn push_escaped(out: &mut String, text: &str, mark: char) {
    for c in text.chars() {
        if c == mark || c == '\\' {
            out.extend(['\\', c]);
        } else if is_invisible(c) {
            words::push_escape(out, c);
        } else {
            out.push(c);
        }
    }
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
