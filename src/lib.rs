//! The `treecheck` command. Its interface is the command line; this library only backs the binary.
//!
//! The modules follow the pipeline:
//!
//! ```text
//! files ─ read ─▶ tree ─┬─ normalise ─ snapshot ─ diff ─┐
//!                       ├─ meaning ─ select ─ spec ─────┼─▶ suite ─ report
//!                       └─ meaning ─ audit ─────────────┘
//! ```

mod audit;
mod cli;
mod config;
mod diff;
mod files;
#[cfg(any(fuzzing, test))]
pub mod fuzz;
mod meaning;
mod normalise;
mod problem;
mod read;
mod report;
mod select;
mod snapshot;
mod spec;
mod suite;
mod tree;
mod words;

#[doc(hidden)]
pub use cli::main;
