//! An element's attributes as the DOM has them, whether they came as HTML or as React's props.

use super::{Entries, Value};

/// Attributes that React spells differently in more than their case.
const REACT_NAMES: [(&str, &str); 4] = [
    ("class", "className"),
    ("for", "htmlFor"),
    ("value", "defaultValue"),
    ("checked", "defaultChecked"),
];

/// The value of the attribute `name`, which is in lower case.
pub fn get<'a>(props: Entries<'a>, name: &str) -> Option<&'a str> {
    let own = props
        .iter()
        .find(|entry| entry.key.eq_ignore_ascii_case(name) && !entry.value.is_nullish());
    let reacts = || {
        REACT_NAMES.iter().find(|(html, _)| *html == name).and_then(|(_, react)| props.get(react))
    };
    let spells_booleans = || {
        name.starts_with("aria-")
            || name.starts_with("data-")
            || matches!(name, "contenteditable" | "draggable")
    };
    match own.map(|entry| entry.value).or_else(reacts)? {
        Value::String(text) => Some(text),
        Value::Number(number) => Some(number.as_str()),
        Value::Bool(flag) if spells_booleans() => Some(if flag { "true" } else { "false" }),
        Value::Bool(true) => Some(""),
        _ => None,
    }
}

/// `class`, for `className`; `tabindex`, for `tabIndex`.
pub fn html_name(key: &str) -> String {
    REACT_NAMES.iter().find(|(_, react)| *react == key).map_or(key, |(html, _)| html).to_lowercase()
}
