//! Flexbox as React Native has it: Yoga's, with all of its errata.
//!
//! That is not the web's. A child is offered at most the room that there is, nothing has a least size
//! of its own, and `flex: 1` fills a parent that only has a most. The answers have to be Yoga's even
//! where they are odd, so `js/test/node/yoga.test.js` compares the two on generated trees.

mod absolute;
mod container;
mod line;
mod style;

pub use style::{Align, Length, Overflow, Position, Style, UNKNOWN, Wrap, X, Y};

use super::guess::Guesser;

/// How many different measurements of one box are remembered.
const REMEMBERED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fit {
    Exactly,
    AtMost,
    Any,
}

/// What a box is offered on one axis, its margins included.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub size: f32,
    pub fit: Fit,
}

impl Room {
    pub const ANY: Self = Self { size: UNKNOWN, fit: Fit::Any };

    pub fn exactly(size: f32) -> Self {
        Self { size, fit: if size.is_nan() { Fit::Any } else { Fit::Exactly } }
    }

    fn at_most(size: f32) -> Self {
        Self { size, fit: if size.is_nan() { Fit::Any } else { Fit::AtMost } }
    }

    /// No more than the style's maximum.
    fn capped(self, style: &Style, axis: usize, whole: f32, width: f32) -> Self {
        let most = style.limits(axis, whole, width)[1] + style.margins(axis, width);
        match self.fit {
            _ if most.is_nan() => self,
            Fit::Any => Self::at_most(most),
            _ => Self { size: self.size.min(most), ..self },
        }
    }

    fn is_like(self, other: Self) -> bool {
        self.fit == other.fit && is_near(self.size, other.size)
    }

    /// Whether something that took `taken` of an `earlier` room would take the same of this one. Yoga
    /// counts the `margins` of a text in only one of the two.
    fn still_suits(self, earlier: Self, taken: f32, margins: f32) -> bool {
        let fits = self.size >= taken || is_near(self.size, taken);
        match (self.fit, earlier.fit) {
            (Fit::Exactly, _) => is_near(self.size, taken),
            (Fit::AtMost, Fit::Any) => fits,
            (Fit::AtMost, Fit::AtMost) => fits && earlier.size + margins > self.size,
            _ => false,
        }
    }
}

fn is_near(a: f32, b: f32) -> bool {
    (a - b).abs() < 0.0001 || (a.is_nan() && b.is_nan())
}

#[derive(Clone, Default)]
pub struct Item {
    pub style: Style,
    /// Those that are displayed.
    pub children: Vec<usize>,
    /// Whether [`Content`] measures it.
    pub has_content: bool,
    /// Whether [`Style::is_rigid`] holds for it and for all in its flow.
    pub is_rigid: bool,
}

/// What is inside the boxes that have no children, such as text.
pub trait Content {
    fn measure(&self, item: usize, room: [Room; 2]) -> [f32; 2];
    fn baseline(&self, item: usize) -> Option<f32>;
}

#[derive(Clone, Copy)]
struct Measurement {
    room: [Room; 2],
    size: [f32; 2],
}

/// What is worked out for one item.
#[derive(Clone, Default)]
pub struct Solved {
    pub size: [f32; 2],
    /// How far each side is from the same side of the parent. In the end, left and top hold.
    pub offset: [f32; 4],
    /// Padding and border.
    pub rim: [f32; 4],
    basis: Option<f32>,
    line: usize,
    placed_in: Option<Measurement>,
    measured_in: Vec<Measurement>,
}

impl Solved {
    /// Its size when it was last placed. Measuring it afterwards does not change that.
    pub fn final_size(&self) -> [f32; 2] {
        self.placed_in.map_or([0.0; 2], |placed| placed.size.map(|size| size.max(0.0)))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// Only the box's own size is wanted.
    Measure,
    Place,
}

pub struct Solver<'s> {
    pub items: &'s [Item],
    pub solved: &'s mut [Solved],
    pub content: &'s dyn Content,
    pub guesser: &'s Guesser,
    /// How many more boxes may be worked out. At 0, the answers are worthless.
    pub steps: &'s mut usize,
}

impl Solver<'_> {
    /// Lays out an item that has no parent, at its own size or else in at most `most`.
    pub fn solve(&mut self, root: usize, screen: [f32; 2], most: [f32; 2]) {
        let style = &self.items[root].style;
        let room = [X, Y].map(|axis| match style.definite(axis, screen[axis], screen[X]) {
            Some(size) => Room::exactly(size + style.margins(axis, screen[X])),
            None => Room::at_most(most[axis]),
        });
        self.size(root, room, screen, Pass::Place);
    }

    /// `parent` is what percentages are of.
    fn size(&mut self, id: usize, room: [Room; 2], parent: [f32; 2], pass: Pass) -> [f32; 2] {
        let known = self.known(id, room, parent, pass);
        if known.is_none() && *self.steps == 0 {
            return [0.0; 2];
        }
        let size = known.unwrap_or_else(|| {
            *self.steps -= 1;
            self.work_out(id, room, parent, pass)
        });
        let solved = &mut self.solved[id];
        solved.size = size;
        if pass == Pass::Place {
            solved.placed_in = Some(Measurement { room, size });
        } else if known.is_none() {
            if solved.measured_in.len() == REMEMBERED {
                solved.measured_in.clear();
            }
            solved.measured_in.push(Measurement { room, size });
        }
        size
    }

    fn known(&self, id: usize, room: [Room; 2], parent: [f32; 2], pass: Pass) -> Option<[f32; 2]> {
        let (item, solved) = (&self.items[id], &self.solved[id]);
        let holds = |earlier: &&Measurement| {
            [X, Y].into_iter().all(|axis| {
                let margins = || item.style.margins(axis, parent[X]);
                let taken = || earlier.size[axis] + margins();
                // Yoga reuses only what content measured. Doing so for rigid boxes too gives the same
                // answers, and keeps the time in proportion where boxes are deeply nested.
                let is_rigid = || {
                    item.is_rigid
                        && pass == Pass::Measure
                        && [room, earlier.room]
                            .iter()
                            .flatten()
                            .all(|room| room.fit == Fit::Any || room.size > 0.0)
                        && (earlier.room[axis].fit == Fit::Any
                            || taken() <= earlier.room[axis].size)
                };
                room[axis].is_like(earlier.room[axis])
                    || ((item.has_content || is_rigid())
                        && room[axis].still_suits(
                            earlier.room[axis],
                            taken(),
                            if item.has_content { margins() } else { 0.0 },
                        ))
            })
        };
        let placed = solved.placed_in.iter().filter(|_| item.has_content || pass == Pass::Place);
        let measured =
            solved.measured_in.iter().filter(|_| item.has_content || pass != Pass::Place);
        placed.chain(measured).find(holds).map(|earlier| earlier.size)
    }

    fn work_out(&mut self, id: usize, room: [Room; 2], parent: [f32; 2], pass: Pass) -> [f32; 2] {
        let Item { style, children, has_content, .. } = &self.items[id];
        self.solved[id].rim = [0, 1, 2, 3].map(|side| style.rim(side, parent[X]));
        let room = [X, Y].map(|axis| Room {
            size: room[axis].size - style.margins(axis, parent[X]),
            ..room[axis]
        });
        let rims = [X, Y].map(|axis| style.rims(axis, parent[X]));
        let is_settled = |room: &Room| match room.fit {
            Fit::AtMost => room.size <= 0.0 && !has_content,
            fit => fit == Fit::Exactly,
        };
        let is_squeezed = room.iter().any(|room| room.fit == Fit::AtMost && is_settled(room));
        let is_settled = room.iter().all(is_settled);
        // Yoga 3.2 gives a box that has no room one way all the room the other way. Later ones look inside.
        let skips_inside =
            || is_settled || (is_squeezed && self.guesser.pick([true, false, false]));
        if pass == Pass::Measure && !children.is_empty() && skips_inside() {
            let whole = |axis: usize| room[axis].size.max(0.0);
            return [X, Y].map(|axis| style.bounded(axis, whole(axis), parent[axis], parent[X]));
        }
        let content = if *has_content && !is_settled {
            let inner = [X, Y].map(|axis| match room[axis] {
                Room { fit: Fit::Any, .. } => Room::ANY,
                Room { size, fit } => Room { size: (size - rims[axis]).max(0.0), fit },
            });
            self.content.measure(id, inner)
        } else if children.is_empty() {
            [0.0; 2]
        } else {
            return self.lay_out_children(id, room, parent, pass);
        };
        [X, Y].map(|axis| {
            let is_exact = room[axis].fit == Fit::Exactly;
            let size = if is_exact { room[axis].size } else { content[axis] + rims[axis] };
            style.bounded(axis, size, parent[axis], parent[X])
        })
    }

    /// How far below its top the first line of text in it stands.
    fn baseline(&self, id: usize) -> f32 {
        let Item { style, children, .. } = &self.items[id];
        if let Some(baseline) = self.content.baseline(id) {
            return baseline + self.solved[id].rim[Y];
        }
        let first_line = || {
            let first = children.iter().copied().take_while(|&child| self.solved[child].line == 0);
            first.filter(|&child| self.items[child].style.position != Position::Absolute)
        };
        let is_aligned =
            |&child: &usize| style.alignment(&self.items[child].style) == Align::Baseline;
        match first_line().find(is_aligned).or_else(|| first_line().next()) {
            Some(child) => self.baseline(child) + self.solved[child].offset[Y],
            None => self.solved[id].size[Y],
        }
    }

    /// The distance from the other end of `around`, for a box that is `offset` from one end.
    fn mirrored(&self, offset: f32, id: usize, around: usize, axis: usize) -> f32 {
        self.solved[around].size[axis] - self.solved[id].size[axis] - offset
    }
}
