//! The colour of a React Native text and of what is behind it, as far as styles tell.

use super::{Screen, number};
use crate::engine::meaning::Id;
use crate::engine::tree::Value;

/// Red, green and blue from 0 to 255, and alpha from 0 to 1.
#[derive(Clone, Copy)]
struct Colour([f64; 3], f64);

/// A colour, or why it is not known.
type Known = Result<Colour, &'static str>;

const NO_COLOUR: &str = "the text or its background has no literal colour";
const COVERED: &str = "an image, an overlay or opacity may change the colours";

/// What a text in a node would be drawn with, and on.
#[derive(Clone, Copy)]
pub struct Paint {
    ink: Known,
    ground: Known,
    size: f64,
    is_bold: bool,
    is_faded: bool,
}

pub struct Contrast {
    pub ratio: f64,
    pub is_large: bool,
    pub ink: String,
    pub ground: String,
}

const BLANK: Paint = Paint {
    ink: Err(NO_COLOUR),
    ground: Err(NO_COLOUR),
    size: 14.0,
    is_bold: false,
    is_faded: false,
};

impl Screen<'_, '_> {
    pub fn contrast(&self, text: Id) -> Result<Contrast, &'static str> {
        let paint = self.paints.get_or_init(|| self.paint_all())[text];
        let ground = paint.ground?;
        let ink = paint.ink?.over(ground);
        if paint.is_faded {
            return Err(COVERED);
        }
        let [a, b] = [ink, ground].map(|colour| colour.luminance() + 0.05);
        let is_large = paint.size >= if paint.is_bold { 14.0 } else { 18.0 };
        Ok(Contrast { ratio: a.max(b) / a.min(b), is_large, ink: ink.hex(), ground: ground.hex() })
    }

    fn paint_all(&self) -> Vec<Paint> {
        let scene = self.scene;
        let is_absolute = |id| scene.style(id, "position") == Some(Value::String("absolute"));
        let draws = scene.following(|id| self.is_picture(id) || self.background(id).is_some());
        let is_layer =
            |id| is_absolute(id) && draws.inside(id..scene.descendants(id).end).is_some();
        let mut paints: Vec<Paint> = Vec::with_capacity(scene.all().len());
        // For each parent, whether a child so far draws anything, and whether one does so out of the flow.
        let mut earlier = vec![(false, false); scene.all().len()];
        for id in scene.all() {
            let mut paint = scene.parent(id).map_or(BLANK, |parent| paints[parent]);
            if let Some(parent) = scene.parent(id) {
                let (has_drawn, has_layer) = earlier[parent];
                if has_layer || (has_drawn && is_absolute(id)) {
                    paint.ground = Err(COVERED);
                }
                earlier[parent] = (
                    has_drawn || draws.inside(id..scene.descendants(id).end).is_some(),
                    has_layer || is_layer(id),
                );
            }
            paints.push(self.paint(id, paint));
        }
        paints
    }

    fn paint(&self, id: Id, mut paint: Paint) -> Paint {
        let style = |key| self.scene.style(id, key).filter(|value| !value.is_nullish());
        paint.is_faded |= style("opacity").is_some_and(|opacity| number(opacity) != Some(1.0));
        paint.ground = match self.background(id) {
            _ if self.is_picture(id) => Err(COVERED),
            // A modal is drawn over the whole screen, not over its parent.
            _ if self.scene.kind(id) == "Modal" => Err(NO_COLOUR),
            Some(Ok(colour)) if colour.1 < 1.0 => paint.ground.map(|below| colour.over(below)),
            own => own.unwrap_or(paint.ground),
        };
        if !self.is_text(id) {
            return Paint { ground: paint.ground, is_faded: paint.is_faded, ..BLANK };
        }
        let is_bold = |weight: Value| {
            number(weight)
                .map_or(matches!(weight.as_str(), Some("bold" | "heavy" | "black")), |weight| {
                    weight >= 700.0
                })
        };
        Paint {
            ink: style("color").map_or(paint.ink, Colour::of),
            size: style("fontSize").and_then(number).unwrap_or(paint.size),
            is_bold: style("fontWeight").map_or(paint.is_bold, is_bold),
            ..paint
        }
    }

    fn background(&self, id: Id) -> Option<Known> {
        let colour = Colour::of(
            self.scene.style(id, "backgroundColor").filter(|value| !value.is_nullish())?,
        );
        Some(colour).filter(|colour| !colour.is_ok_and(|colour| colour.1 == 0.0))
    }

    /// Whether it may draw something other than its background colour.
    fn is_picture(&self, id: Id) -> bool {
        let kind = self.scene.kind(id);
        let is_plain = matches!(kind, "" | "View" | "RCTView" | "Modal" | "TextInput")
            || self.is_text(id)
            || ["ScrollView", "SafeArea", "RNSScreen", "RNGestureHandler"]
                .into_iter()
                .any(|part| kind.contains(part));
        !is_plain || self.scene.style(id, "experimental_backgroundImage").is_some()
    }
}

impl Colour {
    fn of(value: Value) -> Known {
        value
            .as_str()
            .and_then(|text| Self::parse(&text.trim().to_ascii_lowercase()))
            .ok_or(NO_COLOUR)
    }

    fn parse(text: &str) -> Option<Self> {
        const NAMED: [(&str, &str); 18] = [
            ("transparent", "0000"),
            ("black", "000"),
            ("white", "fff"),
            ("gray", "808080"),
            ("grey", "808080"),
            ("silver", "c0c0c0"),
            ("lightgray", "d3d3d3"),
            ("lightgrey", "d3d3d3"),
            ("darkgray", "a9a9a9"),
            ("darkgrey", "a9a9a9"),
            ("red", "f00"),
            ("green", "008000"),
            ("blue", "00f"),
            ("yellow", "ff0"),
            ("orange", "ffa500"),
            ("purple", "800080"),
            ("pink", "ffc0cb"),
            ("tomato", "ff6347"),
        ];
        let named = || Some(NAMED.iter().find(|(name, _)| *name == text)?.1);
        let parts: Vec<f64> = if let Some(hex) = text.strip_prefix('#').or_else(named) {
            let digits: Vec<u32> =
                hex.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
            let width = match digits.len() {
                3 | 4 => 1,
                6 | 8 => 2,
                _ => return None,
            };
            let bytes = digits.chunks(width).map(|pair| f64::from(pair[0] * 16 + pair[width - 1]));
            bytes.zip([1.0, 1.0, 1.0, 255.0]).map(|(byte, scale)| byte / scale).collect()
        } else {
            let inside = text
                .strip_prefix("rgba(")
                .or_else(|| text.strip_prefix("rgb("))?
                .strip_suffix(')')?;
            inside
                .split([',', ' ', '/'])
                .filter(|part| !part.is_empty())
                .map(|part| number(Value::String(part)))
                .collect::<Option<_>>()?
        };
        let (&rgb, alpha) = parts.split_first_chunk::<3>()?;
        Some(Self(
            rgb.map(|channel| channel.clamp(0.0, 255.0)),
            alpha.first().map_or(1.0, |alpha| alpha.clamp(0.0, 1.0)),
        ))
    }

    fn over(self, below: Self) -> Self {
        Self([0, 1, 2].map(|at| self.0[at] * self.1 + below.0[at] * (1.0 - self.1)), 1.0)
    }

    /// WCAG's relative luminance.
    fn luminance(self) -> f64 {
        let linear = |share: f64| {
            if share <= 0.04045 { share / 12.92 } else { ((share + 0.055) / 1.055).powf(2.4) }
        };
        let [red, green, blue] = self.0.map(|channel| linear(channel / 255.0));
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    fn hex(self) -> String {
        let [red, green, blue] = self.0.map(|channel| channel.round() as u8);
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}
