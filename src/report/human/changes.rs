//! Changes for a person: as groups, or as lines.

use std::io;

use unicode_width::UnicodeWidthStr;

use super::Human;
use crate::audit::Severity;
use crate::diff::{Hunk, Line, LineDiff, Sign};
use crate::report::palette::{BAD, CAME, FAINT, NOTICE, PLACE, PLAIN, STRONG, WENT};
use crate::report::stories::{self, Place, Story, Topic};
use crate::report::{Job, Palette, Report, summary};
use crate::words;

/// How many groups of changes a report tells, and how many of each rule's findings.
const TOLD: usize = 25;
const TOLD_PER_RULE: usize = 10;
/// Sets a group's other lines under its summary.
const INDENT: &str = "           ";
/// How many lines around a change `review` shows.
const CONTEXT: std::ops::Range<isize> = -5..14;

impl Human<'_> {
    pub(super) fn stories(&mut self, report: &Report) -> io::Result<()> {
        let has_lines = |story: &Story| {
            story.places[0]
                .outcome
                .difference()
                .is_some_and(|difference| difference.lines.is_some())
        };
        let (changes, findings): (Vec<_>, Vec<_>) = stories::of(report)
            .into_iter()
            .filter(|story| !has_lines(story))
            .partition(|story| story.kind().is_some());
        let listed = &report.run.listed;
        if !listed.is_empty() && matches!(report.run.job, Job::Check | Job::Diff) {
            let is_listed =
                |story: &&Story| matches!(story.topic, Topic::Change(change) if listed.has(change));
            for story in changes.iter().filter(is_listed) {
                self.headline(story)?;
                self.places(story)?;
            }
            let others: Vec<Story> =
                changes.into_iter().filter(|story| !is_listed(&story)).collect();
            summary::untold(report, &others)
                .iter()
                .try_for_each(|line| self.line(&[(NOTICE, line)]))?;
            writeln!(self.out)?;
        } else {
            self.some_stories(report, &changes)?;
        }
        self.findings(report, findings)
    }

    /// Every rule that was broken is told, with its reason and fix once, and its first few nodes.
    fn findings(&mut self, report: &Report, findings: Vec<Story>) -> io::Result<()> {
        let same_rule = |a: &Story, b: &Story| match (a.topic, b.topic) {
            (Topic::Finding(a), Topic::Finding(b)) => (a.rule, a.severity) == (b.rule, b.severity),
            _ => false,
        };
        for of_rule in findings.chunk_by(same_rule) {
            let (told, untold) = of_rule.split_at(of_rule.len().min(TOLD_PER_RULE));
            let mut last = (String::new(), Vec::new());
            for story in told {
                let this = (story.summary(), story.notes());
                if this != last {
                    self.headline(story)?;
                    this.1
                        .iter()
                        .filter(|note| !last.1.contains(*note))
                        .try_for_each(|note| self.note(note))?;
                }
                self.line(&[(PLAIN, INDENT), (FAINT, &story.example())])?;
                last = this;
            }
            summary::untold(report, untold)
                .iter()
                .try_for_each(|line| self.line(&[(PLAIN, INDENT), (NOTICE, line)]))?;
            writeln!(self.out)?;
        }
        Ok(())
    }

    fn some_stories(&mut self, report: &Report, stories: &[Story]) -> io::Result<()> {
        let (told, untold) = stories.split_at(stories.len().min(TOLD));
        told.iter().try_for_each(|story| self.story(story))?;
        summary::untold(report, untold).iter().try_for_each(|line| self.line(&[(NOTICE, line)]))?;
        if stories.is_empty() { Ok(()) } else { writeln!(self.out) }
    }

    pub fn story(&mut self, story: &Story) -> io::Result<()> {
        self.headline(story)?;
        self.line(&[(PLAIN, INDENT), (FAINT, &story.example())])?;
        story.notes().iter().try_for_each(|note| self.note(note))
    }

    fn headline(&mut self, story: &Story) -> io::Result<()> {
        let style = match story.topic.severity() {
            Some(Severity::Warning) => NOTICE,
            severity if severity.is_some() || story.changes_meaning() => BAD,
            _ => PLACE,
        };
        let label = format!("{:<width$}", story.topic.label(), width = INDENT.len());
        let id = story.kind().map(|_| format!("  [{}]", story.id)).unwrap_or_default();
        self.line(&[(style, &label), (STRONG, &story.summary()), (FAINT, &id)])
    }

    /// Every place of a group.
    pub fn places(&mut self, story: &Story) -> io::Result<()> {
        story.places.iter().try_for_each(|place| {
            let variant = if let Topic::Change(change) = place.topic {
                change.variant.as_deref()
            } else {
                None
            };
            let variant = variant.map(|variant| format!("  ({variant})")).unwrap_or_default();
            self.line(&[
                (PLAIN, INDENT),
                (PLAIN, &place.outcome.tree),
                (FAINT, ": "),
                (FAINT, place.topic.place()),
                (FAINT, &variant),
            ])
        })
    }

    /// The lines of the snapshot around one change.
    pub fn context(&mut self, place: &Place) -> io::Result<()> {
        let (Topic::Change(change), Some(difference)) = (place.topic, place.outcome.difference())
        else {
            return Ok(());
        };
        self.line(&[(PLACE, &format!("  @ {}: {}", place.outcome.tree, change.place))])?;
        let mut rows = Vec::new();
        for hunk in difference.side_by_side.iter().flat_map(|diff| &diff.hunks) {
            let mut number = hunk.old_line
                - hunk.lines.iter().take_while(|line| line.sign == Sign::Same).count();
            for line in &hunk.lines {
                rows.push((number, line));
                number += usize::from(line.sign != Sign::Added);
            }
        }
        let is_here = |(number, line): &(usize, &Line)| {
            line.sign != Sign::Same && Some(*number) >= change.row
        };
        let here = rows
            .iter()
            .position(is_here)
            .or_else(|| rows.iter().rposition(|(_, line)| line.sign != Sign::Same))
            .unwrap_or(0);
        let shown = here.saturating_add_signed(CONTEXT.start)
            ..here.saturating_add_signed(CONTEXT.end).min(rows.len());
        rows[shown].iter().try_for_each(|(_, line)| self.diff_line(line))
    }

    pub fn note(&mut self, text: &str) -> io::Result<()> {
        self.line(&[(PLAIN, INDENT), (PLAIN, text)])
    }

    pub fn title(&mut self, text: &str) -> io::Result<()> {
        writeln!(self.out)?;
        self.line(&[(STRONG, &format!("── {text} ──"))])
    }

    pub fn prompt(&mut self, text: &str) -> io::Result<()> {
        self.line(&[(PLACE, text)])?;
        self.out.flush()
    }

    pub(super) fn line_diff(&mut self, diff: &LineDiff) -> io::Result<()> {
        diff.hunks.iter().try_for_each(|hunk| self.hunk(hunk))?;
        if diff.omitted > 0 {
            let more = words::count(diff.omitted, "more changed line");
            self.line(&[(NOTICE, &format!("  … {more}; --max-lines 0 shows them all"))])?;
        }
        Ok(())
    }

    fn hunk(&mut self, hunk: &Hunk) -> io::Result<()> {
        let inside = hunk.inside.as_ref().map(|node| format!(", in {node}")).unwrap_or_default();
        self.line(&[(PLACE, &format!("  @ line {}{inside}", hunk.old_line))])?;
        hunk.lines.iter().try_for_each(|line| self.diff_line(line))
    }

    fn diff_line(&mut self, line: &Line) -> io::Result<()> {
        let style = match line.sign {
            Sign::Same => FAINT,
            Sign::Removed => WENT,
            Sign::Added => CAME,
        };
        let sign = format!("  {} ", line.sign.symbol());
        let (mut parts, mut carets, mut done) = (vec![(style, sign.as_str())], String::new(), 0);
        for mark in &line.marks {
            let (before, marked) = (&line.text[done..mark.start], &line.text[mark.clone()]);
            parts.extend([(style, before), (style.bold().reversed(), marked)]);
            carets.extend([" ".repeat(before.width()), "^".repeat(marked.width().max(1))]);
            done = mark.end;
        }
        parts.push((style, &line.text[done..]));
        self.line(&parts)?;
        if self.palette == Palette::Plain && !carets.is_empty() {
            writeln!(self.out, "    {carets}")?;
        }
        line.hint.as_ref().map_or(Ok(()), |hint| self.line(&[(PLAIN, "    "), (NOTICE, hint)]))
    }
}
