//! JUnit, GitHub, Markdown and HTML. `js/test/cli` opens the HTML in a browser.

use quick_xml::events::Event;
use serde_json::json;

use crate::project::{Project, node, screen, text};

const NASTY: &str = "</script><marquee>]]>&\0\x1b[2J\u{ffff}\n::warning::mine %0A ``` [a](b) @all";

/// A run with a change, a failed check, a missing snapshot, a broken tree and a pass.
fn troubled() -> Project {
    let project =
        Project::accepted(&[("changed", screen(&["Same", "Plain"])), ("fine", text("Hi"))]);
    project.tree("changed", &node("View", json!({}), vec![text("Same"), text(NASTY)]));
    project.tree("new, too", &text("Hi"));
    project.write("fixtures/broken.json", "\n{");
    project.config("[[check]]\nname = 'a <b> & \"c\"'\ntrees = 'fine'\ncontains = 'Bye'");
    project
}

#[test]
fn junit_is_well_formed_and_counts_its_cases() {
    let xml = troubled()
        .run("check --format junit")
        .exits(2)
        .says("tests=\"5\" failures=\"3\" errors=\"1\"")
        .out;
    let (mut reader, mut elements) = (quick_xml::Reader::from_str(&xml), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) | Event::Empty(tag) => {
                assert!(tag.attributes().all(|attribute| attribute.is_ok()));
                elements.push(tag.name().into_inner().to_owned());
            }
            Event::Eof => break,
            _ => {}
        }
    }
    let count = |name: &str| elements.iter().filter(|element| *element == name).count();
    assert_eq!(
        [count("testcase"), count("failure"), count("error"), count("marquee")],
        [5, 3, 1, 0]
    );
    assert!(!xml.contains(['\0', '\x1b', '\u{ffff}']));
}

#[test]
fn github_gets_a_file_and_a_line_for_everything() {
    let run = troubled().run("check --format github").exits(2);
    let commands: Vec<_> = run
        .lines()
        .into_iter()
        .filter_map(|line| line.trim().strip_prefix("::")?.split(",title").next())
        .collect();
    let places = [
        "fixtures/broken.json,line=2",
        "treecheck.toml,line=4",
        "snapshots/changed.tree,line=4",
        "fixtures/new%2C too.json,line=1",
    ];
    assert_eq!(commands, places.map(|place| format!("error file={place}")));
    run.says("mine %250A");
}

#[test]
fn markdown_keeps_users_text_in_code_and_fits_a_comment() {
    let project = troubled();
    let markdown = project.run("check --format markdown").exits(2).says("#### Failed checks").out;
    let line = markdown.lines().find(|line| line.contains("marquee")).unwrap();
    assert!(line.starts_with("- **text** ```` \"Plain\"") && line.contains(" ```` (`"), "{line}");

    let many = |mark: &str| (0..2_000).map(|n| text(&format!("{n} {}", mark.repeat(90)))).collect();
    let project = Project::accepted(&[("a", many("設"))]);
    project.tree("a", &many("定"));
    let markdown = project
        .run("snap --format markdown")
        .says("more text changes: treecheck snap --kind text")
        .out;
    assert!(markdown.len() < 65_536);
}

#[test]
fn one_run_writes_several_formats() {
    let project = troubled();
    project.run("check --report html=out/a.html --report junit=out/a.xml --format json --output out/a.json").exits(2).says("Snapshots:");
    assert!(
        project.read("out/a.xml").starts_with("<?xml")
            && project.read("out/a.json").starts_with('{')
    );
    let page = project.read("out/a.html");
    assert!(
        page.contains("marquee")
            && !page.contains("<marquee")
            && page.matches("</script>").count() == 2
    );
    project.run("check --report pdf=a.pdf").exits(2).complains("the formats are");
}

#[test]
fn no_two_junit_cases_share_a_class_and_a_name() {
    let project = Project::new();
    project.write("fixtures/a.html", "<p>x</p>");
    project.config(
        "[[check]]\nname = 'same'\ncontains = 'x'\n[[check]]\nname = 'same'\ncontains = 'z'",
    );
    project.run("content --format junit").exits(1).says("name=\"same\"").says("name=\"same (2)\"");
}

#[cfg(unix)]
#[test]
fn no_line_of_a_log_is_a_workflow_command() {
    let project = Project::new();
    project.write("fixtures/::error::x.html", "<p>a</p>");
    project.run("update").exits(0);
    project.write("fixtures/::error::x.html", "<p>##[error]b</p>");
    let run = project.run("snap").exits(1).says("::error::x");
    assert!(
        run.lines()
            .iter()
            .all(|line| !line.trim_start().starts_with("::") && !line.contains("##["))
    );
}

#[test]
fn a_report_is_never_written_over_an_input() {
    let project = Project::new();
    project.write("fixtures/a.html", "<p>a</p>");
    project.config("[[check]]\ncontains = 'a'");
    project.run("update --shard 1/1 --report json=shard.out").exits(0);
    for (command, input) in [
        ("content --output", "treecheck.toml"),
        ("content --output", "./fixtures/a.html"),
        ("snap --output", "snapshots/a.tree"),
        ("diff snapshots fixtures --output", "snapshots/a.tree"),
        ("merge shard.out --output", "shard.out"),
    ] {
        let before = project.read(input);
        project.run(&format!("{command} {input}")).exits(2).complains("not written over it");
        assert_eq!(project.read(input), before);
    }
    project.run("snap --report json=shard.out").exits(0);
}
