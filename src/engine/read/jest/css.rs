//! The CSS that Emotion's and styled-components' serializers print before an element.

use super::cursor::{Cursor, Parse};
use super::literal::{HEAD, PARTS, TAIL};
use crate::engine::tree::{CSS_RULE, Child, Children, Entries, Entry, Node, STYLESHEET, Value};

/// Whether `text` starts with a rule. `Point {` starts an object, whose lines end in commas.
pub fn starts(text: &str) -> bool {
    if !text.starts_with(|c: char| c.is_ascii_lowercase() || ".#@:*[".contains(c)) {
        return false;
    }
    let mut lines = text.lines();
    let first = lines.next().unwrap_or_default();
    let is_selector = text.starts_with(['.', '#', '@', ':', '*']);
    let declares = |line: &str| {
        line.ends_with(';') && line.contains(':') && !line.trim_start().starts_with('"')
    };
    match first.as_bytes() {
        [.., b' ', b'{'] => is_selector || lines.next().is_some_and(declares),
        [.., b','] => is_selector && lines.take(50).any(|line| line.ends_with(" {")),
        [.., b' ', b'{', b'}'] => is_selector,
        _ => false,
    }
}

impl<'a> Cursor<'a> {
    /// The rules up to the markup, or to the end, and the blank lines after them.
    pub fn stylesheet(&mut self) -> Parse<Node<'a>> {
        let mut rules = Children::new(self.arena, 0);
        while !self.rest.trim_start().is_empty() && !self.rest.trim_start().starts_with('<') {
            let head = self.statement()?;
            rules.push_node(self.rule(head)?);
        }
        let value = Value::String(self.take(self.rest.len() - self.rest.trim_start().len()));
        let props = Entries::collect(self.arena, [Entry { key: TAIL, value }]);
        Ok(Node { kind: STYLESHEET, props, children: rules.finish() })
    }

    /// Declarations stay a list, because their order counts and a property may be given twice.
    fn rule(&mut self, head: &'a str) -> Parse<Node<'a>> {
        let (mut declarations, mut nested, mut tail) = (Vec::new(), Vec::new(), "");
        while head.ends_with('{') && tail.is_empty() {
            match self.statement()? {
                end if end.trim_start() == "}" => tail = end,
                declaration if declaration.ends_with(';') => {
                    declarations.push(Value::String(declaration))
                }
                inner => nested
                    .push(Child::Node(self.arena.alloc(self.nested(|cursor| cursor.rule(inner))?))),
            }
        }
        let props = [
            Entry { key: HEAD, value: Value::String(head) },
            Entry { key: PARTS, value: Value::List(self.arena.alloc_slice_copy(&declarations)) },
            Entry { key: TAIL, value: Value::String(tail) },
        ];
        Ok(Node {
            kind: CSS_RULE,
            props: Entries::collect(self.arena, props),
            children: self.arena.alloc_slice_copy(&nested),
        })
    }

    /// The text up to the first line that ends in `{`, `}` or `;`, with the whitespace before it.
    fn statement(&mut self) -> Parse<&'a str> {
        let mut length = 0;
        for line in self.rest.split_inclusive('\n') {
            if line.trim_end().ends_with(['{', '}', ';']) {
                return Ok(self.take(length + line.trim_end().len()));
            }
            length += line.len();
        }
        self.rest = "";
        Err(self.stop())
    }
}
