//! Colours that have to be worked out: `color-mix()`, `light-dark()`, `currentcolor`, the system's,
//! and those with `calc()` in them.

use color::{AlphaColor, ColorSpaceTag, DynamicColor, HueDirection, Srgb};
use csscolorparser::Color;

use super::Colour;
use super::length::Units;
use super::value::components;

/// Each level of nesting reads all that is inside it again.
const MAX_BYTES: usize = 2_000;

/// What an element's colours depend on.
#[derive(Clone, Copy)]
pub struct Palette {
    pub current: Option<Colour>,
    /// Whether it is drawn in the dark scheme, if that is known.
    pub is_dark: Option<bool>,
}

impl Palette {
    /// `text` is in lower case.
    pub fn colour(self, text: &str) -> Option<Colour> {
        if text.len() > MAX_BYTES { None } else { self.exact(text).map(Colour::from) }
    }

    fn exact(self, text: &str) -> Option<Color> {
        let Some((function, inside)) = text.strip_suffix(')').and_then(|call| call.split_once('('))
        else {
            return match (text, system_colour(text)) {
                ("currentcolor", _) => self.current.map(Color::from),
                (_, Some(both)) => self.exact(both[usize::from(self.is_dark?)]),
                _ => Colour::parse(text).map(Color::from),
            };
        };
        let parts = components(inside);
        let arguments: Vec<&[&str]> = parts.split(|part| *part == ",").collect();
        match (function, &arguments[..]) {
            ("light-dark", [[light], [dark]]) => {
                self.exact(if self.is_dark? { dark } else { light })
            }
            ("color-mix", [["in", space, hue @ ..], first, second]) => {
                self.mix(space, hue.first().copied(), [first, second])
            }
            ("color-mix", [first, second]) => self.mix("oklab", None, [first, second]),
            _ => {
                let is_relative = parts.first() == Some(&"from");
                let plain = |(at, part): (usize, &&str)| match Units::default().quantity(part) {
                    _ if is_relative && at == 1 => {
                        let [red, green, blue, alpha] = self.exact(part)?.to_array();
                        Some(format!("color(srgb {red} {green} {blue} / {alpha})"))
                    }
                    Some(quantity) if part.ends_with(')') => {
                        Some(format!("{}{}", quantity.0, quantity.1))
                    }
                    _ => Some(if *part == "none" { "0" } else { part }.to_owned()),
                };
                let parts: Vec<String> =
                    parts.iter().enumerate().map(plain).collect::<Option<_>>()?;
                csscolorparser::parse(&format!("{function}({})", parts.join(" "))).ok()
            }
        }
    }

    fn mix(self, space: &str, hue: Option<&str>, sides: [&[&str]; 2]) -> Option<Color> {
        let share =
            |text| Units::default().quantity(text).filter(|one| one.1 == "%").map(|one| one.0);
        let [first, second] = sides.map(|side| {
            let (colour, share) = match *side {
                [colour] => (colour, None),
                [a, b] if share(a).is_some() => (b, share(a)),
                [a, b] => (a, Some(share(b)?)),
                _ => return None,
            };
            let colour = AlphaColor::<Srgb>::new(self.exact(colour)?.to_array());
            Some((DynamicColor::from_alpha_color(colour), share))
        });
        let ((first, own), (second, other)) = (first?, second?);
        let own = own.or(other.map(|other| 100.0 - other)).unwrap_or(50.0);
        let sum = own + other.unwrap_or(100.0 - own);
        let space = match space {
            "srgb" => ColorSpaceTag::Srgb,
            "srgb-linear" | "xyz" | "xyz-d50" | "xyz-d65" => ColorSpaceTag::LinearSrgb,
            "display-p3" => ColorSpaceTag::DisplayP3,
            "lab" => ColorSpaceTag::Lab,
            "lch" => ColorSpaceTag::Lch,
            "oklab" => ColorSpaceTag::Oklab,
            "oklch" => ColorSpaceTag::Oklch,
            "hsl" => ColorSpaceTag::Hsl,
            "hwb" => ColorSpaceTag::Hwb,
            _ => return None,
        };
        let hue = match hue {
            Some("longer") => HueDirection::Longer,
            Some("increasing") => HueDirection::Increasing,
            Some("decreasing") => HueDirection::Decreasing,
            _ => HueDirection::Shorter,
        };
        let mixed = first.interpolate(second, space, hue).eval((1.0 - own / sum) as f32);
        let [red, green, blue, alpha] = mixed.to_alpha_color::<Srgb>().components;
        // Shares that add up to less than the whole leave the rest clear.
        (sum > 0.0).then(|| Color::new(red, green, blue, alpha * (sum / 100.0).min(1.0) as f32))
    }
}

/// Chromium's, in the light scheme and in the dark.
fn system_colour(name: &str) -> Option<[&'static str; 2]> {
    Some(match name {
        "canvas" => ["#fff", "#121212"],
        "canvastext" | "buttontext" | "fieldtext" => ["#000", "#fff"],
        "linktext" => ["#00e", "#9e9eff"],
        "buttonface" => ["#efefef", "#6b6b6b"],
        "field" => ["#fff", "#3b3b3b"],
        "graytext" => ["#808080"; 2],
        "mark" => ["#ff0"; 2],
        "marktext" => ["#000"; 2],
        _ => return None,
    })
}
