//! Values, as pretty-format prints them.

use super::css;
use super::cursor::{Cursor, End, Parse, line_at};
use super::literal::{BARE_KEY, NESTED};
use crate::engine::tree::{Entries, Entry, Instance, Value};

impl<'a> Cursor<'a> {
    /// A value on a line indented by `indent`, up to `end`.
    pub fn value(&mut self, indent: usize, end: End) -> Parse<Value<'a>> {
        if self.rest.starts_with('"') {
            return self.string(end).map(Value::String);
        }
        if self.rest.starts_with('<') {
            let is_comment = self.version.keeps_comments() && self.rest.starts_with("<!--");
            let element = if is_comment {
                self.comment()?
            } else {
                self.nested(|cursor| cursor.element(indent))?
            };
            return Ok(Value::Element(self.arena.alloc(element)));
        }
        if css::starts(self.rest) {
            let stylesheet = Value::Element(self.arena.alloc(self.stylesheet()?));
            let styled = self.nested(|cursor| cursor.value(indent, end))?;
            let value = Value::List(self.arena.alloc_slice_copy(&[stylesheet, styled]));
            return Ok(Value::Instance(self.arena.alloc(Instance { class: NESTED, value })));
        }
        match self.class() {
            Some(class) => self.nested(|cursor| cursor.container(class, indent)),
            None => self.atom(end),
        }
    }

    pub fn string(&mut self, end: End) -> Parse<&'a str> {
        self.expect("\"")?;
        let rest = self.rest;
        let quotes = || memchr::memchr_iter(b'"', rest.as_bytes());
        let ends = |&at: &usize| end.is_next(&rest[at + 1..]);
        // In a string of markup, the end of an attribute can look just like the end of a prop.
        let is_markup =
            self.version.knows_markup_in_strings() && rest.trim_start().starts_with('<');
        let mut is_in_attribute = false;
        let mut outside_attributes = quotes().filter(|&at| {
            let closes = is_in_attribute;
            is_in_attribute =
                is_markup && !closes && rest[..at].trim_end_matches('\\').ends_with('=');
            !closes && !is_in_attribute
        });
        let length = outside_attributes.find(ends).or_else(|| quotes().find(ends));
        let length = length.ok_or(self.stop())?;
        let text = self.take(length);
        self.take(1);
        Ok(text)
    }

    /// Moves to the bracket of a list or an object, and returns the class name before it.
    fn class(&mut self) -> Option<&'a str> {
        let length = match self.rest.strip_prefix("[MockFunction") {
            Some(rest) => "[MockFunction]".len() + rest.find([']', '\n'])?,
            None => self.rest.find(|c: char| !(c.is_alphanumeric() || "_$.".contains(c)))?,
        };
        let (class, after) = self.rest.split_at_checked(length)?;
        let bracket = if class.is_empty() { after } else { after.strip_prefix(' ')? };
        ["[\n", "[]", "{\n", "{}"].iter().find(|opening| bracket.starts_with(**opening))?;
        self.rest = bracket;
        Some(class)
    }

    fn container(&mut self, class: &'a str, indent: usize) -> Parse<Value<'a>> {
        let (arena, inner) = (self.arena, indent + 2);
        let end = if !self.version.reads_lists_without_last_comma() {
            End::Item(inner)
        } else {
            End::ItemOrClose(inner)
        };
        let item = |cursor: &mut Self| cursor.value(inner, end);
        self.dialect.names_prototypes |= matches!(class, "Object" | "Array");
        let value = match (self.take(1), class) {
            ("[", _) => Value::List(self.items(indent, "]", item)?),
            (_, "Set") => Value::List(self.items(indent, "}", item)?),
            (_, "Map") => Value::List(self.items(indent, "}", |cursor| {
                let key = cursor.value(inner, End::MapKey)?;
                cursor.expect(" => ")?;
                Ok(Value::List(arena.alloc_slice_copy(&[key, item(cursor)?])))
            })?),
            _ => Value::Object(Entries::new(self.items(indent, "}", |cursor| {
                let key = if cursor.rest.starts_with('"') {
                    cursor.string(End::Key)?
                } else {
                    arena.alloc_str(&format!("{BARE_KEY}{}", cursor.until(End::Key)?))
                };
                cursor.expect(": ")?;
                Ok(Entry { key, value: item(cursor)? })
            })?)),
        };
        Ok(if class.is_empty() {
            value
        } else {
            Value::Instance(arena.alloc(Instance { class, value }))
        })
    }

    fn items<T: Copy>(
        &mut self,
        indent: usize,
        close: &str,
        item: impl Fn(&mut Self) -> Parse<T>,
    ) -> Parse<&'a mut [T]> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if line_at(self.rest, indent).is_some_and(|line| line.starts_with(close)) {
                self.next_line(indent)?;
                continue;
            }
            self.next_line(indent + 2)?;
            items.push(item(self)?);
            if !self.eat(",") {
                if !self.version.reads_lists_without_last_comma()
                    || !line_at(self.rest, indent).is_some_and(|line| line.starts_with(close))
                {
                    return Err(self.stop());
                }
                self.dialect.omits_last_comma = true;
            }
        }
        Ok(self.arena.alloc_slice_copy(&items))
    }

    /// Anything that is printed in one piece. In a list of DOM nodes, that may be a text.
    fn atom(&mut self, end: End) -> Parse<Value<'a>> {
        let stop = self.stop();
        let is_item = matches!(end, End::ItemOrClose(_));
        let text = if is_item && self.rest.starts_with(",\n") { "" } else { self.until(end)? };
        let may_be_text = is_item && !text.contains(['<', '{', '[', '"']);
        // A whole entry from some other serializer is prose, and belongs among the texts.
        let is_prose = end == End::Entry
            && text.contains(' ')
            && !text.starts_with(['[', '/'])
            && !text.starts_with("Symbol(");
        if is_prose || (text.contains('\n') && !text.starts_with('[') && !may_be_text) {
            return Err(stop);
        }
        Ok(Value::Literal(text))
    }

    fn until(&mut self, end: End) -> Parse<&'a str> {
        let mut places = self.rest.char_indices().map(|(at, _)| at).chain([self.rest.len()]);
        let length =
            places.find(|&at| at > 0 && end.is_next(&self.rest[at..])).ok_or(self.stop())?;
        Ok(self.take(length))
    }
}
