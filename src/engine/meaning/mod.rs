//! What nodes mean to a user: their text, role, name and state, and whether they are hidden.
//!
//! Each platform answers in its own folder, through [`Semantics`]. Selectors, outlines and diffs all
//! ask a [`Scene`].

mod aria_tree;
mod blocks;
pub mod controls;
mod describe;
mod device;
mod dom;
mod experience;
mod gaps;
mod native;
pub mod outline;
mod places;
mod props;
pub mod quoting;
pub mod roles;
mod scene;

mod subject;

pub use blocks::{Order, Scope, TextBlock, TextBlocks};
pub use describe::{Description, Location};
pub use device::device_has_role;
pub use dom::{Page, aria};
pub use experience::Experience;
pub use gaps::Gap;
pub use native::stated_role;
pub use places::{GUESSED, NOT_REACT_NATIVE};
pub use props::{
    class_hides, defines_id, is_a11y, is_behaviour, is_wording, refers_to_ids, style_has_meaning,
};
pub use scene::{Hiding, Scene};
pub use subject::{Showing, Subject};

use crate::engine::tree::Value;
pub use crate::engine::tree::{Following, Id};

/// A text that a node has, by the name that selectors give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Text,
    TestId,
    Name,
    Label,
    Hint,
    Placeholder,
    Value,
    Alt,
    Title,
    Type,
}

impl Field {
    pub fn key(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::TestId => "test_id",
            Self::Name => "name",
            Self::Label => "label",
            Self::Hint => "hint",
            Self::Placeholder => "placeholder",
            Self::Value => "value",
            Self::Alt => "alt",
            Self::Title => "title",
            Self::Type => "type",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum State {
    Disabled,
    Checked,
    Selected,
    Expanded,
    Pressed,
    Busy,
}

impl State {
    pub const ALL: [Self; 6] =
        [Self::Disabled, Self::Checked, Self::Selected, Self::Expanded, Self::Pressed, Self::Busy];

    pub fn key(self) -> &'static str {
        &self.aria()["aria-".len()..]
    }

    fn aria(self) -> &'static str {
        match self {
            Self::Disabled => "aria-disabled",
            Self::Checked => "aria-checked",
            Self::Selected => "aria-selected",
            Self::Expanded => "aria-expanded",
            Self::Pressed => "aria-pressed",
            Self::Busy => "aria-busy",
        }
    }
}

/// The value of a state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flag {
    Is(bool),
    Mixed,
    Unset,
}

impl Flag {
    fn of(value: Option<Value>) -> Self {
        match value {
            Some(Value::Bool(flag)) => Self::Is(flag),
            Some(Value::String("mixed")) => Self::Mixed,
            _ => Self::Unset,
        }
    }

    fn or_false(self) -> Self {
        if self == Self::Unset { Self::Is(false) } else { self }
    }
}

/// Whether an event fired at a node would reach an enabled handler.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Handling {
    Handled,
    /// With the reason why not.
    Unhandled(&'static str),
    /// With what the tree lacks.
    CannotTell(&'static str),
}

const NO_HANDLER: Handling = Handling::Unhandled("neither it nor anything above it has a handler");
const HANDLERS_LOST: Handling = Handling::CannotTell(
    "this tree holds no handlers at all, so they may have been dropped, as HTML and `JSON.stringify` do and `capture()` does not",
);

/// One platform's answers. [`Scene`] tidies the texts, and remembers the costly ones.
trait Semantics<'a> {
    fn hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>>;

    /// What keeps the platform's Testing Library from finding each node.
    fn library_hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        self.hiding(scene)
    }

    /// What keeps each node from being drawn.
    fn undrawn(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        self.hiding(scene)
    }

    fn read_blocks(&self, scene: &Scene<'a>, text_blocks: &mut TextBlocks<'a>);

    /// The role as the platform defines it.
    fn role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str>;

    fn library_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        scene.role(id)
    }

    /// What else a screen reader says of the node, each by its name in an outline.
    fn details(&self, _scene: &Scene<'a>, _id: Id) -> Vec<(&'static str, Value<'a>)> {
        Vec::new()
    }

    /// The nearest ARIA role, for a node that a screen reader announces as more than text.
    fn common_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str>;

    /// Every text that `field` matches on this node.
    fn texts(&self, scene: &Scene<'a>, id: Id, field: Field) -> Vec<&'a str>;

    fn state(&self, scene: &Scene<'a>, id: Id, state: State) -> Flag;

    /// Why the tree cannot say how a state stands.
    fn unwritten(&self, _scene: &Scene<'a>, _id: Id, _state: State) -> Option<&'static str> {
        None
    }

    /// `event` is in camel case: `changeText`.
    fn handling(&self, scene: &Scene<'a>, id: Id, event: &str) -> Handling;

    /// Whether a screen reader says the node's name in place of the text inside it.
    fn speaks_for_content(&self, scene: &Scene<'a>, id: Id) -> bool;

    /// The name that a screen reader says.
    fn spoken_name(&self, scene: &Scene<'a>, id: Id) -> &'a str {
        scene.name(id)
    }

    /// What makes the node invisible to the eye, apart from what its ancestors do.
    fn unseen(&self, scene: &Scene<'a>, id: Id) -> Option<&'static str> {
        scene.hiding(id).map(|hiding| hiding.cause)
    }

    /// Whether a node's own [`Semantics::unseen`] holds for all that is inside it.
    fn unseen_is_inherited(&self) -> bool {
        true
    }

    fn level(&self, scene: &Scene<'a>, id: Id) -> Option<u32> {
        scene.props(id).get("aria-level")?.as_text()?.parse().ok()
    }

    /// Where a slider or a progress bar stands.
    fn range_value(&self, _scene: &Scene<'a>, _id: Id) -> Option<&'a str> {
        None
    }

    fn prop(&self, scene: &Scene<'a>, id: Id, key: &str) -> Option<Value<'a>> {
        scene.props(id).get(key)
    }

    fn style(&self, scene: &Scene<'a>, id: Id, key: &str) -> Option<Value<'a>> {
        crate::engine::tree::style::lookup(scene.props(id).get("style")?, key)
    }
}

/// `onChangeText`, for `changeText`.
fn handler_name(event: &str) -> String {
    let mut letters = event.chars();
    format!("on{}{}", letters.next().unwrap_or_default().to_ascii_uppercase(), letters.as_str())
}
