//! The landmarks by which screen reader users move round a page.

use super::Context;
use crate::engine::audit::rule::{Inspection, Rule, RuleSetting, Verdict};
use crate::engine::meaning::{Id, aria};
use crate::engine::tree::DOCUMENT;

const MISLEADS: &str = "Screen reader users who move by landmarks get a wrong picture of the page.";
const LANDMARKS: &str = "banner complementary contentinfo form main navigation region search";

pub const RULES: &[Rule] = &[
    Rule {
        id: "landmark-banner-is-top-level",
        demand: "A banner landmark is inside no other landmark",
        impact: MISLEADS,
        details: "A dialog starts afresh.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<nav><div role="banner"></div></nav>"#,
        passing: r#"<nav></nav><div role="banner"></div>"#,
        check: Inspection::Dom(|page, id| top_level(page, id, "banner")),
    },
    Rule {
        id: "landmark-contentinfo-is-top-level",
        demand: "A contentinfo landmark is inside no other landmark",
        impact: MISLEADS,
        details: "A dialog starts afresh.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<nav><div role="contentinfo"></div></nav>"#,
        passing: r#"<nav></nav><div role="contentinfo"></div>"#,
        check: Inspection::Dom(|page, id| top_level(page, id, "contentinfo")),
    },
    Rule {
        id: "landmark-main-is-top-level",
        demand: "A main landmark is inside no other landmark",
        impact: MISLEADS,
        details: "A dialog starts afresh.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<nav><div role="main"></div></nav>"#,
        passing: r#"<nav></nav><div role="main"></div>"#,
        check: Inspection::Dom(|page, id| top_level(page, id, "main")),
    },
    Rule {
        id: "landmark-no-duplicate-banner",
        demand: "There is at most one banner landmark",
        impact: MISLEADS,
        details: "A `header` is one, unless it is inside a section or the like. Each frame and each dialog may have its own.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<header></header><header></header>",
        passing: "<header></header>",
        check: Inspection::Dom(|page, id| only_one(page, id, "banner")),
    },
    Rule {
        id: "landmark-no-duplicate-contentinfo",
        demand: "There is at most one contentinfo landmark",
        impact: MISLEADS,
        details: "A `footer` is one, unless it is inside a section or the like. Each frame and each dialog may have its own.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<footer></footer><footer></footer>",
        passing: "<footer></footer>",
        check: Inspection::Dom(|page, id| only_one(page, id, "contentinfo")),
    },
    Rule {
        id: "landmark-no-duplicate-main",
        demand: "There is at most one main landmark",
        impact: MISLEADS,
        details: "A `main` is one. Each frame and each dialog may have its own.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<main></main><main></main>",
        passing: "<main></main>",
        check: Inspection::Dom(|page, id| only_one(page, id, "main")),
    },
    Rule {
        id: "landmark-unique",
        demand: "Landmarks with one role have different names",
        impact: "Screen reader users cannot tell them apart in their list of landmarks.",
        details: "Two without a name count as alike.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<nav></nav><nav></nav>",
        passing: r#"<nav aria-label="Shop"></nav><nav aria-label="Account"></nav>"#,
        check: Inspection::Dom(unique),
    },
    Rule {
        id: "landmark-one-main",
        demand: "A page has a main landmark",
        impact: "Screen reader users cannot jump to the content.",
        details: "It is only for whole pages, and one with an open modal passes.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<html><p>Anvils</p></html>",
        passing: "<html><main>Anvils</main></html>",
        check: Inspection::Dom(has_main),
    },
    Rule {
        id: "region",
        demand: "All of a page's content is inside landmarks",
        impact: "Screen reader users who move by landmarks miss the rest.",
        details: "It is only for whole pages. Dialogs, live regions, buttons and skip links may stand outside.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<html><main>Anvils</main><p>Sale</p></html>",
        passing: "<html><main>Anvils</main><aside>Sale</aside></html>",
        check: Inspection::Dom(region),
    },
];

fn is_landmark(page: &Context, id: Id) -> bool {
    let is_named = || !matches!(page.role(id), Some("form" | "region")) || page.has_author_name(id);
    page.role(id).is_some_and(|role| aria::lists(LANDMARKS, role)) && is_named()
}

fn starts_afresh(page: &Context, id: Id) -> bool {
    page.tag(id) == DOCUMENT || matches!(page.role(id), Some("dialog" | "alertdialog"))
}

/// Tells the landmarks of one page or dialog from those of another.
fn home(page: &Context, id: Id) -> Option<Id> {
    page.scene.ancestors(id).find(|&above| starts_afresh(page, above))
}

fn top_level(page: &Context, id: Id, role: &str) -> Verdict {
    if page.role(id) != Some(role) {
        return Verdict::Inapplicable;
    }
    let mut above = page.scene.ancestors(id).take_while(|&above| !starts_afresh(page, above));
    match above
        .find(|&above| is_landmark(page, above) && page.role(above) != Some("form"))
        .and_then(|outer| page.role(outer))
    {
        Some(outer) => Verdict::fail(
            format!("the {role} landmark is inside a {outer} landmark"),
            "move it out, or make it a plain container",
        ),
        None => Verdict::Pass,
    }
}

fn only_one(page: &Context, id: Id, role: &'static str) -> Verdict {
    if page.role(id) != Some(role) {
        return Verdict::Inapplicable;
    }
    let key =
        |page: &Context, id| (page.role(id) == Some(role)).then(|| format!("{:?}", home(page, id)));
    page.unique(
        id,
        role,
        key,
        &format!("there is an earlier {role} landmark"),
        "keep one, and make the others plain containers",
    )
}

fn unique(page: &Context, id: Id) -> Verdict {
    let key = |page: &Context, id| {
        is_landmark(page, id).then(|| {
            format!(
                "{:?} {:?} {}",
                home(page, id),
                page.role(id),
                page.scene.name(id).to_lowercase()
            )
        })
    };
    page.unique(
        id,
        "landmark",
        key,
        "an earlier landmark has the same role and name",
        r#"tell them apart with aria-label="…""#,
    )
}

fn has_main(page: &Context, id: Id) -> Verdict {
    if !page.is_page(id) {
        return Verdict::Inapplicable;
    }
    Verdict::unless(
        page.has_open_modal() || page.shows(|id| page.role(id) == Some("main")),
        "the page has no main landmark",
        "put its content in a <main>",
    )
}

/// It judges the outermost elements that hold no landmark.
fn region(page: &Context, id: Id) -> Verdict {
    let scene = page.scene;
    let Some(parent) = scene.parent(id).filter(|_| page.is_whole()) else {
        return Verdict::Inapplicable;
    };
    let may_stand_outside = |at| {
        is_landmark(page, at)
            || matches!(
                page.role(at),
                Some("dialog" | "alertdialog" | "alert" | "status" | "log" | "button")
            )
            || matches!(page.element(at).get("aria-live"), Some("polite" | "assertive"))
            || matches!(page.tag(at), "iframe" | "svg")
            || super::keyboard::fragment(page, at).is_some()
    };
    let holds_some = |at| {
        page.tag(at) == "body"
            || page
                .regions
                .get_or_init(|| scene.following(may_stand_outside))
                .inside(scene.descendants(at))
                .is_some()
    };
    let is_content = |at| {
        page.is_exposed(at)
            && (scene.text(at).is_some_and(|text| !text.trim().is_empty())
                || matches!(page.role(at), Some("img" | "textbox")))
    };
    if !(page.tag(id) == "body" || holds_some(parent)) || scene.ancestors(id).any(may_stand_outside)
    {
        return Verdict::Inapplicable;
    }
    let is_stray = !may_stand_outside(id)
        && match holds_some(id) {
            true => {
                scene.children(id).any(|child| scene.text(child).is_some() && is_content(child))
            }
            false => (id..scene.descendants(id).end).any(is_content),
        };
    Verdict::unless(
        !is_stray,
        "it has content outside any landmark",
        "put it in a <main>, a <header>, a <nav>, an <aside> or a <footer>",
    )
}
