//! The audit.

mod adoption;
mod baseline;
mod dom;
mod native;
mod rulesets;

use serde_json::Value;

use crate::project::{Project, Run, repository};

/// What one rule says of one tree: `fail`, `warn`, `cannot tell`, `pass` or `nothing`.
fn verdict(rule: &str, tree: &str) -> &'static str {
    let run = audit(tree, &format!("--rule {rule}"));
    let result = &run.results()[0];
    let severities = each(&run, "severity");
    if severities.contains(&"error".to_owned()) {
        "fail"
    } else if !severities.is_empty() {
        "warn"
    } else if result["unchecked"].as_array().unwrap().iter().any(|entry| entry["rule"] == rule) {
        "cannot tell"
    } else if run.code == 0 {
        "pass"
    } else {
        run.exits(2).complains("no rule could judge anything");
        "nothing"
    }
}

/// Audits markup, a snapshot, or the body of a React Native snapshot.
fn audit(tree: &str, flags: &str) -> Run {
    let project = Project::new();
    match tree.chars().next() {
        Some('<') => project.write("fixtures/tree.html", tree),
        Some('-') => project.write("fixtures/tree.aria.yml", tree),
        Some('#') => project.write("fixtures/tree.tree", format!("{tree}\n")),
        _ => project.write("fixtures/tree.tree", format!("# treecheck v1 native\n{tree}\n")),
    }
    project.json(&format!("audit {flags}"))
}

#[track_caller]
fn assert_verdicts(rule: &str, cases: &[(&str, &str)]) {
    for (expected, tree) in cases {
        assert_eq!(verdict(rule, tree), *expected, "{rule} on:\n{tree}");
    }
}

/// One field of every violation in a run.
fn each(run: &Run, field: &str) -> Vec<String> {
    let violations = |result: &Value| result["violations"].as_array().cloned().unwrap_or_default();
    run.results()
        .iter()
        .flat_map(violations)
        .map(|violation| violation[field].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn every_rule_fails_and_passes_the_examples_that_explain_it() {
    let project = Project::new();
    let list = project.run("audit --explain all").exits(0);
    assert_eq!(list.lines().len(), 110);
    for rule in list.lines().iter().map(|line| line.split(' ').next().unwrap()) {
        let text = project
            .run(&format!("audit --explain {rule}"))
            .exits(0)
            .says("Who is hurt")
            .says("WCAG")
            .out;
        let doubts = text.split_once("\nIs listed as unchecked");
        let (_, examples) = text.split_once("\nFails").or(doubts).unwrap();
        let (failing, passing) = examples.split_once("\nPasses").unwrap();
        let tree =
            |part: &str| part.lines().skip(1).map(|line| &line[2..]).collect::<Vec<_>>().join("\n");
        let wanted: &[&str] = if doubts.is_some() { &["cannot tell"] } else { &["fail", "warn"] };
        assert!(wanted.contains(&verdict(rule, &tree(failing))), "{text}");
        // Some faults are mended by taking away what the rule judges.
        let is_taken_away = ["image-redundant-alt"].contains(&rule);
        assert_eq!(
            verdict(rule, &tree(passing)),
            if is_taken_away { "nothing" } else { "pass" },
            "{text}"
        );
    }
}

#[test]
fn the_manual_counts_the_rules_truly() {
    let list = Project::new().run("audit --explain all").exits(0);
    let count = |trees: &str| list.lines().iter().filter(|line| line.contains(trees)).count();
    let (native, dumps) = (count("  React Native"), count("Android, iOS  "));
    let page = std::fs::read_to_string(repository().join("docs/reference/audit.md")).unwrap();
    for words in [
        format!("[{} rules]", list.lines().len()),
        format!("| {}, with the ids of axe-core", count(" DOM  ")),
        format!("| React Native | {native} |"),
        format!("| {dumps} of those {native} |"),
        format!("accessibility tree | {} |", count("accessibility trees  ")),
    ] {
        assert!(page.contains(&words), "{words}");
    }
}

#[test]
fn an_unknown_rule_is_an_error_with_a_suggestion() {
    let project = Project::example();
    for command in
        ["audit --rule buton-name", "check --rule buton-name", "audit --explain buton-name"]
    {
        project.run(command).exits(2).complains("did you mean `button-name`?");
    }
    project.config("[[audit]]\nrules = { buton-name = \"off\" }\n");
    project.run("audit").exits(2).complains("treecheck.toml:2").complains("`button-name`");
}

#[test]
fn the_example_has_no_findings() {
    Project::example().run("audit --fail-on-warnings").exits(0);
}

#[test]
fn a_run_that_judged_nothing_does_not_pass() {
    let project = Project::example();
    project.run("audit state/basket").exits(2).complains("no rule could judge anything");
    project.run("audit --rule frame-title").exits(2).complains("no rule could judge anything");
    audit("Basket\n  Total", "").exits(2);
}

#[test]
fn the_summary_says_what_was_not_checked() {
    let project = Project::new();
    project.write("fixtures/row.html", "<li><button>Remove</button></li>");
    project
        .run("audit")
        .exits(0)
        .says("1 node for listitem: the tree is a fragment without its parent");
}

#[test]
fn the_same_finding_has_one_group_wherever_it_stands() {
    let project = Project::new();
    project.write("fixtures/a.html", r#"<img src="logo.png">"#);
    project
        .write("fixtures/b.html", r#"<nav><p>Hi</p><img src="logo.png"><img src="ada.png"></nav>"#);
    let groups = each(&project.json("audit").exits(1), "group");
    assert_eq!(groups[0], groups[1]);
    assert_ne!(groups[1], groups[2]);
}

#[test]
fn very_wide_and_very_deep_trees_are_judged() {
    let wide =
        format!("<div role=\"tablist\">{}</div>", "<button role=\"tab\"></button>".repeat(5_000));
    assert_eq!(each(&audit(&wide, "").exits(1), "rule").len(), 5_000);
    let deep = format!("{}<img>{}", "<span>".repeat(4_000), "</span>".repeat(4_000));
    assert_eq!(each(&audit(&deep, "").exits(1), "rule"), ["image-alt"]);
}

#[test]
fn a_tree_with_nothing_to_judge_does_not_count_as_passed() {
    let project = Project::new();
    project.write("fixtures/named.html", "<button>Go</button>");
    project.write("fixtures/plain.html", "<div></div>");
    let run = project.run("audit").exits(0);
    run.says("Audit:     1 passed").says("1 tree in which no rule had anything to judge");
    project.run("audit --format junit").says("<skipped");
}
