//! JSON without its indentation.
//!
//! Indentation is over two thirds of a typical tree file, and serde_json steps over it one byte at
//! a time. No JSON string holds a line break, and the breaks stay, so what is left is valid exactly
//! when the file is, and means the same.

use wide::u8x16;

use crate::engine::tree::Arena;

const BLOCK: usize = u64::BITS as usize;

/// `text` without the spaces that follow its line breaks, apart from the last few.
pub fn unindent<'a>(arena: &'a Arena, text: &'a str) -> &'a str {
    let mut rest = text.as_bytes();
    let mut kept = bumpalo::collections::Vec::with_capacity_in(rest.len(), arena);
    let mut starts_indented = 0;
    // A copy of a fixed size needs no loop, so each run is copied with what follows, and then cut.
    while let Some(window) = rest.first_chunk::<{ 2 * BLOCK }>() {
        let [spaces, breaks] = [b' ', b'\n'].map(|byte| positions(&window[..BLOCK], byte));
        // Adding one to the first bit of a run of ones clears the run.
        let indentation = spaces & !spaces.wrapping_add((breaks << 1 | starts_indented) & spaces);
        starts_indented = (breaks | indentation) >> (BLOCK - 1);
        let mut runs = !indentation;
        while runs != 0 {
            let start = runs.trailing_zeros() as usize;
            let end = kept.len() + (runs >> start).trailing_ones() as usize;
            kept.extend_from_slice_copy(&window[start..start + BLOCK]);
            kept.truncate(end);
            runs &= runs.wrapping_add(1 << start);
        }
        rest = &rest[BLOCK..];
    }
    kept.extend_from_slice_copy(rest);
    simdutf8::basic::from_utf8(kept.into_bump_slice()).unwrap_or(text)
}

/// A bit for each byte of `block`, set where that is `byte`.
fn positions(block: &[u8], byte: u8) -> u64 {
    let mask = |part: &[u8; 16]| u8x16::from_array(*part).simd_eq(u8x16::splat(byte)).to_bitmask();
    block.as_chunks().0.iter().rev().fold(0, |all, part| all << 16 | u64::from(mask(part)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_spaces_after_a_line_break_go() {
        let mut random = fastrand::Rng::with_seed(1);
        let wide = " ".repeat(70);
        let pieces = ["\n", "\r\n", " ", "      ", &wide, "\t", "a", "\"b c\": 1,", "é", "🌳"];
        let ending = "x".repeat(2 * BLOCK);
        for length in (0..3000).map(|round| round % 150) {
            let text: String = (0..length).map(|_| pieces[random.usize(..pieces.len())]).collect();
            let text = format!("{{{text}{ending}");
            let lines: Vec<&str> = text.split('\n').map(|l| l.trim_start_matches(' ')).collect();
            assert_eq!(unindent(&Arena::new(), &text), lines.join("\n"));
        }
    }
}
