//! A [`Suite`]: a project's trees, each read once and judged in every way that was asked for.

mod filter;
mod obsolete;
mod selection;
mod shard;
mod snapshots;
mod sources;
mod test_run;
mod workspace;

use std::collections::HashSet;

pub use filter::Filter;
pub use selection::{Origin, Tests};
pub use shard::Shard;
pub use snapshots::{Accept, Mode, Snapshots};
pub use sources::{Source, Sources, name_within};
pub use test_run::TestRun;
pub use workspace::{Opened, Workspace, in_parallel};

use crate::audit::Audit;
use crate::config::Config;
use crate::config::globs::NameGlob;
use crate::meaning::Subject;
use crate::problem::Problem;
use crate::report::{Detail, Outcome, Report, Status};
use crate::spec::{Check, Failure};
use crate::tree::name::file_part;
use crate::words;
use selection::Selection;
use test_run::Absence;

pub struct Suite {
    pub config: Config,
    pub origin: Origin,
    pub filter: Filter,
    pub snapshots: Option<Snapshots>,
    pub prune: bool,
    pub checks: Vec<Check>,
    pub audit: Option<Audit>,
}

/// What came of one file.
#[derive(Default)]
struct Judged {
    /// The names of its trees, those that the filter left out too.
    trees: Vec<String>,
    /// Whether it was not read, or could not be, so that it may hold any entries.
    is_unread: bool,
    is_broken: bool,
    results: Vec<Outcome>,
    warnings: Vec<Problem>,
}

impl Suite {
    pub fn run(&self, tests: Tests, report: &mut Report) -> Result<(), Problem> {
        let store = self.snapshots.as_ref().map(|snapshots| &snapshots.store);
        let updates =
            self.snapshots.as_ref().is_some_and(|snapshots| snapshots.mode == Mode::Update);
        let _lock = store.filter(|_| updates).map(|store| store.lock());
        let folder = store.map(|store| store.folder.as_path());
        let (selection, stored) = rayon::join(
            || Selection::new(&self.config, &self.origin, tests, folder, report),
            || store.map(|store| store.list()).transpose(),
        );
        let (selection, stored) = (selection?, stored?);

        let left_out = selection.left_out();
        report.problems.extend(self.dead_globs(&selection, &left_out));
        if updates && !report.problems.is_empty() {
            return Err(
                Problem::new("no snapshot was written").help("correct the config, and run again")
            );
        }

        let checks = self.prepared_checks(&selection, report);
        let judged = in_parallel(&selection.files, |workspace, source| {
            self.judge(workspace, source, &checks)
        });
        let (mut trees, mut broken, mut unread) = (Vec::new(), Vec::new(), HashSet::new());
        report.results.reserve(judged.len());
        for (file, source) in judged.into_iter().zip(&selection.files) {
            trees.extend(file.trees);
            broken.extend(file.is_broken.then_some(source));
            unread.extend(file.is_unread.then_some(&*source.name));
            report.results.extend(file.results);
            report.warnings.extend(file.warnings);
        }
        let mut names: Vec<&str> = trees.iter().map(String::as_str).collect();
        let known: Vec<&str> = names.iter().copied().chain(left_out.iter().map(|n| &**n)).collect();
        let dead = self.checks.iter().flat_map(|check| check.trees.unmatched(&known));
        if selection.is_incomplete() { &mut report.warnings } else { &mut report.problems }
            .extend(dead);
        let is_unread = |tree: &str| {
            unread.contains(file_part(tree)) || broken.iter().any(|file| file.covers(tree))
        };
        if let Some(audit) = &self.audit {
            let known: HashSet<&str> = names.iter().copied().collect();
            let is_gone = |tree: &str| {
                !known.contains(tree)
                    && !is_unread(tree)
                    && matches!(selection.absence(tree), Absence::Gone)
            };
            audit.finish(report, &|tree| self.filter.matches(tree) && is_gone(tree))?;
        }

        let mut orphans = store
            .zip(stored)
            .map(|(store, stored)| obsolete::find(store, stored, &names))
            .unwrap_or_default();
        orphans.retain(|orphan| self.filter.is_named(&orphan.tree) && !is_unread(&orphan.tree));
        let has_own_trees = names.iter().any(|name| self.filter.matches(name));
        if let Some(snapshots) = &self.snapshots {
            let unjudged = orphans.extract_if(.., |orphan| {
                self.filter.is_due(&orphan.tree)
                    && !orphan.judge(&selection, snapshots, self.prune, report)
            });
            let unjudged: Vec<_> = unjudged.collect();
            if let Some(first) = unjudged.first().filter(|_| selection.may_be_partial()) {
                let (count, first) = (words::count(unjudged.len(), "snapshot"), &first.tree);
                let note = format!("{count}, such as {first}, whose tests may have been left out");
                report.notes.push(("Unjudged", note));
            }
        }
        names.extend(orphans.iter().map(|orphan| &*orphan.tree));
        report.problems.extend(self.filter.unmatched(&names));
        if let Some(shard) = self.filter.shard {
            // A small suite can leave a shard with nothing. Merging refuses a whole that is empty.
            report.may_be_empty = !has_own_trees;
            report.notes.push((
                "Shard",
                format!("{shard}; `treecheck merge` joins the shards' JSON reports"),
            ));
        }
        Ok(())
    }

    /// The checks that can run, each with what already fails in the tree that it starts from.
    fn prepared_checks(
        &self,
        selection: &Selection,
        report: &mut Report,
    ) -> Vec<(&Check, Vec<Failure>)> {
        let befores = in_parallel(&self.checks, |workspace, check| {
            self.before(workspace, check, &selection.files)
        });
        let mut checks = Vec::new();
        for (check, before) in self.checks.iter().zip(befores) {
            let has_trees = || selection.files.iter().any(|file| check.trees.matches(&file.name));
            match before {
                Ok(failures) => checks.push((check, failures)),
                // A filtered run may have captured neither side of a transition.
                Err(_) if selection.may_be_partial() && !has_trees() => {}
                Err(problem) => report.problems.push(problem),
            }
        }
        checks
    }

    /// The config's globs that match no tree. They are found before anything is written, because a
    /// misspelt one would store its trees under the wrong rules.
    fn dead_globs(&self, selection: &Selection, left_out: &[String]) -> Vec<Problem> {
        let files: Vec<&Source> =
            selection.files.iter().chain(&selection.others).chain(&selection.stale).collect();
        let mut names: Vec<&str> = files.iter().map(|source| &*source.name).collect();
        names.extend(left_out.iter().map(String::as_str));
        if selection.is_incomplete() || self.config.unmatched(&names).is_empty() {
            return Vec::new();
        }
        // The glob may be for an entry of a file, or for a file that only `--snap-files` reads.
        let snap_files = Sources::of_snap_files(&self.config.root).files;
        let bundles: Vec<&Source> = files
            .iter()
            .copied()
            .chain(&snap_files)
            .filter(|source| source.may_hold_many())
            .collect();
        let entries = in_parallel(&bundles, |workspace, source| {
            let trees = workspace
                .open(source, &self.config)
                .map(|opened| opened.document.trees)
                .unwrap_or_default();
            trees.iter().map(|found| source.tree_name(found.entry)).collect::<Vec<_>>()
        });
        names.extend(entries.iter().flatten().map(String::as_str));
        self.config.unmatched(&names)
    }

    /// What fails in the tree that a check's `since` names.
    fn before(
        &self,
        workspace: &mut Workspace,
        check: &Check,
        files: &[Source],
    ) -> Result<Vec<Failure>, Problem> {
        let Some((name, site)) = &check.since else { return Ok(Vec::new()) };
        let missing = || {
            let names: Vec<&str> = files.iter().map(|file| &*file.name).collect();
            site.problem(format!("there is no tree named `{name}`"))
                .help(NameGlob::new(name).advice(&names))
        };
        let source = files.iter().find(|file| file.covers(name)).ok_or_else(missing)?;
        let opened = workspace.open(source, &self.config)?;
        let found = opened
            .document
            .trees
            .iter()
            .find(|found| source.tree_name(found.entry) == *name)
            .ok_or_else(missing)?;
        Ok(check.run_before(name, &Subject::new(opened.arena, found.tree)))
    }

    fn judge(
        &self,
        workspace: &mut Workspace,
        source: &Source,
        checks: &[(&Check, Vec<Failure>)],
    ) -> Judged {
        let unread =
            || Judged { trees: vec![source.name.clone()], is_unread: true, ..Judged::default() };
        if !self.filter.matches(&source.name) && !source.may_hold_many() {
            return unread();
        }
        let Opened { arena, buffers, document } = match workspace.open(source, &self.config) {
            Ok(opened) => opened,
            Err(problem) => {
                let outcome = Outcome::new(&source.name, Some(&source.path), Err(problem));
                let results =
                    self.filter.is_due(&source.name).then_some(outcome).into_iter().collect();
                return Judged { is_broken: true, results, ..unread() };
            }
        };
        let warnings =
            if self.filter.is_due(&source.name) { document.warnings } else { Vec::new() };
        let count = document.trees.len();
        let (trees, results) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut judged = Judged { trees, results, warnings, ..Judged::default() };
        for found in document.trees {
            let name = source.tree_name(found.entry);
            let mut add = |result| {
                judged.results.push(Outcome {
                    line: found.line,
                    ..Outcome::new(&name, Some(&source.path), result)
                });
            };
            if self.filter.matches(&name) {
                if let Some(snapshots) = &self.snapshots {
                    add(snapshots.judge(
                        arena,
                        buffers,
                        &name,
                        found.tree,
                        &self.config.rules_for(&name),
                    ));
                }
                let subject = Subject::new(arena, found.tree);
                for (check, before) in checks.iter().filter(|(check, _)| check.trees.matches(&name))
                {
                    let failures = [before.clone(), check.run(&subject)].concat();
                    let status = if failures.is_empty() { Status::Passed } else { Status::Failed };
                    add(Ok((status, Detail::Check { name: check.name.clone(), failures })));
                }
                if let Some((status, audited)) = self
                    .audit
                    .as_ref()
                    .and_then(|audit| audit.judge(&self.config.audit, &name, &subject))
                {
                    add(Ok((status, Detail::Audit(Box::new(audited)))));
                }
            }
            judged.trees.push(name);
        }
        judged
    }
}
