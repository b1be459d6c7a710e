//! Labels and accessible names.

use super::{Native, is_input, is_text};
use crate::engine::meaning::{Id, Scene};
use crate::engine::tree::Value;

#[derive(Clone, Copy, PartialEq)]
pub enum HiddenChildren {
    /// As Testing Library has it.
    Count,
    /// As a screen reader does.
    Skip,
}

impl<'a> Native<'a> {
    pub fn label(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        let props = scene.props(id);
        let targets: Vec<&str> = labelled_by(scene, id)
            .filter_map(|target| self.with_native_id(scene, target))
            .map(|target| scene.content(target))
            .collect();
        match targets[..] {
            [] => {}
            // Many nodes may share one long label, which is not copied for each.
            [only] => return Some(only),
            _ => return Some(scene.arena.alloc_str(&targets.join(" "))),
        }
        let explicit = props
            .defined("aria-label")
            .or_else(|| props.get("accessibilityLabel"))
            .and_then(Value::as_text);
        let alt = || props.string("alt").filter(|_| scene.kind(id) == "Image");
        explicit.filter(|label| !label.is_empty()).or_else(alt).filter(|label| !label.is_empty())
    }

    pub fn name(&self, scene: &Scene<'a>, id: Id, hidden: HiddenChildren) -> &'a str {
        let placeholder =
            || scene.props(id).string("placeholder").filter(|_| is_input(scene.kind(id)));
        let own =
            self.label(scene, id).filter(|label| !label.trim().is_empty()).or_else(placeholder);
        own.unwrap_or_else(|| scene.arena.alloc_str(&self.name_from_children(scene, id, hidden)))
    }

    fn name_from_children(&self, scene: &Scene<'a>, id: Id, hidden: HiddenChildren) -> String {
        let (mut name, mut last_is_inline) = (String::new(), false);
        for child in scene
            .children(id)
            .filter(|&child| hidden == HiddenChildren::Count || scene.hiding(child).is_none())
        {
            let own = scene
                .text(child)
                .or_else(|| self.label(scene, child).filter(|label| !label.is_empty()));
            let part =
                own.map_or_else(|| self.name_from_children(scene, child, hidden), str::to_owned);
            let is_inline = is_text(scene.kind(id))
                && (scene.text(child).is_some() || is_text(scene.kind(child)));
            if !part.is_empty() {
                name.push_str(if name.is_empty() || (is_inline && last_is_inline) {
                    ""
                } else {
                    " "
                });
                name.push_str(&part);
                last_is_inline = is_inline;
            }
        }
        name
    }

    fn with_native_id(&self, scene: &Scene<'a>, native_id: &str) -> Option<Id> {
        // In reverse, so that the first of several stays.
        let all = || {
            scene
                .all()
                .rev()
                .filter_map(|id| Some((scene.props(id).string("nativeID")?, id)))
                .collect()
        };
        self.native_ids.get_or_init(all).get(native_id).copied()
    }
}

/// The ids of the nodes that label this one.
pub fn labelled_by<'a>(scene: &Scene<'a>, id: Id) -> impl Iterator<Item = &'a str> {
    let props = scene.props(id);
    let (one, many) = match props
        .get("aria-labelledby")
        .filter(|ids| ids.as_str().is_some())
        .or_else(|| props.get("accessibilityLabelledBy"))
    {
        Some(Value::List(many)) => (None, many),
        one => (one, &[][..]),
    };
    one.into_iter().chain(many.iter().copied()).filter_map(Value::as_str)
}
