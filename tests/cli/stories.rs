//! A short report is also true, and a reader can find what it tells.

use serde_json::json;

use crate::equality::{assert_differ, assert_same, diff};
use crate::project::{Project, node, screen, view};
use crate::snap_files::snap_file;

#[track_caller]
fn groups(extension: &str, old: &str, new: &str) -> Vec<String> {
    diff(extension, [old, new], "").exits(1).groups()
}

/// The report for entries that are each a name, an old text and a new one. An empty text is none.
fn report(file: &str, entries: &[[String; 3]]) -> String {
    let project = Project::new();
    for (side, folder) in [(1, "old"), (2, "new")] {
        let own = entries.iter().filter(|entry| !entry[side].is_empty());
        let own: Vec<_> = own.map(|entry| (&*entry[0], &*entry[side])).collect();
        project.write(&format!("{folder}/{file}"), snap_file(&own));
    }
    project.run("diff old new").exits(1).out
}

#[test]
fn generated_names_are_set_aside() {
    let tabs = |number: u8, icon: &str| {
        let tab = |at| format!("<button role=tab id=t-{number}-{at}>{icon}Go</button>");
        format!("<nav>{}{}</nav>", tab(0), tab(1))
    };
    let told = groups("html", &tabs(4, ""), &tabs(9, "<i></i>"));
    assert_eq!(told[0], "structure: i is inserted");
    assert!(told.len() == 2 && told[1].contains("renumbered"), "{told:?}");

    let styled = |class: &str, tag: &str| {
        format!(".{class} {{\n  top: 0;\n}}\n\n<{tag}\n  class=\"{class}\"\n/>")
    };
    assert_eq!(
        groups("snap", &styled("ui-3", "div"), &styled("ui-4", "p")),
        ["structure: div becomes p"]
    );
    assert_same("snap", "", &[[&styled("kit-1x2y3z-Box", "p"), &styled("kit-9z8y7x-Box", "p")]]);
    assert_eq!(
        groups("html", "<p class='css-1x2y3z wide'></p>", "<p class='css-9z8y7x slim'></p>"),
        ["style: p: + .slim − .wide"]
    );
}

#[test]
fn one_table_of_libraries_serves_grouping_and_redaction() {
    for [old, new] in [
        ["class=_card_a1b2c_3", "class=_card_z9y8x_7"],
        ["class=Card_title__a1B2c", "class=Card_title__9zXy3"],
        ["class=ng-tns-c12-3", "class=ng-tns-c98-1"],
        ["class=svelte-1x2y3z", "class=svelte-9z8y7x"],
        ["data-v-1a2b3c4d", "data-v-9f8e7d6c"],
        ["_ngcontent-ng-c123", "_ngcontent-ng-c987"],
    ] {
        let [old, new] = [old, new].map(|attribute| format!("<p {attribute}>Hi</p>"));
        let told = groups("html", &old, &new);
        assert!(told.len() == 1 && told[0].contains("generated class names"), "{told:?}");
        assert_same("html", "[[snapshot]]\nredact = 'css-hash'", &[[&old, &new]]);
    }
    let written = [
        ["_card_a1b2c_3", "_list_a1b2c_3"],
        ["card__title", "card__body2"],
        ["col-2xl", "col-3xl"],
    ];
    for [old, new] in written.map(|pair| pair.map(|class| format!("<p class={class}></p>"))) {
        assert_differ("html", "[[snapshot]]\nredact = 'css-hash'", &[[&old, &new]]);
    }
}

#[test]
fn spelling_and_internal_notes_are_not_told_as_changes() {
    let page = |css: &str| format!("<style>{css} a:focus {{ top: 2px }}</style><a></a>");
    let told = groups("html", &page("a:hover { top: 1px }"), &page(""));
    assert_eq!(told, [r#"style: a: − :hover {top: "1px"}"#]);
    let told = groups("html", "<p style='top: 0'></p>", "<p style='top: 0px'></p>");
    assert_eq!(told, ["style: p: the style is spelt otherwise"]);
    assert_same("html", "", &[["<p style=''></p>", "<p></p>"]]);
    let state = view(json!({ "accessibilityState": { "busy": { "$js": "undefined" } } }));
    assert_same("json", "", &[[&state.to_string(), &view(json!({})).to_string()]]);
}

#[test]
fn what_is_told_can_be_told_apart() {
    let holder = |span: u8| {
        let cell =
            json!({ "$element": "Cell", "props": { "about": "x".repeat(90), "span": span } });
        node(
            "Tip",
            json!({ "content": { "$element": "Row", "props": { "children": cell } } }),
            json!(null),
        )
    };
    let told = groups("json", &holder(2).to_string(), &holder(7).to_string()).remove(0);
    assert!(told.contains("span={2}") || told.contains("span=2"), "{told}");

    let with = |children| node("View", json!({}), children).to_string();
    let spacer = view(json!({ "style": { "height": 32 } }));
    assert_eq!(
        groups("json", &with(json!([spacer])), &with(json!([]))),
        ["structure: View is removed (height 32)"]
    );
}

#[test]
fn the_rows_of_one_list_are_one_group_and_none_is_hidden() {
    let project = Project::accepted(&[("a", screen(&["Anvil"]))]);
    project.tree("a", &screen(&["Anvil", "Rope", "Magnet", "Saw"]));
    assert_eq!(project.json("snap").groups().len(), 1);
    project.run("snap").says("3 different texts: \"Rope\"").says("\"Magnet\"\n").says("\"Saw\"");
}

#[test]
fn texts_that_were_reworded_in_different_ways_are_not_one_group() {
    let project = Project::accepted(&["a", "b", "c"].map(|name| (name, screen(&["Total: 19.00"]))));
    for (name, words) in [("a", "Total: 20.00"), ("b", "Total: 20.00"), ("c", "Total: NaN")] {
        project.tree(name, &screen(&[words]));
    }
    assert_eq!(
        project.json("snap").groups(),
        [r#"text: "Total: 19.00" → "Total: NaN""#, r#"text: "Total: 19.00" → "Total: 20.00""#]
    );
}

#[test]
fn the_widest_change_and_the_commonest_value_are_named() {
    let entry = |number: usize| {
        let colour = if number == 0 { "papayawhip" } else { "navy" };
        let page = |title: &str, colour: &str| {
            format!("<p\n  style=\"color: {colour}; top: 0\"\n  title=\"{title}\"\n/>")
        };
        [format!("{number} 1"), page("Old", colour), page(&format!("Word {number}"), "white")]
    };
    let told = report("a.snap", &(0..40).map(entry).collect::<Vec<_>>());
    assert!(told.contains("p: color navy → white") && told.lines().count() <= 25, "{told}");
}

#[test]
fn a_place_keeps_its_file_its_line_and_the_end_of_its_test() {
    let name = format!("{}shows the total 1", "a long title ".repeat(9));
    let page = |size: u8| format!("<img\n  height={{{size}}}\n  width={{{size}}}\n/>");
    let file = format!("{}Basket/__snapshots__/index.test.js.snap", "folder/".repeat(14));
    let told = report(&file, &[[name, page(1), page(2)]]);
    assert!(
        told.contains("  Basket/…/index.test.js.snap:3 …") && told.contains("the total 1: img"),
        "{told}"
    );
    assert!(!told.contains("places"), "{told}");
}

#[test]
fn a_renamed_entry_is_paired_with_the_one_that_has_its_words() {
    let price = |id: u8, unit: &str| {
        format!("<label\n  for=\"f{id}\"\n>\n  Price in\n  <b>\n    {unit}\n  </b>\n</label>")
    };
    let none = String::new;
    let told = report(
        "a.snap",
        &[
            ["has a unit 1".into(), price(1, "kg"), none()],
            ["has a long unit 1".into(), none(), price(1, "lb")],
            ["is metric 1".into(), none(), price(2, "kg")],
        ],
    );
    assert!(told.contains("→ is metric 1") && !told.contains("\"kg\" →"), "{told}");
}

#[test]
fn word_marks_fall_on_the_words_that_changed() {
    let project = Project::new();
    project.write("old.html", "<p title=a class=on><b id=x>Hi</b></p>");
    project.write("new.html", "<p class=on><b id=x title=a>Hi</b></p>");
    let run = project.run("diff old.html new.html --diff lines").exits(1);
    run.says("  - p title=\"a\" class=\"on\"\n      ^^^^^^^^^\n");
}
