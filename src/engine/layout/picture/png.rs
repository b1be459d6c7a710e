//! A picture as PNG, with the screen's own pixels.
//!
//! It is drawn a band of rows at a time, which stays in the processor's cache. Each letter is drawn
//! once, and then stamped.

use std::io::Write;

use foldhash::HashMap;
use kurbo::{Affine, BezPath, PathEl, Point, Rect};
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash,
    Transform,
};

use super::{Figure, Outline, Pen, Picture};
use crate::engine::problem::Problem;

const MOST_PIXELS: f64 = 50e6;
const BAND_ROWS: u32 = 48;
/// A letter with more pixels than this is drawn as any other shape is.
const LARGEST_STAMP: f64 = 40_000.0;
/// At how many places within a pixel a stamp can start.
const STEPS: f64 = 2.0;

/// A figure, ready for any band.
struct Ready<'p> {
    figure: &'p Figure,
    /// In pixels.
    bounds: Rect,
    form: Form,
}

enum Form {
    Path(Path),
    Stamp(usize),
}

#[derive(Default)]
struct Stamps {
    /// How much of each pixel a letter covers, and where those pixels are from the letter's start.
    all: Vec<(Mask, Rect)>,
    known: HashMap<(u64, u32, [u64; 6]), Option<usize>>,
}

impl Picture {
    pub fn png(&self) -> Result<Vec<u8>, Problem> {
        let [width, height] = self.size.map(|points| (points * self.density).ceil());
        let band = Pixmap::new(width as u32, BAND_ROWS).filter(|_| width * height <= MOST_PIXELS);
        let band = band.ok_or_else(|| {
            Problem::new(format!(
                "the picture would have {width} × {height} pixels, and the limit is 50 million"
            ))
            .help("write an .svg file, or give the screen a lower `density`")
        })?;
        let mut bytes = Vec::new();
        let written = self.encode(band, height as u32, &mut bytes);
        written.map(|()| bytes).map_err(|error| Problem::new(format!("cannot make a PNG: {error}")))
    }

    fn encode(
        &self,
        mut band: Pixmap,
        height: u32,
        bytes: &mut Vec<u8>,
    ) -> Result<(), png::EncodingError> {
        let mut stamps = Stamps::default();
        let figures: Vec<Ready> =
            self.figures.iter().filter_map(|figure| self.ready(figure, &mut stamps)).collect();
        let mut encoder = png::Encoder::new(bytes, band.width(), height);
        // Every pixel is opaque, so its colour needs no dividing by its alpha.
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_filter(png::Filter::Up);
        let mut writer = encoder.write_header()?;
        let mut rows = writer.stream_writer_with_size(1 << 16)?;
        for top in (0..height).step_by(BAND_ROWS as usize) {
            band.fill(Color::WHITE);
            self.draw(&figures, &stamps, &mut band, top.into());
            rows.write_all(
                &band.data()[..4 * (band.width() * BAND_ROWS.min(height - top)) as usize],
            )?;
        }
        rows.finish()?;
        writer.finish()
    }

    fn ready<'p>(&self, figure: &'p Figure, stamps: &mut Stamps) -> Option<Ready<'p>> {
        let transform = Affine::scale(self.density) * figure.transform;
        let path = match &figure.outline {
            Outline::Path(path) => path,
            Outline::Glyph(face, glyph) => {
                let start = (transform.translation() * STEPS).round() / STEPS;
                let within = transform.with_translation(start - start.floor());
                let Stamps { all, known } = stamps;
                let key = (face.id, *glyph, within.as_coeffs().map(f64::to_bits));
                let make = || {
                    all.push(stamp(within * face.outline(*glyph))?);
                    Some(all.len() - 1)
                };
                if let Some(at) = *known.entry(key).or_insert_with(make) {
                    return Some(Ready {
                        figure,
                        bounds: all[at].1 + start.floor(),
                        form: Form::Stamp(at),
                    });
                }
                &face.outline(*glyph)
            }
        };
        let reach = if let Pen::Stroke { line, .. } = figure.pen { 2.0 * line.width } else { 0.0 };
        let bounds = transform.transform_rect_bbox(path.control_box().inset(reach));
        Some(Ready { figure, bounds, form: Form::Path(converted(path)?) })
    }

    fn draw(&self, figures: &[Ready], stamps: &Stamps, band: &mut Pixmap, top: f64) {
        let to_band = Affine::translate((0.0, -top)) * Affine::scale(self.density);
        let is_here = |ready: &&Ready| {
            ready.bounds.y1 >= top && ready.bounds.y0 <= top + f64::from(BAND_ROWS)
        };
        let mut last: Option<(usize, Option<Mask>)> = None;
        for Ready { figure, bounds, form } in figures.iter().filter(is_here) {
            if let Some(clip) =
                figure.clip.filter(|clip| last.as_ref().is_none_or(|(last, _)| last != clip))
            {
                last = Some((clip, self.mask(clip, band, to_band)));
            }
            let mask =
                last.as_ref().filter(|_| figure.clip.is_some()).and_then(|(_, mask)| mask.as_ref());
            match form {
                _ if mask.is_some() != figure.clip.is_some() => {}
                Form::Path(path) => {
                    draw_path(band, path, figure, matrix(to_band * figure.transform), mask)
                }
                Form::Stamp(at) => press(
                    band,
                    &stamps.all[*at].0,
                    Point::new(bounds.x0, bounds.y0 - top),
                    figure.colour,
                    mask,
                ),
            }
        }
    }

    fn mask(&self, clip: usize, band: &Pixmap, to_band: Affine) -> Option<Mask> {
        let (mut mask, (own, parent)) =
            (Mask::new(band.width(), band.height())?, &self.clips[clip]);
        mask.fill_path(&converted(own)?, FillRule::Winding, true, matrix(to_band));
        for at in std::iter::successors(*parent, |&at| self.clips[at].1) {
            mask.intersect_path(
                &converted(&self.clips[at].0)?,
                FillRule::Winding,
                true,
                matrix(to_band),
            );
        }
        Some(mask)
    }
}

fn stamp(outline: BezPath) -> Option<(Mask, Rect)> {
    let bounds =
        Some(outline.control_box().expand()).filter(|bounds| bounds.area() <= LARGEST_STAMP)?;
    let mut mask = Mask::new(bounds.width() as u32, bounds.height() as u32)?;
    let to_corner = matrix(Affine::translate(-bounds.origin().to_vec2()));
    mask.fill_path(&converted(&outline)?, FillRule::Winding, true, to_corner);
    Some((mask, bounds))
}

fn press(band: &mut Pixmap, stamp: &Mask, corner: Point, colour: [u8; 4], clip: Option<&Mask>) {
    let (width, [left, top]) = (i64::from(band.width()), [corner.x as i64, corner.y as i64]);
    let pixels = band.data_mut();
    for (y, row) in (top..).zip(stamp.data().chunks(stamp.width() as usize)) {
        let is_inside = |&(x, &cover): &(i64, &u8)| cover > 0 && (0..width).contains(&x);
        for (x, &cover) in
            (left..).zip(row).take_while(|_| (0..BAND_ROWS.into()).contains(&y)).filter(is_inside)
        {
            let at = (y * width + x) as usize;
            let share = u32::from(cover)
                * u32::from(colour[3])
                * clip.map_or(255, |clip| clip.data()[at].into())
                / 65_025;
            for (old, new) in pixels[4 * at..4 * at + 3].iter_mut().zip(colour) {
                *old =
                    ((u32::from(new) * share + u32::from(*old) * (255 - share) + 127) / 255) as u8;
            }
        }
    }
}

fn draw_path(
    band: &mut Pixmap,
    path: &Path,
    figure: &Figure,
    transform: Transform,
    mask: Option<&Mask>,
) {
    let (mut paint, [red, green, blue, alpha]) = (Paint::default(), figure.colour);
    paint.set_color_rgba8(red, green, blue, alpha);
    match figure.pen {
        Pen::Fill => band.fill_path(path, &paint, FillRule::Winding, transform, mask),
        Pen::EvenOdd => band.fill_path(path, &paint, FillRule::EvenOdd, transform, mask),
        Pen::Stroke { line, is_dashed } => {
            let width = line.width as f32;
            let stroke = Stroke {
                width,
                line_cap: if line.is_round { LineCap::Round } else { LineCap::Butt },
                line_join: if line.is_round { LineJoin::Round } else { LineJoin::Miter },
                dash: is_dashed.then(|| StrokeDash::new(vec![3.0 * width; 2], 0.0)).flatten(),
                ..Stroke::default()
            };
            band.stroke_path(path, &paint, &stroke, transform, mask);
        }
    }
}

fn matrix(transform: Affine) -> Transform {
    let [a, b, c, d, x, y] = transform.as_coeffs().map(|part| part as f32);
    Transform::from_row(a, b, c, d, x, y)
}

fn converted(path: &BezPath) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for element in path.iter() {
        match element {
            PathEl::MoveTo(a) => builder.move_to(a.x as f32, a.y as f32),
            PathEl::LineTo(a) => builder.line_to(a.x as f32, a.y as f32),
            PathEl::QuadTo(a, b) => builder.quad_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32),
            PathEl::CurveTo(a, b, c) => builder
                .cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, c.x as f32, c.y as f32),
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}
