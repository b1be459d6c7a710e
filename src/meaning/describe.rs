//! Nodes in the words that a person would use to find them.

use super::{Field, Id, Scene};
use crate::snapshot::quote;
use crate::tree::text::collapse;
use crate::tree::{CSS_RULE, Platform};
use crate::words::clip;

/// How many characters of a text identify it.
const SHOWN: usize = 36;
/// How many nodes are searched for a text, so that describing many nodes stays linear.
const SEARCHED: usize = 200;
/// How many levels of a path are shown, counting from its end.
const PATH_LEVELS: usize = 40;

fn short(text: &str) -> String {
    quote(&clip(&collapse(&clip(text, 4 * SHOWN)), SHOWN))
}

impl<'a> Scene<'a> {
    /// `"Sign in" button in sign-in-form`.
    pub fn locate(&self, id: Id) -> String {
        let id = if self.node(id).is_none() { self.parent(id).unwrap_or(id) } else { id };
        match self.ancestors(id).find_map(|above| self.landmark(above)) {
            Some(landmark) => format!("{} in {landmark}", self.describe(id)),
            None => self.describe(id),
        }
    }

    /// `"Sign in" button`, `View#total`, `Text "Total"`, `View around "Total"`.
    pub fn describe(&self, id: Id) -> String {
        let kind = self.short_kind(id);
        if let Some(text) = self.text(id) {
            return format!("the text {}", short(text));
        }
        match (self.named_role(id), self.test_id(id)) {
            (Some(named), _) => named,
            (None, Some(test_id)) => format!("{kind}#{}", clip(test_id, SHOWN)),
            (None, None) if kind == CSS_RULE => {
                format!("the rule {}", short(self.props(id).string("selector").unwrap_or_default()))
            }
            (None, None) => {
                let class =
                    self.props(id).string("class").or_else(|| self.props(id).string("className"));
                let class = class
                    .and_then(|class| class.split_whitespace().next())
                    .map(|class| format!(".{}", clip(class, SHOWN)));
                let kind = format!("{kind}{}", class.unwrap_or_default());
                match self.first_text(id) {
                    Some((holder, text))
                        if holder == id
                            || self.parent(holder) == Some(id) && self.text(holder).is_some() =>
                    {
                        format!("{kind} {}", short(text))
                    }
                    Some((_, text)) => format!("{kind} around {}", short(text)),
                    None => kind,
                }
            }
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

    fn named_role(&self, id: Id) -> Option<String> {
        let role = self.common_role(id)?;
        Some(self.spoken_name(id))
            .filter(|name| !name.is_empty())
            .map(|name| format!("{} {role}", short(name)))
    }

    fn landmark(&self, id: Id) -> Option<String> {
        self.test_id(id)
            .map(|test_id| clip(test_id, SHOWN).into_owned())
            .or_else(|| self.named_role(id))
    }

    /// The first words at or inside a node, and what holds them. Icon fonts have no words.
    pub fn first_text(&self, id: Id) -> Option<(Id, &'a str)> {
        let shown = |id: Id| match self.platform.is_device() {
            true => self.texts(id, Field::Text).first().copied(),
            false => self.text(id),
        };
        let mut texts =
            (id..self.descendants(id).end).take(SEARCHED).filter_map(|id| Some((id, shown(id)?)));
        texts.find(|(_, text)| text.contains(char::is_alphanumeric))
    }
}
