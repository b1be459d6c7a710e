//! Jetpack Compose's `printToString` and `printToLog`. Its semantics get the classes and attributes
//! that Compose itself gives to Android's accessibility services.

use crate::engine::read::format::regex;
use std::sync::LazyLock;

use regex::Regex;

use super::Tool;
use super::indented::Indented;
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::read::Document;
use crate::engine::read::format::Dump;
use crate::engine::read::reading::Reading;
use crate::engine::tree::{Coverage, Entry, Excuse, Platform, Tree, Value, View};

pub const FORMAT: Dump = Dump { is_committed: false, is_start_of, read };

static NODE: LazyLock<Regex> = LazyLock::new(|| {
    regex(r"Node #(-?\d+) at \(l=([^,]+), t=([^,]+), r=([^,]+), b=([^)]+)\)px(?:, Tag: '(.*)')?")
});
static PROPERTY: LazyLock<Regex> = LazyLock::new(|| regex(r"^([A-Za-z][\w.]*) = (.*)$"));
static ADDRESS: LazyLock<Regex> = LazyLock::new(|| regex(r"@[0-9a-f]{4,8}\b"));

fn is_start_of(start: &str) -> bool {
    start.contains("Node #") && NODE.is_match(start)
}

/// A node with its properties as they are written.
struct Printed<'a> {
    offset: usize,
    column: usize,
    attributes: Vec<Entry<'a>>,
    properties: Vec<(&'a str, String)>,
}

fn read<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    let first = NODE.find(text).map_or(0, |first| first.start());
    let start = text[..first].rfind('\n').map_or(0, |end| end + 1);
    // Several nodes are printed as a numbered list, whose marks are no part of logcat's prefix.
    let prefix = text[start..first].strip_suffix("1) ").unwrap_or(&text[start..first]).len();
    reading.drops(Excuse::Preamble, &text[..start]);
    let (mut nodes, mut offset, mut coverage) = (Vec::<Printed>::new(), start, Coverage::Whole);
    for whole in text[start..].split('\n') {
        let (logged, line) = whole.split_at_checked(prefix).unwrap_or((whole, ""));
        reading.drops(Excuse::Preamble, logged);
        let line = line.trim_end();
        let bare = line.trim_start_matches([' ', '|', '-']);
        let is_open = |(_, value): &(&str, String)| {
            value.starts_with('\'') && (value.len() == 1 || !value.ends_with('\''))
        };
        let properties = nodes.last_mut().map(|node| &mut node.properties);
        match (properties, NODE.captures(bare), PROPERTY.captures(bare)) {
            (Some(properties), ..) if properties.last().is_some_and(is_open) => {
                properties.last_mut().into_iter().for_each(|(_, value)| value.extend(["\n", line]));
            }
            (_, Some(node), None) => {
                reading.drops(Excuse::NodeNumbers, &node[1]);
                let [l, t, r, b] =
                    [2, 3, 4, 5].map(|at| node[at].strip_suffix(".0").unwrap_or(&node[at]));
                let bounds = Value::String(reading.alloc_str(&format!("[{l},{t}][{r},{b}]")));
                let tag = Value::String(node.get(6).map_or("", |tag| tag.as_str()));
                let attributes = vec![
                    Entry { key: "bounds", value: bounds },
                    Entry { key: "resource-id", value: tag },
                ];
                nodes.push(Printed {
                    offset,
                    column: line.len() - bare.len(),
                    attributes,
                    properties: Vec::new(),
                });
            }
            (Some(properties), _, Some(property)) => {
                let [key, value] = property.extract().1;
                properties.push((key, value.to_owned()));
            }
            (Some(properties), ..) if bare.starts_with('[') && bare.ends_with(']') => {
                properties.extend(
                    bare[1..bare.len() - 1].split(", ").map(|flag| (flag, "true".to_owned())),
                );
            }
            // The print was stopped at some depth.
            (Some(properties), ..) if bare.starts_with("Has ") => {
                coverage = if bare.contains("child") { Coverage::Pattern } else { coverage };
                properties.push(("Has", bare["Has ".len()..].to_owned()));
            }
            _ if bare.trim().is_empty()
                || bare == "printToLog:"
                || bare.starts_with("Printing with ") =>
            {
                reading.drops(Excuse::Preamble, bare)
            }
            _ => {
                let problem = Problem::new("this line is no part of what Compose printed");
                return Err(problem
                    .help("keep only the lines with its tag, as `adb logcat -d -s TAG` does")
                    .at(text, offset));
            }
        }
        offset += whole.len() + 1;
    }
    let mut tree = Indented::new(reading);
    for Printed { offset, column, mut attributes, properties } in nodes {
        let placed = |problem: Problem| problem.at(text, offset);
        let kind = describe(reading, &properties, &mut attributes).map_err(placed)?;
        tree.add(column, kind, super::props(reading, Tool::Plain, Platform::Android, &attributes))
            .map_err(placed)?;
    }
    let tree = Tree::View(View { platform: Platform::Android, roots: tree.finish() });
    let mut document = Document::single(reading, "a Jetpack Compose tree", text, tree);
    document.trees[0].coverage = coverage;
    Ok(document)
}

/// Adds a node's attributes, and gives its class.
fn describe<'a>(
    reading: &'a Reading<'a>,
    properties: &[(&'a str, String)],
    attributes: &mut Vec<Entry<'a>>,
) -> Result<&'static str, Problem> {
    let has = |key: &str| properties.iter().any(|(own, _)| *own == key);
    let role = properties
        .iter()
        .find(|(key, _)| *key == "Role")
        .map_or("", |(_, role)| role.trim_matches('\''));
    let class = match role {
        "Button" => "android.widget.Button",
        "Checkbox" => "android.widget.CheckBox",
        "RadioButton" => "android.widget.RadioButton",
        "Switch" => "android.widget.Switch",
        "Image" => "android.widget.ImageView",
        "Tab" => "android.app.ActionBar$Tab",
        "DropdownList" => "android.widget.Spinner",
        "ValuePicker" => "android.widget.NumberPicker",
        _ if has("EditableText") => "android.widget.EditText",
        _ if has("ProgressBarRangeInfo")
            && properties.iter().any(|(_, value)| value.contains("SetProgress")) =>
        {
            "android.widget.SeekBar"
        }
        _ if has("ProgressBarRangeInfo") => "android.widget.ProgressBar",
        _ if has("Text") => "android.widget.TextView",
        _ => "android.view.View",
    };
    for (key, written) in properties {
        let value = match written.strip_prefix('\'') {
            Some(quoted) => quoted.strip_suffix('\'').ok_or_else(|| {
                damage::cut_off(format!("this node's {key} has no closing quote"))
            })?,
            None => written,
        };
        let value = &*reading.alloc_str(value);
        let listed =
            value.strip_prefix('[').and_then(|list| list.strip_suffix(']')).unwrap_or(value);
        let mut add = |key, value| attributes.push(Entry { key, value: Value::String(value) });
        let flag = |is_on| if is_on { "true" } else { "false" };
        match *key {
            "Text" if has("EditableText") => add("hint", listed),
            "Text" => add("text", listed),
            "EditableText" => add("text", value),
            // Compose masks a password in `EditableText`, and not here.
            "InputText" if has("Password") => reading.drops(Excuse::DeviceDefaults, value),
            "ContentDescription" => add("content-desc", listed),
            "Disabled" => add("enabled", "false"),
            "Heading" => add("heading", value),
            "Password" => add("password", value),
            "Focused" => [("focusable", "true"), ("focused", value)]
                .into_iter()
                .for_each(|(key, value)| add(key, value)),
            "ToggleableState" if value != "Indeterminate" => {
                add("checkable", "true");
                add("checked", flag(value == "On"));
            }
            "Selected" => {
                add("selected", value);
                add(
                    "checked",
                    flag(value == "true" && matches!(role, "Checkbox" | "RadioButton" | "Switch")),
                );
            }
            "Actions" => {
                let can = |action| flag(listed.split(", ").any(|own| own == action));
                add("clickable", can("OnClick"));
                add("long-clickable", can("OnLongClick"));
                add("scrollable", can("ScrollBy"));
                add("Actions", listed);
            }
            _ => {
                reading.drops(
                    Excuse::Addresses,
                    ADDRESS.find_iter(value).map(|at| at.as_str()).collect::<Vec<_>>(),
                );
                // Only the name of a Java object has an address. A user's `@cafe` is kept.
                let is_object = value.contains("androidx.")
                    || value.contains("$$")
                    || value.starts_with("com.");
                add(
                    key,
                    if is_object {
                        reading.alloc_str(&ADDRESS.replace_all(value, ""))
                    } else {
                        value
                    },
                );
            }
        }
    }
    Ok(class)
}
