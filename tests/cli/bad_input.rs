//! Tree files that cannot be read, and ones that are only large.

use serde_json::Value;

use crate::project::{Project, screen, text};

fn nested(depth: usize, leaf: &str) -> String {
    [
        r#"{"type":"View","props":{},"children":["#.repeat(depth),
        text(leaf).to_string(),
        "]}".repeat(depth),
    ]
    .concat()
}

#[test]
fn a_broken_tree_is_named_and_costs_no_snapshot() {
    let deep = nested(100_000, "end");
    let files: [(&[u8], &str); 11] = [
        (b"", "bad.json: the file is empty"),
        (b"{\n  \"type\": \"Vi", "bad.json:2:14: the JSON ends too early"),
        (b"\x89PNG\r\n\x1a\n\0\0", "bad.json: this is a binary file"),
        (
            b"[\n<<<<<<< HEAD\n1\n=======\n2\n>>>>>>> main\n]",
            "bad.json:2:1: the file has an unresolved merge conflict",
        ),
        (b"[\n\"Caf\xe9\"]", "bad.json:2:5: byte 0xE9 is not UTF-8"),
        (b"{\"a\": 1,}", "bad.json:1:9: invalid JSON: trailing comma"),
        (b"null null", "trailing characters"),
        (b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull"),
        (
            b"{\"type\": \"View\", \"props\": {}, \"children\": [\n{\"props\": {}}]}",
            "bad.json:2:2: this node has no `type`",
        ),
        (
            b"{\"type\": \"Text\", \"props\": {}, \"children\": [],\n \"text\": \"Hi\"}",
            "bad.json:2:2: `text` is not a key",
        ),
        (deep.as_bytes(), "limit of 5000 levels"),
    ];
    let project = Project::accepted(&[("bad", text("Hi")), ("good", text("Hi"))]);
    let before = project.snapshots();
    for (contents, message) in files {
        project.write("fixtures/bad.json", contents);
        let run = project.json("snap").exits(2).complains(message).complains("help: ");
        assert_eq!(run.statuses(), ["bad error", "good passed"]);
        project.run("update --prune").exits(2);
        assert_eq!(project.snapshots(), before);
    }
}

#[test]
fn names_that_collide_are_an_error_that_names_both() {
    let project = Project::with(&[("Login", text("a"))]);
    project.write("more/login.json", text("b").to_string());
    project
        .run("update --trees fixtures --trees more")
        .exits(2)
        .complains("Login.json")
        .complains("login.json");
    assert!(project.snapshots().is_empty());
}

#[test]
fn a_tree_at_the_depth_limit_works_with_every_command() {
    let project = Project::new();
    project.write("fixtures/deep.json", nested(2_498, "before"));
    project.write("fixtures/value.json", "[".repeat(5_000) + &"]".repeat(5_000));
    project.config("[[check]]\ntrees = 'deep'\ncontains = 'before'");
    project.run("update").exits(0);
    project.run("check").exits(0);
    project.run("diff snapshots fixtures").exits(0);
    project.write("fixtures/deep.json", nested(2_498, "after"));
    project.run("check").exits(1).says("after");
}

#[test]
fn a_huge_change_gets_a_short_report() {
    let rows = |mark: &str| (0..3_000).map(|n| text(&format!("Row {n}{mark}"))).collect::<Value>();
    let project =
        Project::accepted(&[("rows", rows("")), ("long", screen(&[&"word ".repeat(50_000)]))]);
    project.tree("rows", &rows("!"));
    project.tree("long", &screen(&[&format!("{0}odd {0}", "word ".repeat(25_000))]));
    let run = project.run("snap --diff lines").exits(1).says("odd").says("5940 more changed lines");
    assert!(run.out.len() < 10_000, "{}", run.out.len());
    let run = project
        .run("snap")
        .exits(1)
        .says("odd")
        .says("2982 more text changes: treecheck snap --kind text");
    assert!(run.out.len() < 10_000, "{}", run.out.len());
    project.run("snap --kind text").says("Row 2999!");
    project.run("snap --diff lines --max-lines 0").says("Row 2999!");
}
