//! Trees of roles and names, as browsers and their tools give them. A node's type is its role.

pub mod chrome;
pub mod playwright;

use super::reading::Reading;
use crate::engine::tree::roles::is_named_by_content;
use crate::engine::tree::{Child, Entries, Entry, EqualityRule, LOOSE_TEXT, Node, Value};

/// A node before it is known whether its name is also its text.
struct Part<'a> {
    role: &'a str,
    name: &'a str,
    props: Vec<Entry<'a>>,
    children: Vec<Item<'a>>,
}

enum Item<'a> {
    Text(&'a str),
    Node(Part<'a>),
}

impl<'a> Item<'a> {
    fn text(&self) -> Option<&'a str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }
}

/// Roles whose content is what was typed or chosen.
fn holds_value(role: &str) -> bool {
    matches!(role, "textbox" | "searchbox" | "spinbutton" | "slider")
}

struct Builder<'a> {
    reading: &'a Reading<'a>,
    /// Whether the source leaves out a text that equals its node's name.
    omits_texts: bool,
}

impl<'a> Builder<'a> {
    /// The nodes, and whether there is any text in them.
    fn children(&self, mut items: Vec<Item<'a>>) -> (&'a [Child<'a>], bool) {
        items.retain(|item| item.text() != Some(""));
        let texts: Vec<Option<&str>> = items.iter().map(Item::text).collect();
        let (mut children, mut has_text) = (Vec::with_capacity(items.len()), false);
        for (at, item) in items.into_iter().enumerate() {
            let (node, says) = match item {
                Item::Text(text) => {
                    let children = self.reading.alloc_slice_copy(&[Child::Text(text)]);
                    (Node { kind: LOOSE_TEXT, props: Entries::default(), children }, true)
                }
                Item::Node(part) => {
                    let mut beside = texts[at.saturating_sub(1)..].iter().take(3).flatten();
                    let has_label = beside.any(|text| text.contains(part.name));
                    self.node(part, has_label)
                }
            };
            children.push(Child::Node(self.reading.alloc(node)));
            has_text |= says;
        }
        (self.reading.alloc_slice_copy(&children), has_text)
    }

    fn node(&self, part: Part<'a>, has_label: bool) -> (Node<'a>, bool) {
        let Part { role, name, mut props, mut children } = part;
        self.reading.count_node();
        children.retain(|item| item.text() != Some(""));
        let only_text = if let [Item::Text(only)] = children[..] { Some(only) } else { None };
        let (mut inside, mut has_text) = match only_text {
            Some(text) if holds_value(role) || role == "combobox" => {
                props.push(Entry { key: "value", value: Value::String(text) });
                (Vec::new(), false)
            }
            Some(text) => (vec![Child::Text(text)], true),
            None => {
                let (nodes, has_text) = self.children(children);
                (nodes.to_vec(), has_text)
            }
        };
        // A checkbox has no text of its own, but its label may be nowhere else.
        let is_toggle = matches!(role, "checkbox" | "radio" | "switch");
        let shows_name = if is_toggle { !has_label } else { self.omits_texts || role == "option" };
        let is_content = is_named_by_content(role);
        if is_content && only_text.map(str::trim) == Some(name) {
            self.reading.drops(EqualityRule::Syntax, name);
        } else if is_content && shows_name && !has_text && !name.is_empty() {
            inside.insert(0, Child::Text(name));
            has_text = true;
        } else if !name.is_empty() {
            props.push(Entry { key: "name", value: Value::String(name) });
        }
        let props = Entries::collect(self.reading, props);
        (Node { kind: role, props, children: self.reading.alloc_slice_copy(&inside) }, has_text)
    }
}
