//! A tree's name for a reader who wants to find it.

use std::path::Path;

use unicode_width::UnicodeWidthStr;

use super::Outcome;
use crate::engine::tree::name;
use crate::engine::words::printable;
use crate::project::files::slashed;
use crate::report::columns::{fit_end, fit_middle};

/// A runner's snapshot is named by its `file:line`, which a terminal can link, and by its test.
pub fn of(outcome: &Outcome, columns: usize) -> String {
    let tree = printable(&outcome.tree);
    let (own, Some(test)) = name::split(&tree) else { return path(&tree, columns) };
    // A revision's file may be gone from the work tree, or be a copy that git has made elsewhere.
    let is_copy = |file: &Path| file.to_string_lossy().contains("git-blob-");
    match outcome.file.as_deref().filter(|file| file.is_file() && !is_copy(file)) {
        Some(file) => {
            let line = if outcome.line > 0 { format!(":{}", outcome.line) } else { String::new() };
            entry(&printable(&(slashed(file) + &line)), " ", test, columns)
        }
        None => entry(own, "::", test, columns),
    }
}

pub fn renamed(old: &str, new: &str, columns: usize) -> String {
    let short = |tree: &str, columns| match name::split(tree) {
        (file, Some(test)) => entry(file, "::", test, columns),
        _ => path(tree, columns),
    };
    let new = match [old, new].map(name::split) {
        [(file, _), (same, Some(test))] if file == same => fit_end(test, columns / 2),
        _ => short(new, columns / 2),
    };
    format!("{} → {new}", short(old, columns - new.width() - 3))
}

/// The end of a test's name says the most, and folders say the least.
fn entry(file: &str, joint: &str, test: &str, columns: usize) -> String {
    const LEAST_OF_TEST: usize = 44;
    let room = columns.saturating_sub(joint.len());
    let file = path(file, room.saturating_sub(test.width().min(LEAST_OF_TEST)).max(room / 3));
    format!("{file}{joint}{}", fit_end(test, room.saturating_sub(file.width()).max(12)))
}

fn path(path: &str, columns: usize) -> String {
    let mut parts = path.rsplit('/');
    let file = parts.next().unwrap_or_default();
    // Many files are called `index`, and then the folder is the name.
    let folder =
        parts.find(|folder| !folder.starts_with("__")).filter(|_| file.starts_with("index."));
    match folder {
        _ if path.width() <= columns => path.to_owned(),
        Some(folder) => fit_middle(&format!("{folder}/…/{file}"), columns.max(48)),
        None if file == path => fit_middle(file, columns.max(48)),
        None => format!("…/{}", fit_middle(file, columns.max(48))),
    }
}
