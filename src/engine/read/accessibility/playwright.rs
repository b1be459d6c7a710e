//! Playwright's ARIA snapshots, and those of its MCP server: YAML with a line for each node.

use std::sync::LazyLock;

use regex::Regex;
use saphyr_parser::{Event, Parser, StrInput};

use super::{Builder, Item, Part};
use crate::engine::input::damage;
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::read::format::regex;
use crate::engine::read::reading::Reading;
use crate::engine::read::{Document, Format, NamedTree, readers};
use crate::engine::tree::{
    Coverage, Entry, EqualityRule, MAX_DEPTH, Number, Platform, Tree, Value, Version, View, roles,
};

pub const READER: readers::Reader =
    readers::Reader::of_text(Version::V1, is_start_of, read).committed();

/// A role, then a name in quotes or a regex, then flags.
static KEY: LazyLock<Regex> = LazyLock::new(|| {
    let key = r#"(?s)^([a-z][a-z-]*)(?:\s+("(?:[^"\\]|\\.)*"|/.*/))?((?:\s*\[[^\[\]]+\])*)\s*$"#;
    regex(key)
});

fn is_role(word: &str) -> bool {
    roles::is_aria(word)
        || matches!(word, "text" | "iframe" | "fragment" | "image")
        || word.starts_with("doc-")
        || word.starts_with("graphics-")
}

fn is_start_of(start: &str) -> bool {
    let start = fenced(start).map_or(start, |yaml| &start[yaml]);
    let first = start
        .lines()
        .map(str::trim)
        .find(|line| !line.is_empty() && !line.starts_with('#') && *line != "---");
    first.and_then(|line| line.strip_prefix("- ")).is_some_and(|key| {
        let mut words = key.trim_start_matches(['\'', '"']).split([' ', ':', '\'']);
        words.next().is_some_and(|word| is_role(word) || word == "/children")
    })
}

/// The MCP server puts the snapshot in Markdown, below the page's address.
fn fenced(text: &str) -> Option<std::ops::Range<usize>> {
    let fence = text.find("```y").filter(|&at| at == 0 || text[..at].contains("- Page URL:"))?;
    let start = fence + text[fence..].find('\n')?;
    Some(start..text[start..].find("\n```").map_or(text.len(), |end| start + end))
}

fn read<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    let yaml = fenced(text).unwrap_or(0..text.len());
    reading.drops(EqualityRule::Preamble, [&text[..yaml.start], &text[yaml.end..]]);
    let found = snapshot(reading, &text[yaml.clone()]).map_err(|(problem, line)| {
        let start = LineIndex::new(&text[yaml.clone()]).offset(line, 0);
        let indented = text[yaml.start + start..].trim_start_matches(' ');
        problem.at(text, text.len() - indented.len())
    })?;
    let trees = vec![NamedTree { source: text, ..found }];
    Ok(Document { format: Format::AriaSnapshot, trees, warnings: Vec::new() })
}

/// A problem, and its line from 1.
type Fault = (Problem, usize);

pub fn snapshot<'a>(reading: &'a Reading<'a>, yaml: &'a str) -> Result<NamedTree<'a>, Fault> {
    let events = Parser::new_from_str(yaml);
    let mut reader = Reader { reading, events, line: 1, has_refs: false, has_patterns: false };
    let items = reader.document()?;
    let (roots, _) = Builder { reading, omits_texts: true }.children(items);
    reading.parsed(());
    let coverage = match reader {
        Reader { has_refs: true, .. } => Coverage::Whole,
        Reader { has_patterns: true, .. } => Coverage::Pattern,
        _ => Coverage::MayBePattern,
    };
    let tree = Tree::View(View { platform: Platform::Aria, roots });
    Ok(NamedTree { coverage, dropped: reading.take_record(), ..NamedTree::new(yaml, tree) })
}

struct Reader<'a> {
    reading: &'a Reading<'a>,
    events: Parser<'a, StrInput<'a>>,
    line: usize,
    has_refs: bool,
    has_patterns: bool,
}

impl<'a> Reader<'a> {
    fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        let help = "each line is `- role \"name\" [flag]`, then a colon and its text or children; correct it, or write the file again";
        (Problem::new(format!("invalid ARIA snapshot: {cause}")).help(help), self.line)
    }

    fn next(&mut self) -> Result<Event<'a>, Fault> {
        match self.events.next_event() {
            Some(Ok((event, span))) => {
                self.line = span.start.line();
                Ok(event)
            }
            Some(Err(error)) => {
                self.line = error.marker().line();
                Err(self.fault(error.info()))
            }
            None => Ok(Event::StreamEnd),
        }
    }

    fn document(&mut self) -> Result<Vec<Item<'a>>, Fault> {
        let mut top = Part { role: "fragment", name: "", props: Vec::new(), children: Vec::new() };
        let mut has_list = false;
        loop {
            match self.next()? {
                Event::StreamStart | Event::DocumentStart(_) | Event::DocumentEnd => {}
                Event::SequenceStart(..) if !has_list => {
                    has_list = true;
                    self.list(&mut top, 1)?;
                }
                Event::StreamEnd if top.props.is_empty() => return Ok(top.children),
                Event::StreamEnd => return Ok(vec![Item::Node(top)]),
                _ => return Err(self.fault("this is not one list")),
            }
        }
    }

    fn list(&mut self, parent: &mut Part<'a>, depth: usize) -> Result<(), Fault> {
        if depth >= MAX_DEPTH {
            return Err((damage::too_deep(), self.line));
        }
        loop {
            match self.next()? {
                Event::SequenceEnd => return Ok(()),
                Event::Scalar(key, ..) => parent.children.push(Item::Node(self.part(&key)?)),
                Event::MappingStart(..) => self.pair(parent, depth)?,
                _ => return Err(self.fault("this item is not a node")),
            }
        }
    }

    fn pair(&mut self, parent: &mut Part<'a>, depth: usize) -> Result<(), Fault> {
        let Event::Scalar(key, ..) = self.next()? else {
            return Err(self.fault("this item is not a node"));
        };
        let key = &*self.reading.alloc_str(&key);
        let mut part =
            if key == "text" || key.starts_with('/') { None } else { Some(self.part(key)?) };
        match (self.next()?, &mut part) {
            (Event::SequenceStart(..), Some(part)) => self.list(part, depth + 1)?,
            (Event::Scalar(text, ..), part) => {
                let text = &*self.reading.alloc_str(&text);
                // A text between slashes may be only that. With a backslash it hardly is.
                self.has_patterns |= key == "/children"
                    || (key != "/url"
                        && text.starts_with('/')
                        && text.ends_with('/')
                        && text.contains(['\\', '*', '+']));
                match (part, key.strip_prefix('/')) {
                    (Some(part), _) => part.children.push(Item::Text(text)),
                    (None, Some(key)) => {
                        parent.props.push(Entry { key, value: Value::String(text) })
                    }
                    (None, None) => parent.children.push(Item::Text(text)),
                }
            }
            _ => return Err(self.fault(format!("`{key}` cannot hold this"))),
        }
        parent.children.extend(part.map(Item::Node));
        match self.next()? {
            Event::MappingEnd => Ok(()),
            _ => Err(self.fault("this line lacks its `- `")),
        }
    }

    fn part(&mut self, key: &str) -> Result<Part<'a>, Fault> {
        let key = &*self.reading.alloc_str(key);
        let found = KEY
            .captures(key)
            .ok_or_else(|| self.fault("this is not a role with a name and flags"))?;
        let [role, name, flags] =
            [1, 2, 3].map(|at| found.get(at).map_or("", |part| part.as_str()));
        let mut props = Vec::new();
        let name = if name.starts_with('"') {
            let name: String =
                serde_json::from_str(name).map_err(|_| self.fault("this name has a bad escape"))?;
            self.reading.alloc_str(&name)
        } else {
            props.extend(
                (!name.is_empty()).then_some(Entry { key: "regex", value: Value::Bool(true) }),
            );
            self.has_patterns |= !name.is_empty();
            name
        };
        for flag in flags.split(['[', ']']).map(str::trim).filter(|flag| !flag.is_empty()) {
            let (key, value) = flag.split_once('=').unwrap_or((flag, "true"));
            self.has_refs |= key == "ref";
            let value = match (key, value) {
                ("ref" | "active", _) => {
                    self.reading.drops(EqualityRule::Refs, (flag, self.line));
                    continue;
                }
                (_, "true" | "false") => Value::Bool(value == "true"),
                _ => Number::parse(self.reading, value).map_or(Value::String(value), Value::Number),
            };
            props.push(Entry { key, value });
        }
        Ok(Part { role, name, props, children: Vec::new() })
    }
}
