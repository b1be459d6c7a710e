//! The DOM, as DOM Testing Library 10 understands it, and as a browser does where the two differ.

pub mod attributes;
pub mod blocks;
pub mod tags;

use super::scene::{Hiding, Id, Scene};
use attributes::Element;

pub fn hiding(scene: &Scene) -> Vec<Option<Hiding>> {
    // Only `visibility` can be undone further down, so it is inherited on its own.
    let mut states: Vec<(Option<Hiding>, Option<Hiding>)> = Vec::with_capacity(scene.all().len());
    for id in scene.all() {
        let (removed, invisible) = scene.parent(id).map_or((None, None), |parent| states[parent]);
        let removed =
            removed.or_else(|| removes_itself(scene, id).map(|cause| Hiding { cause, by: id }));
        let invisible = match Element::at(scene, id).style("visibility") {
            Some("hidden" | "collapse") => Some(Hiding { cause: "visibility: hidden", by: id }),
            Some("visible") => None,
            _ => invisible,
        };
        states.push((removed, invisible));
    }
    states.into_iter().map(|(removed, invisible)| removed.or(invisible)).collect()
}

fn removes_itself(scene: &Scene, id: Id) -> Option<&'static str> {
    let element = Element::at(scene, id);
    match (element.tag, element.style("display")) {
        _ if element.has("hidden") => Some("the hidden attribute"),
        _ if element.get("aria-hidden") == Some("true") => Some("aria-hidden"),
        (_, Some("none")) => Some("display: none"),
        ("dialog", None) if !element.has("open") => Some("a closed dialog"),
        ("input", _) if element.input_type() == "hidden" => Some("type=\"hidden\""),
        (tag, None) if tags::is_never_shown(tag) || tag == "datalist" => {
            Some("an element that is never shown")
        }
        _ => None,
    }
}
