//! What a screen reader says for a control or an image.

use super::{ALL_NATIVE, Context, REACT_NATIVE};
use crate::engine::audit::rule::{
    Inspection, NAME_ROLE_VALUE, NON_TEXT_CONTENT, RELATIONSHIPS, Rule, RuleSetting, UNRENDERED,
    Verdict, quoted,
};
use crate::engine::meaning::controls::{Control, SCROLLED, is_speakable};
use crate::engine::meaning::{Field, Flag, Id, State, roles};
use crate::engine::tree::Platform;
use crate::engine::words::clip;

const HEADINGS_AND_LABELS: Option<&str> = Some("2.4.6 Headings and Labels (AA)");

pub const RULES: &[Rule] = &[
    Rule {
        id: "control-name",
        demand: "A control has a name",
        impact: "Screen reader users are not told what it does, and voice control users have nothing to call it.",
        details: "The name is its label, or else the text inside it. An icon font's glyph is no text. It is a warning for a pressable \
            that is empty and has no role, such as a backdrop; for a toggle rendered alone, \
            whose row may name it; and for a pressable that is only likely because the tree has lost its handlers.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "View accessibilityRole=\"button\" accessible onClick=fn\n  Image source={uri: \"bin.png\"}",
        passing: "View accessibilityLabel=\"Delete\" accessibilityRole=\"button\" accessible onClick=fn\n  Image source={uri: \"bin.png\"}",
        check: Inspection::Native(ALL_NATIVE, control),
    },
    Rule {
        id: "input-label",
        demand: "A text input has a label",
        impact: "Screen reader users are not told what to enter.",
        details: "A placeholder alone is a warning, since it goes once the user types. On Android a hint is the label. \
            A dump does not show `labelFor`, so a field without a hint is only a warning there.",
        wcag: Some("3.3.2 Labels or Instructions (A)"),
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "View\n  Text \"Email\"\n  TextInput",
        passing: "View\n  Text \"Email\"\n  TextInput accessibilityLabel=\"Email\"",
        check: Inspection::Native(ALL_NATIVE, input),
    },
    Rule {
        id: "image-name",
        demand: "An image that a screen reader stops on has a name",
        impact: "Screen reader users stop on something that says only \"image\".",
        details: "An image that is not accessible is decoration, and one inside an accessible element is part of that.",
        wcag: NON_TEXT_CONTENT,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: "Image accessible source={uri: \"anvil.png\"}",
        passing: "Image alt=\"A cast-iron anvil\" source={uri: \"anvil.png\"}",
        check: Inspection::Native(ALL_NATIVE, image),
    },
    Rule {
        id: "labelledby-target",
        demand: "A labelled-by id belongs to exactly one node",
        impact: "TalkBack users hear no label, or another field's.",
        details: "A tree with no text that could be the label may be a lone component, so it cannot be judged.",
        wcag: RELATIONSHIPS,
        ruleset: 1,
        level: RuleSetting::Warn,
        failing: "View\n  Text \"Email\" nativeID=\"mail\"\n  TextInput accessibilityLabelledBy=\"email\"",
        passing: "View\n  Text \"Email\" nativeID=\"email\"\n  TextInput accessibilityLabelledBy=\"email\"",
        check: Inspection::Native(REACT_NATIVE, labelled_by),
    },
    Rule {
        id: "label-redundant",
        demand: "A label does not repeat the control's role, state or gesture",
        impact: "Screen reader users hear the same thing twice, or a gesture that is not theirs.",
        details: "It looks for a role or a state that the control already has at the end of the label, and for phrases such as \
            \"tap to\". A label that is the visible text is left alone. It knows only English.",
        wcag: HEADINGS_AND_LABELS,
        ruleset: 1,
        level: RuleSetting::Warn,
        failing: "View accessibilityLabel=\"Save button\" accessibilityRole=\"button\" accessible onClick=fn",
        passing: "View accessibilityLabel=\"Save\" accessibilityRole=\"button\" accessible onClick=fn",
        check: Inspection::Native(ALL_NATIVE, redundant),
    },
    Rule {
        id: "duplicate-name",
        demand: "No two controls have the same name",
        impact: "Screen reader and voice control users cannot tell the controls apart.",
        details: "Each control after the first is a finding. It is off by default, because the rows of a list repeat their buttons.",
        wcag: HEADINGS_AND_LABELS,
        ruleset: 1,
        level: RuleSetting::Off,
        failing: "View\n  Text \"Edit\" role=\"button\" onPress=fn\n  Text \"Edit\" role=\"button\" onPress=fn",
        passing: "View\n  Text \"Edit name\" role=\"button\" onPress=fn\n  Text \"Edit address\" role=\"button\" onPress=fn",
        check: Inspection::Native(ALL_NATIVE, duplicate),
    },
];

/// Whether a screen reader meets the node only as a part of something around it. TalkBack does stop on
/// a control inside another.
fn is_spoken_for(screen: &Context, id: Id) -> bool {
    screen.group(id).is_some()
        && (screen.scene.platform != Platform::Android || screen.control(id).is_none())
}

/// The verdict on a node without a name, unless the name may be in a part that the tree lacks.
fn unnamed(screen: &Context, id: Id, fail: Verdict) -> Verdict {
    if screen.label_targets(id).next().is_some() {
        Verdict::CannotTell("its label is another node, whose text the tree does not give")
    } else if screen.has_mock(screen.scene.descendants(id)) {
        Verdict::CannotTell(UNRENDERED)
    } else {
        fail
    }
}

fn control(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    let Some(control) = screen.control(id).filter(|&control| control != Control::Input) else {
        return Verdict::Inapplicable;
    };
    // Libraries leave a disabled touchable around content that was given no `onPress`.
    let is_inert_wrapper =
        control == Control::Pressable && screen.role(id).is_none() && screen.is_idle(id);
    if !screen.is_accessible(id)
        || is_spoken_for(screen, id)
        || is_inert_wrapper
        || screen.is_in_text(id)
    {
        return Verdict::Inapplicable;
    }
    let name = scene.spoken_name(id);
    if is_speakable(name) {
        return Verdict::Pass;
    }
    let can_hold_text = scene.platform == Platform::Android && !scene.kind(id).contains("Image");
    if can_hold_text && screen.may_be_cut(id) {
        return Verdict::CannotTell(SCROLLED);
    }
    let what = match control {
        Control::Switch => "switch",
        _ => screen.role(id).filter(|role| !roles::is_silent(role)).unwrap_or("pressable"),
    };
    let message = if name.is_empty() {
        format!("the {what} has no name")
    } else {
        format!("the {what} is named only by an icon's glyph")
    };
    let fix = screen.pick([
        r#"add accessibilityLabel="…" with what it does"#,
        r#"set android:contentDescription, or in Compose contentDescription = "…""#,
        r#"set accessibilityLabel, or in SwiftUI .accessibilityLabel("…")"#,
    ]);
    let is_backdrop = what == "pressable" && scene.descendants(id).is_empty();
    // Tested alone, a toggle lacks the accessible row that would name it.
    let is_lone_toggle = matches!(what, "switch" | "checkbox" | "radio")
        && !scene.platform.is_device()
        && !screen.has_text_outside(id);
    let is_mild = is_backdrop || is_lone_toggle || control == Control::LikelyPressable;
    unnamed(screen, id, Verdict::fail(message, fix).mild_if(is_mild))
}

fn input(screen: &Context, id: Id) -> Verdict {
    if screen.control(id) != Some(Control::Input) || !screen.is_accessible(id) {
        return Verdict::Inapplicable;
    }
    let [label, placeholder, value] =
        [Field::Label, Field::Placeholder, Field::Value].map(|field| screen.filled(id, field));
    let fix = screen.pick([
        r#"add accessibilityLabel="…" with what it asks for"#,
        "set android:hint, or android:labelFor on the text that labels it",
        r#"set accessibilityLabel, or in SwiftUI .accessibilityLabel("…")"#,
    ]);
    let has_none = || Verdict::fail("the input has no label", fix);
    if screen.scene.platform == Platform::Android {
        // Compose draws a field's label as a child of it.
        let has_inner_label =
            || screen.scene.first_text(id).is_some_and(|(holder, _)| holder != id);
        return match (label.or(placeholder), value) {
            (Some(_), _) => Verdict::Pass,
            _ if has_inner_label() || screen.scene.props(id).has("showing-hint") => Verdict::Pass,
            (None, Some(_)) => {
                Verdict::CannotTell("the dump does not tell a field's hint from its text")
            }
            (None, None) => has_none().mild_if(true),
        };
    }
    let is_in_labelled_group =
        || screen.group(id).is_some_and(|group| screen.filled(group, Field::Label).is_some());
    match (label, placeholder) {
        (Some(_), _) => Verdict::Pass,
        _ if is_in_labelled_group() => Verdict::Pass,
        (None, Some(_)) => unnamed(
            screen,
            id,
            Verdict::fail("the input has only a placeholder for a label", fix).mild_if(true),
        ),
        (None, None) if screen.scene.platform == Platform::Ios && value.is_some() => {
            Verdict::CannotTell("the dump does not tell a field's hint from its text")
        }
        (None, None) => unnamed(screen, id, has_none()),
    }
}

fn image(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    let is_image = screen.role(id) == Some("img")
        || (scene.platform == Platform::Native && scene.kind(id) == "Image");
    if !is_image
        || !screen.is_accessible(id)
        || screen.control(id).is_some()
        || is_spoken_for(screen, id)
        || screen.is_in_text(id)
    {
        return Verdict::Inapplicable;
    }
    if is_speakable(scene.spoken_name(id)) {
        return Verdict::Pass;
    }
    let fix = screen.pick([
        r#"add accessibilityLabel="…" with what it shows, or accessible={false} and no alt if it is decoration"#,
        r#"set android:contentDescription, or android:importantForAccessibility="no" if it is decoration"#,
        "set accessibilityLabel, or isAccessibilityElement = false if it is decoration",
    ]);
    let is_meant_as_decoration = scene.props(id).string("alt") == Some("");
    unnamed(screen, id, Verdict::fail("the image has no name", fix).mild_if(is_meant_as_decoration))
}

fn labelled_by(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    Verdict::worst(screen.label_targets(id).map(|(target, holders)| match holders {
        1 => Verdict::Pass,
        0 if screen.has_mock(scene.all()) => Verdict::CannotTell(UNRENDERED),
        0 if !screen.has_text_outside(id) => {
            Verdict::CannotTell("the tree is a fragment without the label")
        }
        0 => Verdict::fail(
            format!("no node has the id {}", quoted(target)),
            format!("add nativeID={} to the Text that labels it", quoted(target)),
        ),
        _ => Verdict::fail(
            format!("several nodes have the id {}", quoted(target)),
            "give each label its own nativeID, as useId() does",
        ),
    }))
}

fn redundant(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    let Some(label) = screen.control(id).and_then(|_| screen.filled(id, Field::Label)) else {
        return Verdict::Inapplicable;
    };
    // Only the start of a long label is searched, since many nodes may share it.
    let lower = clip(label, 1_000).to_lowercase();
    let words: Vec<&str> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let repeats = |word: &&str| match *word {
        "button" | "checkbox" | "switch" | "slider" => screen.role(id) == Some(word),
        "checked" | "unchecked" => scene.state(id, State::Checked) != Flag::Unset,
        "selected" => scene.state(id, State::Selected) == Flag::Is(true),
        _ => false,
    };
    let gesture = words.windows(2).find_map(|pair| match pair {
        [gesture @ ("tap" | "click" | "swipe"), "to" | "here"] | ["double", gesture @ "tap"] => {
            Some(*gesture)
        }
        _ => None,
    });
    let is_visible_text = || {
        (id..scene.descendants(id).end)
            .any(|at| scene.props(at).string("text").or(scene.text(at)) == Some(label))
    };
    let (word, fix) = match (words.last().copied().filter(repeats), gesture) {
        (Some(word), _) => (word, "take the word out; the screen reader adds it"),
        (_, Some(word)) => (word, "say only what it does; the screen reader tells how to use it"),
        _ => return Verdict::Pass,
    };
    if is_visible_text() {
        Verdict::Pass
    } else {
        Verdict::fail(format!("the label says \"{word}\""), fix)
    }
}

fn duplicate(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    let name_of = |id| {
        let is_stop = screen.control(id).is_some()
            && screen.is_accessible(id)
            && !is_spoken_for(screen, id)
            && scene.hiding(id).is_none();
        is_stop.then(|| scene.spoken_name(id)).filter(|name| is_speakable(name))
    };
    let Some(name) = name_of(id) else { return Verdict::Inapplicable };
    // In reverse, so that the first of several stays.
    let firsts = screen
        .first_with_name
        .get_or_init(|| scene.all().rev().filter_map(|id| Some((name_of(id)?, id))).collect());
    match firsts.get(name) {
        Some(&first) if id >= scene.descendants(first).end => {
            let label =
                screen.pick(["accessibilityLabel", "contentDescription", "accessibilityLabel"]);
            Verdict::fail(
                format!("another control is also named {}", quoted(name)),
                format!("say in each {label} what it acts on"),
            )
        }
        _ => Verdict::Pass,
    }
}
