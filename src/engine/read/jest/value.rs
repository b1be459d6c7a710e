//! Values, as pretty-format prints them.

use super::css;
use super::cursor::{Cursor, End, Parse, line_at};
use crate::engine::tree::{Entries, Entry, Instance, Number, Value};

impl<'a> Cursor<'a> {
    /// A value on a line indented by `indent`, up to `end`.
    pub fn value(&mut self, indent: usize, end: End) -> Parse<Value<'a>> {
        if self.rest.starts_with('"') {
            return self.string(end).map(Value::String);
        }
        if self.rest.starts_with('<') {
            let element = self.nested(|cursor| cursor.element(indent))?;
            return Ok(Value::Element(self.arena.alloc(element)));
        }
        if css::starts(self.rest) {
            let stylesheet = Value::Element(self.arena.alloc(self.stylesheet()?));
            let styled = self.nested(|cursor| cursor.value(indent, end))?;
            return Ok(Value::List(self.arena.alloc_slice_copy(&[stylesheet, styled])));
        }
        match self.class() {
            Some(class) => self.nested(|cursor| cursor.container(class, indent)),
            None => self.atom(end),
        }
    }

    pub fn string(&mut self, end: End) -> Parse<&'a str> {
        self.expect("\"")?;
        let mut quotes = memchr::memchr_iter(b'"', self.rest.as_bytes());
        let length = quotes.find(|&at| end.is_next(&self.rest[at + 1..])).ok_or(self.stop())?;
        let text = self.take(length);
        self.take(1);
        // Some files between the two dialects escape quotes and show it in no other way.
        let may_be_escaped = text.contains('\\') && (self.is_old || text.contains("\\\""));
        let unescaped = may_be_escaped.then(|| unescape(text)).flatten();
        Ok(unescaped.map_or(text, |unescaped| self.arena.alloc_str(&unescaped)))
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
        Some(if class.starts_with("[MockFunction") { "MockFunction" } else { class })
    }

    fn container(&mut self, class: &'a str, indent: usize) -> Parse<Value<'a>> {
        let (arena, inner) = (self.arena, indent + 2);
        let item = |cursor: &mut Self| cursor.value(inner, End::Item(inner));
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
                    cursor.until(End::Key)?
                };
                cursor.expect(": ")?;
                Ok(Entry { key, value: item(cursor)? })
            })?)),
        };
        Ok(match class {
            "" | "Object" | "Array" | "HTMLCollection" | "NodeList" => value,
            _ => Value::Instance(arena.alloc(Instance { class, value })),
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
            self.expect(",")?;
        }
        Ok(self.arena.alloc_slice_copy(&items))
    }

    /// Anything that is printed in one piece.
    fn atom(&mut self, end: End) -> Parse<Value<'a>> {
        let stop = self.stop();
        let text = self.until(end)?;
        let is_function = |label| {
            text.strip_prefix(label).is_some_and(|name| name == "]" || name.starts_with(' '))
        };
        let is_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        Ok(match (text, is_number.then(|| Number::parse(self.arena, text)).flatten()) {
            (_, Some(number)) => Value::Number(number),
            ("null", _) => Value::Null,
            ("true" | "false", _) => Value::Bool(text == "true"),
            _ if text.contains('\n') && !text.starts_with('[') => return Err(stop),
            _ if (is_function("[Function") || is_function("[MockFunction"))
                && text.ends_with(']') =>
            {
                Value::Function
            }
            // A whole entry from some other serializer is prose, and belongs among the texts.
            _ if end == End::Entry
                && text.contains(' ')
                && !text.starts_with(['[', '/'])
                && !text.starts_with("Symbol(") =>
            {
                return Err(stop);
            }
            _ => Value::Literal(text),
        })
    }

    fn until(&mut self, end: End) -> Parse<&'a str> {
        let mut places = self.rest.char_indices().map(|(at, _)| at).chain([self.rest.len()]);
        let length =
            places.find(|&at| at > 0 && end.is_next(&self.rest[at..])).ok_or(self.stop())?;
        Ok(self.take(length))
    }
}

/// The string that old Jest would have printed as `text`, if there is one.
fn unescape(text: &str) -> Option<String> {
    let (mut out, mut chars) = (String::with_capacity(text.len()), text.chars());
    while let Some(c) = chars.next() {
        out.push(match c {
            '\\' => chars.next().filter(|next| matches!(next, '\\' | '"'))?,
            '"' => return None,
            other => other,
        });
    }
    Some(out)
}
