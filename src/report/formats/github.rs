//! GitHub Actions' workflow commands, which become annotations on a pull request.

use std::io::{self, Write};
use std::path::Path;

use crate::engine::audit::Severity;
use crate::engine::problem::Problem;
use crate::engine::words::printable;
use crate::report::run::{Detail, Report, Status, groups, summary};

pub fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let mut problem = |level, problem: &Problem| {
        let at = problem
            .file
            .as_deref()
            .map(|file| (file, problem.position.as_ref().map_or(1, |position| position.line)));
        annotate(
            out,
            level,
            at,
            "treecheck",
            [Some(problem.cause.clone()), problem.help.clone()].into_iter().flatten(),
        )
    };
    report.errors().try_for_each(|error| problem("error", error))?;
    report.warnings.iter().try_for_each(|warning| problem("warning", warning))?;
    for outcome in &report.results {
        let Detail::Check { name, failures } = &outcome.detail else { continue };
        for failure in failures {
            let lines =
                [Some(format!("{}: {}", outcome.tree, failure.message)), failure.note.clone()];
            annotate(
                out,
                "error",
                Some((&failure.site.file, failure.site.position.line)),
                name,
                lines.into_iter().flatten(),
            )?;
        }
    }
    // GitHub shows only the first few annotations, so a group gets one, and the rare come first.
    for group in groups::of(report) {
        let level = if group.item.severity() != Some(Severity::Warning)
            && report.fails(group.places[0].outcome)
        {
            "error"
        } else {
            "warning"
        };
        let lines = [group.summary(), group.example()].into_iter().chain(group.notes());
        annotate(
            out,
            level,
            group.places[0].file_and_line(),
            &format!("{} {}", group.item.label(), group.id),
            lines,
        )?;
    }
    for outcome in report
        .results
        .iter()
        .filter(|outcome| matches!(outcome.status, Status::Missing | Status::Obsolete))
    {
        let Detail::Snapshot { path, .. } = &outcome.detail else { continue };
        let level = if report.fails(outcome) { "error" } else { "warning" };
        let line = format!(
            "{}: the snapshot is {}",
            outcome.tree,
            summary::word(report.run.job, outcome.status)
        );
        annotate(
            out,
            level,
            Some((outcome.file.as_deref().unwrap_or(path), outcome.line)),
            "treecheck",
            [line],
        )?;
    }
    summary::lines(report)
        .iter()
        .try_for_each(|line| writeln!(out, "{}", printable(line).replace("##[", "## [")))
}

fn annotate(
    out: &mut dyn Write,
    level: &str,
    at: Option<(&Path, usize)>,
    title: &str,
    lines: impl IntoIterator<Item = String>,
) -> io::Result<()> {
    let data = |text: &str| printable(text).replace('%', "%25");
    let property = |text: &str| data(text).replace(':', "%3A").replace(',', "%2C");
    // `HEAD:a.snap` and the like are no files of the repository.
    let at = at.filter(|(file, _)| file.exists() || !file.to_string_lossy().contains(':'));
    let place = at
        .map(|(file, line)| format!("file={},line={line},", property(&from_workspace(file))))
        .unwrap_or_default();
    let message = lines.into_iter().map(|line| data(&line)).collect::<Vec<_>>().join("%0A");
    writeln!(out, "::{level} {place}title={}::{message}", property(title))
}

/// GitHub wants a path from the repository's root, wherever the step runs.
fn from_workspace(file: &Path) -> String {
    let inside = || {
        Some(
            file.canonicalize()
                .ok()?
                .strip_prefix(
                    Path::new(&std::env::var_os("GITHUB_WORKSPACE")?).canonicalize().ok()?,
                )
                .ok()?
                .to_owned(),
        )
    };
    crate::project::files::slashed(inside().as_deref().unwrap_or(file))
}
