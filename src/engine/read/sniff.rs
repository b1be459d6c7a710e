//! Whether a file holds trees, where its name does not say.

use super::{Options, format, inline, is_source, read};
use crate::engine::input;
use crate::engine::tree::Arena;

#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    /// Snapshots that a test tool keeps there.
    Snapshots,
    Dump,
}

pub fn sniff(bytes: &[u8], extension: &str) -> Option<Holds> {
    let text = input::decode(bytes).ok()?;
    let Some(dump) = format::dump_in(&text) else {
        return (is_source(extension) && inline::may_hold_snapshots(&text))
            .then_some(Holds::Snapshots);
    };
    // Many a YAML file starts as an ARIA snapshot might, with `- text:` or `- link:`.
    let is_aria = || {
        read(&Arena::new(), bytes, Options::default()).is_ok()
            && (text.contains(" \"") || text.contains(" [") || text.contains(":\n  - "))
    };
    match extension {
        "yml" | "yaml" if !is_aria() => None,
        _ if is_source(extension) && !text.starts_with("/*") => None,
        _ => Some(if dump.is_committed { Holds::Snapshots } else { Holds::Dump }),
    }
}
