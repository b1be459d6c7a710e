//! Runs rules over the nodes of one tree.

use super::finding::AuditResult;
use super::rule::{Check, Fault, Rule, UNRENDERED, Verdict};
use super::{dom, native};
use crate::engine::meaning::{Id, Scene};
use crate::engine::tree::Platform;

pub struct Finding {
    pub rule: &'static Rule,
    pub node: Id,
    pub fault: Fault,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub density: Option<f64>,
    pub ruleset: u8,
}

#[derive(Default)]
pub struct Inspected {
    /// In document order.
    pub findings: Vec<Finding>,
    /// Each node that a rule could not judge.
    pub doubts: Vec<(&'static Rule, Id)>,
}

/// What passes or cannot be told is also counted in `audited`.
pub fn inspect(
    scene: &Scene,
    rules: &[&'static Rule],
    Options { density, ruleset }: Options,
    audited: &mut AuditResult,
) -> Inspected {
    let page = (scene.platform == Platform::Dom).then(|| dom::Context::new(scene, ruleset));
    let screen = page.is_none().then(|| native::Context::new(scene, density));
    let mut inspected = Inspected::default();
    for node in scene.all() {
        let is_exposed = page
            .as_ref()
            .map_or_else(|| scene.hiding(node).is_none(), |page| page.is_exposed(node));
        let is_text = scene.text(node).is_some();
        // A string in the wrong place is a fault even where it is hidden. The DOM has no such place.
        let is_judged = if is_text {
            screen.is_some()
        } else {
            is_exposed || page.as_ref().is_some_and(|page| !page.is_component(node))
        };
        if !is_judged {
            continue;
        }
        if page.as_ref().is_some_and(|page| page.is_component(node))
            || screen.as_ref().is_some_and(|screen| screen.is_mock(node))
        {
            audited.cannot_tell("all", UNRENDERED);
            continue;
        }
        for &rule in rules {
            let verdict = match (&rule.check, &page, &screen) {
                (Check::Dom(check), Some(page), _) if is_exposed => check(page, node),
                (Check::Markup(check), Some(page), _) => check(page, node),
                (Check::Native(_, check), _, Some(screen)) => check(screen, node),
                _ => Verdict::Inapplicable,
            };
            audited.judged += usize::from(matches!(verdict, Verdict::Pass | Verdict::Fail(_)));
            match verdict {
                Verdict::Inapplicable | Verdict::Pass => {}
                Verdict::CannotTell(why) => {
                    audited.cannot_tell(rule.id, why);
                    inspected.doubts.push((rule, node));
                }
                Verdict::Fail(fault) => inspected.findings.push(Finding { rule, node, fault }),
            }
        }
    }
    inspected
}
