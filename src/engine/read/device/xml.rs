//! XML from uiautomator, Appium and Detox. No entity is expanded but XML's own five.

use std::borrow::Cow;
use std::sync::LazyLock;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use regex::{Captures, Regex};

use super::Tool;
use crate::engine::input::damage;
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::read::reading::Reading;
use crate::engine::read::{Document, Dropped, Format, NamedTree};
use crate::engine::tree::{
    Child, Entry, EqualityRule, MAX_DEPTH, Node, Platform, Tree, Value, View, text,
};

/// What `uiautomator dump /dev/tty` prints after the XML, in its own spelling.
const TRAILER: &str = "UI hierchary dumped to:";

pub fn is_root(tag: &str) -> bool {
    is_wrapper(tag)
        || matches!(tag, "node" | "ComposeNode")
        || tag.starts_with("XCUIElementType")
        || ["android.", "androidx.", "com."].iter().any(|package| tag.starts_with(package))
}

fn is_wrapper(tag: &str) -> bool {
    matches!(tag, "hierarchy" | "AppiumAUT" | "ViewHierarchy")
}

struct Open<'a> {
    tag: &'a str,
    attributes: Vec<Entry<'a>>,
    children: Vec<Child<'a>>,
    /// The text inside the element, which in Detox is a web view's page.
    content: String,
    is_gone: bool,
}

struct Builder<'a> {
    reading: &'a Reading<'a>,
    tool: Tool,
    platform: Platform,
    open: Vec<Open<'a>>,
    /// Each document's offset, and its tree once it is closed.
    starts: Vec<usize>,
    trees: Vec<(Tree<'a>, Dropped)>,
}

pub fn read<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    damage::refuse_damage(text)?;
    read_as_written(reading, text).or_else(|problem| {
        let mended = text.contains("<ViewHierarchy>").then(|| {
            reading.take_record();
            read_as_written(reading, reading.alloc_str(&super::detox::escaped(text))).ok()
        });
        mended.flatten().ok_or(problem)
    })
}

fn read_as_written<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    if !crate::engine::read::format::is_markup(text) {
        let help =
            "the tool that was to write the dump may have printed this instead; run it again";
        return Err(Problem::new("this is not XML").help(help).at(text, 0));
    }
    let text = text::keep(reading, join_surrogates(text));
    let (tool, platform) = (Tool::Plain, Platform::Android);
    let mut builder = Builder {
        reading,
        tool,
        platform,
        open: Vec::new(),
        starts: Vec::new(),
        trees: Vec::new(),
    };
    let mut reader = Reader::from_str(text);
    loop {
        let at = reader.buffer_position() as usize;
        let step = match reader.read_event() {
            Ok(Event::Eof) => break,
            Ok(event) => builder.event(event, text, at),
            Err(quick_xml::Error::Syntax(_)) if !text.trim_end().ends_with('>') => {
                Err(damage::cut_off("the XML ends inside a tag"))
            }
            Err(error) => Err(invalid(error)),
        };
        step.map_err(|problem| problem.at(text, at))?;
    }
    if builder.trees.is_empty() || !builder.open.is_empty() {
        let inside = builder
            .open
            .last()
            .map_or("before its first element".into(), |open| format!("inside <{}>", open.tag));
        return Err(
            damage::cut_off(format!("the XML ends {inside}")).at(text, text.trim_end().len())
        );
    }
    let (lines, is_several) = (LineIndex::new(text), builder.trees.len() > 1);
    let ends = builder.starts.iter().skip(1).copied().chain([text.len()]);
    let trees = builder.trees.into_iter().zip(builder.starts.iter().zip(ends)).enumerate();
    let trees = trees.map(|(index, ((tree, dropped), (&start, end)))| NamedTree {
        entry: is_several.then(|| &*reading.alloc_str(&(index + 1).to_string())),
        line: lines.line(start),
        dropped,
        ..NamedTree::new(if is_several { &text[start..end] } else { text }, tree)
    });
    let format = match (builder.tool, builder.platform) {
        (Tool::Detox, _) => Format::Detox,
        (_, Platform::Ios) => Format::IosXml,
        _ => Format::AndroidXml,
    };
    Ok(Document { format, trees: trees.collect(), warnings: Vec::new() })
}

impl<'a> Builder<'a> {
    fn event(&mut self, event: Event, text: &str, at: usize) -> Result<(), Problem> {
        match event {
            Event::Start(tag) => self.start(&tag, text, at)?,
            Event::Empty(tag) => self.start(&tag, text, at).map(|()| self.end())?,
            Event::End(_) => self.end(),
            Event::Text(content) => self.content(&content.xml10_content())?,
            Event::CData(content) => self.content(&content.xml10_content())?,
            Event::GeneralRef(name) => {
                self.content(
                    &quick_xml::escape::unescape(&format!("&{};", name.xml10_content()))
                        .map_err(invalid)?,
                )?;
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart, text: &str, at: usize) -> Result<(), Problem> {
        let name = &*self.reading.alloc_str(tag.name().into_inner());
        if self.open.is_empty() {
            self.start_document(name, &text[at..])?;
            self.starts.push(at);
        } else if self.open.len() >= MAX_DEPTH {
            return Err(damage::too_deep());
        }
        let mut attributes = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(invalid)?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(invalid)?;
            let key = self.reading.alloc_str(attribute.key.into_inner());
            attributes.push(Entry { key, value: Value::String(self.reading.alloc_str(&value)) });
        }
        // Detox gives each view's own setting, where the other tools say whether it can be seen.
        let hides =
            |entry: &Entry| entry.key == "visibility" && entry.value != Value::String("visible");
        let is_gone =
            self.open.last().is_some_and(|parent| parent.is_gone) || attributes.iter().any(hides);
        self.open.push(Open {
            tag: name,
            attributes,
            children: Vec::new(),
            content: String::new(),
            is_gone,
        });
        Ok(())
    }

    fn start_document(&mut self, root: &str, rest: &str) -> Result<(), Problem> {
        if !is_root(root) {
            return Err(super::unknown());
        }
        let first_tag = rest.split('>').next().unwrap_or_default();
        self.tool = match root {
            "ViewHierarchy" => Tool::Detox,
            "ComposeNode" => Tool::EspressoCompose,
            _ if first_tag.contains(" viewIndex=")
                && self.reading.version.knows_device_quirks() =>
            {
                Tool::Espresso
            }
            _ => Tool::Plain,
        };
        let is_ios = match root {
            "ViewHierarchy" => !rest.contains("class=\"android") && !rest.contains("class=\"com."),
            _ => root == "AppiumAUT" || root.starts_with("XCUI"),
        };
        self.platform = if is_ios { Platform::Ios } else { Platform::Android };
        Ok(())
    }

    fn content(&mut self, content: &str) -> Result<(), Problem> {
        match self.open.last_mut() {
            Some(open) => open.content.push_str(content),
            None if content.trim_matches(text::is_space).is_empty()
                || content.trim().starts_with(TRAILER) => {}
            None => return Err(invalid("there is text outside the root element")),
        }
        Ok(())
    }

    fn end(&mut self) {
        let Some(Open { tag, mut attributes, children, content, is_gone }) = self.open.pop() else {
            return;
        };
        let mut children = &*self.reading.alloc_slice_copy(&children);
        if self.open.is_empty() && is_wrapper(tag) {
            self.reading.drops(EqualityRule::DeviceDefaults, &attributes);
        } else {
            let class = attributes
                .iter()
                .find(|entry| entry.key == "class")
                .and_then(|entry| entry.value.as_str());
            let kind = class.filter(|class| !class.is_empty()).unwrap_or(tag);
            attributes.retain(|entry| match entry.key {
                "class" | "type" => entry.value != Value::String(kind),
                key => key != "visibility",
            });
            let kind = if self.tool == Tool::EspressoCompose { compose_class(kind) } else { kind };
            attributes.push(Entry {
                key: "content",
                value: Value::String(self.reading.alloc_str(content.trim())),
            });
            attributes
                .extend(is_gone.then_some(Entry { key: "isVisible", value: Value::Bool(false) }));
            let props = super::props(self.reading, self.tool, self.platform, &attributes);
            children =
                std::slice::from_ref(self.reading.alloc(Child::Node(self.reading.alloc(Node {
                    kind,
                    props,
                    children,
                }))));
        }
        match self.open.last_mut() {
            Some(parent) => parent.children.extend(children),
            None => {
                self.reading.parsed(());
                let tree = Tree::View(View { platform: self.platform, roots: children });
                self.trees.push((tree, self.reading.take_record()));
            }
        }
    }
}

/// The driver names a node after its role, or else after the first of some properties that it has.
fn compose_class(name: &str) -> &str {
    super::semantics::class_of(name).unwrap_or(match name {
        "Text" => "android.widget.TextView",
        "EditableText" | "Password" => "android.widget.EditText",
        "ProgressBarRangeInfo" => "android.widget.ProgressBar",
        "ComposeNode" => "android.view.View",
        other => other,
    })
}

fn invalid(error: impl ToString) -> Problem {
    Problem::new(format!("invalid XML: {}", error.to_string()))
        .help("dump the hierarchy again, or correct it at this position")
}

/// Android writes an emoji as references to its two UTF-16 halves, which XML forbids.
fn join_surrogates(text: &str) -> Cow<'_, str> {
    static HALVES: LazyLock<Regex> =
        LazyLock::new(|| Regex::new("(?:&#5[5-7][0-9]{3};)+").expect("the pattern is valid"));
    if !text.contains("&#5") {
        return text.into();
    }
    HALVES.replace_all(text, |found: &Captures| {
        let units = found[0].split(['&', '#', ';']).filter_map(|digits| digits.parse::<u16>().ok());
        String::from_utf16_lossy(&units.collect::<Vec<u16>>())
    })
}
