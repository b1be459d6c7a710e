//! [`Stamps`]: the files that a run reads, so that watch mode can tell which have changed.
//!
//! It polls. File events are lost on network drives and in containers' mounts, and a missed one
//! would leave a stale pass on the screen.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use super::files;
use super::sources::Sources;
use super::store::Store;
use crate::engine::tree::name::file_part;

/// For each file: its stamp, and the name of its trees' file if it concerns only those.
#[derive(PartialEq)]
pub struct Stamps(BTreeMap<PathBuf, (Option<String>, Option<String>)>);

impl Stamps {
    /// `settings` are the files that concern every tree.
    pub fn new(sources: Sources, store: &Store, settings: impl Iterator<Item = PathBuf>) -> Self {
        let trees = sources.files.into_iter().map(|source| (source.path, Some(source.name)));
        let snapshots = store.list().unwrap_or_default().into_iter().map(|relative| {
            (store.folder.join(&relative), Some(file_part(&store.name_of(&relative)).to_owned()))
        });
        let files = trees.chain(snapshots).chain(settings.map(|path| (path, None)));
        Self(files.map(|(path, name)| (path.clone(), (files::stamp(&path), name))).collect())
    }

    pub fn into_files(self) -> Vec<PathBuf> {
        self.0.into_keys().collect()
    }

    /// The names of the trees' files that are due again; or nothing, if all are.
    pub fn changed_since(&self, before: &Self) -> Option<HashSet<String>> {
        let (before, now) = (&before.0, &self.0);
        let differing =
            before.iter().chain(now).filter(|(path, _)| before.get(*path) != now.get(*path));
        differing.map(|(_, (_, name))| name.clone()).collect()
    }
}
