//! [`Redaction`]: text that differs between runs, replaced by a placeholder.

use std::borrow::Cow;
use std::sync::OnceLock;

use regex::Regex;

use crate::engine::css::class_hashes::{self, Sureness};

const MONTH: &str = "(?:Jan(?:uary)?|Feb(?:ruary)?|Mar(?:ch)?|Apr(?:il)?|May|June?|July?\
    |Aug(?:ust)?|Sep(?:t|tember)?|Oct(?:ober)?|Nov(?:ember)?|Dec(?:ember)?)";

#[derive(Clone, Debug)]
pub struct Redaction {
    pattern: Regex,
    placeholder: String,
    /// Since version 2, `css-hash` knows classes by their shape, and its pattern is not used.
    pub(super) is_css_hash: bool,
    /// Whether it is only for ids and references to them.
    pub(super) is_for_ids: bool,
}

impl Redaction {
    pub const READY_MADE: [&str; 7] =
        ["date", "time", "uuid", "css-hash", "relative-time", "year", "counter-id"];
    /// The others could as well hide a price or a broken id, so no report suggests them.
    const SUGGESTED: usize = 5;

    pub fn new(pattern: Regex, placeholder: String) -> Self {
        Self { pattern, placeholder, is_css_hash: false, is_for_ids: false }
    }

    /// The same, if it may hide a secret, with a placeholder that leaves no text empty.
    pub(super) fn for_messages(&self) -> Option<Self> {
        let placeholder = if self.placeholder.is_empty() { "…" } else { &self.placeholder };
        (!self.is_css_hash && !self.is_for_ids)
            .then(|| Self::new(self.pattern.clone(), placeholder.into()))
    }

    pub(super) fn is_for_password(&self) -> bool {
        self.placeholder == super::passwords::MASK
    }

    /// Where it matches.
    pub(super) fn find(&self, text: &str) -> impl Iterator<Item = std::ops::Range<usize>> {
        self.pattern.find_iter(text).map(|found| found.range())
    }

    /// The ready-made redaction under which two texts would be the same.
    pub fn silencing(old: &str, new: &str) -> Option<&'static str> {
        static ALL: OnceLock<[Option<Redaction>; 7]> = OnceLock::new();
        let all = ALL.get_or_init(|| Self::READY_MADE.map(Self::ready_made));
        let silences = |one: &Option<Self>| match one {
            Some(Self { is_css_hash: true, .. }) => {
                let [old, new] =
                    [old, new].map(|list| class_hashes::redact_list(list, Sureness::Sure));
                old == new
            }
            _ => apply(one.as_slice(), old) == apply(one.as_slice(), new),
        };
        Self::READY_MADE
            .into_iter()
            .zip(&all[..Self::SUGGESTED])
            .find(|(_, one)| silences(one))
            .map(|(name, _)| name)
    }

    pub fn ready_made(name: &str) -> Option<Self> {
        let (day, nth) = ("(?:0?[1-9]|[12][0-9]|3[01])", "(?:st|nd|rd|th)?");
        let year = "(?:19|2[0-9])[0-9]{2}";
        let forms = match name {
            "date" => vec![
                format!(r"\b{year}-[01][0-9]-[0-3][0-9](?:T[0-9:.]+(?:Z|[+-][0-9:]{{4,5}})?)?\b"),
                format!(r"\b(?:{day}/{day}/(?:{year}|[0-9]{{2}})|{year}/{day}/{day})\b"),
                format!(r"\b{day}\.{day}\.{year}\b"),
                format!(r"\b{MONTH}\.?\s{day}{nth},?\s{year}\b"),
                format!(r"\b{day}{nth}\s{MONTH}\.?,?\s{year}\b"),
            ],
            "time" => vec![
                r"\b(?:[01]?[0-9]|2[0-3]):[0-5][0-9](?::[0-5][0-9](?:\.[0-9]+)?)?(?:\s?[AaPp][Mm])?\b".into(),
            ],
            "relative-time" => {
                let about = "(?:(?:about|over|almost|less than) )?";
                let unit = "(?:second|sec|minute|min|hour|hr|day|week|month|year)s?";
                let span = format!(r"{about}(?:(?:a few|an?|[0-9]+)\s{unit}|[0-9]+\s?(?:[smhdwy]|mo))");
                vec![format!(r"(?i)\b(?:{span}\.?\sago|in\s{span}|just now|yesterday|tomorrow)\b")]
            }
            "year" => vec![r"\b(?:19|20)[0-9]{2}\b".into()],
            "counter-id" => vec!["[0-9]+".into()],
            "uuid" => vec![r"\b[[:xdigit:]]{8}(?:-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}\b".into()],
            "css-hash" => vec![
                // Emotion and React Native Web.
                r"\bcss-(?:[a-z]+-)?[a-z0-9]*[0-9][a-z0-9]*\b|\bcss-[a-z]{5,7}\b".into(),
                // styled-components: a component id, then the class of its styles.
                r"\bsc-[A-Za-z0-9]{5,8}(?:-[0-9]+)?\b(?: [a-zA-Z][a-zA-Z-]{3,6}[a-zA-Z]\b)?".into(),
                // JSS and styled-jsx.
                r"\bjss[0-9]+\b|\bjsx-[0-9a-f]{8,}\b".into(),
            ],
            _ => return None,
        };
        let pattern = Regex::new(&forms.join("|")).expect("the ready-made patterns are valid");
        Some(Self {
            is_css_hash: name == "css-hash",
            is_for_ids: name == "counter-id",
            ..Self::new(pattern, format!("<{name}>"))
        })
    }
}

/// Applies each redaction in turn. Placeholders are left alone, so redacting twice changes nothing.
pub fn apply<'t>(redactions: &[Redaction], text: &'t str) -> Cow<'t, str> {
    let mut text = Cow::Borrowed(text);
    for redaction in redactions {
        if redaction.is_for_ids || !redaction.pattern.is_match(&text) {
            continue;
        }
        let mut is_placeholder = vec![false; text.len()];
        super::ids::placeholders(&text).for_each(|id| is_placeholder[id].fill(true));
        for other in redactions.iter().filter(|other| !other.placeholder.is_empty()) {
            for (at, found) in text.match_indices(&other.placeholder) {
                is_placeholder[at..at + found.len()].fill(true);
            }
        }
        let replaced = redaction.pattern.replace_all(&text, |found: &regex::Captures| {
            let found = found.get_match();
            let done = is_placeholder[found.range()].iter().all(|&inside| inside);
            if done { found.as_str() } else { &redaction.placeholder }.to_owned()
        });
        text = replaced.into_owned().into();
    }
    text
}
