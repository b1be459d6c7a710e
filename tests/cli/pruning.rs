//! A snapshot is deleted only on evidence, and no tree goes unjudged in silence.
#![cfg(unix)]

use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};

use crate::project::{Project, text};

/// A project whose `sh jest` captures each `NAME:FILE:TITLE` in the file `tests`, as `capture()` does.
fn project(tests: &str) -> Project {
    let project = Project::new();
    let script = r#"mkdir -p fixtures
        while IFS=: read -r name file title skipped; do
            : >> "$file"
            echo "{\"\$treecheck\": 1, \"kind\": \"value\", \"test\": \"$file\", \"tree\": 1}" > .new
            mv .new "fixtures/$name.json"
            echo "{\"name\": \"$name\", \"test\": \"$file\", \"title\": \"$title\",
                   \"skipped\": [$skipped], \"titles\": [\"A\", \"B\", \"C\"]}" > "$TREECHECK_RUN/$name"
        done < tests"#;
    project.write("jest", script);
    set(&project, tests);
    project.run("update -- sh jest").exits(0);
    project
}

fn set(project: &Project, tests: &str) {
    project.write("tests", tests.replace(' ', "\n") + "\n");
}

fn clean(project: &Project) {
    std::fs::remove_dir_all(project.path("fixtures")).unwrap();
}

#[test]
fn a_narrowed_or_unknown_run_deletes_nothing_and_can_be_made_to_fail() {
    let project = project("ios:a.js:A android:a.js:A");
    set(&project, "ios:a.js:A");
    for arguments in
        ["--projects ios", "--testMatch a.js", "-w2 a.js", "--color a.js", "--someNewFlag"]
    {
        clean(&project);
        project.run(&format!("update --prune -- sh jest {arguments}")).exits(0).says("Unchecked:");
        assert_eq!(project.snapshots().len(), 2, "{arguments}");
    }
    let run = project.json("snap --fail-on-unjudged").exits(2).complains("such as android");
    assert_eq!(run.report()["unjudged"][0], "android");
    project.run("update --prune -- sh jest --config ios.js").exits(0).complains("another config");
    assert_eq!(project.snapshots().len(), 2);
}

#[test]
fn a_full_run_is_known_whatever_its_harmless_flags() {
    let project = project("a:a.js:A b:b.js:B");
    set(&project, "a:a.js:A");
    project.remove("b.js");
    for arguments in
        ["--reporters default jest-junit", "--ci true", "--onlyChanged=false", "--config c.js"]
    {
        project.run(&format!("snap -- sh jest {arguments}")).exits(1).says("obsolete   b");
    }
    project.run("update --prune --fail-on-unjudged").exits(0).says("removed b");
}

#[test]
fn a_cleaned_folder_is_no_evidence() {
    let project = project("a:a.js:A b:b.js:B");
    set(&project, "a:a.js:A");
    clean(&project);
    project.run("update --prune -- sh jest").exits(0).complains("b.js captured nothing");
    project.tree("by-hand", &text("Hi"));
    project.run("update --prune").exits(0).complains("may not have run");
    assert!(project.path("snapshots/b.tree").exists());
    project.run("update --prune --all-trees").says("removed b");
}

#[test]
fn another_command_is_no_evidence() {
    let project = Project::new();
    project.write(
        "dump.sh",
        "mkdir -p fixtures; for n in ${1:-a b}; do echo 1 > .new; mv .new fixtures/$n.json; done",
    );
    project.run("update -- sh dump.sh").exits(0);
    project.run("update --prune -- sh dump.sh a").exits(0).complains("another command");
    assert_eq!(project.snapshots().len(), 2);
}

#[test]
fn a_skipped_test_keeps_its_own_snapshot_and_no_other() {
    let project = project("a:a.js:A b:a.js:B c:a.js:C");
    set(&project, "a:a.js:A:\"B\"");
    assert_eq!(project.json("update --prune -- sh jest").statuses(), ["a passed", "c removed"]);
    set(&project, "a:a.js:A:\"Renamed\"");
    project.run("update --prune -- sh jest").complains("renamed");
    assert_eq!(project.snapshot_names(), ["a.tree", "b.tree"]);
}

#[test]
fn other_projects_and_packages_keep_their_snapshots() {
    let project = Project::with(&[("a", text("Hi"))]);
    project.config("snapshots = '.'");
    project.write("pkg/treecheck.toml", "");
    for file in ["pkg/snapshots/w.tree", "node_modules/x/w.tree", "gone.tree"] {
        project.write(file, "# treecheck v3 value\n1\n");
    }
    assert_eq!(project.json("update --prune").statuses(), ["a written", "gone removed"]);
}

#[test]
fn trees_in_a_second_folder_are_judged_in_every_run() {
    let project = project("a:a.js:A");
    project.config("trees = ['fixtures', 'hand']\n[[check]]\nnot_contains = 'NaN'");
    project.write("hand/h.html", "<p>NaN</p>");
    project.run("content -- sh jest").exits(1).says("failed h");
    project.run("content").exits(1).says("not run again");
}

#[test]
fn a_tree_that_its_tests_no_longer_write_is_not_used_in_silence() {
    let project = project("a:a.js:A b:a.js:B");
    set(&project, "a:a.js:A");
    project.run("snap -- sh jest").exits(1);
    project.tree("new", &text("Hi"));
    project
        .run("update")
        .exits(0)
        .complains("fixtures/b.json: this tree is older than the last run");
}

#[test]
fn a_command_that_could_not_start_leaves_no_trace() {
    let project = Project::accepted(&[("a", text("Hi"))]);
    project.run("update -- ./no-such-runner").exits(2);
    project.run("snap").exits(0);
}

#[test]
fn shards_of_sharded_tests_do_not_merge_into_a_pass() {
    let project = project("a:a.js:A b:b.js:A c:c.js:A d:d.js:A e:e.js:A f:f.js:A");
    for (shard, tests) in [(1, "a:a.js:A b:b.js:A d:d.js:A"), (2, "c:c.js:A e:e.js:A f:f.js:A")] {
        clean(&project);
        set(&project, tests);
        project
            .run(&format!(
                "snap --shard {shard}/2 --report json={shard}.out -- sh jest --shard {shard}/2"
            ))
            .exits(0);
    }
    project.run("merge 1.out 2.out").exits(2).complains("no shard judged");
}

#[test]
fn a_shard_that_failed_for_any_reason_fails_the_merge() {
    let project = Project::accepted(&[("a", text("Hi"))]);
    project.run("snap --shard 1/1 --report json=1.out").exits(0);
    project.write("1.out", project.read("1.out").replace("\"exit_code\": 0", "\"exit_code\": 1"));
    project.run("merge 1.out").exits(1).says("1/1 did not pass");
}

#[test]
fn a_signal_stops_the_test_command_and_all_below_it() {
    let project = Project::with(&[("a", text("Hi"))]);
    project.write("t.sh", "sh -c 'echo started; sleep 60; echo survived'; echo survived");
    let mut run = project.command("snap -- sh t.sh").stdout(Stdio::piped()).spawn().unwrap();
    let (mut output, mut said) = (BufReader::new(run.stdout.take().unwrap()), String::new());
    output.read_line(&mut said).unwrap();
    Command::new("sh").args(["-c", &format!("kill {}", run.id())]).status().unwrap();
    // The pipe ends only when every process that holds it has ended.
    output.read_to_string(&mut said).unwrap();
    assert_eq!((said.as_str(), run.wait().unwrap().code()), ("started\n", None));
}
