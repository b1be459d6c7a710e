//! The DOM, as DOM Testing Library 10 understands it, and as a browser does where the two differ.

pub mod aria;
mod attributes;
mod blocks;
mod details;
mod events;
mod font;
mod forms;
mod hiding;
mod marks;
mod names;
mod page;
mod paint;
mod roles;
mod standard_roles;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;

use attributes::Element;
pub use page::Page;

use super::{Field, Flag, Handling, Hiding, Id, Scene, Semantics, State, TextBlocks};
use crate::engine::tree::roles::is_named_by_content;
use crate::engine::tree::{ASSIGNED, SHADOW_ROOT, Value, tags};

#[derive(Default)]
pub struct Dom<'a> {
    /// The first element with each id, in each shadow tree and each frame.
    ids: OnceCell<HashMap<(Option<Id>, &'a str), Id>>,
    scopes: OnceCell<Vec<Option<Id>>>,
    /// For each control, its `label` elements.
    labels: OnceCell<HashMap<Id, Vec<Id>>>,
    /// For each `select`, its chosen options.
    choices: RefCell<HashMap<Id, Rc<Vec<Id>>>>,
    /// The name that each list of elements gives to those that it labels from outside.
    names: RefCell<HashMap<(Vec<Id>, names::By), &'a str>>,
    /// What the content of some large elements gives a name.
    contents: RefCell<HashMap<(Id, names::By), &'a str>>,
    /// Each node's `text-transform`.
    transforms: OnceCell<Vec<Option<&'a str>>>,
}

impl<'a> Semantics<'a> for Dom<'a> {
    fn hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        hiding::all(scene, hiding::From::ScreenReader)
    }

    fn library_hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        hiding::all(scene, hiding::From::Library)
    }

    fn undrawn(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        hiding::all(scene, hiding::From::Eye)
    }

    fn unseen(&self, scene: &Scene<'a>, id: Id) -> Option<&'static str> {
        let is_clear = |at| Element::at(scene, at).style("opacity") == Some("0");
        let by_parent = || scene.upward(id).any(is_clear).then_some("opacity: 0");
        scene.undrawn(id).map(|hiding| hiding.cause).or_else(by_parent)
    }

    fn unseen_is_inherited(&self) -> bool {
        false
    }

    fn read_blocks(&self, scene: &Scene<'a>, text_blocks: &mut TextBlocks<'a>) {
        blocks::read(scene, text_blocks);
    }

    fn role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        if !scene.version.follows_standard_roles() {
            self.library_role(scene, id)
        } else {
            self.standard_role(scene, id)
        }
    }

    fn library_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        roles::of(Element::at(scene, id))
    }

    fn details(&self, scene: &Scene<'a>, id: Id) -> Vec<(&'static str, Value<'a>)> {
        details::of(self, scene, id)
    }

    fn common_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        let element = Element::at(scene, id);
        let is_named = || element.has("aria-label") || element.has("aria-labelledby");
        // ARIA gives these no role, but a screen reader announces them.
        let role = scene
            .role(id)
            .filter(|role| *role != "generic" || !scene.version.follows_standard_roles())
            .or_else(|| match (element.tag, element.input_type()) {
                ("input", "hidden") => None,
                ("summary", _) | ("input", "file" | "color") => Some("button"),
                ("input", _) => Some("textbox"),
                (tag @ ("iframe" | "audio" | "video"), _)
                    if scene.version.follows_standard_roles() =>
                {
                    Some(tag)
                }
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
            // What a slot shows of its host's text is the host's.
            Field::Text if scene.props(id).has(ASSIGNED) => None,
            Field::Text
                if scene
                    .children(id)
                    .next()
                    .is_some_and(|first| scene.kind(first) == SHADOW_ROOT) =>
            {
                let slots = scene.descendants(id).filter(|&slot| {
                    scene.props(slot).has(ASSIGNED) && self.scope(scene, slot) == Some(id + 1)
                });
                let texts = slots
                    .flat_map(|slot| scene.children(slot))
                    .filter_map(|child| scene.text(child));
                Some(&*scene.arena.alloc_str(&texts.collect::<String>()))
            }
            Field::Text if !matches!(element.tag, "script" | "style") => Some(&*own_text()),
            Field::TestId => element.get("data-testid"),
            Field::Name => return names::all(self, scene, id),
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
                || (is_named_by_content(role) && !matches!(role, "row" | "treeitem"))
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
        let attribute = || {
            Element::at(scene, id)
                .get(&crate::engine::tree::attributes::html_name(key))
                .map(Value::String)
        };
        scene.props(id).get(key).or_else(attribute)
    }

    fn style(&self, scene: &Scene<'a>, id: Id, key: &str) -> Option<Value<'a>> {
        attributes::inherited(scene, id, &crate::engine::css::kebab_case(key))
            .map(|(_, value)| Value::String(value))
    }
}
