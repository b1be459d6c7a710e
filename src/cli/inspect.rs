//! `text` and `show`: looking at trees without judging them.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::args::{ShowArgs, TextArgs};
use crate::config::Config;
use crate::meaning::Wording;
use crate::normalise::{Level, Rules, normalise};
use crate::problem::Problem;
use crate::report::{Detail, Outcome, Report, Status};
use crate::snapshot;
use crate::suite::{Source, Sources, in_parallel, name_within};
use crate::tree::{Arena, Tree};

pub fn text(args: &TextArgs, config: &Config, report: &mut Report) -> Result<(), Problem> {
    each_tree(&args.files.paths, config, report, |arena, tree, _, _| {
        let texts = Wording::of(arena, tree).texts(args.order);
        Ok(Detail::Texts(texts.into_iter().map(str::to_owned).collect()))
    })
}

pub fn show(args: &ShowArgs, config: &Config, report: &mut Report) -> Result<(), Problem> {
    each_tree(&args.files.paths, config, report, |arena, tree, name, format| {
        let tree = normalise(arena, tree, &rules(config, name, args.level))?;
        let mut printed = String::new();
        snapshot::print(tree, snapshot::Options { name: None, depth: args.depth }, &mut printed);
        Ok(Detail::Shown { text: printed, format })
    })
}

/// The config's rules for a tree, at the level that a flag asks for.
pub fn rules<'c>(config: &'c Config, name: &str, level: Option<Level>) -> Cow<'c, Rules> {
    let mut rules = config.rules_for(name);
    if level.is_some() {
        rules.to_mut().level = level;
    }
    rules
}

/// The trees at a path on the command line. A file of the project has the name that it has in
/// the suite, so the config's rules apply to it.
pub fn sources_at(path: &Path, config: &Config, report: &mut Report) -> Vec<Source> {
    let mut sources = Sources::default();
    sources.add(path, None);
    let own: Vec<PathBuf> = config.trees.iter().chain([&config.snapshots]).cloned().collect();
    if let (false, [file], Some(name)) =
        (path.is_dir(), &mut sources.files[..], name_within(&own, path))
    {
        file.name = snapshot::Store::name_inside(path).unwrap_or(name);
    }
    report.skipped.append(&mut sources.skipped);
    sources.files
}

fn each_tree(
    paths: &[PathBuf],
    config: &Config,
    report: &mut Report,
    job: impl for<'a> Fn(&'a Arena, Tree<'a>, &str, &'static str) -> Result<Detail, Problem> + Sync,
) -> Result<(), Problem> {
    let mut sources = Vec::new();
    for path in paths {
        let found = sources_at(path, config, report);
        if found.is_empty() {
            let problem = Problem::new("there are no trees in this folder").in_file(path);
            report.problems.push(problem.help("name a file to read it whatever its extension"));
        }
        sources.extend(found);
    }
    let done = in_parallel(&sources, |workspace, source| match workspace.open(source, config) {
        Err(problem) => {
            (vec![Outcome::new(&source.name, Some(&source.path), Err(problem))], Vec::new())
        }
        Ok(opened) => {
            let results = opened.document.trees.iter().map(|found| {
                let name = source.tree_name(found.entry);
                let result = job(opened.arena, found.tree, &name, opened.document.format)
                    .map(|detail| (Status::Passed, detail));
                Outcome { line: found.line, ..Outcome::new(&name, Some(&source.path), result) }
            });
            (results.collect(), opened.document.warnings)
        }
    });
    for (results, warnings) in done {
        report.results.extend(results);
        report.warnings.extend(warnings);
    }
    Ok(())
}
