//! [`Dom`]: a tree's elements, as selectors see them.

use std::fmt;

use selectors::OpaqueElement;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::matching::{ElementSelectorFlags, MatchingContext};

use super::selector::{Name, PageState, PseudoClass, PseudoElement, Types};
use crate::engine::tree::{DOCUMENT, Id, Nodes, POPOVER_OPEN, SHADOW_ROOT, attributes};

#[derive(Clone, Copy, Default)]
struct Links {
    previous: Option<Id>,
    next: Option<Id>,
    scope: Option<Id>,
}

pub struct Dom<'a> {
    pub nodes: Nodes<'a>,
    links: Vec<Links>,
}

impl<'a> Dom<'a> {
    pub fn new(nodes: Nodes<'a>) -> Self {
        let mut dom = Self { links: vec![Links::default(); nodes.all().len()], nodes };
        for parent in std::iter::once(None).chain(dom.nodes.all().map(Some)) {
            let scope = parent.and_then(|parent| match dom.nodes.kind(parent) {
                SHADOW_ROOT | DOCUMENT => Some(parent),
                _ => dom.links[parent].scope,
            });
            let mut previous = None;
            for child in dom.nodes.children(parent) {
                dom.links[child].scope = scope;
                if dom.is_element(child) {
                    dom.links[child].previous = previous;
                    if let Some(previous) = previous.replace(child) {
                        dom.links[previous].next = Some(child);
                    }
                }
            }
        }
        dom
    }

    pub fn is_element(&self, id: Id) -> bool {
        let kind = self.nodes.kind(id);
        !kind.is_empty() && !kind.starts_with('@')
    }

    /// The shadow root or the frame's document that it is in.
    pub fn scope(&self, id: Id) -> Option<Id> {
        self.links[id].scope
    }

    /// The element whose shadow tree it is in.
    pub fn host(&self, id: Id) -> Option<Id> {
        self.nodes.parent(self.scope(id).filter(|&root| self.nodes.kind(root) == SHADOW_ROOT)?)
    }

    pub fn next(&self, id: Id) -> Option<Id> {
        self.links[id].next
    }

    pub fn attribute(&self, id: Id, name: &str) -> Option<&'a str> {
        attributes::get(self.nodes.props(id), name)
    }

    pub fn classes(&self, id: Id) -> std::str::SplitAsciiWhitespace<'a> {
        self.attribute(id, "class").unwrap_or_default().split_ascii_whitespace()
    }

    pub fn may_have_pseudo(&self, id: Id, pseudo: &str) -> bool {
        let (tag, kind) = (self.nodes.kind(id), self.attribute(id, "type").unwrap_or_default());
        if pseudo == "backdrop" {
            return matches!(tag, "dialog" | "video") || self.attribute(id, "popover").is_some();
        }
        super::validity::may_have_pseudo(tag, &kind.to_ascii_lowercase(), pseudo)
    }

    pub fn element(&self, id: Id) -> Element<'_, 'a> {
        Element { dom: self, id }
    }
}

#[derive(Clone, Copy)]
pub struct Element<'d, 'a> {
    dom: &'d Dom<'a>,
    id: Id,
}

impl fmt::Debug for Element<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.tag())
    }
}

impl<'a> Element<'_, 'a> {
    fn tag(self) -> &'a str {
        self.dom.nodes.kind(self.id)
    }

    fn get(self, name: &str) -> Option<&'a str> {
        self.dom.attribute(self.id, name)
    }

    fn at(self, id: Option<Id>) -> Option<Self> {
        id.filter(|&id| self.dom.is_element(id)).map(|id| Self { id, ..self })
    }

    fn holds_at_rest(self, class: &str) -> bool {
        let (nodes, has) = (&self.dom.nodes, |name| self.get(name).is_some());
        let is_field = matches!(self.tag(), "input" | "select" | "textarea");
        let is_checkable = matches!(self.get("type"), Some("checkbox" | "radio"));
        let is_empty = || {
            self.get("value").unwrap_or_default().is_empty()
                && nodes.descendants(self.id).is_empty()
        };
        let is_editable = || {
            (is_field
                && !is_checkable
                && self.tag() != "select"
                && !has("readonly")
                && !self.is_disabled())
                || matches!(self.get("contenteditable"), Some("" | "true"))
        };
        // Of all that can make a field invalid, only a missing value is known.
        let is_missing = |field: Self| {
            let is_unticked =
                field.get("type") == Some("checkbox") && field.get("checked").is_none();
            let is_blank =
                field.get("type").is_none_or(|kind| !matches!(kind, "checkbox" | "radio"))
                    && field.get("value").unwrap_or_default().is_empty()
                    && nodes.descendants(field.id).is_empty();
            field.get("required").is_some() && !field.is_disabled() && (is_unticked || is_blank)
        };
        let is_invalid = || match self.tag() {
            "form" | "fieldset" => {
                nodes.descendants(self.id).any(|id| is_missing(Self { id, ..self }))
            }
            _ => is_missing(self),
        };
        let is_validated = || {
            (is_field && !self.is_disabled() && !has("readonly"))
                || matches!(self.tag(), "form" | "fieldset")
        };
        match class {
            "defined" => true,
            "optional" => is_field && !has("required"),
            "placeholder-shown" => is_field && has("placeholder") && is_empty(),
            "read-write" => is_editable(),
            "read-only" => !is_editable(),
            "default" => has("checked") || has("selected"),
            "indeterminate" => has("indeterminate") || (self.tag() == "progress" && !has("value")),
            "popover-open" => nodes.props(self.id).has(POPOVER_OPEN),
            "invalid" => is_validated() && is_invalid(),
            "valid" => is_validated() && !is_invalid(),
            _ => class.strip_prefix("lang(").is_some_and(|wanted| {
                let wanted = wanted.trim_matches([')', '"', '\'']).to_ascii_lowercase();
                let own = nodes.upward(self.id).find_map(|at| self.dom.attribute(at, "lang"));
                own.is_some_and(|own| {
                    let own = own.to_ascii_lowercase();
                    own == wanted || own.starts_with(&format!("{wanted}-"))
                })
            }),
        }
    }

    fn is_disabled(self) -> bool {
        let nodes = &self.dom.nodes;
        let mut above = nodes.ancestors(self.id).take_while(|&above| nodes.kind(above) != "legend");
        self.get("disabled").is_some()
            || above.any(|above| {
                nodes.kind(above) == "fieldset" && self.dom.attribute(above, "disabled").is_some()
            })
    }
}

impl selectors::Element for Element<'_, '_> {
    type Impl = Types;

    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::new(&self.dom.links[self.id])
    }

    fn parent_element(&self) -> Option<Self> {
        self.at(self.dom.nodes.parent(self.id))
    }

    fn parent_node_is_shadow_root(&self) -> bool {
        self.dom
            .nodes
            .parent(self.id)
            .is_some_and(|parent| self.dom.nodes.kind(parent) == SHADOW_ROOT)
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        self.at(self.dom.host(self.id))
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.at(self.dom.links[self.id].previous)
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.at(self.dom.next(self.id))
    }

    fn first_element_child(&self) -> Option<Self> {
        self.dom.nodes.children(self.id).find_map(|child| self.at(Some(child)))
    }

    fn is_html_element_in_html_document(&self) -> bool {
        true
    }

    fn has_local_name(&self, name: &Name) -> bool {
        self.tag().eq_ignore_ascii_case(&name.0)
    }

    fn has_namespace(&self, _: &Name) -> bool {
        true
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.tag() == other.tag()
    }

    fn attr_matches(
        &self,
        _: &NamespaceConstraint<&Name>,
        name: &Name,
        test: &AttrSelectorOperation<&Name>,
    ) -> bool {
        self.get(&name.0).is_some_and(|value| test.eval_str(value))
    }

    fn match_non_ts_pseudo_class(
        &self,
        class: &PseudoClass,
        context: &mut MatchingContext<Types>,
    ) -> bool {
        let is_control = || {
            matches!(
                self.tag(),
                "button" | "input" | "select" | "textarea" | "option" | "optgroup" | "fieldset"
            )
        };
        let is_rtl = || {
            self.dom.nodes.upward(self.id).find_map(|at| self.dom.attribute(at, "dir"))
                == Some("rtl")
        };
        match &*class.0 {
            name if class.needs_browser() && context.extra_data == PageState::AtRest => {
                self.holds_at_rest(name)
            }
            // The rule is kept with its condition, so the question is whether it could ever apply.
            _ if class.needs_browser() => !context.in_negation(),
            "checked" => {
                self.get(if self.tag() == "option" { "selected" } else { "checked" }).is_some()
            }
            "disabled" => is_control() && self.is_disabled(),
            "enabled" => is_control() && !self.is_disabled(),
            "link" | "any-link" => self.is_link(),
            "dir(ltr)" => !is_rtl(),
            "dir(rtl)" => is_rtl(),
            attribute => self.get(attribute).is_some(),
        }
    }

    fn match_pseudo_element(&self, _: &PseudoElement, _: &mut MatchingContext<Types>) -> bool {
        false
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    fn is_link(&self) -> bool {
        matches!(self.tag(), "a" | "area") && self.get("href").is_some()
    }

    fn is_html_slot_element(&self) -> bool {
        self.tag() == "slot"
    }

    fn assigned_slot(&self) -> Option<Self> {
        let (nodes, name) = (&self.dom.nodes, self.get("slot").unwrap_or_default());
        let root = nodes
            .children(nodes.parent(self.id)?)
            .take(2)
            .find(|&child| nodes.kind(child) == SHADOW_ROOT)?;
        self.at(nodes.descendants(root).find(|&id| {
            nodes.kind(id) == "slot"
                && self.dom.scope(id) == Some(root)
                && self.dom.attribute(id, "name").unwrap_or_default() == name
        }))
    }

    fn has_id(&self, id: &Name, _: CaseSensitivity) -> bool {
        self.get("id") == Some(&id.0)
    }

    fn has_class(&self, name: &Name, _: CaseSensitivity) -> bool {
        self.dom.classes(self.id).any(|class| class == &*name.0)
    }

    fn has_custom_state(&self, _: &Name) -> bool {
        false
    }

    fn imported_part(&self, _: &Name) -> Option<Name> {
        None
    }

    fn is_part(&self, name: &Name) -> bool {
        self.get("part").unwrap_or_default().split_ascii_whitespace().any(|part| part == &*name.0)
    }

    fn is_empty(&self) -> bool {
        self.dom.nodes.children(self.id).all(|child| self.dom.nodes.kind(child).starts_with('@'))
    }

    /// In a fragment each root stands for the page's, so that it gets the page's custom properties.
    fn is_root(&self) -> bool {
        self.tag() == "html"
            || self
                .dom
                .nodes
                .parent(self.id)
                .is_none_or(|parent| self.dom.nodes.kind(parent) == DOCUMENT)
    }

    fn add_element_unique_hashes(&self, _: &mut selectors::bloom::BloomFilter) -> bool {
        false
    }
}
