//! Seeded random edits of the example's real renders.

use fastrand::Rng;
use serde_json::{Value, json};

use crate::project::{Project, files_in, repository, text};

const TREES: usize = 240;

/// The React Native renders in `fixtures/`, without their envelopes, as lists of roots.
pub fn real_trees() -> Vec<Value> {
    let files = files_in(&repository().join("fixtures"));
    let captures = files.values().map(|bytes| serde_json::from_slice::<Value>(bytes).unwrap());
    let roots = |tree: &Value| match tree {
        Value::Array(_) => tree.clone(),
        _ if tree["type"] == "" => tree["children"].clone(),
        _ => json!([tree]),
    };
    captures
        .filter(|capture| capture["kind"] == "native")
        .map(|capture| roots(&capture["tree"]))
        .collect()
}

fn pointers(children: &Value, at: &str, found: &mut Vec<String>) {
    for (index, node) in
        children.as_array().unwrap().iter().enumerate().filter(|(_, child)| child.is_object())
    {
        found.push(format!("{at}/{index}"));
        pointers(&node["children"], &format!("{at}/{index}/children"), found);
    }
}

/// Makes one change that a snapshot has to notice, at a random node.
pub fn edit(tree: &mut Value, dice: &mut Rng) {
    let mut nodes = Vec::new();
    pointers(tree, "", &mut nodes);
    let node = tree.pointer_mut(&dice.choice(nodes).unwrap()).unwrap();
    let word = format!(
        "{}{}",
        dice.choice(["é", "\"", "\n", "|", "x", "\\", "設"]).unwrap(),
        dice.u32(..)
    );
    let children = node["children"].as_array_mut().unwrap();
    let at = dice.usize(..=children.len());
    match dice.u8(..9) {
        0 => children.insert(at, word.into()),
        1 => children.insert(at, text(&word)),
        2 if at < children.len() && children[at] != "" => drop(children.remove(at)),
        3 if children.len() > 1
            && children.iter().all(Value::is_object)
            && children.first() != children.last() =>
        {
            children.reverse()
        }
        4 => *node = json!({ "type": "View", "props": {}, "children": [node.take()] }),
        5 => node["type"] = format!("{}X", node["type"].as_str().unwrap()).into(),
        6 => {
            node["props"]["style"] =
                json!([node["props"]["style"].take(), { "opacity": dice.u32(..) }])
        }
        7 => node["props"]["accessibilityLabel"] = word.into(),
        _ => {
            node["props"][&word] =
                dice.choice([json!(null), json!(false), json!(""), json!({}), json!(0)]).unwrap()
        }
    }
}

#[test]
fn snap_passes_after_update_and_fails_after_any_edit() {
    let (real, mut dice) = (real_trees(), Rng::with_seed(7));
    let mut trees: Vec<Value> = real.iter().cycle().take(TREES).cloned().collect();
    let project = Project::new();
    let all_are = |command: &str, status: &str| {
        let statuses = project.json(command).statuses();
        assert_eq!(
            statuses.iter().filter(|found| found.ends_with(status)).count(),
            TREES,
            "{command}: {statuses:?}"
        );
    };
    for round in 0..4 {
        for (index, tree) in trees.iter_mut().enumerate() {
            edit(tree, &mut dice);
            project.tree(&format!("t{index}"), tree);
        }
        all_are("snap", if round == 0 { "missing" } else { "failed" });
        all_are("update", "written");
        all_are("snap", "passed");
        all_are("diff snapshots fixtures", "passed");
    }
}
