//! `diff`: two files, two folders, or the work tree and a git revision.

use super::args::{Cli, DiffArgs, name_of};
use super::flags::{common_flags, flags};
use super::inspect::overrides;
use crate::engine::diff::Gate;
use crate::engine::problem::Problem;
use crate::engine::words::for_shell;
use crate::project::compare::{Comparison, pair_files};
use crate::project::git;
use crate::project::results::Results;
use crate::report::run::{Job, Report, Run};

pub fn run(cli: &Cli, args: &DiffArgs) -> Report {
    let (listed, command) = (args.explain.choice(), Some(command(cli, args)));
    let fails_on = Gate(args.fail_on.clone());
    let run = Run { job: Job::Diff, listed, command, fails_on, ..Run::default() };
    Report::new(run, compare(cli, args).unwrap_or_else(Results::from))
}

fn compare(cli: &Cli, args: &DiffArgs) -> Result<Results, Problem> {
    let config = &cli.config()?;
    let (overrides, warnings) = overrides(&args.part)?;
    let (pairs, found) = match &args.git {
        Some(revision) => git::changed_files(revision, &args.paths)?,
        None if args.driver => git::driver_files(&args.paths)?,
        None => pair_files(&args.paths, config)?,
    };
    let ignores_names = args.git.is_none() && !args.driver && !args.paths[0].is_dir();
    let comparison = Comparison {
        config,
        overrides,
        detail: args.explain.detail(&args.report, false),
        ignores_names,
    };
    Ok(warnings.and(found).and(comparison.run(&pairs)))
}

/// What to type for the same comparison.
fn command(cli: &Cli, args: &DiffArgs) -> String {
    let paths = args.paths.iter().map(|path| format!(" {}", for_shell(&path.to_string_lossy())));
    [
        "diff".into(),
        flags("--git", &args.git),
        paths.collect(),
        flags("--level", args.part.level.map(name_of)),
        flags("--select", &args.part.select),
        common_flags(cli),
    ]
    .concat()
}
