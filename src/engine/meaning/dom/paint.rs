//! How a text in the DOM would be drawn, as far as its styles tell.

use super::Element;
use crate::engine::css::Colour;
use crate::engine::meaning::screen::{Contrast, Known};
use crate::engine::meaning::{Id, Scene};
use crate::engine::tree::DOCUMENT;

const NO_COLOUR: &str = "the tree's styles do not give the colour of a text or of its background";
const COVERED: &str = "an image, an overlay, a shadow or opacity may change the colours";
const BASE_SIZE: f64 = 16.0;

#[derive(Clone, Copy)]
pub struct Paint {
    ink: Known,
    ground: Known,
    /// In pixels.
    pub size: Option<f64>,
    is_bold: bool,
    is_faded: bool,
    /// Whether it is moved or clipped out of sight, as text for screen readers is.
    pub is_off_screen: bool,
}

const BLANK: Paint = Paint {
    ink: Err(NO_COLOUR),
    ground: Err(NO_COLOUR),
    size: Some(BASE_SIZE),
    is_bold: false,
    is_faded: false,
    is_off_screen: false,
};

impl Paint {
    pub fn contrast(&self) -> Result<Contrast, &'static str> {
        let (ink, ground) = (self.ink?, self.ground?);
        // A size that is not known gets the milder demand.
        let is_large = self.size.is_none_or(|size| size >= if self.is_bold { 18.66 } else { 24.0 });
        if self.is_faded { Err(COVERED) } else { Ok(Contrast::of(ink, ground, is_large)) }
    }

    pub fn ink(&self) -> Known {
        self.ink
    }

    /// A CSS length in pixels, for a text of this size.
    pub fn pixels(&self, length: &str) -> Option<f64> {
        let (number, unit) = length.trim().split_at(
            length
                .trim()
                .find(|c: char| c.is_ascii_alphabetic() || c == '%')
                .unwrap_or(length.trim().len()),
        );
        let scale = match &*unit.to_ascii_lowercase() {
            "px" | "" => 1.0,
            "pt" => 4.0 / 3.0,
            "rem" => BASE_SIZE,
            "em" => self.size?,
            "%" => self.size? / 100.0,
            _ => return None,
        };
        Some(number.parse::<f64>().ok()? * scale)
    }
}

pub fn all(scene: &Scene) -> Vec<Paint> {
    let links_sheet = |id| {
        scene.kind(id) == "link"
            && Element::at(scene, id).get("rel").is_some_and(|rel| rel.contains("stylesheet"))
    };
    let has_every_style = !scene.all().any(|id| {
        links_sheet(id)
            || scene.props(id).string("selector").is_some_and(|head| head.starts_with("@import"))
    });
    let mut paints: Vec<Paint> = Vec::with_capacity(scene.all().len());
    for id in scene.all() {
        let element = Element::at(scene, id);
        let above =
            scene.parent(id).filter(|_| element.tag != DOCUMENT).map(|parent| paints[parent]);
        let mut paint =
            above.unwrap_or_else(|| own(scene, id, BLANK, |property| element.outside(property)));
        // Only a whole page with all of its sheets is known to be left as browsers draw it.
        if element.tag == "html" && has_every_style && element.style("color-scheme").is_none() {
            (paint.ink, paint.ground) = (Ok(Colour::BLACK), Ok(Colour::WHITE));
        }
        if scene.node(id).is_some() {
            paint =
                own(scene, id, by_default(element, paint), |property| element.keyword(property));
            if element.keyword("color") == Some("inherit") {
                paint.ink = above.map_or(BLANK.ink, |above| above.ink);
            }
        }
        paints.push(paint);
    }
    paints
}

/// What browsers do to an element by themselves.
fn by_default(element: Element, mut paint: Paint) -> Paint {
    let scale = match element.tag {
        "h1" => 2.0,
        "h2" => 1.5,
        "h3" => 1.17,
        "h5" | "small" | "sub" | "sup" => 0.83,
        "h6" => 0.67,
        _ => 1.0,
    };
    paint.size = paint.size.map(|size| size * scale);
    paint.is_bold |=
        matches!(element.tag, "b" | "strong" | "th" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6");
    match element.tag {
        "a" if element.has("href") => Paint { ink: Err(NO_COLOUR), ..paint },
        "button" | "input" | "select" | "textarea" | "dialog" | "mark" => {
            Paint { ink: Err(NO_COLOUR), ground: Err(NO_COLOUR), ..paint }
        }
        _ => paint,
    }
}

fn own<'a>(
    scene: &Scene,
    id: Id,
    mut paint: Paint,
    style: impl Fn(&str) -> Option<&'a str>,
) -> Paint {
    let style = |property| {
        style(property).filter(|value| !matches!(*value, "inherit" | "unset" | "currentcolor"))
    };
    let is_set =
        |property| style(property).is_some_and(|value| !matches!(value, "none" | "normal"));
    if let Some(size) = style("font-size") {
        paint.size = paint.pixels(size);
    } else if style("font").is_some() {
        paint.size = None;
    }
    paint.is_bold = style("font-weight").map_or(paint.is_bold, |weight| {
        weight.starts_with("bold") || weight.parse().is_ok_and(|weight: u32| weight >= 700)
    });
    paint.is_faded |= style("opacity").is_some_and(|opacity| opacity != "1")
        || ["filter", "mix-blend-mode", "text-shadow"].into_iter().any(is_set);
    paint.ink = style("color").map_or(paint.ink, |colour| Colour::parse(colour).ok_or(NO_COLOUR));

    let is_lifted = matches!(style("position"), Some("absolute" | "fixed"));
    let is_at_most = |property, most: f64| {
        style(property).and_then(|length| paint.pixels(length)).is_some_and(|pixels| pixels <= most)
    };
    paint.is_off_screen |= is_at_most("text-indent", -999.0)
        || (is_lifted
            && (is_at_most("left", -999.0)
                || is_at_most("top", -999.0)
                || is_at_most("width", 1.0)
                || is_set("clip")));
    let is_painted_over = Element::at(scene, id).generated_background();
    let below = if is_lifted || is_painted_over { Err(COVERED) } else { paint.ground };
    let shorthand = style("background").filter(|value| *value != "none");
    paint.ground = match style("background-color").or(shorthand).map(Colour::parse) {
        _ if is_painted_over
            || is_set("background-image")
            || shorthand
                .is_some_and(|value| value.contains("url(") || value.contains("gradient(")) =>
        {
            Err(COVERED)
        }
        Some(Some(colour)) if colour.alpha() == 1.0 => Ok(colour),
        Some(Some(colour)) => below.map(|below| colour.over(below)),
        Some(None) => Err(NO_COLOUR),
        None => below,
    };
    paint
}
