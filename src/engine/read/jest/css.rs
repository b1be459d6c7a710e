//! The CSS that Emotion's and styled-components' serializers print before an element.

use super::cursor::{Cursor, Parse};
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
    /// The rules up to the markup, or to the end.
    pub fn stylesheet(&mut self) -> Parse<Node<'a>> {
        let mut rules = Children::new(self.arena, 0);
        while !self.rest.is_empty() && !self.rest.starts_with('<') {
            let head = self.statement()?;
            rules.push_node(self.rule(head)?);
            self.rest = self.rest.trim_start();
        }
        Ok(Node { kind: STYLESHEET, props: Entries::default(), children: rules.finish() })
    }

    /// Declarations stay a list, because their order counts and a property may be given twice.
    fn rule(&mut self, head: &'a str) -> Parse<Node<'a>> {
        let (mut declarations, mut nested) = (Vec::new(), Vec::new());
        let mut is_open = head.ends_with('{');
        while is_open {
            match self.statement()? {
                "}" => is_open = false,
                inner if inner.ends_with(';') => {
                    declarations.push(Value::String(&inner[..inner.len() - 1]))
                }
                inner => nested
                    .push(Child::Node(self.arena.alloc(self.nested(|cursor| cursor.rule(inner))?))),
            }
        }
        let selector = Value::String(head.trim_end_matches(['{', '}', ';', ' ']));
        let mut props = vec![Entry { key: "selector", value: selector }];
        if !declarations.is_empty() {
            props.push(Entry {
                key: "style",
                value: Value::List(self.arena.alloc_slice_copy(&declarations)),
            });
        }
        Ok(Node {
            kind: CSS_RULE,
            props: Entries::collect(self.arena, props),
            children: self.arena.alloc_slice_copy(&nested),
        })
    }

    /// The lines up to one that ends in `{`, `}` or `;`, as one.
    fn statement(&mut self) -> Parse<&'a str> {
        let mut lines = Vec::new();
        while !self.rest.is_empty() {
            self.rest = self.rest.trim_start();
            let line = self.take(self.rest.find('\n').unwrap_or(self.rest.len())).trim_end();
            lines.push(line);
            if line.ends_with(['{', '}', ';']) {
                return Ok(if lines.len() == 1 {
                    line
                } else {
                    self.arena.alloc_str(&lines.join(" "))
                });
            }
        }
        Err(self.stop())
    }
}
