//! [`TomlFile`]: a config or spec file, whose every fault is told with its line.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, Visitor};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::problem::{LineIndex, Position, Problem};
use crate::read::decode;
use crate::words;

/// Where something is written in a config or spec.
#[derive(Clone, Debug)]
pub struct Site {
    pub file: Arc<PathBuf>,
    pub position: Position,
}

impl Site {
    pub fn problem(&self, cause: impl Into<String>) -> Problem {
        Problem::new(cause).in_file(&self.file).at_position(self.position.clone())
    }
}

impl fmt::Display for Site {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}", self.file.display(), self.position.line)
    }
}

pub struct TomlFile<'s> {
    path: Arc<PathBuf>,
    pub text: &'s str,
    lines: LineIndex<'s>,
}

impl<'s> TomlFile<'s> {
    pub fn new(path: &Path, text: &'s str) -> Self {
        Self { path: Arc::new(path.to_owned()), text, lines: LineIndex::new(text) }
    }

    pub fn site(&self, span: Range<usize>) -> Site {
        Site { file: self.path.clone(), position: self.lines.position(span.start) }
    }

    pub fn problem(&self, span: Range<usize>, cause: impl Into<String>) -> Problem {
        self.site(span).problem(cause)
    }

    pub fn table(&self) -> Result<DeTable<'s>, Problem> {
        DeTable::parse(self.text).map(Spanned::into_inner).map_err(|error| {
            if let Some(conflict) = decode::merge_conflict(self.text) {
                return conflict.in_file(&self.path);
            }
            let span = error.span().unwrap_or_default();
            let site = self.site(span);
            let line = [site.position.before.as_str(), &site.position.after].concat();
            let help = if error.message().contains("escape") {
                "write a regex or a Windows path in single quotes, where a backslash is just that"
            } else if line.contains(['“', '”', '‘', '’']) {
                "this line has typographic quotes; TOML needs straight ones"
            } else {
                "correct the TOML at this position"
            };
            site.problem(format!("invalid TOML: {}", error.message())).help(help)
        })
    }

    pub fn deserialize<T: Deserialize<'s>>(
        &self,
        value: Spanned<DeValue<'s>>,
    ) -> Result<T, Problem> {
        let whole = value.span();
        T::deserialize(value.into_deserializer()).map_err(|error| {
            let (cause, help) = reword(error.message());
            self.problem(error.span().unwrap_or(whole), cause).help(help)
        })
    }
}

/// Turns serde's "unknown field `x`, expected one of `a`, `b`" into a cause and a suggestion.
fn reword(message: &str) -> (String, String) {
    let names: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let known = "the keys are listed in docs/config.md and docs/spec.md";
    match (message.split('`').next().unwrap_or_default(), names.as_slice()) {
        ("unknown field ", [wrong, keys @ ..]) => {
            (format!("unknown key `{wrong}`"), words::suggest(wrong, keys))
        }
        ("unknown variant ", [wrong, values @ ..]) => {
            (format!("unknown value `{wrong}`"), words::suggest(wrong, values))
        }
        ("missing field ", [key]) => {
            (format!("`{key}` is missing"), format!("add `{key} = …` here"))
        }
        _ => match message.split_once(", expected ") {
            Some((found, expected)) => {
                let found = found.trim_start_matches("invalid type: ");
                let found = found.replace("sequence", "a list").replace("map", "a table");
                (format!("{found} does not belong here"), format!("write {expected}"))
            }
            None => (message.to_owned(), known.to_owned()),
        },
    }
}

/// A list, which may be written as its only item.
#[derive(Debug)]
pub struct List<T>(pub Vec<Spanned<T>>);

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        let written = Spanned::<Shape<T, Vec<Spanned<T>>, T>>::deserialize(reader)?;
        let span = written.span();
        Ok(Self(match written.into_inner() {
            Shape::Scalar(one) | Shape::Table(one) => vec![Spanned::new(span, one)],
            Shape::List(many) => many,
        }))
    }
}

/// A value whose type depends on how it is written. Unlike serde's untagged enums, this keeps the
/// position and the cause of a fault inside.
#[derive(Debug)]
pub enum Shape<S, L, T> {
    Scalar(S),
    List(L),
    Table(T),
}

/// A scalar or a table.
#[derive(Debug)]
pub enum Either<S, T> {
    Short(S),
    Long(T),
}

impl<'de, S: Deserialize<'de>, T: Deserialize<'de>> Deserialize<'de> for Either<S, T> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        Ok(match Shape::<S, S, T>::deserialize(reader)? {
            Shape::Scalar(short) | Shape::List(short) => Self::Short(short),
            Shape::Table(long) => Self::Long(long),
        })
    }
}

impl<'de, S, L, T> Deserialize<'de> for Shape<S, L, T>
where
    S: Deserialize<'de>,
    L: Deserialize<'de>,
    T: Deserialize<'de>,
{
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        reader.deserialize_any(ShapeVisitor(PhantomData))
    }
}

struct ShapeVisitor<S, L, T>(PhantomData<(S, L, T)>);

impl<'de, S, L, T> Visitor<'de> for ShapeVisitor<S, L, T>
where
    S: Deserialize<'de>,
    L: Deserialize<'de>,
    T: Deserialize<'de>,
{
    type Value = Shape<S, L, T>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a string in quotes")
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Self::Value, E> {
        S::deserialize(value.into_deserializer()).map(Shape::Scalar)
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Self::Value, E> {
        S::deserialize(value.into_deserializer()).map(Shape::Scalar)
    }

    fn visit_str<E: de::Error>(self, value: &str) -> Result<Self::Value, E> {
        S::deserialize(value.into_deserializer()).map(Shape::Scalar)
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, list: A) -> Result<Self::Value, A::Error> {
        L::deserialize(SeqAccessDeserializer::new(list)).map(Shape::List)
    }

    fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Self::Value, A::Error> {
        T::deserialize(MapAccessDeserializer::new(table)).map(Shape::Table)
    }
}
