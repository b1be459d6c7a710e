//! The snapshots that the runner has stored by itself, with `-u` or because they were new.

use std::collections::HashMap;

use rayon::prelude::*;

use super::record::{Record, Written};
use super::{LastRun, entry_lines};
use crate::engine::entry::Judge;
use crate::engine::tree::{Arena, name};
use crate::project::accept;
use crate::project::compare::renames::{self, Unpaired};
use crate::project::results::{Detail, Outcome, Status, TreeNote};

impl LastRun<'_> {
    /// Their changes, and the checks that they fail. A new entry is compared with one that has just
    /// become obsolete and is much like it, or renaming a test would hide its change.
    pub(super) fn written(&self, record: &Record) -> Vec<Outcome> {
        let unpaired = unpaired(record);
        let pairs = renames::pair(&unpaired).into_iter();
        let renamed: HashMap<usize, &Unpaired> =
            pairs.map(|[old, new]| (new.outcome, old)).collect();
        let mut lines = HashMap::new();
        for Written { file, .. } in record.written.iter().filter(|one| one.key.is_some()) {
            lines.entry(file).or_insert_with(|| entry_lines(&self.config.root.join(file)));
        }
        let outcomes = |(number, written): (usize, &Written)| {
            let Written { name, file, key, expected, actual } = written;
            let (judge, path) = (Judge { config: self.config, name }, self.config.root.join(file));
            let from = renamed.get(&number);
            let is_same = |old: &str| matches!(judge.views(&Arena::new(), old, actual), Ok(Some(pair)) if pair.is_equal());
            let old = expected.as_ref().or(from.map(|old| &old.text)).filter(|old| !is_same(old));
            let difference =
                old.and_then(|old| judge.difference([old, actual], None, self.detail).ok()?);
            let detail = Detail::snapshot(path.clone()).with_difference(difference.map(Box::new));
            let outcome = Outcome {
                line: key.as_ref().and_then(|key| lines[file].get(key).copied()).unwrap_or(0),
                tree_note: from.map(|old| Box::new(TreeNote::RenamedFrom(old.name.clone()))),
                ..Outcome::new(name, Some(&path), Ok((Status::Written, detail)))
            };
            let checks = outcome.of_checks(judge.failed_checks(actual));
            outcome.difference().is_some().then_some(outcome).into_iter().chain(checks)
        };
        record.written.par_iter().enumerate().flat_map_iter(outcomes).collect()
    }
}

/// The new entries, numbered as in the record, and then the obsolete ones.
fn unpaired(record: &Record) -> Vec<Unpaired> {
    let one = |outcome, is_new, name, text: &str| Unpaired {
        outcome,
        is_new,
        name,
        path: Default::default(),
        text: text.to_owned(),
        is_entry: true,
    };
    let written = record.written.iter().enumerate();
    let new = written.filter(|(_, new)| new.expected.is_none() && new.key.is_some());
    let mut all: Vec<Unpaired> =
        new.map(|(number, new)| one(number, true, new.name.clone(), &new.actual)).collect();
    for obsolete in record.obsolete.iter().take(if all.is_empty() { 0 } else { usize::MAX }) {
        let entries = accept::entries(&obsolete.text).unwrap_or_default();
        for entry in entries.iter().filter(|entry| obsolete.keys.contains(&entry.key)) {
            let name = name::join(&obsolete.name, Some(&entry.key));
            all.push(one(record.written.len() + all.len(), false, name, entry.text()));
        }
    }
    all
}
