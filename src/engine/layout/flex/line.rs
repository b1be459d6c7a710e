//! One line of a container: which children are in it, how they grow and shrink, and where each goes.

use super::container::Container;
use super::{Align, Fit, Length, Pass, Room, Solver, Style, X, Y};

pub(super) struct Extent {
    pub count: usize,
    /// Along the main axis, with the container's padding.
    pub length: f32,
    pub thickness: f32,
}

struct Line<'l> {
    container: &'l Container<'l>,
    children: &'l [usize],
    /// The length that it has to fill.
    room: f32,
    free: f32,
    growth: f32,
    /// The sum of each child's `flexShrink` times its basis.
    shrinkage: f32,
}

impl Line<'_> {
    /// The length that a child gets from the free space, if it flexes that way: as its share alone
    /// would have it, and within its limits.
    fn flexed(&self, style: &Style, basis: f32) -> Option<[f32; 2]> {
        let share = match self.free {
            free if free < 0.0 && style.shrink * basis != 0.0 => match self.shrinkage {
                0.0 => -style.shrink * basis,
                total => free / total * (style.shrink * basis),
            },
            free if free > 0.0 && style.grow != 0.0 => free / self.growth * style.grow,
            _ => return None,
        };
        let (axis, width) = (self.container.main.axis, self.container.inner[X]);
        Some([basis + share, style.bounded(axis, basis + share, self.room, width)])
    }

    fn rooms(&self, style: &Style, main: Room, cross: Room) -> [Room; 2] {
        let Container { inner, main: flow, cross: across, .. } = *self.container;
        let main = main.capped(style, flow.axis, self.room, inner[X]);
        let cross = cross.capped(style, across.axis, inner[across.axis], inner[X]);
        if flow.axis == X { [main, cross] } else { [cross, main] }
    }

    fn is_stretching(&self, style: &Style) -> bool {
        let axis = self.container.cross.axis;
        self.container.style.alignment(style) == Align::Stretch
            && !style.has_auto_margin(axis)
            && !style.has_auto_margin(axis + 2)
    }
}

impl Solver<'_> {
    /// Takes a line from the start of `rest`. It stands `before` into the cross axis.
    pub(super) fn lay_out_line(
        &mut self,
        container: &Container,
        rest: &[usize],
        number: usize,
        room: &mut f32,
        before: f32,
    ) -> Extent {
        let (main, cross) = (container.main.axis, container.cross.axis);
        let (gap, mut taken, mut count) = (container.gap(main, *room), 0.0, 0);
        let (mut growth, mut shrinkage) = (0.0, 0.0);
        for &child in rest {
            let style = &self.items[child].style;
            let length = self.limited_basis(container, child) + container.margins(style, main);
            let length = length + if count == 0 { 0.0 } else { gap };
            if container.wraps && count > 0 && taken + length > *room {
                break;
            }
            self.solved[child].line = number;
            (taken, count, growth) = (taken + length, count + 1, growth + style.grow);
            shrinkage += style.shrink * self.solved[child].basis.unwrap_or(0.0);
        }
        if container.fit[main] != Fit::Exactly {
            let limits = container.style.limits(main, container.parent[main], container.parent[X]);
            *room = match limits.map(|limit| limit - container.rims[main]) {
                [min, _] if taken < min => min,
                [_, max] if taken > max => max,
                _ => *room,
            };
        }
        let free = if room.is_nan() { (-taken).max(0.0) } else { *room - taken };
        let growth = if growth > 0.0 { f32::max(growth, 1.0) } else { growth };
        let mut line =
            Line { container, children: &rest[..count], room: *room, free, growth, shrinkage };
        // A measure that needs only the length goes by the bases alone.
        let is_rough = container.pass == Pass::Measure && container.fit[cross] == Fit::Exactly;
        if !is_rough {
            self.flex(&mut line);
        }
        let [length, content] = self.justify(&line, is_rough);
        let (across, thickness) = match container.fit[cross] {
            Fit::Exactly => (container.inner[cross], container.inner[cross]),
            _ => (container.bounded_inside(cross, content), content),
        };
        let thickness =
            if container.wraps { content } else { container.bounded_inside(cross, thickness) };
        if container.pass == Pass::Place {
            for &child in line.children {
                let lead = container.style.rim(container.cross.start(), container.parent[X])
                    + self.align(&line, child, thickness, across);
                self.solved[child].offset[container.cross.start()] += before + lead;
            }
        }
        Extent { count, length, thickness }
    }

    fn limited_basis(&self, container: &Container, id: usize) -> f32 {
        let (axis, basis) = (container.main.axis, self.solved[id].basis.unwrap_or(0.0));
        self.items[id].style.limited(axis, basis, container.parent[axis], container.parent[X])
    }

    /// Shares out the free space in two rounds: first to those that meet a limit, then to all.
    fn flex(&mut self, line: &mut Line) {
        let (container, free, mut settled) = (line.container, line.free, 0.0);
        for &child in line.children {
            let (style, basis) = (&self.items[child].style, self.limited_basis(container, child));
            // The sums change as it goes, and are not checked for 0 in this round.
            let flexed = match line.shrinkage {
                0.0 if line.free < 0.0 && style.shrink * basis != 0.0 => {
                    let (axis, width) = (container.main.axis, container.inner[X]);
                    Some([f32::INFINITY, style.bounded(axis, f32::INFINITY, line.room, width)])
                }
                _ => line.flexed(style, basis),
            };
            let Some([_, bounded]) = flexed.filter(|[wanted, got]| (wanted - got).abs() > 0.0)
            else {
                continue;
            };
            settled += bounded - basis;
            if line.free < 0.0 {
                line.shrinkage -= style.shrink * self.solved[child].basis.unwrap_or(0.0);
            } else {
                line.growth -= style.grow;
            }
        }
        line.free -= settled;
        let mut given = 0.0;
        for &child in line.children {
            let basis = self.limited_basis(container, child);
            let length = line.flexed(&self.items[child].style, basis).map_or(basis, |[_, got]| got);
            given += length - basis;
            self.size_at_length(line, child, length);
        }
        line.free = free - given;
    }

    fn size_at_length(&mut self, line: &Line, id: usize, length: f32) {
        let (container, style) = (line.container, &self.items[id].style);
        let (main, cross) = (container.main.axis, container.cross.axis);
        let (is_exact, margins) =
            (container.fit[cross] == Fit::Exactly, container.margins(style, cross));
        let definite = container.definite(style, cross);
        let will_stretch = definite.is_none() && line.is_stretching(style);
        let across = match (style.by_ratio(cross, length), definite) {
            (Some(size), _) => Room::exactly(size + margins),
            (_, Some(size)) if !is_exact && matches!(style.stated(cross), Length::Percent(_)) => {
                Room { size: size + margins, fit: Fit::Any }
            }
            (_, Some(size)) => Room::exactly(size + margins),
            _ if will_stretch && is_exact && !(container.wraps && container.overflows) => {
                Room::exactly(container.inner[cross])
            }
            _ => Room::at_most(container.inner[cross]),
        };
        let room =
            line.rooms(style, Room::exactly(length + container.margins(style, main)), across);
        self.size(
            id,
            room,
            container.inner,
            if will_stretch { Pass::Measure } else { container.pass },
        );
    }

    /// Places the children along the line. Gives its length, and the thickness that they need.
    fn justify(&mut self, line: &Line, is_rough: bool) -> [f32; 2] {
        let Container { style, main, cross, parent, .. } = *line.container;
        let container = line.container;
        let rims = [main.start(), main.end()].map(|side| style.rim(side, parent[X]));
        let mut free = line.free;
        if container.fit[main.axis] == Fit::AtMost && free > 0.0 {
            let least =
                style.limits(main.axis, parent[main.axis], parent[X])[0] - rims[0] - rims[1];
            free = (least - (line.room - free)).max(0.0);
        }
        let items = self.items;
        let autos = |child: usize| {
            [main.start(), main.end()].map(|side| items[child].style.has_auto_margin(side))
        };
        let auto_count =
            line.children.iter().flat_map(|&child| autos(child)).filter(|is| *is).count();
        let [lead, between] = match auto_count {
            0 => style.justify.spread(free, line.children.len()),
            _ => [0.0; 2],
        };
        let between = between + container.gap(main.axis, line.room);
        let (mut at, mut thickness, mut reach) = (rims[0] + lead, 0.0f32, [0.0f32; 2]);
        for (nth, &child) in line.children.iter().enumerate() {
            let own = &items[child].style;
            let [before, after] = autos(child)
                .map(|is| if is && free > 0.0 { free / auto_count as f32 } else { 0.0 });
            at += before + if nth == 0 { 0.0 } else { between };
            if container.pass == Pass::Place {
                self.solved[child].offset[main.start()] += at;
            }
            at += after + container.margins(own, main.axis);
            if is_rough {
                at += self.solved[child].basis.unwrap_or(0.0);
                thickness = container.inner[cross.axis];
                continue;
            }
            let size = self.solved[child].size;
            at += size[main.axis];
            if container.has_baselines {
                let [above, below] = self.reach(container, child);
                reach = [reach[0].max(above), reach[1].max(below)];
            } else {
                thickness = thickness.max(size[cross.axis] + container.margins(own, cross.axis));
            }
        }
        [at + rims[1], if container.has_baselines { reach[0] + reach[1] } else { thickness }]
    }

    /// Stretches a child to the line's `thickness`, or says how far into `across` it goes.
    fn align(&mut self, line: &Line, id: usize, thickness: f32, across: f32) -> f32 {
        let (container, style) = (line.container, &self.items[id].style);
        let (main, cross, size) = (container.main.axis, container.cross, self.solved[id].size);
        let margins = [X, Y].map(|axis| container.margins(style, axis));
        if !line.is_stretching(style) {
            let spare = across - size[cross.axis] - margins[cross.axis];
            let autos = [cross.start(), cross.end()].map(|side| style.has_auto_margin(side));
            return match (autos, container.style.alignment(style)) {
                ([true, true], _) => (spare / 2.0).max(0.0),
                ([true, false], _) => spare.max(0.0),
                ([false, true], _) | (_, Align::Start) => 0.0,
                (_, Align::Center) => spare / 2.0,
                _ => spare,
            };
        }
        if container.definite(style, cross.axis).is_none() {
            let by_ratio =
                style.by_ratio(cross.axis, size[main]).map(|size| size + margins[cross.axis]);
            let across = Room::exactly(by_ratio.unwrap_or(thickness));
            let mut room = line.rooms(style, Room::exactly(size[main] + margins[main]), across);
            if container.wraps && container.style.align_content != Align::Stretch {
                room[cross.axis].fit = Fit::Any;
            }
            self.size(id, room, container.inner, Pass::Place);
        }
        0.0
    }
}
