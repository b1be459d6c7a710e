//! Images need a text that stands for them.

use super::Context;
use super::names::keeps_need_for_name;
use crate::engine::audit::rule::{Inspection, NON_TEXT_CONTENT, Rule, RuleSetting, Verdict};
use crate::engine::meaning::Id;

const UNDESCRIBED: &str =
    "Screen reader users hear a file name or just \"image\", and miss what it shows.";

pub const RULES: &[Rule] = &[
    Rule {
        id: "image-alt",
        demand: "An image has a text alternative, or is marked as decoration",
        impact: UNDESCRIBED,
        details: "An empty `alt` marks decoration. One of only spaces does not.",
        wcag: NON_TEXT_CONTENT,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<img src="anvil.png">"#,
        passing: r#"<img src="anvil.png" alt="A cast-iron anvil">"#,
        check: Inspection::Dom(image),
    },
    Rule {
        id: "input-image-alt",
        demand: "An image button has a text alternative",
        impact: "Screen reader users cannot tell what the button does.",
        details: "It is a control, so an empty `alt` does not do.",
        wcag: NON_TEXT_CONTENT,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<input type="image" src="go.png">"#,
        passing: r#"<input type="image" src="go.png" alt="Search">"#,
        check: Inspection::Dom(image_button),
    },
    Rule {
        id: "role-img-alt",
        demand: "An element with the role img has a text alternative",
        impact: UNDESCRIBED,
        details: "The role hides what is inside, so text there does not count.",
        wcag: NON_TEXT_CONTENT,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<span role="img">★★★</span>"#,
        passing: r#"<span role="img" aria-label="Three stars">★★★</span>"#,
        check: Inspection::Dom(role_image),
    },
    Rule {
        id: "svg-img-alt",
        demand: "An SVG with the role of an image has a text alternative",
        impact: UNDESCRIBED,
        details: "The roles are `img`, `graphics-symbol` and `graphics-document`. A `title` element has to be a direct child.",
        wcag: NON_TEXT_CONTENT,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<svg role="img"><circle r="4"></circle></svg>"#,
        passing: r#"<svg role="img"><title>Online</title><circle r="4"></circle></svg>"#,
        check: Inspection::Dom(svg),
    },
];

fn image(page: &Context, id: Id) -> Verdict {
    const FIX: &str = r#"write alt="…" with what it shows, or alt="" if it is decoration"#;
    if page.tag(id) != "img" || !keeps_need_for_name(page, id) {
        return Verdict::Inapplicable;
    }
    match page.element(id).get("alt") {
        _ if page.is_presentational(id) => Verdict::Pass,
        Some(alt) if !alt.is_empty() && alt.trim().is_empty() => {
            Verdict::fail("the image's alt is only spaces", FIX)
        }
        alt => page.named(id, alt.is_some() || page.has_author_name(id), || {
            Verdict::fail("the image has no alt", FIX)
        }),
    }
}

fn image_button(page: &Context, id: Id) -> Verdict {
    let element = page.element(id);
    if element.tag != "input" || element.input_type() != "image" || !keeps_need_for_name(page, id) {
        return Verdict::Inapplicable;
    }
    page.named(
        id,
        element.filled("alt").is_some() || page.has_author_name(id) || page.has_label(id),
        || Verdict::fail("the image button has no name", r#"add alt="…" with what it does"#),
    )
}

fn role_image(page: &Context, id: Id) -> Verdict {
    if !page.states_role(id, "img image")
        || page.is_in_svg(id)
        || matches!(page.tag(id), "img" | "area" | "input" | "object")
    {
        return Verdict::Inapplicable;
    }
    page.named_from_outside(id, page.has_author_name(id), || {
        Verdict::fail(
            "the image has no name",
            r#"add aria-label="…", or aria-hidden="true" if it is decoration"#,
        )
    })
}

fn svg(page: &Context, id: Id) -> Verdict {
    let is_image = || {
        page.states_role(id, "img image graphics-symbol")
            || (page.tag(id) == "svg" && page.states_role(id, "graphics-document"))
    };
    if !page.is_in_svg(id) || !is_image() {
        return Verdict::Inapplicable;
    }
    let title = page.scene.children(id).find(|&child| page.tag(child) == "title");
    let has_title = title.is_some_and(|title| !page.scene.content(title).trim().is_empty());
    page.named(id, has_title || page.has_author_name(id), || {
        Verdict::fail("the SVG has no name", r#"put a <title> first in it, add aria-label="…", or aria-hidden="true" if it is decoration"#)
    })
}
