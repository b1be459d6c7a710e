//! Generated ids, which differ from run to run. Each becomes `<id1>`, `<id2>`… in order of first
//! appearance, so a reference to another id is still a change.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::Rules;
use crate::engine::meaning::{defines_id, refers_to_ids};
use crate::engine::tree::{Bytes, Entries, EqualityRule, Version};

/// How React's `useId` wraps its counter in 18 and 19.0, in 19.1, and since 19.2.
const REACT_WRAPPERS: [(&str, &str); 3] = [(":", ":"), ("«", "»"), ("_", "_")];
/// What an id can start with, or follow. 0xC2 is the first byte of `«`.
const FIRST_BYTES: &[u8] = b":_<-\xC2";
/// How a renumbered id starts. Its number and `>` follow.
pub const PLACEHOLDER: &str = "<id";
/// The length of the nanoid that ends a React Navigation key.
const NANOID_LENGTH: usize = 21;

#[derive(Default)]
pub struct Ids {
    numbers: HashMap<String, usize>,
    /// The random ends of the navigation keys met so far.
    route_keys: std::collections::HashSet<String>,
}

impl Ids {
    /// Learns the navigation keys that these props or fields define. A nanoid has no marker, so it
    /// is known by where it stands: `icon-container-outer-layer` has the same shape.
    pub fn learn(&mut self, entries: Entries) {
        for entry in entries.iter().filter(|e| matches!(e.key, "key" | "screenId" | "routeKey")) {
            let Some((prefix, nanoid)) = entry.value.as_str().and_then(split_route_key) else {
                continue;
            };
            let names_route =
                [entries.string("name"), entries.string("type")].contains(&Some(prefix));
            let is_likely = entry.key == "screenId" || looks_random(nanoid);
            if names_route || (is_likely && !reads_as_words(nanoid)) {
                self.route_keys.insert(nanoid.to_owned());
            }
        }
    }

    /// Starts the numbering again if navigation keys were learnt, since a reference may have come
    /// before its key. Says whether it did.
    pub fn restart_for_route_keys(&mut self) -> bool {
        self.numbers.clear();
        !self.route_keys.is_empty()
    }

    /// Renumbers the ids in `text`, which is the value of the prop or field `key`. `own` are the
    /// places, in order, where a pattern from the config has found more.
    pub fn renumber<'t>(
        &mut self,
        text: &'t str,
        key: &str,
        own: &[Range<usize>],
        rules: &Rules,
    ) -> Cow<'t, str> {
        if own.is_empty() && (Bytes { ranges: &[0..=u8::MAX], except: FIRST_BYTES }).cover(text) {
            return text.into();
        }
        let (mut out, mut copied, mut own) = (String::new(), 0, own.iter().peekable());
        for (at, byte) in text.bytes().enumerate() {
            while own.next_if(|range| range.start < at).is_some() {}
            let own = own.peek().filter(|range| range.start == at).map(|&range| range.clone());
            if at < copied || (own.is_none() && !FIRST_BYTES.contains(&byte)) {
                continue;
            }
            let found = match byte {
                b'-' => self.route_key_at(text, at + 1),
                b'<' if rules.is_stored || !rules.version.is_wary_of_lookalike_ids() => {
                    placeholder_at(text, at)
                }
                // The app's own `<id1>` gets a backslash, so that it never passes for a renumbered id.
                b'<' if is_like_placeholder(&text[at..]) => {
                    out.extend([&text[copied..=at], "\\"]);
                    copied = at + 1;
                    None
                }
                b':' | b'_' | 0xC2 if !rules.strict.has(EqualityRule::ReactIds) => {
                    react_id_at(text, at, key, rules.version)
                }
                _ => None,
            };
            if let Some(range) = found.or(own).filter(|range| range.start >= copied) {
                let next = self.numbers.len() + 1;
                let number = self.numbers.entry(text[range.clone()].to_owned()).or_insert(next);
                out.push_str(&format!("{}{PLACEHOLDER}{number}>", &text[copied..range.start]));
                copied = range.end;
            }
        }
        if copied == 0 { text.into() } else { (out + &text[copied..]).into() }
    }

    fn route_key_at(&self, text: &str, at: usize) -> Option<Range<usize>> {
        let range = at..at + NANOID_LENGTH;
        (!self.route_keys.is_empty() && self.route_keys.contains(text.get(range.clone())?))
            .then_some(range)
    }
}

/// Whether `text` could hold a generated id, as React wrote it or renumbered.
pub fn may_be_in(text: &str) -> bool {
    [":r", ":R", "«r", "«R", "_r_", "_R_", PLACEHOLDER].iter().any(|start| text.contains(start))
}

pub fn placeholders(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.match_indices(PLACEHOLDER).filter_map(|(at, _)| placeholder_at(text, at))
}

/// An id that is already renumbered, as in a snapshot that is read as input.
fn placeholder_at(text: &str, at: usize) -> Option<Range<usize>> {
    let rest = text[at..].strip_prefix(PLACEHOLDER)?;
    let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
    (digits > 0 && rest[digits..].starts_with('>')).then(|| at..at + PLACEHOLDER.len() + digits + 1)
}

fn react_id_at(text: &str, at: usize, key: &str, version: Version) -> Option<Range<usize>> {
    let (open, close) = REACT_WRAPPERS.iter().find(|(open, _)| text[at..].starts_with(open))?;
    let mut rest = text[at + open.len()..].strip_prefix(['r', 'R'])?;
    if *open == "_" {
        rest = rest.strip_prefix('_')?;
    }
    // The counter is in base 32. Server ids add `H` and a second counter.
    let length = rest.bytes().take_while(|b| matches!(b, b'0'..=b'9' | b'a'..=b'v' | b'H')).count();
    let (counter, after) = (&rest[..length], rest[length..].strip_prefix(close)?);
    // `:rose:` is an emoji, `a:r1:b` a cache key and `icon_r_2_x` a file, unless they stand as ids do.
    let could_be_word = length > 1 && !counter.bytes().any(|b| b.is_ascii_digit());
    let inside_word = text[..at].ends_with(|c: char| c.is_alphanumeric());
    let doubtful = *open != "«" && (could_be_word || inside_word);
    let stands_as_id = match version.is_wary_of_lookalike_ids() {
        false => may_hold_ids(key) || text[..at].ends_with(['#', '-']),
        // `tab:results:panel` is in the right place too, so only a short counter may look like a word.
        true => {
            let is_placed = holds_ids(key) || text[..at].ends_with('#');
            let is_followed = after.starts_with(|c: char| c.is_alphanumeric());
            is_placed && !(could_be_word && (inside_word || is_followed || length > 2))
        }
    };
    (length > 0 && (!doubtful || stands_as_id)).then(|| at..text.len() - after.len())
}

/// Whether a prop is an element's id, or a reference to one.
pub fn holds_ids(key: &str) -> bool {
    defines_id(key) || refers_to_ids(key)
}

/// What version 1 took for such a prop.
fn may_hold_ids(key: &str) -> bool {
    matches!(key, "id" | "for" | "htmlFor" | "form" | "list" | "headers" | "popovertarget")
        || key.starts_with("aria-")
        || ["ID", "Id", "-id", "By"].iter().any(|end| key.ends_with(end))
}

/// `<id1>`, `<\id1>`, and so on.
fn is_like_placeholder(text: &str) -> bool {
    let rest =
        text[1..].trim_start_matches('\\').strip_prefix(&PLACEHOLDER[1..]).unwrap_or_default();
    let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
    after.len() < rest.len() && after.starts_with('>')
}

fn split_route_key(key: &str) -> Option<(&str, &str)> {
    let (head, nanoid) = key.split_at_checked(key.len().checked_sub(NANOID_LENGTH)?)?;
    let in_alphabet = nanoid.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_' || b == b'-');
    let mixed =
        nanoid.contains(char::is_uppercase) || nanoid.contains(|c: char| c.is_ascii_digit());
    Some((head.strip_suffix('-')?, nanoid)).filter(|_| in_alphabet && mixed)
}

/// Words run in lower case, and a random string seldom does for long.
fn looks_random(nanoid: &str) -> bool {
    let lower = nanoid.bytes().filter(u8::is_ascii_lowercase).count();
    (1..=16).contains(&lower) && nanoid.contains(char::is_uppercase)
}

/// `payment-method-step-2` and `AddToCartButtonGreen1` do. Next to no random string does.
fn reads_as_words(nanoid: &str) -> bool {
    static WORDS: LazyLock<Regex> = LazyLock::new(|| {
        let consonants = "[a-z&&[^aeiouy]]{0,3}";
        let word = format!("(?:[AEIOUY]|[A-Z]?{consonants}[aeiouy])(?:{consonants}[aeiouy])*");
        let part = format!("(?:{word}{consonants})*[0-9]*");
        Regex::new(&format!("^{part}(?:[-_]{part})*$")).expect("the pattern is valid")
    });
    nanoid.bytes().filter(u8::is_ascii_lowercase).count() >= 15 && WORDS.is_match(nanoid)
}
