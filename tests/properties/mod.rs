//! Seeded properties of the engine. They reach its private parts, so `src/lib.rs` includes them.

mod diff;
mod readers;
mod snap_entries;
mod snapshot_format;
mod stories;
