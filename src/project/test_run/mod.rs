//! [`TestRun`]: the command after `--`, and which trees it wrote.
//!
//! A tree is fresh if its file changed while the command ran, so any command will do. The claims
//! that `capture()` leaves only add to that: they tell whether tests were left out.

mod filtered;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde::{Deserialize, Serialize};

use super::sources::{Source, Sources};
use crate::engine::problem::Problem;
use crate::project::files;

use crate::engine::tree::name::file_part;

const STATE_FOLDER: &str = ".treecheck";

/// What is known of the last run, which is kept so that a following `update` sees the same trees.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct TestRun {
    pub command: String,
    /// Why the run says nothing about the trees that it did not write.
    pub incomplete: Option<String>,
    pub failed: bool,
    /// The stamp of every tree's file as the run left it.
    stamps: BTreeMap<String, String>,
    fresh: BTreeSet<String>,
    /// The trees that this run or an earlier one wrote.
    ever_written: BTreeSet<String>,
    /// The test files that captured, and whether each skipped tests.
    tests: BTreeMap<String, bool>,
}

/// What `capture()` records about one tree.
#[derive(Deserialize)]
struct Claim {
    test: Option<String>,
    #[serde(default)]
    skips: bool,
    #[serde(default)]
    argv: Vec<String>,
    script: Option<String>,
}

/// What a run says about a snapshot whose tree it did not write.
pub enum Absence {
    /// Its test may just not have run.
    Unknown,
    /// It is obsolete, but might not be, for this reason. It fails a run and is not deleted.
    Doubtful(String),
    Gone,
}

impl TestRun {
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
        let mut run = Self {
            command: shlex::try_join(words.iter().copied()).unwrap_or_else(|_| words.join(" ")),
            incomplete: Some("the tests did not finish".into()),
            stamps: stamps(&Sources::of_suite(folders, None).files),
            ever_written: Self::last(root).unwrap_or_default().ever_written,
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
        let status = tests.status().map_err(|error| {
            let help = if root.join("node_modules/.bin").join(words[0]).exists() {
                format!("write `-- npx {}`", run.command)
            } else {
                "after `--`, give the command as you would type it, not in one pair of quotes"
                    .into()
            };
            Problem::new(format!("cannot run `{}`: {error}", words[0])).help(help)
        })?;

        let claims = read_claims(claims.path());
        let before =
            std::mem::replace(&mut run.stamps, stamps(&Sources::of_suite(folders, None).files));
        let changed = run.stamps.iter().filter(|(name, stamp)| before.get(*name) != Some(stamp));
        run.fresh = changed.map(|(name, _)| name.clone()).collect();
        run.ever_written.extend(run.fresh.iter().cloned());
        for claim in &claims {
            *run.tests.entry(claim.test.clone().unwrap_or_default()).or_default() |= claim.skips;
        }
        let scripts = claims.iter().filter_map(|claim| shlex::split(claim.script.as_ref()?));
        let lines = std::iter::once(command.to_vec())
            .chain(claims.iter().map(|claim| claim.argv.clone()))
            .chain(scripts);
        run.failed = !status.success();
        run.incomplete = match lines.into_iter().find_map(|line| filtered::by(&line)) {
            _ if run.failed => Some(format!("the tests failed ({status})")),
            filter => filter.map(|filter| format!("the tests were filtered by `{filter}`")),
        };
        run.save(root).map(|()| run)
    }

    /// Whether the trees are exactly as this run left them.
    pub fn describes(&self, sources: &[Source]) -> bool {
        self.stamps == stamps(sources)
    }

    pub fn wrote(&self, source: &Source) -> bool {
        self.fresh.contains(&source.name)
    }

    /// Whether some tests may have been left out.
    pub fn may_be_partial(&self) -> bool {
        self.incomplete.is_some() || self.tests.values().any(|&skips| skips)
    }

    /// `stale` is the file of the snapshot's tree, if an earlier run or a person left one.
    pub fn absence(&self, tree: &str, stale: Option<&Source>, root: &Path) -> Absence {
        let was_written = self.ever_written.contains(file_part(tree));
        let test = stale.and_then(|stale| stale.origin()).flatten();
        let doubt = |reason: &str| Absence::Doubtful(reason.to_owned());
        match test.as_ref().map(|test| (test, self.tests.get(test))) {
            _ if self.incomplete.is_some() => Absence::Unknown,
            Some((_, Some(true))) => Absence::Unknown,
            Some((test, None)) if root.join(test).exists() => doubt(&format!(
                "{test} captured nothing, so it may have been skipped; if not, delete the tree's file and run the tests again"
            )),
            Some(_) => Absence::Gone,
            None if self.may_be_partial() => Absence::Unknown,
            None if was_written => Absence::Gone,
            None if stale.is_some() => doubt(
                "no test has ever written its tree; keep hand-made trees in a second `trees` folder",
            ),
            None => doubt(
                "its test may be in a file that is skipped; if not, run `treecheck update --prune --all-trees`",
            ),
        }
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
