//! The public Rust API, as a renderer's own tests would use it.

use treecheck::{Config, Tree};

fn example(path: &str) -> Vec<u8> {
    std::fs::read(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
}

#[test]
fn it_stores_and_judges_as_the_command_does() {
    let config = Config::parse(&String::from_utf8(example("treecheck.toml")).unwrap()).unwrap();
    for name in ["basket/full", "sign-in/error", "web/sign-in/error", "state/basket"] {
        let tree =
            Tree::read_with(example(&format!("fixtures/{name}.json")), name, &config).unwrap();
        let stored = example(&format!("snapshots/{name}.tree"));
        assert_eq!(tree.snapshot().unwrap().as_bytes(), stored, "{name}");
        tree.compare(&Tree::read(stored).unwrap()).unwrap().assert();
    }
}

#[test]
fn a_comparison_puts_wording_first() {
    let old = Tree::read("<p class=a>Total</p><p>19.00</p>").unwrap();
    let outcome = Tree::read("<p class=b>Total</p><p>NaN</p>").unwrap().compare(&old).unwrap();
    let kinds: Vec<_> = outcome.findings().iter().map(|finding| finding.kind).collect();
    assert_eq!((outcome.passed(), kinds), (false, vec!["text", "style"]));
    assert!(outcome.to_string().starts_with("text       \"19.00\" → \"NaN\"\n"), "{outcome}");
}

#[test]
fn what_cannot_be_checked_is_an_error_and_never_a_pass() {
    let tree = Tree::read("<p>a</p>").unwrap();
    let said =
        |result: Result<treecheck::Outcome, treecheck::Error>| result.unwrap_err().to_string();
    assert!(said(tree.check("")).contains("asserts nothing"));
    assert!(said(tree.check("contians = 'a'")).contains("did you mean `contains`"));
    assert!(
        said(tree.check("trees = 'b'\ncontains = 'a'"))
            .starts_with("check:1:9: this check has one tree")
    );
    assert!(said(Tree::read("{\"a\": 1}").unwrap().audit()).contains("no rule could judge"));
    let several = Tree::read(example("js/example/__snapshots__/basket.test.js.snap")).unwrap_err();
    assert!(several.to_string().contains("one entry"), "{several}");
}

#[test]
fn the_config_reaches_the_audit() {
    let config =
        Config::parse("[[audit]]\ntrees = 'old/*'\nrules = { button-name = 'warn' }").unwrap();
    let passed = |name| {
        Tree::read_with("<button></button>", name, &config).unwrap().audit().unwrap().passed()
    };
    assert_eq!((passed("old/page"), passed("new/page")), (true, false));
}

#[test]
fn the_deepest_trees_fit_a_small_thread() {
    let nested = |open: &str, close: &str, depth, word: &str| {
        [open.repeat(depth), word.to_owned(), close.repeat(depth)].concat()
    };
    let work = move || {
        let shapes = [
            ("<span>", "</span>", 4_999, ["<button>a</button>", "<button>b</button>"]),
            (
                r#"{"type":"View","props":{},"children":"#,
                "}",
                4_997,
                [
                    r#"{"type":"Text","props":{"role":"button"},"children":"a"}"#,
                    r#"{"type":"Text","props":{"role":"button"},"children":"b"}"#,
                ],
            ),
            ("[", "]", 5_000, ["\"a\"", "\"b\""]),
        ];
        for (open, close, depth, words) in shapes {
            let [old, new] =
                words.map(|word| Tree::read(nested(open, close, depth, word)).unwrap());
            let stored = Tree::read(old.snapshot().unwrap()).unwrap();
            assert_eq!(new.compare(&stored).unwrap().findings()[0].message, "\"a\" → \"b\"");
            new.check("contains = 'b'").unwrap().assert();
            assert_eq!(new.audit().is_ok(), open != "[");
            let refusal = Tree::read(nested(open, close, depth + 10, words[0])).unwrap_err();
            assert!(refusal.to_string().contains("deeper than the limit"), "{refusal}");
        }
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}
