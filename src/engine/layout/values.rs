//! The values of React Native's styles, and the sides that their keys name.

use std::hash::{BuildHasher, Hash};

use super::flex::Length;
use crate::engine::css::Colour;
use crate::engine::tree::Value;

/// Beyond this a float has no room left for fractions of a point.
const LARGEST: f32 = 1e6;

/// Red, green, blue and alpha.
pub type Rgba = [u8; 4];

pub const BLACK: Rgba = [0, 0, 0, 255];

pub fn number(value: Value) -> Option<f32> {
    value.as_text()?.parse().ok().filter(|number: &f32| number.abs() <= LARGEST)
}

pub fn length(value: Value) -> Option<Length> {
    match value.as_str().map(|text| (text, text.strip_suffix('%'))) {
        Some(("auto", _)) => Some(Length::Auto),
        Some((_, Some(share))) => number(Value::String(share)).map(Length::Percent),
        _ => number(value).map(Length::Points),
    }
}

pub fn colour(value: Value) -> Option<Rgba> {
    Some(csscolorparser::Color::from(Colour::parse(value.as_str()?)?).to_rgba8())
}

/// A colour as `processColor` leaves it: a number with alpha in its highest byte.
pub fn processed_colour(value: Value) -> Option<Rgba> {
    let [alpha, red, green, blue] = (value.as_text()?.parse::<i64>().ok()? as u32).to_be_bytes();
    Some([red, green, blue, alpha])
}

/// Tells things apart within one run. It is never stored.
pub fn digest(thing: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(thing)
}

#[derive(Clone, Copy)]
pub struct Direction {
    /// Whether the node's own text runs from right to left.
    pub is_rtl: bool,
    /// Whether the app's does, in which case React Native reads `left` as `start`.
    pub swaps_sides: bool,
}

/// A value for each of left, top, right and bottom. The key that names a side most closely wins.
#[derive(Clone, Copy, Default)]
pub struct Sides<T> {
    pub values: [T; 4],
    ranks: [u8; 4],
}

impl<T: Copy> Sides<T> {
    /// `name` is the part of a key that says where: `Horizontal`, `Top`, or nothing for all sides.
    pub fn set(&mut self, name: &str, value: T, direction: Direction) -> Option<()> {
        let [start, end] = if direction.is_rtl { [2, 0] } else { [0, 2] };
        let (rank, sides): (u8, &[usize]) = match name {
            "" => (1, &[0, 1, 2, 3]),
            "Horizontal" => (2, &[0, 2]),
            "Vertical" => (2, &[1, 3]),
            "Inline" => (3, &[0, 2]),
            "Block" => (3, &[1, 3]),
            "BlockStart" => (4, &[1]),
            "BlockEnd" => (4, &[3]),
            "Left" | "left" if direction.swaps_sides => (8, &[start]),
            "Right" | "right" if direction.swaps_sides => (8, &[end]),
            "Left" | "left" => (5, &[0]),
            "Top" | "top" => (5, &[1]),
            "Right" | "right" => (5, &[2]),
            "Bottom" | "bottom" => (5, &[3]),
            "Start" | "start" => (6, &[start]),
            "End" | "end" => (6, &[end]),
            "InlineStart" => (7, &[start]),
            "InlineEnd" => (7, &[end]),
            _ => return None,
        };
        for &side in sides {
            if rank >= self.ranks[side] {
                (self.values[side], self.ranks[side]) = (value, rank);
            }
        }
        Some(())
    }
}
