//! Form controls: their labels, values and states.

use std::collections::HashMap;

use super::Dom;
use super::attributes::Element;
use crate::engine::meaning::{Flag, Id, Scene, State};
use crate::engine::tree::{ASSIGNED, DOCUMENT, SHADOW_ROOT, Value};

pub fn is_labelable(element: Element) -> bool {
    matches!(element.tag, "button" | "meter" | "output" | "progress" | "select" | "textarea")
        || (element.tag == "input" && element.input_type() != "hidden")
}

impl<'a> Dom<'a> {
    /// The element that `id` means where the node `from` is.
    pub fn with_id(&self, scene: &Scene<'a>, from: Id, id: &str) -> Option<Id> {
        // In reverse, so that the first of several stays.
        let all = || {
            scene
                .all()
                .rev()
                .filter_map(|at| {
                    Some(((self.scope(scene, at), Element::at(scene, at).get("id")?), at))
                })
                .collect()
        };
        self.ids.get_or_init(all).get(&(self.scope(scene, from), id)).copied()
    }

    /// The shadow root or the frame's document that a node belongs to.
    pub fn scope(&self, scene: &Scene<'a>, id: Id) -> Option<Id> {
        self.scopes.get_or_init(|| {
            let mut scopes: Vec<Option<Id>> = Vec::with_capacity(scene.all().len());
            for id in scene.all() {
                scopes.push(scene.parent(id).and_then(|parent| match scene.kind(parent) {
                    SHADOW_ROOT | DOCUMENT => Some(parent),
                    "slot" if scene.props(parent).has(ASSIGNED) => scopes[scopes[parent]?],
                    _ => scopes[parent],
                }));
            }
            scopes
        })[id]
    }

    /// The elements that an attribute such as `aria-labelledby` names, as far as they exist.
    pub fn referenced(&self, scene: &Scene<'a>, id: Id, attribute: &str) -> Vec<Id> {
        let ids =
            Element::at(scene, id).get(attribute).unwrap_or_default().split_ascii_whitespace();
        ids.filter_map(|target| self.with_id(scene, id, target)).collect()
    }

    /// The control that a `label` element is for.
    pub fn control_of(&self, scene: &Scene<'a>, label: Id) -> Option<Id> {
        let is_control = |id: &Id| is_labelable(Element::at(scene, *id));
        match Element::at(scene, label).get("for") {
            Some(target) => self.with_id(scene, label, target).filter(is_control),
            None => scene.descendants(label).find(is_control),
        }
    }

    /// The `label` elements of a control.
    pub fn labels_of(&self, scene: &Scene<'a>, control: Id) -> &[Id] {
        let all = self.labels.get_or_init(|| {
            let mut all: HashMap<Id, Vec<Id>> = HashMap::new();
            for label in scene.all().filter(|&id| scene.kind(id) == "label") {
                self.control_of(scene, label)
                    .into_iter()
                    .for_each(|control| all.entry(control).or_default().push(label));
            }
            all
        });
        all.get(&control).map_or(&[], Vec::as_slice)
    }

    /// What `label` matches: each label's raw text, all of them joined, and `aria-label`.
    pub fn label_texts(&self, scene: &Scene<'a>, id: Id) -> Vec<&'a str> {
        let element = Element::at(scene, id);
        let labels = match element.get("aria-labelledby") {
            Some(ids) if !ids.is_empty() => self.referenced(scene, id, "aria-labelledby"),
            _ => self.labels_of(scene, id).to_vec(),
        };
        let mut texts: Vec<&str> = labels
            .into_iter()
            .map(|label| label_text(scene, label))
            .filter(|text| !text.is_empty())
            .collect();
        let singles = texts.clone();
        if singles.len() > 1 {
            texts.insert(0, scene.arena.alloc_str(&singles.join(" ")));
        }
        // Testing Library also tries the labels joined with each one left out.
        for left_out in (0..singles.len()).filter(|_| (3..=8).contains(&singles.len())) {
            texts.push(
                scene.arena.alloc_str(
                    &[&singles[..left_out], &singles[left_out + 1..]].concat().join(" "),
                ),
            );
        }
        texts.extend(element.get("aria-label"));
        texts
    }

    /// The options that a `select` shows as chosen.
    pub fn chosen(&self, scene: &Scene<'a>, select: Id) -> std::rc::Rc<Vec<Id>> {
        self.choices
            .borrow_mut()
            .entry(select)
            .or_insert_with(|| choose(scene, select).into())
            .clone()
    }

    /// What the control displays: for a `select`, the text of each chosen option.
    pub fn values(&self, scene: &Scene<'a>, id: Id) -> Vec<&'a str> {
        let element = Element::at(scene, id);
        match (element.tag, element.get("value")) {
            ("select", _) => {
                self.chosen(scene, id).iter().map(|&option| scene.content(option)).collect()
            }
            ("textarea", value) => vec![value.unwrap_or_else(|| scene.content(id))],
            ("input", Some(value)) => vec![value],
            ("input", None) => vec![match element.input_type() {
                "checkbox" | "radio" => "on",
                "color" => "#000000",
                "range" => {
                    let bound = |name, default| {
                        element.get(name).and_then(|text| text.parse().ok()).unwrap_or(default)
                    };
                    crate::engine::tree::Number::float(
                        scene.arena,
                        f64::midpoint(bound("min", 0.0), bound("max", 100.0)),
                    )
                    .as_str()
                }
                _ => "",
            }],
            _ => Vec::new(),
        }
    }

    /// A native state wins over an ARIA one.
    pub fn flag(&self, scene: &Scene<'a>, id: Id, state: State) -> Flag {
        let element = Element::at(scene, id);
        let aria = match element.get(state.aria()) {
            Some(value @ ("true" | "false")) => Flag::Is(value == "true"),
            Some("mixed") => Flag::Mixed,
            _ => Flag::Unset,
        };
        let is_tickable =
            element.tag == "input" && matches!(element.input_type(), "checkbox" | "radio");
        match state {
            State::Disabled => Flag::Is(aria == Flag::Is(true) || is_disabled(scene, id)),
            State::Checked if is_tickable && element.has("indeterminate") => Flag::Mixed,
            State::Checked if is_tickable => Flag::Is(element.has("checked")),
            State::Selected if element.tag == "option" => {
                Flag::Is(match scene.ancestors(id).find(|&above| scene.kind(above) == "select") {
                    Some(select) => self.chosen(scene, select).binary_search(&id).is_ok(),
                    None => element.has("selected"),
                })
            }
            State::Expanded
                if element.tag == "summary"
                    && aria == Flag::Unset
                    && scene.version.outlines_details() =>
            {
                let details = scene.parent(id).filter(|&parent| scene.kind(parent) == "details");
                details.map_or(aria, |details| Flag::Is(Element::at(scene, details).has("open")))
            }
            State::Busy => Flag::Is(aria == Flag::Is(true)),
            _ => aria,
        }
    }
}

/// Whether HTML disables a control: itself, or through a `fieldset` outside that one's legend.
pub fn is_disabled(scene: &Scene, id: Id) -> bool {
    let has_attribute = |id| Element::at(scene, id).has("disabled");
    let disables = |above: Id| match scene.kind(above) {
        "fieldset" => {
            let legend = || scene.children(above).find(|&child| scene.kind(child) == "legend");
            has_attribute(above)
                && !legend().is_some_and(|legend| scene.descendants(legend).contains(&id))
        }
        "select" | "optgroup" => has_attribute(above),
        _ => false,
    };
    matches!(
        scene.kind(id),
        "button" | "fieldset" | "input" | "optgroup" | "option" | "select" | "textarea"
    ) && (has_attribute(id) || scene.ancestors(id).any(disables))
}

fn choose(scene: &Scene, select: Id) -> Vec<Id> {
    let element = Element::at(scene, select);
    let options = || scene.descendants(select).filter(|&id| scene.kind(id) == "option");
    let value_of = |option| {
        Element::at(scene, option).get("value").unwrap_or_else(|| scene.content(option).trim())
    };
    // React chooses with the select's own prop.
    let mut chosen: Vec<Id> = match scene
        .props(select)
        .defined("value")
        .or_else(|| scene.props(select).defined("defaultValue"))
    {
        Some(Value::List(wanted)) => options()
            .filter(|&option| wanted.iter().any(|one| one.as_text() == Some(value_of(option))))
            .collect(),
        Some(wanted) => {
            options().filter(|&option| wanted.as_text() == Some(value_of(option))).take(1).collect()
        }
        None => Vec::new(),
    };
    if chosen.is_empty() {
        chosen = options().filter(|&option| Element::at(scene, option).has("selected")).collect();
    }
    if element.has("multiple") {
        return chosen;
    }
    let is_dropdown =
        element.get("size").and_then(|size| size.parse::<u32>().ok()).is_none_or(|size| size <= 1);
    let first_enabled =
        || options().find(|&option| is_dropdown && !Element::at(scene, option).has("disabled"));
    chosen.pop().or_else(first_enabled).into_iter().collect()
}

/// A label's text without that of the controls in it.
fn label_text<'a>(scene: &Scene<'a>, label: Id) -> &'a str {
    if scene.kind(label) != "label" {
        let value = Element::at(scene, label)
            .get("value")
            .filter(|value| !value.is_empty() && is_labelable(Element::at(scene, label)));
        return value.unwrap_or_else(|| scene.content(label));
    }
    let (mut text, mut id) = (String::new(), label + 1);
    while scene.descendants(label).contains(&id) {
        text.push_str(scene.text(id).unwrap_or_default());
        id = if is_labelable(Element::at(scene, id)) { scene.descendants(id).end } else { id + 1 };
    }
    scene.arena.alloc_str(&text)
}
