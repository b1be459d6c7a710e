//! Turns the flexbox's answers into places on the screen.

use kurbo::{Affine, Insets, Point, Rect, Vec2};

use super::build::{Builder, Described};
use super::flex::{Overflow, Position, X, Y};
use super::paragraphs::take;
use super::parts::Part;
use super::{Placed, transform};
use crate::engine::tree::{Entry, Id, Value};

/// Stands for no limit, and unlike infinity it survives a transform.
pub const EVERYWHERE: Rect = Rect::new(-1e12, -1e12, 1e12, 1e12);

/// What a box hands down to those inside it.
#[derive(Clone, Copy)]
struct Inherited {
    origin: Point,
    /// The same, after each box on the way has been moved to a whole pixel.
    rounded: Point,
    transform: Affine,
    window: Rect,
    scroller: [Option<Id>; 2],
    layer: Option<Id>,
    is_in_mock: bool,
}

const ON_SCREEN: Inherited = Inherited {
    origin: Point::ZERO,
    rounded: Point::ZERO,
    transform: Affine::IDENTITY,
    window: EVERYWHERE,
    scroller: [None; 2],
    layer: None,
    is_in_mock: false,
};

impl<'a> Builder<'_, 'a> {
    /// One for each node, and the outermost ones: the tree's roots, and then its modals.
    pub fn place_all(mut self) -> (Vec<Option<Placed<'a>>>, Vec<Id>) {
        let mut placed: Vec<_> = self.nodes.all().map(|_| None).collect();
        let mut roots = std::mem::take(&mut self.items[placed.len()].children);
        self.modals.sort_unstable();
        roots.append(&mut self.modals);
        for &root in &roots {
            self.place(root, self.offset_of(root), ON_SCREEN, &mut placed);
        }
        (placed, roots)
    }

    fn offset_of(&self, id: Id) -> Vec2 {
        let offset = self.solved[id].offset.map(finite);
        Vec2::new(offset[X], offset[Y])
    }

    fn place(&mut self, id: Id, offset: Vec2, above: Inherited, placed: &mut [Option<Placed<'a>>]) {
        let mut described = std::mem::take(&mut self.described[id]);
        let [width, height] = self.solved[id].final_size().map(finite);
        let rect = Rect::from_origin_size(above.origin + offset, (width, height));
        let frame = self.on_pixels(offset, rect, described.paragraph.is_some());
        let own = self.take_transform(&mut described, rect);
        let (part, transform) = (described.part, above.transform * own);
        let rounded = frame + above.rounded.to_vec2();
        let [left, top, right, bottom] = self.solved[id].rim.map(finite);
        let content = rect - Insets::new(left, top, right, bottom);
        let style = &self.items[id].style;
        let clips = style.overflow != Overflow::Visible || matches!(part, Part::Scroll | Part::Svg);
        let margin = [0, 1, 2, 3].map(|side| finite(style.margin(side, 0.0)));
        let mut inner =
            Inherited { origin: rect.origin(), rounded: rounded.origin(), transform, ..above };
        if clips {
            inner.window = above.window.intersect(transform.transform_rect_bbox(rect));
        }
        if part == Part::Scroll {
            let is_row = self.nodes.props(id).get("horizontal").is_some_and(Value::is_truthy);
            let Rect { x0, y0, x1, y1 } = &mut inner.window;
            // All that can be scrolled into view counts as shown.
            let (start, end) = if is_row { (x0, x1) } else { (y0, y1) };
            if start < end {
                (*start, *end) = (EVERYWHERE.x0, EVERYWHERE.x1);
            }
            inner.scroller[if is_row { X } else { Y }] = Some(id);
        }
        inner.is_in_mock |= part == Part::Unknown || described.paragraph.is_some();
        if matches!(part, Part::Modal | Part::Screen) {
            inner.layer = Some(id);
        }
        let lines = described.paragraph.as_ref().map(|text| text.lines(content.width() as f32));
        let mut children: Vec<(Id, Vec2)> =
            self.items[id].children.iter().map(|&child| (child, self.offset_of(child))).collect();
        let mut spans = Vec::new();
        if let Some((text, lines)) = described.paragraph.as_ref().zip(lines.as_ref()) {
            let has_views = text.text.contains('\u{fffc}');
            for word in has_views.then(|| text.words(lines, content)).into_iter().flatten() {
                let view = text.runs[word.run].node;
                let top = word.baseline - finite(self.solved[view].final_size()[Y]);
                children.extend(
                    word.is_view.then(|| (view, Point::new(word.rect.x0, top) - rect.origin())),
                );
            }
            self.take_spans(id, &mut spans);
        }
        for &(child, offset) in &children {
            self.place(child, offset, inner, placed);
        }
        placed[id] = Some(Placed {
            rect,
            content,
            outer: rect + Insets::new(margin[0], margin[1], margin[2], margin[3]),
            frame,
            bounds: transform.transform_rect_bbox(rounded),
            transform,
            window: above.window,
            scroller: above.scroller,
            layer: inner.layer,
            is_in_mock: above.is_in_mock,
            clips,
            is_absolute: self.items[id].style.position == Position::Absolute,
            is_rtl: self.items[id].style.is_rtl,
            children: children.into_iter().map(|(child, _)| child).collect(),
            lines,
            spans,
            described,
        });
    }

    fn take_transform(&self, described: &mut Described<'a>, rect: Rect) -> Affine {
        let style = &mut described.style;
        let origin = take(style, "transformOrigin", Some);
        let own = take(style, "transform", |steps| transform::read(steps, origin, rect));
        if style.iter().all(|entry| entry.key != "transform") {
            return own.unwrap_or_default();
        }
        style.extend(origin.map(|value| Entry { key: "transformOrigin", value }));
        described.is_guessed = true;
        let shift = self.around.guesser.pick([0.0, -8.0, 8.0]);
        Affine::translate((shift, shift))
    }

    /// The texts that are nested in one, with the entries of their styles that it had no use for.
    /// A view in a text always counts as guessed, and a nested text never does.
    fn take_spans(&mut self, id: Id, out: &mut Vec<(Id, Vec<Entry<'a>>)>) {
        for child in self.nodes.children(id) {
            let described = &mut self.described[child];
            if matches!(described.part, Part::Text | Part::Unknown) && !described.is_guessed {
                out.push((child, std::mem::take(&mut described.style)));
                self.take_spans(child, out);
            }
        }
    }

    /// As Yoga does it: by the edges on the screen, and never making a text's box smaller.
    fn on_pixels(&self, offset: Vec2, rect: Rect, is_text: bool) -> Rect {
        let density = self.around.screen.density;
        let down = |points: f64| (points * density + 0.0001).floor() / density;
        let nearest = |points: f64| down(points + 0.5 / density);
        let start = |points| if is_text { down(points) } else { nearest(points) };
        let size = |from: f64, to: f64| match is_text {
            true if to - from - down(to - from) > 0.0001 => -down(-to) - down(from),
            _ => start(to) - start(from),
        };
        Rect::from_origin_size(
            (start(offset.x), start(offset.y)),
            (size(rect.x0, rect.x1), size(rect.y0, rect.y1)),
        )
    }
}

fn finite(length: f32) -> f64 {
    if length.is_finite() { length.into() } else { 0.0 }
}
