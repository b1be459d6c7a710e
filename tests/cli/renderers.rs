//! The files of browsers, terminals and device tools, and snapshots that are not in `.snap` files.

use serde_json::json;

use crate::project::{Project, Run, files_in, repository};

const CHROME: &str = "js/example/browser/trees/chrome.json";

fn sample(name: &str) -> String {
    let path = if name == CHROME { name.to_owned() } else { format!("tests/data/formats/{name}") };
    std::fs::read_to_string(repository().join(path)).unwrap()
}

fn with_file(name: &str, text: impl AsRef<[u8]>) -> Project {
    let project = Project::new();
    project.write(&format!("fixtures/{}", name.rsplit('/').next().unwrap()), text);
    project
}

fn check(name: &str, text: &str, check: &str) -> Run {
    let project = with_file(name, text);
    project.config(&format!("[[check]]\n{check}"));
    project.run("content")
}

#[test]
fn each_format_gives_the_words_on_its_screen() {
    for (name, words) in [
        ("basket.aria.yml", &["Basket", "Total: 19.00, with tax.", "Gift wrap", "Pay: now"][..]),
        ("basket.mcp.txt", &["Basket", "Total: 19.00", "Pay"]),
        ("basket.puppeteer.json", &["Basket", "Total: 19.00", "Pay"]),
        (CHROME, &["Sign in", "Email", "Password", "Wrong password", "Sign in"]),
        ("basket.snap.js", &["Basket", "Total: 19.00 in `cash`"]),
        ("basket.insta.snap", &["Basket", "Help", "Total: 19.00", "\"EU\"", "q quit"]),
        ("basket.ink.snap", &["Basket", "Total: 19.00"]),
        (
            "basket.xcuitest.txt",
            &["Shop", "Ada's basket, label: 'two' lines", "Total: 19.00", "ten, off", "Pay"],
        ),
        ("basket.compose.txt", &["Basket", "Total: 19.00 with tax", "Pay"]),
    ] {
        let run = with_file(name, sample(name)).json("text fixtures --order reading").exits(0);
        assert_eq!(run.results()[0]["texts"], json!(words), "{name}");
    }
}

#[test]
fn selectors_find_roles_names_and_states() {
    let pay = "{ role = 'button', name = 'Pay', disabled = true }";
    for (name, has) in [
        (
            "basket.aria.yml",
            "{ role = 'checkbox', name = 'Gift wrap', checked = true }, { placeholder = 'Code', value = '' }, { role = 'heading', level = 1 }",
        ),
        ("basket.puppeteer.json", pay),
        ("basket.insta.snap", "{ text = 'q quit' }"),
        (
            "basket.xcuitest.txt",
            &format!(
                "{pay}, {{ placeholder = 'Coupon', value = 'ten, off' }}, {{ test_id = 'total' }}"
            ),
        ),
        (
            "basket.compose.txt",
            &format!("{pay}, {{ role = 'heading', name = 'Basket' }}, {{ test_id = 'total' }}"),
        ),
    ] {
        check(name, &sample(name), &format!("has = [{has}]")).exits(0);
    }
    check("a.snap", &sample("basket.insta.snap"), "has_not = { role = 'button' }")
        .exits(2)
        .complains("terminal trees have no roles");
}

#[test]
fn each_is_stored_however_it_was_saved_and_fails_when_a_word_changes() {
    for (name, bytes) in files_in(&repository().join("tests/data/formats")) {
        let text = String::from_utf8(bytes).unwrap();
        let (project, file) = (with_file(&name, &text), format!("fixtures/{name}"));
        project.run("update").exits(0);
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        project.write(&file, windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        project.run("snap").exits(0);
        project.write(&file, text.replace('\n', "\r"));
        project.run("snap").exits(0);
        project.write(&file, text.replace("19.00", "NaN00"));
        project.run("snap").exits(1).says("Total: NaN00");
    }
}

/// Each rule, with a sample and an edit to it that only that rule needed_rules.
pub fn excused() -> [(&'static str, &'static str, [String; 2]); 5] {
    [
        ("refs", "basket.mcp.txt", "ref=e", "ref=f1e"),
        ("node-numbers", "basket.compose.txt", "Node #", "Node #1"),
        ("addresses", "basket.xcuitest.txt", "0x600001d0", "0x700001d0"),
        ("browser-details", "basket.puppeteer.json", "\"level\"", "\"focusable\": true, \"level\""),
        ("preamble", "basket.insta.snap", "line: 12", "line: 40"),
    ]
    .map(|(rule, name, old, new)| (rule, "txt", [sample(name), sample(name).replace(old, new)]))
}

#[test]
fn inline_snapshots_are_found_by_parsing_and_named_by_their_test() {
    let source = sample("basket.test.tsx");
    let run = with_file("a.test.tsx", &source).json("snap");
    let names = ["adds up %i 1", "adds up %i 2", "can be paid 1"];
    assert_eq!(run.statuses(), names.map(|name| format!("a.test::the basket {name} missing")));
    assert_eq!(run.results()[0]["line"], 6);

    let flow = source.replace("const decoy", "type Props = {| +a: ?string |};\nconst decoy");
    assert_eq!(with_file("a.test.js", flow).json("snap").results().len(), 3);
}

#[test]
fn a_source_file_is_not_run() {
    let source = "require('fs').writeFileSync('ran', '');\n\
        test('adds', () => expect(sum).toMatchInlineSnapshot(`${1 + 1}`));";
    let project = with_file("a.test.js", source);
    project.run("show fixtures/a.test.js").exits(0).says("${1 + 1}");
    assert!(!project.path("ran").exists());
}

#[test]
fn a_pattern_cannot_show_that_something_is_absent() {
    let absent = "not_contains = 'Sold out'";
    check("a.yml", "- heading /Order \\d+/ [level=1]", absent)
        .exits(2)
        .complains("leaves things out");
    check("a.yml", "- heading /Sold out \\d+/ [level=1]", absent).exits(1);
    check("a.yml", "- heading \"Order\"", absent)
        .exits(0)
        .complains("a stored ARIA snapshot may leave things out");
    assert_eq!(check("a.yml", "- heading \"Order\" [ref=e1]", absent).exits(0).err, "");
}

#[test]
fn the_audit_reports_only_what_the_tree_can_tell() {
    with_file("a.yml", "- button [ref=e1]").run("audit").exits(1).says("role-name");
    with_file("a.snap.js", sample("basket.snap.js"))
        .run("audit")
        .exits(0)
        .says("a part of the component is in another entry");
}

#[test]
fn a_file_that_is_not_understood_is_told_for_what_it_seems() {
    for (name, text, cause) in [
        ("a.yml", "name: CI\non: push\n", "seems to be YAML"),
        ("a.yml", "- button \"Pay\"\n- button Pay now\n", "a.yml:2:1: invalid ARIA snapshot"),
        ("a.ts", "export const a = 1;", "source code with no inline snapshot"),
        ("a.xml", "ERROR: could not get idle state.\n", "never stopped moving"),
        ("a.txt", "Dear Ada,\n", "seems to be plain text"),
        (
            "a.json",
            r#"{"nodes": [{"nodeId": "1", "ignored": false, "childIds": ["1"]}]}"#,
            "inside themselves",
        ),
        ("a.snap.js", &sample("basket.snap.js")[..150], "this entry has no end"),
    ] {
        with_file(name, text).run(&format!("text fixtures/{name}")).exits(2).complains(cause);
    }
    let project = with_file("a.yml", "- text: Hello\n  lang: en\n");
    project.write("fixtures/b.html", "<p>B</p>");
    assert_eq!(project.json("snap").report()["skipped"], json!(["fixtures/a.yml"]));
}

#[test]
fn no_format_nests_past_the_limit() {
    let lines = |line: &dyn Fn(usize) -> String| (0..5_100).map(line).collect::<String>();
    let listed =
        lines(&|n| format!(r#"{{"nodeId":"{n}","ignored":false,"childIds":["{}"]}},"#, n + 1));
    for text in [
        lines(&|n| format!("{}- group:\n", "  ".repeat(n))),
        lines(&|n| format!("{}Other, 0x1\n", " ".repeat(n))),
        lines(&|n| format!("{}Node #1 at (l=0, t=0, r=0, b=0)px\n", " ".repeat(n))),
        format!("[{}]", listed.trim_end_matches(',')),
    ] {
        with_file("a.txt", text)
            .run("text fixtures/a.txt")
            .exits(2)
            .complains("deeper than the limit");
    }
}

#[test]
fn device_tools_are_read_as_they_write() {
    let detox = "<ViewHierarchy>\n <_Host<A> class=\"_Host<A>\" visibility=\"visible\">\n  \
                 <UILabel class=\"UILabel\" id=\"q\" text=\"No \"<b>\" & more\" />\n </_Host<A>>\n</ViewHierarchy>";
    let maestro = |state| {
        format!(
            "Running on a phone\n{{\"attributes\": {{\"accessibilityText\": \"Sound\", \"text\": \"{state}\", \"value\": \"{state}\", \"checked\": \"{}\"}}}}",
            state == 1
        )
    };
    for (name, dump, has) in [
        (
            "a.xml",
            detox,
            r#"{ test_id = 'q', text = 'No "<b>" & more', within = { type = '_Host<A>' } }"#,
        ),
        (
            "a.xml",
            "<ViewHierarchy><A class=\"android.view.View\" id=\"pay\"/></ViewHierarchy>",
            "{ test_id = 'pay' }",
        ),
        ("a.json", &maestro(1), "{ role = 'switch', name = 'Sound', checked = true }"),
        ("a.json", &maestro(0), "{ role = 'switch', name = 'Sound', checked = false }"),
        (
            "a.xml",
            "<com.a.Root viewIndex='0'><android.widget.TextView text='A' visible='false'/></com.a.Root>",
            "{ text = 'A', visible = false }",
        ),
    ] {
        check(name, dump, &format!("has = {has}")).exits(0);
    }
}

#[cfg(unix)]
#[test]
fn git_and_snap_files_find_every_committed_kind() {
    use crate::git::git;
    let project = Project::new();
    let files = [
        ("e2e/basket.yml", sample("basket.aria.yml")),
        ("src/basket.test.tsx", sample("basket.test.tsx")),
        ("test/wtr.snap.js", sample("basket.snap.js")),
        ("tui/screen.snap", sample("basket.insta.snap")),
        ("tui/value.snap", "---\nsource: a.rs\n---\nTotal(19.00)\n".into()),
        ("a.storyshot", sample("basket.ink.snap")),
        ("src/__snapshots__/notes.txt", "Total: 19.00".into()),
        ("src/__snapshots__/logo.png", "\0\0\u{1}19.00\0\0\0".into()),
        ("src/basket.ts", "export const total = 19.00;".into()),
        ("ci.yml", "version: 19.00".into()),
    ];
    files.iter().for_each(|(name, text)| project.write(name, text));
    for command in ["init -q", "add -A", "commit -q -m first"] {
        git(&project, command);
    }
    project.write("spec.toml", "[[check]]\ncontains = '19.00'");
    assert_eq!(project.json("content --snap-files --spec spec.toml").results().len(), 8);
    project.run("audit --snap-files").exits(0);

    project.write("src/basket.ts", "");
    project.run("diff --git HEAD").exits(0).says("Unchanged");
    files.iter().for_each(|(name, text)| project.write(name, text.replace("19.00", "20.00")));
    let run = project.json("diff --git HEAD").exits(1);
    assert_eq!(run.statuses().iter().filter(|status| status.ends_with(" failed")).count(), 7);
    assert_eq!(run.report()["warnings"][0]["file"], "src/__snapshots__/logo.png");
}
