//! Two files, or two folders, compared with no snapshots involved.

pub mod renames;

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use renames::Unpaired;

use super::files;
use super::results::{Detail, Outcome, Results, Status};
use super::sources::{self, Files, Source, Sources};
use super::workspace::{Workspace, in_parallel};
use crate::engine::compare::Pair;
use crate::engine::config::Config;
use crate::engine::normalise::{Rules, concealed};
use crate::engine::problem::Problem;
use crate::engine::read::NamedTree;
use crate::engine::tree::Arena;
use crate::engine::tree::name::file_part;
use crate::engine::{diff, read};
use crate::project::results::TreeNote;

pub struct Comparison<'c> {
    pub config: &'c Config,
    pub overrides: Rules,
    pub detail: diff::Extras,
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
        let (mut results, mut unpaired) = (Results::default(), Vec::new());
        for (own, strays) in in_parallel(pairs, |_, files| self.files(files)) {
            let start = results.outcomes.len();
            unpaired.extend(
                strays
                    .into_iter()
                    .map(|stray| Unpaired { outcome: start + stray.outcome, ..stray }),
            );
            results = results.and(own);
        }
        let renamed = renames::pair(&unpaired);
        let details = in_parallel(&renamed, |_, &sides| self.renamed(sides));
        for ([old, new], detail) in renamed.into_iter().zip(details) {
            // One that cannot be compared stays new, and fails as that.
            let Some(detail) = detail else { continue };
            results.outcomes[old.outcome].tree_note =
                Some(Box::new(TreeNote::RenamedTo(new.name.clone())));
            results.outcomes[new.outcome].tree_note =
                Some(Box::new(TreeNote::RenamedFrom(old.name.clone())));
            results.outcomes[new.outcome].detail = detail;
        }
        results
    }

    fn renamed(&self, sides: [&Unpaired; 2]) -> Option<Detail> {
        let arena = Arena::new();
        let [old, new] = sides.map(|side| {
            let options = read::Options {
                keeps_record: true,
                ..self.config.read_options(&side.name, &side.path)
            };
            let found = match side.is_entry {
                true => read::entry(&arena, &side.text, options.hosts_only).ok()?,
                false => *read::read(&arena, side.text.as_bytes(), options).ok()?.trees.first()?,
            };
            Some(Side { path: &side.path, found })
        });
        Some(self.trees(&sides[1].name, [Some(old?), Some(new?)]).ok()?.1)
    }

    /// Also gives the trees that only one side has.
    fn files(&self, files: &Files) -> (Results, Vec<Unpaired>) {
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
            return (results, Vec::new());
        }
        let mut trees: Vec<_> = trees.into_iter().collect();
        if let [(_, [old @ Some(_), None]), (name, [None, new])]
        | [(name, [None, new]), (_, [old @ Some(_), None])] = &trees[..]
            && self.ignores_names
        {
            trees = vec![(name.clone(), [*old, *new])];
        }
        let (mut unpaired, arena) = (Vec::new(), Arena::new());
        let before = LazyCell::new(|| {
            trees
                .iter()
                .filter_map(|(_, [old, _])| *old)
                .flat_map(|old| old.found.source.lines().map(str::trim))
                .collect::<HashSet<_>>()
        });
        for &(ref name, [old, new]) in &trees {
            let Some(Side { path, found }) = new.or(old) else { continue };
            let mut outcome = Outcome {
                line: found.line,
                ..Outcome::new(name, Some(path), self.trees(name, [old, new]))
            };
            if old.is_none() || new.is_none() {
                unpaired.push(Unpaired {
                    outcome: results.outcomes.len(),
                    is_new: old.is_none(),
                    name: name.clone(),
                    path: path.to_owned(),
                    text: found.source.to_owned(),
                    is_entry: found.is_entry(),
                });
            }
            if old.is_none() {
                let tree = concealed(&arena, found.tree, &self.config.rules_for(name))
                    .unwrap_or(found.tree);
                outcome.tree_note = TreeNote::says(&arena, tree, |text| before.contains(text));
            }
            results.outcomes.push(outcome);
        }
        (results, unpaired)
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
        Ok(Detail::of_pair(&arena, &pair, path, None, self.detail, self.config))
    }
}
