//! Reads the font files that a config names.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// Far more than a font with every Chinese character takes.
const LARGEST_BYTES: u64 = 100 << 20;

/// The file at `path`, or the fonts in that folder and in those inside it.
pub fn read(path: &Path) -> io::Result<Vec<(PathBuf, Vec<u8>)>> {
    let about = fs::metadata(path)?;
    if !about.is_dir() {
        if !about.is_file() || about.len() > LARGEST_BYTES {
            return Err(io::Error::other("it is not a file of 100 MB or less"));
        }
        return Ok(vec![(path.to_owned(), fs::read(path)?)]);
    }
    let mut entries = fs::read_dir(path)?.collect::<Result<Vec<_>, _>>()?;
    entries.sort_by_key(fs::DirEntry::file_name);
    let mut fonts = Vec::new();
    for entry in entries {
        let name = entry.file_name().to_string_lossy().to_lowercase();
        let is_wanted =
            name.ends_with(".ttf") || name.ends_with(".otf") || entry.file_type()?.is_dir();
        // macOS keeps notes on `a.ttf` in `._a.ttf`.
        if is_wanted && !name.starts_with('.') {
            fonts.extend(read(&entry.path())?);
        }
    }
    Ok(fonts)
}
