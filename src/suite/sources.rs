//! Finding the files that hold trees, and naming them.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::problem::Problem;
use crate::read::decode;
use crate::snapshot::Store;
use crate::tree::text::compose;

/// In a folder, only files with these extensions are read.
const EXTENSIONS: [&str; 7] = ["json", "tree", "html", "htm", "snap", "xml", "uix"];

pub struct Source {
    /// The name of its tree, or the part before `::` if it holds many.
    pub name: String,
    pub path: PathBuf,
    /// Its bytes, if they come from a command and `path` is only what to call it.
    pub contents: Option<Vec<u8>>,
    /// Why it cannot be read, if that is known already.
    pub problem: Option<Box<Problem>>,
}

impl Source {
    pub fn new(name: String, path: PathBuf) -> Self {
        Self { name, path, contents: None, problem: None }
    }

    pub fn tree_name(&self, entry: Option<&str>) -> String {
        entry
            .map_or_else(|| self.name.clone(), |entry| format!("{}::{}", self.name, compose(entry)))
    }

    /// Whether its trees' names can only be known by reading it.
    pub fn may_hold_many(&self) -> bool {
        !has_extension(&self.path, &EXTENSIONS[..4])
    }

    /// Whether a tree of this name would come from this file, or from below this folder.
    pub fn covers(&self, tree: &str) -> bool {
        let below =
            |rest: &str| rest.starts_with("::") || (rest.starts_with('/') && self.path.is_dir());
        self.name.is_empty()
            || tree.strip_prefix(&self.name).is_some_and(|rest| rest.is_empty() || below(rest))
    }
}

#[derive(Default)]
pub struct Sources {
    pub files: Vec<Source>,
    /// Files in the folders that are not of a kind that holds trees.
    pub skipped: Vec<PathBuf>,
}

impl Sources {
    /// The trees of a suite, in order of their names. `snapshots` is a folder whose `.tree` files
    /// are not trees, since each would pass against itself.
    pub fn of_suite(roots: &[PathBuf], snapshots: Option<&Path>) -> Self {
        let mut sources = Self::default();
        for root in roots {
            sources.add(root, snapshots);
        }
        sources.settled()
    }

    /// Every Jest or Vitest snapshot file in a project.
    pub fn of_snap_files(root: &Path) -> Self {
        let mut sources = Self::default();
        sources.add(&Path::new(".").join(root), None);
        sources.files.retain(|source| has_extension(&source.path, &["snap"]));
        for source in &mut sources.files {
            source.path = source.path.strip_prefix(".").unwrap_or(&source.path).to_owned();
        }
        Self { skipped: Vec::new(), ..sources }.settled()
    }

    fn settled(mut self) -> Self {
        self.files.sort_by(|a, b| a.name.cmp(&b.name).then_with(|| a.path.cmp(&b.path)));
        self.files.dedup_by(|a, b| {
            a.name == b.name && same_file::is_same_file(&a.path, &b.path).unwrap_or(false)
        });
        self.refuse_collisions();
        self
    }

    /// Adds a file, whatever its extension, or the trees below a folder.
    pub fn add(&mut self, root: &Path, snapshots: Option<&Path>) {
        let is_snapshot = snapshot_test(root, snapshots);
        if !root.is_dir() {
            let file = root.file_name().map_or(root, Path::new);
            let name = if decode::is_stdin(root) { "stdin".into() } else { name_of(file) };
            let problem = is_snapshot(root).then(|| {
                let help = "name the tree that it was made from, or another --snapshots folder";
                Box::new(
                    Problem::new("a snapshot cannot be checked against itself")
                        .help(help)
                        .in_file(root),
                )
            });
            return self.files.push(Source { problem, ..Source::new(name, root.to_owned()) });
        }
        for found in walk(root) {
            let (path, problem) = match found {
                Ok(path) if is_snapshot(&path) => continue,
                Ok(path) if !has_extension(&path, &EXTENSIONS) => {
                    self.skipped.push(path);
                    continue;
                }
                Ok(path) => (path, None),
                Err((path, problem)) => (path, Some(Box::new(problem))),
            };
            let below = path.strip_prefix(root).unwrap_or(&path);
            let name =
                if problem.is_some() && path.is_dir() { slashed(below) } else { name_of(below) };
            self.files.push(Source {
                problem,
                ..Source::new(Store::name_inside(&path).unwrap_or(name), path)
            });
        }
    }

    /// Names that differ only in case would share one snapshot on Windows and macOS.
    fn refuse_collisions(&mut self) {
        let mut first_with = HashMap::with_capacity(self.files.len());
        for later in 0..self.files.len() {
            let first = *first_with.entry(folded(&self.files[later].name)).or_insert(later);
            for (own, other) in
                [(first, later), (later, first)].into_iter().filter(|_| first != later)
            {
                let cause = format!(
                    "its tree has the same name as that of {}",
                    self.files[other].path.display()
                );
                let help = "rename one of the two; letter case and the extension do not count";
                self.files[own].problem =
                    Some(Box::new(Problem::new(cause).help(help).in_file(&self.files[own].path)));
            }
        }
    }
}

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
    found.sort_by_cached_key(|file| {
        file.as_ref().unwrap_or_else(|(path, _)| path).as_os_str().to_owned()
    });
    found.into_iter()
}

/// The name of the tree in `file`, if it is inside one of `folders`.
pub fn name_within(folders: &[PathBuf], file: &Path) -> Option<String> {
    let folder = file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let file = folder.canonicalize().ok()?.join(file.file_name()?);
    let folders = folders.iter().filter_map(|folder| folder.canonicalize().ok());
    folders
        .filter(|folder| *folder != file)
        .find_map(|folder| file.strip_prefix(folder).ok().map(name_of))
}

/// Tells, for a file at or below `root`, whether it is one of the stored snapshots.
fn snapshot_test<'p>(root: &'p Path, snapshots: Option<&Path>) -> impl Fn(&Path) -> bool + use<'p> {
    let real =
        root.canonicalize().ok().zip(snapshots.and_then(|folder| folder.canonicalize().ok()));
    move |file| {
        file.extension().is_some_and(|end| end == "tree")
            && real.as_ref().is_some_and(|(real_root, snapshots)| {
                real_root.join(file.strip_prefix(root).unwrap_or(file)).starts_with(snapshots)
            })
    }
}

fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension()
        .is_some_and(|end| extensions.iter().any(|known| end.eq_ignore_ascii_case(known)))
}

fn name_of(relative: &Path) -> String {
    slashed(&relative.with_extension(""))
}

/// macOS may hand back a name decomposed, and Windows with backslashes.
fn slashed(path: &Path) -> String {
    compose(&path.to_string_lossy()).replace(std::path::MAIN_SEPARATOR, "/")
}

/// An entry's snapshot has a hash in its path, so the case of an entry's name does count.
fn folded(name: &str) -> String {
    let (file, entry) = name.split_at(file_part(name).len());
    file.to_lowercase() + entry
}

/// The name of the file that a tree is in: all of its name, or what comes before `::`.
pub fn file_part(tree: &str) -> &str {
    tree.split_once("::").map_or(tree, |(file, _)| file)
}
