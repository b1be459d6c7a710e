//! References by id, such as a label's to its input, that hold in only one of two trees.

use std::collections::{HashMap, HashSet};

use super::script::Script;
use super::values::{Step, ValueEdit};
use crate::engine::meaning::{Id, Scene, defines_id, refers_to_ids};
use crate::engine::normalise::ids::{PLACEHOLDER, holds_ids};
use crate::engine::tree::Value;

/// The props at either end of those references, each with its node in the new tree.
pub fn changed<'a>(script: &Script<'a>) -> HashSet<(Id, &'a str)> {
    let matching = &script.matching;
    // A reference that came or went with one of its nodes belongs to that change.
    let old: HashSet<_> = all(&script.old)
        .filter_map(|(from, key, to)| Some((matching.to_new[from]?, key, matching.to_new[to]?)))
        .collect();
    let is_matched = |id: Id| matching.to_old[id].is_some();
    let new: HashSet<_> =
        all(&script.new).filter(|&(from, _, to)| is_matched(from) && is_matched(to)).collect();
    let ends = old
        .symmetric_difference(&new)
        .flat_map(|&(from, key, to)| [(from, key), (to, "id"), (to, "nativeID")]);
    ends.collect()
}

/// Each reference that reaches a node: where it is, its prop, and that node.
fn all<'a>(scene: &Scene<'a>) -> impl Iterator<Item = (Id, &'a str, Id)> {
    let props = || scene.all().flat_map(|id| scene.props(id).iter().map(move |entry| (id, entry)));
    let mut targets = HashMap::new();
    for (id, entry) in props().filter(|(_, entry)| defines_id(entry.key)) {
        targets.entry(entry.value.as_text()).or_insert(id);
    }
    let names = |key: &str, value: Value<'a>| match value {
        Value::String(link) if key.ends_with("href") => {
            link.strip_prefix('#').into_iter().collect()
        }
        Value::String(ids) if refers_to_ids(key) => ids.split_whitespace().collect(),
        Value::List(ids) if refers_to_ids(key) => ids.iter().filter_map(|id| id.as_str()).collect(),
        _ => Vec::new(),
    };
    props().flat_map(move |(from, entry)| {
        let reached =
            names(entry.key, entry.value).into_iter().filter_map(|name| targets.get(&Some(name)));
        reached.map(|&to| (from, entry.key, to)).collect::<Vec<_>>()
    })
}

/// The old and new numbers, if two generated ids differ in nothing else. In a prop that holds no id,
/// only the numbers of placeholders count.
pub fn renumbering<'a>(edit: &ValueEdit<'a>) -> Option<Vec<(&'a str, &'a str)>> {
    let is_id = matches!(edit.path[..], [Step::Key(key)] if holds_ids(key));
    let (mut old, mut new, mut pairs) = (edit.old?.as_str()?, edit.new?.as_str()?, Vec::new());
    let next = |text: &mut &'a str| {
        let start = text.find(|c: char| c.is_ascii_digit()).unwrap_or(text.len());
        let rest = text[start..].trim_start_matches(|c: char| c.is_ascii_digit());
        let parts = (&text[..start], &text[start..text.len() - rest.len()]);
        *text = rest;
        parts
    };
    while !old.is_empty() || !new.is_empty() {
        let [(before, was), (same, is)] = [next(&mut old), next(&mut new)];
        let is_counter = (is_id && !before.is_empty()) || before.ends_with(PLACEHOLDER);
        if before != same || (was != is && (!is_counter || was.is_empty() || is.is_empty())) {
            return None;
        }
        pairs.extend((was != is).then_some((was, is)));
    }
    Some(pairs)
}
