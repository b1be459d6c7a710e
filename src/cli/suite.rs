//! `snap`, `update`, `content` and `check`: flags and config become a [`Suite`].

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::args::{Cli, Command, Format, SuiteArgs};
use crate::audit::Audit;
use crate::config::{self, Config, Obsolete};
use crate::problem::Problem;
use crate::report::{Job, Report};
use crate::snapshot::Store;
use crate::spec::Spec;
use crate::suite::{Filter, Mode, Origin, Snapshots, Suite, TestRun, Tests, name_within};

pub fn run(
    cli: &Cli,
    args: &SuiteArgs,
    mut config: Config,
    report: &mut Report,
) -> Result<(), Problem> {
    let folder = args.snapshots.clone().unwrap_or_else(|| config.snapshots.clone());
    let has_snapshots = args.snapshots.is_some() || config.mentions_snapshots || folder.exists();
    let (compare, spec_paths, mode, prune) = match &cli.command {
        Command::Snap { compare, .. } => (Some(compare), None, Mode::Compare, false),
        Command::Update { compare, dry_run, prune, .. } => {
            (Some(compare), None, if *dry_run { Mode::DryRun } else { Mode::Update }, *prune)
        }
        Command::Content { spec, .. } => (None, Some(&spec.paths), Mode::Compare, false),
        Command::Check { compare, spec, .. } => {
            (has_snapshots.then_some(compare), Some(&spec.paths), Mode::Compare, false)
        }
        _ => (None, None, Mode::Compare, false),
    };
    let audit = match &cli.command {
        Command::Audit { audit, only, .. } => Some(Audit::new(&config.audit, audit, Some(only))?),
        Command::Check { audit, .. } if config.audit.is_set_up() || !audit.rules.is_empty() => {
            Some(Audit::new(&config.audit, audit, None)?)
        }
        _ => None,
    };

    let mut spec = std::mem::take(&mut config.spec);
    match spec_paths {
        // A fault in the config is told by every command, but only these run its checks.
        None => spec.checks.clear(),
        Some(paths) if paths.is_empty() => {
            config.spec_paths.iter().for_each(|path| spec.add_path(path))
        }
        Some(paths) => {
            spec = Spec::default();
            paths.iter().for_each(|path| spec.add_path(path));
        }
    }
    if compare.is_none() && audit.is_none() && spec.is_empty() {
        return Err(nothing_set_up(&cli.command));
    }
    report.problems.append(&mut spec.problems);
    report.warnings.append(&mut spec.warnings);

    report.obsolete = compare.and_then(|compare| compare.obsolete).unwrap_or(config.obsolete);
    if mode != Mode::Compare {
        report.run.job = if mode == Mode::Update { Job::Update } else { Job::DryRun };
        if report.obsolete == Obsolete::Fail {
            report.obsolete = Obsolete::Warn;
        }
    }
    report.run.flags = flags("--config", &cli.config)
        + &flags("--trees", &args.trees)
        + &flags("--snapshots", &args.snapshots);
    for (flag, is_set) in [(" --snap-files", args.snap_files), (" --all-trees", args.all_trees)] {
        report.run.flags += if is_set { flag } else { "" };
    }
    report.run.flags += &flags(
        "--input-format",
        cli.input_format.and_then(|format| Some(format.to_possible_value()?.get_name().to_owned())),
    );
    report.run.spec_flags = flags("--spec", spec_paths.into_iter().flatten());
    report.run.filters =
        args.filters.iter().map(|filter| format!(" {}", for_shell(filter))).collect();

    let (roots, filters) = roots_and_filters(args, &config);
    let tests = if !args.tests.is_empty() {
        let stdout_is_free = args.report.format == Format::Human || args.report.output.is_some();
        Tests::JustRan(TestRun::run(&args.tests, &config.root, &roots, stdout_is_free)?)
    } else if args.all_trees {
        Tests::Ignored
    } else {
        Tests::Remembered
    };
    let folders: Vec<PathBuf> = roots.iter().cloned().chain([folder.clone()]).collect();
    let snapshots = compare.map(|compare| Snapshots {
        store: Store { folder },
        mode,
        max_lines: compare.explain.max_lines(),
    });
    let origin = if args.snap_files { Origin::SnapFiles } else { Origin::Paths(roots) };
    let filter = Filter::new(&filters, &folders);
    Suite { config, origin, filter, snapshots, prune, checks: spec.checks, audit }
        .run(tests, report)
}

/// Files named with `--trees` that lie in the project's own trees folder keep their names there.
/// Otherwise `login/error.json` would take the snapshot of another tree, `error`.
fn roots_and_filters(args: &SuiteArgs, config: &Config) -> (Vec<PathBuf>, Vec<String>) {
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

fn nothing_set_up(command: &Command) -> Problem {
    let add_check = format!("add a [[check]] to {}, or name a spec with --spec", config::FILE_NAME);
    match command {
        Command::Content { .. } => Problem::new("there are no checks to run").help(add_check),
        _ => Problem::new("there are no snapshots and no checks")
            .help(format!("run `treecheck update`, or {add_check}")),
    }
}

fn flags(flag: &str, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> String {
    paths
        .into_iter()
        .map(|path| format!(" {flag} {}", for_shell(&path.as_ref().to_string_lossy())))
        .collect()
}

fn for_shell(word: &str) -> String {
    shlex::try_quote(word).map_or_else(|_| word.to_owned(), Into::into)
}
