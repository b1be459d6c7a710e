//! From the bytes that people really save to text.

use std::borrow::Cow;

use regex::bytes::Regex;

use super::damage::{binary, cut_off};
use crate::engine::problem::Problem;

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
    simdutf8::compat::from_utf8(bytes).map_err(|error| {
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
