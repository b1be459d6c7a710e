//! [`Painting`]: all that is painted, as a flat list of marks from the back to the front.
//!
//! No mark says which node is inside which, so two trees that differ only in wrappers have the same
//! list. Whatever is not modelled goes into the `context` of every mark that it could touch.

mod decoration;
mod svg;
mod unmodelled;

use std::sync::Arc;

use kurbo::{Affine, BezPath, Insets, Point, Rect};
pub use unmodelled::{is_unpainted, pointer_events};

use super::parts::Part;
use super::place::EVERYWHERE;
use super::text::{Face, Word};
use super::values::{Rgba, colour, digest, number};
use super::{Layout, Placed};
use crate::engine::tree::{Entries, Id, Value};

/// From the top left corner, clockwise.
pub type Radii = [f64; 4];

pub enum Ink<'a> {
    Fill(Rgba, Radii),
    Border {
        widths: [f64; 4],
        colours: [Rgba; 4],
        radii: Radii,
        is_dashed: bool,
    },
    Shadow {
        colour: Rgba,
        blur: f64,
        radii: Radii,
    },
    Text(Letters),
    Path {
        path: BezPath,
        colour: Rgba,
        line: Option<Line>,
        is_even_odd: bool,
    },
    /// A picture, or a view that is not modelled, with what to call it.
    Placeholder(&'a str, Radii),
    /// Something that may matter on a phone, and cannot be seen here.
    None,
}

#[derive(Clone, Copy)]
pub struct Line {
    pub width: f64,
    pub is_round: bool,
}

pub struct Letters {
    pub face: Arc<Face>,
    pub size: f64,
    pub stretch: f64,
    pub is_slanted: bool,
    pub colour: Rgba,
    /// Without one, the phone's theme decides.
    pub has_own_colour: bool,
    /// Each glyph, the start of its baseline, and its width. Glyph 0 is one that the face lacks.
    pub glyphs: Vec<(u32, Point, f64)>,
}

pub struct Mark<'a> {
    pub node: Id,
    pub ink: Ink<'a>,
    /// Equal for two inks that paint the same in the same place.
    pub identity: u64,
    pub rect: Rect,
    pub within: Within,
}

/// What the boxes around a mark do to it.
#[derive(Clone, Copy)]
pub struct Within {
    pub transform: Affine,
    pub opacity: f32,
    /// The part of the screen that they let through, or that can be scrolled into view.
    pub window: Rect,
    pub clip: Option<usize>,
    pub context: u64,
    /// Whether it is in a mock, which may do anything with its children.
    pub is_doubtful: bool,
    /// Whether `pointerEvents` keeps touches from it.
    is_numb: bool,
}

pub struct Clip {
    pub rect: Rect,
    pub radii: Radii,
    pub transform: Affine,
    pub parent: Option<usize>,
    /// A part of the screen that no corner of this clip, or of one around it, reaches into.
    pub uncut: Rect,
    /// Equal for two chains of clips whose corners cut the same.
    pub corners: u64,
}

#[derive(Default)]
pub struct Painting<'a> {
    pub marks: Vec<Mark<'a>>,
    pub clips: Vec<Clip>,
    /// For each box, how many marks are behind it.
    pub starts: Vec<usize>,
}

impl Mark<'_> {
    pub fn bounds(&self) -> Rect {
        self.within.transform.transform_rect_bbox(self.rect)
    }

    pub fn shown(&self) -> Rect {
        self.bounds().intersect(self.within.window)
    }

    /// Whether it puts colour on the screen, as far as is modelled.
    pub fn is_seen(&self) -> bool {
        !matches!(self.ink, Ink::None) && self.within.opacity > 0.0 && !self.shown().is_zero_area()
    }
}

struct Painter<'p, 'a> {
    layout: &'p Layout<'a>,
    painting: Painting<'a>,
    has_controls: bool,
}

impl<'a> Painting<'a> {
    pub fn of(layout: &Layout<'a>) -> Self {
        let (nodes, starts) = (&layout.nodes, vec![0; layout.placed.len()]);
        let has_controls = nodes.all().any(|id| unmodelled::takes_touches(nodes.props(id)));
        let mut painter =
            Painter { layout, painting: Self { starts, ..Self::default() }, has_controls };
        let (transform, window) = (Affine::IDENTITY, EVERYWHERE);
        let screen = Within {
            transform,
            opacity: 1.0,
            window,
            clip: None,
            context: 0,
            is_doubtful: false,
            is_numb: false,
        };
        painter.paint_all(&layout.roots, screen);
        painter.note_absent(None, screen);
        // In the app, the room that a component takes decides where its neighbours are.
        if let Some(extent) = layout.extent() {
            painter.note(0, "extent", extent, screen);
        }
        painter.painting
    }
}

impl<'a> Painter<'_, 'a> {
    fn mark(&mut self, node: Id, ink: Ink<'a>, identity: u64, rect: Rect, within: Within) {
        self.painting.marks.push(Mark { node, ink, identity, rect, within });
    }

    fn note(&mut self, node: Id, what: impl std::hash::Hash, rect: Rect, within: Within) {
        self.mark(node, Ink::None, digest(what), rect, within);
    }

    fn fill(&mut self, node: Id, colour: Rgba, radii: Radii, rect: Rect, within: Within) {
        if colour[3] > 0 && !rect.is_zero_area() {
            let identity = digest(("fill", colour, radii.map(hundredths)));
            self.mark(node, Ink::Fill(colour, radii), identity, rect, within);
        }
    }

    fn paint_all(&mut self, siblings: &[Id], within: Within) {
        let layout = self.layout;
        let mut all: Vec<_> =
            siblings.iter().filter_map(|&id| Some((id, layout.placed(id)?))).collect();
        all.sort_by_cached_key(|(_, placed)| {
            let level = |key| {
                let entry = placed.described.style.iter().find(|entry| entry.key == key);
                entry
                    .and_then(|entry| number(entry.value))
                    .map_or(0, |level| hundredths(level.into()))
            };
            let elevation = if layout.screen.is_ios() { 0 } else { level("elevation") };
            (placed.described.part == Part::Modal, elevation, level("zIndex"))
        });
        all.into_iter().for_each(|(id, placed)| self.paint(id, placed, within));
    }

    fn paint(&mut self, id: Id, placed: &Placed<'a>, above: Within) {
        let (nodes, part, rect) = (&self.layout.nodes, placed.described.part, placed.rect);
        self.painting.starts[id] = self.painting.marks.len();
        let mut style = placed.described.style.clone();
        let decoration = decoration::Decoration::take(&mut style, placed, self.layout);
        let mut within = Within {
            transform: placed.transform,
            opacity: above.opacity * decoration.opacity,
            window: placed.window,
            is_doubtful: above.is_doubtful || part == Part::Unknown,
            ..above
        };
        if part == Part::Modal {
            (within.opacity, within.clip) = (1.0, None);
        }
        let mut unknown = unmodelled::of(nodes.kind(id), part, nodes.props(id), style);
        for (span, style) in &placed.spans {
            let more =
                unmodelled::of(nodes.kind(*span), Part::Text, nodes.props(*span), style.clone());
            unknown = more.map(|more| digest((unknown, more, digest(nodes.node(id))))).or(unknown);
        }
        // Marks that overlap show through each other only if they are faded apart.
        let is_group =
            decoration.opacity > 0.0 && decoration.opacity < 1.0 && !placed.children.is_empty();
        if unknown.is_some() || is_group {
            within.context = digest((above.context, unknown, is_group));
        }
        if unknown.is_some() {
            self.note(id, "unmodelled", rect, within);
        }
        let touches = unmodelled::pointer_events(nodes.props(id));
        // A view that paints nothing still keeps touches from the controls under it.
        let may_cover = placed.is_absolute && self.has_controls;
        if (may_cover || unmodelled::takes_touches(nodes.props(id)))
            && !(above.is_numb || touches.ends_with("none"))
        {
            self.note(id, "touches", rect, within);
        }
        within.is_numb |= matches!(touches, "none" | "box-only");
        self.decorate(id, &decoration, rect, within);
        let outside = within;
        if placed.clips || part == Part::Image {
            let [left, top, right, bottom] = placed.described.border.map(f64::from);
            within.clip = Some(self.clip(
                rect - Insets::new(left, top, right, bottom),
                decoration.radii,
                within,
            ));
        }
        self.paint_content(id, placed, decoration.radii, within, outside);
        self.paint_all(&placed.children, within);
        if part == Part::Scroll {
            let content = placed.children.iter().filter_map(|&child| self.layout.placed(child));
            let reach = content.map(|child| child.outer).reduce(|a, b| a.union(b));
            self.note(id, "how far it scrolls", reach.unwrap_or(rect), outside);
        }
        if part != Part::Svg && placed.lines.is_none() {
            self.note_absent(Some(id), within);
        }
    }

    /// A child that is not displayed now may be later, and a mock may show one that has no box.
    fn note_absent(&mut self, parent: Option<Id>, within: Within) {
        let (layout, nodes) = (self.layout, &self.layout.nodes);
        for child in nodes.children(parent).filter(|&child| layout.placed(child).is_none()) {
            self.note(child, (nodes.node(child), nodes.text(child)), Rect::ZERO, within);
        }
    }

    fn clip(&mut self, rect: Rect, radii: Radii, within: Within) -> usize {
        let (transform, above) = (within.transform, within.clip.map(|at| &self.painting.clips[at]));
        let (mut uncut, mut corners) =
            above.map_or((EVERYWHERE, 0), |above| (above.uncut, above.corners));
        let [_, slant, shear, ..] = transform.as_coeffs();
        let (radius, bounds) =
            (radii.into_iter().fold(0.0, f64::max), transform.transform_rect_bbox(rect));
        if radius > 0.0 || slant != 0.0 || shear != 0.0 {
            let is_upright = slant == 0.0 && shear == 0.0;
            let safe = transform.transform_rect_bbox(rect.inset(-0.3 * radius));
            uncut = if is_upright { uncut.intersect(safe) } else { Rect::ZERO };
            let edges = [bounds.x0, bounds.y0, bounds.x1, bounds.y1, slant, shear];
            corners = digest((corners, radii.map(hundredths), edges.map(hundredths)));
        }
        self.painting.clips.push(Clip {
            rect,
            radii,
            transform,
            parent: within.clip,
            uncut,
            corners,
        });
        self.painting.clips.len() - 1
    }

    fn paint_content(
        &mut self,
        id: Id,
        placed: &Placed<'a>,
        radii: Radii,
        inside: Within,
        outside: Within,
    ) {
        let (nodes, rect, content) = (&self.layout.nodes, placed.rect, placed.content);
        let (kind, props) = (nodes.kind(id), nodes.props(id));
        let own_colour = |key| props.get(key).and_then(colour);
        let centred = |[width, height]: [f32; 2]| {
            Rect::from_center_size(content.center(), (f64::from(width), f64::from(height)))
        };
        let natural = centred(placed.described.natural.unwrap_or_default());
        match placed.described.part {
            Part::Image => {
                let picture =
                    digest(("image", props.get("source"), props.get("src"), radii.map(hundredths)));
                self.mark(id, Ink::Placeholder("", radii), picture, rect, outside);
            }
            Part::Icon => {
                let glyph = digest(("icon", props.get("name"), props.get("color")));
                self.mark(id, Ink::Placeholder("", [2.0; 4]), glyph, natural, inside);
            }
            Part::Unknown | Part::Sized if placed.children.is_empty() && placed.lines.is_none() => {
                self.mark(id, Ink::Placeholder(kind, radii), 0, rect, outside);
            }
            Part::Gradient => self.fill(id, middle_of_gradient(props), radii, rect, outside),
            Part::Svg => self.paint_svg(id, content, inside),
            Part::Header => {
                self.fill(id, own_colour("backgroundColor").unwrap_or(WHITE), radii, rect, outside)
            }
            Part::Modal if !props.get("transparent").is_some_and(Value::is_truthy) => {
                self.fill(id, own_colour("backdropColor").unwrap_or(WHITE), radii, rect, outside);
            }
            Part::Spinner if props.get("animating") != Some(Value::Bool(false)) => {
                let (colours, width) = ([own_colour("color").unwrap_or(GREY); 4], natural.width());
                let (widths, radii) = ([width / 10.0; 4], [width / 2.0; 4]);
                let ring = Ink::Border { widths, colours, radii, is_dashed: false };
                self.mark(id, ring, digest(("spinner", colours)), natural, inside);
            }
            Part::Switch => {
                let is_on =
                    ["value", "on"].iter().any(|key| props.get(key).is_some_and(Value::is_truthy));
                let (track, radius) =
                    (if is_on { [52, 199, 89, 255] } else { GREY }, natural.height() / 2.0);
                let x =
                    if is_on != placed.is_rtl { natural.x1 - radius } else { natural.x0 + radius };
                let thumb = Rect::from_center_size(
                    (x, natural.center().y),
                    (2.0 * radius - 4.0, 2.0 * radius - 4.0),
                );
                self.fill(id, track, [radius; 4], natural, inside);
                self.fill(id, WHITE, [radius - 2.0; 4], thumb, inside);
            }
            _ => {}
        }
        self.paint_text(placed, inside);
    }

    fn paint_text(&mut self, placed: &Placed<'a>, mut within: Within) {
        let (Some(paragraph), Some(lines)) = (&placed.described.paragraph, &placed.lines) else {
            return;
        };
        let words = paragraph.words(lines, placed.content);
        let own_box = placed.rect.inflate(0.5, 0.5);
        if words.iter().any(|word| !own_box.contains_rect(word.rect)) {
            within.window =
                within.window.intersect(within.transform.transform_rect_bbox(placed.rect));
            within.clip = Some(self.clip(placed.rect, [0.0; 4], within));
        }
        let density = self.layout.screen.density;
        for word in words.iter().filter(|word| !word.is_view) {
            let (run, kind) = (&paragraph.runs[word.run], &paragraph.types[word.run]);
            let (style, size) = (&run.style, f64::from(kind.size) / density);
            self.fill(run.node, style.background.unwrap_or_default(), [0.0; 4], word.rect, within);
            let within = Within {
                context: digest((within.context, style.font(), style.colour.is_some())),
                ..within
            };
            if !word.glyphs.is_empty() && style.ink()[3] > 0 {
                let letters = Letters {
                    face: kind.face.clone(),
                    size,
                    stretch: kind.stretch.into(),
                    is_slanted: kind.is_slanted,
                    colour: style.ink(),
                    has_own_colour: style.colour.is_some(),
                    glyphs: glyphs_of(word, density),
                };
                let font = (kind.face.id, kind.is_slanted, hundredths(size));
                let identity = digest((word.text, word.glyphs.len(), font, letters.colour));
                let inked = Rect {
                    y0: word.baseline - 0.75 * size,
                    y1: word.baseline + 0.2 * size,
                    ..word.rect
                };
                self.mark(run.node, Ink::Text(letters), identity, inked, within);
            }
            for (is_drawn, drop) in [(style.is_underlined, 0.1), (style.is_struck, -0.3)] {
                let y0 = word.baseline + drop * size;
                let line = Rect { y0, y1: y0 + size / 16.0, ..word.rect };
                self.fill(
                    run.node,
                    if is_drawn { style.ink() } else { [0; 4] },
                    [0.0; 4],
                    line,
                    within,
                );
            }
        }
    }
}

const WHITE: Rgba = [255; 4];
const GREY: Rgba = [153, 153, 153, 255];

fn glyphs_of(word: &Word, density: f64) -> Vec<(u32, Point, f64)> {
    let (mut x, points) = (word.rect.x0, |pixels: f32| f64::from(pixels) / density);
    let placed = word.glyphs.iter().map(|glyph| {
        let at = Point::new(x + points(glyph.offset[0]), word.baseline + points(glyph.offset[1]));
        x += points(glyph.advance);
        (glyph.id, at, points(glyph.advance))
    });
    placed.collect()
}

/// A gradient is drawn flat, in the mean of its colours.
fn middle_of_gradient(props: Entries) -> Rgba {
    let Some(Value::List(stops)) = props.get("colors") else { return [0; 4] };
    let read = |&stop: &Value| colour(stop).or_else(|| super::values::processed_colour(stop));
    let stops: Vec<Rgba> = stops.iter().filter_map(read).collect();
    let sum = |at: usize| stops.iter().map(|stop| usize::from(stop[at])).sum::<usize>();
    [0, 1, 2, 3].map(|at| (sum(at) / stops.len().max(1)) as u8)
}

/// A length as something that can be hashed.
fn hundredths(length: f64) -> i64 {
    (length * 100.0).round() as i64
}
