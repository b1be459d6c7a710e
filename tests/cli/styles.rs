//! Stylesheets, shadow trees, and roles and names by the standards.

use crate::project::{Project, Run};

fn diff(old: &str, new: &str, flags: &str) -> Run {
    let project = Project::new();
    for (name, text) in [("old", old), ("new", new)] {
        let entry = format!(
            "// Jest Snapshot v1, https://goo.gl/fbAQLP\n\nexports[`a 1`] = `\n{text}\n`;\n"
        );
        project.write(name, if text.starts_with('<') { text } else { &entry });
    }
    project.json(&format!("diff old new {flags}"))
}

fn query(html: &str, selector: &str) -> Run {
    let project = Project::new();
    project.write("a.html", html);
    project.json(&format!("query a.html --select {}", shlex::try_quote(selector).unwrap()))
}

#[test]
fn the_cascade_picks_the_value_that_a_browser_would() {
    for css in [
        "#t{color:red} .a.b{color:blue}",
        ".a{color:blue} .b{color:red}",
        "p{color:red!important} #t{color:blue}",
        "div{color:red}",
        "div{--ink:red} p{--own:var(--ink);color:var(--own,blue)}",
        "p{color:var(--none,red)}",
        "p{color:red} @layer a{#t{color:blue}}",
        "@layer a,b; @layer b{p{color:red}} @layer a{#t{color:blue}}",
        "div{& > .a{color:red}}",
        "p{color:red} p:hover{color:blue} @media (max-width:1px){p{color:blue}} p:not(.a){color:blue}",
        "p{color:red;color:#12;;width} p[{color:blue}",
        "p{color:hsl(0 100% 50%)} p,!{color:blue}",
        "i+p{color:red} b+p{color:blue} div:has(b) p{color:blue}",
        "p{--a:var(--b);--b:var(--a);color:red}",
    ] {
        let html = format!("<style>{css}</style><div><i></i><p id=t class='a b'>Late</p></div>");
        assert_eq!(query(&html, "text = 'Late', style = { color = '#F00' }").code, 0, "{css}");
    }
    query(
        "<style>p{color:red!important}</style><p style='color:blue'>A</p>",
        "style = { color = 'red' }",
    )
    .exits(0);
    query(
        "<style>#t{color:red}</style><p id=t style='color:blue'>A</p>",
        "style = { color = 'red' }",
    )
    .exits(1);
}

#[test]
fn sheets_decide_what_is_hidden_but_media_queries_do_not() {
    let shown = |css: &str| {
        query(&format!("<style>{css}</style><div><p>Refund</p></div>"), "text = 'Refund'").code == 0
    };
    assert!(!shown("div{DISPLAY:None}") && !shown("div{visibility:hidden}"));
    assert!(
        shown("div{visibility:hidden} p{visibility:visible}")
            && shown("@media print{p{display:none}}")
            && shown("p:hover{display:none}")
    );
}

#[test]
fn closed_content_is_not_on_the_screen() {
    for html in [
        "<details><summary>More</summary>Refund</details>",
        "<p>A</p><p popover>Refund</p>",
        "<p>A</p><x-a><template shadowrootmode=open></template>Refund</x-a>",
    ] {
        let project = Project::new();
        project.write("fixtures/a.html", html);
        project.config("[[check]]\ncontains = 'Refund'");
        project.run("content").exits(1).says("Checks:    1 failed");
    }
}

fn printed(rules: &[(&str, &str)], classes: [&str; 2]) -> String {
    let css: String = rules
        .iter()
        .map(|(selector, declaration)| format!("{selector} {{\n  {declaration};\n}}\n\n"))
        .collect();
    format!(
        "{css}<div\n  class=\"{}\"\n>\n  <button\n    class=\"{}\"\n  >\n    Pay\n  </button>\n</div>",
        classes[0], classes[1]
    )
}

#[test]
fn a_change_of_style_is_told_on_its_element_whatever_the_classes_are_called() {
    let old = printed(&[(".c0", "margin: 0"), (".c1", "color: #7d4cdb")], ["c0", "c1"]);
    let new = printed(&[(".c0", "color: #ff0000"), (".c1", "margin: 0")], ["c1", "c0"]);
    assert_eq!(diff(&old, &new, "").exits(1).groups(), ["style: button: color #7d4cdb → #ff0000"]);
    let same = diff(&old, &new.replace("#ff0000", "#7d4cdb"), "").exits(0);
    assert_eq!(same.results()[0]["ignored"], serde_json::json!(["css-rules", "css-names"]));
}

#[test]
fn rules_that_compete_or_need_a_browser_still_count() {
    let differ = |old: &[(&str, &str)], new: &[(&str, &str)]| {
        diff(&printed(old, ["c0", "c1"]), &printed(new, ["c0", "c1"]), "").code == 1
    };
    let swapped = |a, b| differ(&[a, b], &[b, a]);
    assert!(swapped((".c1", "margin: 0"), (".c1", "margin-top: 1px")));
    assert!(swapped((".c1:hover", "color: red"), (".c1:focus", "color: blue")));
    assert!(!swapped((".c1", "border: 0"), (".c1", "border-radius: 1px")));
    for selector in [".c1:hover", ".c1::before", ".c0:focus > .c1", ".dark .c1", ".c1:not(:focus)"]
    {
        assert!(
            differ(
                &[(".c0", "top: 0"), (selector, "color: red")],
                &[(".c0", "top: 0"), (selector, "color: blue")]
            ),
            "{selector}"
        );
    }
    assert!(differ(&[(".c0", "top: 0"), (".unused", "color: red")], &[(".c0", "top: 0")]));
    // A sheet that styles nothing in the tree is what the snapshot is of.
    diff("<style>.a{color:red}</style>", "<style>.a{color:blue}</style>", "").exits(1);
    let hidden = diff(
        &printed(&[(".c1", "display: flex")], ["c0", "c1"]),
        &printed(&[(".c1", "display: none")], ["c0", "c1"]),
        "",
    );
    assert!(hidden.groups()[0].starts_with("a11y"));
}

#[test]
fn spaces_count_only_where_a_sheet_keeps_them() {
    let page = |code: &str, prose: &str| {
        format!("<style>.code{{white-space:pre}}</style><div class=code>{code}</div><p>{prose}</p>")
    };
    diff(&page("a b", "a b"), &page("a b", "a   b"), "").exits(0);
    diff(&page("a b", "a b"), &page("a   b", "a b"), "").exits(1);
}

#[test]
fn a_shadow_tree_has_its_own_styles_and_shows_its_slots() {
    let html = "<style>b{display:none} x-a::part(p){color:red}</style>\
        <x-a><template shadowrootmode=open><style>:host{top:0} ::slotted(i){color:blue} u{display:none}</style>\
        <button part=p><b>Pay</b> <slot name=sum>nothing</slot></button></template><i slot=sum><u>19</u></i></x-a>";
    query(html, "role = 'button', name = 'Pay 19', style = { color = 'red' }").exits(0);
    query(html, "text = '19', style = { color = 'blue' }").exits(0);
    query(html, "type = 'x-a', style = { top = 0 }").exits(0);
}

#[test]
fn roles_and_names_follow_the_standards() {
    for (html, role, name) in [
        ("<p role='fancy BUTTON' $>Go</p>", "button", "Go"),
        ("<h2 role=none tabindex=0 $>Tools</h2>", "heading", "Tools"),
        ("<nav role=region $></nav>", "navigation", ""),
        ("<article><header $></header></article>", "generic", ""),
        ("<table><tr><th $>Size</th><td>5</td></tr></table>", "rowheader", "Size"),
        ("<search title=Site $></search>", "search", "Site"),
        ("<svg><circle $><title>Online</title></circle></svg>", "graphics-symbol", "Online"),
        ("<input placeholder=Town $>", "textbox", "Town"),
        (
            "<style>a::after{content:' (' attr(type) ')'}</style><a href=/ type=PDF $>Terms</a>",
            "link",
            "Terms (PDF)",
        ),
    ] {
        let found =
            &query(&html.replace('$', "data-testid=t"), "test_id = 't'").results()[0]["matches"][0];
        assert_eq!([&found["role"], &found["name"]], [role, name], "{html}");
    }
    // Selectors keep Testing Library's answers, and `like` has the standard's.
    let table = "<table><tr><th>Size</th><td>5</td></tr></table>";
    query(table, "role = 'columnheader'").exits(0);
    query(table, "role = { like = 'rowheader' }").exits(0);
}

#[test]
fn an_outline_holds_all_that_a_screen_reader_says() {
    for (html, more) in [
        ("<input aria-label=E $>", "aria-invalid=true"),
        ("<input aria-label=E $>", "required"),
        ("<input aria-label=E $>", "readonly"),
        ("<input aria-label=E $>", "type=password"),
        ("<a href=a $>A</a>", "aria-current=page"),
        ("<table><tr><th $>A</th></tr></table>", "aria-sort=ascending"),
        ("<details $><summary>A</summary></details>", "open"),
        ("<p $><button>A</button></p>", "inert"),
        ("<progress value=1 $></progress>", "max=10"),
        ("<iframe $></iframe>", "title=Payment"),
    ] {
        assert_eq!(
            diff(&html.replace('$', ""), &html.replace('$', more), "--level outline").code,
            1,
            "{more}"
        );
    }
}

#[test]
fn css_that_would_explode_ends_quickly() {
    let doubling: String =
        (0..60).map(|n| format!("--v{}:var(--v{n}) var(--v{n});", n + 1)).collect();
    query(&format!("<style>p{{--v0:x;{doubling}top:var(--v60)}}</style><p>A</p>"), "text = 'A'")
        .exits(0);
    let nested =
        format!("<style>p{{{}top:0{}}}</style><p>A</p>", "& &{".repeat(40), "}".repeat(40));
    assert!(query(&nested, "text = 'A'").exits(2).out.contains("longer than the limit"));
    query(&format!("<style>{}</style><p>A</p>", "a{b:(".repeat(50_000)), "text = 'A'").exits(0);
}
