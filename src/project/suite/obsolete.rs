//! The stage that finds orphans, the snapshots that no tree claims, and says which are safe to delete.

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::Suite;
use super::judge::Seen;
use super::selection::Selection;
use super::snapshots::Snapshots;
use crate::engine::config::Obsolete;
use crate::engine::problem::Problem;
use crate::engine::snapshot;
use crate::engine::tree::text::compose;
use crate::project::capture_run::Absence;
use crate::project::files;
use crate::project::pending::{self, Pending, Place, Target};
use crate::project::results::{Detail, Outcome, Results, Status};
use crate::project::store::Store;

#[derive(Default)]
pub struct Orphans {
    /// The names of their trees.
    pub trees: Vec<String>,
    /// The others, whose tests may have been left out.
    pub unjudged: Vec<String>,
    pub results: Results,
}

struct Orphan {
    tree: String,
    relative: String,
}

/// `stored` has the paths of all snapshots, below their folder.
pub fn judge(suite: &Suite, selection: &Selection, seen: &Seen, stored: Vec<String>) -> Orphans {
    let Some(snapshots) = &suite.snapshots else { return Orphans::default() };
    let mut orphans = find(&snapshots.store, stored, &seen.trees);
    orphans.retain(|orphan| suite.filter.is_named(&orphan.tree) && !seen.may_hide(&orphan.tree));
    let mut found = Orphans::default();
    for orphan in orphans {
        if suite.filter.is_due(&orphan.tree) {
            let Some(results) = orphan.judge(suite, snapshots, selection) else {
                found.unjudged.extend(selection.may_be_partial().then_some(orphan.tree));
                continue;
            };
            found.results = found.results.and(results);
        }
        found.trees.push(orphan.tree);
    }

    found
}

/// The stored snapshots that belong to none of `trees`.
fn find(store: &Store, stored: Vec<String>, trees: &[String]) -> Vec<Orphan> {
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
    /// What becomes of it; or nothing, if its tree may just have been left out of this run.
    fn judge(
        &self,
        suite: &Suite,
        snapshots: &Snapshots,
        selection: &Selection,
    ) -> Option<Results> {
        let (path, mut results) = (snapshots.store.folder.join(&self.relative), Results::default());
        let pending = match selection.absence(&self.tree) {
            Absence::Unknown => return None,
            _ if !suite.prune && suite.obsolete == Obsolete::Ignore => return Some(results),
            Absence::Gone if suite.prune => self.removal(snapshots, selection).map(Some),
            Absence::Gone => Ok(None),
            Absence::Doubtful(why) => {
                let cause = "it has no tree in this run, but --prune will not delete it";
                results.warnings.push(Problem::new(cause).help(why).in_file(&path));
                Ok(None)
            }
        };
        let result = pending
            .as_ref()
            .map(|_| (Status::Obsolete, Detail::snapshot(path)))
            .map_err(Problem::clone);
        let pending = pending.ok().flatten().map(Box::new);
        Some(results.and(Outcome { pending, ..Outcome::new(&self.tree, None, result) }.into()))
    }

    fn removal(&self, snapshots: &Snapshots, selection: &Selection) -> Result<Pending, Problem> {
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
        // The tree's stale file goes too, but only if `capture()` wrote it.
        let stale = selection.stale_file(&self.tree).filter(|stale| stale.origin().is_some());
        let place = Place::Tree {
            folder: snapshots.store.folder.clone(),
            was: std::fs::read(&path).ok().map(|bytes| pending::hash(&bytes)),
            name: None,
            capture: stale.map(|stale| stale.path.clone()),
        };
        Ok(Pending {
            target: Target { file: path, place },
            text: None,
            sides: None,
            obstacle: None,
        })
    }
}
