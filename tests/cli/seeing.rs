//! Content checks see all that a user sees, and a negative check can always fail.

use crate::project::{Project, Run};

fn check(extension: &str, tree: &str, keys: &str) -> Run {
    let project = Project::new();
    project.write(&format!("fixtures/a.{extension}"), tree);
    project.config(&format!("[[check]]\n{keys}"));
    project.run("content")
}

#[test]
fn a_leak_is_found_wherever_a_user_would_see_it() {
    let screens = [
        ("html", "<input aria-label=Total value=NaN>"),
        ("html", "<input placeholder=NaN>"),
        ("html", "<p>Total <span aria-hidden=true>NaN</span></p>"),
        ("html", "<p>N&shy;aN</p>"),
        ("json", r#"{"type": "TextInput", "props": {"value": "NaN"}, "children": null}"#),
        ("json", r#"{"type": "textarea", "props": {"value": "NaN"}, "children": ["5"]}"#),
        (
            "json",
            r#"{"type": "p", "props": {"dangerouslySetInnerHTML": {"__html": "<b>NaN"}}, "children": null}"#,
        ),
        ("json", r#"{"total": {"$js": "NaN"}}"#),
    ];
    for (extension, tree) in screens {
        assert_eq!(check(extension, tree, "not_contains = 'NaN'").code, 1, "{tree}");
        assert_eq!(check(extension, tree, "contains = 'NaN'").code, 0, "{tree}");
    }
    for unseen in [
        "<input type=password value=NaN>",
        "<input type=hidden value=NaN>",
        "<input value=5 placeholder=NaN>",
    ] {
        check("html", unseen, "not_contains = 'NaN'").exits(0);
    }
    check("html", "<p>Pay&shy;ment</p>", "has_not = { text = 'Payment' }").exits(1);
}

#[test]
fn a_device_label_that_says_null_is_text() {
    let dump = |attributes| {
        format!("<ViewHierarchy><V {attributes} visibility=\"visible\"/></ViewHierarchy>")
    };
    check("xml", &dump(r#"class="UILabel" label="null""#), "not_contains = 'null'").exits(1);
    check("xml", &dump(r#"class="android.widget.TextView" text="null""#), "not_contains = 'null'")
        .exits(1);
    check("xml", &dump(r#"class="android.view.View" label="null""#), "not_contains = 'null'")
        .exits(0);
}

#[test]
fn a_negative_check_that_cannot_match_is_an_error() {
    let header =
        r#"{"type": "Text", "props": {"accessibilityRole": "header"}, "children": ["Pay"]}"#;
    let android = "<hierarchy><node class='android.view.View'/></hierarchy>";
    let errors = [
        ("html", "<h1>Pay</h1>", "has_not = { role = 'header' }", "like = \"heading\""),
        (
            "html",
            "<h1>Pay</h1>",
            "has = { role = 'header', count = 0 }",
            "dom trees have no role `header`",
        ),
        ("json", header, "has_not = { role = 'heading' }", "spells that role `header`"),
        ("xml", android, "has_not = { role = 'alert' }", "android trees have no role `alert`"),
        ("xml", android, "has_not = { style = { color = 'red' } }", "have no styles"),
        ("html", "<pre>a\nb</pre>", r"not_contains = { regex = 'a\nb' }", "needs a line break"),
        (
            "html",
            "<pre>a\nb</pre>",
            r"has_not = { text = { regex = 'a[\t\n]b' } }",
            "needs a line break",
        ),
    ];
    for (extension, tree, keys, words) in errors {
        check(extension, tree, keys).exits(2).complains("always pass").complains(words);
    }
    check(
        "html",
        "<p>a</p>",
        "has_not = { role = 'heading' }\nnot_contains = { regex = 'a\\sb|\\n' }",
    )
    .exits(0);
    check("json", header, "has_not = { role = 'button' }").exits(0);
}
