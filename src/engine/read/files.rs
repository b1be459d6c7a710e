//! Which files hold trees: by their names where those say, and else by their content.

use std::path::Path;

use super::{Options, inline, is_source, read, readers};
use crate::engine::input;
use crate::engine::tree::{Arena, Version};

/// In a folder, files with these extensions are read. Those of the first list hold one tree.
const ONE_TREE: [&str; 4] = ["json", "tree", "html", "htm"];
const DUMPS: [&str; 2] = ["xml", "uix"];
const ENTRIES: [&str; 2] = ["snap", "storyshot"];
/// And those with these, or with a source's, if their content shows that they hold trees.
const UNSURE: [&str; 4] = ["yml", "yaml", "txt", "log"];

fn has_extension(file: &Path, extensions: &[&str]) -> bool {
    file.extension()
        .is_some_and(|end| extensions.iter().any(|known| end.eq_ignore_ascii_case(known)))
}

pub fn holds_one_tree(file: &Path) -> bool {
    has_extension(file, &ONE_TREE)
}

/// Whether its name is enough to say that it holds trees.
pub fn is_named_as_trees(file: &Path) -> bool {
    holds_one_tree(file) || has_extension(file, &DUMPS) || is_named_as_snapshots(file)
}

/// Whether its name is enough to say that it holds a test tool's snapshots of views.
pub fn is_named_as_snapshots(file: &Path) -> bool {
    let path = file.to_string_lossy();
    has_entries(file)
        || is_aria(&path)
        || (has_extension(file, &["html"]) && is_file_snapshot(&path))
}

/// Whether it is a runner's file of entries.
pub fn has_entries(file: &Path) -> bool {
    has_extension(file, &ENTRIES) || is_platform_snap(&file.to_string_lossy())
}

/// Whether it is treecheck's own snapshot.
pub fn is_stored_tree(file: &Path) -> bool {
    file.extension().is_some_and(|end| end == "tree")
}

fn is_aria(path: &str) -> bool {
    path.ends_with(".aria.yml")
}

/// Whether a test stored it, and may have put any text in it. An ARIA file that cannot be read is a fault.
pub fn may_hold_any_text(path: &str) -> bool {
    is_file_snapshot(path) && !is_aria(path)
}

/// Whether a path says that a test tool stored the file: by its ending, or by a folder such as
/// `__snapshots__` or Playwright's `home.spec.ts-snapshots`.
pub fn is_file_snapshot(path: &str) -> bool {
    let is_folder = |part: &str| {
        part.ends_with("snapshots__")
            || part.strip_suffix("-snapshots").is_some_and(|test| test.contains('.'))
    };
    [".snap", ".storyshot", ".snap.js", ".aria.yml"].iter().any(|end| path.ends_with(end))
        || is_platform_snap(path)
        || (path.contains("snapshots") && path.rsplit(['/', '\\', ':']).skip(1).any(is_folder))
}

/// Whether it is a `.snap` file of one platform, such as jest-expo's `.snap.ios`. The platform stays in
/// the names of its entries.
fn is_platform_snap(path: &str) -> bool {
    const PLATFORMS: [&str; 7] = ["ios", "android", "web", "node", "native", "windows", "macos"];
    path.rsplit_once(".snap.").is_some_and(|(_, end)| PLATFORMS.contains(&end))
}

/// A file's path as the start of its trees' names.
pub fn name_of(path: &str) -> &str {
    let extension = Path::new(path).extension().filter(|_| !is_platform_snap(path));
    &path[..path.len() - extension.map_or(0, |end| end.len() + 1)]
}

/// The extension of a file whose content has to be looked at.
pub fn unsure_extension(file: &Path) -> Option<&str> {
    file.extension()?.to_str().filter(|end| UNSURE.contains(end) || is_source(end))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Holds {
    /// Snapshots that a test tool keeps there.
    Snapshots,
    Dump,
}

pub fn sniff(bytes: &[u8], extension: &str) -> Option<Holds> {
    let text = input::decode(bytes).ok()?;
    let Some((reader, _)) = readers::for_text(&text, Version::LATEST) else {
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
        _ => Some(if reader.is_committed { Holds::Snapshots } else { Holds::Dump }),
    }
}
