//! The text of a runner's entry with only some of its changes.
//!
//! Changes are found between normalised trees, which cannot be printed as the runner prints. So the
//! texts are also compared as they are written, and sets of those edits are tried until one gives the
//! chosen changes and no other. [`hints`] nearly always make the first try the right one.

use std::ops::Range;

use super::accept::Goal;
use super::classes::{self, SpareRules};
use super::hints::{self, Hint};
use crate::engine::compare::Pair;
use crate::engine::diff::{Edits, GroupId};
use crate::engine::read::{Content, Literal};
use crate::engine::tree::{Arena, Platform, Tree, View};

/// Each try reads the entry again, so a long one gets fewer. What is undecided then is not accepted.
const TRIED_BYTES: usize = 16 << 20;
const TRIES: Range<usize> = 12..400;

/// The text with the most chosen changes that could be proved, if it has any.
pub fn best_text<'a>(goal: &Goal, pair: &Pair<'a>, actual: &str) -> Option<String> {
    let arena = Arena::new();
    let [old, new] = [goal.stored, actual].map(|text| Literal::of_entry(&arena, text));
    let (old, new) = (old?, new?);
    // With the classes that the runner gave it, the text is the runner's own once the rest is undone.
    let mut search = Search::new(&arena, goal, pair, [old, new], false)?;
    search.try_hints();
    if let Some(renamed) = classes::named_as_before(pair, [tree_of(&old), tree_of(&new)], actual)
        && !search.is_done()
    {
        let new = Literal::of_entry(&arena, arena.alloc_str(&renamed))?;
        search = Search { best: search.best, ..Search::new(&arena, goal, pair, [old, new], true)? };
        search.try_hints();
    }
    search.bisect();
    search.best.map(|(_, text)| text)
}

fn tree_of<'a>(literal: &Literal<'a>) -> Tree<'a> {
    match literal.content {
        Content::Value(value) => Tree::Value(value),
        Content::Printed(roots) | Content::Html(roots) => {
            Tree::View(View { platform: Platform::Native, roots })
        }
    }
}

struct Search<'s, 'a> {
    arena: &'a Arena,
    goal: &'s Goal<'s>,
    old: Literal<'a>,
    edits: Edits<'a>,
    spare: SpareRules<'a>,
    /// The numbers of the edits, with those that are alike side by side.
    order: Vec<(Hint, GroupId, usize)>,
    taken: Vec<bool>,
    /// How many chosen changes the edits that are taken give.
    reached: usize,
    best: Option<(usize, String)>,
    tries_left: usize,
}

impl<'s, 'a> Search<'s, 'a> {
    fn new(
        arena: &'a Arena,
        goal: &'s Goal<'s>,
        pair: &Pair,
        [old, new]: [Literal<'a>; 2],
        sets_rules_aside: bool,
    ) -> Option<Self> {
        let trees = [tree_of(&old), tree_of(&new)];
        let (trees, spare) = if sets_rules_aside {
            SpareRules::take(arena, trees)
        } else {
            (trees, SpareRules::default())
        };
        if std::mem::discriminant(&old.content) != std::mem::discriminant(&new.content) {
            return None;
        }
        let edits = Edits::new(arena, trees[0], trees[1]);
        let changes = if trees[0] == trees[1] { Vec::new() } else { edits.changes() };
        let hints = hints::of(&changes, trees, &goal.changes, [pair.expected, pair.actual]);
        let mut order: Vec<_> =
            (0..changes.len()).map(|at| (hints[at], changes[at].group, at)).collect();
        order.sort_unstable();
        let tries_left = (TRIED_BYTES / goal.stored.len().max(1)).clamp(TRIES.start, TRIES.end);
        let taken = vec![false; order.len()];
        Some(Self {
            arena,
            goal,
            old,
            edits,
            spare,
            order,
            taken,
            reached: 0,
            best: None,
            tries_left,
        })
    }

    fn is_done(&self) -> bool {
        self.best.as_ref().is_some_and(|(reached, _)| *reached >= self.goal.size())
    }

    fn with(&self, hint: Hint) -> Range<usize> {
        let start = self.order.partition_point(|one| one.0 < hint);
        start..self.order.partition_point(|one| one.0 <= hint)
    }

    /// The edits that look chosen; and then those too that only make others possible.
    fn try_hints(&mut self) {
        for end in [Hint::Chosen, Hint::Unknown].map(|hint| self.with(hint).end) {
            if !self.is_done() {
                self.take(0..end);
            }
        }
    }

    fn bisect(&mut self) {
        let mut untried =
            [Hint::Left, Hint::Unknown, Hint::Chosen].map(|hint| self.with(hint)).to_vec();
        while let Some(edits) = untried.pop()
            && !self.is_done()
        {
            if self.take(edits.clone()) || edits.len() < 2 {
                continue;
            }
            // Edits that are alike stay together for as long as there are others to part them from.
            let middle = edits.start + edits.len() / 2;
            let parts =
                (edits.start + 1..edits.end).filter(|&at| self.order[at - 1].1 != self.order[at].1);
            let middle = parts.min_by_key(|at| at.abs_diff(middle)).unwrap_or(middle);
            untried.extend([middle..edits.end, edits.start..middle]);
        }
    }

    /// Takes some more edits, if that is proved to be right. Says whether they are settled: either
    /// taken, or of no use.
    fn take(&mut self, edits: Range<usize>) -> bool {
        let mut taken = self.taken.clone();
        self.order[edits].iter().for_each(|&(.., at)| taken[at] = true);
        if taken == self.taken || self.tries_left == 0 {
            return true;
        }
        self.tries_left -= 1;
        let content =
            match (self.old.content, self.spare.put_back(self.arena, self.edits.apply(&taken))) {
                (Content::Value(_), Tree::Value(value)) => Content::Value(value),
                (Content::Printed(_), Tree::View(view)) => Content::Printed(view.roots),
                (Content::Html(_), Tree::View(view)) => Content::Html(view.roots),
                _ => return true,
            };
        let text = Literal { content, ..self.old }.print();
        let (reached, is_proved) = self.goal.test(&text);
        let is_of_use = reached > self.reached;
        if is_proved && is_of_use {
            (self.taken, self.reached) = (taken, reached);
            self.best.take_if(|(most, _)| *most < reached);
            self.best.get_or_insert((reached, text));
        }
        is_proved || !is_of_use
    }
}
