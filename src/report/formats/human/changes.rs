//! Changes for a person: as groups, or as lines.

use std::io;

use unicode_width::UnicodeWidthStr;

use super::Human;
use crate::engine::audit::Severity;
use crate::engine::diff::{Hunk, Line, LineDiff, Sign};
use crate::engine::words;
use crate::report::formats::Palette;
use crate::report::formats::palette::{BAD, CAME, FAINT, NOTICE, PLACE, PLAIN, STRONG, WENT};
use crate::report::run::groups::{self, Group, Item, Occurrence};
use crate::report::run::{Job, Report, summary};

/// How many of each rule's findings a report tells.
const SHOWN_PER_RULE: usize = 10;
/// Sets a group's other lines under its summary.
pub(super) const INDENT: &str = "           ";
/// How many lines around a change `review` shows.
const CONTEXT: std::ops::Range<isize> = -5..14;

impl Human<'_> {
    /// `taken` is how many rows the rest of the report needs.
    pub(super) fn groups(&mut self, report: &Report, taken: usize) -> io::Result<()> {
        let has_lines = |group: &Group| {
            group.places[0]
                .outcome
                .difference()
                .is_some_and(|difference| difference.lines.is_some())
        };
        let (changes, findings): (Vec<_>, Vec<_>) = groups::of(report)
            .into_iter()
            .filter(|group| !has_lines(group))
            .partition(|group| group.kind().is_some());
        let listed = &report.run.listed;
        if !listed.is_empty() && matches!(report.run.job, Job::Check | Job::Diff) {
            let is_listed = |group: &&Group| {
                group.kind().is_some_and(|kind| listed.kinds.contains(&kind))
                    || listed.groups.contains(&group.id)
                    || listed.groups.iter().any(|id| group.members().contains(id))
            };
            for group in changes.iter().filter(is_listed) {
                self.headline(group)?;
                group.lines.iter().chain(&group.movement()).try_for_each(|line| self.note(line))?;
                self.places(group)?;
            }
            let others: Vec<Group> =
                changes.into_iter().filter(|group| !is_listed(&group)).collect();
            summary::left_out(report, &others)
                .iter()
                .try_for_each(|line| self.line(&[(NOTICE, line)]))?;
            writeln!(self.out)?;
        } else {
            self.screen(report, changes, taken)?;
        }
        self.findings(report, findings)
    }

    /// Every rule that was broken is shown, with its reason and fix once, and its first few nodes.
    fn findings(&mut self, report: &Report, findings: Vec<Group>) -> io::Result<()> {
        let same_rule = |a: &Group, b: &Group| match (a.item, b.item) {
            (Item::Finding(a), Item::Finding(b)) => (&a.rule, a.severity) == (&b.rule, b.severity),
            _ => false,
        };
        for of_rule in findings.chunk_by(same_rule) {
            let (shown, left_out) = of_rule.split_at(of_rule.len().min(SHOWN_PER_RULE));
            let mut last = (String::new(), Vec::new());
            for group in shown {
                let this = (group.summary(), group.notes());
                if this != last {
                    self.headline(group)?;
                    this.1
                        .iter()
                        .filter(|note| !last.1.contains(*note))
                        .try_for_each(|note| self.note(note))?;
                }
                self.line(&[(PLAIN, INDENT), (FAINT, &group.example())])?;
                last = this;
            }
            summary::left_out(report, left_out)
                .iter()
                .try_for_each(|line| self.line(&[(PLAIN, INDENT), (NOTICE, line)]))?;
            writeln!(self.out)?;
        }
        Ok(())
    }

    fn headline(&mut self, group: &Group) -> io::Result<()> {
        let label = format!("{:<width$}", group.item.label(), width = INDENT.len());
        let id = group.kind().map(|_| format!("  [{}]", group.id)).unwrap_or_default();
        self.line(&[(style_of_group(group), &label), (STRONG, &group.summary()), (FAINT, &id)])
    }

    /// Every place of a group.
    pub fn places(&mut self, group: &Group) -> io::Result<()> {
        group.places.iter().try_for_each(|place| {
            let own = Some(place.item.summary())
                .filter(|own| *own != group.summary() && !group.is_numbered);
            let variant = own.map(|own| format!("  ({own})")).unwrap_or_default();
            self.line(&[
                (PLAIN, INDENT),
                (PLAIN, &place.outcome.tree),
                (FAINT, ": "),
                (FAINT, place.item.place()),
                (FAINT, &variant),
            ])
        })
    }

    /// The lines of the snapshot around one change.
    pub fn context(&mut self, place: &Occurrence) -> io::Result<()> {
        let (Item::Change(change), Some(difference)) = (place.item, place.outcome.difference())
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
        crate::report::columns::wrap(text, self.width)
            .iter()
            .try_for_each(|row| self.line(&[(PLACE, row)]))?;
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

pub(super) fn style_of_group(group: &Group) -> owo_colors::Style {
    match group.item.severity() {
        Some(Severity::Warning) => NOTICE,
        severity if severity.is_some() || group.changes_meaning() => BAD,
        _ => PLACE,
    }
}
