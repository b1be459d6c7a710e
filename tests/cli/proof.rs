//! A snapshot that its runner failed passes only on proof. `js/test/runners/proof.test.js` tries the
//! same on generated edits.

use crate::equality::{assert_differ, assert_same, diff};

/// An element with its rules before it, as Emotion prints them. `&` is its class.
fn styled(rules: &[&str]) -> String {
    let rule = |rule: &&str| {
        let (selector, body) = rule.split_once(" { ").unwrap();
        let body: String = body.split("; ").map(|one| format!("  {one};\n")).collect();
        format!("{} {{\n{body}}}\n\n", selector.replace('&', ".emotion-0"))
    };
    let css: String = rules.iter().map(rule).collect();
    format!("{css}<button\n  class=\"emotion-0\"\n>\n  Save\n</button>")
}

#[track_caller]
fn groups(old: &str, new: &str) -> Vec<String> {
    diff("snap", [old, new], "").exits(1).groups()
}

#[test]
fn an_entry_s_own_css_counts_whole() {
    let base = "& { color: teal";
    let edits: [[&[&str]; 2]; 6] = [
        [&[base, "&:checked + i { top: 2px"], &[base, "&:checked + i { top: 3px"]],
        [&[base, "&:disabled { cursor: default"], &[base]],
        [&[base, "& .badge { gap: 1px"], &[base, "& .label { gap: 1px"]],
        [&["& { color: teal; --gap: 1px"], &["& { color: teal; --gap: 2px"]],
        [&["& { top: 1px; top: 9px"], &["& { top: 2px; top: 9px"]],
        [&["& { -webkit-flex: 1; flex: 1"], &["& { flex: 1"]],
    ];
    for [old, new] in edits.map(|sides| sides.map(styled)) {
        assert_differ("snap", "", &[[&old, &new]]);
    }
    let [old, new] = edits[0].map(styled);
    assert_same("snap", "[[snapshot]]\nlenient = ['css-rules']", &[[&old, &new]]);
    diff("snap", [&old, &new], "[[snapshot]]\nlenient = 'css-rules'\nstrict = 'css-rules'")
        .exits(2);
}

#[test]
fn a_rule_with_no_effect_is_told_after_those_that_have_one() {
    let old = styled(&["& { color: teal", "&.open { top: 2px"]);
    let told = groups(&old, &old.replace("teal", "navy").replace("2px", "3px"));
    assert_eq!(told.len(), 2);
    assert_eq!(told[0], "style: button: color teal → navy");
    assert!(told[1].contains("no effect") && told[1].contains("2px → 3px"), "{told:?}");
}

#[test]
fn an_empty_media_block_is_no_change() {
    let old = styled(&["& { color: teal"]);
    let with = |rule: &str| old.replace("<button", &format!("{rule}\n\n<button"));
    assert_same("snap", "", &[[&old, &with("@media print {\n\n}")]]);
    assert_differ("snap", "", &[[&old, &with("@layer base {\n\n}")]]);
}

#[test]
fn a_page_drops_a_declaration_only_for_a_winner_that_is_known_to_be_valid() {
    let page = |css: &str| format!("<style>p {{ margin: 0 }} {css}</style><main><p>Hi</p></main>");
    let edited = |css: &str| [css.replace('#', "1"), css.replace('#', "2")].map(|css| page(&css));
    for css in [
        "p { height: #px; height: undefinedpx }",
        "p { height: #px } main p { height: 7 }",
        "p { height: #px; height: -moz-available }",
        "p { top: #px } p, a:nope { top: 0 }",
        "p { -webkit-line-clamp: #; line-clamp: 3 }",
        "main { --x: #px } p { animation: a 1s } @keyframes a { to { top: var(--x) } }",
        "main { --x: # } @container style(--x: 1) { p { top: 0 } }",
    ] {
        let [old, new] = edited(css);
        assert_differ("html", "", &[[&old, &new]]);
    }
    let [old, new] = edited("p { height: #px; height: 9px }");
    assert_same("html", "", &[[&old, &new]]);
}

#[test]
fn a_string_is_data_first() {
    assert_differ(
        "snap",
        "",
        &[
            [
                r#""<feed><title>A &amp; B</title></feed>""#,
                r#""<feed><title>A & B</title></feed>""#,
            ],
            [r#""<feed a="1" b="2"></feed>""#, r#""<feed b="2" a="1"></feed>""#],
            [r#""<p>A &amp; B</p>""#, r#""<p>A & B</p>""#],
            [r#""<ul><li>A</li></ul>""#, r#""<ul><li>A</ul>""#],
            ["\"<p><b>Ada</b>\n<i>King</i></p>\"", r#""<p><b>Ada</b><i>King</i></p>""#],
        ],
    );
    assert_same(
        "snap",
        "",
        &[[r#""<p id="a" class="b c">A</p>""#, r#""<p class="c b" id="a">A</p>""#]],
    );
}

#[test]
fn rules_about_the_screen_are_for_host_nodes_and_masking_excuses_nothing() {
    let style = |owner: &str, value: &str| format!("<{owner}\n  style={{\n{value}\n  }}\n/>");
    let flat = "    {\n      \"top\": 1,\n    }";
    let listed = "    [\n      {\n        \"top\": 1,\n      },\n    ]";
    assert_same("snap", "", &[[&style("View", flat), &style("View", listed)]]);
    let field = |owner: &str, value: &str| {
        format!("<{owner}\n  type=\"password\"\n  value=\"{value}\"\n/>")
    };
    let class = |names: &str| format!("<div\n  class=\"{names} column\"\n/>");
    assert_differ(
        "snap",
        "",
        &[
            [&style("Chart", flat), &style("Chart", listed)],
            ["<Tabs>\n  One\n  Two\n</Tabs>", "<Tabs>\n  OneTwo\n</Tabs>"],
            [&field("Row", "Reset"), &field("Row", "Erase")],
            [&field("input", "first"), &field("input", "other")],
            [&class("two wide mobile six wide tablet"), &class("six wide mobile two wide tablet")],
        ],
    );
    let typed = diff("snap", [&field("input", "first"), &field("input", "other")], "");
    assert!(!typed.groups()[0].contains("other"), "{}", typed.out);
}

#[test]
fn kinds_follow_what_a_user_gets() {
    let kind = |old: &[&str], new: &[&str]| groups(&styled(old), &styled(new)).remove(0);
    let base = "& { color: teal";
    for (old, new) in [
        ("&::after { content: \"kg\"", "&::after { content: \"lb\""),
        ("&.open { display: flex", "&.open { display: none"),
        ("& { pointer-events: auto", "& { pointer-events: none"),
    ] {
        let told = kind(&[base, old], &[base, new]);
        assert!(!told.starts_with("style") && !told.starts_with("props"), "{told}");
    }
    assert!(kind(&[base], &["& { color: navy"]).starts_with("style"));
}

#[test]
fn markup_in_a_prop_or_after_words_is_still_read_as_nodes() {
    let icon = "<View>\n  <RNSVGSvgView\n    xml=\"<svg width=\"4\"\n  height=\"4\"\n/>\"\n  />\n  <Text>\n    Pay\n  </Text>\n</View>";
    assert_eq!(groups(icon, &icon.replace("Pay", "Buy")), [r#"text: "Pay" → "Buy""#]);
    let after = "\"Total\n<b class=\"big\">5</b>\"";
    assert_eq!(groups(after, &after.replace("big", "small")), ["style: b: + .small − .big"]);
}
