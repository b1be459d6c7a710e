//! JSON text to a [`Value`].
//!
//! serde_json drives a visitor that builds straight into the arena and borrows the file's strings.
//! Going through `serde_json::Value` would cost an allocation for every string, list and object.
//!
//! Other JSON is read with `from_reader`. As the only user of `from_str`, this has serde_json's
//! inner loops inlined.

use std::fmt;
use std::sync::LazyLock;

use bumpalo::collections::Vec as Stack;
use regex::{Captures, Regex};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::tagged;
use crate::engine::input::damage;
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::read::reading::{Reading, hash};
use crate::engine::tree::{Arena, Entries, Entry, EqualityRule, MAX_DEPTH, Number, Value};

pub fn parse<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Value<'a>, Problem> {
    parse_strictly(reading, text).or_else(|problem| match mend_surrogates(text) {
        Some(mended) => parse_strictly(reading, reading.alloc_str(&mended)),
        None => Err(problem),
    })
}

fn parse_strictly<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Value<'a>, Problem> {
    let mut reader = serde_json::Deserializer::from_str(text);
    reader.disable_recursion_limit();
    let mut builder = Builder {
        reading,
        depth: 0,
        items: Stack::with_capacity_in(64, reading),
        entries: Stack::with_capacity_in(128, reading),
    };
    let parsed = builder.deserialize(&mut reader).and_then(|value| reader.end().map(|()| value));
    parsed.map_err(|error| {
        let at = LineIndex::new(text).offset(error.line(), error.column().saturating_sub(1));
        if builder.depth > MAX_DEPTH {
            damage::too_deep().at(text, at)
        } else if error.is_eof() {
            damage::cut_off("the JSON ends too early").at(text, text.trim_end().len())
        } else {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            let help = "write the file with JSON.stringify, or correct it at this position";
            Problem::new(format!("invalid JSON: {cause}")).help(help).at(text, at)
        }
    })
}

/// Slicing a string in JavaScript can leave half an emoji, which `JSON.stringify` writes as a lone
/// surrogate. A screen shows U+FFFD for it. That escape is as long, so positions stay true.
fn mend_surrogates(text: &str) -> Option<String> {
    static ESCAPE: LazyLock<Regex> = LazyLock::new(|| {
        let pair = r"\\u[dD][89abAB][[:xdigit:]]{2}\\u[dD][c-fC-F][[:xdigit:]]{2}";
        let lone = r"\\u[dD][89a-fA-F][[:xdigit:]]{2}";
        Regex::new(&format!(r"\\\\|{pair}|({lone})")).expect("the pattern is valid")
    });
    let mend = |found: &Captures| found.get(1).map_or(&found[0], |_| "\\ufffd").to_owned();
    let mended = ESCAPE.replace_all(text, mend);
    (mended != text).then(|| mended.into_owned())
}

struct Builder<'a> {
    reading: &'a Reading<'a>,
    depth: usize,
    /// The items and entries of all the lists and objects that are still open.
    items: Stack<'a, Value<'a>>,
    entries: Stack<'a, Entry<'a>>,
}

impl Builder<'_> {
    fn record_order(&self, written: &[Entry], sorted: Entries) {
        let keys =
            |entries: &[Entry]| entries.iter().map(|entry| hash(entry.key)).collect::<Vec<_>>();
        let order = keys(written);
        if order != keys(sorted.as_slice()) {
            self.reading.drops(EqualityRule::PropOrder, order);
        }
    }

    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(E::custom("too deep")) } else { Ok(()) }
    }
}

impl<'a> DeserializeSeed<'a> for &mut Builder<'a> {
    type Value = Value<'a>;

    fn deserialize<D: de::Deserializer<'a>>(self, reader: D) -> Result<Value<'a>, D::Error> {
        reader.deserialize_any(self)
    }
}

impl<'a> Visitor<'a> for &mut Builder<'a> {
    type Value = Value<'a>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a JSON value")
    }

    fn visit_unit<E>(self) -> Result<Value<'a>, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value<'a>, E> {
        Ok(Value::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value<'a>, E> {
        Ok(Value::Number(Number::integer(self.reading, value)))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value<'a>, E> {
        Ok(Value::Number(Number::integer(self.reading, value)))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value<'a>, E> {
        Ok(Value::Number(Number::float(self.reading, value)))
    }

    fn visit_borrowed_str<E>(self, text: &'a str) -> Result<Value<'a>, E> {
        Ok(tagged::string(text))
    }

    fn visit_str<E>(self, text: &str) -> Result<Value<'a>, E> {
        Ok(tagged::string(self.reading.alloc_str(text)))
    }

    fn visit_seq<S: SeqAccess<'a>>(self, mut list: S) -> Result<Value<'a>, S::Error> {
        self.descend()?;
        let start = self.items.len();
        while let Some(item) = list.next_element_seed(&mut *self)? {
            self.items.push(item);
        }
        let items = self.reading.alloc_slice_copy(&self.items[start..]);
        self.items.truncate(start);
        self.depth -= 1;
        Ok(Value::List(items))
    }

    fn visit_map<M: MapAccess<'a>>(self, mut object: M) -> Result<Value<'a>, M::Error> {
        self.descend()?;
        let start = self.entries.len();
        let mut may_be_tagged = false;
        while let Some(key) = object.next_key_seed(Key(self.reading))? {
            let value = object.next_value_seed(&mut *self)?;
            may_be_tagged |= tagged::may_be_tag(key);
            self.entries.push(Entry { key, value });
        }
        let entries = Entries::new(self.reading.alloc_slice_copy(&self.entries[start..]));
        if self.reading.keeps_record {
            self.record_order(&self.entries[start..], entries);
        }
        self.entries.truncate(start);
        self.depth -= 1;
        let special = if may_be_tagged { tagged::object(self.reading, entries) } else { None };
        Ok(special.unwrap_or(Value::Object(entries)))
    }
}

struct Key<'a>(&'a Arena);

impl<'a> DeserializeSeed<'a> for Key<'a> {
    type Value = &'a str;

    fn deserialize<D: de::Deserializer<'a>>(self, reader: D) -> Result<&'a str, D::Error> {
        reader.deserialize_str(self)
    }
}

impl<'a> Visitor<'a> for Key<'a> {
    type Value = &'a str;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a key")
    }

    fn visit_borrowed_str<E>(self, key: &'a str) -> Result<&'a str, E> {
        Ok(key)
    }

    fn visit_str<E>(self, key: &str) -> Result<&'a str, E> {
        Ok(self.0.alloc_str(key))
    }
}
