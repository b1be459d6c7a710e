//! Text blocks as a message quotes them.

use crate::engine::snapshot::quote;
use crate::engine::words;

/// How many characters of a block a message shows.
const SHOWN: usize = 80;
/// How many blocks a message lists.
pub const LISTED: usize = 6;

/// A block in quotes, cut down to the part around the offset `near` if it is long.
pub fn excerpt(block: &str, near: usize) -> String {
    let before = &block[..block.floor_char_boundary(near)];
    match before.char_indices().nth_back(SHOWN / 2).filter(|_| block.chars().nth(SHOWN).is_some()) {
        Some((start, _)) => quote(&format!("…{}", words::clip(&block[start..], SHOWN))),
        None => quote(&words::clip(block, SHOWN)),
    }
}

pub fn list(blocks: &[&str]) -> String {
    let shown: Vec<_> =
        blocks.iter().take(LISTED).map(|block| quote(&words::clip(block, SHOWN / 2))).collect();
    match blocks.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
