//! Embedded media, and things that move by themselves.

use super::Context;
use crate::engine::audit::rule::{
    Inspection, NAME_ROLE_VALUE, NON_TEXT_CONTENT, Rule, RuleSetting, Verdict,
};
use crate::engine::meaning::Id;

const DISTRACTS: &str = "People who read slowly or are easily distracted cannot read it.";
const MOTION: Option<&str> = Some("2.2.2 Pause, Stop, Hide (A)");

pub const RULES: &[Rule] = &[
    Rule {
        id: "area-alt",
        demand: "An area of an image map has a text alternative",
        impact: "Screen reader users cannot tell where the link goes.",
        details: "It is for every `area` with an `href`.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<map name="m"><area href="/north"></map>"#,
        passing: r#"<map name="m"><area href="/north" alt="North"></map>"#,
        check: Inspection::Dom(area),
    },
    Rule {
        id: "object-alt",
        demand: "An object that shows an image, a sound or a film has a text alternative",
        impact: "Screen reader users miss what it shows.",
        details: "Its `type`, or the ending of its `data`, says what it is. Any other object without a name cannot be judged.",
        wcag: NON_TEXT_CONTENT,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<object data="anvil.png"></object>"#,
        passing: r#"<object data="anvil.png" aria-label="An anvil"></object>"#,
        check: Inspection::Dom(object),
    },
    Rule {
        id: "image-redundant-alt",
        demand: "An image's alt does not repeat the text beside it",
        impact: "Screen reader users hear the same words twice.",
        details: "It looks at the button, link, paragraph, item or cell around the image.",
        wcag: None,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<a href="/"><img src="home.png" alt="Home">Home</a>"#,
        passing: r#"<a href="/"><img src="home.png" alt="">Home</a>"#,
        check: Inspection::Dom(redundant),
    },
    Rule {
        id: "frame-title-unique",
        demand: "Frames with different content have different names",
        impact: "Screen reader users cannot tell the frames apart.",
        details: "Two addresses may show the same thing, so frames with one name and two addresses are listed as unchecked.",
        wcag: NAME_ROLE_VALUE,
        ruleset: 2,
        level: RuleSetting::NeedsReview,
        failing: r#"<iframe title="Map" src="a"></iframe><iframe title="Map" src="b"></iframe>"#,
        passing: r#"<iframe title="Map" src="a"></iframe>"#,
        check: Inspection::Dom(frame),
    },
    Rule {
        id: "server-side-image-map",
        demand: "An image map works without a pointer",
        impact: "Keyboard users cannot choose a point on the image.",
        details: "Other links may lead to the same places, so an image with `ismap` is listed as unchecked.",
        wcag: Some("2.1.1 Keyboard (A)"),
        ruleset: 2,
        level: RuleSetting::NeedsReview,
        failing: r#"<img src="map.png" alt="Shops" ismap>"#,
        passing: r##"<img src="map.png" alt="Shops" usemap="#shops">"##,
        check: Inspection::Dom(image_map),
    },
    Rule {
        id: "video-caption",
        demand: "A video has captions",
        impact: "Deaf people miss what is said.",
        details: "A video may be silent, or have its captions in the picture, so one without a track is listed as unchecked.",
        wcag: Some("1.2.2 Captions (Prerecorded) (A)"),
        ruleset: 2,
        level: RuleSetting::NeedsReview,
        failing: r#"<video src="a.mp4"></video>"#,
        passing: r#"<video src="a.mp4"><track kind="captions" src="a.vtt"></video>"#,
        check: Inspection::Dom(captions),
    },
    Rule {
        id: "no-autoplay-audio",
        demand: "Sound that starts by itself can be stopped",
        impact: "It drowns the voice of a screen reader.",
        details: "Up to three seconds are allowed, so only sound that loops is sure to fail. `controls` and `muted` pass.",
        wcag: Some("1.4.2 Audio Control (A)"),
        ruleset: 2,
        level: RuleSetting::Error,
        failing: r#"<audio src="a.mp3" autoplay loop></audio>"#,
        passing: r#"<audio src="a.mp3" autoplay controls></audio>"#,
        check: Inspection::Dom(autoplay),
    },
    Rule {
        id: "blink",
        demand: "Nothing is in a blink element",
        impact: DISTRACTS,
        details: "It is judged wherever there is text.",
        wcag: MOTION,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<blink>Sale</blink>",
        passing: "<strong>Sale</strong>",
        check: Inspection::Dom(|page, id| still(page, id, "blink")),
    },
    Rule {
        id: "marquee",
        demand: "Nothing is in a marquee element",
        impact: DISTRACTS,
        details: "It is judged wherever there is text.",
        wcag: MOTION,
        ruleset: 2,
        level: RuleSetting::Error,
        failing: "<marquee>Sale</marquee>",
        passing: "<strong>Sale</strong>",
        check: Inspection::Dom(|page, id| still(page, id, "marquee")),
    },
];

fn area(page: &Context, id: Id) -> Verdict {
    if page.tag(id) != "area" || !page.element(id).has("href") {
        return Verdict::Inapplicable;
    }
    Verdict::unless(
        page.element(id).filled("alt").is_some() || page.has_author_name(id),
        "the area has no name",
        r#"add alt="…" with where it leads"#,
    )
}

fn object(page: &Context, id: Id) -> Verdict {
    const ENDINGS: &str =
        "apng avif gif jpeg jpg png svg webp aac flac m4a mp3 oga ogg wav mov mp4 ogv webm";
    let element = page.element(id);
    let Some(data) = (element.tag == "object" && page.stated_role(id).is_none())
        .then(|| element.filled("data"))
        .flatten()
    else {
        return Verdict::Inapplicable;
    };
    let ending =
        data.split(['?', '#']).next().and_then(|path| path.rsplit('.').next()).unwrap_or_default();
    let is_media = match element.filled("type") {
        Some(kind) => ["image/", "audio/", "video/"].iter().any(|start| kind.starts_with(start)),
        None => crate::engine::meaning::aria::lists(ENDINGS, &ending.to_ascii_lowercase()),
    };
    match page.has_author_name(id) {
        false if !is_media => Verdict::CannotTell("the markup does not say what an object shows"),
        is_named => Verdict::unless(
            is_named,
            "the object has no name",
            r#"add aria-label="…" with what it shows"#,
        ),
    }
}

fn redundant(page: &Context, id: Id) -> Verdict {
    let scene = page.scene;
    let Some(alt) = (page.tag(id) == "img").then(|| page.element(id).filled("alt")).flatten()
    else {
        return Verdict::Inapplicable;
    };
    let holds_words = |&above: &Id| {
        matches!(page.tag(above), "p" | "li" | "td" | "th")
            || matches!(page.role(above), Some("button" | "link"))
    };
    let Some(holder) = scene.ancestors(id).find(holds_words) else { return Verdict::Inapplicable };
    let text = scene.content(holder).trim();
    let repeats = text.len() == alt.trim().len()
        && text.to_lowercase() == alt.trim().to_lowercase()
        && page.has_text(holder);
    Verdict::unless(!repeats, "the alt repeats the text beside the image", r#"write alt="""#)
}

fn frame(page: &Context, id: Id) -> Verdict {
    let name = |page: &Context, id| {
        let is_frame = matches!(page.tag(id), "iframe" | "frame") && page.is_exposed(id);
        is_frame.then(|| page.scene.name(id).to_lowercase()).filter(|name| !name.is_empty())
    };
    let address = |id| page.element(id).get("src");
    match name(page, id).and_then(|own| page.first_with("frame", &own, name)) {
        None => Verdict::Inapplicable,
        Some(first) if address(first) == address(id) => Verdict::Pass,
        Some(_) => Verdict::CannotTell("frames with one name may show the same thing"),
    }
}

fn image_map(page: &Context, id: Id) -> Verdict {
    match page.tag(id) {
        "img" if page.element(id).has("ismap") => {
            Verdict::CannotTell("other links may lead where an image map does")
        }
        "img" if page.element(id).has("usemap") => Verdict::Pass,
        _ => Verdict::Inapplicable,
    }
}

fn captions(page: &Context, id: Id) -> Verdict {
    let is_captions =
        |child| page.tag(child) == "track" && page.element(child).get("kind") == Some("captions");
    match page.tag(id) {
        "video" if page.scene.children(id).any(is_captions) => Verdict::Pass,
        "video" => {
            Verdict::CannotTell("a video may be silent, or have its captions in the picture")
        }
        _ => Verdict::Inapplicable,
    }
}

fn autoplay(page: &Context, id: Id) -> Verdict {
    let element = page.element(id);
    match element.tag {
        "audio" | "video" if !element.has("autoplay") => Verdict::Inapplicable,
        "audio" | "video" if element.has("controls") || element.has("muted") => Verdict::Pass,
        "audio" if element.has("loop") => Verdict::fail(
            "the sound starts by itself, and never ends",
            "add controls, or remove autoplay",
        ),
        "audio" | "video" => Verdict::CannotTell("what plays by itself may be short or silent"),
        _ => Verdict::Inapplicable,
    }
}

fn still(page: &Context, id: Id, tag: &str) -> Verdict {
    match page.tag(id) == tag {
        true => Verdict::fail(
            format!("a <{tag}> moves its text, and cannot be stopped"),
            "use a plain element",
        ),
        false if page.has_own_text(id) => Verdict::Pass,
        false => Verdict::Inapplicable,
    }
}
