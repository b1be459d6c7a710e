//! The files that a command reads, for watching them and for never writing a report over one.

use std::path::{Path, PathBuf};

use super::args::{Cli, Command, SuiteArgs};
use crate::engine::config::Config;
use crate::engine::problem::Problem;
use crate::project::sources::{Sources, name_within};
use crate::project::store::Store;
use crate::project::watch::Stamps;
use crate::project::{config, files};
use crate::report::run::Report;

pub fn of_suite(cli: &Cli, args: &SuiteArgs) -> Stamps {
    let config = cli.config().unwrap_or_else(|_| Config::default());
    let store =
        Store { folder: args.snapshots.clone().unwrap_or_else(|| config.snapshots.clone()) };
    let sources = if args.snap_files {
        Sources::of_snap_files(&config.root)
    } else {
        Sources::of_suite(&roots_and_filters(args, &config).0, Some(&store.folder))
    };

    let flagged = match &cli.command {
        Command::Content { spec, .. } | Command::Check { spec, .. } => &spec.paths[..],
        _ => &[],
    };
    let specs =
        flagged.iter().chain(&config.spec_paths).flat_map(|path| files::walk(path).flatten());
    let baseline = cli
        .command
        .audit_args()
        .and_then(|audit| audit.baseline.clone())
        .or(config.audit.named_baseline().cloned())
        .unwrap_or_else(|| config.audit.default_baseline());
    let settings = specs.chain(cli.config.clone().or_else(config::find)).chain([baseline]);
    Stamps::new(sources, &store, settings)
}

/// Files named with `--trees` that lie in the project's own trees folder keep their names there.
/// Otherwise `login/error.json` would take the snapshot of another tree, `error`.
pub fn roots_and_filters(args: &SuiteArgs, config: &Config) -> (Vec<PathBuf>, Vec<String>) {
    let is_own = |path: &PathBuf| path.is_file() && name_within(&config.trees, path).is_some();
    if args.trees.is_empty() {
        (config.trees.clone(), args.filters.clone())
    } else if args.filters.is_empty() && args.trees.iter().all(is_own) {
        (
            config.trees.clone(),
            args.trees.iter().map(|path| path.to_string_lossy().into()).collect(),
        )
    } else {
        (args.trees.clone(), args.filters.clone())
    }
}

/// An error if a report for `target` would replace a file that the command has read.
pub fn refuse_to_overwrite(cli: &Cli, report: &Report, target: &Path) -> Result<(), Problem> {
    if !target.is_file() {
        return Ok(());
    }
    let mut inputs: Vec<PathBuf> = match &cli.command {
        Command::Merge { files, .. } => files.clone(),
        Command::Diff(args) => Sources::of_suite(&args.paths, None)
            .files
            .into_iter()
            .map(|source| source.path)
            .collect(),
        command => {
            command.suite_args().map(|args| of_suite(cli, args).into_files()).unwrap_or_default()
        }
    };
    inputs.extend(cli.config.clone().or_else(config::find));
    inputs.extend(report.results.iter().filter_map(|outcome| outcome.file.clone()));
    if inputs.iter().any(|input| same_file::is_same_file(input, target).unwrap_or(false)) {
        let problem =
            Problem::new("this run reads this file, so its report was not written over it");
        return Err(problem
            .help("name another file, outside the trees and snapshots folders")
            .in_file(target));
    }
    Ok(())
}
