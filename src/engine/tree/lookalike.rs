//! Code points for two texts that the eye cannot tell apart.

use unicode_security::skeleton;

use super::text::{differing_middles, is_space};

/// How many code points of each side are spelt out.
const SPELT: usize = 6;
/// Texts that differ over a longer stretch than this are not compared.
const MAX_BYTES: usize = 400;

/// Says which code points differ, if `old` and `new` look the same.
pub fn lookalike(old: &str, new: &str) -> Option<String> {
    let (went, came) = differing_middles(old, new);
    let (went, came) = (&old[went], &new[came]);
    let is_plain = went.is_ascii() && came.is_ascii();
    if is_plain || went.len().max(came.len()) > MAX_BYTES || look(went) != look(came) {
        return None;
    }
    let only_in = |text: &str, other: &str| {
        let own = text.chars().filter(|&c| text.matches(c).count() > other.matches(c).count());
        let mut points: Vec<_> = own.map(|c| format!("U+{:04X}", c as u32)).collect();
        points.dedup();
        points.truncate(SPELT);
        if points.is_empty() { "nothing".into() } else { points.join(" ") }
    };
    Some(format!("they look alike: {} → {}", only_in(went, came), only_in(came, went)))
}

/// The shapes that a text shows, by Unicode's table of confusable characters.
fn look(text: &str) -> String {
    let has_no_shape = |c: &char| matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{fe00}'..='\u{fe0f}');
    let shaped = text.chars().filter(|c| !has_no_shape(c));
    let plain: String = shaped.map(|c| if is_space(c) { ' ' } else { c }).collect();
    skeleton(&plain).map(|c| if c == 'ー' { '-' } else { c }).collect()
}
