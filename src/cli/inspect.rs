//! `text` and `show`: looking at trees without judging them.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::args::{PartArgs, ShowArgs, TextArgs};
use crate::config::Config;
use crate::meaning::Wording;
use crate::normalise::{Rules, normalise};
use crate::problem::Problem;
use crate::report::{Detail, Outcome, Report, Status};
use crate::select::{Selector, Usage};
use crate::suite::{Source, Sources, in_parallel, name_within};
use crate::tree::{Arena, Tree};
use crate::{read, snapshot};

/// One tree of a file on the command line.
pub struct Inspected<'a, 'n> {
    pub tree: Tree<'a>,
    pub name: &'n str,
    pub format: &'static str,
}

pub fn text(args: &TextArgs, config: &Config, report: &mut Report) -> Result<(), Problem> {
    each_tree(sources_of(&args.files.paths, config, report), config, report, |arena, found| {
        let texts = Wording::of(arena, found.tree).texts(args.order);
        Ok((Status::Passed, Detail::Texts(texts.into_iter().map(str::to_owned).collect())))
    })
}

pub fn show(args: &ShowArgs, config: &Config, report: &mut Report) -> Result<(), Problem> {
    let overrides = overrides(&args.part, report)?;
    each_tree(sources_of(&args.files.paths, config, report), config, report, |arena, found| {
        let tree =
            normalise(arena, found.tree, &rules(config, found.name, found.format, &overrides))?;
        let mut text = String::new();
        snapshot::print(
            tree,
            snapshot::Options { depth: args.depth, ..Default::default() },
            &mut text,
        );
        Ok((Status::Passed, Detail::Shown { text, format: found.format }))
    })
}

/// The rules that flags give, which win over the config's.
pub fn overrides(args: &PartArgs, report: &mut Report) -> Result<Rules, Problem> {
    let select = args
        .select
        .as_ref()
        .map(|text| Selector::parse("--select", text, Usage::SELECT, &mut report.warnings));
    Ok(Rules { level: args.level, select: select.transpose()?.map(Arc::new), ..Rules::default() })
}

pub fn rules(config: &Config, name: &str, format: &str, overrides: &Rules) -> Rules {
    let mut rules = config.rules_for(name).into_owned();
    // A snapshot already is the subtree that the config selects.
    rules.select = rules.select.filter(|_| format != read::SNAPSHOT_FORMAT);
    rules.extend(overrides);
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

pub fn sources_of(paths: &[PathBuf], config: &Config, report: &mut Report) -> Vec<Source> {
    let mut sources = Vec::new();
    for path in paths {
        let found = sources_at(path, config, report);
        if found.is_empty() {
            let problem = Problem::new("there are no trees in this folder").in_file(path);
            report.problems.push(problem.help("name a file to read it whatever its extension"));
        }
        sources.extend(found);
    }
    sources
}

pub fn each_tree(
    sources: Vec<Source>,
    config: &Config,
    report: &mut Report,
    job: impl for<'a> Fn(&'a Arena, Inspected<'a, '_>) -> Result<(Status, Detail), Problem> + Sync,
) -> Result<(), Problem> {
    let done = in_parallel(&sources, |workspace, source| match workspace.open(source, config) {
        Err(problem) => {
            (vec![Outcome::new(&source.name, Some(&source.path), Err(problem))], Vec::new())
        }
        Ok(opened) => {
            let results = opened.document.trees.iter().map(|found| {
                let name = source.tree_name(found.entry);
                let result = job(
                    opened.arena,
                    Inspected { tree: found.tree, name: &name, format: opened.document.format },
                );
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
