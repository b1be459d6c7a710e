//! What users stored with an earlier release still opens, whole, and still passes.

use crate::project::Project;

fn first_formats() -> Project {
    let project = Project::new();
    project.copy("tests/released/v1", ".");
    project
}

#[test]
fn a_project_in_the_first_formats_passes() {
    let run = first_formats().run("check").exits(0);
    run.says("Snapshots: 9 passed").says("Checks:    3 passed").says("1 in the baseline");
}

#[test]
fn its_snapshots_open_whole() {
    let project = first_formats();
    for (name, bytes) in project.snapshots() {
        let stored = String::from_utf8(bytes).unwrap();
        let nodes: Vec<_> = stored.lines().filter(|line| !line.starts_with('#')).collect();
        let run = project.run(&format!("show snapshots/{name}")).exits(0);
        let shown: Vec<_> = run.lines().into_iter().filter(|line| !line.starts_with('#')).collect();
        assert_eq!(shown, nodes, "{name}");
    }
}

#[test]
fn its_snapshots_still_catch_a_change() {
    let project = first_formats();
    project.write("trees/native.json", project.read("trees/native.json").replace("19.00", "NaN"));
    project.run("snap").exits(1).says("Snapshots: 1 failed, 8 passed");
}
