//! [`Selection`]: which of a project's tree files are in this run, and which only exist.

use std::path::{Path, PathBuf};

use super::test_run::{Absence, TestRun};
use super::{Source, Sources};
use crate::config::Config;
use crate::problem::Problem;
use crate::report::Report;
use crate::words;

/// Where a run's trees come from.
pub enum Origin {
    /// The config's folders, or those of `--trees`.
    Paths(Vec<PathBuf>),
    /// Every `.snap` file in the project.
    SnapFiles,
}

/// What a test run has to do with this one.
pub enum Tests {
    JustRan(TestRun),
    /// Judge the last run's trees, if the files are still as it left them.
    Remembered,
    Ignored,
}

pub struct Selection<'c> {
    config: &'c Config,
    pub files: Vec<Source>,
    /// The project's other trees, when a flag named different ones. They are not gone.
    pub others: Vec<Source>,
    /// Files in the folder that tests write to, which the test run did not write.
    pub stale: Vec<Source>,
    /// Files named one by one say nothing about the snapshots of other files.
    only_files: bool,
    test_run: Option<TestRun>,
    /// Why an earlier test run, whose trees have since changed, still forbids pruning.
    old_doubt: Option<String>,
}

impl<'c> Selection<'c> {
    pub fn new(
        config: &'c Config,
        origin: &Origin,
        tests: Tests,
        snapshots: Option<&Path>,
        report: &mut Report,
    ) -> Result<Self, Problem> {
        let (roots, sources) = match origin {
            Origin::Paths(roots) => (&roots[..], Sources::of_suite(roots, snapshots)),
            Origin::SnapFiles => (&[][..], Sources::of_snap_files(&config.root)),
        };
        let is_own = roots == config.trees;
        let mut others =
            if is_own { Vec::new() } else { Sources::of_suite(&config.trees, snapshots).files };
        others.retain(|other| other.path.exists());
        let only_files = !is_own && !roots.is_empty() && !roots.iter().any(|root| root.is_dir());
        let mut selection = Self {
            config,
            files: sources.files,
            others,
            stale: Vec::new(),
            only_files,
            test_run: None,
            old_doubt: None,
        };
        report.skipped = sources.skipped;

        match tests {
            Tests::JustRan(run) => {
                report.tests_failed = run.failed;
                selection.narrow_to(run, roots, report)?;
            }
            Tests::Remembered if !roots.is_empty() => match TestRun::last(&config.root) {
                Some(run) if !selection.files.is_empty() && run.describes(&selection.files) => {
                    selection.narrow_to(run, roots, report)?
                }
                run => selection.old_doubt = run.and_then(|run| run.incomplete),
            },
            _ => {}
        }
        selection.refuse_if_empty(origin, &report.skipped).map(|()| selection)
    }

    fn narrow_to(
        &mut self,
        run: TestRun,
        roots: &[PathBuf],
        report: &mut Report,
    ) -> Result<(), Problem> {
        let (fresh, rest): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.files).into_iter().partition(|file| run.wrote(file));
        let mut note = format!("`{}` wrote {}", run.command, words::count(fresh.len(), "tree"));
        if !rest.is_empty() {
            note += &format!(
                "; {} left out (--all-trees checks every file)",
                words::count(rest.len(), "other")
            );
        }
        report.notes.push(("Test run", note));
        report.notes.extend(
            run.incomplete
                .iter()
                .map(|why| ("Partial", format!("{why}, so nothing counts as obsolete"))),
        );
        if fresh.is_empty() {
            let cause = format!("`{}` wrote no trees to {}", run.command, roots[0].display());
            return Err(Problem::new(cause).help(match &run.incomplete {
                Some(why) => format!(
                    "{why}; run it again, or check the files that are there with --all-trees"
                ),
                None => {
                    "call capture() in a test, or have the command write its trees there".into()
                }
            }));
        }
        let (stale, others): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|file| file.path.starts_with(&roots[0]));
        self.others.extend(others);
        (self.files, self.stale, self.test_run) = (fresh, stale, Some(run));
        Ok(())
    }

    fn refuse_if_empty(&self, origin: &Origin, skipped: &[PathBuf]) -> Result<(), Problem> {
        let help = "put view trees there (`treecheck init` says how), name their folder with --trees, \
             or read Jest's and Vitest's snapshots with --snap-files";
        let Origin::Paths(roots) = origin else {
            let none = Problem::new("there are no .snap files in this project")
                .help("run it from the repository's root");
            return if self.files.is_empty() { Err(none) } else { Ok(()) };
        };
        // A folder that is not there would make every snapshot of its trees look obsolete.
        if let Some(root) = roots.iter().find(|root| !root.exists() && root.as_os_str() != "-") {
            return Err(Problem::new("there is no such folder or file").help(help).in_file(root));
        }
        if self.files.is_empty() {
            let roots: Vec<_> = roots.iter().map(|root| root.display().to_string()).collect();
            let skipped = skipped.first().map(|first| {
                format!(
                    ", only {} of other kinds, such as {}",
                    words::count(skipped.len(), "file"),
                    first.display()
                )
            });
            return Err(Problem::new(format!(
                "there are no trees in {}{}",
                roots.join(", "),
                skipped.unwrap_or_default()
            ))
            .help(help));
        }
        Ok(())
    }

    /// Whether trees may be missing only because their tests did not run.
    pub fn may_be_partial(&self) -> bool {
        self.test_run.as_ref().is_some_and(TestRun::may_be_partial)
    }

    pub fn stale_file(&self, tree: &str) -> Option<&Source> {
        self.stale.iter().find(|source| source.covers(tree))
    }

    /// What it means that a stored snapshot has no tree in this run.
    pub fn absence(&self, tree: &str) -> Absence {
        let file = tree.split_once("::").map(|(file, _)| file);
        let is_read = || self.files.iter().any(|source| source.covers(tree));
        // It was stored with `--snap-files`, and this run is without.
        let has_snap_file =
            file.is_some_and(|file| self.config.root.join(format!("{file}.snap")).is_file());
        let is_elsewhere =
            self.only_files || has_snap_file || self.others.iter().any(|other| other.covers(tree));
        match (&self.test_run, &self.old_doubt) {
            _ if is_elsewhere && !is_read() => Absence::Unknown,
            (Some(run), _) => run.absence(tree, self.stale_file(tree), &self.config.root),
            (None, Some(why)) => Absence::Doubtful(format!(
                "in the last test run {why}; run all the tests, or add --all-trees"
            )),
            (None, None) => Absence::Gone,
        }
    }
}
