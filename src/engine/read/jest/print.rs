//! A [`Literal`] as text, laid out as pretty-format and the common serializers lay it out.

use super::literal::{
    BARE_KEY, BRACED, Content, Dialect, GLUED, HEAD, Literal, NESTED, PARTS, SHADOW_MARK, TAIL,
    TEXT_END, VALUE,
};
use crate::engine::tree::{
    COMMENT, CSS_RULE, Child, Instance, Node, SHADOW_ROOT, STYLESHEET, Value,
};

/// The entry without the quotes and blank lines around it.
pub fn content(literal: &Literal) -> String {
    let mut printer = Printer { out: String::new(), dialect: literal.dialect };
    match literal.content {
        Content::Value(value) => printer.value(value, 0),
        Content::Html(roots) => printer.html(roots),
        Content::Printed(roots) => {
            let mut starts_line = false;
            for root in roots.iter().filter_map(|root| root.node()) {
                if starts_line {
                    printer.line(0);
                }
                printer.node(root, 0);
                starts_line = root.kind != STYLESHEET;
            }
        }
    }
    printer.out
}

struct Printer {
    out: String,
    dialect: Dialect,
}

/// The strings in a prop that holds a list of them.
pub fn parts<'a>(node: &Node<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    let items = if let Some(Value::List(items)) = node.props.get(PARTS) { items } else { &[] };
    items.iter().filter_map(|item| item.as_str())
}

impl Printer {
    fn put<const N: usize>(&mut self, pieces: [&str; N]) {
        self.out.extend(pieces);
    }

    fn put_prop(&mut self, node: &Node, key: &str) {
        self.put([node.props.string(key).unwrap_or_default()]);
    }

    fn line(&mut self, indent: usize) {
        self.out.push('\n');
        self.out.extend(std::iter::repeat_n(' ', indent));
    }

    fn value(&mut self, value: Value, indent: usize) {
        match value {
            Value::String(text) => self.put(["\"", text, "\""]),
            Value::Literal(text) => self.put([text]),
            Value::Element(node) => self.node(node, indent),
            Value::Instance(&Instance { class: NESTED, value: Value::List(items) }) => {
                items.iter().for_each(|&item| self.value(item, indent));
            }
            Value::Instance(&Instance { class: BRACED, value }) => self.value(value, indent),
            Value::Instance(instance) => {
                self.put([instance.class, " "]);
                self.container(instance.class, instance.value, indent);
            }
            other => self.container("", other, indent),
        }
    }

    fn container(&mut self, class: &str, value: Value, indent: usize) {
        let inner = indent + 2;
        match value {
            Value::List(items) => {
                let brackets = if matches!(class, "Set" | "Map") { ["{", "}"] } else { ["[", "]"] };
                self.items(brackets, items, indent, |printer, &item| match item {
                    Value::List(&[key, value]) if class == "Map" => {
                        printer.value(key, inner);
                        printer.put([" => "]);
                        printer.value(value, inner);
                    }
                    item => printer.value(item, inner),
                });
            }
            other => {
                let fields = other.as_object().unwrap_or_default().as_slice();
                self.items(["{", "}"], fields, indent, |printer, field| {
                    match field.key.strip_prefix(BARE_KEY) {
                        Some(bare) => printer.put([bare, ": "]),
                        None => printer.put(["\"", field.key, "\": "]),
                    }
                    printer.value(field.value, inner);
                });
            }
        }
    }

    fn items<T>(
        &mut self,
        [open, close]: [&str; 2],
        items: &[T],
        indent: usize,
        print: impl Fn(&mut Self, &T),
    ) {
        self.put([open]);
        for (index, item) in items.iter().enumerate() {
            self.line(indent + 2);
            print(self, item);
            if index + 1 < items.len() || !self.dialect.omits_last_comma {
                self.put([","]);
            }
        }
        if !items.is_empty() {
            self.line(indent);
        }
        self.put([close]);
    }

    fn node(&mut self, node: &Node, indent: usize) {
        match node.kind {
            COMMENT => self.put(["<!--", node.props.string(VALUE).unwrap_or_default(), "-->"]),
            STYLESHEET | CSS_RULE => self.css(node),
            NESTED => node.props.get(VALUE).into_iter().for_each(|value| self.value(value, indent)),
            SHADOW_ROOT => {
                self.put([SHADOW_MARK]);
                self.children(node.children, indent + 2);
            }
            _ => self.element(node, indent),
        }
    }

    fn element(&mut self, node: &Node, indent: usize) {
        self.put(["<", node.kind]);
        let mut has_props = false;
        for prop in node.props.iter().filter(|prop| prop.key != GLUED) {
            self.line(indent + 2);
            self.put([prop.key, "="]);
            self.prop(prop.value, indent + 2);
            has_props = true;
        }
        let ends_on_own_line = has_props && !self.dialect.ends_tags_early;
        if ends_on_own_line {
            self.line(indent);
        }
        if node.children.is_empty() {
            return self.put([if ends_on_own_line { "/>" } else { " />" }]);
        }
        self.put([">"]);
        self.children(node.children, indent + 2);
        self.line(indent);
        self.put(["</", node.kind, ">"]);
    }

    fn prop(&mut self, value: Value, indent: usize) {
        if let Value::String(_) = value {
            return self.value(value, indent);
        }
        self.put(["{"]);
        let has_lines = has_lines(value);
        if has_lines {
            self.line(indent + 2);
        }
        self.value(value, indent + 2);
        if has_lines {
            self.line(indent);
        }
        self.put(["}"]);
    }

    fn children(&mut self, children: &[Child], indent: usize) {
        for child in children {
            match child {
                Child::Text(texts) => texts.split_terminator(TEXT_END).for_each(|text| {
                    self.line(indent);
                    self.put([text]);
                }),
                Child::Node(node) => {
                    if !node.props.has(GLUED) {
                        self.line(indent);
                    }
                    self.node(node, indent);
                }
            }
        }
    }

    fn css(&mut self, node: &Node) {
        self.put_prop(node, HEAD);
        parts(node).for_each(|declaration| self.put([declaration]));
        node.children.iter().filter_map(|child| child.node()).for_each(|rule| self.css(rule));
        self.put_prop(node, TAIL);
    }

    fn html(&mut self, children: &[Child]) {
        for child in children {
            match child {
                Child::Text(text) => self.put([text]),
                Child::Node(node) if matches!(node.kind, COMMENT | STYLESHEET) => {
                    self.node(node, 0)
                }
                Child::Node(node) => {
                    self.put(["<", node.kind]);
                    parts(node).for_each(|attribute| self.put_prop(node, attribute));
                    self.put_prop(node, HEAD);
                    self.html(node.children);
                    if let Some(tail) = node.props.string(TAIL).filter(|tail| !tail.is_empty()) {
                        self.put(["</", node.kind, tail]);
                    }
                }
            }
        }
    }
}

/// Whether a value takes several lines.
fn has_lines(value: Value) -> bool {
    match value {
        Value::Literal(text) | Value::String(text) => text.contains('\n'),
        Value::List(items) => !items.is_empty(),
        Value::Object(fields) => !fields.is_empty(),
        Value::Instance(instance) => has_lines(instance.value),
        Value::Element(node) => !node.props.is_empty() || !node.children.is_empty(),
        _ => false,
    }
}
