//! [`Gap`]: a way in which a tree may hold less than the screen does.
//!
//! What a tree holds is there. What it lacks is absent only if it has no gap, so every check and
//! every audit asks for the gaps, and says "cannot tell" where one matters.

use super::{Id, Scene};
use crate::engine::tree::{CSS, Coverage, Platform, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// A pattern, or a print that was stopped at some depth.
    LeftOut,
    MayBePattern,
    NoNodes,
    NoText,
    UnrenderedRows,
    AwaitsLayout,
    ShortenedValue,
    StoredConditions,
    ContainerQuery,
    TooManyWidths,
}

/// A gap, and the node in which it is, unless it may be anywhere.
pub type PlacedGap = (Gap, Option<Id>);

impl Gap {
    /// Whether it leaves no way to show that something is absent.
    pub fn is_fatal(self) -> bool {
        matches!(self, Self::LeftOut | Self::NoNodes)
    }

    pub fn why(self) -> &'static str {
        self.words()[0]
    }

    pub fn help(self) -> &'static str {
        self.words()[1]
    }

    fn words(self) -> [&'static str; 2] {
        const WHOLE: &str = "check a capture of the whole screen, or narrow the check's `trees`";
        const AGAIN: &str = "dump the screen again, once the app has drawn it";
        match self {
            Self::LeftOut => ["the tree leaves things out", WHOLE],
            Self::MayBePattern => ["a stored ARIA snapshot may leave things out", WHOLE],
            Self::NoNodes => ["the dump is empty", AGAIN],
            Self::NoText => ["the dump has no text at all", AGAIN],
            Self::UnrenderedRows => [
                "a list has rows that were not rendered",
                "raise its `initialNumToRender`, or render fewer rows in the test",
            ],
            Self::AwaitsLayout => [
                "a view with nothing in it waits for onLayout",
                "call `await layOut(screen)` in the test",
            ],
            Self::ShortenedValue => [
                "XCUITest has shortened a value to its start",
                "dump the screen with Appium, Maestro or idb, which keep whole values",
            ],
            Self::StoredConditions => [
                "a snapshot's media queries show or hide something, and are not worked out",
                "check the tree that the snapshot was made from",
            ],
            Self::ContainerQuery => [
                "a container query or an @scope decides, which takes a browser",
                "check this page with treecheck/playwright",
            ],
            Self::TooManyWidths => [
                "the CSS tells more widths apart than are tried",
                "name the screens that matter in [[screen]] tables",
            ],
        }
    }
}

pub fn of_coverage(coverage: Coverage) -> Option<PlacedGap> {
    match coverage {
        Coverage::Pattern => Some((Gap::LeftOut, None)),
        Coverage::MayBePattern => Some((Gap::MayBePattern, None)),
        Coverage::Whole | Coverage::Fragment => None,
    }
}

/// Those that the nodes themselves give away.
pub fn in_scene(scene: &Scene) -> Vec<PlacedGap> {
    let shows_text = |id| scene.text(id).is_some_and(|text| !text.trim().is_empty());
    let texts = std::cell::LazyCell::new(|| scene.following(shows_text));
    let at = |id| match scene.platform {
        Platform::Native if has_unrendered_rows(scene, id) => Some(Gap::UnrenderedRows),
        Platform::Native if awaits_layout(scene, id) => {
            texts.inside(scene.descendants(id)).is_none().then_some(Gap::AwaitsLayout)
        }
        Platform::Ios if is_shortened(scene, id) => Some(Gap::ShortenedValue),
        Platform::Dom if has_conditions(scene, id) => Some(Gap::StoredConditions),
        _ => None,
    };
    let mut gaps: Vec<PlacedGap> = scene.all().filter_map(|id| Some((at(id)?, Some(id)))).collect();
    gaps.retain(|&(gap, id)| {
        gap == Gap::StoredConditions || id.and_then(|id| scene.undrawn(id)).is_none()
    });
    if scene.platform.is_device() && scene.text_blocks().blocks.is_empty() {
        gaps.push((if scene.all().is_empty() { Gap::NoNodes } else { Gap::NoText }, None));
    }
    gaps
}

/// A `FlatList` or its like puts a bare view with a length in place of the rows that it leaves out.
fn has_unrendered_rows(scene: &Scene, id: Id) -> bool {
    let is_spacer = |row| {
        let style = scene.props(row).object("style").as_slice();
        scene.descendants(row).is_empty()
            && scene.props(row).as_slice().len() == 1
            && matches!(style, [only] if matches!(only.key, "height" | "width"))
    };
    is_list(scene, id) && scene.children(id).any(|content| scene.children(content).any(is_spacer))
}

fn is_list(scene: &Scene, id: Id) -> bool {
    let props = scene.props(id);
    scene.kind(id).ends_with("ScrollView") && (props.has("getItemCount") || props.has("data"))
}

/// Lists and their rows listen only to measure, and so do texts, fields and pictures.
fn awaits_layout(scene: &Scene, id: Id) -> bool {
    let is_in_list = || scene.ancestors(id).nth(1).is_some_and(|list| is_list(scene, list));
    matches!(scene.kind(id), "View" | "RCTView")
        && scene.props(id).defined("onLayout").is_some()
        && scene.descendants(id).all(|inner| scene.kind(inner).ends_with("View"))
        && !is_in_list()
}

/// XCUITest's description keeps 18 characters of a long value.
fn is_shortened(scene: &Scene, id: Id) -> bool {
    let start = scene.props(id).string("value").and_then(|value| value.strip_suffix("..."));
    start.is_some_and(|start| [start.chars().count(), start.encode_utf16().count()].contains(&18))
}

/// A tree that has its sheets is styled for a screen, and has no condition left.
fn has_conditions(scene: &Scene, id: Id) -> bool {
    let hides = |inner: Value| {
        inner.as_object().is_some_and(|inner| inner.has("display") || inner.has("visibility"))
    };
    let is_for_screens = |key: &str| {
        key.starts_with('@')
            && !key.starts_with("@media print")
            && key.contains(' ')
            && !key.contains("::")
    };
    scene.props(id).object(CSS).iter().any(|entry| is_for_screens(entry.key) && hides(entry.value))
}
