//! Any JSON tree, read with a [`Mapping`] from the config.

use std::collections::BTreeSet;

use super::Document;
use crate::engine::problem::Problem;
use crate::engine::read::Format;
use crate::engine::read::reading::Reading;
use crate::engine::tree::{
    Child, Children, Entries, Entry, EqualityRule, Node, Platform, Tree, Value, View,
};

/// Which keys of a JSON object are what. Each may be a path with dots.
#[derive(Debug)]
pub struct Mapping {
    /// Where the tree starts, if not at the top of the file.
    pub root: Option<String>,
    pub kind: String,
    /// In reading order.
    pub children: Vec<String>,
    pub text: Vec<String>,
    /// A key that is `false` on a hidden node.
    pub visible: Option<String>,
}

impl Mapping {
    pub fn read<'a>(
        &self,
        reading: &'a Reading<'a>,
        file: Value<'a>,
    ) -> Result<Document<'a>, Problem> {
        let mismatch = |cause: String| {
            Problem::new(cause).help("correct the [[reader]], or narrow its `trees`")
        };
        let root = match &self.root {
            Some(path) => lookup(file, path)
                .ok_or_else(|| mismatch(format!("there is no `{path}` at the top of this file")))?,
            None => file,
        };
        // The mapping decides what is kept, so all else is dropped on its word.
        reading.drops(EqualityRule::Reader, file);
        let mut reader = Reader {
            reading,
            mapping: self,
            has_kind: false,
            has_text: false,
            followed: BTreeSet::new(),
            passed_over: BTreeSet::new(),
        };
        let mut roots = Children::new(reading, 1);
        reader.push(root, "text", &mut roots);
        if !reader.has_kind {
            return Err(mismatch(format!("no object in this tree has a `{}`", self.kind)));
        }
        for named in self.children.iter().filter(|key| !reader.followed.contains(key.as_str())) {
            let is_meant = |key: &&&str| strsim::damerau_levenshtein(key, named) == 1;
            if let Some(meant) = reader.passed_over.iter().find(is_meant) {
                let cause =
                    format!("no node has `{named}`, and those under `{meant}` are not read");
                let help = format!("did you mean `{meant}` in the `children` of the [[reader]]?");
                return Err(Problem::new(cause).help(help));
            }
        }
        let view = View { platform: Platform::Custom, roots: roots.finish() };
        let mut document = Document::single(reading, Format::CustomJson, "", Tree::View(view));
        if !reader.has_text && !self.text.is_empty() {
            let keys = self.text.join("`, `");
            document
                .warnings
                .push(mismatch(format!("no node has text: none of `{keys}` was found")));
        }
        Ok(document)
    }
}

struct Reader<'a, 'm> {
    reading: &'a Reading<'a>,
    mapping: &'m Mapping,
    has_kind: bool,
    has_text: bool,
    /// The keys that children were found under, and the others that seem to hold nodes.
    followed: BTreeSet<&'m str>,
    passed_over: BTreeSet<&'a str>,
}

impl<'a> Reader<'a, '_> {
    /// Adds what stands under `key`. Each string gets a node, so that two stay two blocks.
    fn push(&mut self, value: Value<'a>, key: &str, out: &mut Children<'a>) {
        match (value, value.as_text()) {
            (Value::List(items), _) => items.iter().for_each(|&item| self.push(item, key, out)),
            (Value::Object(entries), _) => out.push_node(self.node(entries)),
            (_, Some(text)) => {
                self.has_text = true;
                let mut children = Children::new(self.reading, 1);
                children.push(Child::Text(text));
                let kind = self.reading.alloc_str(key);
                out.push_node(Node {
                    kind,
                    props: Entries::default(),
                    children: children.finish(),
                });
            }
            _ => {}
        }
    }

    fn node(&mut self, entries: Entries<'a>) -> Node<'a> {
        let (reading, mapping) = (self.reading, self.mapping);
        let mut props = entries;
        let mut take = |path: &str, fits: fn(Value) -> bool| {
            let value = lookup(Value::Object(props), path).filter(|&value| fits(value))?;
            props = without(reading, props, path);
            Some(value)
        };
        let kind = take(&mapping.kind, |value| value.as_str().is_some()).and_then(Value::as_str);
        self.has_kind |= kind.is_some();
        let texts: Vec<_> = mapping
            .text
            .iter()
            .filter_map(|key| Some((key, take(key, |value| value.as_text().is_some())?)))
            .collect();
        let mut children = Children::new(reading, 0);
        match texts[..] {
            [(_, only)] => {
                self.has_text = true;
                children.push(Child::Text(only.as_text().unwrap_or_default()));
            }
            _ => texts.iter().for_each(|&(key, text)| self.push(text, key, &mut children)),
        }
        for key in &mapping.children {
            if let Some(value) = take(key, holds_children) {
                self.followed.insert(key);
                self.push(value, key, &mut children);
            }
        }
        let holds_nodes = |entry: &Entry| {
            matches!(entry.value, Value::Object(_) | Value::List([Value::Object(_), ..]))
        };
        self.passed_over.extend(props.iter().filter(holds_nodes).map(|entry| entry.key));
        if mapping.visible.as_ref().and_then(|key| lookup(Value::Object(entries), key))
            == Some(Value::Bool(false))
        {
            let hidden = Entry { key: "aria-hidden", value: Value::Bool(true) };
            props = Entries::collect(reading, props.iter().chain([hidden]));
        }
        Node { kind: kind.unwrap_or("node"), props, children: children.finish() }
    }
}

/// Anything else under a key for children stays a prop, so that no change to it is missed.
fn holds_children(value: Value) -> bool {
    match value {
        Value::List(items) => items.iter().all(|&item| holds_children(item)),
        other => matches!(other, Value::Object(_) | Value::Null) || other.as_text().is_some(),
    }
}

fn lookup<'a>(value: Value<'a>, path: &str) -> Option<Value<'a>> {
    path.split('.').try_fold(value, |value, key| value.as_object()?.get(key))
}

fn without<'a>(reading: &'a Reading<'a>, entries: Entries<'a>, path: &str) -> Entries<'a> {
    let Some((key, rest)) = path.split_once('.') else { return entries.without(reading, path) };
    entries.filter_map(reading, |entry| match entry.value {
        Value::Object(inner) if entry.key == key => {
            Some(Value::Object(without(reading, inner, rest)))
        }
        other => Some(other),
    })
}
