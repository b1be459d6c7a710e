//! Jetpack Compose's semantics, with the classes and attributes that Compose itself gives to Android's
//! accessibility services.

use std::sync::LazyLock;

use regex::Regex;

use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::read::format::regex;
use crate::engine::read::reading::Reading;
use crate::engine::tree::{Entry, EqualityRule, Value};

static ADDRESS: LazyLock<Regex> = LazyLock::new(|| regex(r"@[0-9a-f]{4,8}\b"));

/// Android's class for a role of Compose's.
pub fn class_of(role: &str) -> Option<&'static str> {
    Some(match role {
        "Button" => "android.widget.Button",
        "Checkbox" => "android.widget.CheckBox",
        "RadioButton" => "android.widget.RadioButton",
        "Switch" => "android.widget.Switch",
        "Image" => "android.widget.ImageView",
        "Tab" => "android.app.ActionBar$Tab",
        "DropdownList" => "android.widget.Spinner",
        "ValuePicker" => "android.widget.NumberPicker",
        _ => return None,
    })
}

/// Adds a node's attributes, and gives its class.
pub fn describe<'a>(
    reading: &'a Reading<'a>,
    properties: &[(&'a str, String)],
    attributes: &mut Vec<Entry<'a>>,
) -> Result<&'static str, Problem> {
    let has = |key: &str| properties.iter().any(|(own, _)| *own == key);
    let role = properties
        .iter()
        .find(|(key, _)| *key == "Role")
        .map_or("", |(_, role)| role.trim_matches('\''));
    let class = class_of(role).unwrap_or_else(|| match () {
        () if has("EditableText") => "android.widget.EditText",
        () if has("ProgressBarRangeInfo")
            && properties.iter().any(|(_, value)| value.contains("SetProgress")) =>
        {
            "android.widget.SeekBar"
        }
        () if has("ProgressBarRangeInfo") => "android.widget.ProgressBar",
        () if has("Text") => "android.widget.TextView",
        () => "android.view.View",
    });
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
            "InputText" if has("Password") => reading.drops(EqualityRule::DeviceDefaults, value),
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
                    EqualityRule::Addresses,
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
