//! [`Pattern`]: the text that a spec looks for.

use regex::{Regex, RegexBuilder};
use regex_syntax::hir::{Class, Hir, HirKind};
use serde::Deserialize;
use toml::Spanned;

use crate::engine::problem::{Problem, Site};
use crate::engine::settings::file::{At, Either, TomlFile};
use crate::engine::snapshot::quote;
use crate::engine::tree::text::{
    collapse, compose, is_direction_mark, is_space, without_unseen_marks,
};

pub type PatternKeys = Either<String, PatternTable>;

#[derive(Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Pattern")]
pub struct PatternTable {
    /// A regular expression that matches somewhere in the text.
    regex: Option<At<String>>,
    /// A part of the text.
    contains: Option<String>,
    #[serde(default)]
    ignore_case: bool,
}

/// What a plain string has to be, of the text that it is matched against.
#[derive(Clone, Copy, PartialEq)]
pub enum Plain {
    Part,
    Whole,
}

/// The pattern that a table is, if it has a pattern's keys and no others.
pub fn keys_in(table: &toml::Table, span: &std::ops::Range<usize>) -> Option<PatternKeys> {
    let text = |key| table.get(key)?.as_str().map(str::to_owned);
    let (regex, contains) =
        (text("regex").map(|source| At(Spanned::new(span.clone(), source))), text("contains"));
    let ignore_case = table.get("ignore_case").and_then(toml::Value::as_bool);
    (regex.is_some() != contains.is_some() && table.len() == 1 + usize::from(ignore_case.is_some()))
        .then(|| {
            Either::Long(PatternTable {
                regex,
                contains,
                ignore_case: ignore_case.unwrap_or(false),
            })
        })
}

#[derive(Clone, Debug)]
pub struct Pattern {
    is_whole: bool,
    /// Whether a whole text has to have the same direction marks, as in Testing Library.
    pub heeds_direction: bool,
    /// The words as the spec gives them, normalised; for a regex, its source.
    pub text: String,
    pub is_regex: bool,
    regex: Option<Regex>,
}

impl Pattern {
    pub fn new(file: &TomlFile, keys: &At<PatternKeys>, plain: Plain) -> Result<Self, Problem> {
        let (part, ignore_case) = match keys.get_ref() {
            Either::Short(whole) if plain == Plain::Whole => {
                return Ok(Self {
                    text: collapse(whole).into_owned(),
                    is_whole: true,
                    heeds_direction: false,
                    is_regex: false,
                    regex: None,
                });
            }
            Either::Short(part) => (part, false),
            Either::Long(PatternTable { regex: None, contains: Some(part), ignore_case }) => {
                (part, *ignore_case)
            }
            Either::Long(PatternTable { regex: Some(source), contains: None, ignore_case }) => {
                let regex = Some(compile_regex(file, source, *ignore_case)?);
                return Ok(Self {
                    text: source.get_ref().clone(),
                    is_whole: false,
                    heeds_direction: false,
                    is_regex: true,
                    regex,
                });
            }
            Either::Long(_) => {
                let problem =
                    file.problem(keys.span(), "a pattern needs one of `regex` and `contains`");
                return Err(
                    problem.help("write \"text\", { contains = \"text\" } or { regex = '…' }")
                );
            }
        };
        let text = collapse(&without_unseen_marks(part)).into_owned();
        if text.is_empty() {
            let problem = file.problem(keys.span(), "this text is empty, so it is in every block");
            return Err(problem.help("write the words to look for, or remove it"));
        }
        let escaped = At(Spanned::new(keys.span(), regex::escape(&text)));
        let regex = ignore_case.then(|| compile_regex(file, &escaped, true)).transpose()?;
        Ok(Self { text, is_whole: false, heeds_direction: false, is_regex: false, regex })
    }

    /// Where the first match at or after `from` ends.
    pub fn find_end(&self, text: &str, from: usize) -> Option<usize> {
        match &self.regex {
            Some(regex) => regex.find_at(text, from).map(|found| found.end()),
            None => text[from..].find(&self.text).map(|at| from + at + self.text.len()),
        }
    }

    pub fn matches(&self, text: &str) -> bool {
        // Many nodes may share one long name, and each would have it searched.
        if self.is_whole && text.len() > 8 * self.text.len() + 64 {
            return false;
        }
        let read = &*without_unseen_marks(text);
        if self.is_whole {
            let marks = |text: &str| text.matches(is_direction_mark).collect::<String>();
            return read == without_unseen_marks(&self.text)
                && (!self.heeds_direction || marks(text) == marks(&self.text));
        }
        // A regex may ask for those very marks.
        self.find_end(read, 0).is_some()
            || (read.len() < text.len() && self.find_end(text, 0).is_some())
    }

    /// For a pattern that passes a check by matching nothing: an error if it never could match.
    pub fn refuse_unmatchable(self, site: &Site) -> Result<Self, Problem> {
        let parsed = self.regex.as_ref().and_then(|regex| regex_syntax::parse(regex.as_str()).ok());
        if parsed.is_none_or(|parsed| can_match(&parsed)) {
            return Ok(self);
        }
        Err(site
            .problem("this regex needs a line break, a tab or two spaces, so it would always pass")
            .help("in the text that it is matched against, each run of whitespace is one space; write `\\s`"))
    }
}

impl std::fmt::Display for Pattern {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        if self.is_regex {
            write!(out, "/{}/", self.text)
        } else {
            out.write_str(&quote(&self.text))
        }
    }
}

pub fn compile_regex(
    file: &TomlFile,
    source: &At<String>,
    ignore_case: bool,
) -> Result<Regex, Problem> {
    let problem = |cause: String| file.problem(source.span(), cause);
    // In double quotes TOML turns `\b` into a backspace, and a `not_contains` would pass for ever.
    if source.get_ref().contains('\u{8}') {
        return Err(problem("this regex holds a backspace, not a word boundary".into())
            .help("write it in single quotes, as in '\\bword\\b'"));
    }
    // The text that it is matched against is composed, and has only plain spaces.
    let tidied = compose(source.get_ref()).replace(|c: char| is_space(c) && !c.is_ascii(), "[\\s]");
    let regex = RegexBuilder::new(&tidied).case_insensitive(ignore_case).build().map_err(|error| {
        let message = error.to_string();
        let cause = message.lines().last().unwrap_or_default().trim_start_matches("error: ");
        let looks_around = ["(?=", "(?!", "(?<=", "(?<!", "\\1", "\\k"].iter().any(|start| tidied.contains(start));
        let help = if looks_around {
            "regexes here run in linear time, so they have no look-around and no back-references"
        } else {
            "put a backslash before a ( [ { . * + or ? that stands for itself, in single quotes"
        };
        problem(format!("invalid regex: {cause}")).help(help)
    })?;
    if ["", "\u{1}", "a", "0 Z"].iter().all(|probe| regex.is_match(probe)) {
        return Err(problem("this regex matches any text, even none".into())
            .help("make it ask for at least one character: `+` in place of `*`, no empty `|`"));
    }
    Ok(regex)
}

/// Whether a regex can match some text whose whitespace is collapsed.
fn can_match(regex: &Hir) -> bool {
    let is_gone = |c: char| is_space(c) && c != ' ';
    match regex.kind() {
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            !text.contains(is_gone) && !text.contains("  ")
        }
        HirKind::Class(Class::Unicode(class)) => {
            class.iter().any(|range| !(range.start()..=range.end()).all(is_gone))
        }
        HirKind::Repetition(repetition) => repetition.min == 0 || can_match(&repetition.sub),
        HirKind::Capture(group) => can_match(&group.sub),
        HirKind::Concat(parts) => parts.iter().all(can_match),
        HirKind::Alternation(choices) => choices.iter().any(can_match),
        _ => true,
    }
}
