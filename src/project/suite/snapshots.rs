//! One tree against its stored snapshot.

use std::collections::HashSet;
use std::io;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::engine::compare::Pair;
use crate::engine::diff::{self, Choice, Difference};
use crate::engine::input::{damage, decode};
use crate::engine::normalise::{Rules, normalise};
use crate::engine::problem::Problem;
use crate::engine::read::NamedTree;
use crate::engine::snapshot;
use crate::engine::tree::{Arena, Excuse, Excuses, Version, text};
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
    found: &'c NamedTree<'a>,
    rules: &'c Rules,
    path: &'c Path,
    inner_name: Option<&'c str>,
    /// The snapshot's text, if there is a snapshot.
    stored: Option<Result<&'a str, Problem>>,
}

struct Judgement {
    status: Status,
    difference: Option<Difference>,
    ignored: Excuses,
    is_outdated: bool,
}

impl From<Status> for Judgement {
    fn from(status: Status) -> Self {
        Self { status, difference: None, ignored: Excuses::default(), is_outdated: false }
    }
}

impl Snapshots {
    pub fn judge<'a>(
        &self,
        arena: &'a Arena,
        buffers: &'a mut Buffers,
        name: &str,
        found: &NamedTree<'a>,
        rules: &Rules,
    ) -> Result<(Status, Detail), Problem> {
        let rules = match found.stored_as {
            Some(_) => &Rules { is_stored: true, ..rules.clone() },
            None => rules,
        };
        let actual = normalise(arena, found.exact(arena, Version::LATEST), rules)?;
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
                return Ok((Status::Passed, Detail::snapshot(path)));
            }
            Ok(stored) => Some(decode(stored).map(|stored| text::keep(arena, stored))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(Problem::io("read", &path, &error)),
        };
        let case = Case { arena, found, rules, path: &path, inner_name, stored };
        let Judgement { status, difference, ignored, is_outdated } =
            match (&self.only, &case.stored) {
                (Some(only), None) if !only.new_trees.iter().any(|tree| tree == name) => {
                    Status::Missing.into()
                }
                (Some(only), Some(_)) => self.update_part(&case, &only.changes)?,
                _ if self.mode == Mode::Compare => self.compare(&case)?,
                _ => self.update(&case, printed)?,
            };
        Ok((
            status,
            Detail::Snapshot { path, difference: difference.map(Box::new), ignored, is_outdated },
        ))
    }

    /// A problem for each group that was to be accepted, and that no tree has.
    pub fn unknown_groups(&self) -> Vec<Problem> {
        let met = self.met.lock().unwrap_or_else(PoisonError::into_inner);
        let asked =
            self.only.iter().filter(|only| !only.is_reviewed).flat_map(|only| &only.changes.groups);
        asked.filter(|id| !met.contains(*id)).map(|id| diff::unknown_group(id)).collect()
    }

    fn compare(&self, case: &Case) -> Result<Judgement, Problem> {
        let Some((pair, version)) = case.pair()? else { return Ok(Status::Missing.into()) };
        let difference = pair.difference(case.arena, case.inner_name, self.detail);
        let is_outdated = version < Version::LATEST;
        // The file's bytes are not those that would be written, so something has to account for that.
        let is_respelt = pair.is_equal() && pair.ignored.is_empty() && !is_outdated;
        let ignored = if is_respelt { Excuse::Layout.into() } else { pair.ignored };
        Ok(Judgement {
            status: Status::failed_if(difference.is_some()),
            difference,
            ignored,
            is_outdated,
        })
    }

    fn update(&self, case: &Case, printed: &str) -> Result<Judgement, Problem> {
        match case.stored {
            Some(Ok(stored)) if stored.lines().eq(printed.lines()) => {
                return Ok(Status::Passed.into());
            }
            Some(Ok(stored)) if snapshot::is_newer(stored) => {
                return Err(snapshot::newer().in_file(case.path));
            }
            _ => {}
        }
        if let Ok(Some((pair, Version::LATEST))) = case.pair() {
            // Otherwise two machines would take turns at rewriting the file.
            let is_chance = |excuse| matches!(excuse, Excuse::FloatNoise | Excuse::ClassOrder);
            if !pair.ignored.is_empty() && pair.ignored.iter().all(is_chance) {
                return Ok(Judgement { ignored: pair.ignored, ..Status::Passed.into() });
            }
        }
        if self.mode == Mode::DryRun {
            // A damaged snapshot has no changes to show, and would be written all the same.
            let difference = self.compare(case).ok().and_then(|judgement| judgement.difference);
            return Ok(Judgement { difference, ..Status::Written.into() });
        }
        files::write_atomically(case.path, printed).map(|()| Status::Written.into())
    }

    /// The difference is what is left; in a dry run, what would be accepted. The snapshot stays in
    /// its version, since what a later one adds has been shown to nobody.
    fn update_part(&self, case: &Case, choice: &Choice) -> Result<Judgement, Problem> {
        let Case { arena, inner_name, .. } = *case;
        let Some((Pair { expected, actual, .. }, version)) =
            case.pair()?.filter(|(pair, _)| !pair.is_equal())
        else {
            return Ok(Status::Passed.into());
        };
        let merged = diff::accept(arena, expected, actual, |change| {
            let is_chosen = choice.has(change.kind, change.group);
            if is_chosen && let Ok(mut met) = self.met.lock() {
                met.insert(change.group.to_string());
            }
            is_chosen
        });
        // A part of the changes can leave generated ids out of order.
        let rules = Rules { version, ..case.rules.for_stored() };
        let merged = if merged == actual {
            merged
        } else {
            normalise(arena, merged, &rules).unwrap_or(merged)
        };
        let status = if merged == expected { Status::Failed } else { Status::Written };
        let [old, new] =
            if self.mode == Mode::DryRun { [expected, merged] } else { [merged, actual] };
        if status == Status::Written && self.mode != Mode::DryRun {
            let mut printed = String::new();
            snapshot::print(
                merged,
                snapshot::Options { name: inner_name, version, ..Default::default() },
                &mut printed,
            );
            files::write_atomically(case.path, &printed)?;
        }
        Ok(Judgement {
            difference: diff::compare(arena, old, new, inner_name, self.detail),
            ..status.into()
        })
    }
}

impl<'a> Case<'a, '_> {
    /// The snapshot beside the tree, and its version.
    fn pair(&self) -> Result<Option<(Pair<'a>, Version)>, Problem> {
        let Some(stored) = self.stored.clone() else { return Ok(None) };
        let parsed = stored.and_then(|text| {
            snapshot::parse(self.arena, text).map_err(|problem| damage::explain(text, problem))
        });
        let parsed = parsed.map_err(|problem| unreadable(problem, self.path))?;
        Ok(Some((Pair::of_snapshot(self.arena, &parsed, self.found, self.rules)?, parsed.version)))
    }
}

fn unreadable(problem: Problem, path: &Path) -> Problem {
    let help = "restore it from version control, or run `treecheck update` to write it again";
    if problem.is_like(&snapshot::newer()) { problem } else { problem.help(help) }.in_file(path)
}
