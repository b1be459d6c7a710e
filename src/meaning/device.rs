//! Android and iOS, as their accessibility hierarchies describe them.

use super::Wording;
use super::scene::{Hiding, Id, Scene};
use crate::tree::{Platform, Value};

/// A dump says of each node whether it can be seen. An unseen parent can have children that can.
pub fn hiding(scene: &Scene) -> Vec<Option<Hiding>> {
    let (key, cause) = match scene.platform {
        Platform::Android => ("displayed", "displayed=false"),
        _ => ("visible", "visible=false"),
    };
    let is_unseen = |id| scene.props(id).get(key) == Some(Value::Bool(false));
    scene.all().map(|id| is_unseen(id).then_some(Hiding { cause, by: id })).collect()
}

pub fn read_blocks(scene: &Scene, wording: &mut Wording) {
    for (id, text) in texts(scene).into_iter().enumerate() {
        wording.add(scene, id, text.unwrap_or_default());
        wording.end_block(scene.depth(id));
    }
}

/// What each node shows: its text or value, else its label, unless that only repeats its children.
pub fn texts<'a>(scene: &Scene<'a>) -> Vec<Option<&'a str>> {
    let mut texts = vec![None; scene.all().len()];
    for id in scene.all().rev() {
        // A visible node is not made redundant by children that cannot be seen.
        let counts = |below: &Id| scene.hiding(*below).is_none() || scene.hiding(id).is_some();
        let repeats = |label: &&str| {
            let mut below = scene
                .descendants(id)
                .filter(counts)
                .filter_map(|below| texts[below])
                .flat_map(words);
            words(label).next().is_some()
                && words(label).all(|word| below.any(|other| other == word))
        };
        texts[id] = content(scene, id).or_else(|| label(scene, id).filter(|label| !repeats(label)));
    }
    texts
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn content<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    let props = scene.props(id);
    // On iOS the value of a switch or a selected button is its state.
    let is_state = |value: &&str| matches!(*value, "0" | "1") && !scene.kind(id).contains("Text");
    let value = || props.string("value").filter(|value| !is_state(value));
    props.string("text").or_else(value).or_else(|| props.string("title"))
}

fn label<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    scene.props(id).string(if scene.platform == Platform::Android {
        "content-desc"
    } else {
        "label"
    })
}
