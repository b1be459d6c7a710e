//! React Native's style arrays, read as `StyleSheet.flatten` reads them.

use crate::engine::tree::{Arena, Entries, Entry, Value};

/// Whether a prop holds a style: `style`, `contentContainerStyle`.
pub fn is_style(key: &str) -> bool {
    key == "style" || key == super::CSS || key.ends_with("Style")
}

/// The value that a style, flattened or not, gives to `key`.
pub fn lookup<'a>(style: Value<'a>, key: &str) -> Option<Value<'a>> {
    match style {
        Value::Object(entries) => entries.get(key),
        Value::List(items) => items.iter().rev().find_map(|&item| lookup(item, key)),
        _ => None,
    }
}

/// One object for a style array, in which later entries win and falsy ones do not count.
pub fn flatten<'a>(arena: &'a Arena, style: Value<'a>) -> Value<'a> {
    if !matches!(style, Value::List(_)) {
        return style;
    }
    let mut entries = bumpalo::collections::Vec::new_in(arena);
    if gather(style, &mut entries) {
        return Value::Object(Entries::new(entries.into_bump_slice_mut()));
    }
    // Something in it, such as the id of a registered style, cannot be merged.
    let mut layers = Vec::new();
    gather_layers(style, &mut layers);
    Value::List(arena.alloc_slice_copy(&layers))
}

/// Whether a style prop with this value is the same as none at all.
pub fn is_blank(style: Value) -> bool {
    match style {
        Value::Object(entries) => entries.is_empty(),
        other => other.is_nullish() || other == Value::Bool(false),
    }
}

fn gather<'a>(style: Value<'a>, out: &mut bumpalo::collections::Vec<'a, Entry<'a>>) -> bool {
    match style {
        Value::Object(entries) => {
            out.extend(entries.iter());
            true
        }
        Value::List(items) => items.iter().all(|&item| gather(item, out)),
        other => !other.is_truthy(),
    }
}

fn gather_layers<'a>(style: Value<'a>, out: &mut Vec<Value<'a>>) {
    match style {
        Value::List(items) => items.iter().for_each(|&item| gather_layers(item, out)),
        other if other.is_truthy() => out.push(other),
        _ => {}
    }
}
