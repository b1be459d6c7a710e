//! Two inputs are the same only under a named rule.

use serde_json::{Value, json};

use crate::project::{Project, Run, node, repository, view};
use crate::snap_files::snap_file;

pub fn diff(extension: &str, [old, new]: [&str; 2], config: &str) -> Run {
    let project = Project::new();
    project.config(config);
    for (name, text) in [("old", old), ("new", new)] {
        let text = if extension == "snap" { snap_file(&[("a 1", text)]) } else { text.to_owned() };
        project.write(&format!("{name}.{extension}"), text);
    }
    project.json(&format!("diff old.{extension} new.{extension}"))
}

#[track_caller]
pub fn assert_differ(extension: &str, config: &str, pairs: &[[&str; 2]]) {
    for &pair in pairs {
        assert_eq!(diff(extension, pair, config).code, 1, "{pair:?}");
    }
}

#[track_caller]
pub fn assert_same(extension: &str, config: &str, pairs: &[[&str; 2]]) {
    for &pair in pairs {
        let run = diff(extension, pair, config);
        assert!(run.code == 0 && run.results()[0]["ignored"].is_array(), "{pair:?}: {}", run.out);
    }
}

fn props(kind: &str, props: &str) -> String {
    format!(r#"{{"type": "{kind}", "props": {props}, "children": null}}"#)
}

#[test]
fn each_rule_is_named_documented_and_can_be_turned_off() {
    let route = |id| json!({ "key": format!("Home-{id}"), "name": "Home" }).to_string();
    let text = |children: Value| node("Text", json!({}), children).to_string();
    let style = |style: Value| view(json!({ "style": style })).to_string();
    let android = |more| format!("<hierarchy><node class='a.View' {more}/></hierarchy>");
    let owned = |owner| {
        props("View", &format!(r#"{{"icon": {{"_owner": {owner}, "props": {{}}, "type": "A"}}}}"#))
    };
    let escaped = |title| format!("<a\n  style={{Object {{}}}}\n  title=\"{title}\"\n/>");
    let shadow = "<template shadowrootmode=open><slot></slot><slot name=a></slot></template>";
    let rules: [(&str, &str, [String; 2]); 24] = [
        ("layout", "json", ["[1,2]".into(), "[\n  1,\n  2\n]".into()]),
        ("syntax", "html", ["<p id=a>&lt;</p>".into(), "<P id='a'>&#60;</P>".into()]),
        ("dialect", "snap", ["Array [\n  1,\n]".into(), "[\n  1,\n]".into()]),
        ("escapes", "snap", [escaped(r#"\\"a\\""#), escaped(r#""a""#).replace("Object ", "")]),
        ("prop-order", "json", [r#"{"a": 1, "b": 2}"#.into(), r#"{"b": 2, "a": 1}"#.into()]),
        ("text-split", "json", [text(json!(["a", "b"])), text(json!(["ab"]))]),
        ("empty-children", "json", [text(json!(["a", null])), text(json!(["a"]))]),
        ("comments", "snap", ["<p><!--v-if-->a</p>".into(), "<p>a</p>".into()]),
        (
            "handler-name",
            "snap",
            ["go", "run"].map(|name| format!("<a\n  onClick={{[Function {name}]}}\n/>")),
        ),
        ("react-internals", "json", [owned("null"), owned("{}")]),
        ("device-defaults", "xml", [android("index='0'"), android("index='1' checked='false'")]),
        (
            "css-rules",
            "html",
            ["", "b{top:0}"].map(|more| format!("<style>p{{top:0}}{more}</style><p></p>")),
        ),
        (
            "slots",
            "html",
            ["<i slot=a></i><b></b>", "<b></b><i slot=a></i>"]
                .map(|light| format!("<x-a>{shadow}{light}</x-a>")),
        ),
        ("undefined", "json", [r#"{"a": {"$js": "undefined"}}"#.into(), "{}".into()]),
        ("style-array", "json", [style(json!([{ "a": 1 }, { "a": 2 }])), style(json!({ "a": 2 }))]),
        ("empty-style", "json", [style(json!({})), props("View", "{}")]),
        ("unicode", "html", ["<p>e\u{301}</p>".into(), "<p>\u{e9}</p>".into()]),
        ("float-noise", "json", ["[0.1234567890125]".into(), "[0.12345678901250001]".into()]),
        ("react-ids", "html", ["<p id=':r1:'></p>".into(), "<p id=':r2:'></p>".into()]),
        ("route-keys", "json", [route("V1StGXR8_Z5jdHi6B-myT"), route("q0Zp-Lk3uYw9NbC_7aXe2")]),
        ("class-order", "html", ["<p class='a b'></p>".into(), "<p class='b  a'></p>".into()]),
        (
            "css-names",
            "html",
            ["css-1x2y3z", "css-9z8y7x"]
                .map(|class| format!("<style>.{class}{{top:0}}</style><p class={class}></p>")),
        ),
        (
            "url-quotes",
            "html",
            ["a.png", "\"a.png\""].map(|url| format!("<p style='background: url({url})'></p>")),
        ),
        (
            "password",
            "html",
            ["a", "b"].map(|typed| format!("<input type=password value={typed}>")),
        ),
    ];
    let at = rules.iter().position(|(rule, ..)| *rule == "undefined").unwrap();
    let rules = [&rules[..at], &crate::renderers::excused(), &rules[at..]].concat();
    let manual = std::fs::read_to_string(repository().join("docs/reference/equality.md")).unwrap();
    for (rule, extension, [old, new]) in &rules {
        let config =
            if *rule == "handler-name" { "[[snapshot]]\nlenient = 'handler-name'" } else { "" };
        let run = diff(extension, [old, new], config).exits(0);
        assert!(
            run.results()[0]["ignored"].as_array().unwrap().contains(&json!(rule)),
            "{rule}: {}",
            run.out
        );
        let strict = diff(extension, [old, new], &format!("[[snapshot]]\nstrict = '{rule}'"));
        assert_eq!(strict.code, 1, "{rule}");
        assert!(manual.contains(&format!("\n| `{rule}` |")), "{rule} has no row in the manual");
    }
    let refusal = diff("json", ["1", "1"], "[[snapshot]]\nstrict = 'zzzzzz'").exits(2).err;
    assert!(
        refusal.contains(&rules.iter().map(|(rule, ..)| *rule).collect::<Vec<_>>().join(", ")),
        "a rule has no example: {refusal}"
    );
}

#[test]
fn the_summary_counts_the_rules_in_one_line() {
    let project = Project::new();
    project.write("old/a.html", "<p class='a b'>at 10:00</p>");
    project.write("new/a.html", "<p class='b a'>at 11:30</p>");
    project.write("old/b.html", "<p class='a b'></p>");
    project.write("new/b.html", "<p class='b a'></p>");
    project.config("[[snapshot]]\nredact = 'time'\nignore_props = 'id'");
    project.run("diff old new").exits(0).says("Ignored:   class-order in 2, redact in 1\n");
}

#[test]
fn a_stored_string_loses_nothing_to_an_html_parser() {
    assert_differ(
        "snap",
        "",
        &[
            [
                r#""<p><!--[if mso]><b>5</b><![endif]--></p>""#,
                r#""<p><!--[if mso]><b>50</b><![endif]--></p>""#,
            ],
            [r#""<p><!-- 5 --></p>""#, r#""<p><!-- 50 --></p>""#],
            [r#""<a><![CDATA[5]]></a>""#, r#""<a><![CDATA[50]]></a>""#],
            [r#""<?php echo 5; ?>""#, r#""<?php echo 50; ?>""#],
            [
                r#""<x-stub><td colspan="1"></td></x-stub>""#,
                r#""<x-stub><td colspan="2"></td></x-stub>""#,
            ],
            [r#""<mail><body id="1"></body></mail>""#, r#""<mail><body id="2"></body></mail>""#],
            [r#""<a><itemId></itemId></a>""#, r#""<a><itemID></itemID></a>""#],
            [r#""<p>a</p>""#, r#""<p>a</b></p>""#],
            [r#""<p id="a" id="b"></p>""#, r#""<p id="a" id="c"></p>""#],
        ],
    );
    assert_differ(
        "html",
        "",
        &[["<!--[if mso]>5<![endif]--><p></p>", "<!--[if mso]>50<![endif]--><p></p>"]],
    );
}

#[test]
fn an_entry_that_is_not_understood_is_compared_line_by_line_and_still_checked() {
    let list = |price| format!("<ul>\n<li>Anvil\n<li>{price}\n</ul>");
    let run =
        diff("snap", [&list("19.00"), &list("NaN")], "").exits(1).complains("compared as text");
    assert_eq!(run.groups(), [r#"text: "<li>19.00" → "<li>NaN""#]);
    let project = Project::new();
    project.write("fixtures/a.snap", snap_file(&[("a 1", &list("NaN"))]));
    project.config("[[check]]\nhas = { role = 'listitem', count = 2 }\nnot_contains = '<li>'");
    project.run("content").exits(0);
}

#[test]
fn backslashes_are_content_unless_the_entry_shows_an_old_jest() {
    let old = |text| format!("Object {{\n  \"a\": \"{text}\",\n}}");
    assert_differ(
        "snap",
        "",
        &[
            [r#""C:\\x""#, r#""C:\\\\x""#],
            [r#""say "hi"""#, r#""say \\"hi\\"""#],
            [&old(r"C:\\x"), &old(r"C:\\\\x")],
        ],
    );
    let project = Project::new();
    let path = ("a 1", r#""C:\\\\x""#);
    project.write("old.snap", snap_file(&[path]));
    project.write("new.snap", snap_file(&[path, ("b 1", "Uint8Array [\n  1,\n]")]));
    assert_eq!(
        project.json("diff old.snap new.snap").statuses(),
        ["new::a 1 passed", "new::b 1 missing"]
    );
}

#[test]
fn more_dialects_are_understood() {
    let understood = [
        (
            "<View\n  style={\n    Object {\n      \"flex\": 1\n    }\n  }>\n  Hi\n</View>",
            "View \"Hi\" style={flex: 1}",
        ),
        ("Array [\n  Hello,\n  <!-- -->,\n  <b />,\n]", "\"Hello\"\nb"),
        ("\n<p class=\"a\"\n   id=\"b\"\n>\n  Hi\n</p>\n", "p \"Hi\" id=\"b\" class=\"a\""),
        (
            "<x-card>\n  #shadow-root\n    <slot />\n    in\n  <p />\n</x-card>",
            "x-card\n  @shadow-root\n    slot @assigned\n      p\n    \"in\"",
        ),
        (
            "<Memo(<anonymous>)>\n  <bound Row />\n</Memo(<anonymous>)>",
            "'Memo(<anonymous>)'\n  'bound Row'",
        ),
        ("<View\n  ref={\"[React.ref]\"}\n/>", "View ref=\"[React.ref]\""),
    ];
    for (body, tree) in understood {
        let run = Project::new().pipe("show -", &snap_file(&[("a 1", body)])).exits(0);
        assert_eq!(
            (run.lines()[1..].join("\n").as_str(), run.err.contains("warning")),
            (tree, false)
        );
    }
    let card = |gap| format!("<x-card>\n  #shadow-root\n    <h2 />\n{gap}  <p />\n</x-card>");
    assert_differ("snap", "", &[[&card(""), &card("  ")]]);
    let slots =
        Project::new().pipe("show -", "<x-card>\n  <slot />\n  <p>\n    a\n  </p>\n</x-card>");
    assert_eq!(slots.lines(), ["# treecheck v3 dom", "x-card", "  slot", "  p \"a\""]);
}

#[test]
fn data_that_looks_like_a_node_loses_nothing() {
    assert_differ(
        "json",
        "",
        &[
            [
                r#"{"type": "or", "children": [true, false]}"#,
                r#"{"type": "or", "children": [true, true]}"#,
            ],
            [r#"{"type": "sum", "children": [1, 23]}"#, r#"{"type": "sum", "children": [12, 3]}"#],
            [
                r#"{"type": "or", "children": ["a", "bc"]}"#,
                r#"{"type": "or", "children": ["ab", "c"]}"#,
            ],
            [
                r#"{"type": "git", "props": {}, "ref": "a"}"#,
                r#"{"type": "git", "props": {}, "ref": "b"}"#,
            ],
        ],
    );
}

#[test]
fn whitespace_that_a_browser_shows_counts() {
    let both = |start: &str, end: &str| ["a\nb", "a b"].map(|text| format!("{start}{text}{end}"));
    for [old, new] in [
        both("<style>p { white-space: pre }</style><p>", "</p>"),
        both("<p style='white-space: break-spaces'>", "</p>"),
        both("<script>// ", "</script>"),
        [" ", ""].map(|gap| {
            format!("<li style='display:inline'>a</li>{gap}<li style='display:inline'>b</li>")
        }),
        [" ", ""].map(|gap| format!("<div style='display: inline'>a{gap}</div><b>b</b>")),
    ] {
        assert_differ("html", "", &[[&old, &new]]);
    }
}

#[test]
fn a_rule_applies_only_where_it_is_sure() {
    let twins = [
        ("input", r#"{"value": 0.3}"#, r#"{"value": 0.30000000000000004}"#),
        ("a", r#"{"href": "/pay/0.3"}"#, r#"{"href": "/pay/0.30000000000000004"}"#),
        (
            "div",
            r#"{"style": {"margin": 0, "marginTop": 8}}"#,
            r#"{"style": {"marginTop": 8, "margin": 0}}"#,
        ),
        (
            "div",
            r#"{"style": {"borderColor": "a", "borderTop": 0}}"#,
            r#"{"style": {"borderTop": 0, "borderColor": "a"}}"#,
        ),
        ("Chart", r#"{"dashStyle": [0, 4, 2]}"#, r#"{"dashStyle": [4, 0, 2]}"#),
        (
            "Slider",
            r#"{"trackStyle": [{"a": 1}, {"a": 2}]}"#,
            r#"{"trackStyle": [{"a": 3}, {"a": 2}]}"#,
        ),
        ("View", r#"{"className": "p-1 p-2"}"#, r#"{"className": "p-2 p-1"}"#),
        ("a", r#"{"aria-controls": "tab:results:x"}"#, r#"{"aria-controls": "tab:reports:x"}"#),
    ];
    for (kind, old, new) in twins {
        assert_differ("json", "", &[[&props(kind, old), &props(kind, new)]]);
    }
    assert_differ(
        "json",
        "",
        &[
            [r#"{"scopeId": "repo:read:all"}"#, r#"{"scopeId": "repo:remove:all"}"#],
            [r#"{"resourceId": "arn:aws:ram:eu"}"#, r#"{"resourceId": "arn:aws:rds:eu"}"#],
            [r#"{"reactionId": ":rose:"}"#, r#"{"reactionId": ":rage:"}"#],
            [r#"{"usage": "<id1> to <id2>"}"#, r#"{"usage": "<id2> to <id1>"}"#],
            ["[52.52000812345]", "[52.52000812346]"],
        ],
    );
    let unrelated = [
        r#"{"style": {"fontSize": 1, "fontWeight": 2}}"#,
        r#"{"style": {"fontWeight": 2, "fontSize": 1}}"#,
    ];
    assert_same("json", "", &[[&props("div", unrelated[0]), &props("div", unrelated[1])]]);
    assert_differ(
        "snap",
        "",
        &[["<A\n  icon={[Function Tick]}\n/>", "<A\n  icon={[Function Cross]}\n/>"]],
    );
}

#[test]
fn an_apps_own_placeholder_never_passes_for_a_stored_id() {
    let project = Project::accepted(&[("a", json!({ "usage": "<id2> to <id1>" }))]);
    project.run("snap").exits(0);
    project.tree("a", &json!({ "usage": "<id1> to <id2>" }));
    project.run("snap").exits(1);
}

#[test]
fn noise_beside_a_real_change_is_not_told_and_alone_rewrites_nothing() {
    let bar = |third: f64, colour| view(json!({ "style": { "width": third, "color": colour } }));
    let project = Project::accepted(&[("a", bar(1.0 / 3.0, "red"))]);
    project.tree("a", &bar(1.0 - 2.0 / 3.0, "red"));
    project.run("update").exits(0).says("1 unchanged").says("float-noise in 1");
    project.tree("a", &bar(1.0 - 2.0 / 3.0, "blue"));
    assert_eq!(project.json("snap").groups(), [r#"style: View: color "red" → "blue""#]);
}

#[test]
fn css_hash_takes_generated_classes_and_no_others() {
    let config = "[[snapshot]]\nredact = 'css-hash'";
    let check = |assert: fn(&str, &str, &[[&str; 2]]), pairs: &[[&str; 2]]| {
        for pair in pairs {
            let [old, new] = pair.map(|class| format!("<p class='{class}'></p>"));
            assert("html", config, &[[&old, &new]]);
        }
    };
    check(
        assert_same,
        &[
            ["mine css-1x2y3z-PayButton-root", "mine css-9k8j7h"],
            ["css-vubbuv-MuiSvgIcon-root", "css-i4bv87-MuiSvgIcon-root"],
            ["css-q1yspt e1ab2cde0", "css-1bzlqwk e9z8yxwv1"],
            ["sc-bdnzsD sc-gsTCUz kLmNpq hXzZab own", "sc-dlfnbm sc-hKgILt fzXfMv jTqRwx own"],
            ["Box-sc-13pk1d4-0 fzXfMv", "Box-sc-1x9a2bc-0 gkRWza"],
            ["jss12 jsx-1a2b3c4d5e", "jss345 jsx-99887766aa"],
        ],
    );
    check(
        assert_differ,
        &[
            ["sc-bdnzsD active", "sc-bdnzsD hidden"],
            ["sc-bdnzsD isOpen", "sc-bdnzsD navBtn"],
            ["css-modal", "css-button"],
            ["css-grid2", "css-grid3"],
            ["sc-header", "sc-footer"],
            ["Box-sc-13pk1d4-0", "Card-sc-13pk1d4-0"],
        ],
    );
    assert_differ("html", config, &[["<p>use css-1x2y3z</p>", "<p>use css-9k8j7h</p>"]]);
}

#[test]
fn a_redaction_in_ids_keeps_their_references() {
    let config = "[[snapshot]]\nredact = { regex = 'mui-[0-9]+', with = '<mui>' }";
    let field =
        |label, input| format!("<label for=mui-{label}>Email</label><input id=mui-{input}>");
    assert_same("html", config, &[[&field(1, 1), &field(70, 70)]]);
    assert_differ("html", config, &[[&field(1, 1), &field(70, 4)]]);
}

#[test]
fn html_that_would_grow_out_of_proportion_is_refused() {
    let fonts: String = (0..3_000).map(|n| format!("<p><font color=#{n}>line</p>")).collect();
    Project::new().pipe("text -", &fonts).exits(2).complains("close each one");
    let attributes = |count| {
        format!("<p {}>a</p>", (0..count).map(|n| format!("a{n}='>' ")).collect::<String>())
    };
    Project::new().pipe("text -", &attributes(1_000)).exits(0);
    Project::new()
        .pipe("text -", &attributes(1_001))
        .exits(2)
        .complains("1:1: this tag has more than the limit");
}

#[test]
fn in_a_long_block_each_change_holds_only_its_own_text() {
    let spans = |end| {
        format!("<p>{}</p>", (0..500).map(|n| format!("<i>word{n}{end}</i>")).collect::<String>())
    };
    let groups = diff("html", [&spans("a"), &spans("b")], "").exits(1).groups();
    assert_eq!((groups.len(), groups[0].as_str()), (500, r#"text: "word0a" → "word0b""#));
}
