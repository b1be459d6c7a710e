//! [`Report`]: a run's results with their words, its groups, its summary and its verdict.

mod audit;
mod exit;
pub mod groups;
mod headlines;
pub mod names;
mod notes;
pub mod summary;

use std::path::PathBuf;

pub use audit::notes as audit_notes;
pub use exit::Exit;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::sentences::Worded;
use crate::engine::config::Obsolete;
use crate::engine::diff::Gate;
use crate::engine::problem::Problem;
use crate::project::accept::Chosen;
pub use crate::project::results::Status;
use crate::project::results::{self, Note, Results};
use crate::project::shard::{Shard, Share};

pub type Outcome = results::Outcome<Worded>;
pub type Detail = results::Detail<Worded>;

/// More lines for the summary, each with a title.
pub type Notes = Vec<(&'static str, String)>;

/// The fields that it shares with [`Results`] are described there.
#[derive(Default, Serialize, Deserialize)]
pub struct Report {
    pub results: Vec<Outcome>,
    #[serde(skip)]
    pub accepted: Option<Box<Report>>,
    pub problems: Vec<Problem>,
    pub warnings: Vec<Problem>,
    pub skipped: Vec<PathBuf>,
    #[serde(skip)]
    pub notes: Notes,
    pub unjudged: Vec<String>,
    pub share: Option<Share>,
    pub tests_failed: bool,
    pub may_be_empty: bool,
    /// Whether a query found too few or too many, or a review was abandoned.
    pub is_unmet: bool,
    pub run: Run,
}

/// What was run, so that a report can word its results and say what to type next.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Run {
    pub job: Job,
    /// Which of `snap`, `content` and `audit` it did.
    pub tasks: String,
    pub has_spec: bool,
    pub prunes: bool,
    pub obsolete: Obsolete,
    /// The flags that say where things are, ready for a shell, each after a space.
    pub flags: String,
    /// The `--spec` flags and the name filters, in the same way.
    pub spec_flags: String,
    pub filters: String,
    /// The `--baseline` flag, likewise.
    pub baseline_flag: String,
    /// The groups to list in full, in place of the usual report.
    #[serde(skip)]
    pub listed: Chosen,
    /// The command that made this report, without `treecheck`, if it is not a suite command.
    pub command: Option<String>,
    /// Whether it is only about the snapshots of the last run of Jest or Vitest.
    pub is_last_run: bool,
    /// The test command that wrote the trees.
    #[serde(skip)]
    pub tests: Option<String>,
    pub shard: Option<Shard>,
    /// The only changes that fail a `diff`, unless it is empty.
    #[serde(skip)]
    pub fails_on: Gate,
}

#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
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

impl Report {
    pub fn new(mut run: Run, results: Results) -> Self {
        let Results {
            outcomes,
            unselected: _,
            accepted,
            problems,
            warnings,
            skipped,
            notes,
            unjudged,
            share,
            tests_failed,
            may_be_empty,
        } = results;
        let mut results: Vec<Outcome> =
            outcomes.into_par_iter().map(|outcome| outcome.map_changes(Worded::new)).collect();
        groups::join_causes(&mut results);
        run.tests = notes.iter().find_map(|note| match note {
            Note::CaptureRun { command, .. } => Some(command.clone()),
            _ => None,
        });
        let notes = notes.into_iter().flat_map(|note| notes::lines(note, &results, &run)).collect();
        // Once they are stored, only version control can show them again.
        let of_stored = Run { command: Some("diff --git HEAD".into()), ..Run::default() };
        let accepted = (!accepted.is_empty()).then(|| {
            Box::new(Self::new(of_stored, Results { outcomes: accepted, ..Results::default() }))
        });
        Self {
            results,
            accepted,
            problems,
            warnings,
            skipped,
            notes,
            unjudged,
            share,
            tests_failed,
            may_be_empty,
            is_unmet: false,
            run,
        }
    }

    /// The changes and the missing snapshots in some results that are still needed.
    pub fn preview(run: Run, results: &Results) -> Self {
        let copy = |outcome: &results::Outcome| {
            let detail = results::Detail::snapshot(PathBuf::new())
                .with_difference(outcome.difference().cloned().map(Box::new));
            let result = Ok((outcome.status, detail));
            let own = results::Outcome::new(&outcome.tree, outcome.file.as_deref(), result);
            results::Outcome { line: outcome.line, ..own }
        };
        Self::new(
            run,
            Results { outcomes: results.outcomes.iter().map(copy).collect(), ..Results::default() },
        )
    }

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

impl From<Problem> for Report {
    fn from(problem: Problem) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }
}
