//! How large a touch target is, as far as a tree tells.

use super::Controls;
use crate::engine::layout::Layout;
use crate::engine::meaning::device::{Rect, class, is_on};
use crate::engine::meaning::{GUESSED, Id};
use crate::engine::tree::{Platform, Value};

/// The narrowest screen that Android supports, in dp. It bounds the density of any dump.
const NARROWEST_SCREEN: f64 = 320.0;
/// Android lets a target at the edge of the screen be this small, since a finger cannot overshoot.
const AT_EDGE: f64 = 32.0;

pub const SCROLLED: &str = "it may be scrolled partly out of view";

pub enum Target {
    LargeEnough,
    /// An axis that falls short, in the platform's own unit.
    Small {
        axis: &'static str,
        size: f64,
        least: f64,
        unit: &'static str,
    },
    Unknown(&'static str),
}

/// One React Native tree serves both systems, so the smaller minimum, iOS's, counts.
const LEAST: f64 = 44.0;
const AXES: [&str; 2] = ["wide", "high"];

impl Controls<'_, '_> {
    pub fn target(&self, id: Id) -> Target {
        let along = |axis| {
            if self.scene.platform.is_device() {
                self.measured(id, axis)
            } else {
                self.styled(id, axis)
            }
        };
        match (along(0), along(1)) {
            (small @ Target::Small { .. }, _) | (_, small @ Target::Small { .. }) => small,
            (Target::LargeEnough, other) | (other, _) => other,
        }
    }

    /// By the box that React Native gives it. A transform is left out, since most are animations.
    pub fn laid_out_target(&self, id: Id) -> Target {
        let layouts = match self.scene.layouts() {
            Ok(layouts) => layouts,
            Err(why) => return Target::Unknown(why),
        };
        let shortfall = |layout: &Layout| {
            let frame = layout.placed(id)?.frame;
            let reach =
                |axis: usize| (axis, [frame.width(), frame.height()][axis] + self.slop(id, axis));
            (0..2).map(reach).find(|(_, size)| size.round() < LEAST)
        };
        let is_empty =
            layouts.likeliest().placed(id).is_none_or(|placed| placed.frame.is_zero_area());
        match (layouts.agreed(|layout| shortfall(layout).is_some()), shortfall(layouts.likeliest()))
        {
            _ if is_empty => Target::Unknown("it has no size until something else gives it one"),
            (None, _) => Target::Unknown(GUESSED),
            (_, Some((axis, size))) => {
                Target::Small { axis: AXES[axis], size, least: LEAST, unit: "pt" }
            }
            (_, None) => Target::LargeEnough,
        }
    }

    fn slop(&self, id: Id, axis: usize) -> f64 {
        let slop = |side| match self.scene.props(id).get("hitSlop") {
            Some(Value::Object(sides)) => sides.get(side).and_then(Value::as_number),
            all => all.and_then(Value::as_number),
        };
        [["left", "right"], ["top", "bottom"]][axis].into_iter().filter_map(slop).sum()
    }

    fn styled(&self, id: Id, axis: usize) -> Target {
        let [size, min] = [["width", "minWidth"], ["height", "minHeight"]][axis];
        let style = |key| self.scene.style(id, key).and_then(Value::as_number);
        let reach = style(size).unwrap_or(0.0).max(style(min).unwrap_or(0.0)) + self.slop(id, axis);
        let can_grow = ["flex", "flexGrow"]
            .into_iter()
            .any(|key| style(key).is_some_and(|factor| factor > 0.0));
        match style(size) {
            _ if reach >= LEAST => Target::LargeEnough,
            Some(fixed) if fixed > 0.0 && !can_grow => {
                Target::Small { axis: AXES[axis], size: reach, least: LEAST, unit: "pt" }
            }
            _ => Target::Unknown("its size depends on layout"),
        }
    }

    fn measured(&self, id: Id, axis: usize) -> Target {
        let scene = self.scene;
        let frame = *self.frame.get_or_init(|| scene.all().find_map(|id| self.rect(id)));
        let (Some(rect), Some(frame)) = (self.rect(id), frame) else {
            return Target::Unknown("the dump gives it no size");
        };
        let (least, unit, densities) = match (scene.platform, self.density) {
            (Platform::Ios, _) => (44.0, "pt", [1.0; 2]),
            (_, known) => {
                let densest = (frame.size(0).min(frame.size(1)) / NARROWEST_SCREEN).max(1.0);
                let least = if rect.reaches_edge_of(frame, axis) { AT_EDGE } else { 48.0 };
                (least, "dp", known.map_or([1.0, densest], |density| [density; 2]))
            }
        };
        let [at_most, at_least] = densities.map(|density| (rect.size(axis) / density).round());
        if at_least >= least {
            Target::LargeEnough
        } else if self.is_cut_along(id, rect, axis) {
            Target::Unknown(SCROLLED)
        } else if at_most >= least {
            Target::Unknown("the screen's density is not known; set `density`")
        } else if at_most == at_least {
            Target::Small { axis: AXES[axis], size: at_most, least, unit }
        } else {
            Target::Small { axis: AXES[axis], size: at_most, least, unit: "dp at most" }
        }
    }

    /// Whether it may be scrolled partly out of view. Android then leaves the unseen part out of a dump.
    pub fn may_be_cut(&self, id: Id) -> bool {
        let is_cut = |rect: Rect| {
            self.viewport(id).is_some_and(|view| {
                // What fills a list from side to side is not cut on that axis.
                (0..2).any(|axis| {
                    rect.reaches_edge_of(view, axis) && rect.size(axis) < view.size(axis)
                })
            })
        };
        self.rect(id).is_some_and(is_cut)
    }

    fn rect(&self, id: Id) -> Option<Rect> {
        Rect::of(self.scene, id).filter(|rect| !rect.is_empty())
    }

    fn is_cut_along(&self, id: Id, rect: Rect, axis: usize) -> bool {
        self.viewport(id).is_some_and(|view| rect.reaches_edge_of(view, axis))
    }

    /// The part of the screen that all the scrolling views around a node show.
    pub(super) fn viewport(&self, id: Id) -> Option<Rect> {
        let scrolls = |&above: &Id| {
            is_on(self.scene, above, "scrollable")
                || matches!(
                    class(self.scene.kind(above)),
                    "ScrollView" | "Table" | "CollectionView"
                )
        };
        let views = self.scene.ancestors(id).filter(scrolls).filter_map(|above| self.rect(above));
        views.reduce(|Rect(a), Rect(b)| {
            Rect([0, 1].map(|axis| [a[axis][0].max(b[axis][0]), a[axis][1].min(b[axis][1])]))
        })
    }
}
