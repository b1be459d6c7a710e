//! What sets a node apart when it has no words.

use crate::engine::css::{unprefixed, without_notes};
use crate::engine::meaning::{Id, Scene};
use crate::engine::snapshot;
use crate::engine::tree::{Entry, Value, style};
use crate::engine::words::{clip, count};

const SHOWN: usize = 3;
/// These say the most about what a node is for, and in this order.
const TELLING: [&str; 14] = [
    "name",
    "icon",
    "src",
    "source",
    "href",
    "type",
    "role",
    "height",
    "width",
    "backgroundColor",
    "background-color",
    "background",
    "d",
    "fill",
];

/// Its most telling props and styles, such as `height 48`, and how much it holds.
pub fn of(scene: &Scene, id: Id) -> String {
    let own = scene.props(id).iter().flat_map(|entry| match entry.value {
        Value::Object(styles) if style::is_style(entry.key) => styles.iter().collect(),
        _ => vec![entry],
    });
    let is_plain = |entry: &Entry| {
        !matches!(entry.key, "class" | "className")
            && unprefixed(entry.key) == entry.key
            && entry.key.starts_with(char::is_alphabetic)
    };
    let mut own: Vec<Entry> = own.filter(is_plain).collect();
    own.sort_by_key(|entry| TELLING.iter().position(|key| *key == entry.key).unwrap_or(usize::MAX));
    let told = |Entry { key, value }: &Entry| {
        let text = value.as_str().map(|text| without_notes(text, false));
        let value =
            text.map_or_else(|| snapshot::inline(*value), |text| snapshot::quote(&clip(&text, 24)));
        format!("{key} {}", clip(&value, 30))
    };
    let mut traits: Vec<String> = own.iter().take(SHOWN).map(told).collect();
    traits.extend((own.len() > SHOWN).then(|| "…".into()));
    traits.join(", ")
}

/// The same, with the nodes inside it.
pub fn with_contents(scene: &Scene, id: Id) -> String {
    let inside = scene.descendants(id).filter(|&below| scene.node(below).is_some());
    let Some(last) = inside.clone().next_back() else { return of(scene, id) };
    let contents = match inside.count() {
        1 => format!("around {}", scene.short_kind(last)),
        all => format!("around {}", count(all, "node")),
    };
    [of(scene, id), contents].join(", ").trim_start_matches(", ").to_owned()
}
