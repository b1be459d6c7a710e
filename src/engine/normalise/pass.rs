//! One pass over a tree that tidies every prop, value and text.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

use super::ids::{self, Ids};
use super::scopes::{Owner, differs_by_device, is_class, is_geometry, is_prose};
use super::{Redaction, Rules, matches_any, redact};
use crate::engine::css::class_hashes::Sureness::Sure;
use crate::engine::css::{CLASSES, class_hashes};
use crate::engine::tree::text::{collapse, compose, keep};
use crate::engine::tree::{
    Arena, Block, Bytes, CSS, CSS_RULE, Child, Children, Entries, Entry, EqualityRule, Instance,
    LINES, Node, Number, Platform, Tree, Value, View, WRITTEN, floats, style,
};

pub fn tidy<'a>(arena: &'a Arena, tree: Tree<'a>, rules: &Rules) -> Tree<'a> {
    let platform = if let Tree::View(view) = tree { view.platform } else { Platform::Native };
    let any_device = rules.device_independent == Some(true) && platform.is_device();
    let knows_hashes = |one: &Redaction| one.is_css_hash && rules.version.knows_hashes_by_library();
    let patterns = match rules.redact.iter().any(knows_hashes) {
        true => rules.redact.iter().filter(|one| !one.is_css_hash).cloned().collect(),
        false => Cow::Borrowed(&rules.redact[..]),
    };
    let mut pass = Pass {
        arena,
        rules,
        redacts_hashes: patterns.len() < rules.redact.len(),
        patterns,
        any_device,
        drops_keys: any_device || !rules.ignore_props.is_empty(),
        ids: Ids::default(),
        owner: Owner { platform, kind: "" },
        path: String::new(),
    };
    let tidied = pass.tree(tree);
    if pass.ids.restart_for_route_keys() { pass.tree(tree) } else { tidied }
}

/// React Native fills these with `undefined`.
fn is_state(key: &str) -> bool {
    matches!(key, "accessibilityState" | "accessibilityValue")
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Props,
    InsideProp,
    /// Inside a prop whose strings are CSS or coordinates.
    InsideStyle,
    PlainValue,
}

struct Pass<'a, 'r> {
    arena: &'a Arena,
    rules: &'r Rules,
    /// The redactions that apply to any text, and whether `css-hash` applies to classes.
    patterns: Cow<'r, [Redaction]>,
    redacts_hashes: bool,
    /// Whether to drop what differs between devices.
    any_device: bool,
    drops_keys: bool,
    ids: Ids,
    owner: Owner<'a>,
    /// The keys from the nearest node down to here, kept only if `ignore_props` needs them.
    path: String,
}

impl<'a> Pass<'a, '_> {
    fn may(&self, rule: EqualityRule) -> bool {
        let Owner { platform, kind } = self.owner;
        self.rules.allow(rule, self.rules.wants_proof && platform.is_host(kind))
    }

    fn tree(&mut self, tree: Tree<'a>) -> Tree<'a> {
        match tree {
            Tree::View(view) => Tree::View(View { roots: self.children(view.roots), ..view }),
            // No rule is sure of anything in a text that was not understood.
            Tree::Value(Value::Instance(&Instance { class, value: Value::List(lines) }))
                if class == LINES =>
            {
                let redacted = |line: &Value<'a>| {
                    Value::String(keep(
                        self.arena,
                        redact::apply(&self.patterns, line.as_str().unwrap_or_default()),
                    ))
                };
                let value =
                    Value::List(self.arena.alloc_slice_fill_iter(lines.iter().map(redacted)));
                Tree::Value(Value::Instance(self.arena.alloc(Instance { class, value })))
            }
            Tree::Value(Value::String(text)) if self.rules.wants_proof => {
                Tree::Value(Value::String(keep(self.arena, redact::apply(&self.patterns, text))))
            }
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
                Child::Text(css) if self.redacts_hashes && self.owner.kind == "style" => {
                    tidied.push(Child::Text(keep(
                        self.arena,
                        class_hashes::redact_css(self.text(css), Sure),
                    )));
                }
                Child::Text(text) => tidied.push(Child::Text(self.text(text))),
                Child::Node(node) => tidied.push_node(self.node(node)),
            }
        }
        tidied.finish()
    }

    fn node(&mut self, node: &Node<'a>) -> Node<'a> {
        let outer_path = std::mem::take(&mut self.path);
        let outer_kind = std::mem::replace(&mut self.owner.kind, node.kind);
        let props = match node.props.as_slice().first() {
            // Nothing that an element usually has sorts before it.
            Some(first) if first.key.as_bytes().first() <= Some(&b'@') => {
                self.without_css_names(node.props)
            }
            _ => node.props,
        };
        let props = if self.rules.wants_proof { self.without_splits(props) } else { props };
        let props = if self.redacts_hashes { self.without_scopes(props) } else { props };
        let props = self.entries(props, Place::Props);
        let children = self.children(node.children);
        (self.path, self.owner.kind) = (outer_path, outer_kind);
        Node { kind: node.kind, props, children }
    }

    /// The reader could not tell a component from a host, since it did not know the platform yet.
    fn without_splits(&self, props: Entries<'a>) -> Entries<'a> {
        let is_split = props.object(WRITTEN).has(EqualityRule::TextSplit.name());
        if is_split && self.may(EqualityRule::TextSplit) {
            props.without(self.arena, WRITTEN)
        } else {
            props
        }
    }

    fn without_scopes(&self, props: Entries<'a>) -> Entries<'a> {
        props.filter_map(self.arena, |entry| {
            (!class_hashes::is_scope(entry.key)).then_some(entry.value)
        })
    }

    /// A generated class means nothing but its rules, and the element now has those.
    fn without_css_names(&self, props: Entries<'a>) -> Entries<'a> {
        let Some(css) = props.get(CSS).and_then(Value::as_object) else { return props };
        let Some(generated) = css.string(CLASSES) else { return props };
        props.filter_map(self.arena, |entry| match entry.value {
            _ if entry.key == CSS => Some(css.without(self.arena, CLASSES))
                .filter(|css| !css.is_empty())
                .map(Value::Object),
            Value::String(list) if is_class(entry.key) && self.may(EqualityRule::CssNames) => {
                let kept: Vec<&str> = list
                    .split_ascii_whitespace()
                    .filter(|class| !generated.split(' ').any(|one| one == *class))
                    .collect();
                (!kept.is_empty()).then(|| Value::String(self.arena.alloc_str(&kept.join(" "))))
            }
            other => Some(other),
        })
    }

    fn entries(&mut self, entries: Entries<'a>, place: Place) -> Entries<'a> {
        let untidy = entries.as_slice().iter().position(|entry| !self.is_tidy(entry, place));
        let Some(first) = untidy else { return entries };
        if self.may(EqualityRule::RouteKeys) {
            self.ids.learn(entries);
        }
        let mut done = 0;
        entries.filter_map(self.arena, |entry| {
            let at = done;
            done += 1;
            if at < first || (at > first && self.is_tidy(&entry, place)) {
                return Some(entry.value);
            }
            let Entry { key, mut value } = entry;
            let version = self.rules.version;
            let is_style = place == Place::Props && self.owner.takes_as_style(key, version);
            if is_style
                && self.may(EqualityRule::StyleArray)
                && self.owner.merges(key, value, version)
            {
                value = style::flatten(self.arena, value);
            }
            let inner = match place {
                Place::Props if style::is_style(key) || is_geometry(key) => Place::InsideStyle,
                // A number is shown just as a string is.
                Place::Props
                    if is_prose(key)
                        && matches!(value, Value::Number(_))
                        && self.rules.version.rounds_only_styles() =>
                {
                    Place::Props
                }
                Place::Props => Place::InsideProp,
                inner => inner,
            };
            let depth = self.path.len();
            let dropped = (value == Value::UNDEFINED && self.may(EqualityRule::Undefined))
                || (self.any_device && differs_by_device(entry))
                || self.enter_is_ignored(key, place);
            let value = (!dropped)
                .then(|| if inner == Place::Props { value } else { self.value(value, key, inner) });
            self.path.truncate(depth);
            value.filter(|&value| place != Place::Props || !self.says_nothing(key, value, is_style))
        })
    }

    fn says_nothing(&self, key: &str, value: Value, is_style: bool) -> bool {
        let Owner { platform, kind } = self.owner;
        let is_sure = || self.rules.version.drops_empty_props() && platform.is_host(kind);
        match value {
            _ if is_style && style::is_blank(value) => self.may(EqualityRule::EmptyStyle),
            Value::String("") => is_style && is_sure() && self.may(EqualityRule::EmptyStyle),
            Value::Object(fields) if fields.is_empty() => {
                is_state(key) && is_sure() && self.may(EqualityRule::Undefined)
            }
            _ => false,
        }
    }

    /// A quick test for the many entries in which there is nothing to tidy, and no id to learn.
    #[inline(always)]
    fn is_tidy(&self, entry: &Entry, place: Place) -> bool {
        let is_style = || place == Place::Props && style::is_style(entry.key);
        let is_tidy = match entry.value {
            Value::Object(fields) if fields.is_empty() => !is_state(entry.key) && !is_style(),
            Value::Object(fields) => fields.iter().all(|field| self.is_plain(field.value)),
            value => self.is_plain(value) && !is_style(),
        };
        is_tidy && !self.drops_keys
    }

    #[inline(always)]
    fn is_plain(&self, value: Value) -> bool {
        // Those that an id can start with, and the bracket of `url(`.
        const SHORT: Bytes = Bytes { except: b":_<(", ..Bytes::ASCII };
        // Only a long text has room for a noisy fraction, or for a route's key after a dash.
        const LONG: Bytes = Bytes { except: b":_<(.-", ..Bytes::ASCII };
        match value {
            Value::Null | Value::Bool(_) | Value::Function => true,
            Value::Number(number) => floats::is_short(number.as_str()),
            Value::String(_) if !self.rules.redact.is_empty() => false,
            Value::String(text) if floats::is_short(text) => SHORT.cover(text),
            Value::String(text) => LONG.cover(text),
            _ => false,
        }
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
            Value::Number(number) => self
                .denoised(number.as_str())
                .map_or(value, |short| Value::Number(Number::float(arena, short))),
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

    fn denoised(&self, number: &str) -> Option<f64> {
        let denoise = if !self.rules.version.rounds_only_styles() {
            floats::denoise
        } else {
            floats::shortened
        };
        denoise(number).filter(|_| self.may(EqualityRule::FloatNoise))
    }

    fn string(&mut self, text: &'a str, key: &str, place: Place) -> &'a str {
        let arena = self.arena;
        // What is redacted in an id or a reference is renumbered, so that a broken reference shows.
        let is_reference = || {
            ids::holds_ids(key)
                || (key.ends_with("href") && text.starts_with('#'))
                || (text.starts_with("url(#") && self.patterns.iter().any(|one| one.is_for_ids))
        };
        if !self.patterns.is_empty()
            && place != Place::PlainValue
            && self.rules.version.renumbers_masked_ids()
            && is_reference()
        {
            let text = self.composed(text);
            let mut own: Vec<_> = self
                .patterns
                .iter()
                .flat_map(|one| one.find(text))
                .filter(|found| !found.is_empty())
                .collect();
            own.sort_by_key(|found| found.start);
            return keep(arena, self.ids.renumber(text, key, &own, self.rules));
        }
        // To a program, an address or a key with its accents composed otherwise is another one.
        let is_data = place == Place::PlainValue || !is_prose(key) || self.owner.kind == WRITTEN;
        let mut text = match self.rules.allow(EqualityRule::Unicode, !is_data) {
            true => self.text(text),
            false => keep(arena, redact::apply(&self.patterns, text)),
        };
        if is_prose(key) {
            return text;
        }
        if self.redacts_hashes && is_class(key) {
            text = keep(arena, class_hashes::redact_list(text, Sure));
        } else if self.redacts_hashes && self.owner.kind == CSS_RULE && key == "selector" {
            text = keep(arena, class_hashes::redact_css(text, Sure));
        }
        if place == Place::InsideStyle
            || (place == Place::InsideProp && !self.rules.version.rounds_only_styles())
        {
            text = keep(arena, floats::change_within(text, |number| self.denoised(number)));
        }
        if place == Place::InsideStyle
            && self.owner.platform == Platform::Dom
            && self.may(EqualityRule::UrlQuotes)
        {
            text = keep(arena, without_url_quotes(text));
        }
        keep(arena, self.ids.renumber(text, key, &[], self.rules))
    }

    fn composed(&self, text: &'a str) -> &'a str {
        if self.may(EqualityRule::Unicode) { keep(self.arena, compose(text)) } else { text }
    }

    fn text(&self, text: &'a str) -> &'a str {
        match redact::apply(&self.patterns, self.composed(text)) {
            Cow::Borrowed(same) => same,
            Cow::Owned(redacted) => self.composed(self.arena.alloc_str(&redacted)),
        }
    }
}

/// `url(a.png)` for `url("a.png")`, where the address needs no quotes.
fn without_url_quotes(css: &str) -> Cow<'_, str> {
    static QUOTED: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"\burl\((?:"([^\s"'()\\]+)"|'([^\s"'()\\]+)')\)"#)
            .expect("the pattern is valid")
    });
    if css.contains("url(") { QUOTED.replace_all(css, "url($1$2)") } else { css.into() }
}
