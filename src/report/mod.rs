//! [`Report`]: everything that a run found, as data, and the formats that it is written in.

pub mod github;
pub mod html;
pub mod human;
pub mod json;
pub mod junit;
pub mod markdown;
mod palette;
pub mod stories;
mod summary;
mod verdict;

use std::path::{Path, PathBuf};

pub use palette::Palette;
pub use verdict::{Verdict, unknown_group};

use crate::audit::Audited;
use crate::config::Obsolete;
use crate::diff::{Choice, Difference};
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
    /// Whether a query found too few or too many, or a review was abandoned.
    pub is_unmet: bool,
    /// Whether having no results is an answer, as when git finds no changed file.
    pub may_be_empty: bool,
    pub obsolete: Obsolete,
    pub run: Run,
}

/// What was run, so that a report can word its results and say what to type next.
#[derive(Default)]
pub struct Run {
    pub job: Job,
    /// Which of `snap`, `content` and `audit` it did.
    pub tasks: String,
    pub prunes: bool,
    /// The flags that say where things are, ready for a shell, each after a space.
    pub flags: String,
    /// The `--spec` flags and the name filters, in the same way.
    pub spec_flags: String,
    pub filters: String,
    /// The groups to list in full, in place of the usual report.
    pub listed: Choice,
    /// The command that made this report, without `treecheck`, if it is not a suite command.
    pub command: Option<String>,
    /// The test command that wrote the trees.
    pub tests: Option<String>,
    pub shard: Option<crate::suite::Shard>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Job {
    /// `snap`, `content`, `audit` or `check`.
    #[default]
    Check,
    Update,
    DryRun,
    Review,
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
        difference: Option<Box<Difference>>,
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

impl Outcome {
    /// Whether this is an audit in which no rule reached a verdict, which must not count as passed.
    pub fn is_unjudged(&self) -> bool {
        self.status == Status::Passed
            && matches!(&self.detail, Detail::Audit(audited) if audited.judged == 0)
    }

    pub fn difference(&self) -> Option<&Difference> {
        if let Detail::Snapshot { difference, .. } = &self.detail {
            difference.as_deref()
        } else {
            None
        }
    }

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
}
