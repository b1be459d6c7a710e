//! [`Element`]: a node's attributes as the DOM has them, whether it came as HTML or as React's props.

use crate::engine::meaning::scene::{Id, Scene};
use crate::engine::tree::{Entries, Value};

/// Attributes that React spells differently in more than their case.
const REACT_NAMES: [(&str, &str); 4] = [
    ("class", "className"),
    ("for", "htmlFor"),
    ("value", "defaultValue"),
    ("checked", "defaultChecked"),
];

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub tag: &'a str,
    props: Entries<'a>,
}

impl<'a> Element<'a> {
    /// A component's props are not attributes, so it has none.
    pub fn at(scene: &Scene<'a>, id: Id) -> Self {
        let tag = scene.kind(id);
        let props =
            if super::tags::is_component(tag) { Entries::default() } else { scene.props(id) };
        Self { tag, props }
    }

    /// The value of the attribute `name`, which is in lower case.
    pub fn get(self, name: &str) -> Option<&'a str> {
        let own = self
            .props
            .iter()
            .find(|entry| entry.key.eq_ignore_ascii_case(name) && !entry.value.is_nullish());
        let reacts = || {
            REACT_NAMES
                .iter()
                .find(|(html, _)| *html == name)
                .and_then(|(_, react)| self.props.get(react))
        };
        let spells_booleans = || {
            name.starts_with("aria-")
                || name.starts_with("data-")
                || matches!(name, "contenteditable" | "draggable")
        };
        match own.map(|entry| entry.value).or_else(reacts)? {
            Value::String(text) => Some(text),
            Value::Number(number) => Some(number.as_str()),
            Value::Bool(flag) if spells_booleans() => Some(if flag { "true" } else { "false" }),
            Value::Bool(true) => Some(""),
            _ => None,
        }
    }

    pub fn has(self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// The names of the `aria-` attributes that it has, as they are written.
    pub fn aria_names(self) -> impl Iterator<Item = &'a str> {
        let is_aria =
            |key: &str| key.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("aria-"));
        self.props
            .iter()
            .filter(move |entry| is_aria(entry.key) && !entry.value.is_nullish())
            .map(|entry| entry.key)
    }

    /// The value of an attribute, unless it is blank.
    pub fn filled(self, name: &str) -> Option<&'a str> {
        self.get(name).filter(|value| !value.trim().is_empty())
    }

    /// Read as HTML reads integers: whatever follows the digits is dropped.
    pub fn integer(self, name: &str) -> Option<i64> {
        let text = self.get(name)?.trim_start();
        let sign = usize::from(text.starts_with(['+', '-']));
        let digits = text.bytes().skip(sign).take_while(u8::is_ascii_digit).count();
        text[..sign + digits].parse().ok()
    }

    /// The `type` of an input, in lower case. One that HTML does not know is `text`.
    pub fn input_type(self) -> &'static str {
        const TYPES: [&str; 21] = [
            "button",
            "checkbox",
            "color",
            "date",
            "datetime-local",
            "email",
            "file",
            "hidden",
            "image",
            "month",
            "number",
            "password",
            "radio",
            "range",
            "reset",
            "search",
            "submit",
            "tel",
            "time",
            "url",
            "week",
        ];
        let written = self.get("type").unwrap_or_default();
        TYPES.into_iter().find(|known| known.eq_ignore_ascii_case(written)).unwrap_or("text")
    }

    /// The value of a CSS property: what a capture saw a stylesheet give it, or else the inline one.
    pub fn style(self, property: &str) -> Option<&'a str> {
        let computed = self
            .props
            .get("computedStyle")
            .and_then(|computed| computed.as_object()?.string(property));
        computed.or_else(|| match self.props.get("style")? {
            Value::String(css) => css.rsplit(';').find_map(|declaration| {
                let (name, value) = declaration.split_once(':')?;
                is_same_property(name.trim(), property)
                    .then(|| value.trim().trim_end_matches("!important").trim())
            }),
            style => {
                let own = || {
                    style.as_object()?.iter().find(|entry| is_same_property(entry.key, property))
                };
                own()
                    .map(|entry| entry.value)
                    .or_else(|| crate::engine::tree::style::lookup(style, property))?
                    .as_text()
            }
        })
    }

    /// Whether it is a field that shows what is typed into it.
    pub fn is_typed_into(self) -> bool {
        let shows_no_text = || {
            matches!(
                self.input_type(),
                "checkbox" | "radio" | "hidden" | "color" | "range" | "file" | "image"
            )
        };
        self.tag == "textarea"
            || (self.tag == "input" && !self.is_text_button() && !shows_no_text())
    }

    /// Whether it is an input that shows its `value` as a button's text.
    pub fn is_text_button(self) -> bool {
        self.tag == "input" && matches!(self.input_type(), "button" | "submit" | "reset")
    }
}

/// `class`, for `className`; `tabindex`, for `tabIndex`.
pub fn html_name(key: &str) -> String {
    REACT_NAMES.iter().find(|(_, react)| *react == key).map_or(key, |(html, _)| html).to_lowercase()
}

/// `font-size` is `fontSize`.
fn is_same_property(a: &str, b: &str) -> bool {
    let letters =
        |name| str::bytes(name).filter(|&byte| byte != b'-').map(|byte| byte.to_ascii_lowercase());
    letters(a).eq(letters(b))
}
