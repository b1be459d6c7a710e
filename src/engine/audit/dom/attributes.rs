//! Which attributes an element may have, and which it must.

use super::Context;
use crate::engine::audit::rule::{
    Inspection, NAME_ROLE_VALUE, Rule, RuleSetting, Verdict, choices,
};
use crate::engine::meaning::{Id, aria};
use crate::engine::words;

pub const RULES: &[Rule] = &[
    Rule {
        id: "aria-valid-attr",
        demand: "An attribute that starts with aria- is one that ARIA defines",
        impact: "Browsers ignore the attribute, so screen reader users miss what it was meant to say.",
        details: "Most findings are misspellings.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<nav aria-lable="Main"></nav>"#,
        passing: r#"<nav aria-label="Main"></nav>"#,
        check: Inspection::Dom(exists),
    },
    Rule {
        id: "aria-allowed-attr",
        demand: "An ARIA attribute suits the element's role",
        impact: "Screen readers drop the state or announce nonsense, so their users do not learn it.",
        details: "An element with no role takes only the global attributes. A custom element may get its role from script, so it cannot be judged.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<button aria-selected="true">Bold</button>"#,
        passing: r#"<button aria-pressed="true">Bold</button>"#,
        check: Inspection::Dom(allowed),
    },
    Rule {
        id: "aria-required-attr",
        demand: "An element has the attributes that its role needs",
        impact: "Screen reader users are not told the control's state or value.",
        details: "What HTML supplies counts: a checkbox input needs no `aria-checked`, and an `h2` no `aria-level`.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<div role="checkbox">Gift wrap</div>"#,
        passing: r#"<div role="checkbox" aria-checked="false">Gift wrap</div>"#,
        check: Inspection::Dom(required),
    },
    Rule {
        id: "tabindex",
        demand: "No tabindex is above zero",
        impact: "Keyboard users reach the element before everything else on the page, out of its visible order.",
        details: "Zero puts an element in the order of the markup, and a negative value takes it out.",
        wcag: None,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<button tabindex="2">Pay</button>"#,
        passing: r#"<button tabindex="0">Pay</button>"#,
        check: Inspection::Dom(tab_index),
    },
];

fn exists(page: &Context, id: Id) -> Verdict {
    if !page.has_aria(id) {
        return Verdict::Inapplicable;
    }
    let Some(wrong) = page.element(id).aria_names().find(|name| aria::attribute(name).is_none())
    else {
        return Verdict::Pass;
    };
    let wrong = words::clip(wrong, 40);
    // The common start would make any two names look alike.
    let ends = aria::ATTRIBUTES.iter().map(|attribute| &attribute.name["aria-".len()..]);
    let fix = match words::closest(&wrong["aria-".len()..], ends) {
        Some(meant) => format!("write aria-{meant}"),
        None => "remove it, or start it with data- if it is your own".to_owned(),
    };
    Verdict::fail(format!("{wrong} is not an ARIA attribute"), fix)
}

fn allowed(page: &Context, id: Id) -> Verdict {
    if !page.has_aria(id) {
        return Verdict::Inapplicable;
    }
    let (element, role) = (page.element(id), page.role(id));
    Verdict::worst(element.aria_names().filter_map(aria::attribute).map(|attribute| {
        let name = attribute.name;
        let says_nothing = || {
            element.get(name) == Some("false")
                && (name == "aria-required"
                    || (name == "aria-multiline" && element.has("contenteditable")))
        };
        // Browsers compare these with regard to case.
        let has_capitals = |value: &str| value.bytes().any(|byte| byte.is_ascii_uppercase());
        if aria::lists("aria-busy aria-checked aria-current aria-pressed aria-sort", name)
            && element.get(name).is_some_and(has_capitals)
        {
            return Verdict::fail(
                format!("the value of {name} has capital letters"),
                "write it in lower case",
            );
        }
        let is_on_break =
            matches!(element.tag, "br" | "wbr") && role.is_none() && name != "aria-hidden";
        if (attribute.suits(role) && !is_on_break) || says_nothing() {
            return Verdict::Pass;
        }
        if role.is_none() && element.tag.contains('-') && !page.is_focusable(id) {
            return Verdict::CannotTell("a custom element may get its role from script");
        }
        let holder = role.map_or_else(
            || format!("a <{}> with no role", element.tag),
            |role| format!("the role {role}"),
        );
        let fix = match (name, role, attribute.roles()) {
            _ if element.get("role").is_some_and(|roles| roles.trim().contains(' ')) => {
                "write one role, since not every screen reader takes a list of them".to_owned()
            }
            ("aria-selected" | "aria-checked", Some("button"), _) => {
                "write aria-pressed in its place".to_owned()
            }
            ("aria-selected", Some("link"), _) => "write aria-current in its place".to_owned(),
            (_, _, Some(roles)) => {
                format!("remove it, or use a role that takes it: {}", choices(roles))
            }
            _ => "remove it, or move it to the control that it describes".to_owned(),
        };
        Verdict::fail(format!("{name} is not allowed on {holder}"), fix)
    }))
}

fn required(page: &Context, id: Id) -> Verdict {
    let Some(role) = page.stated_role(id) else { return Verdict::Inapplicable };
    let element = page.element(id);
    let is_input = |types| element.tag == "input" && aria::lists(types, element.input_type());
    let can_do_without = |name| match name {
        "aria-checked" => is_input("checkbox radio"),
        "aria-level" => aria::lists("h1 h2 h3 h4 h5 h6", element.tag),
        "aria-controls" => {
            element.get("aria-expanded") != Some("true") || element.filled("aria-owns").is_some()
        }
        "aria-valuenow" => match role {
            "separator" if !page.is_focusable(id) => true,
            "slider" if element.filled("aria-valuetext").is_some() => true,
            _ => {
                aria::lists("input progress select textarea", element.tag)
                    && !is_input("checkbox radio")
            }
        },
        _ => false,
    };
    Verdict::worst(aria::required_attributes(role).iter().map(|&name| {
        if element.get(name).is_some_and(|value| !value.is_empty()) || can_do_without(name) {
            return Verdict::Pass;
        }
        let value = match name {
            "aria-checked" | "aria-expanded" => r#"="true" or "false""#,
            "aria-controls" => r#"="…" with the id of its list"#,
            _ => r#"="…" with the number"#,
        };
        Verdict::fail(format!("the {role} has no {name}"), format!("add {name}{value}"))
    }))
}

fn tab_index(page: &Context, id: Id) -> Verdict {
    match page.element(id).integer("tabindex") {
        None => Verdict::Inapplicable,
        Some(..=0) => Verdict::Pass,
        Some(index) => {
            let name = page.spell("tabindex");
            let zero = if name == "tabindex" { r#""0""# } else { "{0}" };
            Verdict::fail(
                format!("its {name} is {index}"),
                format!("write {name}={zero}, and put the markup in the order that is wanted"),
            )
        }
    }
}
