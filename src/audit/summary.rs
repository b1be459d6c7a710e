//! The end of a run: what becomes of the baseline, and the audit's lines in the summary.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::atomic::Ordering;

use super::baseline::Baseline;
use super::{Audit, Audited, Mode, Severity, Unchecked};
use crate::problem::Problem;
use crate::report::{Detail, Report, Status};
use crate::words::{count, printable};

/// How many fixed findings, and how many rules for one reason, a line names.
const NAMED: usize = 4;

type Notes = Vec<(&'static str, String)>;

struct Tree<'r> {
    name: &'r str,
    status: Status,
    audited: &'r Audited,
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

    /// Compares the baseline with what was found, and writes it if that was asked for. An entry is
    /// only touched if its rule ran on its tree, or its tree is gone.
    fn settle(
        &self,
        old: &Baseline,
        trees: &[Tree],
        is_gone: &dyn Fn(&str) -> bool,
        flags: &str,
    ) -> Result<Notes, Problem> {
        let audits: HashMap<&str, &Audited> =
            trees.iter().map(|tree| (tree.name, tree.audited)).collect();
        let mut new = Baseline::empty(old.path.clone());
        let mut fixed = Vec::new();
        for (tree, known) in &old.trees {
            let audited = audits.get(tree.as_str());
            // A run on another folder misses trees too, so only pruning drops them.
            let is_gone = self.mode != Mode::Update && audited.is_none() && is_gone(tree);
            for (key @ (rule, node), &before) in known {
                let now = match audited
                    .filter(|audited| audited.settled.iter().any(|settled| settled.id == rule))
                {
                    Some(audited) => before.min(
                        [&audited.found, &audited.doubted]
                            .into_iter()
                            .filter_map(|counts| counts.get(key))
                            .sum(),
                    ),
                    None if is_gone => 0,
                    None => before,
                };
                if now > 0 {
                    new.trees.entry(tree.clone()).or_default().insert(key.clone(), now);
                }
                if now < before {
                    fixed.push((
                        before - now,
                        format!(
                            "{rule} on {node} in {tree}{}",
                            if is_gone { ", which is gone" } else { "" }
                        ),
                    ));
                }
            }
        }
        let kept = new.findings();
        for tree in
            trees.iter().filter(|tree| self.mode == Mode::Update && !tree.audited.found.is_empty())
        {
            let counts = new.trees.entry(tree.name.to_owned()).or_default();
            for (key, &found) in &tree.audited.found {
                let known = counts.entry(key.clone()).or_default();
                *known = found.max(*known);
            }
        }

        let (removed, file) = (old.findings() - kept, old.path.display());
        let mut notes: Notes = fixed
            .iter()
            .take(NAMED)
            .map(|(_, entry)| ("Fixed", printable(entry).into_owned()))
            .collect();
        if let Some(rest) = fixed.get(NAMED..).filter(|rest| !rest.is_empty()) {
            notes.push((
                "Fixed",
                format!("and {} more", rest.iter().map(|(findings, _)| findings).sum::<usize>()),
            ));
        }
        if self.mode == Mode::Compare {
            let command = format!("treecheck audit --prune-baseline{flags}{}", self.baseline_flag);
            notes.extend((removed > 0).then(|| {
                (
                    "Baseline",
                    format!(
                        "{} no longer found; update {file} with `{command}`",
                        count(removed, "finding")
                    ),
                )
            }));
            return Ok(notes);
        }
        if new.trees != old.trees || !old.path.exists() {
            new.write()?;
        }
        notes.push((
            "Baseline",
            format!(
                "{file} has {}: {} added, {removed} removed",
                count(new.findings(), "finding"),
                new.findings() - kept
            ),
        ));
        Ok(notes)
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
