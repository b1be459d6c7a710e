//! Runs rules over the nodes of one tree, on each of its screens.

use std::collections::{BTreeMap, HashMap};

use super::rule::{Fault, Inspection, Rule, UNRENDERED, Verdict};
use super::{dom, native};
use crate::engine::meaning::{Gap, Id, Scene, Showing};
use crate::engine::normalise::{Rules, concealed};
use crate::engine::tree::Platform;

/// Stands for a rule's id, where no rule could look.
pub const ANY_RULE: &str = "all";

pub struct Hit {
    pub rule: &'static Rule,
    pub node: Id,
    pub fault: Fault,
    /// The places of the showings that have it.
    pub screens: Vec<usize>,
    /// The same in words, where that needs saying.
    pub on_screens: Option<String>,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub density: Option<f64>,
    pub ruleset: u8,
}

#[derive(Default)]
pub struct Inspected {
    /// In document order.
    pub findings: Vec<Hit>,
    /// Each node that a rule could not judge, with why.
    pub doubts: BTreeMap<(Id, &'static str), &'static str>,
    /// How many times a rule passed or failed a node.
    pub judged: usize,
}

/// What is wrong on any screen, once. `hides` says what findings may not quote.
pub fn on_all_screens(
    showings: &[Showing],
    rules: &[&'static Rule],
    options: Options,
    hides: &Rules,
) -> Inspected {
    let (mut all, mut places) = (Inspected::default(), HashMap::new());
    for (screen, showing) in showings.iter().enumerate() {
        let Some(scene) = showing.scene() else { continue };
        let mut own = inspect(scene, rules, options);
        let hidden =
            (!own.findings.is_empty()).then(|| concealed(showing.arena, showing.tree, hides));
        if let Some(quoted) =
            hidden.flatten().map(|tree| showing.of_other(tree)).as_ref().and_then(|one| one.scene())
        {
            reword(&mut own.findings, inspect(quoted, rules, options));
        }
        for finding in own.findings {
            let at = *places.entry((finding.node, finding.rule.id)).or_insert(all.findings.len());
            all.findings.extend((at == all.findings.len()).then_some(finding));
            all.findings[at].screens.push(screen);
        }
        all.judged = all.judged.max(own.judged);
        all.doubts.append(&mut own.doubts);
        all.doubts.extend(showing.gaps().iter().filter_map(|&(gap, node)| {
            // Findings in a pattern are in doubt already.
            let is_said = matches!(gap, Gap::LeftOut | Gap::MayBePattern);
            (!is_said).then_some(((node.unwrap_or_default(), ANY_RULE), gap.why()))
        }));
        for other in showing.alternatives.iter().filter_map(|other| other.scene()) {
            let possible = inspect(other, rules, options).findings.into_iter();
            all.doubts
                .extend(possible.map(|one| ((one.node, one.rule.id), Gap::ContainerQuery.why())));
        }
    }
    all.doubts.retain(|key, _| !places.contains_key(key));
    all.findings.sort_by_key(|finding| finding.node);
    all
}

pub fn inspect(
    scene: &Scene,
    rules: &[&'static Rule],
    Options { density, ruleset }: Options,
) -> Inspected {
    let page = (scene.platform == Platform::Dom).then(|| dom::Context::new(scene, ruleset));
    let screen = page.is_none().then(|| native::Context::new(scene, density, ruleset));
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
            inspected.doubts.insert((node, ANY_RULE), UNRENDERED);
            continue;
        }
        for &rule in rules {
            let verdict = match (&rule.check, &page, &screen) {
                (Inspection::Dom(check), Some(page), _) if is_exposed => check(page, node),
                (Inspection::Markup(check), Some(page), _) => check(page, node),
                (Inspection::Native(_, check), _, Some(screen)) => check(screen, node),
                _ => Verdict::Inapplicable,
            };
            inspected.judged += usize::from(matches!(verdict, Verdict::Pass | Verdict::Fail(_)));
            match verdict {
                Verdict::Inapplicable | Verdict::Pass => {}
                Verdict::CannotTell(why) => _ = inspected.doubts.insert((node, rule.id), why),
                Verdict::Fail(fault) => inspected.findings.push(Hit {
                    rule,
                    node,
                    fault,
                    screens: Vec::new(),
                    on_screens: None,
                }),
            }
        }
    }
    inspected
}

/// Gives each finding the words that it has in the same tree with its secrets hidden.
fn reword(findings: &mut [Hit], hidden: Inspected) {
    let mut safe: HashMap<_, _> =
        hidden.findings.into_iter().map(|one| ((one.rule.id, one.node), one.fault)).collect();
    for Hit { rule, node, fault, .. } in findings {
        (fault.message, fault.fix) = match safe.remove(&(rule.id, *node)) {
            Some(same) => (same.message, same.fix),
            None => {
                (rule.demand.to_owned(), format!("see `treecheck audit --explain {}`", rule.id))
            }
        };
    }
}
