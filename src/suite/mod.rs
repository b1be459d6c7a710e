//! A [`Suite`]: a project's trees, each read once and judged in every way that was asked for.

mod filter;
mod obsolete;
mod snapshots;
mod sources;
mod workspace;

use std::path::PathBuf;

pub use filter::Filter;
pub use snapshots::{Mode, Snapshots};
pub use sources::{Source, Sources, name_within, walk};
pub use workspace::{Opened, Workspace, in_parallel};

use crate::config::{Config, Obsolete};
use crate::meaning::Wording;
use crate::problem::Problem;
use crate::report::{Detail, Outcome, Report, Status};
use crate::spec::Check;
use crate::words;

pub struct Suite {
    pub config: Config,
    /// Where the trees are: the config's folders, unless a flag named others.
    pub roots: Vec<PathBuf>,
    pub filter: Filter,
    pub snapshots: Option<Snapshots>,
    pub prune: bool,
    pub checks: Vec<Check>,
}

/// What came of one file.
#[derive(Default)]
struct Judged {
    /// The names of its trees, those that the filter left out too.
    trees: Vec<String>,
    unread: bool,
    results: Vec<Outcome>,
    warnings: Vec<Problem>,
}

impl Suite {
    pub fn run(&self, report: &mut Report) -> Result<(), Problem> {
        let store = self.snapshots.as_ref().map(|snapshots| &snapshots.store);
        let folder = store.map(|store| store.folder.as_path());
        let updates =
            self.snapshots.as_ref().is_some_and(|snapshots| snapshots.mode == Mode::Update);
        let _lock = store.filter(|_| updates).map(|store| store.lock());
        let (sources, stored) = rayon::join(|| self.sources(), || store.map(|store| store.list()));
        let sources = sources?;
        // With `--trees`, the project's other trees are out of this run, but they are not gone.
        let has_others = self.roots != self.config.trees && store.is_some();
        let others = if has_others {
            Sources::of_suite(&self.config.trees, folder).files
        } else {
            Vec::new()
        };

        if store.is_some() {
            let names: Vec<&str> =
                sources.files.iter().chain(&others).map(|source| &*source.name).collect();
            report
                .problems
                .extend(self.config.scopes.iter().flat_map(|scope| scope.trees.unmatched(&names)));
        }
        if updates && !report.problems.is_empty() {
            return Err(
                Problem::new("no snapshot was written").help("correct the config, and run again")
            );
        }

        let judged = in_parallel(&sources.files, |workspace, source| self.judge(workspace, source));
        let mut trees = Vec::new();
        let mut unread: Vec<&Source> = others.iter().filter(|other| other.path.exists()).collect();
        for (file, source) in judged.into_iter().zip(&sources.files) {
            trees.extend(file.trees);
            unread.extend(file.unread.then_some(source));
            report.results.extend(file.results);
            report.warnings.extend(file.warnings);
        }
        let mut names: Vec<&str> = trees.iter().map(String::as_str).collect();
        report.problems.extend(self.checks.iter().flat_map(|check| check.trees.unmatched(&names)));

        let mut orphans = match (store, stored) {
            (Some(store), Some(stored)) => obsolete::find(store, stored?, &names),
            _ => Vec::new(),
        };
        // Files named one by one say nothing about the snapshots of other files.
        let only_files = has_others && !self.roots.iter().any(|root| root.is_dir());
        orphans.retain(|orphan| {
            !unread.iter().any(|source| source.covers(&orphan.tree))
                && (!only_files || sources.files.iter().any(|source| source.covers(&orphan.tree)))
        });
        names.extend(orphans.iter().map(|orphan| &*orphan.tree));
        report.problems.extend(self.filter.unmatched(&names));
        if let Some(snapshots) =
            self.snapshots.as_ref().filter(|_| self.prune || report.obsolete != Obsolete::Ignore)
        {
            orphans.retain(|orphan| self.filter.matches(&orphan.tree));
            report
                .results
                .extend(orphans.into_iter().map(|orphan| orphan.outcome(snapshots, self.prune)));
        }
        report.skipped = sources.skipped;
        Ok(())
    }

    fn sources(&self) -> Result<Sources, Problem> {
        let help =
            "put view trees there (`treecheck init` says how), or name their folder with --trees";
        // A folder that is not there would make every snapshot of its trees look obsolete.
        if let Some(root) = self.roots.iter().find(|root| !root.exists() && root.as_os_str() != "-")
        {
            return Err(Problem::new("there is no such folder or file").help(help).in_file(root));
        }
        let snapshots = self.snapshots.as_ref().map(|snapshots| snapshots.store.folder.as_path());
        let sources = Sources::of_suite(&self.roots, snapshots);
        if sources.files.is_empty() {
            let roots: Vec<_> = self.roots.iter().map(|root| root.display().to_string()).collect();
            let skipped = match sources.skipped.len() {
                0 => String::new(),
                n => format!(
                    ", only {} of other kinds, such as {}",
                    words::count(n, "file"),
                    sources.skipped[0].display()
                ),
            };
            return Err(Problem::new(format!(
                "there are no trees in {}{skipped}",
                roots.join(", ")
            ))
            .help(help));
        }
        Ok(sources)
    }

    fn judge(&self, workspace: &mut Workspace, source: &Source) -> Judged {
        let unread = |results| Judged {
            trees: vec![source.name.clone()],
            unread: true,
            results,
            warnings: Vec::new(),
        };
        if !self.filter.matches(&source.name) {
            return unread(Vec::new());
        }
        let Opened { arena, buffers, document } = match workspace.open(source) {
            Ok(opened) => opened,
            Err(problem) => {
                return unread(vec![Outcome::new(&source.name, Some(&source.path), Err(problem))]);
            }
        };
        let mut judged = Judged { warnings: document.warnings, ..Judged::default() };
        for found in document.trees {
            let name = source.tree_name(found.entry);
            let mut add =
                |result| judged.results.push(Outcome::new(&name, Some(&source.path), result));
            if let Some(snapshots) = &self.snapshots {
                add(snapshots.judge(
                    arena,
                    buffers,
                    &name,
                    found.tree,
                    &self.config.rules_for(&name),
                ));
            }
            let mut wording = None;
            for check in self.checks.iter().filter(|check| check.trees.matches(&name)) {
                let failures =
                    check.run(wording.get_or_insert_with(|| Wording::of(arena, found.tree)));
                let status = if failures.is_empty() { Status::Passed } else { Status::Failed };
                add(Ok((status, Detail::Check { name: check.name.clone(), failures })));
            }
            judged.trees.push(name);
        }
        judged
    }
}
