//! Whether people with low vision can read a text.

use super::Context;
use crate::engine::audit::rule::{Inspection, Rule, RuleSetting, Verdict};
use crate::engine::meaning::{Flag, Id, State};

pub const RULES: &[Rule] = &[
    Rule {
        id: "color-contrast",
        demand: "Text has a contrast of 4.5:1 with its background, or 3:1 if it is large",
        impact: "People with low vision, and anyone in sunlight, cannot read it.",
        details: "Large is from 24px, or 14pt if bold. The tree's styles have to give both colours, \
            but a whole page that links no sheet starts as black on white. Disabled controls and icons are left alone.",
        wcag: Some("1.4.3 Contrast (Minimum) (AA)"),
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<p style="color: #aaa; background: #fff">Sold out</p>"#,
        passing: r#"<p style="color: #767676; background: #fff">Sold out</p>"#,
        check: Inspection::Markup(contrast),
    },
    Rule {
        id: "link-in-text-block",
        demand: "A link in a sentence stands out by more than its colour",
        impact: "People who cannot tell the colours apart do not find the link.",
        details: "It is for a link whose styles take its underline away and give it no other mark. A contrast of 3:1 \
            with the text around it passes. So does the very same colour, as in axe-core.",
        wcag: Some("1.4.1 Use of Color (A)"),
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<p style="color: #000">See <a href="/" style="color: #036; text-decoration: none">the terms</a></p>"#,
        passing: r#"<p>See <a href="/">the terms</a></p>"#,
        check: Inspection::Dom(link),
    },
    Rule {
        id: "avoid-inline-spacing",
        demand: "A style attribute does not force narrow spacing",
        impact: "People with dyslexia or low vision cannot widen the spacing with their own styles.",
        details: "It is for `!important` on `line-height` below 1.5, `letter-spacing` below 0.12em and `word-spacing` below 0.16em.",
        wcag: Some("1.4.12 Text Spacing (AA)"),
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<p style="line-height: 1.1 !important">Terms</p>"#,
        passing: r#"<p style="line-height: 1.5 !important">Terms</p>"#,
        check: Inspection::Dom(spacing),
    },
];

fn is_read(page: &Context, id: Id) -> bool {
    page.has_own_text(id) && is_seen(page, id)
}

fn is_seen(page: &Context, id: Id) -> bool {
    page.scene.undrawn(id).is_none()
        && !page.is_in_svg(id)
        && !page.paint(id).is_off_screen
        && !page.paint(id).is_transparent
}

fn contrast(page: &Context, id: Id) -> Verdict {
    let (scene, element) = (page.scene, page.element(id));
    let shows_value = (element.is_typed_into() || element.is_text_button())
        && element.filled("value").is_some()
        && is_seen(page, id);
    if !(is_read(page, id) || shows_value) || matches!(page.tag(id), "option" | "optgroup") {
        return Verdict::Inapplicable;
    }
    let is_disabled = |at| scene.state(at, State::Disabled) == Flag::Is(true);
    let is_for_disabled =
        |at| page.tag(at) == "label" && page.control_of(at).is_some_and(is_disabled);
    match page.paint(id).contrast().map(|contrast| contrast.shortfall()) {
        Ok(None) => Verdict::Pass,
        _ if scene
            .upward(id)
            .any(|at| is_disabled(at) || is_for_disabled(at) || page.element(at).has("inert")) =>
        {
            Verdict::Inapplicable
        }
        Err(why) => Verdict::CannotTell(why),
        Ok(Some(message)) => {
            Verdict::fail(message, "change its color, or the background-color behind it")
        }
    }
}

fn link(page: &Context, id: Id) -> Verdict {
    let Some(parent) = page.scene.parent(id).filter(|&parent| {
        page.role(id) == Some("link") && page.has_own_text(parent) && is_read(page, id)
    }) else {
        return Verdict::Inapplicable;
    };
    if page.is_marked(id, parent) {
        return Verdict::Pass;
    }
    match (page.paint(id).ink, page.paint(parent).ink) {
        (Ok(own), Ok(around)) => Verdict::unless(
            own == around || own.contrast(around) >= 3.0,
            "only a slight change of colour marks the link",
            "underline it",
        ),
        (Err(why), _) | (_, Err(why)) => Verdict::CannotTell(why),
    }
}

fn spacing(page: &Context, id: Id) -> Verdict {
    let judge = |(property, least): (&str, f64)| {
        let (holder, value) = page.inherited_style(id, property)?;
        page.element(holder)
            .declared(property)
            .filter(|declared| declared.is_important && declared.is_inline)?;
        let share = match value.parse::<f64>() {
            _ if matches!(value, "normal" | "initial") => Some(0.0),
            Ok(factor) => Some(factor),
            Err(_) => page
                .paint(holder)
                .pixels(value)
                .zip(page.paint(id).font.size)
                .map(|(pixels, size)| pixels / size),
        };
        // The height of a line only matters where the text wraps.
        let scrolls_sideways =
            |at| matches!(page.element(at).keyword("overflow-x"), Some("auto" | "scroll"));
        let is_one_line = || {
            matches!(page.inherited_style(id, "white-space"), Some((_, "nowrap" | "pre")))
                || page.scene.upward(id).any(scrolls_sideways)
        };
        Some(match share {
            _ if property == "line-height" && is_one_line() => Verdict::Inapplicable,
            Some(share) => Verdict::unless(
                share + 1e-9 >= least,
                format!("its {property} is narrow, and !important"),
                "remove the !important",
            ),
            None => Verdict::CannotTell("a size is in units that need a browser"),
        })
    };
    if !page.has_forced_style() || !is_read(page, id) {
        return Verdict::Inapplicable;
    }
    Verdict::worst(
        [("line-height", 1.5), ("letter-spacing", 0.12), ("word-spacing", 0.16)]
            .into_iter()
            .filter_map(judge),
    )
}
