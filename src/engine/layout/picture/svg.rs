//! A picture as SVG. Letters are shapes, so it needs no font, and none of an app's text is in its markup.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Write;

use kurbo::{Affine, BezPath, PathEl, Point};

use super::{Figure, Outline, Pen, Picture};

/// Glyphs are written at this size, so that whole numbers do for their points.
const GLYPH_SIZE: f64 = 500.0;

impl Picture {
    /// One element on each line. Two pictures share the lines for all that they have in common.
    pub fn svg(&self) -> String {
        let [width, height] = self.size;
        let mut out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
        );
        let (mut glyphs, mut clips) = (HashSet::new(), BTreeSet::new());
        for figure in &self.figures {
            if let Outline::Glyph(face, glyph) = &figure.outline
                && glyphs.insert((face.id, *glyph))
            {
                let data = data(&(Affine::scale(GLYPH_SIZE) * face.outline(*glyph)), 1.0);
                _ = writeln!(
                    out,
                    "<defs><path id=\"{}\" d=\"{data}\"/></defs>",
                    glyph_name(face, *glyph)
                );
            }
            let mut around = std::iter::successors(figure.clip, |&at| self.clips[at].1);
            around.all(|at| clips.insert(at));
        }
        for at in clips {
            let (shape, parent) = &self.clips[at];
            let within =
                parent.map(|parent| format!(" clip-path=\"url(#c{parent})\"")).unwrap_or_default();
            _ = writeln!(
                out,
                "<clipPath id=\"c{at}\"{within}><path d=\"{}\"/></clipPath>",
                data(shape, 100.0)
            );
        }
        let is_letter = |figure: &Figure| matches!(figure.outline, Outline::Glyph(..));
        let go_together = |a: &Figure, b: &Figure| {
            is_letter(a) && is_letter(b) && (a.colour, a.clip) == (b.colour, b.clip)
        };
        for figures in self.figures.chunk_by(go_together) {
            write_group(figures, &mut out);
        }
        out + "</svg>\n"
    }
}

fn glyph_name(face: &super::Face, glyph: u32) -> String {
    format!("g{:x}-{glyph}", face.id & 0xffff_ffff)
}

fn write_group(figures: &[Figure], out: &mut String) {
    let Figure { colour: [red, green, blue, alpha], pen, clip, .. } = figures[0];
    let colour = format!("#{red:02x}{green:02x}{blue:02x}");
    _ = match pen {
        Pen::Fill => write!(out, "<g fill=\"{colour}\""),
        Pen::EvenOdd => write!(out, "<g fill=\"{colour}\" fill-rule=\"evenodd\""),
        Pen::Stroke { line, is_dashed } => {
            let (width, ends) =
                (to(line.width, 100.0), if line.is_round { "round" } else { "butt" });
            let dashes = if is_dashed {
                format!(" stroke-dasharray=\"{}\"", 3.0 * width)
            } else {
                String::new()
            };
            write!(
                out,
                "<g fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\" stroke-linecap=\"{ends}\"{dashes}"
            )
        }
    };
    if alpha < 255 {
        _ = write!(out, " opacity=\"{}\"", to(f64::from(alpha) / 255.0, 1000.0));
    }
    if let Some(clip) = clip {
        _ = write!(out, " clip-path=\"url(#c{clip})\"");
    }
    out.push('>');
    for Figure { outline, transform, .. } in figures {
        _ = match outline {
            Outline::Path(path) => {
                write!(out, "<path d=\"{}\"{}/>", data(path, 100.0), placing(*transform))
            }
            Outline::Glyph(face, glyph) => {
                let placing = placing(*transform * Affine::scale(1.0 / GLYPH_SIZE));
                write!(out, "<use href=\"#{}\"{placing}/>", glyph_name(face, *glyph))
            }
        };
    }
    out.push_str("</g>\n");
}

fn placing(transform: Affine) -> String {
    let [a, b, c, d, x, y] = transform.as_coeffs();
    let ([a, b, c, d], [x, y]) =
        ([a, b, c, d].map(|part| to(part, 1e5)), [x, y].map(|part| to(part, 100.0)));
    if transform == Affine::IDENTITY {
        String::new()
    } else {
        format!(" transform=\"matrix({a} {b} {c} {d} {x} {y})\"")
    }
}

/// Rounded to one part in so many.
fn to(number: f64, parts: f64) -> f64 {
    (number * parts).round() / parts + 0.0
}

fn data(path: &BezPath, parts: f64) -> String {
    let mut out = String::new();
    for element in path.iter() {
        let (letter, points): (char, &[Point]) = match &element {
            PathEl::MoveTo(a) => ('M', &[*a]),
            PathEl::LineTo(a) => ('L', &[*a]),
            PathEl::QuadTo(a, b) => ('Q', &[*a, *b]),
            PathEl::CurveTo(a, b, c) => ('C', &[*a, *b, *c]),
            PathEl::ClosePath => ('Z', &[]),
        };
        out.push(letter);
        for (at, point) in points.iter().enumerate() {
            _ = write!(
                out,
                "{}{} {}",
                if at == 0 { "" } else { " " },
                to(point.x, parts),
                to(point.y, parts)
            );
        }
    }
    out
}
