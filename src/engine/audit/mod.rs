//! The audit: accessibility and correctness rules over a tree's nodes.
//!
//! A [`Rule`] gives a verdict on one node at a time. [`Audit::judge`] takes what fails through the
//! config's ignores and the baseline.

pub mod baseline;
mod dom;
mod finding;
mod identity;
mod inspect;
mod native;
pub mod rule;
mod settings;

use std::cell::LazyCell;
use std::collections::HashMap;

pub use finding::{AuditResult, Severity, Unchecked, Violation};
pub use settings::{AuditKeys, Settings};

use crate::engine::meaning::{Scene, Subject};
use crate::engine::normalise::{Rules, concealed};
use crate::engine::words;
use baseline::Baseline;
use identity::Identities;
use inspect::{Finding, Inspected, inspect};
use rule::{Level, Rule};
use settings::ForTree;

/// What a run asks of the audit, beyond the config's [`Settings`].
#[derive(Default)]
pub struct Audit {
    /// The only rules to run. Without any, the config decides.
    pub chosen: Vec<&'static Rule>,
    pub fails_on_warnings: bool,
    pub baseline: Baseline,
    /// Whether new findings are about to join the baseline, and so count as known.
    pub accepts_all: bool,
}

impl Audit {
    /// Nothing, for a tree that no rule is for. `hides` says what findings may not quote.
    pub fn judge(
        &self,
        settings: &Settings,
        name: &str,
        subject: &Subject,
        hides: &Rules,
    ) -> Option<AuditResult> {
        let config = settings.for_tree(name);
        let runs = |rule: &&Rule| {
            if self.chosen.is_empty() {
                config.level(rule).unwrap_or(rule.level) != Level::Off
            } else {
                self.chosen.iter().any(|chosen| chosen.id == rule.id)
            }
        };
        let rules_run: Vec<&Rule> = Rule::all().filter(runs).collect();
        let is_for_tree = |rule: &&Rule| {
            subject.scene().is_some_and(|scene| rule.platforms().contains(&scene.platform))
        };
        let rules: Vec<&Rule> = rules_run.iter().copied().filter(is_for_tree).collect();
        let scene = subject.scene().filter(|_| !rules.is_empty())?;
        let mut audited = AuditResult { rules_run, ..AuditResult::default() };
        let mut inspected = inspect(scene, &rules, config.density(), &mut audited);
        drop_ignored(scene, &config, &mut inspected.findings, &mut audited);
        let has_words = !inspected.findings.is_empty() || !inspected.doubts.is_empty();
        let hidden = has_words.then(|| concealed(subject.arena, subject.tree, hides)).flatten();
        let hidden = hidden.map(|tree| Subject::new(subject.arena, tree));
        let quoted = hidden.as_ref().and_then(Subject::scene);
        if let Some(quoted) = quoted {
            reword(
                &mut inspected.findings,
                inspect(quoted, &rules, config.density(), &mut AuditResult::default()),
            );
        }
        self.report_new(name, [scene, quoted.unwrap_or(scene)], &config, inspected, &mut audited);

        let is_strict = self.fails_on_warnings || config.fails_on_warnings();
        audited.fails = audited
            .violations
            .iter()
            .any(|violation| is_strict || violation.severity == Severity::Error);
        Some(audited)
    }

    /// Makes a violation of each finding beyond those that the baseline has. The second scene is the
    /// first with its secrets hidden.
    fn report_new(
        &self,
        name: &str,
        [real, scene]: [&Scene; 2],
        config: &ForTree,
        Inspected { findings, doubts }: Inspected,
        audited: &mut AuditResult,
    ) {
        let known = self.baseline.trees.get(name);
        let identities = [real, scene].map(|scene| LazyCell::new(move || Identities::new(scene)));
        // A baseline that was written before a redaction has the real words, until its next update.
        let key_of = |rule: &Rule, node| {
            let key = |identities: &Identities| (rule.id.to_owned(), identities.of(node));
            let may_be_old = !std::ptr::eq(real, scene) && !self.accepts_all;
            let old = known
                .filter(|_| may_be_old)
                .and_then(|known| Some(key(&identities[0])).filter(|old| known.contains_key(old)));
            old.unwrap_or_else(|| key(&identities[1]))
        };
        for (rule, node) in doubts.into_iter().filter(|_| known.is_some()) {
            *audited.doubted.entry(key_of(rule, node)).or_default() += 1;
        }
        for Finding { rule, node, fault } in findings {
            let key = key_of(rule, node);
            let allowed = known.and_then(|known| known.get(&key)).copied().unwrap_or(0);
            let seen = audited.found.entry(key.clone()).or_default();
            *seen += 1;
            if *seen <= allowed || self.accepts_all {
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
                &scene.describe(node).to_string(),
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
                node: scene.locate(node).to_string(),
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
    audited: &mut AuditResult,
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

/// Gives each finding the words that it has in the same tree with its secrets hidden.
fn reword(findings: &mut [Finding], hidden: Inspected) {
    let mut safe: HashMap<_, _> =
        hidden.findings.into_iter().map(|one| ((one.rule.id, one.node), one.fault)).collect();
    for Finding { rule, node, fault } in findings {
        (fault.message, fault.fix) = match safe.remove(&(rule.id, *node)) {
            Some(same) => (same.message, same.fix),
            None => {
                (rule.demand.to_owned(), format!("see `treecheck audit --explain {}`", rule.id))
            }
        };
    }
}
