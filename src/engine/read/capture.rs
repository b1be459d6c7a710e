//! The files that `capture()` in the npm package writes: a tree in a small envelope.

use super::{json, react};

use crate::engine::problem::Problem;

use crate::engine::read::reading::Reading;
use crate::engine::tree::{Arena, Entries, Platform, Tree, Value, Version, View};

const MARKER: &str = "$treecheck";

pub fn envelope(value: Value<'_>) -> Option<Entries<'_>> {
    value.as_object().filter(|entries| entries.has(MARKER))
}

pub fn read<'a>(
    reading: &'a Reading<'a>,
    source: &str,
    envelope: Entries<'a>,
) -> Result<Tree<'a>, Problem> {
    let damaged = |cause: &str| Problem::new(cause).help("run the test that captures it again");
    if !matches!(envelope.get(MARKER), Some(Value::Number(version)) if version.as_str() == "1") {
        return Err(Problem::new("this tree was captured in a newer format")
            .help("upgrade the treecheck command to the version of the npm package"));
    }
    let tree = envelope.get("tree").ok_or_else(|| damaged("this capture has no `tree`"))?;
    reading.is_written_as(envelope.without(reading, "tree"));
    let roots = || react::children(reading, tree).map_err(|fault| fault.locate(source));
    match envelope.string("kind") {
        Some("value") => Ok(Tree::Value(tree)),
        Some("view") => Ok(reading.view(roots()?)),
        Some("native") => Ok(Tree::View(View { platform: Platform::Native, roots: roots()? })),
        Some("dom") => Ok(Tree::View(View { platform: Platform::Dom, roots: roots()? })),
        _ => Err(damaged("this capture's `kind` is missing or unknown")),
    }
}

/// For the text of a file that `capture()` wrote, the test file that it names, if it names one.
pub fn origin(text: &str) -> Option<Option<String>> {
    let arena = Arena::new();
    let reading = Reading::new(&arena, Version::LATEST, false);
    Some(envelope(json::parse(reading, text).ok()?)?.string("test").map(str::to_owned))
}
