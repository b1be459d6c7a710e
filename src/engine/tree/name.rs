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
