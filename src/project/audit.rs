//! [`AuditRun`]: the audit over a project, with the baseline's file.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::files;
use super::results::{BaselineSize, Note, Results};
use crate::engine::audit::baseline::Baseline;
use crate::engine::audit::{Audit, AuditResult, Settings};
use crate::engine::config::Config;
use crate::engine::normalise::conceal_in;
use crate::engine::problem::Problem;

/// What a run does with the baseline.
#[derive(Clone, Copy, PartialEq)]
pub enum BaselineMode {
    Ignore,
    Compare,
    Update,
    Prune,
}

pub struct AuditRun {
    pub audit: Audit,
    mode: BaselineMode,
    /// The baseline's file, if the run has a baseline.
    file: Option<PathBuf>,
}

/// Whether `check` runs the audit.
pub fn is_set_up(settings: &Settings) -> bool {
    settings.has_tables() || settings.default_baseline().exists()
}

impl AuditRun {
    /// Reads the baseline: the one that is `named`, or else the config's.
    pub fn new(
        audit: Audit,
        settings: &Settings,
        named: Option<&PathBuf>,
        mode: BaselineMode,
    ) -> Result<Self, Problem> {
        let named = named.or(settings.named_baseline());
        let path = named.cloned().unwrap_or_else(|| settings.default_baseline());
        let baseline = match mode {
            BaselineMode::Ignore => None,
            _ if path.exists() => Some(Baseline::parse(&path, &files::read_text(&path)?)?),
            BaselineMode::Update => Some(Baseline::default()),
            BaselineMode::Compare if named.is_none() => None,
            _ => {
                let help = "check the path, or write it with `treecheck audit --update-baseline`";
                return Err(Problem::new("there is no such baseline").help(help).in_file(&path));
            }
        };
        let (file, accepts_all) = (baseline.as_ref().map(|_| path), mode == BaselineMode::Update);
        Ok(Self {
            audit: Audit { baseline: baseline.unwrap_or_default(), accepts_all, ..audit },
            mode,
            file,
        })
    }

    /// Compares the baseline with what the run found, and writes it if that was asked for.
    /// `is_gone` says whether a tree of that name is known not to exist any more.
    pub fn update_baseline(
        &self,
        run: &Results,
        config: &Config,
        is_gone: impl Fn(&str) -> bool,
    ) -> Result<Results, Problem> {
        let Some(file) = self.file.clone() else { return Ok(Results::default()) };
        let writes = self.mode != BaselineMode::Compare;
        if writes && (run.tests_failed || !run.problems.is_empty()) {
            return Err(Problem::new("the baseline was not written")
                .help("correct what failed, and run again"));
        }
        let (old, results) = (&self.audit.baseline, audited(run).collect::<HashMap<_, _>>());
        // A run on another folder misses trees too, so an update keeps them.
        let (mut new, mut fixed) =
            old.without_fixed(&results, |tree| self.mode != BaselineMode::Update && is_gone(tree));
        fixed
            .iter_mut()
            .for_each(|fixed| conceal_in(&mut fixed.node, &config.rules_for(&fixed.tree)));
        let kept = new.findings();
        if self.mode == BaselineMode::Update {
            results.iter().for_each(|(tree, result)| new.add(tree, result));
        }
        if writes && (new != *old || !file.exists()) {
            files::write_atomically(&file, new.print())?;
        }
        let written =
            writes.then(|| BaselineSize { findings: new.findings(), added: new.findings() - kept });
        Ok(Note::Baseline { file, fixed, written }.into())
    }

    /// A warning for each ignore that silenced nothing, in a run of every tree.
    pub fn idle_ignores(&self, settings: &Settings, run: &Results) -> Vec<Problem> {
        let used: HashSet<&usize> =
            audited(run).flat_map(|(_, result)| &result.ignores_used).collect();
        let is_idle = |number: &usize| self.audit.chosen.is_empty() && !used.contains(number);
        let help = "remove it if the finding was fixed, or try its selector with `treecheck query`";
        let idle = settings.ignore_sites().enumerate().filter(|(number, _)| is_idle(number));
        idle.map(|(_, site)| site.problem("this ignore silenced nothing in this run").help(help))
            .collect()
    }
}

/// A problem if the audit was all that ran, and no rule reached a verdict.
pub fn refuse_empty(run: &Results, passed_over: usize) -> Option<Problem> {
    let is_blank =
        run.outcomes.iter().all(|outcome| outcome.audit().is_some_and(|result| result.judged == 0));
    let help = "audit trees that hold views, and rules that are for them; \
                `treecheck audit --explain all` lists the rules";
    (is_blank && run.outcomes.len() + passed_over > 0)
        .then(|| Problem::new("no rule could judge anything in these trees").help(help))
}

fn audited(run: &Results) -> impl Iterator<Item = (&str, &AuditResult)> {
    run.outcomes.iter().filter_map(|outcome| Some((&*outcome.tree, outcome.audit()?)))
}
