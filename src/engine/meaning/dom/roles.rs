//! Roles, as DOM Testing Library gives them: from the element alone, whatever its ancestors.

use super::attributes::Element;

pub fn of<'a>(element: Element<'a>) -> Option<&'a str> {
    match element.get("role") {
        Some(tokens) => tokens.split(' ').next().filter(|first| !first.is_empty()),
        None => implicit(element),
    }
}

pub fn implicit(element: Element) -> Option<&'static str> {
    let is_set = |name| element.get(name).is_some_and(|value| !value.is_empty());
    let is_named = || is_set("aria-label") || is_set("aria-labelledby");
    Some(match element.tag {
        "a" | "area" if is_set("href") => "link",
        "section" if is_named() => "region",
        "form" if is_named() || is_set("name") => "form",
        "a" | "area" | "b" | "bdo" | "data" | "div" | "hgroup" | "i" | "pre" | "q" | "samp"
        | "section" | "small" | "span" | "u" => "generic",
        "img" if element.get("alt") == Some("") => "presentation",
        "input" => return input(element),
        "select" if element.has("multiple") || element.has("size") => "listbox",
        "select" => "combobox",
        "th" if matches!(element.get("scope"), Some("row" | "rowgroup")) => "rowheader",
        "th" => "columnheader",
        "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => "heading",
        "address" | "details" | "fieldset" | "optgroup" => "group",
        "menu" | "ol" | "ul" => "list",
        "tbody" | "tfoot" | "thead" => "rowgroup",
        "dfn" | "dt" => "term",
        tag => {
            let same = [
                "article",
                "blockquote",
                "button",
                "caption",
                "code",
                "dialog",
                "figure",
                "img",
                "main",
                "mark",
                "math",
                "meter",
                "option",
                "strong",
                "table",
                "time",
            ];
            return same
                .into_iter()
                .find(|same| *same == tag)
                .or_else(|| Some(RENAMED.iter().find(|(own, _)| *own == tag)?.1));
        }
    })
}

const RENAMED: &[(&str, &str)] = &[
    ("aside", "complementary"),
    ("datalist", "listbox"),
    ("dd", "definition"),
    ("del", "deletion"),
    ("em", "emphasis"),
    ("footer", "contentinfo"),
    ("header", "banner"),
    ("hr", "separator"),
    ("ins", "insertion"),
    ("li", "listitem"),
    ("nav", "navigation"),
    ("output", "status"),
    ("p", "paragraph"),
    ("progress", "progressbar"),
    ("sub", "subscript"),
    ("sup", "superscript"),
    ("td", "cell"),
    ("textarea", "textbox"),
    ("tr", "row"),
];

fn input(element: Element) -> Option<&'static str> {
    Some(match (element.input_type(), element.get("list")) {
        ("button" | "image" | "reset" | "submit", _) => "button",
        ("checkbox", _) => "checkbox",
        ("radio", _) => "radio",
        ("range", _) => "slider",
        ("number", _) => "spinbutton",
        ("email" | "search" | "tel" | "text" | "url", Some(list)) if !list.is_empty() => "combobox",
        ("search", None) => "searchbox",
        ("email" | "tel" | "text" | "url", None) => "textbox",
        _ => return None,
    })
}

pub fn is_range(role: &str) -> bool {
    matches!(role, "meter" | "progressbar" | "scrollbar" | "slider" | "spinbutton")
}
