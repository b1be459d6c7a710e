//! One tree against its stored snapshot.

use std::collections::HashSet;
use std::io;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::engine::diff::{self, Choice, Difference};
use crate::engine::input::{damage, decode};
use crate::engine::normalise::{Rules, normalise, renormalise};
use crate::engine::problem::Problem;
use crate::engine::snapshot;
use crate::engine::tree::{Arena, Tree, text};
use crate::project::files;
use crate::project::results::{Detail, Status};
use crate::project::store::Store;
use crate::project::workspace::Buffers;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Compare,
    Update,
    /// Say what an update would write.
    DryRun,
}

pub struct Snapshots {
    pub store: Store,
    pub mode: Mode,
    pub detail: diff::Detail,
    /// What an update accepts, if not everything.
    pub only: Option<Accept>,
    /// The groups of `only` that were met.
    pub met: Mutex<HashSet<String>>,
}

pub struct Accept {
    pub changes: Choice,
    /// The trees without a snapshot that get one.
    pub new_trees: Vec<String>,
    /// Whether the ids come from a review, and so cannot be misspelt.
    pub is_reviewed: bool,
}

/// One tree and its snapshot.
struct Case<'a, 'c> {
    arena: &'a Arena,
    actual: Tree<'a>,
    rules: &'c Rules,
    path: &'c Path,
    inner_name: Option<&'c str>,
    /// The snapshot's text, if there is a snapshot.
    stored: Option<Result<&'a str, Problem>>,
}

type Judgement = Result<(Status, Option<Difference>), Problem>;

impl Snapshots {
    pub fn judge<'a>(
        &self,
        arena: &'a Arena,
        buffers: &'a mut Buffers,
        name: &str,
        tree: Tree<'a>,
        rules: &Rules,
    ) -> Result<(Status, Detail), Problem> {
        let actual = normalise(arena, tree, rules)?;
        let relative = Store::relative(name);
        let inner_name = Store::inner_name(name, &relative);
        let path = self.store.folder.join(&relative);
        let Buffers { printed, stored } = buffers;
        snapshot::print(
            actual,
            snapshot::Options { name: inner_name, ..Default::default() },
            printed,
        );

        let stored = match files::read_bytes(&path, stored) {
            // Nearly every tree of nearly every run ends here, with its snapshot never parsed.
            Ok(stored) if stored == printed.as_bytes() => {
                return Ok((Status::Passed, Detail::Snapshot { path, difference: None }));
            }
            Ok(stored) => Some(decode(stored).map(|stored| text::keep(arena, stored))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(Problem::io("read", &path, &error)),
        };
        let case = Case { arena, actual, rules, path: &path, inner_name, stored };
        let (status, difference) = match (&self.only, &case.stored) {
            (Some(only), None) if !only.new_trees.iter().any(|tree| tree == name) => {
                (Status::Missing, None)
            }
            (Some(only), Some(_)) => self.update_part(&case, &only.changes)?,
            _ if self.mode == Mode::Compare => self.compare(&case)?,
            _ => self.update(&case, printed)?,
        };
        Ok((status, Detail::Snapshot { path, difference: difference.map(Box::new) }))
    }

    /// A problem for each group that was to be accepted, and that no tree has.
    pub fn unknown_groups(&self) -> Vec<Problem> {
        let met = self.met.lock().unwrap_or_else(PoisonError::into_inner);
        let asked =
            self.only.iter().filter(|only| !only.is_reviewed).flat_map(|only| &only.changes.groups);
        asked.filter(|id| !met.contains(*id)).map(|id| diff::unknown_group(id)).collect()
    }

    fn compare(&self, case: &Case) -> Judgement {
        let Some(expected) = case.expected()? else { return Ok((Status::Missing, None)) };
        let difference =
            diff::compare(case.arena, expected, case.actual, case.inner_name, self.detail);
        Ok((Status::failed_if(difference.is_some()), difference))
    }

    fn update(&self, case: &Case, printed: &str) -> Judgement {
        match case.stored {
            Some(Ok(stored)) if stored.lines().eq(printed.lines()) => Ok((Status::Passed, None)),
            Some(Ok(stored)) if snapshot::is_newer(stored) => {
                Err(snapshot::newer().in_file(case.path))
            }
            // A damaged snapshot has no changes to show, and would be written all the same.
            _ if self.mode == Mode::DryRun => Ok((
                Status::Written,
                self.compare(case).ok().and_then(|(_, difference)| difference),
            )),
            _ => files::write_atomically(case.path, printed).map(|()| (Status::Written, None)),
        }
    }

    /// The difference is what is left; in a dry run, what would be accepted.
    fn update_part(&self, case: &Case, choice: &Choice) -> Judgement {
        let Case { arena, actual, inner_name, .. } = *case;
        let Some(expected) = case.expected()?.filter(|&expected| expected != actual) else {
            return Ok((Status::Passed, None));
        };
        let merged = diff::accept(arena, expected, actual, |change| {
            let is_chosen = choice.has(change.kind, change.group);
            if is_chosen && let Ok(mut met) = self.met.lock() {
                met.insert(change.group.to_string());
            }
            is_chosen
        });
        // A part of the changes can leave generated ids out of order.
        let merged = if merged == actual {
            merged
        } else {
            renormalise(arena, merged, case.rules).unwrap_or(merged)
        };
        let status = if merged == expected { Status::Failed } else { Status::Written };
        if self.mode == Mode::DryRun {
            return Ok((status, diff::compare(arena, expected, merged, inner_name, self.detail)));
        }
        if status == Status::Written {
            let mut printed = String::new();
            snapshot::print(
                merged,
                snapshot::Options { name: inner_name, ..Default::default() },
                &mut printed,
            );
            files::write_atomically(case.path, &printed)?;
        }
        Ok((status, diff::compare(arena, merged, actual, inner_name, self.detail)))
    }
}

impl<'a> Case<'a, '_> {
    /// The stored tree under today's rules, so that a new `redact` works before any update.
    fn expected(&self) -> Result<Option<Tree<'a>>, Problem> {
        let Some(stored) = self.stored.clone() else { return Ok(None) };
        let parsed = stored.and_then(|text| {
            snapshot::parse(self.arena, text).map_err(|problem| damage::explain(text, problem))
        });
        let tree = parsed.map_err(|problem| unreadable(problem, self.path))?.tree;
        Ok(Some(if tree == self.actual {
            tree
        } else {
            renormalise(self.arena, tree, self.rules).unwrap_or(tree)
        }))
    }
}

fn unreadable(problem: Problem, path: &Path) -> Problem {
    let help = "restore it from version control, or run `treecheck update` to write it again";
    if problem.is_like(&snapshot::newer()) { problem } else { problem.help(help) }.in_file(path)
}
