//! Two files, or two folders, compared with no snapshots involved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::files;
use super::results::{Detail, Outcome, Results, Status};
use super::sources::{self, Files, Source, Sources};
use super::workspace::{Workspace, in_parallel};
use crate::engine::compare::Pair;
use crate::engine::config::Config;
use crate::engine::diff;
use crate::engine::normalise::Rules;
use crate::engine::problem::Problem;
use crate::engine::read::NamedTree;
use crate::engine::tree::Arena;
use crate::engine::tree::name::file_part;

pub struct Comparison<'c> {
    pub config: &'c Config,
    pub overrides: Rules,
    pub detail: diff::Detail,
    /// Whether two files of one tree each are compared whatever the trees are called.
    pub ignores_names: bool,
}

/// The files of two paths, paired by name.
pub fn pair_files(paths: &[PathBuf], config: &Config) -> Result<(Vec<Files>, Results), Problem> {
    let [old, new] = paths else {
        return Err(Problem::new("diff takes two paths")
            .help("name the old file or folder and the new one, or use --git REV"));
    };
    let sides = [old, new];
    if sides.iter().all(|path| files::is_stdin(path)) {
        return Err(Problem::new("standard input can be only one of the two")
            .help("save the other to a file"));
    }
    for path in sides.iter().filter(|path| !files::is_stdin(path)) {
        path.metadata().map_err(|error| Problem::io("read", path, &error))?;
    }
    match sides.map(|path| path.is_dir()) {
        [false, false] => {
            Ok((vec![sides.map(|path| sources::at(path, config).files)], Results::default()))
        }
        [true, true] => {
            let mut pairs: BTreeMap<String, Files> = BTreeMap::new();
            let mut results = Results::default();
            for (side, folder) in sides.into_iter().enumerate() {
                let mut sources = Sources::of_suite(std::slice::from_ref(folder), None);
                results.skipped.append(&mut sources.skipped);
                for source in sources.files {
                    pairs.entry(file_part(&source.name).to_owned()).or_default()[side].push(source);
                }
            }
            if pairs.is_empty() {
                return Err(
                    Problem::new("there are no trees in either folder").help("check the two paths")
                );
            }
            Ok((pairs.into_values().collect(), results))
        }
        _ => Err(Problem::new("a file cannot be compared with a folder")
            .help("name two files, or two folders")),
    }
}

#[derive(Clone, Copy)]
struct Side<'a> {
    path: &'a Path,
    found: NamedTree<'a>,
}

impl Comparison<'_> {
    pub fn run(&self, pairs: &[Files]) -> Results {
        in_parallel(pairs, |_, files| self.files(files)).into_iter().collect()
    }

    fn files(&self, files: &Files) -> Results {
        let mut results = Results::default();
        let sources: Vec<(usize, &Source)> =
            (0..2).flat_map(|side| files[side].iter().map(move |source| (side, source))).collect();
        let file = sources.last().map_or("", |(_, source)| file_part(&source.name));
        let mut workspaces: Vec<Workspace> =
            sources.iter().map(|_| Workspace::for_comparing()).collect();
        let mut trees: BTreeMap<String, [Option<Side>; 2]> = BTreeMap::new();
        for (workspace, &(side, source)) in workspaces.iter_mut().zip(&sources) {
            match workspace.open(source, self.config) {
                Ok(opened) => {
                    for found in opened.document.trees {
                        let name = file.to_owned()
                            + &source.tree_name(found.entry)[file_part(&source.name).len()..];
                        trees.entry(name).or_default()[side] =
                            Some(Side { path: &source.path, found });
                    }
                    results.warnings.extend(opened.document.warnings);
                }
                Err(problem) => {
                    results.outcomes.push(Outcome::new(file, Some(&source.path), Err(problem)))
                }
            }
        }
        if !results.outcomes.is_empty() {
            return results;
        }
        let mut trees: Vec<_> = trees.into_iter().collect();
        if let [(_, [old @ Some(_), None]), (name, [None, new])]
        | [(name, [None, new]), (_, [old @ Some(_), None])] = &trees[..]
            && self.ignores_names
        {
            trees = vec![(name.clone(), [*old, *new])];
        }
        for (name, [old, new]) in trees {
            let result = self.trees(&name, [old, new]);
            let shown = new.or(old);
            results.outcomes.push(Outcome {
                line: shown.map_or(1, |side| side.found.line),
                ..Outcome::new(&name, shown.map(|side| side.path), result)
            });
        }
        results
    }

    fn trees(&self, name: &str, sides: [Option<Side>; 2]) -> Result<(Status, Detail), Problem> {
        let path = sides[0].or(sides[1]).map_or_else(PathBuf::new, |side| side.path.to_owned());
        let [old, new] = match sides {
            [Some(old), Some(new)] => [old.found, new.found],
            [None, _] => return Ok((Status::Missing, Detail::snapshot(path))),
            [_, None] => return Ok((Status::Obsolete, Detail::snapshot(path))),
        };
        let arena = Arena::new();
        let rules = [&old, &new].map(|found| self.config.rules_with(name, found, &self.overrides));
        let pair = Pair::of_inputs(&arena, [(&old, &rules[0]), (&new, &rules[1])])?;
        let difference = pair.difference(&arena, None, self.detail).map(Box::new);
        let status = Status::failed_if(difference.is_some());
        Ok((
            status,
            Detail::Snapshot { path, difference, ignored: pair.ignored, is_outdated: false },
        ))
    }
}
