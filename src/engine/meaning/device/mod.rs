//! Android and iOS, as their accessibility hierarchies describe them.

mod bounds;
mod roles;

use std::cell::OnceCell;

pub use bounds::Rect;
pub use roles::{class, device_has_role};

use super::{Field, Flag, Handling, Hiding, Id, Scene, Semantics, State, TextBlocks};
use crate::engine::tree::{Platform, Value};

#[derive(Default)]
pub struct Device<'a> {
    shown: OnceCell<Vec<Option<&'a str>>>,
    lists_actions: OnceCell<bool>,
    out_of_sight: OnceCell<Vec<Option<&'static str>>>,
}

impl<'a> Device<'a> {
    /// What each node shows: its text or value, else its label, unless that only repeats its children.
    fn shown(&self, scene: &Scene<'a>) -> &[Option<&'a str>] {
        self.shown.get_or_init(|| {
            let mut shown = vec![None; scene.all().len()];
            for id in scene.all().rev() {
                let repeats = |label: &&str| {
                    let mut below = inside(scene, id, &shown).flat_map(words);
                    words(label).next().is_some()
                        && words(label).all(|word| below.any(|other| other == word))
                };
                shown[id] = drawn_content(scene, id)
                    .or_else(|| label(scene, id).filter(|label| !repeats(label)));
            }
            shown
        })
    }

    fn name(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        if is_input(scene, id) {
            return label(scene, id).or_else(|| placeholder(scene, id));
        }
        let from_children = || {
            let texts = || inside(scene, id, self.shown(scene)).collect::<Vec<_>>().join(" ");
            self.speaks_for_content(scene, id).then(|| &*scene.arena.alloc_str(&texts()))
        };
        label(scene, id).or_else(|| content(scene, id)).or_else(from_children)
    }
}

impl<'a> Semantics<'a> for Device<'a> {
    /// A dump says of each node whether it can be seen. An unseen parent can have children that can.
    fn hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        let flags = [
            Some(pick(scene, ("displayed", "displayed=false"), ("visible", "visible=false"))),
            scene
                .version
                .heeds_visible_to_user()
                .then_some(("visible-to-user", "visible-to-user=false")),
        ];
        let hiding = |id| {
            // Most dumps have only strings, and this flag is kept as it is written.
            let is_off = |key| {
                matches!(
                    scene.props(id).get(key),
                    Some(Value::Bool(false) | Value::String("false"))
                )
            };
            let (_, cause) = flags.into_iter().flatten().find(|(key, _)| is_off(key))?;
            Some(Hiding { cause, by: id })
        };
        scene.all().map(hiding).collect()
    }

    fn unseen(&self, scene: &Scene<'a>, id: Id) -> Option<&'static str> {
        let by_bounds = || self.out_of_sight.get_or_init(|| bounds::out_of_sight(scene))[id];
        scene.hiding(id).map(|hiding| hiding.cause).or_else(by_bounds)
    }

    fn unseen_is_inherited(&self) -> bool {
        false
    }

    fn read_blocks(&self, scene: &Scene<'a>, text_blocks: &mut TextBlocks<'a>) {
        for (id, text) in self.shown(scene).iter().enumerate() {
            for text in label_beside_value(scene, id).into_iter().chain(*text) {
                text_blocks.add(scene, id, text);
                text_blocks.end_block(scene.depth(id));
            }
        }
    }

    fn role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        pick(scene, roles::android as fn(&Scene, Id) -> _, roles::ios)(scene, id)
    }

    fn common_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        scene.role(id).filter(|role| *role != "text")
    }

    fn texts(&self, scene: &Scene<'a>, id: Id, field: Field) -> Vec<&'a str> {
        let props = scene.props(id);
        let text = match field {
            Field::Text if is_input(scene, id) => None,
            Field::Text => {
                return self.shown(scene)[id]
                    .into_iter()
                    .chain(label_beside_value(scene, id))
                    .collect();
            }
            Field::TestId => {
                // Detox calls it `id` on Android.
                let whole = props
                    .string(pick(scene, "resource-id", "name"))
                    .or_else(|| props.string("id").filter(|id| id.parse::<u32>().is_err()));
                let own = whole.and_then(|whole| Some(whole.split_once(":id/")?.1));
                return own.into_iter().chain(whole).collect();
            }
            Field::Name => self.name(scene, id),
            Field::Label => label(scene, id),
            Field::Hint => props.string(pick(scene, "tooltip-text", "help")),
            Field::Placeholder => placeholder(scene, id),
            // An empty input shows its placeholder where its text would be.
            Field::Value if is_input(scene, id) => {
                let is_typed = |text: &&str| {
                    !is_on(scene, id, "showing-hint") && Some(*text) != placeholder(scene, id)
                };
                content(scene, id).filter(is_typed).or(Some(""))
            }
            Field::Alt if scene.role(id) == Some("img") => label(scene, id),
            Field::Title => props.string("title"),
            Field::Type => return vec![scene.kind(id), class(scene.kind(id))],
            Field::Value | Field::Alt => None,
        };
        text.into_iter().collect()
    }

    fn state(&self, scene: &Scene<'a>, id: Id, state: State) -> Flag {
        let props = scene.props(id);
        let value_is_on = matches!(
            props.get("value").and_then(Value::as_text),
            Some("1" | "true" | "checked" | "on")
        ) || is_on(scene, id, "value");
        let is_checkable = matches!(scene.role(id), Some("checkbox" | "radio" | "switch"))
            || is_on(scene, id, "checkable");
        match state {
            State::Disabled => Flag::Is(props.get("enabled") == Some(Value::Bool(false))),
            State::Checked if is_checkable => Flag::Is(is_on(scene, id, "checked") || value_is_on),
            State::Selected => Flag::Is(
                is_on(scene, id, "selected")
                    || roles::has_trait(scene, id, "Selected")
                    || (value_is_on && matches!(scene.role(id), Some("button" | "tab"))),
            ),
            State::Busy => Flag::Is(false),
            _ => Flag::Unset,
        }
    }

    /// Only Detox writes `alpha`. On iOS it has a switch's state in its value.
    fn unwritten(&self, scene: &Scene<'a>, id: Id, state: State) -> Option<&'static str> {
        let is_lost = match state {
            State::Disabled | State::Selected => true,
            State::Checked => {
                !scene.props(id).has("value") && self.state(scene, id, state) != Flag::Unset
            }
            _ => false,
        };
        (is_lost && scene.props(id).has("alpha")).then_some(
            "Detox does not write this state; a dump from Appium, Maestro or uiautomator has it",
        )
    }

    /// Android says which views listen for a few actions. Nothing else in a dump tells of handlers.
    fn handling(&self, scene: &Scene<'a>, id: Id, event: &str) -> Handling {
        let lists_actions =
            *self.lists_actions.get_or_init(|| scene.all().any(|id| is_on(scene, id, "clickable")));
        let listens = |at: &Id| match event {
            "press" | "click" => is_on(scene, *at, "clickable"),
            "longPress" => is_on(scene, *at, "long-clickable"),
            "scroll" => is_on(scene, *at, "scrollable"),
            _ => is_input(scene, *at),
        };
        if !lists_actions
            || !matches!(event, "press" | "click" | "longPress" | "scroll" | "changeText")
        {
            return Handling::CannotTell("this dump does not say which views listen for that");
        }
        match scene.upward(id).find(listens) {
            Some(at) if scene.state(at, State::Disabled) == Flag::Is(true) => {
                Handling::Unhandled("it is disabled")
            }
            Some(_) => Handling::Handled,
            None => super::NO_HANDLER,
        }
    }

    fn speaks_for_content(&self, scene: &Scene<'a>, id: Id) -> bool {
        scene.role(id).is_some_and(|role| {
            !matches!(
                role,
                "list"
                    | "listitem"
                    | "dialog"
                    | "tablist"
                    | "toolbar"
                    | "radiogroup"
                    | "navigation"
                    | "menu"
                    | "document"
            )
        })
    }

    /// A container's label on iOS is often only the labels of all that it holds.
    fn spoken_name(&self, scene: &Scene<'a>, id: Id) -> &'a str {
        if self.speaks_for_content(scene, id) { scene.name(id) } else { "" }
    }

    fn range_value(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        content(scene, id).filter(|_| matches!(scene.role(id), Some("slider" | "progressbar")))
    }

    fn details(&self, scene: &Scene<'a>, id: Id) -> Vec<(&'static str, Value<'a>)> {
        let is_password =
            is_on(scene, id, "password") || scene.kind(id).ends_with("SecureTextField");
        let flags = [("password", is_password), ("invalid", is_on(scene, id, "content-invalid"))];
        flags
            .into_iter()
            .filter(|(_, holds)| *holds)
            .map(|(key, _)| (key, Value::Bool(true)))
            .collect()
    }
}

fn pick<T>(scene: &Scene, android: T, ios: T) -> T {
    if scene.platform == Platform::Android { android } else { ios }
}

pub fn is_on(scene: &Scene, id: Id, key: &str) -> bool {
    scene.props(id).get(key) == Some(Value::Bool(true))
}

fn is_input(scene: &Scene, id: Id) -> bool {
    matches!(scene.role(id), Some("textbox" | "searchbox"))
}

/// The texts shown inside a node. Those that cannot be seen do not speak for one that can.
fn inside<'a>(scene: &Scene, id: Id, shown: &[Option<&'a str>]) -> impl Iterator<Item = &'a str> {
    let counts = move |below: &Id| scene.hiding(*below).is_none() || scene.hiding(id).is_some();
    scene.descendants(id).filter(counts).filter_map(|below| shown[below])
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

/// Its content, unless that is a value which is only said, such as where a scroll bar stands.
fn drawn_content<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    let is_only_said = |value: &str| {
        let is_share =
            value.strip_suffix('%').is_some_and(|number| number.trim().parse::<u8>().is_ok());
        // React Native puts these states into the value.
        let is_state = |word| {
            matches!(word, "collapsed" | "expanded" | "busy" | "checked" | "unchecked" | "mixed")
        };
        (is_share && matches!(class(scene.kind(id)), "Other" | "ScrollBar"))
            || value.split(", ").any(is_state)
    };
    content(scene, id).filter(|&value| !(has_own_value(scene, id) && is_only_said(value)))
}

/// A row such as "Language", with the value "English", shows both.
fn label_beside_value<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    let value = drawn_content(scene, id).filter(|_| has_own_value(scene, id))?;
    label(scene, id).filter(|label| *label != value)
}

/// Whether its value is something other than its text, as it is on iOS for all but texts and fields.
fn has_own_value(scene: &Scene, id: Id) -> bool {
    scene.platform == Platform::Ios
        && scene.version.tells_values_from_texts()
        && scene.props(id).has("value")
        && label(scene, id).is_some()
        && !scene.kind(id).contains("Text")
        && !is_input(scene, id)
}

fn label<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    scene.props(id).string(pick(scene, "content-desc", "label"))
}

fn placeholder<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    scene.props(id).string(pick(scene, "hint", "placeholderValue"))
}
