//! How a text in the DOM would be drawn, as far as its styles tell.

use super::Element;
use super::font::Font;
use crate::engine::css::{self, BASE_SIZE, Colour, Palette, Units, components};
use crate::engine::meaning::controls::{Contrast, Known};
use crate::engine::meaning::{Id, Scene};
use crate::engine::tree::{CSS, DOCUMENT};

const NO_COLOUR: &str = "the tree's styles do not give the colour of a text or of its background";
const NO_SIZE: &str = "the tree's styles do not give the size of a text";
const COVERED: &str = "an image, an overlay, a shadow or a filter may change the colours";
/// A bar no thicker than this is an underline or a marker, and no background.
const THIN: f64 = 8.0;

#[derive(Clone, Copy)]
pub struct Paint {
    pub ink: Known,
    /// What is behind its text, before any opacity.
    ground: Known,
    /// The background that it draws itself.
    pub fill: Known,
    /// What the opacity of it and its ancestors lets through, as a layer over all that it draws.
    veil: Known,
    pub font: Font,
    units: Units,
    is_dark: Option<bool>,
    /// Whether it is moved or clipped out of sight, as text for screen readers is.
    pub is_off_screen: bool,
    pub is_transparent: bool,
}

impl Paint {
    pub fn contrast(&self) -> Result<Contrast, &'static str> {
        let (ink, ground, veil) = (self.ink?, self.ground?, self.veil?);
        let of = |is_large| Contrast::of(veil.over(ink.over(ground)), veil.over(ground), is_large);
        match self.font.is_large() {
            Some(is_large) => Ok(of(is_large)),
            None if of(true).shortfall().is_some() || of(false).shortfall().is_none() => {
                Ok(of(true))
            }
            None => Err(NO_SIZE),
        }
    }

    /// A CSS length in pixels, for a text of this size.
    pub fn pixels(&self, length: &str) -> Option<f64> {
        Units { em: self.font.size, whole: self.font.size, ..self.units }.pixels(length)
    }

    pub fn colour(&self, written: &str) -> Known {
        Palette { current: self.ink.ok(), is_dark: self.is_dark }.colour(written).ok_or(NO_COLOUR)
    }
}

pub fn all(scene: &Scene) -> Vec<Paint> {
    let painter = Painter { scene, has_every_sheet: css::has_every_sheet(scene) };
    let blank = Paint {
        ink: Err(NO_COLOUR),
        ground: Err(NO_COLOUR),
        fill: Ok(Colour::CLEAR),
        veil: Ok(Colour::CLEAR),
        font: Font::PLAIN,
        units: Units { rem: Some(BASE_SIZE), screen: scene.screen, ..Units::default() },
        is_dark: None,
        is_off_screen: false,
        is_transparent: false,
    };
    // Each node has the number of its paint. Most elements are styled and placed as an earlier one is.
    let (mut paints, mut numbers, mut known) =
        (Vec::new(), Vec::new(), foldhash::HashMap::default());
    // For each element, a child of it that is spread behind or over the others.
    let mut backdrops: Vec<Option<Id>> = Vec::with_capacity(scene.all().len());
    for id in scene.all() {
        let (element, parent) = (Element::at(scene, id), scene.parent(id));
        let above = parent.filter(|_| element.tag != DOCUMENT).map(|parent| numbers[parent]);
        let is_covered =
            parent.and_then(|parent| backdrops[parent]).is_some_and(|backdrop| backdrop != id);
        let props = scene.props(id);
        let styles = (props.object(CSS).address(), props.get("style"), props.get("computedStyle"));
        let key = (above, is_covered, by_default(element), element.tag, styles);
        let number = *known.entry(key).or_insert_with(|| {
            let mut paint = above.map_or_else(
                || {
                    painter.paint(None, blank, |names: &[&'static str]| {
                        names.iter().rev().find_map(|&name| Some((name, element.outside(name)?)))
                    })
                },
                |above: usize| paints[above],
            );
            if is_covered {
                paint.ground = Err(COVERED);
            }
            if scene.node(id).is_some() {
                paint = painter
                    .paint(Some(element), paint, |names: &[&'static str]| element.strongest(names));
            }
            if element.generated_boxes().any(|part| covers(part, &paint)) {
                paint.ground = Err(COVERED);
            }
            paints.push(paint);
            paints.len() - 1
        });
        numbers.push(number);
        backdrops
            .push(scene.children(id).find(|&child| painter.is_backdrop(child, &paints[number])));
    }
    let with_backdrop = |(number, backdrop): (usize, Option<Id>)| match backdrop {
        Some(_) => Paint { ground: Err(COVERED), ..paints[number] },
        None => paints[number],
    };
    numbers.into_iter().zip(backdrops).map(with_backdrop).collect()
}

struct Painter<'s, 'a> {
    scene: &'s Scene<'a>,
    /// Only then is what no rule sets known to be left as browsers draw it.
    has_every_sheet: bool,
}

impl<'a> Painter<'_, 'a> {
    /// An element's paint, from its parent's. With no element, it is that of the page around the tree.
    fn paint(
        &self,
        element: Option<Element<'a>>,
        above: Paint,
        winner: impl Fn(&[&'static str]) -> Option<(&'static str, &'a str)>,
    ) -> Paint {
        let style = |names: &[&'static str]| {
            // A variable that is empty, or that nothing sets, unsets the property.
            let (name, value) = winner(names)?;
            Some((
                name,
                if value.is_empty() || (self.has_every_sheet && value.contains("var(")) {
                    "unset"
                } else {
                    value
                },
            ))
        };
        let value = |name| style(&[name]).map(|(_, value)| value);
        let is_set = |name| value(name).is_some_and(|value| !is_nothing(value));
        let tag = element.map_or("", |element| element.tag);

        let mut paint = Paint { font: above.font.inside(element, above.units, &style), ..above };
        if let Some(scheme) =
            value("color-scheme").filter(|scheme| !matches!(*scheme, "inherit" | "unset"))
        {
            let prefers_dark = self.scene.screen.is_some_and(|screen| screen.dark);
            paint.is_dark =
                Some(scheme.contains("dark") && (prefers_dark || !scheme.contains("light")));
        }
        if tag == "html" {
            paint.units.rem = paint.font.size;
        }
        if tag == "html" && self.has_every_sheet {
            paint.is_dark = paint.is_dark.or_else(|| Some(self.asks_for_dark()));
            (paint.ink, paint.ground) = (paint.colour("canvastext"), paint.colour("canvas"));
        }
        let [usual_ink, usual_fill] = element.map_or([None; 2], by_default);
        let known = |paint: &Paint, usual| {
            if self.has_every_sheet { paint.colour(usual) } else { Err(NO_COLOUR) }
        };
        paint.ink = match style(&["all", "-webkit-text-fill-color", "color"]) {
            None | Some((_, "revert" | "revert-layer")) => {
                usual_ink.map_or(paint.ink, |usual| known(&paint, usual))
            }
            Some((_, "inherit" | "unset")) => paint.ink,
            Some((_, "initial")) => known(&paint, "canvastext"),
            Some((_, colour)) => paint.colour(colour),
        };
        paint.fill = match style(&["all", "background", "background-color"]) {
            _ if style(&["all", "background", "background-image"])
                .is_some_and(|(_, image)| has_image(image)) =>
            {
                Err(COVERED)
            }
            None | Some((_, "revert" | "revert-layer")) => {
                usual_fill.map_or(Ok(Colour::CLEAR), |usual| known(&paint, usual))
            }
            Some((_, "inherit")) => above.fill,
            Some((_, "initial" | "unset")) => Ok(Colour::CLEAR),
            Some((_, background)) => fill_of(background, &paint),
        };

        let is_lifted = matches!(value("position"), Some("absolute" | "fixed"));
        let below = if is_lifted { Err(COVERED) } else { paint.ground };
        paint.ground = paint.fill.and_then(|fill| match fill.alpha() {
            1.0 => Ok(fill),
            _ => Ok(fill.over(below?)),
        });
        let opacity = value("opacity").filter(|opacity| !is_nothing(opacity)).map(|opacity| {
            let share = Units::default().quantity(opacity).ok_or(NO_COLOUR)?;
            Ok::<_, &str>((share.0 / if share.1 == "%" { 100.0 } else { 1.0 }).clamp(0.0, 1.0))
        });
        if let Some(opacity) = opacity.filter(|opacity| *opacity != Ok(1.0)) {
            paint.is_transparent |= opacity == Ok(0.0);
            let through = opacity.and_then(|opacity| Ok(below?.faded(1.0 - opacity)));
            paint.veil = through.and_then(|through| Ok(above.veil?.over(through)));
        }
        if ["filter", "mix-blend-mode", "text-shadow"].into_iter().any(is_set) {
            paint.veil = Err(COVERED);
        }

        let is_at_most = |name, most: f64| {
            let length = value(name).filter(|length| !length.ends_with('%'));
            length.and_then(|length| paint.pixels(length)).is_some_and(|pixels| pixels <= most)
        };
        paint.is_off_screen |= is_at_most("text-indent", -999.0)
            || (is_lifted
                && (is_at_most("left", -999.0)
                    || is_at_most("top", -999.0)
                    || is_at_most("width", 1.0)
                    || is_set("clip")));
        paint
    }

    /// Whether a `<meta name="color-scheme">` turns the page dark.
    fn asks_for_dark(&self) -> bool {
        let all = self.scene.all().map(|id| Element::at(self.scene, id));
        let mut metas =
            all.filter(|one| one.tag == "meta" && one.get("name") == Some("color-scheme"));
        let scheme = metas.next().and_then(|meta| meta.get("content")).unwrap_or_default();
        let prefers_dark = self.scene.screen.is_some_and(|screen| screen.dark);
        scheme.contains("dark") && (prefers_dark || !scheme.contains("light"))
    }

    fn is_backdrop(&self, id: Id, around: &Paint) -> bool {
        let element = Element::at(self.scene, id);
        let is_picture = |at| matches!(self.scene.kind(at), "img" | "picture" | "video" | "canvas");
        let has = |name| element.keyword(name).is_some_and(|value| !is_nothing(value));
        let is_spread = || {
            has("inset")
                || (has("top") && has("bottom"))
                || element.keyword("height") == Some("100%")
        };
        let holds_picture = || self.scene.children(id).any(is_picture);
        element.keyword("position") == Some("absolute")
            && self.scene.undrawn(id).is_none()
            && (is_picture(id) || (is_spread() && (draws(element, around) || holds_picture())))
    }
}

/// Whether a `::before` or an `::after` may lie behind its element's text.
fn covers(part: Element, around: &Paint) -> bool {
    let is_thin = |side| {
        let length = part.keyword(side).filter(|length| !length.ends_with('%'));
        length.and_then(|length| around.pixels(length)).is_some_and(|pixels| pixels <= THIN)
    };
    matches!(part.keyword("position"), Some("absolute" | "fixed"))
        && !is_thin("width")
        && !is_thin("height")
        && draws(part, around)
}

/// The ink and the background that browsers give an element by themselves.
fn by_default(element: Element) -> [Option<&'static str>; 2] {
    let both = |ink, fill| [Some(ink), Some(fill)];
    match element.tag {
        "a" if element.has("href") => [Some("linktext"), None],
        _ if element.tag == "button" || element.is_text_button() => {
            both("buttontext", "buttonface")
        }
        "input" | "select" | "textarea" => both("fieldtext", "field"),
        "mark" => both("marktext", "mark"),
        "dialog" => both("canvastext", "canvas"),
        _ => [None; 2],
    }
}

pub fn is_nothing(value: &str) -> bool {
    matches!(value, "none" | "normal" | "auto" | "initial" | "inherit" | "unset" | "revert")
}

fn has_image(background: &str) -> bool {
    ["url(", "gradient(", "image-set(", "cross-fade("]
        .iter()
        .any(|image| background.contains(image))
}

/// The colour in a `background`, which may have other parts too.
fn fill_of(background: &str, paint: &Paint) -> Known {
    let parts = components(background);
    let is_other = |part: &&str| paint.pixels(part).is_some() || !part.contains(['(', '#']);
    match parts.iter().find_map(|part| paint.colour(part).ok()) {
        Some(colour) => Ok(colour),
        None if parts.iter().all(is_other) && !background.contains("currentcolor") => {
            Ok(Colour::CLEAR)
        }
        None => Err(NO_COLOUR),
    }
}

/// Whether a box has a background that may show.
fn draws(element: Element, around: &Paint) -> bool {
    let image = element.strongest(&["background", "background-image"]);
    let fill = element
        .strongest(&["background", "background-color"])
        .map(|(_, fill)| fill_of(fill, around));
    element.keyword("opacity") != Some("0")
        && (image.is_some_and(|(_, image)| has_image(image))
            || fill.is_some_and(|fill| !fill.is_ok_and(|fill| fill.alpha() == 0.0)))
}
