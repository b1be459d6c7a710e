//! `diff`: two files, or two folders, with no snapshots involved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::args::{Cli, DiffArgs};
use super::git;
use super::inspect::{overrides, rules, sources_at};
use super::retype::{common_flags, flags, spelling};
use crate::config::Config;
use crate::files;
use crate::normalise::{Level, Rules, normalise};
use crate::problem::Problem;
use crate::report::{Detail, Job, Outcome, Report, Status};
use crate::suite::{Source, Sources, Workspace, in_parallel};
use crate::tree::name::file_part;
use crate::tree::{Arena, Tree};
use crate::words::for_shell;

/// The old files and the new ones that hold the trees of one name. A file of many entries is one
/// file as Jest writes it, and many as snapshots.
pub type Files = [Vec<Source>; 2];

pub fn run(cli: &Cli, args: &DiffArgs, report: &mut Report) -> Result<(), Problem> {
    report.run.job = Job::Diff;
    let config = &cli.config()?;
    let overrides = overrides(&args.part, report)?;
    report.run.listed = args.explain.choice();
    report.run.command = Some(command(cli, args));
    let pairs = match &args.git {
        Some(revision) => git::changed_files(revision, &args.paths, report)?,
        None if args.driver => git::driver_files(&args.paths)?,
        None => pair_files(&args.paths, config, report)?,
    };
    let done = in_parallel(&pairs, |_, files| compare_files(files, args, config, &overrides));
    for (results, warnings) in done {
        report.results.extend(results);
        report.warnings.extend(warnings);
    }
    Ok(())
}

/// What to type for the same comparison.
fn command(cli: &Cli, args: &DiffArgs) -> String {
    let paths = args.paths.iter().map(|path| format!(" {}", for_shell(&path.to_string_lossy())));
    [
        "diff".into(),
        flags("--git", &args.git),
        paths.collect(),
        flags("--level", args.part.level.and_then(spelling)),
        flags("--select", &args.part.select),
        common_flags(cli),
    ]
    .concat()
}

fn pair_files(
    paths: &[PathBuf],
    config: &Config,
    report: &mut Report,
) -> Result<Vec<Files>, Problem> {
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
        [false, false] => Ok(vec![sides.map(|path| sources_at(path, config, report))]),
        [true, true] => {
            let mut pairs: BTreeMap<String, Files> = BTreeMap::new();
            for (side, folder) in sides.into_iter().enumerate() {
                let mut sources = Sources::of_suite(std::slice::from_ref(folder), None);
                report.skipped.append(&mut sources.skipped);
                for source in sources.files {
                    pairs.entry(file_part(&source.name).to_owned()).or_default()[side].push(source);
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

#[derive(Clone, Copy)]
struct Side<'a> {
    path: &'a Path,
    line: usize,
    format: &'static str,
    tree: Tree<'a>,
}

fn compare_files(
    files: &Files,
    args: &DiffArgs,
    config: &Config,
    overrides: &Rules,
) -> (Vec<Outcome>, Vec<Problem>) {
    let (mut results, mut warnings) = (Vec::new(), Vec::new());
    let sources: Vec<(usize, &Source)> =
        (0..2).flat_map(|side| files[side].iter().map(move |source| (side, source))).collect();
    let file = sources.last().map_or("", |(_, source)| file_part(&source.name));
    let mut workspaces: Vec<Workspace> = sources.iter().map(|_| Workspace::default()).collect();
    let mut trees: BTreeMap<String, [Option<Side>; 2]> = BTreeMap::new();
    for (workspace, &(side, source)) in workspaces.iter_mut().zip(&sources) {
        match workspace.open(source, config) {
            Ok(opened) => {
                for found in opened.document.trees {
                    let name = file.to_owned()
                        + &source.tree_name(found.entry)[file_part(&source.name).len()..];
                    trees.entry(name).or_default()[side] = Some(Side {
                        path: &source.path,
                        line: found.line,
                        format: opened.document.format,
                        tree: found.tree,
                    });
                }
                warnings.extend(opened.document.warnings);
            }
            Err(problem) => results.push(Outcome::new(file, Some(&source.path), Err(problem))),
        }
    }
    if !results.is_empty() {
        return (results, warnings);
    }
    let mut trees: Vec<_> = trees.into_iter().collect();
    // Two files of one tree each are compared whatever the trees are called.
    if let [(_, [old @ Some(_), None]), (name, [None, new])]
    | [(name, [None, new]), (_, [old @ Some(_), None])] = &trees[..]
        && args.git.is_none()
        && !args.driver
        && !args.paths[0].is_dir()
    {
        trees = vec![(name.clone(), [*old, *new])];
    }
    for (name, [old, new]) in trees {
        let pair = [old, new]
            .map(|side| side.map(|side| (side.tree, rules(config, &name, side.format, overrides))));
        let result = compare_trees(pair, old.or(new).map_or(Path::new(""), |side| side.path), args);
        let shown = new.or(old);
        results.push(Outcome {
            line: shown.map_or(1, |side| side.line),
            ..Outcome::new(&name, shown.map(|side| side.path), result)
        });
    }
    (results, warnings)
}

fn compare_trees(
    pair: [Option<(Tree, Rules)>; 2],
    old_path: &Path,
    args: &DiffArgs,
) -> Result<(Status, Detail), Problem> {
    let (status, diff) = match pair {
        [Some(old), Some(new)] => {
            // A snapshot at a coarser level can only be compared at that level.
            let level = old.1.level.max(Some(Level::of(old.0).max(Level::of(new.0))));
            let arena = Arena::new();
            let [old, new] =
                [old, new].map(|(tree, rules)| normalise(&arena, tree, &Rules { level, ..rules }));
            let (old, new) = (old?, new?);
            let diff =
                crate::diff::compare(&arena, old, new, None, args.explain.detail(&args.report));
            (if diff.is_some() { Status::Failed } else { Status::Passed }, diff)
        }
        [None, _] => (Status::Missing, None),
        [_, None] => (Status::Obsolete, None),
    };
    Ok((status, Detail::Snapshot { path: old_path.to_owned(), difference: diff.map(Box::new) }))
}
