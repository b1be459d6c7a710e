//! A report that fits a pull-request comment. Users' text stands only in code spans, where it can
//! make no link, mention or markup.

use std::io::{self, Write};

use crate::engine::spec::Failure;
use crate::engine::words::{clip, printable};
use crate::report::run::{Detail, Exit, Report, Status, groups, summary};

/// GitHub takes 65,536 characters in a comment. Each of the four lists gets a share.
const SECTION_BYTES: usize = 12_000;
const SECTION_ITEMS: usize = 40;

pub fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let title = match report.exit() {
        Exit::Passed => "passed",
        Exit::Failed => "found differences or failures",
        Exit::CouldNotCheck => "could not check everything",
    };
    writeln!(out, "### treecheck {title}")?;
    let errors = report.errors().map(|error| {
        item(code(&format!("{}{}", error.place(), error.cause)), error.help.iter().cloned())
    });
    section(out, "Errors", errors.collect())?;

    let checks = report.results.iter().filter_map(|outcome| match &outcome.detail {
        Detail::Check { name, failures } if !failures.is_empty() => {
            let lines = failures.iter().take(5).flat_map(Failure::lines);
            Some(item(format!("{} in {}", code(name), code(&outcome.tree)), lines))
        }
        _ => None,
    });
    section(out, "Failed checks", checks.collect())?;

    let groups = groups::of(report);
    let items = groups.iter().take(SECTION_ITEMS + 1).map(|group| {
        let head =
            format!("**{}** {} ({})", group.item.label(), code(&group.summary()), code(&group.id));
        item(
            head,
            group.lines.iter().take(5).cloned().chain([group.example()]).chain(group.notes()),
        )
    });
    let shown = list(out, "Changes and findings", &items.collect::<Vec<_>>())?;
    summary::left_out(report, &groups[shown..])
        .iter()
        .try_for_each(|line| writeln!(out, "- {}", code(line)))?;

    let bare = report.results.iter().filter(|outcome| {
        matches!(
            outcome.status,
            Status::Missing
                | Status::Obsolete
                | Status::Written
                | Status::PartlyWritten
                | Status::Removed
        )
    });
    section(
        out,
        "Trees",
        bare.map(|outcome| {
            item(
                format!(
                    "{} {}",
                    summary::word(report.run.job, outcome.status),
                    code(&outcome.tree)
                ),
                [],
            )
        })
        .collect(),
    )?;

    writeln!(out)?;
    summary::lines(report).iter().take(20).try_for_each(|line| writeln!(out, "{}  ", code(line)))
}

fn item(head: String, lines: impl IntoIterator<Item = String>) -> String {
    lines
        .into_iter()
        .fold(format!("- {head}\n"), |item, line| item + &format!("  - {}\n", code(&line)))
}

fn section(out: &mut dyn Write, title: &str, items: Vec<String>) -> io::Result<()> {
    match items.len() - list(out, title, &items)? {
        0 => Ok(()),
        more => writeln!(out, "- … and {more} more"),
    }
}

/// Writes as many items as fit, and says how many that was.
fn list(out: &mut dyn Write, title: &str, items: &[String]) -> io::Result<usize> {
    let mut room = SECTION_BYTES;
    let shown = items
        .iter()
        .take(SECTION_ITEMS)
        .take_while(|item| room.checked_sub(item.len()).map(|left| room = left).is_some())
        .count();
    if !items.is_empty() {
        write!(out, "\n#### {title}\n\n{}", items[..shown].concat())?;
    }
    Ok(shown)
}

fn code(text: &str) -> String {
    let text = printable(&clip(text, 300)).into_owned();
    let fence = "`".repeat(1 + text.split(|c| c != '`').map(str::len).max().unwrap_or(0));
    let gap = if fence.len() > 1 || text.is_empty() { " " } else { "" };
    format!("{fence}{gap}{text}{gap}{fence}")
}
