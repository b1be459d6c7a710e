//! Roborazzi's `.uitree.json`: Android's views and Compose's semantics, in one tree.

use super::Tool;
use super::semantics::describe;
use crate::engine::problem::Problem;
use crate::engine::read::readers::Reader;
use crate::engine::read::reading::Reading;
use crate::engine::read::{Document, Format, ShapeError};
use crate::engine::tree::{Child, Entry, EqualityRule, Node, Platform, Tree, Value, Version, View};

pub const READER: Reader = Reader::of_json(Version::V3, read);

fn read<'a>(
    reading: &'a Reading<'a>,
    value: Value<'a>,
) -> Option<Result<Document<'a>, ShapeError<'a>>> {
    let top = value.as_object().filter(|top| top.object("capture").has("imageWidth"))?;
    let (version, root) = (top.get("schemaVersion")?, top.get("root")?);
    if version.as_text() != Some("1") {
        let problem = Problem::new("this UI tree is in a newer format of Roborazzi's")
            .help("upgrade treecheck");
        return Some(Err(ShapeError { problem, near: None }));
    }
    reading.drops(EqualityRule::DeviceDefaults, top.without(reading, "root"));
    Some(node(reading, root, true).map(|root| {
        let view = View { platform: Platform::Android, roots: reading.alloc_slice_copy(&[root]) };
        Document::single(reading, Format::Roborazzi, "", Tree::View(view))
    }))
}

fn node<'a>(
    reading: &'a Reading<'a>,
    value: Value<'a>,
    is_parent_shown: bool,
) -> Result<Child<'a>, ShapeError<'a>> {
    let own = value
        .as_object()
        .ok_or_else(|| ShapeError::new("a node here is not an object", value.as_str()))?;
    let list = |key| if let Some(Value::List(items)) = own.get(key) { items } else { &[] };
    let joined = |key| list(key).iter().filter_map(|item| item.as_text()).collect::<Vec<_>>();
    let is_view = own.string("type") == Some("view");
    // As Compose prints them. A view's texts are no lists, and may start with a bracket.
    let printed = |entry: Entry<'a>| {
        let value = entry.value.as_text().unwrap_or_default();
        let is_listed = is_view && matches!(entry.key, "Text" | "ContentDescription");
        (entry.key, if is_listed { format!("'[{value}]'") } else { format!("'{value}'") })
    };
    let mut properties: Vec<(&str, String)> =
        own.object("properties").iter().map(printed).collect();
    properties.extend(joined("flags").into_iter().map(|flag| (flag, "true".to_owned())));
    if own.has("actions") {
        properties.push(("Actions", format!("[{}]", joined("actions").join(", "))));
    }
    let is_shown = is_parent_shown && !own.has("visibility");
    let bounds = match joined("bounds")[..] {
        [left, top, right, bottom] => format!("[{left},{top}][{right},{bottom}]"),
        _ => {
            return Err(ShapeError::new(
                "this node's `bounds` are not four numbers",
                own.string("type"),
            ));
        }
    };
    let mut attributes = vec![
        Entry { key: "bounds", value: Value::String(reading.alloc_str(&bounds)) },
        Entry { key: "displayed", value: Value::Bool(is_shown) },
    ];
    attributes.extend(
        own.get("testTag").or(own.get("id")).map(|value| Entry { key: "resource-id", value }),
    );
    reading.drops(EqualityRule::NodeNumbers, own.get("n"));
    let known = [
        "n",
        "type",
        "className",
        "id",
        "testTag",
        "bounds",
        "properties",
        "actions",
        "flags",
        "children",
    ];
    attributes.extend(own.iter().filter(|entry| !known.contains(&entry.key)));
    let class = describe(reading, &properties, &mut attributes)
        .map_err(|problem| ShapeError { problem, near: None })?;
    let props = super::props(reading, Tool::Plain, Platform::Android, &attributes);
    let children = list("children").iter().map(|&child| node(reading, child, is_shown));
    let children = reading.alloc_slice_copy(&children.collect::<Result<Vec<_>, _>>()?);
    Ok(Child::Node(reading.alloc(Node {
        kind: own.string("className").unwrap_or(class),
        props,
        children,
    })))
}
