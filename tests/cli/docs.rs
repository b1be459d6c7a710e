//! Every `console` block in the docs is real output.
//!
//! A page's commands run in order in one copy of the example. A block that follows a line
//! `<!-- file: PATH -->` is first saved there. `UPDATE_DOCS=1 cargo test` rewrites the output.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::project::{GIT_IDENTITY, Project, binary, files_in, repository};

fn shell(project: &Project, command: &str) -> String {
    let path = format!(
        "{}:{}",
        Path::new(&binary()).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut shell = Command::new("sh");
    shell
        .args(["-c", &format!("exec 2>&1; {command}")])
        .env("PATH", path)
        .env_remove("CI")
        .env_remove("GITHUB_WORKSPACE");
    shell.envs(GIT_IDENTITY);
    String::from_utf8(shell.current_dir(project.path("")).output().unwrap().stdout).unwrap()
}

/// The page as it would be with what its commands print today, and the project that they leave.
fn replay(page: &str) -> (String, Project) {
    let project = Project::example();
    let (mut replayed, mut lines, mut file) = (String::new(), page.split_inclusive('\n'), None);
    while let Some(line) = lines.next() {
        replayed.push_str(line);
        if let Some(path) = line.strip_prefix("<!-- file: ") {
            file = path.split(' ').next();
        } else if line.starts_with("```") {
            let block: Vec<&str> = lines.by_ref().take_while(|line| *line != "```\n").collect();
            if let Some(path) = file.take() {
                project.write(path, block.concat());
            }
            if line == "```console\n" {
                for command in block.iter().filter_map(|line| line.strip_prefix("$ ")) {
                    replayed.push_str(&format!("$ {command}{}", shell(&project, command)));
                }
            } else {
                replayed.push_str(&block.concat());
            }
            replayed.push_str("```\n");
        }
    }
    (replayed, project)
}

fn pages() -> Vec<PathBuf> {
    let docs =
        files_in(&repository().join("docs")).into_keys().filter(|name| name.ends_with(".md"));
    docs.map(|name| repository().join("docs").join(name))
        .chain(["README.md", "js/README.md"].map(|name| repository().join(name)))
        .collect()
}

#[test]
fn examples_are_real_output() {
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        let (replayed, project) = replay(&page);
        expect_file(&path, &replayed);
        if page.contains("--picture layout.svg") {
            expect_file(&repository().join("docs/layout.svg"), &project.read("layout.svg"));
        }
    }
}

fn expect_file(path: &Path, wanted: &str) {
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, wanted).unwrap();
    }
    let stored = std::fs::read_to_string(path).unwrap();
    let diff = similar::TextDiff::from_lines(&*stored, wanted).unified_diff().to_string();
    assert!(stored == wanted, "{} is out of date:\n{diff}", path.display());
}

#[test]
fn the_schema_is_current_and_knows_every_table() {
    let schema = Project::new().run("schema").exits(0);
    expect_file(&repository().join("docs/treecheck.schema.json"), &schema.out);
    let selector = &schema.report()["definitions"]["Selector"];
    assert!(
        selector["properties"]["test_id"].is_object() && selector["additionalProperties"] == false
    );
}

#[test]
fn links_lead_somewhere() {
    for path in pages() {
        let page = std::fs::read_to_string(&path).unwrap();
        let targets = page.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for target in targets.filter(|target| !target.contains("://")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let is_anchor = |line: &str| {
                let words = line.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
                line.starts_with('#')
                    && words.replace(|c: char| !c.is_alphanumeric() && c != '-', "") == anchor
            };
            let has_anchor = || std::fs::read_to_string(&file).unwrap().lines().any(is_anchor);
            assert!(
                file.exists() && (anchor.is_empty() || has_anchor()),
                "{}: {target}",
                path.display()
            );
        }
    }
}
