//! What a node has that could change the screen in a way that is not modelled.
//!
//! Only what is listed here is taken to be harmless. Any other prop or key counts.

use crate::engine::layout::parts::Part;
use crate::engine::layout::values::digest;
use crate::engine::tree::{Entries, Entry, Value, style};

/// Whether a prop of a core component can have no effect on what is painted.
pub fn is_unpainted(part: Part, Entry { key, value }: Entry) -> bool {
    const NAMES: &[&str] = &[
        "accessible",
        "collapsable",
        "collapsableChildren",
        "focusable",
        "handlerTag",
        "hitSlop",
        "id",
        "importantForAccessibility",
        "key",
        "nativeID",
        "pointerEvents",
        "role",
    ];
    let is_core = !matches!(part, Part::Unknown | Part::Sized | Part::Icon);
    // With these, an app can render something else on a phone.
    let measures = matches!(key, "onLayout" | "onTextLayout" | "onContentSizeChange");
    let is_handler = key.starts_with("on") && value.is_function() && !measures;
    let is_for_readers = key.starts_with("aria-") || key.starts_with("accessibility");
    key == "testID" || (is_core && (is_handler || is_for_readers || NAMES.contains(&key)))
}

fn is_modelled(part: Part, Entry { key, value }: Entry) -> bool {
    match (part, key) {
        (Part::Unknown | Part::Sized | Part::Icon, _) => false,
        (Part::Text, "ellipsizeMode") => matches!(value.as_str(), Some("tail" | "clip")),
        (Part::Text, "numberOfLines" | "maxFontSizeMultiplier") => {
            matches!(value, Value::Number(_))
        }
        (Part::Text, "allowFontScaling") => matches!(value, Value::Bool(_)),
        (Part::Scroll, "contentContainerStyle" | "horizontal") => true,
        _ => key == "style",
    }
}

/// `style` has the entries that nothing has accounted for.
pub fn of(kind: &str, part: Part, props: Entries, mut style: Vec<Entry>) -> Option<u64> {
    let is_for_text = |key: &str| {
        matches!(key, "color" | "letterSpacing" | "lineHeight" | "textAlign")
            || key.starts_with("font")
    };
    style.retain(|entry| {
        let is_idle = matches!(entry.key, "cursor" | "pointerEvents" | "userSelect");
        !(is_idle || (part == Part::View && is_for_text(entry.key)))
    });
    let counts = |&entry: &Entry| {
        !entry.value.is_nullish() && !is_unpainted(part, entry) && !is_modelled(part, entry)
    };
    let props: Vec<Entry> = props.iter().filter(counts).collect();
    let is_plain = matches!(kind, "View" | "RCTView" | "Text" | "RCTText" | "RCTVirtualText");
    (!is_plain || !props.is_empty() || !style.is_empty()).then(|| digest((kind, props, style)))
}

/// Where such a node is matters even if it paints nothing.
pub fn takes_touches(props: Entries) -> bool {
    ["onClick", "onPress", "onResponderRelease", "onStartShouldSetResponder"]
        .iter()
        .any(|key| props.has(key))
}

pub fn pointer_events(props: Entries<'_>) -> &str {
    let styled = props.get("style").and_then(|own| style::lookup(own, "pointerEvents"));
    styled.or(props.get("pointerEvents")).and_then(Value::as_str).unwrap_or("auto")
}
