//! The audit: accessibility and correctness rules over a tree's nodes.
//!
//! A [`Rule`] gives a verdict on one node at a time. [`Audit::judge`] takes what fails through the
//! config's ignores and the baseline.

mod aria_tree;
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

use baseline::Baseline;
pub use finding::{AuditResult, Finding, Severity, Unchecked};
use identity::Identities;
use inspect::{ANY_RULE, Hit, Inspected, inspect, on_all_screens};
use rule::{Rule, RuleSetting};
use settings::ForTree;
pub use settings::{AuditKeys, LATEST_RULESET, LAYOUT_RULESET, Settings};

use crate::engine::css::Interest;
use crate::engine::meaning::{Gap, Scene, Showing, Subject};
use crate::engine::normalise::{Rules, concealed};
use crate::engine::read::NamedTree;
use crate::engine::tree::{Coverage, Platform, Tree, Version};
use crate::engine::words;

/// What a run asks of the audit, beyond the config's [`Settings`].
#[derive(Default)]
pub struct Audit {
    /// The only rules to run. Without any, the config decides.
    pub chosen: Vec<&'static Rule>,
    pub fails_on_warnings: bool,
    pub baseline: Baseline,
    /// Whether new findings are about to join the baseline, and so count as known.
    pub accepts_all: bool,
    /// The ruleset where the config names none, if it is not the first.
    pub ruleset: Option<u8>,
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
                config.level(rule).unwrap_or(rule.level) != RuleSetting::Off
            } else {
                self.chosen.iter().any(|chosen| chosen.id == rule.id)
            }
        };
        let ruleset = config.ruleset().or(self.ruleset).unwrap_or(1);
        let options = inspect::Options { density: config.density(), ruleset };
        let scene = subject.whole.scene()?;
        let counts =
            |rule: &&Rule| !self.chosen.is_empty() || rule.ruleset <= ruleset || config.names(rule);
        let (rules_run, mut newer): (Vec<&Rule>, Vec<&Rule>) =
            Rule::all().filter(runs).partition(counts);
        let is_for_tree = |rule: &&Rule| rule.platforms().contains(&scene.platform);
        let rules: Vec<&Rule> = rules_run.iter().copied().filter(is_for_tree).collect();
        if rules.is_empty() {
            return None;
        }
        // Layout takes time, so a project that has not asked for it gets no list of its findings.
        newer.retain(|rule| is_for_tree(rule) && rule.ruleset < LAYOUT_RULESET);
        let showings = match rules.iter().any(|rule| rule.ruleset >= LAYOUT_RULESET) {
            true => subject.showings_for_layout(),
            false => subject.showings(Interest::Meaning),
        };
        let mut inspected = on_all_screens(showings, &rules, options, hides);
        for finding in &mut inspected.findings {
            finding.on_screens = subject.naming(showings, &finding.screens);
        }
        let mut audited =
            AuditResult { rules_run, judged: inspected.judged, ..AuditResult::default() };
        inspected.doubts.iter().for_each(|((_, rule), why)| audited.cannot_tell(rule, why));
        let doubt = match subject.found.coverage {
            Coverage::Fragment => Some("a part of the component is in another entry"),
            Coverage::Pattern => Some(Gap::LeftOut.why()),
            Coverage::Whole | Coverage::MayBePattern => None,
        };
        if let Some(why) = doubt {
            inspected
                .findings
                .drain(..)
                .for_each(|finding| audited.cannot_tell(finding.rule.id, why));
        }
        drop_ignored(scene, &config, &mut inspected.findings, &mut audited);
        let mut listed = Vec::new();
        if !newer.is_empty() {
            let options = inspect::Options { ruleset: LATEST_RULESET, ..options };
            listed = on_all_screens(showings, &newer, options, hides).findings;
            let mut silenced = AuditResult::default();
            drop_ignored(scene, &config, &mut listed, &mut silenced);
            audited.ignores_used.extend(silenced.ignores_used);
        }
        if scene.platform == Platform::Dom && ruleset == 1 && self.chosen.is_empty() {
            listed.extend(take_newly_seen(&subject.found, scene, &rules, &mut inspected.findings));
        }
        for Hit { rule, .. } in listed {
            audited.cannot_tell(rule.id, "they would fail with `ruleset = 2` in [[audit]]");
        }
        let has_words = !inspected.findings.is_empty() || !inspected.doubts.is_empty();
        let hidden =
            has_words.then(|| concealed(subject.arena, subject.found.tree, hides)).flatten();
        let hidden = hidden.map(|tree| subject.whole.of_other(tree));
        let quoted = hidden.as_ref().and_then(Showing::scene).unwrap_or(scene);
        self.report_new(name, [scene, quoted], &config, inspected, &mut audited);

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
        Inspected { findings, doubts, .. }: Inspected,
        audited: &mut AuditResult,
    ) {
        let known = self.baseline.trees.get(name);
        let identities = [real, scene].map(|scene| LazyCell::new(move || Identities::new(scene)));
        // A baseline that was written before a redaction has the real words, until its next update.
        let key_of = |rule: &str, node| {
            let key = |identities: &Identities| (rule.to_owned(), identities.of(node));
            let may_be_old = !std::ptr::eq(real, scene) && !self.accepts_all;
            let old = known
                .filter(|_| may_be_old)
                .and_then(|known| Some(key(&identities[0])).filter(|old| known.contains_key(old)));
            old.unwrap_or_else(|| key(&identities[1]))
        };
        for (node, rule) in
            doubts.into_keys().filter(|(_, rule)| known.is_some() && *rule != ANY_RULE)
        {
            *audited.doubted.entry(key_of(rule, node)).or_default() += 1;
        }
        for Hit { rule, node, mut fault, on_screens, .. } in findings {
            let key = key_of(rule.id, node);
            let allowed = known.and_then(|known| known.get(&key)).copied().unwrap_or(0);
            let seen = audited.found.entry(key.clone()).or_default();
            *seen += 1;
            if *seen <= allowed || self.accepts_all {
                audited.baselined += 1;
                continue;
            }
            let severity = match config.level(rule).filter(|&level| level != RuleSetting::Off) {
                Some(RuleSetting::Error) => Severity::Error,
                None if rule.level == RuleSetting::Error && !fault.is_mild => Severity::Error,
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
            if let Some(screens) = on_screens {
                fault.message = format!("{screens}, {}", fault.message);
            }
            let message = match allowed {
                0 => fault.message,
                _ => format!(
                    "{} (the baseline has {allowed} like it, so the new one may be another)",
                    fault.message
                ),
            };
            audited.violations.push(Finding {
                rule: rule.id.into(),
                severity,
                path: scene.path(node),
                node: scene.locate(node).to_string(),
                message,
                impact: rule.impact.into(),
                fix: fault.fix,
                group: words::stable_id(&what),
            });
        }
    }
}

fn drop_ignored(
    scene: &Scene,
    config: &ForTree,
    findings: &mut Vec<Hit>,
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

/// Takes out the findings that only stylesheets, shadow trees and the like bring to light. Version 1
/// did not see those, and an unchanged screen has to go on passing.
fn take_newly_seen<'a>(
    found: &NamedTree<'a>,
    scene: &Scene<'a>,
    rules: &[&'static Rule],
    findings: &mut Vec<Hit>,
) -> Vec<Hit> {
    let Some(Tree::View(view)) =
        (!findings.is_empty()).then(|| found.exact(scene.arena, Version::V1))
    else {
        return Vec::new();
    };
    let old = Scene::as_of(Version::V1, scene.arena, view);
    let (was, is) = (Identities::new(&old), Identities::new(scene));
    let mut known: HashMap<_, usize> = HashMap::new();
    for finding in inspect(&old, rules, inspect::Options { density: None, ruleset: 1 }).findings {
        *known.entry((finding.rule.id, was.of(finding.node))).or_default() += 1;
    }
    let is_new = |finding: &mut Hit| {
        let left = known.get_mut(&(finding.rule.id, is.of(finding.node))).filter(|left| **left > 0);
        left.map(|left| *left -= 1).is_none()
    };
    findings.extract_if(.., is_new).collect()
}
