//! [`LastRun`]: the snapshots that failed in the last run of Jest or Vitest, compared.

mod record;
mod written;

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use record::{Failure, Obsolete, RUN_AGAIN, Record};

use super::accept::{self, Stored, TestSource};
use super::capture_run::STATE_FOLDER;
use super::pending::{Pending, Place, Slot, Target};
use super::results::{Detail, Note, Outcome, Results, Status};
use crate::engine::config::Config;
use crate::engine::diff;
use crate::engine::entry::Judge;
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::tree::name;

pub struct LastRun<'c> {
    pub config: &'c Config,
    pub record: &'c Path,
    pub detail: diff::Extras,
    /// Whether the outcomes say what an update would write, and delete.
    pub accepts: bool,
    pub prunes: bool,
    pub tells_obsolete: bool,
}

pub fn record_path(root: &Path) -> PathBuf {
    root.join(STATE_FOLDER).join("snapshots-of-last-run")
}

impl LastRun<'_> {
    pub fn compare(&self) -> Result<Results, Problem> {
        let record = Record::read(self.record)?;
        let mut files: BTreeMap<&str, Vec<(&Failure, Option<Pending>)>> = BTreeMap::new();
        for (failure, pending) in record.failures.iter().zip(self.pending(&record)) {
            if failure.is_open() {
                files.entry(&failure.file).or_default().push((failure, pending));
            }
        }
        let outcomes = files.into_par_iter().flat_map(|(file, failures)| {
            let path = self.config.root.join(file);
            let has_entries = failures[0].0.inline.is_none() && !failures[0].0.is_file;
            let lines = if has_entries { entry_lines(&path) } else { HashMap::new() };
            failures.into_par_iter().flat_map_iter(move |(failure, pending)| {
                let line =
                    failure.inline.map(|[line, _]| line).or(lines.get(&failure.key).copied());
                let judge = Judge { config: self.config, name: &failure.name };
                // An update finds these out as it plans.
                let broken = match self.accepts {
                    true => Vec::new(),
                    false => judge.protected_checks(Some(failure.stored()), &failure.actual),
                };
                let outcome = Outcome {
                    line: line.unwrap_or(1),
                    is_protected: !broken.is_empty(),
                    pending: pending.map(Box::new),
                    ..self.outcome(failure, &path)
                };
                let checks = outcome.of_checks(broken);
                [outcome].into_iter().chain(checks)
            })
        });
        let (outcomes, accepted) = (outcomes.collect(), self.written(&record));
        let may_be_empty = !record.written.is_empty();
        let mut results = Results { outcomes, accepted, may_be_empty, ..Results::default() };
        for obsolete in record.obsolete.iter().filter(|_| self.tells_obsolete) {
            results = results.and(self.obsolete(&record, obsolete).unwrap_or_else(Results::from));
        }
        results.notes.extend(record.why_partial.filter(|_| self.prunes).map(Note::Partial));
        if self.accepts {
            results.problems.extend(record.unrecorded.iter().map(|[file, test]| {
                Problem::new(format!(
                    "a snapshot of `{test}` was left alone: the run could not record it"
                ))
                .help("accept it with the runner's own -u")
                .in_file(&self.config.root.join(file))
            }));
        }
        Ok(results)
    }

    /// Notes in the record what has been stored, so that only the rest is still waiting.
    pub fn note(&self, stored: Vec<Stored>) -> Result<(), Problem> {
        let stored: HashMap<Target, String> = stored.into_iter().collect();
        if !stored.keys().any(|target| matches!(target.place, Place::Slot { .. })) {
            return Ok(());
        }
        let mut record = Record::read(self.record)?;
        let texts = self.pending(&record).into_iter().map(|pending| stored.get(&pending?.target));
        for (failure, text) in record.failures.iter_mut().zip(texts) {
            failure.accepted = text.cloned().or(failure.accepted.take());
        }
        record.save(self.record)
    }

    fn outcome(&self, failure: &Failure, path: &Path) -> Outcome {
        let judge = Judge { config: self.config, name: &failure.name };
        let difference = judge.difference([failure.stored(), &failure.actual], None, self.detail);
        let detail = difference
            .map(|found| Detail::snapshot(path.to_owned()).with_difference(found.map(Box::new)));
        Outcome::new(&failure.name, Some(path), detail.map(|detail| (Status::Failed, detail)))
    }

    /// One for each failure.
    fn pending(&self, record: &Record) -> Vec<Option<Pending>> {
        if !self.accepts {
            return record.failures.iter().map(|_| None).collect();
        }
        let sources: HashMap<&String, TestSource> = record
            .sources
            .par_iter()
            .map(|(file, text)| (file, TestSource::new(file, text)))
            .collect();
        let slot = |failure: &Failure| match failure.inline {
            Some(at) => sources.get(&failure.file)?.slot_at(at, record.inline_style),
            None if failure.is_file => Some(Slot::Whole),
            None => Some(Slot::Entry(failure.key.clone())),
        };
        let slots: Vec<Option<Slot>> = record.failures.iter().map(slot).collect();
        // In a loop or in two projects, one snapshot can get several texts.
        let mut texts: HashMap<(&str, &Option<Slot>), Option<&str>> = HashMap::new();
        for (failure, slot) in record.failures.iter().zip(&slots) {
            texts
                .entry((&failure.file, slot))
                .or_insert(Some(&failure.actual))
                .take_if(|text| *text != failure.actual);
        }
        let pending = |(failure, slot): (&Failure, &Option<Slot>)| {
            let obstacle = match (slot, texts[&(&*failure.file, slot)]) {
                (None, _) => Some("it is not a plain string at its matcher".into()),
                (_, None) => Some("the run gave it two different texts".into()),
                _ => failure.obstacle.clone(),
            };
            let place = Place::Slot {
                slot: slot.clone().unwrap_or(Slot::Whole),
                was: failure.stored().to_owned(),
            };
            Some(Pending {
                target: Target { file: self.config.root.join(&failure.file), place },
                text: Some(failure.actual.clone()),
                sides: Some([failure.stored(), &failure.actual].map(str::to_owned)),
                obstacle,
            })
        };
        record.failures.iter().zip(&slots).map(pending).collect()
    }

    /// Those of its entries that are still as the run left them.
    fn obsolete(&self, record: &Record, obsolete: &Obsolete) -> Result<Results, Problem> {
        let (root, path) = (&self.config.root, self.config.root.join(&obsolete.file));
        if !path.exists() {
            return Ok(Results::default());
        }
        let text = std::fs::read_to_string(&path)
            .map_err(|error| Problem::io("read", &path, &error).help(RUN_AGAIN))?;
        let [now, then] = [&text, &obsolete.text]
            .map(|text| accept::entries(text).map_err(|problem| problem.in_file(&path)));
        let (now, then) = (now?, then?);
        let [now, then]: [HashMap<&str, &str>; 2] = [&now, &then].map(|entries| {
            entries.iter().map(|entry| (&*entry.key, entry.text().trim())).collect()
        });
        let source = std::fs::read_to_string(root.join(&obsolete.test)).ok();
        let is_test_unchanged = source.as_ref() == record.sources.get(&obsolete.test);
        let outcome = |key: &String| {
            let name = &*key.replace("\r\n", "\n");
            let was = now.get(name).filter(|text| then.get(name) == Some(text))?.to_string();
            let pending = self.prunes.then(|| Pending {
                target: Target {
                    file: path.clone(),
                    place: Place::Slot { slot: Slot::Entry(key.clone()), was },
                },
                text: None,
                sides: None,
                obstacle: (!is_test_unchanged)
                    .then(|| format!("{} has changed since the run", obsolete.test)),
            });
            let result = Ok((Status::Obsolete, Detail::snapshot(path.clone())));
            let outcome = Outcome::new(&name::join(&obsolete.name, Some(key)), Some(&path), result);
            Some(Outcome { pending: pending.map(Box::new), ..outcome })
        };
        Ok(Results {
            outcomes: obsolete.keys.iter().filter_map(outcome).collect(),
            ..Results::default()
        })
    }
}

/// The line of each entry in a `.snap` file, as far as it can be read.
fn entry_lines(path: &Path) -> HashMap<String, usize> {
    let text = std::fs::read_to_string(path).unwrap_or_default();
    let lines = LineIndex::new(&text);
    let entries = accept::entries(&text).unwrap_or_default().into_iter();
    entries.map(|entry| (entry.key, lines.line(entry.span.start))).collect()
}
