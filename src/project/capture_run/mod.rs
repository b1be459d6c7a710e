//! [`CaptureRun`]: the command after `--`, and which trees it wrote.
//!
//! A tree is fresh if its file changed while the command ran, so any command will do. The claims
//! that `capture()` leaves only add to that: they tell whether tests were left out.

mod arguments;
mod command;
mod evidence;
mod starts;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub use evidence::Absence;
use evidence::{TestFile, Writer};
use serde::{Deserialize, Serialize};
pub use starts::Starts;

use super::sources::{Source, Sources};
use crate::engine::problem::Problem;
use crate::project::files;

pub const STATE_FOLDER: &str = ".treecheck";

/// What is known of the last run, which is kept so that a following `update` sees the same trees.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct CaptureRun {
    pub command: String,
    /// Why the run says nothing about the trees that it did not write.
    pub incomplete: Option<String>,
    pub failed: bool,
    /// The stamp of every tree's file as the run left it.
    stamps: BTreeMap<String, String>,
    fresh: BTreeSet<String>,
    /// For each tree that this run or an earlier one wrote, what did so last.
    #[serde(default)]
    writers: BTreeMap<String, Writer>,
    /// The test files that captured.
    #[serde(default)]
    test_files: BTreeMap<String, TestFile>,
    /// The runner's config, if the command named one.
    #[serde(default)]
    config: Option<String>,
}

/// What `capture()` records about one tree, or the reporter about one test file, with no name.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Claim {
    name: String,
    test: Option<String>,
    title: Option<String>,
    /// Whether the file leaves tests out.
    skips: bool,
    /// The titles of those, and of all its tests. Only a file's first claim has them.
    skipped: Option<Vec<String>>,
    titles: Vec<String>,
    /// From the reporter: why the runner may have left test files out.
    partial: Option<String>,
    argv: Vec<String>,
    script: Option<String>,
}

impl CaptureRun {
    /// The last run in the project at `root`. A record that cannot be read stops all pruning.
    pub fn last(root: &Path) -> Option<Self> {
        let bytes = std::fs::read(record_path(root)).ok()?;
        let damaged =
            || Self { incomplete: Some("its record is damaged".into()), ..Self::default() };
        Some(serde_json::from_reader(&bytes[..]).unwrap_or_else(|_| damaged()))
    }

    /// Runs the tests. Their standard output goes to standard error if a report needs it.
    pub fn run(
        command: &[String],
        root: &Path,
        folders: &[PathBuf],
        stdout_is_free: bool,
    ) -> Result<Self, Problem> {
        let words: Vec<&str> = command.iter().map(String::as_str).collect();
        let last = Self::last(root);
        let mut run = Self {
            command: shlex::try_join(words.iter().copied()).unwrap_or_else(|_| words.join(" ")),
            incomplete: Some("the tests did not finish".into()),
            stamps: stamps(&Sources::of_suite(folders, None).files),
            writers: last.as_ref().map(|last| last.writers.clone()).unwrap_or_default(),
            ..Self::default()
        };
        // If this process is killed, what is left on disk must not look like a whole run.
        run.save(root)?;

        let claims = tempfile::tempdir()
            .map_err(|error| Problem::io("create", &std::env::temp_dir(), &error))?;
        let absolute = |path: &Path| {
            std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned())
        };
        let mut tests = Command::new(which::which(words[0]).unwrap_or_else(|_| words[0].into()));
        tests.args(&words[1..]).env("TREECHECK_RUN", claims.path());
        tests.env("TREECHECK_ROOT", absolute(root)).env("TREECHECK_TREES", absolute(&folders[0]));
        tests.stdout(if stdout_is_free { Stdio::inherit() } else { std::io::stderr().into() });
        let status = command::run(&mut tests).map_err(|error| {
            // No test has run, so the record is what it was. If it cannot be put back, it forbids pruning.
            let _ = last.as_ref().map_or_else(
                || std::fs::remove_file(record_path(root)).is_ok(),
                |last| last.save(root).is_ok(),
            );
            let help = if root.join("node_modules/.bin").join(words[0]).exists() {
                format!("write `-- npx {}`", run.command)
            } else {
                "after `--`, give the command as you would type it, not in one pair of quotes"
                    .into()
            };
            Problem::new(format!("cannot run `{}`: {error}", words[0])).help(help)
        })?;

        let claims = read_claims(claims.path());
        let sources = Sources::of_suite(folders, None).files;
        let before = std::mem::replace(&mut run.stamps, stamps(&sources));
        let changed = run.stamps.iter().filter(|(name, stamp)| before.get(*name) != Some(stamp));
        run.fresh = changed.map(|(name, _)| name.clone()).collect();
        run.failed = !status.success();
        run.read_arguments(command, &claims);
        if run.failed {
            run.incomplete = Some(format!("the tests failed ({status})"));
        }
        run.note_writers(&sources, &claims);
        run.note_skips(&claims, &last.unwrap_or_default());
        run.save(root).map(|()| run)
    }

    /// The runner's own arguments count too, since `npm test` hides them.
    fn read_arguments(&mut self, command: &[String], claims: &[Claim]) {
        let scripts = claims.iter().filter_map(|claim| shlex::split(claim.script.as_ref()?));
        let lines: BTreeSet<_> =
            claims.iter().map(|claim| claim.argv.clone()).chain(scripts).collect();
        let lines = std::iter::once(command).chain(lines.iter().map(Vec::as_slice));
        let all: Vec<_> = lines.filter_map(arguments::read).collect();
        self.config = all.iter().find_map(|arguments| arguments.config.clone());
        let reported = || claims.iter().find_map(|claim| claim.partial.clone());
        self.incomplete = all.into_iter().find_map(|arguments| arguments.doubt).or_else(reported);
    }

    fn note_writers(&mut self, sources: &[Source], claims: &[Claim]) {
        let claims: BTreeMap<&str, &Claim> =
            claims.iter().map(|claim| (&*claim.name, claim)).collect();
        for source in sources.iter().filter(|source| self.fresh.contains(&source.name)) {
            let (test, title) = match claims.get(&*source.name) {
                Some(claim) => (claim.test.clone(), claim.title.clone()),
                None => (source.origin().flatten(), None),
            };
            self.test_files.extend(test.clone().map(|test| (test, TestFile::default())));
            let (command, config) = (self.command.clone(), self.config.clone());
            self.writers.insert(source.name.clone(), Writer { test, title, command, config });
        }
    }

    fn note_skips(&mut self, claims: &[Claim], last: &Self) {
        let listed: BTreeSet<_> = claims
            .iter()
            .filter(|claim| claim.skipped.is_some())
            .map(|claim| &claim.test)
            .collect();
        for claim in claims {
            let test = claim.test.clone().unwrap_or_default();
            let is_new = |title: &String| {
                last.test_files.get(&test).is_none_or(|file| !file.titles.contains(title))
            };
            let skips_new_title = claim.skipped.iter().flatten().any(is_new);
            let file = self.test_files.entry(test).or_default();
            file.skips_unnamed |= claim.skips && !listed.contains(&claim.test);
            file.skips_new_title |= skips_new_title;
            file.skipped.extend(claim.skipped.iter().flatten().cloned());
            file.titles.extend(claim.titles.iter().cloned());
        }
    }

    /// Whether the trees are exactly as this run left them.
    pub fn describes(&self, sources: &[Source]) -> bool {
        self.stamps == stamps(sources)
    }

    pub fn wrote(&self, source: &Source) -> bool {
        self.fresh.contains(&source.name)
    }

    /// Whether it, or an earlier run, wrote this tree.
    pub fn ever_wrote(&self, source: &Source) -> bool {
        self.writers.contains_key(&source.name)
    }

    /// Whether some tests may have been left out.
    pub fn may_be_partial(&self) -> bool {
        self.incomplete.is_some() || self.test_files.values().any(TestFile::skips)
    }

    fn save(&self, root: &Path) -> Result<(), Problem> {
        files::write_atomically(&root.join(STATE_FOLDER).join(".gitignore"), "*\n")?;
        let record =
            serde_json::to_string(self).map_err(|error| Problem::new(error.to_string()))?;
        files::write_atomically(&record_path(root), &record)
    }
}

fn record_path(root: &Path) -> PathBuf {
    root.join(STATE_FOLDER).join("last-run.json")
}

fn read_claims(folder: &Path) -> Vec<Claim> {
    let files = std::fs::read_dir(folder).into_iter().flatten().flatten();
    files
        .filter_map(|file| serde_json::from_reader(&std::fs::read(file.path()).ok()?[..]).ok())
        .collect()
}

fn stamps(sources: &[Source]) -> BTreeMap<String, String> {
    sources
        .iter()
        .filter_map(|source| Some((source.name.clone(), files::stamp(&source.path)?)))
        .collect()
}
