//! The suite commands: flags and config become a [`Suite`].

use std::collections::HashSet;
use std::path::PathBuf;

use super::args::{Cli, Command, CompareArgs, Format, SuiteArgs};
use super::flags::{common_flags, flags, switch};
use super::inputs::roots_and_filters;
use super::review;
use crate::engine::config::{self, Config, Obsolete};
use crate::engine::diff::Gate;
use crate::engine::problem::Problem;
use crate::engine::spec::Spec;
use crate::engine::tree::name::file_part;
use crate::engine::words::for_shell;
use crate::project::accept::{Acceptance, Chosen};
use crate::project::audit::{self, AuditRun};
use crate::project::capture_run::CaptureRun;
use crate::project::config::add_spec;
use crate::project::last_run;
use crate::project::results::Results;
use crate::project::sources::Sources;
use crate::project::store::Store;
use crate::project::suite::{Filter, Origin, Snapshots, Suite, Tests, WithLastRun};
use crate::report::formats::Palette;
use crate::report::run::{Job, Report, Run};

/// What a command does with each tree.
struct Tasks<'c> {
    /// The job, if snapshots are a part of it.
    snapshots: Option<Job>,
    compare: Option<&'c CompareArgs>,
    prune: bool,
    /// The paths of `--spec`, if checks are run.
    spec: Option<&'c [PathBuf]>,
    audit: Option<AuditRun>,
}

/// In watch mode, `changed` names the files that are due again.
pub fn run(
    cli: &Cli,
    args: &SuiteArgs,
    palette: Palette,
    changed: Option<&HashSet<String>>,
) -> Result<Report, Problem> {
    let mut config = cli.config()?;
    let folder = args.snapshots.clone().unwrap_or_else(|| config.snapshots.clone());
    let has_snapshots = args.snapshots.is_some() || config.mentions_snapshots || folder.exists();
    let tasks = tasks(&cli.command, &config, has_snapshots)?;
    let stores = args.last_run || tasks.snapshots.is_some_and(|job| job != Job::Check);
    let spec = spec_for(&mut config, tasks.spec, stores);
    if tasks.snapshots.is_none() && tasks.audit.is_none() && spec.is_empty() {
        return Err(nothing_set_up(&cli.command));
    }
    let last_run = with_last_run(&cli.command, args, &config)?;
    let mut run = describe_run(cli, args, &tasks, &config);
    if last_run == WithLastRun::Alone {
        run.is_last_run = true;
        run.command = Some(format!("snap --last-run{}{}", run.flags, run.filters));
        // Without the flag, `update` would accept the trees too, which this report has not shown.
        if has_trees(&config) {
            run.flags += " --last-run";
            run.command = None;
        }
    } else if tasks.snapshots.is_some() && when_accepting(args, &config) == WithLastRun::Alone {
        // Without the flag, `update` would leave out the trees that this report shows.
        run.flags += " --all-trees";
    }
    let (roots, filters) = roots_and_filters(args, &config);
    let stdout_is_free = args.report.format == Format::Human || args.report.output.is_some();
    let tests = match &args.tests[..] {
        [] if args.all_trees || args.watch => Ok(Tests::Ignored),
        [] => Ok(Tests::Remembered { is_check: matches!(run.job, Job::Check | Job::Review) }),
        command => {
            CaptureRun::run(command, &config.root, &roots, stdout_is_free).map(Tests::JustRan)
        }
    };

    let folders: Vec<PathBuf> = roots.iter().cloned().chain([folder.clone()]).collect();
    let mut filter = Filter::new(&filters, &folders);
    filter.shard = args.shard;
    // A transition depends on a tree other than its own.
    let mut starts =
        spec.checks.iter().filter_map(|check| Some(file_part(&check.since.as_ref()?.0)));
    filter.changed =
        changed.filter(|changed| !starts.any(|start| changed.contains(start))).cloned();
    let snapshots = tasks.snapshots.map(|job| Snapshots {
        store: Store { folder },
        detail: match tasks.compare {
            Some(compare) => compare.explain.detail(&args.report, args.shard.is_some()),
            None => review::DETAIL,
        },
        accepts: job != Job::Check,
    });
    let suite = Suite {
        compares_all: run.job != Job::Check && !run.listed.groups.is_empty(),
        record: args.record.clone().unwrap_or_else(|| last_run::record_path(&config.root)),
        config,
        origin: if args.snap_files { Origin::SnapFiles } else { Origin::Paths(roots) },
        filter,
        snapshots,
        obsolete: run.obsolete,
        prune: tasks.prune,
        fails_on_unjudged: args.fail_on_unjudged,
        checks: spec.checks,
        spec_problems: spec.problems,
        audit: tasks.audit,
        last_run,
    };
    let report = match tests {
        Ok(tests) if run.job == Job::Check => Report::new(run, suite.run(tests)),
        Ok(tests) if run.job == Job::Review => review::run(&suite, tests, palette, run)?,
        Ok(tests) => {
            let only = Some(run.listed.clone()).filter(|only| !only.is_empty());
            let acceptance =
                Acceptance { only, is_dry_run: run.job == Job::DryRun, ..Acceptance::default() };
            let _lock = (!acceptance.is_dry_run).then(|| suite.lock());
            Report::new(run, suite.accept(suite.run(tests), &acceptance))
        }
        Err(problem) => {
            let problems = [suite.spec_problems, vec![problem]].concat();
            Report::new(run, Results { problems, ..Results::default() })
        }
    };
    Ok(Report { warnings: [spec.warnings, report.warnings].concat(), ..report })
}

/// `update` and `review` take up the last run by themselves. `snap` does so only when told to, since
/// a green `snap` has to mean that the screens were checked just now.
fn with_last_run(
    command: &Command,
    args: &SuiteArgs,
    config: &Config,
) -> Result<WithLastRun, Problem> {
    let accepts = matches!(command, Command::Update { .. } | Command::Review { .. });
    Ok(match command {
        _ if args.last_run && accepts => WithLastRun::Alone,
        Command::Snap { .. } if args.last_run => WithLastRun::Alone,
        _ if args.last_run => {
            return Err(Problem::new("--last-run is for snap, update and review")
                .help("to check what the runner stores, use --snap-files"));
        }
        _ if accepts => when_accepting(args, config),
        _ => WithLastRun::No,
    })
}

fn when_accepting(args: &SuiteArgs, config: &Config) -> WithLastRun {
    let names_trees = !args.trees.is_empty()
        || !args.tests.is_empty()
        || args.snapshots.is_some()
        || args.snap_files
        || args.all_trees
        || args.watch;
    if names_trees || !last_run::record_path(&config.root).exists() {
        WithLastRun::No
    } else if has_trees(config) {
        WithLastRun::BesideTrees
    } else {
        WithLastRun::Alone
    }
}

/// Many projects keep data in a `fixtures` folder, so that alone is no sign of trees.
fn has_trees(config: &Config) -> bool {
    let is_captured =
        || Sources::of_suite(&config.trees, None).files.iter().any(|file| file.origin().is_some());
    config.trees.iter().any(|folder| folder.exists())
        && (config.snapshots.exists() || is_captured())
}

fn tasks<'c>(
    command: &'c Command,
    config: &Config,
    has_snapshots: bool,
) -> Result<Tasks<'c>, Problem> {
    let none = Tasks { snapshots: None, compare: None, prune: false, spec: None, audit: None };
    Ok(match command {
        Command::Snap { compare, .. } => {
            Tasks { snapshots: Some(Job::Check), compare: Some(compare), ..none }
        }
        Command::Update { compare, dry_run, prune, .. } => Tasks {
            snapshots: Some(if *dry_run { Job::DryRun } else { Job::Update }),
            compare: Some(compare),
            prune: *prune,
            ..none
        },
        Command::Review { .. } => {
            review::need_terminal().map(|()| Tasks { snapshots: Some(Job::Review), ..none })?
        }
        Command::Content { spec, .. } => Tasks { spec: Some(&spec.paths), ..none },
        Command::Audit { audit, only, .. } => {
            Tasks { audit: Some(audit.run(&config.audit, Some(only))?), ..none }
        }
        Command::Check { compare, spec, audit, .. } => Tasks {
            snapshots: has_snapshots.then_some(Job::Check),
            compare: Some(compare),
            prune: false,
            spec: Some(&spec.paths),
            audit: (audit::is_set_up(&config.audit) || audit.any())
                .then(|| audit.run(&config.audit, None))
                .transpose()?,
        },
        _ => none,
    })
}

/// The checks to run on the trees. If snapshots may be stored, the config keeps its checks for those.
fn spec_for(config: &mut Config, paths: Option<&[PathBuf]>, stores: bool) -> Spec {
    let mut spec = std::mem::take(&mut config.spec);
    match paths {
        // A fault in the config is told by every command, but only some run its checks.
        None if !stores => spec.checks.clear(),
        None => {
            config.spec.checks = std::mem::take(&mut spec.checks);
            config.spec_paths.iter().for_each(|path| add_spec(&mut config.spec, path));
            let faults =
                if config.protect.checks { &mut spec.problems } else { &mut spec.warnings };
            faults.append(&mut config.spec.problems);
        }
        Some([]) => config.spec_paths.iter().for_each(|path| add_spec(&mut spec, path)),
        Some(paths) => {
            spec = Spec::default();
            paths.iter().for_each(|path| add_spec(&mut spec, path));
        }
    }
    spec
}

fn describe_run(cli: &Cli, args: &SuiteArgs, tasks: &Tasks, config: &Config) -> Run {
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
    let job = tasks.snapshots.unwrap_or_default();
    Run {
        job,
        obsolete: match tasks
            .compare
            .and_then(|compare| compare.obsolete)
            .unwrap_or(config.obsolete)
        {
            Obsolete::Fail if job != Job::Check => Obsolete::Warn,
            policy => policy,
        },
        baseline_flag: flags(
            "--baseline",
            cli.command.audit_args().and_then(|audit| audit.baseline.as_ref()),
        ),
        tasks: done.concat().trim().to_owned(),
        has_spec: tasks.spec.is_some(),
        prunes: tasks.prune,
        flags: places.concat(),
        spec_flags: flags("--spec", tasks.spec.unwrap_or_default()),
        filters: args.filters.iter().map(|filter| format!(" {}", for_shell(filter))).collect(),
        listed: Chosen {
            looks_same: matches!(cli.command, Command::Update { looks_same: true, .. }),
            ..tasks.compare.map(|compare| compare.explain.choice()).unwrap_or_default()
        },
        command: None,
        is_last_run: false,
        tests: None,
        shard: args.shard,
        fails_on: Gate::default(),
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
