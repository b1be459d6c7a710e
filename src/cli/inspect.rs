//! `text` and `show`: looking at trees without judging them.

use std::path::PathBuf;
use std::sync::Arc;

use super::args::{PartArgs, ShowArgs, TextArgs};
use crate::engine::config::Config;
use crate::engine::meaning::TextBlocks;
use crate::engine::normalise::{Rules, normalise};
use crate::engine::problem::Problem;
use crate::engine::read::NamedTree;
use crate::engine::select::{Selector, Usage};
use crate::engine::snapshot;
use crate::engine::tree::{Arena, EqualityRule, Version};
use crate::project::results::{Detail, Outcome, Results, Status};
use crate::project::sources::{self, Source};
use crate::project::workspace::in_parallel;

pub fn text(args: &TextArgs, config: &Config) -> Results {
    let (sources, found) = sources_of(&args.files.paths, config);
    found.and(each_tree(&sources, config, |arena, _, found| {
        let texts = TextBlocks::of(arena, found.tree).texts(args.order);
        Ok(Some((Status::Passed, Detail::Texts(texts.into_iter().map(str::to_owned).collect()))))
    }))
}

pub fn show(args: &ShowArgs, config: &Config) -> Result<Results, Problem> {
    let (overrides, warnings) = overrides(&args.part)?;
    let (sources, found) = sources_of(&args.files.paths, config);
    Ok(warnings.and(found).and(each_tree(&sources, config, |arena, name, found| {
        let rules = config.rules_with(name, found, &overrides);
        let version = found.stored_as.unwrap_or(Version::LATEST);
        // A stored snapshot is shown whole, with any password that it holds.
        let strict = if found.stored_as.is_some() {
            rules.strict.with(EqualityRule::Password)
        } else {
            rules.strict
        };
        let (tree, rules) = (found.exact(arena, version), Rules { version, strict, ..rules });
        let options = snapshot::Options { depth: args.depth, version, ..Default::default() };
        let mut text = String::new();
        snapshot::print(normalise(arena, tree, &rules)?, options, &mut text);
        Ok(Some((Status::Passed, Detail::Shown { text, format: found.format.name().into() })))
    })))
}

/// The rules that flags give, which win over the config's, and any warnings about them.
pub fn overrides(args: &PartArgs) -> Result<(Rules, Results), Problem> {
    let mut warnings = Vec::new();
    let select = args
        .select
        .as_ref()
        .map(|text| Selector::parse("--select", text, Usage::SELECT, &mut warnings));
    let rules =
        Rules { level: args.level, select: select.transpose()?.map(Arc::new), ..Rules::default() };
    Ok((rules, Results::of_warnings(warnings)))
}

/// The files at some paths, and what there is to say about the search.
pub fn sources_of(paths: &[PathBuf], config: &Config) -> (Vec<Source>, Results) {
    let (mut files, mut results) = (Vec::new(), Results::default());
    for path in paths {
        let found = sources::at(path, config);
        if found.files.is_empty() {
            let problem = Problem::new("there are no trees in this folder").in_file(path);
            results.problems.push(problem.help("name a file to read it whatever its extension"));
        }
        files.extend(found.files);
        results.skipped.extend(found.skipped);
    }
    (files, results)
}

/// A job gives nothing for a tree that it passes over.
pub fn each_tree(
    sources: &[Source],
    config: &Config,
    job: impl for<'a> Fn(&'a Arena, &str, &NamedTree<'a>) -> Result<Option<(Status, Detail)>, Problem>
    + Sync,
) -> Results {
    let files = in_parallel(sources, |workspace, source| match workspace.open(source, config) {
        Err(problem) => Outcome::new(&source.name, Some(&source.path), Err(problem)).into(),
        Ok(opened) => {
            let outcomes = opened.document.trees.iter().filter_map(|found| {
                let name = source.tree_name(found.entry);
                let result = job(opened.arena, &name, found).transpose()?;
                Some(Outcome {
                    line: found.line,
                    ..Outcome::new(&name, Some(&source.path), result)
                })
            });
            Results {
                outcomes: outcomes.collect(),
                ..Results::of_warnings(opened.document.warnings)
            }
        }
    });
    files.into_iter().collect()
}
