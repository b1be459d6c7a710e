//! What the keyboard can reach, and what it should not.

use super::Context;
use crate::engine::audit::rule::{Inspection, NAME_ROLE_VALUE, Rule, RuleSetting, Verdict};
use crate::engine::meaning::Id;
use crate::engine::tree::DOCUMENT;

const KEYBOARD: Option<&str> = Some("2.1.1 Keyboard (A)");

pub const RULES: &[Rule] = &[
    Rule {
        id: "aria-hidden-focus",
        demand: "Nothing that is hidden from screen readers takes focus",
        impact: "Screen reader users tab onto something that says nothing.",
        details: "A focus trap's guard passes focus on, so an empty element or one with `onFocus` cannot be judged. Nor can a page behind an open modal.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<div aria-hidden="true"><button>Back</button></div>"#,
        passing: r#"<div aria-hidden="true" inert><button>Back</button></div>"#,
        check: Inspection::Markup(hidden_focus),
    },
    Rule {
        id: "aria-text",
        demand: "An element with the role text holds nothing that takes focus",
        impact: "VoiceOver reads it as one text, so its users cannot reach the control inside.",
        details: "Only WebKit knows this role.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<p role="text">See <a href="/terms">the terms</a></p>"#,
        passing: r#"<p role="text">Next <br>day</p>"#,
        check: Inspection::Dom(text),
    },
    Rule {
        id: "accesskeys",
        demand: "No two elements have the same access key",
        impact: "The key reaches only one of them.",
        details: "Elements that are not drawn do not count.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<a href="/" accesskey="h">Home</a><a href="/help" accesskey="h">Help</a>"#,
        passing: r#"<a href="/" accesskey="h">Home</a>"#,
        check: Inspection::Dom(access_key),
    },
    Rule {
        id: "frame-focusable-content",
        demand: "A frame with controls in it can be tabbed into",
        impact: "Keyboard users cannot reach anything in the frame.",
        details: "A frame whose page is not in the tree cannot be judged, and one of a single pixel is left alone.",
        wcag: KEYBOARD,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<iframe tabindex="-1" srcdoc="<button>Pay</button>"></iframe>"#,
        passing: r#"<iframe srcdoc="<button>Pay</button>"></iframe>"#,
        check: Inspection::Dom(frame),
    },
    Rule {
        id: "scrollable-region-focusable",
        demand: "An area that scrolls can be reached by keyboard",
        impact: "Keyboard users cannot scroll to the rest of it in Safari.",
        details: "Only a browser knows whether the content overflows, so an area with nothing to focus is listed as unchecked.",
        wcag: KEYBOARD,
        ruleset: 2,
        level: RuleSetting::NeedsReview,
        failing: r#"<div style="overflow: auto; height: 80px">Terms</div>"#,
        passing: r#"<div style="overflow: auto; height: 80px" tabindex="0">Terms</div>"#,
        check: Inspection::Dom(scrolling),
    },
    Rule {
        id: "skip-link",
        demand: "A link that skips ahead has somewhere to go",
        impact: "Keyboard users press it and stay where they are.",
        details: "It is for an in-page link with which a whole page starts, or that is kept out of sight before any other link.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r##"<html><a href="#main">Skip</a></html>"##,
        passing: r##"<html><a href="#main">Skip</a><main id="main"></main></html>"##,
        check: Inspection::Dom(skip_link),
    },
];

fn hidden_focus(page: &Context, id: Id) -> Verdict {
    let scene = page.scene;
    if !page.has_aria(id)
        || !scene.hiding(id).is_some_and(|hiding| hiding.by == id && hiding.cause == "aria-hidden")
    {
        return Verdict::Inapplicable;
    }
    let is_guard = |at| {
        ["onFocus", "onfocus"].iter().any(|key| scene.props(at).has(key))
            || (page.role(at).is_none() && scene.descendants(at).is_empty())
    };
    let mut stops = (id..scene.descendants(id).end)
        .filter(|&at| scene.node(at).is_some() && page.is_tabbable(at))
        .peekable();
    if stops.peek().is_none() {
        return Verdict::Pass;
    }
    match stops.find(|&at| !is_guard(at)) {
        None => Verdict::CannotTell("a hidden element may pass its focus on"),
        Some(_) if page.has_open_modal() => {
            Verdict::CannotTell("a modal may keep focus out of the page behind it")
        }
        Some(stop) => Verdict::fail(
            format!("a <{}> takes focus under aria-hidden", page.tag(stop)),
            "write inert in place of aria-hidden, or take it out of the tab order",
        ),
    }
}

fn text(page: &Context, id: Id) -> Verdict {
    if page.stated_role(id) != Some("text") {
        return Verdict::Inapplicable;
    }
    Verdict::unless(
        !page.holds_tab_stop(id),
        "the text holds something that takes focus",
        "remove the role, or move the control out",
    )
}

fn access_key(page: &Context, id: Id) -> Verdict {
    let key = |page: &Context, id| Some(page.element(id).filled("accesskey")?.to_lowercase());
    page.unique(
        id,
        "accesskey",
        key,
        "an earlier element has the same access key",
        "choose another key",
    )
}

fn frame(page: &Context, id: Id) -> Verdict {
    let element = page.element(id);
    if !matches!(element.tag, "iframe" | "frame")
        || ["width", "height"]
            .iter()
            .all(|side| element.integer(side).is_some_and(|size| size <= 1))
    {
        return Verdict::Inapplicable;
    }
    if !page.scene.children(id).any(|child| page.tag(child) == DOCUMENT) {
        return Verdict::CannotTell("the page inside a frame is not in the tree");
    }
    let is_reached = element.integer("tabindex").is_none_or(|index| index >= 0);
    Verdict::unless(
        is_reached || !page.holds_tab_stop(id),
        "the frame has controls, and a negative tabindex",
        "remove the tabindex",
    )
}

fn scrolling(page: &Context, id: Id) -> Verdict {
    let element = page.element(id);
    let scrolls = ["overflow", "overflow-x", "overflow-y"]
        .iter()
        .any(|property| matches!(element.keyword(property), Some("auto" | "scroll")));
    match scrolls
        && !matches!(element.tag, "html" | "body" | "select" | "textarea")
        && page.has_text(id)
    {
        false => Verdict::Inapplicable,
        true if page.is_tabbable(id) || page.holds_tab_stop(id) => Verdict::Pass,
        true => Verdict::CannotTell("only a browser knows whether an area overflows"),
    }
}

/// The place that an in-page link names. `#/` and `#!` start the routes of an app.
pub fn fragment<'a>(page: &Context<'_, 'a>, id: Id) -> Option<&'a str> {
    let name = page.element(id).get("href").filter(|_| page.tag(id) == "a")?.strip_prefix('#')?;
    Some(name).filter(|name| !name.is_empty() && *name != "top" && !name.starts_with(['/', '!']))
}

pub fn has_target(page: &Context, link: Id, name: &str) -> bool {
    page.with_id(link, name).is_some()
        || page
            .first_with("anchor", name, |page, id| Some(page.element(id).get("name")?.to_owned()))
            .is_some()
}

fn skip_link(page: &Context, id: Id) -> Verdict {
    let is_leading = || {
        let first_other = page.first_with("link", "", |page, id| {
            (page.tag(id) == "a" && fragment(page, id).is_none()).then(String::new)
        });
        let first_text = page.first_with("text", "", |page, id| {
            (page.has_own_text(id) && page.is_exposed(id)).then(String::new)
        });
        let is_at_start = first_text.is_none_or(|text| id <= text) || page.paint(id).is_off_screen;
        page.is_whole() && is_at_start && first_other.is_none_or(|other| id < other)
    };
    match fragment(page, id).filter(|_| is_leading()) {
        Some(name) => Verdict::unless(
            has_target(page, id, name),
            "no element has the id that the link goes to",
            "give the start of the content that id",
        ),
        None => Verdict::Inapplicable,
    }
}
