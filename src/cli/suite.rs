//! The suite commands: flags and config become a [`Suite`].

use std::collections::HashSet;
use std::path::PathBuf;

use super::args::{Cli, Command, CompareArgs, Format, SuiteArgs};
use super::retype::{common_flags, flags, switch};
use super::review;
use crate::audit::Audit;
use crate::config::{self, Config, Obsolete};
use crate::problem::Problem;
use crate::report::{Job, Palette, Report, Run, unknown_group};
use crate::snapshot::Store;
use crate::spec::Spec;
use crate::suite::{Accept, Filter, Mode, Origin, Snapshots, Suite, TestRun, Tests, name_within};
use crate::tree::name::file_part;
use crate::words::for_shell;

/// What a command does with each tree.
struct Tasks<'c> {
    snapshots: Option<Mode>,
    compare: Option<&'c CompareArgs>,
    prune: bool,
    /// The paths of `--spec`, if checks are run.
    spec: Option<&'c [PathBuf]>,
    audit: Option<Audit>,
}

/// In watch mode, `changed` names the files that are due again.
pub fn run(
    cli: &Cli,
    args: &SuiteArgs,
    mut config: Config,
    palette: Palette,
    changed: Option<&HashSet<String>>,
    report: &mut Report,
) -> Result<(), Problem> {
    let folder = args.snapshots.clone().unwrap_or_else(|| config.snapshots.clone());
    let tasks = tasks(
        &cli.command,
        &config,
        args.snapshots.is_some() || config.mentions_snapshots || folder.exists(),
    )?;
    let mut spec = spec_for(&mut config, tasks.spec);
    if tasks.snapshots.is_none() && tasks.audit.is_none() && spec.is_empty() {
        return Err(nothing_set_up(&cli.command));
    }
    report.problems.append(&mut spec.problems);
    report.warnings.append(&mut spec.warnings);
    report.run = describe_run(cli, args, &tasks);
    report.obsolete =
        match tasks.compare.and_then(|compare| compare.obsolete).unwrap_or(config.obsolete) {
            Obsolete::Fail if report.run.job != Job::Check => Obsolete::Warn,
            policy => policy,
        };

    let (roots, filters) = roots_and_filters(args, &config);
    let folders: Vec<PathBuf> = roots.iter().cloned().chain([folder.clone()]).collect();
    let stdout_is_free = args.report.format == Format::Human || args.report.output.is_some();
    let test_run = (!args.tests.is_empty())
        .then(|| TestRun::run(&args.tests, &config.root, &roots, stdout_is_free))
        .transpose()?;
    let remembered =
        || if args.all_trees || args.watch { Tests::Ignored } else { Tests::Remembered };
    let tests = test_run.map_or_else(remembered, Tests::JustRan);
    let choice = Some(report.run.listed.clone())
        .filter(|choice| !choice.is_empty() && report.run.job != Job::Check);
    let snapshots = tasks.snapshots.map(|mode| Snapshots {
        store: Store { folder },
        mode,
        detail: tasks
            .compare
            .map(|compare| compare.explain.detail(&args.report))
            .unwrap_or_default(),
        only: choice.map(|changes| Accept { changes, new_trees: Vec::new() }),
        met: Default::default(),
    });
    let origin = if args.snap_files { Origin::SnapFiles } else { Origin::Paths(roots) };
    let mut filter = Filter::new(&filters, &folders);
    filter.shard = args.shard;
    // A transition depends on a tree other than its own.
    let mut starts =
        spec.checks.iter().filter_map(|check| Some(file_part(&check.since.as_ref()?.0)));
    filter.changed =
        changed.filter(|changed| !starts.any(|start| changed.contains(start))).cloned();
    let mut suite = Suite {
        config,
        origin,
        filter,
        snapshots,
        prune: tasks.prune,
        checks: spec.checks,
        audit: tasks.audit,
    };
    if report.run.job == Job::Review {
        return review::run(&mut suite, tests, remembered(), palette, report);
    }
    suite.run(tests, report)?;
    if let Some(Snapshots { only: Some(only), met, .. }) = suite.snapshots {
        let met = met.into_inner().unwrap_or_default();
        report.problems.extend(
            only.changes.groups.iter().filter(|id| !met.contains(*id)).map(|id| unknown_group(id)),
        );
    }
    Ok(())
}

fn tasks<'c>(
    command: &'c Command,
    config: &Config,
    has_snapshots: bool,
) -> Result<Tasks<'c>, Problem> {
    let none = Tasks { snapshots: None, compare: None, prune: false, spec: None, audit: None };
    Ok(match command {
        Command::Snap { compare, .. } => {
            Tasks { snapshots: Some(Mode::Compare), compare: Some(compare), ..none }
        }
        Command::Update { compare, dry_run, prune, .. } => Tasks {
            snapshots: Some(if *dry_run { Mode::DryRun } else { Mode::Update }),
            compare: Some(compare),
            prune: *prune,
            ..none
        },
        Command::Review { .. } => {
            review::need_terminal().map(|()| Tasks { snapshots: Some(Mode::Compare), ..none })?
        }
        Command::Content { spec, .. } => Tasks { spec: Some(&spec.paths), ..none },
        Command::Audit { audit, only, .. } => {
            Tasks { audit: Some(Audit::new(&config.audit, audit, Some(only))?), ..none }
        }
        Command::Check { compare, spec, audit, .. } => Tasks {
            snapshots: has_snapshots.then_some(Mode::Compare),
            compare: Some(compare),
            prune: false,
            spec: Some(&spec.paths),
            audit: (config.audit.is_set_up() || audit.any())
                .then(|| Audit::new(&config.audit, audit, None))
                .transpose()?,
        },
        _ => none,
    })
}

fn spec_for(config: &mut Config, paths: Option<&[PathBuf]>) -> Spec {
    let mut spec = std::mem::take(&mut config.spec);
    match paths {
        // A fault in the config is told by every command, but only some run its checks.
        None => spec.checks.clear(),
        Some([]) => config.spec_paths.iter().for_each(|path| spec.add_path(path)),
        Some(paths) => {
            spec = Spec::default();
            paths.iter().for_each(|path| spec.add_path(path));
        }
    }
    spec
}

fn describe_run(cli: &Cli, args: &SuiteArgs, tasks: &Tasks) -> Run {
    let places = [
        common_flags(cli),
        flags("--trees", &args.trees),
        flags("--snapshots", &args.snapshots),
        switch("--snap-files", args.snap_files),
        switch("--all-trees", args.all_trees),
    ];
    let done = [
        switch("snap", tasks.snapshots.is_some()),
        switch("content", tasks.spec.is_some()),
        switch("audit", tasks.audit.is_some()),
    ];
    Run {
        job: match tasks.snapshots {
            _ if matches!(cli.command, Command::Review { .. }) => Job::Review,
            Some(Mode::Update) => Job::Update,
            Some(Mode::DryRun) => Job::DryRun,
            _ => Job::Check,
        },
        tasks: done.concat().trim().to_owned(),
        prunes: tasks.prune,
        flags: places.concat(),
        spec_flags: flags("--spec", tasks.spec.unwrap_or_default()),
        filters: args.filters.iter().map(|filter| format!(" {}", for_shell(filter))).collect(),
        listed: tasks.compare.map(|compare| compare.explain.choice()).unwrap_or_default(),
        command: None,
        tests: None,
        shard: args.shard,
    }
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

fn nothing_set_up(command: &Command) -> Problem {
    let add_check = format!("add a [[check]] to {}, or name a spec with --spec", config::FILE_NAME);
    match command {
        Command::Content { .. } => Problem::new("there are no checks to run").help(add_check),
        _ => Problem::new("there are no snapshots and no checks")
            .help(format!("run `treecheck update`, or {add_check}")),
    }
}
