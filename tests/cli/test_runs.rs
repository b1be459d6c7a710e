//! `-- COMMAND`, with a shell script for the tests. `js/test/cli` does the same with real runners.
#![cfg(unix)]

use crate::project::{Project, text};

/// A project whose test command writes the trees that it is given.
fn project() -> Project {
    let project = Project::new();
    let script = r#"echo testing; mkdir -p "$TREECHECK_TREES"; cd "$TREECHECK_TREES"
        for name; do
            case $name in
                fail) exit 3;;
                skip) echo '{"test": "t", "skips": true}' > "$TREECHECK_RUN/claim";;
                *) echo '["Hi"]' > .new; mv .new "$name.json";;
            esac
        done"#;
    project.write("t.sh", script);
    project.run("update -- sh t.sh a b").exits(0).says("testing").says("wrote 2 trees");
    project
}

#[test]
fn a_tree_from_an_earlier_run_never_passes() {
    let project = project();
    project.write("t.sh", project.read("t.sh").replace("fail)", "b) ;; fail)"));
    let run = project.json("check -- sh t.sh a b").exits(1).complains("testing");
    assert_eq!(run.statuses(), ["a passed", "b obsolete"]);
    assert_eq!(project.json("update --prune").exits(0).statuses(), ["a passed", "b removed"]);
    assert!(project.path("fixtures/b.json").exists(), "treecheck did not write it");
    project.run("snap").exits(0);
    project.run("snap --all-trees").exits(1).says("missing    b");
}

#[test]
fn a_failed_run_fails_and_prunes_nothing_then_or_later() {
    let project = project();
    project.remove("fixtures/b.json");
    project.run("check -- sh t.sh a fail").exits(1).says("the tests failed");
    project.run("check").exits(1).says("not run again").says("the tests failed");
    project.run("update --prune -- sh t.sh a fail").exits(1);
    project.run("update --prune").exits(0);
    project.tree("new", &text("Hi"));
    project.run("update --prune").exits(0).complains("the tests failed");
    assert!(project.path("snapshots/b.tree").exists());
    project.run("update --prune --all-trees").says("removed b");
}

#[test]
fn a_run_that_writes_nothing_is_an_error() {
    let project = project();
    project.run("snap -- true").exits(2).complains("wrote no trees");
    project.run("update --prune").exits(2);
    project.run("snap -- no-such-runner").exits(2).complains("cannot run `no-such-runner`");
    assert_eq!(project.snapshots().len(), 2);
}

#[test]
fn hand_made_trees_are_never_pruned() {
    let project = project();
    project.tree("by-hand", &text("Hi"));
    project.run("update").exits(0);
    project.run("snap -- sh t.sh a b").exits(1).complains("second `trees` folder");
    project.run("update --prune").exits(0);
    assert_eq!(project.snapshots().len(), 3);

    project.write("dumps/by-hand.json", project.read("fixtures/by-hand.json"));
    project.remove("fixtures/by-hand.json");
    project.config("trees = ['fixtures', 'dumps']");
    assert_eq!(
        project.json("update --prune -- sh t.sh a b").exits(0).statuses(),
        ["a passed", "b passed", "by-hand passed"]
    );
}

#[test]
fn a_skipped_test_excuses_its_own_tree_and_no_misspelt_one() {
    let project = project();
    let check =
        |trees: &str| project.config(&format!("[[check]]\ntrees = {trees}\ncontains = 'Hi'"));
    project.remove("fixtures/b.json");
    check("['a', 'b']");
    project.run("check -- sh t.sh a skip").exits(0).says("Unchecked: 1 snapshot, such as b");
    check("['a', 'typo']");
    project.run("check -- sh t.sh a skip").exits(2).complains("no tree matches `typo`");
    project.config("[[snapshot]]\ntrees = 'typo'\nlevel = 'text'");
    project.run("update -- sh t.sh a skip").exits(2).complains("no tree matches `typo`");
}

#[test]
fn advice_keeps_the_tests_in_the_check() {
    let project = project();
    project.run("update -- sh t.sh a b c").exits(0).says("treecheck snap -- sh t.sh a b c");
    project.run("check npx jest").exits(2).complains("goes after two dashes");
    project.write("node_modules/.bin/local-runner", "");
    project.run("check -- local-runner run").exits(2).complains("`-- npx local-runner run`");
}
