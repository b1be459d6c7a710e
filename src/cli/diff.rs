//! `diff`: two files, or two folders, with no snapshots involved.

use std::collections::BTreeMap;
use std::path::Path;

use super::args::DiffArgs;
use super::inspect::{rules, sources_at};
use crate::config::Config;
use crate::normalise::{Level, normalise};
use crate::problem::Problem;
use crate::read::decode;
use crate::report::{Detail, Job, Outcome, Report, Status};
use crate::suite::{Source, Sources, Workspace, in_parallel};
use crate::tree::{Arena, Tree};

type Pair<T> = [Option<T>; 2];

pub fn run(args: &DiffArgs, config: &Config, report: &mut Report) -> Result<(), Problem> {
    report.run.job = Job::Diff;
    let pairs = pair_files(args, config, report)?;
    let done = in_parallel(&pairs, |workspace, pair| compare_files(workspace, pair, args, config));
    for (results, warnings) in done {
        report.results.extend(results);
        report.warnings.extend(warnings);
    }
    Ok(())
}

fn pair_files(
    args: &DiffArgs,
    config: &Config,
    report: &mut Report,
) -> Result<Vec<Pair<Source>>, Problem> {
    let sides = [&args.old, &args.new];
    if sides.iter().all(|path| decode::is_stdin(path)) {
        return Err(Problem::new("standard input can be only one of the two")
            .help("save the other to a file"));
    }
    for path in sides.iter().filter(|path| !decode::is_stdin(path)) {
        path.metadata().map_err(|error| Problem::io("read", path, &error))?;
    }
    match sides.map(|path| path.is_dir()) {
        [false, false] => Ok(vec![sides.map(|path| sources_at(path, config, report).pop())]),
        [true, true] => {
            let mut pairs: BTreeMap<String, Pair<Source>> = BTreeMap::new();
            for (side, folder) in sides.into_iter().enumerate() {
                let mut sources = Sources::of_suite(std::slice::from_ref(folder), None);
                report.skipped.append(&mut sources.skipped);
                for source in sources.files {
                    pairs.entry(source.name.clone()).or_default()[side].get_or_insert(source);
                }
            }
            if pairs.is_empty() {
                return Err(
                    Problem::new("there are no trees in either folder").help("check the two paths")
                );
            }
            Ok(pairs.into_values().collect())
        }
        _ => Err(Problem::new("a file cannot be compared with a folder")
            .help("name two files, or two folders")),
    }
}

fn compare_files(
    workspace: &mut Workspace,
    files: &Pair<Source>,
    args: &DiffArgs,
    config: &Config,
) -> (Vec<Outcome>, Vec<Problem>) {
    let (mut results, mut warnings) = (Vec::new(), Vec::new());
    let Some(named) = files.iter().flatten().last() else { return (results, warnings) };
    let mut second = Workspace::default();
    let mut sides = [Vec::new(), Vec::new()];
    for ((workspace, source), trees) in
        [workspace, &mut second].into_iter().zip(files).zip(&mut sides)
    {
        let Some(source) = source else { continue };
        match workspace.open(source) {
            Ok(opened) => {
                *trees = opened.document.trees;
                warnings.extend(opened.document.warnings);
            }
            Err(problem) => {
                results.push(Outcome::new(&named.name, Some(&source.path), Err(problem)))
            }
        }
    }
    if !results.is_empty() {
        return (results, warnings);
    }
    // Two files of one tree each are compared whatever the trees are called.
    if let [[old], [new]] = &mut sides.each_mut().map(Vec::as_mut_slice)
        && !args.old.is_dir()
    {
        old.entry = new.entry;
    }
    let mut trees: BTreeMap<Option<&str>, Pair<Tree>> = BTreeMap::new();
    for (side, found) in sides.iter().enumerate() {
        found
            .iter()
            .for_each(|found| trees.entry(found.entry).or_default()[side] = Some(found.tree));
    }
    let old_path = files[0].as_ref().map_or(args.old.as_path(), |source| &source.path);
    for (entry, pair) in trees {
        let name = named.tree_name(entry);
        let result = compare_trees(pair, &name, old_path, args, config);
        results.push(Outcome::new(&name, Some(&named.path), result));
    }
    (results, warnings)
}

fn compare_trees(
    pair: Pair<Tree>,
    name: &str,
    old_path: &Path,
    args: &DiffArgs,
    config: &Config,
) -> Result<(Status, Detail), Problem> {
    let (status, diff) = match pair {
        [Some(old), Some(new)] => {
            let mut rules = rules(config, name, args.level).into_owned();
            // A snapshot at a coarser level can only be compared at that level.
            rules.level = rules.level.max(Some(Level::of(old).max(Level::of(new))));
            let arena = Arena::new();
            let (old, new) = (normalise(&arena, old, &rules)?, normalise(&arena, new, &rules)?);
            let diff = crate::diff::compare(old, new, None, args.explain.max_lines());
            (if diff.is_some() { Status::Failed } else { Status::Passed }, diff)
        }
        [None, _] => (Status::Missing, None),
        [_, None] => (Status::Obsolete, None),
    };
    Ok((status, Detail::Snapshot { path: old_path.to_owned(), diff: diff.map(Box::new) }))
}
