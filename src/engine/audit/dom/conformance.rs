//! ARIA that is valid in itself, but wrong for the element that has it.

use super::Context;
use crate::engine::audit::rule::{Inspection, NAME_ROLE_VALUE, Rule, RuleSetting, Verdict};
use crate::engine::meaning::{Id, aria};

pub const RULES: &[Rule] = &[
    Rule {
        id: "aria-allowed-role",
        demand: "A role is one that its element may have",
        impact: "Screen readers announce one thing while the element behaves as another.",
        details: "It follows ARIA in HTML. A `div`, a `span` and most other plain elements may have any role.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<ul role="button"></ul>"#,
        passing: r#"<ul role="menu"></ul>"#,
        check: Inspection::Dom(allowed_role),
    },
    Rule {
        id: "aria-prohibited-attr",
        demand: "An element that cannot be named has no ARIA name",
        impact: "Many screen readers drop the name, so their users miss it.",
        details: "It is for elements with no role, and roles such as `paragraph`. One that has text \
            of its own cannot be judged, and a part of a control is left alone.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<div aria-label="Four stars"></div>"#,
        passing: r#"<div role="img" aria-label="Four stars"></div>"#,
        check: Inspection::Dom(prohibited),
    },
    Rule {
        id: "aria-conditional-attr",
        demand: "An ARIA state agrees with where it stands",
        impact: "Screen reader users hear a state that is not true, or has no meaning there.",
        details: "A checkbox input's `aria-checked` has to be its real state. Only the rows of a `treegrid` have levels and positions, and can be expanded.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<input type="checkbox" aria-checked="true">"#,
        passing: r#"<input type="checkbox" aria-checked="true" checked>"#,
        check: Inspection::Dom(conditional),
    },
    Rule {
        id: "aria-deprecated-role",
        demand: "No role is one that ARIA has withdrawn",
        impact: "Screen readers may no longer know the role.",
        details: "They are `directory`, `doc-biblioentry` and `doc-endnote`.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<div role="directory"></div>"#,
        passing: r#"<div role="list"></div>"#,
        check: Inspection::Dom(deprecated),
    },
    Rule {
        id: "aria-braille-equivalent",
        demand: "A braille label or description stands beside a spoken one",
        impact: "People who listen are told nothing where braille readers are.",
        details: "`aria-braillelabel` needs a name, and `aria-brailleroledescription` needs `aria-roledescription`.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<button aria-braillelabel="****"></button>"#,
        passing: r#"<button aria-braillelabel="****">Four stars</button>"#,
        check: Inspection::Dom(braille),
    },
    Rule {
        id: "presentation-role-conflict",
        demand: "Decoration takes no focus and has no ARIA attribute",
        impact: "Browsers announce it after all, so screen reader users meet something that was meant to be passed over.",
        details: r#"It is for `role="none"`, `role="presentation"` and an image with an empty `alt`."#,
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<img src="line.png" alt="" tabindex="0">"#,
        passing: r#"<img src="line.png" alt="">"#,
        check: Inspection::Dom(conflict),
    },
    Rule {
        id: "duplicate-id-aria",
        demand: "An id that a label or ARIA refers to belongs to one element",
        impact: "Screen reader users hear the label or the description of another element.",
        details: "Ids that nothing refers to are left alone. Each shadow tree and each frame has its own ids.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Warn,
        failing: r#"<label for="a">Town</label><input id="a"><input id="a">"#,
        passing: r#"<label for="a">Town</label><input id="a">"#,
        check: Inspection::Markup(duplicate_id),
    },
];

const BUTTON: &str = "checkbox combobox gridcell link menuitem menuitemcheckbox menuitemradio option radio separator slider switch tab treeitem";

/// The roles that an element may have besides its own, unless it may have any.
fn other_roles(page: &Context, id: Id) -> Option<&'static str> {
    let element = page.element(id);
    let parent_is =
        |role| page.scene.parent(id).is_some_and(|parent| page.role(parent) == Some(role));
    let is_in_table = || {
        page.scene
            .ancestors(id)
            .find(|&above| page.tag(above) == "table")
            .is_some_and(|table| !page.is_presentational(table))
    };
    Some(match (element.tag, element.input_type()) {
        ("a", _) if element.has("href") => {
            "button checkbox menuitem menuitemcheckbox menuitemradio option radio switch tab treeitem"
        }
        ("area", _) if !element.has("href") => "button link",
        ("article", _) => "application document feed main none region",
        ("aside", _) => "feed none note region search complementary",
        ("audio" | "video", _) => "application",
        ("br" | "wbr" | "hr", _) => "none",
        ("button", _) | ("input", "button" | "image" | "reset" | "submit") => BUTTON,
        ("dialog", _) => "alertdialog",
        ("dl", _) => "group list none",
        ("dt", _) => "listitem",
        ("embed" | "iframe" | "object", _) => "application document img none",
        ("fieldset", _) => "none radiogroup",
        ("figcaption", _) => "group none",
        ("footer", _) => "contentinfo group none",
        ("header", _) => "banner group none",
        ("form", _) => "form none search",
        ("h1" | "h2" | "h3" | "h4" | "h5" | "h6", _) => "none tab",
        ("img", _) if element.filled("alt").is_some() || page.has_author_name(id) => {
            "button checkbox link math menuitem menuitemcheckbox menuitemradio meter option \
                progressbar radio scrollbar separator slider switch tab treeitem none"
        }
        ("img", _) => "img none",
        ("input", "checkbox") if element.has("aria-pressed") => {
            "button menuitemcheckbox option switch"
        }
        ("input", "checkbox") => "menuitemcheckbox option switch",
        ("input", "radio") => "menuitemradio",
        ("input", "text" | "search" | "tel" | "url" | "email") => "combobox searchbox spinbutton",
        ("li", _) if parent_is("list") => "none separator",
        ("menu" | "ol" | "ul", _) => {
            "directory group listbox menu menubar none radiogroup tablist toolbar tree"
        }
        ("nav", _) => "menu menubar none tablist",
        ("search", _) => "form group none region",
        ("section", _) => {
            "alert alertdialog application banner complementary contentinfo dialog document feed \
                group log main marquee navigation none note region search status tabpanel"
        }
        ("select", _) => "menu",
        ("td" | "th" | "tr", _) if is_in_table() => "cell columnheader gridcell row rowheader",
        (
            "area" | "body" | "caption" | "datalist" | "dd" | "details" | "html" | "input"
            | "label" | "legend" | "main" | "meter",
            _,
        )
        | ("optgroup" | "option" | "picture" | "progress" | "textarea", _) => "",
        _ => return None,
    })
}

fn allowed_role(page: &Context, id: Id) -> Verdict {
    let Some(role) = page.stated_role(id) else { return Verdict::Inapplicable };
    let spelt = if aria::is_presentational(role) {
        "none"
    } else {
        crate::engine::meaning::roles::common(role)
    };
    let is_allowed = |others| {
        role.starts_with("doc-")
            || aria::lists(others, spelt)
            || page.implicit_role(id) == Some(spelt)
    };
    Verdict::unless(
        other_roles(page, id).is_none_or(is_allowed),
        format!("a <{}> cannot have the role {role}", page.tag(id)),
        "remove the role, or use the element that has it by nature, or a <div>",
    )
}

fn prohibited(page: &Context, id: Id) -> Verdict {
    const NAMELESS: &str = "caption code deletion emphasis insertion mark none paragraph presentation strong subscript suggestion superscript";
    const NAMED_WITHOUT_ROLE: &str = "abbr address audio blockquote canvas dl embed figcaption \
        footer form header hgroup html iframe label legend object section svg time video";
    let element = page.element(id);
    let Some(name) = ["aria-label", "aria-labelledby"]
        .into_iter()
        .find(|name| page.has_aria(id) && element.filled(name).is_some())
    else {
        return Verdict::Inapplicable;
    };
    let is_in_control =
        || page.scene.ancestors(id).find_map(|above| page.role(above)).is_some_and(aria::is_widget);
    let is_nameless = match page.role(id) {
        Some(role) => aria::lists(NAMELESS, role),
        None => {
            !aria::lists(NAMED_WITHOUT_ROLE, element.tag) && !page.is_in_svg(id) && !is_in_control()
        }
    };
    match is_nameless {
        true if element.tag.contains('-') => {
            Verdict::CannotTell("a custom element may get its role from script")
        }
        true if page.has_text(id) => {
            Verdict::CannotTell("screen readers differ on an ARIA name without a role")
        }
        _ => Verdict::unless(
            !is_nameless,
            format!("{name} is on a <{}> that cannot be named", element.tag),
            "give it a role that takes a name, such as img or group, or write the words as text",
        ),
    }
}

fn conditional(page: &Context, id: Id) -> Verdict {
    let element = page.element(id);
    if !page.has_aria(id) {
        return Verdict::Inapplicable;
    }
    if let ("input", "checkbox", Some(stated)) =
        (element.tag, element.input_type(), element.filled("aria-checked"))
    {
        let real = if element.has("indeterminate") {
            "mixed"
        } else if element.has("checked") {
            "true"
        } else {
            "false"
        };
        return Verdict::unless(
            stated.eq_ignore_ascii_case(real),
            "aria-checked is not the checkbox's real state",
            "remove it, and set checked or indeterminate",
        );
    }
    let of_tree = ["aria-expanded", "aria-level", "aria-posinset", "aria-setsize"]
        .into_iter()
        .find(|name| element.has(name));
    let table = || {
        page.scene
            .ancestors(id)
            .filter_map(|above| page.role(above))
            .find(|role| aria::lists("grid table treegrid", role))
    };
    match of_tree.filter(|_| page.role(id) == Some("row")).and_then(|name| Some((name, table()?))) {
        Some((name, table)) => Verdict::unless(
            table == "treegrid",
            format!("{name} is on a row of a {table}"),
            r#"remove it, or give the table role="treegrid""#,
        ),
        None => Verdict::Inapplicable,
    }
}

fn deprecated(page: &Context, id: Id) -> Verdict {
    let Some(role) = page.stated_role(id) else { return Verdict::Inapplicable };
    let is_current = !aria::lists("directory doc-biblioentry doc-endnote", role);
    Verdict::unless(
        is_current,
        format!("the role {role} is deprecated"),
        "use list for the whole, and listitem for each entry",
    )
}

fn braille(page: &Context, id: Id) -> Verdict {
    let has = |name| page.has_aria(id) && page.element(id).filled(name).is_some();
    let label = has("aria-braillelabel").then(|| {
        Verdict::unless(
            !page.scene.name(id).is_empty(),
            "it has a braille label and no name",
            "give it text, or an aria-label",
        )
    });
    let description = has("aria-brailleroledescription").then(|| {
        Verdict::unless(
            has("aria-roledescription"),
            "its role is described only in braille",
            "add aria-roledescription",
        )
    });
    Verdict::worst(label.into_iter().chain(description))
}

fn conflict(page: &Context, id: Id) -> Verdict {
    let is_blank_image = page.tag(id) == "img"
        && page.element(id).get("alt") == Some("")
        && page.stated_role(id).is_none();
    let has_own_role = || page.tag(id) == "svg" || page.implicit_role(id).is_some();
    let is_decoration =
        is_blank_image || (page.states_role(id, "none presentation") && has_own_role());
    if !is_decoration {
        return Verdict::Inapplicable;
    }
    Verdict::unless(
        !page.must_be_exposed(id),
        "it is marked as decoration, but takes focus or has an ARIA attribute",
        "remove one or the other",
    )
}

fn duplicate_id(page: &Context, id: Id) -> Verdict {
    let Some(first) = page.element(id).filled("id").and_then(|own| page.with_id(id, own)) else {
        return Verdict::Inapplicable;
    };
    let references = [
        "aria-labelledby",
        "aria-describedby",
        "aria-controls",
        "aria-owns",
        "aria-activedescendant",
        "aria-errormessage",
        "for",
    ];
    if !references.into_iter().any(|name| page.referrer(first, name).is_some()) {
        return Verdict::Inapplicable;
    }
    Verdict::unless(
        first == id,
        "an earlier element has the same id",
        "give each its own id, as useId() does",
    )
}
