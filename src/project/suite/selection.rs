//! The stage that chooses trees. A [`Selection`] says which of a project's tree files are in
//! this run, and which only exist.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::engine::config::Config;
use crate::engine::problem::Problem;
use crate::engine::tree::name;
use crate::engine::words;
use crate::project::capture_run::{Absence, CaptureRun, Starts};
use crate::project::results::{Note, Results};
use crate::project::sources::{Source, Sources, covering, name_within};
use crate::project::store::Store;
use crate::project::workspace::in_parallel;

/// Where a run's trees come from.
pub enum Origin {
    /// The config's folders, or those of `--trees`.
    Paths(Vec<PathBuf>),
    /// Every `.snap` file in the project.
    SnapFiles,
}

/// What a test run has to do with this one.
#[derive(Clone)]
pub enum Tests {
    JustRan(CaptureRun),
    /// Judge the last run's trees, if the files are still as it left them. If that run failed,
    /// a check fails too: the screens of the tests that failed are not among the trees.
    Remembered {
        is_check: bool,
    },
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
    /// The trees that tests which were left out may write, going by old files and snapshots.
    pub left_out: Vec<String>,
    skipped: Vec<PathBuf>,
    capture_run: Option<CaptureRun>,
    /// Whether that run was an earlier command's.
    is_earlier: bool,
    tests_failed: bool,

    /// The last test run, if this one does not go by it.
    old_run: Option<CaptureRun>,
    /// Whether the folders are taken as they are, whatever that run says.
    trusts_folders: bool,
    starts: Starts,
}

impl<'c> Selection<'c> {
    pub fn new(
        config: &'c Config,
        origin: &Origin,
        tests: Tests,
        snapshots: Option<&Path>,
    ) -> Self {
        let (roots, mut sources) = match origin {
            Origin::Paths(roots) => (&roots[..], Sources::of_suite(roots, snapshots)),
            Origin::SnapFiles => (&[][..], Sources::of_snap_files(&config.root)),
        };
        let is_own = roots == config.trees;
        let mut others =
            if is_own { Vec::new() } else { Sources::of_suite(&config.trees, snapshots).files };
        others.retain(|other| other.path.exists());
        if snapshots == Some(&config.snapshots) {
            refuse_borrowed_names(&mut sources.files, &others, config);
        }
        others.append(&mut sources.dangling);
        others.sort_by(|a, b| a.name.cmp(&b.name));
        let only_files = !is_own && !roots.is_empty() && !roots.iter().any(|root| root.is_dir());
        let mut selection = Self {
            config,
            files: sources.files,
            others,
            stale: Vec::new(),
            only_files,
            left_out: Vec::new(),
            skipped: sources.skipped,
            capture_run: None,
            is_earlier: false,
            tests_failed: false,

            old_run: None,
            trusts_folders: matches!(tests, Tests::Ignored),
            starts: Starts::read(&config.root),
        };
        match tests {
            Tests::JustRan(run) => {
                selection.tests_failed = run.failed;
                selection.narrow_to(run, roots);
            }
            Tests::Remembered { is_check } if !roots.is_empty() => {
                match CaptureRun::last(&config.root) {
                    Some(run) if !selection.files.is_empty() && run.describes(&selection.files) => {
                        (selection.is_earlier, selection.tests_failed) =
                            (true, run.failed && is_check);
                        selection.narrow_to(run, roots);
                    }
                    run => selection.old_run = run,
                }
            }
            Tests::Ignored if !roots.is_empty() => {
                selection.old_run = CaptureRun::last(&config.root)
            }
            _ => {}
        }
        selection
    }

    fn narrow_to(&mut self, run: CaptureRun, roots: &[PathBuf]) {
        // Trees in a later folder are made by hand, and are judged in every run.
        let is_due = |file: &Source| {
            run.wrote(file) || !(file.path.starts_with(&roots[0]) || run.ever_wrote(file))
        };
        (self.files, self.stale) = std::mem::take(&mut self.files).into_iter().partition(is_due);
        self.capture_run = Some(run);
        if self.may_be_partial() {
            let store = Store { folder: self.config.snapshots.clone() };
            let stored =
                store.list().unwrap_or_default().into_iter().map(|path| store.name_of(&path));
            let files = self.stale.iter().chain(&self.others).map(|file| file.name.clone());
            self.left_out = files.chain(stored).collect();
        }
    }

    /// What a report says about how the trees were chosen.
    pub fn results(&self) -> Results {
        let notes = self.capture_run.iter().flat_map(|run| {
            let ran = Note::CaptureRun {
                command: run.command.clone(),
                is_earlier: self.is_earlier,
                wrote: self.files.iter().filter(|file| run.wrote(file)).count(),
                left_out: self.stale.len(),
            };
            std::iter::once(ran).chain(run.incomplete.clone().map(Note::Partial))
        });
        let (skipped, tests_failed) = (self.skipped.clone(), self.tests_failed);
        Results { notes: notes.collect(), skipped, tests_failed, ..Results::default() }
    }

    pub fn refuse_if_empty(&self, origin: &Origin) -> Result<(), Problem> {
        let skipped = &self.skipped;
        let help = "put view trees there (`treecheck init` says how), name their folder with --trees, \
             or read Jest's and Vitest's snapshots with --snap-files";
        let Origin::Paths(roots) = origin else {
            let none = Problem::new("there are no .snap files or other snapshots in this project")
                .help("run it from the repository's root");
            return if self.files.is_empty() { Err(none) } else { Ok(()) };
        };
        if let Some(run) =
            self.capture_run.as_ref().filter(|run| !self.files.iter().any(|file| run.wrote(file)))
        {
            let cause = format!("`{}` wrote no trees to {}", run.command, roots[0].display());
            return Err(Problem::new(cause).help(match &run.incomplete {
                Some(why) => {
                    format!(
                        "{why}; run it again, or check the files that are there with --all-trees"
                    )
                }
                None => {
                    "call capture() in a test, or have the command write its trees there".into()
                }
            }));
        }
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
        self.capture_run.as_ref().is_some_and(CaptureRun::may_be_partial)
    }

    /// Whether the tests failed or were filtered, so that any tree may be missing.
    pub fn is_incomplete(&self) -> bool {
        self.capture_run.as_ref().is_some_and(|run| run.incomplete.is_some())
    }

    /// The config's globs that match no tree. They are found before anything is written, because a
    /// misspelt one would store its trees under the wrong rules.
    pub fn dead_globs(&self) -> Vec<Problem> {
        let files: Vec<&Source> =
            self.files.iter().chain(&self.others).chain(&self.stale).collect();
        let mut names: Vec<&str> = files.iter().map(|source| &*source.name).collect();
        names.extend(self.left_out.iter().map(String::as_str));
        if self.is_incomplete()
            || self.config.unmatched(&names.iter().copied().collect()).is_empty()
        {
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
                .open(source, self.config)
                .map(|opened| opened.document.trees)
                .unwrap_or_default();
            trees.iter().map(|found| source.tree_name(found.entry)).collect::<Vec<_>>()
        });
        names.extend(entries.iter().flatten().map(String::as_str));
        self.config.unmatched(&names.into_iter().collect())
    }

    pub fn stale_file(&self, tree: &str) -> Option<&Source> {
        covering(&self.stale, tree)
    }

    /// What it means that a stored snapshot has no tree in this run.
    pub fn absence(&self, tree: &str) -> Absence {
        let file = Some(name::split(tree)).and_then(|(file, entry)| entry.and(Some(file)));
        let is_read = || covering(&self.files, tree).is_some();
        // It was stored with `--snap-files`, and this run is without.
        let has_snap_file =
            file.is_some_and(|file| self.config.root.join(format!("{file}.snap")).is_file());
        let is_elsewhere =
            self.only_files || has_snap_file || covering(&self.others, tree).is_some();
        match (&self.capture_run, &self.old_run) {
            _ if is_elsewhere && !is_read() => Absence::Unknown,
            (Some(run), _) => run.absence(tree, self.stale_file(tree), &self.config.root),
            (None, Some(run)) if !self.trusts_folders => run.later_absence(tree, &self.config.root),
            _ => Absence::Gone,
        }
    }

    pub fn has_test_run(&self) -> bool {
        self.capture_run.is_some()
    }

    /// Whether a tree's tests have run since they wrote it. `test` is the file that captured it.
    pub fn is_old(&self, source: &Source, test: Option<&str>) -> bool {
        self.capture_run.is_none()
            && (self.old_run.as_ref().is_some_and(|run| run.passed_over(source))
                || test.is_some_and(|test| self.starts.is_after(test, &source.path)))
    }
}

/// With `--trees fixtures/login`, the tree `login/error` is called `error`. It must not take the
/// snapshot of the project's own `error`.
fn refuse_borrowed_names(files: &mut [Source], others: &[Source], config: &Config) {
    let owners: HashMap<String, &Source> =
        others.iter().map(|other| (name::folded(&other.name), other)).collect();
    for file in files.iter_mut().filter(|_| !owners.is_empty()) {
        if let Some(owner) = owners.get(&name::folded(&file.name))
            && let Some(own) = name_within(&config.trees, &file.path)
            && own != owner.name
        {
            let cause =
                format!("with these --trees it would take the snapshot of `{}`", owner.name);
            let help = format!("leave out --trees, and name it as `{own}`");
            file.problem = Some(Box::new(Problem::new(cause).help(help).in_file(&file.path)));
        }
    }
}
