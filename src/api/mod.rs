//! The public Rust API. Whatever is `pub` here is a promise to later releases, so it stays small.

#[doc(hidden)]
#[cfg(feature = "cli")]
pub mod addon;
mod config;
mod error;
mod outcome;
mod tree;

pub use config::Config;
pub use error::Error;
pub use outcome::{Finding, Outcome};
pub use tree::Tree;

/// Runs `work` on a stack that holds the deepest input that the readers allow.
fn on_large_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(crate::engine::tree::STACK_BYTES, work)
}
