//! `--watch`: checks again the trees whose files or snapshots changed, and keeps the other results.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use super::args::{Cli, Command, SuiteArgs};
use super::output::Output;
use super::suite;
use crate::engine::config::Config;
use crate::engine::problem::Problem;
use crate::engine::tree::name::file_part;
use crate::engine::words;
use crate::project::config;
use crate::project::files;
use crate::project::sources::Sources;
use crate::project::store::Store;
use crate::project::watch::Stamps;
use crate::report::run::{Report, Verdict};

const PAUSE: Duration = Duration::from_millis(200);
/// In a large project the pause grows to this many times what one look takes.
const PAUSE_PER_LOOK: u32 = 10;

/// Returns only if it cannot start, or cannot write.
pub fn run(cli: &Cli, args: &SuiteArgs, output: &Output) -> Result<Verdict, Problem> {
    if matches!(cli.command, Command::Update { .. } | Command::Review { .. }) {
        return Err(Problem::new("--watch never accepts changes")
            .help("use it with snap, content, audit or check"));
    }
    let (mut seen, mut last) = (None::<Stamps>, Report::default());
    loop {
        let began = Instant::now();
        let now = stamps(cli, args);
        let pause = PAUSE.max(began.elapsed() * PAUSE_PER_LOOK);
        if seen.as_ref() != Some(&now) {
            // After a fault in the run as a whole, there are no results to keep.
            let changed =
                seen.filter(|_| last.problems.is_empty()).and_then(|seen| now.changed_since(&seen));
            last = check_again(cli, args, output, changed.as_ref(), last);
            output.clear();
            output.report(&last, &args.report)?;
            seen = Some(now);
        }
        std::thread::sleep(pause);
    }
}

fn check_again(
    cli: &Cli,
    args: &SuiteArgs,
    output: &Output,
    changed: Option<&HashSet<String>>,
    last: Report,
) -> Report {
    Report::finished(suite::run(cli, args, output.stdout, changed).map(|mut report| {
        let fresh: HashSet<String> =
            report.results.iter().map(|outcome| outcome.tree.clone()).collect();
        report.notes.push((
            "Watching",
            format!("{} checked just now; Ctrl-C stops", words::count(fresh.len(), "tree")),
        ));
        if let Some(changed) = changed {
            let stands = |tree: &str| !fresh.contains(tree) && !changed.contains(file_part(tree));
            report.results.extend(last.results.into_iter().filter(|outcome| stands(&outcome.tree)));
            report.results.sort_by(|a, b| a.tree.cmp(&b.tree));
        }
        report
    }))
}

fn stamps(cli: &Cli, args: &SuiteArgs) -> Stamps {
    let config = cli.config().unwrap_or_else(|_| Config::default());
    let store =
        Store { folder: args.snapshots.clone().unwrap_or_else(|| config.snapshots.clone()) };
    let sources = if args.snap_files {
        Sources::of_snap_files(&config.root)
    } else {
        Sources::of_suite(&suite::roots_and_filters(args, &config).0, Some(&store.folder))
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
