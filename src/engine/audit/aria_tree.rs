//! The rules for ARIA snapshots and browsers' accessibility trees, which hold only roles and names.

use super::native::Context;
use super::rule::{Inspection, NAME_ROLE_VALUE, RELATIONSHIPS, Rule, RuleSetting, Verdict};
use crate::engine::meaning::{Id, aria};
use crate::engine::tree::Platform;

pub const RULES: &[Rule] = &[
    Rule {
        id: "role-name",
        demand: "A control, heading, image or dialog has a name",
        impact: "Screen reader users hear only its role.",
        details: "An image is a warning, since older browsers list every decorative SVG as one.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "- button",
        passing: "- button \"Delete\"",
        check: Inspection::Native(&[Platform::Aria], name),
    },
    Rule {
        id: "role-heading-order",
        demand: "A heading is at most one level below the one before",
        impact: "Screen reader users who move by headings think that they have missed a section.",
        details: "The first heading may have any level.",
        wcag: RELATIONSHIPS,
        ruleset: 1,
        level: RuleSetting::Warn,
        failing: "- heading \"Basket\" [level=1]\n- heading \"Total\" [level=3]",
        passing: "- heading \"Basket\" [level=1]\n- heading \"Total\" [level=2]",
        check: Inspection::Native(&[Platform::Aria], heading_order),
    },
];

fn name(tree: &Context, id: Id) -> Verdict {
    let scene = tree.scene;
    let needs_name = |role: &&str| {
        aria::lists(
            "button link checkbox radio switch textbox searchbox combobox listbox slider spinbutton tab \
             menuitem menuitemcheckbox menuitemradio treeitem heading img dialog alertdialog",
            role,
        )
    };
    let Some(role) = scene.role(id).filter(needs_name) else { return Verdict::Inapplicable };
    if role == "img" && scene.ancestors(id).take(3).any(|up| scene.speaks_for_content(up)) {
        return Verdict::Inapplicable;
    }
    let fix = "give it a text or a label";
    Verdict::unless(!scene.name(id).is_empty(), format!("the {role} has no name"), fix)
        .mild_if(role == "img")
}

fn heading_order(tree: &Context, id: Id) -> Verdict {
    let scene = tree.scene;
    let level = |id| {
        scene.level(id).filter(|_| scene.role(id) == Some("heading") && scene.hiding(id).is_none())
    };
    let Some(own) = level(id) else { return Verdict::Inapplicable };
    let Some(before) = (0..id).rev().find_map(level) else { return Verdict::Pass };
    let next = before.saturating_add(1);
    Verdict::unless(
        own <= next,
        format!("level {own} follows level {before}"),
        format!("make it level {next}"),
    )
}
