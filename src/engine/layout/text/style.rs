//! [`TextStyle`]: what a `Text` sets for its words, and hands down to those nested in it.

use std::sync::Arc;

use super::fonts::{Face, FontMatch};
use crate::engine::layout::Surroundings;
use crate::engine::layout::values::{BLACK, Rgba, colour, number};
use crate::engine::tree::{Entries, Entry, Value};

#[derive(Clone, Copy, PartialEq)]
pub struct TextStyle<'a> {
    family: Option<&'a str>,
    weight: Option<u16>,
    is_italic: bool,
    size: f32,
    line_height: Option<f32>,
    spacing: f32,
    case: &'a str,
    follows_system: bool,
    most_scale: f32,
    pub colour: Option<Rgba>,
    pub background: Option<Rgba>,
    pub is_underlined: bool,
    pub is_struck: bool,
    /// Whether it has a key whose effect on the width is not worked out.
    is_rough: bool,
}

/// A style on one screen. Its lengths are in pixels.
#[derive(Clone)]
pub struct Type {
    pub face: Arc<Face>,
    pub size: f32,
    /// How much wider than the face's own the glyphs are taken to be.
    pub stretch: f32,
    pub spacing: f32,
    pub line_height: Option<f32>,
    pub line: [f32; 2],
    pub padded: [f32; 2],
    pub is_slanted: bool,
}

impl<'a> TextStyle<'a> {
    pub const DEFAULT: Self = Self {
        family: None,
        weight: None,
        is_italic: false,
        size: 14.0,
        line_height: None,
        spacing: 0.0,
        case: "none",
        follows_system: true,
        most_scale: f32::INFINITY,
        colour: None,
        background: None,
        is_underlined: false,
        is_struck: false,
        is_rough: false,
    };

    /// Takes the entries that it understands out of `style`.
    pub fn with(mut self, props: Entries<'a>, style: &mut Vec<Entry<'a>>) -> Self {
        if let Some(Value::Bool(follows)) = props.get("allowFontScaling") {
            self.follows_system = follows;
        }
        if let Some(most) = props.get("maxFontSizeMultiplier").and_then(number) {
            self.most_scale = if most >= 1.0 { most } else { f32::INFINITY };
        }
        style.retain(|entry| self.take(entry.key, entry.value).is_none());
        let is_about_size = |entry: &Entry| {
            entry.key.starts_with("font") || matches!(entry.key, "lineHeight" | "letterSpacing")
        };
        self.is_rough |= style.iter().any(is_about_size);
        self
    }

    fn take(&mut self, key: &str, value: Value<'a>) -> Option<()> {
        let size = || number(value).filter(|size| *size > 0.0 && *size <= 2_000.0);
        match (key, value.as_str().unwrap_or_default()) {
            ("fontFamily", _) => self.family = Some(value.as_str()?),
            ("fontWeight", "normal") => self.weight = Some(400),
            ("fontWeight", "bold") => self.weight = Some(700),
            ("fontWeight", _) => self.weight = Some(size()? as u16),
            ("fontStyle", word @ ("normal" | "italic")) => self.is_italic = word == "italic",
            ("fontSize", _) => self.size = size()?,
            ("lineHeight", _) => self.line_height = Some(size()?),
            ("letterSpacing", _) => self.spacing = number(value).filter(|gap| gap.abs() < 500.0)?,
            ("textTransform", case @ ("none" | "uppercase" | "lowercase" | "capitalize")) => {
                self.case = case
            }
            ("color", _) => {
                self.colour = colour(value);
                self.colour?;
            }
            ("textDecorationLine", lines) => {
                self.is_underlined = lines.contains("underline");
                self.is_struck = lines.contains("line-through");
            }
            _ => return None,
        }
        Some(())
    }

    pub fn shrink(&mut self, share: f32) {
        (self.size, self.line_height) =
            (self.size * share, self.line_height.map(|height| height * share));
    }

    /// Black, where none is set. The theme's real default is a dark grey or black.
    pub fn ink(&self) -> Rgba {
        self.colour.unwrap_or(BLACK)
    }

    /// All that decides the shapes of its glyphs.
    pub fn font(&self) -> (Option<&'a str>, u16, bool) {
        (self.family, self.weight.unwrap_or(400), self.is_italic)
    }

    pub fn push_cased(&self, text: &str, out: &mut String) {
        match self.case {
            "uppercase" => out.push_str(&text.to_uppercase()),
            "lowercase" => out.push_str(&text.to_lowercase()),
            "capitalize" => text.chars().for_each(|c| match out.chars().next_back() {
                Some(before) if !before.is_whitespace() => out.push(c),
                _ => out.extend(c.to_uppercase()),
            }),
            _ => out.push_str(text),
        }
    }

    /// The glyphs of an icon font fill a square, whichever font it is.
    pub fn on(&self, around: &Surroundings, is_icon: bool) -> Type {
        let (screen, is_ios) = (around.screen, around.screen.is_ios());
        let scale =
            if self.follows_system { (screen.font_scale as f32).min(self.most_scale) } else { 1.0 };
        let pixels = |points: f32| points * scale * screen.density as f32;
        // A float's error must not add a pixel.
        let up = |pixels: f32| (pixels - 0.001).ceil();
        let size = if is_ios { pixels(self.size) } else { up(pixels(self.size)) };
        let (face, font_match) =
            around.settings.fonts.find(self.family, self.weight, self.is_italic, is_ios);
        let [stretch, height] = match font_match {
            _ if is_icon => [1.0; 2],
            FontMatch::Unknown => around.guesser.pick([[1.0; 2], [0.75, 0.8], [1.35, 1.3]]),
            _ if self.is_rough => around.guesser.pick([[1.0; 2], [0.85; 2], [1.15; 2]]),
            FontMatch::System => around.guesser.pick([[1.04, 1.0], [1.01, 1.0], [1.06, 1.0]]),
            FontMatch::SameFamily => around.guesser.pick([[1.0; 2], [0.93, 1.0], [1.07, 1.0]]),
            FontMatch::Same => [1.0; 2],
        };
        let shares = match font_match {
            _ if is_icon && (font_match != FontMatch::Same || self.family.is_none()) => {
                [[0.875, 0.125]; 2]
            }
            // Those of Apple's font.
            FontMatch::System => [[0.952, 0.241]; 2],
            _ => [face.line, face.padded],
        };
        let [line, padded] = shares.map(|pair| pair.map(|share| share * size * height));
        let is_whole = is_ios || is_icon;
        Type {
            is_slanted: self.is_italic && !face.is_italic,
            face,
            size,
            stretch,
            spacing: pixels(self.spacing),
            line_height: self.line_height.map(|height| up(pixels(height))),
            line: if is_whole { line } else { line.map(f32::round) },
            padded: if is_whole { line } else { padded.map(up) },
        }
    }
}
