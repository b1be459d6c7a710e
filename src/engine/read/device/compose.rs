//! Jetpack Compose's `printToString` and `printToLog`.

use std::sync::LazyLock;

use regex::Regex;

use super::Tool;
use super::indented::Indented;
use super::semantics::describe;
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::read::format::regex;
use crate::engine::read::reading::Reading;
use crate::engine::read::{Document, Format, readers};
use crate::engine::tree::{Coverage, Entry, EqualityRule, Platform, Tree, Value, Version, View};

pub const READER: readers::Reader = readers::Reader::of_text(Version::V1, is_start_of, read);

static NODE: LazyLock<Regex> = LazyLock::new(|| {
    regex(r"Node #(-?\d+) at \(l=([^,]+), t=([^,]+), r=([^,]+), b=([^)]+)\)px(?:, Tag: '(.*)')?")
});
static PROPERTY: LazyLock<Regex> = LazyLock::new(|| regex(r"^([A-Za-z][\w.]*) = (.*)$"));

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
    reading.drops(EqualityRule::Preamble, &text[..start]);
    let (mut nodes, mut offset, mut coverage) = (Vec::<Printed>::new(), start, Coverage::Whole);
    // A bar in the margin leads down to a later node.
    let mut promises_more = false;
    for whole in text[start..].split('\n') {
        let (logged, line) = whole.split_at_checked(prefix).unwrap_or((whole, ""));
        reading.drops(EqualityRule::Preamble, logged);
        let line = line.trim_end();
        let bare = line.trim_start_matches([' ', '|', '-']);
        let margin = &line[..line.len() - bare.len()];
        let is_last_quoted =
            |all: &[(&str, String)]| all.last().is_some_and(|(_, last)| last.starts_with('\''));
        let properties = nodes.last_mut().map(|node| &mut node.properties);
        match (properties, NODE.captures(bare), PROPERTY.captures(bare)) {
            (Some(properties), ..) if properties.last().is_some_and(|(_, last)| is_open(last)) => {
                properties.last_mut().into_iter().for_each(|(_, value)| value.extend(["\n", line]));
            }
            (_, Some(node), None) => {
                reading.drops(EqualityRule::NodeNumbers, &node[1]);
                promises_more = margin.trim_end_matches("|-").contains('|');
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
                promises_more =
                    margin.contains('|') || (value.starts_with('[') && !value.contains(']'));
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
            (Some(_), ..) if bare.starts_with("Printing with ") => {
                let help = "clear the log with `adb logcat -c` before the test, or save each print in a file of its own";
                return Err(Problem::new("a second print starts here").help(help).at(text, offset));
            }
            _ if bare.trim().is_empty()
                || bare == "printToLog:"
                || bare.starts_with("Printing with ") =>
            {
                reading.drops(EqualityRule::Preamble, bare)
            }
            // The line before ended in an apostrophe, and not in the closing quote.
            (Some(properties), ..)
                if is_last_quoted(properties) && margin.is_empty() && !logged.starts_with("--") =>
            {
                properties.last_mut().into_iter().for_each(|(_, value)| value.extend(["\n", line]));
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
    if promises_more {
        return Err(damage::cut_off("the print ends where more of it is to come")
            .at(text, text.trim_end().len()));
    }
    let mut tree = Indented::new(reading);
    for Printed { offset, column, mut attributes, properties } in nodes {
        let placed = |problem: Problem| problem.at(text, offset);
        let kind = describe(reading, &properties, &mut attributes).map_err(placed)?;
        tree.add(column, kind, super::props(reading, Tool::Plain, Platform::Android, &attributes))
            .map_err(placed)?;
    }
    let tree = Tree::View(View { platform: Platform::Android, roots: tree.finish() });
    let mut document = Document::single(reading, Format::Compose, text, tree);
    document.trees[0].coverage = coverage;
    Ok(document)
}

/// Whether a quoted value goes on in the next line. A list of texts ends only with its bracket.
fn is_open(value: &str) -> bool {
    match value.strip_prefix('\'') {
        Some(rest) if rest.starts_with('[') && !rest.contains(']') => true,
        Some(rest) => !rest.ends_with('\''),
        None => false,
    }
}
