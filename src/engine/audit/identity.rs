//! What a baseline knows a node by.
//!
//! Nothing in it depends on the node's ancestors, its position, its styles or the order of what is
//! inside it. So it survives wrappers, reordering and restyling. Nodes that are alike share one.

use crate::engine::meaning::{Field, Id, Scene};
use crate::engine::normalise::ids;
use crate::engine::snapshot::quote;
use crate::engine::tree::Platform;
use crate::engine::tree::text::collapse;
use crate::engine::words::clip;

/// Props that tell one node from another, the most telling first.
const TELLING: [&str; 8] =
    ["aria-label", "accessibilityLabel", "name", "placeholder", "href", "src", "alt", "type"];
/// A node with more texts than this is a container, whose content comes and goes.
const MOST_TEXTS: usize = 8;
const LONGEST: usize = 80;

pub struct Identities<'s, 'a> {
    scene: &'s Scene<'a>,
    /// The nodes that show a text, with it.
    marks: Vec<(Id, &'a str)>,
}

impl<'s, 'a> Identities<'s, 'a> {
    pub fn new(scene: &'s Scene<'a>) -> Self {
        let mark = |id| {
            let shown = || {
                scene.texts(id, Field::Text).first().copied().filter(|_| scene.platform.is_device())
            };
            scene.text(id).or_else(shown).filter(|text| !text.trim().is_empty())
        };
        Self { scene, marks: scene.all().filter_map(|id| Some((id, mark(id)?))).collect() }
    }

    pub fn of(&self, id: Id) -> String {
        let scene = self.scene;
        let short = |text: &str| quote(&clip(&collapse(&clip(text, 4 * LONGEST)), LONGEST));
        if let Some(text) = scene.text(id) {
            return short(text);
        }
        let kind = Some(scene.short_kind(id)).filter(|kind| !kind.trim().is_empty());
        let kind = crate::engine::words::printable(kind.map_or("''", str::trim));
        let prop = |key| {
            Some((
                key,
                scene
                    .props(id)
                    .string(key)
                    .filter(|value| !value.is_empty() && !ids::may_be_in(value))?,
            ))
        };
        let source =
            || Some(("source", scene.props(id).get("source")?.as_object()?.string("uri")?));
        let telling = scene.test_id(id).map(|test_id| ("test_id", test_id));
        let telling = telling.or_else(|| TELLING.into_iter().find_map(prop)).or_else(source);
        match telling.or_else(|| Some(("text", self.least_text(id)?))) {
            Some((key, value)) => format!("{kind} {key}={}", short(value)),
            None => kind.into_owned(),
        }
    }

    /// The text inside a node that sorts first, since that stays the same in any order.
    fn least_text(&self, id: Id) -> Option<&'a str> {
        let scene = self.scene;
        let is_container = scene.platform == Platform::Dom
            && scene.library_role(id).is_none_or(|role| role != "generic")
            && !scene.speaks_for_content(id)
            && !matches!(scene.kind(id), "li" | "dt" | "dd");
        let [start, end] = [id, scene.descendants(id).end]
            .map(|bound| self.marks.partition_point(|&(at, _)| at < bound));
        let inside = Some(&self.marks[start..end])
            .filter(|inside| inside.len() <= MOST_TEXTS && !is_container)?;
        inside
            .iter()
            .map(|&(_, text)| text.trim())
            .min_by_key(|text| (!text.starts_with(char::is_alphabetic), *text))
    }
}
