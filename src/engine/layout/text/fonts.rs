//! [`Fonts`]: Roboto and the app's own. The system is never asked, so every machine gives the same boxes.

use std::sync::{Arc, LazyLock};

use damascene_fonts_roboto::{ROBOTO_BOLD, ROBOTO_MEDIUM, ROBOTO_REGULAR};
use harfrust::font::glyph::outline::{DrawMemory, DrawOptions, PathSink};
use harfrust::font::name::NameId;
use harfrust::{Font, GlyphId, Tag};
use kurbo::{Affine, BezPath, Point};

/// One weight of a font. Its lengths are shares of the font's size.
pub struct Face {
    /// It tells the face from every other, and is the same in every run.
    pub id: u64,
    pub(super) font: Font,
    pub(super) em: f32,
    /// How far a line reaches above its baseline, and below.
    pub(super) line: [f32; 2],
    /// The same for its tallest and deepest glyphs, which Android leaves room for.
    pub(super) padded: [f32; 2],
    weight: u16,
    pub(super) is_italic: bool,
}

#[derive(Default)]
pub struct Fonts(Vec<Named>);

struct Named {
    face: Arc<Face>,
    families: Vec<String>,
    /// The names of this face alone: its file's, and those inside the file.
    own_names: Vec<String>,
}

/// How well a face stands for what a style asks.
#[derive(Clone, Copy, PartialEq)]
pub enum FontMatch {
    Same,
    /// It has another weight or slant.
    SameFamily,
    /// Roboto, for the system's font on iOS.
    System,
    Unknown,
}

static ROBOTO: LazyLock<[Arc<Face>; 3]> = LazyLock::new(|| {
    [ROBOTO_REGULAR, ROBOTO_MEDIUM, ROBOTO_BOLD].map(|bytes| {
        let face = Font::new(bytes, 0).and_then(|font| Face::new(font, bytes.len() as u64, None));
        face.expect("Roboto is a whole font")
    })
});

impl Fonts {
    /// Nothing, if the bytes are no font.
    pub fn add(&mut self, file_stem: &str, bytes: Vec<u8>) -> Option<()> {
        let file = xxhash_rust::xxh3::xxh3_64(&bytes);
        let font = Font::new(bytes, 0)?;
        let names = |ids: [NameId; 2]| {
            let name = |id| Some(font.names().get(id)?.english_or_first()?.name().to_string());
            ids.into_iter().filter_map(name).map(|name| plain(&name)).collect::<Vec<_>>()
        };
        let mut families = names([NameId::TYPOGRAPHIC_FAMILY_NAME, NameId::FAMILY_NAME]);
        let mut own_names = names([NameId::POSTSCRIPT_NAME, NameId::FULL_NAME]);
        let weight = Tag::new(b"wght");
        if font.axes().get_by_tag(weight).is_none() {
            own_names.push(plain(file_stem));
            self.0.push(Named { face: Face::new(font, file, None)?, families, own_names });
            return Some(());
        }
        families.extend(own_names.into_iter().chain([plain(file_stem)]));
        for value in (100..=900).step_by(100) {
            let instance = font.instance_builder().variations([(weight, f32::from(value))]).build();
            let face = Face::new(instance, file, Some(value))?;
            self.0.push(Named { face, families: families.clone(), own_names: Vec::new() });
        }
        Some(())
    }

    pub fn find(
        &self,
        family: Option<&str>,
        weight: Option<u16>,
        is_italic: bool,
        is_ios: bool,
    ) -> (Arc<Face>, FontMatch) {
        let family = family.map(plain).unwrap_or_default();
        let distance = |face: &Face| {
            (
                face.is_italic != is_italic,
                face.weight.abs_diff(weight.unwrap_or(400)),
                u16::MAX - face.weight,
            )
        };
        let of_family = self.0.iter().filter(|named| named.families.contains(&family));
        let nearest = of_family.min_by_key(|named| distance(&named.face));
        let by_name = self.0.iter().find(|named| named.own_names.contains(&family));
        if let Some(Named { face, .. }) =
            by_name.filter(|_| weight.is_none()).or(nearest).or(by_name)
        {
            let is_same =
                weight.is_none_or(|weight| weight == face.weight) && (face.is_italic || !is_italic);
            return (face.clone(), if is_same { FontMatch::Same } else { FontMatch::SameFamily });
        }
        let hints = [("black", 900), ("bold", 700), ("medium", 500), ("light", 300), ("thin", 100)];
        let hinted = hints.into_iter().find(|(word, _)| family.contains(word)).map(|hint| hint.1);
        let weight = weight.max(hinted).unwrap_or(400);
        let is_system = matches!(&*family, "" | "system" | "systemui")
            || (!is_ios
                && matches!(
                    &*family,
                    "roboto" | "sansserif" | "sansserifmedium" | "sansseriflight"
                ));
        let font_match = match (is_system, is_ios) {
            (false, _) => FontMatch::Unknown,
            (true, true) => FontMatch::System,
            // Android has no 600, and takes bold for it.
            _ if (400..=700).contains(&weight) && !is_italic => FontMatch::Same,
            _ => FontMatch::SameFamily,
        };
        (ROBOTO[usize::from(weight >= 500) + usize::from(weight >= 600)].clone(), font_match)
    }
}

/// `Inter_700Bold`, `Inter 700 Bold` and `inter-700-bold` are one name.
fn plain(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Face {
    fn new(font: Font, file: u64, weight: Option<u16>) -> Option<Arc<Self>> {
        let metrics = font.metrics();
        let (em, line) = (f32::from(metrics.units_per_em), metrics.hhea_line?);
        let shares = |above: f64, below: f64| [above as f32 / em, -below as f32 / em];
        let line = shares(line.ascender.to_f64(), line.descender.to_f64());
        let padded = shares(metrics.bounds.y_max.to_f64(), metrics.bounds.y_min.to_f64());
        let is_whole = font.num_glyphs() > 1
            && font.outline_glyphs().get(GlyphId::new(font.num_glyphs() - 1)).is_some()
            && [line, padded].iter().all(|[above, below]| (0.1..10.0).contains(&(above + below)));
        let attributes = font.default_attributes();
        is_whole.then(|| {
            Arc::new(Self {
                id: file.wrapping_add(weight.unwrap_or(0).into()),
                weight: weight.unwrap_or(attributes.weight.value() as u16),
                is_italic: attributes.style != Default::default(),
                font,
                em,
                line,
                padded,
            })
        })
    }

    /// At size 1, from the start of its baseline, with y running down.
    pub fn outline(&self, glyph: u32) -> BezPath {
        let mut pen = Pen(BezPath::new());
        if let Some(outline) = self.font.outline_glyphs().get(GlyphId::new(glyph)) {
            // A damaged glyph is drawn as far as it goes.
            _ = outline.draw(&DrawOptions::new(), DrawMemory::Scratch, &mut pen);
        }
        let scale = 1.0 / f64::from(self.em);
        Affine::scale_non_uniform(scale, -scale) * pen.0
    }
}

struct Pen(BezPath);

fn point(x: f32, y: f32) -> Point {
    Point::new(x.into(), y.into())
}

impl PathSink for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(point(x1, y1), point(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to(point(x1, y1), point(x2, y2), point(x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}
