//! Results in words: the sentences for changes, and the formats that a [`Report`] is written in.
//!
//! The library needs only [`sentences`]. The rest is the command's.

pub mod sentences;

#[cfg(feature = "cli")]
mod columns;
#[cfg(feature = "cli")]
pub mod formats;
#[cfg(feature = "cli")]
pub mod rules;
#[cfg(feature = "cli")]
pub mod run;
