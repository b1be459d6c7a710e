//! What users stored with an earlier release still opens, whole, and still passes.

use crate::project::Project;

/// A project for each version of the formats, in `tests/released`.
fn released(version: &str) -> Project {
    let project = Project::new();
    project.copy("tests/released/v1", ".");
    if version > "v2" {
        project.copy("tests/released/v2/trees", "trees");
    }
    project.copy(&format!("tests/released/{version}"), ".");
    project
}

#[test]
fn a_project_in_any_version_passes() {
    for (version, snapshots) in [("v1", 9), ("v1-lossy", 18), ("v2", 22), ("v3", 23)] {
        let run = released(version)
            .run("check")
            .exits(0)
            .says("Checks:    3 passed")
            .says("1 in the baseline");
        let run = run.says(&format!("Snapshots: {snapshots} passed"));
        assert_eq!(run.out.contains("`treecheck update` would record more"), version != "v3");
    }
}

#[test]
fn its_snapshots_open_whole() {
    for project in ["v1-lossy", "v2", "v3"].map(released) {
        for (name, bytes) in project.snapshots() {
            let stored = String::from_utf8(bytes).unwrap();
            let nodes: Vec<_> = stored.lines().filter(|line| !line.starts_with('#')).collect();
            let run = project.run(&format!("show snapshots/{name}")).exits(0);
            let shown: Vec<_> =
                run.lines().into_iter().filter(|line| !line.starts_with('#')).collect();
            assert_eq!(shown, nodes, "{name}");
        }
    }
}

#[test]
fn its_snapshots_still_catch_a_change() {
    for project in ["v1", "v2", "v3"].map(released) {
        project
            .write("trees/native.json", project.read("trees/native.json").replace("19.00", "NaN"));
        project.run("snap").exits(1).says("Snapshots: 1 failed");
    }
}

#[test]
fn an_update_upgrades_a_snapshot_so_that_it_catches_more() {
    let project = released("v1-lossy");
    let file = "trees/lossy/data.json";
    let (old, new) =
        (project.read(file), project.read(file).replace("repo:read:all", "repo:remove:all"));
    project.write(file, &new);
    project.run("snap").exits(0);
    project.write(file, old);
    project.run("update").exits(0).says("18 written");
    let latest = released("v3").snapshots();
    assert!(project.snapshots().iter().all(|(name, bytes)| latest[name] == *bytes));
    project.write(file, new);
    project.run("snap").exits(1);
}
