//! What `redact` hides, and typed passwords, are in nothing that treecheck writes.

use crate::project::Project;

const REDACT: &str = "[[snapshot]]\nredact = { regex = 'sk_[a-z0-9]+', with = '<key>' }\n";

fn assert_hidden(project: &Project, command: &str, secret: &str) {
    for format in ["human", "json", "junit", "github", "markdown", "html"] {
        let run = project.run(&format!("{command} --format {format}"));
        assert!(run.code > 0 && !(run.out + &run.err).contains(secret), "{command}, {format}");
    }
}

#[test]
fn a_redacted_text_is_checked_but_never_quoted() {
    let project = Project::new();
    project.write(
        "fixtures/a.html",
        "<p>Your key sk_abc1</p><img src='/q?k=sk_abc1'><b role=sk_abc1></b>",
    );
    project.config(&format!(
        "{REDACT}[[check]]\ncontains = ['Your key is ready', 'sk_']\nnot_contains = 'abc'"
    ));
    assert_hidden(&project, "content", "sk_abc1");
    let run = project.json("content").says("the closest text is \\\"Your key <key>\\\"");
    assert_eq!(run.results()[0]["failures"].as_array().unwrap().len(), 2);
    assert_hidden(&project, "audit", "sk_abc1");
    project.run("audit --update-baseline").exits(0);
    assert!(!project.read("treecheck.baseline").contains("sk_abc1"));
    project.run("audit").exits(0);
    project.write("fixtures/b.json", "[\"sk_abc1\" 5]");
    assert_hidden(&project, "snap", "sk_abc1");
}

#[test]
fn a_baseline_from_before_a_redaction_still_holds_and_an_update_cleans_it() {
    let project = Project::new();
    project.write("fixtures/a.html", "<img src='/q?k=sk_abc1'>");
    project.run("audit --update-baseline").exits(0);
    project.config(REDACT);
    project.run("audit").exits(0);
    let run = project.run("audit --update-baseline").exits(0);
    assert!(!(run.out + &project.read("treecheck.baseline")).contains("sk_abc1"));
    project.run("audit").exits(0);
}

#[test]
fn a_typed_password_is_masked_on_both_sides_and_an_empty_field_is_a_change() {
    for level in ["full", "outline"] {
        let project = Project::new();
        let field = |typed: &str| {
            project.write(
                "fixtures/a.html",
                format!("<input aria-label=Key type=password value='{typed}'>"),
            )
        };
        project.config(&format!(
            "[[snapshot]]\nlevel = '{level}'\n[[check]]\nhas = {{ label = 'Key', value = 'x' }}"
        ));
        field("hunter2");
        project.run("update").exits(0);
        assert!(project.read("snapshots/a.tree").contains("value=\"<password>\""));
        assert_hidden(&project, "check", "hunter2");
        field("x");
        project.run("check").exits(0);
        field("");
        project.run("snap").exits(1);
    }
}
