//! The accessible name, by the steps of the W3C's "Accessible Name and Description Computation".

use std::collections::HashSet;

use super::attributes::Element;
use super::{Dom, roles, tags};
use crate::engine::meaning::{Flag, Id, Scene, State};

/// How a node came to be read for some name.
#[derive(Clone, Copy, Default)]
struct Via {
    /// It is inside the node being named, or inside one of its labels.
    content: bool,
    /// `aria-labelledby` points straight at it.
    reference: bool,
    /// It is inside something hidden that `aria-labelledby` points at, so hidden parts count.
    hidden_reference: bool,
}

struct Walk<'s, 'a> {
    dom: &'s Dom<'a>,
    scene: &'s Scene<'a>,
    /// Each node gives its text once, which also ends cycles of references.
    read: HashSet<Id>,
    followed: HashSet<Id>,
    depth: usize,
    /// Whether an empty part gives its `title`, as in a browser. In Testing Library it does not.
    reads_titles: bool,
}

pub fn of<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id) -> &'a str {
    let walk = || {
        &*scene.arena.alloc_str(
            &Walk { reads_titles: false, ..Walk::new(dom, scene) }.text(id, Via::default()),
        )
    };
    let labels = dom.referenced(scene, id, "aria-labelledby");
    let is_apart = |&label: &Id| !(label..scene.descendants(label).end).contains(&id);
    if labels.is_empty() || !labels.iter().all(is_apart) || super::hides_itself(scene, id) {
        return walk();
    }
    // Many controls may share one large label.
    let known = dom.names.borrow().get(&labels).copied();
    known.unwrap_or_else(|| {
        let name = walk();
        dom.names.borrow_mut().insert(labels, name);
        name
    })
}

/// What an element's content would give its name.
pub fn of_content<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id) -> String {
    Walk::new(dom, scene).content(id, false)
}

/// What an element gives the name of one whose `aria-labelledby` points at it.
pub fn of_target<'a>(dom: &Dom<'a>, scene: &Scene<'a>, target: Id) -> String {
    Walk::new(dom, scene).text(target, Via { reference: true, ..Via::default() })
}

/// What a `label` element gives the name of its control.
pub fn of_label<'a>(dom: &Dom<'a>, scene: &Scene<'a>, label: Id, control: Id) -> String {
    let mut walk = Walk::new(dom, scene);
    walk.read.insert(control);
    walk.text(label, Via { content: true, ..Via::default() })
}

impl<'s, 'a> Walk<'s, 'a> {
    fn new(dom: &'s Dom<'a>, scene: &'s Scene<'a>) -> Self {
        Self {
            dom,
            scene,
            read: HashSet::new(),
            followed: HashSet::new(),
            depth: 0,
            reads_titles: true,
        }
    }

    fn text(&mut self, id: Id, via: Via) -> String {
        // References can chain further than any tree is deep.
        if self.depth > crate::engine::tree::MAX_DEPTH {
            return String::new();
        }
        self.depth += 1;
        let text = self.alternative(id, via);
        self.depth -= 1;
        text
    }

    fn alternative(&mut self, id: Id, via: Via) -> String {
        let (scene, element) = (self.scene, Element::at(self.scene, id));
        if let Some(text) = scene.text(id) {
            return text.to_owned();
        }
        let is_skipped = super::hides_itself(scene, id) && !via.reference && !via.hidden_reference;
        if self.read.contains(&id)
            || is_skipped
            || (via.content && tags::is_never_shown(element.tag))
        {
            return String::new();
        }
        let targets = if via.reference {
            Vec::new()
        } else {
            self.dom.referenced(scene, id, "aria-labelledby")
        };
        if !targets.is_empty() && self.followed.insert(id) {
            let via = Via { content: false, reference: true, hidden_reference: false };
            return targets
                .into_iter()
                .map(|target| self.text(target, via))
                .collect::<Vec<_>>()
                .join(" ");
        }
        self.read.insert(id);
        let role = scene.role(id).unwrap_or_default();
        if via.content
            && let Some(value) = self.embedded_value(id, role)
        {
            return value;
        }
        if let Some(label) = element.filled("aria-label") {
            return label.to_owned();
        }
        let is_decoration = matches!(element.get("role"), Some("none" | "presentation"));
        let own = if is_decoration { None } else { self.native_source(id, element) };
        let own = own.or_else(|| via.reference.then(|| self.embedded_value(id, role)).flatten());
        let has_content = via.content
            || via.reference
            || roles::is_named_by_content(role)
            || matches!(element.tag, "button" | "summary" | "legend" | "caption");
        let hidden_reference =
            via.hidden_reference || (via.reference && super::hides_itself(scene, id));
        let content = || {
            (has_content && role != "menu").then(|| self.content(id, hidden_reference)).filter(
                |text| match via.content {
                    true => !text.is_empty() || !self.reads_titles,
                    false => !text.trim().is_empty(),
                },
            )
        };
        let title = element.filled("title").filter(|_| !via.content || role != "presentation");
        own.or_else(content).or_else(|| title.map(str::to_owned)).unwrap_or_default()
    }

    /// A control inside a label gives its value, not its name.
    fn embedded_value(&mut self, id: Id, role: &str) -> Option<String> {
        let (scene, element) = (self.scene, Element::at(self.scene, id));
        let is_field = matches!(element.tag, "input" | "textarea" | "select");
        match role {
            _ if roles::is_range(role) => {
                Some(scene.range_value(id).unwrap_or_default().to_owned())
            }
            "textbox" | "searchbox" | "combobox" | "listbox" if is_field => {
                Some(self.dom.values(scene, id).join(" "))
            }
            "textbox" | "searchbox" => Some(scene.content(id).to_owned()),
            "combobox" | "listbox" => {
                let chosen = scene
                    .descendants(id)
                    .filter(|&option| scene.state(option, State::Selected) == Flag::Is(true));
                Some(chosen.map(|option| scene.content(option)).collect::<Vec<_>>().join(" "))
            }
            _ => None,
        }
    }

    /// The name that HTML or SVG itself gives an element.
    fn native_source(&mut self, id: Id, element: Element) -> Option<String> {
        let scene = self.scene;
        let child = |tag| scene.children(id).find(|&child| scene.kind(child) == tag);
        let inside = Via { content: true, ..Via::default() };
        let own = match (element.tag, element.input_type()) {
            ("fieldset", _) => return child("legend").map(|legend| self.text(legend, inside)),
            ("table", _) => return child("caption").map(|caption| self.text(caption, inside)),
            ("svg", _) => return child("title").map(|title| scene.content(title).to_owned()),
            ("img" | "area", _) => element.filled("alt"),
            ("optgroup", _) => element.filled("label"),
            ("input", "button") => element.filled("value"),
            ("input", "submit") => element.filled("value").or(Some("Submit")),
            ("input", "reset") => element.filled("value").or(Some("Reset")),
            _ => None,
        };
        let labels = self.dom.labels_of(scene, id);
        if own.is_none() && !labels.is_empty() {
            return Some(
                labels.iter().map(|&label| self.text(label, inside)).collect::<Vec<_>>().join(" "),
            );
        }
        let is_image_button = element.tag == "input" && element.input_type() == "image";
        let image = || {
            is_image_button.then(|| {
                element.filled("alt").or(element.filled("title")).unwrap_or("Submit Query")
            })
        };
        own.or_else(image).map(str::to_owned)
    }

    fn content(&mut self, id: Id, hidden_reference: bool) -> String {
        let scene = self.scene;
        let mut text = String::new();
        for child in scene.children(id).chain(self.dom.referenced(scene, id, "aria-owns")) {
            let element = Element::at(scene, child);
            let stands_apart = match element.style("display") {
                Some(display) => display != "inline",
                None => {
                    tags::is_block_tag(element.tag)
                        || tags::is_box_tag(element.tag)
                        || matches!(element.tag, "br" | "img" | "svg")
                }
            };
            let part = self.text(child, Via { content: true, reference: false, hidden_reference });
            match stands_apart {
                // Trimmed, or the gaps of deeply nested blocks would pile up.
                true => text.extend([" ", part.trim_matches(' '), " "]),
                false => text.push_str(&part),
            }
        }
        text
    }
}
