//! The engine's choices as values of flags, each with its line of `--help`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::engine::config::Obsolete;
use crate::engine::diff::Kind;
use crate::engine::meaning::Order;
use crate::engine::read::InputFormat;
use crate::engine::tree::Level;

pub trait FlagValue: Copy + PartialEq + Send + Sync + 'static {
    /// Each value, its name and its help.
    const ALL: &[(Self, &str, &str)];
}

pub fn parser<T: FlagValue>() -> impl TypedValueParser<Value = T> {
    let values = T::ALL.iter().map(|&(_, name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).try_map(|given| {
        T::ALL
            .iter()
            .find(|(_, name, _)| *name == given)
            .map(|&(value, ..)| value)
            .ok_or("unknown value")
    })
}

pub fn name_of<T: FlagValue>(value: T) -> &'static str {
    T::ALL.iter().find(|(known, ..)| *known == value).map_or("", |(_, name, _)| name)
}

impl FlagValue for Kind {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Text, "text", "The wording of a block"),
        (Self::A11y, "a11y", "A role, label, hint, state, value or hiding; what a control does"),
        (
            Self::Structure,
            "structure",
            "Nodes inserted, removed, moved, wrapped, unwrapped or retyped",
        ),
        (Self::Props, "props", "Any other prop"),
        (Self::Style, "style", "A style or a class"),
    ];
}

impl FlagValue for Level {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Full, "full", "Every node, prop and style"),
        (
            Self::Outline,
            "outline",
            "The roles, names, states and text that a screen reader would meet",
        ),
        (Self::Text, "text", "The text blocks in reading order"),
    ];
}

impl FlagValue for Order {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Bfs, "bfs", "Breadth-first: the blocks nearest the root come first"),
        (Self::Reading, "reading", "Document order, as a person reads the screen"),
    ];
}

impl FlagValue for InputFormat {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Json, "json", "JSON of any kind that treecheck knows"),
        (Self::React, "react", "JSON from a React renderer or from Enzyme"),
        (Self::Value, "value", "JSON as a plain value, whatever it looks like"),
        (Self::Snap, "snap", "A Jest or Vitest snapshot file, or markup as they print it"),
        (Self::Html, "html", "An HTML page or fragment"),
        (Self::Device, "device", "An Android or iOS hierarchy, in XML or JSON"),
        (Self::Tree, "tree", "A treecheck snapshot"),
        (Self::Text, "text", "Any text, line by line"),
    ];
}

impl FlagValue for Obsolete {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Fail, "fail", "Report it, and fail"),
        (Self::Warn, "warn", "Report it, and pass"),
        (Self::Ignore, "ignore", "Say nothing"),
    ];
}
