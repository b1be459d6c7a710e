//! Where a dump says that a node is.

use crate::engine::meaning::{Id, Scene};
use crate::engine::tree::Value;

/// Left and right, then top and bottom.
#[derive(Clone, Copy)]
pub struct Rect(pub [[f64; 2]; 2]);

impl Rect {
    /// Android's `bounds`, or a frame in any of the shapes that iOS tools write.
    pub fn of(scene: &Scene, id: Id) -> Option<Self> {
        let props = scene.props(id);
        let rect = if let Some(bounds) = props.string("bounds") {
            let mut edges = bounds
                .split(['[', ']', ','])
                .filter(|part| !part.is_empty())
                .map(|part| Value::String(part).as_number());
            let [left, top, right, bottom] =
                [edges.next()??, edges.next()??, edges.next()??, edges.next()??];
            Self([[left, right], [top, bottom]])
        } else {
            let frame = ["rect", "frame"]
                .into_iter()
                .find_map(|key| props.get(key)?.as_object())
                .unwrap_or(props);
            let part = |group, key| {
                frame.get(group).and_then(Value::as_object).unwrap_or(frame).get(key)?.as_number()
            };
            let (x, y) = (part("origin", "x")?, part("origin", "y")?);
            Self([[x, x + part("size", "width")?], [y, y + part("size", "height")?]])
        };
        Some(rect)
    }

    pub fn size(self, axis: usize) -> f64 {
        self.0[axis][1] - self.0[axis][0]
    }

    pub fn is_empty(self) -> bool {
        self.size(0) <= 0.0 || self.size(1) <= 0.0
    }

    pub fn reaches_edge_of(self, outer: Self, axis: usize) -> bool {
        self.0[axis][0] <= outer.0[axis][0] || self.0[axis][1] >= outer.0[axis][1]
    }

    fn meets(self, other: Self) -> bool {
        (0..2).all(|axis| self.0[axis][0] < other.0[axis][1] && self.0[axis][1] > other.0[axis][0])
    }
}

/// For each node, what in its bounds keeps it from the eye. The outermost node with a size is the screen.
pub fn out_of_sight(scene: &Scene) -> Vec<Option<&'static str>> {
    let mut screens: Vec<Option<Rect>> = Vec::with_capacity(scene.all().len());
    let why = |id| {
        let (rect, screen) =
            (Rect::of(scene, id), scene.parent(id).and_then(|parent| screens[parent]));
        screens.push(screen.or(rect.filter(|rect| !rect.is_empty())));
        match rect? {
            rect if rect.is_empty() => Some("bounds with no size"),
            rect => (!rect.meets(screen?)).then_some("bounds outside the screen"),
        }
    };
    scene.all().map(why).collect()
}
