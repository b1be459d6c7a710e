//! The table of readers: each format that its content gives away, whatever the file is called.
//!
//! A new format is a file with a `READER`, a line in [`READERS`], and a name in `Format`. What is in no
//! row falls to the general formats: `.snap` files, HTML, a device's XML, React's JSON and plain values.

use super::reading::Reading;
use super::{Document, ShapeError, accessibility, device, format, terminal, web_test_runner};
use crate::engine::problem::Problem;
use crate::engine::snapshot;
use crate::engine::tree::{Value, Version};

/// In the order in which they are tried.
const READERS: [Reader; 9] = [
    web_test_runner::READER,
    terminal::READER,
    accessibility::playwright::READER,
    device::xcuitest::READER,
    device::compose::READER,
    device::flutter::READER,
    device::json::READER,
    device::roborazzi::READER,
    accessibility::chrome::READER,
];

/// It gets a text with LF line ends.
type ReadText = for<'a> fn(&'a Reading<'a>, &'a str) -> Result<Document<'a>, Problem>;
/// It gives nothing for JSON that is not its own.
type ReadJson =
    for<'a> fn(&'a Reading<'a>, Value<'a>) -> Option<Result<Document<'a>, ShapeError<'a>>>;

pub struct Reader {
    /// Snapshots before this version hold such a file as a plain value, or as text.
    since: Version,
    /// Whether a test tool stores it as a snapshot, so that teams commit it.
    pub is_committed: bool,
    syntax: Syntax,
}

enum Syntax {
    /// With a test of the first few thousand bytes.
    Text(fn(&str) -> bool, ReadText),
    Json(ReadJson),
}

impl Reader {
    pub const fn of_text(since: Version, is_start_of: fn(&str) -> bool, read: ReadText) -> Self {
        Self { since, is_committed: false, syntax: Syntax::Text(is_start_of, read) }
    }

    pub const fn of_json(since: Version, read: ReadJson) -> Self {
        Self { since, is_committed: false, syntax: Syntax::Json(read) }
    }

    pub const fn committed(self) -> Self {
        Self { is_committed: true, ..self }
    }
}

/// The reader of a text that is neither JSON nor markup.
pub fn for_text(text: &str, version: Version) -> Option<(&'static Reader, ReadText)> {
    let start = format::start_of(text);
    // These may quote a dump.
    let is_other = format::is_json(start)
        || format::is_markup(start)
        || format::is_snap_file(start)
        || snapshot::has_header(start.trim_start());
    if is_other {
        return None;
    }
    let start = start.replace("\r\n", "\n").replace('\r', "\n");
    READERS.iter().filter(|reader| reader.since <= version).find_map(|reader| match reader.syntax {
        Syntax::Text(is_start_of, read) if is_start_of(&start) => Some((reader, read)),
        _ => None,
    })
}

pub fn read_json<'a>(
    reading: &'a Reading<'a>,
    value: Value<'a>,
) -> Option<Result<Document<'a>, ShapeError<'a>>> {
    READERS.iter().filter(|reader| reader.since <= reading.version).find_map(|reader| match reader
        .syntax
    {
        Syntax::Json(read) => read(reading, value),
        Syntax::Text(..) => None,
    })
}
