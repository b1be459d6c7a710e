//! JSON from WebDriverAgent, idb and Maestro.

use super::{Tool, xml};
use crate::engine::read::reading::Reading;
use crate::engine::read::{Document, Format, ShapeError, format, readers};
use crate::engine::tree::{Child, Entries, Entry, Node, Platform, Tree, Value, Version, View};

pub const READER: readers::Reader = readers::Reader::of_json(Version::V1, read);

fn read<'a>(
    reading: &'a Reading<'a>,
    value: Value<'a>,
) -> Option<Result<Document<'a>, ShapeError<'a>>> {
    let mut root = value;
    // A WebDriver response wraps the hierarchy, which may be XML in a string.
    if let Some(response) = value
        .as_object()
        .filter(|top| top.iter().all(|e| matches!(e.key, "value" | "sessionId" | "status")))
    {
        root = response.get("value")?;
        reading.is_written_as(response.without(reading, "value"));
        root = root.as_object().and_then(|inner| inner.get("tree")).unwrap_or(root);
        if let Some(source) = root.as_str().filter(|text| {
            text.starts_with("<?xml")
                && format::detect(text, "", reading.version) == format::InputFormat::Device
        }) {
            return Some(
                xml::read(reading, source).map_err(|problem| ShapeError { problem, near: None }),
            );
        }
    }
    let first = match root {
        Value::List(items) => items.first()?.as_object()?,
        other => other.as_object()?,
    };
    let (tool, platform, format) = if first.has("AXLabel") {
        (Tool::Plain, Platform::Ios, Format::Idb)
    } else if first.has("type")
        && first.has("isEnabled")
        && (first.has("rect") || first.has("frame"))
    {
        (Tool::Plain, Platform::Ios, Format::WebDriverAgent)
    } else if has_attribute(first, "accessibilityText") || has_attribute(first, "resource-id") {
        let platform =
            if has_attribute(first, "class") { Platform::Android } else { Platform::Ios };
        (Tool::Maestro, platform, Format::Maestro)
    } else {
        return None;
    };
    let roots = Reader { reading, tool, platform }.nodes(root, None);
    Some(
        roots.map(|roots| {
            Document::single(reading, format, "", Tree::View(View { platform, roots }))
        }),
    )
}

/// Maestro gives no types on iOS, and copies a switch's state into its text.
fn is_switch(props: Entries) -> bool {
    let is_off = || {
        props.has("label") && props.string("label") != Some("0") && !props.has("placeholderValue")
    };
    match [props.string("text"), props.string("value")] {
        [Some("1"), Some("1")] => props.has("checked"),
        [Some("0"), Some("0")] => is_off(),
        _ => false,
    }
}

/// Where the JSON starts, if Maestro has printed some lines before it.
pub fn after_preamble(text: &str) -> Option<usize> {
    let start = format::start_of(text).find("\n{")? + 1;
    text[start + 1..].trim_start().starts_with("\"attributes\"").then_some(start)
}

/// Whether some node of an `{attributes, children}` tree has this attribute.
fn has_attribute(node: Entries, key: &str) -> bool {
    let Some(attributes) = node.get("attributes").and_then(Value::as_object) else { return false };
    let below = |children: &[Value]| {
        children.iter().filter_map(|c| c.as_object()).any(|child| has_attribute(child, key))
    };
    attributes.has(key)
        || matches!(node.get("children"), Some(Value::List(children)) if below(children))
}

struct Reader<'a> {
    reading: &'a Reading<'a>,
    tool: Tool,
    platform: Platform,
}

impl<'a> Reader<'a> {
    fn nodes(
        &self,
        value: Value<'a>,
        near: Option<&'a str>,
    ) -> Result<&'a [Child<'a>], ShapeError<'a>> {
        let items = match &value {
            Value::Null => &[],
            Value::List(items) => *items,
            one => std::slice::from_ref(one),
        };
        let node = |item: &Value<'a>| {
            let entries = item
                .as_object()
                .ok_or_else(|| ShapeError::new("a node here is not an object", near))?;
            Ok(Child::Node(self.reading.alloc(self.node(entries)?)))
        };
        Ok(self.reading.alloc_slice_copy(&items.iter().map(node).collect::<Result<Vec<_>, _>>()?))
    }

    fn node(&self, entries: Entries<'a>) -> Result<Node<'a>, ShapeError<'a>> {
        let (mut attributes, mut children) = (Vec::new(), &[][..]);
        for entry in entries.iter() {
            match (entry.key, entry.value) {
                ("children", value) => children = self.nodes(value, Some(entry.key))?,
                ("attributes", Value::Object(own)) if self.tool == Tool::Maestro => {
                    attributes.extend(own.iter())
                }
                _ => attributes.push(entry),
            }
        }
        let names_kind =
            |entry: &Entry| entry.key == if self.tool == Tool::Maestro { "class" } else { "type" };
        let kind =
            attributes.iter().position(|entry| names_kind(entry) && entry.value.as_str().is_some());
        let kind = kind
            .and_then(|at| attributes.remove(at).value.as_str())
            .filter(|kind| !kind.is_empty());
        let props = super::props(self.reading, self.tool, self.platform, &attributes);
        if self.tool == Tool::Maestro
            && self.platform == Platform::Ios
            && self.reading.version.knows_device_quirks()
            && is_switch(props)
        {
            return Ok(Node {
                kind: kind.unwrap_or("Switch"),
                props: props.without(self.reading, "text"),
                children,
            });
        }
        Ok(Node { kind: kind.unwrap_or("Other"), props, children })
    }
}
