//! Controls, dialogs and frames need a name.

use super::Context;
use crate::engine::audit::rule::{
    Inspection, NAME_ROLE_VALUE, NON_TEXT_CONTENT, Rule, RuleSetting, Verdict,
};
use crate::engine::meaning::{Id, aria};

const UNNAMED_CONTROL: &str =
    "Screen reader users hear only its role, and voice control users have nothing to call it.";
const UNNAMED_FIELD: &str = "Screen reader users are not told what to enter or choose.";

pub const RULES: &[Rule] = &[
    Rule {
        id: "button-name",
        demand: "A button has a name",
        impact: UNNAMED_CONTROL,
        details: "The name can come from its content, a `label`, `aria-label`, `aria-labelledby` or `title`.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<button><svg></svg></button>"#,
        passing: r#"<button aria-label="Close"><svg></svg></button>"#,
        check: Inspection::Dom(button),
    },
    Rule {
        id: "input-button-name",
        demand: "An input that is a button has a name",
        impact: UNNAMED_CONTROL,
        details: "Browsers name a submit or reset button that has no `value` at all. An empty `value` takes that name away.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<input type="button">"#,
        passing: r#"<input type="button" value="Apply">"#,
        check: Inspection::Dom(input_button),
    },
    Rule {
        id: "link-name",
        demand: "A link has a name",
        impact: "Screen reader users hear an address or nothing, and cannot tell where the link goes.",
        details: "It is for every `a` with an `href`. The `alt` of an image inside counts, and hidden text does not.",
        wcag: Some("2.4.4 Link Purpose (In Context) (A)"),
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<a href="/"><img src="logo.svg" alt=""></a>"#,
        passing: r#"<a href="/"><img src="logo.svg" alt="Home"></a>"#,
        check: Inspection::Dom(link),
    },
    Rule {
        id: "label",
        demand: "An input or a textarea has a label",
        impact: UNNAMED_FIELD,
        details: "A `label` that is not hidden counts, and so do `aria-label`, `aria-labelledby`, `title` and `placeholder`.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<span>Email</span> <input id="email">"#,
        passing: r#"<label for="email">Email</label> <input id="email">"#,
        check: Inspection::Dom(field),
    },
    Rule {
        id: "select-name",
        demand: "A select has a label",
        impact: UNNAMED_FIELD,
        details: "Its options do not name it, not even a first one that reads as a prompt.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<select><option>Size</option></select>"#,
        passing: r#"<label>Size <select><option>Small</option></select></label>"#,
        check: Inspection::Dom(select),
    },
    Rule {
        id: "frame-title",
        demand: "A frame has a name",
        impact: "Screen reader users have to enter the frame to learn what it holds.",
        details: "A frame with a negative `tabindex` is left alone.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<iframe src="map.html"></iframe>"#,
        passing: r#"<iframe src="map.html" title="Map of our shops"></iframe>"#,
        check: Inspection::Dom(frame),
    },
    Rule {
        id: "aria-command-name",
        demand: "An element with the role button, link or menuitem has a name",
        impact: UNNAMED_CONTROL,
        details: "Elements that HTML has its own way to name are left to their own rules.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<div role="button" tabindex="0"></div>"#,
        passing: r#"<div role="button" tabindex="0">Play</div>"#,
        check: Inspection::Dom(|page, id| {
            by_role(page, id, "button link menuitem", Content::Names)
        }),
    },
    Rule {
        id: "aria-toggle-field-name",
        demand: "An element with the role of a checkbox, radio, switch or option has a name",
        impact: "Screen reader users hear that something is on or off, but not what.",
        details: "Menu items that can be checked count too. A `label` only names HTML's own controls.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<span role="switch" aria-checked="true"></span>"#,
        passing: r#"<span role="switch" aria-checked="true" aria-label="Dark mode"></span>"#,
        check: Inspection::Dom(|page, id| {
            by_role(
                page,
                id,
                "checkbox menuitemcheckbox menuitemradio option radio switch",
                Content::Names,
            )
        }),
    },
    Rule {
        id: "aria-input-field-name",
        demand: "An element with the role of a text field, combobox, listbox, slider or spinbutton has a name",
        impact: UNNAMED_FIELD,
        details: "Its content is its value, and no name. A combobox's own list, and a combobox around an input, are left alone.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<div role="textbox" contenteditable="true">Dear Ada</div>"#,
        passing: r#"<div role="textbox" contenteditable="true" aria-label="Message">Dear Ada</div>"#,
        check: Inspection::Dom(aria_field),
    },
    Rule {
        id: "aria-dialog-name",
        demand: "An element with the role dialog or alertdialog has a name",
        impact: "Screen reader users are moved into a dialog without being told what it is for.",
        details: "A heading inside does not name it until `aria-labelledby` points there.",
        wcag: None,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<div role="dialog"><h2>Share</h2></div>"#,
        passing: r#"<div role="dialog" aria-labelledby="share"><h2 id="share">Share</h2></div>"#,
        check: Inspection::Dom(|page, id| {
            by_role(page, id, "dialog alertdialog", Content::DoesNotName)
        }),
    },
    Rule {
        id: "aria-progressbar-name",
        demand: "An element with the role progressbar has a name",
        impact: "Screen reader users hear that something is in progress, but not what.",
        details: "Text inside it does not name it.",
        wcag: NON_TEXT_CONTENT,
        ruleset: 1,
        level: RuleSetting::Error,
        failing: r#"<div role="progressbar" aria-valuenow="40"></div>"#,
        passing: r#"<div role="progressbar" aria-valuenow="40" aria-label="Upload"></div>"#,
        check: Inspection::Dom(|page, id| by_role(page, id, "progressbar", Content::DoesNotName)),
    },
];

#[derive(PartialEq)]
pub enum Content {
    Names,
    DoesNotName,
}

/// False if its author made it something that needs no name, such as a separator.
pub fn keeps_need_for_name(page: &Context, id: Id) -> bool {
    page.stated_role(id).is_none_or(|role| {
        aria::is_presentational(role) || aria::needs_name(role) || page.is_focusable(id)
    })
}

fn is_labelled(page: &Context, id: Id) -> bool {
    page.has_author_name(id) || page.has_label(id) || page.is_presentational(id)
}

fn button(page: &Context, id: Id) -> Verdict {
    if page.tag(id) != "button" || !keeps_need_for_name(page, id) {
        return Verdict::Inapplicable;
    }
    page.named(id, page.has_content_name(id) || is_labelled(page, id), || {
        Verdict::fail(
            "the button has no name",
            r#"put text in it, or add aria-label="…" if it shows only an icon"#,
        )
    })
}

fn input_button(page: &Context, id: Id) -> Verdict {
    let element = page.element(id);
    if !element.is_text_button() || !keeps_need_for_name(page, id) {
        return Verdict::Inapplicable;
    }
    let has_default = element.input_type() != "button" && !element.has("value");
    page.named(
        id,
        has_default || element.filled("value").is_some() || is_labelled(page, id),
        || Verdict::fail("the button has no name", r#"add value="…" with what it does"#),
    )
}

fn link(page: &Context, id: Id) -> Verdict {
    if page.tag(id) != "a" || !page.element(id).has("href") {
        return Verdict::Inapplicable;
    }
    page.named(id, page.has_content_name(id) || page.has_author_name(id), || {
        Verdict::fail(
            "the link has no name",
            r#"put text in it, give its image alt="…", or add aria-label="…""#,
        )
    })
}

fn field(page: &Context, id: Id) -> Verdict {
    let element = page.element(id);
    let is_input =
        element.tag == "input" && !element.is_text_button() && element.input_type() != "image";
    if !is_input && element.tag != "textarea" {
        return Verdict::Inapplicable;
    }
    page.named(id, element.filled("placeholder").is_some() || is_labelled(page, id), || {
        unlabelled(page, id)
    })
}

fn select(page: &Context, id: Id) -> Verdict {
    if page.tag(id) != "select" {
        return Verdict::Inapplicable;
    }
    page.named(id, is_labelled(page, id), || unlabelled(page, id))
}

fn unlabelled(page: &Context, id: Id) -> Verdict {
    let fix = format!(
        r#"add <label {}="…"> with its id, put it inside a <label>, or add aria-label="…""#,
        page.spell("for")
    );
    Verdict::fail(format!("the {} has no label", page.tag(id)), fix)
}

fn frame(page: &Context, id: Id) -> Verdict {
    if !matches!(page.tag(id), "iframe" | "frame")
        || page.element(id).integer("tabindex").is_some_and(|index| index < 0)
    {
        return Verdict::Inapplicable;
    }
    page.named(id, page.has_author_name(id) || page.is_presentational(id), || {
        Verdict::fail("the frame has no name", r#"add title="…" with what it shows"#)
    })
}

fn aria_field(page: &Context, id: Id) -> Verdict {
    let scene = page.scene;
    let is_combobox = |id| page.role(id) == Some("combobox");
    let is_part_of_another = match page.stated_role(id) {
        Some("combobox") => scene.descendants(id).any(|inner| {
            page.tag(inner) == "input" && page.element(inner).input_type() != "hidden"
        }),
        Some("listbox") => {
            let parent = scene
                .ancestors(id)
                .find(|&above| page.role(above).is_some() && !page.is_presentational(above));
            [parent, page.referrer(id, "aria-controls"), page.referrer(id, "aria-owns")]
                .into_iter()
                .flatten()
                .any(is_combobox)
        }
        _ => false,
    };
    if is_part_of_another {
        return Verdict::Inapplicable;
    }
    by_role(page, id, "combobox listbox searchbox slider spinbutton textbox", Content::DoesNotName)
}

pub fn by_role(page: &Context, id: Id, roles: &str, content: Content) -> Verdict {
    const NAMED_BY_HTML: &str =
        "area br button fieldset figure hr img input output select summary svg table textarea";
    let Some(role) = page.stated_role(id).filter(|role| aria::lists(roles, role)) else {
        return Verdict::Inapplicable;
    };
    if aria::lists(NAMED_BY_HTML, page.tag(id))
        || (page.tag(id) == "a" && page.element(id).has("href"))
    {
        return Verdict::Inapplicable;
    }
    let fail = |fix| Verdict::fail(format!("the {role} has no name"), fix);
    if content == Content::Names {
        let has_name = page.has_author_name(id) || page.has_content_name(id);
        return page.named(id, has_name, || fail(r#"put text in it, or add aria-label="…""#));
    }
    page.named_from_outside(id, page.has_author_name(id), || {
        fail(r#"add aria-labelledby="…" with the id of its visible title, or aria-label="…""#)
    })
}
