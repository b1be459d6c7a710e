//! How JSON spells the values that it has no syntax for.

use super::react;
use crate::engine::read::reading::Reading;
use crate::engine::tree::{Entries, EqualityRule, Instance, Number, Value};

pub const FUNCTION: &str = "[Function]";
/// The type of an element whose component JSON did not name.
pub const UNNAMED_COMPONENT: &str = "Component";

pub fn string(text: &str) -> Value<'_> {
    if text == FUNCTION { Value::Function } else { Value::String(text) }
}

/// A quick test, run on every key, for whether [`object`] has anything to find.
pub fn may_be_tag(key: &str) -> bool {
    matches!(key.as_bytes(), [b'$' | b'_', ..])
}

/// The value that an object stands for, if it is not just an object. A tag counts only when no key
/// would be lost by reading it as one.
pub fn object<'a>(reading: &'a Reading<'a>, entries: Entries<'a>) -> Option<Value<'a>> {
    let only = |keys: &[&str]| entries.iter().all(|entry| keys.contains(&entry.key));
    if let Some(text) = entries.string("$js").filter(|_| only(&["$js"])) {
        return Some(if text == "-0" {
            Value::Number(Number::integer(reading, 0))
        } else {
            Value::Literal(text)
        });
    }
    if let Some(class) = entries.string("$class").filter(|_| only(&["$class", "value"])) {
        let value =
            entries.get("value").filter(|v| matches!(v, Value::List(_) | Value::Object(_)))?;
        return Some(Value::Instance(reading.alloc(Instance { class, value })));
    }
    if let Some(kind) = entries.string("$element").filter(|_| only(&["$element", "props"])) {
        let props = entries.get("props").map_or(Some(Entries::default()), Value::as_object)?;
        return Some(Value::Element(reading.alloc(react::element(reading, kind, props))));
    }
    stringified_element(reading, entries)
}

/// A React element that went through `JSON.stringify`. Its `_owner` can hold the whole app, so only
/// its type and props are kept.
fn stringified_element<'a>(reading: &'a Reading<'a>, entries: Entries<'a>) -> Option<Value<'a>> {
    let is_reacts = |key: &str| may_be_tag(key) || matches!(key, "type" | "key" | "ref" | "props");
    let marked = entries.has("_owner") || entries.has("_store") || entries.has("$$typeof");
    if !marked || !entries.iter().all(|entry| is_reacts(entry.key)) {
        return None;
    }
    let props = entries.get("props")?.as_object()?;
    let internals = entries.iter().filter(|entry| entry.key != "props");
    internals.for_each(|entry| reading.drops(EqualityRule::ReactInternals, entry));
    let kind = entries.get("type").and_then(|kind| match kind {
        Value::Object(wrapper) => wrapper.string("displayName"),
        other => other.as_str(),
    });
    Some(Value::Element(reading.alloc(react::element(
        reading,
        kind.unwrap_or(UNNAMED_COMPONENT),
        props,
    ))))
}
