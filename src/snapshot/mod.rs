//! The `.tree` format, and the folder where snapshots are stored. `docs/format.md` has the grammar.

mod layout;
mod parse;
mod path;
mod print;
mod store;
mod syntax;

pub use parse::{has_header, is_newer, newer, parse};
pub use print::{Options, inline, node_lines, print};
pub use store::Store;
pub use syntax::quote;

#[cfg(test)]
mod round_trip;
