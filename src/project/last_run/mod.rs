//! [`LastRun`]: the snapshots that failed in the last run of Jest or Vitest, told and accepted.

mod inline;
mod record;
mod snap_file;
mod write;

use std::collections::BTreeMap;
use std::fs::File;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::results::{Detail, Outcome, Results, Status};
use super::test_run::STATE_FOLDER;
use crate::engine::config::Config;
use crate::engine::diff::{self, Choice, Difference};
use crate::engine::entry::Judge;
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::tree::{Arena, name};
use record::{Failure, Obsolete, RUN_AGAIN, Record};
use write::{TextFile, Wish};

pub struct LastRun<'c> {
    pub config: &'c Config,
    pub record: &'c Path,
    pub detail: diff::Detail,
    pub is_selected: &'c (dyn Fn(&str) -> bool + Sync),
    /// What to write, if anything.
    pub update: Option<Update<'c>>,
    pub tells_obsolete: bool,
}

#[derive(Clone, Copy)]
pub struct Update<'c> {
    /// What it accepts, if not everything.
    pub only: Option<&'c Choice>,
    pub prunes: bool,
    pub is_dry_run: bool,
}

/// What was found, and the groups that an update met.
pub type Found = (Results, Vec<String>);

pub fn record_path(root: &Path) -> PathBuf {
    root.join(STATE_FOLDER).join("snapshots-of-last-run")
}

impl LastRun<'_> {
    pub fn run(&self) -> Result<Found, Problem> {
        // Two updates at once would each write a file without the other's changes.
        let folder = self.record.parent().and_then(|folder| File::open(folder).ok());
        let _lock = folder.filter(|folder| self.update.is_some() && folder.lock().is_ok());
        let mut record = Record::read(self.record)?;

        let mut by_file: BTreeMap<(&str, bool), Vec<usize>> = BTreeMap::new();
        for (index, failure) in record.failures.iter().enumerate() {
            by_file.entry((&failure.file, failure.inline.is_some())).or_default().push(index);
        }
        let files: Vec<_> =
            by_file.into_par_iter().map(|(_, indexes)| self.file(&record, &indexes)).collect();

        let (mut results, mut met) = (Results::default(), Vec::new());
        let mut has_written = false;
        for (index, outcome, accepted) in files.into_iter().flatten() {
            results.outcomes.push(outcome);
            if let Some(text) = accepted {
                let failure = &mut record.failures[index];
                let taken = self.difference(failure, failure.stored(), &failure.actual)?;
                met.extend(
                    taken
                        .iter()
                        .flat_map(|taken| &taken.changes)
                        .map(|change| change.group.to_string()),
                );
                has_written |= text != failure.stored();
                failure.accepted = Some(text);
            }
        }
        if has_written && self.update.is_some_and(|update| !update.is_dry_run) {
            results.problems.extend(record.save(self.record).err());
        }
        let obsolete = record.obsolete.iter().filter(|_| self.tells_obsolete);
        let obsolete =
            obsolete.map(|obsolete| self.obsolete(&record, obsolete).unwrap_or_else(Results::from));
        Ok((results.and(obsolete.collect()), met))
    }

    /// For each of a file's failures that is still open: its outcome, and the text that is now stored.
    fn file(&self, record: &Record, indexes: &[usize]) -> Vec<(usize, Outcome, Option<String>)> {
        let failures: Vec<&Failure> =
            indexes.iter().map(|&index| &record.failures[index]).collect();
        let is_due = |failure: &Failure| failure.is_open() && (self.is_selected)(&failure.name);
        let wanted = |failure: &Failure| match self.update.filter(|_| is_due(failure))?.only {
            // An entry that cannot be read is told as an error below.
            Some(choice) => {
                self.judge(failure).accept(failure.stored(), &failure.actual, choice).ok()
            }
            None => Some(failure.actual.clone()),
        };
        let wishes: Vec<Wish> =
            failures.par_iter().map(|&failure| (failure, wanted(failure))).collect();
        let path = self.config.root.join(&failures[0].file);
        let refusals = self.write(record, &path, &wishes);
        let lines = entry_lines(&path, failures[0]);

        let outcome = |(at, (failure, text)): (usize, &Wish)| {
            let refusal = refusals.as_ref().map(|refusals| refusals[at]).map_err(Problem::clone);
            let result = refusal.and_then(|refusal| match refusal {
                Some(why) => Err(Problem::new(format!("`{}` was left alone: {why}", failure.key))
                    .help(RUN_AGAIN)),
                None => self.told(failure, text.as_deref(), &path),
            });
            let accepted = text.clone().filter(|_| result.is_ok());
            let line = failure
                .inline
                .map(|[line, _]| line)
                .or(lines.get(&failure.key).copied())
                .unwrap_or(1);
            (
                indexes[at],
                Outcome { line, ..Outcome::new(&failure.name, Some(&path), result) },
                accepted,
            )
        };
        wishes
            .par_iter()
            .enumerate()
            .filter(|(_, (failure, _))| is_due(failure))
            .map(outcome)
            .collect()
    }

    fn write(
        &self,
        record: &Record,
        path: &Path,
        wishes: &[Wish],
    ) -> Result<write::Refusals, Problem> {
        let changed =
            |(failure, text): &Wish<'_>| text.clone().filter(|text| text != failure.stored());
        let wishes: Vec<Wish> = wishes.iter().map(|wish| (wish.0, changed(wish))).collect();
        let Some(update) = self.update.filter(|_| wishes.iter().any(|(_, text)| text.is_some()))
        else {
            return Ok(vec![None; wishes.len()]);
        };
        let (file, first) = (TextFile::open(path, update.is_dry_run)?, wishes[0].0);
        match first.inline {
            Some(_) => file.replace_inline(
                record.sources.get(&first.file).map_or("", String::as_str),
                &wishes,
                record.inline_style,
            ),
            None => file.replace_entries(&wishes),
        }
    }

    /// The difference is what is left; in a dry run, what would be accepted.
    fn told(
        &self,
        failure: &Failure,
        text: Option<&str>,
        path: &Path,
    ) -> Result<(Status, Detail), Problem> {
        let (stored, actual) = (failure.stored(), &*failure.actual);
        let text = text.unwrap_or(stored);
        let [old, new] = if self.update.is_some_and(|update| update.is_dry_run) {
            [stored, text]
        } else {
            [text, actual]
        };
        let difference = self.difference(failure, old, new)?.map(Box::new);
        let detail = Detail::Snapshot {
            path: path.to_owned(),
            difference,
            ignored: Default::default(),
            is_outdated: false,
        };
        Ok((if text == stored { Status::Failed } else { Status::Written }, detail))
    }

    fn difference(
        &self,
        failure: &Failure,
        old: &str,
        new: &str,
    ) -> Result<Option<Difference>, Problem> {
        if old == new {
            return Ok(None);
        }
        let arena = Arena::new();
        let mut difference =
            self.judge(failure).failure(&arena, old, new)?.difference(&arena, None, self.detail);
        // These count the lines of a `.tree` file, and there is none.
        difference
            .iter_mut()
            .flat_map(|difference| &mut difference.changes)
            .for_each(|change| change.line = None);
        Ok(difference)
    }

    fn judge<'j>(&'j self, failure: &'j Failure) -> Judge<'j> {
        Judge { config: self.config, name: &failure.name }
    }

    fn obsolete(&self, record: &Record, obsolete: &Obsolete) -> Result<Results, Problem> {
        let (root, path) = (&self.config.root, self.config.root.join(&obsolete.file));
        if !path.exists() {
            return Ok(Results::default());
        }
        let file = TextFile::open(&path, self.update.is_none_or(|update| update.is_dry_run))?;
        let name = |key| name::join(&obsolete.name, Some(key));
        let mut keys = file.unchanged(obsolete)?;
        keys.retain(|key| (self.is_selected)(&name(key)));
        let prunes = self.update.is_some_and(|update| update.prunes) && !keys.is_empty();
        if prunes {
            let test = root.join(&obsolete.test);
            let source = record.sources.get(&obsolete.test).map_or("", String::as_str);
            if !TextFile::open(&test, true)?.is(source) {
                let problem = Problem::new(
                    "it has changed since the run, so its obsolete snapshots were kept",
                );
                return Err(problem.help(RUN_AGAIN).in_file(&test));
            }
            file.remove_entries(&keys)?;
        }
        let status = if prunes { Status::Removed } else { Status::Obsolete };
        let outcome = |key| {
            Outcome::new(&name(key), Some(&path), Ok((status, Detail::snapshot(path.clone()))))
        };
        Ok(Results { outcomes: keys.into_iter().map(outcome).collect(), ..Results::default() })
    }
}

/// The line of each entry in a `.snap` file, as far as it can be read.
fn entry_lines(path: &Path, first: &Failure) -> BTreeMap<String, usize> {
    let text = first
        .inline
        .is_none()
        .then(|| std::fs::read_to_string(path).ok())
        .flatten()
        .unwrap_or_default()
        .replace("\r\n", "\n");
    let lines = LineIndex::new(&text);
    let entries = snap_file::entries(&text).unwrap_or_default().into_iter();
    entries.map(|(key, (_, span))| (key, lines.line(span.start))).collect()
}
