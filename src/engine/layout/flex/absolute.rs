//! Children with `position: absolute`.

use super::container::Container;
use super::style::Flow;
use super::{Align, Fit, Length, Pass, Position, Room, Solver, UNKNOWN, Wrap, X, Y};

impl Solver<'_> {
    /// Places those in `parent`, which is `block` itself or a static box that is `origin` inside it.
    pub(super) fn place_absolutes(
        &mut self,
        block: usize,
        container: &Container,
        parent: usize,
        origin: [f32; 2],
    ) {
        let items = self.items;
        for &child in &items[parent].children {
            let (style, around) = (&items[child].style, &items[parent].style);
            if style.position == Position::Static {
                let origin = [X, Y].map(|axis| origin[axis] + self.solved[child].offset[axis]);
                self.place_absolutes(block, container, child, origin);
            }
            if style.position != Position::Absolute {
                continue;
            }
            self.size_absolute(block, container, parent, child);
            for flow in [around.main(), around.cross()] {
                let axis = flow.axis;
                let has_insets =
                    [axis, axis + 2].iter().any(|&side| style.inset[side] != Length::Unset);
                let mut offset = self
                    .by_insets(block, container, child, flow)
                    .unwrap_or_else(|| self.by_alignment(container, parent, child, flow));
                if flow.is_backward {
                    offset =
                        self.mirrored(offset, child, if has_insets { block } else { parent }, axis);
                }
                self.solved[child].offset[axis] =
                    offset - if has_insets { origin[axis] } else { 0.0 };
            }
        }
    }

    /// Percentages are of the room that the block was offered, inside its padding. That is an erratum.
    fn size_absolute(&mut self, block: usize, container: &Container, parent: usize, id: usize) {
        let (style, inner) = (&self.items[id].style, container.inner);
        let margins = [X, Y].map(|axis| container.margins(style, axis));
        let mut size = [X, Y].map(|axis| {
            let insets = [style.inset[axis], style.inset[axis + 2]];
            match container.definite(style, axis) {
                Some(size) => size + margins[axis],
                None if insets.iter().all(|inset| inset.is_given()) => {
                    let borders = container.style.border[axis] + container.style.border[axis + 2];
                    let insets: f32 = insets.iter().map(|inset| inset.or_zero(inner[axis])).sum();
                    let between = self.solved[block].size[axis] - borders - insets;
                    style.bounded(axis, between, inner[axis], inner[X])
                }
                None => UNKNOWN,
            }
        });
        if let Some(axis) = [X, Y].into_iter().find(|&axis| size[axis].is_nan()) {
            let by_ratio = style.by_ratio(axis, size[1 - axis] - margins[1 - axis]);
            size[axis] = by_ratio.unwrap_or(UNKNOWN) + margins[axis];
        }
        if size.iter().any(|size| size.is_nan()) {
            let mut room = size.map(Room::exactly);
            // In a column, text wraps at the block's width.
            let is_bounded = container.fit[X] != Fit::Any && inner[X] > 0.0;
            if size[X].is_nan() && is_bounded && !self.items[parent].style.is_row {
                room[X] = Room::at_most(inner[X]);
            }
            let measured = self.size(id, room, inner, Pass::Measure);
            size = [X, Y].map(|axis| measured[axis] + margins[axis]);
        }
        self.size(id, size.map(Room::exactly), inner, Pass::Place);
    }

    /// How far it is from where the flow starts, if its style says.
    fn by_insets(&self, block: usize, container: &Container, id: usize, flow: Flow) -> Option<f32> {
        let (style, whole) = (&self.items[id].style, container.inner[flow.axis]);
        let reading = container.style.reading(flow.axis);
        let side = [reading.start(), reading.end()]
            .into_iter()
            .find(|&side| style.inset[side].is_given())?;
        let offset = style.inset[side].or_zero(whole)
            + container.style.border[side]
            + style.margin(side, whole);
        Some(if side == flow.start() {
            offset
        } else {
            self.mirrored(offset, id, block, flow.axis)
        })
    }

    /// Where the parent's alignment puts it. Another erratum leaves the parent's padding out.
    fn by_alignment(&self, container: &Container, parent: usize, id: usize, flow: Flow) -> f32 {
        let (around, style) = (&self.items[parent].style, &self.items[id].style);
        let align = match (around.alignment(style), around.wrap) {
            _ if flow == around.main() => match around.justify {
                Align::Around | Align::Evenly => Align::Center,
                justify => justify,
            },
            (Align::End, Wrap::Backward) => Align::Start,
            (align, Wrap::Backward) if align != Align::Center => Align::End,
            (align, _) => align,
        };
        let [first, last] = [flow.start(), flow.end()]
            .map(|side| around.border[side] + style.margin(side, container.inner[X]));
        let last = self.mirrored(last, id, parent, flow.axis);
        match align {
            Align::End => last,
            Align::Center => (first + last) / 2.0,
            _ => first,
        }
    }
}
