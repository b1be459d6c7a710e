//! Files as people really save them: finding, reading and writing them, whatever they hold.

mod walk;

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::time::Duration;

pub use walk::walk;

use crate::engine::input::decode;
use crate::engine::problem::Problem;
use crate::engine::words::stable_id;

/// Far above any real tree, and low enough to refuse a runaway one in a moment.
const MAX_BYTES: usize = 256 << 20;
/// Room for nearly any tree, so that one call to the system reads it.
const FIRST_BYTES: usize = 64 << 10;
/// Starts the name of a file that is still being written.
pub const TEMPORARY_PREFIX: &str = ".treecheck-tmp-";

/// Reads a file, or standard input for `-`, into `room`, which can be used again.
pub fn read_bytes<'r>(path: &Path, room: &'r mut Vec<u8>) -> io::Result<&'r [u8]> {
    if is_stdin(path) { fill(io::stdin().lock(), room) } else { fill(File::open(path)?, room) }
}

fn fill(mut source: impl Read, room: &mut Vec<u8>) -> io::Result<&[u8]> {
    let mut filled = 0;
    while filled <= MAX_BYTES {
        if filled == room.len() {
            room.resize((2 * filled).clamp(FIRST_BYTES, MAX_BYTES + 1), 0);
        }
        match source.read(&mut room[filled..]) {
            Ok(0) => return Ok(&room[..filled]),
            Ok(more) => filled += more,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Err(io::Error::other(format!("it is larger than the limit of {} MB", MAX_BYTES >> 20)))
}

/// The whole of a small text file, such as a config.
pub fn read_text(path: &Path) -> Result<String, Problem> {
    let mut room = Vec::new();
    let bytes = read_bytes(path, &mut room).map_err(|error| Problem::io("read", path, &error))?;
    decode(bytes).map(Cow::into_owned).map_err(|problem| problem.in_file(path))
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path with `/`, whatever the system.
pub fn slashed(path: &Path) -> String {
    let text = path.to_string_lossy();
    if cfg!(windows) { text.replace('\\', "/") } else { text.into_owned() }
}

/// Writes a file so that it is wholly old or wholly new, whenever the program is stopped.
pub fn write_atomically(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), Problem> {
    let write = || -> io::Result<()> {
        let folder = path.parent().unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        // `make_in` gives the usual permissions, where `tempfile_in` would make it private.
        let mut builder = tempfile::Builder::new();
        let mut file = builder.prefix(TEMPORARY_PREFIX).make_in(folder, |p| File::create_new(p))?;
        file.as_file_mut().write_all(contents.as_ref())?;
        // Only a file that is replaced could be lost to a power cut, and syncing is slow.
        if path.exists() {
            file.as_file().sync_data()?;
        }
        rename(file, path)
    };
    // An update that found no folder to lock can lose its temporary file to another's sweep.
    let again = |error: io::Error| {
        if error.kind() == io::ErrorKind::NotFound { write() } else { Err(error) }
    };
    write().or_else(again).map_err(|error| Problem::io("write", path, &error))
}

/// On Windows a file cannot be replaced while a virus scanner or an indexer has it open, so it waits a little.
fn rename(mut file: tempfile::NamedTempFile, path: &Path) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    let mut pause = Duration::from_millis(1);
    loop {
        let Err(failed) = file.persist(path) else { return Ok(()) };
        let is_in_use = failed.error.kind() == io::ErrorKind::PermissionDenied
            || failed.error.raw_os_error() == Some(SHARING_VIOLATION);
        if !cfg!(windows) || !is_in_use || pause > Duration::from_secs(1) {
            return Err(failed.error);
        }
        std::thread::sleep(pause);
        (file, pause) = (failed.file, pause * 2);
    }
}

/// Waits until no other process has this folder's lock, and holds it for as long as the file is open.
pub fn lock(folder: &Path) -> Option<File> {
    let file = if cfg!(windows) {
        // Windows cannot lock a folder, and a file in it would have to be kept out of version control.
        let name = folder.canonicalize().ok()?.to_string_lossy().to_lowercase();
        let path = std::env::temp_dir().join(format!("treecheck-{}.lock", stable_id(&name)));
        File::options().write(true).create(true).truncate(false).open(path)
    } else {
        File::open(folder)
    };
    file.ok().filter(|file| file.lock().is_ok())
}

/// Replaces a file of the user's atomically: through a link, and with the permissions that it has.
pub fn replace(path: &Path, contents: &str) -> Result<(), Problem> {
    let fault = |error| Problem::io("write", path, &error);
    let real = path.canonicalize().map_err(fault)?;
    let permissions = real.metadata().map_err(fault)?.permissions();
    write_atomically(&real, contents)?;
    fs::set_permissions(&real, permissions).map_err(fault)
}

pub fn remove(path: &Path) -> Result<(), Problem> {
    fs::remove_file(path).map_err(|error| Problem::io("delete", path, &error))
}

/// Changes whenever a file is written. Where clocks are too coarse for that, a fresh tree looks
/// stale and fails; a stale one never looks fresh.
pub fn stamp(path: &Path) -> Option<String> {
    let metadata = path.metadata().ok().filter(|metadata| metadata.is_file())?;
    #[cfg(unix)]
    let identity = std::os::unix::fs::MetadataExt::ino(&metadata);
    #[cfg(not(unix))]
    let identity = metadata.created().ok();
    let modified = metadata.modified().ok()?.duration_since(std::time::UNIX_EPOCH).ok()?;
    Some(format!("{} {} {identity:?}", metadata.len(), modified.as_nanos()))
}
