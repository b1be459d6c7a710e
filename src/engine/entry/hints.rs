//! Which edits of a text as it is written belong to the chosen changes, going by where they are.
//!
//! A hint only says what to try first. It proves nothing.

use std::collections::HashMap;

use similar::{Algorithm, DiffTag};

use crate::engine::css::unprefixed;
use crate::engine::diff::{Change, Op, What};
use crate::engine::read::literal_parts;
use crate::engine::tree::{CSS, CSS_RULE, Id, Nodes, Tree};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hint {
    Chosen,
    Unknown,
    Left,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Place<'c> {
    /// An element on one side, and a prop with a key inside it, or the sort of thing that happened.
    Element {
        side: usize,
        id: Id,
        aspect: &'c str,
        key: &'c str,
    },
    /// A property anywhere in the CSS.
    Property(&'c str),
    Path(&'c str),
}

pub fn nodes_of(tree: Tree<'_>) -> Nodes<'_> {
    Nodes::new(if let Tree::View(view) = tree { view.roots } else { &[] })
}

/// For each element of `own`, the same one in `other`, which is the same text read in another way.
pub fn same_elements(own: &Nodes, other: &Nodes) -> HashMap<Id, Id> {
    let [(own, own_kinds), (other, other_kinds)]: [(Vec<Id>, Vec<&str>); 2] =
        [own, other].map(|nodes| {
            let all = nodes.all().map(|id| (id, nodes.kind(id)));
            all.filter(|(_, kind)| !kind.is_empty() && !kind.starts_with('@')).unzip()
        });
    let runs = similar::capture_diff_slices(Algorithm::Myers, &own_kinds, &other_kinds);
    let same = runs.iter().filter(|run| run.tag() == DiffTag::Equal);
    same.flat_map(|run| run.old_range().zip(run.new_range()))
        .map(|(a, b)| (own[a], other[b]))
        .collect()
}

/// One for each of `edits`, which are between the `written` trees. `changes` are between the `read` ones.
pub fn of(
    edits: &[Change],
    written: [Tree; 2],
    changes: &[(Change, bool)],
    read: [Tree; 2],
) -> Vec<Hint> {
    let (written, read) = (written.map(nodes_of), read.map(nodes_of));
    let mut known: HashMap<Place, Hint> = HashMap::new();
    for (change, is_chosen) in changes {
        let hint = if *is_chosen { Hint::Chosen } else { Hint::Left };
        let properties =
            properties_of(change).into_iter().map(|name| Place::Property(unprefixed(name)));
        for place in places(change, &read, |_, id| Some(id)).into_iter().chain(properties) {
            known.entry(place).and_modify(|all| *all = agree(*all, hint)).or_insert(hint);
        }
    }
    let same = [0, 1].map(|side| same_elements(&written[side], &read[side]));
    let hint = |edit: &Change| {
        let rule = (0..2).find_map(|side| {
            written[side].node(edit.ids[side]?).filter(|node| node.kind == CSS_RULE)
        });
        let declarations: Vec<&str> = match (&edit.what, rule) {
            (What::Value { old, new, .. }, Some(_)) => {
                [old, new].into_iter().flatten().filter_map(|value| value.text.as_deref()).collect()
            }
            (_, Some(rule)) => literal_parts(rule).collect(),
            (_, None) => {
                let places = places(edit, &written, |side, id| same[side].get(&id).copied());
                return places.iter().find_map(|place| known.get(place).copied());
            }
        };
        let properties =
            declarations.iter().filter_map(|text| Some(unprefixed(text.split_once(':')?.0.trim())));
        properties.filter_map(|name| known.get(&Place::Property(name)).copied()).reduce(agree)
    };
    edits.iter().map(|edit| hint(edit).unwrap_or(Hint::Unknown)).collect()
}

fn agree(one: Hint, other: Hint) -> Hint {
    if one == other { one } else { Hint::Unknown }
}

fn properties_of(change: &Change) -> Vec<&str> {
    match (&change.what, change.keys.as_deref()) {
        (What::Rule { changed, .. }, _) => {
            changed.iter().map(|(property, _)| &**property).collect()
        }
        (_, Some([prop, property])) if prop == CSS => vec![property],
        _ => Vec::new(),
    }
}

/// From the narrowest. `translate` gives an element's id in the tree that was read.
fn places<'c>(
    change: &'c Change,
    trees: &[Nodes; 2],
    translate: impl Fn(usize, Id) -> Option<Id>,
) -> Vec<Place<'c>> {
    let Some((side, id)) = (0..2).find_map(|side| Some((side, change.ids[side]?))) else {
        return vec![Place::Path(&change.path)];
    };
    let is_text = trees[side].node(id).is_none();
    let element = if is_text { trees[side].parent(id) } else { Some(id) };
    let Some(id) = element.and_then(|id| translate(side, id)) else { return Vec::new() };
    let at = |aspect, key| Place::Element { side, id, aspect, key };
    match (change.keys.as_deref(), change.op) {
        // Another generated class is how an element gets other CSS.
        (Some([prop, _]), _) if prop == CSS => vec![at("class", "")],
        (Some([prop, _]), _) if prop == "className" => vec![at("class", "")],
        (Some([prop, key]), _) if key.is_empty() => vec![at(prop, "")],
        (Some([prop, key]), _) => vec![at(prop, key), at(prop, "")],
        _ if is_text => vec![at(" text", "")],
        (_, Op::Retyped) => vec![at(" type", "")],
        (_, Op::Reordered) => vec![at(" order", "")],
        _ => vec![at(" place", "")],
    }
}
