//! Tree names to the paths of their snapshots, which have to check out on every OS.

use crate::engine::tree::name;

/// Leaves room, within the 260 characters of a Windows path, for the folders above.
const MAX_SEGMENT_BYTES: usize = 100;
const SLUG_BYTES: usize = 60;
const HASH_DIGITS: usize = 10;
pub const EXTENSION: &str = ".tree";

/// The path below the snapshots folder, with `/`. It is the name itself where that is portable.
/// An entry's name is free text, so it always becomes a slug with a hash.
pub fn relative(name: &str) -> String {
    let (file, entry) = name::split(name);
    let mut path = String::with_capacity(name.len() + EXTENSION.len());
    for segment in file.split('/') {
        if !path.is_empty() {
            path.push('/');
        }
        if is_portable(segment) { path.push_str(segment) } else { path.push_str(&slug(segment)) }
    }
    if let Some(entry) = entry {
        path.extend(["/", &slug(entry)]);
    }
    path + EXTENSION
}

/// The name that a path spells, unless a part of it is a slug.
pub fn name_in(relative: &str) -> Option<&str> {
    relative.strip_suffix(EXTENSION).filter(|name| !name.split('/').any(is_slug))
}

/// A name for a damaged snapshot with a slug for a path. It is most likely an entry of a file.
pub fn guess_name(relative: &str) -> String {
    let name = relative.trim_end_matches(EXTENSION);
    name.rsplit_once('/')
        .map_or_else(|| name.to_owned(), |(file, entry)| name::join(file, Some(entry)))
}

fn is_portable(segment: &str) -> bool {
    let stem = segment.split('.').next().unwrap_or_default().trim_end();
    let is_device = match stem.to_ascii_uppercase().as_bytes() {
        b"CON" | b"PRN" | b"AUX" | b"NUL" => true,
        [b'C', b'O', b'M', digit] | [b'L', b'P', b'T', digit] => digit.is_ascii_digit(),
        _ => false,
    };
    (1..=MAX_SEGMENT_BYTES).contains(&segment.len())
        && !segment.contains(|c: char| c.is_control() || "<>:\"\\|?*".contains(c))
        && !segment.starts_with('.')
        && !segment.ends_with(['.', ' '])
        && !is_device
        && !is_slug(segment)
}

fn slug(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let readable = words.collect::<Vec<_>>().join("-");
    let readable = readable[..readable.floor_char_boundary(SLUG_BYTES)].trim_end_matches('-');
    format!("{readable}~{}", &format!("{:016x}", stable_hash(text))[..HASH_DIGITS])
}

fn is_slug(segment: &str) -> bool {
    let hash = segment.rsplit_once('~').map(|(_, hash)| hash);
    hash.is_some_and(|hash| {
        hash.len() == HASH_DIGITS && hash.bytes().all(|b| b.is_ascii_hexdigit())
    })
}

fn stable_hash(text: &str) -> u64 {
    xxhash_rust::xxh3::xxh3_64(text.as_bytes())
}
