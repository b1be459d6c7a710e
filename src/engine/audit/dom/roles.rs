//! Roles have to exist, and to stand inside and around the right others.

use std::collections::HashSet;

use super::{Context, NO_PARENT};
use crate::engine::audit::rule::{
    Inspection, NAME_ROLE_VALUE, RELATIONSHIPS, Rule, RuleSetting, UNRENDERED, Verdict, choices,
    quoted,
};
use crate::engine::meaning::{Id, aria, roles};
use crate::engine::words;

const BROKEN_WIDGET: &str = "Screen reader users lose the count and position of the items, and the keys that move between them.";

pub const RULES: &[Rule] = &[
    Rule {
        id: "aria-roles",
        demand: "A role is one that ARIA defines",
        impact: "Browsers ignore the role, so screen reader users are not told what the element is.",
        details: "Of several roles, one has to exist. Abstract roles such as `widget` are not for authors.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<div role="buton">Save</div>"#,
        passing: r#"<div role="button">Save</div>"#,
        check: Inspection::Dom(exists),
    },
    Rule {
        id: "aria-required-children",
        demand: "A role that is made of items holds those items, and nothing else",
        impact: BROKEN_WIDGET,
        details: "Plain wrappers are looked through, and `aria-owns` is followed. An empty list, table or menu may be filled later, so it cannot be judged.",
        wcag: RELATIONSHIPS,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<div role="tablist"><button>Inbox</button></div>"#,
        passing: r#"<div role="tablist"><button role="tab">Inbox</button></div>"#,
        check: Inspection::Dom(children),
    },
    Rule {
        id: "aria-required-parent",
        demand: "An item stands in the role that it is a part of",
        impact: BROKEN_WIDGET,
        details: "Plain wrappers are looked through, and `aria-owns` is followed. A tree of nothing but items cannot be judged.",
        wcag: RELATIONSHIPS,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<nav><button role="tab">Inbox</button></nav>"#,
        passing: r#"<nav><div role="tablist"><button role="tab">Inbox</button></div></nav>"#,
        check: Inspection::Dom(parent),
    },
    Rule {
        id: "nested-interactive",
        demand: "A control holds no other control",
        impact: "Screen readers present the outer control as one thing, so their users miss the inner one.",
        details: "It is for roles that hide their content, such as button, checkbox, option and tab. \
                  A negative `tabindex` on the inner control does not help.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<div role="button">Anvil <button>Remove</button></div>"#,
        passing: r#"<div><button>Anvil</button> <button>Remove</button></div>"#,
        check: Inspection::Dom(nested),
    },
];

fn exists(page: &Context, id: Id) -> Verdict {
    match page.element(id).filled("role") {
        None => Verdict::Inapplicable,
        Some(written)
            if written.split_ascii_whitespace().any(|word| aria::role(word).is_some()) =>
        {
            Verdict::Pass
        }
        Some(written) => Verdict::fail(
            format!("{} is not a role that an element can have", quoted(written)),
            match words::closest(
                &words::clip(written, 40),
                roles::ARIA.iter().copied().filter_map(aria::role),
            ) {
                Some(meant) => {
                    format!(r#"write role="{meant}" if that is what it is, or remove the role"#)
                }
                None => "use a role from WAI-ARIA, or remove it".to_owned(),
            },
        ),
    }
}

fn usual(roles: &str) -> &str {
    roles.split(' ').next().unwrap_or(roles)
}

fn children(page: &Context, id: Id) -> Verdict {
    let Some((role, allowed)) =
        page.stated_role(id).and_then(|role| Some((role, aria::required_children(role)?)))
    else {
        return Verdict::Inapplicable;
    };
    let scene = page.scene;
    let owned = |id| scene.children(id).chain(page.referenced(id, "aria-owns"));
    let (mut has_item, mut has_text, mut has_component) = (false, false, false);
    // `aria-owns` can form a cycle.
    let mut opened = HashSet::from([id]);
    let mut waiting: std::collections::VecDeque<Id> = owned(id).collect();
    while let Some(child) = waiting.pop_front() {
        let child_role = page.role(child).filter(|role| !aria::is_presentational(role));
        let is_wrapper = || match child_role {
            Some(group @ ("group" | "rowgroup")) => aria::lists(allowed, group),
            Some(_) => false,
            None => !page.must_be_exposed(child),
        };
        if let Some(text) = scene.text(child) {
            has_text |= !text.trim().is_empty();
        } else if !page.is_exposed(child) {
        } else if page.is_component(child) {
            has_component = true;
        } else if is_wrapper() {
            waiting.extend(opened.insert(child).then(|| owned(child)).into_iter().flatten());
        } else if child_role.is_some_and(|role| aria::lists(allowed, role)) {
            has_item = true;
        } else {
            let stranger = match child_role {
                Some(role) => format!("an element with the role {role}"),
                None => format!(
                    "a <{}> with no role that has an ARIA attribute or takes focus",
                    page.tag(child)
                ),
            };
            let fix = format!(
                r#"give that child role="{}", or move it out of the {role}"#,
                usual(allowed)
            );
            return Verdict::fail(format!("the {role} holds {stranger}"), fix);
        }
    }
    if has_component {
        Verdict::CannotTell(UNRENDERED)
    } else if has_item || page.element(id).get("aria-busy") == Some("true") {
        Verdict::Pass
    } else if !has_text && !matches!(role, "feed" | "row" | "suggestion") {
        Verdict::CannotTell("a container is empty, and may be filled later")
    } else {
        Verdict::fail(
            format!("the {role} holds no {}", usual(allowed)),
            format!(r#"give each of its items role="{}""#, usual(allowed)),
        )
    }
}

fn parent(page: &Context, id: Id) -> Verdict {
    let Some((role, allowed)) =
        page.stated_role(id).and_then(|role| Some((role, aria::required_parents(role)?)))
    else {
        return Verdict::Inapplicable;
    };
    let scene = page.scene;
    let fits = |first: Option<Id>| {
        let mut is_in_group = false;
        for above in std::iter::successors(first, |&above| scene.parent(above)) {
            match page.role(above).filter(|role| !aria::is_presentational(role)) {
                None if page.is_component(above) => return Verdict::CannotTell(UNRENDERED),
                None => {}
                Some("group") if aria::lists(allowed, "group") => is_in_group = true,
                // A tree's branches are groups inside its items.
                Some("treeitem") if is_in_group && role == "treeitem" => return Verdict::Pass,
                Some(found) if found != "group" && aria::lists(allowed, found) => {
                    return Verdict::Pass;
                }
                Some(_) => break,
            }
        }
        Verdict::Inapplicable
    };
    let owners = std::iter::once(id)
        .chain(scene.ancestors(id))
        .filter_map(|at| page.referrer(at, "aria-owns"));
    let mut verdicts = std::iter::once(scene.parent(id)).chain(owners.map(Some)).map(fits);
    match verdicts.find(|verdict| !matches!(verdict, Verdict::Inapplicable)) {
        Some(verdict) => verdict,
        None if page.is_loose_item(id) => Verdict::CannotTell(NO_PARENT),
        None => Verdict::fail(
            format!("the {role} is not directly in a {}", choices(&allowed.replace(" group", ""))),
            format!(
                r#"give the element around it role="{}", with no other role between them"#,
                usual(allowed)
            ),
        ),
    }
}

fn nested(page: &Context, id: Id) -> Verdict {
    let Some(role) = page.role(id).filter(|role| aria::has_presentational_children(role)) else {
        return Verdict::Inapplicable;
    };
    match page.control_inside(id) {
        Some(inner) => Verdict::fail(
            format!(
                "the {role} holds a {} that can take focus",
                page.role(inner).unwrap_or_default()
            ),
            "put the two side by side in a plain container",
        ),
        None if page.has_component(page.scene.descendants(id)) => Verdict::CannotTell(UNRENDERED),
        None => Verdict::Pass,
    }
}
