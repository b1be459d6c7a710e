//! Float noise: the last digits of a double, which differ with the order of sums and with the OS.

use std::borrow::Cow;

use crate::engine::tree::{Arena, Number};

/// A double has 15 to 17 significant digits, and arithmetic spoils the last two or three.
const KEPT_DIGITS: usize = 12;
/// No person types this many digits, so only such numbers are taken for the result of arithmetic.
const NOISY_DIGITS: usize = 15;
/// A timestamp in milliseconds has 13 digits before its point, and a fraction that counts.
const KEPT_DECIMALS: usize = 3;

/// The share of a number that noise can be, and the most that it can be of a large one.
const TOLERANCE: f64 = 1e-12;
const MAX_GAP: f64 = 1e-4;

/// Whether `text` has no room for a noisy number.
pub fn is_short(text: &str) -> bool {
    text.len() <= NOISY_DIGITS
}

/// The number without its noise, however much that moves it.
pub fn round<'a>(arena: &'a Arena, number: Number<'a>) -> Number<'a> {
    denoise(number.as_str()).map_or(number, |rounded| Number::float(arena, rounded))
}

/// Whether two numbers differ by no more than arithmetic can make them.
pub fn are_near(a: f64, b: f64) -> bool {
    (a - b).abs() <= (TOLERANCE * a.abs().max(b.abs())).min(MAX_GAP)
}

/// The short number that a noisy one stands for: 0.3 for 0.30000000000000004, and none for a third.
pub fn shortened(text: &str) -> Option<f64> {
    let (rounded, value) = (denoise(text)?, text.parse().ok()?);
    let is_short = || significant_digits(ryu_js::Buffer::new().format(rounded)) < KEPT_DIGITS;
    (rounded == 0.0 || (are_near(rounded, value) && is_short())).then_some(rounded)
}

/// The value of a fraction with so many digits that [`shortened`] may leave it, or its neighbour, be.
pub fn long_value(text: &str) -> Option<f64> {
    (text.contains('.') && significant_digits(text) >= KEPT_DIGITS).then(|| text.parse().ok())?
}

fn significant_digits(text: &str) -> usize {
    let mantissa = text.bytes().take_while(|&byte| byte != b'e');
    mantissa.filter(u8::is_ascii_digit).skip_while(|&byte| byte == b'0').count()
}

/// Replaces the long numbers inside a string, such as an SVG path, with what `change` gives.
pub fn change_within(text: &str, mut change: impl FnMut(&str) -> Option<f64>) -> Cow<'_, str> {
    if text.len() <= KEPT_DIGITS {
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
        if start < copied || end - start <= KEPT_DIGITS {
            continue;
        }
        if bytes[end..].starts_with(b"e-") {
            end = digits_from(end + 2);
        }
        let Some(rounded) = change(&text[start..end]) else { continue };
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
pub fn denoise(text: &str) -> Option<f64> {
    if is_short(text) {
        return None;
    }
    let mantissa = text.split('e').next()?;
    let (whole, _) = mantissa.trim_start_matches('-').split_once('.')?;
    let digits = significant_digits(text);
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
