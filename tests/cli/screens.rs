//! Pages on screens: which conditions hold, and what is legible there.

use crate::project::{Project, Run};

const SWITCH: &str = ".wide { display: none } \
    @media (min-width: 768px) { .wide { display: block } .narrow { display: none } }";

fn page(css: &str, body: &str) -> Project {
    let project = Project::new();
    let html = format!("<!doctype html><html><style>{css}</style><body>{body}</body></html>");
    project.write("fixtures/a.html", html);
    project
}

fn check(project: &Project, config: &str, keys: &str) -> Run {
    project.config(&format!("{config}\n[[check]]\n{keys}"));
    project.run("content")
}

#[test]
fn with_no_screen_what_is_there_may_be_at_any_width_and_what_is_absent_is_at_all() {
    let project = page(SWITCH, "<p class=wide>Total: NaN</p><p class=narrow>Menu</p>");
    check(&project, "", "contains = ['Total', 'Menu']\nhas = { role = 'paragraph', count = 1 }")
        .exits(0);
    check(&project, "", "not_contains = 'NaN'")
        .exits(1)
        .says("at 1280 px wide, \"NaN\" is on the screen");
    check(&project, "", "has_not = { text = 'Menu' }").exits(1).says("at 360 px wide");
    check(&project, "", "in_order = ['Total', 'Menu']").exits(1);

    let between = "p { display: none } @media (701px <= width <= 701px) { p { display: block } }";
    check(&page(between, "<p>NaN</p>"), "", "not_contains = 'NaN'").exits(1).says("at 701 px wide");
    let padded = page("@media (min-width: 2000px) { p { padding: 9px } }", "<p>A</p>");
    check(&padded, "", "has_not = { style = { padding = '9px' } }").exits(1).says("at 2000 px");
}

#[test]
fn all_has_to_hold_on_each_stated_screen() {
    let project = page(SWITCH, "<p class=wide>Total</p><a class=narrow href=/></a>");
    let screens =
        "[[screen]]\nname = 'tv'\nwidth = 1920\nheight = 1080\n[[screen]]\nname = 'phone'";
    check(&project, screens, "contains = 'Total'").exits(1).says("on \"phone\", \"Total\" is not");
    project.run("content --screen tv").exits(0);
    project.run("content --screen desktop --screen dark").exits(0);
    project.run("content --screen phnoe").exits(2).complains("did you mean `phone`?");
    project.run("audit --rule link-name").exits(1).says("on \"phone\", the link has no name");
    project.run("query fixtures --text Total --screen phone").exits(1);
    project.run("query fixtures --text Total").exits(0);
}

#[test]
fn snapshots_keep_every_condition_whatever_the_screens() {
    let project = page(SWITCH, "<p class=wide>Total</p>");
    project.run("update").exits(0);
    project.run("snap --screen phone").exits(0);
    project.config("[[check]]\nnot_contains = 'Total'");
    project
        .run("content --trees snapshots/a.tree --snapshots other")
        .complains("are not worked out");
}

#[test]
fn a_screen_that_cannot_be_is_refused() {
    let project = page("", "<p>A</p>");
    for (table, words) in [
        ("name = 'mine'", "this screen has no size"),
        ("name = 'mine'\nwidth = 0\nheight = 800", "from 50 to 10000"),
        ("name = 'phone'\nfont_scale = nan", "from 0.5 to 4"),
        ("name = 'phone'\n[[screen]]\nname = 'phone'", "an earlier screen has this name"),
        ("name = 'phone'\nos = 'andriod'", "did you mean `android`?"),
    ] {
        check(&project, &format!("[[screen]]\n{table}"), "contains = 'A'")
            .exits(2)
            .complains(words);
    }
}

#[test]
fn a_page_is_at_rest() {
    let body = "<div class=drop><input placeholder=Find required><p>Menu</p></div>";
    for (selector, is_hidden) in [
        (".drop:not(:focus-within) p", true),
        (".drop:hover p", false),
        (":placeholder-shown + p", true),
        (":invalid + p", true),
        (":user-invalid + p", false),
        ("p, :-moz-focusring", false),
    ] {
        let project = page(&format!("{selector} {{ display: none }}"), body);
        assert_eq!(
            check(&project, "", "contains = 'Menu'").code,
            i32::from(is_hidden),
            "{selector}"
        );
    }
}

#[test]
fn a_container_query_is_in_doubt_only_where_it_matters() {
    let css = "p { display: none } @container (width > 400px) { p { display: block } h1 { color: #eee } }";
    let project = page(css, "<h1>Basket</h1><p>NaN</p>");
    check(&project, "", "not_contains = 'NaN'").exits(0).complains("a container query");
    assert_eq!(check(&project, "", "not_contains = 'undefined'").exits(0).err, "");
    project
        .run("audit --rule color-contrast")
        .exits(0)
        .says("1 node for color-contrast: a container query");
}

#[test]
fn contrast_follows_the_screen_and_the_browsers_own_colours() {
    let contrast = |css: &str, body: &str, screen: &str| {
        page(css, body).run(&format!("audit --rule color-contrast --screen {screen}"))
    };
    let themed = ":root { color-scheme: light dark } p { color: #333 }";
    contrast(themed, "<p>A</p>", "desktop").exits(0);
    contrast(themed, "<p>A</p>", "dark").exits(1).says("#333333 on #121212");
    contrast("p { background: navy }", "<p><a href=/>A</a></p>", "desktop")
        .exits(1)
        .says("#0000ee on");
    contrast("input { color: #ccc }", "<input value=5>", "desktop").exits(1);
    contrast("p { --ink: ; color: var(--ink); opacity: .2 }", "<p>A</p>", "desktop")
        .says("#cccccc on");
    contrast("p { color: #888; font-size: 2ex }", "<b>A</b><p>B</p>", "desktop")
        .says("the size of a text");
    let hero = "img { position: absolute } p { color: #fff }";
    contrast(hero, "<b>A</b><div><img><p>B</p></div>", "desktop").exits(0).says("an image");
}

#[test]
fn only_what_is_drawn_marks_a_link() {
    for (css, is_marked) in [
        ("* { border: 0 solid } a { text-decoration: inherit; font-weight: 400 }", false),
        ("a { all: unset; border-bottom: 1px solid transparent; background: none }", false),
        ("* { border: 0 solid } a { text-decoration: none; border-bottom-width: 1px }", true),
        ("a { text-decoration: none; border-style: solid; border-width: 0 0 2px }", true),
        ("a { text-decoration: none; font-weight: 600 }", true),
    ] {
        let project = page(&format!("{css} a {{ color: #036 }}"), "<p>Read <a href=/>this</a></p>");
        assert_eq!(
            project.run("audit --rule link-in-text-block").code,
            i32::from(!is_marked),
            "{css}"
        );
    }
}

#[test]
fn an_icon_fonts_glyph_is_no_name() {
    let project = page(r"i::before { content: '\e900' }", "<button><i></i></button>");
    project.run("audit --rule button-name").exits(1);
}

#[test]
fn a_link_after_the_content_is_no_skip_link() {
    let audit = |body| page("", body).run("audit --rule skip-link --rule link-name").code;
    assert_eq!(audit("<p>Done</p><a href=#help>Help</a>"), 0);
    assert_eq!(audit("<a href=#help>Skip</a><p>Done</p>"), 1);
}

#[test]
fn an_element_stores_only_the_pseudo_elements_that_it_can_have() {
    let css = "::placeholder { color: red } ::-webkit-datetime-edit { padding: 0 } p { margin: 0 }";
    let project = page(css, "<p>A</p><input><input type=date>");
    let shown = project.run("show fixtures/a.html").out;
    assert_eq!(["::placeholder", "datetime"].map(|word| shown.matches(word).count()), [2, 1]);
}

#[test]
fn nested_controls_are_each_named_by_their_own_content() {
    let nested: String = (0..30).map(|n| format!("<div role=button>w{n}\n")).collect();
    let project = page("", &(nested + &"</div>".repeat(30)));
    for first in [0, 7, 29] {
        let name: Vec<String> = (first..30).map(|n| format!("w{n}")).collect();
        let keys = format!("has = {{ role = 'button', name = '{}', count = 1 }}", name.join(" "));
        check(&project, "", &keys).exits(0);
    }
}
