//! The best selector for each control and text of a screen.

use std::collections::HashMap;

use super::count_in;
use crate::engine::meaning::{Field, Id, Scene, roles};
use crate::engine::tree::Platform;

/// After a role with a name, in the order that Testing Library advises.
const FIELDS: [Field; 5] =
    [Field::Label, Field::Placeholder, Field::Text, Field::Alt, Field::TestId];

/// Each node with a selector that finds it: alone, or else with a count.
pub fn all(scene: &Scene) -> Vec<(Id, String)> {
    let reachable = || {
        scene.all().filter(|&id| {
            scene.node(id).is_some() && scene.library_hiding(id).or(scene.closed_part(id)).is_none()
        })
    };
    let mut matching: HashMap<String, Vec<Id>> = HashMap::new();
    for id in reachable() {
        let mut ways = ways_to_find(scene, id);
        // A selector finds a node by either of its names.
        if let Some(role) = scene.library_role(id).map(quoted) {
            ways.extend(
                super::names(scene, id)
                    .iter()
                    .map(|name| format!("role = {role}, name = {}", quoted(name))),
            );
        }
        ways.sort();
        ways.dedup();
        ways.into_iter().for_each(|way| matching.entry(way).or_default().push(id));
    }
    let is_wanted = |&id: &Id| {
        let in_named_control = || {
            scene.ancestors(id).any(|above| {
                scene.common_role(above).is_some() && scene.name(above) == scene.name(id)
            })
        };
        scene.common_role(id).is_some()
            || (text_of(scene, id).is_some() && (scene.name(id).is_empty() || !in_named_control()))
    };
    let mut said = std::collections::HashSet::new();
    let suggestions =
        reachable().filter(is_wanted).filter_map(|id| Some((id, best(scene, id, &matching)?)));
    suggestions.filter(|(_, selector)| said.insert(selector.clone())).collect()
}

fn best(scene: &Scene, id: Id, matching: &HashMap<String, Vec<Id>>) -> Option<String> {
    let alone = |id: Id| {
        ways_to_find(scene, id)
            .into_iter()
            .find(|way| matching.get(way).is_some_and(|all| all.len() == 1))
    };
    if let Some(way) = alone(id) {
        return Some(format!("{{ {way} }}"));
    }
    let way = ways_to_find(scene, id).into_iter().next()?;
    let all = &matching[&way];
    // The scope itself is counted too, since in the DOM a text can match it.
    let scopes = scene
        .ancestors(id)
        .take_while(|&above| count_in(all, above..scene.descendants(above).end) == 1);
    Some(match scopes.filter(|&above| scene.library_hiding(above).is_none()).find_map(alone) {
        Some(scope) => format!("{{ {way}, within = {{ {scope} }} }}"),
        None => format!("{{ {way}, count = {} }}", all.len()),
    })
}

fn ways_to_find(scene: &Scene, id: Id) -> Vec<String> {
    let role = scene
        .role(id)
        .filter(|role| !roles::is_silent(role))
        .map(|role| format!("role = {}", quoted(role)));
    let name = super::names(scene, id).first().filter(|name| !name.is_empty());
    let named =
        role.as_ref().zip(name).map(|(role, name)| format!("{role}, name = {}", quoted(name)));
    let mut ways: Vec<String> = named.into_iter().collect();
    for field in FIELDS {
        let texts = scene.texts(id, field).iter().filter(|text| {
            !text.is_empty() && (field != Field::Text || text_of(scene, id).is_some())
        });
        ways.extend(texts.map(|text| format!("{} = {}", field.key(), quoted(text))));
    }
    ways.extend(role);
    let mut seen = std::collections::HashSet::new();
    ways.retain(|way| seen.insert(way.clone()));
    ways
}

/// The text that finds this node. In React Native a deeper node with the same text takes the match.
fn text_of<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    let text = *scene.texts(id, Field::Text).first().filter(|text| !text.is_empty())?;
    let is_taken = scene.platform == Platform::Native
        && scene.descendants(id).any(|below| scene.texts(below, Field::Text) == [text]);
    (!is_taken).then_some(text)
}

/// A TOML string.
pub fn quoted(text: &str) -> String {
    let json = serde_json::Value::from(text).to_string();
    json.chars()
        .map(|c| {
            if crate::engine::words::is_control(c) {
                format!("\\u{:04x}", c as u32)
            } else {
                c.into()
            }
        })
        .collect()
}
