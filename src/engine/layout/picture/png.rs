//! A picture as PNG, with the screen's own pixels.

use std::collections::HashMap;

use kurbo::{Affine, BezPath, PathEl};
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Mask, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use super::{Outline, Pen, Picture};
use crate::engine::problem::Problem;

/// That takes 200 MB while it is drawn.
const MOST_PIXELS: f64 = 50e6;

impl Picture {
    pub fn png(&self) -> Result<Vec<u8>, Problem> {
        let [width, height] = self.size.map(|points| (points * self.density).ceil());
        let pixmap = (width * height <= MOST_PIXELS).then(|| Pixmap::new(width as u32, height as u32));
        let mut pixmap = pixmap.flatten().ok_or_else(|| {
            Problem::new(format!("the picture would have {width} × {height} pixels, and the limit is 50 million"))
                .help("write an .svg file, or give the screen a lower `density`")
        })?;
        pixmap.fill(Color::WHITE);
        self.draw(&mut pixmap);
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, pixmap.width(), pixmap.height());
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_filter(png::Filter::Up);
        // Every pixel is opaque, so its colour needs no dividing by its alpha.
        let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(pixmap.data()));
        written.map_err(|error| Problem::new(format!("cannot make a PNG: {error}")))?;
        Ok(bytes)
    }

    fn draw(&self, pixmap: &mut Pixmap) {
        let to_pixels = Affine::scale(self.density);
        let (mut glyphs, mut mask) = (HashMap::new(), None::<(usize, Mask)>);
        for figure in &self.figures {
            let own;
            let path = match &figure.outline {
                Outline::Glyph(face, glyph) => {
                    &*glyphs.entry((face.id, *glyph)).or_insert_with(|| converted(&face.outline(*glyph)))
                }
                Outline::Path(path) => {
                    own = converted(path);
                    &own
                }
            };
            if let Some(clip) = figure.clip.filter(|clip| mask.as_ref().is_none_or(|(last, _)| last != clip)) {
                mask = self.mask(clip, pixmap).map(|made| (clip, made));
            }
            let mask = mask.as_ref().filter(|_| figure.clip.is_some()).map(|(_, mask)| mask);
            let Some(path) = path.as_ref().filter(|_| mask.is_some() == figure.clip.is_some()) else { continue };
            let (mut paint, [red, green, blue, alpha]) = (Paint::default(), figure.colour);
            paint.set_color_rgba8(red, green, blue, alpha);
            let transform = matrix(to_pixels * figure.transform);
            match figure.pen {
                Pen::Fill => pixmap.fill_path(path, &paint, FillRule::Winding, transform, mask),
                Pen::EvenOdd => pixmap.fill_path(path, &paint, FillRule::EvenOdd, transform, mask),
                Pen::Stroke { line, is_dashed } => {
                    let width = line.width as f32;
                    let stroke = Stroke {
                        width,
                        line_cap: if line.is_round { LineCap::Round } else { LineCap::Butt },
                        line_join: if line.is_round { LineJoin::Round } else { LineJoin::Miter },
                        dash: is_dashed.then(|| StrokeDash::new(vec![3.0 * width; 2], 0.0)).flatten(),
                        ..Stroke::default()
                    };
                    pixmap.stroke_path(path, &paint, &stroke, transform, mask);
                }
            }
        }
    }

    fn mask(&self, clip: usize, pixmap: &Pixmap) -> Option<Mask> {
        let (mut mask, scale) = (Mask::new(pixmap.width(), pixmap.height())?, matrix(Affine::scale(self.density)));
        let (own, parent) = &self.clips[clip];
        mask.fill_path(&converted(own)?, FillRule::Winding, true, scale);
        let inner = kurbo::Shape::bounding_box(own);
        for at in std::iter::successors(*parent, |&at| self.clips[at].1) {
            let shape = &self.clips[at].0;
            let corners = [(inner.x0, inner.y0), (inner.x1, inner.y0), (inner.x0, inner.y1), (inner.x1, inner.y1)];
            let centre = inner.center();
            // Going through every pixel is the slow part, and most clips lie inside those around them.
            if !corners.into_iter().all(|corner| kurbo::Shape::contains(shape, centre.lerp(corner.into(), 0.999))) {
                mask.intersect_path(&converted(shape)?, FillRule::Winding, true, scale);
            }
        }
        Some(mask)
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
            PathEl::CurveTo(a, b, c) => {
                builder.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, c.x as f32, c.y as f32)
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}
