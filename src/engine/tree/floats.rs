//! Float noise: the last digits of a double, which differ with the order of sums and with the OS.

use std::borrow::Cow;

use crate::engine::tree::{Arena, Number};

/// A double has 15 to 17 significant digits, and arithmetic spoils the last two or three.
const KEPT_DIGITS: usize = 12;
/// No person types this many digits, so only such numbers are taken for the result of arithmetic.
const NOISY_DIGITS: usize = 15;
/// A timestamp in milliseconds has 13 digits before its point, and a fraction that counts.
const KEPT_DECIMALS: usize = 3;

/// Whether `text` has no room for a noisy number.
pub fn is_short(text: &str) -> bool {
    text.len() <= NOISY_DIGITS
}

pub fn round<'a>(arena: &'a Arena, number: Number<'a>) -> Number<'a> {
    denoise(number.as_str()).map_or(number, |rounded| Number::float(arena, rounded))
}

/// Rounds the noisy numbers inside a string, such as an SVG path or a CSS transform.
pub fn round_within(text: &str) -> Cow<'_, str> {
    if is_short(text) {
        return text.into();
    }
    let bytes = text.as_bytes();
    let digits_from =
        |at: usize| at + bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();
    let (mut out, mut copied) = (String::new(), 0);
    for point in memchr::memchr_iter(b'.', bytes) {
        let mut start =
            point - bytes[..point].iter().rev().take_while(|b| b.is_ascii_digit()).count();
        let mut end = digits_from(point + 1);
        if start < copied || end - start <= NOISY_DIGITS {
            continue;
        }
        if bytes[end..].starts_with(b"e-") {
            end = digits_from(end + 2);
        }
        let Some(rounded) = denoise(&text[start..end]) else { continue };
        // Noise around zero has either sign. In a path that sign also parts two numbers.
        let drops_sign = rounded == 0.0 && start > copied && bytes[start - 1] == b'-';
        if drops_sign && (start == 1 || b" ,(".contains(&bytes[start - 2])) {
            start -= 1;
        }
        out.push_str(&text[copied..start]);
        out.push_str(ryu_js::Buffer::new().format(rounded));
        copied = end;
    }
    if copied == 0 { text.into() } else { (out + &text[copied..]).into() }
}

/// The rounded value of `text`, if that is how JavaScript prints a noisy double.
fn denoise(text: &str) -> Option<f64> {
    if is_short(text) {
        return None;
    }
    let mantissa = text.split('e').next()?;
    let (whole, _) = mantissa.trim_start_matches('-').split_once('.')?;
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).skip_while(|&b| b == b'0').count();
    let value: f64 = text.parse().ok()?;
    if digits < NOISY_DIGITS || ryu_js::Buffer::new().format(value) != text {
        return None;
    }
    if value.abs() < 1e-12 {
        return Some(0.0);
    }
    let kept = KEPT_DIGITS.max(whole.len() + KEPT_DECIMALS);
    format!("{value:.*e}", kept - 1).parse().ok()
}
