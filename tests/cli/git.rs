//! `diff --git`, and the diff driver.
#![cfg(unix)]

use std::process::Command;

use crate::project::{GIT_IDENTITY, Project, Run, binary};
use crate::snap_files::snap_file;

pub fn git(project: &Project, arguments: &str) -> String {
    let mut git = Command::new("git");
    let output = git
        .args(shlex::split(arguments).unwrap())
        .envs(GIT_IDENTITY)
        .current_dir(project.path(""))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn saying(words: &str) -> String {
    snap_file(&[("same 1", "<hr />"), ("edited 1", &format!("<p>\n  {words}\n</p>"))])
}

fn repository() -> Project {
    let project = Project::new();
    project.write("src/__snapshots__/a é.test.js.snap", saying("Before"));
    project.write(
        "src/gone.snap",
        snap_file(&[("other 1", "\"Something else altogether, so that it is no rename\"")]),
    );
    project.write("README.md", "");
    ["init -q -b main", "add -A", "commit -q -m first"]
        .iter()
        .for_each(|step| drop(git(&project, step)));
    project
}

#[test]
fn a_branchs_snapshot_changes_are_explained_with_no_set_up() {
    let project = repository();
    project.run("diff --git HEAD").exits(0).says("2 snapshot files");
    git(&project, "checkout -q -b topic");
    git(&project, "mv 'src/__snapshots__/a é.test.js.snap' src/__snapshots__/b.test.js.snap");
    project.write("src/__snapshots__/b.test.js.snap", saying("After"));
    project.remove("src/gone.snap");
    git(&project, "commit -q -a -m second");
    project.write("new.tree", "# treecheck v1 native\nView\n");
    project.write("README.md", "changed");

    let run = project.json("diff --git main...").exits(1);
    assert_eq!(run.groups(), ["text: \"Before\" → \"After\""]);
    assert_eq!(
        run.statuses(),
        [
            "src/b.test.js::edited 1 failed",
            "src/b.test.js::same 1 passed",
            "src/gone::other 1 obsolete",
            "new missing"
        ]
    );
    assert_eq!(project.json("diff --git main new.tree").statuses(), ["new missing"]);
    project
        .run("diff --git main --format github")
        .says("::error file=src/__snapshots__/b.test.js.snap,line=7,");
}

#[test]
fn git_faults_are_errors() {
    let project = repository();
    project.run("diff --git no-such-branch").exits(2).complains("no-such-branch");
    project.run("diff --git HEAD src typo.snap").exits(2).complains("typo.snap: git knows no such");
    project.run("diff --git main..other").exits(2).complains("other");
    project.write("docs/a.md", "");
    project.run("diff --git HEAD docs").exits(2).complains("no .snap or .tree files");
    let mut below = project.command("diff --git HEAD ../src");
    Run::of(below.current_dir(project.path("docs")).output().unwrap())
        .exits(2)
        .complains("outside the working folder");
}

#[test]
fn named_files_and_file_snapshots_are_compared() {
    let project = repository();
    let save = |words: &str| {
        project.write("a.json", format!("[{words:?}]"));
        project.write("src/__snapshots__/b.html", format!("<p>{words}</p>"));
    };
    save("Before");
    git(&project, "add -A");
    git(&project, "commit -q -m second");
    save("After");
    assert_eq!(project.json("diff --git HEAD").exits(1).statuses(), ["src/b failed"]);
    assert_eq!(project.json("diff --git HEAD ./a.json").exits(1).statuses(), ["a failed"]);
}

#[test]
fn a_range_compares_two_revisions_whatever_the_working_folder_holds() {
    let project = repository();
    let file = "src/__snapshots__/a é.test.js.snap";
    git(&project, "checkout -q -b other");
    project.write(file, saying("Theirs"));
    git(&project, "commit -q -a -m theirs");
    git(&project, "checkout -q main");
    project.write(file, saying("Ours"));
    git(&project, "commit -q -a -m ours");
    project.write(file, saying("Unsaved"));
    project.run("diff --git main..other").exits(1).says("\"Ours\" → \"Theirs\"");
    project.run("diff --git main...other").exits(1).says("\"Before\" → \"Theirs\"");
    project.run("diff --git main~1..").exits(1).says("\"Before\" → \"Ours\"");
    project.run("diff --git main..main").exits(0);
}

#[test]
fn git_can_use_it_as_its_diff() {
    let project = repository();
    project.write(".gitattributes", "*.snap diff=treecheck\n");
    git(&project, &format!("config diff.treecheck.command \"'{}' diff --driver --\"", binary()));
    project.write("src/__snapshots__/a é.test.js.snap", saying("After"));
    project.remove("src/gone.snap");
    let shown = git(&project, "diff");
    assert!(
        shown.contains("\"Before\" → \"After\"") && shown.contains("gone       src/gone::other 1"),
        "{shown}"
    );
}

fn committed(files: &[(&str, &str)]) -> Project {
    let project = Project::new();
    git(&project, "init -q -b main");
    git(&project, "config filter.coded.clean base64");
    git(&project, "config filter.coded.smudge 'base64 -d'");
    files.iter().for_each(|(file, text)| project.write(file, text));
    git(&project, "add -A");
    git(&project, "commit -qm first");
    project
}

#[test]
fn the_old_side_goes_through_gits_filters() {
    let project =
        committed(&[(".gitattributes", "*.snap filter=coded"), ("a.snap", &saying("Hi"))]);
    project.write("a.snap", saying("Bye"));
    project.run("diff --git HEAD").exits(1).says(r#""Hi" → "Bye""#);
}

#[test]
fn an_annotation_names_no_revision_as_its_file() {
    let project = committed(&[("a.snap", &saying("Hi")), ("gone.snap", &saying("Gone"))]);
    project.remove("gone.snap");
    let run = project.run("diff --git HEAD --format github").exits(1).says("gone::same 1");
    assert!(!run.out.contains("file=HEAD"), "{}", run.out);
}

#[test]
fn a_submodule_that_moved_is_named() {
    let project = committed(&[("a.snap", &saying("Hi"))]);
    for (words, step) in [("Hi", "commit -qm lib"), ("Bye", "status")] {
        project.write("lib/l.snap", saying(words));
        for step in ["-C lib init -q", "-C lib add -A", "-C lib commit -qm x", "add lib", step] {
            git(&project, step);
        }
    }
    project.run("diff --git HEAD").complains("lib: this submodule has changed");
}

#[test]
fn the_driver_takes_an_unmerged_path() {
    Project::new()
        .run("diff --driver -- a.snap")
        .exits(0)
        .complains("a.snap: it is not merged yet");
}
