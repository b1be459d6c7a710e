//! React Native's boxes and pictures, and the rules and selectors that need them.

use serde_json::{Value, json};

use crate::project::Project;

/// A project with one tree, written as the body of a snapshot.
pub fn app(body: &str) -> Project {
    let project = Project::new();
    project.write("fixtures/a.tree", format!("# treecheck v3 native\n{body}\n"));
    project
}

fn boxes(project: &Project, flags: &str) -> Vec<Value> {
    let results = project.json(&format!("layout fixtures/a.tree {flags}")).exits(0).results();
    results[0]["boxes"].as_array().unwrap().clone()
}

fn rect(one: &Value) -> [f64; 4] {
    ["x", "y", "width", "height"].map(|key| one[key].as_f64().unwrap())
}

fn last(body: &str) -> Value {
    boxes(&app(body), "").pop().unwrap()
}

fn exactness(project: &Project) -> Vec<bool> {
    boxes(project, "").iter().map(|one| one["exact"] == true).collect()
}

#[test]
fn text_has_androids_heights_and_follows_the_font_scale() {
    let project = app(
        "View style={alignItems: \"flex-start\"}\n  Text \"Pay\"\n  Text \"Pay\" allowFontScaling=false\n  \
         Text \"Pay\" maxFontSizeMultiplier=1.5 style={lineHeight: 20}",
    );
    let heights =
        |flags| boxes(&project, flags)[1..].iter().map(|one| rect(one)[3]).collect::<Vec<_>>();
    assert_eq!(heights(""), [19.0, 19.0, 20.0]);
    project.config("[[screen]]\nname = 'phone'\nfont_scale = 2");
    assert_eq!(heights(""), [37.33, 19.0, 30.0]);
}

#[test]
fn lines_break_between_words_and_inside_one_that_is_too_long() {
    let lines = |props: &str| {
        let text = last(&format!("View style={{width: 80}}\n  Text {props}"));
        (text["lines"].as_u64().unwrap(), text["truncated"] == true)
    };
    assert_eq!(lines("\"Delete this wallet\""), (2, false));
    assert_eq!(lines("\"Delete this wallet\" numberOfLines=1"), (1, true));
    assert_eq!(lines("\"Delete\\nit\\n\""), (3, false));
    assert_eq!(lines("\"Kontoverbindungsdaten\""), (2, false));
    assert_eq!(lines("\"delete wallet\""), (1, false));
    assert_eq!(lines("\"delete wallet\" style={textTransform: \"uppercase\"}"), (2, false));
}

#[test]
fn right_to_left_mirrors_rows_and_sides() {
    let project =
        app("View style={flexDirection: \"row\"}\n  View style={marginLeft: 10, width: 50}");
    project.config("[[screen]]\nname = 'phone'\nrtl = true");
    assert_eq!(rect(&boxes(&project, "")[1])[0], 300.0);
}

#[test]
fn mocks_of_core_components_get_what_the_real_ones_add() {
    let scroll = "RCTScrollView contentContainerStyle={padding: 8} horizontal\n  View\n    View style={width: 900}";
    assert_eq!(rect(&last(scroll)), [8.0, 8.0, 900.0, 784.0]);
    let modal = "View style={height: 5, margin: 40}\n  Modal\n    View style={flex: 1}";
    assert_eq!(rect(&last(modal)), [0.0, 0.0, 360.0, 800.0]);
    assert_eq!(rect(&last("View\n  ActivityIndicator size=\"large\""))[3], 36.0);
    assert_eq!(
        rect(&last("View\n  Image source={height: 20, uri: \"a\", width: 30}"))[2..],
        [30.0, 20.0]
    );
    let stack = "RNSScreen style={flex: 1}\n  RNSScreenStackHeaderConfig title=\"Pay\"\n  View style={flex: 1}";
    assert_eq!(rect(&last(stack)), [0.0, 56.0, 360.0, 744.0]);
    let turned =
        "View style={height: 20, transform: [{translateX: 5}, {rotate: \"90deg\"}], width: 40}";
    assert_eq!(rect(&last(turned)), [15.0, -10.0, 20.0, 40.0]);
}

#[test]
fn a_guess_makes_only_what_depends_on_it_inexact() {
    let project = app("View style={flex: 1}\n  Text \"Above\"\n  MapView\n  Text \"Below\"");
    assert_eq!(exactness(&project), [true, true, false, false]);
    project.run("layout fixtures").says("~   MapView").says("~ is guessed");
    project.config("[layout]\nsizes = { MapView = { height = 200 } }");
    assert_eq!(exactness(&project), [true; 4]);
    assert_eq!(rect(&boxes(&project, "")[3])[1], 219.0);

    let icons = "View style={flexDirection: \"row\"}\n  Text \"\u{e5c4}\" style={fontFamily: \"material\", fontSize: 24}\n  \
        Icon name=\"close\" size=16";
    assert_eq!(exactness(&app(icons)), [true; 3]);
    assert_eq!(rect(&last(icons))[..3], [24.0, 0.0, 16.0]);
    assert_eq!(exactness(&app("Text \"Pay\" style={fontFamily: \"Inter\"}")), [false]);
    assert_eq!(exactness(&app("Text \"支払う\"")), [false]);
}

#[test]
fn the_apps_own_fonts_are_found_by_file_or_family_and_a_broken_one_is_refused() {
    let project = app(
        "View style={flexDirection: \"row\"}\n  Text \"Pay now\" style={fontFamily: \"Brand_700\"}",
    );
    let guessed = boxes(&project, "").pop().unwrap();
    project.write("fonts/Brand-700.ttf", damascene_fonts_roboto::ROBOTO_BOLD);
    project.write("fonts/._Brand-700.ttf", "notes");
    project.config("[layout]\nfonts = 'fonts'");
    let known = boxes(&project, "").pop().unwrap();
    assert_eq!((&guessed["exact"], &known["exact"]), (&json!(false), &json!(true)));
    assert!(rect(&known)[2] > rect(&guessed)[2]);

    for length in [0, 12, 300, 20_000] {
        project.write("fonts/Brand-700.ttf", &damascene_fonts_roboto::ROBOTO_BOLD[..length]);
        project.run("layout fixtures").exits(2).complains("is not a font, or is damaged");
    }
    project.config("[layout]\nfonts = 'nowhere'");
    project.run("layout fixtures").exits(2).complains("treecheck.toml:2:9: cannot read this font");
}

#[test]
fn bad_styles_are_guesses() {
    let keys = "width flex margin aspectRatio borderWidth gap fontSize lineHeight letterSpacing transform top";
    for value in ["`NaN`", "1e300", "-1e300", "\"wide\"", "{}", "[1]"] {
        let nodes = keys.split(' ').map(|key| format!("Text \"A b\" style={{{key}: {value}}}"));
        let project = app(&nodes.collect::<Vec<_>>().join("\n"));
        let all = boxes(&project, "--picture a.png");
        assert!(all.iter().all(|one| rect(one).iter().all(|length| length.is_finite())), "{value}");
        assert!(all.iter().all(|one| one["exact"] == false), "{value}: {all:?}");
    }
}

#[test]
fn the_deepest_tree_is_laid_out_or_refused() {
    let project = Project::new();
    for (style, is_plain) in
        [("{}", true), (r#"{"flexDirection":"row","flexWrap":"wrap","flexShrink":1}"#, false)]
    {
        let open = format!(r#"{{"type":"View","props":{{"style":{style}}},"children":["#);
        let text = r#"{"type":"Text","props":{},"children":["Deep"]}"#;
        project.write("a.json", [open.repeat(2_400), text.into(), "]}".repeat(2_400)].concat());
        let run = project.run("layout a.json --picture a.svg");
        assert!(
            run.code == 0 || (!is_plain && run.err.contains("nested too deeply")),
            "{}",
            run.err
        );
    }
}

#[test]
fn a_picture_is_png_or_svg_and_holds_no_text_as_markup() {
    let project = app("View style={backgroundColor: \"#f00\", height: 10}\nText \"<script>\"\n\
         View style={height: 10, overflow: \"hidden\", width: 10}\n  View style={backgroundColor: \"#00f\", height: 10, width: 90}");
    project.run("layout fixtures --picture a.svg").exits(0);
    let svg = project.read("a.svg");
    assert!(svg.contains("#ff0000") && svg.contains("<use") && !svg.contains("script"), "{svg}");

    project.run("layout fixtures --picture a.png").exits(0);
    let bytes = std::io::Cursor::new(std::fs::read(project.path("a.png")).unwrap());
    let mut reader = png::Decoder::new(bytes).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut pixels).unwrap();
    assert_eq!((frame.width, frame.height), (1080, 117));
    let at = |x: usize, y: usize| pixels[4 * (y * 1080 + x)..][..3].to_vec();
    assert_eq!([at(5, 5), at(5, 100), at(60, 100)], [[255, 0, 0], [0, 0, 255], [255; 3]]);
    assert!((30..87).any(|y| (0..200).any(|x| at(x, y) == [0; 3])), "the text is not drawn");

    project.run("layout fixtures --picture a.jpg").exits(2).complains("PNG or SVG");
    project.write("fixtures/b.tree", "# treecheck v3 native\nView style={flex: 1}\n");
    project.run("layout fixtures --picture a.png").exits(2).complains("--only a");
    project.config("[[screen]]\nname = 'wall'\nwidth = 9000\nheight = 9000\nos = 'ios'");
    project
        .run("layout fixtures --only b --picture a.png")
        .exits(2)
        .complains("the limit is 50 million");
}

#[test]
fn other_trees_are_refused() {
    let project = Project::new();
    project.write("a.html", "<p>Pay</p>");
    project.run("layout a.html").exits(2).complains("only React Native trees are laid out");
}

/// Each finding as `severity rule: message`, and each doubt as `? rule`.
fn audit(body: &str, config: &str) -> Vec<String> {
    let project = app(body);
    project.config(&format!("[[audit]]\nruleset = 3\n{config}"));
    let rules = "text-cut control-off-screen control-covered target-size text-contrast"
        .replace(' ', " --rule ");
    let result = project.json(&format!("audit --rule {rules}")).results().remove(0);
    let word = |one: &Value, key: &str| one[key].as_str().unwrap().to_owned();
    let found = result["violations"].as_array().unwrap().iter();
    let found = found.map(|one| {
        format!("{} {}: {}", word(one, "severity"), word(one, "rule"), word(one, "message"))
    });
    let doubts = result["unchecked"]
        .as_array()
        .unwrap()
        .iter()
        .map(|one| format!("? {}", word(one, "rule")));
    found.chain(doubts.filter(|doubt| doubt != "? text-contrast")).collect()
}

const BUTTON: &str = "View accessible role=\"button\"";
const NONE: [&str; 0] = [];

#[test]
fn text_that_is_cut_is_found_at_a_large_font_too() {
    let label = |more: &str| {
        format!(
            "{BUTTON} style={{minHeight: 48, width: 120}}\n  Text \"Pay securely\" numberOfLines=1{more}"
        )
    };
    assert_eq!(
        audit(&label(""), ""),
        ["warning text-cut: on \"small phone\", the label ends in an ellipsis"]
    );
    assert_eq!(audit(&label(""), "[[screen]]\nname = 'phone'"), NONE);
    assert_eq!(audit(&label("\n  Text \"Ada\""), ""), NONE);
    assert_eq!(
        audit("View style={height: 20, width: 60}\n  Text \"Delete this wallet\"", ""),
        ["error text-cut: the text is clipped"]
    );
    let folded = "View style={height: 0, overflow: \"hidden\"}\n  Text \"Details\"";
    assert_eq!(audit(folded, ""), NONE);
    let row =
        "View style={flexDirection: \"row\"}\n  View style={width: 300}\n  Text \"Delete wallet\"";
    assert_eq!(audit(row, ""), ["error text-cut: the text runs off the screen"]);
}

#[test]
fn nothing_fails_on_a_guess() {
    let tight =
        "View style={height: 20, width: 76}\n  Text \"Delete wallet\" allowFontScaling=false";
    assert_eq!(audit(tight, ""), ["error text-cut: the text is clipped"]);
    assert_eq!(audit(&format!("{tight} style={{fontFamily: \"Inter\"}}"), ""), ["? text-cut"]);
    assert_eq!(audit(&tight.replace("76", "83"), "[[screen]]\nname = 'iphone'"), ["? text-cut"]);
    let sliding = format!("{BUTTON} style={{height: 48, transform: [{{translateX: -400}}]}}");
    assert_eq!(audit(&sliding, ""), ["? control-off-screen"]);
}

#[test]
fn controls_out_of_reach_are_found() {
    let content = format!("View style={{height: 700}}\n  {BUTTON} style={{height: 48}}");
    let fixed = format!("View style={{flex: 1}}\n  {content}");
    assert_eq!(
        audit(&fixed, ""),
        ["error control-off-screen: on \"small phone\", the control is off the screen"]
    );
    assert_eq!(
        audit(&format!("RCTScrollView\n  View\n    {}", content.replace("\n", "\n  ")), ""),
        NONE
    );
    assert_eq!(audit(&format!("View\n  {content}"), ""), NONE);

    let covered = |props: &str| {
        let style =
            "style={backgroundColor: \"red\", height: 60, position: \"absolute\", width: \"100%\"}";
        audit(&format!("{BUTTON} style={{height: 48}}\nView {props} {style}"), "")
    };
    assert_eq!(
        covered("testID=\"toast\""),
        ["warning control-covered: the control is under View#toast"]
    );
    assert_eq!(covered("pointerEvents=\"none\""), NONE);
}

#[test]
fn targets_and_contrast_go_by_the_real_boxes() {
    let target = |props: &str| {
        audit(&format!("{BUTTON} {props}\n  Text \"Pay\" allowFontScaling=false"), "")
    };
    assert_eq!(
        target("style={padding: 2}"),
        ["warning target-size: the target is 23 pt high, and needs 44"]
    );
    assert_eq!(target("hitSlop=11 style={padding: 2}"), NONE);

    let layered = "View style={backgroundColor: \"#fff\"}\n  \
        View style={backgroundColor: \"#222\", height: 90, position: \"absolute\", width: \"100%\"}\n  Text \"Sale\" style={color: \"#333\"}";
    assert!(audit(layered, "")[0].starts_with("warning text-contrast: #333333 on #222222"));
    assert_eq!(audit(&layered.replace("#333", "#eee"), ""), NONE);
}

#[test]
fn older_rulesets_lay_nothing_out() {
    let project = app("View style={height: 20, width: 60}\n  Text \"Delete this wallet\"");
    project.config("[[audit]]\nruleset = 2");
    assert!(!project.json("audit").exits(0).out.contains("text-cut"));
}

#[test]
fn a_dump_gets_the_rules_that_its_bounds_allow() {
    let project = Project::new();
    let button = |text: &str, bounds: &str| {
        format!(
            r#"<node class="android.widget.Button" clickable="true" text="{text}" bounds="{bounds}"/>"#
        )
    };
    let buttons = [
        button("Pay", "[0,0][200,150]"),
        button("Ad", "[0,0][400,200]"),
        button("Far", "[0,2500][200,2700]"),
    ];
    let frame = r#"<node class="android.widget.FrameLayout" bounds="[0,0][1080,2400]">"#;
    project.write(
        "fixtures/a.xml",
        format!("<hierarchy>{frame}{}</node></hierarchy>", buttons.concat()),
    );
    project.config(
        "[[audit]]\nruleset = 3\n[[check]]\nhas = { text = 'Far', below = { text = 'Pay' } }",
    );
    project
        .run("audit")
        .says("the control is under \"Ad\" button")
        .says("the control is off the screen");
    project.run("content").exits(0);
}

#[test]
fn selectors_know_places_and_cut_text() {
    let project = app("View style={flexDirection: \"row\"}\n  Text \"Total\"\n  Text \"19.00\"\n\
         View testID=\"card\" style={width: 120}\n  Text \"Pay securely\" numberOfLines=1\nMapView\n\
         Text \"Help\" style={position: \"absolute\", top: 60}\nText \"End\"");
    let check = |keys: &str| {
        project.config(&format!("[[check]]\n{keys}"));
        project.run("content")
    };
    check("has = { text = '19.00', right_of = { text = 'Total' }, above = { test_id = 'card' } }")
        .exits(0);
    check("has = { text = 'Total', below = { text = '19.00' } }")
        .exits(1)
        .says("it is not below { text = '19.00' }");
    check("has_not = { text = 'Total', left_of = { text = 'Typo' } }").exits(1).says("cannot tell");
    check("has_not = { text = 'End', above = { text = 'Help' } }")
        .exits(1)
        .says("a size that is guessed");
    check("has_not = { truncated = true }").exits(0);
    check("has = { test_id = 'card', truncated = false }\n[[screen]]\nname = 'phone'\n[[screen]]\nname = 'small phone'")
        .exits(1)
        .says("on \"small phone\"")
        .says("some of its text is cut off");
    project.write("fixtures/web.html", "<p>Pay</p>");
    check("trees = 'web'\nhas_not = { text = 'Pay', truncated = true }")
        .exits(1)
        .says("only React Native");
}
