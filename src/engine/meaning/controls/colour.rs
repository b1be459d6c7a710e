//! The colour of a React Native text and of what is behind it, as far as styles tell.

use super::Controls;
use crate::engine::css::Colour;
use crate::engine::layout::Behind;
use crate::engine::meaning::Id;
use crate::engine::tree::Value;

/// A colour, or why it is not known.
pub type Known = Result<Colour, &'static str>;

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

impl Paint {
    fn is_large(&self) -> bool {
        self.size >= if self.is_bold { 14.0 } else { 18.0 }
    }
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

impl Controls<'_, '_> {
    pub fn contrast(&self, text: Id) -> Result<Contrast, &'static str> {
        let paint = self.paints.get_or_init(|| self.paint_all())[text];
        let ground = paint.ground?;
        let ink = paint.ink?;
        if paint.is_faded { Err(COVERED) } else { Ok(Contrast::of(ink, ground, paint.is_large())) }
    }

    /// Against what is painted behind it. Where nothing in the tree is, the styles around it may still tell.
    pub fn laid_out_contrast(&self, text: Id) -> Result<Contrast, &'static str> {
        let paint = self.paints.get_or_init(|| self.paint_all())[text];
        match self.scene.layouts()?.agreed(|layout| layout.behind(text)) {
            Some(Behind::Colours([ink, ground])) => Ok(Contrast::of(ink, ground, paint.is_large())),
            Some(Behind::Picture) => Err(COVERED),
            Some(Behind::Unknown) | None => self.contrast(text),
        }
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
        paint.is_faded |= style("opacity").is_some_and(|opacity| opacity.as_number() != Some(1.0));
        paint.ground = match self.background(id) {
            _ if self.is_picture(id) => Err(COVERED),
            // A modal is drawn over the whole screen, not over its parent.
            _ if self.scene.kind(id) == "Modal" => Err(NO_COLOUR),
            Some(Ok(colour)) if colour.alpha() < 1.0 => {
                paint.ground.map(|below| colour.over(below))
            }
            own => own.unwrap_or(paint.ground),
        };
        if !self.is_text(id) {
            return Paint { ground: paint.ground, is_faded: paint.is_faded, ..BLANK };
        }
        let is_bold = |weight: Value| {
            weight
                .as_number()
                .map_or(matches!(weight.as_str(), Some("bold" | "heavy" | "black")), |weight| {
                    weight >= 700.0
                })
        };
        Paint {
            ink: style("color").map_or(paint.ink, colour_of),
            size: style("fontSize").and_then(Value::as_number).unwrap_or(paint.size),
            is_bold: style("fontWeight").map_or(paint.is_bold, is_bold),
            ..paint
        }
    }

    fn background(&self, id: Id) -> Option<Known> {
        let colour =
            colour_of(self.scene.style(id, "backgroundColor").filter(|value| !value.is_nullish())?);
        Some(colour).filter(|colour| !colour.is_ok_and(|colour| colour.alpha() == 0.0))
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

impl Contrast {
    pub fn of(ink: Colour, ground: Colour, is_large: bool) -> Self {
        let ink = ink.over(ground);
        Self { ratio: ink.contrast(ground), is_large, ink: ink.hex(), ground: ground.hex() }
    }

    /// What is wrong, if it is less than WCAG's level AA asks.
    pub fn shortfall(&self) -> Option<String> {
        let Self { ratio, is_large, ink, ground } = self;
        let least = if *is_large { 3.0 } else { 4.5 };
        // Rounded down, so that a near miss does not read as the ratio that is needed.
        let shown = (ratio * 100.0).floor() / 100.0;
        (*ratio < least)
            .then(|| format!("{ink} on {ground} has a contrast of {shown}:1, and needs {least}:1"))
    }
}

fn colour_of(value: Value) -> Known {
    value.as_str().and_then(Colour::parse).ok_or(NO_COLOUR)
}
