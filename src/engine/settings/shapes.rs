//! The ways in which a value may be written in TOML, for serde and for the JSON Schema alike.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{self, Deserialize, Deserializer, IntoDeserializer, Visitor};
use toml::Spanned;

/// A value with its place in the file.
#[derive(Debug, serde::Deserialize)]
#[serde(transparent)]
pub struct At<T>(pub Spanned<T>);

impl<T> At<T> {
    pub fn into_inner(self) -> T {
        self.0.into_inner()
    }
}

impl<T> std::ops::Deref for At<T> {
    type Target = Spanned<T>;

    fn deref(&self) -> &Spanned<T> {
        &self.0
    }
}

/// A list, which may be written as its only item.
#[derive(Debug)]
pub struct List<T>(pub Vec<At<T>>);

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(reader: D) -> Result<Self, D::Error> {
        let written = Spanned::<Shape<T, Vec<At<T>>, T>>::deserialize(reader)?;
        let span = written.span();
        Ok(Self(match written.into_inner() {
            Shape::Scalar(one) | Shape::Table(one) => vec![At(Spanned::new(span, one))],
            Shape::List(many) => many,
        }))
    }
}

/// A value whose type depends on how it is written. Unlike serde's untagged enums, this keeps the
/// position and the cause of a fault inside.
#[derive(Debug)]
enum Shape<S, L, T> {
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

macro_rules! inline_schema {
    ($name:ident<$($part:ident),+>, |$generator:ident| $schema:expr) => {
        impl<$($part: JsonSchema),+> JsonSchema for $name<$($part),+> {
            fn schema_name() -> Cow<'static, str> {
                [stringify!($name).into(), $($part::schema_name()),+].join("_").into()
            }

            fn inline_schema() -> bool {
                true
            }

            fn json_schema($generator: &mut SchemaGenerator) -> Schema {
                $schema
            }
        }
    };
}

inline_schema!(At<T>, |generator| generator.subschema_for::<T>());
inline_schema!(List<T>, |generator| either(
    generator.subschema_for::<Vec<T>>(),
    generator.subschema_for::<T>()
));
inline_schema!(Either<S, T>, |generator| either(generator.subschema_for::<S>(), generator.subschema_for::<T>()));

fn either(first: Schema, second: Schema) -> Schema {
    json_schema!({ "anyOf": [first, second] })
}
