//! Which different changes are likely to have one cause, and so are told as one group.
//!
//! ```text
//! one value for another ─▶ one key, or like structure ─▶ on the same nodes ─▶ in the same list
//! ```
//!
//! Each step joins only what is alike in itself, so accepting one group leaves the others as they were.

use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::{Change, GroupId, Kind, Op, OwnedValue, Place, What};
use crate::engine::css::{Colour, swapped_colour};
use crate::engine::meaning::{Description, is_wording};

/// What a change may have in common with others. Each number is a hash.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Profile {
    /// Whether it changes words that somebody reads. It then shares a group only with the same words, or
    /// with other rows of its list.
    pub is_wording: bool,
    /// Whether it has no effect that is known, and so comes after all that has one.
    pub is_minor: bool,
    /// Whether it is in CSS that applies to nothing in its tree.
    pub is_idle_rule: bool,
    /// Whether it is in the lines of a text that was not understood, which may be markup as well as words.
    pub is_raw: bool,
    /// The old value and the new, where they say more than their key does.
    swap: Option<u32>,
    family: Option<u32>,
    /// The node of its tree whose props it is in.
    node: Option<u32>,
    /// The list of its tree in which it adds or removes words.
    list: Option<u32>,
}

fn hash(value: impl Serialize) -> Option<u32> {
    Some(xxhash_rust::xxh3::xxh3_64(&serde_json::to_vec(&value).ok()?) as u32)
}

impl Profile {
    pub fn of(change: &Change) -> Self {
        let (kind, op) = (change.kind, change.op);
        let node = match change.ids {
            [_, Some(id)] => hash(id),
            _ => hash(change.path.rsplit_once(['.', '[']).map(|(parent, _)| parent)),
        };
        let like = |family: Option<u32>| Self { family, ..Self::default() };
        let of_prop = |key: &str| Self { node, ..like(hash(("key", key))) };
        // Rows of one list differ in their paths by their numbers alone.
        let list = |row: &str| {
            let (parent, _) = change.path.rsplit_once(" > ")?;
            hash((
                op,
                row,
                parent.replace(|c: char| c.is_ascii_digit() || c == '[' || c == ']', ""),
            ))
        };
        let wording = |swap| Self { is_wording: true, swap, ..Self::default() };
        match &change.what {
            What::Lines { owner, .. }
                if owner.is_empty() && matches!(change.place, Place::InValue) =>
            {
                Self { is_raw: true, ..wording(None) }
            }
            What::Text { .. } | What::Block { .. } | What::Lines { .. } | What::Replaced { .. }
                if kind != Kind::Style =>
            {
                wording(None)
            }
            What::Value { owner, path, old, new } => {
                let key = path.trim_end_matches("[]").rsplit('.').next().unwrap_or(path);
                let sides = [old, new].map(|side| side.as_ref());
                let is_read = |value: &OwnedValue| match &value.text {
                    Some(text) if matches!(&**text, "NaN" | "undefined" | "[object Object]") => {
                        sides[0].is_some() && kind != Kind::Style
                    }
                    Some(text) if owner.is_empty() => {
                        value.is_string && (reads_as_words(text) || is_shown(key))
                    }
                    Some(text) => kind == Kind::A11y && is_shown(key) && !text.is_empty(),
                    None => {
                        kind == Kind::Text
                            || (owner.is_empty()
                                && kind == Kind::Structure
                                && value.inline.contains('"'))
                    }
                };
                if sides.into_iter().flatten().any(is_read) {
                    let list = list(key).filter(|_| op != Op::Changed && !owner.is_empty());
                    return Self {
                        list,
                        ..wording(hash((op, sides)).filter(|_| op == Op::Changed))
                    };
                }

                // Whether a state came or went is no detail.
                let key = if kind == Kind::A11y { format!("{key} {op:?}") } else { key.to_owned() };
                let colours = change.strings().and_then(|[old, new]| swapped_colour(old, new));
                Self { swap: colours.and_then(hash), ..of_prop(&key) }
            }
            // The same declarations under another condition.
            What::StyleKey { key, value, .. } if value.inline.starts_with('{') => {
                Self { swap: hash((op, value)), ..of_prop(key) }
            }
            What::StyleKey { key, .. } => of_prop(key),
            What::Declarations { changed, .. } => match &changed[..] {
                [(key, [Some(old), Some(new)])] => {
                    Self { swap: swapped_colour(old, new).and_then(hash), ..of_prop(key) }
                }
                [(key, _)] => of_prop(key),
                _ => of_prop(&changed.iter().map(|(key, _)| &**key).collect::<Vec<_>>().join(" ")),
            },
            // Classes that share a stem, as `btn--small` and `btn--large` do.
            What::Classes { classes, .. } => {
                let first = classes.came.iter().chain(&classes.went).min();
                Self { node, ..like(hash(("class", first.and_then(|class| stem(class))))) }
            }
            What::Written { .. } if kind == Kind::Text => wording(None),
            What::Written { aspect, .. } => Self { is_minor: true, ..like(hash(aspect)) },
            What::Rearranged if change.ids[1].is_some() => {
                Self { is_minor: true, node, ..like(hash("order")) }
            }
            What::Rule { .. } | What::Rearranged => {
                Self { is_minor: true, is_idle_rule: true, ..like(hash("rules")) }
            }
            What::Hashes(_) | What::Renumbered { .. } => Self { is_minor: true, ..Self::default() },
            What::Renamed { .. } => like(hash("renamed")),
            What::Subtree { node, texts, .. }
                if texts.iter().any(|text| text.contains(char::is_alphanumeric)) =>
            {
                Self {
                    is_wording: true,
                    list: list(sort_of(node)),
                    ..like(hash((op, sort_of(node), texts)))
                }
            }
            What::Subtree { node: node @ Description::Named { .. }, .. } => {
                Self { is_wording: true, list: list(sort_of(node)), ..like(hash((op, node))) }
            }
            What::Subtree { node, .. } => like(hash((op, sort_of(node)))),
            What::Moved { node, .. } => like(hash((op, sort_of(node)))),
            What::Reordered { first, .. } => like(hash((op, sort_of(first)))),
            What::Wrappers { chain, .. } => like(hash((
                op,
                change.changes_meaning,
                chain.iter().map(|wrapper| &wrapper.kind).collect::<Vec<_>>(),
            ))),
            What::Split { .. } => like(hash("split")),
            _ => Self::default(),
        }
    }
}

/// What sort of node it is, whatever it says.
pub fn sort_of(node: &Description) -> &str {
    match node {
        Description::Text(_) => "text",
        Description::Named { role, .. } => role,
        Description::CssRule(_) => "a rule",
        Description::TestId { kind, .. } | Description::Plain { kind, .. } => kind,
    }
}

fn stem(class: &str) -> Option<&str> {
    class.split("--").next()?.split("__").next()
}

fn is_shown(key: &str) -> bool {
    is_wording(key)
        || matches!(
            key,
            "alt"
                | "value"
                | "defaultValue"
                | "aria-label"
                | "aria-valuetext"
                | "aria-description"
                | "accessibilityHint"
                | "content-desc"
                | "hint"
                | "name"
        )
}

/// False for an id, a number, a date, a colour, an address or a name in code.
fn reads_as_words(text: &str) -> bool {
    let is_word = |word: &str| {
        let word = word.trim_matches(|c: char| !c.is_alphanumeric());
        let is_camel =
            word.chars().skip(1).any(char::is_uppercase) && word.contains(char::is_lowercase);
        !word.is_empty() && !is_camel && word.chars().all(|c| c.is_alphabetic() || c == '\'')
    };
    let is_colour = (text.starts_with('#') || text.ends_with(')')) && Colour::parse(text).is_some();
    !is_colour && text.split_whitespace().any(is_word)
}

/// One change, as [`join`] needs it.
pub struct Member<'m> {
    pub tree: &'m str,
    pub kind: Kind,
    pub group: GroupId,
    pub profile: Profile,
}

/// The groups of equal changes that make up each cause, in order.
pub fn join<'m>(changes: impl Iterator<Item = Member<'m>>) -> Vec<Vec<GroupId>> {
    struct Cause<'m> {
        groups: Vec<GroupId>,
        kind: Kind,
        profile: Profile,
        nodes: Vec<(&'m str, u32)>,
        lists: Vec<(&'m str, u32)>,
    }
    fn join_by<'m, K: std::hash::Hash + Eq>(
        all: Vec<Cause<'m>>,
        key: impl Fn(&mut Cause<'m>) -> Option<K>,
    ) -> Vec<Cause<'m>> {
        let (mut joined, mut places) = (Vec::<Cause>::new(), HashMap::new());
        for mut cause in all {
            let place = key(&mut cause)
                .map(|key| *places.entry((cause.kind as u8, key)).or_insert(joined.len()));
            match place.and_then(|place| joined.get_mut(place)) {
                Some(known) => {
                    if known.profile.family != cause.profile.family {
                        known.profile.family = None;
                    }
                    known.groups.extend(cause.groups);
                    known.nodes.extend(cause.nodes);
                    known.lists.extend(cause.lists);
                }
                None => joined.push(cause),
            }
        }
        joined
    }

    let alone = |Member { tree, kind, group, profile }| Cause {
        groups: vec![group],
        kind,
        profile,
        nodes: Vec::from_iter(profile.node.map(|node| (tree, node))),
        lists: Vec::from_iter(profile.list.map(|list| (tree, list))),
    };
    let mut causes = join_by(changes.map(alone).collect(), |cause| Some(cause.groups[0]));
    causes.iter_mut().for_each(|cause| cause.groups.truncate(1));
    let causes = join_by(causes, |cause| cause.profile.swap);
    let causes = join_by(causes, |cause| cause.profile.family);
    let causes = join_by(causes, |cause| {
        cause.nodes.sort_unstable();
        cause.nodes.dedup();
        (!cause.nodes.is_empty()).then(|| cause.nodes.clone())
    });
    // Each row goes with the list that has the most different ones.
    let mut sizes = HashMap::new();
    for cause in &causes {
        let own: HashSet<_> = cause.lists.iter().copied().collect();
        own.into_iter().for_each(|list| *sizes.entry(list).or_insert(0) += 1);
    }
    let causes = join_by(causes, |cause| {
        cause.lists.iter().copied().max_by_key(|list| (sizes[list], *list))
    });
    causes
        .into_iter()
        .map(|mut cause| {
            cause.groups.sort_unstable();
            cause.groups
        })
        .collect()
}
