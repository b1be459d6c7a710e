//! Hierarchies dumped from devices. Each tool's attributes get the names that the platform's own
//! tools use: uiautomator's on Android, and Appium's on iOS.

pub mod compose;
mod detox;
pub mod flutter;
mod indented;
pub mod json;
pub mod roborazzi;
mod semantics;
pub mod xcuitest;
pub mod xml;

use crate::engine::problem::Problem;
use crate::engine::read::reading::Reading;
use crate::engine::tree::{Entries, Entry, EqualityRule, Platform, Value};

/// Flags that are left out when true, and when false. A dump repeats a dozen on every node.
const USUALLY_TRUE: [&str; 3] = ["enabled", "displayed", "visible"];
const USUALLY_FALSE: [&str; 24] = [
    "checkable",
    "checked",
    "clickable",
    "focusable",
    "focused",
    "long-clickable",
    "password",
    "scrollable",
    "selected",
    "accessible",
    "NAF",
    "content-invalid",
    "context-clickable",
    "dismissable",
    "heading",
    "screen-reader-focusable",
    "showing-hint",
    "text-entry-key",
    "multiline",
    "a11y-focused",
    "content_required",
    "ignoreBoundsFiltering",
    "isNativeAccessibilityElement",
    "text-has-clickable-span",
];

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    /// uiautomator, Appium, WebDriverAgent and idb, whose names do not clash.
    Plain,
    Maestro,
    Detox,
    /// Appium's Espresso driver.
    Espresso,
    /// The same, in its mode for Compose.
    EspressoCompose,
}

pub fn unknown() -> Problem {
    Problem::new(
        "this is not a hierarchy from uiautomator, Appium, WebDriverAgent, idb, Maestro, Detox or Roborazzi",
    )
    .help("move it out of the trees folder, or say what it is with --input-format")
}

fn props<'a>(
    reading: &'a Reading<'a>,
    tool: Tool,
    platform: Platform,
    attributes: &[Entry<'a>],
) -> Entries<'a> {
    let kept = attributes.iter().filter_map(|&Entry { key, value }| {
        let key = usual_name(tool, platform, key);
        let is_flag = USUALLY_TRUE.contains(&key) || USUALLY_FALSE.contains(&key);
        let value = match (value, value.as_str()) {
            (_, Some("true" | "1")) if is_flag => Value::Bool(true),
            (_, Some("false" | "0")) if is_flag => Value::Bool(false),
            (Value::Number(number), _) if is_flag => Value::Bool(number.as_str() != "0"),
            _ => value,
        };
        let says_nothing = match value {
            Value::Null | Value::String("") | Value::List([]) => true,
            Value::Bool(flag) => is_flag && flag == USUALLY_TRUE.contains(&key),
            Value::String(text) if tool == Tool::Detox => {
                // On Android, Detox writes `null` for a missing label. As a text, it is the word.
                let is_shown = key == "text"
                    || (platform == Platform::Ios && matches!(key, "label" | "value"));
                (text == "null" && (!is_shown || !reading.version.knows_device_quirks()))
                    || text.starts_with("detox_temp_")
            }
            _ => false,
        };
        if tool == Tool::EspressoCompose && matches!(key, "node-id" | "viewIndex") {
            reading.drops(EqualityRule::NodeNumbers, value);
            return None;
        }
        // The tree already says where a node stands, and one new row would renumber all after it.
        if says_nothing || key == "index" || (tool == Tool::Espresso && key == "viewIndex") {
            reading.drops(EqualityRule::DeviceDefaults, (key, value));
            return None;
        }
        Some(Entry { key, value })
    });
    reading.count_node();
    reading.is_written_as(tool as u8);
    Entries::collect(reading, kept)
}

fn usual_name(tool: Tool, platform: Platform, key: &str) -> &str {
    let names = match (tool, key) {
        (Tool::Plain, "AXLabel")
        | (Tool::Maestro, "accessibilityText")
        | (Tool::Detox, "label") => ["content-desc", "label"],
        (Tool::Plain, "AXUniqueId") | (Tool::Maestro, "resource-id") | (Tool::Detox, "testID") => {
            ["resource-id", "name"]
        }
        (Tool::EspressoCompose, "resource-id") => ["node-id"; 2],
        (Tool::EspressoCompose, "view-tag") => ["resource-id"; 2],
        (Tool::Detox, "id") => ["id", "name"],
        (Tool::Maestro, "hintText") => ["hint", "placeholderValue"],
        (Tool::Espresso, "hint") => ["showing-hint"; 2],
        (_, "isVisible") | (Tool::Espresso, "visible") => ["displayed", "visible"],
        (_, "AXValue") => ["value"; 2],
        (_, "isEnabled") => ["enabled"; 2],
        (_, "isAccessible") => ["accessible"; 2],
        (_, "isFocused") => ["focused"; 2],
        _ => [key; 2],
    };
    names[usize::from(platform == Platform::Ios)]
}
