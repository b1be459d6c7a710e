//! Pairing the nodes that nothing certain connects, by how much they have in common.

use foldhash::{HashMap, HashMapExt};

use super::side::{Side, hash};
use super::{Matcher, Unpaired, shape_with_text};
use crate::engine::meaning::Id;
use crate::engine::tree::{Entries, Entry, Value};

/// How many levels of wrappers with several children a node is looked for through.
const WRAPPER_LEVELS: usize = 2;
/// The same, for wrappers with one child, which cost little.
const CHAIN_LEVELS: usize = 16;
/// A subtree this large is not paired with a mere similarity while its exact twin is elsewhere.
const TWIN_SIZE: usize = 4;

/// A node of a pool, or one a few levels inside it.
#[derive(Clone, Copy)]
struct Candidate {
    node: Unpaired,
    /// The place in the pool of the node that it is in.
    rank: usize,
    depth: usize,
    /// Whether each node above it in the pool has only that one child.
    is_alone: bool,
}

struct Similarity {
    /// The share of their contents that the two have in common, from 0 to 1.
    contents: f64,
    /// The same for their props.
    props: f64,
    /// Whether their types and props are the same.
    is_same: bool,
    /// Whether both hold something that is nowhere else in either tree.
    shares_unique: bool,
    /// Roughly, how many changes pairing them saves.
    gain: f64,
}

impl Matcher<'_, '_> {
    pub(super) fn pair_by_similarity(&mut self, pools: &[Vec<Unpaired>; 2]) {
        // The way down to a change is a chain of such pairs, and comparing each would be quadratic.
        if let ([old], [new]) = (&pools[0][..], &pools[1][..])
            && old.gap == new.gap
            && self.old.fingerprints[old.id].own == self.new.fingerprints[new.id].own
            && self.old.scene.children(old.id).count() == self.new.scene.children(new.id).count()
        {
            return self.pair(old.id, new.id);
        }
        let (olds, news) = (candidates(&self.old, &pools[0]), candidates(&self.new, &pools[1]));
        let mass = |side: &Side, all: &[Candidate]| {
            all.iter().map(|one| side.size(one.node.id)).sum::<usize>()
        };
        let steps =
            2 * (mass(&self.old, &olds) * pools[1].len() + mass(&self.new, &news) * pools[0].len());
        let Some(steps_left) = self.steps_left.checked_sub(steps) else {
            return self.pair_cheaply(pools, [&olds, &news]);
        };
        self.steps_left = steps_left;

        let features = |side: &Side, all: &[Candidate]| {
            all.iter()
                .map(|one| {
                    side.features(one.node.id, |exact| !self.occurrences(exact).contains(&0))
                })
                .collect::<Vec<_>>()
        };
        let (old_features, new_features) = (features(&self.old, &olds), features(&self.new, &news));
        let mut pairs = Vec::new();
        for (&old, old_features) in olds.iter().zip(&old_features) {
            // The pool's own nodes come first, and one of each pair has to be one of them.
            let reach = if old.depth == 0 { news.len() } else { pools[1].len() };
            for (&new, new_features) in news.iter().zip(&new_features).take(reach) {
                let similarity = self.similarity(old, new, old_features, new_features);
                if self.may_pair(old, new, &similarity) {
                    pairs.push((similarity, old, new));
                }
            }
        }
        pairs.sort_by(|a, b| b.0.gain.total_cmp(&a.0.gain));
        for (similarity, old, new) in pairs {
            let is_open = |side: &Side, one: Candidate| {
                side.is_free(one.node.id)
                    && side
                        .scene
                        .ancestors(one.node.id)
                        .take(one.depth)
                        .all(|above| side.is_free(above))
                    && (similarity.contents >= 0.3
                        || (similarity.is_same
                            && old.depth + new.depth == 0
                            && !side.scene.props(one.node.id).is_empty())
                        || !side.holds_matched(one.node.id))
            };
            if is_open(&self.old, old) && is_open(&self.new, new) {
                self.pair(old.node.id, new.node.id);
            }
        }
    }

    fn similarity(
        &self,
        old: Candidate,
        new: Candidate,
        old_features: &[u64],
        new_features: &[u64],
    ) -> Similarity {
        let (mut shared, mut shares_unique) = (0.0, false);
        for feature in common(old_features, new_features) {
            shared += 1.0;
            shares_unique = shares_unique || self.occurrences(feature) == [1, 1];
        }
        let all = (old_features.len() + new_features.len()) as f64;
        let (old_id, new_id) = (old.node.id, new.node.id);
        let props = props_similarity(self.old.scene.props(old_id), self.new.scene.props(new_id));
        let is_same_kind = self.old.scene.kind(old_id) == self.new.scene.kind(new_id);
        let is_same = self.old.fingerprints[old_id].own == self.new.fingerprints[new_id].own;
        // Each prop that differs would be one more change to tell.
        let props_count = self
            .old
            .scene
            .props(old_id)
            .iter()
            .map(|entry| entry.value.as_object().map_or(1, |fields| fields.iter().len()));
        let weight = 2.0 + 2.0 * props_count.sum::<usize>().min(8) as f64;
        let own = weight * props + 2.0 * f64::from(is_same_kind) + f64::from(is_same);
        // All else being equal, the shallower pair wins, and then the nearer.
        let distance =
            0.01 * (old.depth + new.depth) as f64 + 0.0001 * old.rank.abs_diff(new.rank) as f64;
        let gain = 2.0 * shared - 0.25 * (all - 2.0 * shared) + own - distance;
        Similarity {
            contents: if all == 0.0 { 0.0 } else { 2.0 * shared / all },
            props,
            is_same,
            shares_unique,
            gain,
        }
    }

    fn may_pair(&self, old: Candidate, new: Candidate, similarity: &Similarity) -> bool {
        let (old_id, new_id, &Similarity { contents, props, is_same, shares_unique, .. }) =
            (old.node.id, new.node.id, similarity);
        let in_place = old.node.gap == new.node.gap;
        let is_direct = in_place && old.depth + new.depth == 0;
        let is_equal = self.old.fingerprints[old_id].loose == self.new.fingerprints[new_id].loose;
        let (Some(old_node), Some(new_node)) =
            (self.old.scene.node(old_id), self.new.scene.node(new_id))
        else {
            let are_texts =
                self.old.scene.text(old_id).is_some() && self.new.scene.text(new_id).is_some();
            return are_texts && (is_direct || (in_place && is_equal));
        };
        if is_equal {
            return in_place || self.old.fingerprints[old_id].has_text || self.old.size(old_id) > 2;
        }
        let are_leaves = [old_node, new_node]
            .iter()
            .all(|node| node.children.iter().all(|child| child.node().is_none()));
        let keys_differ =
            self.old.key(old_id).zip(self.new.key(new_id)).is_some_and(|(old, new)| old != new);
        if contents < 0.9
            && ((keys_differ && !are_leaves)
                || self.has_twin(&self.old, old_id)
                || self.has_twin(&self.new, new_id))
        {
            return false;
        }
        match (old_node.kind == new_node.kind, is_direct, in_place) {
            (true, true, _) => are_leaves || contents >= 0.25 || props >= 0.5,
            (true, _, _) if shares_unique && props >= 0.6 && contents >= 0.3 => true,
            (true, _, true) if is_same && !old_node.props.is_empty() => true,
            (true, _, true) => {
                (contents >= 0.5 && (props >= 0.4 || contents >= 0.8))
                    || (props >= 0.5 && old.is_alone && new.is_alone)
            }
            (true, _, _) => contents >= 0.7 && props >= 0.4,
            (false, true, _) => contents >= 0.6 || (props >= 0.6 && !old_node.props.is_empty()),
            (false, _, _) => {
                in_place && contents >= 0.9 && props >= 0.6 && old.is_alone && new.is_alone
            }
        }
    }

    fn has_twin(&self, side: &Side, id: Id) -> bool {
        side.size(id) >= TWIN_SIZE && self.occurrences(side.fingerprints[id].loose) == [1, 1]
    }

    fn occurrences(&self, exact: u64) -> [usize; 2] {
        let count = || {
            let mut occurrences: HashMap<u64, [usize; 2]> = HashMap::new();
            for (index, side) in [&self.old, &self.new].into_iter().enumerate() {
                side.fingerprints.iter().for_each(|fingerprint| {
                    occurrences.entry(fingerprint.loose).or_default()[index] += 1
                });
            }
            occurrences
        };
        self.occurrences.get_or_init(count).get(&exact).copied().unwrap_or_default()
    }

    /// In linear time: equal shapes through wrappers, and then nodes of one type in their order.
    fn pair_cheaply(&mut self, pools: &[Vec<Unpaired>; 2], all: [&[Candidate]; 2]) {
        let all = all.map(|all| all.iter().map(|one| one.node).collect::<Vec<_>>());
        self.pair_anywhere(&[pools[0].clone(), all[1].clone()], &shape_with_text);
        self.pair_anywhere(&[all[0].clone(), pools[1].clone()], &shape_with_text);
        let by_place = |side: &Side, node: Unpaired| {
            (!side.holds_matched(node.id)).then(|| hash((node.gap, side.scene.kind(node.id))))
        };
        let [(_, olds), (_, news)] = self.signed(pools, &by_place);
        // Two lists of the same types, in the same places, leave nothing to search for.
        self.is_coarse |= olds != news && !olds.is_empty() && !news.is_empty();
        self.pair_in_order(pools, &by_place);
    }
}

fn candidates(side: &Side, pool: &[Unpaired]) -> Vec<Candidate> {
    let mut all: Vec<Candidate> = pool
        .iter()
        .enumerate()
        .map(|(rank, &node)| Candidate { node, rank, depth: 0, is_alone: true })
        .collect();
    let mut next = 0;
    while let Some(&above) = all.get(next) {
        let children = side.scene.children(above.node.id).filter(|&id| side.is_free(id));
        let is_alone = above.is_alone && side.scene.children(above.node.id).nth(1).is_none();
        if above.depth < WRAPPER_LEVELS || (above.is_alone && above.depth < CHAIN_LEVELS) {
            all.extend(children.map(|id| Candidate {
                node: Unpaired { id, ..above.node },
                depth: above.depth + 1,
                is_alone,
                ..above
            }));
        }
        next += 1;
    }
    all
}

/// The items that two sorted bags share, in time that follows the smaller.
fn common<'f>(a: &'f [u64], b: &'f [u64]) -> impl Iterator<Item = u64> {
    let (small, mut large) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    small.iter().copied().filter(move |&item| {
        let mut reach = 1;
        while large.get(reach).is_some_and(|&other| other < item) {
            reach *= 2;
        }
        large = &large[large[..reach.min(large.len())].partition_point(|&other| other < item)..];
        large
            .split_first()
            .filter(|(first, _)| **first == item)
            .map(|(_, rest)| large = rest)
            .is_some()
    })
}

/// A style counts as several props, or any two nodes that have one would be much alike.
fn props_similarity(old: Entries, new: Entries) -> f64 {
    let weight =
        |value: Value| value.as_object().map_or(1, |all| all.iter().len().clamp(1, 4)) as f64;
    let total = |props: Entries| props.iter().map(|entry| weight(entry.value)).sum::<f64>();
    let score = |old: Value, new: Value| match (old, new) {
        _ if old == new => 1.0,
        (Value::Object(old), Value::Object(new)) => {
            let each =
                |entry: Entry| Some(if new.get(entry.key)? == entry.value { 0.9 } else { 0.4 });
            let shared: f64 = old.iter().filter_map(each).sum();
            0.1 + shared / old.iter().len().max(new.iter().len()) as f64
        }
        _ => 0.3,
    };
    let shared = old.iter().filter_map(|entry| {
        let other = new.get(entry.key)?;
        Some(score(entry.value, other) * weight(entry.value).min(weight(other)))
    });
    // Counting the node itself makes one new prop on a bare node a partial match, not none.
    (1.0 + shared.sum::<f64>()) / (1.0 + total(old).max(total(new)))
}
