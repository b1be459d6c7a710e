//! React's other serializers, HTML, devices, and JSON of a team's own.

use serde_json::json;

use crate::project::{Project, Run, node};

fn run(command: &str, input: &str) -> Run {
    Project::new().pipe(command, input)
}

#[track_caller]
fn assert_texts(input: &str, texts: &[&str]) {
    assert_eq!(run("text - --order reading", input).exits(0).lines(), texts);
}

#[test]
fn components_stay_as_nodes_unless_only_hosts_are_wanted() {
    let host = json!({ "nodeType": "host", "type": "Text", "props": { "children": ["Hi ", 1] }, "instance": null, "rendered": ["Hi ", "1"] });
    let to_tree = json!({ "nodeType": "component", "type": "Title", "props": { "size": 2, "children": "x" }, "rendered": host });
    let mount =
        node("Title", json!({ "size": 2 }), vec![node("Text", json!({}), json!(["Hi ", 1]))]);
    let element = |kind, props| json!({ "type": kind, "key": null, "ref": null, "props": props, "_owner": null, "_store": {} });
    let shallow = element(
        "Title",
        json!({ "size": 2, "children": [false, element("Text", json!({ "children": ["Hi ", 1] }))] }),
    );
    for tree in [to_tree, mount, shallow] {
        let project = Project::with(&[("a", tree)]);
        assert_eq!(project.run("show fixtures").lines()[1..], ["Title size=2", "  Text \"Hi 1\""]);
        project.config("[[reader]]\nhosts_only = true");
        assert_eq!(project.run("show fixtures").lines()[1..], ["Text \"Hi 1\""]);
    }
}

#[test]
fn dom_text_ends_at_block_boundaries() {
    let page = "<!doctype html><title>No</title><style>p {}</style><p>One &amp;\n <b>two</b><br>three<p>Four\
                <button>Go</button><span style='display: block'>Five</span><table><td>A<td>B</table><input type=submit value=Send>";
    assert_texts(page, &["One & two three", "Four", "Go", "Five", "A", "B", "Send"]);
    assert_texts("<tr><td>Cell</td></tr>", &["Cell"]);
    let inner =
        node("div", json!({ "dangerouslySetInnerHTML": { "__html": "<p>Raw</p>" } }), json!(null));
    assert_texts(
        &node("p", json!({}), json!(["Hi ", node("b", json!({}), vec!["Ada"]), inner])).to_string(),
        &["Hi Ada", "Raw"],
    );
}

#[test]
fn hidden_dom_text_does_not_count() {
    let project = Project::new();
    project.write(
        "fixtures/a.html",
        "<p hidden>no</p><p style='color: red; display:none'>no</p><dialog>no</dialog>\
         <div style='visibility: hidden'>no<p style='visibility: visible'>yes</p></div>",
    );
    project.tree(
        "b",
        &node(
            "p",
            json!({ "hidden": false }),
            json!(["yes", node("i", json!({ "style": { "display": "none" } }), vec!["no"])]),
        ),
    );
    project.config("[[check]]\ncontains = 'yes'\nnot_contains = 'no'");
    project.run("content").exits(0).says("2 passed");
}

#[test]
fn indenting_html_is_no_change_but_a_lost_space_is() {
    let project = Project::new();
    project.write("a.html", "<ul><li>Hi <b>Ada</b></li></ul>");
    project.write(
        "b.html",
        "<ul>\r\n  <!-- people -->\r\n  <li>\r\n    Hi\r\n    <b>Ada</b>\r\n  </li>\r\n</ul>\r\n",
    );
    project.write("c.html", "<ul><li>Hi<b>Ada</b></li></ul>");
    project.run("diff a.html b.html").exits(0);
    project.run("diff a.html c.html").exits(1);
}

#[test]
fn device_dumps_show_each_text_once() {
    let project = Project::new();
    project.copy("tests/data/devices", "fixtures");
    let texts = [
        "Sign in",
        "Email",
        "ada@example.com",
        "Password",
        "•••••••••••••••",
        "Wrong password",
        "Sign in",
    ];
    assert_eq!(project.run("text fixtures/android.xml --order reading").lines(), texts);
    assert_eq!(
        project.run("text fixtures/ios.xml --order reading").lines(),
        [&texts[..], &["Signing in"]].concat()
    );
    project.config("[[check]]\ncontains = 'Wrong password'\nnot_contains = 'Signing in'");
    project.run("content").exits(0);
}

#[test]
fn every_device_tool_gives_its_platforms_names() {
    let android = "android.widget.Button content-desc=\"Go 😀\" resource-id=\"go\" enabled=false";
    let ios = "Button label=\"Go\" enabled=false name=\"go\"";
    let dumps = [
        (
            "uiautomator",
            "<hierarchy><node index='0' class='android.widget.Button' content-desc='Go &#55357;&#56832;' \
             resource-id='go' enabled='false' checked='false' text=''/></hierarchy>\
             UI hierchary dumped to: /dev/tty",
            android,
        ),
        (
            "Maestro",
            r#"{"attributes":{"class":"android.widget.Button","accessibilityText":"Go 😀","resource-id":"go","enabled":"false"},"children":[]}"#,
            android,
        ),
        (
            "Detox",
            "<?xml version='1.0' encoding='UTF_8'?><ViewHierarchy>\
             <Button class=\"android.widget.Button\" label='Go 😀' testID='go' \
             value='null' enabled='false' visibility='visible'/></ViewHierarchy>",
            android,
        ),
        (
            "WebDriverAgent",
            r#"{"value":{"tree":{"type":"Button","label":"Go","name":"go","isEnabled":"0","isVisible":"1","frame":""}},"sessionId":null}"#,
            ios,
        ),
        (
            "idb",
            r#"[{"type":"Button","AXLabel":"Go","AXUniqueId":"go","AXValue":null,"enabled":false}]"#,
            ios,
        ),
    ];
    for (tool, dump, line) in dumps {
        let shown = run("show -", dump).exits(0).complains(if tool == "uiautomator" {
            "Android"
        } else {
            tool
        });
        assert_eq!(shown.lines()[1..], [line]);
    }
}

#[test]
fn two_documents_in_one_file_are_two_trees() {
    let dump = "<?xml version='1.0'?><hierarchy><node text='a'/></hierarchy>\n".repeat(2);
    assert_eq!(
        run("text - --format json", &dump).statuses(),
        ["stdin::1 passed", "stdin::2 passed"]
    );
}

#[test]
fn one_setting_ignores_what_differs_between_devices() {
    let project = Project::new();
    project.copy("tests/data/devices", "fixtures");
    project.run("update").exits(0);
    project.write(
        "fixtures/android.xml",
        project.read("fixtures/android.xml").replace("1032", "1392"),
    );
    project.write("fixtures/ios.xml", project.read("fixtures/ios.xml").replace("361", "398"));
    project.run("snap").exits(1).says("2 failed");
    project.config("[[snapshot]]\ndevice_independent = true");
    project.run("snap").exits(0);
}

#[test]
fn cut_off_and_malformed_markup_is_refused_with_its_position() {
    let deep = "<div>".repeat(6_000);
    let faults = [
        ("<div>\n<p>Hi</p>", "-:2:10: the HTML ends inside <div>"),
        ("<p>Hi</p><a href=\"x", "the HTML ends inside a tag"),
        ("<html><body><p>Hi</p>", "the HTML ends inside <html>"),
        (&deep, "limit of 5000 levels"),
        ("<hierarchy>\n<node text='a'>", "-:2:16: the XML ends inside <node>"),
        ("<hierarchy>\n<node text='a", "-:2:1: the XML ends inside a tag"),
        ("<hierarchy>\n<node></hierarchy>", "-:2:7: invalid XML"),
        (
            "<!DOCTYPE h [<!ENTITY x SYSTEM 'secret.txt'>]>\n<hierarchy><node text='&x;'/></hierarchy>",
            "-:2:12: invalid XML",
        ),
        ("<?xml version='1.0'?><project/>", "not a hierarchy from"),
        ("<View>\n  <Text\n", "-:2:8: this is not markup as Jest prints it"),
        ("[{\"AXLabel\": \"a\",\n\"children\": [1]}]", "-:2:1: a node here is not an object"),
    ];
    for (input, message) in faults {
        run("text -", input).exits(2).complains(message).complains("help: ");
    }
}

#[test]
fn show_names_the_format_and_a_flag_overrides_it() {
    let tree = crate::project::text("Hi").to_string();
    run("show -", &tree).complains("read as {type, props, children} JSON");
    run("show - --input-format value", &tree).says("v3 value").complains("read as a plain value");
    run("show - --input-format html", "Hi <b>Ada</b>").says("v3 dom");
    run("show - --input-format react", "{\"a\": 1}").exits(2);
    run("show - --input-format device", &tree).exits(2);
}

#[test]
fn a_reader_names_the_keys_of_any_json_tree() {
    let card = json!({ "card": { "meta": { "kind": "Card" }, "heading": "Title", "caption": "Below", "footer": "End",
        "body": [{ "meta": { "kind": "Note" }, "shown": false, "caption": "Secret" }] } });
    let project = Project::with(&[("a", card)]);
    let reader = "[[reader]]\nroot = 'card'\ntype = 'meta.kind'\nchildren = ['body', 'footer']\ntext = ['heading', 'caption']\nvisible = 'shown'\n";
    project.config(&format!("{reader}[[check]]\nin_order = ['Title', 'Below', 'End']\nnot_contains = ['Secret', 'Card', 'TitleBelow']"));
    project.run("content").exits(0);
    project.config(&reader.replace("meta.kind", "knid"));
    project.run("text fixtures").exits(2).complains("no object in this tree has a `knid`");
    project.config("[[reader]]\ntext = 'caption'");
    project.run("text fixtures").exits(2).complains("where a node's children are");
}

#[test]
fn a_page_keeps_its_body_however_it_starts() {
    for start in ["<!--[if IE]><p>old</p><![endif]--><!doctype html>", "<title>Shop</title>"] {
        run("show -", &format!("{start}<body hidden>Hi</body>"))
            .exits(0)
            .says("body \"Hi\" hidden");
    }
}

#[test]
fn fallback_content_is_not_on_the_screen() {
    assert_texts("<p>a<noembed>b</noembed></p>", &["a"]);
    assert_texts("<ruby>漢<rp>(</rp><rt>kan</rt><rp>)</rp></ruby>", &["漢kan"]);
}

#[test]
fn a_file_snapshot_is_read_as_it_was_printed() {
    for empty in ["<span\n    aria-hidden=\"true\"\n  />", "<textarea />"] {
        let project = Project::new();
        project.write("fixtures/a.html", format!("<div>\n  {empty}\n  Total: NaN\n</div>"));
        project.config("[[check]]\nnot_contains = 'NaN'");
        project.run("content").exits(1).says("is on the screen");
    }
}

#[test]
fn data_that_resembles_a_node_loses_no_key() {
    let branch = r#"{"type": "branch", "ref": "main", "children": []}"#;
    run("show -", branch).exits(0).says("ref: \"main\"");
}

#[test]
fn a_misspelt_key_for_children_is_an_error() {
    let project = Project::with(&[("a", json!({ "type": "Card", "rows": [{ "type": "Line" }] }))]);
    project.config("[[reader]]\nchildren = ['header', 'row']");
    project.run("show fixtures").exits(2).complains("did you mean `rows`");
}

#[test]
fn a_message_in_place_of_a_dump_is_called_that() {
    let project = Project::new();
    project.write("home.xml", "ERROR: could not get idle state.");
    project
        .run("show home.xml")
        .exits(2)
        .complains("the screen never stopped moving")
        .complains("idle state");
}

#[test]
fn a_fault_in_indented_json_has_its_place_in_the_file() {
    let fine = "        {\"type\": \"View\", \"props\": {}, \"children\": []},\n".repeat(9);
    for (bad, place) in [("nope", ":6:10:"), ("{\"oops\": 1}", ":6:10:")] {
        let (before, after) = fine.split_at(fine.len() / 9 * 4);
        run("show -", &format!("[\n{before}        {bad},\n{after}null]"))
            .exits(2)
            .complains(place);
    }
}
