//! [`Page`]: a DOM tree as a browser hands it to a screen reader.
//!
//! It holds what the audit asks again and again: roles, focus, and who refers to whom.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;

use super::paint::{self, Paint};
use super::{Dom, Element, aria, hiding, names, tags};
use crate::engine::meaning::{Following, Id, Scene};
use crate::engine::tree::Value;
use crate::engine::tree::roles::is_named_by_content;

#[derive(Clone, Copy, Default)]
struct Facts<'a> {
    stated_role: Option<&'a str>,
    role: Option<&'a str>,
    has_aria: bool,
    /// Out of the page for everybody, where `aria-hidden` only hides from screen readers.
    is_removed: bool,
    is_inert: bool,
    is_disabled: bool,
    is_in_svg: bool,
    is_in_component: bool,
}

pub struct Page<'s, 'a> {
    pub scene: &'s Scene<'a>,
    dom: Dom<'a>,
    facts: Vec<Facts<'a>>,
    components: Following,
    controls: OnceCell<Following>,
    /// For each attribute that points at ids, who points at each.
    referrers: RefCell<HashMap<&'static str, HashMap<Id, Id>>>,
    /// Whether each target of `aria-labelledby` has any text. Thousands may share one.
    targets: RefCell<HashMap<Id, bool>>,
    is_react: OnceCell<bool>,
    paints: OnceCell<Vec<Paint>>,
}

impl<'s, 'a> Page<'s, 'a> {
    /// Without `takes_fallbacks`, a list of roles and the publishing roles count as none, as in axe-core.
    pub fn new(scene: &'s Scene<'a>, takes_fallbacks: bool) -> Self {
        let mut page = Self {
            scene,
            dom: Dom::default(),
            facts: Vec::with_capacity(scene.all().len()),
            components: scene.following(|id| is_unrendered(scene.kind(id))),
            controls: OnceCell::new(),
            referrers: RefCell::default(),
            targets: RefCell::default(),
            is_react: OnceCell::new(),
            paints: OnceCell::new(),
        };
        for id in scene.all() {
            page.facts.push(page.inherited(id));
            if scene.node(id).is_some() {
                page.add_own(id, takes_fallbacks);
            }
        }
        page
    }

    fn inherited(&self, id: Id) -> Facts<'a> {
        let Some(parent) = self.scene.parent(id) else { return Facts::default() };
        let (above, element, tag) = (self.facts[parent], self.element(parent), self.scene.kind(id));

        let disables = || element.tag == "fieldset" && element.has("disabled") && tag != "legend";
        Facts {
            is_removed: above.is_removed || hiding::is_folded(self.scene, id),
            is_inert: above.is_inert,
            is_disabled: above.is_disabled || disables(),
            is_in_svg: above.is_in_svg && element.tag != "foreignObject",
            is_in_component: above.is_in_component || self.is_component(parent),
            ..Facts::default()
        }
    }

    fn add_own(&mut self, id: Id, takes_fallbacks: bool) {
        let (scene, element) = (self.scene, self.element(id));
        let facts = &mut self.facts[id];
        facts.has_aria = element.aria_names().next().is_some();
        facts.is_removed = facts.is_removed
            || (scene.hiding(id).is_some() && hiding::removes_itself(scene, id).is_some());
        facts.is_inert |= element.has("inert");
        facts.is_in_svg |= element.tag == "svg";
        let written = element.get("role").unwrap_or_default();
        facts.stated_role = match takes_fallbacks {
            false => aria::role(written).filter(|role| !role.starts_with("doc-")),
            true => written.split_ascii_whitespace().find_map(aria::role),
        };
        let stated = facts.stated_role.filter(|role| !aria::is_presentational(role));
        let decorative = facts
            .stated_role
            .or_else(|| scene.role(id).filter(|role| aria::is_presentational(role)));
        self.facts[id].role = stated
            .or_else(|| decorative.filter(|_| !self.must_be_exposed(id)))
            .or_else(|| self.implicit_role(id));
    }

    /// What it is without a `role`. A plain container is nothing.
    pub fn implicit_role(&self, id: Id) -> Option<&'static str> {
        let role = self.dom.implicit_role(self.scene, id).filter(|role| *role != "generic");
        match self.scene.kind(id) {
            "img" if self.must_be_exposed(id) => Some("img"),
            "input" => role.or(Some("textbox")),
            "summary" => Some("button"),
            // These only style or group text, so they stand between no parent and its child.
            "address" | "blockquote" | "caption" | "code" | "del" | "em" | "hgroup" | "ins"
            | "mark" | "p" | "s" | "strong" | "sub" | "sup" | "time" => None,
            _ => role,
        }
    }

    pub fn element(&self, id: Id) -> Element<'a> {
        Element::at(self.scene, id)
    }

    /// The first word of the `role` attribute that is a role.
    pub fn stated_role(&self, id: Id) -> Option<&'a str> {
        self.facts[id].stated_role
    }

    /// The role that takes effect. A plain container has none.
    pub fn role(&self, id: Id) -> Option<&'a str> {
        self.facts[id].role
    }

    pub fn is_presentational(&self, id: Id) -> bool {
        self.role(id).is_some_and(aria::is_presentational)
    }

    pub fn has_aria(&self, id: Id) -> bool {
        self.facts[id].has_aria
    }

    pub fn is_in_svg(&self, id: Id) -> bool {
        self.facts[id].is_in_svg
    }

    /// Whether a screen reader can meet it.
    pub fn is_exposed(&self, id: Id) -> bool {
        let facts = &self.facts[id];
        !facts.is_removed && !facts.is_inert && self.scene.hiding(id).is_none()
    }

    /// Whether a browser keeps it in the accessibility tree even with no role, or with `none`.
    pub fn must_be_exposed(&self, id: Id) -> bool {
        let is_global = |name| aria::attribute(name).is_some_and(aria::Attribute::is_global);
        self.element(id).aria_names().any(is_global) || self.is_focusable(id)
    }

    /// By script or by pointer, if not by the Tab key.
    pub fn is_focusable(&self, id: Id) -> bool {
        let (element, facts) = (self.element(id), &self.facts[id]);
        let is_field = matches!(element.tag, "button" | "input" | "select" | "textarea");
        let is_natively = is_field
            || element.tag == "summary"
            // A browser supplies the summary.
            || (element.tag == "details" && !self.scene.children(id).any(|child| self.scene.kind(child) == "summary"))
            || (matches!(element.tag, "a" | "area") && element.has("href"));
        let is_invisible =
            || self.scene.hiding(id).is_some_and(|hiding| hiding.cause == hiding::INVISIBLE);
        (is_natively || element.integer("tabindex").is_some())
            && !(is_field && (facts.is_disabled || element.has("disabled")))
            && !(facts.is_removed || facts.is_inert || is_invisible())
    }

    /// The first control inside an element that can take focus.
    pub fn control_inside(&self, id: Id) -> Option<Id> {
        let is_control = |id| self.role(id).is_some_and(aria::is_widget) && self.is_focusable(id);
        self.controls
            .get_or_init(|| self.scene.following(is_control))
            .inside(self.scene.descendants(id))
    }

    /// Whether it stands for markup that the tree does not hold, as in a shallow render.
    pub fn is_component(&self, id: Id) -> bool {
        self.has_component(id..id + 1)
    }

    pub fn has_component(&self, nodes: std::ops::Range<Id>) -> bool {
        self.components.inside(nodes).is_some()
    }

    pub fn is_in_component(&self, id: Id) -> bool {
        self.facts[id].is_in_component
    }

    /// The elements that an attribute of `id` names, as far as they exist.
    pub fn referenced(&self, id: Id, attribute: &str) -> Vec<Id> {
        self.dom.referenced(self.scene, id, attribute)
    }

    /// The element that an id means where `from` is.
    pub fn with_id(&self, from: Id, id: &str) -> Option<Id> {
        self.dom.with_id(self.scene, from, id)
    }

    /// The shadow root or the frame's document that it belongs to.
    pub fn scope(&self, id: Id) -> Option<Id> {
        self.dom.scope(self.scene, id)
    }

    pub fn labels_of(&self, id: Id) -> &[Id] {
        self.dom.labels_of(self.scene, id)
    }

    pub fn control_of(&self, label: Id) -> Option<Id> {
        self.dom.control_of(self.scene, label)
    }

    /// Whether the Tab key stops on it.
    pub fn is_tabbable(&self, id: Id) -> bool {
        let element = self.element(id);
        let is_player = matches!(element.tag, "audio" | "video") && element.has("controls");
        let is_also = is_player
            || element.tag == "iframe"
            || matches!(element.get("contenteditable"), Some("" | "true"));
        let is_reached = || {
            self.is_focusable(id)
                || (is_also && !self.facts[id].is_inert && self.scene.undrawn(id).is_none())
        };
        element.integer("tabindex").is_none_or(|index| index >= 0) && is_reached()
    }

    /// A CSS property with inheritance, and the node that declares it.
    pub fn inherited_style(&self, id: Id, property: &str) -> Option<(Id, &'a str)> {
        super::attributes::inherited(self.scene, id, property)
    }

    pub fn paint(&self, id: Id) -> &Paint {
        &self.paints.get_or_init(|| paint::all(self.scene))[id]
    }

    /// An element whose `attribute` names this one.
    pub fn referrer(&self, id: Id, attribute: &'static str) -> Option<Id> {
        let index = || {
            let sources = self
                .scene
                .all()
                .filter(|&source| self.has_aria(source) || self.scene.kind(source) == "label");
            sources
                .flat_map(|source| {
                    self.referenced(source, attribute)
                        .into_iter()
                        .map(move |target| (target, source))
                })
                .collect()
        };
        self.referrers.borrow_mut().entry(attribute).or_insert_with(index).get(&id).copied()
    }

    /// Whether `aria-label` or `aria-labelledby` gives it any words.
    pub fn has_aria_name(&self, id: Id) -> bool {
        let has_text = |target| {
            let text = || has_words(names::of_target(&self.dom, self.scene, target));
            *self.targets.borrow_mut().entry(target).or_insert_with(text)
        };
        self.element(id).filled("aria-label").is_some()
            || self.referenced(id, "aria-labelledby").into_iter().any(has_text)
    }

    /// Whether its content gives it any words. Under a role such as combobox, content is no name.
    pub fn has_content_name(&self, id: Id) -> bool {
        let scene = self.scene;
        let is_prompted_field = |inner| {
            let element = self.element(inner);
            matches!(element.tag, "input" | "select" | "textarea")
                && self.is_exposed(inner)
                && (element.filled("placeholder").is_some() || element.filled("title").is_some())
        };
        (self.is_presentational(id)
            || self.role(id).is_none_or(|role| role == "text" || is_named_by_content(role)))
            && (scene.children(id).any(|child| scene.text(child).is_some_and(has_words))
                || has_words(names::of_content(&self.dom, scene, id))
                || scene.descendants(id).any(is_prompted_field))
    }

    /// Whether a `label` element that a screen reader can meet gives it any words.
    pub fn has_label(&self, id: Id) -> bool {
        let gives_name = |&label: &Id| {
            self.is_exposed(label) && has_words(names::of_label(&self.dom, self.scene, label, id))
        };
        self.dom.labels_of(self.scene, id).iter().any(gives_name)
    }

    /// An attribute's name as the author of this tree writes it: React's props, or HTML.
    pub fn spell(&self, attribute: &'static str) -> &'static str {
        let is_reacts = |entry: crate::engine::tree::Entry| match entry.value {
            Value::String(_) => matches!(
                entry.key,
                "className" | "htmlFor" | "tabIndex" | "autoComplete" | "defaultValue"
            ),
            _ => entry.key != "computedStyle" && !entry.key.starts_with('@'),
        };
        let is_react = || self.scene.all().any(|id| self.scene.props(id).iter().any(is_reacts));
        match attribute {
            _ if !self.is_react.get_or_init(is_react) => attribute,
            "for" => "htmlFor",
            "tabindex" => "tabIndex",
            "autocomplete" => "autoComplete",
            _ => attribute,
        }
    }
}

/// A React component, or a stub from Vue Test Utils.
fn is_unrendered(kind: &str) -> bool {
    tags::is_component(kind) || kind.ends_with("-stub")
}

fn has_words(text: &str) -> bool {
    crate::engine::meaning::controls::is_speakable(text)
}
