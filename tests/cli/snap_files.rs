//! Jest and Vitest snapshot files.

use crate::project::{Project, Run, files_in, repository};

pub fn snap_file(entries: &[(&str, &str)]) -> String {
    let entries =
        entries.iter().map(|(name, body)| format!("\nexports[`{name}`] = `\n{body}\n`;\n"));
    format!("// Jest Snapshot v1, https://goo.gl/fbAQLP\n{}", entries.collect::<String>())
}

fn show(body: &str) -> Run {
    Project::new().pipe("show -", &snap_file(&[("a 1", body)])).exits(0)
}

#[track_caller]
fn assert_shows(body: &str, lines: &[&str]) {
    let run = show(body);
    assert_eq!(run.lines()[1..], *lines);
    assert!(!run.err.contains("warning"), "{}", run.err);
}

#[test]
fn a_render_is_one_tree_whether_jest_printed_it_or_it_was_captured() {
    let project = Project::example();
    let mut compared = 0;
    for bytes in files_in(&repository().join("js/example/__snapshots__")).values() {
        for entry in std::str::from_utf8(bytes).unwrap().split("\nexports[").skip(1) {
            let name = entry.split(" 1`]").next().unwrap().rsplit(": ").next().unwrap();
            project.write("one.snap", format!("// Jest Snapshot v1\nexports[{entry}"));
            // Jest prints neither the DOM's handlers nor what was typed.
            let level = if name.starts_with("web/") { "text" } else { "full" };
            project.run(&format!("diff one.snap fixtures/{name}.json --level {level}")).exits(0);
            compared += 1;
        }
    }
    assert_eq!(compared, 12);
}

#[test]
fn old_and_new_dialects_are_one_tree() {
    let old = "<a\n  style={\n    Object {\n      \"top\": 0,\n    }\n  }\n  title=\"say \\\\\"hi\\\\\"\">\n  <br\n    x={undefined} />\n</a>";
    let new = "<a\n  style={\n    {\n      \"top\": 0,\n    }\n  }\n  title=\"say \"hi\"\"\n>\n  <br />\n</a>";
    for body in [old, new] {
        assert_shows(body, &[r#"a title="say \"hi\"" style={top: 0}"#, "  br"]);
    }
}

#[test]
fn text_keeps_its_line_breaks_and_loses_its_escapes() {
    assert_shows(
        "<Text>\n  1 &lt; 2\n   \\`\\${x}\nnext\n</Text>",
        &[r#"Text "1 < 2 `${x}\nnext""#],
    );
}

#[test]
fn every_kind_of_root_is_read() {
    assert_shows("null", &["(empty)"]);
    assert_shows("<>\n  <A />\n  <Memo(B) />\n</>", &["A", "Memo(B)"]);
    assert_shows("HTMLCollection [\n  <p />,\n  <p />,\n]", &["p", "p"]);
    assert_shows("<p />\n<p />", &["p", "p"]);
    assert_shows(
        "<ul>\n  Array [\n    <li />,\n  ]\n  [\n  end\n</ul>",
        &["ul", "  li", "  \"[end\""],
    );
    assert_shows("\"Snapshot Diff:\n- <a />\"", &[r#""Snapshot Diff:\n- <a />""#]);
}

#[test]
fn values_that_json_lacks_are_kept() {
    let body = r#"{
  "a": Map {
    "k" => Set {
      NaN,
    },
  },
  "b": [Error: one,
two],
  "c": [Function go],
  "d": Point {},
  Symbol(e): /x/g,
}"#;
    let shown = show(body).lines()[1..].iter().map(|line| line.trim()).collect::<String>();
    assert_eq!(
        shown,
        r#"{'Symbol(e)': `/x/g`,a: `Map`[["k", `Set`[`NaN`]]],b: `[Error: one,\ntwo]`,c: `[Function go]`,d: `Point`{},}"#
    );
}

#[test]
fn css_before_the_markup_is_part_of_the_tree_but_no_text() {
    let css = ".c0,\n.c1 {\n  color: red;\n}\n\n@media print {\n  .c0 {\n    top: 0;\n  }\n}\n\n";
    let lines = [
        "@stylesheet",
        r#"  @rule selector=".c0, .c1" style=["color: red"]"#,
        r#"  @rule selector="@media print""#,
        r#"    @rule selector=".c0" style=["top: 0"]"#,
        r#"p "Hi""#,
    ];
    assert_shows(&format!("{css}<p>\n  Hi\n</p>"), &lines);
    assert_shows(&format!("\"{css}<p>\n  Hi\n</p>\""), &lines);
    assert_shows(&format!("[\n  {css}<p>\n    Hi\n  </p>,\n]"), &lines);
    assert_shows(
        &format!("<DocumentFragment>\n  {css}<p>\n    Hi\n  </p>\n</DocumentFragment>"),
        &lines,
    );
}

#[test]
fn where_a_pretty_printer_broke_html_is_no_change() {
    let lines = ["p hidden=\"\"", "  \"Hi \"", "  b \"Ada\"", "  input"];
    assert_shows("\"<p hidden>Hi <b>Ada</b><!--v-if--><input></p>\"", &lines);
    assert_shows("<p hidden>\n  Hi <b>\n    Ada\n  </b>\n  <!---->\n  <input>\n</p>", &lines);
}

#[test]
fn an_entry_that_is_no_tree_is_kept_whole_and_reported() {
    show("<View a={1}> of some other serializer")
        .says("<View a={1}> of some")
        .complains("compared as text, such as -:3:1");
}

#[test]
fn a_damaged_file_is_refused_with_its_position() {
    let good = snap_file(&[("a 1", "<p />"), ("b 1", "<p />")]);
    let project = Project::new();
    project.write("fixtures/t.snap", &good);
    project.run("update").exits(0);
    let before = project.snapshots();
    let damage = [
        (good[..good.len() - 6].to_owned(), "t.snap:8:3: the file is cut off"),
        (good.replace("b 1", "a 1"), "t.snap:7:1: an earlier entry has the same name"),
        (good.clone() + "require('fs')", "t.snap:10:1: expected exports["),
        (
            good.replacen("<p />", "<<<<<<< a\n<p />\n=======\n<b />\n>>>>>>> b", 1),
            "t.snap:4:1: the file has an unresolved merge",
        ),
    ];
    for (contents, message) in damage {
        project.write("fixtures/t.snap", contents);
        project.run("update --prune").exits(2).complains(message);
        assert_eq!(project.snapshots(), before);
    }
}

#[test]
fn entries_are_trees_with_names_of_their_own() {
    let project = Project::new();
    let long = "x".repeat(400);
    let names = ["../../up 1", "Case 1", "case 1", "CON: a|b? 1", &long];
    project.write(
        "fixtures/t.snap",
        snap_file(&names.map(|name| (name, "<p>\n  Hi\n</p>"))).replace('\n', "\r\n"),
    );
    project.config("[[snapshot]]\ntrees = '*::Case*'\nlevel = 'text'");
    project.run("update").exits(0);
    let paths = project.snapshot_names();
    assert!(
        paths.len() == 5 && paths.iter().all(|path| path.starts_with("t/") && path.len() < 90),
        "{paths:?}"
    );
    assert_eq!(project.json("snap 'case 1'").exits(0).statuses(), ["t::case 1 passed"]);
    assert_eq!(project.json("diff snapshots fixtures").exits(0).results().len(), 5);

    project.write("fixtures/t.snap", snap_file(&[("Case 1", "<p>\n  Hi\n</p>")]));
    project.run("update --prune up").exits(0).says("removed t::../../up 1");
    assert_eq!(project.snapshots().len(), 4);
}

#[test]
fn one_flag_finds_every_snap_file_outside_node_modules() {
    let project = Project::accepted(&[("own", crate::project::text("Hi"))]);
    project.write("src/__snapshots__/a.test.js.snap", snap_file(&[("a 1", "<p />")]));
    project.write("node_modules/lib/b.snap", "broken");
    let run = project.json("update --prune --snap-files").exits(0);
    assert_eq!(run.statuses(), ["src/__snapshots__/a.test.js::a 1 written"]);
    assert_eq!(project.json("update --prune").exits(0).statuses(), ["own passed"]);
}
