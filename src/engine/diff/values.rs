//! Two values compared path by path.
//!
//! One walk both lists the edits and applies them: it asks about each in turn, and builds the
//! value that has those that got a yes.

use similar::{Algorithm, DiffTag};

use super::matching::hash;
use crate::engine::tree::{Arena, CSS, Entries, Entry, Instance, LINES, Node, Value, style};

#[derive(Clone, Copy, PartialEq)]
pub enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

pub struct ValueEdit<'a> {
    pub path: Vec<Step<'a>>,
    pub old: Option<Value<'a>>,
    pub new: Option<Value<'a>>,
    /// Whether the two are lists of the same items in another order.
    pub is_reorder: bool,
    /// Whether the two are the lines that went and came at one place of a text.
    pub is_stretch: bool,
}

impl ValueEdit<'_> {
    /// Its prop, and the last key inside that.
    pub fn keys(&self) -> Option<Box<[String; 2]>> {
        let mut keys = self.path.iter().filter_map(|step| match step {
            Step::Key(key) => Some(*key),
            Step::Index(_) => None,
        });
        let first = keys.next()?;
        Some(Box::new([first, keys.next_back().unwrap_or_default()].map(str::to_owned)))
    }
}

pub type Ask<'f, 'a> = &'f mut dyn FnMut(ValueEdit<'a>) -> bool;

pub fn merge<'a>(arena: &'a Arena, old: Value<'a>, new: Value<'a>, ask: Ask<'_, 'a>) -> Value<'a> {
    Walk { arena, ask, path: Vec::new() }.value(Some(old), Some(new)).unwrap_or(old)
}

pub fn merge_props<'a>(
    arena: &'a Arena,
    old: Entries<'a>,
    new: Entries<'a>,
    ask: Ask<'_, 'a>,
) -> Entries<'a> {
    if old == new { old } else { Walk { arena, ask, path: Vec::new() }.entries(old, new, true) }
}

struct Walk<'f, 'a> {
    arena: &'a Arena,
    ask: Ask<'f, 'a>,
    path: Vec<Step<'a>>,
}

impl<'a> Walk<'_, 'a> {
    fn at(
        &mut self,
        step: Step<'a>,
        old: Option<Value<'a>>,
        new: Option<Value<'a>>,
    ) -> Option<Value<'a>> {
        self.path.push(step);
        let merged = self.value(old, new);
        self.path.pop();
        merged
    }

    fn value(&mut self, old: Option<Value<'a>>, new: Option<Value<'a>>) -> Option<Value<'a>> {
        let arena = self.arena;
        Some(match (old, new) {
            _ if old == new => return old,
            (Some(Value::Object(old)), Some(Value::Object(new))) => {
                Value::Object(self.entries(old, new, false))
            }
            (Some(Value::List(old)), Some(Value::List(new))) => self.list(old, new),
            (
                Some(Value::Instance(&Instance { class: LINES, value: Value::List(old) })),
                Some(Value::Instance(&Instance { class: LINES, value: Value::List(new) })),
            ) => {
                Value::Instance(arena.alloc(Instance { class: LINES, value: self.lines(old, new) }))
            }
            (Some(Value::Instance(old)), Some(Value::Instance(new))) if old.class == new.class => {
                Value::Instance(arena.alloc(Instance {
                    value: self.value(Some(old.value), Some(new.value))?,
                    ..*old
                }))
            }
            (Some(Value::Element(old)), Some(Value::Element(new)))
                if old.kind == new.kind && old.children == new.children =>
            {
                Value::Element(
                    arena.alloc(Node { props: self.entries(old.props, new.props, true), ..*old }),
                )
            }
            _ => return self.decide(old, new, false),
        })
    }

    fn decide(
        &mut self,
        old: Option<Value<'a>>,
        new: Option<Value<'a>>,
        is_reorder: bool,
    ) -> Option<Value<'a>> {
        if (self.ask)(ValueEdit {
            path: self.path.clone(),
            old,
            new,
            is_reorder,
            is_stretch: false,
        }) {
            new
        } else {
            old
        }
    }

    fn lines(&mut self, old: &'a [Value<'a>], new: &'a [Value<'a>]) -> Value<'a> {
        let [old_hashes, new_hashes] =
            [old, new].map(|lines| lines.iter().map(hash).collect::<Vec<_>>());
        let mut lines = Vec::new();
        for operation in similar::capture_diff_slices(Algorithm::Myers, &old_hashes, &new_hashes) {
            let (went, came) = (&old[operation.old_range()], &new[operation.new_range()]);
            // Lines that each give way to another are edits of their own, which other texts may share.
            let step = if went.len() == came.len() { 1 } else { usize::MAX };
            for at in (0..went.len().max(1)).step_by(step) {
                let [went, came] =
                    [went, came].map(|lines| &lines[at..lines.len().min(at.saturating_add(step))]);
                let path = vec![Step::Index(operation.new_range().start + at)];
                let edit = ValueEdit {
                    path,
                    old: Some(Value::List(went)),
                    new: Some(Value::List(came)),
                    is_reorder: false,
                    is_stretch: true,
                };
                lines.extend(if went != came && (self.ask)(edit) { came } else { went });
            }
        }
        Value::List(self.arena.alloc_slice_copy(&lines))
    }

    fn entries(&mut self, old: Entries<'a>, new: Entries<'a>, are_props: bool) -> Entries<'a> {
        let keys =
            old.iter().chain(new.iter().filter(|entry| !old.has(entry.key))).map(|entry| entry.key);
        let merged = keys.filter_map(|key| {
            let (before, after) = (old.get(key), new.get(key));
            // A node's first style is the same change as one more key in a style that it had.
            let is_style = are_props
                && matches!(key, "style" | CSS)
                && [before, after].into_iter().flatten().all(|value| value.as_object().is_some())
                && [before, after].into_iter().flatten().any(|value| !style::is_blank(value));
            let blank = is_style.then_some(Value::Object(Entries::default()));
            let value = self.at(Step::Key(key), before.or(blank), after.or(blank))?;
            (Some(value) != blank).then_some(Entry { key, value })
        });
        let merged: Vec<Entry> = merged.collect();
        Entries::collect(self.arena, merged)
    }

    fn list(&mut self, old: &'a [Value<'a>], new: &'a [Value<'a>]) -> Value<'a> {
        let [old_hashes, new_hashes] =
            [old, new].map(|items| items.iter().map(hash).collect::<Vec<_>>());
        let sorted = |hashes: &[u64]| {
            let mut sorted = hashes.to_vec();
            sorted.sort_unstable();
            sorted
        };
        if old.len() == new.len() && sorted(&old_hashes) == sorted(&new_hashes) {
            return self
                .decide(Some(Value::List(old)), Some(Value::List(new)), true)
                .unwrap_or(Value::List(old));
        }
        let mut items = Vec::new();
        for operation in similar::capture_diff_slices(Algorithm::Myers, &old_hashes, &new_hashes) {
            let (tag, olds, news) = operation.as_tag_tuple();
            for step in 0..olds.len().max(news.len()) {
                let (before, after) =
                    (old[olds.clone()].get(step).copied(), new[news.clone()].get(step).copied());
                let index =
                    if after.is_some() && tag != DiffTag::Equal { news.start } else { olds.start }
                        + step;
                items.extend(self.at(Step::Index(index), before, after));
            }
        }
        Value::List(self.arena.alloc_slice_copy(&items))
    }
}
