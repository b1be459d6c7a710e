//! An update tells what it accepts, and leaves what is protected. `diff` can be a gate by kind.

use serde_json::json;

use crate::project::{Project, node, screen, text};
use crate::snap_files::snap_file;

const CHECK: &str = "[[check]]\nname = 'no leaks'\nnot_contains = 'NaN'\n";

#[test]
fn an_update_tells_its_changes_and_the_checks_that_they_break() {
    let project = Project::accepted(&[("a", screen(&["Total: 5"]))]);
    project.config(CHECK);
    project.tree("a", &screen(&["Total: NaN"]));
    let accepted = &project.json("update --dry-run").exits(0).report()["accepted"];
    assert_eq!(accepted["failed_checks"][0]["check"], "no leaks");
    let run = project.run("update").exits(0).says("failed a  no leaks");
    run.says("Accepted:\ntext       \"Total: 5\" → \"Total: NaN\"");
}

#[test]
fn words_that_come_with_a_node_are_protected_as_text() {
    let project = Project::accepted(&[("a", screen(&["Total"])), ("b", text("Hi"))]);
    project.config("[accept]\nprotect = ['text']");
    project.tree("a", &screen(&["Total", "Free"]));
    project.tree("b", &node("View", json!({}), vec![text("Hi")]));
    project.run("update").exits(1).says("1 still failing, 1 written").says("Protected: 1 snapshot");
    project.run("update --kind structure").exits(0).says("1 still failing");
    let group = project.json("snap").exits(1).report()["groups"][0]["id"].clone();
    project.run(&format!("update --group {group}")).exits(0);
    project.run("snap").exits(0);
}

#[test]
fn only_a_change_that_breaks_a_check_is_protected_by_it() {
    let project = Project::accepted(&[("a", screen(&["NaN", "Pay"])), ("b", screen(&["5"]))]);
    project.config(&format!("{CHECK}[accept]\nprotect = 'checks'"));
    project.tree("a", &screen(&["NaN", "Buy"]));
    project.tree("b", &screen(&["NaN"]));
    project.tree("c", &screen(&["NaN"]));
    project.run("update").exits(1);
    assert_eq!(project.json("snap").statuses(), ["a passed", "b failed", "c missing"]);
    project.config("[accept]\nprotect = 'words'");
    project.run("update").exits(2).complains("`words`");
}

#[test]
fn fail_on_stops_only_its_kinds() {
    let project = Project::new();
    project.write("old.html", "<p class=a>Pay</p>");
    for (new, code) in [
        ("<p class=b>Pay</p>", 0),
        ("<div><p class=a>Pay</p></div>", 0),
        ("<p class=a>Buy</p>", 1),
        ("<p class=a hidden>Pay</p>", 1),
        ("<p class=a>Pay</p><p>Free</p>", 1),
    ] {
        project.write("new.html", new);
        project.run("diff old.html new.html --fail-on text,a11y").exits(code).says("1 changed");
    }
}

#[test]
fn each_platform_s_snap_file_is_found() {
    let project = Project::new();
    project.config(CHECK);
    for (platform, words) in [("ios", "NaN"), ("android", "5")] {
        let body = format!("<Text>\n  {words}\n</Text>");
        project.write(&format!("a.js.snap.{platform}"), snap_file(&[("t 1", &body)]));
    }
    assert_eq!(
        project.json("content --snap-files").statuses(),
        ["a.js.snap.android::t 1 passed", "a.js.snap.ios::t 1 failed"]
    );
}
