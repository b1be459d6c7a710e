//! Real HTML in an entry, as Vue's and Angular's serializers and `outerHTML` write it.
//!
//! A browser's parser repairs and discards, which would hide a change to the stored text. This one
//! keeps every byte, and gives up unless every element is closed where it was opened.

use super::cursor::{Cursor, Parse};
use super::literal::{HEAD, PARTS, TAIL};
use crate::engine::read::reading::Reading;
use crate::engine::tree::tags::is_void_tag;
use crate::engine::tree::{Child, Children, Entries, Entry, Node, Value};

pub fn parse<'a>(reading: &'a Reading<'a>, text: &'a str) -> Parse<&'a [Child<'a>]> {
    let mut cursor = Cursor::new(reading, text, reading.version);
    let roots = cursor.html_children()?;
    cursor.finish().map(|()| roots)
}

/// Elements whose content is never markup.
pub fn holds_raw_text(tag: &str) -> bool {
    matches!(tag, "script" | "style")
}

/// The value in an attribute as it is written, such as ` class="a"`, still with its entities.
pub fn attribute_value(written: &str) -> &str {
    let value = written.split_once('=').map_or("", |(_, value)| value.trim_start());
    if value.starts_with(['"', '\'']) { &value[1..value.len() - 1] } else { value }
}

impl<'a> Cursor<'a> {
    fn html_children(&mut self) -> Parse<&'a [Child<'a>]> {
        let mut children = Children::new(self.arena, 0);
        while !self.rest.is_empty() && !self.rest.starts_with("</") {
            if self.rest.starts_with("<!--") {
                children.push_node(self.comment()?);
            } else if starts_tag(self.rest) {
                children.push_node(self.nested(Self::html_element)?);
            } else {
                let next =
                    self.rest.match_indices('<').find(|&(at, _)| starts_tag(&self.rest[at..]));
                children.push(Child::Text(self.take(next.map_or(self.rest.len(), |(at, _)| at))));
            }
        }
        Ok(children.finish())
    }

    /// Each attribute is a prop that holds its whole spelling. `HEAD` ends the start tag.
    fn html_element(&mut self) -> Parse<Node<'a>> {
        self.expect("<")?;
        let kind = self.take_until(|c| c.is_ascii_whitespace() || "/>".contains(c));
        if !kind.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return Err(self.stop());
        }
        let mut props = Vec::new();
        let head = loop {
            let start = self.rest;
            self.rest = self.rest.trim_ascii_start();
            let is_end = self.eat(">") || self.eat("/>");
            let key = if is_end { "" } else { self.html_attribute()? };
            let written = &start[..start.len() - self.rest.len()];
            if is_end {
                break written;
            }
            props.push(Entry { key, value: Value::String(written) });
        };
        let (mut children, mut tail) = (&[][..], "");
        if !head.ends_with("/>") && !is_void_tag(kind) {
            children = if holds_raw_text(kind) || kind == "textarea" {
                let length = self.rest.find(&format!("</{kind}")).ok_or(self.stop())?;
                let mut text = Children::new(self.arena, 1);
                text.push(Child::Text(self.take(length)));
                text.finish()
            } else {
                self.html_children()?
            };
            ["</", kind].into_iter().try_for_each(|token| self.expect(token))?;
            let start = self.rest;
            self.rest = self.rest.trim_ascii_start();
            self.expect(">")?;
            tail = &start[..start.len() - self.rest.len()];
        }
        let order =
            self.arena.alloc_slice_fill_iter(props.iter().map(|entry| Value::String(entry.key)));
        props.extend(
            [(PARTS, Value::List(order)), (HEAD, Value::String(head)), (TAIL, Value::String(tail))]
                .map(|(key, value)| Entry { key, value }),
        );
        let (count, props) = (props.len(), Entries::collect(self.arena, props));
        // Of two attributes with one name, a browser would drop the second.
        if props.as_slice().len() < count {
            Err(self.stop())
        } else {
            Ok(Node { kind, props, children })
        }
    }

    /// Moves past an attribute, and returns its name.
    fn html_attribute(&mut self) -> Parse<&'a str> {
        let name = self.take_until(|c| c.is_ascii_whitespace() || "=/><\"'".contains(c));
        if name.is_empty() {
            return Err(self.stop());
        }
        if self.eat("=") {
            match ["\"", "'"].into_iter().find(|quote| self.eat(quote)) {
                Some(quote) => {
                    self.take_until(|c| quote.starts_with(c));
                    self.expect(quote)?;
                }
                None if self
                    .take_until(|c| c.is_ascii_whitespace() || ">\"'".contains(c))
                    .is_empty() =>
                {
                    return Err(self.stop());
                }
                None => {}
            }
        }
        Ok(name)
    }

    fn take_until(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(ends).unwrap_or(self.rest.len()))
    }
}

/// In `1 < 2`, the `<` is text.
fn starts_tag(text: &str) -> bool {
    text.strip_prefix('<').is_some_and(|rest| {
        rest.starts_with(|c: char| c.is_ascii_alphabetic() || "/!?".contains(c))
    })
}
