//! The end of a run: the audit's lines in the summary.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::atomic::Ordering;

use super::{Audit, Audited, Mode, Severity, Unchecked};
use crate::problem::Problem;
use crate::report::{Detail, Report, Status};
use crate::words::count;

/// How many fixed findings, and how many rules for one reason, a line names.
pub const NAMED: usize = 4;

pub type Notes = Vec<(&'static str, String)>;

pub struct Tree<'r> {
    pub name: &'r str,
    status: Status,
    pub audited: &'r Audited,
}

impl Audit {
    /// `is_gone` says whether a tree of that name is known not to exist any more.
    pub fn finish(
        &self,
        report: &mut Report,
        is_gone: &dyn Fn(&str) -> bool,
    ) -> Result<(), Problem> {
        let trees = audited_trees(report);
        let passed_over = self.passed_over.load(Ordering::Relaxed);
        let mut notes = counts(&trees);
        notes.extend(not_checked(&trees, passed_over));

        // In `check`, snapshots or checks may have had something to say.
        let is_empty = trees.len() == report.results.len()
            && trees.len() + passed_over > 0
            && trees.iter().all(|tree| tree.audited.judged == 0);
        if let Some(baseline) = &self.baseline {
            if self.mode != Mode::Compare && (report.tests_failed || !report.problems.is_empty()) {
                report.problems.push(
                    Problem::new("the baseline was not written")
                        .help("correct what failed, and run again"),
                );
                return Ok(());
            }
            notes.extend(self.settle(baseline, &trees, is_gone, &report.run.flags)?);
        }
        let is_whole = self.chosen.is_empty()
            && report.run.filters.is_empty()
            && report.run.shard.is_none()
            && report.errors().next().is_none();
        let used: HashSet<usize> =
            trees.iter().flat_map(|tree| &tree.audited.ignores_used).copied().collect();
        let idle = self
            .ignore_sites
            .iter()
            .enumerate()
            .filter(|(number, _)| is_whole && !used.contains(number));
        let help = "remove it if the finding was fixed, or try its selector with `treecheck query`";
        report.warnings.extend(
            idle.map(|(_, site)| {
                site.problem("this ignore silenced nothing in this run").help(help)
            }),
        );
        report.notes.extend(notes);
        if is_empty {
            let help = "audit trees that hold views, and rules that are for them; `treecheck audit --explain all` lists the rules";
            report
                .problems
                .push(Problem::new("no rule could judge anything in these trees").help(help));
        }
        Ok(())
    }
}

/// The summary's lines for results that were put together from several runs.
pub fn merged_notes(report: &Report) -> Notes {
    let trees = audited_trees(report);
    [counts(&trees), not_checked(&trees, 0)].concat()
}

fn audited_trees(report: &Report) -> Vec<Tree<'_>> {
    let trees = report.results.iter().filter_map(|outcome| match &outcome.detail {
        Detail::Audit(audited) => {
            Some(Tree { name: &outcome.tree, status: outcome.status, audited })
        }
        _ => None,
    });
    trees.collect()
}

fn counts(trees: &[Tree]) -> Notes {
    let sum =
        |of: &dyn Fn(&Audited) -> usize| trees.iter().map(|tree| of(tree.audited)).sum::<usize>();
    let with = |severity| {
        sum(&|audited| {
            audited.violations.iter().filter(|violation| violation.severity == severity).count()
        })
    };
    let has_harmless_warnings = trees
        .iter()
        .any(|tree| tree.status == Status::Passed && !tree.audited.violations.is_empty());
    let (errors, warnings) = (with(Severity::Error), with(Severity::Warning));
    let (ignored, baselined) = (sum(&|audited| audited.ignored), sum(&|audited| audited.baselined));
    let parts = [
        (errors, count(errors, "error")),
        (
            warnings,
            count(warnings, "warning")
                + if has_harmless_warnings {
                    " (failing only with --fail-on-warnings)"
                } else {
                    ""
                },
        ),
        (ignored, format!("{ignored} ignored")),
        (baselined, format!("{baselined} in the baseline")),
    ];
    let parts: Vec<String> =
        parts.into_iter().filter(|(n, _)| *n > 0).map(|(_, part)| part).collect();
    if parts.is_empty() { Vec::new() } else { vec![("Findings", parts.join(", "))] }
}

/// One line for each thing that the trees lacked, the most common first.
fn not_checked(trees: &[Tree], passed_over: usize) -> Notes {
    let mut reasons: BTreeMap<&str, (usize, BTreeSet<&str>)> = BTreeMap::new();
    for &Unchecked { rule, nodes, why } in trees.iter().flat_map(|tree| &tree.audited.unchecked) {
        let (total, rules) = reasons.entry(why).or_default();
        *total += nodes;
        rules.insert(rule);
    }
    let mut reasons: Vec<_> = reasons.into_iter().collect();
    reasons.sort_by_key(|(_, (nodes, _))| std::cmp::Reverse(*nodes));
    let line = |(why, (nodes, rules)): (&str, (usize, BTreeSet<&str>))| {
        let rules = match rules.len() {
            _ if rules.contains("all") => "any rule".to_owned(),
            ..=NAMED => Vec::from_iter(rules).join(", "),
            many => count(many, "rule"),
        };
        format!("{} for {rules}: {why}", count(nodes, "node"))
    };
    let mut lines: Vec<String> = reasons.into_iter().map(line).collect();
    let blank = passed_over + trees.iter().filter(|tree| tree.audited.judged == 0).count();
    lines.extend(
        (blank > 0)
            .then(|| format!("{} in which no rule had anything to judge", count(blank, "tree"))),
    );
    lines.into_iter().map(|line| ("Unchecked", line)).collect()
}
