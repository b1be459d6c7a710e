//! [`Results`]: everything that a run found, as data.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::pending::Pending;
use super::shard::{Shard, Share};
use crate::engine::audit::AuditResult;
use crate::engine::audit::baseline::Fixed;
use crate::engine::compare::Pair;
use crate::engine::config::Config;
use crate::engine::diff::{self, Change, Difference};
use crate::engine::entry::FailedCheck;
use crate::engine::meaning::{Order, TextBlocks};
use crate::engine::problem::Problem;
use crate::engine::spec::Failure;
use crate::engine::tree::{Arena, EqualityRules, Tree};
use crate::engine::words::clip;

/// Each stage of a run returns its own, and [`Results::and`] joins them.
#[derive(Default)]
#[must_use]
pub struct Results {
    pub outcomes: Vec<Outcome>,
    /// Those of trees outside the filter, where they were compared to learn the groups.
    pub unselected: Vec<Outcome>,
    /// The changes that have just been stored, and the checks that fail on what is stored now.
    pub accepted: Vec<Outcome>,
    /// What could not be checked, apart from single trees.
    pub problems: Vec<Problem>,
    pub warnings: Vec<Problem>,
    /// Files in a trees folder that were not read.
    pub skipped: Vec<PathBuf>,
    pub notes: Vec<Note>,
    /// The trees and snapshots that the test run may have left out.
    pub unjudged: Vec<String>,
    pub share: Option<Share>,
    /// Whether the command after `--` failed.
    pub tests_failed: bool,
    /// Whether having no outcomes is an answer, as when git finds no changed file.
    pub may_be_empty: bool,
}

/// A fact about the run as a whole, for its summary.
pub enum Note {
    /// The trees are those that a test command wrote, just now or earlier.
    CaptureRun {
        command: String,
        is_earlier: bool,
        wrote: usize,
        left_out: usize,
    },
    /// Why the test run may have left tests out.
    Partial(String),
    /// Snapshots whose tests may not have run.
    Unjudged {
        count: usize,
        first: String,
    },
    /// Snapshots with a chosen change that could not be proved apart from the others.
    Held {
        count: usize,
        first: String,
    },
    Shard(Shard),
    /// The last run of Jest or Vitest has left nothing to accept.
    NoFailedSnapshots,
    /// None of so many snapshot files has changed since a revision.
    Unchanged {
        files: usize,
        revision: String,
    },
    /// The audit ran, and had no rule for so many trees.
    Audit {
        passed_over: usize,
    },
    /// What the baseline had that is no longer found, and what it holds now if it was written.
    Baseline {
        file: PathBuf,
        fixed: Vec<Fixed>,
        written: Option<BaselineSize>,
    },
}

pub struct BaselineSize {
    pub findings: usize,
    pub added: usize,
}

/// The result for one tree, or for one check on one tree. `C` is [`Change`], until a report has put
/// the changes into words.
#[derive(Serialize, Deserialize)]
pub struct Outcome<C = Change> {
    pub tree: String,
    /// The file that the tree came from, and the line where it starts, or 0 if that is not known.
    pub file: Option<PathBuf>,
    pub line: usize,
    pub status: Status,
    pub detail: Detail<C>,
    /// For a tree that only one side has.
    pub tree_note: Option<Box<TreeNote>>,
    /// Whether `[accept] protect` keeps it from being accepted in bulk.
    pub is_protected: bool,
    #[serde(skip)]
    pub pending: Option<Box<Pending>>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TreeNote {
    RenamedFrom(String),
    RenamedTo(String),
    /// Its first few texts. In a comparison, those that the other side has nowhere come first.
    Says(Vec<String>),
}

impl TreeNote {
    pub fn says<'a>(
        arena: &'a Arena,
        tree: Tree<'a>,
        is_known: impl Fn(&str) -> bool,
    ) -> Option<Box<Self>> {
        let mut texts = TextBlocks::of(arena, tree).texts(Order::Reading);
        texts.retain(|text| text.contains(char::is_alphanumeric));
        texts.truncate(200);
        texts.sort_by_cached_key(|text| is_known(text));
        texts.dedup();
        let texts: Vec<String> =
            texts.into_iter().take(6).map(|text| clip(text, 80).into_owned()).collect();
        (!texts.is_empty()).then(|| Box::new(Self::Says(texts)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Status {
    Passed,
    Failed,
    Missing,
    Obsolete,
    Written,
    /// It has some of its changes now, and fails for the others.
    PartlyWritten,
    Removed,
    Error,
}

#[derive(Serialize, Deserialize)]
pub enum Detail<C = Change> {
    /// A comparison with the snapshot, or the old file, at `path`.
    Snapshot {
        path: PathBuf,
        difference: Option<Box<Difference<C>>>,
        /// The rules by which two different inputs are the same.
        ignored: EqualityRules,
        /// Whether the snapshot is in an earlier format, which holds less.
        is_outdated: bool,
    },
    Check {
        name: String,
        failures: Vec<Failure>,
    },
    Audit(Box<AuditResult>),
    Texts(Vec<String>),
    /// The tree as its snapshot would hold it, and what its file was read as.
    #[serde(skip)]
    Shown {
        text: String,
        format: String,
    },
    /// With a note on the nearest miss, if there were too few.
    #[serde(skip)]
    Matches {
        matches: Vec<Match>,
        note: Option<String>,
    },
    /// Where React Native puts each node on a screen.
    #[serde(skip)]
    Boxes {
        screen: String,
        boxes: Vec<LaidOut>,
    },
    Error(Box<Problem>),
}

#[derive(Serialize)]
pub struct LaidOut {
    pub path: String,
    #[serde(rename = "type")]
    pub kind: String,
    pub test_id: Option<String>,
    pub x: f64,
    pub y: f64,
    pub width: f64,
    pub height: f64,
    pub exact: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lines: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub truncated: Option<bool>,
    /// How deep it is, and what a person knows it by.
    #[serde(skip)]
    pub label: (usize, String),
}

#[derive(Serialize)]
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

impl Results {
    pub fn and(mut self, more: Self) -> Self {
        if self.outcomes.is_empty() {
            self.outcomes = more.outcomes;
        } else {
            self.outcomes.extend(more.outcomes);
        }
        self.unselected.extend(more.unselected);
        self.accepted.extend(more.accepted);
        self.problems.extend(more.problems);
        self.warnings.extend(more.warnings);
        self.skipped.extend(more.skipped);
        self.notes.extend(more.notes);
        self.unjudged.extend(more.unjudged);
        self.share = self.share.or(more.share);
        self.tests_failed |= more.tests_failed;
        self.may_be_empty |= more.may_be_empty;
        self
    }

    pub fn has_errors(&self) -> bool {
        !self.problems.is_empty()
            || self.outcomes.iter().any(|outcome| outcome.status == Status::Error)
    }

    pub fn of_warnings(warnings: Vec<Problem>) -> Self {
        Self { warnings, ..Self::default() }
    }
}

impl From<Problem> for Results {
    fn from(problem: Problem) -> Self {
        Self { problems: vec![problem], ..Self::default() }
    }
}

impl From<Note> for Results {
    fn from(note: Note) -> Self {
        Self { notes: vec![note], ..Self::default() }
    }
}

impl From<Outcome> for Results {
    fn from(outcome: Outcome) -> Self {
        Self { outcomes: vec![outcome], ..Self::default() }
    }
}

impl FromIterator<Self> for Results {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        parts.into_iter().fold(Self::default(), Self::and)
    }
}

impl<C> Outcome<C> {
    pub fn map_changes<D>(self, map: impl FnMut(C) -> D) -> Outcome<D> {
        let detail = match self.detail {
            Detail::Snapshot { path, difference, ignored, is_outdated } => Detail::Snapshot {
                path,
                ignored,
                is_outdated,
                difference: difference.map(|difference| Box::new(difference.map_changes(map))),
            },
            Detail::Check { name, failures } => Detail::Check { name, failures },
            Detail::Audit(result) => Detail::Audit(result),
            Detail::Texts(texts) => Detail::Texts(texts),
            Detail::Shown { text, format } => Detail::Shown { text, format },
            Detail::Matches { matches, note } => Detail::Matches { matches, note },
            Detail::Boxes { screen, boxes } => Detail::Boxes { screen, boxes },
            Detail::Error(problem) => Detail::Error(problem),
        };
        Outcome {
            tree: self.tree,
            file: self.file,
            line: self.line,
            status: self.status,
            detail,
            tree_note: self.tree_note,
            is_protected: self.is_protected,
            pending: None,
        }
    }

    pub fn audit(&self) -> Option<&AuditResult> {
        if let Detail::Audit(result) = &self.detail { Some(result) } else { None }
    }

    pub fn is_renamed(&self) -> bool {
        matches!(self.tree_note.as_deref(), Some(TreeNote::RenamedFrom(_) | TreeNote::RenamedTo(_)))
    }

    /// Whether this is an audit in which no rule reached a verdict, which must not count as passed.
    pub fn is_unjudged(&self) -> bool {
        self.status == Status::Passed
            && matches!(&self.detail, Detail::Audit(audited) if audited.judged == 0)
    }

    pub fn difference(&self) -> Option<&Difference<C>> {
        if let Detail::Snapshot { difference, .. } = &self.detail {
            difference.as_deref()
        } else {
            None
        }
    }

    pub fn take_difference(&mut self) -> Option<Box<Difference<C>>> {
        if let Detail::Snapshot { difference, .. } = &mut self.detail {
            difference.take()
        } else {
            None
        }
    }

    pub fn matches(&self) -> &[Match] {
        if let Detail::Matches { matches, .. } = &self.detail { matches } else { &[] }
    }

    pub fn new(
        tree: &str,
        file: Option<&Path>,
        result: Result<(Status, Detail<C>), Problem>,
    ) -> Self {
        let (status, detail) = result.unwrap_or_else(|mut problem| {
            problem.file = problem.file.or_else(|| file.map(Path::to_owned));
            (Status::Error, Detail::Error(Box::new(problem)))
        });
        Self {
            tree: tree.to_owned(),
            file: file.map(Path::to_owned),
            line: 1,
            status,
            detail,
            tree_note: None,
            is_protected: false,
            pending: None,
        }
    }
}

impl Outcome {
    /// One for each check that fails on its snapshot's text.
    pub fn of_checks(&self, failed: Vec<FailedCheck>) -> Vec<Self> {
        let outcome = |(name, failures)| Self {
            line: self.line,
            ..Self::new(
                &self.tree,
                self.file.as_deref(),
                Ok((Status::Failed, Detail::Check { name, failures })),
            )
        };
        failed.into_iter().map(outcome).collect()
    }

    pub fn has_change(&self, test: impl FnMut(&Change) -> bool) -> bool {
        self.difference().is_some_and(|difference| difference.changes.iter().any(test))
    }
}

impl<C> Detail<C> {
    /// For a snapshot that there is nothing more to say about.
    pub fn snapshot(path: PathBuf) -> Self {
        Self::Snapshot {
            path,
            difference: None,
            ignored: EqualityRules::default(),
            is_outdated: false,
        }
    }

    pub fn with_difference(mut self, found: Option<Box<Difference<C>>>) -> Self {
        if let Self::Snapshot { difference, .. } = &mut self {
            *difference = found;
        }
        self
    }

    pub fn outdated(mut self, is_so: bool) -> Self {
        if let Self::Snapshot { is_outdated, .. } = &mut self {
            *is_outdated = is_so;
        }
        self
    }
}

impl Detail {
    /// `name` is what the header of the snapshot at `path` holds.
    pub fn of_pair<'a>(
        arena: &'a Arena,
        pair: &Pair<'a>,
        path: PathBuf,
        name: Option<&str>,
        detail: diff::Extras,
        config: &Config,
    ) -> (Status, Self) {
        let difference = pair.difference(arena, name, detail, Some(config.stage())).map(Box::new);
        let status = Status::failed_if(difference.is_some());
        (status, Self::Snapshot { path, difference, ignored: pair.ignored, is_outdated: false })
    }
}

impl Status {
    pub fn failed_if(fails: bool) -> Self {
        if fails { Self::Failed } else { Self::Passed }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Missing => "missing",
            Self::Obsolete => "obsolete",
            Self::Written | Self::PartlyWritten => "written",
            Self::Removed => "removed",
            Self::Error => "error",
        }
    }
}
