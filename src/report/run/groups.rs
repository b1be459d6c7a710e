//! [`Group`]: the same change, or the same finding of the audit, wherever it occurs.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use unicode_width::UnicodeWidthStr;

use super::{Detail, Outcome, Report, headlines, names};
use crate::engine::audit::{Finding, Severity};
use crate::engine::diff::{GroupId, Kind, Op, causes};
use crate::engine::layout::{Effect, Happening, Looks};
use crate::engine::normalise::Redaction;
use crate::engine::tree::lookalike;
use crate::engine::words::{self, printable};
use crate::report::columns::fit;
use crate::report::sentences::{Worded, effects};

pub struct Group<'r> {
    pub id: String,
    pub item: Item<'r>,
    pub places: Vec<Occurrence<'r>>,
    /// Each once, in order.
    pub trees: Vec<&'r str>,
    /// No other group of changes in the report has the same.
    headline: String,
    /// Whether its headline ends in a number, because an earlier group has the same words.
    pub is_numbered: bool,
    /// The lines that its headline has no room for.
    pub lines: Vec<String>,
    /// Which of its places stands for it.
    example: usize,
}

#[derive(Clone, Copy)]
pub enum Item<'r> {
    Change(&'r Worded),
    Finding(&'r Finding),
}

pub struct Occurrence<'r> {
    pub outcome: &'r Outcome,
    pub item: Item<'r>,
}

/// The changes and then the findings. The rare and the meaningful come first.
pub fn of(report: &Report) -> Vec<Group<'_>> {
    let mut groups: Vec<Group> = Vec::new();
    let mut known = HashMap::new();
    for outcome in &report.results {
        for item in items(outcome) {
            let key = match item {
                Item::Change(change) => Ok(change.group),
                Item::Finding(finding) => {
                    Err((finding.group.as_str(), finding.severity == Severity::Error))
                }
            };
            let index = *known.entry(key).or_insert_with(|| {
                let id = key.map_or_else(|(id, _)| id.to_owned(), |group| group.to_string());
                groups.push(Group {
                    id,
                    item,
                    places: Vec::new(),
                    trees: Vec::new(),
                    headline: String::new(),
                    lines: Vec::new(),
                    example: 0,
                    is_numbered: false,
                });
                groups.len() - 1
            });
            let group = &mut groups[index];
            let is_minor = |item| matches!(item, Item::Change(change) if change.profile.is_minor);
            group.places.push(Occurrence { outcome, item });
            if is_minor(group.item) && !is_minor(item) {
                group.item = item;
                let last = group.places.len() - 1;
                group.places.swap(0, last);
            }
            if group.trees.last() != Some(&outcome.tree.as_str()) {
                group.trees.push(&outcome.tree);
            }
        }
    }
    groups.sort_by_cached_key(|group| match group.item {
        Item::Change(change) => {
            // Words on the screen come before those in labels and other props.
            let sort = if group.rank() == 0 && change.kind != Kind::Text { "prop" } else { "" };
            (group.rank(), sort, group.trees.len(), change.kind as u8, group.places.len())
        }
        Item::Finding(finding) => {
            (10 + finding.severity as u8, &*finding.rule, usize::MAX - group.trees.len(), 0, 0)
        }
    });
    // The example is the place that the effect is about.
    for group in &mut groups {
        let effect =
            group.effect().filter(|effect| effect.happening != Happening::NothingMoves).cloned();
        let has_it = |place: &Occurrence| matches!(place.item, Item::Change(change) if change.effect.as_deref() == effect.as_ref());
        group.example =
            group.places.iter().position(has_it).filter(|_| effect.is_some()).unwrap_or(0);
    }
    let mut told = HashMap::new();
    for group in &mut groups {
        let changes: Vec<&Worded> = group.changes().collect();
        let headline =
            if changes.is_empty() { group.item.summary() } else { headlines::of(&changes) };
        let times = *told.entry(headline.clone()).and_modify(|times| *times += 1).or_insert(1);
        let is_plain = times == 1 || changes.is_empty();
        group.lines = match &headlines::rows(&changes)[..] {
            [_, rest @ ..] => rest.iter().map(|row| row.to_string()).collect(),
            [] => changes.first().map(|change| change.parts.lines.clone()).unwrap_or_default(),
        };
        group.is_numbered = !is_plain;
        group.headline = if is_plain { headline } else { format!("{headline} (case {times})") };
    }
    groups
}

/// Gives the changes that have one cause one group.
pub fn join_causes(results: &mut [Outcome]) {
    let members = results.iter().flat_map(|outcome| {
        let changes = outcome.difference().into_iter().flat_map(|difference| &difference.changes);
        changes.map(|change| causes::Member {
            tree: &outcome.tree,
            kind: change.kind,
            group: change.own_group,
            profile: change.profile,
        })
    });
    let mut ids = HashMap::new();
    for cause in causes::join(members) {
        let id = GroupId::of_all(&cause);
        ids.extend(cause.into_iter().map(|group| (group, id)));
    }
    for outcome in results {
        if let Detail::Snapshot { difference: Some(difference), .. } = &mut outcome.detail {
            difference.changes.iter_mut().for_each(|change| change.group = ids[&change.own_group]);
        }
    }
}

pub fn items(outcome: &Outcome) -> Vec<Item<'_>> {
    match &outcome.detail {
        Detail::Snapshot { difference: Some(difference), .. } => {
            difference.changes.iter().map(Item::Change).collect()
        }
        Detail::Audit(audited) => audited.violations.iter().map(Item::Finding).collect(),
        _ => Vec::new(),
    }
}

impl<'r> Item<'r> {
    /// A change's kind, or a finding's severity.
    pub fn label(self) -> &'static str {
        match self {
            Self::Change(change) => change.kind.name(),
            Self::Finding(finding) if finding.severity == Severity::Error => "error",
            Self::Finding(_) => "warning",
        }
    }

    /// For a finding of the audit.
    pub fn severity(self) -> Option<Severity> {
        if let Self::Finding(finding) = self { Some(finding.severity) } else { None }
    }

    /// What happened in this one place.
    pub fn summary(self) -> String {
        match self {
            Self::Change(change) => change.sentence(),
            Self::Finding(finding) => format!("{}: {}", finding.rule, finding.message),
        }
    }

    pub fn place(self) -> &'r str {
        match self {
            Self::Change(change) => &change.place,
            Self::Finding(finding) => &finding.node,
        }
    }
}

impl<'r> Occurrence<'r> {
    /// Where a reviewer can look: the stored snapshot if the line is one of its, or else the tree's file.
    pub fn file_and_line(&self) -> Option<(&'r Path, usize)> {
        match (self.item, &self.outcome.detail) {
            (Item::Change(Worded { line: Some(line), .. }), Detail::Snapshot { path, .. })
                if path.extension().is_some_and(|end| end == "tree") && path.is_file() =>
            {
                Some((path, *line))
            }
            _ => Some((self.outcome.file.as_deref()?, self.outcome.line)),
        }
    }
}

impl Group<'_> {
    pub fn kind(&self) -> Option<Kind> {
        if let Item::Change(change) = self.item { Some(change.kind) } else { None }
    }

    pub fn changes_meaning(&self) -> bool {
        self.changes().any(|change| change.changes_meaning)
    }

    fn changes(&self) -> impl Iterator<Item = &Worded> {
        self.places.iter().filter_map(|place| {
            if let Item::Change(change) = place.item { Some(change) } else { None }
        })
    }

    /// What happened, with the values that it took.
    pub fn summary(&self) -> String {
        self.headline.clone()
    }

    /// Different if it is so in any tree, and the same only if it is so in all.
    pub fn looks(&self) -> Looks {
        match self.changes().map(|change| change.looks).find(|&looks| looks != Looks::Same) {
            None if self.kind().is_some() => Looks::Same,
            _ if self.changes().any(|change| change.looks == Looks::Different) => Looks::Different,
            _ => Looks::Unknown,
        }
    }

    pub fn is_unnoticed(&self) -> bool {
        self.kind().is_some() && self.changes().all(Worded::is_unnoticed)
    }

    /// The greatest in any tree.
    pub fn effect(&self) -> Option<&Effect> {
        let effects = self.changes().filter_map(|change| change.effect.as_deref());
        effects.reduce(
            |best, next| {
                if next.happening.weight() > best.happening.weight() { next } else { best }
            },
        )
    }

    /// What moves or is cut off, as a sentence.
    pub fn movement(&self) -> Option<String> {
        self.effect()
            .filter(|effect| effect.happening != Happening::NothingMoves)
            .map(effects::sentence)
    }

    /// Wording that changed or is cut off is first, then words that came or went, then other meaning,
    /// then the rest, then what has no known effect, and last what looks the same.
    pub fn rank(&self) -> u8 {
        match self.item {
            _ if self.effect().is_some_and(|effect| effect.happening.loses_text()) => 0,
            _ if self.is_unnoticed() => 6,
            Item::Change(change) if change.profile.is_raw => 2,
            Item::Change(change) if change.profile.is_wording => {
                u8::from(change.op != Op::Changed)
                    + u8::from(change.op == Op::Removed && change.kind != Kind::Text)
            }
            Item::Change(change) if change.profile.is_minor => 5,
            _ => 3 + u8::from(!self.changes_meaning()),
        }
    }

    /// The groups of equal changes that it is made of, which are what an update goes by.
    pub fn members(&self) -> BTreeSet<String> {
        self.changes().map(|change| change.own_group.to_string()).collect()
    }

    /// How many nodes it is on, however many of a node's props it changes.
    pub fn count(&self) -> usize {
        let place = |(number, one): (usize, &Occurrence)| match one.item {
            Item::Change(change) if change.ids != [None; 2] => {
                Ok((std::ptr::from_ref(one.outcome), change.ids))
            }
            _ => Err(number),
        };
        self.places.iter().enumerate().map(place).collect::<HashSet<_>>().len()
    }

    /// A group is one change, however wide, but each of its findings is one.
    fn counted(&self) -> usize {
        if self.kind().is_some() { 1 } else { self.places.len() }
    }

    /// `212 trees`, or `431 places in 212 trees`.
    pub fn extent(&self) -> String {
        let trees = words::count(self.trees.len(), "tree");
        if self.count() == self.trees.len() {
            trees
        } else {
            format!("{} in {trees}", words::count(self.count(), "place"))
        }
    }

    /// How far it goes, and one place.
    pub fn example(&self) -> String {
        self.example_in(usize::MAX)
    }

    pub fn example_in(&self, columns: usize) -> String {
        let start = if self.count() == 1 { String::new() } else { self.extent() + ", such as " };
        let example = &self.places[self.example];
        let (place, room) =
            (printable(example.item.place()), columns.saturating_sub(start.len() + 2));
        let name = names::of(example.outcome, room - place.width().min(room / 4));
        format!("{start}{name}: {}", fit(&place, room.saturating_sub(name.width())))
    }

    /// What it does to the screen, and its hints.
    pub fn notes(&self) -> Vec<String> {
        let same = self.is_unnoticed().then(|| effects::LOOKS_THE_SAME.to_owned());
        same.or_else(|| self.movement()).into_iter().chain(self.hints()).collect()
    }

    /// For a finding, who is hurt and what to do.
    pub fn hints(&self) -> Vec<String> {
        let change = match self.item {
            Item::Finding(finding) => {
                return vec![finding.impact.to_string(), format!("fix: {}", finding.fix)];
            }
            Item::Change(change) => change,
        };
        let alike = change.strings.as_deref().and_then(|[old, new]| lookalike(old, new));
        let silencer = self.changes().take(50).find_map(|change| {
            change.strings.as_deref().and_then(|[old, new]| Redaction::silencing(old, new))
        });
        let advice = silencer.map(|name| {
            let rule = format!("[[snapshot]] redact = [\"{name}\"]");
            format!("if this differs on every run, add to treecheck.toml: {rule}")
        });
        alike.into_iter().chain(advice).collect()
    }
}

/// For groups that a report leaves out: how many changes of each kind they hold.
pub fn count_by_label<'g>(
    groups: impl IntoIterator<Item = &'g Group<'g>>,
) -> Vec<(&'static str, usize)> {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for group in groups {
        match counts.iter_mut().find(|(label, _)| *label == group.item.label()) {
            Some((_, count)) => *count += group.counted(),
            None => counts.push((group.item.label(), group.counted())),
        }
    }
    counts
}
