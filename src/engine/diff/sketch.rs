//! [`Sketch`]: two trees with only what it takes to draw them, for the HTML report.

use serde::{Deserialize, Serialize};
use serde_json::{Map, json};

use crate::engine::tree::{CSS, Entries, Nodes, Platform, Tree, Value};
use crate::engine::words::clip;

/// A larger tree is not drawn.
const MAX_NODES: usize = 5_000;

#[derive(Clone, Serialize, Deserialize)]
pub struct Sketch {
    pub platform: String,
    /// For the old tree and the new, each node in document order with how many children it has. A
    /// node is JSON: a string, or its type and its props.
    pub sides: [Vec<(String, usize)>; 2],
}

impl Sketch {
    pub fn of(trees: [Tree; 2]) -> Option<Self> {
        let [Tree::View(old), Tree::View(new)] = trees else { return None };
        let sides = [old, new].map(|view| Nodes::new(view.roots));
        let is_drawn = old.platform == new.platform
            && !matches!(new.platform, Platform::Outline | Platform::Aria | Platform::Terminal)
            && sides.iter().all(|nodes| nodes.all().len() <= MAX_NODES);
        let node = |nodes: &Nodes, id| {
            let json = nodes.text(id).map_or_else(
                || json!([nodes.kind(id), fields(nodes.props(id), 0)]),
                |text| json!(clip(text, 2_000)),
            );
            (json.to_string(), nodes.children(id).count())
        };
        is_drawn.then(|| Self {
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
                    || matches!(
                        key,
                        CSS | "style"
                            | "contentContainerStyle"
                            | "computedStyle"
                            | "rect"
                            | "frame"
                    )) =>
        {
            Some(fields(inner, depth + 1).into())
        }
        Value::List(layers) if key == "style" => Some(
            layers
                .iter()
                .filter_map(|layer| layer.as_object())
                .flat_map(|layer| fields(layer, 1))
                .collect::<Map<_, _>>()
                .into(),
        ),
        _ => None,
    };
    entries
        .iter()
        .filter_map(|entry| Some((entry.key.to_owned(), field(entry.key, entry.value)?)))
        .collect()
}
