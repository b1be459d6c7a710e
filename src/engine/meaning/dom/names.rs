//! The accessible name, by the steps of the W3C's "Accessible Name and Description Computation".

use crate::engine::tree::roles::is_named_by_content;
use std::collections::HashSet;

use super::attributes::Element;
use super::{Dom, aria, hiding, roles, tags};
use crate::engine::meaning::{Flag, Id, Scene, State};

/// Whose steps are followed. Testing Library leaves some of the standard's out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum By {
    Standard,
    Library,
}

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
    /// Whether `aria-labelledby` has led here, and so is not followed again.
    is_in_reference: bool,
    by: By,
}

/// The name, and then Testing Library's if that is another, so that a selector finds it by either.
pub fn all<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id) -> Vec<&'a str> {
    let element = Element::at(scene, id);
    let is_known = scene.library_role(id).is_some()
        || matches!(element.tag, "input" | "summary" | "svg")
        || element.has("aria-label");
    let library = is_known.then(|| of(dom, scene, id, By::Library));
    let standard = (!scene.is_v1())
        .then(|| of(dom, scene, id, By::Standard))
        .filter(|name| is_known || scene.role(id).is_some() || !name.is_empty());
    let is_same =
        |other: &&str| standard.is_some_and(|name| std::ptr::eq(name, *other) || name == *other);
    standard.into_iter().chain(library.filter(|other| !is_same(other))).collect()
}

fn of<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id, by: By) -> &'a str {
    let walk =
        || &*scene.arena.alloc_str(&Walk { by, ..Walk::new(dom, scene) }.text(id, Via::default()));
    let labels = dom.referenced(scene, id, "aria-labelledby");
    let is_apart = |&label: &Id| !(label..scene.descendants(label).end).contains(&id);
    if labels.is_empty()
        || !labels.iter().all(is_apart)
        || hiding::hides_itself(scene, id, scene.hiding(id))
    {
        return walk();
    }
    // Many controls may share one large label.
    let key = (labels, by);
    let known = dom.names.borrow().get(&key).copied();
    known.unwrap_or_else(|| {
        let name = walk();
        // An empty label leaves each of them to its own sources.
        if key
            .0
            .iter()
            .any(|&label| !scene.content(label).trim().is_empty() && scene.hiding(label).is_none())
            || by == By::Library
        {
            dom.names.borrow_mut().insert(key, name);
        }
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
            is_in_reference: false,
            by: By::Standard,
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

    fn is_standard(&self) -> bool {
        self.by == By::Standard
    }

    fn alternative(&mut self, id: Id, via: Via) -> String {
        let (scene, element) = (self.scene, Element::at(self.scene, id));
        let hiding = if self.is_standard() { scene.hiding(id) } else { scene.library_hiding(id) };
        let hides_itself = || hiding::hides_itself(scene, id, hiding);
        let is_skipped = !via.reference && !via.hidden_reference && hides_itself();
        if let Some(text) = scene.text(id) {
            return if !self.is_standard() {
                text.to_owned()
            } else if is_skipped {
                String::new()
            } else {
                transformed(scene, id, text)
            };
        }
        if self.read.contains(&id) || (via.content && tags::is_never_shown(element.tag)) {
            return String::new();
        }
        if is_skipped {
            // Something inside may be visible again.
            let is_invisible = self.is_standard()
                && via.content
                && scene.hiding(id).is_some_and(|hiding| hiding.cause == hiding::INVISIBLE);
            return if is_invisible { self.content(id, false) } else { String::new() };
        }
        let is_followed = via.reference || (self.is_standard() && self.is_in_reference);
        let targets = if is_followed {
            Vec::new()
        } else {
            self.dom.referenced(scene, id, "aria-labelledby")
        };
        if !targets.is_empty() && self.followed.insert(id) {
            let via = Via { content: false, reference: true, hidden_reference: false };
            let was = std::mem::replace(&mut self.is_in_reference, true);
            let name = targets
                .into_iter()
                .map(|target| self.text(target, via))
                .collect::<Vec<_>>()
                .join(" ");
            self.is_in_reference = was;
            if !self.is_standard() || !is_blank(&name) {
                return name;
            }
        }
        self.read.insert(id);
        let role = if self.is_standard() { scene.role(id) } else { scene.library_role(id) }
            .unwrap_or_default();
        if via.content
            && let Some(value) = self.embedded_value(id, role)
        {
            return value;
        }
        if let Some(label) = element.filled("aria-label").filter(|_| element.tag != "slot") {
            return label.to_owned();
        }
        let is_decoration = match self.by {
            By::Standard => aria::is_presentational(role),
            By::Library => matches!(element.get("role"), Some("none" | "presentation")),
        };
        let own = if is_decoration { None } else { self.native_source(id, element) };
        let own = own.filter(|own| !self.is_standard() || !is_blank(own));
        let own = own.or_else(|| via.reference.then(|| self.embedded_value(id, role)).flatten());
        let has_content = via.content
            || via.reference
            || is_named_by_content(role)
            || matches!(element.tag, "button" | "summary" | "legend" | "caption");
        let hidden_reference = via.hidden_reference
            || (via.reference
                && if self.is_standard() { scene.hiding(id).is_some() } else { hides_itself() });
        let is_standard = self.is_standard();
        let content = || {
            (has_content && role != "menu").then(|| self.content(id, hidden_reference)).filter(
                |text| match via.content {
                    true => !text.is_empty() || !is_standard,
                    false => !text.trim().is_empty(),
                },
            )
        };
        let title = element.filled("title").filter(|_| {
            if is_standard { !is_decoration } else { !via.content || role != "presentation" }
        });
        let prompt =
            element.filled("placeholder").or(element.filled("aria-placeholder")).filter(|_| {
                is_standard && (element.is_typed_into() || matches!(role, "textbox" | "searchbox"))
            });
        own.or_else(content).or_else(|| title.or(prompt).map(str::to_owned)).unwrap_or_default()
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
                let (mut holders, mut options) = (vec![id], Vec::new());
                let mut seen = HashSet::from([id]);
                while let Some(holder) = holders.pop() {
                    options.extend(scene.descendants(holder));
                    let owned = self
                        .dom
                        .referenced(scene, holder, "aria-owns")
                        .into_iter()
                        .filter(|_| self.is_standard());
                    holders.extend(owned.filter(|&owned| seen.insert(owned)));
                }
                let chosen: Vec<&str> = options
                    .into_iter()
                    .filter(|&option| scene.state(option, State::Selected) == Flag::Is(true))
                    .map(|option| scene.content(option))
                    .collect();
                // A combobox with no list in it shows its value as its text.
                let shows_value = self.is_standard()
                    && role == "combobox"
                    && scene.children(id).all(|child| scene.text(child).is_some());
                Some(if chosen.is_empty() && shows_value {
                    scene.content(id).to_owned()
                } else {
                    chosen.join(" ")
                })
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
            ("a", _)
                if self.is_standard() && element.has("xlink:title") && child("title").is_none() =>
            {
                element.filled("xlink:title")
            }
            (tag, _) if self.is_standard() && tag != "head" && child("title").is_some() => {
                return child("title").map(|title| scene.content(title).to_owned());
            }
            ("img" | "area", _) => element.filled("alt"),
            ("optgroup", _) => element.filled("label"),
            ("input", "button") => element.filled("value"),
            ("input", "submit") => element.filled("value").or(Some("Submit")),
            ("input", "reset") => element.filled("value").or(Some("Reset")),
            _ => None,
        };
        let labels = self.dom.labels_of(scene, id);
        if (own.is_none() || self.is_standard()) && !labels.is_empty() {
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
        let generated = |pseudo| {
            Element::at(scene, id)
                .generated_text(pseudo)
                .filter(|_| hidden_reference || scene.hiding(id).is_none())
        };
        let [before, after] = ["::before", "::after"]
            .map(|pseudo| generated(pseudo).filter(|_| self.is_standard()).unwrap_or_default());
        let mut text = before;
        for child in scene.children(id).chain(self.dom.referenced(scene, id, "aria-owns")) {
            let element = Element::at(scene, child);
            let stands_apart = match element.keyword("display") {
                Some(display) => {
                    display != "inline"
                        && !(self.is_standard() && matches!(display, "contents" | "none"))
                }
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
        text + &after
    }
}

fn is_blank(text: &str) -> bool {
    text.trim_ascii().is_empty()
}

/// A text as `text-transform` shows it.
fn transformed(scene: &Scene, id: Id, text: &str) -> String {
    let capitalise = |word: &str| {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        first.to_uppercase() + rest
    };
    match super::attributes::inherited(scene, id, "text-transform").map(|(_, how)| how) {
        Some("uppercase") => text.to_uppercase(),
        Some("lowercase") => text.to_lowercase(),
        Some("capitalize") => text.split_inclusive(char::is_whitespace).map(capitalise).collect(),
        _ => text.to_owned(),
    }
}
