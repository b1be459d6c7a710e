//! What a file that no reader takes seems to be.

use super::inline;
use crate::engine::problem::Problem;

const AS_TEXT: &str =
    "to compare it line by line, use --input-format text; or else move it out of the trees folder";

/// Nothing, if it may well be JSON with a fault.
pub fn explain(text: &str, extension: &str) -> Option<Problem> {
    let first =
        text.lines().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'))?;
    let key = first.split_once(':').filter(|(key, rest)| {
        !key.contains([' ', '"', '{', '[']) && (rest.is_empty() || rest.starts_with(' '))
    });
    let (cause, help) = if first.starts_with("ERROR: could not get idle state") {
        (
            "uiautomator wrote no dump, because the screen never stopped moving",
            "turn animations off, or wait for a spinner or a video to end, and dump it again",
        )
    } else if first.starts_with("ERROR: null root node") {
        (
            "uiautomator wrote no dump, because it found no window",
            "wake and unlock the device, and dump it again",
        )
    } else if inline::is_source(extension) {
        (
            "this is source code with no inline snapshot",
            "name a test file that has one, or a snapshot file",
        )
    } else if super::format::is_json(text)
        || ["json", "xml", "uix"].contains(&extension) && key.is_none() && !first.starts_with("- ")
    {
        return None;
    } else if key.is_some()
        || first.starts_with("- ")
        || first == "---"
        || ["yml", "yaml"].contains(&extension)
    {
        ("this seems to be YAML, but not an ARIA snapshot", AS_TEXT)
    } else if first.starts_with(char::is_alphabetic) && !first.starts_with("undefined") {
        ("this seems to be plain text, in no format that treecheck knows", AS_TEXT)
    } else {
        return None;
    };
    Some(Problem::new(cause).help(help).at(text, 0))
}
