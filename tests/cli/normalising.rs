//! What a snapshot notices, and what it lets pass.

use serde_json::{Value, json};

use crate::project::{Project, node, screen, text, view};

#[track_caller]
fn assert_all(status: &str, config: &str, pairs: &[(&str, Value, Value)]) {
    let project = Project::new();
    project.config(config);
    pairs.iter().for_each(|(name, before, _)| project.tree(name, before));
    project.run("update").exits(0);
    project.run("snap").exits(0);
    pairs.iter().for_each(|(name, _, after)| project.tree(name, after));
    let statuses = project.json("snap").statuses();
    assert_eq!(statuses.len(), pairs.len());
    assert!(statuses.iter().all(|found| found.ends_with(status)), "{statuses:#?}");
}

fn prop(key: &str, value: impl Into<Value>) -> Value {
    view(json!({ key: value.into() }))
}

fn linked(first: &str, second: &str, target: &str) -> Value {
    json!([
        prop("aria-labelledby", format!("x-{target}")),
        prop("nativeID", first),
        prop("nativeID", second)
    ])
}

fn stack(first: &str, second: &str, active: &str) -> Value {
    let route = |id| json!({ "key": format!("Home-{id}"), "name": "Home" });
    json!({ "active": format!("tab/Home-{active}"), "routes": [route(first), route(second)] })
}

const KEYS: [&str; 3] = ["V1StGXR8_Z5jdHi6B-myT", "q0Zp-Lk3uYw9NbC_7aXe2", "abcdefghijklmnopqrsTu"];

#[test]
fn what_no_user_could_notice_passes() {
    let element = |owner| json!({ "type": "Icon", "key": null, "props": { "size": 2 }, "_owner": owner, "_store": {} });
    assert_all(
        "passed",
        "",
        &[
            ("prop order", view(json!({ "a": 1, "b": 2 })), view(json!({ "b": 2, "a": 1 }))),
            ("undefined", prop("a", json!({ "$js": "undefined" })), view(json!({}))),
            (
                "style array",
                prop("style", json!([{ "a": 1, "b": 1 }, null, [false, { "a": 2 }], 0])),
                prop("style", json!({ "a": 2, "b": 1 })),
            ),
            (
                "other styles",
                prop("contentContainerStyle", json!([{ "a": 1 }])),
                prop("contentContainerStyle", json!({ "a": 1 })),
            ),
            ("empty style", prop("style", json!([null, {}])), view(json!({}))),
            (
                "split text",
                node("Text", json!({}), json!(["Total: ", 5, null, ""])),
                text("Total: 5"),
            ),
            (
                "dialects",
                json!([text("a"), view(json!({}))]),
                node("", json!({}), json!([text("a"), node("View", json!({}), json!([]))])),
            ),
            ("empty render", Value::Null, node("", json!({}), json!([]))),
            ("whole floats", prop("a", 1.0), prop("a", 1)),
            ("float noise", prop("a", 0.1 + 0.2), prop("a", 0.3)),
            ("noise around zero", prop("a", 6.123233995736766e-17), prop("a", 0)),
            (
                "noise in a path",
                prop("d", "M0.30000000000000004 -1.8369701987210297e-16L2"),
                prop("d", "M0.3 0L2"),
            ),
            ("composed", text("Cafe\u{301}"), text("Caf\u{e9}")),
            ("use id", linked(":r1:", ":r2:", ":r2:"), linked("_r_ab_", "«rac»", "«rac»")),
            ("late use id", prop("id", ":r0:"), prop("id", ":rab:")),
            ("route keys", stack(KEYS[0], KEYS[1], KEYS[1]), stack(KEYS[1], KEYS[2], KEYS[2])),
            (
                "element internals",
                prop("icon", element(json!({ "tag": 1 }))),
                prop("icon", element(Value::Null)),
            ),
        ],
    );
}

#[test]
fn near_twins_fail() {
    assert_all(
        "failed",
        "",
        &[
            ("number and string", prop("a", 1), prop("a", "1")),
            ("function and word", prop("a", "[Function]"), prop("a", "fn")),
            ("null and absent", prop("a", Value::Null), view(json!({}))),
            (
                "large ids",
                prop("a", 9_007_199_254_740_993_u64),
                prop("a", 9_007_199_254_740_992_u64),
            ),
            ("timestamps", prop("a", 1_700_000_000_000.25), prop("a", 1_700_000_000_000.75)),
            ("tiny amounts", json!({ "wei": 1e-18 }), json!({ "wei": 2e-18 })),
            ("noise that is shown", text("0.30000000000000004"), text("0.3")),
            (
                "noise that is spoken",
                prop("accessibilityLabel", "0.30000000000000004"),
                prop("accessibilityLabel", "0.3"),
            ),
            ("emoji names", prop("emoji", ":rose:"), prop("emoji", ":rocket:")),
            ("ids in text", text(":r1:"), text(":r2:")),
            (
                "long test ids",
                prop("key", "icon-container-outer-layer"),
                prop("key", "icon-container-inner-layer"),
            ),
            ("another id", linked(":r1:", ":r2:", ":r2:"), linked(":r1:", ":r2:", ":r1:")),
            ("another route", stack(KEYS[0], KEYS[1], KEYS[1]), stack(KEYS[0], KEYS[1], KEYS[0])),
            ("line ends", prop("value", "a\r\nb"), prop("value", "a\nb")),
            ("no-break space", text("a b"), text("a\u{a0}b")),
            (
                "lists in plain values",
                json!({ "style": [{ "a": 1 }] }),
                json!({ "style": { "a": 1 } }),
            ),
            (
                "unmergeable styles",
                prop("style", json!([7, { "a": 1 }])),
                prop("style", json!([8, { "a": 1 }])),
            ),
            ("empty list and null", json!([]), Value::Null),
        ],
    );
}

#[test]
fn the_text_level_sees_only_wording() {
    let level = "[[snapshot]]\nlevel = 'text'\nignore_props = ['style']";
    let wrapped = node("Card", json!({ "elevation": 2 }), vec![screen(&[" a  b", "c"])]);
    assert_all("passed", level, &[("wrapper", screen(&["a b", "c"]), wrapped)]);
    assert_all(
        "failed",
        level,
        &[
            ("order", screen(&["a", "b"]), screen(&["b", "a"])),
            ("blocks", screen(&["a", "b"]), screen(&["ab"])),
            (
                "hidden",
                text("a"),
                node("Text", json!({ "style": { "display": "none" } }), vec!["a"]),
            ),
        ],
    );
}

#[test]
fn the_config_leaves_out_what_it_names_and_no_more() {
    let config = "[[snapshot]]\nignore_props = ['on*', 'style.color', 'updatedAt']\n\
                  ignore_types = ['RNSVG*']\nunwrap_types = ['Provider']";
    let inside =
        |kind, words| node("View", json!({}), vec![node(kind, json!({}), vec![text(words)])]);
    assert_all(
        "passed",
        config,
        &[
            ("glob", prop("onPress", "[Function]"), view(json!({}))),
            ("path", prop("style", json!([{ "color": "red" }])), view(json!({}))),
            ("field", json!({ "a": [{ "updatedAt": 1 }] }), json!({ "a": [{ "updatedAt": 2 }] })),
            ("type", inside("RNSVGGroup", "a"), view(json!({}))),
            ("wrapper", inside("Provider", "a"), screen(&["a"])),
        ],
    );
    assert_all(
        "failed",
        config,
        &[
            ("same key elsewhere", prop("color", "red"), prop("color", "blue")),
            (
                "inside a prop",
                prop("data", json!({ "online": 1 })),
                prop("data", json!({ "online": 2 })),
            ),
            ("inside a wrapper", inside("Provider", "a"), inside("Provider", "b")),
        ],
    );
}

#[test]
fn redactions_replace_only_what_they_match() {
    let config = "[[snapshot]]\nredact = ['date', 'time', 'uuid', 'css-hash', { regex = '#\\d+', with = '#0' }]";
    assert_all(
        "passed",
        config,
        &[
            (
                "iso",
                prop("at", "2024-03-01T09:30:00.000Z"),
                prop("at", "2025-12-31T23:00:00+02:00"),
            ),
            ("words", text("Due Mar 1, 2024 at 9:30\u{202f}AM"), text("Due 2 April 2025 at 14:05")),
            (
                "uuid",
                prop("id", "3f2b8c1e-0a4d-4e6f-9b7a-1c2d3e4f5a6b"),
                prop("id", "00000000-0000-4000-8000-000000000000"),
            ),
            (
                "class",
                prop("className", "css-1x2y3z sc-bdVaJa hXyZab big"),
                prop("className", "css-9a8b7c sc-gzVnrw kLmNop big"),
            ),
            ("own", text("Order #12"), text("Order #345")),
        ],
    );
    assert_all(
        "failed",
        config,
        &[
            ("price", text("Mar 1, 2024: 19.00"), text("Mar 1, 2024: 20.00")),
            ("version", text("1.2.3"), text("1.2.4")),
            (
                "class",
                prop("className", "sc-bdVaJa hXyZab big"),
                prop("className", "sc-bdVaJa hXyZab small"),
            ),
        ],
    );
}

#[test]
fn a_new_rule_works_before_any_update_and_only_for_its_glob() {
    let project = Project::accepted(&[("feed/a", text("at 10:00")), ("clock", text("at 10:00"))]);
    project.config("[[snapshot]]\ntrees = 'feed/*'\nredact = ['time']");
    ["feed/a", "clock"].iter().for_each(|name| project.tree(name, &text("at 11:30")));
    assert_eq!(project.json("snap").statuses(), ["clock failed", "feed/a passed"]);
    project.run("show fixtures/feed/a.json").says("at <time>");
}

#[test]
fn a_snapshot_cannot_vouch_for_more_than_it_holds() {
    let project = Project::with(&[("a", screen(&["Hi"]))]);
    project.config("[[snapshot]]\nlevel = 'text'");
    project.run("update").exits(0);
    project.config("");
    project.run("snap").exits(1);
    project.config("[[snapshot]]\nignore_types = ['View']");
    project.run("update").exits(2).complains("leaves nothing");
}

#[test]
fn lines_stay_within_100_columns_at_any_depth() {
    let props: Value =
        (0..30).map(|n| (format!("prop{n}"), json!({ "list": [n, "some words"] }))).collect();
    let tree = (0..80).fold(text("end"), |inner, _| node("View", props.clone(), vec![inner]));
    let project = Project::accepted(&[("deep", tree)]);
    let widest = project.read("snapshots/deep.tree").lines().map(str::len).max().unwrap();
    assert!((90..=100).contains(&widest), "{widest}");
}

#[test]
fn words_as_long_as_a_navigation_key_are_kept() {
    let pair = |key, old: &str, new: &str| (key, prop(key, old), prop(key, new));
    let pairs = [
        pair("screenId", "checkout-payment-method-step-2", "checkout-payment-method-step-3"),
        pair("key", "promo-AddToCartButtonGreen1", "promo-AddToCartButtonAmber2"),
    ];
    assert_all("failed", "", &pairs);
}

#[test]
fn a_redaction_leaves_renumbered_ids_alone() {
    let labelled = |words| node("Text", json!({ "nativeID": ":ra:" }), vec![words]);
    let project = Project::with(&[("a", labelled("Before"))]);
    project.config("[[snapshot]]\nredact = { regex = '[0-9]+', with = '#' }");
    project.run("update").exits(0);
    project.tree("a", &labelled("After"));
    project.run("update --kind text").exits(0);
    project.run("snap").exits(0);
}
