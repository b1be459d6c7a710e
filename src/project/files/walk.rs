//! The files below a folder.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use walkdir::WalkDir;

use crate::engine::problem::Problem;

/// The files below a folder, leaving out hidden ones and `node_modules`. A link is followed unless
/// it leads back up.
pub fn walk(root: &Path) -> impl Iterator<Item = Result<PathBuf, (PathBuf, Problem)>> {
    let is_wanted = |entry: &walkdir::DirEntry| {
        let name = entry.file_name();
        entry.depth() == 0 || !(name.as_encoded_bytes().starts_with(b".") || name == "node_modules")
    };
    let entries = WalkDir::new(root).follow_links(true).into_iter().filter_entry(is_wanted);
    let found = entries.filter_map(|entry| match entry {
        Ok(entry) => entry.file_type().is_file().then(|| Ok(entry.into_path())),
        Err(error) if error.loop_ancestor().is_some() => None,
        Err(error) => {
            let path = error.path().unwrap_or(root).to_owned();
            // Editors lock a file with a hidden link to nowhere.
            let is_hidden =
                path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
            let problem = Problem::io("read", &path, &error.into_io_error()?);
            (path == root || !is_hidden).then_some(Err((path, problem)))
        }
    });
    let mut found: Vec<_> = found.collect();
    found.par_sort_unstable_by(|a, b| path_of(a).cmp(path_of(b)));
    found.into_iter()
}

fn path_of(found: &Result<PathBuf, (PathBuf, Problem)>) -> &OsStr {
    found.as_ref().unwrap_or_else(|(path, _)| path).as_os_str()
}
