//! The accessible name, by the steps of the W3C's "Accessible Name and Description Computation".

use std::collections::HashSet;
use std::ops::Range;

use super::attributes::Element;
use super::{Dom, aria, hiding, roles, tags};
use crate::engine::meaning::{Flag, Id, Scene, State};
use crate::engine::tree::roles::is_named_by_content;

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
    /// The name so far, with one space for each run of whitespace.
    out: String,
    /// How often any text was added, even if it was only a space that `out` had already.
    additions: usize,
    /// How often the walk has left the order of the document, or met a node again.
    detours: usize,
    /// Where in `out` the content of some nodes is, which is the same in any name.
    contents: Vec<(Id, Range<usize>)>,
    /// The whole name, if it is content that an earlier walk has read.
    known: Option<&'a str>,
}

/// The content of smaller subtrees is read again sooner than it is kept.
const WORTH_KEEPING: usize = 16;

/// The name, and then Testing Library's if that is another, so that a selector finds it by either.
pub fn all<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id) -> Vec<&'a str> {
    let element = Element::at(scene, id);
    let is_known = scene.library_role(id).is_some()
        || matches!(element.tag, "input" | "summary" | "svg")
        || element.has("aria-label");
    let library = is_known.then(|| of(dom, scene, id, By::Library));
    let standard = (scene.version.follows_standard_roles())
        .then(|| of(dom, scene, id, By::Standard))
        .filter(|name| is_known || scene.role(id).is_some() || !name.is_empty());
    let is_same =
        |other: &&str| standard.is_some_and(|name| std::ptr::eq(name, *other) || name == *other);
    standard.into_iter().chain(library.filter(|other| !is_same(other))).collect()
}

fn of<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id, by: By) -> &'a str {
    let walk = || Walk { by, ..Walk::new(dom, scene) }.run(|walk| walk.text(id, Via::default()));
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
pub fn of_content<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id) -> &'a str {
    Walk::new(dom, scene).run(|walk| walk.content(id, false))
}

/// What an element gives the name of one whose `aria-labelledby` points at it.
pub fn of_target<'a>(dom: &Dom<'a>, scene: &Scene<'a>, target: Id) -> &'a str {
    Walk::new(dom, scene).run(|walk| walk.text(target, Via { reference: true, ..Via::default() }))
}

/// What a `label` element gives the name of its control.
pub fn of_label<'a>(dom: &Dom<'a>, scene: &Scene<'a>, label: Id, control: Id) -> &'a str {
    let mut walk = Walk::new(dom, scene);
    walk.read.insert(control);
    walk.run(|walk| walk.text(label, Via { content: true, ..Via::default() }))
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
            out: String::new(),
            additions: 0,
            detours: 0,
            contents: Vec::new(),
            known: None,
        }
    }

    /// The names of nested controls are parts of the outermost one's, so they share its text.
    fn run(mut self, walk: impl FnOnce(&mut Self)) -> &'a str {
        walk(&mut self);
        let name = self.known.unwrap_or_else(|| self.scene.arena.alloc_str(&self.out));
        let parts = self.contents.into_iter().map(|(id, range)| ((id, self.by), &name[range]));
        self.dom.contents.borrow_mut().extend(parts);
        name
    }

    fn add(&mut self, text: &str) {
        self.additions += usize::from(!text.is_empty());
        for (at, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate() {
            if at > 0 && !self.out.ends_with(' ') {
                self.out.push(' ');
            }
            self.out.push_str(word);
        }
    }

    /// Adds the texts of some nodes, with a space between them.
    fn add_all(&mut self, nodes: &[Id], via: Via) {
        self.detours += 1;
        for (at, &node) in nodes.iter().enumerate() {
            self.add(if at > 0 { " " } else { "" });
            self.text(node, via);
        }
    }

    /// Whether `read` adds any words, or with `takes_blank` is just run. If not, it is undone.
    fn gives(&mut self, takes_blank: bool, read: impl FnOnce(&mut Self) -> bool) -> bool {
        let (start, additions, kept) = (self.out.len(), self.additions, self.contents.len());
        let gives =
            read(self) && (takes_blank || !is_blank(self.known.unwrap_or(&self.out[start..])));
        if !gives {
            self.out.truncate(start);
            self.contents.truncate(kept);
            (self.additions, self.known) = (additions, None);
        }
        gives
    }

    fn text(&mut self, id: Id, via: Via) {
        // References can chain further than any tree is deep.
        if self.depth <= crate::engine::tree::MAX_DEPTH {
            self.depth += 1;
            self.alternative(id, via);
            self.depth -= 1;
        }
    }

    fn is_standard(&self) -> bool {
        self.by == By::Standard
    }

    fn alternative(&mut self, id: Id, via: Via) {
        let (scene, element) = (self.scene, Element::at(self.scene, id));
        let is_standard = self.is_standard();
        let hiding = if is_standard { scene.hiding(id) } else { scene.library_hiding(id) };
        let hides_itself = || hiding::hides_itself(scene, id, hiding);
        let is_skipped = !via.reference && !via.hidden_reference && hides_itself();
        match scene.text(id) {
            Some(text) if !is_standard => return self.add(text),
            Some(_) if is_skipped => return,
            Some(text) => return self.add(&transformed(self.dom, scene, id, text)),
            None if self.read.contains(&id) => return self.detours += 1,
            None if via.content && tags::is_never_shown(element.tag) => return,
            None => {}
        }
        if is_skipped {
            // Something inside may be visible again.
            if is_standard
                && via.content
                && hiding.is_some_and(|one| one.cause == hiding::INVISIBLE)
            {
                self.content(id, false);
            }
            return;
        }
        if self.gives(!is_standard, |walk| walk.follow_references(id, via)) {
            return;
        }
        self.read.insert(id);
        let role =
            if is_standard { scene.role(id) } else { scene.library_role(id) }.unwrap_or_default();
        if via.content
            && let Some(value) = self.embedded_value(id, role)
        {
            return self.add(&value);
        }
        if let Some(label) = element.filled("aria-label").filter(|_| element.tag != "slot") {
            return self.add(label);
        }
        let is_decoration = match self.by {
            By::Standard => aria::is_presentational(role),
            By::Library => matches!(element.get("role"), Some("none" | "presentation")),
        };
        if !is_decoration && self.gives(!is_standard, |walk| walk.native_source(id, element)) {
            return;
        }
        if via.reference
            && let Some(value) = self.embedded_value(id, role)
        {
            return self.add(&value);
        }
        let has_content = via.content
            || via.reference
            || is_named_by_content(role)
            || matches!(element.tag, "button" | "summary" | "legend" | "caption");
        let hidden_reference = via.hidden_reference
            || (via.reference && if is_standard { hiding.is_some() } else { hides_itself() });
        let content = |walk: &mut Self| {
            let (start, additions) = (walk.out.len(), walk.additions);
            walk.content(id, hidden_reference);
            match via.content {
                true => walk.additions > additions || !is_standard,
                false => !walk.known.unwrap_or(&walk.out[start..]).trim_start().is_empty(),
            }
        };
        if has_content && role != "menu" && self.gives(true, content) {
            return;
        }
        let title = element.filled("title").filter(|_| {
            if is_standard { !is_decoration } else { !via.content || role != "presentation" }
        });
        let prompt =
            element.filled("placeholder").or(element.filled("aria-placeholder")).filter(|_| {
                is_standard && (element.is_typed_into() || matches!(role, "textbox" | "searchbox"))
            });
        self.add(title.or(prompt).unwrap_or_default());
    }

    /// Whether it has an `aria-labelledby` to follow.
    fn follow_references(&mut self, id: Id, via: Via) -> bool {
        let targets = self.dom.referenced(self.scene, id, "aria-labelledby");
        self.detours += targets.len();
        let is_followed = via.reference || (self.is_standard() && self.is_in_reference);
        if is_followed || targets.is_empty() || !self.followed.insert(id) {
            return false;
        }
        let was = std::mem::replace(&mut self.is_in_reference, true);
        self.add_all(&targets, Via { reference: true, ..Via::default() });
        self.is_in_reference = was;
        true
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

    /// Whether HTML or SVG itself gives an element a name.
    fn native_source(&mut self, id: Id, element: Element) -> bool {
        let scene = self.scene;
        let child = |tag| scene.children(id).find(|&child| scene.kind(child) == tag);
        let inside = Via { content: true, ..Via::default() };
        let own = match (element.tag, element.input_type()) {
            ("fieldset", _) => {
                return child("legend").map(|legend| self.text(legend, inside)).is_some();
            }
            ("table", _) => {
                return child("caption").map(|caption| self.text(caption, inside)).is_some();
            }
            ("svg", _) => {
                return child("title").map(|title| self.add(scene.content(title))).is_some();
            }
            ("a", _)
                if self.is_standard() && element.has("xlink:title") && child("title").is_none() =>
            {
                element.filled("xlink:title")
            }
            (tag, _) if self.is_standard() && tag != "head" && child("title").is_some() => {
                return child("title").map(|title| self.add(scene.content(title))).is_some();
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
            self.add_all(labels, inside);
            return true;
        }
        let is_image_button = element.tag == "input" && element.input_type() == "image";
        let image = || {
            is_image_button.then(|| {
                element.filled("alt").or(element.filled("title")).unwrap_or("Submit Query")
            })
        };
        own.or_else(image).map(|name| self.add(name)).is_some()
    }

    fn content(&mut self, id: Id, hidden_reference: bool) {
        let scene = self.scene;
        if self.depth <= 1 && self.out.is_empty() && self.detours == 0 && !hidden_reference {
            self.known = self.dom.contents.borrow().get(&(id, self.by)).copied();
            if self.known.is_some() {
                return;
            }
        }
        let (start, detours) = (self.out.len(), self.detours);
        let generated = |pseudo| {
            Element::at(scene, id)
                .generated_text(pseudo)
                .filter(|_| hidden_reference || scene.hiding(id).is_none())
        };
        let [before, after] = ["::before", "::after"]
            .map(|pseudo| generated(pseudo).filter(|_| self.is_standard()).unwrap_or_default());
        self.add(&before);
        let owned = self.dom.referenced(scene, id, "aria-owns");
        self.detours += owned.len();
        for child in scene.children(id).chain(owned) {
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
            let gap = if stands_apart { " " } else { "" };
            self.add(gap);
            self.text(child, Via { content: true, reference: false, hidden_reference });
            self.add(gap);
        }
        self.add(&after);
        if self.detours == detours
            && !hidden_reference
            && scene.descendants(id).len() >= WORTH_KEEPING
        {
            self.contents.push((id, start..self.out.len()));
        }
    }
}

fn is_blank(text: &str) -> bool {
    text.trim_ascii().is_empty()
}

/// A text as `text-transform` shows it.
fn transformed<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id, text: &str) -> String {
    let capitalise = |word: &str| {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        first.to_uppercase() + rest
    };
    match dom
        .transforms
        .get_or_init(|| super::attributes::inherited_by_all(scene, "text-transform"))[id]
    {
        Some("uppercase") => text.to_uppercase(),
        Some("lowercase") => text.to_lowercase(),
        Some("capitalize") => text.split_inclusive(char::is_whitespace).map(capitalise).collect(),
        _ => text.to_owned(),
    }
}
