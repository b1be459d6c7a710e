//! `{type, props, children}` values, as React's test renderers write them, to nodes.

use super::{ShapeError, tagged};
use crate::engine::read::Format;
use crate::engine::read::reading::Reading;
use crate::engine::tree::{Child, Children, Entries, Entry, EqualityRule, Node, Value};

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

/// Which of React's serializers wrote a tree.
pub fn dialect(value: Value) -> Format {
    match value {
        Value::List([first, ..]) => dialect(*first),
        Value::Element(_) => Format::ReactElements,
        Value::Object(entries) if entries.has("nodeType") => Format::ToTree,
        _ => Format::ReactJson,
    }
}

/// For a `toTree()`, which says of each node what it is: the same tree with no components.
pub fn without_components<'a>(reading: &'a Reading<'a>, value: Value<'a>) -> Value<'a> {
    match value {
        Value::List(items) => Value::List(
            reading
                .alloc_slice_fill_iter(items.iter().map(|&item| without_components(reading, item))),
        ),
        Value::Object(entries) => {
            match entries.get("rendered").map(|rendered| without_components(reading, rendered)) {
                Some(rendered) if entries.string("nodeType") != Some("host") => rendered,
                Some(rendered) => Value::Object(Entries::collect(
                    reading,
                    entries.iter().chain([Entry { key: "rendered", value: rendered }]),
                )),
                None => value,
            }
        }
        _ => value,
    }
}

pub fn children<'a>(
    reading: &'a Reading<'a>,
    value: Value<'a>,
) -> Result<&'a [Child<'a>], ShapeError<'a>> {
    let expected = if let Value::List(items) = value { items.len() } else { 0 };
    let mut children = Children::new(reading, expected);
    push(reading, value, &mut children)?;
    Ok(children.finish())
}

/// An element, whose children are among its props. Children that React could not render (a
/// component may take anything) stay a prop.
pub fn element<'a>(reading: &'a Reading<'a>, kind: &'a str, props: Entries<'a>) -> Node<'a> {
    match props.get("children").map(|value| children(reading, value)) {
        Some(Ok(children)) => Node { kind, props: props.without(reading, "children"), children },
        _ => Node { kind, props, children: &[] },
    }
}

fn push<'a>(
    reading: &'a Reading<'a>,
    value: Value<'a>,
    out: &mut Children<'a>,
) -> Result<(), ShapeError<'a>> {
    match value {
        Value::Null | Value::Bool(_) | Value::Literal("undefined") => {
            reading.drops(EqualityRule::EmptyChildren, (out.closed(), value));
        }
        Value::String(text) | Value::Literal(text) => reading.push_text(text, out),
        Value::Number(number) => {
            reading.drops(EqualityRule::Dialect, number);
            reading.push_text(number.as_str(), out);
        }
        Value::Function => reading.push_text(tagged::FUNCTION, out),
        Value::List(items) => items.iter().try_for_each(|&item| push(reading, item, out))?,
        Value::Element(node) => push_unless_fragment(reading, *node, out),
        Value::Object(entries) => push_unless_fragment(reading, node(reading, entries)?, out),
        Value::Instance(instance) => {
            let cause = format!("a {} stands where a child belongs", instance.class);
            return Err(ShapeError::new(cause, Some(instance.class)));
        }
    }
    Ok(())
}

/// React Native Testing Library wraps several roots in a node with no type.
pub fn push_unless_fragment<'a>(reading: &Reading, node: Node<'a>, out: &mut Children<'a>) {
    if node.kind.is_empty() && node.props.is_empty() {
        reading.drops(EqualityRule::Dialect, (out.closed(), node.children.len()));
        node.children.iter().for_each(|&child| out.push(child));
    } else {
        reading.count_node();
        out.push_node(node);
    }
}

/// Whether children could be a renderer's. In `[1, 23]` or `[true, false]`, reading them as React's
/// would lose what somebody's data says.
fn are_rendered(children: Value) -> bool {
    let is_child =
        |item: &Value| matches!(item, Value::String(_) | Value::Object(_) | Value::Element(_));
    match children {
        Value::List(items) => {
            items.iter().all(is_child)
                && !items.windows(2).any(|pair| pair.iter().all(|item| item.as_str().is_some()))
        }
        other => other == Value::Null || is_child(&other),
    }
}

fn node<'a>(reading: &'a Reading<'a>, entries: Entries<'a>) -> Result<Node<'a>, ShapeError<'a>> {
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
            ("children", value)
                if reading.version.tells_data_from_nodes()
                    && !entries.has("props")
                    && !are_rendered(value) =>
            {
                return fault("this node has no `props`, and its children look like data".into());
            }
            ("rendered", _)
                if reading.version.tells_data_from_nodes() && entries.has("children") =>
            {
                return fault("this node has both `children` and `rendered`".into());
            }
            ("children" | "rendered", value) => {
                listed = children(reading, value).map_err(|fault| ShapeError {
                    near: fault.near.or(Some(entry.key)),
                    ..fault
                })?;
            }
            ("props" | "key" | "ref", Value::Null) | ("$$typeof" | "nodeType", _) => {
                reading.drops(EqualityRule::ReactInternals, entry);
            }
            // A renderer always writes props, and these hold its objects. Otherwise they are data.
            ("ref" | "instance" | "node", value)
                if entries.has("props")
                    && (!reading.version.tells_data_from_nodes() || value.as_text().is_none()) =>
            {
                reading.drops(EqualityRule::ReactInternals, entry);
            }
            ("props", _) => return fault("this node's `props` is not an object".into()),
            ("key", value) => key = Some(Entry { key: "key", value }),
            (other, _) => return fault(format!("`{other}` is not a key that a node has")),
        }
    }
    if reading.keeps_record {
        let shape = entries.iter().map(|entry| (entry.key, std::mem::discriminant(&entry.value)));
        reading.drops(EqualityRule::Dialect, shape.collect::<Vec<_>>());
    }
    if entries.has("rendered") {
        reading.drops(EqualityRule::ReactInternals, props.get("children"));
        // In `toTree()` the `children` prop is what a component was given, not what it showed.
        props = props.without(reading, "children");
        kind = kind.or(Some(tagged::UNNAMED_COMPONENT));
    }
    let Some(kind) = kind else {
        let near = entries.iter().next().map(|entry| entry.key);
        return Err(ShapeError::new("this node has no `type`", near));
    };
    if let Some(key) = key {
        props = Entries::collect(reading, std::iter::once(key).chain(props.iter()));
    }
    Ok(if listed.is_empty() {
        element(reading, kind, props)
    } else {
        Node { kind, props, children: listed }
    })
}
