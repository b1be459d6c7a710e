//! More things that need a name, and names that mislead.

use super::Context;
use super::names::{Content, by_role};
use crate::engine::audit::rule::{
    Inspection, NAME_ROLE_VALUE, NON_TEXT_CONTENT, Rule, RuleSetting, Verdict,
};
use crate::engine::meaning::{Id, aria};

const UNNAMED: &str = "Screen reader users hear only its role.";

pub const RULES: &[Rule] = &[
    Rule {
        id: "aria-tab-name",
        demand: "An element with the role tab has a name",
        impact: UNNAMED,
        details: "Its content counts.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<div role="tab"></div>"#,
        passing: r#"<div role="tab">Inbox</div>"#,
        check: Inspection::Dom(|page, id| by_role(page, id, "tab", Content::Names)),
    },
    Rule {
        id: "aria-treeitem-name",
        demand: "An element with the role treeitem has a name",
        impact: UNNAMED,
        details: "Its content counts.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<div role="treeitem"></div>"#,
        passing: r#"<div role="treeitem">Tools</div>"#,
        check: Inspection::Dom(|page, id| by_role(page, id, "treeitem", Content::Names)),
    },
    Rule {
        id: "aria-tooltip-name",
        demand: "An element with the role tooltip has a name",
        impact: UNNAMED,
        details: "Its content counts.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<div role="tooltip"></div>"#,
        passing: r#"<div role="tooltip">Copy</div>"#,
        check: Inspection::Dom(|page, id| by_role(page, id, "tooltip", Content::Names)),
    },
    Rule {
        id: "aria-meter-name",
        demand: "An element with the role meter has a name",
        impact: UNNAMED,
        details: "Text inside it does not name it.",
        wcag: NON_TEXT_CONTENT,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<div role="meter" aria-valuenow="4"></div>"#,
        passing: r#"<div role="meter" aria-valuenow="4" aria-label="Strength"></div>"#,
        check: Inspection::Dom(|page, id| by_role(page, id, "meter", Content::DoesNotName)),
    },
    Rule {
        id: "summary-name",
        demand: "The summary of a details has a name",
        impact: UNNAMED,
        details: "Its content counts.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<details><summary></summary></details>",
        passing: "<details><summary>More</summary></details>",
        check: Inspection::Dom(summary),
    },
    Rule {
        id: "label-title-only",
        demand: "A field has more than a tooltip for its label",
        impact: "People who use a keyboard or a touch screen never see what it asks for.",
        details: "It is for a field that has only `title` or `aria-describedby`.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<input title="Town">"#,
        passing: r#"<label>Town <input title="Town"></label>"#,
        check: Inspection::Dom(title_only),
    },
    Rule {
        id: "form-field-multiple-labels",
        demand: "A field has one label element",
        impact: "Some screen readers say only the first label, and some only the last.",
        details: "Hidden labels do not count, and `aria-labelledby` settles it.",
        wcag: Some("3.3.2 Labels or Instructions (A)"),
        ruleset: 2,
        level: RuleSetting::Warn,
        failing: r#"<label for="a">Town</label><label for="a">Required</label><input id="a">"#,
        passing: r#"<label for="a">Town</label><input id="a">"#,
        check: Inspection::Dom(one_label),
    },
    Rule {
        id: "label-content-name-mismatch",
        demand: "A control's name holds the words that it shows",
        impact: "Voice control users say what they see, and nothing happens.",
        details: "Letter case and punctuation do not count, and one letter is taken for an icon. A word may be an icon font's ligature, so it is a warning.",
        wcag: Some("2.5.3 Label in Name (A)"),
        ruleset: 2,
        level: RuleSetting::Warn,
        failing: r#"<button aria-label="Next">Pay now</button>"#,
        passing: r#"<button aria-label="Pay now by card">Pay now</button>"#,
        check: Inspection::Dom(shows_name),
    },
];

fn summary(page: &Context, id: Id) -> Verdict {
    if page.tag(id) != "summary"
        || page.scene.parent(id).is_none_or(|parent| page.tag(parent) != "details")
    {
        return Verdict::Inapplicable;
    }
    page.named(id, page.has_content_name(id) || page.has_author_name(id), || {
        Verdict::fail("the summary has no name", "put text in it")
    })
}

fn is_field(page: &Context, id: Id) -> bool {
    let element = page.element(id);
    matches!(element.tag, "select" | "textarea")
        || (element.tag == "input" && !element.is_text_button() && element.input_type() != "image")
}

fn title_only(page: &Context, id: Id) -> Verdict {
    if !is_field(page, id)
        || !["title", "aria-describedby"].iter().any(|name| page.element(id).filled(name).is_some())
    {
        return Verdict::Inapplicable;
    }
    page.named_from_outside(id, page.has_label(id) || page.has_aria_name(id), || {
        Verdict::fail("the field has only a title or a description", "add a <label>")
    })
}

fn one_label(page: &Context, id: Id) -> Verdict {
    if !is_field(page, id) || page.labels_of(id).is_empty() {
        return Verdict::Inapplicable;
    }
    let shown = page.labels_of(id).iter().filter(|&&label| page.is_exposed(label)).count();
    Verdict::unless(
        shown < 2 || page.has_aria_name(id),
        format!("the field has {shown} labels"),
        "join them, or list them in aria-labelledby",
    )
}

fn shows_name(page: &Context, id: Id) -> Verdict {
    const NAMED_BY_CONTENT: &str =
        "button checkbox link menuitem menuitemcheckbox menuitemradio option radio switch tab";
    let scene = page.scene;
    if !page.has_aria(id)
        || !page.role(id).is_some_and(|role| aria::lists(NAMED_BY_CONTENT, role))
        || !page.has_aria_name(id)
    {
        return Verdict::Inapplicable;
    }
    let letters = |text: &str| {
        text.chars()
            .filter(|c| c.is_alphanumeric())
            .flat_map(char::to_lowercase)
            .collect::<String>()
    };
    let is_seen =
        |&at: &Id| page.is_exposed(at) && !page.is_in_svg(at) && !page.paint(at).is_off_screen;
    let shown: String = scene
        .descendants(id)
        .filter(is_seen)
        .filter_map(|at| scene.text(at))
        .map(letters)
        .collect();
    if shown.chars().nth(1).is_none() {
        return Verdict::Inapplicable;
    }
    Verdict::unless(
        letters(scene.name(id)).contains(&shown),
        "its name does not hold the words that it shows",
        "start the label with those words, or remove the label",
    )
}
