//! Breaks a paragraph into lines, and places their words.

use std::ops::Range;

use kurbo::Rect;
use unicode_bidi::{BidiInfo, Level};

use super::{Glyph, Paragraph, shape, width_of};
use crate::engine::layout::flex::{Fit, Room, X, Y};

/// In pixels. A text has to fit the width that it asked for, whatever floats have made of that.
const SLACK: f32 = 0.05;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ellipsis {
    #[default]
    Shown,
    /// `ellipsizeMode="clip"`, or a field.
    None,
}

/// What holds for a whole paragraph.
#[derive(Clone, Copy, Default)]
pub struct Setting {
    pub most_lines: Option<usize>,
    pub ellipsis: Ellipsis,
    pub has_font_padding: bool,
    /// On each axis, the share of the free room that comes before the text.
    pub alignment: [f32; 2],
    pub is_rtl: bool,
}

struct Line {
    glyphs: Range<usize>,
    /// Above its baseline, and below.
    reach: [f32; 2],
}

pub struct Lines {
    lines: Vec<Line>,
    /// Whether `numberOfLines` left some of the text out.
    pub is_truncated: bool,
}

/// Glyphs in one style with no space between them, or one space. Lengths are in points.
pub struct Word<'p> {
    pub run: usize,
    pub text: &'p str,
    /// As high as its line.
    pub rect: Rect,
    pub baseline: f64,
    /// From the left. A space or a view has none.
    pub glyphs: Vec<Glyph>,
    pub is_view: bool,
}

impl Lines {
    pub fn count(&self) -> usize {
        self.lines.len()
    }

    fn height(&self) -> f32 {
        (self.lines.iter().flat_map(|line| line.reach).sum::<f32>() - 0.001).ceil()
    }
}

impl Paragraph<'_> {
    pub fn measure(&self, room: [Room; 2]) -> [f32; 2] {
        let natural = (self.natural - 0.001).ceil().max(0.0) / self.density;
        let width =
            if room[X].fit == Fit::Exactly { room[X].size } else { natural.min(room[X].size) };
        [width, (self.lines(width).height() / self.density).min(room[Y].size)]
    }

    pub fn baseline(&self) -> f32 {
        self.lines(f32::INFINITY).lines[0].reach[0] / self.density
    }

    /// There is at least one.
    pub fn lines(&self, width: f32) -> Lines {
        let (room, most) =
            (width * self.density + SLACK, self.setting.most_lines.unwrap_or(usize::MAX));
        let (mut lines, mut start) = (Vec::new(), 0);
        while start < self.glyphs.len() && lines.len() < most {
            let end = self.line_end(start, room);
            lines.push(self.line(start..end));
            start = end;
        }
        let has_empty_line = self.text.is_empty() || self.text.ends_with('\n');
        if lines.is_empty() || (has_empty_line && lines.len() < most) {
            lines.push(self.line(start..start));
        }
        for side in [0, 1].into_iter().filter(|_| self.setting.has_font_padding) {
            let at = side * (lines.len() - 1);
            let kinds = || self.types_in(&lines[at].glyphs);
            if kinds().all(|kind| kind.line_height.is_none()) {
                lines[at].reach[side] = kinds().map(|kind| kind.padded[side]).fold(0.0, f32::max);
            }
        }
        Lines { lines, is_truncated: self.glyphs[start..].iter().any(|glyph| !glyph.is_space) }
    }

    /// As far as words fit, or else as far as letters do. Spaces hang over the end.
    fn line_end(&self, start: usize, room: f32) -> usize {
        let (mut taken, mut after_word, mut letter) = (0.0, None, start);
        for (at, glyph) in self.glyphs.iter().enumerate().skip(start) {
            if glyph.at != self.glyphs[letter].at && glyph.advance > 0.0 {
                letter = at;
            }
            taken += glyph.advance;
            if taken > room && !glyph.is_space && letter > start {
                return after_word.unwrap_or(letter);
            }
            if glyph.ends_line() {
                return at + 1;
            }
            after_word = glyph.opportunity.map(|_| at + 1).or(after_word);
        }
        self.glyphs.len()
    }

    fn types_in(&self, glyphs: &Range<usize>) -> impl Iterator<Item = &super::Type> {
        let run =
            |at: usize| self.glyphs.get(at).map_or(self.runs.len() - 1, |glyph| glyph.run as usize);
        self.types[run(glyphs.start)..=run(glyphs.end.saturating_sub(1).max(glyphs.start))].iter()
    }

    fn line(&self, glyphs: Range<usize>) -> Line {
        let kinds = || self.types_in(&glyphs);
        let [above, below] =
            [0, 1].map(|side| kinds().map(|kind| kind.line[side]).fold(0.0, f32::max));
        let stated = kinds().filter_map(|kind| kind.line_height).reduce(f32::max);
        let extra = stated.map_or(0.0, |height| (height - above - below) / 2.0);
        Line { glyphs, reach: [above + extra, below + extra] }
    }

    /// The words of each line from the left, in a box that the lines were broken for.
    pub fn words(&self, lines: &Lines, inside: Rect) -> Vec<Word<'_>> {
        let room = [inside.width(), inside.height()].map(|size| size as f32 * self.density);
        let levels = (!self.text.is_ascii() && self.text.chars().any(is_right_to_left))
            .then(|| BidiInfo::new(&self.text, self.setting.is_rtl.then(Level::rtl)).levels);
        let points = |pixels: f32| f64::from(pixels / self.density);
        let mut top = (room[Y] - lines.height()).max(0.0) * self.setting.alignment[Y];
        let mut words = Vec::new();
        for (number, line) in lines.lines.iter().enumerate() {
            let is_cut = lines.is_truncated && number + 1 == lines.count();
            let mut glyphs = self.shown(line, is_cut.then_some(room[X] + SLACK));
            if let Some(levels) = &levels {
                let level = |glyph: &Glyph| levels[(glyph.at as usize).min(levels.len() - 1)];
                let order = BidiInfo::reorder_visual(&glyphs.iter().map(level).collect::<Vec<_>>());
                glyphs = order.into_iter().map(|at| glyphs[at]).collect();
            }
            let mut left = (room[X] - width_of(&glyphs)).max(0.0) * self.setting.alignment[X];
            let bottom = top + line.reach[0] + line.reach[1];
            for word in glyphs.chunk_by(|a, b| a.run == b.run && !a.is_space && !b.is_space) {
                let (run, right) = (word[0].run as usize, left + width_of(word));
                let is_view = self.runs[run].view.is_some();
                words.push(Word {
                    run,
                    text: self.text_of(word),
                    rect: Rect::new(points(left), points(top), points(right), points(bottom))
                        + inside.origin().to_vec2(),
                    baseline: inside.y0 + points(top + line.reach[0]),
                    glyphs: if is_view || word[0].is_space { Vec::new() } else { word.to_vec() },
                    is_view,
                });
                left = right;
            }
            top = bottom;
        }
        words
    }

    /// A last line that is cut goes on for as far as it has `room`, and then has its ellipsis.
    fn shown(&self, line: &Line, room: Option<f32>) -> Vec<Glyph> {
        let rest = &self.glyphs[line.glyphs.start..];
        let Some((room, first)) = room.zip(rest.first()) else {
            let own = &rest[..line.glyphs.len()];
            return own[..own.iter().rposition(|glyph| !glyph.is_space).map_or(0, |at| at + 1)]
                .to_vec();
        };
        let kind = &self.types[first.run as usize];
        let dots = shape::shape(&kind.face, "…").first().copied();
        let dots = dots.filter(|_| self.setting.ellipsis == Ellipsis::Shown).map(|dots| Glyph {
            id: dots.id,
            ..Glyph::blank(self.text.len(), first.run as usize, dots.advance * kind.size)
        });
        let mut left = room - dots.map_or(0.0, |dots| dots.advance);
        let fits = |glyph: &&Glyph| {
            left -= glyph.advance;
            left >= 0.0
        };
        let hard_line = rest.split_inclusive(Glyph::ends_line).next().unwrap_or_default();
        hard_line.iter().take_while(fits).copied().chain(dots).collect()
    }

    /// An ellipsis has no characters.
    fn text_of(&self, glyphs: &[Glyph]) -> &str {
        let starts =
            || glyphs.iter().map(|glyph| glyph.at).filter(|&at| (at as usize) < self.text.len());
        let (Some(first), Some(last)) = (starts().min(), starts().max()) else { return "" };
        let next = self.glyphs.get(self.glyphs.partition_point(|glyph| glyph.at <= last));
        self.text
            .get(first as usize..next.map_or(self.text.len(), |next| next.at as usize))
            .unwrap_or_default()
    }
}

fn is_right_to_left(c: char) -> bool {
    matches!(unicode_bidi::bidi_class(c), unicode_bidi::BidiClass::R | unicode_bidi::BidiClass::AL)
}
