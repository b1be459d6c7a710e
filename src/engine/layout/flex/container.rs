//! A box with children: what each would take, and how their lines share the cross axis.

use super::style::Flow;
use super::{Align, Fit, Overflow, Pass, Position, Room, Solver, Style, Wrap, X, Y, is_near};

pub(super) struct Container<'s> {
    pub style: &'s Style,
    pub main: Flow,
    pub cross: Flow,
    pub fit: [Fit; 2],
    pub parent: [f32; 2],
    /// The room inside its padding.
    pub inner: [f32; 2],
    pub rims: [f32; 2],
    pub pass: Pass,
    pub wraps: bool,
    pub overflows: bool,
    pub has_baselines: bool,
}

impl Container<'_> {
    pub fn bounded(&self, axis: usize, size: f32) -> f32 {
        self.style.bounded(axis, size, self.parent[axis], self.parent[X])
    }

    /// The same for a size inside the padding.
    pub fn bounded_inside(&self, axis: usize, size: f32) -> f32 {
        self.bounded(axis, size + self.rims[axis]) - self.rims[axis]
    }

    pub fn gap(&self, axis: usize, whole: f32) -> f32 {
        self.style.gap[axis].of(whole).max(0.0)
    }

    pub fn definite(&self, child: &Style, axis: usize) -> Option<f32> {
        child.definite(axis, self.inner[axis], self.inner[X])
    }

    pub fn margins(&self, child: &Style, axis: usize) -> f32 {
        child.margins(axis, self.inner[X])
    }
}

impl Solver<'_> {
    pub(super) fn lay_out_children(
        &mut self,
        id: usize,
        room: [Room; 2],
        parent: [f32; 2],
        pass: Pass,
    ) -> [f32; 2] {
        let items = self.items;
        let (style, children) = (&items[id].style, &items[id].children);
        let in_flow = |child: &usize| items[*child].style.position != Position::Absolute;
        let flow: Vec<usize> = children.iter().copied().filter(in_flow).collect();
        let rims = [X, Y].map(|axis| style.rims(axis, parent[X]));
        let inner = [X, Y].map(|axis| {
            let [min, max] = style.limits(axis, parent[axis], parent[X]).map(|to| to - rims[axis]);
            let size = room[axis].size - rims[axis];
            if size.is_nan() {
                size
            } else {
                size.min(max).max(if min.is_nan() { 0.0 } else { min })
            }
        });
        let asks_baseline = |&child: &usize| items[child].style.align_self == Some(Align::Baseline);
        let mut container = Container {
            style,
            main: style.main(),
            cross: style.cross(),
            fit: room.map(|room| room.fit),
            parent,
            inner,
            rims,
            pass,
            wraps: style.wrap != Wrap::Never,
            overflows: false,
            has_baselines: style.is_row
                && (style.align_items == Some(Align::Baseline) || flow.iter().any(asks_baseline)),
        };
        let (main, cross) = (container.main.axis, container.cross.axis);
        if pass == Pass::Place {
            children.iter().for_each(|&child| self.nudge(child, inner));
        }
        let gaps = container.gap(main, inner[main]) * (children.len() - 1) as f32;
        let wanted = self.find_bases(&container, &flow) + gaps;
        container.overflows = container.fit[main] != Fit::Any && wanted > inner[main];
        if container.wraps && container.overflows {
            container.fit[main] = Fit::Exactly;
        }

        let (mut rest, mut lines, mut main_room) = (&flow[..], Vec::new(), inner[main]);
        let mut content = [0.0f32; 2];
        while lines.is_empty() || !rest.is_empty() {
            let line =
                self.lay_out_line(&container, rest, lines.len(), &mut main_room, content[cross]);
            let gap = if lines.is_empty() { 0.0 } else { container.gap(cross, inner[cross]) };
            content[cross] += line.thickness + gap;
            content[main] = content[main].max(line.length);
            lines.push(&rest[..line.count]);
            rest = &rest[line.count..];
        }
        if pass == Pass::Place && (container.wraps || container.has_baselines) {
            self.align_lines(&container, &lines, content[cross]);
        }
        content[cross] += rims[cross];

        let size = [X, Y].map(|axis| match container.fit[axis] {
            Fit::Exactly => container.bounded(axis, room[axis].size),
            Fit::AtMost if style.overflow == Overflow::Scroll => {
                let most = rims[axis] + if axis == main { main_room } else { inner[axis] };
                most.min(style.limited(axis, content[axis], parent[axis], parent[X]))
                    .max(rims[axis])
            }
            _ => container.bounded(axis, content[axis]),
        });
        if pass == Pass::Place {
            self.solved[id].size = size;
            flow.iter().for_each(|&child| self.turn_round(&container, id, child));
            if style.position != Position::Static {
                self.place_absolutes(id, &container, id, [0.0; 2]);
            }
        }
        size
    }

    /// Starts a child off at its margins, moved by its `left`, `top` and the like.
    fn nudge(&mut self, id: usize, parent: [f32; 2]) {
        let style = &self.items[id].style;
        for axis in [X, Y] {
            let reading = style.reading(axis);
            let shift = match style.inset[reading.start()] {
                _ if style.position == Position::Static => 0.0,
                start if start.is_given() => start.or_zero(parent[axis]),
                _ => -style.inset[reading.end()].or_zero(parent[axis]),
            };
            for side in [axis, axis + 2] {
                self.solved[id].offset[side] = style.margin(side, parent[X]) + shift;
            }
        }
    }

    /// Gives the length that all the children would take before any grows or shrinks.
    fn find_bases(&mut self, container: &Container, flow: &[usize]) -> f32 {
        let (items, main) = (self.items, container.main.axis);
        let flexes = |child: &usize| [items[*child].style.grow, items[*child].style.shrink];
        let mut flexible = flow.iter().filter(|child| flexes(child) != [0.0; 2]);
        // The only child that both grows and shrinks gets what is left, whatever it holds.
        let filler = flexible.next().filter(|only| {
            container.fit[main] == Fit::Exactly
                && !flexes(only).contains(&0.0)
                && flexible.next().is_none()
        });
        let mut total = 0.0;
        for child in flow {
            let basis = if filler == Some(child) { 0.0 } else { self.basis(container, *child) };
            self.solved[*child].basis = Some(basis);
            total += basis + container.margins(&items[*child].style, main);
        }
        total
    }

    fn basis(&mut self, container: &Container, id: usize) -> f32 {
        let (style, inner) = (&self.items[id].style, container.inner);
        let (main, cross) = (container.main.axis, container.cross.axis);
        let least = style.rims(main, inner[X]);
        let stated = style.outer(style.basis, main, inner[main], inner[X]);
        if !stated.is_nan() && !inner[main].is_nan() {
            // Yoga keeps a basis that it measured while the parent had no size.
            return self.solved[id].basis.unwrap_or(stated.max(least));
        }
        if let Some(size) = container.definite(style, main) {
            return size.max(least);
        }
        let margins = [X, Y].map(|axis| container.margins(style, axis));
        let mut room = inner.map(Room::at_most);
        if container.style.overflow == Overflow::Scroll {
            room[main] = Room::ANY;
        }
        let is_stretched = container.fit[cross] == Fit::Exactly
            && container.style.alignment(style) == Align::Stretch;
        let thickness = container.definite(style, cross).map(|size| size + margins[cross]);
        if let Some(size) = thickness.or(Some(inner[cross]).filter(|_| is_stretched)) {
            room[cross] = Room::exactly(size);
            if let Some(length) = style.by_ratio(main, size - margins[cross]) {
                room[main] = Room::exactly(length + thickness.map_or(0.0, |_| margins[main]));
            }
        }
        let room = [X, Y].map(|axis| room[axis].capped(style, axis, inner[axis], inner[X]));
        self.size(id, room, inner, Pass::Measure)[main].max(least)
    }

    /// How far the children reach above and below their common baseline, if each stands on it.
    pub(super) fn reach(&self, container: &Container, id: usize) -> [f32; 2] {
        let style = &self.items[id].style;
        let above = self.baseline(id) + style.margin(Y, container.inner[X]);
        [above, self.solved[id].size[Y] + container.margins(style, Y) - above]
    }

    /// Does `alignContent`, and places each child in its line again.
    fn align_lines(&mut self, container: &Container, lines: &[&[usize]], taken: f32) {
        let Container { style, cross, inner, rims, parent, .. } = *container;
        let axis = cross.axis;
        let outer = match container.fit[axis] {
            Fit::Exactly => inner[axis] + rims[axis],
            _ => style.definite(axis, parent[axis], parent[X]).unwrap_or(taken + rims[axis]),
        };
        let free = container.bounded(axis, outer) - rims[axis] - taken;
        let [lead, between] = style.align_content.spread(free, lines.len());
        let is_stretched = style.align_content == Align::Stretch && free >= 0.0;
        let extra = if is_stretched { free / lines.len() as f32 } else { 0.0 };
        let mut at = style.rim(cross.start(), parent[X]) + lead;
        for line in lines {
            let (mut thickness, mut reach) = (0.0f32, [0.0f32; 2]);
            for &child in *line {
                let own = &self.items[child].style;
                thickness =
                    thickness.max(self.solved[child].size[axis] + container.margins(own, axis));
                if style.alignment(own) == Align::Baseline {
                    let [above, below] = self.reach(container, child);
                    reach = [reach[0].max(above), reach[1].max(below)];
                    thickness = thickness.max(reach[0] + reach[1]);
                }
            }
            thickness += extra;
            for &child in *line {
                let own = &self.items[child].style;
                let spare = thickness - self.solved[child].size[axis];
                let offset = match style.alignment(own) {
                    Align::Start => own.inset[cross.start()].or_zero(inner[X]),
                    Align::End => spare - own.margin(cross.end(), inner[X]),
                    Align::Center => spare / 2.0,
                    Align::Baseline => {
                        reach[0] - self.baseline(child) + own.inset[Y].or_zero(inner[Y])
                    }
                    Align::Stretch => {
                        self.stretch_to_line(container, child, thickness + between);
                        own.margin(cross.start(), inner[X])
                    }
                    Align::Between | Align::Around | Align::Evenly => continue,
                };
                self.solved[child].offset[cross.start()] = at + offset;
            }
            at += thickness + between + container.gap(axis, inner[axis]);
        }
    }

    fn stretch_to_line(&mut self, container: &Container, id: usize, thickness: f32) {
        let (style, size) = (&self.items[id].style, self.solved[id].size);
        let mut wanted = [thickness; 2];
        // Yoga adds the margins at the left and the right, even to a height.
        wanted[container.main.axis] = size[container.main.axis] + container.margins(style, X);
        let is_done = is_near(wanted[X], size[X]) && is_near(wanted[Y], size[Y]);
        if !is_done && container.definite(style, container.cross.axis).is_none() {
            self.size(id, wanted.map(Room::exactly), container.inner, Pass::Place);
        }
    }

    /// Children were placed from where their flow starts. This measures them from the left and top.
    fn turn_round(&mut self, container: &Container, parent: usize, id: usize) {
        let Container { main, cross, .. } = *container;
        let mut flip = |flow: Flow, side| {
            let offset = self.solved[id].offset[flow.start()];
            self.solved[id].offset[side] = self.mirrored(offset, id, parent, flow.axis);
        };
        if container.style.wrap == Wrap::Backward {
            flip(cross, cross.start());
        }
        [main, cross]
            .into_iter()
            .filter(|flow| flow.is_backward)
            .for_each(|flow| flip(flow, flow.axis));
    }
}
