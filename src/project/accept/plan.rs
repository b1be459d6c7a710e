//! [`Plan`]: the text that each snapshot is to get, and what the results are once it has.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use rayon::prelude::*;

use super::Chosen;
use super::write::{self, Refusal, Write};
use crate::engine::config::Config;
use crate::engine::diff::{self, Choice};
use crate::engine::entry::Judge;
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
            let (choice, problems) = only.among(&results);
            results.problems.extend(problems);
            choice
        });
        let step = |(number, outcome): (usize, &mut Outcome)| {
            let mut pending = *outcome.pending.take()?;
            let text = match (&choice, pending.text.take(), &pending.sides) {
                (_, None, _) => None,
                (None, text, _) => text,
                (Some(choice), _, Some([stored, actual])) => {
                    let text = Judge { config, name: &outcome.tree }.accept(stored, actual, choice);
                    Some(text.ok().filter(|text| text != stored)?)
                }
                (Some(_), text, None) => {
                    acceptance.new_trees.contains(&outcome.tree).then_some(text)?
                }
            };
            Some((number, pending, text))
        };
        let steps = results.outcomes.par_iter_mut().enumerate().filter_map(step).collect();
        Self { config, results, choice, is_dry_run: acceptance.is_dry_run, steps }
    }

    /// An outcome's difference is then what is left; in a dry run, what would be accepted.
    pub fn write(mut self, detail: diff::Detail) -> (Results, Vec<Stored>) {
        let answers = self.write_files();
        let (mut stored, mut held) = (Vec::new(), Vec::new());
        let steps = std::mem::take(&mut self.steps);
        let told: Vec<_> = steps.par_iter().map(|step| self.told(step, detail)).collect();
        let mut accepted = vec![false; self.results.outcomes.len()];
        for (((number, pending, text), answer), told) in steps.into_iter().zip(answers).zip(told) {
            let outcome = &mut self.results.outcomes[number];
            match answer {
                Ok(()) => {
                    (outcome.status, outcome.story, accepted[number]) = (told.status, None, true);
                    let shown = match told.shown {
                        Some(shown) => shown,
                        None => outcome.take_difference().filter(|_| self.is_dry_run),
                    };
                    outcome.detail =
                        Detail::snapshot(pending.target.file.clone()).with_difference(shown);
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
                    self.results.problems.push(refusal.problem(&outcome.tree, &pending.target))
                }
            }
        }
        for (outcome, _) in
            self.results.outcomes.iter_mut().zip(accepted).filter(|(_, accepted)| !accepted)
        {
            let has_chosen = self.choice.as_ref().zip(outcome.difference());
            if has_chosen
                .is_some_and(|(choice, left)| left.changes.iter().any(|change| choice.has(change)))
            {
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
        detail: diff::Detail,
    ) -> Told {
        let whole = |status| Told { status, shown: None, has_chosen_left: false };
        let (Some(choice), Some([stored, actual]), Some(text)) =
            (&self.choice, &pending.sides, text)
        else {
            return whole(if text.is_some() { Status::Written } else { Status::Removed });
        };
        if text == actual {
            return whole(Status::Written);
        }
        let judge = Judge { config: self.config, name: &self.results.outcomes[*number].tree };
        let header = if let Place::Tree { name, .. } = &pending.target.place {
            Some(name.as_deref())
        } else {
            None
        };
        let difference =
            |texts| judge.difference(texts, header, detail).ok().flatten().map(Box::new);
        let left = difference([text, actual]);
        let has_chosen_left =
            left.iter().flat_map(|left| &left.changes).any(|change| choice.has(change));
        let shown = if self.is_dry_run { difference([stored, text]) } else { left };
        Told { status: Status::PartlyWritten, shown: Some(shown), has_chosen_left }
    }
}

struct Told {
    status: Status,
    /// The difference to show, unless that is all of the one that was found.
    shown: Option<Option<Box<diff::Difference>>>,
    has_chosen_left: bool,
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
