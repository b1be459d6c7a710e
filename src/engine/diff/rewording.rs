//! Subtrees that seem to come and go, but may be one node with new wording.
//!
//! The matching cannot pair `<span>19.00</span>` with `<b>NaN</b>`, since they share nothing. Taken
//! for `structure`, the wrong price would be accepted with that kind.

use std::collections::{HashMap, HashSet};

use super::matching::hash;
use super::script::{Edit, Placement, Script};
use crate::engine::meaning::{Id, Scene};

/// The numbers of the edits that remove or insert such a subtree: it has words, and on the other
/// side one with other words stands in its place, or has its form.
pub fn edits(script: &Script) -> HashSet<usize> {
    // For each place and each form: the edits there, and their words, on each side.
    let mut alike: HashMap<u64, [Vec<(usize, u64)>; 2]> = HashMap::new();
    let places = std::cell::LazyCell::new(|| {
        let in_new = |id: Id| script.matching.to_new[id];
        [
            places(&script.old, &script.old_placements, in_new),
            places(&script.new, &script.new_placements, Some),
        ]
    });
    for (number, edit) in script.edits.iter().enumerate() {
        let (side, scene, placements, id) = match *edit {
            Edit::Remove(id) => (0, &script.old, &script.old_placements, id),
            Edit::Insert(id) => (1, &script.new, &script.new_placements, id),
            _ => continue,
        };
        let own =
            || (id..scene.descendants(id).end).filter(|&at| placements[at] == Placement::OneSided);
        let words: Vec<&str> = own().filter_map(|at| scene.own_words(at)).collect();
        if !words.is_empty() {
            let form = hash(
                own()
                    .filter_map(|at| scene.node(at))
                    .map(|node| (node.kind, node.props))
                    .collect::<Vec<_>>(),
            );
            for key in [hash(places[side][id]), form] {
                alike.entry(key).or_default()[side].push((number, hash(&words)));
            }
        }
    }
    let reworded = alike.into_values().filter(|[old, new]| {
        let said =
            |side: &[(usize, u64)]| side.iter().map(|&(_, words)| words).collect::<HashSet<_>>();
        let [old, new] = [said(old), said(new)];
        !old.is_subset(&new) && !new.is_subset(&old)
    });
    reworded.flatten().flatten().map(|(number, _)| number).collect()
}

/// For each node, its nearest ancestor on both sides and the last child of that to stay before it,
/// by their ids in the new tree.
fn places(
    scene: &Scene,
    placements: &[Placement],
    in_new: impl Fn(Id) -> Option<Id>,
) -> Vec<(Option<Id>, Option<Id>)> {
    let (mut places, mut last_to_stay) = (Vec::<(Option<Id>, Option<Id>)>::new(), HashMap::new());
    for id in scene.all() {
        let home = scene.parent(id).and_then(|parent| match placements[parent] {
            Placement::Stays | Placement::Moves => in_new(parent),
            Placement::Wraps | Placement::OneSided => places[parent].0,
        });
        places.push((home, last_to_stay.get(&home).copied().flatten()));
        if placements[id] == Placement::Stays {
            last_to_stay.insert(home, in_new(id));
        }
    }
    places
}
