//! [`Element`]: a node's attributes as the DOM has them, whether it came as HTML or as React's props.

use crate::engine::css::{self, Declared};
use crate::engine::meaning::{Id, Scene};
use crate::engine::tree::{Arena, CSS, Entries, Value, Version, attributes};

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub tag: &'a str,
    props: Entries<'a>,
    arena: &'a Arena,
    version: Version,
}

impl<'a> Element<'a> {
    /// A component's props are not attributes, so it has none.
    pub fn at(scene: &Scene<'a>, id: Id) -> Self {
        let tag = scene.kind(id);
        let props =
            if super::tags::is_component(tag) { Entries::default() } else { scene.props(id) };
        Self { tag, props, arena: scene.arena, version: scene.version }
    }

    /// The value of the attribute `name`, which is in lower case.
    pub fn get(self, name: &str) -> Option<&'a str> {
        attributes::get(self.props, name)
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

    /// The element's own value of a CSS property, from its sheets or its `style`.
    pub fn style(self, property: &str) -> Option<&'a str> {
        // Captures of version 1 have this in place of their sheets.
        let computed = self
            .props
            .get("computedStyle")
            .and_then(|computed| computed.as_object()?.string(property));
        computed.or_else(|| match self.props.get("style") {
            Some(Value::String(css)) if !self.version.reads_stylesheets() => {
                css.rsplit(';').find_map(|declaration| {
                    let (name, value) = declaration.split_once(':')?;
                    name.trim()
                        .eq_ignore_ascii_case(property)
                        .then(|| value.trim().trim_end_matches("!important").trim())
                })
            }
            _ => Some(self.declared(property)?.value),
        })
    }

    pub fn declared(self, property: &str) -> Option<Declared<'a>> {
        css::declared(self.arena, self.props, property)
    }

    /// The same as [`Element::style`], in lower case.
    pub fn keyword(self, property: &str) -> Option<&'a str> {
        let value = self.style(property)?;
        Some(if value.contains(char::is_uppercase) && self.version.reads_stylesheets() {
            self.arena.alloc_str(&value.to_lowercase())
        } else {
            value
        })
    }

    /// For a root: what the page around the tree gives it.
    pub fn outside(self, property: &str) -> Option<&'a str> {
        self.props.get(CSS)?.as_object()?.get(css::OUTSIDE)?.as_object()?.string(property)
    }

    pub fn generated_text(self, pseudo: &str) -> Option<String> {
        css::generated_text(self.props, pseudo)
    }

    /// Its `::before` and its `::after`, if it has them, as elements with only their styles.
    pub fn generated_boxes(self) -> impl Iterator<Item = Self> {
        let part = move |pseudo| {
            let css = self.props.object(CSS).get(pseudo)?;
            let part =
                Self { tag: "", props: Entries::default().with(self.arena, CSS, css), ..self };
            let is_there = !matches!(part.keyword("content")?, "none" | "normal")
                && part.keyword("display") != Some("none");
            is_there.then_some(part)
        };
        ["::before", "::after"].into_iter().filter_map(part)
    }

    /// Which of some properties that set one thing wins, and its value in lower case. They come in
    /// alphabetical order.
    pub fn strongest(self, properties: &[&'static str]) -> Option<(&'static str, &'a str)> {
        let name = css::strongest(self.arena, self.props, properties)?;
        Some((name, self.keyword(name)?))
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

/// The value of a CSS property, with inheritance, and the node that declares it.
pub fn inherited<'a>(scene: &Scene<'a>, id: Id, property: &str) -> Option<(Id, &'a str)> {
    let inherits = css::is_inherited(property);
    for at in scene.upward(id).take_while(|&at| scene.kind(at) != crate::engine::tree::DOCUMENT) {
        let element = Element::at(scene, at);
        match element.style(property).or_else(|| element.outside(property).filter(|_| inherits)) {
            Some("inherit") => {}
            None | Some("unset" | "revert") if inherits => {}
            own => return own.map(|value| (at, value)),
        }
    }
    None
}

/// Each node's value of an inherited property, in one pass.
pub fn inherited_by_all<'a>(scene: &Scene<'a>, property: &str) -> Vec<Option<&'a str>> {
    let mut values: Vec<Option<&str>> = Vec::with_capacity(scene.all().len());
    for id in scene.all() {
        let element = Element::at(scene, id);
        let own = element.style(property).or_else(|| element.outside(property));
        let above = scene.parent(id).filter(|_| element.tag != crate::engine::tree::DOCUMENT);
        values.push(
            own.filter(|own| !matches!(*own, "inherit" | "unset" | "revert"))
                .or_else(|| values[above?]),
        );
    }
    values
}
