//! `diff OLD NEW`, and the line diff.

use serde_json::json;

use crate::project::{Project, screen, text, view};

#[test]
fn two_files_are_compared_whatever_their_names() {
    let project =
        Project::with(&[("old", screen(&["Total: 19.00"])), ("new", screen(&["Total: NaN"]))]);
    project.run("diff fixtures/old.json fixtures/old.json").exits(0).says("1 unchanged");
    let run = project.run("diff fixtures/old.json fixtures/new.json --diff lines").exits(1);
    run.says("  -   Text \"Total: 19.00\"\n                   ^^^^^\n  +   Text \"Total: NaN\"\n                   ^^^\n");
    project.pipe("diff fixtures/old.json -", &screen(&["Total: 19.00"]).to_string()).exits(0);
}

#[test]
fn two_folders_are_matched_by_name() {
    let project =
        Project::accepted(&[("same", text("a")), ("edited", text("a")), ("gone", text("a"))]);
    project.tree("edited", &text("b"));
    project.tree("new", &text("a"));
    project.remove("fixtures/gone.json");
    let run = project.json("diff snapshots fixtures").exits(1);
    assert_eq!(run.statuses(), ["edited failed", "gone obsolete", "new missing", "same passed"]);
    project.run("diff snapshots fixtures/new.json").exits(2).complains("two files, or two folders");
    project.run("diff snapshots nowhere").exits(2).complains("nowhere");
}

#[test]
fn texts_that_look_alike_show_their_code_points() {
    let project = Project::with(&[("old", text("Pay now")), ("new", text("Pаy now"))]);
    project
        .run("diff fixtures/old.json fixtures/new.json --diff lines")
        .exits(1)
        .says("U+0061 → U+0430");
}

#[test]
fn changing_one_of_many_props_is_a_small_diff() {
    let names = || {
        ('a'..='z')
            .flat_map(|initial| ["First", "Second"].map(|end| format!("{initial}PropName{end}")))
    };
    let tree = |longer: &str| {
        view(
            names()
                .map(|name| {
                    (
                        name.clone(),
                        json!(if name == longer { "a much longer value" } else { "short" }),
                    )
                })
                .collect(),
        )
    };
    for name in names() {
        let project = Project::with(&[("old", tree("")), ("new", tree(&name))]);
        let run = project.run("diff fixtures/old.json fixtures/new.json --diff lines").exits(1);
        assert!(
            run.lines().iter().filter(|line| line.starts_with("  + ")).count() <= 3,
            "{}",
            run.out
        );
    }
}

#[test]
fn the_command_for_the_rest_repeats_the_comparison() {
    let rows = |word: &str| {
        let props = (0..200).map(|n| view(json!({ "testID": n, format!("prop{n}"): word })));
        crate::project::node("View", json!({}), props.collect::<Vec<_>>())
    };
    let project = Project::with(&[("a", rows("old")), ("b", rows("new"))]);
    let command = "diff fixtures/a.json fixtures/b.json --level full";
    project.run(command).exits(1).says(&format!("treecheck {command} --kind props"));
}
