//! From the bytes that people really save to text.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use regex::bytes::Regex;

use crate::problem::Problem;

/// Far above any real tree, and low enough to refuse a runaway one in a moment.
const MAX_FILE_BYTES: u64 = 256 << 20;

/// Reads a file, or standard input for `-`, into a buffer that can be used again.
pub fn read_bytes(path: &Path, bytes: &mut Vec<u8>) -> io::Result<()> {
    bytes.clear();
    if is_stdin(path) {
        io::stdin().lock().take(MAX_FILE_BYTES + 1).read_to_end(bytes)?;
    } else {
        File::open(path)?.take(MAX_FILE_BYTES + 1).read_to_end(bytes)?;
    }
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let limit = MAX_FILE_BYTES >> 20;
        return Err(io::Error::other(format!("it is larger than the limit of {limit} MB")));
    }
    Ok(())
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The whole of a small text file, such as a config.
pub fn read_text(path: &Path) -> Result<String, Problem> {
    let mut bytes = Vec::new();
    read_bytes(path, &mut bytes).map_err(|error| Problem::io("read", path, &error))?;
    decode(&bytes).map(Cow::into_owned).map_err(|problem| problem.in_file(path))
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=127, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=127, ..] => utf32(bytes, u32::from_be_bytes)?,
        [0xff, 0xfe, ..] | [1..=127, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 9 | 10 | 13 | 32..=126, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => match utf8(bytes) {
            Ok(text) => return Ok(text.trim_start_matches('\u{feff}').into()),
            Err(problem) => declared(bytes).ok_or(problem)?,
        },
    };
    Ok(text.trim_start_matches('\u{feff}').to_owned().into())
}

fn utf8(bytes: &[u8]) -> Result<&str, Problem> {
    std::str::from_utf8(bytes).map_err(|error| {
        if bytes.contains(&0) {
            return binary();
        }
        let at = error.valid_up_to();
        let problem = match error.error_len() {
            None => cut_off("the file ends in the middle of a character"),
            Some(_) => Problem::new(format!("byte 0x{:02X} is not UTF-8", bytes[at])).help(
                "the file may be in a legacy code page such as Windows-1252; save it as UTF-8",
            ),
        };
        problem.at(&String::from_utf8_lossy(bytes), at)
    })
}

/// XML and HTML in the legacy encoding that they declare.
fn declared(bytes: &[u8]) -> Option<String> {
    let declaration =
        Regex::new(r#"(?i-u)\A\s*<(?s:.{0,1024}?)(?:encoding|charset)\s*=\s*["']?([\w-]+)"#)
            .ok()?;
    let encoding = encoding_rs::Encoding::for_label(&declaration.captures(bytes)?[1])?;
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Problem> {
    let units = whole_units(bytes)?.iter().map(|&pair| unit(pair));
    Ok(char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Problem> {
    whole_units(bytes)?.iter().map(|&quad| char::from_u32(unit(quad)).ok_or_else(binary)).collect()
}

fn whole_units<const N: usize>(bytes: &[u8]) -> Result<&[[u8; N]], Problem> {
    match bytes.as_chunks() {
        (units, []) => Ok(units),
        _ => Err(cut_off(format!("the UTF-{} text ends in the middle of a character", N * 8))),
    }
}

fn binary() -> Problem {
    Problem::new("this is a binary file, not text").help("write the file again, or remove it")
}

pub fn cut_off(cause: impl Into<String>) -> Problem {
    Problem::new(cause).help("it was probably cut off while being written; write it again")
}

/// Looks for a better reason than `problem` why `text` could not be parsed. It runs only after a
/// parser has failed, so content is never mistaken for damage.
pub fn explain(text: &str, problem: Problem) -> Problem {
    not_content(text)
        .or_else(|| text.contains('\0').then(binary))
        .or_else(|| merge_conflict(text))
        .unwrap_or(problem)
}

/// For formats that would take damage for content. Only a whole conflict counts as one here.
pub fn refuse_damage(text: &str) -> Result<(), Problem> {
    let conflict = || {
        merge_conflict(text).filter(|_| text.contains("\n=======") && text.contains("\n>>>>>>>"))
    };
    let is_binary = || text.bytes().filter(|&byte| byte == 0).count() * 100 > text.len();
    not_content(text).or_else(conflict).or_else(|| is_binary().then(binary)).map_or(Ok(()), Err)
}

fn not_content(text: &str) -> Option<Problem> {
    if text.trim().is_empty() {
        let help = "write it again, or remove it (a screen that renders nothing is `null`)";
        Some(Problem::new("the file is empty").help(help))
    } else {
        let pointer = Problem::new("this is a Git LFS pointer, not the file itself");
        text.starts_with("version https://git-lfs").then(|| pointer.help("run `git lfs pull`"))
    }
}

pub fn merge_conflict(text: &str) -> Option<Problem> {
    let starts_line = |at: &usize| *at == 0 || text.as_bytes()[at - 1] == b'\n';
    let first = |marker| memchr::memmem::find_iter(text.as_bytes(), marker).find(starts_line);
    let at = first("<<<<<<<").or_else(|| first(">>>>>>>"))?;
    let problem = Problem::new("the file has an unresolved merge conflict");
    Some(problem.help("resolve the conflict, or write the file again").at(text, at))
}

pub fn too_deep() -> Problem {
    let limit = crate::tree::MAX_DEPTH;
    Problem::new(format!("it nests deeper than the limit of {limit} levels"))
        .help("no real screen is this deep; look for a cycle in whatever wrote the file")
}
