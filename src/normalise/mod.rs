//! Removes from a tree what no user could notice, and what the config's [`Rules`] leave out.
//! Two trees have the same snapshot exactly when they are equal after [`normalise`].

mod floats;
mod ids;
mod redact;
mod rules;
pub mod style;

use std::borrow::Cow;

use globset::GlobMatcher;
pub use redact::Redaction;
pub use rules::{Level, Rules};

use crate::meaning::Wording;
use crate::problem::Problem;
use crate::tree::text::{collapse, compose, keep};
use crate::tree::{
    Arena, Block, Child, Children, Entries, Entry, Instance, Node, Tree, Value, View,
};
use ids::Ids;

pub fn normalise<'a>(arena: &'a Arena, tree: Tree<'a>, rules: &Rules) -> Result<Tree<'a>, Problem> {
    let level = rules.level.unwrap_or_default().max(Level::of(tree));
    // Props decide what is hidden, and a level that holds none has none to ignore.
    let is_view = matches!(tree, Tree::View(_));
    let ignore_props = if is_view && level != Level::Full { &[] } else { &rules.ignore_props[..] };
    let any_device = rules.device_independent == Some(true)
        && matches!(tree, Tree::View(view) if view.platform.is_device());
    let mut pass =
        Pass { arena, rules, ignore_props, any_device, ids: Ids::default(), path: String::new() };
    let mut full = pass.tree(tree);
    if pass.ids.restart_for_route_keys() {
        full = pass.tree(tree);
    }
    if let (Tree::View(before), Tree::View(after)) = (tree, full)
        && after.roots.is_empty()
        && !before.roots.is_empty()
    {
        return Err(Problem::new("`ignore_types` leaves nothing of this tree to check")
            .help("it drops a node with all that is inside; `unwrap_types` keeps the children"));
    }
    Ok(match level {
        Level::Full => full,
        Level::Text => Tree::Text(text_level(arena, full, rules)),
    })
}

fn text_level<'a>(arena: &'a Arena, tree: Tree<'a>, rules: &Rules) -> &'a [Block<'a>] {
    let mut blocks = Vec::new();
    for passage in Wording::of(arena, tree).passages {
        // A block with a hidden part is stored as a user gets it, and then whole.
        let whole = (passage.visible != passage.text).then_some((passage.text, true));
        for (text, hidden) in [(passage.visible, false)].into_iter().chain(whole) {
            // Only now is a date that was split over nested nodes in one string.
            let text = keep(arena, collapse(keep(arena, redact::apply(&rules.redact, text))));
            if !text.is_empty() {
                blocks.push(Block { text, hidden });
            }
        }
    }
    arena.alloc_slice_copy(&blocks)
}

/// Whether a prop is shown or spoken to the user, who would notice `0.30000000000000004` there.
fn is_prose(key: &str) -> bool {
    matches!(key, "value" | "defaultValue" | "placeholder" | "title" | "alt" | "label" | "text")
        || matches!(key, "accessibilityLabel" | "accessibilityHint" | "content-desc")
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
    ignore_props: &'r [GlobMatcher],
    /// Whether to drop what differs between devices.
    any_device: bool,
    ids: Ids,
    /// The keys from the nearest node down to here, kept only if `ignore_props` needs them.
    path: String,
}

impl<'a> Pass<'a, '_> {
    fn tree(&mut self, tree: Tree<'a>) -> Tree<'a> {
        match tree {
            Tree::View(view) => Tree::View(View { roots: self.children(view.roots), ..view }),
            Tree::Value(value) => Tree::Value(self.value(value, "", Place::PlainValue)),
            Tree::Text(_) => tree,
        }
    }

    fn children(&mut self, children: &[Child<'a>]) -> &'a [Child<'a>] {
        let mut kept = Children::new(self.arena, children.len());
        self.keep_children(children, &mut kept);
        // Strings are tidied last, because dropping a node can join two of them.
        let joined = kept.finish();
        let is_tidy = |child: &Child| {
            child.node().is_some() || matches!(child, Child::Text(t) if t.is_ascii())
        };
        if self.rules.redact.is_empty() && joined.iter().all(is_tidy) {
            return joined;
        }
        let mut tidied = Children::new(self.arena, joined.len());
        for &child in joined {
            tidied.push(match child {
                Child::Text(text) => Child::Text(self.text(text)),
                node => node,
            });
        }
        tidied.finish()
    }

    fn keep_children(&mut self, children: &[Child<'a>], out: &mut Children<'a>) {
        for &child in children {
            match child {
                Child::Text(_) => out.push(child),
                Child::Node(node) if matches_any(&self.rules.ignore_types, node.kind) => {}
                Child::Node(node) if matches_any(&self.rules.unwrap_types, node.kind) => {
                    self.keep_children(node.children, out);
                }
                Child::Node(node) => out.push_node(self.node(node)),
            }
        }
    }

    fn node(&mut self, node: &Node<'a>) -> Node<'a> {
        let outer_path = std::mem::take(&mut self.path);
        let props = self.entries(node.props, Place::Props);
        let children = self.children(node.children);
        self.path = outer_path;
        Node { kind: node.kind, props, children }
    }

    fn entries(&mut self, entries: Entries<'a>, place: Place) -> Entries<'a> {
        self.ids.learn(entries);
        let inner = if place == Place::Props { Place::InsideProp } else { place };
        entries.filter_map(self.arena, |entry| {
            let depth = self.path.len();
            let is_style = place == Place::Props && style::is_style(entry.key);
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

    /// Adds `key` to the path, and says whether the config ignores it.
    fn enter_is_ignored(&mut self, key: &str, place: Place) -> bool {
        let ignored = self.ignore_props;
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

fn matches_any(globs: &[GlobMatcher], name: &str) -> bool {
    globs.iter().any(|glob| glob.is_match(name))
}
