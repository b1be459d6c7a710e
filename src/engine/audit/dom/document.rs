//! What a whole page has to say about itself.

use super::Context;
use crate::engine::audit::rule::{Inspection, RELATIONSHIPS, Rule, RuleSetting, Verdict, quoted};
use crate::engine::meaning::Id;

const WRONG_VOICE: &str = "Screen readers pronounce the words as those of another language.";
const NO_ZOOM: &str = "People with low vision cannot make it large enough to read.";
const PAGE_LANGUAGE: Option<&str> = Some("3.1.1 Language of Page (A)");

pub const RULES: &[Rule] = &[
    Rule {
        id: "document-title",
        demand: "A page has a title",
        impact: "Screen reader users hear an address for the page, and nobody can tell its tab from others.",
        details: "It is only for whole pages. The first `title` counts.",
        wcag: Some("2.4.2 Page Titled (A)"),
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<html><p>Anvils</p></html>",
        passing: "<html><title>Anvils</title></html>",
        check: Inspection::Dom(title),
    },
    Rule {
        id: "html-has-lang",
        demand: "A page says what language it is in",
        impact: WRONG_VOICE,
        details: "It is only for whole pages. `xml:lang` alone does not do.",
        wcag: PAGE_LANGUAGE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<html></html>",
        passing: r#"<html lang="en"></html>"#,
        check: Inspection::Dom(has_language),
    },
    Rule {
        id: "html-lang-valid",
        demand: "The language of a page is one that exists",
        impact: WRONG_VOICE,
        details: "Only the first part of the tag is looked at.",
        wcag: PAGE_LANGUAGE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<html lang="english"></html>"#,
        passing: r#"<html lang="en-GB"></html>"#,
        check: Inspection::Dom(page_language),
    },
    Rule {
        id: "html-xml-lang-mismatch",
        demand: "A page's lang and xml:lang are one language",
        impact: WRONG_VOICE,
        details: "Their regions may differ.",
        wcag: PAGE_LANGUAGE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<html lang="en" xml:lang="fr"></html>"#,
        passing: r#"<html lang="en" xml:lang="en-GB"></html>"#,
        check: Inspection::Dom(same_language),
    },
    Rule {
        id: "valid-lang",
        demand: "The language of a passage is one that exists",
        impact: WRONG_VOICE,
        details: "It is for an element whose `lang` is the nearest one to some words.",
        wcag: Some("3.1.2 Language of Parts (AA)"),
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<p lang="french">Bonjour</p>"#,
        passing: r#"<p lang="fr">Bonjour</p>"#,
        check: Inspection::Dom(passage_language),
    },
    Rule {
        id: "page-has-heading-one",
        demand: "A page has a heading of level 1",
        impact: "Screen reader users cannot jump to where the content starts.",
        details: "It is only for whole pages, and one with an open modal passes.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<html><h2>Anvils</h2></html>",
        passing: "<html><h1>Anvils</h1></html>",
        check: Inspection::Dom(first_heading),
    },
    Rule {
        id: "bypass",
        demand: "A page that starts with links has a way past them",
        impact: "Keyboard and screen reader users go through the same links on every page.",
        details: "A heading, a main landmark or a skip link will do. The links may not be on other pages, so it is a warning.",
        wcag: Some("2.4.1 Bypass Blocks (A)"),
        ruleset: 2,
        level: RuleSetting::Warn,
        failing: r#"<html><nav><a href="/">Home</a></nav><p>Anvils</p></html>"#,
        passing: r#"<html><nav><a href="/">Home</a></nav><main>Anvils</main></html>"#,
        check: Inspection::Dom(bypass),
    },
    Rule {
        id: "aria-hidden-body",
        demand: "The body is not hidden from screen readers",
        impact: "Screen reader users get an empty page.",
        details: "To hide the page behind a modal, hide the parts of the body.",
        wcag: RELATIONSHIPS,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<body aria-hidden="true">Anvils</body>"#,
        passing: "<body>Anvils</body>",
        check: Inspection::Markup(hidden_body),
    },
    Rule {
        id: "meta-refresh",
        demand: "A page does not reload or leave after a delay",
        impact: "People who read slowly lose their place, or the page.",
        details: "A redirect at once, and a delay of more than 20 hours, pass. Browsers heed only the first valid one.",
        wcag: Some("2.2.1 Timing Adjustable (A)"),
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<meta http-equiv="refresh" content="30">"#,
        passing: r#"<meta http-equiv="refresh" content="0; url=/shop">"#,
        check: Inspection::Markup(refresh),
    },
    Rule {
        id: "meta-viewport",
        demand: "A page can be zoomed to twice its size",
        impact: NO_ZOOM,
        details: "`user-scalable=no` and a `maximum-scale` below 2 stop that.",
        wcag: Some("1.4.4 Resize Text (AA)"),
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<meta name="viewport" content="user-scalable=no">"#,
        passing: r#"<meta name="viewport" content="width=device-width">"#,
        check: Inspection::Markup(|page, id| zoom(page, id, 0.0..2.0)),
    },
    Rule {
        id: "meta-viewport-large",
        demand: "A page can be zoomed to five times its size",
        impact: NO_ZOOM,
        details: "It is for a `maximum-scale` from 2 up to 5.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<meta name="viewport" content="maximum-scale=3">"#,
        passing: r#"<meta name="viewport" content="maximum-scale=5">"#,
        check: Inspection::Markup(|page, id| zoom(page, id, 2.0..5.0)),
    },
];

fn on_page(page: &Context, id: Id, judge: impl FnOnce() -> Verdict) -> Verdict {
    if page.is_page(id) { judge() } else { Verdict::Inapplicable }
}

fn title(page: &Context, id: Id) -> Verdict {
    on_page(page, id, || {
        let first = page
            .scene
            .all()
            .find(|&at| page.tag(at) == "title" && !page.is_in_svg(at) && page.scope(at).is_none());
        Verdict::unless(
            first.is_some_and(|title| !page.scene.content(title).trim().is_empty()),
            "the page has no title",
            "put a <title> in its <head>",
        )
    })
}

fn has_language(page: &Context, id: Id) -> Verdict {
    on_page(page, id, || {
        Verdict::unless(
            page.element(id).filled("lang").is_some(),
            "the page has no lang",
            r#"write <html lang="en">, with the page's language"#,
        )
    })
}

fn primary(tag: &str) -> String {
    tag.split('-').next().unwrap_or(tag).to_ascii_lowercase()
}

fn language(tag: &str) -> Verdict {
    let code = primary(tag);
    // The first are older codes that the registry still has.
    if matches!(&*code, "bh" | "in" | "iw" | "ji" | "jw" | "mo")
        || isolang::Language::from_639_1(&code).is_some()
    {
        return Verdict::Pass;
    }
    let fail = |fix: String| Verdict::fail(format!("{} is not a language tag", quoted(tag)), fix);
    match isolang::Language::from_639_3(&code).map(|known| known.to_639_1()) {
        Some(Some(short)) => fail(format!("write {short} for this language")),
        Some(None) => Verdict::Pass,
        None if code.len() == 3 && code.bytes().all(|byte| byte.is_ascii_lowercase()) => {
            Verdict::CannotTell("a language code may be for a family of languages, or private")
        }
        None => fail(r#"use a code such as "en" or "pt-BR""#.to_owned()),
    }
}

fn page_language(page: &Context, id: Id) -> Verdict {
    on_page(page, id, || {
        Verdict::worst(
            ["lang", "xml:lang"]
                .into_iter()
                .filter_map(|name| page.element(id).filled(name))
                .map(language),
        )
    })
}

fn same_language(page: &Context, id: Id) -> Verdict {
    on_page(page, id, || {
        match ["lang", "xml:lang"].map(|name| page.element(id).filled(name).map(primary)) {
            [Some(own), Some(other)] => Verdict::unless(
                own == other,
                "lang and xml:lang name two languages",
                "remove xml:lang",
            ),
            _ => Verdict::Inapplicable,
        }
    })
}

fn passage_language(page: &Context, id: Id) -> Verdict {
    let scene = page.scene;
    let tag_of = |at| page.element(at).get("lang").filter(|tag| !tag.is_empty());
    let Some(tag) = tag_of(id).filter(|_| page.tag(id) != "html") else {
        return Verdict::Inapplicable;
    };
    let mut at = id;
    while at < scene.descendants(id).end {
        if at > id && (tag_of(at).is_some() || scene.undrawn(at).is_some()) {
            at = scene.descendants(at).end;
        } else if scene.text(at).is_some_and(|text| !text.trim().is_empty())
            || ["alt", "aria-label"].iter().any(|name| page.element(at).filled(name).is_some())
        {
            return language(tag);
        } else {
            at += 1;
        }
    }
    Verdict::Inapplicable
}

fn first_heading(page: &Context, id: Id) -> Verdict {
    on_page(page, id, || {
        let has_one = page.has_open_modal()
            || page.shows(|at| page.role(at) == Some("heading") && page.scene.level(at) == Some(1));
        Verdict::unless(
            has_one,
            "the page has no heading of level 1",
            "start its content with an <h1>",
        )
    })
}

fn bypass(page: &Context, id: Id) -> Verdict {
    let scene = page.scene;
    let is_in_links = |text| {
        scene.ancestors(text).any(|above| matches!(page.role(above), Some("link" | "navigation")))
    };
    let texts = || {
        scene.all().filter(|&at| {
            page.is_exposed(at) && scene.text(at).is_some_and(|text| !text.trim().is_empty())
        })
    };
    if !page.is_page(id) || !texts().next().is_some_and(is_in_links) || texts().all(is_in_links) {
        return Verdict::Inapplicable;
    }
    let is_way_past = |at| match page.role(at) {
        Some("main") => true,
        Some("heading") => !is_in_links(at),
        _ => super::keyboard::fragment(page, at)
            .is_some_and(|name| super::keyboard::has_target(page, at, name)),
    };
    Verdict::unless(
        page.shows(is_way_past),
        "nothing leads past the links at the top",
        "put the content in a <main>, or start it with a heading",
    )
}

fn hidden_body(page: &Context, id: Id) -> Verdict {
    if page.tag(id) != "body" {
        return Verdict::Inapplicable;
    }
    Verdict::unless(
        page.element(id).get("aria-hidden") != Some("true"),
        "the body has aria-hidden",
        "remove it",
    )
}

/// The seconds after which a `meta` element refreshes the page.
fn delay(page: &Context, id: Id) -> Option<f64> {
    let element = Some(page.element(id)).filter(|element| element.tag == "meta")?;
    element
        .get("http-equiv")
        .or(element.get("httpequiv"))
        .filter(|name| name.eq_ignore_ascii_case("refresh"))?;
    let time = element.get("content")?.trim_start().split([';', ',', ' ']).next()?;
    Some(
        time.parse::<f64>()
            .ok()
            .filter(|_| time.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'))?
            .floor(),
    )
}

fn refresh(page: &Context, id: Id) -> Verdict {
    let is_first = || {
        page.first_with("refresh", "", |page, id| delay(page, id).map(|_| String::new()))
            == Some(id)
    };
    match delay(page, id).filter(|_| is_first()) {
        Some(seconds) => Verdict::unless(
            !(1.0..=72_000.0).contains(&seconds),
            format!("the page refreshes after {seconds} seconds"),
            "remove it, or redirect at once",
        ),
        None => Verdict::Inapplicable,
    }
}

/// It fails if the most that the page can be zoomed is in `too_little`.
fn zoom(page: &Context, id: Id, too_little: std::ops::Range<f64>) -> Verdict {
    let element = page.element(id);
    if element.tag != "meta" || element.get("name") != Some("viewport") {
        return Verdict::Inapplicable;
    }
    let content = element.get("content").unwrap_or_default().to_ascii_lowercase();
    let setting = |name: &str| {
        let (_, value) = content
            .rsplit([',', ';'])
            .filter_map(|part| part.split_once('='))
            .find(|(key, _)| key.trim() == name)?;
        Some(match value.trim() {
            "yes" => 1.0,
            "device-width" | "device-height" => 10.0,
            number => number.parse::<f64>().unwrap_or(0.0),
        })
    };
    let most = if setting("user-scalable").is_some_and(|flag| flag.abs() < 1.0) {
        Some(1.0)
    } else {
        setting("maximum-scale")
    };
    Verdict::unless(
        !most.is_some_and(|most| too_little.contains(&most)),
        "the viewport limits zooming",
        "remove user-scalable and maximum-scale",
    )
}
