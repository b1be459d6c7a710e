//! The rules for DOM trees. They have axe-core's ids, and are meant to reach its verdicts.

mod attributes;
mod autocomplete;
mod conformance;
mod document;
mod headings;
mod images;
mod keyboard;
mod labels;
mod landmarks;
mod legibility;
mod lists;
mod media;
mod names;
mod roles;
mod tables;
mod values;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use super::rule::{Rule, UNRENDERED, Verdict};
use crate::engine::meaning::{Following, Id, Page, Scene, aria};
use crate::engine::tree::tags::is_component;

pub const RULES: [&[Rule]; 16] = [
    names::RULES,
    images::RULES,
    roles::RULES,
    attributes::RULES,
    values::RULES,
    autocomplete::RULES,
    lists::RULES,
    headings::RULES,
    labels::RULES,
    conformance::RULES,
    keyboard::RULES,
    landmarks::RULES,
    tables::RULES,
    media::RULES,
    legibility::RULES,
    document::RULES,
];

const NO_PARENT: &str = "the tree is a fragment without its parent";

/// A page, and what the rules work out once for all its nodes.
pub struct Context<'s, 'a> {
    page: Page<'s, 'a>,
    headings: OnceCell<Vec<Id>>,
    loose_items: OnceCell<Vec<Id>>,
    regions: OnceCell<Following>,
    texts: OnceCell<Following>,
    tab_stops: OnceCell<Following>,
    has_open_modal: OnceCell<bool>,
    has_forced_style: OnceCell<bool>,
    is_whole: bool,
    /// For each topic, the first element with each key.
    firsts: RefCell<HashMap<&'static str, HashMap<String, Id>>>,
}

impl<'s, 'a> std::ops::Deref for Context<'s, 'a> {
    type Target = Page<'s, 'a>;

    fn deref(&self) -> &Self::Target {
        &self.page
    }
}

impl<'s, 'a> Context<'s, 'a> {
    pub fn new(scene: &'s Scene<'a>, ruleset: u8) -> Self {
        Self {
            page: Page::new(scene, ruleset > 1),
            headings: OnceCell::new(),
            loose_items: OnceCell::new(),
            regions: OnceCell::new(),
            texts: OnceCell::new(),
            tab_stops: OnceCell::new(),
            has_open_modal: OnceCell::new(),
            has_forced_style: OnceCell::new(),
            is_whole: scene.children(None).any(|root| scene.kind(root) == "html")
                && !scene.all().any(|id| is_component(scene.kind(id))),
            firsts: RefCell::default(),
        }
    }

    fn tag(&self, id: Id) -> &'a str {
        self.scene.kind(id)
    }

    fn states_role(&self, id: Id, roles: &str) -> bool {
        self.stated_role(id).is_some_and(|role| aria::lists(roles, role))
    }

    /// Whether the tree is a whole page, and not a part of one.
    fn is_whole(&self) -> bool {
        self.is_whole
    }

    fn is_page(&self, id: Id) -> bool {
        self.is_whole && self.tag(id) == "html" && self.scene.parent(id).is_none()
    }

    /// Whether a screen reader can meet some element that passes `test`.
    fn shows(&self, test: impl Fn(Id) -> bool) -> bool {
        self.scene.all().any(|id| self.is_exposed(id) && test(id))
    }

    fn has_open_modal(&self) -> bool {
        *self.has_open_modal.get_or_init(|| {
            self.shows(|id| matches!(self.role(id), Some("dialog" | "alertdialog")))
        })
    }

    fn has_forced_style(&self) -> bool {
        *self.has_forced_style.get_or_init(|| {
            self.scene.all().any(|id| {
                self.scene.props(id).string("style").is_some_and(|style| style.contains('!'))
            })
        })
    }

    fn has_text(&self, id: Id) -> bool {
        let is_text = |at| {
            self.scene.text(at).is_some_and(|text| !text.trim().is_empty()) && self.is_exposed(at)
        };
        self.texts
            .get_or_init(|| self.scene.following(is_text))
            .inside(self.scene.descendants(id))
            .is_some()
    }

    /// An icon font's glyph is no letter or digit.
    fn has_own_text(&self, id: Id) -> bool {
        self.scene.children(id).any(|child| {
            self.scene.text(child).is_some_and(|text| text.contains(char::is_alphanumeric))
        })
    }

    fn holds_tab_stop(&self, id: Id) -> bool {
        self.tab_stops
            .get_or_init(|| self.scene.following(|at| self.is_tabbable(at)))
            .inside(self.scene.descendants(id))
            .is_some()
    }

    /// The first element that `key_of` gives `key`. Each `topic` has one `key_of`.
    fn first_with(
        &self,
        topic: &'static str,
        key: &str,
        key_of: impl Fn(&Self, Id) -> Option<String>,
    ) -> Option<Id> {
        if !self.firsts.borrow().contains_key(topic) {
            // In reverse, so that the first of several stays.
            let all =
                self.scene.all().rev().filter_map(|id| Some((key_of(self, id)?, id))).collect();
            self.firsts.borrow_mut().insert(topic, all);
        }
        self.firsts.borrow()[topic].get(key).copied()
    }

    /// Fails an element if an earlier one that a screen reader can meet has the same key.
    fn unique(
        &self,
        id: Id,
        topic: &'static str,
        key_of: impl Fn(&Self, Id) -> Option<String>,
        message: &str,
        fix: &str,
    ) -> Verdict {
        let exposed = |page: &Self, at| key_of(page, at).filter(|_| page.is_exposed(at));
        match key_of(self, id) {
            Some(key) => {
                Verdict::unless(self.first_with(topic, &key, exposed) == Some(id), message, fix)
            }
            None => Verdict::Inapplicable,
        }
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
