//! What every table of a config or a spec is written with: TOML that knows its positions, and globs.

pub mod file;
pub mod globs;
mod shapes;
