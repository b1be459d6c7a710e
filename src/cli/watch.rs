//! `--watch`: checks again the trees whose files or snapshots changed, and keeps the other results.
//!
//! It polls. File events are lost on network drives and in containers' mounts, and a missed one
//! would leave a stale pass on the screen.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::args::{Cli, Command, SuiteArgs};
use super::output::Output;
use super::{reporting, suite};
use crate::config::{self, Config};
use crate::files;
use crate::problem::Problem;
use crate::report::{Report, Verdict};
use crate::snapshot::Store;
use crate::suite::Sources;
use crate::tree::name::file_part;
use crate::words;

const PAUSE: Duration = Duration::from_millis(200);
/// In a large project the pause grows to this many times what one look takes.
const PAUSE_PER_LOOK: u32 = 10;

/// For each file that a run reads: its stamp, and the name of its trees' file if it concerns only those.
type Stamps = BTreeMap<PathBuf, (Option<String>, Option<String>)>;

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
            let changed = seen
                .filter(|_| last.problems.is_empty())
                .and_then(|seen| changed_files(&seen, &now));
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
    reporting(|report| {
        suite::run(cli, args, cli.config()?, output.stdout, changed, report)?;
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
        Ok(())
    })
}

/// Nothing, if a file changed that concerns every tree.
fn changed_files(before: &Stamps, now: &Stamps) -> Option<HashSet<String>> {
    let differing =
        before.iter().chain(now).filter(|(path, _)| before.get(*path) != now.get(*path));
    differing.map(|(_, (_, name))| name.clone()).collect()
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
    let trees = sources.files.into_iter().map(|source| (source.path, Some(source.name)));
    let snapshots = store.list().unwrap_or_default().into_iter().map(|relative| {
        (store.folder.join(&relative), Some(file_part(&store.name_of(&relative)).to_owned()))
    });
    let flagged = match &cli.command {
        Command::Content { spec, .. } | Command::Check { spec, .. } => &spec.paths[..],
        _ => &[],
    };
    let specs =
        flagged.iter().chain(&config.spec_paths).flat_map(|path| files::walk(path).flatten());
    let baseline = match &cli.command {
        Command::Audit { audit, .. } | Command::Check { audit, .. } => audit.baseline.clone(),
        _ => None,
    };
    let baseline = baseline
        .or(config.audit.named_baseline().cloned())
        .unwrap_or_else(|| config.audit.default_baseline());
    let settings = specs.chain(cli.config.clone().or_else(config::find)).chain([baseline]);
    let files = trees.chain(snapshots).chain(settings.map(|path| (path, None)));
    files.map(|(path, name)| (path.clone(), (files::stamp(&path), name))).collect()
}
