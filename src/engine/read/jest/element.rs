//! React and DOM elements, as pretty-format prints them.

use super::css;
use super::cursor::{Cursor, End, Parse, line_at, prop_name};
use super::literal::{BRACED, GLUED, NESTED, SHADOW_MARK, TEXT_END, VALUE};
use crate::engine::tree::tags::{is_html_tag, is_web_only};
use crate::engine::tree::{
    COMMENT, Child, Children, Entries, Entry, Instance, Node, SHADOW_ROOT, Value,
};

impl<'a> Cursor<'a> {
    /// Elements with no parent, up to the end of the text.
    pub fn siblings(&mut self) -> Parse<&'a [Child<'a>]> {
        let mut roots = Children::new(self.arena, 1);
        while !self.rest.is_empty() {
            roots.push_node(self.child(0)?);
            self.rest = self.rest.trim_start_matches('\n');
        }
        Ok(roots.finish())
    }

    pub fn element(&mut self, indent: usize) -> Parse<Node<'a>> {
        self.expect("<")?;
        let kind = self.name()?;
        let props = self.props(indent + 2)?;
        self.dialect.ends_tags_early |= !props.is_empty() && !self.rest.starts_with('\n');
        if !props.is_empty() && self.rest.starts_with('\n') {
            self.next_line(indent)?;
        }
        if self.eat("/>") || self.eat(" />") {
            return Ok(Node { kind, props, children: &[] });
        }
        self.expect(">")?;
        let children = self.children(kind, indent, true)?;
        ["</", kind, ">"].into_iter().try_for_each(|token| self.expect(token))?;
        Ok(Node { kind, props, children })
    }

    fn name(&mut self) -> Parse<&'a str> {
        let mut depth = 0_usize;
        let ends = |&(at, byte): &(usize, u8)| {
            depth = match byte {
                b'(' if self.version.reads_any_component_name() => depth + 1,
                b')' => depth.saturating_sub(1),
                _ => depth,
            };
            byte == b'\n'
                || (depth == 0
                    && (byte == b'>' || (byte == b' ' && self.rest[at..].starts_with(" />"))))
        };
        let length = self.rest.bytes().enumerate().find(ends).map_or(self.rest.len(), |(at, _)| at);
        let name = self.take(length);
        // A component's name can be anything, as in `Memo(<anonymous>)` or `bound Row`. But after the
        // name of an element, more words are the attributes of real HTML.
        let is_html = name.split_once(' ').is_some_and(|(first, _)| {
            !name.contains('(')
                && (!self.version.reads_any_component_name()
                    || is_html_tag(first)
                    || is_web_only(first))
        });
        let plain = if !self.version.reads_any_component_name() {
            name
        } else {
            name.split('(').next().unwrap_or_default()
        };
        if is_html
            || plain.contains(['=', '"', '<'])
            || name.ends_with('/')
            || (self.version.reads_any_component_name() && name.starts_with(['!', '?', '/']))
        {
            return Err(self.stop());
        }
        Ok(name)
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
        self.expect("}")?;
        let is_string = value.as_str().is_some();
        Ok(if is_string {
            Value::Instance(self.arena.alloc(Instance { class: BRACED, value }))
        } else {
            value
        })
    }

    /// Each child starts a line at the children's indentation. A line break inside a text is
    /// followed by none, and a text holds no `<`. A shadow root has no end tag.
    fn children(&mut self, kind: &str, indent: usize, has_end_tag: bool) -> Parse<&'a [Child<'a>]> {
        let mut children = Children::new(self.arena, 0);
        let separator = format!("\n{:width$}", "", width = indent + 2);
        // What ends a text in a shadow root is the next line of its host.
        let closing = match has_end_tag {
            true => format!("\n{:indent$}</", ""),
            false => format!("\n{:width$}", "", width = indent - 2),
        };
        loop {
            if !has_end_tag && !self.rest.starts_with(&separator) {
                return Ok(children.finish());
            }
            if has_end_tag && self.rest.starts_with(&closing) {
                self.next_line(indent)?;
            }
            if self.rest.starts_with("</") {
                return Ok(children.finish());
            }
            if self.rest.starts_with('<') {
                let node = self.child(indent + 2)?;
                let props = node.props.iter().chain([Entry { key: GLUED, value: Value::Null }]);
                children.push_node(Node { props: Entries::collect(self.arena, props), ..node });
                continue;
            }
            self.next_line(indent + 2)?;
            if let Some(node) = self.node_child(kind, indent + 2)? {
                children.push_node(node);
                continue;
            }
            let mut breaks = memchr::memchr2_iter(b'\n', b'<', self.rest.as_bytes())
                .map(|at| (at, &self.rest[at..]));
            let end = breaks.find(|(_, next)| {
                next.starts_with('<') || next.starts_with(&separator) || next.starts_with(&closing)
            });
            let (length, _) = end.filter(|(_, next)| next.starts_with('\n')).ok_or(self.stop())?;
            let text = self.take(length);
            children.push(Child::Text(self.arena.alloc_str(&format!("{text}{TEXT_END}"))));
        }
    }

    /// The child of a `parent` that starts here, unless it is a text.
    fn node_child(&mut self, parent: &str, indent: usize) -> Parse<Option<Node<'a>>> {
        let is_shadow_root =
            self.rest.strip_prefix(SHADOW_MARK).is_some_and(|rest| rest.starts_with('\n'));
        Ok(Some(if self.rest.starts_with('<') {
            self.child(indent)?
        } else if is_shadow_root && self.version.knows_shadow_roots() {
            self.take(SHADOW_MARK.len());
            let children = self.nested(|cursor| cursor.children(SHADOW_ROOT, indent, false))?;
            Node { kind: SHADOW_ROOT, props: Entries::default(), children }
        } else if let Some(stylesheet) =
            (parent != "style").then(|| self.stylesheet_before_element()).flatten()
        {
            stylesheet
        } else if self.starts_nested_list(indent) {
            let value = self.value(indent, End::Entry)?;
            Node {
                kind: NESTED,
                props: Entries::collect(self.arena, [Entry { key: VALUE, value }]),
                children: &[],
            }
        } else {
            return Ok(None);
        }))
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

    fn child(&mut self, indent: usize) -> Parse<Node<'a>> {
        if self.rest.starts_with("<!--") {
            self.comment()
        } else {
            self.nested(|cursor| cursor.element(indent))
        }
    }

    pub fn comment(&mut self) -> Parse<Node<'a>> {
        self.expect("<!--")?;
        let value = Value::String(self.take(self.rest.find("-->").ok_or(self.stop())?));
        self.expect("-->")?;
        Ok(Node {
            kind: COMMENT,
            props: Entries::collect(self.arena, [Entry { key: VALUE, value }]),
            children: &[],
        })
    }
}
