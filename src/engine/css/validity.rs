//! What every current browser is known to accept. A declaration may be dropped only for such a one:
//! where the winner is unknown to a browser, that browser falls back on the one before it.

use super::Colour;

/// Whether every browser would use this declaration. "No" only means that this is not known.
pub fn is_surely_valid(property: &str, value: &str) -> bool {
    let value = value.to_ascii_lowercase();
    // A value with a variable in it is not checked before it has won.
    if property.starts_with("--") || value.contains("var(") || is_in(GLOBAL, &value) {
        return true;
    }
    let words: Vec<&str> = value.split_ascii_whitespace().collect();
    let all = |most: usize, test: &dyn Fn(&str) -> bool| {
        (1..=most).contains(&words.len()) && words.iter().all(|word| test(word))
    };
    let size = |word: &str| is_length(word) && !word.starts_with('-');
    let offset = |word: &str| is_length(word) || word == "auto";
    let is_side = |stem: &str| property.strip_prefix(stem).is_some_and(|side| is_in(SIDES, side));
    if let Some((_, keywords)) = KEYWORDS.iter().find(|(names, _)| is_in(names, property)) {
        return all(1, &|word| is_in(keywords, word));
    }
    match property {
        "color" | "background" => is_colour(&value) || (property != "color" && value == "none"),
        "fill" | "stroke" => is_colour(&value) || value == "none",
        _ if property.ends_with("-color") && property != "scrollbar-color" => is_colour(&value),
        "margin" => all(4, &offset),
        "padding" | "border-radius" => all(4, &size),
        "top" | "right" | "bottom" | "left" => all(1, &offset),
        _ if is_side("margin-") => all(1, &offset),
        _ if is_side("padding-") || property.ends_with("-radius") => all(1, &size),
        "width" | "height" | "min-width" | "min-height" | "flex-basis" => {
            all(1, &|word| size(word) || word == "auto")
        }
        "max-width" | "max-height" => all(1, &|word| size(word) || word == "none"),
        "font-size" | "gap" | "row-gap" | "column-gap" => all(1, &size),
        "line-height" => all(1, &|word| size(word) || is_number(word) || word == "normal"),
        "opacity" | "flex-grow" | "flex-shrink" => all(1, &is_number),
        "z-index" | "order" => value.parse::<i32>().is_ok(),
        "border-width" => all(4, &|word| size(word) && !word.ends_with('%')),
        _ if matches!(property, "border" | "outline") || is_side("border-") => match words[..] {
            [only] => matches!(only, "0" | "none"),
            [width, style, ref colour @ ..] => {
                size(width)
                    && !width.ends_with('%')
                    && is_in("solid dashed dotted", style)
                    && (colour.is_empty() || is_colour(&colour.join(" ")))
            }
            [] => false,
        },
        "box-shadow" | "transform" | "transition" | "animation" | "background-image" => {
            value == "none"
        }
        _ => false,
    }
}

/// An invalid value leaves an earlier one in force. Only the values that decide something here are known.
pub fn may_be_valid(property: &str, value: &str) -> bool {
    let is_in =
        |list: &str, word: &str| list.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    let is_display = |word: &str| {
        word.split('-').all(|part| {
            is_in(
                " none block inline flex grid contents flow root list item \
            table row column cell group header footer caption ruby text base math webkit box",
                part,
            )
        })
    };
    match property {
        _ if value.contains(['(', '/'])
            || is_in("inherit initial unset revert revert-layer", value) =>
        {
            true
        }
        _ if value.is_empty() => false,
        "display" => value.split_whitespace().all(is_display),
        "visibility" => is_in("visible hidden collapse", value),
        "color" | "background-color" if value.starts_with('#') => Colour::parse(value).is_some(),
        _ => true,
    }
}

/// Whether a name starts as that of some standard property does.
pub fn is_property(name: &str) -> bool {
    const STEMS: &str = "accent align alignment all anchor animation appearance aspect backdrop backface \
        background baseline block border bottom box break caption caret clear clip color column columns \
        contain container content corner counter cursor direction display dominant empty field fill filter \
        flex float font forced gap grid height hyphenate hyphens image initial inline inset interpolate \
        isolation justify left letter line list margin marker mask math max min mix object offset opacity \
        order orphans outline overflow overlay overscroll padding page paint perspective place pointer \
        position print quotes reading resize right rotate row ruby scale scroll scrollbar shape stroke tab \
        table tap text timeline top touch transform transition translate unicode user vector vertical view \
        visibility white widows width will word writing z zoom";
    super::unprefixed(name).split('-').next().is_some_and(|stem| is_in(STEMS, stem))
}

/// Whether an element can have a pseudo-element. Resets give those of form controls to every element.
pub fn may_have_pseudo(tag: &str, input_type: &str, pseudo: &str) -> bool {
    let is_input = |types: &str| tag == "input" && is_in(types, input_type);
    let name = super::unprefixed(pseudo.trim_start_matches(':'));
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    match () {
        () if has(&["placeholder"]) => matches!(tag, "input" | "textarea"),
        () if has(&["file-selector", "file-upload"]) => is_input("file"),
        () if has(&["datetime-edit", "date-and-time"]) => {
            is_input("date datetime-local month time week")
        }
        () if name.starts_with("search-") && name != "search-text" => is_input("search"),
        () if has(&["color-swatch"]) => is_input("color"),
        () if has(&["slider-", "range-"]) => is_input("range"),
        () if has(&["spin-button", "calendar-picker"]) => tag == "input",
        () if has(&["focus-inner"]) => matches!(tag, "input" | "button" | "select"),
        () if has(&["progress-", "meter-"]) => matches!(tag, "progress" | "meter"),
        () if has(&["details-"]) => matches!(tag, "details" | "summary"),
        () if has(&["media-controls"]) || name == "cue" => matches!(tag, "audio" | "video"),
        _ => true,
    }
}

/// Whether every browser knows the property without a prefix, so that a prefixed copy says no more.
pub fn needs_no_prefix(property: &str) -> bool {
    let stem = property.split('-').next().unwrap_or_default();
    is_in(
        "align animation border column columns flex justify margin padding transform transition",
        stem,
    ) || is_in(
        "appearance backface-visibility background-size box-shadow box-sizing clip-path filter \
             object-fit opacity order perspective tab-size text-decoration text-overflow writing-mode",
        property,
    )
}

/// Whether every browser knows a pseudo-class or a pseudo-element. One that does not know it drops
/// the whole rule, with its other selectors.
pub fn is_known_pseudo(written: &str) -> bool {
    const CLASSES: &str = "active any-link autofill checked default defined dir disabled enabled focus \
        focus-visible focus-within fullscreen hover in-range indeterminate invalid lang link modal open \
        optional out-of-range placeholder-shown popover-open read-only read-write required state target \
        user-invalid user-valid valid visited -webkit-autofill";
    const ELEMENTS: &str = "after backdrop before cue file-selector-button first-letter first-line marker placeholder selection";
    let written = written.split('(').next().unwrap_or_default();
    match written.strip_prefix("::") {
        // The standard has browsers accept any of these, because so many pages rely on it.
        Some(name) => name.starts_with("-webkit-") || is_in(ELEMENTS, name),
        None => is_in(CLASSES, written.trim_start_matches(':')),
    }
}

const GLOBAL: &str = "inherit initial unset revert";
const SIDES: &str = "top right bottom left inline-start inline-end block-start block-end";
/// Properties, and the single words that they take.
const KEYWORDS: &[(&str, &str)] = &[
    (
        "display",
        "none block inline inline-block flex inline-flex grid inline-grid contents flow-root list-item \
         table table-cell table-row",
    ),
    ("visibility", "visible hidden collapse"),
    ("position", "static relative absolute fixed sticky"),
    ("overflow overflow-x overflow-y", "visible hidden auto scroll"),
    ("box-sizing", "border-box content-box"),
    ("flex-direction", "row row-reverse column column-reverse"),
    ("flex-wrap", "wrap nowrap wrap-reverse"),
    ("align-items align-self", "flex-start flex-end center baseline stretch"),
    ("justify-content align-content", "flex-start flex-end center space-between space-around"),
    ("text-align", "left right center justify start end"),
    ("text-transform", "none uppercase lowercase capitalize"),
    ("text-decoration text-decoration-line", "none underline line-through"),
    ("font-weight", "normal bold bolder lighter 100 200 300 400 500 600 700 800 900"),
    ("font-style", "normal italic"),
    ("white-space", "normal nowrap pre pre-wrap pre-line"),
    ("vertical-align", "baseline top middle bottom text-top text-bottom"),
    ("cursor", "auto default pointer text not-allowed move"),
    ("pointer-events", "auto none"),
    ("border-style outline-style", "none solid dashed dotted"),
    ("list-style list-style-type", "none disc decimal"),
    ("float", "none left right"),
];

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn is_number(word: &str) -> bool {
    word.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
        && !word.ends_with('.')
        && word.parse::<f64>().is_ok()
}

fn is_length(word: &str) -> bool {
    let number = ["px", "rem", "em", "%", "vh", "vw", "ch", "pt"]
        .iter()
        .find_map(|unit| word.strip_suffix(unit));
    word == "0"
        || number.is_some_and(|number| is_number(number.strip_prefix('-').unwrap_or(number)))
}

fn is_colour(value: &str) -> bool {
    // The parser of colours also takes hex digits with no `#`, and a mix of commas and spaces.
    let is_plain = match value.split_once('(') {
        Some((function, inside)) => {
            let parts: Vec<&str> = inside.trim_end_matches(')').split(',').map(str::trim).collect();
            is_in("rgb rgba", function)
                && matches!(parts.len(), 3 | 4)
                && parts.iter().all(|part| is_number(part))
        }
        None => value.starts_with('#') || !value.bytes().all(|byte| byte.is_ascii_hexdigit()),
    };
    value == "currentcolor" || (is_plain && Colour::parse(value).is_some())
}
