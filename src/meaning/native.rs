//! React Native, as React Native Testing Library 14 understands it.

use super::Wording;
use super::scene::{Hiding, Id, Scene};
use crate::normalise::style;
use crate::tree::{Entries, Value};

/// Whether a type is React Native's own, or a native library's, and not a component.
pub fn is_native_host(kind: &str) -> bool {
    const CORE: [&str; 7] =
        ["View", "Text", "TextInput", "Image", "Modal", "ActivityIndicator", "SafeAreaView"];
    const PREFIXES: [&str; 6] =
        ["RCT", "RN", "AIR", "Android", "ViewManagerAdapter_", "BVLinearGradient"];
    CORE.contains(&kind) || PREFIXES.iter().any(|prefix| kind.starts_with(prefix))
}

pub fn is_text(kind: &str) -> bool {
    matches!(kind, "Text" | "RCTText" | "RCTVirtualText")
}

pub fn hiding(scene: &Scene) -> Vec<Option<Hiding>> {
    let mut hidden: Vec<Option<Hiding>> = vec![None; scene.all().len()];
    for parent in std::iter::once(None).chain(scene.all().map(Some)) {
        let inherited = parent.and_then(|parent| hidden[parent]);
        let mut modals = scene.children(parent).filter(|&child| is_modal(scene.props(child)));
        let modals = [modals.next(), modals.next()];
        for child in scene.children(parent) {
            let own = hides_itself(scene.props(child)).map(|cause| Hiding { cause, by: child });
            let modal = modals.into_iter().flatten().find(|&modal| modal != child);
            hidden[child] =
                inherited.or(own).or(modal.map(|by| Hiding { cause: "a modal sibling", by }));
        }
    }
    hidden
}

fn hides_itself(props: Entries) -> Option<&'static str> {
    let is_set = |key| props.get(key).is_some_and(Value::is_truthy);
    let display = props.get("style").and_then(|value| style::lookup(value, "display"));
    if is_set("aria-hidden") {
        Some("aria-hidden")
    } else if is_set("accessibilityElementsHidden") {
        Some("accessibilityElementsHidden")
    } else if props.string("importantForAccessibility") == Some("no-hide-descendants") {
        Some("importantForAccessibility=\"no-hide-descendants\"")
    } else if display == Some(Value::String("none")) {
        Some("display: none")
    } else {
        None
    }
}

fn is_modal(props: Entries) -> bool {
    props
        .defined("aria-modal")
        .or_else(|| props.get("accessibilityViewIsModal"))
        .is_some_and(Value::is_truthy)
}

/// An outermost `Text` is one block, and so is a string outside any.
pub fn read_blocks(scene: &Scene, wording: &mut Wording) {
    let mut id: Id = 0;
    while id < scene.all().end {
        let end = if is_text(scene.kind(id)) { scene.descendants(id).end } else { id + 1 };
        for part in id..end {
            wording.add(scene, part, scene.text(part).unwrap_or_default());
        }
        wording.end_block(scene.depth(id));
        id = end;
    }
}
