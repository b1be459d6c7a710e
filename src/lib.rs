//! Checks user interfaces from their serialized view trees: HTML, React and React Native JSON, Jest
//! snapshots, and Android and iOS hierarchies.
//!
//! A test of any renderer reads what it rendered as a [`Tree`], and asserts on that:
//!
//! ```
//! # fn render() -> String { "<h1>Basket</h1><button>Pay</button>".into() }
//! let tree = treecheck::Tree::read(render())?;
//! tree.check(r#"has = { role = "button", name = "Pay" }"#)?.assert();
//! tree.audit()?.assert();
//! # Ok::<(), treecheck::Error>(())
//! ```
//!
//! Nothing here opens a file. Every call brings the stack that the deepest tree needs, so any thread
//! will do. With `default-features = false`, the crate leaves out the command and its dependencies.

#![warn(missing_docs)]
// The parts of the engine that only the command calls are checked in the build that has it.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "cli")]
mod cli;
mod engine;
#[cfg(feature = "cli")]
mod project;
mod report;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use api::addon;
pub use api::{Config, Error, Finding, Outcome, Tree};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main;

#[cfg(doctest)]
#[doc = include_str!("../docs/reference/rust.md")]
struct ManualExamples;

// These test private parts of the engine, so they are compiled with it.
#[cfg(any(fuzzing, test))]
#[path = "../tests/fuzz/entry_points.rs"]
#[doc(hidden)]
pub mod fuzz;
#[cfg(test)]
#[path = "../tests/properties/mod.rs"]
mod properties;
