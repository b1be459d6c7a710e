//! React and DOM elements, as pretty-format prints them.

use super::cursor::{Cursor, End, Parse, line_at, prop_name};
use crate::read::react;
use crate::tree::{Child, Children, Entries, Entry, Node, Value};

impl<'a> Cursor<'a> {
    /// Elements with no parent, up to the end of the text.
    pub fn siblings(&mut self) -> Parse<&'a [Child<'a>]> {
        let mut roots = Children::new(self.arena, 1);
        while !self.rest.is_empty() {
            self.child(0, &mut roots)?;
            self.rest = self.rest.trim_start_matches('\n');
        }
        Ok(roots.finish())
    }

    pub fn element(&mut self, indent: usize) -> Parse<Node<'a>> {
        self.expect("<")?;
        let line = self.rest.split('\n').next().unwrap_or_default();
        let name = self.take(line.find(" />").or_else(|| line.find('>')).unwrap_or(line.len()));
        // A component's name can have spaces, but only in brackets. Anything else is real HTML.
        if name.contains(['=', '"', '<'])
            || (name.contains(' ') && !name.contains('('))
            || name.ends_with('/')
        {
            return Err(self.stop());
        }
        let kind = if name == "DocumentFragment" { "" } else { name };
        let props = self.props(indent + 2)?;
        if !props.is_empty() && self.rest.starts_with('\n') {
            self.next_line(indent)?;
        }
        if self.eat("/>") || self.eat(" />") {
            return Ok(Node { kind, props, children: &[] });
        }
        self.expect(">")?;
        let children = self.children(indent)?;
        ["</", name, ">"].into_iter().try_for_each(|token| self.expect(token))?;
        Ok(Node { kind, props, children })
    }

    fn props(&mut self, indent: usize) -> Parse<Entries<'a>> {
        let mut props = Vec::new();
        while let Some(key) = line_at(self.rest, indent).and_then(prop_name) {
            self.next_line(indent)?;
            self.take(key.len() + 1);
            let value = if self.eat("{") {
                self.braced(indent)?
            } else {
                Value::String(self.string(End::Prop(indent))?)
            };
            props.push(Entry { key, value });
        }
        Ok(Entries::collect(self.arena, props))
    }

    fn braced(&mut self, indent: usize) -> Parse<Value<'a>> {
        let value = if self.rest.starts_with('\n') {
            self.next_line(indent + 2)?;
            let value = self.value(indent + 2, End::PropBlock(indent))?;
            self.next_line(indent)?;
            value
        } else {
            self.value(indent + 2, End::PropBrace(indent))?
        };
        self.expect("}").map(|()| value)
    }

    /// Each child starts a line at the children's indentation. A line break inside a text is
    /// followed by none, and a text holds no `<`.
    fn children(&mut self, indent: usize) -> Parse<&'a [Child<'a>]> {
        let mut children = Children::new(self.arena, 0);
        let separator = format!("\n{:width$}", "", width = indent + 2);
        loop {
            let (stop, length) = (self.stop(), self.rest.find('<').ok_or(self.stop())?);
            let between = self.take(length);
            let closes = self.rest.starts_with("</");
            // Angular's serializer can put a tag straight after the one before.
            if !between.is_empty() {
                let last_line = &separator[..separator.len() - if closes { 2 } else { 0 }];
                let texts = between
                    .strip_suffix(last_line)
                    .filter(|texts| texts.is_empty() || texts.starts_with(&separator));
                for text in texts.ok_or(stop)?.split(&separator) {
                    children.push(Child::Text(self.unescape(text)));
                }
            }
            if closes {
                return Ok(children.finish());
            }
            self.child(indent + 2, &mut children)?;
        }
    }

    fn child(&mut self, indent: usize, out: &mut Children<'a>) -> Parse<()> {
        if self.eat("<!--") {
            let length = self.rest.find("-->").ok_or(self.stop())?;
            self.take(length + "-->".len());
        } else {
            react::push_unless_fragment(self.nested(|cursor| cursor.element(indent))?, out);
        }
        Ok(())
    }

    fn unescape(&self, text: &'a str) -> &'a str {
        if text.contains('&') {
            self.arena.alloc_str(&text.replace("&lt;", "<").replace("&gt;", ">"))
        } else {
            text
        }
    }
}
