//! What a [`Literal`] stands for. Whatever this leaves out, it records under the name of a rule.

use std::borrow::Cow;

use super::literal::{
    BARE_KEY, BRACED, Content, GLUED, HEAD, Literal, NESTED, PARTS, TAIL, TEXT_END, VALUE, unescape,
};
use super::print::parts;
use super::{FileFacts, markup, views};
use crate::engine::read::html::whitespace::{self, Breaks};
use crate::engine::read::reading::Reading;
use crate::engine::read::{html, react};
use crate::engine::tree::tags::{is_component, is_void_tag};
use crate::engine::tree::text::keep;
use crate::engine::tree::{
    COMMENT, CSS_RULE, Child, Children, Entries, Entry, EqualityRule, Instance, Node, Number,
    Platform, STYLESHEET, Tree, Value, View, WRITTEN,
};

pub fn tree<'a>(reading: &'a Reading<'a>, literal: &Literal<'a>, facts: FileFacts) -> Tree<'a> {
    let dialect = literal.dialect;
    // Only the entry itself, or a file with no header, shows a Jest that escaped strings.
    let is_old = dialect.names_prototypes || dialect.ends_tags_early || facts.has_no_header;
    let escapes = if !reading.version.unescapes_only_old_entries() {
        facts.has_no_header || facts.has_prototypes
    } else {
        is_old
    };
    let quote = literal.before.trim();
    reading.is_written_as((
        dialect,
        is_old,
        quote,
        literal.is_escaped,
        std::mem::discriminant(&literal.content),
    ));
    reading.drops(
        EqualityRule::Layout,
        [literal.before, literal.after].map(|around| around.trim_matches('"')),
    );
    let interpreter = Interpreter { reading, escapes };
    let tree = match literal.content {
        Content::Printed(roots) => reading.view(interpreter.children(roots)),
        Content::Html(roots) => {
            let roots = interpreter.html(roots, false);
            // CSS past a limit is refused by the last step of reading.
            let roots = crate::engine::read::styles::apply(reading, roots).unwrap_or(roots);
            let roots = whitespace::tidy(reading, roots, Breaks::Layout);
            Tree::View(View { platform: Platform::Dom, roots })
        }
        Content::Value(value) => match interpreter.value(value, "") {
            value if react::confidence(value) == react::Confidence::Certain => {
                react::children(reading, value)
                    .map_or(Tree::Value(value), |roots| reading.view(roots))
            }
            value => Tree::Value(value),
        },
    };
    match tree {
        Tree::View(view) if reading.is_for_proof() && !views::is_view(literal) => {
            let data = match literal.content {
                Content::Value(value) => interpreter.value(value, ""),
                _ => Value::String(reading.alloc_str(&literal.unquoted())),
            };
            // No rule touches a prop with this name.
            let whole = reading.alloc(Node::empty(WRITTEN).with(reading, "text", data));
            let roots = reading.alloc_slice_copy(&[view.roots, &[Child::Node(whole)]].concat());
            Tree::View(View { roots, ..view })
        }
        _ => tree,
    }
}

pub fn stylesheet<'a>(reading: &'a Reading<'a>, css: &Node<'a>) -> Node<'a> {
    let statement = |written: &'a str| {
        let lines: Vec<&str> =
            written.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
        if let [only] = lines[..] { only } else { &*reading.alloc_str(&lines.join(" ")) }
    };
    let rules = css.children.iter().filter_map(|rule| rule.node());
    let rules: Vec<Child> =
        rules.map(|rule| Child::Node(reading.alloc(stylesheet(reading, rule)))).collect();
    let mut props = Vec::new();
    if let Some(head) = css.props.string(HEAD).map(statement) {
        let selector = head.trim_end_matches(['{', '}', ';', ' ']);
        props.push(Entry { key: "selector", value: Value::String(selector) });
    }
    let declarations: Vec<Value> =
        parts(css).map(statement).map(|text| Value::String(&text[..text.len() - 1])).collect();
    if !declarations.is_empty() {
        props.push(Entry {
            key: "style",
            value: Value::List(reading.alloc_slice_copy(&declarations)),
        });
    }
    Node {
        kind: css.kind,
        props: Entries::collect(reading, props),
        children: reading.alloc_slice_copy(&rules),
    }
}

#[derive(Clone, Copy)]
struct Interpreter<'a> {
    reading: &'a Reading<'a>,
    /// Whether the strings' quotes and backslashes are escaped.
    escapes: bool,
}

impl<'a> Interpreter<'a> {
    /// `key` is the prop or field that holds it.
    fn value(self, value: Value<'a>, key: &str) -> Value<'a> {
        let reading = self.reading;
        match value {
            Value::String(text) => Value::String(self.string(text)),
            Value::Literal(text) => self.atom(text, key),
            Value::Element(node) => {
                let mut only = Children::new(reading, 1);
                self.push(node, &mut only);
                match only.finish() {
                    [Child::Node(only)]
                        if node.kind != "DocumentFragment" && !node.kind.is_empty() =>
                    {
                        Value::Element(only)
                    }
                    children => Value::Element(reading.alloc(Node {
                        kind: "",
                        props: Entries::default(),
                        children,
                    })),
                }
            }
            Value::List(items) => Value::List(
                reading.alloc_slice_fill_iter(items.iter().map(|&item| self.value(item, ""))),
            ),
            Value::Object(fields) => Value::Object(self.entries(fields)),
            Value::Instance(&Instance { class, value }) => {
                let value = self.value(value, key);
                let kept = match class {
                    "Object" | "Array" | NESTED => return value,
                    "HTMLCollection" | "NodeList" | BRACED => {
                        reading.drops(EqualityRule::Dialect, class);
                        return value;
                    }
                    _ if class.starts_with("[MockFunction")
                        && !reading.keeps(EqualityRule::HandlerName) =>
                    {
                        reading.drops(EqualityRule::HandlerName, class);
                        "MockFunction"
                    }
                    _ => class,
                };
                Value::Instance(reading.alloc(Instance { class: kept, value }))
            }
            other => other,
        }
    }

    fn entries(self, entries: Entries<'a>) -> Entries<'a> {
        let kept = entries.iter().filter(|entry| entry.key != GLUED).map(|Entry { key, value }| {
            let key = key.strip_prefix(BARE_KEY).unwrap_or_else(|| self.string(key));
            Entry { key, value: self.value(value, key) }
        });
        Entries::collect(self.reading, kept)
    }

    fn string(self, written: &'a str) -> &'a str {
        let may_be_escaped = written.contains('\\')
            && (self.escapes
                || (!self.reading.version.unescapes_only_old_entries()
                    && written.contains("\\\"")));
        may_be_escaped.then(|| unescape(written)).flatten().map_or(written, |text| {
            self.reading.drops(EqualityRule::Escapes, written);
            self.reading.alloc_str(&text)
        })
    }

    fn atom(self, text: &'a str, key: &str) -> Value<'a> {
        let may_be_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        if let Some(number) = may_be_number.then(|| Number::parse(self.reading, text)).flatten() {
            // JavaScript has one way to print each number, so `007` is a text.
            if number.as_str() == text || !self.reading.version.keeps_printed_spellings() {
                return Value::Number(number);
            } else if text == "-0" && !self.reading.keeps(EqualityRule::Syntax) {
                self.reading.drops(EqualityRule::Syntax, text);
                return Value::Number(number);
            }
        }
        let name = ["[Function", "[MockFunction"]
            .into_iter()
            .find_map(|label| text.strip_prefix(label)?.strip_suffix(']'));
        // Anywhere but in a handler, a name may say which component or icon it is.
        let is_handler =
            key.strip_prefix("on").is_some_and(|event| event.starts_with(char::is_uppercase));
        match (text, name) {
            ("null", _) => Value::Null,
            ("true" | "false", _) => Value::Bool(text == "true"),
            (_, Some(_))
                if text != "[Function]" && self.reading.keeps(EqualityRule::HandlerName) =>
            {
                Value::Literal(text)
            }
            (_, Some(name))
                if name.is_empty()
                    || (name.starts_with([' ', ':'])
                        && (is_handler || !self.reading.version.keeps_printed_spellings())) =>
            {
                if text != "[Function]" {
                    self.reading.drops(EqualityRule::HandlerName, (key, text));
                }
                Value::Function
            }
            _ => Value::Literal(text),
        }
    }

    fn children(self, literal: &[Child<'a>]) -> &'a [Child<'a>] {
        let mut children = Children::new(self.reading, literal.len());
        for child in literal {
            match child {
                Child::Node(node) => self.push(node, &mut children),
                Child::Text(texts) => {
                    texts
                        .split_terminator(TEXT_END)
                        .for_each(|text| self.reading.push_text(self.text(text), &mut children));
                }
            }
        }
        children.finish()
    }

    fn text(self, written: &'a str) -> &'a str {
        match written.contains('&') {
            true => self.reading.alloc_str(&written.replace("&lt;", "<").replace("&gt;", ">")),
            false => written,
        }
    }

    fn push(self, node: &Node<'a>, out: &mut Children<'a>) {
        let reading = self.reading;
        match (node.kind, node.props.get(VALUE)) {
            (STYLESHEET | CSS_RULE, _) => out.push_node(stylesheet(reading, node)),
            (COMMENT, Some(Value::String(text))) => {
                html::push_comment(reading, self.text(text), !is_marker(text.trim()), out)
            }
            (NESTED, Some(list)) => {
                let value = self.value(list, "");
                reading.drops(EqualityRule::Dialect, out.closed());
                match react::children(reading, value) {
                    Ok(children) => children.iter().for_each(|&child| out.push(child)),
                    Err(_) => out.push_node(Node {
                        props: Entries::collect(reading, [Entry { key: "value", value }]),
                        ..*node
                    }),
                }
            }
            (kind, _) => {
                let kind = if kind == "DocumentFragment" { "" } else { kind };
                if kind.is_empty() {
                    reading.drops(EqualityRule::Dialect, node.kind);
                }
                let (props, children) = (self.entries(node.props), self.children(node.children));
                let element = self.with_texts_apart(Node { kind, props, children }, node.children);
                react::push_unless_fragment(reading, element, out);
            }
        }
    }

    /// A component that was not rendered may lay out each of its strings by itself.
    fn with_texts_apart(self, element: Node<'a>, literal: &[Child<'a>]) -> Node<'a> {
        if !self.reading.keeps(EqualityRule::TextSplit) || !is_component(element.kind) {
            return element;
        }
        let texts = literal.iter().flat_map(|child| match child {
            Child::Text(texts) => texts.split_terminator(TEXT_END).collect(),
            Child::Node(_) => Vec::new(),
        });
        let texts: Vec<Value> = texts.map(|text| Value::String(self.text(text))).collect();
        if texts.len() == element.children.iter().filter(|child| child.node().is_none()).count() {
            return element;
        }
        let texts = Value::List(self.reading.alloc_slice_copy(&texts));
        element.written_as(self.reading, EqualityRule::TextSplit, texts)
    }

    /// The escaping and the end tag of an element of HTML, where there is a choice.
    fn with_spelling(self, element: Node<'a>, literal: &Node<'a>) -> Node<'a> {
        if !self.reading.keeps(EqualityRule::Syntax) {
            return element;
        }
        let values = parts(literal).filter_map(|name| literal.props.string(name));
        let values = values.map(|written| markup::attribute_value(written.trim_start()));
        let texts = literal.children.iter().filter_map(|child| match child {
            Child::Text(text) if !markup::holds_raw_text(literal.kind) => Some(*text),
            _ => None,
        });
        let has_choice =
            |text: &&str| !text.is_ascii() || text.contains(['&', '<', '>', '"', '\'']);
        let mut spelt: Vec<String> = values.filter(has_choice).map(str::to_owned).collect();
        spelt.sort_unstable();
        spelt.extend(
            texts
                .filter(has_choice)
                .map(|text| text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")),
        );
        if literal.props.string(HEAD).is_some_and(|head| head.ends_with("/>")) {
            let usual = if is_void_tag(literal.kind) { "" } else { " without an end tag" };
            spelt.push(format!("<{} />{usual}", literal.kind));
        }
        if spelt.is_empty() {
            return element;
        }
        let spelt = Value::String(self.reading.alloc_str(&spelt.join(" ")));
        element.written_as(self.reading, EqualityRule::Syntax, spelt)
    }

    /// With all of its whitespace still in it.
    fn html(self, literal: &[Child<'a>], is_raw: bool) -> &'a [Child<'a>] {
        let reading = self.reading;
        let decoded = |written: &'a str, decode: fn(&'a str) -> Cow<'a, str>| {
            let text = keep(reading, decode(written));
            if text != written {
                reading.drops(EqualityRule::Syntax, written);
            }
            text
        };
        let mut children = Children::new(reading, literal.len());
        for &child in literal {
            match child {
                Child::Text(_) if is_raw => children.push(child),
                Child::Text(text) => children.push(Child::Text(decoded(text, htmlize::unescape))),
                Child::Node(node) if matches!(node.kind, COMMENT | STYLESHEET) => {
                    self.push(node, &mut children)
                }
                Child::Node(node) => {
                    if !parts(node).is_sorted() {
                        reading.drops(EqualityRule::PropOrder, parts(node).collect::<Vec<_>>());
                    }
                    let closing =
                        [HEAD, TAIL].map(|key| node.props.string(key).unwrap_or_default().trim());
                    reading.drops(EqualityRule::Syntax, closing);
                    let attributes =
                        node.props.iter().filter(|prop| ![HEAD, PARTS, TAIL].contains(&prop.key));
                    let props = Entries::collect(
                        reading,
                        attributes.map(|Entry { key, value }| {
                            let written = value.as_str().unwrap_or_default().trim_start();
                            let value = markup::attribute_value(written);
                            reading.drops(
                                EqualityRule::Syntax,
                                (written.len() - value.len(), written.ends_with('\'')),
                            );
                            Entry {
                                key,
                                value: Value::String(decoded(value, htmlize::unescape_attribute)),
                            }
                        }),
                    );
                    let inside = self.html(node.children, markup::holds_raw_text(node.kind));
                    reading.count_node();
                    let element = Node { kind: node.kind, props, children: inside };
                    children.push_node(self.with_spelling(element, node));
                }
            }
        }
        children.finish()
    }
}

/// Whether a framework leaves this comment to mark a place.
fn is_marker(comment: &str) -> bool {
    const REACT: &[&str] = &["$", "/$", "$?", "$!", "/react-text"];
    const VUE: &[&str] = &["[", "]", "v-if", "teleport start", "teleport end", "teleport anchor"];
    const OTHERS: &[&str] = &["", "?", "container", "ng-container", "lit-part", "/lit-part"];
    let is_numbered = |start: &&str| {
        comment
            .strip_prefix(start)
            .is_some_and(|rest| rest.trim_end_matches('$').parse::<u64>().is_ok())
    };
    [REACT, VUE, OTHERS].iter().any(|markers| markers.contains(&comment))
        || ["react-text: ", "react-empty: ", "?lit$"].iter().any(is_numbered)
}
