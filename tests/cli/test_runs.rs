//! `-- COMMAND`, with a shell script for the tests. `js/test/cli` does the same with real runners.
#![cfg(unix)]

use crate::project::{Project, text};

/// A project whose test command writes the trees that it is given.
fn project() -> Project {
    let project = Project::new();
    let script = "echo testing; mkdir -p \"$TREECHECK_TREES\"\n\
                  for name; do [ $name = fail ] && exit 3; echo '[\"Hi\"]' > \"$TREECHECK_TREES/.new\"; mv \"$TREECHECK_TREES/.new\" \"$TREECHECK_TREES/$name.json\"; done";
    project.write("t.sh", script);
    project.run("update -- sh t.sh a b").exits(0).says("testing").says("wrote 2 trees");
    project
}

#[test]
fn a_tree_from_an_earlier_run_never_passes() {
    let project = project();
    let run = project.json("check -- sh t.sh a").exits(1).complains("testing");
    assert_eq!(run.statuses(), ["a passed", "b obsolete"]);
    assert_eq!(project.json("update --prune").exits(0).statuses(), ["a passed", "b removed"]);
    assert!(project.path("fixtures/b.json").exists(), "treecheck did not write it");
    project.run("snap").exits(0);
    project.run("snap --all-trees").exits(1).says("missing b");
}

#[test]
fn a_failed_run_fails_and_prunes_nothing_then_or_later() {
    let project = project();
    project.remove("fixtures/b.json");
    project.run("check -- sh t.sh a fail").exits(1).says("the tests failed");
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
        ["a passed", "b passed"]
    );
}
