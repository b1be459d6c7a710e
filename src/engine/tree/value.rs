//! [`Value`]: what a prop, or a plain value, can hold.

use std::cmp::Ordering;

use super::{Arena, Node, Number};

/// Up to this many entries, a plain loop beats a cleverer search or sort.
const FEW: usize = 24;

// With a one-byte tag, every copy reads the seven bytes after it in overlapping pieces, and stalls.
#[repr(u64)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(Number<'a>),
    String(&'a str),
    /// Any function. Which one it is never counts.
    Function,
    /// Something that JSON cannot say, as Jest prints it: `NaN`, `/a+/g`, `Symbol(x)`.
    Literal(&'a str),
    Element(&'a Node<'a>),
    List(&'a [Value<'a>]),
    Object(Entries<'a>),
    Instance(&'a Instance<'a>),
}

/// A `Map`, a `Set` or an instance of some other class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instance<'a> {
    pub class: &'a str,
    /// A list or an object.
    pub value: Value<'a>,
}

impl<'a> Value<'a> {
    pub const UNDEFINED: Value<'static> = Value::Literal("undefined");

    pub fn as_str(self) -> Option<&'a str> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    /// A string, or a number as it is printed.
    pub fn as_text(self) -> Option<&'a str> {
        match self {
            Self::Number(number) => Some(number.as_str()),
            other => other.as_str(),
        }
    }

    /// A finite number, which may be written as a string.
    pub fn as_number(self) -> Option<f64> {
        self.as_text()?.parse().ok().filter(|number: &f64| number.is_finite())
    }

    /// Whether it is a function, perhaps as Jest prints one with its name or a mock with its calls.
    pub fn is_function(self) -> bool {
        match self {
            Self::Literal(text) => {
                text.starts_with("[Function") || text.starts_with("[MockFunction")
            }
            other => matches!(
                other,
                Self::Function | Self::Instance(Instance { class: "MockFunction", .. })
            ),
        }
    }

    /// Whether it is a text that was not understood, held line by line.
    pub fn is_lines(self) -> bool {
        matches!(self, Self::Instance(Instance { class: super::LINES, .. }))
    }

    pub fn as_object(self) -> Option<Entries<'a>> {
        match self {
            Self::Object(entries) => Some(entries),
            _ => None,
        }
    }

    /// Whether JavaScript's `??` would pass over it.
    pub fn is_nullish(self) -> bool {
        matches!(self, Self::Null | Self::Literal("undefined"))
    }

    /// Whether JavaScript's `if` would take it.
    pub fn is_truthy(self) -> bool {
        match self {
            Self::Null | Self::Bool(false) | Self::String("") => false,
            Self::Literal(text) => !matches!(text, "undefined" | "NaN"),
            Self::Number(number) => number.as_str() != "0",
            _ => true,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Entry<'a> {
    pub key: &'a str,
    pub value: Value<'a>,
}

/// A node's props or an object's fields: sorted by key, each key once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Entries<'a>(&'a [Entry<'a>]);

impl<'a> Entries<'a> {
    /// Of two entries with one key the later wins, as in JavaScript.
    pub fn new(entries: &'a mut [Entry<'a>]) -> Self {
        if entries.len() <= FEW && sort_distinct(entries) {
            return Self(entries);
        }
        entries.sort_by_key(|entry| entry.key);
        let mut kept = 0;
        for next in 1..entries.len() {
            kept += usize::from(entries[next].key != entries[kept].key);
            entries[kept] = entries[next];
        }
        Self(&entries[..=kept])
    }

    pub fn collect(arena: &'a Arena, entries: impl IntoIterator<Item = Entry<'a>>) -> Self {
        Self::new(bumpalo::collections::Vec::from_iter_in(entries, arena).into_bump_slice_mut())
    }

    /// The same keys, with the values that `change` gives. An entry for which it gives none goes.
    pub fn filter_map(
        self,
        arena: &'a Arena,
        mut change: impl FnMut(Entry<'a>) -> Option<Value<'a>>,
    ) -> Self {
        let mut kept = bumpalo::collections::Vec::with_capacity_in(self.0.len(), arena);
        for entry in self.iter() {
            if let Some(value) = change(entry) {
                kept.push(Entry { key: entry.key, value });
            }
        }
        Self(kept.into_bump_slice())
    }

    pub fn with(self, arena: &'a Arena, key: &'a str, value: Value<'a>) -> Self {
        Self::collect(arena, self.iter().chain([Entry { key, value }]))
    }

    /// The fields of the object at `key`. There are none if it is something else.
    pub fn object(self, key: &str) -> Self {
        self.get(key).and_then(Value::as_object).unwrap_or_default()
    }

    pub fn without(self, arena: &'a Arena, key: &str) -> Self {
        self.filter_map(arena, |entry| (entry.key != key).then_some(entry.value))
    }

    pub fn get(self, key: &str) -> Option<Value<'a>> {
        // Most lists are short, and unequal lengths settle most comparisons.
        if self.0.len() <= FEW {
            return self.iter().find(|entry| entry.key == key).map(|entry| entry.value);
        }
        self.0.binary_search_by(|entry| entry.key.cmp(key)).ok().map(|at| self.0[at].value)
    }

    /// The value at `key`, unless it is `null` or `undefined`.
    pub fn defined(self, key: &str) -> Option<Value<'a>> {
        self.get(key).filter(|value| !value.is_nullish())
    }

    pub fn string(self, key: &str) -> Option<&'a str> {
        self.get(key)?.as_str()
    }

    pub fn has(self, key: &str) -> bool {
        self.get(key).is_some()
    }

    pub fn has_function(self, key: &str) -> bool {
        self.get(key).is_some_and(Value::is_function)
    }

    pub fn iter(self) -> std::iter::Copied<std::slice::Iter<'a, Entry<'a>>> {
        self.0.iter().copied()
    }

    /// The same for two lists only if one is a copy of the other.
    pub fn address(self) -> usize {
        self.0.as_ptr().addr()
    }

    pub fn as_slice(self) -> &'a [Entry<'a>] {
        self.0
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }
}

/// An insertion sort, which meets a repeated key on its way, and then stops and says `false`.
fn sort_distinct(entries: &mut [Entry]) -> bool {
    for next in 1..entries.len() {
        let (entry, mut at) = (entries[next], next);
        let mut order = Ordering::Less;
        while at > 0 {
            order = compare(entry.key, entries[at - 1].key);
            if order.is_ge() {
                break;
            }
            entries[at] = entries[at - 1];
            at -= 1;
        }
        entries[at] = entry;
        if order.is_eq() {
            return false;
        }
    }
    true
}

/// The usual order of strings. Keys soon differ, so this is quicker than a call to memcmp.
#[inline(always)]
fn compare(a: &str, b: &str) -> Ordering {
    let (mut a, mut b) = (a.as_bytes(), b.as_bytes());
    if let Some((first, other)) = a.first().zip(b.first()).filter(|(a, b)| a != b) {
        return first.cmp(other);
    }
    while let Some(((&head, rest), (&other, others))) =
        a.split_first_chunk().zip(b.split_first_chunk())
    {
        if head != other {
            return u64::from_be_bytes(head).cmp(&u64::from_be_bytes(other));
        }
        (a, b) = (rest, others);
    }
    a.iter().cmp(b)
}
