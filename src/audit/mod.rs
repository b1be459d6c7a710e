//! The audit: accessibility and correctness rules over a tree's nodes.
//!
//! A [`Rule`] gives a verdict on one node at a time. [`Audit::judge`] takes what fails through the
//! config's ignores and the baseline, and [`Audit::finish`] sums up the run.

pub mod baseline;
mod dom;
mod explain;
mod finding;
mod flags;
mod identity;
mod inspect;
mod native;
mod rule;
mod settings;
mod settle;
mod summary;

use std::cell::LazyCell;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use explain::explain;
pub use finding::{Audited, Severity, Unchecked, Violation};
pub use flags::{AuditArgs, AuditOnlyArgs};
pub use settings::{AuditKeys, Settings};
pub use summary::merged_notes;

use crate::config::file::Site;
use crate::meaning::{Scene, Subject};
use crate::problem::Problem;
use crate::report::Status;
use crate::words;
use baseline::Baseline;
use identity::Identities;
use inspect::{Finding, Inspected, inspect};
use rule::{Level, Rule};
use settings::ForTree;

/// What a run does with the baseline.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Compare,
    Update,
    Prune,
}

pub struct Audit {
    /// From `--rule`. Without any, every rule may run.
    chosen: Vec<&'static Rule>,
    fails_on_warnings: bool,
    baseline: Option<Baseline>,
    /// The `--baseline` flag as it was given, ready for a shell after a space.
    baseline_flag: String,
    mode: Mode,
    ignore_sites: Vec<Site>,
    /// How many trees no rule was for.
    passed_over: AtomicUsize,
}

impl Audit {
    pub fn new(
        settings: &Settings,
        args: &AuditArgs,
        only: Option<&AuditOnlyArgs>,
    ) -> Result<Self, Problem> {
        let chosen = args.rules.iter().map(|id| Rule::named(id)).collect::<Result<_, _>>()?;
        let mode = match only {
            Some(only) if only.update_baseline => Mode::Update,
            Some(only) if only.prune_baseline => Mode::Prune,
            _ => Mode::Compare,
        };
        let named = args.baseline.as_ref().or(settings.named_baseline());
        let path = named.cloned().unwrap_or_else(|| settings.default_baseline());
        let baseline = match mode {
            _ if args.no_baseline => None,
            _ if path.exists() => Some(Baseline::read(&path)?),
            Mode::Update => Some(Baseline::empty(path)),
            Mode::Compare if named.is_none() => None,
            _ => {
                let help = "check the path, or write it with `treecheck audit --update-baseline`";
                return Err(Problem::new("there is no such baseline").help(help).in_file(&path));
            }
        };
        let flag =
            |path: &PathBuf| format!(" --baseline {}", words::for_shell(&path.to_string_lossy()));
        Ok(Self {
            chosen,
            fails_on_warnings: args.fail_on_warnings,
            baseline,
            baseline_flag: args.baseline.as_ref().map(flag).unwrap_or_default(),
            mode,
            ignore_sites: settings.ignore_sites().cloned().collect(),
            passed_over: AtomicUsize::new(0),
        })
    }

    /// Nothing, for a tree that no rule is for.
    pub fn judge(
        &self,
        settings: &Settings,
        name: &str,
        subject: &Subject,
    ) -> Option<(Status, Audited)> {
        let config = settings.for_tree(name);
        let runs = |rule: &&Rule| {
            if self.chosen.is_empty() {
                config.level(rule).unwrap_or(rule.level) != Level::Off
            } else {
                self.chosen.iter().any(|chosen| chosen.id == rule.id)
            }
        };
        let settled: Vec<&Rule> = Rule::all().filter(runs).collect();
        let is_for_tree = |rule: &&Rule| {
            subject.scene().is_some_and(|scene| rule.platforms().contains(&scene.platform))
        };
        let rules: Vec<&Rule> = settled.iter().copied().filter(is_for_tree).collect();
        let Some(scene) = subject.scene().filter(|_| !rules.is_empty()) else {
            self.passed_over.fetch_add(1, Ordering::Relaxed);
            return None;
        };
        let mut audited = Audited { settled, ..Audited::default() };
        let mut inspected = inspect(scene, &rules, config.density(), &mut audited);
        drop_ignored(scene, &config, &mut inspected.findings, &mut audited);
        self.report_new(name, scene, &config, inspected, &mut audited);

        let is_strict = self.fails_on_warnings || config.fails_on_warnings();
        let fails = audited
            .violations
            .iter()
            .any(|violation| is_strict || violation.severity == Severity::Error);
        Some((if fails { Status::Failed } else { Status::Passed }, audited))
    }

    /// Makes a violation of each finding beyond those that the baseline has.
    fn report_new(
        &self,
        name: &str,
        scene: &Scene,
        config: &ForTree,
        Inspected { findings, doubts }: Inspected,
        audited: &mut Audited,
    ) {
        let known = self.baseline.as_ref().and_then(|baseline| baseline.trees.get(name));
        let identities = LazyCell::new(|| Identities::new(scene));
        for (rule, node) in doubts.into_iter().filter(|_| known.is_some()) {
            *audited.doubted.entry((rule.id.to_owned(), identities.of(node))).or_default() += 1;
        }
        for Finding { rule, node, fault } in findings {
            let key = (rule.id.to_owned(), identities.of(node));
            let allowed = known.and_then(|known| known.get(&key)).copied().unwrap_or(0);
            let seen = audited.found.entry(key.clone()).or_default();
            *seen += 1;
            if *seen <= allowed || self.mode == Mode::Update {
                audited.baselined += 1;
                continue;
            }
            let severity = match config.level(rule).filter(|&level| level != Level::Off) {
                Some(Level::Error) => Severity::Error,
                None if rule.level == Level::Error && !fault.is_mild => Severity::Error,
                _ => Severity::Warning,
            };
            let what = [
                rule.id,
                &format!("{severity:?}"),
                &key.1,
                &scene.describe(node),
                &fault.message,
                &fault.fix,
            ]
            .join("\n");
            let message = match allowed {
                0 => fault.message,
                _ => format!(
                    "{} (the baseline has {allowed} like it, so the new one may be another)",
                    fault.message
                ),
            };
            audited.violations.push(Violation {
                rule: rule.id,
                severity,
                path: scene.path(node),
                node: scene.locate(node),
                message,
                impact: rule.impact,
                fix: fault.fix,
                group: words::stable_id(&what),
            });
        }
    }
}

fn drop_ignored(
    scene: &Scene,
    config: &ForTree,
    findings: &mut Vec<Finding>,
    audited: &mut Audited,
) {
    // An ignore whose `handles` cannot be told silences nothing.
    let ignores: Vec<_> = config
        .ignores()
        .map(|ignore| {
            (ignore, LazyCell::new(|| ignore.selector.find(scene, true).unwrap_or_default()))
        })
        .collect();
    findings.retain(|finding| {
        // Selectors find nodes, so a bare string goes by its parent.
        let node = scene.text(finding.node).and(scene.parent(finding.node)).unwrap_or(finding.node);
        let silencing = ignores.iter().filter(|(ignore, nodes)| {
            ignore.is_for(finding.rule) && nodes.binary_search(&node).is_ok()
        });
        let numbers: Vec<usize> = silencing.map(|(ignore, _)| ignore.number).collect();
        let is_kept = numbers.is_empty();
        audited.ignored += usize::from(!is_kept);
        audited.ignores_used.extend(numbers);
        is_kept
    });
}
