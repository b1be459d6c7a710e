//! [`Report`]: everything that a run found, as data. Each other file here writes it in one format.

pub mod human;
pub mod json;
mod palette;
mod summary;

use std::path::{Path, PathBuf};

pub use palette::Palette;

use crate::audit::Audited;
use crate::config::Obsolete;
use crate::diff::LineDiff;
use crate::problem::Problem;
use crate::spec::Failure;

#[derive(Default)]
pub struct Report {
    pub results: Vec<Outcome>,
    /// What could not be checked, apart from single trees.
    pub problems: Vec<Problem>,
    pub warnings: Vec<Problem>,
    /// Files in a trees folder that were not read.
    pub skipped: Vec<PathBuf>,
    /// More lines for the summary, each with a title.
    pub notes: Vec<(&'static str, String)>,
    /// Whether the command after `--` failed.
    pub tests_failed: bool,
    /// Whether a query found too few or too many, over all its trees.
    pub is_unmet: bool,
    pub obsolete: Obsolete,
    pub run: Run,
}

/// What was run, so that a report can word its results and say what to type next.
#[derive(Default)]
pub struct Run {
    pub job: Job,
    /// The flags that say where things are, ready for a shell, each after a space.
    pub flags: String,
    /// The `--spec` flags and the name filters, in the same way.
    pub spec_flags: String,
    pub filters: String,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Job {
    #[default]
    Check,
    Update,
    DryRun,
    Diff,
    Query,
}

/// The result for one tree, or for one check on one tree.
pub struct Outcome {
    pub tree: String,
    /// The file that the tree came from, and the line where it starts.
    pub file: Option<PathBuf>,
    pub line: usize,
    pub status: Status,
    pub detail: Detail,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Passed,
    Failed,
    Missing,
    Obsolete,
    Written,
    Removed,
    Error,
}

pub enum Detail {
    /// A comparison with the snapshot, or the old file, at `path`.
    Snapshot {
        path: PathBuf,
        diff: Option<Box<LineDiff>>,
    },
    Check {
        name: String,
        failures: Vec<Failure>,
    },
    Audit(Box<Audited>),
    Texts(Vec<String>),
    /// The tree as its snapshot would hold it, and what its file was read as.
    Shown {
        text: String,
        format: &'static str,
    },
    /// With a note on the nearest miss, if there were too few.
    Matches {
        matches: Vec<Match>,
        note: Option<String>,
    },
    Error(Box<Problem>),
}

#[derive(serde::Serialize)]
pub struct Match {
    pub path: String,
    pub description: String,
    #[serde(rename = "type")]
    pub kind: String,
    pub role: Option<String>,
    pub name: String,
    pub test_id: Option<String>,
    /// From `--suggest`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub selector: Option<String>,
}

/// How a run ends, and its exit code.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Passed = 0,
    Failed = 1,
    CouldNotCheck = 2,
}

impl Outcome {
    pub fn matches(&self) -> &[Match] {
        if let Detail::Matches { matches, .. } = &self.detail { matches } else { &[] }
    }

    pub fn new(tree: &str, file: Option<&Path>, result: Result<(Status, Detail), Problem>) -> Self {
        let (status, detail) = result.unwrap_or_else(|mut problem| {
            problem.file = problem.file.or_else(|| file.map(Path::to_owned));
            (Status::Error, Detail::Error(Box::new(problem)))
        });
        Self { tree: tree.to_owned(), file: file.map(Path::to_owned), line: 1, status, detail }
    }
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Missing => "missing",
            Self::Obsolete => "obsolete",
            Self::Written => "written",
            Self::Removed => "removed",
            Self::Error => "error",
        }
    }
}

impl Report {
    /// The problems of the run as a whole, then those of single trees.
    pub fn errors(&self) -> impl Iterator<Item = &Problem> {
        self.problems.iter().chain(self.results.iter().filter_map(
            |outcome| match &outcome.detail {
                Detail::Error(problem) => Some(&**problem),
                _ => None,
            },
        ))
    }

    pub fn fails(&self, outcome: &Outcome) -> bool {
        match outcome.status {
            Status::Failed if self.run.job == Job::Query => false,
            Status::Failed | Status::Missing | Status::Error => true,
            Status::Obsolete => self.obsolete == Obsolete::Fail,
            Status::Passed | Status::Written | Status::Removed => false,
        }
    }

    /// Says that every tree came from `file`, in place of the temporary one that was read.
    pub fn rename_file(&mut self, file: &Path) {
        for outcome in &mut self.results {
            outcome.file = None;
            if let Detail::Error(problem) = &mut outcome.detail {
                problem.file = Some(file.to_owned());
            }
        }
    }

    /// Makes it an error to have checked nothing, which must never look like a pass.
    pub fn refuse_empty_run(&mut self) {
        let counts = |outcome: &Outcome| outcome.status != Status::Obsolete || self.fails(outcome);
        if self.problems.is_empty() && !self.results.iter().any(counts) {
            let help = "widen the filter, or add a check or a tree that it matches";
            self.problems.push(Problem::new("nothing was checked").help(help));
        }
    }

    pub fn verdict(&self) -> Verdict {
        if self.errors().next().is_some() {
            Verdict::CouldNotCheck
        } else if self.tests_failed
            || self.is_unmet
            || self.results.iter().any(|outcome| self.fails(outcome))
        {
            Verdict::Failed
        } else {
            Verdict::Passed
        }
    }
}
