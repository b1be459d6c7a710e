//! Roles by WAI-ARIA and by the accessibility mappings for HTML and SVG.

use super::forms::is_disabled;
use super::{Dom, Element, aria, roles};
use crate::engine::meaning::{self, Id, Scene};

impl<'a> Dom<'a> {
    pub fn standard_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        match self.stated_role(scene, id).or_else(|| inherited_presentation(scene, id)) {
            Some(role) if !aria::is_presentational(role) || !resists_presentation(scene, id) => {
                Some(role)
            }
            _ => self.implicit_role(scene, id),
        }
    }

    /// The first word of `role` that a browser takes.
    fn stated_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        let known = |word: &'a str| {
            let word = if word.contains(char::is_uppercase) {
                scene.arena.alloc_str(&word.to_ascii_lowercase())
            } else {
                word
            };
            match word {
                "image" => Some("img"),
                "directory" => Some("list"),
                "form" | "region" if !self.is_named(scene, id) => None,
                _ => meaning::roles::is_aria(word).then_some(word),
            }
        };
        Element::at(scene, id).get("role")?.split_ascii_whitespace().find_map(known)
    }

    /// Whether its author gave it a name. This does not ask for any role, as a whole name would.
    fn is_named(&self, scene: &Scene<'a>, id: Id) -> bool {
        let has_own = |id, names: &[&str]| {
            names.iter().any(|name| Element::at(scene, id).filled(name).is_some())
        };
        let has_words = |target: Id| {
            (target..scene.descendants(target).end).any(|at| {
                scene.text(at).is_some_and(|text| !text.trim().is_empty())
                    || has_own(at, &["aria-label", "alt", "title", "value"])
            })
        };
        has_own(id, &["aria-label", "title"])
            || self.referenced(scene, id, "aria-labelledby").into_iter().any(has_words)
    }

    /// What it is without a `role`.
    pub fn implicit_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'static str> {
        let element = Element::at(scene, id);
        let if_named = |role| Some(if self.is_named(scene, id) { role } else { "generic" });
        let is_inside = |tags: &str, roles: &str| {
            let above = scene
                .ancestors(id)
                .take_while(|&above| scene.kind(above) != crate::engine::tree::DOCUMENT);
            above.map(|above| Element::at(scene, above)).any(|above| match above.filled("role") {
                Some(role) => aria::lists(roles, role.trim()),
                None => aria::lists(tags, above.tag),
            })
        };
        match element.tag {
            "a" | "area" if element.has("href") || element.has("xlink:href") => Some("link"),
            "img" if element.get("alt") == Some("") => {
                let is_labelled = self.is_named(scene, id)
                    && (element.has("aria-label") || element.has("aria-labelledby"));
                Some(if is_labelled || is_focusable(scene, id) { "img" } else { "presentation" })
            }
            "select" if !element.has("multiple") && element.integer("size").unwrap_or(0) < 2 => {
                Some("combobox")
            }
            "input" if element.input_type() == "checkbox" && element.has("switch") => {
                Some("switch")
            }
            "search" => Some("search"),
            "hgroup" => Some("group"),
            "s" => Some("deletion"),
            "form" => if_named("form"),
            "section" => if_named("region"),
            "aside"
                if is_inside(
                    "article aside nav section",
                    "article complementary navigation region",
                ) =>
            {
                if_named("complementary")
            }
            "header" | "footer"
                if is_inside(
                    "article aside main nav section",
                    "article complementary main navigation region",
                ) =>
            {
                Some("generic")
            }
            "td" => {
                let table = scene.ancestors(id).find(|&above| scene.kind(above) == "table");
                let role = table.and_then(|table| self.stated_role(scene, table));
                Some(if matches!(role, Some("grid" | "treegrid")) { "gridcell" } else { "cell" })
            }
            "th" if !element.has("scope") && heads_row(scene, id) => Some("rowheader"),
            "g" if is_described(self, scene, id) => Some("group"),
            "image" if is_described(self, scene, id) => Some("img"),
            "circle" | "ellipse" | "line" | "path" | "polygon" | "polyline" | "rect"
                if is_described(self, scene, id) =>
            {
                Some("graphics-symbol")
            }
            _ => roles::implicit(element),
        }
    }
}

fn is_described<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id) -> bool {
    dom.is_named(scene, id) || scene.children(id).any(|child| scene.kind(child) == "title")
}

/// A header is for its row if data stands beside it. The empty corner of a table is no data.
fn heads_row(scene: &Scene, id: Id) -> bool {
    /// Only so many cells are looked at, since each header of the row asks.
    const NEARBY: usize = 20;
    let Some(row) = scene.parent(id) else { return false };
    let is_in_head = scene.parent(row).is_some_and(|group| scene.kind(group) == "thead");
    let is_data =
        |cell| scene.kind(cell) == "td" && (cell > id || !scene.descendants(cell).is_empty());
    !is_in_head && scene.children(row).take(NEARBY).any(is_data)
}

/// The parts of a presentational list or table are presentational too.
fn inherited_presentation<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    let wholes = match scene.kind(id) {
        "li" => "ul ol menu",
        "dt" | "dd" => "dl",
        "td" | "th" => "tr",
        "tr" => "table thead tbody tfoot",
        "thead" | "tbody" | "tfoot" => "table",
        _ => return None,
    };
    let parent = scene.parent(id).filter(|&parent| aria::lists(wholes, scene.kind(parent)))?;
    scene.role(parent).filter(|role| aria::is_presentational(role))
}

/// Whether a browser keeps it in the accessibility tree even with no role, or with `none`.
fn resists_presentation(scene: &Scene, id: Id) -> bool {
    let is_global = |name| {
        aria::attribute(name).is_some_and(aria::Attribute::is_global) && name != "aria-hidden"
    };
    Element::at(scene, id).aria_names().any(is_global) || is_focusable(scene, id)
}

fn is_focusable(scene: &Scene, id: Id) -> bool {
    let element = Element::at(scene, id);
    let is_natively = matches!(element.tag, "button" | "input" | "select" | "textarea" | "summary")
        || (matches!(element.tag, "a" | "area") && element.has("href"));
    (is_natively || element.integer("tabindex").is_some()) && !is_disabled(scene, id)
}
