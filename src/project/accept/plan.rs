//! [`Plan`]: the text that each snapshot is to get, and what the results are once it has.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use rayon::iter::Either;
use rayon::prelude::*;

use super::Chosen;
use super::write::{self, Refusal, Write};
use crate::engine::config::Config;
use crate::engine::diff::{self, Choice};
use crate::engine::entry::{FailedCheck, Judge};
use crate::engine::problem::Problem;
use crate::project::pending::{Pending, Place, Target};
use crate::project::results::{Detail, Note, Outcome, Results, Status};

/// What a user accepts.
#[derive(Default)]
pub struct Acceptance {
    /// The changes, if not all of them.
    pub only: Option<Chosen>,
    /// With `only`: the trees without a snapshot that get one.
    pub new_trees: HashSet<String>,
    /// Whether to stop short of changing any file.
    pub is_dry_run: bool,
}

/// A text that has been stored.
pub type Stored = (Target, String);

pub struct Plan<'c> {
    config: &'c Config,
    results: Results,
    choice: Option<Choice>,
    is_dry_run: bool,
    /// The number of an outcome, and the text for its snapshot. With none, the snapshot goes.
    steps: Vec<(usize, Pending, Option<String>)>,
}

impl<'c> Plan<'c> {
    pub fn new(config: &'c Config, mut results: Results, acceptance: &Acceptance) -> Self {
        let choice = acceptance.only.as_ref().map(|only| {
            let (choice, problems) = only.among(&results, &config.protect.gate);
            results.problems.extend(problems);
            choice
        });
        let gate = &config.protect.gate;
        let is_in_bulk =
            acceptance.only.as_ref().is_none_or(|only| !only.kinds.is_empty() || only.looks_same);
        let step = |(number, outcome): (usize, &mut Outcome)| {
            let mut pending = *outcome.pending.take()?;
            let judge = Judge { config, name: &outcome.tree };
            let text = match (&choice, pending.text.take(), &pending.sides) {
                (_, None, _) => None,
                (None, ..) if outcome.has_change(|change| gate.stops_change(change)) => {
                    return None;
                }
                (None, text, _) => text,
                (Some(choice), _, Some([stored, actual])) => {
                    Some(judge.accept(stored, actual, choice).ok().filter(|text| text != stored)?)
                }
                (Some(_), text, None) => {
                    acceptance.new_trees.contains(&outcome.tree).then_some(text)?
                }
            };
            let is_change = outcome.status != Status::Passed;
            let stored = pending.sides.as_ref().map(|[stored, _]| &**stored);
            let broken = text.as_ref().filter(|_| is_in_bulk && is_change);
            let broken =
                broken.map(|text| judge.protected_checks(stored, text)).unwrap_or_default();
            if broken.is_empty() {
                return Some(Either::Left((number, pending, text)));
            }
            outcome.is_protected = true;
            Some(Either::Right(outcome.of_checks(broken)))
        };
        let steps = results.outcomes.par_iter_mut().enumerate().filter_map(step);
        let (steps, broken): (Vec<_>, Vec<_>) = steps.partition_map(|step| step);
        results.outcomes.extend(broken.into_iter().flatten());
        Self { config, results, choice, is_dry_run: acceptance.is_dry_run, steps }
    }

    /// An outcome's difference is then what is left; in a dry run, what would be accepted.
    pub fn write(mut self, detail: diff::Extras) -> (Results, Vec<Stored>) {
        let answers = self.write_files();
        let (mut stored, mut held) = (Vec::new(), Vec::new());
        let steps = std::mem::take(&mut self.steps);
        let told: Vec<_> = steps.par_iter().map(|step| self.told(step, detail)).collect();
        let mut is_done = vec![false; self.results.outcomes.len()];
        for (((number, pending, text), answer), told) in steps.into_iter().zip(answers).zip(told) {
            let outcome = &mut self.results.outcomes[number];
            match answer {
                Ok(()) => {
                    let whole = outcome.take_difference();
                    let [taken, left] = told.parts.unwrap_or([whole, None]);
                    let (shown, taken) =
                        if self.is_dry_run { (taken, None) } else { (left, taken) };
                    let detail = || Detail::snapshot(pending.target.file.clone());
                    (outcome.status, is_done[number]) = (told.status, true);
                    outcome.detail = detail().with_difference(shown);
                    self.results.accepted.extend(taken.map(|taken| {
                        let result = Ok((Status::Written, detail().with_difference(Some(taken))));
                        let own = Outcome::new(&outcome.tree, outcome.file.as_deref(), result);
                        Outcome { line: outcome.line, ..own }
                    }));
                    self.results.accepted.extend(outcome.of_checks(told.failed_checks));
                    held.extend(told.has_chosen_left.then(|| outcome.tree.clone()));
                    stored.extend(
                        text.filter(|_| !self.is_dry_run).map(|text| (pending.target, text)),
                    );
                }
                Err(Refusal::Fault(problem))
                    if matches!(outcome.status, Status::Missing | Status::Passed) =>
                {
                    (outcome.status, outcome.detail) =
                        (Status::Error, Detail::Error(Box::new(problem)));
                }
                Err(refusal) => {
                    is_done[number] = true;
                    self.results.problems.push(refusal.problem(&outcome.tree, &pending.target))
                }
            }
        }
        let gate = &self.config.protect.gate;
        for (outcome, is_done) in self.results.outcomes.iter_mut().zip(is_done) {
            let is_chosen = |change: &_| self.choice.as_ref().is_some_and(|one| one.has(change));
            if is_done {
                outcome.is_protected = outcome.has_change(|change| gate.stops_change(change));
                continue;
            }
            if outcome.has_change(is_chosen) && !outcome.is_protected {
                held.push(outcome.tree.clone());
            }
            if self.is_dry_run {
                outcome.take_difference();
            }
        }
        self.results.notes.extend(
            held.first().map(|first| Note::Held { count: held.len(), first: first.clone() }),
        );
        (self.results, stored)
    }

    /// An answer for each step.
    fn write_files(&self) -> Vec<Result<(), Refusal>> {
        let mut answers = vec![Ok(()); self.steps.len()];
        let mut files: BTreeMap<&Path, Vec<(usize, Write)>> = BTreeMap::new();
        for (at, (_, pending, text)) in self.steps.iter().enumerate() {
            let Target { file, place } = &pending.target;
            match &pending.obstacle {
                Some(why) => answers[at] = Err(Refusal::Because(why.clone())),
                None => files
                    .entry(file)
                    .or_default()
                    .push((at, Write { place, text: text.as_deref() })),
            }
        }
        let written = files.into_par_iter().flat_map_iter(|(file, writes)| {
            let (steps, writes): (Vec<usize>, Vec<Write>) = writes.into_iter().unzip();
            steps.into_iter().zip(write::file(file, &writes, self.is_dry_run))
        });
        written.collect::<Vec<_>>().into_iter().for_each(|(at, answer)| answers[at] = answer);
        answers
    }

    /// What there is to say of a step once it is done.
    fn told(
        &self,
        (number, pending, text): &(usize, Pending, Option<String>),
        detail: diff::Extras,
    ) -> Reported {
        let judge = Judge { config: self.config, name: &self.results.outcomes[*number].tree };
        let whole = Reported {
            status: if text.is_some() { Status::Written } else { Status::Removed },
            parts: None,
            has_chosen_left: false,
            failed_checks: text.iter().flat_map(|text| judge.failed_checks(text)).collect(),
        };
        let (Some(choice), Some([stored, actual]), Some(text)) =
            (&self.choice, &pending.sides, text)
        else {
            return whole;
        };
        if text == actual {
            return whole;
        }
        let header = if let Place::Tree { name, .. } = &pending.target.place {
            Some(name.as_deref())
        } else {
            None
        };
        let parts = [[stored, text], [text, actual]].map(|[old, new]| {
            judge.difference([old, new], header, detail).ok().flatten().map(Box::new)
        });
        let has_chosen_left =
            parts[1].iter().flat_map(|left| &left.changes).any(|change| choice.has(change));
        Reported { status: Status::PartlyWritten, parts: Some(parts), has_chosen_left, ..whole }
    }
}

struct Reported {
    status: Status,
    /// What it accepts and what it leaves, unless it accepts everything.
    parts: Option<[Option<Box<diff::Difference>>; 2]>,
    has_chosen_left: bool,
    failed_checks: Vec<FailedCheck>,
}

impl Refusal {
    fn problem(self, tree: &str, target: &Target) -> Problem {
        match self {
            Self::Fault(problem) => problem,
            Self::Because(why) => {
                let name = crate::engine::tree::name::split(tree).1.unwrap_or(tree);
                Problem::new(format!("`{name}` was left alone: {why}"))
                    .help("run the tests again; if that is not enough, accept it with the runner's own -u")
                    .in_file(&target.file)
            }
        }
    }
}
