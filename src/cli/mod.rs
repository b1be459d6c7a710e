//! From arguments to an exit code.

mod args;
mod diff;

mod flags;
mod init;
mod inputs;
mod inspect;
mod layout;
mod output;
mod query;
mod review;
mod suite;
mod watch;

use std::ffi::OsString;

use args::{AuditOnlyArgs, Cli, Command};
use clap::FromArgMatches;
use output::Output;

use crate::engine::problem::Problem;
use crate::engine::tree::STACK_BYTES;
use crate::report::formats::json;
use crate::report::rules;
use crate::report::run::{Exit, Report, Run};

/// More threads only wait for the disk, and each reserves a large stack.
const MAX_THREADS: usize = 24;

/// Runs the command with these arguments, of which the first is its own name, and gives its exit code.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let parsed = Cli::described().try_get_matches_from(arguments);
    let cli = match parsed.and_then(|matches| Cli::from_arg_matches(&matches)) {
        Ok(cli) => cli,
        Err(message) => {
            // With nowhere to print, the exit code still says how it went.
            _ = message.print();
            return message.exit_code() as u8;
        }
    };
    let output = Output::new(cli.color);
    let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get());
    let threads = cli.jobs.map_or_else(cores, usize::from).min(MAX_THREADS);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    // The threads end before the process does, which may be Node's.
    let exit =
        pool.build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(|| run(cli, &output)));
    let exit = exit.unwrap_or_else(|error| {
        Err(Problem::new(format!("cannot start its threads: {error}"))
            .help("raise the limit on processes or on virtual memory"))
    });
    exit.unwrap_or_else(|problem| output.fail(problem)) as u8
}

fn run(cli: Cli, output: &Output) -> Result<Exit, Problem> {
    let config = || cli.config();
    let plain = |results| Report::new(Run::default(), results);
    match &cli.command {
        Command::Audit { only: AuditOnlyArgs { explain: Some(rule), .. }, .. } => {
            output.text(&rules::explain(rule)?)
        }
        Command::Snap { wants_update: true, .. } => Err(Problem::new("`snap` never writes").help(
            "accept the changes with `treecheck update`, or one by one with `treecheck review`",
        )),
        Command::Snap { suite, .. }
        | Command::Audit { suite, .. }
        | Command::Update { suite, .. }
        | Command::Review { suite }
        | Command::Content { suite, .. }
        | Command::Check { suite, .. } => {
            if suite.watch {
                return watch::run(&cli, suite, output);
            }
            output.report(
                &cli,
                &Report::finished(suite::run(&cli, suite, output.stdout, None)),
                &suite.report,
            )
        }
        Command::Diff(args) => {
            let exit =
                output.report(&cli, &Report::finished(Ok(diff::run(&cli, args))), &args.report)?;
            // git stops at a driver that fails, and the error has been told.
            Ok(if args.driver { Exit::Passed } else { exit })
        }
        Command::Text(args) => {
            let results = config().map(|config| inspect::text(args, &config));
            output.listing(&Report::finished(results.map(plain)), args.files.format)
        }
        Command::Show(args) => {
            let results = config().and_then(|config| inspect::show(args, &config));
            output.listing(&Report::finished(results.map(plain)), args.files.format)
        }
        Command::Layout(args) => {
            let results = config().and_then(|config| layout::run(args, &config));
            output.listing(&Report::finished(results.map(plain)), args.files.format)
        }
        Command::Query(args) => output.listing(
            &Report::finished(config().and_then(|config| query::run(args, &config))),
            args.format,
        ),
        Command::Merge { files, report } => {
            output.report(&cli, &Report::finished(Ok(json::merge(files))), report)
        }
        Command::Man { folder } => {
            let written = std::fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(Cli::described(), folder));
            written.map(|()| Exit::Passed).map_err(|error| Problem::io("write", folder, &error))
        }
        Command::Schema => output.text(&crate::engine::config::schema()),
        Command::Init => output.text(&init::run()?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::described(), "treecheck", &mut script);
            output.text(&String::from_utf8_lossy(&script))
        }
    }
}
