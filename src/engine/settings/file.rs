//! [`TomlFile`]: a config or spec file, whose every fault is told with its line.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::de::{Deserialize, IntoDeserializer};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub use super::shapes::{At, Either, List};
use crate::engine::input::damage;
use crate::engine::problem::{LineIndex, Problem, Site};
use crate::engine::words;

pub struct TomlFile<'s> {
    path: Arc<PathBuf>,
    pub text: &'s str,
    lines: LineIndex<'s>,
}

impl<'s> TomlFile<'s> {
    pub fn new(path: &Path, text: &'s str) -> Self {
        Self { path: Arc::new(path.to_owned()), text, lines: LineIndex::new(text) }
    }

    pub fn site(&self, span: Range<usize>) -> Site {
        Site { file: self.path.clone(), position: self.lines.position(span.start) }
    }

    pub fn problem(&self, span: Range<usize>, cause: impl Into<String>) -> Problem {
        self.site(span).problem(cause)
    }

    pub fn table(&self) -> Result<DeTable<'s>, Problem> {
        DeTable::parse(self.text).map(Spanned::into_inner).map_err(|error| {
            if let Some(conflict) = damage::merge_conflict(self.text) {
                return conflict.in_file(&self.path);
            }
            let span = error.span().unwrap_or_default();
            let site = self.site(span);
            let line = site.position.source();
            let help = if error.message().contains("escape") {
                "write a regex or a Windows path in single quotes, where a backslash is just that"
            } else if line.contains(['“', '”', '‘', '’']) {
                "this line has typographic quotes; TOML needs straight ones"
            } else {
                "correct the TOML at this position"
            };
            site.problem(format!("invalid TOML: {}", error.message())).help(help)
        })
    }

    pub fn deserialize<T: Deserialize<'s>>(
        &self,
        value: Spanned<DeValue<'s>>,
    ) -> Result<T, Problem> {
        let whole = value.span();
        T::deserialize(value.into_deserializer()).map_err(|error| {
            let (cause, help) = reword(error.message());
            self.problem(error.span().unwrap_or(whole), cause).help(help)
        })
    }
}

/// Turns serde's "unknown field `x`, expected one of `a`, `b`" into a cause and a suggestion.
fn reword(message: &str) -> (String, String) {
    let names: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let known = "the keys are listed in docs/reference/config.md and docs/reference/spec.md";
    match (message.split('`').next().unwrap_or_default(), names.as_slice()) {
        ("unknown field ", [wrong, keys @ ..]) => {
            (format!("unknown key `{wrong}`"), words::suggest(wrong, keys))
        }
        ("unknown variant ", [wrong, values @ ..]) => {
            (format!("unknown value `{wrong}`"), words::suggest(wrong, values))
        }
        ("missing field ", [key]) => {
            (format!("`{key}` is missing"), format!("add `{key} = …` here"))
        }
        _ => match message.split_once(", expected ") {
            Some((found, expected)) => {
                let found = found.trim_start_matches("invalid type: ");
                let found = found.replace("sequence", "a list").replace("map", "a table");
                let expected = expected
                    .replace("usize", "a whole number, 0 or more")
                    .replace("a nonzero u32", "a whole number from 1");
                (format!("{found} does not belong here"), format!("write {expected}"))
            }
            None => (message.to_owned(), known.to_owned()),
        },
    }
}
