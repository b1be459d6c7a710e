//! React Native's accessibility props, and what it lets a view hold.

use super::{Context, REACT_NATIVE};
use crate::engine::audit::rule::{
    Inspection, NAME_ROLE_VALUE, Rule, RuleSetting, UNRENDERED, Verdict, choices, quoted,
};
use crate::engine::meaning::aria::lists;
use crate::engine::meaning::{Id, roles};
use crate::engine::tree::{Entry, Value};
use crate::engine::words;

pub const RULES: &[Rule] = &[
    Rule {
        id: "checked-state",
        demand: "A checkbox, radio or switch says whether it is checked",
        impact: "Screen reader users cannot tell whether it is on or off.",
        details: "Only a checkbox can be `mixed`. `Switch` has its `value`. One that says `selected` in place of `checked` is a warning.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "View accessibilityRole=\"checkbox\" accessible onClick=fn\n  Text \"Gift wrap\"",
        passing: "View accessibilityRole=\"checkbox\" accessibilityState={checked: false} accessible onClick=fn\n  Text \"Gift wrap\"",
        check: Inspection::Native(REACT_NATIVE, checked),
    },
    Rule {
        id: "range-value",
        demand: "A slider has a value, and a value lies in its range",
        impact: "Screen reader users hear no value, or a wrong percentage.",
        details: "`now` needs `min` and `max`, unless there is a `text`. Native sliders report their own value.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "View accessibilityLabel=\"Volume\" accessibilityRole=\"adjustable\" accessible",
        passing: "View accessibilityLabel=\"Volume\" accessibilityRole=\"adjustable\" accessible\n| accessibilityValue={max: 10, min: 0, now: 4}",
        check: Inspection::Native(REACT_NATIVE, range),
    },
    Rule {
        id: "valid-a11y-props",
        demand: "An accessibility prop has a value that React Native knows",
        impact: "Screen reader users lose the role or state, and on Android some wrong values crash the app.",
        details: "It reads the role, the live region, `importantForAccessibility` and `accessibilityState`. `role` and `accessibilityRole` \
            have different lists. A key of the state that React Native ignores is a warning.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "Text \"Orders\" accessibilityRole=\"heading\"",
        passing: "Text \"Orders\" accessibilityRole=\"header\"",
        check: Inspection::Native(REACT_NATIVE, valid),
    },
    Rule {
        id: "raw-text",
        demand: "A string stands inside a Text",
        impact: "Everybody: on a device React Native reports an error, though the test renderer accepts it.",
        details: "The usual cause is `{count && …}` with a count of 0. Hidden views count too.",
        wcag: None,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "View \"0\"",
        passing: "View\n  Text \"0\"",
        check: Inspection::Native(REACT_NATIVE, raw_text),
    },
];

/// The roles that `accessibilityRole` shares with ARIA. Its others are in [`roles::NATIVE`].
const SHARED_ROLES: &str = "alert button checkbox combobox grid image link list menu menubar menuitem none progressbar radio \
    radiogroup scrollbar search spinbutton switch tab tablist timer toolbar";

fn checked(screen: &Context, id: Id) -> Verdict {
    let Some(role @ ("checkbox" | "radio" | "switch")) = screen.stated_role(id) else {
        return Verdict::Inapplicable;
    };
    if screen.scene.kind(id).ends_with("Switch")
        || !screen.is_accessible(id)
        || screen.group(id).is_some()
    {
        return Verdict::Inapplicable;
    }
    let fix = "add accessibilityState={{ checked }} or aria-checked, with true or false";
    match screen.part(id, "aria-checked", "accessibilityState", "checked") {
        Some(Value::Bool(_)) => Verdict::Pass,
        Some(Value::String("mixed")) if role == "checkbox" => Verdict::Pass,
        Some(_) => {
            Verdict::fail(format!("the {role}'s checked state is neither true nor false"), fix)
        }
        None => {
            let says_selected =
                screen.part(id, "aria-selected", "accessibilityState", "selected").is_some();
            Verdict::fail(format!("the {role} has no checked state"), fix).mild_if(says_selected)
        }
    }
}

fn range(screen: &Context, id: Id) -> Verdict {
    const FIX: &str = "write accessibilityValue={{ min, max, now }}, or {{ text }}";
    if !matches!(screen.scene.kind(id), "View" | "RCTView") {
        return Verdict::Inapplicable;
    }
    let part = |aria, key| screen.part(id, aria, "accessibilityValue", key);
    let number = |aria, key| part(aria, key)?.as_text()?.parse::<f64>().ok();
    let has_text = part("aria-valuetext", "text").is_some_and(Value::is_truthy);
    match (
        number("aria-valuenow", "now"),
        number("aria-valuemin", "min").zip(number("aria-valuemax", "max")),
    ) {
        (Some(now), Some((min, max))) if now < min || now > max => Verdict::fail(
            format!("its value, {now}, is outside {min} to {max}"),
            "give now, min and max on the same scale",
        ),
        (Some(_), Some(_)) => Verdict::Pass,
        _ if has_text => Verdict::Pass,
        (Some(_), None) => Verdict::fail("its value has no min or no max", FIX),
        (None, _) if screen.role(id) == Some("slider") && screen.is_accessible(id) => {
            Verdict::fail("the slider has no value", FIX)
        }
        (None, _) => Verdict::Inapplicable,
    }
}

fn valid(screen: &Context, id: Id) -> Verdict {
    let props = screen.scene.props(id).iter().filter(|entry| !entry.value.is_nullish());
    Verdict::worst(props.map(|entry| match entry.key {
        "accessibilityRole" => accessibility_role(entry),
        // Libraries' own native views have other props of this name.
        "role" if matches!(screen.scene.kind(id), "View" | "Text" | "TextInput" | "Image") => {
            role(entry)
        }
        "accessibilityLiveRegion" => one_of(entry, "none polite assertive"),
        "aria-live" => one_of(entry, "off polite assertive"),
        "importantForAccessibility" => one_of(entry, "auto yes no no-hide-descendants"),
        "accessibilityState" => state(entry),
        _ => Verdict::Inapplicable,
    }))
}

fn cannot_be(Entry { key, value }: Entry, fix: String) -> Verdict {
    let shown = match value {
        Value::String(text) => quoted(text),
        Value::Bool(flag) => flag.to_string(),
        Value::Number(number) => number.as_str().to_owned(),
        _ => "of that type".to_owned(),
    };
    Verdict::fail(format!("{key} cannot be {shown}"), fix)
}

fn one_of(entry: Entry, list: &str) -> Verdict {
    match entry.value.as_str() {
        Some(value) if lists(list, value) => Verdict::Pass,
        _ => cannot_be(entry, format!("set it to {}", choices(list))),
    }
}

fn accessibility_role(entry: Entry) -> Verdict {
    let all = || SHARED_ROLES.split(' ').chain(roles::NATIVE.iter().map(|(own, _)| *own));
    match entry.value.as_str() {
        Some(written) if all().any(|known| known == written) => Verdict::Pass,
        Some(written) if roles::is_aria(written) => {
            cannot_be(entry, format!(r#"write role="{written}", which takes ARIA's names"#))
        }
        _ => unknown_role(entry, all()),
    }
}

fn role(entry: Entry) -> Verdict {
    match entry.value.as_str() {
        Some(written) if roles::is_aria(written) || written == "summary" => Verdict::Pass,
        Some(written) if roles::is_known(written) => {
            cannot_be(entry, format!(r#"write accessibilityRole="{written}""#))
        }
        _ => unknown_role(entry, roles::ARIA.iter().copied()),
    }
}

fn unknown_role(entry: Entry, known: impl Iterator<Item = &'static str>) -> Verdict {
    let written = entry.value.as_str().filter(|written| !written.is_empty());
    match written.and_then(|written| words::closest(&words::clip(written, 40), known)) {
        Some(meant) => {
            cannot_be(entry, format!(r#"write {}="{meant}" if that is what it is"#, entry.key))
        }
        None => cannot_be(entry, "use one of React Native's roles, or undefined".to_owned()),
    }
}

fn state(entry: Entry) -> Verdict {
    const KEYS: &str = "busy checked disabled expanded selected";
    let Some(parts) = entry.value.as_object() else {
        return cannot_be(entry, "write an object, such as {{ disabled: true }}".to_owned());
    };
    Verdict::worst(parts.iter().filter(|part| !part.value.is_nullish()).map(|part| {
        match (part.key, part.value) {
            (key, _) if !lists(KEYS, key) => Verdict::fail(
                format!("accessibilityState has no key {}", quoted(key)),
                format!("use {}", choices(KEYS)),
            )
            .mild_if(true),
            (_, Value::Bool(_)) | ("checked", Value::String("mixed")) => Verdict::Pass,
            (key, _) => cannot_be(
                part,
                format!("make it a boolean: accessibilityState={{{{ {key}: Boolean(…) }}}}"),
            ),
        }
    }))
}

fn raw_text(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    let (Some(text), Some(parent)) = (scene.text(id), scene.parent(id)) else {
        return Verdict::Inapplicable;
    };
    let kind = scene.kind(parent);
    if screen.is_text(parent) || kind == "TextInput" {
        return Verdict::Pass;
    }
    if !matches!(
        kind,
        "View"
            | "RCTView"
            | "RCTScrollView"
            | "SafeAreaView"
            | "RCTSafeAreaView"
            | "RNCSafeAreaView"
            | "Modal"
    ) {
        return Verdict::CannotTell(UNRENDERED);
    }
    let fix = match text {
        "0" | "NaN" => {
            "if it comes from {count && …}, write {count > 0 && …}; otherwise put it in a <Text>"
        }
        _ if text.trim().is_empty() => r#"remove the stray space or {" "}"#,
        _ => "put it in a <Text>",
    };
    Verdict::fail(format!("the string {} is outside any Text", quoted(text)), fix)
}
