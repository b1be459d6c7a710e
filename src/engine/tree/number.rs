//! [`Number`]: a number kept as JavaScript would print it, so that `1.0` and `1` are the same.

use super::Arena;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Number<'a>(&'a str);

impl<'a> Number<'a> {
    /// Integers are exact even past 2^53, where other languages keep ids.
    pub fn integer(arena: &'a Arena, value: impl itoa::Integer) -> Self {
        Self(arena.alloc_str(itoa::Buffer::new().format(value)))
    }

    pub fn float(arena: &'a Arena, value: f64) -> Self {
        Self(arena.alloc_str(ryu_js::Buffer::new().format(value)))
    }

    /// Reads a finite decimal number.
    pub fn parse(arena: &'a Arena, text: &str) -> Option<Self> {
        if let Ok(integer) = text.parse::<i128>() {
            return Some(Self::integer(arena, integer));
        }
        let float = text.parse::<f64>().ok().filter(|float| float.is_finite())?;
        Some(Self::float(arena, float))
    }

    pub fn as_str(self) -> &'a str {
        self.0
    }
}
