//! Whether anything but its colour sets a link apart from the text around it.

use super::paint::{Paint, is_nothing};
use super::{Element, Page};
use crate::engine::css::components;
use crate::engine::meaning::Id;

const LINE_STYLES: [&str; 9] =
    ["solid", "dotted", "dashed", "double", "groove", "ridge", "inset", "outset", "auto"];

/// For each side, the properties that set its line. A part's name has its place in each.
const LINES: [[[&str; 4]; 3]; 5] = [
    lines!("border", "border-top"),
    lines!("border", "border-right"),
    lines!("border", "border-bottom"),
    lines!("border", "border-left"),
    lines!("outline", "outline"),
];

macro_rules! lines {
    ($all:literal, $side:literal) => {
        [
            [$all, $side, concat!($side, "-style"), concat!($all, "-style")],
            [$all, $side, concat!($side, "-width"), concat!($all, "-width")],
            [$all, $side, concat!($side, "-color"), concat!($all, "-color")],
        ]
    };
}
use lines;

impl Page<'_, '_> {
    pub fn is_marked(&self, link: Id, parent: Id) -> bool {
        let (element, around) = (self.element(link), self.element(parent));
        let paint = self.paint(link);
        let is_underlined = |element: Element| {
            let (_, lines) =
                element.strongest(&["all", "text-decoration", "text-decoration-line"])?;
            Some(lines.contains("line") || lines.contains("var(") || lines.starts_with("revert"))
        };
        let differs = |property| {
            let [own, other] = [link, parent].map(|id| self.inherited_style(id, property));
            let value = |found: Option<(Id, _)>| found.map_or("normal", |(_, value)| value);
            value(own).replace("400", "normal") != value(other).replace("400", "normal")
        };
        let has = |property| element.keyword(property).is_some_and(|value| !is_nothing(value));
        let inherits_line = element.keyword("text-decoration") == Some("inherit")
            && is_underlined(around) == Some(true);
        is_underlined(element).unwrap_or(true)
            || inherits_line
            || paint.font != self.paint(parent).font
            || ["font-weight", "font-style", "font-family"].into_iter().any(differs)
            || !paint.fill.is_ok_and(|fill| fill.alpha() == 0.0)
            || (0..LINES.len()).any(|side| draws_line(element, paint, side))
            || has("box-shadow")
            || element.generated_boxes().next().is_some()
            || (has("display") && element.keyword("display") != Some("inline"))
    }
}

fn draws_line(element: Element, paint: &Paint, side: usize) -> bool {
    let [style, width, colour] = LINES[side].map(|mut properties| {
        properties.sort_unstable();
        let Some((name, value)) = element.strongest(&properties) else { return Vec::new() };
        let parts = components(value);
        if !matches!(name, "border-style" | "border-width" | "border-color") {
            return parts;
        }
        // These list the sides from the top, and leave out those that are like their opposites.
        let own = parts.get(side).or(parts.get(side % 2)).or(parts.first());
        own.copied().into_iter().collect()
    });
    style.iter().any(|part| LINE_STYLES.contains(part))
        && !width.iter().any(|part| paint.pixels(part) == Some(0.0))
        && !colour.iter().any(|part| paint.colour(part).is_ok_and(|colour| colour.alpha() == 0.0))
}
