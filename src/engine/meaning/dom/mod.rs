//! The DOM, as DOM Testing Library 10 understands it, and as a browser does where the two differ.

pub mod aria;
mod attributes;
mod blocks;
mod events;
mod forms;
mod names;
mod page;
mod roles;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use super::{Field, Flag, Handling, Hiding, Id, Scene, Semantics, State, TextBlocks};
use crate::engine::tree::Value;
use crate::engine::tree::tags;
use attributes::Element;
pub use page::Page;

#[derive(Default)]
pub struct Dom<'a> {
    ids: OnceCell<HashMap<&'a str, Id>>,
    /// For each control, its `label` elements.
    labels: OnceCell<HashMap<Id, Vec<Id>>>,
    /// For each `select`, its chosen options.
    choices: RefCell<HashMap<Id, Rc<Vec<Id>>>>,
    /// The name that each list of elements gives to those that it labels from outside.
    names: RefCell<HashMap<Vec<Id>, &'a str>>,
}

impl<'a> Semantics<'a> for Dom<'a> {
    fn hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        hiding(scene, true)
    }

    fn undrawn(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        hiding(scene, false)
    }

    fn unseen(&self, scene: &Scene<'a>, id: Id) -> Option<&'static str> {
        let own = |id: Id| {
            let in_closed = |details| {
                scene.kind(details) == "details" && !Element::at(scene, details).has("open")
            };
            let is_folded = scene.kind(id) != "summary" && scene.parent(id).is_some_and(in_closed);
            let is_clear = Element::at(scene, id).style("opacity") == Some("0");
            removes_itself(scene, id)
                .or(is_clear.then_some("opacity: 0"))
                .or(is_folded.then_some("a closed details"))
        };
        let visibility = scene.upward(id).find_map(|at| Element::at(scene, at).style("visibility"));
        scene
            .upward(id)
            .find_map(own)
            .or(matches!(visibility, Some("hidden" | "collapse")).then_some(INVISIBLE))
    }

    fn unseen_is_inherited(&self) -> bool {
        false
    }

    fn read_blocks(&self, scene: &Scene<'a>, text_blocks: &mut TextBlocks<'a>) {
        blocks::read(scene, text_blocks);
    }

    fn role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        roles::of(Element::at(scene, id))
    }

    fn common_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        let element = Element::at(scene, id);
        let is_named = || element.has("aria-label") || element.has("aria-labelledby");
        // ARIA gives these no role, but a screen reader announces them.
        let role = scene.role(id).or_else(|| match (element.tag, element.input_type()) {
            ("input", "hidden") => None,
            ("summary", _) | ("input", "file" | "color") => Some("button"),
            ("input", _) => Some("textbox"),
            ("svg", _) if !scene.name(id).is_empty() => Some("img"),
            _ => None,
        });
        let role = role.map(super::roles::common).filter(|role| !super::roles::is_silent(role));
        role.or_else(|| (is_named() && !element.has("role")).then_some("group"))
    }

    fn texts(&self, scene: &Scene<'a>, id: Id, field: Field) -> Vec<&'a str> {
        let element = Element::at(scene, id);
        let own_text = || {
            scene.arena.alloc_str(
                &scene.children(id).filter_map(|child| scene.text(child)).collect::<String>(),
            )
        };
        let is_svg_title = element.tag == "title"
            && scene.parent(id).is_some_and(|parent| scene.kind(parent) == "svg");
        let text = match field {
            Field::Text if element.is_text_button() => element.get("value").or(Some("")),
            Field::Text if element.tag == "textarea" && scene.descendants(id).is_empty() => {
                element.get("value")
            }
            Field::Text if !matches!(element.tag, "script" | "style") => Some(&*own_text()),
            Field::TestId => element.get("data-testid"),
            Field::Name
                if scene.role(id).is_some()
                    || matches!(element.tag, "input" | "summary" | "svg")
                    || element.has("aria-label") =>
            {
                Some(names::of(self, scene, id))
            }
            Field::Label => return self.label_texts(scene, id),
            Field::Hint => {
                let targets: Vec<_> = self
                    .referenced(scene, id, "aria-describedby")
                    .into_iter()
                    .map(|target| scene.content(target))
                    .collect();
                match targets[..] {
                    [] => element.get("aria-description"),
                    [only] => Some(only),
                    _ => Some(&*scene.arena.alloc_str(&targets.join(" "))),
                }
            }
            Field::Placeholder => element.get("placeholder"),
            Field::Value => return self.values(scene, id),
            Field::Alt
                if matches!(element.tag, "img" | "input" | "area") || element.tag.contains('-') =>
            {
                element.get("alt")
            }
            Field::Title if is_svg_title => Some(&*own_text()),
            Field::Title => element.get("title"),
            _ => None,
        };
        text.into_iter().collect()
    }

    fn state(&self, scene: &Scene<'a>, id: Id, state: State) -> Flag {
        self.flag(scene, id, state)
    }

    fn handling(&self, scene: &Scene<'a>, id: Id, event: &str) -> Handling {
        events::handling(self, scene, id, event)
    }

    fn speaks_for_content(&self, scene: &Scene<'a>, id: Id) -> bool {
        scene.common_role(id).is_some_and(|role| {
            let is_field = matches!(scene.kind(id), "input" | "select" | "textarea");
            is_field
                || matches!(role, "img" | "textbox" | "searchbox")
                || roles::is_range(role)
                || (roles::is_named_by_content(role) && !matches!(role, "row" | "treeitem"))
        })
    }

    fn spoken_name(&self, scene: &Scene<'a>, id: Id) -> &'a str {
        // These are named by all that is inside them, which is then read again.
        let only_repeats = matches!(scene.role(id), Some("row" | "treeitem"))
            && scene.texts(id, Field::Label).is_empty();
        if only_repeats || scene.common_role(id).is_none() { "" } else { scene.name(id) }
    }

    fn level(&self, scene: &Scene<'a>, id: Id) -> Option<u32> {
        let element = Element::at(scene, id);
        let of_tag =
            || element.tag.strip_prefix('h')?.parse().ok().filter(|level| (1..=6).contains(level));
        element
            .get("aria-level")
            .and_then(|level| level.parse().ok())
            .filter(|&level| level > 0)
            .or_else(of_tag)
    }

    fn range_value(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        let value = ["aria-valuetext", "aria-valuenow", "value"]
            .into_iter()
            .find_map(|name| Element::at(scene, id).get(name));
        value.filter(|_| scene.role(id).is_some_and(roles::is_range))
    }

    fn prop(&self, scene: &Scene<'a>, id: Id, key: &str) -> Option<Value<'a>> {
        let attribute =
            || Element::at(scene, id).get(&attributes::html_name(key)).map(Value::String);
        scene.props(id).get(key).or_else(attribute)
    }

    fn style(&self, scene: &Scene<'a>, id: Id, key: &str) -> Option<Value<'a>> {
        Element::at(scene, id).style(key).map(Value::String)
    }
}

fn hiding(scene: &Scene, heeds_aria: bool) -> Vec<Option<Hiding>> {
    // Only `visibility` can be undone further down, so it is inherited on its own.
    let mut states: Vec<(Option<Hiding>, Option<Hiding>)> = Vec::with_capacity(scene.all().len());
    for id in scene.all() {
        let (removed, invisible) = scene.parent(id).map_or((None, None), |parent| states[parent]);
        let removed = removed.or_else(|| {
            removes_itself(scene, id)
                .or((heeds_aria && is_aria_hidden(scene, id)).then_some("aria-hidden"))
                .map(|cause| Hiding { cause, by: id })
        });
        let invisible = match Element::at(scene, id).style("visibility") {
            Some("hidden" | "collapse") => Some(Hiding { cause: INVISIBLE, by: id }),
            Some("visible") => None,
            _ => invisible,
        };
        states.push((removed, invisible));
    }
    states.into_iter().map(|(removed, invisible)| removed.or(invisible)).collect()
}

/// The one cause of hiding that a descendant can undo.
const INVISIBLE: &str = "visibility: hidden";

fn is_aria_hidden(scene: &Scene, id: Id) -> bool {
    Element::at(scene, id).get("aria-hidden") == Some("true")
}

/// Whether a node is hidden for a reason of its own, or by a `visibility` that it inherits.
fn hides_itself(scene: &Scene, id: Id) -> bool {
    removes_itself(scene, id).is_some()
        || is_aria_hidden(scene, id)
        || scene.hiding(id).is_some_and(|hiding| hiding.cause == INVISIBLE)
}

/// What takes a node out of the page, for the eye and for a screen reader.
fn removes_itself(scene: &Scene, id: Id) -> Option<&'static str> {
    let element = Element::at(scene, id);
    match (element.tag, element.style("display")) {
        _ if element.has("hidden") => Some("the hidden attribute"),
        (_, Some("none")) => Some("display: none"),
        ("dialog", None) if !element.has("open") => Some("a closed dialog"),
        ("input", _) if element.input_type() == "hidden" => Some("type=\"hidden\""),
        ("title" | "desc", _)
            if scene.parent(id).is_some_and(|parent| scene.kind(parent) == "svg") =>
        {
            None
        }
        (tag, None) if tags::is_never_shown(tag) => Some("an element that is never shown"),
        _ => None,
    }
}
