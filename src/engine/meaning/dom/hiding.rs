//! What keeps a node from the eye, or from a screen reader.

use super::attributes::Element;
use crate::engine::meaning::{Hiding, Id, Scene};
use crate::engine::tree::{POPOVER_OPEN, tags};

/// The one cause of hiding that a descendant can undo.
pub const INVISIBLE: &str = "visibility: hidden";

/// From whom a node is hidden.
#[derive(Clone, Copy, PartialEq)]
pub enum From {
    Eye,
    ScreenReader,
    /// Testing Library, which finds what is inert, or in a closed `details` or popover.
    Library,
}

const INERT: &str = "inert";
const FOLDED: &str = "a closed details";
const CLOSED_POPOVER: &str = "a closed popover";

/// For each node.
pub fn all(scene: &Scene, from: From) -> Vec<Option<Hiding>> {
    // Only `visibility` can be undone further down, so it is inherited on its own.
    let mut states: Vec<(Option<Hiding>, Option<Hiding>)> = Vec::with_capacity(scene.all().len());
    for id in scene.all() {
        let (removed, invisible) = scene.parent(id).map_or((None, None), |parent| states[parent]);
        let element = Element::at(scene, id);
        let removed = removed.or_else(|| {
            // A `display` of the author's beats the attribute, which Testing Library does not heed.
            let is_overruled = || {
                scene.version.reads_stylesheets()
                    && element.keyword("display").is_some_and(|display| display != "none")
            };
            let counts = |cause: &&str| match (from, *cause) {
                (From::Eye, HIDDEN) => !is_overruled(),
                (From::Eye, "aria-hidden" | INERT)
                | (From::Library, INERT | FOLDED | CLOSED_POPOVER) => false,
                _ => true,
            };
            let own = removes_itself(scene, id)
                .filter(counts)
                .or_else(|| silences_itself(scene, id).filter(counts));
            own.map(|cause| Hiding { cause, by: id })
        });
        let invisible =
            match element.keyword("visibility").or_else(|| element.outside("visibility")) {
                Some("hidden" | "collapse") => Some(Hiding { cause: INVISIBLE, by: id }),
                Some("visible") => None,
                Some("initial") if scene.version.reads_stylesheets() => None,
                _ => invisible,
            };
        states.push((removed, invisible));
    }
    states.into_iter().map(|(removed, invisible)| removed.or(invisible)).collect()
}

const HIDDEN: &str = "the hidden attribute";

fn silences_itself(scene: &Scene, id: Id) -> Option<&'static str> {
    let element = Element::at(scene, id);
    let is_inert = element.has("inert") && scene.version.knows_closed_parts();
    (element.get("aria-hidden") == Some("true"))
        .then_some("aria-hidden")
        .or(is_inert.then_some(INERT))
}

/// Whether a node is hidden for a reason of its own, or by a `visibility` that it inherits.
pub fn hides_itself(scene: &Scene, id: Id, hiding: Option<Hiding>) -> bool {
    hiding.is_some_and(|hiding| {
        hiding.cause == INVISIBLE
            || removes_itself(scene, id).is_some()
            || silences_itself(scene, id).is_some()
    })
}

/// Whether it is a part of a closed `details` other than the summary.
pub fn is_folded(scene: &Scene, id: Id) -> bool {
    let is_closed =
        |details| scene.kind(details) == "details" && !Element::at(scene, details).has("open");
    scene.kind(id) != "summary" && scene.parent(id).is_some_and(is_closed)
}

/// What takes a node out of the page, for the eye and for a screen reader.
pub fn removes_itself(scene: &Scene, id: Id) -> Option<&'static str> {
    let element = Element::at(scene, id);
    match (element.tag, element.keyword("display")) {
        (_, Some("none")) if !element.has("hidden") => Some("display: none"),
        _ if element.outside("display").is_some() => Some("display: none around the tree"),

        _ if element.has("hidden") => Some(HIDDEN),
        ("dialog", None) if !element.has("open") && !element.has(POPOVER_OPEN) => {
            Some("a closed dialog")
        }
        (_, None)
            if scene.version.knows_closed_parts()
                && element.has("popover")
                && !element.has(POPOVER_OPEN)
                && !element.has("open") =>
        {
            Some(CLOSED_POPOVER)
        }
        ("input", _) if element.input_type() == "hidden" => Some("type=\"hidden\""),
        ("title" | "desc", _)
            if scene.parent(id).is_some_and(|parent| scene.kind(parent) == "svg") =>
        {
            None
        }
        (tag, None) if tags::is_never_shown(tag) => Some("an element that is never shown"),
        _ => None,
    }
    .or_else(|| (scene.version.knows_closed_parts() && is_folded(scene, id)).then_some(FOLDED))
}
