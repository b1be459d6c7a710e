//! The keys of a selector that take layout: `truncated`, and where a node is beside others.

use super::{CannotTell, Selector};
use crate::engine::layout::Rect;
use crate::engine::meaning::{GUESSED, Id, Scene};

/// Boxes that overlap by no more than this are still side by side.
const SLACK: f64 = 1.0;

#[derive(Clone, Copy, Debug)]
pub enum Side {
    Below,
    Above,
    LeftOf,
    RightOf,
}

impl Side {
    pub fn words(self) -> &'static str {
        ["below", "above", "left of", "right of"][self as usize]
    }

    /// A box's two edges, counted in this direction.
    fn edges(self, Rect { x0, y0, x1, y1 }: Rect) -> [f64; 2] {
        [[y0, y1], [-y1, -y0], [-x1, -x0], [x0, x1]][self as usize]
    }
}

impl Selector {
    /// Keeps those of `found` for which these keys hold, whatever is guessed.
    pub(super) fn keep_placed(
        &self,
        scene: &Scene,
        found: &mut Vec<Id>,
        include_hidden: bool,
    ) -> Result<(), CannotTell> {
        let Some(&node) = found.first() else { return Ok(()) };
        let doubt = |why| CannotTell { node, why };
        if let Some(wanted) = self.truncated {
            // Alone, it would find every view around a text too.
            found.retain(|&id| !self.tests.is_empty() || scene.is_outermost_text(id));
            keep_agreed(found, &scene.truncations().map_err(doubt)?, |is_cut, id| {
                is_cut[id] == wanted
            })?;
        }
        for (side, other) in &self.beside {
            let others = other.find(scene, include_hidden)?;
            // Otherwise a misspelt one would make `has_not` pass for ever.
            if others.is_empty() {
                return Err(doubt("nothing matches the selector that it should be beside"));
            }
            let guesses = scene.places().map_err(doubt)?.into_iter().map(|places| {
                let ends = others.iter().filter_map(|&id| Some(side.edges(places[id]?)[1]));
                (ends.fold(f64::INFINITY, f64::min), places)
            });
            keep_agreed(found, &guesses.collect::<Vec<_>>(), |(end, places), id| {
                places[id].is_some_and(|rect| side.edges(rect)[0] >= end - SLACK)
            })?;
        }
        Ok(())
    }

    /// What a node that has the other keys lacks.
    pub(super) fn misplacement(
        &self,
        scene: &Scene,
        id: Id,
        include_hidden: bool,
    ) -> Option<String> {
        let mut kept = vec![id];
        self.keep_placed(scene, &mut kept, include_hidden).ok().filter(|()| kept.is_empty())?;
        let is_cut = self
            .truncated
            .and_then(|wanted| Some(scene.truncations().ok()?[0][id]).filter(|&is| is != wanted));
        let sides =
            self.beside.iter().map(|(side, other)| format!("{} {}", side.words(), other.text));
        Some(match is_cut {
            Some(true) => "some of its text is cut off".into(),
            Some(false) => "none of its text is cut off".into(),
            None => format!("it is not {}", sides.collect::<Vec<_>>().join(" and ")),
        })
    }
}

fn keep_agreed<G>(
    found: &mut Vec<Id>,
    guesses: &[G],
    holds: impl Fn(&G, Id) -> bool,
) -> Result<(), CannotTell> {
    let is_open =
        |&&id: &&Id| guesses.iter().any(|guess| holds(guess, id) != holds(&guesses[0], id));
    if let Some(&node) = found.iter().find(is_open) {
        return Err(CannotTell { node, why: GUESSED });
    }
    found.retain(|&id| holds(&guesses[0], id));
    Ok(())
}
