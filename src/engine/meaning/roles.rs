//! The roles that the platforms define.

pub use crate::engine::tree::roles::{ARIA, is_aria};

/// React Native's own roles, each with the nearest ARIA role.
pub const NATIVE: &[(&str, &str)] = &[
    ("adjustable", "slider"),
    ("drawerlayout", "group"),
    ("dropdownlist", "combobox"),
    ("header", "heading"),
    ("horizontalscrollview", "group"),
    ("iconmenu", "menu"),
    ("imagebutton", "button"),
    ("keyboardkey", "button"),
    ("pager", "group"),
    ("scrollview", "group"),
    ("slidingdrawer", "group"),
    ("summary", "summary"),
    ("tabbar", "tablist"),
    ("text", "text"),
    ("togglebutton", "button"),
    ("viewgroup", "group"),
    ("webview", "document"),
];

pub fn is_known(role: &str) -> bool {
    is_aria(role) || NATIVE.iter().any(|(native, _)| *native == role)
}

pub fn all() -> impl Iterator<Item = &'static str> {
    ARIA.iter().copied().chain(NATIVE.iter().map(|(native, _)| *native))
}

/// The one spelling of a role for all platforms.
pub fn common(role: &str) -> &str {
    match NATIVE.iter().find(|(native, _)| *native == role) {
        Some((_, aria)) => aria,
        None if role == "image" => "img",
        None => role,
    }
}

/// Whether a screen reader passes over a node with this role, and only reads its text.
pub fn is_silent(role: &str) -> bool {
    matches!(
        role,
        "none"
            | "presentation"
            | "generic"
            | "text"
            | "paragraph"
            | "strong"
            | "emphasis"
            | "code"
            | "time"
            | "mark"
            | "subscript"
            | "superscript"
            | "rowgroup"
            | "deletion"
            | "insertion"
    )
}

/// Whether two roles are React Native's and ARIA's words for one thing.
pub fn are_synonyms(a: &str, b: &str) -> bool {
    let pairs = [
        ("header", "heading"),
        ("adjustable", "slider"),
        ("tabbar", "tablist"),
        ("dropdownlist", "combobox"),
    ];
    pairs.contains(&(a, b)) || pairs.contains(&(b, a))
}
