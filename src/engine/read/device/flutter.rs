//! Flutter's `debugDumpSemanticsTree`, with the classes and attributes that Flutter itself gives to
//! Android's accessibility services.

use std::sync::LazyLock;

use regex::Regex;

use super::Tool;
use super::indented::Indented;
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::read::format::regex;
use crate::engine::read::readers::Reader;
use crate::engine::read::reading::Reading;
use crate::engine::read::{Document, Format};
use crate::engine::tree::{Entry, EqualityRule, Platform, Tree, Value, Version, View};

pub const READER: Reader = Reader::of_text(Version::V3, is_start_of, read);

/// What a log puts before each line, on Android and elsewhere.
static LOGGED: LazyLock<Regex> = LazyLock::new(|| regex(r"^(?:.*?flutter *(?:\( *\d+\))?: ?)"));
static NODE: LazyLock<Regex> = LazyLock::new(|| regex(r"^([ │]*(?:[├└]─)?)SemanticsNode#(\d+)$"));
static RECT: LazyLock<Regex> = LazyLock::new(|| {
    regex(r"^Rect\.fromLTRB\((\S+), (\S+), (\S+), (\S+)\)(?: scaled by (\S+)x)?$")
});

fn is_start_of(start: &str) -> bool {
    start.contains("SemanticsNode#")
        && start.lines().take(5).any(|line| NODE.is_match(unlogged(line)))
}

fn unlogged(line: &str) -> &str {
    let prefix = LOGGED
        .find(line)
        .map(|prefix| prefix.as_str())
        .filter(|prefix| !prefix.contains(['│', '"']));
    line[prefix.map_or(0, str::len)..].trim_end()
}

/// A node with its properties as they are written.
struct Printed {
    offset: usize,
    column: usize,
    properties: Vec<String>,
}

/// Where a node's children are placed from, and how their sizes are scaled.
#[derive(Clone, Copy)]
struct Origin {
    corner: [f64; 2],
    scale: f64,
}

fn read<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    let mut tree = Indented::new(reading);
    let mut origins: Vec<(usize, Option<Origin>)> = Vec::new();
    for node in merged(printed(reading, text)?) {
        while origins.pop_if(|(column, _)| *column >= node.column).is_some() {}
        let around =
            origins.last().map_or(Some(Origin { corner: [0.0; 2], scale: 1.0 }), |last| last.1);
        let placed = around.and_then(|around| node.bounds(around));
        origins.push((node.column, placed.as_ref().map(|(_, origin)| *origin)));
        let (kind, mut attributes) = node.describe();
        attributes.extend(placed.map(|(bounds, _)| ("bounds", bounds)));
        let entry = |(key, value): (&str, String)| Entry {
            key: reading.alloc_str(key),
            value: Value::String(reading.alloc_str(&value)),
        };
        let attributes: Vec<Entry> = attributes.into_iter().map(entry).collect();
        let props = super::props(reading, Tool::Plain, Platform::Android, &attributes);
        tree.add(node.column, kind, props).map_err(|problem| problem.at(text, node.offset))?;
    }
    let tree = Tree::View(View { platform: Platform::Android, roots: tree.finish() });
    Ok(Document::single(reading, Format::Flutter, text, tree))
}

fn printed(reading: &Reading, text: &str) -> Result<Vec<Printed>, Problem> {
    let (mut nodes, mut offset, mut promises_more) = (Vec::<Printed>::new(), 0, false);
    for whole in text.split('\n') {
        let line = unlogged(whole);
        reading.drops(EqualityRule::Preamble, &whole[..whole.trim_end().len() - line.len()]);
        let bare = line.trim_start_matches([' ', '│']);
        let margin = &line[..line.len() - bare.len()];
        match (NODE.captures(line), nodes.last_mut()) {
            (Some(node), Some(_)) if !node[1].ends_with('─') => {
                let problem = Problem::new("a second tree starts here")
                    .help("save each in a file of its own");
                return Err(problem.at(text, offset));
            }
            (Some(node), _) => {
                reading.drops(EqualityRule::NodeNumbers, &node[2]);
                promises_more = node[1].contains(['│', '├']);
                nodes.push(Printed {
                    offset,
                    column: node[1].chars().count(),
                    properties: Vec::new(),
                });
            }
            (None, None) => reading.drops(EqualityRule::Preamble, line),
            (None, Some(_)) if line.is_empty() => {}
            (None, Some(_)) if margin.is_empty() => {
                let problem = Problem::new("this line is no part of what Flutter printed");
                return Err(problem.help("keep only the lines of the tree").at(text, offset));
            }
            (None, Some(node)) => {
                promises_more = margin.contains('│');
                // A line that was too long goes on further in than the properties start.
                let starts_at = node.column + if node.column == 0 { 3 } else { 2 };
                match node.properties.last_mut() {
                    _ if bare.is_empty() => {}
                    Some(last) if margin.chars().count() > starts_at => last.extend([" ", bare]),
                    _ => node.properties.push(bare.to_owned()),
                }
            }
        }
        offset += whole.len() + 1;
    }
    let last = nodes.last().and_then(|node| node.properties.last());
    if promises_more || last.is_none_or(|last| last.matches('"').count() == 1) {
        return Err(damage::cut_off("the tree ends where more of it is to come")
            .at(text, text.trim_end().len()));
    }
    Ok(nodes)
}

/// A screen reader meets a merge boundary as one node, with all that is merged up into it.
fn merged(nodes: Vec<Printed>) -> Vec<Printed> {
    let mut kept: Vec<Printed> = Vec::with_capacity(nodes.len());
    for node in nodes {
        let is_merged = node.properties.iter().any(|one| one.starts_with("merged up"));
        match kept.last_mut() {
            Some(boundary) if is_merged => boundary.properties.extend(node.properties),
            _ => kept.push(node),
        }
    }
    kept
}

impl Printed {
    fn values(&self, key: &str) -> impl Iterator<Item = &str> {
        self.properties.iter().filter_map(move |one| one.strip_prefix(key)?.strip_prefix(": "))
    }

    fn lists(&self, key: &str, item: &str) -> bool {
        self.values(key).any(|list| list.split(", ").any(|own| own == item))
    }

    /// Without its quotes, and without the notes on its language that may follow them.
    fn text(&self, key: &str) -> String {
        let texts =
            self.values(key).filter_map(|value| Some(value.strip_prefix('"')?.rsplit_once('"')?.0));
        texts.collect::<Vec<_>>().join(" ")
    }

    /// In the screen's pixels. Under a rotation or the like there are none.
    fn bounds(&self, around: Origin) -> Option<(String, Origin)> {
        let rect = RECT.captures(self.properties.iter().find(|one| one.starts_with("Rect."))?)?;
        let number =
            |at: usize| rect.get(at).map_or(Some(1.0), |part| part.as_str().parse::<f64>().ok());
        let scale = around.scale * number(5)?;
        let edge = |at: usize| Some(around.corner[(at - 1) % 2] + number(at)? * scale);
        let [left, top, right, bottom] = [edge(1)?, edge(2)?, edge(3)?, edge(4)?];
        let whole = |edge: f64| edge.round() as i64;
        let bounds =
            format!("[{},{}][{},{}]", whole(left), whole(top), whole(right), whole(bottom));
        Some((bounds, Origin { corner: [left, top], scale }))
    }

    fn describe(&self) -> (&'static str, Vec<(&str, String)>) {
        let (is, can) = (|flag| self.lists("flags", flag), |action| self.lists("actions", action));
        let class = match () {
            () if is("isTextField") => "android.widget.EditText",
            () if is("hasToggledState") => "android.widget.Switch",
            () if is("hasCheckedState") && is("isInMutuallyExclusiveGroup") => {
                "android.widget.RadioButton"
            }
            () if is("hasCheckedState") => "android.widget.CheckBox",
            () if is("isSlider") || can("increase") || can("decrease") => "android.widget.SeekBar",
            () if is("isButton") || is("isLink") => "android.widget.Button",
            () if is("isImage") => "android.widget.ImageView",
            () => "android.view.View",
        };
        let [label, value, hint, tooltip] =
            ["label", "value", "hint", "tooltip"].map(|key| self.text(key));
        let label = if label.is_empty() { tooltip.clone() } else { label };
        let joined = |parts: [&str; 2]| {
            parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", ")
        };
        let mut attributes = match class {
            "android.widget.EditText" => vec![("text", value), ("hint", joined([&label, &hint]))],
            "android.widget.SeekBar" => vec![("text", value), ("content-desc", label)],
            _ => vec![("content-desc", joined([&value, &label]))],
        };
        let is_hidden = is("isHidden") || self.properties.iter().any(|one| one == "invisible");
        let flags = [
            ("checkable", is("hasCheckedState") || is("hasToggledState")),
            ("checked", is("isChecked") || is("isToggled")),
            ("clickable", can("tap")),
            ("long-clickable", can("longPress")),
            (
                "scrollable",
                ["scrollUp", "scrollDown", "scrollLeft", "scrollRight"].into_iter().any(can),
            ),
            ("displayed", !is_hidden),
            ("enabled", !is("hasEnabledState") || is("isEnabled")),
            ("focusable", is("isFocusable")),
            ("focused", is("isFocused")),
            ("heading", is("isHeader")),
            ("password", is("isObscured")),
            ("selected", is("isSelected")),
        ];
        attributes.extend(flags.map(|(key, holds)| (key, holds.to_string())));
        attributes.extend([
            ("resource-id", self.text("identifier")),
            ("tooltip-text", joined([&tooltip, &hint])),
        ]);
        // These are said above, or differ from run to run.
        let is_spent = |key| {
            matches!(
                key,
                "label" | "value" | "hint" | "tooltip" | "identifier" | "sortKey" | "owner"
            )
        };
        let others = self.properties.iter().filter_map(|one| one.split_once(": "));
        let keys = others.map(|(key, _)| key).filter(|key| !is_spent(key));
        attributes.extend(keys.map(|key| (key, self.values(key).collect::<Vec<_>>().join(", "))));
        (class, attributes)
    }
}
