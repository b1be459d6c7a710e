//! What a screen reader says of an element besides its role, its name and its common states.

use super::{Dom, Element, roles};
use crate::engine::meaning::{Id, Scene};
use crate::engine::tree::Value;

/// Each by its name in an outline, with the ARIA attribute that says it.
const SAID: [(&str, &str); 13] = [
    ("invalid", "aria-invalid"),
    ("required", "aria-required"),
    ("readonly", "aria-readonly"),
    ("current", "aria-current"),
    ("sort", "aria-sort"),
    ("haspopup", "aria-haspopup"),
    ("modal", "aria-modal"),
    ("multiline", "aria-multiline"),
    ("multiselectable", "aria-multiselectable"),
    ("roledescription", "aria-roledescription"),
    ("shortcuts", "aria-keyshortcuts"),
    ("position", "aria-posinset"),
    ("of", "aria-setsize"),
];

pub fn of<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id) -> Vec<(&'static str, Value<'a>)> {
    let element = Element::at(scene, id);
    let mut said: Vec<_> = SAID
        .into_iter()
        .filter_map(|(key, attribute)| match element.filled(attribute)? {
            "false" | "none" | "undefined" => None,
            "true" => Some((key, Value::Bool(true))),
            value => Some((key, Value::String(value))),
        })
        .collect();

    let is_field = matches!(element.tag, "input" | "select" | "textarea");
    let kind = (element.tag == "input").then(|| element.input_type());
    let native = [
        ("required", is_field && element.has("required")),
        ("readonly", is_field && element.has("readonly")),
        ("multiline", element.tag == "textarea"),
        ("multiselectable", element.tag == "select" && element.has("multiple")),
        ("password", kind == Some("password")),
    ];
    said.extend(
        native.into_iter().filter(|(_, holds)| *holds).map(|(key, _)| (key, Value::Bool(true))),
    );

    // These share a role with other fields, and are announced as what they are.
    let kind = kind.filter(|kind| {
        matches!(*kind, "date" | "datetime-local" | "month" | "week" | "time" | "file" | "color")
    });
    let is_range = scene.role(id).is_some_and(roles::is_range);
    let bound = |aria, own| element.filled(aria).or(element.filled(own)).filter(|_| is_range);
    let is_invalid = said.iter().any(|(key, _)| *key == "invalid");
    let error = dom
        .referenced(scene, id, "aria-errormessage")
        .first()
        .filter(|_| is_invalid)
        .map(|&message| scene.content(message).trim());
    let texts = [
        ("type", kind),
        ("min", bound("aria-valuemin", "min")),
        ("max", bound("aria-valuemax", "max")),
        ("error", error),
    ];
    said.extend(texts.into_iter().filter_map(|(key, text)| Some((key, Value::String(text?)))));
    said
}
