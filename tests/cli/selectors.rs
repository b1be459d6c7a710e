//! `has`, `has_not`, transitions and `values`. `js/test` compares these with the real Testing Library.

use serde_json::{Value, json};

use crate::content::check;
use crate::project::{Project, Run, node, screen, text};

fn button(name: &str, mut props: Value) -> Value {
    props["accessible"] = true.into();
    props["role"] = "button".into();
    node("View", props, vec![text(name)])
}

fn check_html(html: &str, assertions: &str) -> Run {
    let project = Project::new();
    project.write("fixtures/a.html", html);
    project.config(&format!("[[check]]\n{assertions}"));
    project.run("content")
}

#[test]
fn one_spec_holds_for_one_screen_on_four_platforms() {
    let project = Project::example();
    for platform in ["android", "ios"] {
        let dump = crate::project::repository().join(format!("tests/data/devices/{platform}.xml"));
        project
            .write(&format!("fixtures/{platform}/sign-in/error.xml"), std::fs::read(dump).unwrap());
    }
    let results = project.json("content").exits(0).results();
    let shared = results
        .iter()
        .filter(|result| result["check"] == "the sign-in form is the same on every platform");
    let trees: Vec<_> = shared.map(|result| result["tree"].as_str().unwrap()).collect();
    assert_eq!(
        trees,
        ["android/sign-in/error", "ios/sign-in/error", "sign-in/error", "web/sign-in/error"]
    );
}

#[test]
fn every_key_narrows_a_native_match() {
    let input = node(
        "TextInput",
        json!({
            "testID": "mail", "aria-label": "Email", "accessibilityHint": "Work",
            "placeholder": "you@", "value": "a", "maxLength": 9,
            "style": [{ "top": 1 }, { "top": 2 }],
        }),
        Value::Null,
    );
    let toggle = node(
        "View",
        json!({
            "accessible": true, "role": "checkbox", "aria-checked": true, "aria-busy": true,
            "aria-expanded": false, "accessibilityState": { "selected": true },
        }),
        Value::Null,
    );
    let faded = node(
        "View",
        json!({ "style": { "opacity": 0 } }),
        vec![node("Image", json!({ "alt": "Logo" }), Value::Null)],
    );
    let tree = node(
        "View",
        json!({ "testID": "form" }),
        json!([input, toggle, faded, button("Go", json!({}))]),
    );
    let keys = [
        ("test_id = 'mail'", "test_id = 'mai'"),
        ("label = 'Email', hint = 'Work'", "label = 'Email', hint = 'Home'"),
        (
            "placeholder = { contains = 'YOU', ignore_case = true }, value = 'a'",
            "placeholder = 'you@', value = ''",
        ),
        (
            "type = 'TextInput', props = { maxLength = 9, editable = { is = 'absent' } }",
            "props = { maxLength = '9' }",
        ),
        ("style = { top = 2 }", "style = { top = 1 }"),
        (
            "checked = true, busy = true, expanded = false, selected = true, disabled = false",
            "role = 'checkbox', pressed = false",
        ),
        ("alt = 'Logo', visible = false", "alt = 'Logo', visible = true"),
        (
            "role = 'button', name = 'Go', within = { test_id = 'form' }",
            "test_id = 'form', within = { test_id = 'form' }",
        ),
        (
            "test_id = 'form', containing = { text = 'Go' }",
            "test_id = 'form', containing = { text = 'Go', count = 2 }",
        ),
    ];
    for (matching, near) in keys {
        check(&tree, &format!("has = [{{ {matching}, count = 1 }}]\nhas_not = [{{ {near} }}]"))
            .exits(0);
    }
}

#[test]
fn dom_keys_read_attributes_as_html_spells_them() {
    let html = "<h2 title=Top>Hi</h2><button aria-pressed=true tabindex=0 style='font-size: 12px' aria-describedby=d>B</button>\
                <p id=d>Bold</p><fieldset disabled><input></fieldset><details><summary>S</summary><i>In</i></details>";
    let has = "has = [{ level = 2, title = 'Top' }, { pressed = true, hint = 'Bold', props = { tabIndex = 0 }, style = { fontSize = 12 } },\n\
               { role = 'textbox', disabled = true }, { text = 'In', visible = false }, { text = 'S', visible = true }]";
    check_html(html, has).exits(0);
}

#[test]
fn a_failure_gives_the_nearest_miss_and_its_reason() {
    let hidden = node(
        "View",
        json!({ "testID": "drawer", "aria-hidden": true }),
        vec![button("Log out", json!({}))],
    );
    let heading = node("Text", json!({ "accessibilityRole": "header" }), vec!["Title"]);
    let list = node("View", json!({ "role": "list" }), Value::Null);
    let tree = json!([
        button("Sign in", json!({ "aria-disabled": true })),
        hidden,
        screen(&["Total:", "19"]),
        heading,
        list
    ]);
    let misses = [
        (
            "role = 'button', name = 'Sign in', disabled = false",
            "\"Sign in\" button is there, but it is disabled",
        ),
        ("role = 'button', name = 'Log out'", "hidden by aria-hidden on its ancestor View#drawer"),
        ("text = 'Total: 19'", "split over 2 Text nodes"),
        ("role = 'buton', name = 'Sign in'", "did you mean role `button`?"),
        ("role = 'button', name = 'Sign'", "its name is \"Sign in\""),
        ("role = 'heading'", "`role = { like = \"heading\" }` fits every platform"),
        ("role = 'list'", "it needs `accessible`"),
        ("role = 'slider'", "the screen has \"button\", \"header\""),
        ("role = 'button', count = { min = 2 }", "1 more would, if they were not hidden"),
        ("text = '19', within = { role = 'button' }", "it is not within { role = 'button' }"),
    ];
    for (selector, note) in misses {
        let run = check(&tree, &format!("has = [{{ {selector} }}]"))
            .exits(1)
            .says("treecheck.toml:4")
            .says(note);
        assert!(run.lines().len() < 10, "{}", run.out);
    }
    check_html("<p>Hi <b>Ada</b></p>", "has = { text = 'Hi Ada' }")
        .exits(1)
        .says("split by the markup");
}

#[test]
fn what_could_pass_by_accident_does_not() {
    let tree = button("Go", json!({}));
    check(&tree, "has_not = { text = 'No', within = { test_id = 'typo' } }")
        .exits(1)
        .says("for `within`, nothing matches");
    check(&tree, "has_not = { role = 'button', handles = 'press' }").exits(1).says("cannot tell");
    check(&json!({ "a": 1 }), "has_not = { role = 'button' }").exits(1).says("no nodes to select");
    check(&tree, "has = { role = 'buton', count = 0 }")
        .exits(0)
        .complains("warning")
        .complains("did you mean role `button`?");
    let faults = [
        ("has_not = { role = 'buton' }", "did you mean role `button`?"),
        ("has_not = { text = 'a', within = { role = 'dialgo' } }", "would always pass"),
        ("has_not = { handles = 'pres' }", "did you mean `press`?"),
        ("has = { testid = 'a' }", "did you mean `test_id`?"),
        ("has = { count = 1 }", "matches every node"),
        ("has = { text = 'a', count = { min = 3, max = 2 } }", "no number of nodes"),
        ("has = { text = 'a', count = { min = 0 } }", "any number of nodes"),
        ("has = { text = 'a', count = -1 }", "a whole number"),
        ("has_not = { text = 'a', count = 2 }", "no meaning here"),
        ("has = ['Go']", "a selector"),
        ("since = 'nowhere'\nappears = { text = 'Go' }", "no tree named `nowhere`"),
    ];
    for (assertion, advice) in faults {
        check(&tree, assertion).exits(2).complains("treecheck.toml:4:").complains(advice);
    }
    check(&tree, "appears = { text = 'Go' }").exits(2).complains("need `since`");
}

#[test]
fn a_transition_has_to_hold_on_both_sides() {
    let project = Project::with(&[
        ("before", screen(&["Wait", "Same"])),
        ("after", screen(&["Done", "Same"])),
    ]);
    let run = |assertions: &str| {
        project.config(&format!("[[check]]\ntrees = 'after'\nsince = 'before'\n{assertions}"));
        project.run("content after")
    };
    run("appears = { text = 'Done' }\ndisappears = { text = 'Wait' }").exits(0);
    run("appears = { text = 'Same' }").exits(1).says("before, in before, 1 node matches");
    run("appears = { text = 'Never' }").exits(1);
    run("disappears = { text = 'Same' }").exits(1).says("none should");
    run("disappears = { text = 'Never' }").exits(1).says("before, in before, nothing matches");
}

#[test]
fn values_are_asserted_by_path() {
    let state = json!({ "count": 1, "sum": 0.1 + 0.2, "user": null, "go": "[Function]", "routes": [{ "name": "Home" }, { "name": "Details" }] });
    let holds = "values = { count = 1.0, sum = 0.3, user = { is = 'null' }, go = { is = 'function' }, error = { is = 'absent' }, \
                 'routes[1].name' = 'Details', routes.length = 2, 'routes[0]' = { name = { regex = '^H' } } }";
    check(&state, holds).exits(0);
    check(&state, "values = { count = '1' }").exits(1).says("`count` is 1, not \"1\"");
    check(&state, "values = { 'routes[1].nmae' = 'x' }")
        .exits(1)
        .says("`routes[1]` has no `nmae`; did you mean `name`?");
    check(&state, "values = { 'routes[2].name' = 'x' }").exits(1).says("`routes` has 2 items");
    check(&state, "values = { routes = [{ name = 'Home' }] }").exits(1);
    check(&text("Hi"), "values = { a = { is = 'absent' } }").exits(1).says("no plain value");
}
