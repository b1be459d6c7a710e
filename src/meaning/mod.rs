//! What nodes mean to a user: which text they show, and whether they are hidden.
//! Each platform answers in its own file, and nothing else in the program knows those rules.

mod blocks;
mod native;

pub use blocks::{Order, Passage, Wording};
