//! [`Expected`]: a value that a spec asks for, in a prop, a style or a plain value.

use std::fmt;
use std::ops::Range;

use toml::Spanned;

use super::pattern::{Pattern, PatternKeys, Plain};
use crate::engine::css::Colour;
use crate::engine::problem::Problem;
use crate::engine::settings::file::{At, TomlFile};
use crate::engine::tree::text::collapse;
use crate::engine::tree::{Arena, Number, Platform, Value};
use crate::engine::words;

/// What `{ is = "…" }` can say, for the things that TOML cannot write.
const KINDS: [&str; 4] = ["null", "absent", "present", "function"];

#[derive(Debug)]
pub enum Expected {
    Bool(bool),
    /// As JavaScript prints it.
    Number(String),
    Text(Pattern),
    Is(&'static str),
    List(Vec<Expected>),
    /// An object with at least these fields. With none, an empty object.
    Fields(Vec<(String, Expected)>),
}

impl Expected {
    pub fn new(file: &TomlFile, span: Range<usize>, value: &toml::Value) -> Result<Self, Problem> {
        let arena = Arena::new();
        let inner = |value| Self::new(file, span.clone(), value);
        let pattern = |keys| {
            Pattern::new(file, &At(Spanned::new(span.clone(), keys)), Plain::Whole).map(Self::Text)
        };
        Ok(match value {
            toml::Value::Boolean(flag) => Self::Bool(*flag),
            toml::Value::Integer(number) => Self::Number(number.to_string()),
            toml::Value::Float(number) => {
                Self::Number(rounded(&arena, Number::float(&arena, *number)).to_owned())
            }
            toml::Value::String(text) => pattern(PatternKeys::Short(text.clone()))?,
            toml::Value::Datetime(time) => pattern(PatternKeys::Short(time.to_string()))?,
            toml::Value::Array(items) => {
                Self::List(items.iter().map(inner).collect::<Result<_, _>>()?)
            }
            toml::Value::Table(table) => match (
                table.get("is").and_then(toml::Value::as_str),
                super::pattern::keys_in(table, &span),
            ) {
                (Some(kind), _) if table.len() == 1 => {
                    Self::Is(KINDS.into_iter().find(|known| *known == kind).ok_or_else(|| {
                        file.problem(span.clone(), format!("unknown value `{kind}`"))
                            .help(words::suggest(kind, &KINDS))
                    })?)
                }
                (_, Some(keys)) => pattern(keys)?,
                _ => Self::Fields(
                    table
                        .iter()
                        .map(|(key, value)| Ok((key.clone(), inner(value)?)))
                        .collect::<Result<_, Problem>>()?,
                ),
            },
        })
    }

    pub fn matches(&self, actual: Option<Value>) -> bool {
        let arena = Arena::new();
        let actual = actual.filter(|&value| value != Value::UNDEFINED);
        match (self, actual) {
            (Self::Is("absent"), actual) => actual.is_none(),
            (_, None) => false,
            (Self::Is(kind), Some(value)) => {
                *kind == "present"
                    || if *kind == "null" { value == Value::Null } else { value.is_function() }
            }
            (Self::Bool(wanted), Some(Value::Bool(flag))) => *wanted == flag,
            (Self::Number(wanted), Some(Value::Number(number))) => {
                wanted == rounded(&arena, number)
            }
            (Self::Number(wanted), Some(Value::Literal(text))) => wanted == text,
            (Self::Text(pattern), Some(Value::String(text) | Value::Literal(text))) => {
                pattern.matches(&collapse(text))
            }
            (Self::List(wanted), Some(Value::List(items))) => {
                wanted.len() == items.len()
                    && wanted.iter().zip(items).all(|(wanted, &item)| wanted.matches(Some(item)))
            }
            (Self::List(_), Some(Value::Instance(instance))) => self.matches(Some(instance.value)),
            (Self::Fields(wanted), Some(value)) if wanted.is_empty() => value
                .as_object()
                .is_some_and(|fields| fields.iter().all(|field| field.value == Value::UNDEFINED)),
            (Self::Fields(wanted), Some(value)) => {
                wanted.iter().all(|(key, wanted)| wanted.matches(step(&arena, value, key)))
            }
            _ => false,
        }
    }

    /// HTML and XML have only strings, so there `1` and `true` match how they are spelt.
    pub fn matches_attribute(&self, actual: Option<Value>, platform: Platform) -> bool {
        let is_markup = platform == Platform::Dom || platform.is_device();
        match (self, actual) {
            (Self::Number(wanted), Some(Value::String(text))) if is_markup => {
                text.strip_suffix("px").unwrap_or(text) == wanted
            }
            (Self::Bool(wanted), Some(Value::String(text))) if is_markup => {
                *wanted == (text != "false")
            }
            _ => self.matches(actual),
        }
    }

    /// Whether both are colours, and one however they are spelt.
    pub fn is_same_colour(&self, actual: Option<Value>) -> bool {
        let (Self::Text(wanted), Some(Value::String(actual))) = (self, actual) else {
            return false;
        };
        !wanted.is_regex
            && Colour::parse(actual)
                .is_some_and(|colour| Colour::parse(&wanted.text) == Some(colour))
    }
}

fn rounded<'a>(arena: &'a Arena, number: Number<'a>) -> &'a str {
    crate::engine::tree::floats::round(arena, number).as_str()
}

/// The value at a path such as `routes[1].name`. If there is none, the part of the path that leads
/// somewhere, and what is there.
pub fn lookup<'a, 'p>(
    arena: &'a Arena,
    root: Value<'a>,
    path: &'p str,
) -> Result<Value<'a>, (&'p str, Value<'a>)> {
    if let Some(field) = root.as_object().and_then(|fields| fields.get(path)) {
        return Ok(field);
    }
    let (mut value, mut done) = (root, 0);
    for part in path.split_inclusive(['.', '[', ']']) {
        let key = part.trim_end_matches(['.', '[', ']']).trim_matches(['"', '\'']);
        if !key.is_empty() {
            value = step(arena, value, key)
                .ok_or((path[..done].trim_end_matches(['.', '[']), value))?;
        }
        done += part.len();
    }
    Ok(value)
}

fn step<'a>(arena: &'a Arena, value: Value<'a>, key: &str) -> Option<Value<'a>> {
    match value {
        Value::Object(fields) => fields.get(key),
        Value::Element(node) => node.props.get(key),
        Value::List(items) if matches!(key, "length" | "size") => {
            Some(Value::Number(Number::integer(arena, items.len())))
        }
        Value::List(items) => items.get(key.parse::<usize>().ok()?).copied(),
        Value::Instance(&crate::engine::tree::Instance {
            class: "Map",
            value: Value::List(pairs),
        }) if key != "size" => pairs.iter().find_map(|pair| match pair {
            Value::List([name, value]) if name.as_text() == Some(key) => Some(*value),
            _ => None,
        }),
        Value::Instance(instance) => step(arena, instance.value, key),
        _ => None,
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool(flag) => flag.fmt(out),
            Self::Number(number) => number.fmt(out),
            Self::Text(pattern) => pattern.fmt(out),
            Self::Is("function") => out.write_str("a function"),
            Self::Is(kind) => kind.fmt(out),
            Self::List(items) => write!(
                out,
                "[{}]",
                items.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")
            ),
            Self::Fields(fields) => {
                write!(
                    out,
                    "{{{}}}",
                    fields
                        .iter()
                        .map(|(key, value)| format!("{key}: {value}"))
                        .collect::<Vec<_>>()
                        .join(", ")
                )
            }
        }
    }
}
