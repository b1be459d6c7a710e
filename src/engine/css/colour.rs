//! [`Colour`]: a colour by its value, however it was spelt.
use std::sync::LazyLock;

use regex::Regex;

/// Red, green and blue from 0 to 255, and alpha from 0 to 1.
#[derive(Clone, Copy, PartialEq)]
pub struct Colour([f64; 3], f64);

impl Colour {
    pub const CLEAR: Self = Self([0.0; 3], 0.0);

    pub fn parse(text: &str) -> Option<Self> {
        // The parser would take `100` and `fade` for hex colours without their `#`.
        let text =
            Some(text.trim()).filter(|text| !text.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        // It also recurses into the brackets of relative colours.
        csscolorparser::parse(Some(text).filter(|text| text.len() < 200)?).ok().map(Self::from)
    }

    /// With only this share of its alpha.
    pub fn faded(self, share: f64) -> Self {
        Self(self.0, self.1 * share)
    }

    pub fn alpha(self) -> f64 {
        self.1
    }

    pub fn over(self, below: Self) -> Self {
        let through = below.1 * (1.0 - self.1);
        let alpha = if below.1 == 1.0 { 1.0 } else { self.1 + through };
        let channel = |at: usize| (self.0[at] * self.1 + below.0[at] * through) / alpha;
        if alpha == 0.0 { self } else { Self([0, 1, 2].map(channel), alpha) }
    }

    /// WCAG's ratio, from 1 to 21.
    pub fn contrast(self, other: Self) -> f64 {
        let [a, b] = [self, other].map(|colour| colour.luminance() + 0.05);
        a.max(b) / a.min(b)
    }

    fn luminance(self) -> f64 {
        let linear = |share: f64| {
            if share <= 0.04045 { share / 12.92 } else { ((share + 0.055) / 1.055).powf(2.4) }
        };
        let [red, green, blue] = self.0.map(|channel| linear(channel / 255.0));
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    pub fn hex(self) -> String {
        let [red, green, blue] = self.0.map(|channel| channel.round() as u8);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

impl From<csscolorparser::Color> for Colour {
    fn from(colour: csscolorparser::Color) -> Self {
        let [red, green, blue, alpha] = colour.to_rgba8().map(f64::from);
        Self([red, green, blue], alpha / 255.0)
    }
}

impl From<Colour> for csscolorparser::Color {
    fn from(Colour(channels, alpha): Colour) -> Self {
        let [red, green, blue] = channels.map(|channel| (channel / 255.0) as f32);
        Self::new(red, green, blue, alpha as f32)
    }
}

/// The old colour and the new, if two values differ only in that, as `2px solid red` and `2px solid blue` do.
pub fn swapped_colour<'v>(old: &'v str, new: &'v str) -> Option<[&'v str; 2]> {
    static WORD: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?:rgb|hsl|hwb|(?:ok)?l(?:ab|ch))a?\([^()]*\)|#?\w+")
            .expect("the pattern is valid")
    });
    let mut pairs =
        WORD.find_iter(old).zip(WORD.find_iter(new)).map(|(was, is)| [was.as_str(), is.as_str()]);
    let [was, is] = pairs.find(|[was, is]| was != is)?;
    // The parser takes `100` and `add` for hex colours.
    let is_colour = |word: &str| {
        !word.bytes().all(|byte| byte.is_ascii_hexdigit()) && Colour::parse(word).is_some()
    };
    (is_colour(was) && is_colour(is) && old.replace(was, is) == new).then_some([was, is])
}
