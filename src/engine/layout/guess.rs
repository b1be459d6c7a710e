//! [`Guess`]: what stands in for a size that a tree does not give.
//!
//! A tree with such a size is laid out three times: with the likeliest value, a small one and a large
//! one. Only what comes out the same each time is known.

use std::cell::Cell;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Guess {
    Likeliest,
    Small,
    Large,
}

pub struct Guesser {
    guess: Guess,
    is_used: Cell<bool>,
    pub was_ever_used: Cell<bool>,
}

impl Guesser {
    pub fn new(guess: Guess) -> Self {
        Self { guess, is_used: Cell::new(false), was_ever_used: Cell::new(false) }
    }

    /// One of the likeliest value, a small one and a large one.
    pub fn pick<T: Copy>(&self, values: [T; 3]) -> T {
        self.is_used.set(true);
        self.was_ever_used.set(true);
        values[self.guess as usize]
    }

    /// Whether anything was picked since this was last asked.
    pub fn was_used(&self) -> bool {
        self.is_used.take()
    }
}
