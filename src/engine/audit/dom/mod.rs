//! The rules for DOM trees. They have axe-core's ids, and are meant to reach its verdicts.

mod attributes;
mod autocomplete;
mod headings;
mod images;
mod lists;
mod names;
mod roles;
mod values;

use std::cell::OnceCell;

use super::rule::{Rule, UNRENDERED, Verdict};
use crate::engine::meaning::{Id, Page, Scene, aria};

pub const RULES: [&[Rule]; 8] = [
    names::RULES,
    images::RULES,
    roles::RULES,
    attributes::RULES,
    values::RULES,
    autocomplete::RULES,
    lists::RULES,
    headings::RULES,
];

const NO_PARENT: &str = "the tree is a fragment without its parent";

/// A page, and what the rules work out once for all its nodes.
pub struct Context<'s, 'a> {
    page: Page<'s, 'a>,
    headings: OnceCell<Vec<Id>>,
    loose_items: OnceCell<Vec<Id>>,
}

impl<'s, 'a> std::ops::Deref for Context<'s, 'a> {
    type Target = Page<'s, 'a>;

    fn deref(&self) -> &Self::Target {
        &self.page
    }
}

impl<'s, 'a> Context<'s, 'a> {
    pub fn new(scene: &'s Scene<'a>) -> Self {
        Self { page: Page::new(scene), headings: OnceCell::new(), loose_items: OnceCell::new() }
    }

    fn tag(&self, id: Id) -> &'a str {
        self.scene.kind(id)
    }

    fn states_role(&self, id: Id, roles: &str) -> bool {
        self.stated_role(id).is_some_and(|role| aria::lists(roles, role))
    }

    /// Whether it has a name from the sources that work on every element.
    fn has_author_name(&self, id: Id) -> bool {
        self.has_aria_name(id) || self.element(id).filled("title").is_some()
    }

    /// The verdict on an element that its content can name. A component inside may render some.
    fn named(&self, id: Id, has_name: bool, fail: impl FnOnce() -> Verdict) -> Verdict {
        if !has_name && self.has_component(self.scene.descendants(id)) {
            return Verdict::CannotTell(UNRENDERED);
        }
        self.named_from_outside(id, has_name, fail)
    }

    /// The verdict on an element that needs a name. A component elsewhere may render its label.
    fn named_from_outside(
        &self,
        id: Id,
        has_name: bool,
        fail: impl FnOnce() -> Verdict,
    ) -> Verdict {
        if has_name {
            return Verdict::Pass;
        }
        let element = self.element(id);
        let is_field = matches!(element.tag, "input" | "select" | "textarea");
        let is_linked = element.has("aria-labelledby") || (is_field && element.has("id"));
        if (is_linked && self.has_component(self.scene.all()))
            || (is_field && self.is_in_component(id))
        {
            return Verdict::CannotTell(UNRENDERED);
        }
        fail()
    }

    /// Whether the tree is just a few items, rendered without the list, row or menu that they are
    /// written for, and this is one. A bare `div` around them is Testing Library's container.
    fn is_loose_item(&self, id: Id) -> bool {
        let find = || {
            let elements = |parent: Option<Id>| -> Vec<Id> {
                let is_shown = |&id: &Id| self.scene.node(id).is_some() && self.is_exposed(id);
                self.scene.children(parent).filter(is_shown).collect()
            };
            let top = match elements(None)[..] {
                [only]
                    if matches!(self.tag(only), "div" | "")
                        && self.scene.props(only).is_empty() =>
                {
                    elements(Some(only))
                }
                ref roots => roots.to_vec(),
            };
            let is_item = |&id: &Id| {
                matches!(self.tag(id), "dt" | "dd" | "hr")
                    || self.role(id).is_some_and(|role| {
                        aria::required_parents(role).is_some() || role == "separator"
                    })
            };
            if top.iter().all(is_item) { top } else { Vec::new() }
        };
        self.loose_items.get_or_init(find).binary_search(&id).is_ok()
    }
}
