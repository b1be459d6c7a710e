//! The baseline.

use super::each;
use crate::project::Project;

const FILE: &str = "treecheck.baseline";
const LOGO: &str = r#"<img src="logo.png">"#;
const BUTTON: &str = "<button></button>";

fn baselined() -> Project {
    let project = Project::new();
    project.write("fixtures/home.html", format!("{LOGO}{BUTTON}<h1>Home</h1>"));
    project.write("fixtures/shop.html", format!("{LOGO}<h1>Shop</h1>"));
    project.run("audit").exits(1);
    project.run("audit --update-baseline").exits(0).says("3 added");
    project
}

#[test]
fn it_has_a_sorted_line_for_each_finding() {
    let text = baselined().read(FILE);
    assert!(text.starts_with("# treecheck baseline v1\n"));
    assert_eq!(
        text.lines().skip(2).collect::<Vec<_>>(),
        [
            r#""home" button-name 1 button"#,
            r#""home" image-alt 1 img src="logo.png""#,
            r#""shop" image-alt 1 img src="logo.png""#,
        ]
    );
}

#[test]
fn it_survives_wrappers_reordering_restyling_and_crlf() {
    let project = baselined();
    project.write(
        "fixtures/home.html",
        format!(r#"<main><button class="big"></button><h1>Hi</h1><p>{LOGO}</p></main>"#),
    );
    project.write(FILE, project.read(FILE).replace('\n', "\r\n"));
    assert!(!project.run("check").exits(0).says("3 in the baseline").out.contains("Fixed"));
    project.run("audit --no-baseline").exits(1);
}

#[test]
fn one_more_of_a_known_finding_fails() {
    let project = baselined();
    project.write("fixtures/home.html", format!("{LOGO}{BUTTON}{BUTTON}"));
    assert_eq!(each(&project.json("audit").exits(1), "rule"), ["button-name"]);
    // As after a merge that kept a line of both sides.
    project.write(FILE, project.read(FILE) + "\"home\" button-name 1 button\n");
    project.run("audit").exits(1);
}

#[test]
fn fixed_findings_are_reported_and_pruning_adds_nothing() {
    let project = baselined();
    let before = project.read(FILE);
    project.write("fixtures/home.html", format!("{LOGO}<button>Go</button>"));
    project
        .run("audit")
        .exits(0)
        .says("button-name on button in home")
        .says("treecheck audit --prune-baseline");
    assert_eq!(project.read(FILE), before);

    project.write("fixtures/home.html", format!("{LOGO}<input>"));
    project.remove("fixtures/shop.html");
    project.run("audit --prune-baseline").exits(1).says("0 added, 2 removed");
    assert_eq!(project.read(FILE).lines().count(), 3);
}

#[test]
fn an_update_keeps_what_it_did_not_look_at() {
    let project = baselined();
    let before = project.read(FILE);
    project.run("audit --update-baseline shop").exits(0);
    project.run("audit --update-baseline --rule button-name").exits(0);
    project.run("audit --update-baseline --trees fixtures/shop.html").exits(0);
    project.write("other/about.html", "<h1>About</h1>");
    project.run("audit --update-baseline --trees other").exits(0);
    project.write("fixtures/home.html", "<div><img");
    project.run("audit --update-baseline").exits(2);
    assert_eq!(project.read(FILE), before);
}

#[test]
fn a_finding_that_can_no_longer_be_judged_is_not_fixed() {
    let project = baselined();
    let before = project.read(FILE);
    project.remove("fixtures/home.html");
    project
        .write("fixtures/home.tree", "# treecheck v1 dom\nimg src=\"logo.png\"\nbutton\n  Icon\n");
    project.run("audit --prune-baseline").exits(0);
    assert_eq!(project.read(FILE), before);
}

#[test]
fn a_bad_file_is_an_error_and_is_never_overwritten() {
    let project = baselined();
    let good = project.read(FILE);
    for (text, complaint) in [
        (format!("{good}<<<<<<< HEAD\n"), "merge conflict"),
        (format!("{good}\"home\" label many input\n"), "treecheck.baseline:6"),
        (good.replace("v1", "v2"), "newer treecheck"),
        ("Dear diary".to_owned(), "not a baseline"),
    ] {
        project.write(FILE, &text);
        project.run("audit --update-baseline").exits(2).complains(complaint);
        assert_eq!(project.read(FILE), text);
    }
}

#[test]
fn a_named_file_has_to_exist_until_it_is_written() {
    let project = baselined();
    project.config("[[audit]]\nbaseline = 'a11y/known.txt'\n");
    project.run("audit").exits(2).complains("no such baseline");
    project.run("audit --update-baseline").exits(0);
    assert_eq!(project.read("a11y/known.txt"), project.read(FILE));
    project.run("audit --baseline other.txt").exits(2).complains("other.txt");
}

#[test]
fn any_line_ends_are_read() {
    let project = Project::new();
    project.write("fixtures/page.html", "<button></button>");
    project.run("audit --update-baseline").exits(0);
    let written = project.read("treecheck.baseline");
    for line_end in ["\r\n", "\r"] {
        project.write("treecheck.baseline", written.replace('\n', line_end));
        project.run("audit").exits(0).says("1 in the baseline");
    }
}

#[test]
fn a_node_without_a_type_can_be_in_the_baseline() {
    let nameless = r#"{"type": "", "props": {"accessibilityRole": "bogus"}, "children": []}"#;
    let project = Project::new();
    project.write("fixtures/a.json", nameless);
    project.run("audit").exits(1);
    project.run("audit --update-baseline").exits(0);
    project.run("audit").exits(0);
}
