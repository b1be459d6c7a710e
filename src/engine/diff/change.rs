//! [`Change`]: one thing that happened to a tree, as data. `report` puts it into words.

use serde::Serialize;

use super::GroupId;
use crate::engine::css::without_notes;
use crate::engine::layout::{Effect, Looks};
use crate::engine::meaning::{Description, Location};
use crate::engine::snapshot;
use crate::engine::tree::text::around_difference;
use crate::engine::tree::{Arena, Platform, Tree, Value};

/// What a reviewer cares about.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, serde::Deserialize,
)]
pub enum Kind {
    /// The wording of a block
    Text,
    /// A role, label, hint, state, value or hiding; what a control does
    A11y,
    /// Nodes inserted, removed, moved, wrapped, unwrapped or retyped
    Structure,
    /// Any other prop
    Props,
    /// A style or a class
    Style,
}

impl Kind {
    pub const ALL: [Self; 5] = [Self::Text, Self::A11y, Self::Structure, Self::Props, Self::Style];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::A11y => "a11y",
            Self::Structure => "structure",
            Self::Props => "props",
            Self::Style => "style",
        }
    }
}

/// The sort of thing that happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Op {
    Changed,
    /// A prop or a field.
    Added,
    Removed,
    /// A subtree or an item of a list.
    Inserted,
    Moved,
    Reordered,
    Wrapped,
    Unwrapped,
    Retyped,
    Replaced,
}

#[derive(Clone, Debug)]
pub struct Change {
    pub kind: Kind,
    pub op: Op,
    pub what: What,
    pub group: GroupId,
    pub place: Place,
    /// `View#form > Text[2]`, or in a plain value `routes[1].name`. It is empty at the top.
    pub path: String,
    /// Whether users would notice it in what they read or hear.
    pub changes_meaning: bool,
    /// Which node of the old tree it is at, counting from 0, and that node's line in the snapshot.
    pub node: Option<usize>,
    pub line: Option<usize>,
    /// That node's line in the side-by-side view, which breaks long lines at other places.
    pub row: Option<usize>,
    /// Its node or text in the old tree and in the new, in document order.
    pub ids: [Option<usize>; 2],
    /// The prop that it is in, and the last key inside that, if there is one.
    pub keys: Option<Box<[String; 2]>>,
    /// What its group does to this tree on a phone.
    pub looks: Looks,
    pub effect: Option<Box<Effect>>,
}

/// What happened, with the old and the new. An `owner` is the type of the node that has a prop.
#[derive(Clone, Debug, Serialize)]
pub enum What {
    /// The wording of a text block.
    Text {
        old: String,
        new: String,
    },
    /// The CSS inside a `<style>`.
    Css {
        old: String,
        new: String,
    },
    /// A block keeps its wording, but this text in it starts or ends elsewhere.
    Split {
        block: String,
        old: String,
        new: String,
    },
    Type {
        old: String,
        new: String,
    },
    /// Generated ids have other numbers, and every reference still reaches its node.
    Renumbered {
        old: String,
        new: String,
    },
    /// Two lists of classes, or two selectors, that differ only in generated hashes.
    Hashes(Classes),
    Classes {
        owner: String,
        classes: Classes,
    },
    /// The declarations that differ between two `style` attributes. With none, only the spelling does.
    Declarations {
        owner: String,
        changed: Vec<(String, [Option<String>; 2])>,
    },
    /// The declarations that differ in one rule of an entry's own CSS, with no effect on an element.
    Rule {
        selector: String,
        changed: Vec<(String, [Option<String>; 2])>,
    },
    /// The same rules, but in an order that may count, or shared otherwise between the elements.
    Rearranged,
    /// How a node is written, which a browser would show in the same way, as far as is known.
    Written {
        owner: String,
        aspect: Aspect,
        old: String,
        new: String,
    },
    /// What is typed into a password field, which no report quotes.
    Password,
    /// A prop has another spelling of its name, as `className` has in `class`.
    Renamed {
        owner: String,
        old: String,
        new: String,
    },
    /// The lines that differ in a long string, or in one stretch of a text that was not understood.
    Lines {
        owner: String,
        path: String,
        hunks: Vec<[Vec<String>; 2]>,
    },
    /// A key that a style gained or lost.
    StyleKey {
        owner: String,
        key: String,
        value: OwnedValue,
    },
    /// Any other prop, or a part of a plain value. `path` leaves indexes out: `routes[].name`.
    Value {
        owner: String,
        path: String,
        old: Option<OwnedValue>,
        new: Option<OwnedValue>,
    },
    /// A block that came or went at the `text` level.
    Block {
        text: String,
        whole: OwnedValue,
    },
    /// A node that came or went, with the text blocks that did so inside it.
    Subtree {
        node: Description,
        texts: Vec<String>,
        /// What sets it apart, if it has no texts.
        traits: String,
        whole: OwnedValue,
    },
    Moved {
        node: Description,
        to: Destination,
    },
    /// Siblings in another order. `ranks` has the new place of each, in their old order.
    Reordered {
        first: Description,
        ranks: Vec<usize>,
        is_reversed: bool,
    },
    /// A chain of wrappers that came or went, from the outermost.
    Wrappers {
        chain: Vec<Wrapper>,
        is_root: bool,
    },
    /// The two trees are of different sorts.
    Replaced {
        old: Sort,
        new: Sort,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub enum Aspect {
    Whitespace,
    /// Escaping and end tags.
    Syntax,
    /// Where one string among a component's children ends and the next starts.
    Strings,
    /// How a prop comes to the same thing: the layers of a style, or the spaces in inner HTML.
    Layers,
}

#[derive(Clone, Debug, Serialize)]
pub struct Classes {
    pub old: String,
    pub new: String,
    pub went: Vec<String>,
    pub came: Vec<String>,
}

/// Where a node moved. A parent of `None` is the top level.
#[derive(Clone, Debug, Serialize)]
pub enum Destination {
    OtherParent { from: Option<Description>, into: Option<Description> },
    Before(Description),
    End,
}

#[derive(Clone, Debug, Serialize)]
pub struct Wrapper {
    pub kind: String,
    /// The node without its children, and without its styles unless they hide it.
    pub bare: OwnedValue,
    pub styles: Vec<OwnedValue>,
    pub style_keys: Vec<String>,
    /// Its most telling props, for when they are too many to print.
    pub traits: String,
}

#[derive(Clone, Debug, Serialize)]
pub enum Sort {
    Outline,
    View { platform: &'static str, is_empty: bool },
    Value(OwnedValue),
    Text,
}

/// Where a change is. Something that came or went is placed by what stands near it.
#[derive(Clone, Debug)]
pub enum Place {
    /// The whole tree.
    Root,
    /// Among the tree's roots.
    TopLevel,
    At(Location),
    After(Location),
    Before(Location),
    Inside(Location),
    /// Around this node, and so many of its siblings.
    Around(Location, usize),
    /// At the change's path in a plain value.
    InValue,
}

/// A value that outlives its tree.
#[derive(Clone, Debug, Serialize)]
pub struct OwnedValue {
    /// On one line in the syntax of snapshots, and cut short if it is long.
    pub inline: String,
    /// The whole of a string, or of a literal such as `NaN`.
    pub text: Option<String>,
    pub is_string: bool,
    /// A hash of the whole value, which tells two long ones apart.
    digest: u64,
}

impl Change {
    /// A change to the whole tree, until it is given a place.
    pub(super) fn new(kind: Kind, op: Op, what: What) -> Self {
        Self {
            kind,
            op,
            group: GroupId::of(kind, op, &what),
            what,
            place: Place::Root,
            path: String::new(),
            changes_meaning: matches!(kind, Kind::Text | Kind::A11y),
            node: None,
            line: None,
            row: None,
            ids: [None; 2],
            keys: None,
            looks: Looks::Unknown,
            effect: None,
        }
    }

    /// The same change, where its effect has shown it to be of another kind.
    pub(super) fn with_kind(&self, kind: Kind) -> Self {
        Self {
            kind,
            group: GroupId::of(kind, self.op, &self.what),
            changes_meaning: true,
            ..self.clone()
        }
    }

    /// The two strings, if it is a change from one to another.
    pub fn strings(&self) -> Option<[&str; 2]> {
        match &self.what {
            What::Text { old, new }
            | What::Css { old, new }
            | What::Hashes(Classes { old, new, .. })
            | What::Classes { classes: Classes { old, new, .. }, .. } => Some([old, new]),
            What::Value { old: Some(old), new: Some(new), .. } => {
                Some([old.text.as_ref()?, new.text.as_ref()?])
            }
            _ => None,
        }
    }
}

impl OwnedValue {
    pub(super) fn of(value: Value) -> Self {
        Self {
            inline: snapshot::inline(value),
            text: match value {
                Value::String(text) | Value::Literal(text) => Some(text.to_owned()),
                _ => None,
            },
            is_string: value.as_str().is_some(),
            digest: xxhash_rust::xxh3::xxh3_64(whole(value).as_bytes()),
        }
    }

    /// Without the notes that a value in `@css` may have.
    pub(super) fn of_css(value: Value) -> Self {
        fn bare<'a>(arena: &'a Arena, value: Value<'a>) -> Value<'a> {
            match value {
                Value::String(text) => Value::String(arena.alloc_str(&without_notes(text, false))),
                Value::Object(all) => {
                    Value::Object(all.filter_map(arena, |one| Some(bare(arena, one.value))))
                }
                other => other,
            }
        }
        Self::of(bare(&Arena::new(), value))
    }

    /// Long values are cut around their difference, so that the two never print alike.
    pub(super) fn of_both(values: [Option<Value>; 2], is_css: bool) -> [Option<Self>; 2] {
        let mut both = values.map(|value| value.map(if is_css { Self::of_css } else { Self::of }));
        let ([Some(old), Some(new)], [Some(was), Some(is)]) = (&mut both, values) else {
            return both;
        };
        if let (true, Some(was), Some(is)) =
            (is_css && old.text == new.text, was.as_str(), is.as_str())
        {
            return [was, is].map(|text| Some(Self::of(Value::String(&without_notes(text, true)))));
        }
        if !(old.is_string && new.is_string)
            && (old.inline.contains('…') || new.inline.contains('…'))
        {
            let [was, is] = [was, is].map(|value| {
                let text = whole(value);
                let lines = text.lines().skip(1).map(|line| line.trim_start_matches([' ', '|']));
                lines.collect::<Vec<_>>().join(" ")
            });
            [old.inline, new.inline] = around_difference(&was, &is, 60);
        }
        both
    }
}

fn whole(value: Value) -> String {
    let mut text = String::new();
    snapshot::print(Tree::Value(value), snapshot::Options::default(), &mut text);
    text
}

impl Sort {
    pub(super) fn of(tree: Tree) -> Self {
        match tree {
            Tree::View(view) if view.platform == Platform::Outline => Self::Outline,
            Tree::View(view) => {
                Self::View { platform: view.platform.name(), is_empty: view.roots.is_empty() }
            }
            Tree::Value(value) => Self::Value(OwnedValue::of(value)),
            Tree::Text(_) => Self::Text,
        }
    }
}
