//! The size and weight of a text in the DOM.

use super::Element;
use crate::engine::css::{BASE_SIZE, Units, components};

#[derive(Clone, Copy, PartialEq)]
pub struct Font {
    /// In pixels.
    pub size: Option<f64>,
    pub is_bold: bool,
}

const KEYWORDS: [(&str, f64); 8] = [
    ("xx-small", 9.0),
    ("x-small", 10.0),
    ("small", 13.0),
    ("medium", BASE_SIZE),
    ("large", 18.0),
    ("x-large", 24.0),
    ("xx-large", 32.0),
    ("xxx-large", 48.0),
];

impl Font {
    pub const PLAIN: Self = Self { size: Some(BASE_SIZE), is_bold: false };

    /// WCAG's large text, if the size is known.
    pub fn is_large(self) -> Option<bool> {
        self.size.map(|size| size >= if self.is_bold { 18.66 } else { 24.0 })
    }

    /// That of a child. `style` gives the one of some properties that wins, with its value.
    pub fn inside<'a>(
        self,
        element: Option<Element>,
        units: Units,
        style: &impl Fn(&[&'static str]) -> Option<(&'static str, &'a str)>,
    ) -> Self {
        let usual = element.map_or(self, |element| self.by_default(element.tag));
        let size = match style(&["all", "font", "font-size"]) {
            None | Some((_, "revert" | "revert-layer")) => usual.size,
            Some((_, "inherit" | "unset")) => self.size,
            Some((_, "initial")) => Self::PLAIN.size,
            Some(("font", all)) => {
                let parts = components(all);
                // A bare number before the size is the weight.
                let mut sizes = parts.into_iter().filter(|part| part.parse::<f64>().is_err());
                sizes.find_map(|part| self.size_of(part, units))
            }
            Some((_, size)) => self.size_of(size, units),
        };
        let is_bold = |weight: &str| {
            weight.starts_with("bold") || weight.parse().is_ok_and(|weight: f64| weight >= 700.0)
        };
        let is_bold = match style(&["all", "font", "font-weight"]) {
            None | Some((_, "revert" | "revert-layer")) => usual.is_bold,
            Some((_, "inherit" | "unset")) => self.is_bold,
            Some((_, weight)) => components(weight).into_iter().any(is_bold),
        };
        Self { size, is_bold }
    }

    fn size_of(self, written: &str, units: Units) -> Option<f64> {
        match written {
            "smaller" => Some(self.size? / 1.2),
            "larger" => Some(self.size? * 1.2),
            _ => match KEYWORDS.iter().find(|(keyword, _)| *keyword == written) {
                Some((_, size)) => Some(*size),
                None => Units { em: self.size, whole: self.size, ..units }.pixels(written),
            },
        }
    }

    /// What browsers do to an element by themselves.
    fn by_default(self, tag: &str) -> Self {
        let (scale, is_bold) = match tag {
            "button" | "input" | "select" | "textarea" => {
                return Self { size: Some(40.0 / 3.0), is_bold: false };
            }
            "h1" => (2.0, true),
            "h2" => (1.5, true),
            "h3" => (1.17, true),
            "h5" => (0.83, true),
            "h6" => (0.67, true),
            "h4" | "b" | "strong" | "th" => (1.0, true),
            "small" | "sub" | "sup" => (1.0 / 1.2, self.is_bold),
            "big" => (1.2, self.is_bold),
            _ => return self,
        };
        Self { size: self.size.map(|size| size * scale), is_bold }
    }
}
