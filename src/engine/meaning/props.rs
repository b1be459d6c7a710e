//! The props that give a node its role, name, state or value, or hide it, on any platform.

const A11Y: &[&str] = &[
    "role",
    "accessible",
    "importantForAccessibility",
    "alt",
    "title",
    "label",
    "for",
    "htmlFor",
    "placeholder",
    "value",
    "defaultValue",
    "disabled",
    "editable",
    "readOnly",
    "readonly",
    "checked",
    "defaultChecked",
    "indeterminate",
    "selected",
    "hidden",
    "open",
    "required",
    "tabindex",
    "tabIndex",
    "computedStyle",
    "content-desc",
    "hint",
    "placeholderValue",
    "enabled",
    "displayed",
    "visible",
    "checkable",
    "heading",
    "traits",
];

pub fn is_a11y(key: &str) -> bool {
    key.starts_with("aria-") || key.starts_with("accessibility") || A11Y.contains(&key)
}

/// Whether a prop decides what a control is, where it leads, or whether it can be used.
pub fn is_behaviour(key: &str) -> bool {
    const EVENTS: &[&str] = &[
        "onPress",
        "onLongPress",
        "onClick",
        "onChange",
        "onChangeText",
        "onValueChange",
        "onInput",
        "onSubmit",
        "onSubmitEditing",
        "onResponderRelease",
        "onclick",
        "onchange",
        "onsubmit",
    ];
    const OTHERS: &[&str] = &[
        "secureTextEntry",
        "password",
        "href",
        "to",
        "action",
        "formaction",
        "formAction",
        "method",
        "download",
        "contenteditable",
        "contentEditable",
        "inert",
        "multiple",
        "maxlength",
        "maxLength",
        "min",
        "max",
        "pattern",
        "pointerEvents",
        "scrollEnabled",
        "clickable",
        "long-clickable",
        "scrollable",
        "lang",
    ];
    EVENTS.contains(&key) || OTHERS.contains(&key)
}

/// Whether a component that was not rendered is likely to show this prop's string.
pub fn is_wording(key: &str) -> bool {
    const WORDS: &[&str] = &[
        "text",
        "children",
        "title",
        "subtitle",
        "label",
        "message",
        "description",
        "content",
        "caption",
        "heading",
        "placeholder",
        "tooltip",
        "error",
        "__html",
    ];
    let last_word = key.rfind(char::is_uppercase).map_or(key, |start| &key[start..]);
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(last_word))
}

/// Whether a CSS property with this value hides a node, puts it out of reach, or gives it words.
pub fn style_has_meaning(property: &str, value: &str) -> bool {
    let value = value.split(" /* ").next().unwrap_or_default().trim().to_ascii_lowercase();
    let value = value.trim_end_matches("!important").trim();
    let is_zero = |number: &str| number.trim_end_matches(['p', 'x', '%']).parse() == Ok(0.0);
    match &*crate::engine::css::unprefixed(property.trim()).to_ascii_lowercase() {
        "display" | "pointer-events" | "pointerevents" => value == "none",
        "visibility" | "content-visibility" => matches!(value, "hidden" | "collapse"),
        "opacity" | "scale" => is_zero(value),
        "transform" => value.contains("scale(0)"),
        "interactivity" => value == "inert",
        "text-security" => value != "none",
        "content" => {
            !matches!(value, "none" | "normal") && !value.trim_matches(['"', '\'', ' ']).is_empty()
        }
        _ => false,
    }
}

/// Whether a class hides its element in the common frameworks, whose CSS a snapshot does not hold.
pub fn class_hides(class: &str) -> bool {
    let utility = class.rsplit(':').next().unwrap_or(class);
    matches!(
        utility,
        "hidden" | "invisible" | "sr-only" | "d-none" | "visually-hidden" | "opacity-0"
    )
}

pub fn defines_id(key: &str) -> bool {
    matches!(key, "id" | "nativeID")
}

pub fn refers_to_ids(key: &str) -> bool {
    let aria = key.strip_prefix("aria-").unwrap_or_default();
    matches!(
        key,
        "for"
            | "htmlFor"
            | "form"
            | "list"
            | "headers"
            | "popovertarget"
            | "accessibilityLabelledBy"
    ) || matches!(aria, "labelledby" | "describedby" | "controls" | "owns" | "activedescendant")
        || matches!(aria, "errormessage" | "details" | "flowto")
}
