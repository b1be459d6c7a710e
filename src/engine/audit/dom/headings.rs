//! The headings of a page and of its tables.

use super::Context;
use crate::engine::audit::rule::{Inspection, Rule, RuleSetting, UNRENDERED, Verdict};
use crate::engine::meaning::Id;

pub const RULES: &[Rule] = &[
    Rule {
        id: "empty-heading",
        demand: "A heading has text",
        impact: "Screen reader users who move by headings land on one that says nothing.",
        details: "An image's `alt`, `aria-label`, `aria-labelledby` and `title` count.",
        wcag: None,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "<h2></h2>",
        passing: "<h2>Orders</h2>",
        check: Inspection::Dom(empty_heading),
    },
    Rule {
        id: "heading-order",
        demand: "A heading is at most one level below the one before it",
        impact: "Screen reader users take a skipped level for a section that they missed.",
        details: "The first heading may have any level, since the tree may be part of a page.",
        wcag: None,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "<h1>Shop</h1><h3>Tools</h3>",
        passing: "<h1>Shop</h1><h2>Tools</h2>",
        check: Inspection::Dom(order),
    },
    Rule {
        id: "empty-table-header",
        demand: "A table header has text",
        impact: "Screen reader users hear the cells of that row or column without knowing what they are.",
        details: "It has to be content: screen readers do not reliably say a header's `aria-label`.",
        wcag: None,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "<table><tr><th>Item</th><th></th></tr></table>",
        passing: "<table><tr><th>Item</th><th>Actions</th></tr></table>",
        check: Inspection::Dom(empty_header),
    },
];

fn is_heading(page: &Context, id: Id) -> bool {
    page.role(id) == Some("heading")
}

fn empty_heading(page: &Context, id: Id) -> Verdict {
    if !is_heading(page, id) {
        return Verdict::Inapplicable;
    }
    page.named(id, page.has_content_name(id) || page.has_author_name(id), || {
        Verdict::fail(
            "the heading is empty",
            "put text in it, or render it only when there is some",
        )
    })
}

fn order(page: &Context, id: Id) -> Verdict {
    if !is_heading(page, id) {
        return Verdict::Inapplicable;
    }
    let all = page.headings.get_or_init(|| {
        page.scene.all().filter(|&id| is_heading(page, id) && page.is_exposed(id)).collect()
    });
    let Some(&before) = all[..all.partition_point(|&heading| heading < id)].last() else {
        return Verdict::Pass;
    };
    // ARIA's default for a heading is 2.
    let [previous, level] = [before, id].map(|heading| page.scene.level(heading).unwrap_or(2));
    let next = previous.saturating_add(1);
    if level <= next {
        return Verdict::Pass;
    }
    if page.has_component(before..id) {
        return Verdict::CannotTell(UNRENDERED);
    }
    let fix = match page.element(id).has("aria-level") || page.stated_role(id).is_some() {
        true => format!(r#"write aria-level="{next}""#),
        false => format!("make it an <h{next}>, and set its size in CSS"),
    };
    Verdict::fail(format!("a heading of level {level} follows one of level {previous}"), fix)
}

fn empty_header(page: &Context, id: Id) -> Verdict {
    let is_plain = page.tag(id) == "th" && !page.element(id).has("role");
    if !is_plain && !page.states_role(id, "columnheader rowheader") {
        return Verdict::Inapplicable;
    }
    page.named(id, page.is_presentational(id) || page.has_content_name(id), || {
        Verdict::fail(
            "the table header is empty",
            "put text in it, hidden from the eye if need be, or make it a plain cell",
        )
    })
}
