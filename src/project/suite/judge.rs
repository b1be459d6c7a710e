//! The stage that reads each file once, and judges its trees by snapshot, spec and audit.

use std::collections::HashSet;

use super::Suite;
use super::selection::Selection;
use crate::engine::meaning::{Gap, Subject};
use crate::engine::normalise::concealed;
use crate::engine::problem::{Problem, Site};
use crate::engine::settings::globs::{GlobIndex, NameGlob, Names};
use crate::engine::spec::{Check, Checked, Failure};
use crate::engine::tree::name::file_part;
use crate::engine::words;
use crate::project::pending::Pending;
use crate::project::results::{Detail, Outcome, Results, Status, TreeNote};
use crate::project::sources::{Source, covering};
use crate::project::workspace::{Opened, Workspace, in_parallel};

/// Which trees exist, as far as reading the files has shown.
#[derive(Default)]
pub struct Seen<'s> {
    /// The names of the trees, those that the filter left out too.
    pub trees: Vec<String>,
    /// The files that were not read, and those that could not be.
    unread: HashSet<&'s str>,
    broken: Vec<&'s Source>,
    /// How many trees the audit had no rule for.
    pub passed_over: usize,
}

impl Seen<'_> {
    /// Whether a tree of this name could be in a file that was not read.
    pub fn may_hide(&self, tree: &str) -> bool {
        self.unread.contains(file_part(tree)) || covering(&self.broken, tree).is_some()
    }
}

/// What came of one file.
#[derive(Default)]
struct Judged {
    trees: Vec<String>,
    is_unread: bool,
    is_broken: bool,
    is_old: bool,
    passed_over: usize,
    outcomes: Vec<Outcome>,
    unselected: Vec<Outcome>,
    warnings: Vec<Problem>,
    /// What a check could not tell, and the name of the tree.
    doubts: Vec<(Gap, Site, String)>,
}

/// A check, with what already fails in the tree that it starts from.
type Prepared<'c> = (&'c Check, Vec<Failure>);

struct Checks<'c> {
    all: Vec<Prepared<'c>>,
    index: GlobIndex,
}

pub fn all<'s>(suite: &Suite, selection: &'s Selection) -> (Results, Seen<'s>) {
    let (checks, problems) = suite.prepared_checks(selection);
    let checks =
        Checks { index: GlobIndex::of(checks.iter().map(|(check, _)| &check.trees)), all: checks };
    let files = in_parallel(&selection.files, |workspace, source| {
        suite.judge(workspace, selection, source, &checks)
    });
    let outcomes = Vec::with_capacity(files.len());
    let (mut results, mut seen) =
        (Results { outcomes, problems, ..Results::default() }, Seen::default());
    let (mut old, mut doubts) = (Vec::new(), Vec::new());
    for (file, source) in files.into_iter().zip(&selection.files) {
        old.extend(file.is_old.then_some(source));
        seen.trees.extend(file.trees);
        seen.broken.extend(file.is_broken.then_some(source));
        seen.unread.extend(file.is_unread.then_some(&*source.name));
        seen.passed_over += file.passed_over;
        results.outcomes.extend(file.outcomes);
        results.unselected.extend(file.unselected);
        results.warnings.extend(file.warnings);
        doubts.extend(file.doubts);
    }
    results.warnings.extend(warnings_of(doubts));
    results.warnings.extend(old.split_first().map(|(first, others)| {
        let others = if others.is_empty() { String::new() } else { format!(", like {}", words::count(others.len(), "other")) };
        Problem::new(format!("this tree is older than the last run of its tests{others}"))
            .help("it may show a screen that is gone; put the test command after `--` to leave such trees out")
            .in_file(&first.path)
    }));
    let known: Names = seen.trees.iter().chain(&selection.left_out).map(String::as_str).collect();
    let dead = suite.checks.iter().flat_map(|check| check.trees.unmatched(&known));
    if selection.is_incomplete() { &mut results.warnings } else { &mut results.problems }
        .extend(dead);
    (results, seen)
}

/// One for each kind of gap, however many trees and checks it touches.
fn warnings_of(mut doubts: Vec<(Gap, Site, String)>) -> Vec<Problem> {
    doubts.sort_by_key(|(gap, ..)| *gap);
    let warning = |same: &[(Gap, Site, String)]| {
        let (gap, site, tree) = &same[0];
        let trees = match same.chunk_by(|a, b| a.2 == b.2).count() - 1 {
            0 => tree.clone(),
            more => format!("{tree} and {}", words::count(more, "more tree")),
        };
        site.problem(format!("cannot tell whether this holds in {trees}: {}", gap.why()))
            .help(gap.help())
    };
    doubts.chunk_by(|a, b| a.0 == b.0).map(warning).collect()
}

impl Suite {
    /// The checks that can run, and why the others cannot.
    fn prepared_checks(&self, selection: &Selection) -> (Vec<Prepared<'_>>, Vec<Problem>) {
        let befores = in_parallel(&self.checks, |workspace, check| {
            self.before(workspace, check, &selection.files)
        });
        let (mut checks, mut problems) = (Vec::new(), Vec::new());
        for (check, before) in self.checks.iter().zip(befores) {
            let has_trees = || selection.files.iter().any(|file| check.trees.matches(&file.name));
            match before {
                Ok(failures) => checks.push((check, failures)),
                // A filtered run may have captured neither side of a transition.
                Err(_) if selection.may_be_partial() && !has_trees() => {}
                Err(problem) => problems.push(problem),
            }
        }
        (checks, problems)
    }

    /// What fails in the tree that a check's `since` names.
    fn before(
        &self,
        workspace: &mut Workspace,
        check: &Check,
        files: &[Source],
    ) -> Result<Vec<Failure>, Problem> {
        let Some((name, site)) = &check.since else { return Ok(Vec::new()) };
        let missing = || {
            let names: Names = files.iter().map(|file| &*file.name).collect();
            site.problem(format!("there is no tree named `{name}`"))
                .help(NameGlob::new(name).advice(&names))
        };
        let source = covering(files, name).ok_or_else(missing)?;
        let opened = workspace.open(source, &self.config)?;
        let found = opened
            .document
            .trees
            .iter()
            .find(|found| source.tree_name(found.entry) == *name)
            .ok_or_else(missing)?;
        Ok(check.run_before(
            name,
            &Subject::new(opened.arena, *found, &self.config.screens, &self.config.layout),
            &self.config.rules_for(name),
        ))
    }

    fn judge(
        &self,
        workspace: &mut Workspace,
        selection: &Selection,
        source: &Source,
        checks: &Checks,
    ) -> Judged {
        let unread =
            || Judged { trees: vec![source.name.clone()], is_unread: true, ..Judged::default() };
        if !self.filter.matches(&source.name) && !source.may_hold_many() && !self.compares_all {
            return unread();
        }
        let is_due = self.filter.is_due(&source.name)
            && (source.may_hold_many() || self.filter.is_named(&source.name));
        let Opened { arena, buffers, document } = match workspace.open(source, &self.config) {
            Ok(opened) => opened,
            Err(problem) => {
                let outcome = Outcome::new(&source.name, Some(&source.path), Err(problem));
                let outcomes = is_due.then_some(outcome).into_iter().collect();
                return Judged { is_broken: true, outcomes, ..unread() };
            }
        };
        let warnings = if is_due { document.warnings } else { Vec::new() };
        let count = document.trees.len();
        let (trees, outcomes) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut judged = Judged { trees, outcomes, warnings, ..Judged::default() };
        for found in document.trees {
            let name = source.tree_name(found.entry);
            let mut add = |result, pending: Option<Pending>| {
                let outcome = Outcome::new(&name, Some(&source.path), result);
                let tree_note = (outcome.status == Status::Missing)
                    .then(|| {
                        TreeNote::says(
                            arena,
                            concealed(arena, found.tree, &self.config.rules_for(&name))
                                .unwrap_or(found.tree),
                            |_| false,
                        )
                    })
                    .flatten();
                judged.outcomes.push(Outcome {
                    line: found.line,
                    tree_note,
                    pending: pending.map(Box::new),
                    ..outcome
                });
            };
            let rules = self.config.rules_for(&name);
            let mut compare = || {
                let compared = self.snapshots.as_ref()?.compare(
                    arena,
                    buffers,
                    &name,
                    &found,
                    &rules,
                    &self.config,
                );
                Some(compared.unwrap_or_else(|problem| (Err(problem), None)))
            };
            if !self.filter.matches(&name) {
                let compared = if self.compares_all { compare() } else { None };
                judged
                    .unselected
                    .extend(compared.map(|(result, _)| Outcome::new(&name, None, result)));
            } else {
                judged.is_old = selection.is_old(source, found.captured_by);
                if let Some((result, pending)) = compare() {
                    add(result, pending);
                }
                let subject = Subject::new(arena, found, &self.config.screens, &self.config.layout);
                let candidates =
                    checks.index.candidates(&name).into_iter().map(|at| &checks.all[at]);
                for (check, before) in candidates.filter(|(check, _)| check.trees.matches(&name)) {
                    add(
                        check.run(&subject, &rules).map(|Checked { failures, doubts }| {
                            let named = |(gap, site)| (gap, site, name.clone());
                            judged.doubts.extend(doubts.into_iter().map(named));
                            let failures = [before.clone(), failures].concat();
                            let status = Status::failed_if(!failures.is_empty());
                            (status, Detail::Check { name: check.name.clone(), failures })
                        }),
                        None,
                    );
                }
                match self
                    .audit
                    .as_ref()
                    .map(|run| run.audit.judge(&self.config.audit, &name, &subject, &rules))
                {
                    Some(Some(result)) => add(
                        Ok((Status::failed_if(result.fails), Detail::Audit(Box::new(result)))),
                        None,
                    ),
                    Some(None) => judged.passed_over += 1,
                    None => {}
                }
            }
            judged.trees.push(name);
        }
        judged
    }
}
