//! HTML on which a parser that follows the standard needs time or memory out of all proportion.

use scraper::Html;

use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::tree::MAX_DEPTH;

/// Each attribute is compared with all those before it in its tag.
const MAX_ATTRIBUTES: usize = 1_000;
/// A tag takes three bytes or more, so only copies can make more nodes than half the bytes.
const SPARE_NODES: usize = 50_000;

/// For the tree that the first `bytes` of a text have given.
pub fn check(so_far: &Html, bytes: usize) -> Result<(), Problem> {
    let mut nodes = so_far.tree.nodes();
    if nodes.len() > SPARE_NODES + bytes / 2 {
        let cause = "so many tags such as <font> or <b> are left open that a browser would copy them \
                     into more elements than the page has bytes";
        return Err(Problem::new(cause).help("close each one before its paragraph ends"));
    }
    match nodes.next_back() {
        Some(last) if last.ancestors().count() > MAX_DEPTH + 2 => Err(damage::too_deep()),
        _ => Ok(()),
    }
}

/// `lower` is `text` in lower case.
pub fn refuse_crowded_tags(text: &str, lower: &str) -> Result<(), Problem> {
    let mut rest = lower;
    while let Some(start) = rest.find('<') {
        let (tag, offset) = (&rest[start + 1..], lower.len() - rest.len() + start);
        let unparsed = [
            ("!--", "-->"),
            ("script", "</script"),
            ("style", "</style"),
            ("textarea", "</textarea"),
        ];
        rest = match unparsed.into_iter().find(|(opening, _)| tag.starts_with(opening)) {
            Some((_, closing)) => tag.split_once(closing).map_or("", |(_, after)| after),
            None if tag.starts_with(|c: char| c.is_ascii_alphabetic()) => after_tag(tag)
                .ok_or_else(|| {
                    let cause =
                        format!("this tag has more than the limit of {MAX_ATTRIBUTES} attributes");
                    Problem::new(cause)
                        .help("look for a loop in whatever wrote it")
                        .at(text, offset)
                })?,
            None => tag,
        };
    }
    Ok(())
}

/// What follows a tag, unless it has too many attributes.
fn after_tag(tag: &str) -> Option<&str> {
    let (mut attributes, mut quote, mut is_between, mut last) = (0, None, false, b' ');
    for (at, byte) in tag.bytes().enumerate() {
        match (quote, byte) {
            (Some(open), _) if open == byte => (quote, is_between) = (None, true),
            (Some(_), _) => {}
            (None, b'>') => return Some(&tag[at..]),
            (None, b'"' | b'\'') if last == b'=' => quote = Some(byte),
            (None, _) if byte.is_ascii_whitespace() || byte == b'/' => {
                is_between = true;
                continue;
            }
            (None, _) => attributes += usize::from(std::mem::take(&mut is_between)),
        }
        last = byte;
        if attributes > MAX_ATTRIBUTES {
            return None;
        }
    }
    Some("")
}
