//! HTML's lists hold only their items, and the items stand in a list.

use super::{Context, NO_PARENT};
use crate::engine::audit::rule::{
    Inspection, RELATIONSHIPS, Rule, RuleSetting, UNRENDERED, Verdict,
};
use crate::engine::meaning::{Id, aria};

const BROKEN_LIST: &str =
    "Screen reader users are told the wrong number of items, or not that there is a list.";
const BROKEN_PAIRS: &str =
    "Screen reader users cannot tell which description belongs to which term.";

pub const RULES: &[Rule] = &[
    Rule {
        id: "list",
        demand: "A ul or ol holds only list items",
        impact: BROKEN_LIST,
        details: "Hidden children do not count. An `li` with another role is no list item. A list with a `role` is left to the ARIA rules.",
        wcag: RELATIONSHIPS,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "<ul><li>Anvil</li><hr></ul>",
        passing: "<ul><li>Anvil</li></ul>",
        check: Inspection::Dom(list),
    },
    Rule {
        id: "listitem",
        demand: "An li stands directly in a list",
        impact: BROKEN_LIST,
        details: "A tree of nothing but items cannot be judged.",
        wcag: RELATIONSHIPS,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "<nav><li>Anvil</li></nav>",
        passing: "<nav><ul><li>Anvil</li></ul></nav>",
        check: Inspection::Dom(item),
    },
    Rule {
        id: "definition-list",
        demand: "A dl holds only terms, followed by their descriptions",
        impact: BROKEN_PAIRS,
        details: "A `div` may wrap each group.",
        wcag: RELATIONSHIPS,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "<dl><dt>Weight</dt><p>50 kg</p></dl>",
        passing: "<dl><dt>Weight</dt><dd>50 kg</dd></dl>",
        check: Inspection::Dom(definitions),
    },
    Rule {
        id: "dlitem",
        demand: "A dt or dd stands in a dl",
        impact: BROKEN_PAIRS,
        details: "One `div` may come between. A tree of nothing but items cannot be judged.",
        wcag: RELATIONSHIPS,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "<section><dd>50 kg</dd></section>",
        passing: "<dl><div><dt>Weight</dt><dd>50 kg</dd></div></dl>",
        check: Inspection::Dom(definition),
    },
];

/// Whether it is one of these tags, and its author left its role alone.
fn is_plain(page: &Context, id: Id, tags: &[&str]) -> bool {
    tags.contains(&page.tag(id)) && page.element(id).get("role").is_none_or(str::is_empty)
}

/// The verdict on one child of a list, whose items have these tags or these roles.
fn child_of_list(page: &Context, child: Id, tags: &str, roles: &str, fix: &str) -> Verdict {
    let stranger = match (page.scene.text(child), page.stated_role(child)) {
        (Some(text), _) if !text.trim().is_empty() => "bare text".to_owned(),
        (Some(_), _) => return Verdict::Pass,
        _ if !page.is_exposed(child) => return Verdict::Pass,
        _ if page.is_component(child) => return Verdict::CannotTell(UNRENDERED),
        (_, Some(role)) if !aria::lists(roles, role) => {
            format!(r#"<{} role="{role}">"#, page.tag(child))
        }
        (_, None) if !aria::lists(tags, page.tag(child)) => format!("<{}>", page.tag(child)),
        _ => return Verdict::Pass,
    };
    Verdict::fail(format!("the list holds {stranger}"), fix)
}

fn list(page: &Context, id: Id) -> Verdict {
    const FIX: &str = "put that in an <li> with no role, or move it out of the list";
    if !is_plain(page, id, &["ul", "ol"]) {
        return Verdict::Inapplicable;
    }
    let children =
        page.scene.children(id).map(|child| child_of_list(page, child, "li", "listitem", FIX));
    Verdict::worst(children.chain([Verdict::Pass]))
}

fn item(page: &Context, id: Id) -> Verdict {
    if !is_plain(page, id, &["li"]) {
        return Verdict::Inapplicable;
    }
    let parent = page.scene.parent(id);
    match parent.map(|parent| (page.tag(parent), page.stated_role(parent))) {
        Some((_, Some("list" | "none" | "presentation")) | ("ul" | "ol" | "menu", None)) => {
            Verdict::Pass
        }
        Some(("ul" | "ol" | "menu", Some(role))) => Verdict::fail(
            format!("the <li> is in a list that has the role {role}"),
            format!(r#"give it a role that belongs in a {role}, or role="none""#),
        ),
        _ => orphan(page, id, parent, "<ul> or <ol>"),
    }
}

fn definitions(page: &Context, id: Id) -> Verdict {
    const FIX: &str = "put that in a <dt> or a <dd>, or move it out of the list";
    if !is_plain(page, id, &["dl"]) {
        return Verdict::Inapplicable;
    }
    let scene = page.scene;
    let is_group = |child| page.tag(child) == "div" && page.stated_role(child).is_none();
    let parts = scene.children(id).flat_map(|child| {
        if is_group(child) { scene.children(child).collect() } else { vec![child] }
    });
    let parts =
        parts.map(|part| child_of_list(page, part, "dt dd", "term definition listitem", FIX));
    let mut tags = scene
        .children(id)
        .map(|child| page.tag(child))
        .filter(|tag| matches!(*tag, "dt" | "dd"))
        .peekable();
    let is_paired =
        tags.peek().is_none() || tags.skip_while(|tag| *tag != "dt").any(|tag| tag == "dd");
    let order = if is_paired || scene.children(id).any(|child| page.is_component(child)) {
        Verdict::Pass
    } else {
        Verdict::fail(
            "the list has no <dt> that a <dd> follows",
            "write each term as a <dt>, and then its description as a <dd>",
        )
    };
    Verdict::worst(parts.chain([order]))
}

fn definition(page: &Context, id: Id) -> Verdict {
    if !is_plain(page, id, &["dt", "dd"]) {
        return Verdict::Inapplicable;
    }
    let is_group =
        |at| page.tag(at) == "div" && page.stated_role(at).is_none_or(aria::is_presentational);
    let holder = page
        .scene
        .parent(id)
        .and_then(|parent| if is_group(parent) { page.scene.parent(parent) } else { Some(parent) });
    let is_list = |at| {
        page.tag(at) == "dl"
            && page
                .stated_role(at)
                .is_none_or(|role| role == "list" || aria::is_presentational(role))
    };
    if holder.is_some_and(is_list) { Verdict::Pass } else { orphan(page, id, holder, "<dl>") }
}

fn orphan(page: &Context, id: Id, holder: Option<Id>, list: &str) -> Verdict {
    if page.is_loose_item(id) {
        Verdict::CannotTell(NO_PARENT)
    } else if holder.is_some_and(|holder| page.is_component(holder)) {
        Verdict::CannotTell(UNRENDERED)
    } else {
        Verdict::fail(
            format!("the <{}> is not directly in a {list}", page.tag(id)),
            format!("make its parent a {list}"),
        )
    }
}
