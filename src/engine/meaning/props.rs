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
