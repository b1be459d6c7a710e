//! A snapshot's text with only the chosen changes, and the proof that it has no other.

use std::collections::HashSet;

use super::{Judge, search};
use crate::engine::compare::Pair;
use crate::engine::diff::{Change, Choice, Edits, Extras, GroupId, Kind, Op};
use crate::engine::layout::{Looks, Stage, Staged};
use crate::engine::meaning::Experience;
use crate::engine::normalise::{Rules, normalise};
use crate::engine::problem::Problem;
use crate::engine::snapshot::{self, Parsed};
use crate::engine::tree::{Arena, Tree};

/// Where a change is in the old tree. A group's id also depends on what stands around the change, so
/// it can be another while only some changes are made.
type Spot = (Kind, Op, usize, Option<Box<[String; 2]>>);

fn spot(change: &Change) -> Option<Spot> {
    Some((change.kind, change.op, change.ids[0]?, change.keys.clone()))
}

/// The changes that a text may have.
pub(super) struct Goal<'g> {
    judge: Judge<'g>,
    pub stored: &'g str,
    /// All the changes of the snapshot, and whether each is chosen.
    pub changes: Vec<(Change, bool)>,
    groups: HashSet<GroupId>,
    spots: HashSet<Spot>,
    /// Whether they were chosen only as `style` or `props`, which promises that no meaning changes.
    keeps_meaning: bool,
    /// Whether they were chosen because they look the same, which promises both.
    keeps_looks: bool,
}

impl Judge<'_> {
    /// `stored` with those of the chosen changes that can be made without any other.
    pub fn accept(self, stored: &str, actual: &str, choice: &Choice) -> Result<String, Problem> {
        let arena = Arena::new();
        let pair = self.failure(&arena, stored, actual)?;
        let stage = (!choice.unseen.is_empty()).then(|| self.config.stage());
        let goal = Goal::new(self, stored, changes_of(&arena, &pair, stage), choice);
        if goal.size() == 0 {
            return Ok(stored.to_owned());
        }
        if goal.size() == goal.changes.len()
            && goal.keeps_promise(&arena, pair.expected, pair.actual)
        {
            return Ok(actual.to_owned());
        }
        let part = match (snapshot::parse(&arena, stored), pair.expected) {
            // Nothing is known of what such lines are, so no part of them can be proved.
            (_, Tree::Value(value)) if value.is_lines() => None,
            (Ok(parsed), _) => {
                // What a later version adds is among the changes, so the result has to be in that one.
                let version =
                    snapshot::parse(&arena, actual).map_or(parsed.version, |new| new.version);
                goal.of_snapshot(&arena, &Parsed { version, ..parsed }, &pair)
            }
            (Err(_), _) => search::best_text(&goal, &pair, actual),
        };
        Ok(part.unwrap_or_else(|| stored.to_owned()))
    }
}

fn changes_of<'a>(arena: &'a Arena, pair: &Pair<'a>, stage: Option<Stage>) -> Vec<Change> {
    pair.difference(arena, None, Extras::default(), stage)
        .map(|found| found.changes)
        .unwrap_or_default()
}

impl<'g> Goal<'g> {
    fn new(judge: Judge<'g>, stored: &'g str, changes: Vec<Change>, choice: &Choice) -> Self {
        let changes: Vec<_> =
            changes.into_iter().map(|change| (choice.has(&change), change)).collect();
        let with =
            |wanted: bool| changes.iter().filter(move |one| one.0 == wanted).map(|one| &one.1);
        let others: HashSet<Spot> = with(false).filter_map(spot).collect();
        Self {
            judge,
            stored,
            groups: with(true).map(|change| change.group).collect(),
            spots: with(true).filter_map(spot).filter(|spot| !others.contains(spot)).collect(),
            keeps_looks: !choice.unseen.is_empty(),
            keeps_meaning: with(true).all(|change| {
                matches!(change.kind, Kind::Style | Kind::Props)
                    && !choice.groups.contains(&change.group)
            }),
            changes: changes.into_iter().map(|(is_chosen, change)| (change, is_chosen)).collect(),
        }
    }

    /// How many changes are chosen.
    pub fn size(&self) -> usize {
        self.changes.iter().filter(|(_, is_chosen)| *is_chosen).count()
    }

    fn keeps_promise<'a>(&self, arena: &'a Arena, old: Tree<'a>, new: Tree<'a>) -> bool {
        let staged = |tree: Tree<'a>| {
            Some(Staged::new(arena, self.judge.config.stage(), tree.native_roots()?))
        };
        if self.keeps_looks {
            Experience::noticed_in(arena, old) == Experience::noticed_in(arena, new)
                && staged(old)
                    .zip(staged(new))
                    .is_some_and(|(old, new)| old.looks(&new) == Looks::Same)
        } else {
            !self.keeps_meaning
                || Experience::of_tree(arena, old) == Experience::of_tree(arena, new)
        }
    }

    /// How many chosen changes a text has, and whether it is proved to have no other.
    pub fn test(&self, text: &str) -> (usize, bool) {
        let arena = Arena::new();
        let is_same = || matches!(self.judge.views(&arena, self.stored, text), Ok(Some(pair)) if pair.is_equal());
        if text == self.stored || is_same() {
            return (0, true);
        }
        let Ok(pair) = self.judge.failure(&arena, self.stored, text) else { return (0, false) };
        let changes = changes_of(&arena, &pair, None);
        let is_chosen = |change: &&Change| {
            self.groups.contains(&change.group)
                || spot(change).is_some_and(|spot| self.spots.contains(&spot))
        };
        let chosen = changes.iter().filter(is_chosen).count();
        (chosen, chosen == changes.len() && self.keeps_promise(&arena, pair.expected, pair.actual))
    }

    /// A `.tree` snapshot holds the very tree that was compared, so its edits are the changes.
    fn of_snapshot<'a>(
        &self,
        arena: &'a Arena,
        stored: &Parsed,
        pair: &Pair<'a>,
    ) -> Option<String> {
        let taken: Vec<bool> = self.changes.iter().map(|(_, is_chosen)| *is_chosen).collect();
        let merged = Edits::new(arena, pair.expected, pair.actual).apply(&taken);
        // A part of the changes can leave generated ids out of order.
        let rules = Rules {
            version: stored.version,
            level: None,
            ..self.judge.config.rules_for(self.judge.name).for_stored()
        };
        let merged =
            normalise(arena, merged, &rules).ok().filter(|merged| *merged != pair.expected)?;
        let mut text = String::new();
        let options =
            snapshot::Options { name: stored.name, version: stored.version, ..Default::default() };
        snapshot::print(merged, options, &mut text);
        let is_proved = snapshot::parse(arena, arena.alloc_str(&text))
            .is_ok_and(|read| read.tree == merged)
            && self.keeps_promise(arena, pair.expected, merged);
        // A runner stores it without the last line break.
        text.truncate(text.len() - usize::from(!self.stored.ends_with('\n')));
        is_proved.then_some(text)
    }
}
