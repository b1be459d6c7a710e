//! Seeded random edits of the example's real renders: the changes are all that happened.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::engine::diff::{Extras, Kind, Op, compare};
use crate::engine::normalise::{Rules, normalise};
use crate::engine::read;
use crate::engine::tree::{Arena, Level, Tree};
use crate::fuzz::accept;

fn real_trees() -> Vec<Value> {
    let files =
        walkdir::WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures")).sort_by_file_name();
    let captures = files
        .into_iter()
        .flatten()
        .filter_map(|file| serde_json::from_slice::<Value>(&std::fs::read(file.path()).ok()?).ok());
    let views = captures.filter(|capture| capture["kind"] != "value");
    let roots = views.map(|capture| match &capture["tree"] {
        roots @ Value::Array(_) => roots.clone(),
        root => json!([root]),
    });
    roots.map(|roots| json!({ "type": "View", "props": {}, "children": roots })).collect()
}

fn random_node<'t>(tree: &'t mut Value, dice: &mut Rng) -> &'t mut Value {
    fn pointers(node: &Value, at: String, found: &mut Vec<String>) {
        for (index, child) in node["children"]
            .as_array()
            .unwrap()
            .iter()
            .enumerate()
            .filter(|(_, child)| child.is_object())
        {
            pointers(child, format!("{at}/children/{index}"), found);
        }
        found.push(at);
    }
    let mut found = Vec::new();
    pointers(tree, String::new(), &mut found);
    tree.pointer_mut(&dice.choice(found).unwrap()).unwrap()
}

fn edit(tree: &mut Value, dice: &mut Rng) {
    let word = dice.choice(["Anvil", "Total", "x", "y"]).unwrap();
    let node = random_node(tree, dice);
    let children = node["children"].as_array_mut().unwrap();
    let start = dice.usize(..=children.len());
    let range = start..dice.usize(start..=children.len());
    match dice.u8(..11) {
        0 => children.insert(start, word.into()),
        1 => children.insert(start, json!({ "type": "Text", "props": {}, "children": [word] })),
        2 => drop(children.drain(range)),
        3 => dice.shuffle(children),
        4 => {
            let inside: Vec<Value> = children.drain(range).collect();
            children.insert(
                start,
                json!({ "type": "View", "props": { "testID": word }, "children": inside }),
            );
        }
        5 if children.get(start).is_some_and(Value::is_object) => {
            let inside = children[start]["children"].as_array().unwrap().clone();
            children.splice(start..=start, inside);
        }
        6 | 7 => {
            let moved: Vec<Value> = children.drain(range).collect();
            let target = random_node(tree, dice)["children"].as_array_mut().unwrap();
            let at = dice.usize(..=target.len());
            target.splice(at..at, moved);
        }
        8 => node["type"] = word.into(),
        9 => {
            node["props"]["style"] = json!([node["props"]["style"].take(), { word: dice.u8(..3) }])
        }
        _ => node["props"][word] = json!([dice.u8(..3), { "a": dice.bool() }, dice.u8(..3)]),
    }
}

fn tree_of<'a>(arena: &'a Arena, json: &Value, level: Level) -> Tree<'a> {
    let document = read::read(
        arena,
        arena.alloc_slice_copy(json.to_string().as_bytes()),
        read::Options::default(),
    )
    .unwrap();
    normalise(arena, document.trees[0].tree, &Rules { level: Some(level), ..Rules::default() })
        .unwrap()
}

#[test]
fn all_changes_give_the_new_tree_none_give_the_old_and_some_lead_there() {
    let (real, mut dice) = (real_trees(), Rng::with_seed(5));
    for round in 0..std::env::var("DIFF_ROUNDS").map_or(1_200, |rounds| rounds.parse().unwrap()) {
        let mut pair = [0; 2].map(|_| real[round % real.len()].clone());
        (0..dice.usize(1..7)).for_each(|_| edit(&mut pair[1], &mut dice));
        let level = [Level::Full, Level::Full, Level::Outline, Level::Text, Level::Full][round % 5];
        // The same JSON inside an object is a plain value.
        let pair = pair.map(|tree| if round % 5 == 4 { json!({ "state": tree }) } else { tree });
        let arena = Arena::new();
        let [old, new] = pair.each_ref().map(|json| tree_of(&arena, json, level));
        let changes = compare(&arena, [old, new], None, None, Extras::default(), None)
            .map(|difference| difference.changes);
        assert_eq!(
            changes.as_ref().map(Vec::is_empty),
            (old != new).then_some(false),
            "round {round}"
        );
        assert_eq!(accept(&arena, old, new, |_| true), new, "round {round}: {changes:#?}");
        assert_eq!(accept(&arena, old, new, |_| false), old, "round {round}: {changes:#?}");
        let part = accept(&arena, old, new, |_| dice.bool());
        assert_eq!(accept(&arena, part, new, |_| true), new, "round {round}: {changes:#?}");
    }
}

#[test]
fn accepting_everything_but_the_text_leaves_the_wording_failing() {
    let (real, mut dice) = (real_trees(), Rng::with_seed(6));
    for round in 0..300 {
        let old = &real[round % real.len()];
        let Some(mut new) = ["Sign in", "Basket", "Anvil"].iter().find_map(|word| {
            let changed = old.to_string().replacen(&format!("[\"{word}\"]"), "[\"Wrong\"]", 1);
            changed
                .contains("[\"Wrong\"]")
                .then(|| serde_json::from_str::<Value>(&changed).unwrap())
        }) else {
            continue;
        };
        let wrapped = random_node(&mut new, &mut dice);
        *wrapped = json!({ "type": "View", "props": { "collapsable": true }, "children": [wrapped.take()] });
        random_node(&mut new, &mut dice)["props"]["hitSlop"] = 4.into();
        let arena = Arena::new();
        let [old, new] = [old, &new].map(|json| tree_of(&arena, json, Level::Full));
        let rest = accept(&arena, old, new, |change| change.kind != Kind::Text);
        let left = compare(&arena, [rest, new], None, None, Extras::default(), None)
            .map(|difference| difference.changes)
            .unwrap_or_default();
        assert_eq!(
            left.iter().map(|change| (change.kind, change.op)).collect::<Vec<_>>(),
            [(Kind::Text, Op::Changed)],
            "round {round}: {left:#?}"
        );
    }
}
