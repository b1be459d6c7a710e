//! The engine: text and settings in, data out. It opens no file, starts no process and knows no flag.
//!
//! Each module uses only those above it in this list, which `tests/layers.rs` holds it to.

pub mod words;

pub mod problem;

pub mod tree;

pub mod input;

pub mod settings;

pub mod snapshot;

pub mod css;

pub mod layout;
pub mod read;

pub mod meaning;

pub mod screen;
pub mod select;

pub mod normalise;

pub mod audit;
pub mod diff;
pub mod spec;

pub mod compare;
pub mod config;

pub mod entry;
