//! React and DOM elements, as pretty-format prints them.

use super::css;
use super::cursor::{Cursor, End, Parse, line_at, prop_name};
use crate::engine::read::react;
use crate::engine::tree::{Child, Children, Entries, Entry, Node, Value};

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
        let children = self.children(kind, indent)?;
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
    fn children(&mut self, kind: &str, indent: usize) -> Parse<&'a [Child<'a>]> {
        let mut children = Children::new(self.arena, 0);
        let separator = format!("\n{:width$}", "", width = indent + 2);
        let closing = format!("\n{:indent$}</", "");
        loop {
            if self.rest.starts_with(&closing) {
                self.next_line(indent)?;
            }
            if self.rest.starts_with("</") {
                return Ok(children.finish());
            }
            // Angular's serializer can put a tag straight after the one before.
            if !self.rest.starts_with('<') {
                self.next_line(indent + 2)?;
            }
            if self.rest.starts_with('<') {
                self.child(indent + 2, &mut children)?;
            } else if let Some(stylesheet) =
                (kind != "style").then(|| self.stylesheet_before_element()).flatten()
            {
                children.push_node(stylesheet);
            } else if self.starts_nested_list(indent + 2) {
                let list = self.value(indent + 2, End::Entry)?;
                react::children(self.arena, list)
                    .map_err(|_| self.stop())?
                    .iter()
                    .for_each(|&child| children.push(child));
            } else {
                let mut breaks = memchr::memchr2_iter(b'\n', b'<', self.rest.as_bytes())
                    .map(|at| (at, &self.rest[at..]));
                let end = breaks.find(|(_, next)| {
                    next.starts_with('<')
                        || next.starts_with(&separator)
                        || next.starts_with(&closing)
                });
                let (length, _) =
                    end.filter(|(_, next)| next.starts_with('\n')).ok_or(self.stop())?;
                let text = self.take(length);
                children.push(Child::Text(self.unescape(text)));
            }
        }
    }

    /// In a `DocumentFragment`, the CSS comes before the first child.
    fn stylesheet_before_element(&mut self) -> Option<Node<'a>> {
        let start = Some(self.rest).filter(|rest| css::starts(rest))?;
        let stylesheet = self.stylesheet().ok();
        let after_blank_line = start[..start.len() - self.rest.len()].ends_with("\n\n");
        let stylesheet = stylesheet.filter(|_| after_blank_line && !self.rest.starts_with("</"));
        if stylesheet.is_none() {
            self.rest = start;
        }
        stylesheet
    }

    /// Preact leaves lists among an element's children. A text `[` has nothing indented below it.
    fn starts_nested_list(&self, indent: usize) -> bool {
        let items = self.rest.strip_prefix("Array [").or_else(|| self.rest.strip_prefix('['));
        let first = items.and_then(|items| line_at(items, indent + 2)?.lines().next());
        first.is_some_and(|line| line.starts_with('<') || line.ends_with([',', '[']))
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
