//! From arguments to an exit code.

mod args;
mod diff;
mod git;
mod init;
mod inspect;
mod output;
mod query;
mod retype;
mod review;
mod suite;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::audit::{self, AuditOnlyArgs};
use crate::problem::Problem;
use crate::report::{Report, Verdict};
use crate::tree::STACK_BYTES;
use args::{Cli, Command};
use output::Output;

/// More threads only wait for the disk, and each reserves a large stack.
const MAX_THREADS: usize = 24;

/// Runs the command that the process was started with.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let output = Output::new(cli.color);
    let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get());
    let threads = cli.jobs.map_or_else(cores, usize::from).min(MAX_THREADS);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    let verdict = match pool {
        Ok(pool) => pool.install(|| run(cli, &output)),
        Err(error) => Err(Problem::new(format!("cannot start its threads: {error}"))
            .help("raise the limit on processes or on virtual memory")),
    };
    ExitCode::from(verdict.unwrap_or_else(|problem| output.fail(problem)) as u8)
}

fn run(cli: Cli, output: &Output) -> Result<Verdict, Problem> {
    let config = || cli.config();
    match &cli.command {
        Command::Audit { only: AuditOnlyArgs { explain: Some(rule), .. }, .. } => {
            output.text(&audit::explain(rule)?)
        }
        Command::Snap { suite, .. }
        | Command::Audit { suite, .. }
        | Command::Update { suite, .. }
        | Command::Review { suite }
        | Command::Content { suite, .. }
        | Command::Check { suite, .. } => {
            if suite.watch {
                return watch::run(&cli, suite, output);
            }
            let report =
                reporting(|report| suite::run(&cli, suite, config()?, output.stdout, None, report));
            output.report(&report, &suite.report)
        }
        Command::Diff(args) => {
            let verdict =
                output.report(&reporting(|report| diff::run(&cli, args, report)), &args.report)?;
            // git stops at a driver that fails, and the error has been told.
            Ok(if args.driver { Verdict::Passed } else { verdict })
        }
        Command::Text(args) => output.listing(
            &reporting(|report| inspect::text(args, &config()?, report)),
            args.files.format,
        ),
        Command::Show(args) => output.listing(
            &reporting(|report| inspect::show(args, &config()?, report)),
            args.files.format,
        ),
        Command::Query(args) => {
            output.listing(&reporting(|report| query::run(args, &config()?, report)), args.format)
        }
        Command::Merge { files, report } => {
            output.report(&reporting(|merged| crate::report::json::merge(files, merged)), report)
        }
        Command::Man { folder } => {
            let written = std::fs::create_dir_all(folder)
                .and_then(|()| clap_mangen::generate_to(Cli::command(), folder));
            written.map(|()| Verdict::Passed).map_err(|error| Problem::io("write", folder, &error))
        }
        Command::Schema => output.text(&crate::config::schema()),
        Command::Init => output.text(&init::run()?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "treecheck", &mut script);
            output.text(&String::from_utf8_lossy(&script))
        }
    }
}

/// Even a job that stops early gives a report, so `--format json` always prints one.
fn reporting(job: impl FnOnce(&mut Report) -> Result<(), Problem>) -> Report {
    let mut report = Report::default();
    if let Err(problem) = job(&mut report) {
        report.problems.push(problem);
    }
    report.refuse_empty_run();
    report.refuse_unknown_groups();
    report
}
