//! The default report of changes, cut to fit one screen. Wording and meaning get their rows first.

use std::collections::HashSet;
use std::io;

use unicode_width::UnicodeWidthStr;

use super::changes::{INDENT, style_of_group};
use super::{Human, style_of};
use crate::engine::diff::Kind;
use crate::engine::meaning::quoting;
use crate::engine::words::{count, printable};
use crate::project::results::TreeNote;
use crate::report::columns::{fit, wrap};
use crate::report::formats::palette::{FAINT, NOTICE, PLAIN, STRONG};
use crate::report::run::groups::Group;
use crate::report::run::{Detail, Outcome, Report, Status, names, summary};
use crate::report::sentences::effects::LOOKS_THE_SAME;

pub const ROWS: usize = 25;
/// Changes keep this many rows, however much else a run has to say.
const LEAST_ROWS: usize = 8;
/// What was accepted needs no long list.
const WRITTEN_ROWS: usize = 4;
/// A headline is cut after this many rows.
const HEADLINE_ROWS: usize = 3;

/// A group, or the trees with one status, and how many rows of each sort it has been given.
struct Item<'i> {
    label: &'static str,
    group: Option<&'i Group<'i>>,
    status: Status,
    is_urgent: bool,
    /// Whether no other group of its kind reaches as many trees.
    is_widest: bool,
    headline: String,
    /// The rest of its headline, its lines, its example, its hints and its effect: what each needs, and what it has.
    wanted: [usize; 5],
    given: [usize; 5],
    lines: Vec<String>,
    is_shown: bool,
}

const HEAD: usize = 0;
const LINES: usize = 1;
const EXAMPLE: usize = 2;
const HINTS: usize = 3;
const EFFECT: usize = 4;

impl Human<'_> {
    /// `taken` is how many rows the rest of the report needs.
    pub(super) fn screen(
        &mut self,
        report: &Report,
        groups: Vec<Group>,
        taken: usize,
    ) -> io::Result<()> {
        let room = ROWS.saturating_sub(taken + 1).max(LEAST_ROWS);
        let widest = widest(&groups);
        let (mut seen, mut unseen) = (Vec::new(), Vec::new());
        for (at, group) in groups.into_iter().enumerate() {
            if at < room || widest.contains(&group.id) { &mut seen } else { &mut unseen }
                .push(group);
        }
        let groups = seen;
        let items = groups
            .iter()
            .map(|group| Item { is_widest: widest.contains(&group.id), ..self.item_of(group) });
        let mut items: Vec<Item> = items.collect();
        let lists = self.lists(report);
        let lists_rows = lists.len();
        // What new trees say is wording too, and goes before changes that have none.
        let after_wording = items
            .iter()
            .take_while(|item| item.group.is_some_and(|group| group.rank() < 3))
            .count();
        items.splice(after_wording..after_wording, lists);
        if items.is_empty() {
            return Ok(());
        }

        share(&mut items, room);
        let mut left_out = Vec::new();
        if !unseen.is_empty() || items.iter().any(|item| !item.is_shown) {
            let all = summary::left_out(report, groups.iter().chain(&unseen));
            let rows: usize = all.iter().map(|line| self.rows_of(line)).sum();
            share(&mut items, room.saturating_sub(rows).max(lists_rows + 1));
            let cut = items.iter().filter(|item| !item.is_shown).filter_map(|item| item.group);
            left_out = summary::left_out(report, cut.chain(&unseen));
        }
        items.iter().filter(|item| item.is_shown).try_for_each(|item| self.item(item))?;
        left_out.iter().try_for_each(|line| self.line(&[(NOTICE, line)]))?;
        writeln!(self.out)
    }

    /// One group with all of its rows, as `review` shows it.
    pub fn group(&mut self, group: &Group) -> io::Result<()> {
        let mut items = [self.item_of(group)];
        share(&mut items, ROWS - 4);
        self.item(&items[0])
    }

    fn item_of<'i>(&self, group: &'i Group<'i>) -> Item<'i> {
        let headline = printable(&group.summary()).into_owned();
        let rows =
            wrap(&headline, self.room() - tail(group, true).width()).len().min(HEADLINE_ROWS);
        let hints = group.hints().iter().map(|hint| wrap(hint, self.room()).len()).sum();
        Item {
            label: group.item.label(),
            group: Some(group),
            status: Status::Failed,
            is_urgent: group.changes_meaning(),
            is_widest: false,
            headline,
            wanted: [
                rows - 1,
                group.lines.len(),
                1,
                hints,
                usize::from(group.movement().is_some()),
            ],
            given: [0; 5],
            lines: group.lines.clone(),
            is_shown: false,
        }
    }

    fn lists<'i>(&self, report: &Report) -> Vec<Item<'i>> {
        // Room is left for the count of the others.
        let room = self.room() - "  … and 1000 more".width();
        let told = |outcome: &Outcome| match outcome.tree_note.as_deref() {
            Some(TreeNote::RenamedFrom(old)) => names::renamed(old, &outcome.tree, room),
            Some(TreeNote::Says(texts)) => {
                let says = quoting::list(&texts.iter().map(String::as_str).collect::<Vec<_>>());
                let name = names::of(outcome, room.saturating_sub(says.width().min(24) + 2));
                format!("{name}  {says}")
            }
            _ => names::of(outcome, room),
        };

        let accepted = report.accepted.iter().flat_map(|accepted| &accepted.results);
        let changed = report.results.iter().chain(accepted).filter(|o| o.difference().is_some());
        let in_groups: HashSet<&str> = changed.map(|outcome| &*outcome.tree).collect();
        let lists = [
            (Status::Missing, true),
            (Status::Written, true),
            (Status::Missing, false),
            (Status::Obsolete, false),
            (Status::Written, false),
        ];
        lists
            .into_iter()
            .filter_map(|(status, is_renamed)| {
                let is_listed = |o: &&Outcome| {
                    o.status == status
                        && o.is_renamed() == is_renamed
                        && matches!(o.detail, Detail::Snapshot { .. })
                        && (is_renamed || !in_groups.contains(&*o.tree))
                };
                let mut lines: Vec<String> =
                    report.results.iter().filter(is_listed).map(told).collect();
                let headline = (!lines.is_empty()).then(|| lines.remove(0))?;
                let label =
                    if is_renamed { "renamed" } else { summary::word(report.run.job, status) };
                let most = if is_renamed {
                    0
                } else if status == Status::Written {
                    WRITTEN_ROWS
                } else {
                    ROWS
                };
                let wanted = [0, lines.len().min(most), 0, 0, 0];
                Some(Item {
                    label,
                    group: None,
                    status,
                    is_urgent: status == Status::Missing && !is_renamed,
                    is_widest: false,
                    headline,
                    wanted,
                    given: [0; 5],
                    lines,
                    is_shown: false,
                })
            })
            .collect()
    }

    fn room(&self) -> usize {
        self.width.saturating_sub(INDENT.len()).max(50)
    }

    pub(super) fn rows_of(&self, line: &str) -> usize {
        line.width().div_ceil(self.width).max(1)
    }

    fn item(&mut self, item: &Item) -> io::Result<()> {
        let (room, given) = (self.room(), item.given);
        let cut = item.lines.len() - given[LINES];
        let (style, mut tail) = match item.group {
            Some(group) => (style_of_group(group), tail(group, given[EXAMPLE] == 0)),
            None => (style_of(item.status), String::new()),
        };
        let more = match item.group {
            _ if cut == 0 => String::new(),
            Some(group) => format!("  … {}: --group {}", count(cut, "more line"), group.id),
            None => format!("  … and {cut} more (--format json lists them all)"),
        };
        if given[LINES] == 0 && item.group.is_none() {
            tail = if cut > 0 { format!("  … and {cut} more") } else { tail };
        }
        let mut rows = wrap(&printable(&item.headline), room - tail.width());
        if rows.len() > 1 + given[HEAD] {
            rows =
                [&rows[..given[HEAD]], &[fit(&rows[given[HEAD]..].join(" "), room - tail.width())]]
                    .concat();
        }
        let label = format!("{:<width$}", format!("{} ", item.label), width = INDENT.len());
        for (at, row) in rows.iter().enumerate() {
            let end = if at + 1 == rows.len() { &*tail } else { "" };
            self.line(&[
                (style, if at == 0 { &label } else { INDENT }),
                (STRONG, row),
                (FAINT, end),
            ])?;
        }
        for (at, line) in item.lines[..given[LINES]].iter().enumerate() {
            let end = if at + 1 == given[LINES] { &*more } else { "" };
            self.line(&[
                (PLAIN, INDENT),
                (PLAIN, &fit(&printable(line), room.saturating_sub(end.width()))),
                (NOTICE, end),
            ])?;
        }
        let Some(group) = item.group else { return Ok(()) };
        if let Some(movement) = group.movement().filter(|_| given[EFFECT] > 0) {
            let style = if group.rank() == 0 { NOTICE } else { PLAIN };
            self.line(&[(PLAIN, INDENT), (style, &fit(&printable(&movement), room))])?;
        }
        if given[EXAMPLE] > 0 {
            self.line(&[(PLAIN, INDENT), (FAINT, &group.example_in(room))])?;
        }
        let hints = group.hints().into_iter().flat_map(|hint| wrap(&hint, room));
        hints.take(given[HINTS]).try_for_each(|hint| self.note(&hint))
    }
}

/// The id of the widest group of each kind. One with no known effect counts only if all are such.
fn widest(groups: &[Group]) -> Vec<String> {
    let of_kind = |kind| {
        let own = groups.iter().rev().filter(|group| group.kind() == Some(kind));
        own.max_by_key(|group| (group.rank() < 5, group.trees.len())).map(|group| group.id.clone())
    };
    Kind::ALL.into_iter().filter_map(of_kind).collect()
}

/// Hands out the rows, the most needed first.
fn share(items: &mut [Item], mut rows: usize) {
    // A tree that is new, gone or written is never passed over in silence.
    for item in items.iter_mut() {
        (item.is_shown, item.given) = (item.group.is_none(), [0; 5]);
        rows = rows.saturating_sub(usize::from(item.is_shown));
    }
    let is_wording = |item: &Item| item.group.is_some_and(|group| group.rank() < 3);
    let mut give = |sort: Option<usize>, most: usize, is_due: &dyn Fn(&Item) -> bool| {
        for round in 0..most.min(ROWS) {
            for item in items.iter_mut().filter(|item| is_due(item)) {
                match sort {
                    _ if rows == 0 => return,
                    None if !item.is_shown => item.is_shown = true,
                    Some(sort)
                        if item.is_shown
                            && item.given[sort] == round
                            && round < item.wanted[sort] =>
                    {
                        item.given[sort] += 1
                    }
                    _ => continue,
                }
                rows -= 1;
            }
        }
    };
    give(None, 1, &|item| item.is_widest);
    give(None, 1, &is_wording);
    give(Some(EFFECT), 1, &|item| {
        item.group.and_then(Group::effect).is_some_and(|one| one.happening.loses_text())
    });
    give(Some(HEAD), ROWS, &is_wording);
    give(Some(LINES), 3, &is_wording);
    give(None, 1, &|item| item.is_urgent);
    give(Some(LINES), ROWS, &is_wording);
    give(None, 1, &|_| true);
    give(Some(LINES), 5, &|item| item.is_urgent);
    for sort in [EXAMPLE, HEAD, EFFECT, HINTS, LINES] {
        give(Some(sort), ROWS, &|_| true);
    }
}

/// What ends a group's headline. Without a row for its example, that says how far it goes.
fn tail(group: &Group, has_extent: bool) -> String {
    let extent = if has_extent && group.count() > 1 {
        format!("  ×{}", group.count())
    } else {
        String::new()
    };
    let looks = if group.is_unnoticed() { format!("  {LOOKS_THE_SAME}") } else { String::new() };
    format!("{extent}{looks}  [{}]", group.id)
}
