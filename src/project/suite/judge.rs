//! The stage that reads each file once, and judges its trees by snapshot, spec and audit.

use std::collections::HashSet;

use super::Suite;
use super::selection::Selection;
use crate::engine::meaning::Subject;
use crate::engine::problem::Problem;
use crate::engine::settings::globs::NameGlob;
use crate::engine::spec::{Check, Failure};
use crate::engine::tree::name::file_part;
use crate::project::results::{Detail, Outcome, Results, Status};
use crate::project::sources::Source;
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
        self.unread.contains(file_part(tree)) || self.broken.iter().any(|file| file.covers(tree))
    }
}

/// What came of one file.
#[derive(Default)]
struct Judged {
    trees: Vec<String>,
    is_unread: bool,
    is_broken: bool,
    passed_over: usize,
    outcomes: Vec<Outcome>,
    warnings: Vec<Problem>,
}

/// A check, with what already fails in the tree that it starts from.
type Prepared<'c> = (&'c Check, Vec<Failure>);

pub fn all<'s>(suite: &Suite, selection: &'s Selection) -> (Results, Seen<'s>) {
    let (checks, problems) = suite.prepared_checks(selection);
    let files =
        in_parallel(&selection.files, |workspace, source| suite.judge(workspace, source, &checks));
    let outcomes = Vec::with_capacity(files.len());
    let (mut results, mut seen) =
        (Results { outcomes, problems, ..Results::default() }, Seen::default());
    for (file, source) in files.into_iter().zip(&selection.files) {
        seen.trees.extend(file.trees);
        seen.broken.extend(file.is_broken.then_some(source));
        seen.unread.extend(file.is_unread.then_some(&*source.name));
        seen.passed_over += file.passed_over;
        results.outcomes.extend(file.outcomes);
        results.warnings.extend(file.warnings);
    }
    let known: Vec<&str> =
        seen.trees.iter().chain(&selection.left_out).map(String::as_str).collect();
    let dead = suite.checks.iter().flat_map(|check| check.trees.unmatched(&known));
    if selection.is_incomplete() { &mut results.warnings } else { &mut results.problems }
        .extend(dead);
    (results, seen)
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
            let names: Vec<&str> = files.iter().map(|file| &*file.name).collect();
            site.problem(format!("there is no tree named `{name}`"))
                .help(NameGlob::new(name).advice(&names))
        };
        let source = files.iter().find(|file| file.covers(name)).ok_or_else(missing)?;
        let opened = workspace.open(source, &self.config)?;
        let found = opened
            .document
            .trees
            .iter()
            .find(|found| source.tree_name(found.entry) == *name)
            .ok_or_else(missing)?;
        Ok(check.run_before(name, &Subject::new(opened.arena, found.tree)))
    }

    fn judge(&self, workspace: &mut Workspace, source: &Source, checks: &[Prepared]) -> Judged {
        let unread =
            || Judged { trees: vec![source.name.clone()], is_unread: true, ..Judged::default() };
        if !self.filter.matches(&source.name) && !source.may_hold_many() {
            return unread();
        }
        let is_due = self.filter.is_due(&source.name);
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
            let mut add = |result| {
                let outcome = Outcome::new(&name, Some(&source.path), result);
                judged.outcomes.push(Outcome { line: found.line, ..outcome });
            };
            if self.filter.matches(&name) {
                if let Some(snapshots) = &self.snapshots {
                    add(snapshots.judge(
                        arena,
                        buffers,
                        &name,
                        found.tree,
                        &self.config.rules_for(&name),
                    ));
                }
                let subject = Subject::new(arena, found.tree);
                for (check, before) in checks.iter().filter(|(check, _)| check.trees.matches(&name))
                {
                    let failures = [before.clone(), check.run(&subject)].concat();
                    let status = Status::failed_if(!failures.is_empty());
                    add(Ok((status, Detail::Check { name: check.name.clone(), failures })));
                }
                match self
                    .audit
                    .as_ref()
                    .map(|run| run.audit.judge(&self.config.audit, &name, &subject))
                {
                    Some(Some(result)) => {
                        add(Ok((Status::failed_if(result.fails), Detail::Audit(Box::new(result)))))
                    }
                    Some(None) => judged.passed_over += 1,
                    None => {}
                }
            }
            judged.trees.push(name);
        }
        judged
    }
}
