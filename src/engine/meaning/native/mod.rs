//! React Native, as React Native Testing Library 14 understands it.

mod events;
mod names;

use std::cell::OnceCell;
use std::collections::HashMap;

pub use events::is_pressable;
use names::HiddenChildren;
pub use names::labelled_by;

use super::{Field, Flag, Handling, Hiding, Id, Scene, Semantics, State, TextBlocks, roles};
use crate::engine::tree::{Entries, Platform, Value, style};

#[derive(Default)]
pub struct Native<'a> {
    native_ids: OnceCell<HashMap<&'a str, Id>>,
}

impl<'a> Semantics<'a> for Native<'a> {
    fn hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        hiding(scene, true)
    }

    fn library_hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        hiding(scene, false)
    }

    fn undrawn(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        // A reader marks the hidden nodes of somebody's own JSON with `aria-hidden`.
        if scene.platform == Platform::Custom {
            return hiding(scene, true);
        }
        let mut undrawn: Vec<Option<Hiding>> = Vec::with_capacity(scene.all().len());
        for id in scene.all() {
            let is_removed = scene.style(id, "display") == Some(Value::String("none"));
            let own = is_removed
                .then_some("display: none")
                .or(closed(scene, id))
                .map(|cause| Hiding { cause, by: id });
            undrawn.push(scene.parent(id).and_then(|parent| undrawn[parent]).or(own));
        }
        undrawn
    }

    fn unseen(&self, scene: &Scene<'a>, id: Id) -> Option<&'static str> {
        let is_clear = scene.style(id, "opacity").and_then(Value::as_text) == Some("0");
        scene.hiding(id).map(|hiding| hiding.cause).or(is_clear.then_some("opacity: 0"))
    }

    fn read_blocks(&self, scene: &Scene<'a>, text_blocks: &mut TextBlocks<'a>) {
        read_blocks(scene, text_blocks);
    }

    fn role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        is_accessible(scene, id).then(|| own_role(scene, id))
    }

    fn common_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        let is_accessible = is_accessible(scene, id);
        match (own_role(scene, id), scene.kind(id)) {
            ("search", "TextInput") => Some("searchbox"),
            ("none", "TextInput") if is_accessible => Some("textbox"),
            ("none", "RCTSwitch") if is_accessible => Some("switch"),
            ("none", "Image") if is_accessible && !scene.name(id).is_empty() => Some("img"),
            // A control that is not accessible cannot be reached. A list around others need not be.
            (role, _) => Some(roles::common(role))
                .filter(|role| !roles::is_silent(role) && (is_accessible || !is_control(role))),
        }
    }

    fn texts(&self, scene: &Scene<'a>, id: Id, field: Field) -> Vec<&'a str> {
        let (kind, props) = (scene.kind(id), scene.props(id));
        let holds_text = || {
            scene.platform == Platform::Custom
                && scene.children(id).any(|child| scene.text(child).is_some())
        };
        let text = match field {
            Field::Text if is_text(kind) => Some(scene.content(id)),
            Field::Text if holds_text() => scene.children(id).find_map(|child| scene.text(child)),
            Field::TestId => props.string("testID"),
            Field::Name if is_accessible(scene, id) || scene.common_role(id).is_some() => {
                Some(self.name(scene, id, HiddenChildren::Count))
            }
            Field::Label => self.label(scene, id),
            Field::Hint => props.string("accessibilityHint"),
            Field::Placeholder if is_input(kind) => props.string("placeholder"),
            Field::Value if is_input(kind) => props
                .defined("value")
                .or_else(|| props.get("defaultValue"))
                .and_then(Value::as_text)
                .or(Some("")),
            Field::Alt | Field::Title => props.string(field.key()),
            _ => None,
        };
        text.into_iter().collect()
    }

    fn state(&self, scene: &Scene<'a>, id: Id, which: State) -> Flag {
        state(scene, id, which)
    }

    fn handling(&self, scene: &Scene<'a>, id: Id, event: &str) -> Handling {
        events::handling(scene, id, if event == "click" { "press" } else { event })
    }

    fn speaks_for_content(&self, scene: &Scene<'a>, id: Id) -> bool {
        is_accessible(scene, id)
    }

    fn spoken_name(&self, scene: &Scene<'a>, id: Id) -> &'a str {
        if is_accessible(scene, id) {
            self.name(scene, id, HiddenChildren::Skip)
        } else {
            self.label(scene, id).unwrap_or_default()
        }
    }

    fn range_value(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        let part = |aria, key| either(scene.props(id), aria, "accessibilityValue", key)?.as_text();
        part("aria-valuetext", "text").or_else(|| part("aria-valuenow", "now"))
    }

    fn details(&self, scene: &Scene<'a>, id: Id) -> Vec<(&'static str, Value<'a>)> {
        let props = scene.props(id);
        let bounds = [("min", "aria-valuemin"), ("max", "aria-valuemax")]
            .map(|(key, aria)| (key, either(props, aria, "accessibilityValue", key)));
        let flags = [
            ("password", "secureTextEntry"),
            ("multiline", "multiline"),
            ("required", "aria-required"),
        ]
        .map(|(key, prop)| (key, props.get(prop).filter(|&value| value == Value::Bool(true))));
        bounds.into_iter().chain(flags).filter_map(|(key, value)| Some((key, value?))).collect()
    }
}

/// `aria-X`, or else its older spelling inside an object such as `accessibilityState`.
pub fn either<'a>(props: Entries<'a>, aria: &str, object: &str, key: &str) -> Option<Value<'a>> {
    props.defined(aria).or_else(|| props.get(object)?.as_object()?.defined(key))
}

pub fn is_accessible(scene: &Scene, id: Id) -> bool {
    let (kind, props) = (scene.kind(id), scene.props(id));
    let set = |key| props.get(key).filter(|&value| value != Value::UNDEFINED);
    let by_default = is_text(kind)
        || is_input(kind)
        || kind == "RCTSwitch"
        || (scene.platform == Platform::Custom && props.has("role"));
    (kind == "Image" && set("alt").is_some())
        || set("accessible").map_or(by_default, Value::is_truthy)
}

/// The role that a node was given, as it was spelt.
pub fn stated_role<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    let props = scene.props(id);
    let role = props.defined("role").or_else(|| props.get("accessibilityRole"))?;
    role.as_str().filter(|role| !role.is_empty())
}

pub fn own_role<'a>(scene: &Scene<'a>, id: Id) -> &'a str {
    match stated_role(scene, id) {
        Some("image") => "img",
        Some(role) => role,
        None if is_text(scene.kind(id)) => "text",
        None => "none",
    }
}

fn is_control(role: &str) -> bool {
    matches!(
        role,
        "button"
            | "link"
            | "checkbox"
            | "radio"
            | "switch"
            | "slider"
            | "tab"
            | "menuitem"
            | "img"
            | "heading"
            | "textbox"
            | "searchbox"
            | "combobox"
    )
}

fn state(scene: &Scene, id: Id, state: State) -> Flag {
    let (kind, props) = (scene.kind(id), scene.props(id));
    let stated = Flag::of(either(props, state.aria(), "accessibilityState", state.key()));
    let bare = Flag::of(props.get("disabled"));
    match state {
        State::Disabled if is_input(kind) && !is_editable(props) => Flag::Is(true),
        State::Disabled if is_text(kind) && bare != Flag::Unset => bare,
        State::Disabled if kind == "RCTSwitch" && bare == Flag::Is(true) => bare,
        State::Disabled | State::Selected | State::Busy => stated.or_false(),
        State::Checked if kind == "RCTSwitch" => Flag::of(props.get("value")),
        State::Checked if !matches!(own_role(scene, id), "checkbox" | "radio" | "switch") => {
            Flag::Unset
        }
        // A toggle button keeps its pressed state in `checked`.
        State::Pressed if own_role(scene, id) == "togglebutton" => {
            Flag::of(either(props, "aria-checked", "accessibilityState", "checked"))
        }
        _ => stated,
    }
}

pub fn is_input(kind: &str) -> bool {
    kind == "TextInput"
}

fn is_editable(props: Entries) -> bool {
    match props.get("readOnly").filter(|&value| value != Value::UNDEFINED) {
        Some(read_only) => !read_only.is_truthy(),
        None => props.get("editable") != Some(Value::Bool(false)),
    }
}

pub fn is_text(kind: &str) -> bool {
    matches!(kind, "Text" | "RCTText" | "RCTVirtualText")
}

fn hiding(scene: &Scene, heeds_modals: bool) -> Vec<Option<Hiding>> {
    let mut hidden: Vec<Option<Hiding>> = vec![None; scene.all().len()];
    for parent in std::iter::once(None).chain(scene.all().map(Some)) {
        let inherited = parent.and_then(|parent| hidden[parent]);
        let mut modals = scene.children(parent).filter(|&child| is_modal(scene.props(child)));
        let modals = [modals.next(), modals.next()];
        for child in scene.children(parent) {
            let own = hides_itself(scene.props(child))
                .or(closed(scene, child).filter(|_| heeds_modals))
                .map(|cause| Hiding { cause, by: child });
            let modal = modals.into_iter().flatten().find(|&modal| modal != child);
            hidden[child] =
                inherited.or(own).or(modal.map(|by| Hiding { cause: "a modal sibling", by }));
        }
    }
    hidden
}

fn hides_itself(props: Entries) -> Option<&'static str> {
    let is_set = |key| props.get(key).is_some_and(Value::is_truthy);
    let display = props.get("style").and_then(|value| style::lookup(value, "display"));
    if is_set("aria-hidden") {
        Some("aria-hidden")
    } else if is_set("accessibilityElementsHidden") {
        Some("accessibilityElementsHidden")
    } else if props.string("importantForAccessibility") == Some("no-hide-descendants") {
        Some("importantForAccessibility=\"no-hide-descendants\"")
    } else if display == Some(Value::String("none")) {
        Some("display: none")
    } else {
        None
    }
}

fn is_modal(props: Entries) -> bool {
    props
        .defined("aria-modal")
        .or_else(|| props.get("accessibilityViewIsModal"))
        .is_some_and(Value::is_truthy)
}

fn closed(scene: &Scene, id: Id) -> Option<&'static str> {
    let is_closed =
        scene.kind(id) == "Modal" && scene.props(id).get("visible") == Some(Value::Bool(false));
    (is_closed && scene.version.knows_closed_parts()).then_some("a closed Modal")
}

/// An outermost `Text` is one block, and so is a string outside any.
pub fn read_blocks(scene: &Scene, text_blocks: &mut TextBlocks) {
    let mut id: Id = 0;
    while id < scene.all().end {
        let end = if is_text(scene.kind(id)) { scene.descendants(id).end } else { id + 1 };
        for part in id..end {
            text_blocks.add(scene, part, scene.text(part).unwrap_or_default());
        }
        if is_input(scene.kind(id)) {
            text_blocks.add_field(
                scene,
                id,
                scene.props(id).get("secureTextEntry").is_some_and(Value::is_truthy),
            );
        }
        text_blocks.end_block(scene.depth(id));
        id = end;
    }
}
