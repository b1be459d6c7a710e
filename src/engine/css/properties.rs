//! What CSS says of its properties.

use std::borrow::Cow;

/// Shorthands, each with the properties that it sets and whose names do not show it.
const SHORTHANDS: [(&str, &[&str]); 9] = [
    ("font", &["line-height"]),
    ("inset", &["top", "right", "bottom", "left"]),
    ("gap", &["row-gap", "column-gap"]),
    ("place-items", &["align-items", "justify-items"]),
    ("place-content", &["align-content", "justify-content"]),
    ("place-self", &["align-self", "justify-self"]),
    ("flex-flow", &["flex-direction", "flex-wrap"]),
    ("grid-area", &["grid-row", "grid-column"]),
    ("white-space", &["text-wrap"]),
];

/// `font-size`, for React's `fontSize`.
pub fn kebab_case(property: &str) -> Cow<'_, str> {
    if property.starts_with("--") || !property.contains(|c: char| c.is_ascii_uppercase()) {
        return property.into();
    }
    let letters = property.chars().flat_map(|c| {
        c.is_ascii_uppercase().then_some('-').into_iter().chain([c.to_ascii_lowercase()])
    });
    letters.collect::<String>().into()
}

/// `transform`, for `-webkit-transform`.
pub fn unprefixed(property: &str) -> &str {
    let plain =
        ["-webkit-", "-moz-", "-ms-", "-o-"].iter().find_map(|by| property.strip_prefix(by));
    plain.unwrap_or(property)
}

/// Properties of different families never set the same thing. Unlike [`overlap`], this errs on the
/// safe side, so that it can prove an order to be of no account.
pub fn family(property: &str) -> &str {
    if property.starts_with("--") {
        return property;
    }
    match unprefixed(property).split('-').next().unwrap_or_default() {
        "border" if property.ends_with("-radius") => "corner",
        "top" | "right" | "bottom" | "left" => "inset",
        "width" | "height" | "inline" | "block" | "min" | "max" | "logical" => "size",
        "line" => "font",
        "row" | "column" | "columns" | "gap" => "grid",
        "align" | "justify" | "place" | "box" | "order" => "flex",
        "white" | "word" | "overflow" => "text",
        "page" => "break",
        "vertical" | "alignment" => "baseline",
        stem => stem,
    }
}

pub fn is_inherited(property: &str) -> bool {
    ["font", "list-style", "stroke", "fill", "--"].iter().any(|start| property.starts_with(start))
        || matches!(
            property,
            "color" | "cursor" | "direction" | "visibility" | "pointer-events" | "white-space"
        )
        || matches!(
            property,
            "line-height" | "letter-spacing" | "word-spacing" | "word-break" | "overflow-wrap"
        )
        || matches!(
            property,
            "text-align"
                | "text-indent"
                | "text-shadow"
                | "text-transform"
                | "white-space-collapse"
        )
}

/// Whether two properties can set the same thing, so that their order counts.
pub fn overlap(a: &str, b: &str) -> bool {
    sets(a, b) || sets(b, a)
}

/// The first word of a property that can [`overlap`] only those with the same one.
pub fn only_stem(property: &str) -> Option<&str> {
    let reaches_further = property == "all" || SHORTHANDS.iter().any(|(name, _)| *name == property);
    property.split('-').find(|word| !word.is_empty()).filter(|_| !reaches_further)
}

fn sets(short: &str, long: &str) -> bool {
    let [stem, other_stem] =
        [short, long].map(|name| name.split('-').find(|word| !word.is_empty()));
    if stem != other_stem {
        return short == "all"
            || SHORTHANDS.iter().any(|(name, parts)| *name == short && parts.contains(&long));
    }
    // These only look like parts of `border`, `flex` and `outline`.
    let is_apart = ["-radius", "-collapse", "-spacing", "-direction", "-wrap", "-offset"]
        .iter()
        .any(|end| long.ends_with(end) && !short.ends_with(end));
    let mut words = long.split('-');
    let is_part = short.split('-').all(|word| words.any(|next| next == word)) && !is_apart;
    // `border-top` and `border-color` both set the colour of the top, and `margin-inline` is some side.
    let has = |name: &str, words: &[&str]| name.split('-').any(|word| words.contains(&word));
    let crosses = has(short, &["top", "right", "bottom", "left"])
        && (has(long, &["inline", "block"])
            || (short.matches('-').count() == 1
                && matches!(long, "border-color" | "border-style" | "border-width")));
    !short.starts_with("--") && (is_part || crosses || (short == "flex-flow" && is_apart))
}
