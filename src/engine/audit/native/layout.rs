//! What only shows once a screen is laid out.

use super::{ALL_NATIVE, Context, REACT_NATIVE};
use crate::engine::audit::LAYOUT_RULESET;
use crate::engine::audit::rule::{Inspection, Rule, RuleSetting, UNRENDERED, Verdict};
use crate::engine::layout::{Cut, Layout, Rect};
use crate::engine::meaning::{GUESSED, Id, Scene};

/// A longer text in a control is a preview of something, and no label.
const LONGEST_LABEL: usize = 40;
/// How many of the nodes after a control in a dump are looked at for a cover.
const NEARBY: usize = 200;

pub const RULES: &[Rule] = &[
    Rule {
        id: "text-cut",
        demand: "Text fits its box and the screen",
        impact: "People cannot read all of it, above all with a large font or in a longer language.",
        details: "Text that a box or the screen's edge clips is an error. An ellipsis is a warning on a control's only text, of up to 40 \
            characters, and is taken to be meant anywhere else. So is text that is clipped whole, as in a folded section.",
        wcag: Some("1.4.4 Resize Text (AA)"),
        ruleset: LAYOUT_RULESET,
        level: RuleSetting::Error,
        failing: "View style={height: 20, width: 80}\n  Text \"Delete this wallet\"",
        passing: "View style={minHeight: 20, width: 80}\n  Text \"Delete this wallet\"",
        check: Inspection::Native(REACT_NATIVE, text_cut),
    },
    Rule {
        id: "control-off-screen",
        demand: "A control is on the screen, or in a scroll view",
        impact: "Nobody can press it.",
        details: "Its middle counts. A component that does not fill the screen may be in a scroll view that its tree does not show, so \
            there only the sides count.",
        wcag: Some("1.4.10 Reflow (AA)"),
        ruleset: LAYOUT_RULESET,
        level: RuleSetting::Error,
        failing: "View style={flex: 1}\n  View style={height: 900}\n  Text \"Pay\" role=\"button\"",
        passing: "RCTScrollView\n  View\n    View style={height: 900}\n    Text \"Pay\" role=\"button\"",
        check: Inspection::Native(ALL_NATIVE, off_screen),
    },
    Rule {
        id: "control-covered",
        demand: "Nothing lies over the whole of a control",
        impact: "People can neither see it nor press it, and a screen reader still offers it.",
        details: "The cover is an opaque view that takes touches, or in a dump another control. What covers a third of the screen or \
            more, such as a sheet, is left alone, and so is what the control can be scrolled out from under.",
        wcag: Some("2.4.11 Focus Not Obscured (Minimum) (AA)"),
        ruleset: LAYOUT_RULESET,
        level: RuleSetting::Warn,
        failing: "Text \"Pay\" role=\"button\"\nView style={backgroundColor: \"red\", height: 60, position: \"absolute\", width: \"100%\"}",
        passing: "Text \"Pay\" role=\"button\"\nView style={backgroundColor: \"red\", height: 60}",
        check: Inspection::Native(ALL_NATIVE, covered),
    },
];

/// Judges the answer to a question about a node, if no guess, mock or animation has a say in it.
fn laid_out<T: PartialEq>(
    screen: &Context,
    id: Id,
    ask: impl Fn(&Layout) -> Option<T>,
    judge: impl FnOnce(T) -> Verdict,
) -> Verdict {
    let layouts = match screen.scene.layouts() {
        Ok(layouts) => layouts,
        Err(why) => return Verdict::CannotTell(why),
    };
    let Some(placed) = layouts.likeliest().placed(id).filter(|_| screen.scene.unseen(id).is_none())
    else {
        return Verdict::Inapplicable;
    };
    match layouts.agreed(ask).map(|answer| answer.map_or(Verdict::Pass, judge)) {
        None => Verdict::CannotTell(GUESSED),
        Some(Verdict::Fail(_)) if placed.is_in_mock => Verdict::CannotTell(UNRENDERED),
        Some(Verdict::Fail(_)) if placed.is_transformed() => {
            Verdict::CannotTell("a transform moves it, perhaps only until an animation has run")
        }
        Some(Verdict::Fail(_)) if layouts.likeliest().is_in_tall_component(id) => {
            Verdict::CannotTell(
                "the component is taller than the screen, and the app may have it in a scroll view",
            )
        }
        Some(verdict) => verdict,
    }
}

fn text_cut(screen: &Context, id: Id) -> Verdict {
    if !screen.scene.is_outermost_text(id) {
        return Verdict::Inapplicable;
    }
    let matters =
        |cut: &Cut| *cut != Cut::Hidden && (*cut != Cut::Ellipsis || is_label(screen, id));
    laid_out(
        screen,
        id,
        |layout| layout.cut(id).filter(matters),
        |cut| match cut {
            Cut::Ellipsis => Verdict::fail(
                "the label ends in an ellipsis",
                "let it wrap, by raising numberOfLines, or give the control more room",
            )
            .mild_if(true),
            Cut::OffScreen => Verdict::fail(
                "the text runs off the screen",
                "in a row, give it or its parent flexShrink: 1; at the bottom, put the screen in a ScrollView",
            ),
            Cut::Clipped | Cut::Hidden => Verdict::fail(
                "the text is clipped",
                "use minHeight and minWidth in place of a fixed size around it",
            ),
        },
    )
}

fn is_label(screen: &Context, id: Id) -> bool {
    let scene = screen.scene;
    let is_other = |other: Id| {
        other != id
            && scene.is_outermost_text(other)
            && scene.content(other).contains(char::is_alphanumeric)
    };
    scene.content(id).chars().nth(LONGEST_LABEL).is_none()
        && scene
            .upward(id)
            .find(|&above| screen.is_pressable(above))
            .is_some_and(|control| !scene.descendants(control).any(is_other))
}

fn is_usable(screen: &Context, id: Id) -> bool {
    screen.control(id).is_some() && !screen.is_idle(id) && !screen.is_in_text(id)
}

/// A node's bounds, and those of the outermost node around it.
fn bounds_in_dump(scene: &Scene, id: Id) -> Option<(Rect, Rect)> {
    let outermost = scene.ancestors(id).filter_map(|above| scene.stated_bounds(above)).last();
    scene.stated_bounds(id).zip(outermost)
}

fn off_screen(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    let fail = || {
        Verdict::fail(
            "the control is off the screen",
            "put the screen's content in a scroll view, or let its row wrap",
        )
    };
    if !is_usable(screen, id) {
        return Verdict::Inapplicable;
    }
    if !scene.platform.is_device() {
        return laid_out(screen, id, |layout| layout.is_off_screen(id).then_some(()), |()| fail());
    }
    match bounds_in_dump(scene, id) {
        None => Verdict::Inapplicable,
        Some((own, whole)) if whole.contains(own.center()) || screen.can_be_scrolled(id) => {
            Verdict::Pass
        }
        // A drawer that is shut, or the next page of a pager, is in a dump in the same way.
        Some(_) => fail().mild_if(true),
    }
}

fn covered(screen: &Context, id: Id) -> Verdict {
    let scene = screen.scene;
    let fail = |cover| {
        let message = format!("the control is under {}", scene.describe(cover));
        Verdict::fail(message, "move one of the two, or hide the control while it is covered")
    };
    if !is_usable(screen, id) {
        return Verdict::Inapplicable;
    }
    if !scene.platform.is_device() {
        return laid_out(screen, id, |layout| layout.cover(id), fail);
    }
    let Some((own, whole)) = bounds_in_dump(scene, id).filter(|_| !screen.can_be_scrolled(id))
    else {
        return Verdict::Inapplicable;
    };
    let covers = |&other: &Id| {
        let is_over = |rect: Rect| rect.contains_rect(own) && rect.area() < whole.area() / 3.0;
        is_usable(screen, other)
            && scene.stated_bounds(other).is_some_and(is_over)
            && !screen.can_be_scrolled(other)
    };
    (scene.descendants(id).end..scene.all().end)
        .take(NEARBY)
        .find(covers)
        .map_or(Verdict::Pass, fail)
}
