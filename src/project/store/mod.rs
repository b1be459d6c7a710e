//! [`Store`]: the snapshots folder.

mod path;

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;

use walkdir::WalkDir;

use crate::engine::config::FILE_NAME;
use crate::engine::problem::Problem;
use crate::engine::snapshot;
use crate::engine::tree::{Arena, text};
use crate::project::files;

/// Without a lock, a temporary file younger than this may belong to a running update.
const LITTER_AGE: Duration = Duration::from_secs(3600);

pub struct Store {
    pub folder: PathBuf,
}

/// Keeps other updates waiting until it is dropped.
pub struct WriteLock(#[expect(dead_code, reason = "held for its lock")] Option<File>);

impl Store {
    /// Where the snapshot of `tree` is, below the folder.
    pub fn relative(tree: &str) -> String {
        path::relative(tree)
    }

    /// The name that a snapshot has to hold, because its path does not spell it.
    pub fn inner_name<'n>(tree: &'n str, relative: &str) -> Option<&'n str> {
        (path::name_in(relative) != Some(tree)).then_some(tree)
    }

    /// The name of the tree that a stored snapshot belongs to, as well as it can be told.
    pub fn name_of(&self, relative: &str) -> String {
        let inside = || Self::name_inside(&self.folder.join(relative));
        let spelt = path::name_in(relative).map(|name| text::compose(name).into_owned());
        spelt.or_else(inside).unwrap_or_else(|| path::guess_name(relative))
    }

    /// The name in the header of a snapshot whose path is a slug.
    pub fn name_inside(path: &Path) -> Option<String> {
        let is_slug = |path: &&str| path.ends_with(path::EXTENSION) && path.contains('~');
        let stored = files::read_text(path.to_str().filter(is_slug)?.as_ref()).ok()?;
        snapshot::parse(&Arena::new(), &stored).ok()?.name.map(str::to_owned)
    }

    /// The relative paths of all stored snapshots.
    pub fn list(&self) -> Result<Vec<String>, Problem> {
        let mut found = Vec::new();
        if !self.folder.exists() {
            return Ok(found);
        }
        for entry in self.walk() {
            let entry = entry.map_err(|error| {
                let path = error.path().unwrap_or(&self.folder).to_owned();
                Problem::io("read", &path, &error.into())
            })?;
            let relative = entry.path().strip_prefix(&self.folder).unwrap_or(entry.path());
            let relative = files::slashed(relative);
            let is_hidden = relative.starts_with('.') || relative.contains("/.");
            if relative.ends_with(path::EXTENSION) && !is_hidden && !entry.file_type().is_dir() {
                found.push(relative);
            }
        }
        Ok(found)
    }

    /// All that is in the folder, but for packages and other projects, whose snapshots are their own.
    fn walk(&self) -> impl Iterator<Item = Result<walkdir::DirEntry, walkdir::Error>> {
        let is_foreign = |entry: &walkdir::DirEntry| {
            entry.file_type().is_dir()
                && (entry.file_name() == "node_modules" || entry.path().join(FILE_NAME).exists())
        };
        WalkDir::new(&self.folder)
            .min_depth(1)
            .into_iter()
            .filter_entry(move |entry| !is_foreign(entry))
    }

    /// Waits for other updates, then clears the temporary files that a killed one left.
    pub fn lock(&self) -> WriteLock {
        let lock = files::lock(&self.folder);
        for entry in self.walk().flatten() {
            let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
            if entry.file_name().to_string_lossy().starts_with(files::TEMPORARY_PREFIX)
                && (lock.is_some() || age().is_some_and(|age| age > LITTER_AGE))
            {
                // Litter that stays does no harm: it is never read as a snapshot.
                let _ = fs::remove_file(entry.path());
            }
        }
        WriteLock(lock)
    }

    /// Deletes a snapshot, and the folders that this leaves empty.
    pub fn remove(&self, path: &Path) -> Result<(), Problem> {
        files::remove(path)?;
        let parents = path.ancestors().skip(1).take_while(|parent| *parent != self.folder);
        parents.take_while(|parent| fs::remove_dir(parent).is_ok()).for_each(drop);
        Ok(())
    }
}
