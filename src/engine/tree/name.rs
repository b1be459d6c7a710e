//! The names of trees: `sign-in/error`, or `<file>::<entry>` in a file of many.

use super::text::compose;

const BEFORE_ENTRY: &str = "::";

pub fn join(file: &str, entry: Option<&str>) -> String {
    entry.map_or_else(|| file.to_owned(), |entry| [file, BEFORE_ENTRY, &compose(entry)].concat())
}

pub fn split(tree: &str) -> (&str, Option<&str>) {
    let at = memchr::memchr_iter(b':', tree.as_bytes()).find(|&at| starts_entry(&tree[at..]));
    at.map_or((tree, None), |at| (&tree[..at], Some(&tree[at + BEFORE_ENTRY.len()..])))
}

/// The name of the file that a tree is in.
pub fn file_part(tree: &str) -> &str {
    split(tree).0
}

/// Whether `rest`, which follows a file's name, names one of its entries.
pub fn starts_entry(rest: &str) -> bool {
    rest.starts_with(BEFORE_ENTRY)
}

/// The same for names that would share a snapshot on Windows and macOS. An entry's snapshot has a
/// hash in its path, so the case of an entry's name does count.
pub fn folded(tree: &str) -> String {
    let (file, entry) = split(tree);
    file.to_lowercase() + &join("", entry)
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
pub fn is_platform_snap(path: &str) -> bool {
    const PLATFORMS: [&str; 7] = ["ios", "android", "web", "node", "native", "windows", "macos"];
    path.rsplit_once(".snap.").is_some_and(|(_, end)| PLATFORMS.contains(&end))
}

/// A file's path as the start of its trees' names.
pub fn of_file(path: &str) -> &str {
    let extension = std::path::Path::new(path).extension().filter(|_| !is_platform_snap(path));
    &path[..path.len() - extension.map_or(0, |end| end.len() + 1)]
}
