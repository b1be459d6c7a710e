//! Which node of the old tree is which node of the new one.
//!
//! It works from the roots down. The children of two matched nodes are paired first by what is
//! certain (an equal subtree, a test id, an equal shape) and then by [`similarity`], which also looks
//! through wrappers. What is left at the end may have moved, and is paired across the whole tree.
//!
//! GumTree starts from equal subtrees anywhere. That would call two swapped prices two moves, and
//! finds nothing to start from when every node has gained a style.
//!
//! Any matching gives a correct diff. A better one only gives a shorter diff, so running out of
//! steps is safe.

mod side;
mod similarity;

use std::collections::VecDeque;

use foldhash::{HashMap, HashMapExt};
use side::Side;
pub use side::hash;
use similar::{Algorithm, DiffTag};

use crate::engine::meaning::{Id, Scene};

/// The steps that comparing by similarity may take: this many, and more for each node.
const BASE_STEPS: usize = 2_000_000;
const STEPS_PER_NODE: usize = 100;

pub struct Matching {
    pub to_new: Vec<Option<Id>>,
    pub to_old: Vec<Option<Id>>,
    pub is_coarse: bool,
}

/// A node with no partner yet, and how many siblings that kept their order come before it. Nodes in the same
/// gap between siblings that kept their order stand in the same place.
#[derive(Clone, Copy)]
struct Unpaired {
    id: Id,
    gap: usize,
}

struct Matcher<'s, 'a> {
    old: Side<'s, 'a>,
    new: Side<'s, 'a>,
    /// Matched nodes whose children have yet to be paired.
    queue: VecDeque<(Option<Id>, Option<Id>)>,
    steps_left: usize,
    is_coarse: bool,
    /// How often each subtree occurs in the old tree and in the new.
    occurrences: std::cell::OnceCell<HashMap<u64, [usize; 2]>>,
}

type Signature<'f> = &'f dyn Fn(&Side, Unpaired) -> Option<u64>;

pub fn find<'a>(old: &Scene<'a>, new: &Scene<'a>) -> Matching {
    let steps_left = BASE_STEPS + STEPS_PER_NODE * (old.all().len() + new.all().len());
    let queue = VecDeque::from([(None, None)]);
    let mut matcher = Matcher {
        old: Side::new(old),
        new: Side::new(new),
        queue,
        steps_left,
        is_coarse: false,
        occurrences: Default::default(),
    };
    matcher.drain();
    matcher.find_moves();
    Matching {
        to_new: matcher.old.partners,
        to_old: matcher.new.partners,
        is_coarse: matcher.is_coarse,
    }
}

impl Matcher<'_, '_> {
    fn drain(&mut self) {
        while let Some((old, new)) = self.queue.pop_front() {
            self.align(old, new);
        }
    }

    fn pair(&mut self, old: Id, new: Id) {
        // Fingerprints can collide, and a text never becomes a node.
        if !self.old.is_free(old)
            || !self.new.is_free(new)
            || self.old.scene.node(old).is_some() != self.new.scene.node(new).is_some()
        {
            return;
        }
        let size = self.old.size(old);
        let is_equal = self.old.fingerprints[old].exact == self.new.fingerprints[new].exact
            && size == self.new.size(new);
        let is_same_sort = |step| {
            self.old.scene.node(old + step).is_some() == self.new.scene.node(new + step).is_some()
        };
        let is_whole = is_equal
            && (0..size).all(|step| {
                self.old.is_free(old + step) && self.new.is_free(new + step) && is_same_sort(step)
            });
        for step in 0..if is_whole { size } else { 1 } {
            self.old.partners[old + step] = Some(new + step);
            self.new.partners[new + step] = Some(old + step);
        }
        if !is_whole {
            self.queue.push_back((Some(old), Some(new)));
        }
    }

    fn align(&mut self, old_parent: Option<Id>, new_parent: Option<Id>) {
        let children = |side: &Side, parent| {
            side.scene.children(parent).map(|id| Unpaired { id, gap: 0 }).collect::<Vec<_>>()
        };
        let mut pools = [children(&self.old, old_parent), children(&self.new, new_parent)];
        let exact: Signature = &|side, node| Some(side.fingerprints[node.id].exact);
        self.pair_in_order(&pools, exact);
        if self.is_used_up(&pools) {
            return;
        }
        let loose: Signature = &|side, node| Some(side.fingerprints[node.id].loose);
        self.pair_in_order(&pools, loose);
        self.pair_anywhere(&pools, exact);
        self.pair_anywhere(&pools, loose);
        self.pair_anywhere(&pools, &|side, node| {
            side.key(node.id).map(|key| hash((key, side.scene.kind(node.id))))
        });
        self.number_gaps(&mut pools);
        self.pair_in_order(&pools, &|side, node| {
            Some(hash((node.gap, side.fingerprints[node.id].shape)))
        });
        self.pair_anywhere(&pools, &shape_with_text);
        // Sections that keep their titles stay themselves, however much moves between them.
        let [(olds, _), (news, _)] = self.signed(&pools, exact);
        if olds.len() == news.len() && olds.len() > 1 {
            self.pair_in_order(&pools, &|side, node| {
                Some(hash((
                    node.gap,
                    side.fingerprints[node.id].own,
                    side.scene.first_text(node.id)?.1,
                )))
            });
        }
        while !self.is_used_up(&pools) {
            pools = [free(&self.old, &pools[0]), free(&self.new, &pools[1])];
            self.pair_by_similarity(&pools);
            // A node that is left over around matched ones is a wrapper, and its other children join in.
            let opened = [open_wrappers(&self.old, &pools[0]), open_wrappers(&self.new, &pools[1])];
            if !opened[0].1 && !opened[1].1 {
                break;
            }
            pools = opened.map(|(pool, _)| pool);
        }
    }

    fn is_used_up(&self, pools: &[Vec<Unpaired>; 2]) -> bool {
        !pools[0].iter().any(|node| self.old.is_free(node.id))
            || !pools[1].iter().any(|node| self.new.is_free(node.id))
    }

    fn signed(&self, pools: &[Vec<Unpaired>; 2], signature: Signature) -> [(Vec<Id>, Vec<u64>); 2] {
        [(&self.old, &pools[0]), (&self.new, &pools[1])].map(|(side, pool)| {
            pool.iter()
                .filter(|node| side.is_free(node.id))
                .filter_map(|&node| Some((node.id, signature(side, node)?)))
                .unzip()
        })
    }

    /// Pairs the longest run of equal signatures that keeps its order.
    fn pair_in_order(&mut self, pools: &[Vec<Unpaired>; 2], signature: Signature) {
        let [(olds, old_signs), (news, new_signs)] = self.signed(pools, signature);
        if old_signs == new_signs {
            return olds.into_iter().zip(news).for_each(|(old, new)| self.pair(old, new));
        }
        if old_signs.len().min(new_signs.len()) == 0 || old_signs.len().max(new_signs.len()) == 1 {
            return;
        }
        for operation in similar::capture_diff_slices(Algorithm::Myers, &old_signs, &new_signs) {
            if operation.tag() == DiffTag::Equal {
                operation
                    .old_range()
                    .zip(operation.new_range())
                    .for_each(|(old, new)| self.pair(olds[old], news[new]));
            }
        }
    }

    /// Pairs equal signatures wherever they stand, first with first.
    fn pair_anywhere(&mut self, pools: &[Vec<Unpaired>; 2], signature: Signature) {
        let [(olds, old_signs), (news, new_signs)] = self.signed(pools, signature);
        let mut waiting: HashMap<u64, VecDeque<Id>> = HashMap::new();
        news.into_iter()
            .zip(new_signs)
            .filter(|_| !olds.is_empty())
            .for_each(|(new, sign)| waiting.entry(sign).or_default().push_back(new));
        for (old, sign) in olds.into_iter().zip(old_signs) {
            let Some(queue) = waiting.get_mut(&sign) else { continue };
            while self.old.is_free(old)
                && let Some(new) = queue.pop_front()
            {
                self.pair(old, new);
            }
        }
    }

    fn number_gaps(&self, pools: &mut [Vec<Unpaired>; 2]) {
        let is_sibling = |new: &Id| pools[1].binary_search_by_key(new, |node| node.id).is_ok();
        let partners: Vec<Id> = pools[0]
            .iter()
            .filter_map(|node| self.old.partners[node.id])
            .filter(is_sibling)
            .collect();
        let in_order_new = longest_rising(&partners);
        // In a list that was shuffled, where a node stands says nothing about which it is.
        if 2 * in_order_new.len() <= partners.len() {
            return;
        }
        let in_order_old: Vec<Id> =
            in_order_new.iter().filter_map(|&new| self.new.partners[new]).collect();
        for (pool, in_order) in pools.iter_mut().zip([in_order_old, in_order_new]) {
            pool.iter_mut()
                .for_each(|node| node.gap = in_order.partition_point(|&id| id < node.id));
        }
    }

    /// One of each pair has to be the top of what went or came. Otherwise the Delete button of a
    /// removed row would have "moved" into any new row.
    fn find_moves(&mut self) {
        let unpaired = |side: &Side, only_tops: bool| -> Vec<Unpaired> {
            let is_top = |id: Id| side.scene.parent(id).is_none_or(|parent| !side.is_free(parent));
            let nodes = side.scene.all().filter(|&id| {
                side.is_free(id) && side.scene.node(id).is_some() && (!only_tops || is_top(id))
            });
            nodes.map(|id| Unpaired { id, gap: 0 }).collect()
        };
        let distinctive: Signature = &|side, node| {
            Some(side.fingerprints[node.id])
                .filter(|fingerprint| fingerprint.has_text || side.size(node.id) > 2)
                .map(|fingerprint| fingerprint.loose)
        };
        let keyed: Signature =
            &|side, node| side.key(node.id).map(|key| hash((key, side.scene.kind(node.id))));
        for signature in [distinctive, keyed, &shape_with_text] {
            for old_tops in [true, false] {
                let pools = [unpaired(&self.old, old_tops), unpaired(&self.new, !old_tops)];
                if self.is_used_up(&pools) {
                    return;
                }
                self.pair_anywhere(&pools, signature);
                self.drain();
            }
        }
        // Gaps that differ ask for the close similarity that a move needs.
        let elsewhere =
            unpaired(&self.new, true).into_iter().map(|node| Unpaired { gap: 1, ..node }).collect();
        self.pair_by_similarity(&[unpaired(&self.old, true), elsewhere]);
        self.drain();
    }
}

fn shape_with_text(side: &Side, node: Unpaired) -> Option<u64> {
    Some(side.fingerprints[node.id])
        .filter(|fingerprint| fingerprint.has_text)
        .map(|fingerprint| fingerprint.shape)
}

fn free(side: &Side, pool: &[Unpaired]) -> Vec<Unpaired> {
    pool.iter().copied().filter(|node| side.is_free(node.id)).collect()
}

/// The free nodes of a pool, with each wrapper replaced by its children; and whether there was one.
fn open_wrappers(side: &Side, pool: &[Unpaired]) -> (Vec<Unpaired>, bool) {
    let (mut opened, mut found) = (Vec::new(), false);
    for node in free(side, pool) {
        if side.holds_matched(node.id) {
            let children: Vec<Unpaired> =
                side.scene.children(node.id).map(|id| Unpaired { id, ..node }).collect();
            opened.extend(open_wrappers(side, &children).0);
            found = true;
        } else {
            opened.push(node);
        }
    }
    (opened, found)
}

/// The longest subsequence that rises, in O(n log n).
pub fn longest_rising(values: &[Id]) -> Vec<Id> {
    let (mut ends, mut before): (Vec<usize>, Vec<Option<usize>>) =
        (Vec::new(), Vec::with_capacity(values.len()));
    for (index, &value) in values.iter().enumerate() {
        let length = ends.partition_point(|&end| values[end] < value);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        if length == ends.len() { ends.push(index) } else { ends[length] = index }
    }
    let mut rising: Vec<Id> = std::iter::successors(ends.last().copied(), |&index| before[index])
        .map(|index| values[index])
        .collect();
    rising.reverse();
    rising
}
