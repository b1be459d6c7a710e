//! The audit's lines in the summary.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::{Notes, Outcome, Run, Status};
use crate::engine::audit::baseline::Fixed;
use crate::engine::audit::{AuditResult, Severity, Unchecked};
use crate::engine::words::{count, printable};
use crate::project::results::BaselineSize;

/// How many fixed findings, and how many rules for one reason, a line names.
const NAMED: usize = 4;

struct Tree<'r> {
    status: Status,
    audited: &'r AuditResult,
}

/// `passed_over` is how many trees no rule was for.
pub fn notes(outcomes: &[Outcome], passed_over: usize) -> Notes {
    let trees = outcomes
        .iter()
        .filter_map(|outcome| Some(Tree { status: outcome.status, audited: outcome.audit()? }));
    let trees: Vec<Tree> = trees.collect();
    [counts(&trees), not_checked(&trees, passed_over)].concat()
}

pub fn baseline_notes(
    file: &Path,
    fixed: &[Fixed],
    written: Option<BaselineSize>,
    run: &Run,
) -> Notes {
    let sum = |fixed: &[Fixed]| fixed.iter().map(|fixed| fixed.count).sum::<usize>();
    let line = |Fixed { tree, rule, node, is_tree_gone, .. }: &Fixed| {
        let gone = if *is_tree_gone { ", which is gone" } else { "" };
        ("Fixed", printable(&format!("{rule} on {node} in {tree}{gone}")).into_owned())
    };
    let (named, rest) = fixed.split_at(fixed.len().min(NAMED));
    let mut notes: Notes = named.iter().map(line).collect();
    notes.extend((!rest.is_empty()).then(|| ("Fixed", format!("and {} more", sum(rest)))));
    let (removed, file) = (sum(fixed), file.display());
    let outcome = match written {
        Some(BaselineSize { findings, added }) => {
            format!("{file} has {}: {added} added, {removed} removed", count(findings, "finding"))
        }
        None if removed == 0 => return notes,
        None => {
            let command =
                format!("treecheck audit --prune-baseline{}{}", run.flags, run.baseline_flag);
            format!("{} no longer found; update {file} with `{command}`", count(removed, "finding"))
        }
    };
    notes.push(("Baseline", outcome));
    notes
}

fn counts(trees: &[Tree]) -> Notes {
    let sum = |of: &dyn Fn(&AuditResult) -> usize| {
        trees.iter().map(|tree| of(tree.audited)).sum::<usize>()
    };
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
    for Unchecked { rule, nodes, why } in trees.iter().flat_map(|tree| &tree.audited.unchecked) {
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
