//! [`Layout`]: values written within the width of a line.

use super::syntax::{Name, push_quoted};
use crate::engine::tree::{Bytes, Child, Entry, Node, Value, style};

const WIDTH: usize = 100;
/// Values nested deeper than this column are indented no further.
const LAST_INDENT: usize = 60;

/// Anything that stands in a row of its like: on a node, in a list or in an object.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    Value(Value<'a>),
    /// `key=value`
    Prop(Entry<'a>),
    /// `key: value`
    Field(Entry<'a>),
}

pub struct Layout<'o> {
    pub out: &'o mut String,
    line_start: usize,
    /// The column of the `|` that continues the current node. A plain value has none.
    pub rail: Option<usize>,
    /// Whether the width is counted from the rail, so that depth changes no line break.
    pub ignores_depth: bool,
}

impl<'o> Layout<'o> {
    pub fn new(out: &'o mut String) -> Self {
        Self { line_start: out.len(), out, rail: None, ignores_depth: false }
    }

    pub fn end_line(&mut self) {
        self.out.push('\n');
        self.line_start = self.out.len();
    }

    /// Says that what is on the line so far is the node's indentation.
    pub fn pass_indentation(&mut self) {
        if self.ignores_depth {
            self.line_start = self.out.len();
        }
    }

    pub fn spaces(&mut self, count: usize) {
        const SPACES: &str = "                                                                ";
        self.out.push_str(&SPACES[..count.min(SPACES.len())]);
    }

    /// Starts a line that continues the current node or value, `nesting` levels into it.
    pub fn continue_line(&mut self, nesting: usize) {
        self.end_line();
        if let Some(column) = self.rail {
            self.spaces(column);
            self.pass_indentation();
            self.out.push_str("| ");
        }
        self.spaces((2 * nesting).min(LAST_INDENT.saturating_sub(self.rail.unwrap_or(0))));
    }

    /// Keeps what `write` adds if it succeeds and leaves `spare` columns free; else takes it back.
    pub fn attempt(&mut self, spare: usize, write: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.out.len();
        let fits = write(self) && self.fits(spare);
        if !fits {
            self.out.truncate(mark);
        }
        fits
    }

    /// Writes `item` after a space on the current line, if it fits there.
    pub fn append(&mut self, item: Item, spare: usize) -> bool {
        self.attempt(spare, |layout| layout.put(" ") && layout.flat(item))
    }

    /// Writes `item` from here, over several lines if it has to and can be split. Says whether it
    /// fitted on this one.
    pub fn write(&mut self, item: Item, nesting: usize, spare: usize) -> bool {
        let fitted = self.attempt(spare, |layout| layout.flat(item));
        if !fitted {
            self.write_split(item, nesting);
        }
        fitted
    }

    /// Writes an item that does not fit on this line.
    pub fn write_split(&mut self, item: Item, nesting: usize) {
        if let Some(value) = self.label(item) {
            let fills = matches!(item, Item::Prop(entry) if style::is_style(entry.key));
            self.spread(value, nesting, fills);
        }
    }

    /// Adds `text` to the current line, if it fits there.
    pub fn place(&mut self, text: &str) -> bool {
        let bytes = self.out.len() - self.line_start + text.len();
        if bytes <= WIDTH {
            self.out.push_str(text);
            return true;
        }
        bytes <= 2 * WIDTH && self.attempt(0, |layout| layout.put(text))
    }

    fn spread(&mut self, value: Value, nesting: usize, fills: bool) {
        match value {
            Value::Object(entries) if fills && !entries.is_empty() => {
                self.out.push('{');
                for (index, entry) in entries.iter().enumerate() {
                    let item = Item::Field(entry);
                    let placed = if index == 0 {
                        self.attempt(1, |layout| layout.flat(item))
                    } else {
                        self.put(",") && self.append(item, 1)
                    };
                    if !placed {
                        self.continue_line(nesting + 1);
                        self.write(item, nesting + 1, 1);
                    }
                }
                self.out.push('}');
            }
            Value::Object(entries) => {
                self.rows("{", entries.iter().map(Item::Field), ",", "}", nesting)
            }
            Value::List(items) => {
                self.rows("[", items.iter().map(|&v| Item::Value(v)), ",", "]", nesting)
            }
            Value::Element(node) => {
                self.out.push('<');
                Name::Word.push(self.out, node.kind);
                self.rows("", parts(node), "", ">", nesting);
            }
            Value::Instance(instance) => {
                push_quoted(self.out, instance.class, '`');
                self.spread(instance.value, nesting, false);
            }
            Value::String(text) if text.contains('\n') => {
                for (index, line) in text.split_inclusive('\n').enumerate() {
                    if index > 0 {
                        self.out.push_str(" \\");
                        self.continue_line(nesting + 1);
                    }
                    push_quoted(self.out, line, '"');
                }
            }
            scalar => self.scalar(scalar),
        }
    }

    /// One item on each line, so that changing one is a one-line diff.
    fn rows<'a>(
        &mut self,
        open: &str,
        items: impl Iterator<Item = Item<'a>>,
        after: &str,
        close: &str,
        nesting: usize,
    ) {
        self.out.push_str(open);
        let start = self.out.len();
        for item in items {
            self.continue_line(nesting + 1);
            self.write(item, nesting + 1, after.len());
            self.out.push_str(after);
        }
        if self.out.len() > start {
            self.continue_line(nesting);
        }
        self.out.push_str(close);
    }

    /// Writes `item` on the current line. It gives up once the line is too long, so that trying a
    /// large value costs no more than trying a small one.
    #[inline(always)]
    pub fn flat(&mut self, item: Item) -> bool {
        match self.label(item) {
            Some(Value::Function) => self.put("fn"),
            Some(Value::Number(number)) => self.put(number.as_str()),
            Some(value) => self.flat_value(value),
            None => self.may_fit(0),
        }
    }

    fn flat_value(&mut self, value: Value) -> bool {
        match value {
            Value::List(items) => {
                self.put("[") && self.joined(items.iter().map(|&v| Item::Value(v))) && self.put("]")
            }
            Value::Object(entries) => {
                self.put("{") && self.joined(entries.iter().map(Item::Field)) && self.put("}")
            }
            Value::Element(node) => {
                self.out.push('<');
                Name::Word.push(self.out, node.kind);
                parts(node).all(|part| self.put(" ") && self.flat(part)) && self.put(">")
            }
            Value::Instance(instance) => {
                push_quoted(self.out, instance.class, '`');
                self.flat_value(instance.value)
            }
            Value::String(text) if !self.may_fit(text.len()) => false,
            scalar => {
                self.scalar(scalar);
                self.may_fit(0)
            }
        }
    }

    fn joined<'a>(&mut self, items: impl Iterator<Item = Item<'a>>) -> bool {
        items.enumerate().all(|(index, item)| (index == 0 || self.put(", ")) && self.flat(item))
    }

    /// Writes the key of `item`, and returns the value that has to follow it.
    #[inline(always)]
    fn label<'a>(&mut self, item: Item<'a>) -> Option<Value<'a>> {
        match item {
            Item::Value(value) => Some(value),
            Item::Prop(Entry { key, value }) => {
                Name::Word.push(self.out, key);
                (!matches!(value, Value::Bool(true))).then(|| self.out.push('=')).map(|()| value)
            }
            Item::Field(Entry { key, value }) => {
                Name::Key.push(self.out, key);
                self.out.push_str(": ");
                Some(value)
            }
        }
    }

    #[inline(always)]
    fn scalar(&mut self, value: Value) {
        match value {
            Value::String(text) => push_quoted(self.out, text, '"'),
            Value::Literal(text) => push_quoted(self.out, text, '`'),
            Value::Number(number) => self.out.push_str(number.as_str()),
            Value::Bool(true) => self.out.push_str("true"),
            Value::Bool(false) => self.out.push_str("false"),
            Value::Function => self.out.push_str("fn"),
            _ => self.out.push_str("null"),
        }
    }

    #[inline(always)]
    pub fn put(&mut self, text: &str) -> bool {
        self.out.push_str(text);
        self.may_fit(0)
    }

    /// A quick test in bytes, of which no column takes more than two.
    fn may_fit(&self, more_bytes: usize) -> bool {
        self.out.len() - self.line_start + more_bytes <= 2 * WIDTH
    }

    /// Counts two columns for anything from U+1100 up. That is never too few, and unlike a table of
    /// widths it cannot change with a new version of Unicode.
    fn fits(&self, spare: usize) -> bool {
        if self.out.len() - self.line_start + spare <= WIDTH {
            return true;
        }
        let line = &self.out[self.line_start..];
        let columns = || line.chars().map(|c| if c < '\u{1100}' { 1 } else { 2 }).sum::<usize>();
        !Bytes::ASCII.cover(line) && columns() + spare <= WIDTH
    }
}

/// The props and children of an element that is a prop's value.
fn parts<'a>(node: &Node<'a>) -> impl Iterator<Item = Item<'a>> + use<'a> {
    let children = node.children.iter().map(|&child| match child {
        Child::Text(text) => Item::Value(Value::String(text)),
        Child::Node(node) => Item::Value(Value::Element(node)),
    });
    node.props.iter().map(Item::Prop).chain(children)
}
