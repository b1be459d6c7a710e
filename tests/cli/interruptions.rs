//! Updates that cannot finish: each snapshot stays wholly old or wholly new.
#![cfg(unix)]

use std::process::{Command, Stdio};

use crate::project::{Project, Run, binary, screen, text};

#[test]
fn a_write_that_fails_leaves_the_old_snapshot_and_no_litter() {
    let project = Project::accepted(&[("large", text("Old")), ("small", text("Old"))]);
    project.tree("large", &screen(&["A line of a large screen"; 2_000]));
    project.tree("small", &text("New"));
    // A limit on file size fails a write halfway, as a full disk does.
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("trap '' XFSZ; ulimit -f 8; exec '{}' update", binary())])
        .current_dir(project.path(""));
    Run::of(shell.output().unwrap()).exits(2).complains("large.tree: cannot write it");
    assert_eq!(project.snapshot_names(), ["large.tree", "small.tree"]);
    assert!(
        project.read("snapshots/large.tree").contains("Old")
            && project.read("snapshots/small.tree").contains("New")
    );
}

#[test]
fn a_folder_that_cannot_be_written_is_an_error() {
    let project = Project::with(&[("a/b", text("Hi"))]);
    project.write("snapshots/a", "a file where a folder has to be");
    project.run("update").exits(2).complains("snapshots/a/b.tree");
}

#[test]
fn a_killed_update_leaves_whole_files_and_the_next_one_finishes() {
    let project = Project::new();
    let fill = |words: &str| {
        (0..300).for_each(|n| project.tree(&format!("t{n:03}"), &screen(&[words; 50])))
    };
    fill("Old");
    project.run("update").exits(0);
    let old = project.read("snapshots/t000.tree");
    fill("New");
    let mut update = project.command("update").stdout(Stdio::null()).spawn().unwrap();
    while project.read("snapshots/t020.tree") == old && update.try_wait().unwrap().is_none() {}
    update.kill().unwrap();
    update.wait().unwrap();
    let new = old.replace("Old", "New");
    let is_whole = |(name, bytes): &(String, Vec<u8>)| {
        name.starts_with('.') || [old.as_bytes(), new.as_bytes()].contains(&&bytes[..])
    };
    assert!(project.snapshots().into_iter().all(|file| is_whole(&file)));
    project.run("update").exits(0);
    assert!(project.snapshots().into_values().eq(vec![new.into_bytes(); 300]));
}
