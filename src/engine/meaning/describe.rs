//! What a person would find a node by: a [`Description`] of it, and its [`Location`].

use std::fmt;

use serde::Serialize;

use super::{Field, Id, Scene};
use crate::engine::css::class_hashes::{PLACEHOLDER, Sureness, redact_name};
use crate::engine::snapshot::quote;
use crate::engine::tree::text::collapse;
use crate::engine::tree::{CSS_RULE, Platform};
use crate::engine::words::clip;

/// How many characters of a text identify it.
const SHOWN: usize = 36;
/// How many nodes are searched for a text, so that describing many nodes stays linear.
const SEARCHED: usize = 200;
/// How many levels of a path are shown, counting from its end.
const PATH_LEVELS: usize = 40;

/// What tells a node from the others. Its texts are cut short.
#[derive(Clone, Debug, Serialize)]
pub enum Description {
    /// `the text "Total"`
    Text(String),
    /// `"Sign in" button`
    Named { name: String, role: String },
    /// `View#total`
    TestId { kind: String, test_id: String },
    /// `the rule ".card"`
    CssRule(String),
    /// `p.note "Total"`; or, if the text is further in, `View around "Total"`.
    Plain { kind: String, text: Option<String>, is_around: bool },
}

/// A node, and the nearest ancestor with a test id or a name: `"Sign in" button in sign-in-form`.
#[derive(Clone, Debug)]
pub struct Location {
    pub node: Description,
    pub landmark: Option<Description>,
}

impl fmt::Display for Description {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => write!(out, "the text {}", quote(text)),
            Self::Named { name, role } => write!(out, "{} {role}", quote(name)),
            Self::TestId { kind, test_id } => write!(out, "{kind}#{test_id}"),
            Self::CssRule(selector) => write!(out, "the rule {}", quote(selector)),
            Self::Plain { kind, text: None, .. } => out.write_str(kind),
            Self::Plain { kind, text: Some(text), is_around } => {
                write!(out, "{kind} {}{}", if *is_around { "around " } else { "" }, quote(text))
            }
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.landmark {
            None => self.node.fmt(out),
            Some(Description::TestId { test_id, .. }) => write!(out, "{} in {test_id}", self.node),
            Some(landmark) => write!(out, "{} in {landmark}", self.node),
        }
    }
}

fn short(text: &str) -> String {
    clip(&collapse(&clip(text, 4 * SHOWN)), SHOWN).into_owned()
}

impl<'a> Scene<'a> {
    /// Where a node is. A text goes by the node that holds it.
    pub fn locate(&self, id: Id) -> Location {
        let id = if self.node(id).is_none() { self.parent(id).unwrap_or(id) } else { id };
        let landmark = |above| self.by_test_id(above).or_else(|| self.by_name(above));
        Location { node: self.describe(id), landmark: self.ancestors(id).find_map(landmark) }
    }

    pub fn describe(&self, id: Id) -> Description {
        if let Some(text) = self.text(id) {
            return Description::Text(short(text));
        }
        if let Some(known) = self.by_name(id).or_else(|| self.by_test_id(id)) {
            return known;
        }
        let (kind, props) = (self.short_kind(id), self.props(id));
        if kind == CSS_RULE {
            return Description::CssRule(short(props.string("selector").unwrap_or_default()));
        }
        let class = props.string("class").or_else(|| props.string("className"));
        let class = class
            .and_then(|class| {
                class
                    .split_whitespace()
                    .find(|class| redact_name(class, Sureness::Likely) != PLACEHOLDER)
            })
            .map(|class| format!(".{}", clip(class, SHOWN)));
        let first = self.first_text(id);
        let is_own =
            |holder| holder == id || self.parent(holder) == Some(id) && self.text(holder).is_some();
        Description::Plain {
            kind: format!("{kind}{}", class.unwrap_or_default()),
            text: first.map(|(_, text)| short(text)),
            is_around: first.is_some_and(|(holder, _)| !is_own(holder)),
        }
    }

    /// `View#sign-in-form > View[2] > Text`, where `[2]` counts siblings of that type from 1.
    pub fn path(&self, id: Id) -> String {
        let step = |id: Id| match (self.test_id(id), self.position_among_its_kind(id)) {
            _ if self.node(id).is_none() => "(text)".to_owned(),
            (Some(test_id), _) => format!("{}#{test_id}", self.short_kind(id)),
            (None, Some(position)) => format!("{}[{position}]", self.short_kind(id)),
            (None, None) => self.short_kind(id).to_owned(),
        };
        let mut steps: Vec<String> =
            std::iter::once(id).chain(self.ancestors(id)).take(PATH_LEVELS).map(step).collect();
        steps.extend((self.depth(id) >= PATH_LEVELS).then(|| "…".to_owned()));
        steps.reverse();
        steps.join(" > ")
    }

    /// The id that a developer gave the node. On iOS a node without one repeats its label there.
    pub fn test_id(&self, id: Id) -> Option<&'a str> {
        let test_id = *self.texts(id, Field::TestId).first()?;
        let is_label =
            self.platform == Platform::Ios && self.texts(id, Field::Label).contains(&test_id);
        Some(test_id).filter(|test_id| !test_id.is_empty() && !is_label)
    }

    /// The type, without the package that a device's classes come with.
    pub fn short_kind(&self, id: Id) -> &'a str {
        let kind = self.kind(id);
        if self.platform.is_device() { super::device::class(kind) } else { kind }
    }

    fn by_name(&self, id: Id) -> Option<Description> {
        let role = self.common_role(id)?;
        let name = Some(self.spoken_name(id)).filter(|name| !name.is_empty())?;
        Some(Description::Named { name: short(name), role: role.to_owned() })
    }

    fn by_test_id(&self, id: Id) -> Option<Description> {
        let test_id = clip(self.test_id(id)?, SHOWN).into_owned();
        Some(Description::TestId { kind: self.short_kind(id).to_owned(), test_id })
    }

    /// The first words at or inside a node, and what holds them.
    pub fn first_text(&self, id: Id) -> Option<(Id, &'a str)> {
        (id..self.descendants(id).end).take(SEARCHED).find_map(|id| Some((id, self.own_words(id)?)))
    }

    /// A text, or on a device what a node shows, if it has words. Icon fonts have none.
    pub fn own_words(&self, id: Id) -> Option<&'a str> {
        let shown = match self.platform.is_device() {
            true => self.texts(id, Field::Text).first().copied(),
            false => self.text(id),
        };
        shown.filter(|text| text.contains(char::is_alphanumeric))
    }
}
