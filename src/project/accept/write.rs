//! The one writer of snapshots. It changes a file only where that is as it was compared, and only
//! once the new text, read again, differs from the old in its targets alone.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::slots::{Contents, Found};
use crate::engine::problem::Problem;
use crate::project::files;
use crate::project::pending::{Place, Slot, hash};
use crate::project::store::Store;

const CHANGED: &str = "it has changed since the run";

/// With no text, the snapshot is deleted.
#[derive(Clone, Copy)]
pub struct Write<'w> {
    pub place: &'w Place,
    pub text: Option<&'w str>,
}

#[derive(Clone)]
pub enum Refusal {
    Because(String),
    Fault(Problem),
}

fn because<T>(why: &str) -> Result<T, Refusal> {
    Err(Refusal::Because(why.into()))
}

/// An answer for each of the writes to one file.
pub fn file(path: &Path, writes: &[Write], is_dry_run: bool) -> Vec<Result<(), Refusal>> {
    let answers = match writes[0].place {
        Place::Tree { .. } => {
            Ok(writes.iter().map(|&write| tree(path, write, is_dry_run)).collect())
        }
        Place::Slot { slot, .. } => slots(path, slot, writes, is_dry_run),
    };
    answers.unwrap_or_else(|refusal| vec![Err(refusal); writes.len()])
}

fn tree(path: &Path, write: Write, is_dry_run: bool) -> Result<(), Refusal> {
    let Place::Tree { folder, was, capture, .. } = write.place else { return because(CHANGED) };
    let now = std::fs::read(path).ok().map(|bytes| hash(&bytes));
    if now != *was && now != write.text.map(|text| hash(text.as_bytes())) {
        return because("it has changed since it was compared");
    }
    let written = match write.text {
        _ if is_dry_run => Ok(()),
        Some(text) => files::write_atomically(path, text),
        None => (capture.as_deref().map_or(Ok(()), files::remove))
            .and_then(|()| Store { folder: folder.clone() }.remove(path)),
    };
    written.map_err(Refusal::Fault)
}

/// `sort` is any of the file's slots, which are all of one sort.
fn slots(
    path: &Path,
    sort: &Slot,
    writes: &[Write],
    is_dry_run: bool,
) -> Result<Vec<Result<(), Refusal>>, Refusal> {
    let text = std::fs::read_to_string(path)
        .map_err(|error| Refusal::Fault(Problem::io("read", path, &error)))?;
    let old = Contents::read(path, sort, &text).map_err(Refusal::Fault)?;
    let numbers: HashMap<&str, usize> =
        old.slots.iter().enumerate().map(|(at, slot)| (&*slot.key, at)).collect();
    let mut wanted: BTreeMap<usize, Option<&str>> = BTreeMap::new();
    let code = old.code();
    let claim = |write: &Write<'_>| -> Result<usize, Refusal> {
        let Place::Slot { slot, was } = write.place else { return because(CHANGED) };
        let number = match slot {
            Slot::Whole => Some(0),
            // Since version 30, Jest spells out a line break in a title.
            Slot::Entry(key) => [key.replace("\r\n", "\n"), key.replace('\n', "\\n")]
                .iter()
                .find_map(|key| numbers.get(&**key).copied()),
            Slot::Argument { code: then, .. } if *then != code => {
                return because("its file has changed since the run");
            }
            Slot::Argument { number, .. } => Some(*number),
        };
        let holds = |found: &Found| {
            found.is(slot, was) || write.text.is_some_and(|text| found.is(slot, text))
        };
        number
            .filter(|&number| old.slots.get(number).is_some_and(holds))
            .map_or(because(CHANGED), Ok)
    };
    let answers =
        writes.iter().map(|write| match *wanted.entry(claim(write)?).or_insert(write.text) {
            text if text == write.text => Ok(()),
            _ => because("the run gave it two different texts"),
        });
    let answers = answers.collect();

    let new_text = old.with(sort, &wanted);
    let new = Contents::read(path, sort, &new_text);
    if !new.is_ok_and(|new| is_as_planned(sort, [&old, &new], &wanted)) {
        return because("its file would not read back as it should");
    }
    let written = match wanted.values().filter(|text| text.is_none()).count() {
        _ if is_dry_run || new_text == text => Ok(()),
        // Like the runner, it deletes a file that has no entry left.
        removed if removed == old.slots.len() => files::remove(path),
        _ => files::replace(path, &new_text),
    };
    written.map(|()| answers).map_err(Refusal::Fault)
}

fn is_as_planned(
    sort: &Slot,
    [old, new]: [&Contents; 2],
    wanted: &BTreeMap<usize, Option<&str>>,
) -> bool {
    let kept: Vec<_> =
        old.slots.iter().enumerate().filter(|(at, _)| wanted.get(at) != Some(&None)).collect();
    let is_same = |((at, was), is): ((usize, &Found), &Found)| match wanted.get(&at) {
        Some(Some(text)) => was.key == is.key && is.is(sort, text),
        _ => old.written(was) == new.written(is),
    };
    old.code() == new.code()
        && kept.len() == new.slots.len()
        && kept.into_iter().zip(&new.slots).all(is_same)
}
