//! XCUITest's `debugDescription`. It escapes nothing, so a line is cut at the keys that it may have.

use std::sync::LazyLock;

use regex::Regex;

use super::Tool;
use super::indented::Indented;
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::read::format::regex;
use crate::engine::read::reading::Reading;
use crate::engine::read::{Document, Format, readers};
use crate::engine::tree::{Entry, EqualityRule, Platform, Tree, Value, Version, View};

pub const READER: readers::Reader = readers::Reader::of_text(Version::V1, is_start_of, read);

const HEADING: &str = "Element subtree:";
/// In the order in which they are printed, with Appium's names for them.
const TEXTS: [(&str, &str); 5] = [
    (", identifier: '", "name"),
    (", title: '", "title"),
    (", label: '", "label"),
    (", placeholderValue: '", "placeholderValue"),
    (", value: ", "value"),
];
const FLAGS: [(&str, &str, bool); 5] = [
    (", Disabled", "enabled", false),
    (", Selected", "selected", true),
    (", Keyboard Focused", "hasKeyboardFocus", true),
    (", Focused", "focused", true),
    (", Main Window", "main", true),
];

static NODE: LazyLock<Regex> =
    LazyLock::new(|| regex(r"(?m)^([ \t→]*)([A-Z][A-Za-z0-9]*)( \(Main\))?,? (0x[0-9a-f]+):?"));
static VOLATILE: LazyLock<Regex> = LazyLock::new(|| regex(r",? ?<AX element[^>]*>|,? pid: \d+"));
static FRAME: LazyLock<Regex> =
    LazyLock::new(|| regex(r",? \{\{([^,{}]+), ([^,{}]+)\}, \{([^,{}]+), ([^,{}]+)\}\}"));

fn is_start_of(start: &str) -> bool {
    start.lines().any(|line| line.trim() == HEADING)
        || NODE.find(start.trim_start_matches('\n')).is_some_and(|first| first.start() == 0)
}

fn read<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    let start = text.find(HEADING).map_or(0, |at| at + HEADING.len());
    let ends = ["\nPath to element:", "\nQuery chain:"]
        .into_iter()
        .filter_map(|next| text[start..].find(next));
    let end = ends.min().map_or(text.len(), |end| start + end);
    if let Some(second) = text[start..].find(&format!("\n{HEADING}")) {
        let problem =
            Problem::new("a second description starts here").help("save each in a file of its own");
        return Err(problem.at(text, start + second + 1));
    }
    reading.drops(EqualityRule::Preamble, [&text[..start], &text[end..]]);
    let subtree = text[start..end].trim_end();
    let (mut nodes, mut tree) = (NODE.captures_iter(subtree).peekable(), Indented::new(reading));
    while let Some(node) = nodes.next() {
        let (head, next) =
            (node.get_match(), nodes.peek().map_or(subtree.len(), |next| next.get_match().start()));
        reading.drops(EqualityRule::Addresses, &node[4]);
        let placed = |problem: Problem| problem.at(text, start + head.start());
        let mut attributes =
            attributes(reading, subtree[head.end()..next].trim_end()).map_err(placed)?;
        attributes.extend(node.get(3).map(|_| Entry { key: "main", value: Value::Bool(true) }));
        let kind = reading.alloc_str(&format!("XCUIElementType{}", &node[2]));
        let props = super::props(reading, Tool::Plain, Platform::Ios, &attributes);
        tree.add(node[1].chars().count(), kind, props).map_err(placed)?;
    }
    let roots = tree.finish();
    if roots.is_empty() {
        return Err(damage::cut_off("this description has no element").at(text, start));
    }
    Ok(Document::single(
        reading,
        Format::XcuiTest,
        text,
        Tree::View(View { platform: Platform::Ios, roots }),
    ))
}

fn attributes<'a>(reading: &'a Reading<'a>, mut line: &'a str) -> Result<Vec<Entry<'a>>, Problem> {
    let mut attributes = Vec::new();
    if let Some(last) = VOLATILE
        .find_iter(line)
        .last()
        .filter(|last| last.end() == line.len() && line.ends_with('>'))
    {
        reading.drops(EqualityRule::Addresses, last.as_str());
        line = &line[..last.start()];
    }
    while let Some((rest, key, flag)) = FLAGS
        .iter()
        .find_map(|&(written, key, flag)| Some((line.strip_suffix(written)?, key, flag)))
    {
        attributes.push(Entry { key, value: Value::Bool(flag) });
        line = rest;
    }
    // Where the first of these keys starts. After a quoted text, only a key behind its quote counts.
    let first = |keys: &[(&str, &str)], text: &str, quote: &str| {
        let found = keys.iter().enumerate().filter_map(|(key, (mark, _))| {
            Some((text.find(&format!("{quote}{mark}"))? + quote.len(), key))
        });
        found.min()
    };
    let (mut keys, mut next) = (&TEXTS[..], first(&TEXTS, line, ""));
    let head = &line[..next.map_or(line.len(), |(at, _)| at)];
    while let Some((at, key)) = next {
        let (mark, name) = keys[key];
        (line, keys) = (&line[at + mark.len()..], &keys[key + 1..]);
        next = first(keys, line, "'");
        let text = &line[..next.map_or(line.len(), |(at, _)| at)];
        let text = if mark.ends_with('\'') { text.strip_suffix('\'') } else { Some(text) };
        let text =
            text.ok_or_else(|| damage::cut_off("a text of this element has no closing quote"))?;
        attributes.push(Entry { key: name, value: Value::String(text) });
    }
    if let Some(frame) = FRAME.captures(head) {
        let edges = frame.extract::<4>().1.map(|edge| edge.strip_suffix(".0").unwrap_or(edge));
        reading.drops(EqualityRule::Syntax, &frame[0]);
        let edges = edges.map(|edge| Value::String(if edge == "-0" { "0" } else { edge }));
        attributes.extend(
            ["x", "y", "width", "height"]
                .into_iter()
                .zip(edges)
                .map(|(key, value)| Entry { key, value }),
        );
    }
    reading.drops(
        EqualityRule::Addresses,
        VOLATILE.find_iter(head).map(|part| part.as_str()).collect::<Vec<_>>(),
    );
    let other =
        VOLATILE.replace_all(&FRAME.replace(head, ""), "").trim_matches([',', ' ']).to_owned();
    attributes.push(Entry { key: "other", value: Value::String(reading.alloc_str(&other)) });
    Ok(attributes)
}
