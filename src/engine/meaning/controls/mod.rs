//! [`Controls`]: the controls of a native tree, be it React Native's or a device's dump.

mod colour;
mod size;

use std::cell::OnceCell;
use std::collections::HashMap;

pub use colour::{Contrast, Known};
pub use size::{SCROLLED, Target};

use super::device::is_on;
use super::{Field, Flag, Following, Id, Scene, State, native, roles};
use crate::engine::tree::tags::is_native_host;
use crate::engine::tree::{Platform, Value};

/// Something that a user operates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    Pressable,
    /// It has a pressable's other props, in a tree that has lost its handlers.
    LikelyPressable,
    Input,
    Switch,
    Slider,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    control: Option<Control>,
    /// The nearest ancestor that a screen reader meets as one thing.
    group: Option<Id>,
    is_in_text: bool,
    is_disabled: bool,
}

pub struct Controls<'s, 'a> {
    pub scene: &'s Scene<'a>,
    /// Android's pixels for each dp, which no dump holds.
    density: Option<f64>,
    facts: Vec<Facts>,
    controls: Following,
    mocks: Following,
    native_ids: OnceCell<HashMap<&'a str, usize>>,
    paints: OnceCell<Vec<colour::Paint>>,
    frame: OnceCell<Option<super::device::Rect>>,
}

impl<'s, 'a> Controls<'s, 'a> {
    pub fn new(scene: &'s Scene<'a>, density: Option<f64>) -> Self {
        let mut facts: Vec<Facts> = Vec::with_capacity(scene.all().len());
        for id in scene.all() {
            let mut own = scene.parent(id).map_or_else(Facts::default, |parent| Facts {
                group: if is_group(scene, parent, facts[parent].control) {
                    Some(parent)
                } else {
                    facts[parent].group
                },
                is_in_text: facts[parent].is_in_text || native::is_text(scene.kind(parent)),
                ..facts[parent]
            });
            own.control = scene.node(id).and_then(|_| control(scene, id));
            own.is_disabled |= scene.state(id, State::Disabled) == Flag::Is(true);
            facts.push(own);
        }
        Self {
            scene,
            density,
            controls: scene
                .following(|id| facts[id].control.is_some() && scene.hiding(id).is_none()),
            mocks: scene.following(|id| is_mock(scene, id)),
            facts,
            native_ids: OnceCell::new(),
            paints: OnceCell::new(),
            frame: OnceCell::new(),
        }
    }

    pub fn control(&self, id: Id) -> Option<Control> {
        self.facts[id].control
    }

    pub fn is_pressable(&self, id: Id) -> bool {
        matches!(self.control(id), Some(Control::Pressable | Control::LikelyPressable))
    }

    pub fn has_controls(&self) -> bool {
        self.controls.inside(self.scene.all()).is_some()
    }

    pub fn control_inside(&self, id: Id) -> Option<Id> {
        self.controls.inside(self.scene.descendants(id))
    }

    /// The nearest ancestor that a screen reader meets as one thing, in place of what is inside it.
    pub fn group(&self, id: Id) -> Option<Id> {
        self.facts[id].group
    }

    /// Whether a screen reader would stop on it, were it in no group.
    pub fn is_accessible(&self, id: Id) -> bool {
        match self.scene.platform {
            Platform::Android => is_on(self.scene, id, "focusable") || self.control(id).is_some(),
            Platform::Ios => is_on(self.scene, id, "accessible") || self.control(id).is_some(),
            _ => native::is_accessible(self.scene, id),
        }
    }

    /// Itself, or through an ancestor.
    pub fn is_disabled(&self, id: Id) -> bool {
        self.facts[id].is_disabled
    }

    /// Whether it can take no press: it is disabled, or a touchable that was given no handler.
    pub fn is_idle(&self, id: Id) -> bool {
        let is_unfocusable = self.scene.platform == Platform::Native
            && self.scene.props(id).get("focusable") == Some(Value::Bool(false));
        is_unfocusable || self.scene.state(id, State::Disabled) == Flag::Is(true)
    }

    pub fn stated_role(&self, id: Id) -> Option<&'a str> {
        native::stated_role(self.scene, id)
    }

    /// The nearest ARIA role, on any platform.
    pub fn role(&self, id: Id) -> Option<&'a str> {
        if self.scene.platform.is_device() {
            self.scene.role(id)
        } else {
            self.stated_role(id).map(roles::common)
        }
    }

    /// A text of the node, unless it is blank.
    pub fn filled(&self, id: Id, field: Field) -> Option<&'a str> {
        self.scene.texts(id, field).first().copied().filter(|text| !text.is_empty())
    }

    /// A part of React Native's `accessibilityState` or `accessibilityValue`, in either spelling.
    pub fn part(&self, id: Id, aria: &str, object: &str, key: &str) -> Option<Value<'a>> {
        native::either(self.scene.props(id), aria, object, key)
    }

    /// Whether a dump has it in something that scrolls.
    pub fn can_be_scrolled(&self, id: Id) -> bool {
        self.viewport(id).is_some()
    }

    pub fn is_text(&self, id: Id) -> bool {
        native::is_text(self.scene.kind(id))
    }

    pub fn is_in_text(&self, id: Id) -> bool {
        self.facts[id].is_in_text
    }

    /// Whether it stands for views that the tree does not hold, as a mock or in a shallow render.
    pub fn is_mock(&self, id: Id) -> bool {
        self.has_mock(id..id + 1)
    }

    pub fn has_mock(&self, nodes: std::ops::Range<Id>) -> bool {
        self.mocks.inside(nodes).is_some()
    }

    /// Each id that labels the node, and how many nodes have that id.
    pub fn label_targets(&self, id: Id) -> impl Iterator<Item = (&'a str, usize)> {
        let count = || {
            let mut counts = HashMap::new();
            for props in self.scene.all().map(|id| self.scene.props(id)) {
                if let Some(native_id) = props.string("id").or_else(|| props.string("nativeID")) {
                    *counts.entry(native_id).or_default() += 1;
                }
            }
            counts
        };
        let targets =
            native::labelled_by(self.scene, id).flat_map(|list| list.split(',')).map(str::trim);
        targets.filter(|target| !target.is_empty()).map(move |target| {
            (target, self.native_ids.get_or_init(count).get(target).copied().unwrap_or(0))
        })
    }
}

/// Whether a screen reader can say any of it. An icon font's glyphs are private-use characters.
pub fn is_speakable(text: &str) -> bool {
    let is_glyph = |c| matches!(c, '\u{e000}'..='\u{f8ff}' | '\u{f0000}'.. | '\u{200b}'..='\u{200f}' | '\u{fffc}' | '\u{fffd}');
    text.chars().any(|c| !is_glyph(c) && !crate::engine::tree::text::is_space(c))
}

fn is_mock(scene: &Scene, id: Id) -> bool {
    let kind = scene.kind(id);
    scene.platform == Platform::Native && !kind.is_empty() && !is_native_host(kind)
}

fn is_group(scene: &Scene, id: Id, control: Option<Control>) -> bool {
    match scene.platform {
        Platform::Android => control.is_some(),
        Platform::Ios => control.is_some() || is_on(scene, id, "accessible"),
        // A `Text` keeps the links inside it within reach.
        _ => {
            !native::is_text(scene.kind(id))
                && !is_mock(scene, id)
                && native::is_accessible(scene, id)
        }
    }
}

fn control(scene: &Scene, id: Id) -> Option<Control> {
    let by_role = |role| match role {
        "textbox" | "searchbox" if scene.platform.is_device() => Some(Control::Input),
        "switch" => Some(Control::Switch),
        "slider" => Some(Control::Slider),
        "button" | "link" | "checkbox" | "radio" | "tab" | "menuitem" | "combobox" => {
            Some(Control::Pressable)
        }
        _ => None,
    };
    let (kind, props) = (scene.kind(id), scene.props(id));
    match scene.platform {
        Platform::Ios => by_role(scene.role(id)?),
        Platform::Android => {
            let acts = is_on(scene, id, "clickable") || is_on(scene, id, "long-clickable");
            match scene.role(id).and_then(by_role) {
                Some(control @ (Control::Input | Control::Slider)) => Some(control),
                // A checkbox that takes no clicks only shows the state of the row around it.
                Some(control) => acts.then_some(control),
                None => None,
            }
        }
        _ if is_mock(scene, id) => None,
        _ if native::is_input(kind) => Some(Control::Input),
        _ if matches!(kind, "RCTSwitch" | "AndroidSwitch") => Some(Control::Switch),
        _ => {
            let is_pressable = native::is_pressable(props)
                || props.has_function("onClick")
                || (native::is_text(kind) && props.has_function("onPress"));
            let is_likely = || {
                is_on(scene, id, "accessible")
                    && is_on(scene, id, "focusable")
                    && !scene.has_handlers()
            };
            match by_role(roles::common(native::own_role(scene, id))) {
                Some(Control::Slider) => Some(Control::Slider),
                _ if is_pressable => Some(Control::Pressable),
                Some(control) if native::is_accessible(scene, id) => Some(control),
                _ => is_likely().then_some(Control::LikelyPressable),
            }
        }
    }
}
