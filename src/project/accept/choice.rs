//! [`Chosen`]: groups and kinds as a user names them, and the changes that they stand for.

use std::collections::{HashMap, HashSet};

use crate::engine::diff::causes::{self, Profile};
use crate::engine::diff::{Change, Choice, Gate, GroupId, Kind, unknown_group};
use crate::engine::layout::Looks;
use crate::engine::problem::Problem;
use crate::project::results::{Outcome, Results};

#[derive(Clone, Default)]
pub struct Chosen {
    pub groups: Vec<String>,
    pub kinds: Vec<Kind>,
    pub looks_same: bool,
}

impl Chosen {
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty() && self.kinds.is_empty() && !self.looks_same
    }

    /// Also gives a problem for each group that the results do not have. The id of a group with
    /// several different changes stands for exactly those, and may be from a report of more trees.
    pub(super) fn among(&self, results: &Results, gate: &Gate) -> (Choice, Vec<Problem>) {
        let mut choice =
            Choice { kinds: self.kinds.clone(), gate: gate.clone(), ..Choice::default() };
        if self.looks_same {
            choice.unseen = unseen(results);
        }
        if self.groups.is_empty() {
            return (choice, Vec::new());
        }
        let here: HashSet<GroupId> =
            members(results.outcomes.iter()).map(|one| one.group).collect();
        let mut causes = causes::join(members(results.outcomes.iter()));
        if !results.unselected.is_empty() {
            causes
                .extend(causes::join(members(results.outcomes.iter().chain(&results.unselected))));
        }
        causes.extend(here.iter().map(|&group| vec![group]));
        let causes: HashMap<String, Vec<GroupId>> =
            causes.into_iter().map(|cause| (GroupId::of_all(&cause).to_string(), cause)).collect();
        let mut problems = Vec::new();
        for id in &self.groups {
            let mut found = causes
                .get(id)
                .into_iter()
                .flatten()
                .filter(|group| here.contains(group))
                .peekable();
            problems.extend(found.peek().is_none().then(|| unknown_group(id)));
            choice.groups.extend(found);
        }
        (choice, problems)
    }
}

/// The groups that look the same somewhere, and nowhere look different or change a meaning.
fn unseen(results: &Results) -> HashSet<GroupId> {
    let changes =
        || results.outcomes.iter().filter_map(Outcome::difference).flat_map(|found| &found.changes);
    let is_seen = |change: &&Change| change.looks == Looks::Different || change.changes_meaning;
    let seen: HashSet<GroupId> = changes().filter(is_seen).map(|change| change.group).collect();
    let same = changes().filter(|change| change.looks == Looks::Same).map(|change| change.group);
    same.filter(|group| !seen.contains(group)).collect()
}

fn members<'r>(
    outcomes: impl Iterator<Item = &'r Outcome>,
) -> impl Iterator<Item = causes::Member<'r>> {
    outcomes.flat_map(|outcome| {
        let changes = outcome.difference().into_iter().flat_map(|difference| &difference.changes);
        changes.map(|change| causes::Member {
            tree: &outcome.tree,
            kind: change.kind,
            group: change.group,
            profile: Profile::of(change),
        })
    })
}
