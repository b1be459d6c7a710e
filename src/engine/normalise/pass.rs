//! One pass over a tree that tidies every prop, value and text.

use std::borrow::Cow;

use super::ids::{self, Ids};
use super::{Rules, matches_any, redact};
use crate::engine::tree::text::{collapse, compose, keep};
use crate::engine::tree::{
    Arena, Block, Bytes, Child, Children, Entries, Entry, Instance, Node, Tree, Value, View,
};
use crate::engine::tree::{floats, style};

pub fn tidy<'a>(arena: &'a Arena, tree: Tree<'a>, rules: &Rules) -> Tree<'a> {
    let any_device = rules.device_independent == Some(true)
        && matches!(tree, Tree::View(view) if view.platform.is_device());
    let drops_keys = any_device || !rules.ignore_props.is_empty();
    let mut pass =
        Pass { arena, rules, any_device, drops_keys, ids: Ids::default(), path: String::new() };
    let tidied = pass.tree(tree);
    if pass.ids.restart_for_route_keys() { pass.tree(tree) } else { tidied }
}

/// Whether a prop is shown or spoken to the user, who would notice `0.30000000000000004` there.
fn is_prose(key: &str) -> bool {
    matches!(key, "value" | "defaultValue" | "placeholder" | "title" | "alt" | "label" | "text")
        || matches!(key, "accessibilityLabel" | "accessibilityHint" | "content-desc" | "hint")
        || matches!(key, "aria-label" | "aria-valuetext" | "aria-description")
}

fn differs_by_device(entry: Entry) -> bool {
    let is_geometry = matches!(
        entry.key,
        "bounds" | "x" | "y" | "width" | "height" | "rect" | "frame" | "nativeFrame" | "AXFrame"
    );
    let is_session = matches!(
        entry.key,
        "pid"
            | "processId"
            | "window-id"
            | "display-id"
            | "drawing-order"
            | "focused"
            | "a11y-focused"
            | "hasKeyboardFocus"
    );
    // React Native numbers its Android views in the order that they were made.
    let is_view_tag =
        entry.key == "id" && entry.value.as_str().is_some_and(|id| id.parse::<u32>().is_ok());
    is_geometry || is_session || is_view_tag
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Props,
    InsideProp,
    PlainValue,
}

struct Pass<'a, 'r> {
    arena: &'a Arena,
    rules: &'r Rules,
    /// Whether to drop what differs between devices.
    any_device: bool,
    drops_keys: bool,
    ids: Ids,
    /// The keys from the nearest node down to here, kept only if `ignore_props` needs them.
    path: String,
}

impl<'a> Pass<'a, '_> {
    fn tree(&mut self, tree: Tree<'a>) -> Tree<'a> {
        match tree {
            Tree::View(view) => Tree::View(View { roots: self.children(view.roots), ..view }),
            Tree::Value(value) => Tree::Value(self.value(value, "", Place::PlainValue)),
            Tree::Text(blocks) => {
                let tidy = |block: &Block<'a>| Block {
                    text: keep(self.arena, collapse(self.text(block.text))),
                    ..*block
                };
                let blocks: Vec<Block> =
                    blocks.iter().map(tidy).filter(|block| !block.text.is_empty()).collect();
                Tree::Text(self.arena.alloc_slice_copy(&blocks))
            }
        }
    }

    fn children(&mut self, children: &[Child<'a>]) -> &'a [Child<'a>] {
        let mut tidied = Children::new(self.arena, children.len());
        for &child in children {
            match child {
                Child::Text(text) => tidied.push(Child::Text(self.text(text))),
                Child::Node(node) => tidied.push_node(self.node(node)),
            }
        }
        tidied.finish()
    }

    fn node(&mut self, node: &Node<'a>) -> Node<'a> {
        let outer_path = std::mem::take(&mut self.path);
        let props = self.entries(node.props, Place::Props);
        let children = self.children(node.children);
        self.path = outer_path;
        Node { kind: node.kind, props, children }
    }

    fn entries(&mut self, entries: Entries<'a>, place: Place) -> Entries<'a> {
        if entries.as_slice().iter().all(|entry| self.is_tidy(entry, place)) {
            return entries;
        }
        self.ids.learn(entries);
        let inner = if place == Place::Props { Place::InsideProp } else { place };
        entries.filter_map(self.arena, |entry| {
            if self.is_tidy(&entry, place) {
                return Some(entry.value);
            }
            let is_style = place == Place::Props && style::is_style(entry.key);
            let depth = self.path.len();
            let value =
                if is_style { style::flatten(self.arena, entry.value) } else { entry.value };
            let dropped = value == Value::UNDEFINED
                || (self.any_device && differs_by_device(entry))
                || self.enter_is_ignored(entry.key, place);
            let value = (!dropped).then(|| self.value(value, entry.key, inner));
            self.path.truncate(depth);
            value.filter(|&value| !(is_style && style::is_blank(value)))
        })
    }

    /// A quick test for the many entries in which there is nothing to tidy, and no id to learn.
    #[inline(always)]
    fn is_tidy(&self, entry: &Entry, place: Place) -> bool {
        let is_plain = match entry.value {
            Value::Null | Value::Bool(_) | Value::Function => true,
            Value::Number(number) => floats::is_short(number.as_str()),
            Value::String(text) => {
                const PLAIN: Bytes = Bytes { except: ids::FIRST_BYTES, ..Bytes::ASCII };
                floats::is_short(text) && self.rules.redact.is_empty() && PLAIN.cover(text)
            }
            Value::Object(entries) => entries.is_empty(),
            _ => false,
        };
        is_plain && !self.drops_keys && !(place == Place::Props && style::is_style(entry.key))
    }

    /// Adds `key` to the path, and says whether the config ignores it.
    fn enter_is_ignored(&mut self, key: &str, place: Place) -> bool {
        let ignored = &self.rules.ignore_props;
        if ignored.is_empty() {
            return false;
        }
        if !self.path.is_empty() {
            self.path.push('/');
        }
        self.path.push_str(&key.replace('.', "/"));
        // A plain value has no props, so there a bare name means a field at any depth.
        matches_any(ignored, &self.path)
            || (place == Place::PlainValue && matches_any(ignored, key))
    }

    fn value(&mut self, value: Value<'a>, key: &str, place: Place) -> Value<'a> {
        let arena = self.arena;
        match value {
            Value::Number(number) => Value::Number(floats::round(arena, number)),
            Value::String(text) => Value::String(self.string(text, key, place)),
            Value::Literal(text) => Value::Literal(self.text(text)),
            Value::Element(node) => Value::Element(arena.alloc(self.node(node))),
            Value::Object(entries) => Value::Object(self.entries(entries, place)),
            Value::List(items) => Value::List(
                arena.alloc_slice_fill_iter(items.iter().map(|&item| self.value(item, key, place))),
            ),
            Value::Instance(instance) => {
                let value = self.value(instance.value, key, place);
                Value::Instance(arena.alloc(Instance { value, ..*instance }))
            }
            Value::Null | Value::Bool(_) | Value::Function => value,
        }
    }

    fn string(&mut self, text: &'a str, key: &str, place: Place) -> &'a str {
        let mut text = self.text(text);
        if is_prose(key) {
            return text;
        }
        // The strings of a plain value are its text.
        if place != Place::PlainValue {
            text = keep(self.arena, floats::round_within(text));
        }
        keep(self.arena, self.ids.renumber(text, key))
    }

    fn text(&self, text: &'a str) -> &'a str {
        let composed = keep(self.arena, compose(text));
        match redact::apply(&self.rules.redact, composed) {
            Cow::Borrowed(same) => same,
            Cow::Owned(redacted) => self.arena.alloc_str(&compose(&redacted)),
        }
    }
}
