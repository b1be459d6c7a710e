//! Whether a screen reader can reach a control, and tell what kind it is.

use super::{Context, HANDLERS_LOST, REACT_NATIVE};
use crate::engine::audit::rule::{
    Inspection, NAME_ROLE_VALUE, Rule, RuleSetting, UNRENDERED, Verdict,
};
use crate::engine::meaning::controls::Control;
use crate::engine::meaning::{Id, aria};
use crate::engine::tree::Value;

const KEYBOARD: Option<&str> = Some("2.1.1 Keyboard (A)");

pub const RULES: &[Rule] = &[
    Rule {
        id: "pressable-role",
        demand: "A pressable has a role",
        impact: "Screen reader users hear it as plain text, and do not learn that it can be pressed.",
        details: "`Pressable`, the touchables and a `Text` with `onPress` have no role until they are given one. Disabled ones are left alone.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Warn,
        failing: "View accessible onClick=fn\n  Text \"Save\"",
        passing: "View accessibilityRole=\"button\" accessible onClick=fn\n  Text \"Save\"",
        check: Inspection::Native(REACT_NATIVE, role),
    },
    Rule {
        id: "pressable-reachable",
        demand: "A pressable is within a screen reader's reach",
        impact: "Screen reader and switch users cannot press it.",
        details: "One with `accessible={false}` passes if there is a control inside it, or an accessible element around it. \
            A backdrop does this on purpose, so it is a warning.",
        wcag: KEYBOARD,
        ruleset: 1,
        level: RuleSetting::Warn,
        failing: "View accessible=false onClick=fn\n  Text \"Save\"",
        passing: "View accessibilityRole=\"button\" accessible onClick=fn\n  Text \"Save\"",
        check: Inspection::Native(REACT_NATIVE, reachable),
    },
    Rule {
        id: "nested-control",
        demand: "A control is not inside an accessible element",
        impact: "VoiceOver meets the outer element as one thing, so its users cannot reach the control inside.",
        details: "It passes if the outer element has `accessibilityActions`. It is a warning where the outer one is likely to do the same job: \
            a row around a switch or a checkbox, or a pressable around nothing else.",
        wcag: KEYBOARD,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "View accessibilityRole=\"button\" accessible onClick=fn\n  Text \"Anvil\"\n  Text \"Remove\" role=\"button\" onPress=fn",
        passing: "View\n  Text \"Anvil\" role=\"button\" onPress=fn\n  Text \"Remove\" role=\"button\" onPress=fn",
        check: Inspection::Native(REACT_NATIVE, nested),
    },
];

fn role(screen: &Context, id: Id) -> Verdict {
    // Nothing but its handler shows that a `Text` can be pressed. A tree with controls had some.
    let may_have_lost_handler =
        screen.is_text(id) && screen.stated_role(id).is_none() && screen.group(id).is_none();
    if may_have_lost_handler && !screen.scene.has_handlers() && screen.has_controls() {
        return Verdict::CannotTell(HANDLERS_LOST);
    }
    if !screen.is_pressable(id)
        || !screen.is_accessible(id)
        || screen.is_idle(id)
        || screen.group(id).is_some()
    {
        return Verdict::Inapplicable;
    }
    if screen.stated_role(id).is_some_and(|role| !aria::is_presentational(role)) {
        return Verdict::Pass;
    }
    let (what, role) =
        if screen.is_text(id) { ("Text with onPress", "link") } else { ("pressable", "button") };
    let likely = if screen.control(id) == Some(Control::LikelyPressable) { "likely " } else { "" };
    Verdict::fail(
        format!("the {likely}{what} has no role"),
        format!(r#"add accessibilityRole="{role}", or the role that fits"#),
    )
}

fn reachable(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    let is_withdrawn = scene.props(id).get("accessible") == Some(Value::Bool(false));
    if is_withdrawn
        && scene.props(id).get("focusable") == Some(Value::Bool(true))
        && !scene.has_handlers()
    {
        return Verdict::CannotTell(HANDLERS_LOST);
    }
    if !screen.is_pressable(id) || screen.is_idle(id) {
        Verdict::Inapplicable
    } else if !is_withdrawn || screen.control_inside(id).is_some() || screen.group(id).is_some() {
        Verdict::Pass
    } else if screen.has_mock(scene.descendants(id)) {
        Verdict::CannotTell(UNRENDERED)
    } else {
        Verdict::fail(
            "the pressable has accessible={false}",
            "remove that, unless another control does the same",
        )
    }
}

fn nested(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    let Some(control) =
        screen.control(id).filter(|_| screen.is_accessible(id) && !screen.is_idle(id))
    else {
        return Verdict::Inapplicable;
    };
    let has_actions = |outer| {
        matches!(scene.props(outer).get("accessibilityActions"), Some(Value::List([_, ..])))
    };
    let Some(outer) = screen.group(id).filter(|&outer| !has_actions(outer)) else {
        return Verdict::Pass;
    };
    let is_toggle = control == Control::Switch
        || matches!(screen.role(id), Some("checkbox" | "radio" | "switch"));
    let is_all_it_holds = || {
        scene
            .ancestors(id)
            .take_while(|&above| above >= outer)
            .all(|above| scene.children(above).nth(1).is_none())
    };
    let may_stand_in = screen.control(outer).is_some()
        && !screen.is_idle(outer)
        && control != Control::Input
        && (is_toggle || is_all_it_holds());
    let mut descriptions = screen.group_descriptions.borrow_mut();
    let described = descriptions.entry(outer).or_insert_with(|| scene.describe(outer).to_string());
    let message = format!("it is inside {described}, which is accessible");
    if may_stand_in {
        return Verdict::fail(message, "if the outer one does the same, give that the role and state, and add aria-hidden here").mild_if(true);
    }
    Verdict::fail(message, "set accessible={false} on the outer one, move this out of it, or offer it there in accessibilityActions")
        .mild_if(control == Control::LikelyPressable)
}
