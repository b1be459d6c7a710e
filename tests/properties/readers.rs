//! Seeded damage to a sample of every format: each reader gives a tree or a problem, never a panic.

use std::path::Path;

use fastrand::Rng;

use crate::engine::meaning::TextBlocks;
use crate::engine::normalise::{Rules, normalise};
use crate::engine::read::{InputFormat, Mapping, Options, read};
use crate::engine::snapshot;
use crate::engine::tree::Arena;

const FILES: [&str; 20] = [
    "tests/data/formats/basket.aria.yml",
    "tests/data/formats/basket.mcp.txt",
    "tests/data/formats/basket.puppeteer.json",
    "tests/data/formats/basket.test.tsx",
    "tests/data/formats/basket.snap.js",
    "tests/data/formats/basket.insta.snap",
    "tests/data/formats/basket.ink.snap",
    "tests/data/formats/basket.xcuitest.txt",
    "tests/data/formats/basket.compose.txt",
    "tests/data/formats/basket.flutter.txt",
    "tests/data/formats/basket.uitree.json",
    "tests/data/formats/basket.espresso-compose.xml",
    "js/example/browser/trees/chrome.json",
    "fixtures/state/basket.json",
    "fixtures/web/sign-in/error.json",
    "snapshots/basket/full.tree",
    "js/example/__snapshots__/basket.test.js.snap",
    "js/example/__snapshots__/web.test.js.snap",
    "tests/data/devices/android.xml",
    "tests/data/devices/ios.xml",
];
const TEXTS: [&str; 10] = [
    "<ViewHierarchy>\n <A<B> class=\"A<B>\" label=\"\"é\" & b\">\n </A<B>>\n</ViewHierarchy>",
    "<!doctype html><html><body><p>é <b>b</b><table><tr><td>1</table><svg><title>t</title></svg></body></html>",
    "exports[`a 1`] = `\n.c0,\n.c1 {\n  color: red;\n}\n\n<p\n  a=\"é\"\n/>\n`;\nexports[`b 1`] = `\"<p a>é<br></p>\"`;",
    "exports[`a 1`] = `\nMap {\n  \"é\" => Set {\n    [MockFunction é] {\n      \"calls\": [],\n    },\n  },\n}\n`;",
    r#"{"nodeType":"component","type":"A","props":{},"rendered":[{"type":"p","key":null,"props":{"children":[1]},"_owner":null}]}"#,
    r#"{"value":{"type":"Button","isEnabled":"1","rect":{},"label":"é","children":[{"type":"Other"}]}}"#,
    r#"[{"AXLabel":"é","type":"Button","children":[]}]"#,
    r#"{"attributes":{"resource-id":"a","text":"é"},"children":[{"attributes":{}}]}"#,
    r#"{"type":"div","props":{"dangerouslySetInnerHTML":{"__html":"<b>é</b>"},"d":"1.0000000000000002 :r1:"},"children":null}"#,
    "<ViewHierarchy><A class='a' visibility='gone' label='&#55357;&#56832;'><![CDATA[é]]>&amp;</A></ViewHierarchy>",
];
const JUNK: [&str; 20] = [
    "\n",
    "\"",
    "`",
    "\\",
    "<",
    ">",
    "</",
    "/>",
    "{",
    "}",
    "[",
    "]",
    ",",
    " ",
    "é",
    "\u{1f600}",
    "=",
    "&",
    "\r",
    "<!--",
];

fn damage(sample: &str, dice: &mut Rng) -> Vec<u8> {
    let mut bytes = sample.as_bytes().to_vec();
    for _ in 0..dice.usize(1..4) {
        let at = dice.usize(..=bytes.len());
        let end = (at + dice.usize(..12)).min(bytes.len());
        match dice.u8(..8) {
            0 => bytes.truncate(at),
            1 => bytes.insert(at, dice.u8(..)),
            2..=4 => drop(bytes.drain(at..end)),
            _ => drop(bytes.splice(at..at, dice.choice(JUNK).unwrap().bytes())),
        }
    }
    bytes
}

#[test]
fn damaged_input_gives_a_problem_with_advice_or_a_tree_that_can_be_stored() {
    let files = FILES.map(|file| {
        std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(file)).unwrap()
    });
    let keys = |keys: &[&str]| keys.iter().map(|key| key.to_string()).collect();
    let mapping = Mapping {
        root: None,
        kind: "type".into(),
        children: keys(&["children", "tree"]),
        text: keys(&["props.d"]),
        visible: None,
    };
    let formats = &InputFormat::ALL;
    let mut dice = Rng::with_seed(3);
    let rounds = std::env::var("DAMAGE_ROUNDS").map_or(400, |rounds| rounds.parse().unwrap());
    for sample in files.iter().map(String::as_str).chain(TEXTS) {
        let extension = if sample.contains("InlineSnapshot") { "tsx" } else { "" };
        assert!(
            read(&Arena::new(), sample.as_bytes(), Options { extension, ..Options::default() })
                .is_ok_and(|read| read.warnings.is_empty()),
            "{sample}"
        );
        for round in 0..rounds {
            let (arena, bytes) = (Arena::new(), damage(sample, &mut dice));
            let options = Options {
                format: dice.choice(formats).copied().filter(|_| round % 8 == 0),
                mapping: (round % 8 == 1).then_some(&mapping),
                hosts_only: dice.bool(),
                extension,
                is_file_snapshot: round % 8 == 2,
                keeps_record: round % 2 == 0,
            };
            match read(&arena, &bytes, options) {
                Err(problem) => assert!(problem.help.is_some(), "{problem:?}"),
                Ok(document) => document.trees.iter().for_each(|found| {
                    TextBlocks::of(&arena, found.tree);
                    let (tree, mut text) =
                        (normalise(&arena, found.tree, &Rules::default()).unwrap(), String::new());
                    snapshot::print(tree, snapshot::Options::default(), &mut text);
                    assert_eq!(
                        snapshot::parse(&arena, &text).map(|parsed| parsed.tree),
                        Ok(tree),
                        "{text}"
                    );
                }),
            }
        }
    }
}
