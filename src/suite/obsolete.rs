//! Snapshots that no tree claims, and when it is safe to delete them.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::selection::Selection;
use super::snapshots::{Mode, Snapshots};
use super::test_run::Absence;
use crate::config::Obsolete;
use crate::files;
use crate::problem::Problem;
use crate::read::{self};
use crate::report::{Detail, Outcome, Report, Status};
use crate::snapshot::{self, Store};
use crate::tree::text::compose;

pub struct Orphan {
    pub tree: String,
    relative: String,
}

/// The stored snapshots that belong to none of `trees`.
pub fn find(store: &Store, stored: Vec<String>, trees: &[&str]) -> Vec<Orphan> {
    let claimed: Vec<String> = trees.par_iter().map(|tree| Store::relative(tree)).collect();
    let claimed: HashSet<&String> = claimed.iter().collect();
    let mut unclaimed: Vec<String> =
        stored.into_par_iter().filter(|path| !claimed.contains(path)).collect();
    if !unclaimed.is_empty() {
        // Where the file system ignores case, `Login.tree` is the file that the tree `login` uses.
        let fold = |path: &str| compose(path).to_lowercase();
        let folded: HashMap<String, &String> =
            claimed.iter().map(|&path| (fold(path), path)).collect();
        let is_same =
            |a: &str, b: &str| same_file::is_same_file(store.folder.join(a), store.folder.join(b));
        unclaimed.retain(|path| {
            !folded.get(&fold(path)).is_some_and(|twin| is_same(path, twin).unwrap_or(false))
        });
    }
    let orphan = |relative: String| Orphan { tree: store.name_of(&relative), relative };
    let mut orphans: Vec<Orphan> = unclaimed.into_iter().map(orphan).collect();
    orphans.sort_by(|a, b| a.tree.cmp(&b.tree));
    orphans
}

impl Orphan {
    /// Adds what becomes of it to the report, and says whether it counts as obsolete at all.
    pub fn judge(
        &self,
        selection: &Selection,
        snapshots: &Snapshots,
        prune: bool,
        report: &mut Report,
    ) -> bool {
        let path = snapshots.store.folder.join(&self.relative);
        let status = match selection.absence(&self.tree) {
            Absence::Unknown => return false,
            _ if !prune && report.obsolete == Obsolete::Ignore => return true,
            Absence::Gone if prune => self.prune(snapshots, selection).map(|()| Status::Removed),
            Absence::Gone => Ok(Status::Obsolete),
            Absence::Doubtful(why) => {
                let cause = "it has no tree in this run, but --prune will not delete it";
                report.warnings.push(Problem::new(cause).help(why).in_file(&path));
                Ok(Status::Obsolete)
            }
        };
        let result = status.map(|status| (status, Detail::Snapshot { path, difference: None }));
        report.results.push(Outcome::new(&self.tree, None, result));
        true
    }

    fn prune(&self, snapshots: &Snapshots, selection: &Selection) -> Result<(), Problem> {
        let path = snapshots.store.folder.join(&self.relative);
        let stored = files::read_text(&path)?;
        if snapshot::is_newer(&stored) {
            return Err(snapshot::newer().in_file(&path));
        }
        if !stored.lines().any(snapshot::has_header) {
            let problem =
                Problem::new("treecheck did not write this file, so it will not delete it");
            return Err(problem
                .help("move it out of the snapshots folder, or delete it")
                .in_file(&path));
        }
        if snapshots.mode != Mode::Update {
            return Ok(());
        }
        // The tree's stale file goes too, but only if `capture()` wrote it.
        if let Some(stale) =
            selection.stale_file(&self.tree).filter(|stale| read::origin(&stale.path).is_some())
        {
            std::fs::remove_file(&stale.path)
                .map_err(|error| Problem::io("delete", &stale.path, &error))?;
        }
        snapshots.store.remove(&self.relative)
    }
}
