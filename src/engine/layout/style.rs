//! Reads the keys of a React Native style that decide a box's size and place.

use super::flex::{Align, Length, Overflow, Position, Style, Wrap, X, Y};
use super::values::{Direction, Sides, length, number};
use crate::engine::tree::{Entries, Entry, Value};

#[derive(Default)]
struct Reader {
    style: Style,
    margin: Sides<Length>,
    padding: Sides<Length>,
    inset: Sides<Length>,
    border: Sides<f32>,
    flex: f32,
    grow: Option<f32>,
    shrink: Option<f32>,
    gap: Length,
}

pub struct Read<'a> {
    pub style: Style,
    /// The entries that are about something else.
    pub others: Vec<Entry<'a>>,
    /// Whether one of those has a key for layout, with a value that means nothing here.
    pub has_bad_value: bool,
}

pub fn read(entries: Entries<'_>, direction: Direction) -> Read<'_> {
    let (mut reader, mut others, mut has_bad_value) = (Reader::default(), Vec::new(), false);
    for entry in entries.iter().filter(|entry| !entry.value.is_nullish()) {
        let understood = reader.take(entry.key, entry.value, direction);
        has_bad_value |= understood == Some(false);
        others.extend((understood != Some(true)).then_some(entry));
    }
    let Reader { style, flex, .. } = reader;
    let style = Style {
        margin: reader.margin.values,
        padding: reader.padding.values,
        inset: reader.inset.values,
        border: reader.border.values,
        gap: style.gap.map(|own| if own.is_given() { own } else { reader.gap }),
        grow: reader.grow.unwrap_or(flex.max(0.0)),
        shrink: reader.shrink.unwrap_or((-flex).max(0.0)),
        basis: if !style.basis.is_given() && flex > 0.0 {
            Length::Points(0.0)
        } else {
            style.basis
        },
        is_rtl: direction.is_rtl,
        ..style
    };
    Read { style, others, has_bad_value }
}

impl Reader {
    /// Whether the value was understood, for a key that is about layout.
    fn take(&mut self, key: &str, value: Value, direction: Direction) -> Option<bool> {
        fn put<T>(slot: &mut T, value: Option<T>) -> Option<bool> {
            Some(value.map(|value| *slot = value).is_some())
        }
        let (style, word) = (&mut self.style, value.as_str().unwrap_or_default());
        let on_sides = |sides: &mut Sides<Length>, name| {
            Some(length(value).and_then(|length| sides.set(name, length, direction)).is_some())
        };
        match key {
            "width" => put(&mut style.size[X], length(value)),
            "height" => put(&mut style.size[Y], length(value)),
            "minWidth" => put(&mut style.min[X], length(value)),
            "minHeight" => put(&mut style.min[Y], length(value)),
            "maxWidth" => put(&mut style.max[X], length(value)),
            "maxHeight" => put(&mut style.max[Y], length(value)),
            "flex" => put(&mut self.flex, number(value)),
            "flexGrow" => put(&mut self.grow, number(value).map(Some)),
            "flexShrink" => put(&mut self.shrink, number(value).map(Some)),
            "flexBasis" => put(&mut style.basis, length(value)),
            "gap" => put(&mut self.gap, length(value)),
            "columnGap" => put(&mut style.gap[X], length(value)),
            "rowGap" => put(&mut style.gap[Y], length(value)),
            "aspectRatio" => put(&mut style.ratio, ratio(value).map(Some)),
            "flexDirection" => {
                let axis = word.strip_suffix("-reverse");
                (style.is_row, style.is_reversed) = (axis.unwrap_or(word) == "row", axis.is_some());
                Some(matches!(axis.unwrap_or(word), "row" | "column"))
            }
            "justifyContent" => {
                let along = |align: &Align| !matches!(align, Align::Stretch | Align::Baseline);
                put(&mut style.justify, alignment(word).filter(along))
            }
            "alignSelf" if word == "auto" => Some(true),
            "alignSelf" => put(&mut style.align_self, alignment(word).map(Some)),
            "alignItems" => put(&mut style.align_items, alignment(word).map(Some)),
            "alignContent" => put(&mut style.align_content, alignment(word)),
            "flexWrap" => {
                let all = [
                    ("nowrap", Wrap::Never),
                    ("wrap", Wrap::Forward),
                    ("wrap-reverse", Wrap::Backward),
                ];
                put(&mut style.wrap, one_of(word, all))
            }
            "position" => {
                let all = [
                    ("relative", Position::Relative),
                    ("absolute", Position::Absolute),
                    ("static", Position::Static),
                ];
                put(&mut style.position, one_of(word, all))
            }
            "overflow" => {
                let all = [
                    ("visible", Overflow::Visible),
                    ("hidden", Overflow::Hidden),
                    ("scroll", Overflow::Scroll),
                ];
                put(&mut style.overflow, one_of(word, all))
            }
            "boxSizing" => put(
                &mut style.is_content_box,
                one_of(word, [("border-box", false), ("content-box", true)]),
            ),
            // These two are read before the others.
            "display" => Some(matches!(word, "flex" | "none" | "contents")),
            "direction" => Some(matches!(word, "inherit" | "ltr" | "rtl")),
            "left" | "top" | "right" | "bottom" | "start" | "end" => on_sides(&mut self.inset, key),
            _ if key.starts_with("margin") => on_sides(&mut self.margin, &key["margin".len()..]),
            _ if key.starts_with("padding") => on_sides(&mut self.padding, &key["padding".len()..]),
            _ if key.starts_with("inset") => on_sides(&mut self.inset, &key["inset".len()..]),
            _ => {
                let name = key.strip_prefix("border")?.strip_suffix("Width")?;
                let set = |width: f32| self.border.set(name, width.max(0.0), direction);
                Some(number(value).and_then(set).is_some())
            }
        }
    }
}

fn one_of<T, const N: usize>(word: &str, all: [(&str, T); N]) -> Option<T> {
    all.into_iter().find(|(known, _)| *known == word).map(|(_, value)| value)
}

fn alignment(word: &str) -> Option<Align> {
    Some(match word {
        "flex-start" => Align::Start,
        "center" => Align::Center,
        "flex-end" => Align::End,
        "stretch" => Align::Stretch,
        "baseline" => Align::Baseline,
        "space-between" => Align::Between,
        "space-around" => Align::Around,
        "space-evenly" => Align::Evenly,
        _ => return None,
    })
}

/// A number, or `"16 / 9"`.
fn ratio(value: Value) -> Option<f32> {
    let part = |text: &str| number(Value::String(text.trim()));
    let ratio = match value.as_str().and_then(|text| text.split_once('/')) {
        Some((width, height)) => part(width)? / part(height)?,
        None => number(value)?,
    };
    (1e-4..=1e4).contains(&ratio).then_some(ratio)
}
