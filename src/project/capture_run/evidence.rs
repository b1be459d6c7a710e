//! What a test run shows about a snapshot whose tree it did not write.

use std::collections::BTreeSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::CaptureRun;
use crate::engine::tree::name::file_part;
use crate::project::sources::Source;

pub enum Absence {
    /// Its test may just not have run.
    Unknown,
    /// It is obsolete, but might not be, for this reason. It fails a run and is not deleted.
    Doubtful(String),
    /// Its test ran in full, or no longer exists.
    Gone,
}

/// What last wrote a tree.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Writer {
    /// The test's file and title, as far as `capture()` told them.
    pub test: Option<String>,
    pub title: Option<String>,
    pub command: String,
    pub config: Option<String>,
}

/// What ran of a test file.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct TestFile {
    /// Whether it left out tests that are not among `skipped`.
    pub skips_unnamed: bool,
    pub skipped: BTreeSet<String>,
    pub titles: BTreeSet<String>,
    /// Whether a skipped test is new since the run before, and so may be an old one renamed.
    pub skips_new_title: bool,
}

impl Writer {
    fn may_exist(&self, root: &Path) -> bool {
        self.test.as_ref().is_none_or(|test| root.join(test).exists())
    }
}

impl TestFile {
    pub fn skips(&self) -> bool {
        self.skips_unnamed || !self.skipped.is_empty()
    }
}

const ALL_TREES: &str = "if it is gone, run `treecheck update --prune --all-trees`";

impl CaptureRun {
    /// `stale` is the file of the snapshot's tree, if an earlier run or a person left one.
    pub fn absence(&self, tree: &str, stale: Option<&Source>, root: &Path) -> Absence {
        let writer = self.writers.get(file_part(tree));
        let test = writer.and_then(|writer| writer.test.clone()).or_else(|| stale?.origin()?);
        let advice = if stale.is_some() {
            "if it is gone, delete the tree's file and its snapshot"
        } else {
            ALL_TREES
        };
        let doubt = |reason: &str| Absence::Doubtful(format!("{reason}; {advice}"));
        match (test, writer) {
            _ if self.incomplete.is_some() => Absence::Unknown,
            (_, Some(writer)) if writer.config != self.config && writer.may_exist(root) => {
                doubt(&format!("it was written under another config, by `{}`", writer.command))
            }
            (Some(test), _) => match (self.test_files.get(&test), writer.and_then(|writer| writer.title.as_ref())) {
                (None, _) if root.join(&test).exists() => doubt(&format!("{test} captured nothing, so it may have been skipped")),
                (None, _) if self.may_be_partial() => doubt(&format!("{test} is gone, but its tests may have moved among skipped ones")),
                (Some(file), None) if file.skips() => Absence::Unknown,
                (Some(file), Some(title)) if file.skips_unnamed || file.skipped.contains(title) => Absence::Unknown,
                (Some(file), _) if file.skips_new_title => doubt(&format!("its test may be a skipped one of {test}, renamed")),
                _ => Absence::Gone,
            },
            _ if self.may_be_partial() => Absence::Unknown,
            (None, Some(writer)) if writer.command == self.command => Absence::Gone,
            (None, Some(writer)) => doubt(&format!("it was written by another command, `{}`", writer.command)),
            (None, None) if stale.is_some() => {
                Absence::Doubtful("no test has ever written its tree; keep hand-made trees in a second `trees` folder".into())
            }
            (None, None) => doubt("its test may be in a file that is skipped"),
        }
    }

    /// The same, where the trees have changed since this run, so that it is not what wrote them.
    pub fn later_absence(&self, tree: &str, root: &Path) -> Absence {
        match (
            &self.incomplete,
            self.writers.get(file_part(tree)).and_then(|writer| writer.test.as_ref()),
        ) {
            (Some(why), _) => Absence::Doubtful(format!(
                "in the last test run {why}; run all the tests, or add --all-trees"
            )),
            (None, Some(test)) if root.join(test).exists() => Absence::Doubtful(format!(
                "{test} captured it, and may not have run since its file went; {ALL_TREES}"
            )),
            _ => Absence::Gone,
        }
    }

    /// Whether this run ran the tests of a tree without writing it, and nothing has written it since.
    pub fn passed_over(&self, source: &Source) -> bool {
        let ran = |writer: &Writer| {
            self.incomplete.is_none()
                || writer.test.as_ref().is_some_and(|test| self.test_files.contains_key(test))
        };
        !self.wrote(source)
            && self.writers.get(&source.name).is_some_and(ran)
            && self.stamps.get(&source.name) == crate::project::files::stamp(&source.path).as_ref()
    }
}
