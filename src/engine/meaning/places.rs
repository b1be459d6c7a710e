//! Where nodes are on the screen: from layout for React Native, and from its own bounds for a dump.

use super::{Id, Scene, device};
use crate::engine::layout::{Cut, Rect};

pub const NOT_REACT_NATIVE: &str = "only React Native trees are laid out";
pub const GUESSED: &str = "it depends on a size that is guessed; see [layout] in the config";

impl Scene<'_> {
    /// For each guess, where each node is. A nested text is where the text around it is.
    pub fn places(&self) -> Result<Vec<Vec<Option<Rect>>>, &'static str> {
        if self.platform.is_device() {
            return Ok(vec![self.all().map(|id| self.stated_bounds(id)).collect()]);
        }
        let of_guess = self.layouts()?.each().map(|layout| {
            let mut places: Vec<Option<Rect>> = Vec::with_capacity(self.all().len());
            for id in self.all() {
                let around =
                    self.parent(id).filter(|&parent| super::native::is_text(self.kind(parent)));
                places.push(
                    layout.placed(id).map(|placed| placed.bounds).or_else(|| places[around?]),
                );
            }
            places
        });
        Ok(of_guess.collect())
    }

    /// Where a dump says that a node is, in its own unit.
    pub fn stated_bounds(&self, id: Id) -> Option<Rect> {
        let device::Rect([[x0, x1], [y0, y1]]) =
            device::Rect::of(self, id).filter(|rect| !rect.is_empty())?;
        Some(Rect { x0, y0, x1, y1 })
    }

    /// For each guess, whether each node is, holds or is part of a text of which some is cut off.
    pub fn truncations(&self) -> Result<Vec<Vec<bool>>, &'static str> {
        let of_guess = self.layouts()?.each().map(|layout| {
            let texts = self.following(|id| layout.cut(id).is_some_and(|cut| cut != Cut::Hidden));
            let mut is_cut: Vec<bool> = Vec::with_capacity(self.all().len());
            for id in self.all() {
                let around =
                    self.parent(id).filter(|&parent| super::native::is_text(self.kind(parent)));
                let holds = texts.inside(id..self.descendants(id).end).is_some();
                is_cut.push(holds || around.is_some_and(|text| is_cut[text]));
            }
            is_cut
        });
        Ok(of_guess.collect())
    }

    /// Whether it has words of its own, as a React Native `Text` does.
    pub fn is_outermost_text(&self, id: Id) -> bool {
        let is_text = |id| super::native::is_text(self.kind(id));
        is_text(id) && !self.parent(id).is_some_and(is_text)
    }
}
