//! [`Paragraph`]: the words of one `Text` and of those nested in it, shaped and ready to break into lines.

mod fonts;
mod lines;
mod shape;
mod style;

use std::ops::Range;

pub use fonts::{Face, Fonts};
pub use lines::{Ellipsis, Lines, Setting, Word};
pub use style::{TextStyle, Type};
use unicode_linebreak::BreakOpportunity;
use unicode_width::UnicodeWidthChar;

use super::Surroundings;
use crate::engine::tree::Id;

/// Stands in the text for a view.
const OBJECT: char = '\u{fffc}';

/// A stretch of the text in one style.
pub struct Run<'a> {
    pub node: Id,
    pub style: TextStyle<'a>,
    end: usize,
    /// The size in points of the view that it stands for.
    view: Option<[f32; 2]>,
}

/// Lengths are in pixels.
#[derive(Clone, Copy)]
pub struct Glyph {
    /// 0 if the face lacks it.
    pub id: u32,
    pub offset: [f32; 2],
    pub advance: f32,
    /// Where its characters start in the text.
    at: u32,
    run: u32,
    is_space: bool,
    /// Whether a line may end after it, or has to.
    opportunity: Option<BreakOpportunity>,
}

#[derive(Default)]
pub struct Paragraph<'a> {
    pub text: String,
    pub runs: Vec<Run<'a>>,
    /// One for each run.
    pub types: Vec<Type>,
    glyphs: Vec<Glyph>,
    /// The width of the longest line, if none has to wrap.
    natural: f32,
    density: f32,
    pub setting: Setting,
}

impl<'a> Paragraph<'a> {
    pub fn push_text(&mut self, node: Id, style: TextStyle<'a>, text: &str) {
        style.push_cased(text, &mut self.text);
        let end = self.text.len();
        match self.runs.last_mut() {
            Some(last) if last.style == style && last.view.is_none() => last.end = end,
            _ => self.runs.push(Run { node, style, end, view: None }),
        }
    }

    pub fn push_view(&mut self, node: Id, style: TextStyle<'a>, size: [f32; 2]) {
        self.text.push(OBJECT);
        self.runs.push(Run { node, style, end: self.text.len(), view: Some(size) });
    }

    /// Call it once, after at least one push.
    pub fn shape(&mut self, around: &Surroundings) {
        self.density = around.screen.density as f32;
        let mut breaks = unicode_linebreak::linebreaks(&self.text).peekable();
        let (mut start, mut glyphs) = (0, Vec::with_capacity(self.text.len()));
        for (index, run) in self.runs.iter().enumerate() {
            let own = &self.text[start..run.end];
            let mut kind = run.style.on(around, !own.is_empty() && own.chars().all(is_icon));
            if let Some([_, height]) = run.view {
                kind.line[0] = kind.line[0].max(height * self.density);
                kind.padded[0] = kind.padded[0].max(kind.line[0]);
            }
            while start < run.end {
                let next = breaks.peek().map_or(run.end, |&(at, _)| at.min(run.end));
                let word = start..next;
                match run.view {
                    Some([width, _]) => {
                        glyphs.push(Glyph::blank(start, index, width * self.density))
                    }
                    None => self.shape_word(word, index, &kind, around, &mut glyphs),
                }
                if let Some(((_, opportunity), last)) =
                    breaks.next_if(|&(at, _)| at == next).zip(glyphs.last_mut())
                {
                    last.opportunity = Some(opportunity);
                }
                start = next;
            }
            self.types.push(kind);
        }
        drop(breaks);
        let hard_lines = glyphs.split_inclusive(Glyph::ends_line);
        self.natural = hard_lines.map(width_of).fold(0.0, f32::max);
        self.glyphs = glyphs;
    }

    fn shape_word(
        &self,
        word: Range<usize>,
        run: usize,
        kind: &Type,
        around: &Surroundings,
        out: &mut Vec<Glyph>,
    ) {
        let whole = &self.text[word.clone()];
        let letters = whole.trim_end_matches(|c: char| c == ' ' || is_line_end(c));
        let mut add = |start: usize, text: &str| {
            for glyph in shape::shape(&kind.face, text).iter() {
                let at = start + glyph.at as usize;
                let c = self.text.get(at..).and_then(|rest| rest.chars().next()).unwrap_or(' ');
                let share = match glyph.id {
                    0 => lacking_width(c, around),
                    _ => glyph.advance * kind.stretch,
                };
                out.push(Glyph {
                    id: glyph.id,
                    offset: glyph.offset.map(|share| share * kind.size),
                    is_space: c.is_whitespace() && !matches!(c, '\u{a0}' | '\u{2007}' | '\u{202f}'),
                    ..Glyph::blank(
                        at,
                        run,
                        share * kind.size + if share > 0.0 { kind.spacing } else { 0.0 },
                    )
                });
            }
        };
        add(word.start, letters);
        let spaces = whole[letters.len()..].trim_end_matches(is_line_end);
        add(word.start + letters.len(), spaces);
        let end = word.start + letters.len() + spaces.len();
        out.extend(
            (end < word.end).then(|| Glyph { is_space: true, ..Glyph::blank(end, run, 0.0) }),
        );
    }

    /// Whether it has a letter or a digit, as an icon has not.
    pub fn has_words(&self) -> bool {
        self.text.contains(char::is_alphanumeric)
    }
}

impl Glyph {
    fn blank(at: usize, run: usize, advance: f32) -> Self {
        let (at, run) = (at as u32, run as u32);
        Self { id: 0, offset: [0.0; 2], advance, at, run, is_space: false, opportunity: None }
    }

    fn ends_line(&self) -> bool {
        self.opportunity == Some(BreakOpportunity::Mandatory)
    }
}

fn width_of(glyphs: &[Glyph]) -> f32 {
    glyphs.iter().map(|glyph| glyph.advance).sum()
}

fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Icon fonts keep their glyphs in the private-use areas.
fn is_icon(c: char) -> bool {
    matches!(c, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'..)
}

/// The phone takes such a character from another of its fonts.
fn lacking_width(c: char, around: &Surroundings) -> f32 {
    match c.width() {
        _ if is_icon(c) => 1.0,
        Some(0) => 0.0,
        Some(2) => around.guesser.pick([1.0, 0.95, 1.4]),
        _ => around.guesser.pick([0.55, 0.3, 1.2]),
    }
}

/// A name in Roboto at size 1: each glyph with where it starts, and the width of all.
pub fn label(name: &str) -> (std::sync::Arc<Face>, Vec<(u32, f64)>, f64) {
    let (face, _) = Fonts::default().find(None, None, false, false);
    let (mut glyphs, mut width) = (Vec::new(), 0.0);
    for glyph in shape::shape(&face, name).iter() {
        glyphs.push((glyph.id, width));
        width += f64::from(glyph.advance);
    }
    (face, glyphs, width)
}
