//! What people with low vision or unsteady hands need.

use super::{ALL_NATIVE, Context, REACT_NATIVE};
use crate::engine::audit::rule::{Inspection, Rule, RuleSetting, Verdict};
use crate::engine::meaning::Id;
use crate::engine::meaning::controls::Target;
use crate::engine::tree::{Platform, Value};

pub const RULES: &[Rule] = &[
    Rule {
        id: "target-size",
        demand: "A pressable is at least 44 pt, or on Android 48 dp, each way",
        impact: "People with tremors or large fingers miss it, or hit its neighbour.",
        details: "In React Native it adds `hitSlop` to the real box, or before ruleset 3 to a numeric `width` or `height`.\
             On Android, 32 dp do at the edge of the screen, \
            and most targets need `density` to be judged. Links in a text, and the system's keys, are left alone.",
        wcag: Some("2.5.5 Target Size (Enhanced) (AAA)"),
        ruleset: 1,
        level: RuleSetting::Warn,
        failing: "View accessibilityLabel=\"Close\" accessible role=\"button\" style={height: 24, width: 24} onClick=fn",
        passing: "View accessibilityLabel=\"Close\" accessible hitSlop=10 role=\"button\"\n| style={height: 24, width: 24} onClick=fn",
        check: Inspection::Native(ALL_NATIVE, size),
    },
    Rule {
        id: "text-contrast",
        demand: "Text has a contrast of 4.5:1 with its background, or 3:1 if it is large",
        impact: "People with low vision, and anyone in sunlight, cannot read it.",
        details: "Large is from size 18, or 14 if bold. It needs a literal colour, and an opaque background with no image, layer or opacity \
            between. From ruleset 3 it takes whatever is painted behind the text. Disabled controls and icons are left alone.",
        wcag: Some("1.4.3 Contrast (Minimum) (AA)"),
        ruleset: 1,
        level: RuleSetting::Warn,
        failing: "View style={backgroundColor: \"#fff\"}\n  Text \"Sold out\" style={color: \"#aaa\"}",
        passing: "View style={backgroundColor: \"#fff\"}\n  Text \"Sold out\" style={color: \"#767676\"}",
        check: Inspection::Native(REACT_NATIVE, contrast),
    },
    Rule {
        id: "font-scaling",
        demand: "Text follows the system's font size",
        impact: "People who set a larger font cannot read it.",
        details: "`allowFontScaling={false}` and a `maxFontSizeMultiplier` of 1 stop it. Icons are left alone.",
        wcag: Some("1.4.4 Resize Text (AA)"),
        ruleset: 1,
        level: RuleSetting::Warn,
        failing: "Text \"Total\" allowFontScaling=false",
        passing: "Text \"Total\" maxFontSizeMultiplier=2",
        check: Inspection::Native(REACT_NATIVE, scaling),
    },
];

fn size(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    if !screen.is_pressable(id) || screen.is_idle(id) || screen.is_in_text(id) {
        return Verdict::Inapplicable;
    }
    let is_systems =
        |at| matches!(scene.short_kind(at), "Keyboard" | "StatusBar" | "NavigationBar");
    if scene.platform == Platform::Ios
        && (screen.role(id) == Some("link")
            || screen.group(id).is_some()
            || scene.ancestors(id).any(is_systems))
    {
        return Verdict::Inapplicable;
    }
    match if screen.lays_out { screen.laid_out_target(id) } else { screen.target(id) } {
        Target::LargeEnough => Verdict::Pass,
        Target::Unknown(why) => Verdict::CannotTell(why),
        Target::Small { axis, size, least, unit } => Verdict::fail(
            format!("the target is {size:.0} {unit} {axis}, and needs {least}"),
            screen.pick([
                "add hitSlop, or raise its width and height",
                r#"set android:minWidth and android:minHeight to "48dp", or in Compose Modifier.minimumInteractiveComponentSize()"#,
                "enlarge its frame, or in SwiftUI .frame(minWidth: 44, minHeight: 44)",
            ]),
        ),
    }
}

/// An icon font's glyph is no letter or digit.
fn has_words(screen: &Context, mut nodes: impl Iterator<Item = Id>) -> bool {
    nodes.any(|id| screen.scene.text(id).is_some_and(|text| text.contains(char::is_alphanumeric)))
}

fn contrast(screen: &Context, id: Id) -> Verdict {
    if !screen.is_text(id)
        || screen.is_disabled(id)
        || !has_words(screen, screen.scene.children(id))
        || screen.scene.unseen(id).is_some()
    {
        return Verdict::Inapplicable;
    }
    let found = if screen.lays_out { screen.laid_out_contrast(id) } else { screen.contrast(id) };
    match found.map(|contrast| contrast.shortfall()) {
        Err(why) => Verdict::CannotTell(why),
        Ok(None) => Verdict::Pass,
        Ok(Some(message)) => {
            Verdict::fail(message, "change its color, or the backgroundColor behind it")
        }
    }
}

fn scaling(screen: &Context, id: Id) -> Verdict {
    let (scene, props) = (screen.scene, screen.scene.props(id));
    if !(scene.kind(id) == "TextInput"
        || screen.is_text(id) && has_words(screen, scene.descendants(id)))
    {
        Verdict::Inapplicable
    } else if props.get("allowFontScaling") == Some(Value::Bool(false)) {
        Verdict::fail(
            "it has allowFontScaling={false}",
            "remove that, and set maxFontSizeMultiplier={2} if the layout needs a limit",
        )
    } else if props.get("maxFontSizeMultiplier").and_then(Value::as_text) == Some("1") {
        Verdict::fail("it has maxFontSizeMultiplier={1}", "raise it to 2, or remove it")
    } else {
        Verdict::Pass
    }
}
