//! Dumps, and trees that hold less than the screen does: the answer is yes, no or cannot tell.

use serde_json::json;

use crate::project::{Project, Run, node, repository, text};

fn check(file: &str, tree: &str, keys: &str) -> Run {
    let project = Project::new();
    project.write(&format!("fixtures/{file}"), tree);
    project.config(&format!("[[check]]\n{keys}"));
    project.run("content")
}

fn sample(name: &str) -> String {
    std::fs::read_to_string(repository().join("tests/data/formats").join(name)).unwrap()
}

#[test]
fn unrendered_rows_are_one_warning_for_a_run_and_only_where_absence_is_claimed() {
    let spacer = node("View", json!({"style": {"height": 0}}), json!(null));
    let content = node("View", json!({}), [text("Anvil"), spacer]);
    let list = node("RCTScrollView", json!({"data": [1, 2]}), [content]);
    let header = node("View", json!({"testID": "header"}), [text("Basket")]);
    let screen = node("View", json!({}), [header, list]);
    let project = Project::with(&[("a", screen.clone()), ("b", screen)]);
    let run = |keys: &str| {
        project.config(&format!("[[check]]\n{keys}"));
        project.run("content")
    };
    let doubted = run("not_contains = ['NaN', 'null']").exits(0).complains("in a and 1 more tree");
    assert_eq!(doubted.err.matches("not rendered").count(), 1);
    run("has = { text = 'Anvil', count = 1 }").exits(0).complains("not rendered");
    run("contains = 'Bellows'").exits(1).says("note that a list has rows");
    for sure in
        ["contains = 'Anvil'", "has_not = { text = 'NaN', within = { test_id = 'header' } }"]
    {
        assert_eq!(run(sure).exits(0).err, "");
    }
    project.run("audit").says("2 nodes for any rule: a list has rows that were not rendered");
}

#[test]
fn an_empty_view_that_listens_for_its_layout_may_have_more_to_show() {
    let view = |children| node("View", json!({"onLayout": "[Function]"}), children).to_string();
    check("a.json", &view(json!(null)), "not_contains = 'NaN'").exits(0).complains("onLayout");
    assert_eq!(check("a.json", &view(json!([text("A")])), "not_contains = 'NaN'").err, "");
}

#[test]
fn a_dump_with_little_in_it_shows_no_absence() {
    let absent = "not_contains = 'NaN'";
    check("a.xml", "<hierarchy/>", absent).exits(2).complains("the dump is empty");
    check("a.xml", "<hierarchy><node class='android.view.View'/></hierarchy>", absent)
        .complains("no text");
    let described =
        |value| format!("TextView, 0x1, {{{{0.0, 0.0}}, {{9.0, 9.0}}}}, value: {value}\n");
    check("a.txt", &described("The total of your ..."), absent).exits(0).complains("shortened");
    assert_eq!(check("a.txt", &described("Loading..."), absent).err, "");
}

#[test]
fn a_state_that_detox_does_not_write_cannot_be_checked() {
    let dump = r#"<ViewHierarchy><B class="android.widget.Button" alpha="1.0" text="Pay"/></ViewHierarchy>"#;
    for keys in [
        "has = { role = 'button', disabled = false }",
        "has_not = { text = 'Pay', disabled = true }",
    ] {
        check("a.xml", dump, keys).exits(1).says("Detox does not write this state");
    }
    check("a.xml", dump, "has_not = { text = 'Delete', disabled = true }").exits(0);
}

#[test]
fn bounds_and_visible_to_user_decide_what_is_visible() {
    let dump = r#"<hierarchy><node bounds="[0,0][400,800]">
        <node text="Top" bounds="[0,780][400,820]"/><node text="Below" bounds="[0,800][400,840]"/>
        <node text="Flat" bounds="[0,0][400,0]"/><node text="Covered" visible-to-user="false"/>
        </node></hierarchy>"#;
    check("a.xml", dump, "has = { text = { regex = '.' }, visible = true, count = 1 }").exits(0);
    check("a.xml", dump, "has = { text = 'Below', visible = true }").says("outside the screen");
    check("a.xml", dump, "contains = 'Covered'").exits(1).says("visible-to-user=false");
}

#[test]
fn on_ios_a_value_stands_beside_its_label_unless_it_is_only_said() {
    let dump = r#"<AppiumAUT><XCUIElementTypeCell label="Language" value="English"/>
        <XCUIElementTypeButton label="More" value="expanded"/>
        <XCUIElementTypeOther label="Barre de défilement" value="50 %"/></AppiumAUT>"#;
    let keys = "in_order = ['Language', 'English', 'More']\nnot_contains = ['expanded', '50']";
    check("a.xml", dump, keys).exits(0);
}

#[test]
fn direction_marks_and_closed_details_hide_what_they_do_from_a_user() {
    let marked = "<p>Total: \u{2068}NaN\u{2069}\u{200f}</p>";
    check("a.html", marked, "not_contains = 'Total: NaN'").exits(1);
    check("a.html", marked, "has_not = { text = 'Total: NaN' }").exits(1);
    let folded = "<details><summary>More</summary><button>Delete</button></details>";
    check("a.html", folded, "has = { role = 'button', name = 'Delete' }").exits(1);
    // A count is Testing Library's.
    check("a.html", folded, "has = { role = 'button', name = 'Delete', count = 1 }").exits(0);
    check("a.html", marked, "has = { text = 'Total: NaN', count = 0 }").exits(0);
}

#[test]
fn a_log_that_is_cut_or_repeated_is_refused() {
    let compose = "Printing with useUnmergedTree = 'true'\n\
        Node #1 at (l=0.0, t=0.0, r=9.0, b=9.0)px\n \
        |-Node #2 at (l=0.0, t=0.0, r=9.0, b=5.0)px\n \
        | Text = '[Delete 'Trip'\nfor good?]'\n \
        |-Node #3 at (l=0.0, t=5.0, r=9.0, b=9.0)px\n   \
        EditableText = 'the Smiths'\nhouse'\n";
    let flutter = sample("basket.flutter.txt");
    check("a.txt", compose, "contains = [\"'Trip' for good?\", \"Smiths' house\"]").exits(0);
    for (log, end) in [(compose, " |-Node #3"), (&flutter, "flutter:    └─SemanticsNode#7")] {
        check("a.txt", &log[..log.find(end).unwrap()], "contains = 'e'")
            .exits(2)
            .complains("more of it");
        check("a.txt", &log.repeat(2), "contains = 'e'").exits(2).complains("a second");
    }
}

#[test]
fn one_check_holds_on_flutter_roborazzi_and_appiums_compose() {
    let keys = "contains = 'Basket'\nnot_contains = 'Terms'\nhas = [\
        { role = 'switch', name = { contains = 'Gift wrap' }, checked = true, handles = 'press' },\
        { role = 'button', name = 'Pay', test_id = 'pay', disabled = true, visible = true }]";
    for name in ["basket.flutter.txt", "basket.uitree.json", "basket.espresso-compose.xml"] {
        assert_eq!(check(name, &sample(name), keys).exits(0).err, "");
    }
    let field = "has = { role = 'textbox', name = 'Coupon', value = 'ANVIL', props = { bounds = '[48,510][1122,678]' } }";
    check("a.txt", &sample("basket.flutter.txt"), field).exits(0);
}

#[test]
fn the_numbers_of_nodes_are_no_change() {
    for (name, old, new) in [
        ("basket.flutter.txt", "Node#6", "Node#61"),
        ("basket.flutter.txt", "#19df5", "#0a1b2"),
        ("basket.uitree.json", "\"n\": 3", "\"n\": 9"),
        ("basket.espresso-compose.xml", "resource-id=\"7\"", "resource-id=\"70\""),
    ] {
        let (project, file) = (Project::new(), format!("fixtures/{name}"));
        project.write(&file, sample(name));
        project.run("update").exits(0);
        project.write(&file, sample(name).replace(old, new));
        project.run("snap").exits(0);
        project.write(&file, sample(name).replace("Pay", "Buy"));
        project.run("snap").exits(1).says("\"Pay\" → \"Buy\"");
    }
}
