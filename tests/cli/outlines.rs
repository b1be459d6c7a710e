//! The `outline` level, and `select`.

use serde_json::{Value, json};

use crate::project::{Project, node, screen, text};

#[test]
fn an_outline_fails_only_when_meaning_changes() {
    let project = Project::example();
    project.config("[[snapshot]]\nlevel = 'outline'");
    project.run("update").exits(0);
    let edits = [
        ("sign-in/error", "\"padding\": 16", "\"padding\": 2", None),
        ("web/sign-in/error", "\"div\"", "\"section\"", None),
        ("sign-in/error", "\"accessibilityLabel\": \"Email\"", "\"x\": 1", Some("text")),
        ("sign-in/error", "\"disabled\": false", "\"disabled\": true", Some("a11y")),
        (
            "sign-in/error",
            "\"accessibilityRole\": \"button\"",
            "\"accessibilityRole\": \"link\"",
            Some("a11y"),
        ),
        ("web/sign-in/error", "\"for\"", "\"data-for\"", Some("text")),
    ];
    for (tree, old, new, kind) in edits {
        let path = format!("fixtures/{tree}.json");
        let original = project.read(&path);
        assert!(original.contains(old), "{old}");
        project.write(&path, original.replace(old, new));
        let groups = project.json("snap").groups();
        assert_eq!(
            groups.first().map(|group| group.split(':').next().unwrap()),
            kind,
            "{old}: {groups:?}"
        );
        project.write(&path, original);
    }
}

#[test]
fn a_wrapper_is_no_change_to_an_outline_and_an_outline_can_be_queried() {
    let button = node("View", json!({ "accessible": true, "role": "button" }), vec![text("Go")]);
    let project = Project::with(&[("a", button.clone())]);
    project.config("[[snapshot]]\nlevel = 'outline'");
    project.run("update").exits(0);
    assert_eq!(project.read("snapshots/a.tree"), "# treecheck v3 outline\nbutton \"Go\"\n");
    project.tree("a", &node("SafeAreaView", json!({ "style": { "flex": 1 } }), vec![button]));
    project.run("snap").exits(0);
    project.run("query snapshots --role button --name Go").exits(0);
}

#[test]
fn the_devices_have_one_outline_for_one_screen() {
    let project = Project::new();
    project.copy("tests/data/devices", "dumps");
    project.run("diff dumps/android.xml dumps/ios.xml --level outline").exits(0);
}

#[test]
fn select_stores_exactly_one_subtree() {
    let page = |outside: &str, cards: usize| -> Value {
        let card = node("View", json!({ "testID": "card" }), vec![text("Inside")]);
        node(
            "View",
            json!({ "testID": "page" }),
            [vec![screen(&[outside])], vec![card; cards]].concat(),
        )
    };
    let project = Project::with(&[("a", page("One", 1))]);
    project.config("[[snapshot]]\nselect = { test_id = 'card', within = { test_id = 'page' } }");
    project.run("update").exits(0);
    assert_eq!(
        project.read("snapshots/a.tree"),
        "# treecheck v3 native\nView testID=\"card\"\n  Text \"Inside\"\n"
    );
    project.tree("a", &page("Two", 1));
    project.run("snap").exits(0);
    project.run("diff snapshots fixtures").exits(0);
    assert_eq!(
        project.run("show fixtures --level text --select 'text = \"Two\"'").lines()[1..],
        ["\"Two\""]
    );
    for (cards, message) in [(0, "nothing matches"), (2, "2 nodes match")] {
        project.tree("a", &page("One", cards));
        project.run("update").exits(2).complains(message).complains("treecheck.toml:2");
    }
}

#[test]
fn ignored_types_are_not_taken_for_roles() {
    let project = Project::new();
    project.config("[[snapshot]]\nlevel = 'outline'\nignore_types = 'img'");
    project.write("fixtures/a.html", "<p>Hi</p><svg role=img aria-label=Chart></svg>");
    project.run("update").exits(0);
    project.write("fixtures/a.html", "<p>Hi</p>");
    project.run("snap").exits(1).says("Chart");
}
