//! What a change does to a React Native screen, and `update --looks-same`.

use serde_json::{Value, json};

use crate::project::{Project, node};

fn diff(old: &str, new: &str, config: &str) -> Value {
    let project = Project::new();
    project.config(config);
    for (name, body) in [("old.tree", old), ("new.tree", new)] {
        project.write(name, format!("# treecheck v3 native\n{body}\n"));
    }
    project.json("diff old.tree new.tree").exits(1).report()
}

fn looks(old: &str, new: &str) -> String {
    diff(old, new, "")["results"][0]["looks"].as_str().unwrap().to_owned()
}

fn effect(old: &str, new: &str) -> Value {
    diff(old, new, "")["results"][0]["effect"].clone()
}

const PAY: &str = "Text \"Pay\"";

fn inside(wrapper: &str, body: &str) -> String {
    format!("{wrapper}\n  {}", body.replace('\n', "\n  "))
}

#[test]
fn a_refactor_looks_the_same() {
    let padded = inside("View style={padding: 8}", PAY);
    for new in [
        inside("View", &padded),
        inside("View testID=\"row\" style={paddingHorizontal: 8, paddingVertical: 8}", PAY),
        inside("View", "Text \"Pay\" style={margin: 8}"),
        inside("View style={borderColor: \"red\", borderRadius: 4, padding: 8}", PAY),
        inside(
            "View style={padding: 8}",
            "Text \"Pay\" style={fontSize: 14, fontWeight: \"normal\"}",
        ),
    ] {
        assert_eq!(looks(&padded, &new), "same", "{new}");
    }
}

#[test]
fn no_painted_key_changes_unseen() {
    let view = "backgroundColor: \"red\", borderWidth: 2, height: 50, width: 200";
    let of_view = "backgroundColor: \"#f01\"; borderColor: \"blue\"; borderTopLeftRadius: 3; borderStyle: \"dashed\"; \
        opacity: 0.9; elevation: 2; top: 0.1; transform: [{rotate: \"1deg\"}]; boxShadow: \"0 1px 2px #000\"; \
        filter: \"blur(2px)\"; outlineWidth: 1; mixBlendMode: \"screen\"; shadowOpacity: 1; display: \"none\"; overflow: \"hidden\"";
    let of_text = "color: \"#001\"; fontWeight: \"300\"; fontFamily: \"Lato\"; fontStyle: \"italic\"; letterSpacing: 0.1; \
        textAlign: \"right\"; textAlign: \"justify\"; textDecorationLine: \"underline\"; textShadowRadius: 2; lineHeight: 30; \
        textTransform: \"uppercase\"; fontVariant: [\"small-caps\"]; includeFontPadding: false; color: {semantic: [\"label\"]}";
    let screen = |view: &str, text: &str| {
        inside(
            &format!("View style={{{view}}}"),
            &format!("Text \"Pay\" style={{marginLeft: -9, {text}}}"),
        )
    };
    let plain = screen(view, "fontSize: 14");
    for key in of_view.split("; ") {
        let own = if key.starts_with("backgroundColor") {
            &view[view.find("border").unwrap()..]
        } else {
            view
        };
        assert_ne!(
            looks(&plain, &screen(&format!("{own}, {key}"), "fontSize: 14")),
            "same",
            "{key}"
        );
    }
    for key in of_text.split("; ") {
        assert_ne!(looks(&plain, &screen(view, key)), "same", "{key}");
    }
}

#[test]
fn what_is_beyond_the_model_is_never_the_same() {
    let spacer = |height: u32| format!("{PAY}\nView style={{height: {height}}}");
    let faded = |words: &str| inside("View style={opacity: 0}", &format!("Text \"{words}\""));
    let scrolled = |body: &str| inside("RCTScrollView", &inside("View", body));
    let touch = |side: u32| {
        inside(
            "View style={flex: 1}",
            &format!("View style={{height: 50, width: {side}}} onClick=fn"),
        )
    };
    for (old, new) in [
        ("MapView zoom=3".into(), "MapView zoom=9".into()),
        (inside("View", PAY), inside("RCTSafeAreaView", PAY)),
        (inside("View", PAY), inside("View onLayout=fn", PAY)),
        (inside("View", PAY), inside("View needsOffscreenAlphaCompositing", PAY)),
        ("Image resizeMode=\"cover\"".into(), "Image resizeMode=\"contain\"".into()),
        (faded("Yes"), faded("No")),
        (spacer(0), spacer(20)),
        (scrolled(&spacer(0)), scrolled(&spacer(20))),
        (touch(50), touch(10)),
        (
            touch(50),
            format!(
                "{}\n  View style={{height: 90, position: \"absolute\", width: 90}}",
                touch(50)
            ),
        ),
    ] {
        assert_eq!(looks(&old, &new), "unknown", "{new}");
    }
    let [old, new] = ["<p>A</p>", "<div><p>A</p></div>"];
    let project = Project::new();
    project.write("old.html", old);
    project.write("new.html", new);
    assert_eq!(project.json("diff old.html new.html").results()[0]["looks"], "unknown");
}

#[test]
fn nothing_is_vouched_for_that_the_config_leaves_out() {
    let project =
        Project::with(&[("a", node("View", json!({}), [node("Text", json!({}), ["Pay"])]))]);
    let padded =
        node("View", json!({ "style": { "padding": 9 } }), [node("Text", json!({}), ["Pay"])]);
    for (ignored, looks) in [("style", "unknown"), ("testID", "different")] {
        project.config(&format!("[[snapshot]]\nignore_props = '{ignored}'"));
        project.tree("a", &node("View", json!({}), [node("Text", json!({}), ["Pay"])]));
        project.run("update").exits(0);
        project.tree("a", &node("View", json!({}), [padded.clone()]));
        assert_eq!(project.json("snap").results()[0]["looks"], looks);
    }
}

#[test]
fn a_change_that_only_large_text_shows_is_different() {
    let [old, new] =
        ["minHeight", "height"].map(|key| inside(&format!("View style={{{key}: 22}}"), PAY));
    assert_eq!(effect(&old, &new), "\"Pay\" is now cut off on \"small phone\"");
    assert_eq!(diff(&old, &new, "[[screen]]\nname = 'phone'")["results"][0]["looks"], "same");
}

#[test]
fn the_greatest_effect_is_named() {
    let long = |style: &str, props: &str| {
        inside(&format!("View style={{{style}}}"), &format!("Text \"Delete wallet\"{props}"))
    };
    let red =
        |style: &str| format!("View testID=\"bar\" style={{backgroundColor: \"red\", {style}}}");
    assert_eq!(
        effect(&long("padding: 0", ""), &long("paddingTop: 16", "")),
        "\"Delete wallet\" moves 16 pt down"
    );
    assert_eq!(
        effect(&long("width: 200", ""), &long("width: 60", "")),
        "\"Delete wallet\" takes 2 lines, not 1"
    );
    assert_eq!(
        effect(&long("width: 60", ""), &long("width: 60", " numberOfLines=1")),
        "\"Delete wallet\" is now cut off"
    );
    assert_eq!(
        effect(&long("opacity: 1", ""), &long("opacity: 0", "")),
        "\"Delete wallet\" can no longer be seen"
    );
    assert_eq!(
        effect(&red("height: 4"), &red("height: 8")),
        "View#bar goes from 360 × 4 to 360 × 8 pt"
    );
    assert_eq!(
        effect(&red("height: 4"), &red("height: 4").replace("red", "blue")),
        "nothing moves"
    );
}

fn card(wrapper: Option<Value>, label: Value) -> Value {
    let text = node("Text", label, ["Delete wallet"]);
    let inner = wrapper.map_or(text.clone(), |props| node("View", props, [text]));
    let button = json!({ "style": { "width": 60 }, "onClick": "[Function]", "onStartShouldSetResponder": "[Function]" });
    node("View", json!({}), [node("View", button, [inner]), node("Text", json!({}), ["Total"])])
}

#[test]
fn cut_text_is_reported_first_and_what_looks_the_same_last() {
    let project = Project::accepted(&[("a", card(None, json!({}))), ("b", card(None, json!({})))]);
    project.tree("a", &card(Some(json!({})), json!({ "numberOfLines": 1 })));
    project.tree("b", &card(None, json!({ "accessibilityHint": "For ever" })));
    let run = project.run("snap").exits(1).says("update --looks-same");
    let lines = run.lines();
    assert!(
        lines[0].contains("numberOfLines") && lines[1].ends_with("is now cut off"),
        "{lines:#?}"
    );
    assert!(
        lines[3].contains("accessibilityHint") && !lines[3].contains("looks the same"),
        "{lines:#?}"
    );
    assert!(lines[5].starts_with("structure") && lines[5].contains("looks the same"), "{lines:#?}");

    project.run("update --looks-same").exits(0);
    let groups = project.json("snap").exits(1).report()["groups"].clone();
    let kinds: Vec<_> =
        groups.as_array().unwrap().iter().map(|group| group["kind"].clone()).collect();
    assert_eq!(kinds, ["props", "a11y"]);
}

#[test]
fn a_change_that_looks_the_same_still_fails() {
    let project = Project::accepted(&[("a", card(None, json!({})))]);
    project.tree("a", &node("View", json!({}), [card(None, json!({}))]));
    project.run("snap").exits(1).says("looks the same");
}

#[test]
fn looks_same_takes_nothing_that_a_user_could_notice() {
    for wrapper in [
        json!({ "pointerEvents": "none" }),
        json!({ "importantForAccessibility": "no-hide-descendants" }),
        json!({ "accessible": true, "accessibilityLabel": "Card" }),
        json!({ "style": { "margin": 1 } }),
        json!({ "onLayout": "[Function]" }),
    ] {
        let project = Project::accepted(&[("a", card(None, json!({})))]);
        let before = project.snapshots();
        project.tree("a", &node("View", wrapper.clone(), [card(None, json!({}))]));
        project.run("update --looks-same");
        assert!(project.snapshots() == before, "{wrapper}");
    }
}

#[test]
fn two_changes_that_undo_each_other_go_together_or_not_at_all() {
    let screen = |outer: u32, inner: u32, words: &str| {
        let text = node("Text", json!({ "style": { "marginTop": inner } }), ["Pay"]);
        node(
            "View",
            json!({ "style": { "paddingTop": outer } }),
            [text, node("Text", json!({}), [words])],
        )
    };
    let project = Project::accepted(&[("a", screen(8, 2, "Yes"))]);
    let before = project.snapshots();
    project.tree("a", &screen(2, 8, "No"));
    project.run("update --looks-same");
    assert!(project.snapshots() == before);
    project.tree("a", &screen(2, 8, "Yes"));
    project.run("snap").exits(1);
    project.run("update --looks-same").exits(0);
    project.run("snap").exits(0);
}
