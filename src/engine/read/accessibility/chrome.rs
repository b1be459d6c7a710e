//! Chrome's accessibility tree: the flat list of `Accessibility.getFullAXTree`, or Puppeteer's nesting.

use std::collections::{HashMap, HashSet};

use super::{Builder, Item, Part, holds_value};
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::read::reading::Reading;
use crate::engine::read::{Document, Format, ShapeError, readers};
use crate::engine::tree::{
    Entries, Entry, EqualityRule, MAX_DEPTH, Platform, Tree, Value, Version, View,
};

/// They are other ones on every load.
const IDS: [&str; 8] = [
    "nodeId",
    "parentId",
    "childIds",
    "frameId",
    "backendDOMNodeId",
    "backendNodeId",
    "loaderId",
    "browsergym_id",
];
/// These say how Chrome came by a fact, or follow from the role.
const DETAILS: [&str; 9] = [
    "chromeRole",
    "ignored",
    "ignoredReasons",
    "focusable",
    "focused",
    "settable",
    "editable",
    "labelledby",
    "describedby",
];

/// Reads `value` if it is such a tree.
pub const READER: readers::Reader = readers::Reader::of_json(Version::V2, |reading, value| {
    Some(read(reading, value)?.map_err(|problem| ShapeError { problem, near: None }))
});

fn read<'a>(reading: &'a Reading<'a>, value: Value<'a>) -> Option<Result<Document<'a>, Problem>> {
    let top = value.as_object();
    let listed =
        top.and_then(|top| top.get("result")?.as_object()).or(top).and_then(|top| top.get("nodes"));
    let mut reader = Reader { reading, by_id: HashMap::new(), is_flat: true };
    let (format, roots) = match listed.unwrap_or(value) {
        Value::List(nodes) if nodes.first()?.as_object().is_some_and(is_listed_node) => {
            reading.is_written_as(
                listed.and(top).map(|top| top.iter().map(|entry| entry.key).collect::<Vec<_>>()),
            );
            (Format::ChromeTree, reader.flat(nodes))
        }
        Value::Object(root) if listed.is_none() && is_nested_node(root) => {
            reader.is_flat = false;
            (Format::PuppeteerTree, reader.items(&[root], "", 0))
        }
        _ => return None,
    };
    Some(roots.map(|roots| {
        let (roots, _) = Builder { reading, omits_texts: !reader.is_flat }.children(roots);
        Document::single(reading, format, "", Tree::View(View { platform: Platform::Aria, roots }))
    }))
}

fn is_listed_node(node: Entries) -> bool {
    node.has("nodeId")
        && (node.has("ignored") || node.get("role").is_some_and(|role| role.as_object().is_some()))
}

fn is_nested_node(node: Entries) -> bool {
    node.string("role").is_some_and(|role| {
        matches!(role, "RootWebArea" | "WebArea") || (node.has("backendNodeId") && node.has("name"))
    })
}

fn list<'a>(value: Option<Value<'a>>) -> &'a [Value<'a>] {
    if let Some(Value::List(items)) = value { items } else { &[] }
}

/// The protocol wraps each value in an object that has its type and its sources.
fn unwrapped(value: Value) -> Option<Value> {
    value.as_object().map_or(Some(value), |wrapper| wrapper.get("value"))
}

fn broken(cause: &str) -> Problem {
    Problem::new(format!("this accessibility tree is broken: {cause}"))
        .help("take it from the browser again")
}

struct Reader<'a> {
    reading: &'a Reading<'a>,
    /// The listed nodes that have no place in the tree yet.
    by_id: HashMap<&'a str, Entries<'a>>,
    is_flat: bool,
}

impl<'a> Reader<'a> {
    fn flat(&mut self, nodes: &'a [Value<'a>]) -> Result<Vec<Item<'a>>, Problem> {
        let (mut ids, mut below) = (Vec::new(), HashSet::new());
        for node in nodes {
            let node = node.as_object().ok_or_else(|| broken("a node is not an object"))?;
            let id = node
                .get("nodeId")
                .and_then(Value::as_text)
                .ok_or_else(|| broken("a node has no `nodeId`"))?;
            below.extend(list(node.get("childIds")).iter().filter_map(|id| id.as_text()));
            // Chrome lists some fragments of lines twice.
            if self
                .by_id
                .insert(id, node)
                .is_some_and(|other| other != node && !id.starts_with('-'))
            {
                return Err(broken("two nodes have one `nodeId`"));
            }
            ids.push(id);
        }
        self.reading.drops(EqualityRule::NodeNumbers, &ids);
        let roots =
            ids.into_iter().filter(|id| !below.contains(id)).filter_map(|id| self.by_id.remove(id));
        let roots: Vec<_> = roots.collect();
        let items = self.items(&roots, "", 0)?;
        if self.by_id.is_empty() {
            Ok(items)
        } else {
            Err(broken("some nodes are inside themselves"))
        }
    }

    fn items(
        &mut self,
        nodes: &[Entries<'a>],
        parent: &str,
        depth: usize,
    ) -> Result<Vec<Item<'a>>, Problem> {
        if depth >= MAX_DEPTH {
            return Err(damage::too_deep());
        }
        // Puppeteer leaves out the blocks around texts, unless it is asked for them.
        let is_one_line = self.is_flat
            || matches!(
                parent,
                "paragraph" | "generic" | "listitem" | "cell" | "heading" | "button" | "link"
            );
        let (mut items, mut run, reading) = (Vec::new(), String::new(), self.reading);
        let mut add = |item: Option<Item<'a>>, is_joined: bool| {
            let text = item.as_ref().and_then(Item::text);
            let is_spaced = text.is_some_and(|text| {
                run.ends_with(' ') || text.starts_with([' ', '.', ',', '!', '?', ':'])
            });
            if text.is_none() || !(is_joined || is_spaced) {
                let done = std::mem::take(&mut run);
                items.extend(
                    (!done.trim().is_empty()).then(|| Item::Text(reading.alloc_str(&done))),
                );
            }
            match text {
                Some(text) => run.push_str(text),
                None => items.extend(item),
            }
        };
        let mut was_text = false;
        for &node in nodes {
            let (own, is_text) = self.item(node, parent, depth)?;
            own.into_iter().for_each(|item| add(Some(item), is_one_line && is_text && was_text));
            was_text = is_text;
        }
        add(None, false);
        Ok(items)
    }

    /// What a node stands for, and whether it is a piece of text.
    fn item(
        &mut self,
        node: Entries<'a>,
        parent: &str,
        depth: usize,
    ) -> Result<(Vec<Item<'a>>, bool), Problem> {
        let text =
            |key| node.get(key).and_then(unwrapped).and_then(Value::as_text).unwrap_or_default();
        let (role, name) = (text("role"), text("name"));
        let listed =
            list(node.get("childIds")).iter().filter_map(|id| self.by_id.remove(id.as_text()?));
        let children: Vec<_> = listed
            .chain(list(node.get("children")).iter().filter_map(|child| child.as_object()))
            .collect();
        let is_ignored = node.get("ignored") == Some(Value::Bool(true));
        let is_spliced = is_ignored || matches!(role, "none" | "MenuListPopup");
        let mut children =
            self.items(&children, if is_spliced { parent } else { role }, depth + 1)?;
        let (ids, rest): (Vec<Entry>, Vec<Entry>) =
            node.iter().partition(|entry| IDS.contains(&entry.key));
        self.reading.drops(EqualityRule::NodeNumbers, ids);
        self.reading.drops(
            EqualityRule::BrowserDetails,
            rest.iter().filter(|entry| entry.key != "children").collect::<Vec<_>>(),
        );
        let role = match role {
            _ if is_spliced => return Ok((children, false)),
            "StaticText" | "text" | "LineBreak" => return Ok((vec![Item::Text(name)], true)),
            "InlineTextBox" | "ListMarker" => return Ok((Vec::new(), false)),
            "RootWebArea" | "WebArea" => "document",
            "image" => "img",
            "Iframe" | "IframePresentational" => "iframe",
            "Figcaption" | "Caption" => "caption",
            "DisclosureTriangle" | "DisclosureTriangleGrouped" | "ToggleButton" => "button",
            "Date" | "DateTime" | "InputTime" | "Details" => "group",
            // The rest of Chrome's own roles, such as `LabelText`, have no counterpart in ARIA.
            own if own.is_empty() || own.starts_with(char::is_uppercase) => "generic",
            role => role,
        };
        let properties = list(node.get("properties")).iter().filter_map(|property| {
            let property = property.as_object()?;
            Some(Entry { key: property.string("name")?, value: property.get("value")? })
        });
        let props: Vec<Entry> =
            rest.into_iter().chain(properties).filter_map(|entry| fact(role, entry)).collect();
        // The text inside a field is its value again.
        if holds_value(role)
            || (role == "combobox" && props.iter().any(|entry| entry.key == "value"))
        {
            children.retain(|item| matches!(item, Item::Node(part) if part.role != "generic"));
        }
        Ok((vec![Item::Node(Part { role, name: name.trim(), props, children })], false))
    }
}

/// A prop, if it tells something about the screen.
fn fact<'a>(role: &str, Entry { key, value }: Entry<'a>) -> Option<Entry<'a>> {
    let key = if key == "hasPopup" { "haspopup" } else { key };
    let value = match unwrapped(value)? {
        Value::String(flag @ ("true" | "false"))
            if matches!(key, "checked" | "pressed" | "invalid") =>
        {
            Value::Bool(flag == "true")
        }
        value => value,
    };
    let says_nothing = match (key, value) {
        ("role" | "name", _) | (_, Value::List(_) | Value::Null | Value::String("")) => true,
        ("controls" | "owns" | "activedescendant" | "errormessage" | "details" | "flowto", _) => {
            true
        }
        ("url", _) => role == "document",
        ("level", _) => role == "listitem",
        (_, Value::Bool(false)) => !matches!(key, "checked" | "pressed" | "expanded"),
        _ => DETAILS.contains(&key),
    };
    (!says_nothing).then_some(Entry { key, value })
}
