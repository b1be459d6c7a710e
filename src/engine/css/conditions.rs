//! Whether `@media` and `@supports` hold, on a screen with a current Chromium.

use std::cell::RefCell;

use cssparser::{ParseError, Parser, Token};

use super::length::{BASE_SIZE, Units};
use super::selector::{self, rest};
use super::validity;
use super::value::components;
use crate::engine::screen::Screen;

type Parsed<T> = Result<T, ParseError<()>>;
/// What a browser does not know is neither true nor false, and stays so under `not`.
type Truth = Option<bool>;

pub struct Browser {
    screen: Screen,
    /// The widths at which one of the queries so far may change.
    pub breakpoints: RefCell<Vec<f64>>,
}

/// The at-rules in the condition of a rule, each without its `@`.
pub fn at_rules(condition: &str) -> impl Iterator<Item = &str> {
    condition.strip_prefix('@').into_iter().flat_map(|all| all.split(" @"))
}

impl Browser {
    pub fn on(screen: Screen) -> Self {
        Self { screen, breakpoints: RefCell::default() }
    }

    /// Nothing, for what only a layout could decide, such as `container (width > 400px)`.
    pub fn holds(&self, at_rule: &str) -> Option<bool> {
        let (name, query) = at_rule.split_once(' ').unwrap_or((at_rule, ""));
        let query = query.to_ascii_lowercase();
        let mut input = Parser::new(&query);
        match name {
            "media" => {
                let all = input.parse_comma_separated_ignoring_errors(|one| self.media_query(one));
                Some(query.is_empty() || all.contains(&Some(true)))
            }
            "supports" => {
                Some(input.parse_entirely(|all| condition(all, &supports)) == Ok(Some(true)))
            }
            "starting-style" => Some(false),
            _ => None,
        }
    }

    fn media_query(&self, input: &mut Parser) -> Parsed<Truth> {
        let feature =
            |function: &str, text: &str| self.feature(text).filter(|_| function.is_empty());
        if let Ok(truth) = input.try_parse(|input| condition(input, &feature)) {
            return Ok(truth);
        }
        let is_negated = keyword(input, "not");
        keyword(input, "only");
        let mut truth = Some(matches!(&**input.expect_ident()?, "all" | "screen"));
        if keyword(input, "and") {
            truth = both(truth, condition(input, &feature)?);
        }
        Ok(truth.map(|holds| holds != is_negated))
    }

    /// What stands in one pair of brackets: `hover`, `min-width:40em` or `400px < width <= 700px`.
    fn feature(&self, text: &str) -> Truth {
        if let Some((name, value)) = text.split_once(':') {
            let (name, value) = (name.trim().replace("-webkit-", ""), value.trim());
            return match name.split_at_checked(4) {
                Some(("min-", name)) => self.compare(name, ">=", value),
                Some(("max-", name)) => self.compare(name, "<=", value),
                _ => match self.setting(&name) {
                    Some(own) => Some(own == value),
                    None => self.compare(&name, "=", value),
                },
            };
        }
        let is_sign = |c| matches!(c, '<' | '>' | '=');
        let terms: Vec<&str> =
            text.split(is_sign).map(str::trim).filter(|t| !t.is_empty()).collect();
        let signs: Vec<&str> =
            text.split(|c| !is_sign(c)).filter(|sign| !sign.is_empty()).collect();
        let turned = |sign: &str| match sign.split_at(1) {
            ("<", rest) => format!(">{rest}"),
            (">", rest) => format!("<{rest}"),
            _ => sign.to_owned(),
        };
        match (&terms[..], &signs[..]) {
            ([name], []) => match self.setting(name) {
                Some(own) => Some(!matches!(own, "none" | "no-preference")),
                None => self.measure(name).map(|own| own != 0.0),
            },
            ([name, value], [sign]) if self.measure(name).is_some() => {
                self.compare(name, sign, value)
            }
            ([value, name], [sign]) => self.compare(name, &turned(sign), value),
            ([low, name, high], [first, second]) => {
                both(self.compare(name, &turned(first), low), self.compare(name, second, high))
            }
            _ => None,
        }
    }

    fn setting(&self, name: &str) -> Option<&'static str> {
        let Screen { width, height, os, dark, .. } = self.screen;
        let either = |test, yes, no| if test { yes } else { no };
        Some(match name {
            "orientation" => {
                self.breakpoints.borrow_mut().push(height);
                either(height >= width, "portrait", "landscape")
            }
            "hover" | "any-hover" => either(os.is_some(), "none", "hover"),
            "pointer" | "any-pointer" => either(os.is_some(), "coarse", "fine"),
            "prefers-color-scheme" => either(dark, "dark", "light"),
            "prefers-reduced-motion" | "prefers-reduced-transparency" | "prefers-contrast" => {
                "no-preference"
            }
            "forced-colors" => "none",
            "scripting" => "enabled",
            "update" => "fast",
            "display-mode" => "browser",
            "color-gamut" => "srgb",
            "dynamic-range" => "standard",
            "overflow-block" | "overflow-inline" => "scroll",
            _ => return None,
        })
    }

    fn measure(&self, name: &str) -> Option<f64> {
        let Screen { width, height, density, .. } = self.screen;
        Some(match name.trim_start_matches("device-") {
            "width" => width,
            "height" => height,
            "aspect-ratio" => width / height,
            "resolution" | "pixel-ratio" => density,
            "color" => 8.0,
            "transform-3d" => 1.0,
            "monochrome" | "grid" | "color-index" => 0.0,
            _ => return None,
        })
    }

    fn compare(&self, name: &str, sign: &str, value: &str) -> Truth {
        let own = self.measure(name)?;
        let number = |text: &str| text.trim().parse::<f64>().ok();
        let base = Some(BASE_SIZE);
        let units = Units { em: base, rem: base, whole: None, screen: Some(self.screen) };
        let wanted = match name.trim_start_matches("device-") {
            "width" | "height" => {
                let length = units.quantity(value)?;
                (length.1 == "px" || length.0 == 0.0).then_some(length.0)?
            }
            "resolution" => [("dppx", 1.0), ("x", 1.0), ("dpi", 96.0), ("dpcm", 96.0 / 2.54)]
                .into_iter()
                .find_map(|(unit, scale)| Some(number(value.strip_suffix(unit)?)? / scale))?,
            _ => match value.split_once('/') {
                Some((wide, high)) => number(wide)? / number(high)?,
                None => number(value)?,
            },
        };
        if name.ends_with("width") {
            self.breakpoints.borrow_mut().push(wanted);
        } else if name.ends_with("aspect-ratio") {
            self.breakpoints.borrow_mut().push(wanted * self.screen.height);
        }
        match sign {
            "<" => Some(own < wanted),
            "<=" => Some(own <= wanted),
            "=" => Some(own == wanted),
            ">=" => Some(own >= wanted),
            ">" => Some(own > wanted),
            _ => None,
        }
    }
}

fn keyword(input: &mut Parser, word: &str) -> bool {
    input.try_parse(|input| input.expect_ident_matching(word)).is_ok()
}

fn both(a: Truth, b: Truth) -> Truth {
    if a == Some(false) || b == Some(false) { Some(false) } else { a.and(b) }
}

/// Brackets joined by `not`, `and` or `or`. `test` gets the name before a bracket, and what is in it.
fn condition(input: &mut Parser, test: &dyn Fn(&str, &str) -> Truth) -> Parsed<Truth> {
    let not = |truth: Truth| truth.map(|holds| !holds);
    if keyword(input, "not") {
        return bracket(input, test).map(not);
    }
    let mut truth = bracket(input, test)?;
    if keyword(input, "and") {
        truth = both(truth, bracket(input, test)?);
        while keyword(input, "and") {
            truth = both(truth, bracket(input, test)?);
        }
    } else {
        while keyword(input, "or") {
            truth = not(both(not(truth), not(bracket(input, test)?)));
        }
    }
    Ok(truth)
}

fn bracket(input: &mut Parser, test: &dyn Fn(&str, &str) -> Truth) -> Parsed<Truth> {
    let function = match input.next()?.clone() {
        Token::ParenthesisBlock => "".into(),
        Token::Function(name) => name,
        _ => return Err(ParseError::unexpected_token()),
    };
    input.parse_nested_block(|inside| {
        if function.is_empty()
            && let Ok(truth) =
                inside.try_parse(|all| all.parse_entirely(|all| condition(all, test)))
        {
            return Ok(truth);
        }
        Ok(test(&function, rest(inside)))
    })
}

/// Authors ask about real features, so the answer is yes unless it is another browser's, or nobody's.
fn supports(function: &str, text: &str) -> Truth {
    const OTHERS: [&str; 13] = [
        "-ms-",
        "-moz-",
        "-o-",
        "-apple-",
        "-webkit-touch-callout",
        "-webkit-hyphens",
        "-webkit-backdrop-filter",
        "-webkit-named-image",
        "-webkit-overflow-scrolling",
        "-webkit-sticky",
        "-webkit-nbsp-mode",
        "hanging-punctuation",
        "margin-trim",
    ];
    let is_others = |word: &str| OTHERS.iter().any(|other| word.starts_with(other));
    Some(match (function, text.split_once(':')) {
        ("selector", _) => {
            matches!(&selector::parse(text)[..], [only] if selector::unknown_pseudo(only).is_none())
        }
        ("font-format" | "font-tech", _) => true,
        ("", Some((property, value))) => {
            let (property, value) = (property.trim(), value.trim());
            property.starts_with("--")
                || (validity::is_property(property)
                    && validity::may_be_valid(property, value)
                    && !is_others(property)
                    && !components(value).into_iter().any(is_others))
        }
        _ => false,
    })
}
