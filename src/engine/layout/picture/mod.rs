//! [`Picture`]: a layout as filled and stroked shapes, from which SVG and PNG are both made.

#[cfg(feature = "cli")]
mod png;
mod svg;

use std::sync::Arc;

use kurbo::{Affine, BezPath, Insets, Point, Rect, RoundedRect, Shape};

use super::Layout;
use super::paint::{Ink, Letters, Line, Mark, Radii};
use super::text::{self, Face};
use super::values::Rgba;

/// How far a curve may be from a true arc, in points.
const ACCURACY: f64 = 0.05;
/// A shadow is so many faint shapes, each inside the last.
const SHADOW_STEPS: u8 = 6;
const PLACEHOLDER: Rgba = [120, 130, 150, 50];
const PLACEHOLDER_INK: Rgba = [100, 110, 130, 170];

enum Outline {
    Path(BezPath),
    Glyph(Arc<Face>, u32),
}

#[derive(Clone, Copy)]
enum Pen {
    Fill,
    EvenOdd,
    Stroke { line: Line, is_dashed: bool },
}

struct Figure {
    outline: Outline,
    transform: Affine,
    colour: Rgba,
    pen: Pen,
    clip: Option<usize>,
}

pub struct Picture {
    /// In points. It is as wide as the screen, and no higher than the tree or the screen.
    pub size: [f64; 2],
    density: f64,
    figures: Vec<Figure>,
    /// Each on the screen, with the one around it.
    clips: Vec<(BezPath, Option<usize>)>,
}

impl Picture {
    pub fn of(layout: &Layout) -> Self {
        let (painting, screen) = (layout.painting(), layout.screen);
        let seen = || painting.marks.iter().filter(|mark| mark.is_seen());
        let bottom = seen()
            .map(|mark| mark.shown().y1)
            .fold(layout.extent().unwrap_or_default().y1, f64::max);
        let size = [screen.width, bottom.ceil().clamp(1.0, screen.height)];
        let mut picture =
            Self { size, density: screen.density, figures: Vec::new(), clips: Vec::new() };
        // For each clip, what lies wholly inside it and those around it, and what lies inside at all.
        let mut limits: Vec<[Rect; 2]> = Vec::new();
        let canvas = Rect::new(0.0, 0.0, size[0], size[1]);
        for clip in &painting.clips {
            let [inner, outer] =
                clip.parent.map_or([super::place::EVERYWHERE, canvas], |parent| limits[parent]);
            let bounds = clip.transform.transform_rect_bbox(clip.rect);
            limits.push([inner.intersect(bounds).intersect(clip.uncut), outer.intersect(bounds)]);
            picture.clips.push((clip.transform * rounded(clip.rect, clip.radii), clip.parent));
        }
        for mark in seen() {
            let (bounds, clip) = (mark.bounds(), mark.within.clip);
            if !bounds.intersect(clip.map_or(canvas, |at| limits[at][1])).is_zero_area() {
                let is_cut = |&at: &usize| !limits[at][0].inflate(0.1, 0.1).contains_rect(bounds);
                Drawing { figures: &mut picture.figures, mark, clip: clip.filter(is_cut) }.draw();
            }
        }
        picture
    }
}

struct Drawing<'d, 'a> {
    figures: &'d mut Vec<Figure>,
    mark: &'d Mark<'a>,
    clip: Option<usize>,
}

impl Drawing<'_, '_> {
    fn add(&mut self, outline: Outline, transform: Affine, mut colour: Rgba, pen: Pen) {
        colour[3] = (f32::from(colour[3]) * self.mark.within.opacity).round() as u8;
        let transform = self.mark.within.transform * transform;
        self.figures.extend((colour[3] > 0).then_some(Figure {
            outline,
            transform,
            colour,
            pen,
            clip: self.clip,
        }));
    }

    fn path(&mut self, path: BezPath, colour: Rgba, pen: Pen) {
        self.add(Outline::Path(path), Affine::IDENTITY, colour, pen);
    }

    fn draw(&mut self) {
        let rect = self.mark.rect;
        match &self.mark.ink {
            &Ink::Fill(colour, radii) => self.path(rounded(rect, radii), colour, Pen::Fill),
            &Ink::Border { widths, colours, radii, is_dashed } => {
                self.border(widths, colours, radii, is_dashed)
            }
            &Ink::Shadow { colour: [red, green, blue, alpha], blur, radii } => {
                for step in 0..SHADOW_STEPS {
                    let inset = blur * (f64::from(step) + 0.5) / f64::from(SHADOW_STEPS);
                    let shape = rounded(
                        rect.inset(-inset),
                        radii.map(|radius| (radius + blur / 2.0 - inset).max(0.0)),
                    );
                    self.path(shape, [red, green, blue, alpha.div_ceil(SHADOW_STEPS)], Pen::Fill);
                }
            }
            Ink::Text(letters) => self.letters(letters),
            Ink::Path { path, colour, line, is_even_odd } => {
                let fill = if *is_even_odd { Pen::EvenOdd } else { Pen::Fill };
                self.path(
                    path.clone(),
                    *colour,
                    line.map_or(fill, |line| Pen::Stroke { line, is_dashed: false }),
                );
            }
            &Ink::Placeholder(name, radii) => self.placeholder(name, radii),
            Ink::None => {}
        }
    }

    fn border(&mut self, widths: [f64; 4], colours: [Rgba; 4], radii: Radii, is_dashed: bool) {
        let (outer, [left, top, right, bottom]) = (self.mark.rect, widths);
        let inner = outer - Insets::new(left, top, right, bottom);
        let widest = (0..4).max_by(|&a, &b| widths[a].total_cmp(&widths[b])).unwrap_or(0);
        let is_one_colour =
            (0..4).all(|side| widths[side] == 0.0 || colours[side] == colours[widest]);
        if is_dashed && widths == [left; 4] {
            let pen = Pen::Stroke { line: Line { width: left, is_round: false }, is_dashed };
            self.path(rounded(outer.inset(-left / 2.0), radii), colours[0], pen);
        } else if is_one_colour {
            let mut ring = rounded(outer, radii);
            if inner.width() > 0.0 && inner.height() > 0.0 {
                ring.extend(rounded(inner, radii.map(|radius| (radius - widths[widest]).max(0.0))));
            }
            self.path(ring, colours[widest], Pen::EvenOdd);
        } else {
            let corners =
                |Rect { x0, y0, x1, y1 }| [(x0, y1), (x0, y0), (x1, y0), (x1, y1)].map(Point::from);
            let (outer, inner) = (corners(outer), corners(inner));
            for (side, next) in
                (0..4).map(|side| (side, (side + 1) % 4)).filter(|&(side, _)| widths[side] > 0.0)
            {
                let mut edge = BezPath::new();
                edge.move_to(outer[side]);
                [outer[next], inner[next], inner[side]]
                    .into_iter()
                    .for_each(|corner| edge.line_to(corner));
                edge.close_path();
                self.path(edge, colours[side], Pen::Fill);
            }
        }
    }

    fn letters(&mut self, letters: &Letters) {
        let (size, slant) = (letters.size, if letters.is_slanted { -0.2 } else { 0.0 });
        let shape =
            Affine::skew(slant, 0.0) * Affine::scale_non_uniform(size * letters.stretch, size);
        for &(glyph, at, width) in &letters.glyphs {
            if glyph != 0 {
                let outline = Outline::Glyph(letters.face.clone(), glyph);
                self.add(
                    outline,
                    Affine::translate(at.to_vec2()) * shape,
                    letters.colour,
                    Pen::Fill,
                );
            } else if width > 0.0 {
                // An icon, or a letter of a font that is not at hand.
                let square =
                    Rect::new(at.x + 0.12 * width, at.y - 0.75 * size, at.x + 0.88 * width, at.y);
                let pen = Pen::Stroke {
                    line: Line { width: size / 14.0, is_round: false },
                    is_dashed: false,
                };
                self.path(rounded(square, [size / 8.0; 4]), letters.colour, pen);
            }
        }
    }

    /// A grey box, with its name if that fits and otherwise with a cross.
    fn placeholder(&mut self, name: &str, radii: Radii) {
        let rect = self.mark.rect;
        self.path(rounded(rect, radii), PLACEHOLDER, Pen::Fill);
        let (face, glyphs, width) = text::label(name);
        let size = (0.9 * rect.width() / width).min(0.8 * rect.height()).min(12.0);
        if name.is_empty() || size < 6.0 {
            let inner = rect.inset(-0.3 * radii.into_iter().fold(0.0, f64::max));
            let mut cross =
                kurbo::Line::new((inner.x0, inner.y0), (inner.x1, inner.y1)).to_path(ACCURACY);
            cross.extend(
                kurbo::Line::new((inner.x0, inner.y1), (inner.x1, inner.y0)).to_path(ACCURACY),
            );
            let pen = Pen::Stroke { line: Line { width: 0.5, is_round: false }, is_dashed: false };
            return self.path(cross, PLACEHOLDER_INK, pen);
        }
        for (glyph, x) in glyphs {
            let at =
                rect.center().to_vec2() + kurbo::Vec2::new((x - width / 2.0) * size, 0.35 * size);
            self.add(
                Outline::Glyph(face.clone(), glyph),
                Affine::translate(at) * Affine::scale(size),
                PLACEHOLDER_INK,
                Pen::Fill,
            );
        }
    }
}

fn rounded(rect: Rect, [a, b, c, d]: Radii) -> BezPath {
    match [a, b, c, d] == [0.0; 4] {
        true => rect.to_path(ACCURACY),
        false => RoundedRect::from_rect(rect, (a, b, c, d)).to_path(ACCURACY),
    }
}
