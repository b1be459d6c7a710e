//! A report for a person at a terminal, or reading a CI log.

mod changes;
mod screen;

use std::collections::{BTreeMap, HashSet};
use std::io::{self, Write};

use owo_colors::Style;
use unicode_width::UnicodeWidthStr;

use super::Palette;
use super::palette::{BAD, FAINT, GOOD, NOTICE, PLACE, PLAIN, STRONG, WENT};
use crate::engine::problem::Problem;
use crate::engine::snapshot::quote;
use crate::engine::spec::Failure;
use crate::engine::words::{count, printable};
use crate::project::results::LaidOut;
use crate::report::columns;
use crate::report::run::{Detail, Job, Outcome, Report, Status, summary};

/// How many trees are named for one status, or for one check.
const LISTED: usize = 20;
const LISTED_OF_ACCEPTED: usize = 2;
const DEEPEST_INDENT: usize = 40;

pub struct Human<'w> {
    pub out: &'w mut dyn Write,
    pub palette: Palette,
    /// The columns that changes are fitted to.
    pub width: usize,
    /// Whether every other line is cut to them too.
    pub cuts_lines: bool,
}

/// The width of anything but a terminal.
pub const COLUMNS: usize = 120;

impl<'w> Human<'w> {
    pub fn new(out: &'w mut dyn Write, palette: Palette, width: usize) -> Self {
        Self { out, palette, width, cuts_lines: false }
    }

    pub fn report(&mut self, report: &Report) -> io::Result<()> {
        let mut rest = Vec::new();
        let mut trial = Human::new(&mut rest, Palette::Plain, self.width);
        trial.warnings(report).and_then(|()| trial.summary(report))?;
        let mut taken = String::from_utf8_lossy(&rest).lines().map(|line| self.rows_of(line)).sum();
        if let Some(accepted) = &report.accepted {
            let is_left = |outcome: &Outcome| {
                matches!(outcome.status, Status::Failed | Status::PartlyWritten | Status::Missing)
            };
            let has_rest = report.results.iter().any(is_left);
            taken += if has_rest { screen::ROWS / 2 } else { 1 };
            if report.run.job != Job::DryRun {
                self.line(&[(GOOD, "Accepted:")])?;
            }
            self.results(accepted, taken, LISTED_OF_ACCEPTED)?;
            if has_rest && report.run.job != Job::DryRun {
                self.line(&[(BAD, "Still failing:")])?;
            }
        }
        self.results(report, taken, LISTED)?;
        self.summary(report)
    }

    /// `taken` is how many rows the rest of the report needs, and `listed` how many trees a check gets.
    fn results(&mut self, report: &Report, taken: usize, listed: usize) -> io::Result<()> {
        self.groups(report, taken)?;
        let mut failed = BTreeMap::new();
        for outcome in &report.results {
            match (
                &outcome.detail,
                outcome.difference().and_then(|difference| difference.lines.as_ref()),
            ) {
                (Detail::Snapshot { path, .. }, Some(lines)) => {
                    self.heading(report, outcome, &path.display().to_string())?;
                    self.line_diff(lines)?;
                }
                (Detail::Check { name, failures }, _) if !failures.is_empty() => {
                    let times = failed.entry(name).and_modify(|times| *times += 1).or_insert(1);
                    if *times > listed {
                        continue;
                    }
                    self.heading(report, outcome, name)?;
                    failures.iter().try_for_each(|failure| self.failure(failure))?;
                }
                _ => continue,
            }
            writeln!(self.out)?;
        }
        for (name, times) in failed.into_iter().filter(|(_, times)| *times > listed) {
            self.line(&[(
                NOTICE,
                &format!(
                    "… \"{name}\" fails on {} more (--format json lists them all)",
                    times - listed
                ),
            )])?;
            writeln!(self.out)?;
        }
        // Whatever is or would be deleted is always named.
        let mut removed =
            report.results.iter().filter(|outcome| outcome.status == Status::Removed).peekable();
        if removed.peek().is_some() {
            removed.try_for_each(|outcome| self.heading(report, outcome, ""))?;
            writeln!(self.out)?;
        }
        Ok(())
    }

    /// The trees that `text` or `show` was asked for. Only several get headings, so that the
    /// output for one can be piped as it is.
    pub fn listing(&mut self, report: &Report) -> io::Result<()> {
        let is_empty_handed =
            |outcome: &Outcome| report.run.job == Job::Query && outcome.matches().is_empty();
        let shown = report
            .results
            .iter()
            .filter(|outcome| outcome.status != Status::Error && !is_empty_handed(outcome));
        for (index, outcome) in shown.enumerate() {
            if report.results.len() > 1 {
                self.out.write_all(if index > 0 { b"\n" } else { b"" })?;
                self.line(&[(STRONG, &format!("==> {} <==", outcome.tree))])?;
            }
            match &outcome.detail {
                Detail::Texts(texts) => {
                    texts.iter().try_for_each(|text| writeln!(self.out, "{}", printable(text)))?
                }
                Detail::Matches { matches, .. } => {
                    matches.iter().try_for_each(|found| match &found.selector {
                        Some(selector) => self.line(&[(PLAIN, selector), (PLAIN, ",")]),
                        None => self.line(&[
                            (STRONG, &found.description),
                            (PLAIN, "  "),
                            (FAINT, &found.path),
                        ]),
                    })?
                }
                Detail::Boxes { screen, boxes } => self.boxes(screen, boxes)?,
                // A snapshot escapes its own control characters.
                Detail::Shown { text, .. } => self.out.write_all(text.as_bytes())?,
                _ => {}
            }
        }
        Ok(())
    }

    fn boxes(&mut self, screen: &str, boxes: &[LaidOut]) -> io::Result<()> {
        self.line(&[(FAINT, &format!("      x       y   width  height   on {}", quote(screen)))])?;
        for one in boxes {
            let numbers: String = [one.x, one.y, one.width, one.height]
                .map(|length| format!("{length:7.1} "))
                .concat();
            let lines =
                one.lines.filter(|&lines| lines > 1).map(|lines| format!("  {lines} lines"));
            self.line(&[
                (if one.exact { PLAIN } else { FAINT }, &numbers),
                (NOTICE, if one.exact { "  " } else { "~ " }),
                (PLAIN, &"  ".repeat(one.label.0.min(DEEPEST_INDENT))),
                (STRONG, &one.label.1),
                (FAINT, &lines.unwrap_or_default()),
                (BAD, if one.truncated == Some(true) { "  truncated" } else { "" }),
            ])?;
        }
        if boxes.iter().any(|one| !one.exact) {
            self.line(&[(NOTICE, "~ is guessed, or depends on a guess; give fonts and sizes in the config's [layout]")])?;
        }
        Ok(())
    }

    /// What goes to standard error: the format that `show` saw, what `query` missed, warnings and errors.
    pub fn trouble(&mut self, report: &Report) -> io::Result<()> {
        let mut last = None;
        for outcome in &report.results {
            if let (Detail::Shown { format, .. }, Some(file)) = (&outcome.detail, &outcome.file)
                && last.replace(file) != Some(file)
            {
                self.line(&[(FAINT, &format!("{}: read as {format}", file.display()))])?;
            }
        }
        let misses =
            report.results.iter().filter(|_| report.is_unmet).filter_map(|outcome| match &outcome
                .detail
            {
                Detail::Matches { note, .. } => Some((&outcome.tree, note.as_ref()?)),
                _ => None,
            });
        misses.take(LISTED).try_for_each(|(tree, note)| {
            self.line(&[(STRONG, tree), (PLAIN, ": "), (PLAIN, note)])
        })?;
        self.warnings(report)?;
        report.errors().try_for_each(|error| self.problem("error", BAD, error))
    }

    /// Each cause is told once, so that warnings leave room for the changes.
    fn warnings(&mut self, report: &Report) -> io::Result<()> {
        let (as_text, others): (Vec<_>, Vec<_>) =
            report.warnings.iter().partition(|warning| warning.is_about_text_entries);
        if let Some(first) = as_text.first() {
            let files: HashSet<_> =
                as_text.iter().filter_map(|warning| warning.file.as_ref()?.file_name()).collect();
            let line = format!(
                "some entries of {} are compared as text, such as {}",
                count(files.len().max(1), "file"),
                first.place().trim_end_matches(": ")
            );
            self.line(&[
                (NOTICE, "warning"),
                (PLAIN, ": "),
                (PLAIN, &columns::fit_middle(&line, self.width.saturating_sub(9).max(40))),
            ])?;
        }
        let mut told = HashSet::new();
        for warning in others.iter().filter(|warning| told.insert(&warning.cause)) {
            let like = others.iter().filter(|other| other.is_like(warning)).count() - 1;
            let cause = if like == 0 {
                warning.cause.clone()
            } else {
                format!("{} (and so in {})", warning.cause, count(like, "more place"))
            };
            self.problem("warning", NOTICE, &Problem { cause, ..Problem::clone(warning) })?;
        }
        Ok(())
    }

    fn line(&mut self, parts: &[(Style, &str)]) -> io::Result<()> {
        let mut room = if self.cuts_lines { self.width } else { usize::MAX };
        let painted: String = parts
            .iter()
            .map(|(style, text)| {
                let text =
                    if room == 0 { String::new() } else { columns::fit(&printable(text), room) };
                room = room.saturating_sub(text.width());
                self.palette.paint(*style, &text)
            })
            .collect();
        // In a log, GitHub Actions takes `::` at the start of a line, and `##[` anywhere, for a command.
        let painted = painted.trim_end().replace("##[", "## [");
        let content = painted.trim_start();
        let guard = if content.starts_with("::") { "\\" } else { "" };
        writeln!(self.out, "{}{guard}{content}", &painted[..painted.len() - content.len()])
    }

    fn heading(&mut self, report: &Report, outcome: &Outcome, about: &str) -> io::Result<()> {
        let is_check = matches!(outcome.detail, Detail::Check { .. });
        let word =
            summary::word(if is_check { Job::Check } else { report.run.job }, outcome.status);
        let gap = if about.is_empty() { "" } else { "  " };
        self.line(&[
            (style_of(outcome.status), word),
            (PLAIN, " "),
            (STRONG, &outcome.tree),
            (PLAIN, gap),
            (FAINT, about),
        ])
    }

    fn failure(&mut self, failure: &Failure) -> io::Result<()> {
        self.line(&[
            (PLAIN, "  "),
            (PLACE, &failure.site.to_string()),
            (PLAIN, "  "),
            (FAINT, &failure.site.position.source()),
        ])?;
        self.line(&[(PLAIN, "    "), (WENT, &failure.message)])?;
        failure.note.as_ref().map_or(Ok(()), |note| self.line(&[(PLAIN, "    "), (PLAIN, note)]))
    }

    fn problem(&mut self, label: &str, style: Style, problem: &Problem) -> io::Result<()> {
        self.line(&[
            (style, label),
            (PLAIN, ": "),
            (PLACE, &problem.place()),
            (STRONG, &problem.cause),
        ])?;
        if let Some(at) =
            problem.position.as_ref().filter(|at| !at.before.is_empty() || !at.after.is_empty())
        {
            let before = at.before.trim_start();
            self.line(&[(FAINT, "  | "), (PLAIN, before), (PLAIN, &at.after)])?;
            self.line(&[
                (FAINT, "  | "),
                (PLAIN, &" ".repeat(printable(before).width())),
                (style, "^"),
            ])?;
        }
        if let Some(help) = &problem.help {
            self.line(&[(STRONG, "  help"), (PLAIN, ": "), (PLAIN, help)])?;
        }
        writeln!(self.out)
    }

    fn summary(&mut self, report: &Report) -> io::Result<()> {
        if report.results.is_empty() && !report.may_be_empty {
            return Ok(());
        }
        let label = |title: &str| format!("{:<11}", format!("{title}:"));
        for tally in summary::tallies(report) {
            let title = label(tally.title);
            let mut parts = vec![(STRONG, title.as_str())];
            for (index, (status, text)) in tally.counts.iter().enumerate() {
                parts.extend([
                    (PLAIN, if index > 0 { ", " } else { "" }),
                    (style_of(*status), text.as_str()),
                ]);
            }
            self.line(&parts)?;
        }
        for (title, text) in summary::notes(report) {
            self.line(&[(STRONG, &label(title)), (PLAIN, &text)])?;
        }
        for (index, advice) in summary::advice(report).iter().enumerate() {
            let title = label(if index == 0 { "Next" } else { "Or" });
            let purpose = format!("  # {}", advice.purpose);
            self.line(&[(STRONG, &title), (PLACE, &advice.command), (FAINT, &purpose)])?;
        }
        Ok(())
    }
}

fn style_of(status: Status) -> Style {
    match status {
        Status::Failed | Status::Missing | Status::Error => BAD,
        Status::Obsolete | Status::Removed | Status::PartlyWritten => NOTICE,
        Status::Passed | Status::Written => GOOD,
    }
}
