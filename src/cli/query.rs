//! `query`: the nodes that match a selector, in files or in what a command prints.

use std::collections::BTreeMap;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::args::QueryArgs;
use super::inspect::{each_tree, sources_of};
use crate::engine::config::Config;
use crate::engine::css::Interest;
use crate::engine::meaning::{Id, Scene, Showing, Subject};
use crate::engine::problem::Problem;
use crate::engine::select::{Count, Selector, Usage, suggest};
use crate::engine::tree::Tree;
use crate::project::files;
use crate::project::results::{Detail, Match, Results, Status};
use crate::project::sources::Source;
use crate::report::run::{Job, Report, Run};

const PAUSE: Duration = Duration::from_millis(200);
/// How long after `--wait` has run out a command may take to finish. A device dump takes seconds.
const GRACE: Duration = Duration::from_secs(10);

pub fn run(args: &QueryArgs, config: &Config) -> Result<Report, Problem> {
    let mut warnings = Vec::new();
    let selector = selector(args, &mut warnings)?;
    let deadline = args.wait.and_then(|wait| Instant::now().checked_add(wait));
    loop {
        let looked = look(args, selector.as_ref(), config, deadline).unwrap_or_else(Results::from);
        let run = Run { job: Job::Query, ..Run::default() };
        let mut report = Report::new(run, Results::of_warnings(warnings.clone()).and(looked));
        let found = report.results.iter().map(|outcome| outcome.matches().len()).sum();
        report.is_unmet = !count(args, selector.as_ref()).allows(found);
        // A dump that fails is tried again, and never counts as a screen without the node.
        let is_done = report.errors().next().is_none() && !report.is_unmet;
        match deadline.and_then(|deadline| deadline.checked_duration_since(Instant::now())) {
            Some(left) if !is_done => std::thread::sleep(left.min(PAUSE)),
            _ => return Ok(report),
        }
    }
}

fn selector(args: &QueryArgs, warnings: &mut Vec<Problem>) -> Result<Option<Selector>, Problem> {
    let flags = [
        ("role", &args.role),
        ("name", &args.name),
        ("text", &args.text),
        ("label", &args.label),
        ("test_id", &args.test_id),
    ];
    let mut keys: Vec<String> = flags
        .iter()
        .filter_map(|(key, value)| Some(format!("{key} = {}", suggest::quoted(value.as_ref()?))))
        .collect();
    let written = args.select.as_deref().map(str::trim);
    keys.extend(written.map(|text| {
        text.strip_prefix('{')
            .and_then(|text| text.strip_suffix('}'))
            .unwrap_or(text)
            .trim()
            .to_owned()
    }));
    keys.extend(args.include_hidden.then(|| "include_hidden = true".into()));
    let usage = if args.gone { Usage::HAS_NOT } else { Usage::HAS };
    (!args.suggest)
        .then(|| Selector::parse("--select", &keys.join(", "), usage, warnings))
        .transpose()
}

fn look(
    args: &QueryArgs,
    selector: Option<&Selector>,
    config: &Config,
    deadline: Option<Instant>,
) -> Result<Results, Problem> {
    let (sources, found) = match &args.exec {
        Some(command) => {
            let source = Source::new("output".into(), format!("the output of `{command}`").into());
            (
                vec![Source { contents: Some(output_of(command, deadline)?), ..source }],
                Results::default(),
            )
        }
        None => sources_of(&args.paths, config),
    };
    let has_nodes = AtomicBool::new(false);
    let mut results = found.and(each_tree(&sources, config, |arena, _, found| {
        if !matches!(found.tree, Tree::View(_)) {
            let note = Some("this tree has no nodes to select".into());
            return Ok(Some((Status::Failed, Detail::Matches { matches: Vec::new(), note })));
        }
        has_nodes.store(true, Ordering::Relaxed);
        let subject = Subject::new(arena, *found, &config.screens, &config.layout);
        let showings = subject.showings(selector.map_or(Interest::Meaning, Selector::interest));
        let mut by_node = BTreeMap::new();
        for scene in showings.iter().filter_map(Showing::scene) {
            for (id, suggested) in find(selector, scene)? {
                by_node.entry(id).or_insert_with(|| describe(scene, id, suggested));
            }
        }
        let matches: Vec<Match> = by_node.into_values().collect();
        let miss = match (selector, showings[0].scene()) {
            _ if args.gone || count(args, selector).allows(matches.len()) => None,
            (Some(selector), Some(scene)) => selector.expect(scene, false, selector.count).err(),
            _ => None,
        };
        let mut note = miss.map(|(message, note)| {
            [Some(message), note].into_iter().flatten().collect::<Vec<_>>().join(": ")
        });
        if let Some((gap, _)) = showings[0].gaps().first().filter(|_| matches.is_empty()) {
            let cause = format!("{}, so it cannot show that a node is absent", gap.why());
            if gap.is_fatal() && count(args, selector).allows(0) {
                return Err(Problem::new(cause).help(gap.help()));
            }
            note = Some(note.map_or(cause, |note| format!("{note}; note that {}", gap.why())));
        }
        let is_met = count(args, selector).allows(matches.len());
        Ok(Some((Status::failed_if(!is_met), Detail::Matches { matches, note })))
    }));
    if !has_nodes.into_inner() && count(args, selector).allows(0) && !results.has_errors() {
        let problem = Problem::new("this is no screen, so a node's absence from it shows nothing");
        results.problems.push(problem.help("`treecheck show` prints what a file is read as"));
    }
    Ok(results)
}

/// The matches; or with no selector, the nodes that one is suggested for.
fn find(selector: Option<&Selector>, scene: &Scene) -> Result<Vec<(Id, Option<String>)>, Problem> {
    let Some(selector) = selector else {
        return Ok(suggest::all(scene).into_iter().map(|(id, text)| (id, Some(text))).collect());
    };
    let found = selector.find(scene, false).map_err(|doubt| {
        let (cause, help) = selector.cannot_tell(scene, doubt);
        Problem::new(cause).help(help.unwrap_or_default())
    })?;
    Ok(found.into_iter().map(|id| (id, None)).collect())
}

fn count(args: &QueryArgs, selector: Option<&Selector>) -> Count {
    if args.gone { Count::NONE } else { selector.map_or(Count::SOME, |selector| selector.count) }
}

fn describe(scene: &Scene, id: Id, selector: Option<String>) -> Match {
    Match {
        path: scene.path(id),
        description: scene.describe(id).to_string(),
        kind: scene.kind(id).to_owned(),
        role: scene.role(id).map(str::to_owned),
        name: scene.name(id).to_owned(),
        test_id: scene.test_id(id).map(str::to_owned),
        selector,
    }
}

/// What a shell command prints. It goes to a file, since a pipe would wait for the command's children.
fn output_of(command: &str, deadline: Option<Instant>) -> Result<Vec<u8>, Problem> {
    let failed = |cause: String| {
        Problem::new(format!("`{command}` {cause}")).help("run it by itself to see why")
    };
    let run = || -> std::io::Result<_> {
        let file = tempfile::NamedTempFile::new()?;
        let output = file.reopen()?;
        let mut child = in_shell(command).stdin(Stdio::null()).stdout(output).spawn()?;
        while child.try_wait()?.is_none() {
            if deadline.is_some_and(|deadline| deadline.elapsed() > GRACE) {
                child.kill()?;
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        let bytes = files::read_bytes(file.path(), &mut Vec::new())?.to_vec();
        Ok((child.wait()?, bytes))
    };
    match run().map_err(|error| failed(format!("could not be run: {error}")))? {
        (status, bytes) if status.success() => Ok(bytes),
        (status, _) => Err(failed(format!("failed ({status})"))),
    }
}

#[cfg(not(windows))]
fn in_shell(line: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", line]);
    shell
}

/// `cmd` does not know the backslashes that `arg` would put before quotes. With `/S` it takes off
/// the outer two quotes, and leaves the rest.
#[cfg(windows)]
fn in_shell(line: &str) -> Command {
    let mut shell = Command::new("cmd");
    std::os::windows::process::CommandExt::raw_arg(&mut shell, format!("/D /S /C \"{line}\""));
    shell
}
