//! The structural diff, its groups, and accepting some of them.

use serde_json::{Value, json};

use crate::project::{Project, node, screen, text, view};

fn groups(old: Value, new: Value) -> Vec<String> {
    Project::with(&[("old", old), ("new", new)])
        .json("diff fixtures/old.json fixtures/new.json")
        .exits(1)
        .groups()
}

fn row(name: &str) -> Value {
    node(
        "View",
        json!({ "style": { "height": 40 } }),
        json!([node("Image", json!({}), Value::Null), text(name), text("In stock")]),
    )
}

fn rows(names: &str) -> Vec<Value> {
    names.split(' ').map(row).collect()
}

fn list(children: Vec<Value>) -> Value {
    node("View", json!({ "testID": "list" }), children)
}

fn named(id: &str, children: Vec<Value>) -> Value {
    node("View", json!({ "testID": id }), children)
}

#[test]
fn one_edit_to_a_subtree_is_one_change() {
    let cases = [
        (list(rows("New A B C D")), "View is inserted, with \"New\", \"In stock\""),
        (list(rows("A B D")), "View is removed, with \"C\", \"In stock\""),
        (list(rows("D C B A")), "4 siblings are reversed; now first: View around \"D\""),
        (list(rows("A D B C")), "View around \"D\" moves to before View around \"B\""),
        (
            list(vec![node("Card", json!({}), vec![node("Pad", json!({}), rows("A B C D"))])]),
            "wrapped in Card > Pad",
        ),
        (node("Safe", json!({}), vec![list(rows("A B C D"))]), "the root is wrapped in Safe"),
        (rows("A B C D").into(), "the root is unwrapped from View testID=\"list\""),
        (node("Scroll", json!({ "testID": "list" }), rows("A B C D")), "View becomes Scroll"),
    ];
    for (new, summary) in cases {
        assert_eq!(groups(list(rows("A B C D")), new), [format!("structure: {summary}")]);
    }
}

#[test]
fn an_edit_inside_something_that_moved_is_still_told() {
    let card = |price| {
        node("Card", json!({}), json!([text("Anvil"), text("Iron"), row("Heavy"), text(price)]))
    };
    let page = |top, bottom| json!([screen_with("Top", top), screen_with("Bottom", bottom)]);
    fn screen_with(title: &str, rest: Option<Value>) -> Value {
        node("View", json!({}), [text(title)].into_iter().chain(rest).collect::<Value>())
    }
    let moved = "structure: Card around \"Anvil\" moves from View around \"Bottom\" into View around \"Top\"";
    assert_eq!(groups(page(None, Some(card("19"))), page(Some(card("19")), None)), [moved]);
    assert_eq!(
        groups(page(None, Some(card("19"))), page(Some(card("20")), None)),
        ["text: \"19\" → \"20\"", moved]
    );
}

#[test]
fn test_ids_say_which_row_is_which_and_swapped_texts_are_text_changes() {
    let keyed = |pairs: [(&str, &str); 2]| {
        Value::from_iter(pairs.map(|(id, words)| named(id, vec![text(words)])))
    };
    assert_eq!(
        groups(keyed([("a", "1"), ("b", "2")]), keyed([("a", "2"), ("b", "1")])),
        ["text: \"1\" → \"2\"", "text: \"2\" → \"1\""]
    );
}

#[test]
fn each_change_has_the_kind_that_a_reviewer_cares_about() {
    let cases = [
        (json!({}), json!({ "aria-label": "Close" }), "a11y: View: + aria-label \"Close\""),
        (
            json!({ "style": { "top": 1 } }),
            json!({ "style": { "top": 1, "display": "none" } }),
            "a11y: View: + display \"none\"",
        ),
        (
            json!({ "style": { "top": 1 } }),
            json!({ "style": { "top": 2 } }),
            "style: View: top 1 → 2",
        ),
        (
            json!({ "className": "a active" }),
            json!({ "className": "a wide" }),
            "style: View: + .wide − .active",
        ),
        (json!({ "className": "a" }), json!({ "className": "a hidden" }), "a11y: View: + .hidden"),
        (
            json!({ "source": { "uri": "a" } }),
            json!({ "source": { "uri": "b" } }),
            "props: View: source.uri \"a\" → \"b\"",
        ),
        (json!({ "onPress": "[Function]" }), json!({}), "a11y: View: − onPress fn"),
    ];
    for (old, new, group) in cases {
        assert_eq!(groups(view(old), view(new)), [group]);
    }
    let total = |price| node("Text", json!({}), json!(["Total: ", text(price)]));
    assert_eq!(groups(total("19.00"), total("NaN")), ["text: \"Total: 19.00\" → \"Total: NaN\""]);
}

#[test]
fn plain_values_get_paths() {
    let project = Project::accepted(&[(
        "a",
        json!({ "routes": [{ "name": "A" }, { "name": "B" }], "n": 1 }),
    )]);
    project.tree("a", &json!({ "routes": [{ "name": "A" }, { "name": "C" }, 3], "n": 2 }));
    let changes = project.json("snap").results()[0]["changes"].clone();
    let told: Vec<_> = changes
        .as_array()
        .unwrap()
        .iter()
        .map(|c| format!("{} {} {}", c["kind"], c["op"], c["path"]).replace('"', ""))
        .collect();
    assert_eq!(
        told,
        ["props changed n", "text changed routes[1].name", "structure inserted routes[2]"]
    );
}

#[test]
fn hashes_are_one_story_and_come_with_the_config_that_silences_them() {
    let project = Project::new();
    let write = |salt: usize| {
        (0..30).for_each(|n| {
            project.write(
                &format!("fixtures/{n}.html"),
                format!("<p class='big css-{salt}x{n}yz'>Due 2024-0{salt}-01</p>"),
            )
        })
    };
    write(1);
    project.run("update").exits(0);
    write(2);
    assert_eq!(project.json("snap").groups().len(), 2);
    project
        .run("snap")
        .says("generated class names changed")
        .says("redact = [\"css-hash\"]")
        .says("redact = [\"date\"]");
    project.config("[[snapshot]]\nredact = ['css-hash', 'date']");
    project.run("snap").exits(0);
}

#[test]
fn renumbered_ids_are_one_story_but_a_changed_reference_is_not() {
    let field = |id: &str, target: &str| view(json!({ "nativeID": id, "aria-labelledby": target }));
    let old =
        json!([named("a", vec![field(":r1:", ":r1:")]), named("b", vec![field(":r2:", ":r2:")])]);
    let new = json!([field(":r0:", ":r0:"), old[0], old[1]]);
    assert_eq!(
        groups(old.clone(), new),
        [
            r#"structure: View is inserted (aria-labelledby "<id1>", nativeID "<id1>")"#,
            "props: generated ids are renumbered, and still match up"
        ]
    );
    assert!(
        groups(old.clone(), json!([old[0], named("b", vec![field(":r2:", ":r1:")])]))[0]
            .starts_with("a11y")
    );
}

#[test]
fn past_its_bound_the_diff_says_so_and_misses_nothing() {
    let many =
        |count: usize, mark: &str| list((0..count).map(|n| row(&format!("{n}{mark}"))).collect());
    let project = Project::accepted(&[("a", many(900, ""))]);
    project.tree("a", &many(901, "!"));
    project.run("snap").exits(1).says("Coarse:");
    project.run("update --kind text,structure").exits(0);
    project.run("snap").exits(0);
}

/// Every tree gains a wrapper and a style; one word changes too, and one wrapper hides its tree.
pub fn haystack() -> Project {
    let project = Project::new();
    (0..40).for_each(|n| {
        project.tree(&format!("t{n:02}"), &screen(&["Total: 19.00", &format!("Screen {n}")]))
    });
    project.run("update").exits(0);
    for n in 0..40 {
        let styled = |words: &str| {
            node("Text", json!({ "style": { "lineHeight": 20 + n % 2 } }), vec![words])
        };
        let total = if n == 17 { "Total: NaN" } else { "Total: 19.00" };
        let props = if n == 30 {
            json!({ "style": { "display": "none" } })
        } else {
            json!({ "style": { "flex": n } })
        };
        project.tree(
            &format!("t{n:02}"),
            &node(
                "Safe",
                props,
                vec![node("View", json!({}), vec![styled(total), styled(&format!("Screen {n}"))])],
            ),
        );
    }
    project
}

#[test]
fn the_rare_leads_the_report_and_survives_accepting_the_rest() {
    let project = haystack();
    let run = project.json("snap").exits(1);
    let rare = [
        "text: \"Total: 19.00\" → \"Total: NaN\"",
        "structure: the root is wrapped in Safe style={display: \"none\"}",
    ];
    assert_eq!(run.groups()[..2], rare);
    assert_eq!(run.groups()[3], "style: Text: + lineHeight 20, 21");
    let wrappers = run.report()["groups"][2]["id"].as_str().unwrap().to_owned();
    assert!(project.run("snap").lines().len() < 16);
    assert_eq!(
        project
            .run(&format!("snap --group {wrappers}"))
            .exits(1)
            .out
            .matches(": View around")
            .count(),
        39
    );

    let before = project.snapshots();
    project.run("update --kind style --dry-run").exits(0).says("lineHeight");
    project.run("update --group 00000000").exits(2).complains("no group `00000000`");
    assert_eq!(project.snapshots(), before);

    project.tree("new", &text("Hi"));
    project.run("update --kind style").exits(0).says("still fail");
    project.run(&format!("update --group {wrappers}")).exits(0);
    let run = project.json("snap").exits(1);
    assert_eq!(run.groups(), rare);
    let failing: Vec<_> =
        run.statuses().into_iter().filter(|status| !status.ends_with("passed")).collect();
    assert_eq!(failing, ["new missing", "t17 failed", "t30 failed"]);
}
