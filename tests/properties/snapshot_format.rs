//! Properties of the format, on trees built from every kind of value.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::engine::input::damage;
use crate::engine::normalise::{Rules, normalise};
use crate::engine::read;
use crate::engine::snapshot::{Options, parse, print};
use crate::engine::tree::{Arena, Level, Tree};

fn text() -> impl Strategy<Value = String> {
    let tricky = prop::sample::select(vec![
        "",
        "fn",
        "null",
        "1",
        "| a",
        "+24 A",
        "(empty)",
        "<<<<<<< HEAD",
        "# name ",
        "a\\",
        "\" \\",
        "a\nb\n",
        "\r\n",
        "'",
        "`",
        ":r1:",
        "<id7>",
        "e\u{301}",
        "\u{a0}",
        "\u{f0001}",
        "[Function]",
        "style",
        "children",
        "hidden ",
        "0.30000000000000004",
        "a=b",
        ">",
    ]);
    prop_oneof![tricky.prop_map(str::to_owned), "[a-zA-Z]{1,12}", "[a-z \n]{40,130}", ".{0,8}"]
}

fn object(values: impl Strategy<Value = Value>, most: usize) -> impl Strategy<Value = Value> {
    prop::collection::vec((text(), values), 0..most).prop_map(Value::from_iter)
}

fn value() -> impl Strategy<Value = Value> {
    let scalar = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        any::<i64>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from),
        text().prop_map(Value::from),
        text().prop_map(|text| json!({ "$js": text })),
    ];
    scalar.prop_recursive(3, 24, 6, |inner| {
        let list = || prop::collection::vec(inner.clone(), 0..6).prop_map(Value::from);
        prop_oneof![
            list(),
            object(inner.clone(), 6),
            (text(), list()).prop_map(|(class, value)| json!({ "$class": class, "value": value })),
            (text(), object(inner.clone(), 4))
                .prop_map(|(kind, props)| json!({ "$element": kind, "props": props })),
        ]
    })
}

fn node(kind: String, props: Value, children: Vec<Value>) -> Value {
    json!({ "type": kind, "props": props, "children": children })
}

fn view() -> impl Strategy<Value = Value> {
    let child = text().prop_map(Value::from).prop_recursive(4, 16, 4, |inner| {
        (text(), object(value(), 5), prop::collection::vec(inner, 0..4))
            .prop_map(|(k, p, c)| node(k, p, c))
    });
    (child, 0..60usize).prop_map(|(inner, depth)| {
        (0..=depth).fold(inner, |inner, _| node("View".into(), json!({}), vec![inner]))
    })
}

fn printed(tree: Tree) -> String {
    let mut text = String::new();
    print(tree, Options::default(), &mut text);
    text
}

fn snapshot_of<'a>(arena: &'a Arena, json: &Value, level: Level) -> Tree<'a> {
    let bytes = arena.alloc_slice_copy(json.to_string().as_bytes());
    let tree = read::read(arena, bytes, read::Options::default()).unwrap().trees[0].tree;
    normalise(arena, tree, &Rules { level: Some(level), ..Rules::default() }).unwrap()
}

fn input() -> impl Strategy<Value = Value> {
    prop_oneof![3 => view(), 1 => value().prop_map(|value| json!({ "state": value }))]
}

proptest! {
    #![proptest_config(Config { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_snapshot_parses_back_to_its_tree(json in input()) {
        let arena = Arena::new();
        for level in [Level::Full, Level::Text] {
            let tree = snapshot_of(&arena, &json, level);
            let text = printed(tree);
            for saved in [text.clone(), text.replace('\n', "\r\n")] {
                prop_assert_eq!(parse(&arena, &saved).map(|parsed| parsed.tree), Ok(tree), "{}", text);
            }
            prop_assert_eq!(normalise(&arena, tree, &Rules::default().for_stored()), Ok(tree), "normalised again: {}", text);
        }
    }

    #[test]
    fn no_content_looks_like_a_merge_conflict(json in input()) {
        let text = printed(snapshot_of(&Arena::new(), &json, Level::Full));
        prop_assert_eq!(damage::merge_conflict(&text), None);
    }

    #[test]
    fn a_damaged_snapshot_never_panics(json in input(), at in any::<prop::sample::Index>(), junk in text()) {
        let arena = Arena::new();
        let text = printed(snapshot_of(&arena, &json, Level::Full));
        let (head, tail) = text.split_at(text.floor_char_boundary(at.index(text.len())));
        for damaged in [head.to_owned(), format!("{head}{junk}{tail}")] {
            if let Err(problem) = parse(&arena, &damaged) {
                prop_assert!(problem.position.is_some() && problem.help.is_some(), "{:?}", problem);
            }
        }
    }
}
