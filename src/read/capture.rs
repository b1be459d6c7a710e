//! The files that `capture()` in the npm package writes: a tree in a small envelope.

use super::{react, view};
use crate::problem::Problem;
use crate::tree::{Arena, Entries, Tree, Value};

const MARKER: &str = "$treecheck";

pub fn envelope(value: Value<'_>) -> Option<Entries<'_>> {
    value.as_object().filter(|entries| entries.has(MARKER))
}

pub fn read<'a>(
    arena: &'a Arena,
    source: &str,
    envelope: Entries<'a>,
) -> Result<Tree<'a>, Problem> {
    let damaged = |cause: &str| Problem::new(cause).help("run the test that captures it again");
    if !matches!(envelope.get(MARKER), Some(Value::Number(version)) if version.as_str() == "1") {
        return Err(Problem::new("this tree was captured in a newer format")
            .help("upgrade the treecheck command to the version of the npm package"));
    }
    let tree = envelope.get("tree").ok_or_else(|| damaged("this capture has no `tree`"))?;
    match envelope.string("kind") {
        Some("value") => Ok(Tree::Value(tree)),
        Some("native" | "view") => {
            Ok(view(react::children(arena, tree).map_err(|fault| fault.into_problem(source))?))
        }
        _ => Err(damaged("this capture's `kind` is missing or unknown")),
    }
}
