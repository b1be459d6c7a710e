//! Finding the files that hold trees, and naming them.

use std::borrow::Borrow;
use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashMapExt};
use rayon::iter::Either;
use rayon::prelude::*;

use crate::engine::config::Config;
use crate::engine::problem::Problem;
use crate::engine::read;
use crate::engine::read::files::{self as kinds, Holds};
use crate::engine::tree::name;
use crate::engine::tree::text::compose;
use crate::project::files;
use crate::project::store::Store;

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
        name::join(&self.name, entry)
    }

    /// For a file that `capture()` wrote, the test file that it names, if it names one.
    pub fn origin(&self) -> Option<Option<String>> {
        read::origin(&files::read_text(&self.path).ok()?)
    }

    /// Whether its trees' names can only be known by reading it.
    pub fn may_hold_many(&self) -> bool {
        !kinds::holds_one_tree(&self.path)
    }

    /// Whether a tree of this name would come from this file, or from below this folder or link.
    pub fn covers(&self, tree: &str) -> bool {
        let below = |rest: &str| {
            name::starts_entry(rest) || (rest.starts_with('/') && !self.path.is_file())
        };
        self.name.is_empty()
            || tree.strip_prefix(&self.name).is_some_and(|rest| rest.is_empty() || below(rest))
    }
}

#[derive(Default)]
pub struct Sources {
    pub files: Vec<Source>,
    /// Files in the folders that are not of a kind that holds trees.
    pub skipped: Vec<PathBuf>,
    /// Links to nowhere that are no error, and may have led to trees.
    pub dangling: Vec<Source>,
}

impl Sources {
    /// The trees of a suite, in order of their names. `snapshots` is a folder whose `.tree` files
    /// are not trees, since each would pass against itself.
    pub fn of_suite(roots: &[PathBuf], snapshots: Option<&Path>) -> Self {
        let mut sources = Self::default();
        for root in roots {
            sources.add(root, snapshots);
        }
        sources.sorted()
    }

    /// Every file in a project in which a test tool keeps snapshots.
    pub fn of_snap_files(root: &Path) -> Self {
        let mut sources = Self::default();
        sources.add_folder(&Path::new(".").join(root), None, holds_snapshots);
        for source in &mut sources.files {
            source.path = source.path.strip_prefix(".").unwrap_or(&source.path).to_owned();
        }
        let is_snap =
            |source: &Source| source.problem.is_none() || kinds::has_entries(&source.path);
        (sources.files, sources.dangling) =
            sources.files.into_iter().partition(|source| is_snap(source) || source.path.is_dir());
        Self { skipped: Vec::new(), ..sources }.sorted()
    }

    fn sorted(mut self) -> Self {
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
            let name = if files::is_stdin(root) { "stdin".into() } else { file_name(file) };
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
        self.add_folder(root, snapshots, holds_trees);
    }

    fn add_folder(
        &mut self,
        root: &Path,
        snapshots: Option<&Path>,
        holds_trees: fn(&Path) -> bool,
    ) {
        let is_snapshot = snapshot_test(root, snapshots);
        let found: Vec<_> = files::walk(root).collect();
        let wanted =
            found.into_par_iter().filter(|found| !found.as_deref().is_ok_and(&is_snapshot));
        let (sources, skipped): (Vec<_>, Vec<_>) = wanted.partition_map(|found| {
            let (path, problem) = match found {
                Ok(path) if !holds_trees(&path) => return Either::Right(path),
                Ok(path) => (path, None),
                Err((path, problem)) => (path, Some(Box::new(problem))),
            };
            let below = path.strip_prefix(root).unwrap_or(&path);
            let name = match problem {
                Some(_) if path.is_dir() || !holds_trees(&path) => folder_name(below),
                _ => Store::name_inside(&path).unwrap_or_else(|| file_name(below)),
            };
            Either::Left(Source { problem, ..Source::new(name, path) })
        });
        self.files.extend(sources);
        self.skipped.extend(skipped);
    }

    /// Names that differ only in case would share one snapshot on Windows and macOS.
    fn refuse_collisions(&mut self) {
        let names: Vec<_> = self.files.par_iter().map(|file| name::folded(&file.name)).collect();
        let mut first_with = HashMap::with_capacity(names.len());
        for (later, folded) in names.iter().enumerate() {
            // A file called `a::b` could stand for an entry of the file `a`.
            let bundle = first_with.get(name::file_part(folded)).copied();
            let first = bundle.unwrap_or_else(|| *first_with.entry(&**folded).or_insert(later));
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

/// The name of the tree in `file`, if it is inside one of `folders`.
pub fn name_within(folders: &[PathBuf], file: &Path) -> Option<String> {
    let folder = file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let file = folder.canonicalize().ok()?.join(file.file_name()?);
    let folders = folders.iter().filter_map(|folder| folder.canonicalize().ok());
    folders
        .filter(|folder| *folder != file)
        .find_map(|folder| file.strip_prefix(folder).ok().map(file_name))
}

/// Tells, for a file at or below `root`, whether it is one of the stored snapshots.
fn snapshot_test<'p>(root: &'p Path, snapshots: Option<&Path>) -> impl Fn(&Path) -> bool + use<'p> {
    let real =
        root.canonicalize().ok().zip(snapshots.and_then(|folder| folder.canonicalize().ok()));
    move |file| {
        kinds::is_stored_tree(file)
            && real.as_ref().is_some_and(|(real_root, snapshots)| {
                real_root.join(file.strip_prefix(root).unwrap_or(file)).starts_with(snapshots)
            })
    }
}

fn holds_trees(file: &Path) -> bool {
    kinds::is_named_as_trees(file) || sniff(file).is_some()
}

fn holds_snapshots(file: &Path) -> bool {
    kinds::is_named_as_snapshots(file) || sniff(file) == Some(Holds::Snapshots)
}

pub fn sniff(file: &Path) -> Option<Holds> {
    let extension = kinds::unsure_extension(file)?;
    kinds::sniff(&std::fs::read(file).ok()?, extension)
}

/// The name of a folder, from its path below the trees folder. macOS may hand it back decomposed.
fn folder_name(relative: &Path) -> String {
    compose(&files::slashed(relative)).into_owned()
}

fn file_name(relative: &Path) -> String {
    kinds::name_of(&folder_name(relative)).to_owned()
}

/// The old files and the new ones that hold the trees of one name. A file of many entries is one
/// file as Jest writes it, and many as snapshots.
pub type Files = [Vec<Source>; 2];

/// The trees at a path on the command line. A file of the project has the name that it has in the
/// suite, so the config's rules apply to it.
pub fn at(path: &Path, config: &Config) -> Sources {
    let mut sources = Sources::default();
    sources.add(path, None);
    let own: Vec<PathBuf> = config.trees.iter().chain([&config.snapshots]).cloned().collect();
    if let (false, [file], Some(name)) =
        (path.is_dir(), &mut sources.files[..], name_within(&own, path))
    {
        file.name = Store::name_inside(path).unwrap_or(name);
    }
    sources
}

/// The file, folder or link that a tree would come from, among sources in order of their names.
pub fn covering<'s, S: Borrow<Source>>(sources: &'s [S], tree: &str) -> Option<&'s Source> {
    let ends = tree.match_indices(['/', ':']).map(|(at, _)| at);
    [tree.len(), 0].into_iter().chain(ends).find_map(|end| {
        let first = sources.partition_point(|source| *source.borrow().name < tree[..end]);
        let mut named =
            sources[first..].iter().map(S::borrow).take_while(|source| source.name == tree[..end]);
        named.find(|source| source.covers(tree))
    })
}
