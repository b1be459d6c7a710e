//! When two strings are the same text.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::{Arena, Bytes, Child};

/// JavaScript's `\s`, which has U+FEFF and lacks U+0085, unlike Rust's `is_whitespace`.
pub fn is_space(c: char) -> bool {
    (c.is_whitespace() && c != '\u{85}') || c == '\u{feff}'
}

/// The canonical composition (NFC) of `text`.
pub fn compose(text: &str) -> Cow<'_, str> {
    if Bytes::ASCII.cover(text) || is_nfc_quick(text.chars()) == IsNormalized::Yes {
        text.into()
    } else {
        text.nfc().collect::<String>().into()
    }
}

/// `text` as a person reads it: composed, trimmed, and with one space for each run of whitespace.
pub fn collapse(text: &str) -> Cow<'_, str> {
    let text = text.trim_matches(is_space);
    if !text.contains(|c| c != ' ' && is_space(c)) && !text.contains("  ") {
        return compose(text);
    }
    let words: Vec<&str> = text.split(is_space).filter(|word| !word.is_empty()).collect();
    compose(&words.join(" ")).into_owned().into()
}

/// Makes `text` live as long as the tree.
pub fn keep<'a>(arena: &'a Arena, text: Cow<'a, str>) -> &'a str {
    match text {
        Cow::Borrowed(text) => text,
        Cow::Owned(text) => arena.alloc_str(&text),
    }
}

/// What is left of two strings without their common start and end.
pub fn differing_middles(old: &str, new: &str) -> (Range<usize>, Range<usize>) {
    let same = |pair: &(char, char)| pair.0 == pair.1;
    let start: usize =
        old.chars().zip(new.chars()).take_while(same).map(|(c, _)| c.len_utf8()).sum();
    let ends = old[start..].chars().rev().zip(new[start..].chars().rev());
    let end: usize = ends.take_while(same).map(|(c, _)| c.len_utf8()).sum();
    (start..old.len() - end, start..new.len() - end)
}

/// `text` without the marks that draw nothing: those that say where a line may break, such as soft
/// hyphens, and those that set its direction, which libraries put around every value in a message.
pub fn without_unseen_marks(text: &str) -> Cow<'_, str> {
    let is_mark = |c| matches!(c, '\u{ad}' | '\u{200b}' | '\u{2060}') || is_direction_mark(c);
    if Bytes::ASCII.cover(text) || !text.contains(is_mark) {
        text.into()
    } else {
        text.replace(is_mark, "").into()
    }
}

pub fn is_direction_mark(c: char) -> bool {
    matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Some children in one line: their texts, and `<…>` for each element.
pub fn of_children<'a>(children: impl Iterator<Item = Child<'a>>) -> String {
    let shown = |child| match child {
        Child::Text(text) => text,
        Child::Node(node) if node.kind.starts_with('@') => "",
        Child::Node(_) => "<…>",
    };
    children.map(shown).collect()
}

/// Two texts, each cut to about `length` characters around the place where they start to differ.
pub fn around_difference(old: &str, new: &str, length: usize) -> [String; 2] {
    let start = differing_middles(old, new).0.start;
    let is_long = [old, new].iter().any(|text| text.chars().nth(length).is_some());
    let from = old[..start].char_indices().nth_back(length / 3).filter(|_| is_long);
    let (from, mark) = from.map_or((0, ""), |(at, _)| (at, "…"));
    [old, new].map(|text| format!("{mark}{}", crate::engine::words::clip(&text[from..], length)))
}
