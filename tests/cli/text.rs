//! `text` and `show`, and the JSON that they read.

use serde_json::json;

use crate::project::{Project, node, screen, text};

#[test]
fn blocks_come_breadth_first_or_in_reading_order() {
    let nested = node("Text", json!({}), json!(["Hello,\u{a0} ", text("Ada"), "!"]));
    let hidden = node("View", json!({ "aria-hidden": true }), vec![screen(&["Deep", " \u{feff}"])]);
    let project = Project::with(&[(
        "a",
        json!([hidden, node("View", json!({}), json!([nested, 0])), text("Top")]),
    )]);
    assert_eq!(
        project.run("text fixtures/a.json").exits(0).lines(),
        ["Top", "Hello, Ada!", "0", "Deep"]
    );
    assert_eq!(
        project.run("text fixtures --order reading").lines(),
        ["Deep", "Hello, Ada!", "0", "Top"]
    );
}

#[test]
fn any_other_json_is_a_plain_value_whose_strings_are_its_blocks() {
    let action = r#"{"type": "ADD", "payload": {"name": "Anvil", "count": 2}}"#;
    assert_eq!(Project::new().pipe("text -", action).exits(0).lines(), ["ADD", "Anvil"]);
    Project::new()
        .pipe("show -", action)
        .says("{payload: {count: 2, name: \"Anvil\"}, type: \"ADD\"}");
}

#[test]
fn a_doubtful_tree_is_a_plain_value_with_a_warning() {
    let slate = r#"{"type": "paragraph", "children": [{"text": "Hi"}]}"#;
    Project::new()
        .pipe("show -", slate)
        .exits(0)
        .says("v3 value")
        .complains("read as a plain value");
}

#[test]
fn several_trees_get_headings_and_names() {
    let project = Project::with(&[("a/b.c", text("One")), ("d", text("Two"))]);
    assert_eq!(
        project.run("text fixtures").lines(),
        ["==> a/b.c <==", "One", "", "==> d <==", "Two"]
    );
    let result = &project.json("text fixtures/a/b.c.json").results()[0];
    assert_eq!((&result["tree"], &result["texts"]), (&json!("a/b.c"), &json!(["One"])));
}

#[test]
fn show_takes_a_level_and_a_depth() {
    let project = Project::with(&[("a", screen(&["One", "Two"]))]);
    assert_eq!(
        project.run("show fixtures/a.json --level text").lines()[1..],
        ["\"One\"", "\"Two\""]
    );
    project.run("show fixtures/a.json --depth 1").says("View\n  … 4 more nodes\n");
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let tree = screen(&["Größe 👍🏽", "設定"]);
    let project = Project::accepted(&[("a", tree.clone())]);
    let config = "[[check]]\ncontains = ['Größe', '設定']\n";
    let files = [
        ("fixtures/a.json", format!("{tree:#}")),
        ("snapshots/a.tree", project.read("snapshots/a.tree")),
        ("treecheck.toml", config.to_owned()),
    ];
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
    ];
    for encode in encodings {
        files.iter().for_each(|(path, text)| project.write(path, encode(text)));
        assert_eq!(project.json("check").exits(0).statuses(), ["a passed", "a passed"]);
    }
}

#[test]
fn half_an_emoji_is_read_as_a_screen_shows_it() {
    let run = Project::new().pipe("text -", r#"["a\ud83d", "\ud83d\ude00 \\ud83d"]"#).exits(0);
    assert_eq!(run.lines(), ["a\u{fffd}", "😀 \\ud83d"]);
}
