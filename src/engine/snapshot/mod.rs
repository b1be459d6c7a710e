//! The `.tree` format. `docs/reference/format.md` has the grammar.

mod layout;
mod parse;

mod print;

mod syntax;

pub use parse::{Parsed, has_header, is_newer, newer, parse};
pub use print::{Options, inline, node_lines, print};
pub use syntax::quote;
