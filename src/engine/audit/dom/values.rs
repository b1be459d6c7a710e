//! The values of ARIA attributes.

use super::Context;
use crate::engine::audit::rule::{
    Inspection, NAME_ROLE_VALUE, Rule, RuleSetting, UNRENDERED, Verdict, choices, quoted,
};
use crate::engine::meaning::Id;
use crate::engine::meaning::aria::{self, Attribute, Kind};

pub const RULES: &[Rule] = &[Rule {
    id: "aria-valid-attr-value",
    demand: "An ARIA attribute has a value of its type, and the ids in it exist",
    impact: "Browsers ignore or misread the value, so screen reader users get the wrong state or none.",
    details: "`aria-controls` may point at nothing while the control is collapsed. A missing target of `aria-labelledby` or \
        `aria-describedby` may be outside the tree, so it cannot be judged. An error message has to be shown and announced.",
    wcag: NAME_ROLE_VALUE,
    ruleset: 1,
    level: RuleSetting::Error,
    failing: r#"<button aria-expanded="yes">Filters</button>"#,
    passing: r#"<button aria-expanded="true">Filters</button>"#,
    check: Inspection::Dom(values),
}];

const ELSEWHERE: &str = "an id refers to something outside the tree";

fn values(page: &Context, id: Id) -> Verdict {
    if !page.has_aria(id) {
        return Verdict::Inapplicable;
    }
    let element = page.element(id);
    Verdict::worst(element.aria_names().filter_map(aria::attribute).filter_map(|attribute| {
        let value = element.get(attribute.name)?.trim();
        Some(match attribute.kind {
            Kind::Text => Verdict::Pass,
            Kind::Id | Kind::Ids if value.is_empty() => Verdict::Pass,
            _ if value.is_empty() => {
                Verdict::CannotTell("browsers differ on an empty or unknown ARIA value")
            }
            Kind::Id | Kind::Ids => reference(page, id, attribute.name),
            _ => plain(attribute, value),
        })
    }))
}

fn plain(attribute: &Attribute, value: &str) -> Verdict {
    let is_in =
        |list: &str, word: &str| list.split(' ').any(|listed| listed.eq_ignore_ascii_case(word));
    let is_decimal = || value.parse::<f64>().is_ok() && !value.contains(char::is_alphabetic);
    let wanted = match attribute.kind {
        Kind::OneOf(list) if !is_in(list, value) => choices(list.trim_end_matches(" undefined")),
        Kind::SomeOf(list) if !value.split_whitespace().all(|word| is_in(list, word)) => {
            format!("any of {}", choices(list))
        }
        Kind::Integer(least) if !value.parse().is_ok_and(|number: i64| number >= least) => {
            format!("a whole number from {least}")
        }
        Kind::Number if !is_decimal() => "a number without a unit".to_owned(),
        _ => return Verdict::Pass,
    };
    if attribute.name == "aria-current" {
        return Verdict::CannotTell("browsers differ on an empty or unknown ARIA value");
    }
    Verdict::fail(
        format!("{} cannot be {}", attribute.name, quoted(value)),
        format!("set it to {wanted}"),
    )
}

fn reference(page: &Context, id: Id, name: &str) -> Verdict {
    let element = page.element(id);
    let is_false =
        |name| element.get(name).is_some_and(|value| value.eq_ignore_ascii_case("false"));
    let is_on = |name| element.filled(name).is_some() && !is_false(name);
    // What is collapsed, or not in error, need not be rendered yet.
    let is_dormant = match name {
        "aria-controls" => is_false("aria-expanded") || is_false("aria-selected"),
        "aria-owns" => is_false("aria-expanded"),
        "aria-errormessage" => !is_on("aria-invalid"),
        _ => false,
    };
    match (page.referenced(id, name).first(), name) {
        _ if is_dormant => Verdict::Pass,
        (_, "aria-errormessage")
            if element.get(name).is_some_and(|ids| ids.trim().contains(' ')) =>
        {
            Verdict::fail(
                "aria-errormessage has several ids, which few screen readers follow",
                "point it at one element that holds all the messages",
            )
        }
        (Some(&message), "aria-errormessage") => error_message(page, id, message),
        (Some(_), _) => Verdict::Pass,
        (None, "aria-labelledby" | "aria-describedby" | "aria-errormessage") => {
            Verdict::CannotTell(ELSEWHERE)
        }
        (None, "aria-controls") if is_on("aria-haspopup") => Verdict::CannotTell(ELSEWHERE),
        (None, _) if page.has_component(page.scene.all()) => Verdict::CannotTell(UNRENDERED),
        (None, _) => Verdict::fail(
            format!("{name} points at an id that no element has"),
            format!("give its target that id, or set {name} only while the target is rendered"),
        ),
    }
}

fn error_message(page: &Context, field: Id, message: Id) -> Verdict {
    let is_announced = page.stated_role(message) == Some("alert")
        || matches!(page.element(message).get("aria-live"), Some("assertive" | "polite"))
        || page.referenced(field, "aria-describedby").contains(&message);
    if !page.is_exposed(message) {
        Verdict::fail(
            "aria-errormessage points at something hidden",
            "show the message while aria-invalid is set",
        )
    } else if is_announced {
        Verdict::Pass
    } else {
        Verdict::fail(
            "nothing announces the target of aria-errormessage",
            r#"give the message role="alert", or name it in aria-describedby too"#,
        )
    }
}
