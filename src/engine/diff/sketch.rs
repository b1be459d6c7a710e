//! [`Sketch`]: two trees with only what it takes to draw them, for the HTML report.

use serde::{Deserialize, Serialize};
use serde_json::{Map, json};

use super::Change;
use crate::engine::layout::{Effect, Picture, Staged};
use crate::engine::tree::{CSS, Entries, Nodes, Platform, Tree, Value};
use crate::engine::words::clip;

/// A larger tree is not drawn.
const MAX_NODES: usize = 5_000;

/// Each array has the old tree and the new.
#[derive(Clone, Serialize, Deserialize)]
pub enum Sketch {
    /// Each node in document order with how many children it has. A node is JSON: a string, or its
    /// type and its props.
    Nodes { platform: String, sides: [Vec<(String, usize)>; 2] },
    /// React Native as it is laid out: SVG, and the box of each changed node by its number.
    Pictures { screen: String, sides: [String; 2], boxes: [Vec<(usize, [f64; 4])>; 2] },
}

impl Sketch {
    /// On the screen where the effect shows.
    pub fn of_layouts(
        trees: [&Staged; 2],
        effect: Option<&Effect>,
        changes: &[Change],
    ) -> Option<Self> {
        let (at, screen) =
            trees[0].screen_named(effect.and_then(|effect| effect.screen.as_deref()));
        let layouts = [trees[0].on(at)?.likeliest(), trees[1].on(at)?.likeliest()];
        let boxes = [0, 1].map(|side| {
            let place = |id| Some((id, layouts[side].bounds_around(id)?));
            let places = changes.iter().filter_map(|change| place(change.ids[side]?));
            places
                .map(|(id, rect)| {
                    (id, [rect.x0, rect.y0, rect.width(), rect.height()].map(f64::round))
                })
                .collect()
        });
        Some(Self::Pictures {
            screen: screen.to_owned(),
            sides: layouts.map(|layout| Picture::of(layout).svg()),
            boxes,
        })
    }

    pub fn of(trees: [Tree; 2]) -> Option<Self> {
        let [Tree::View(old), Tree::View(new)] = trees else { return None };
        let sides = [old, new].map(|view| Nodes::new(view.roots));
        let is_drawn = old.platform == new.platform
            && matches!(new.platform, Platform::Dom | Platform::Android | Platform::Ios)
            && sides.iter().all(|nodes| nodes.all().len() <= MAX_NODES);
        let node = |nodes: &Nodes, id| {
            let json = nodes.text(id).map_or_else(
                || json!([nodes.kind(id), fields(nodes.props(id), 0)]),
                |text| json!(clip(text, 2_000)),
            );
            (json.to_string(), nodes.children(id).count())
        };
        is_drawn.then(|| Self::Nodes {
            platform: new.platform.name().to_owned(),
            sides: sides.map(|nodes| nodes.all().map(|id| node(&nodes, id)).collect()),
        })
    }
}

/// Scalars, and the few objects that say how a node looks.
fn fields(entries: Entries, depth: usize) -> Map<String, serde_json::Value> {
    let field = |key: &str, value: Value| match value {
        Value::Bool(flag) => Some(json!(flag)),
        Value::Number(number) => number.as_str().parse::<f64>().ok().map(|number| json!(number)),
        Value::String(text) => Some(json!(clip(text, 5_000))),
        Value::Object(inner)
            if depth < 2
                && (depth > 0
                    || matches!(key, CSS | "style" | "computedStyle" | "rect" | "frame")) =>
        {
            Some(fields(inner, depth + 1).into())
        }
        _ => None,
    };
    entries
        .iter()
        .filter_map(|entry| Some((entry.key.to_owned(), field(entry.key, entry.value)?)))
        .collect()
}
