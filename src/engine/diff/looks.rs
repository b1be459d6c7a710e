//! What each group of changes does to a React Native screen.

use super::{Change, Edits, GroupId};
use crate::engine::layout::{Effect, Looks, Stage, Staged};
use crate::engine::tree::{Arena, Tree};

/// Each group costs two more layouts, so a tree with more nodes times groups than this is judged whole.
const MOST_WORK: usize = 20_000;

/// A tree, with its layouts.
pub struct Side<'s, 'a> {
    tree: Tree<'a>,
    pub staged: Staged<'s, 'a>,
}

pub struct Comparison<'s, 'a> {
    arena: &'a Arena,
    stage: Stage<'s>,
    pub sides: [Side<'s, 'a>; 2],
}

impl<'s, 'a> Comparison<'s, 'a> {
    pub fn new(arena: &'a Arena, stage: Stage<'s>, [old, new]: [Tree<'a>; 2]) -> Option<Self> {
        Some(Self {
            arena,
            stage,
            sides: [Side::new(arena, stage, old)?, Side::new(arena, stage, new)?],
        })
    }

    /// How the tree looks, and its greatest effect. The changes, one for each edit, get those of their group.
    pub fn judge(&self, edits: &Edits<'a>, changes: &mut [Change]) -> (Looks, Option<Effect>) {
        let [old, new] = &self.sides;
        let looks = old.staged.looks(&new.staged);
        let effect = (looks == Looks::Different)
            .then(|| old.staged.effect(&new.staged, edits.partners()))
            .flatten();
        let mut groups: Vec<GroupId> = changes.iter().map(|change| change.group).collect();
        groups.sort_unstable();
        groups.dedup();
        let is_whole = looks == Looks::Same || groups.len() == 1;
        if !is_whole && groups.len() * edits.partners().len() > MOST_WORK {
            return (looks, effect);
        }
        let judged: Vec<_> = match is_whole {
            true => vec![(looks, effect.clone()); groups.len()],
            false => groups
                .iter()
                .map(|&group| self.of_group(edits, changes, group).unwrap_or_default())
                .collect(),
        };
        for change in changes {
            let (looks, effect) = &judged[groups.partition_point(|&group| group < change.group)];
            (change.looks, change.effect) = (*looks, effect.clone().map(Box::new));
        }
        (looks, effect)
    }

    /// One change can undo another, so a group has to look alike when it comes first and when it comes last.
    fn of_group(
        &self,
        edits: &Edits<'a>,
        changes: &[Change],
        group: GroupId,
    ) -> Option<(Looks, Option<Effect>)> {
        let [old, new] = &self.sides;
        let with = |is_own: bool| {
            let taken: Vec<bool> =
                changes.iter().map(|change| (change.group == group) == is_own).collect();
            Side::new(self.arena, self.stage, edits.apply(&taken))
        };
        let without = with(false).filter(|without| without.tree != new.tree)?;
        let looks =
            Some(without.staged.looks(&new.staged)).filter(|&looks| looks != Looks::Unknown)?;
        with(true)
            .filter(|alone| alone.tree != old.tree && old.staged.looks(&alone.staged) == looks)?;
        let effect = || {
            without
                .staged
                .effect(&new.staged, Edits::new(self.arena, without.tree, new.tree).partners())
        };
        Some((looks, (looks == Looks::Different).then(effect).flatten()))
    }
}

impl<'s, 'a> Side<'s, 'a> {
    fn new(arena: &'a Arena, stage: Stage<'s>, tree: Tree<'a>) -> Option<Self> {
        Some(Self { tree, staged: Staged::new(arena, stage, tree.native_roots()?) })
    }
}
