//! `{type, props, children}` values, as React's test renderers write them, to nodes.

use super::{ShapeError, tagged};
use crate::engine::tree::{Arena, Child, Children, Entries, Entry, Node, Value};

/// How much a value looks like a view tree, judged by its roots alone.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Confidence {
    None,
    /// It has a type and children, as the trees of many things that are no screen do.
    Some,
    /// It has a type and props. A fault further down is an error, because reading the file as a
    /// plain value would give it other text.
    Certain,
}

pub fn confidence(value: Value) -> Confidence {
    match value {
        Value::Null | Value::Element(_) => Confidence::Certain,
        Value::List(items) => {
            let roots = items
                .iter()
                .filter(|item| !matches!(item, Value::Null | Value::List([Value::Object(_), ..])));
            roots
                .map(|&root| confidence(root))
                .fold(Confidence::None, |a, b| if b > a { b } else { a })
        }
        Value::Object(entries) if entries.has("nodeType") && entries.has("rendered") => {
            Confidence::Certain
        }
        Value::Object(entries) => {
            let props = matches!(entries.get("props"), Some(Value::Object(_)));
            match (entries.string("type").is_some(), props, entries.has("children")) {
                (true, true, true) => Confidence::Certain,
                (true, true, _) | (true, _, true) | (_, true, true) => Confidence::Some,
                _ => Confidence::None,
            }
        }
        _ => Confidence::None,
    }
}

pub const TO_TREE: &str = "react-test-renderer's toTree()";

/// Which of React's serializers wrote a tree.
pub fn dialect(value: Value) -> &'static str {
    match value {
        Value::List([first, ..]) => dialect(*first),
        Value::Element(_) => "React elements",
        Value::Object(entries) if entries.has("nodeType") => TO_TREE,
        _ => "{type, props, children} JSON",
    }
}

/// For a `toTree()`, which says of each node what it is: the same tree with no components.
pub fn without_components<'a>(arena: &'a Arena, value: Value<'a>) -> Value<'a> {
    match value {
        Value::List(items) => Value::List(
            arena.alloc_slice_fill_iter(items.iter().map(|&item| without_components(arena, item))),
        ),
        Value::Object(entries) => {
            match entries.get("rendered").map(|rendered| without_components(arena, rendered)) {
                Some(rendered) if entries.string("nodeType") != Some("host") => rendered,
                Some(rendered) => Value::Object(Entries::collect(
                    arena,
                    entries.iter().chain([Entry { key: "rendered", value: rendered }]),
                )),
                None => value,
            }
        }
        _ => value,
    }
}

pub fn children<'a>(arena: &'a Arena, value: Value<'a>) -> Result<&'a [Child<'a>], ShapeError<'a>> {
    let expected = if let Value::List(items) = value { items.len() } else { 0 };
    let mut children = Children::new(arena, expected);
    push(arena, value, &mut children)?;
    Ok(children.finish())
}

/// An element, whose children are among its props. Children that React could not render (a
/// component may take anything) stay a prop.
pub fn element<'a>(arena: &'a Arena, kind: &'a str, props: Entries<'a>) -> Node<'a> {
    match props.get("children").map(|value| children(arena, value)) {
        Some(Ok(children)) => Node { kind, props: props.without(arena, "children"), children },
        _ => Node { kind, props, children: &[] },
    }
}

fn push<'a>(
    arena: &'a Arena,
    value: Value<'a>,
    out: &mut Children<'a>,
) -> Result<(), ShapeError<'a>> {
    match value {
        Value::Null | Value::Bool(_) | Value::Literal("undefined") => {}
        Value::String(text) | Value::Literal(text) => out.push(Child::Text(text)),
        Value::Number(number) => out.push(Child::Text(number.as_str())),
        Value::Function => out.push(Child::Text(tagged::FUNCTION)),
        Value::List(items) => items.iter().try_for_each(|&item| push(arena, item, out))?,
        Value::Element(node) => push_unless_fragment(*node, out),
        Value::Object(entries) => push_unless_fragment(node(arena, entries)?, out),
        Value::Instance(instance) => {
            let cause = format!("a {} stands where a child belongs", instance.class);
            return Err(ShapeError::new(cause, Some(instance.class)));
        }
    }
    Ok(())
}

/// React Native Testing Library wraps several roots in a node with no type.
pub fn push_unless_fragment<'a>(node: Node<'a>, out: &mut Children<'a>) {
    if node.kind.is_empty() && node.props.is_empty() {
        node.children.iter().for_each(|&child| out.push(child));
    } else {
        out.push_node(node);
    }
}

fn node<'a>(arena: &'a Arena, entries: Entries<'a>) -> Result<Node<'a>, ShapeError<'a>> {
    let (mut kind, mut props, mut listed, mut key) = (None, Entries::default(), &[][..], None);
    for entry in entries.iter() {
        let fault = |cause: String| Err(ShapeError::new(cause, Some(entry.key)));
        match (entry.key, entry.value) {
            ("type", Value::String(name)) => kind = Some(name),
            ("type", Value::Function) => kind = Some(tagged::UNNAMED_COMPONENT),
            ("type", Value::Object(wrapper)) => {
                kind = wrapper.string("displayName").or(Some(tagged::UNNAMED_COMPONENT))
            }
            ("type", _) => return fault("this node's `type` is not a string".into()),
            ("props", Value::Object(object)) => props = object,
            ("children" | "rendered", value) => {
                listed = children(arena, value).map_err(|fault| ShapeError {
                    near: fault.near.or(Some(entry.key)),
                    ..fault
                })?;
            }
            ("props" | "key" | "ref", Value::Null) | ("$$typeof" | "nodeType", _) => {}
            // A renderer always writes props. Without them these are somebody's data.
            ("ref" | "instance" | "node", _) if entries.has("props") => {}
            ("props", _) => return fault("this node's `props` is not an object".into()),
            ("key", value) => key = Some(Entry { key: "key", value }),
            (other, _) => return fault(format!("`{other}` is not a key that a node has")),
        }
    }
    if entries.has("rendered") {
        // In `toTree()` the `children` prop is what a component was given, not what it showed.
        props = props.without(arena, "children");
        kind = kind.or(Some(tagged::UNNAMED_COMPONENT));
    }
    let Some(kind) = kind else {
        let near = entries.iter().next().map(|entry| entry.key);
        return Err(ShapeError::new("this node has no `type`", near));
    };
    if let Some(key) = key {
        props = Entries::collect(arena, std::iter::once(key).chain(props.iter()));
    }
    Ok(if listed.is_empty() {
        element(arena, kind, props)
    } else {
        Node { kind, props, children: listed }
    })
}
