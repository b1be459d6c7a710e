//! Storing, comparing and deleting snapshots.

use crate::project::{Project, Run, screen};

fn three() -> Project {
    Project::accepted(&[
        ("a/one", screen(&["1"])),
        ("b/two", screen(&["2"])),
        ("b/gone", screen(&["3"])),
    ])
}

#[test]
fn the_example_passes_with_snapshots_that_are_current() {
    let project = Project::example();
    project.run("check").exits(0).says("Snapshots:").says("Checks:");
    let before = project.snapshots();
    project.run("update --prune").exits(0);
    assert_eq!(project.snapshots(), before);
}

#[test]
fn a_missing_snapshot_fails_until_update_stores_it() {
    let project = Project::with(&[("login/error", screen(&["Wrong password"]))]);
    assert_eq!(project.json("snap").exits(1).statuses(), ["login/error missing"]);
    project.run("update --dry-run").exits(0).says("to write   login/error");
    assert!(!project.path("snapshots").exists());
    project.run("update").exits(0);
    assert_eq!(
        project.read("snapshots/login/error.tree"),
        "# treecheck v3 native\nView\n  Text \"Wrong password\"\n"
    );
    project.run("snap").exits(0);
}

#[test]
fn snap_and_check_write_no_snapshot_whatever_they_find() {
    let names = ["changed", "damaged", "gone", "respelt"];
    let project = Project::accepted(&names.map(|name| (name, screen(&["old"]))));
    project.tree("changed", &screen(&["new"]));
    project.tree("missing", &screen(&["new"]));
    project.remove("fixtures/gone.json");
    project.write("snapshots/damaged.tree", "<<<<<<< HEAD");
    project.write("snapshots/respelt.tree", "# treecheck v1 native\r\nView\r\n  Text \"old\"\r\n");
    let before = project.snapshots();
    for command in ["snap", "check"] {
        assert_eq!(project.json(command).exits(2).results().len(), 5);
        assert!(project.snapshots() == before, "{command}");
    }
}

#[test]
fn update_touches_only_what_changed_and_matches_the_filter() {
    let project = three();
    project.tree("a/one", &screen(&["new"]));
    project.tree("b/two", &screen(&["new"]));
    project.write(
        "snapshots/b/gone.tree",
        project.read("snapshots/b/gone.tree").replace('\n', "\r\n"),
    );
    assert_eq!(project.json("update b/").exits(0).statuses(), ["b/gone passed", "b/two written"]);
    assert!(project.read("snapshots/b/gone.tree").contains('\r'));
    assert_eq!(
        project.json("snap").exits(1).statuses(),
        ["a/one failed", "b/gone passed", "b/two passed"]
    );
}

#[test]
fn a_filter_is_a_glob_a_part_of_a_name_or_a_path() {
    let project = three();
    project.tree("routes/[id]", &screen(&["4"]));
    for filter in [
        "'*/one'",
        "/on",
        "fixtures/a/one.json",
        "snapshots/a/one.tree",
        "--trees fixtures/a/one.json",
    ] {
        assert_eq!(
            project.json(&format!("snap {filter}")).statuses(),
            ["a/one passed"],
            "{filter}"
        );
    }
    assert_eq!(project.json("snap routes/[id]").statuses(), ["routes/[id] missing"]);
    let run = project
        .json("snap /one b/tow")
        .exits(2)
        .complains("`b/tow`")
        .complains("did you mean `b/two`?");
    assert_eq!(run.statuses(), ["a/one passed"]);
}

#[test]
fn an_obsolete_snapshot_fails_and_goes_only_with_prune() {
    let project = three();
    project.remove("fixtures/b/gone.json");
    project.write("snapshots/README.md", "kept");
    project.run("snap").exits(1).says("obsolete   b/gone").says("treecheck update --prune");
    project.run("snap --obsolete warn").exits(0).says("obsolete   b/gone");
    assert!(!project.run("snap --obsolete ignore").exits(0).out.contains("gone"));
    project.run("snap gone --obsolete warn").exits(2).complains("nothing was checked");
    for keeps in ["update", "update --prune a/", "update --prune --dry-run"] {
        project.run(keeps).exits(0);
        assert_eq!(project.snapshots().len(), 4, "{keeps}");
    }
    project.run("update --prune").exits(0).says("removed b/gone");
    assert_eq!(project.snapshot_names(), ["README.md", "a/one.tree", "b/two.tree"]);
}

#[test]
fn prune_spares_trees_that_are_only_out_of_the_run() {
    let project = three();
    project.write("elsewhere/new.json", screen(&["4"]).to_string());
    project.run("update --prune --trees elsewhere").exits(0);
    project.run("update --prune --trees fixtures/b/two.json").exits(0);
    project.run("update --prune --trees elsewhere --trees misspelt").exits(2).complains("misspelt");
    std::fs::rename(project.path("fixtures"), project.path("moved")).unwrap();
    project.run("update --prune --trees elsewhere/new.json").exits(0);
    std::fs::create_dir(project.path("fixtures")).unwrap();
    project.run("update --prune").exits(2).complains("no trees in fixtures");
    assert_eq!(project.snapshot_names(), ["a/one.tree", "b/gone.tree", "b/two.tree", "new.tree"]);
}

#[test]
fn files_that_this_version_did_not_write_are_never_lost() {
    let project = three();
    project.write("snapshots/a/one.tree", "# treecheck v99 native\nView\n");
    project.write("snapshots/later.tree", "# treecheck v99 native\nView\n");
    project.write("snapshots/family.tree", "Ada, then Bo\n");
    let before = project.snapshots();
    project.run("snap").exits(2).complains("upgrade treecheck");
    project
        .run("update --prune")
        .exits(2)
        .complains("a newer treecheck")
        .complains("did not write");
    assert_eq!(project.snapshots(), before);
}

#[test]
fn a_damaged_snapshot_is_named_and_update_repairs_it() {
    let project = three();
    let good = project.read("snapshots/a/one.tree");
    let damage = [
        (
            format!("{good}<<<<<<< HEAD\n=======\n>>>>>>> main\n"),
            "a/one.tree:4:1: the file has an unresolved merge conflict",
        ),
        (String::new(), "the file is empty"),
        (good[..good.len() - 2].to_owned(), "cut off"),
        (good.replace("  Text", "      Text"), "a/one.tree:3:7"),
    ];
    for (contents, message) in damage {
        project.write("snapshots/a/one.tree", contents);
        project.run("snap").exits(2).complains(message).complains("treecheck update");
        project.run("update").exits(0);
        assert_eq!(project.read("snapshots/a/one.tree"), good);
    }
}

#[test]
fn snapshots_are_input_but_never_pass_against_themselves() {
    let project = three();
    assert_eq!(
        project.run("show snapshots/a/one.tree").exits(0).out,
        project.read("snapshots/a/one.tree")
    );
    project.run("snap --trees snapshots").exits(2);
    project.run("snap --trees snapshots/a/one.tree").exits(2).complains("against itself");
    project.run("update --trees snapshots --snapshots copies").exits(0);
    project.run("snap --snapshots copies").exits(0);
}

#[test]
fn updates_at_once_agree_and_clear_litter() {
    let project = Project::example();
    let wanted = project.snapshots();
    wanted.keys().for_each(|name| project.write(&format!("snapshots/{name}"), "old"));
    project.write("snapshots/basket/.treecheck-tmp-left", "half");
    let start = |_| project.command("update").stdout(std::process::Stdio::piped()).spawn().unwrap();
    for child in [(); 4].map(start) {
        Run::of(child.wait_with_output().unwrap()).exits(0);
    }
    assert_eq!(project.snapshots(), wanted);
}

#[cfg(unix)]
#[test]
fn names_that_windows_refuses_get_portable_paths() {
    let project = Project::accepted(&[("a:b?/con", screen(&["1"])), ("kept", screen(&["2"]))]);
    assert!(
        project
            .snapshot_names()
            .iter()
            .all(|path| !path.contains([':', '?']) && !path.contains("con."))
    );
    project.run("snap").exits(0);
    project.remove("fixtures/a:b?/con.json");
    project.run("update --prune").says("removed a:b?/con");
}

#[cfg(unix)]
#[test]
fn links_are_followed_and_a_broken_one_keeps_its_snapshot() {
    let project = three();
    std::os::unix::fs::symlink(".", project.path("fixtures/loop")).unwrap();
    assert_eq!(project.json("snap").exits(0).results().len(), 3);
    project.remove("fixtures/b/gone.json");
    std::os::unix::fs::symlink("nowhere", project.path("fixtures/b/gone.json")).unwrap();
    project.run("update --prune").exits(2).complains("gone.json");
    assert_eq!(project.snapshots().len(), 3);
}

#[test]
fn check_runs_what_is_set_up() {
    let project = Project::with(&[("a", screen(&["Hi"]))]);
    project.run("check").exits(2).complains("no snapshots and no checks");
    project.config("[[check]]\ncontains = ['Hi']");
    assert_eq!(project.json("check").exits(0).statuses(), ["a passed"]);
    project.config("snapshots = 'snapshots'\n[[check]]\ncontains = ['Hi']");
    assert_eq!(project.json("check").exits(1).statuses(), ["a missing", "a passed"]);
}

#[test]
fn a_folder_inside_the_trees_does_not_take_the_snapshots_of_others() {
    let project = Project::accepted(&[("error", screen(&["1"])), ("login/error", screen(&["2"]))]);
    let before = project.snapshots();
    for flags in ["--trees fixtures/login", "--trees fixtures/login/error.json error"] {
        project.run(&format!("update {flags}")).exits(2).complains("name it as `login/error`");
    }
    assert_eq!(project.snapshots(), before);
    project.run("update --trees fixtures/login --snapshots elsewhere").exits(0);
}

#[cfg(unix)]
#[test]
fn trees_behind_a_broken_link_keep_their_snapshots() {
    for (flags, code) in [("", 2), ("--snap-files", 0)] {
        let project = Project::new();
        project.write("fixtures/a.snap", "exports[`one`] = `1`;");
        project.write(".elsewhere/b.snap", "exports[`two`] = `2`;");
        std::os::unix::fs::symlink("../.elsewhere", project.path("fixtures/v1.2")).unwrap();
        project.run(&format!("update {flags}")).exits(0);
        std::fs::remove_dir_all(project.path(".elsewhere")).unwrap();
        project.run(&format!("update --prune {flags}")).exits(code);
        assert_eq!(project.snapshots().len(), 2, "{flags}");
    }
}

#[test]
fn entries_of_a_file_that_the_filter_passed_over_keep_their_snapshots() {
    let project = Project::with(&[("one", screen(&["1"]))]);
    project.write("fixtures/b.html", "exports[`one`] = `1`;");
    project.run("update").exits(0);
    project.run("update --prune one").exits(0);
    assert_eq!(project.snapshots().len(), 2);
}

#[cfg(unix)]
#[test]
fn a_file_cannot_have_the_name_of_an_entry() {
    let project = Project::with(&[("a::b", screen(&["1"]))]);
    project.write("fixtures/a.snap", "exports[`b`] = `1`;");
    project.run("update").exits(2).complains("a::b.json").complains("a.snap");
    assert!(project.snapshots().is_empty());
}
