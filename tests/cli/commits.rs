//! Whole commits, as a reviewer reads them.

use crate::project::{Project, repository, screen};

fn commit(name: &str) -> Project {
    let project = Project::new();
    project.copy(&format!("tests/data/changes/{name}"), ".");
    project
}

#[test]
fn each_commit_gives_its_report() {
    for folder in std::fs::read_dir(repository().join("tests/data/changes")).unwrap().flatten() {
        let run =
            commit(folder.file_name().to_str().unwrap()).run("diff old.snap new.snap").exits(1);
        let (report, golden) = (run.err + &run.out, folder.path().join("report.txt"));
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&golden, &report).unwrap();
        }
        assert_eq!(report, std::fs::read_to_string(golden).unwrap());
    }
}

#[test]
fn a_group_of_several_values_is_accepted_whole_and_alone() {
    let project = commit("one-key-many-values");
    project.write("fixtures/a.snap", project.read("old.snap"));
    project.run("update").exits(0);
    project
        .write("fixtures/a.snap", project.read("new.snap").replace("    Pay now", "    Pay NaN"));
    let groups = project.json("snap").report()["groups"].clone();
    assert_eq!(groups[1]["count"], 3);
    project.run(&format!("update --group {}", groups[1]["id"].as_str().unwrap())).exits(0);
    assert_eq!(
        project.json("snap").report()["groups"].as_array().unwrap()[..],
        [groups[0].clone()]
    );
}

#[test]
fn a_report_fits_the_screen_and_wording_is_not_cut_for_style() {
    let names: Vec<String> = (0..60).map(|n| format!("s{n}")).collect();
    let trees = |is_new: bool| -> Vec<_> {
        let tree = |n: usize| {
            let mut tree = screen(&[if is_new && n == 40 { "Pay NaN" } else { "Pay now" }]);
            tree["props"]["style"][format!("key{n}")] = (n + usize::from(is_new)).into();
            tree
        };
        names.iter().enumerate().map(|(n, name)| (&**name, tree(n))).collect()
    };
    let project = Project::accepted(&trees(false));
    trees(true).iter().for_each(|(name, tree)| project.tree(name, tree));
    let run = project.run("snap").exits(1).says("more style changes: treecheck snap --kind style");
    assert!(run.lines()[0].contains("Pay NaN") && run.lines().len() <= 25, "{}", run.out);
    assert!(run.lines().iter().all(|line| line.chars().count() <= 120), "{}", run.out);
}
