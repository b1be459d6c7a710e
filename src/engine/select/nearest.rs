//! The text on a screen that comes closest to what a check asked for.

use std::collections::HashSet;

use super::pattern::Pattern;
use crate::engine::meaning::quoting::{excerpt, list};
use crate::engine::tree::lookalike;

/// Below this likeness, naming one block as the closest would mislead.
pub const CLOSE: f64 = 0.34;

/// Says what the screen has in place of `pattern`.
pub fn describe(pattern: &Pattern, blocks: &[&str]) -> String {
    if blocks.is_empty() {
        return "the screen has no text at all".into();
    }
    if let Some(run) = split_over(pattern, blocks) {
        return format!("that text is split over {} blocks: {}", run.len(), list(run));
    }
    match closest(&pattern.text, blocks) {
        Some(block) => {
            let at = block.to_lowercase().find(&pattern.text.to_lowercase());
            let why = match at {
                Some(_) => "; only the letter case differs".into(),
                None => lookalike(&pattern.text, block)
                    .map(|hint| format!("; {hint}"))
                    .unwrap_or_default(),
            };
            format!("the closest text is {}{why}", excerpt(block, at.unwrap_or(0)))
        }
        None => format!("the screen has {}", list(blocks)),
    }
}

/// The shortest run of neighbouring blocks that would match if they were one.
pub fn split_over<'b>(pattern: &Pattern, blocks: &'b [&'b str]) -> Option<&'b [&'b str]> {
    let matches = |run: &&[&str]| pattern.matches(&run.join(" ")) || pattern.matches(&run.concat());
    (2..=4).find_map(|length| blocks.windows(length).find(matches))
}

/// From 0 to 1, by the pairs of letters that two texts share. That takes linear time, where an edit
/// distance would not, and finds a phrase inside a long paragraph.
pub fn likeness(wanted: &str, text: &str) -> f64 {
    let (wanted, pairs) = (letter_pairs(wanted), letter_pairs(text));
    let shared = pairs.intersection(&wanted).count() as f64;
    0.6 * shared / wanted.len() as f64 + 0.4 * shared / pairs.len() as f64
}

fn closest<'b>(wanted: &str, blocks: &[&'b str]) -> Option<&'b str> {
    let scored = blocks.iter().map(|block| (likeness(wanted, block), *block));
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.filter(|(score, _)| *score >= CLOSE).map(|(_, block)| block)
}

fn letter_pairs(text: &str) -> HashSet<(char, char)> {
    let letters = || text.chars().flat_map(char::to_lowercase);
    std::iter::once(' ').chain(letters()).zip(letters().chain([' '])).collect()
}
