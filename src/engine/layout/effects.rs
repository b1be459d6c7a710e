//! [`Effect`]: what a user would notice most of a change that looks different.

use kurbo::Point;
use serde::{Deserialize, Serialize};

use super::{Cut, Layout};
use crate::engine::tree::Id;
use crate::engine::tree::text::collapse;
use crate::engine::words::clip;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Effect {
    /// The words of the text that it happens to, or else a node's type.
    pub subject: String,
    pub is_text: bool,
    pub happening: Happening,
    /// Unless it is the first.
    pub screen: Option<String>,
}

/// From the least to the greatest. Lengths are in points.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Happening {
    /// Only colours and the like change.
    NothingMoves,
    Resizes([[f64; 2]; 2]),
    /// To the right, and down.
    Moves([f64; 2]),
    Wraps([usize; 2]),
    NoLongerCut,
    Gone,
    CutOff,
}

impl Happening {
    /// Whether words that could be read no longer can.
    pub fn loses_text(self) -> bool {
        matches!(self, Self::Gone | Self::CutOff)
    }

    /// A larger one matters more.
    pub fn weight(self) -> (u8, u64) {
        let size = |[across, down]: [f64; 2]| (across.abs() + down.abs()).round() as u64;
        match self {
            Self::NothingMoves => (0, 0),
            Self::Resizes([old, new]) => (1, size([new[0] - old[0], new[1] - old[1]])),
            Self::Moves(way) => (2, size(way)),
            Self::Wraps(_) => (3, 0),
            Self::NoLongerCut => (4, 0),
            Self::Gone => (5, 0),
            Self::CutOff => (6, 0),
        }
    }
}

/// The greatest thing that happens to one node, whatever is guessed.
pub fn greatest(pairs: &[[&Layout; 2]], partners: &[Option<Id>]) -> Option<Effect> {
    let seen = pairs[0].map(|layout| {
        let mut seen = vec![false; layout.placed.len()];
        for mark in
            layout.painting().marks.iter().filter(|mark| mark.is_seen() && !mark.within.is_doubtful)
        {
            // The shapes of an SVG and nested texts go by the box that they are in.
            let id = layout.nodes.upward(mark.node).find(|&id| layout.placed(id).is_some());
            seen[id.unwrap_or(mark.node)] = true;
        }
        seen
    });
    let (mut best, mut is_still) = (None, true);
    for (old, new) in partners.iter().enumerate().filter_map(|(old, new)| Some((old, (*new)?))) {
        if !seen[0][old] {
            continue;
        }
        let mut each = pairs.iter().map(|&pair| happening(pair, [old, new], seen[1][new]));
        let agreed = each.next().flatten().filter(|&own| each.all(|other| other == Some(own)));
        is_still &= agreed == Some(Happening::NothingMoves);
        let Some(own) = agreed else { continue };
        let weight = (own.weight().0, pairs[0][0].text_of(old).is_some(), own.weight().1);
        if best.is_none_or(|(known, _, _)| weight > known) {
            best = Some((weight, own, new));
        }
    }
    let (_, happening, id) = best?;
    let layout = pairs[0][1];
    let has_same_nodes =
        seen[0].iter().filter(|is| **is).count() == seen[1].iter().filter(|is| **is).count();
    let name = || layout.nodes.kind_with_test_id(id);
    let words = layout.words_of(id);
    (happening != Happening::NothingMoves || (is_still && has_same_nodes)).then(|| Effect {
        is_text: words.is_some(),
        subject: clip(&words.unwrap_or_else(name), 40).into_owned(),
        happening,
        screen: None,
    })
}

fn happening(layouts: [&Layout; 2], [old, new]: [Id; 2], is_seen: bool) -> Option<Happening> {
    let (was, is) = (layouts[0].placed(old)?, layouts[1].placed(new));
    let is_text = layouts[0].text_of(old).is_some();
    let Some(is) = is.filter(|_| is_seen) else { return is_text.then_some(Happening::Gone) };
    let tenths = |length: f64| (length * 10.0).round() / 10.0 + 0.0;
    let sizes = [was, is].map(|placed| {
        let bounds = placed.transform.transform_rect_bbox(placed.rect);
        [bounds.width(), bounds.height()].map(tenths)
    });
    let way = layouts[1].start_of(is) - layouts[0].start_of(was);
    let way = [way.x, way.y].map(tenths);
    let has_same_words = layouts[0].text_of(old) == layouts[1].text_of(new)
        || layouts[0].words_of(old) == layouts[1].words_of(new);
    Some(match (layouts[0].cut(old), layouts[1].cut(new), was.lines().zip(is.lines())) {
        (None | Some(Cut::Ellipsis), Some(Cut::Hidden), _) => Happening::Gone,
        (None, Some(_), _) => Happening::CutOff,
        (Some(_), None, _) if is_text => Happening::NoLongerCut,
        (.., Some(((was, _), (is, _)))) if was != is && is_text => Happening::Wraps([was, is]),
        _ if !has_same_words => return None,
        _ if way != [0.0; 2] && (was.lines.is_some() || sizes[0] == sizes[1]) => {
            Happening::Moves(way)
        }
        _ if sizes[0] != sizes[1] && was.lines.is_none() => Happening::Resizes(sizes),
        _ if layouts[0].size_of_text(was) != layouts[1].size_of_text(is) => return None,
        _ => Happening::NothingMoves,
    })
}

impl Layout<'_> {
    /// Nothing, unless it has words.
    fn text_of(&self, id: Id) -> Option<&str> {
        let paragraph = self.placed(id)?.described.paragraph.as_ref()?;
        paragraph.has_words().then_some(&*paragraph.text)
    }

    fn words_of(&self, id: Id) -> Option<String> {
        Some(collapse(&self.text_of(id)?.replace('\u{fffc}', "")).into_owned())
    }

    /// A text is where its first letter is, wherever its box is.
    fn start_of(&self, placed: &super::Placed) -> Point {
        let first = placed.described.paragraph.as_ref().zip(placed.lines.as_ref()).and_then(
            |(text, lines)| {
                text.words(lines, placed.content)
                    .first()
                    .map(|word| Point::new(word.rect.x0, word.baseline))
            },
        );
        placed.transform * first.unwrap_or(placed.rect.origin())
    }

    fn size_of_text(&self, placed: &super::Placed) -> Option<u32> {
        Some(placed.described.paragraph.as_ref()?.types.first()?.size.to_bits())
    }
}
