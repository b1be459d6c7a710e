//! `--watch`: checks again the trees whose files or snapshots changed, and keeps the other results.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use super::args::{Cli, Command, SuiteArgs};
use super::output::Output;
use super::{inputs, suite};
use crate::engine::problem::Problem;
use crate::engine::tree::name::file_part;
use crate::engine::words;
use crate::project::watch::Stamps;
use crate::report::run::{Exit, Report};

const PAUSE: Duration = Duration::from_millis(200);
/// In a large project the pause grows to this many times what one look takes.
const PAUSE_PER_LOOK: u32 = 10;

/// Returns only if it cannot start, or cannot write.
pub fn run(cli: &Cli, args: &SuiteArgs, output: &Output) -> Result<Exit, Problem> {
    if matches!(cli.command, Command::Update { .. } | Command::Review { .. }) {
        return Err(Problem::new("--watch never accepts changes")
            .help("use it with snap, content, audit or check"));
    }
    let (mut seen, mut last) = (None::<Stamps>, Report::default());
    loop {
        let began = Instant::now();
        let now = inputs::of_suite(cli, args);
        let pause = PAUSE.max(began.elapsed() * PAUSE_PER_LOOK);
        if seen.as_ref() != Some(&now) {
            // After a fault in the run as a whole, there are no results to keep.
            let changed =
                seen.filter(|_| last.problems.is_empty()).and_then(|seen| now.changed_since(&seen));
            last = check_again(cli, args, output, changed.as_ref(), last);
            output.clear();
            output.report(cli, &last, &args.report)?;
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
