//! [`Story`]: a group of changes, or of audit findings, told once. Every format tells these.

use std::collections::HashMap;
use std::path::Path;

use super::{Detail, Outcome, Report};
use crate::audit::{Severity, Violation};
use crate::diff::{Change, Kind, lookalike};
use crate::normalise::Redaction;
use crate::words;

/// How many of a group's variants are named.
const VARIANTS: usize = 4;

pub struct Story<'r> {
    pub id: String,
    pub topic: Topic<'r>,
    pub places: Vec<Place<'r>>,
    /// Each once, in order.
    pub trees: Vec<&'r str>,
}

#[derive(Clone, Copy)]
pub enum Topic<'r> {
    Change(&'r Change),
    Finding(&'r Violation),
}

pub struct Place<'r> {
    pub outcome: &'r Outcome,
    pub topic: Topic<'r>,
}

/// The changes and then the findings. The rare and the meaningful come first.
pub fn of(report: &Report) -> Vec<Story<'_>> {
    let mut stories: Vec<Story> = Vec::new();
    let mut known = HashMap::new();
    for outcome in &report.results {
        for topic in topics(outcome) {
            let key = match topic {
                Topic::Change(change) => Ok(change.group),
                Topic::Finding(finding) => {
                    Err((finding.group.as_str(), finding.severity == Severity::Error))
                }
            };
            let index = *known.entry(key).or_insert_with(|| {
                let id = key.map_or_else(|(id, _)| id.to_owned(), |group| group.to_string());
                stories.push(Story { id, topic, places: Vec::new(), trees: Vec::new() });
                stories.len() - 1
            });
            let story = &mut stories[index];
            story.places.push(Place { outcome, topic });
            if story.trees.last() != Some(&outcome.tree.as_str()) {
                story.trees.push(&outcome.tree);
            }
        }
    }
    stories.sort_by_cached_key(|story| match story.topic {
        Topic::Change(change) => (
            u8::from(!story.changes_meaning()),
            "",
            story.trees.len(),
            change.kind as u8,
            story.places.len(),
        ),
        Topic::Finding(finding) => {
            (2 + finding.severity as u8, finding.rule, usize::MAX - story.trees.len(), 0, 0)
        }
    });
    stories
}

pub fn topics(outcome: &Outcome) -> Vec<Topic<'_>> {
    match &outcome.detail {
        Detail::Snapshot { difference: Some(difference), .. } => {
            difference.changes.iter().map(Topic::Change).collect()
        }
        Detail::Audit(audited) => audited.violations.iter().map(Topic::Finding).collect(),
        _ => Vec::new(),
    }
}

impl<'r> Topic<'r> {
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
            Self::Change(Change { summary, variant: Some(variant), .. }) => {
                format!("{summary} {variant}")
            }
            Self::Change(change) => change.summary.clone(),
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

impl<'r> Place<'r> {
    /// Where a reviewer can look: the stored snapshot if the line is one of its, or else the tree's file.
    pub fn file_and_line(&self) -> Option<(&'r Path, usize)> {
        match (self.topic, &self.outcome.detail) {
            (Topic::Change(Change { line: Some(line), .. }), Detail::Snapshot { path, .. })
                if path.extension().is_some_and(|end| end == "tree") && path.is_file() =>
            {
                Some((path, *line))
            }
            _ => Some((self.outcome.file.as_deref()?, self.outcome.line)),
        }
    }
}

impl Story<'_> {
    pub fn kind(&self) -> Option<Kind> {
        if let Topic::Change(change) = self.topic { Some(change.kind) } else { None }
    }

    pub fn changes_meaning(&self) -> bool {
        self.changes().any(|change| change.changes_meaning)
    }

    fn changes(&self) -> impl Iterator<Item = &Change> {
        self.places.iter().filter_map(|place| {
            if let Topic::Change(change) = place.topic { Some(change) } else { None }
        })
    }

    /// What happened, with the values that it took.
    pub fn summary(&self) -> String {
        let mut seen = std::collections::HashSet::new();
        let variants: Vec<&str> = self
            .changes()
            .filter_map(|change| change.variant.as_deref())
            .filter(|variant| seen.insert(*variant))
            .collect();
        let (Topic::Change(change), 2..) = (self.topic, variants.len()) else {
            return self.topic.summary();
        };
        let mut room = 90_usize;
        let fits =
            |variant: &&str| room.checked_sub(variant.len()).map(|left| room = left).is_some();
        let named: Vec<&str> = variants[..1]
            .iter()
            .copied()
            .chain(variants[1..].iter().copied().take(VARIANTS - 1).take_while(fits))
            .collect();
        let more = Some(variants.len() - named.len())
            .filter(|&more| more > 0)
            .map(|more| format!(" and {more} more"));
        format!("{} {}{}", change.summary, named.join(", "), more.unwrap_or_default())
    }

    /// `212 trees`, or `431 places in 212 trees`.
    pub fn extent(&self) -> String {
        let trees = words::count(self.trees.len(), "tree");
        if self.places.len() == self.trees.len() {
            trees
        } else {
            format!("{} in {trees}", words::count(self.places.len(), "place"))
        }
    }

    /// How far it goes, and one place.
    pub fn example(&self) -> String {
        let first = format!("{}: {}", self.trees[0], self.topic.place());
        if self.places.len() == 1 { first } else { format!("{}, such as {first}", self.extent()) }
    }

    /// Hints for a change; who is hurt and what to do, for a finding.
    pub fn notes(&self) -> Vec<String> {
        let change = match self.topic {
            Topic::Finding(finding) => {
                return vec![finding.impact.to_owned(), format!("fix: {}", finding.fix)];
            }
            Topic::Change(change) => change,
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

/// For stories that a report leaves out: how many changes of each kind they hold.
pub fn count_by_label(stories: &[Story]) -> Vec<(&'static str, usize)> {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for story in stories {
        match counts.iter_mut().find(|(label, _)| *label == story.topic.label()) {
            Some((_, count)) => *count += story.places.len(),
            None => counts.push((story.topic.label(), story.places.len())),
        }
    }
    counts
}
