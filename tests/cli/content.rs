//! `contains`, `not_contains` and `in_order`.

use serde_json::{Value, json};

use crate::project::{Project, Run, node, screen, text};

pub fn check(tree: &Value, assertions: &str) -> Run {
    let project = Project::with(&[("a", tree.clone())]);
    project.config(&format!("[[check]]\nname = 'n'\ntrees = 'a'\n{assertions}"));
    project.run("content")
}

#[test]
fn text_matches_within_one_block_after_normalising() {
    let tree = screen(&["Cafe\u{301} at 10:00\u{202f}AM", "Total", "5"]);
    check(&tree, "contains = ['Café at  10:00 AM', { regex = '00\u{202f}AM$' }]").exits(0);
    check(&tree, "contains = [{ regex = '^tot', ignore_case = true }, { contains = 'CAFÉ', ignore_case = true }]").exits(0);
    check(&tree, "not_contains = ['Total 5', 'total']").exits(0);
    check(&tree, "not_contains = 'otal'").exits(1).says("it is in \"Total\"");
}

#[test]
fn in_order_follows_reading_order_and_counts_repeats() {
    let tree = json!([screen(&["Email"]), text("Password, then Go"), text("Go")]);
    check(&tree, "in_order = ['Email', 'Password', 'Go', 'Go']").exits(0);
    check(&tree, "in_order = ['Go', 'Go', 'Go']").exits(1);
    check(&tree, "in_order = ['Password', 'Email']")
        .exits(1)
        .says("\"Email\" does not come after \"Password\"")
        .says("the screen has \"Email\", \"Password, then Go\"");
}

#[test]
fn hidden_text_counts_only_when_asked() {
    let hiders = [
        json!({ "aria-hidden": true }),
        json!({ "accessibilityElementsHidden": true }),
        json!({ "importantForAccessibility": "no-hide-descendants" }),
        json!({ "style": [{ "display": "flex" }, [{ "display": "none" }]] }),
    ];
    let mut trees: Vec<Value> =
        hiders.into_iter().map(|props| node("View", props, vec![text("Secret")])).collect();
    trees.push(json!([
        text("Secret"),
        node("View", json!({ "aria-modal": true }), vec![text("Dialog")])
    ]));
    trees.push(node(
        "Text",
        json!({}),
        json!(["Shown ", node("Text", json!({ "aria-hidden": true }), vec!["Secret"])]),
    ));
    for tree in &trees {
        check(tree, "contains = ['Secret']").exits(1).says("hidden by");
        // What is only kept from screen readers is still drawn.
        let is_drawn = !tree.to_string().contains("display");
        check(tree, "not_contains = ['Secret']").exits(is_drawn.into());
        check(tree, "contains = ['Secret']\ninclude_hidden = true").exits(0);
    }
    let shown =
        json!({ "aria-modal": false, "accessibilityViewIsModal": true, "style": { "opacity": 0 } });
    check(&json!([text("A"), node("View", shown, vec![text("B")])]), "in_order = ['A', 'B']")
        .exits(0);
}

#[test]
fn a_failure_shows_its_line_and_the_nearest_miss() {
    let tree = screen(&["Sign in", "Wrong pass word", "Total", "5", "Pаy"]);
    let misses = [
        ("Wrong password", "the closest text is \"Wrong pass word\""),
        ("sign in", "only the letter case differs"),
        ("Total 5", "split over 2 blocks: \"Total\", \"5\""),
        ("Pay", "U+0061 → U+0430"),
        ("Zzz", "the screen has \"Sign in\""),
    ];
    for (wanted, note) in misses {
        check(&tree, &format!("contains = [\n  'Total',\n  '{wanted}',\n]"))
            .exits(1)
            .says(&format!("treecheck.toml:6  '{wanted}',"))
            .says(note);
    }
}

#[test]
fn specs_come_from_the_config_or_from_the_flag() {
    let project = Project::with(&[("a", text("Hi"))]);
    project.run("content").exits(2).complains("no checks");
    project.config("spec = 'specs'\n[[check]]\nname = 'own'\ncontains = 'Bye'");
    project.write("specs/deep/one.toml", "[[check]]\nname = 'one'\ncontains = 'Hi'");
    let names =
        |run: Run| run.results().iter().map(|result| result["check"].clone()).collect::<Vec<_>>();
    assert_eq!(names(project.json("content").exits(1)), ["own", "one"]);
    assert_eq!(names(project.json("content --spec specs").exits(0)), ["one"]);
    project.write("specs/two.toml", "[[checks]]\ncontains = 'Bye'");
    project.run("content --spec specs").exits(2).complains("did you mean `check`?");
    project.write("specs/two.toml", "");
    project.run("content --spec specs/two.toml").exits(2).complains("no [[check]]");
}

#[test]
fn a_filter_narrows_a_run_without_making_other_globs_errors() {
    let project = Project::with(&[("a/x", text("Hi")), ("b", text("Ho")), ("c", text("Hu"))]);
    project.config(
        "[[check]]\ntrees = 'a*'\ncontains = 'Hi'\n[[check]]\ntrees = 'b'\ncontains = 'No'",
    );
    assert_eq!(project.json("content a/").exits(0).statuses(), ["a/x passed"]);
    project.run("content c").exits(2).complains("nothing was checked");
}
