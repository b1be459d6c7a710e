//! Writes accepted snapshots into the runner's own files, where those are still as the run left them.

use std::collections::HashMap;
use std::path::Path;

use super::record::{Failure, InlineStyle, Obsolete, RUN_AGAIN};
use super::{inline, snap_file};
use crate::engine::problem::Problem;
use crate::project::files;

/// A failure, and the text that is to be stored for it.
pub type Wish<'r> = (&'r Failure, Option<String>);
/// For each wish, why it was not met.
pub type Refusals = Vec<Option<&'static str>>;

const CHANGED: &str = "it has changed since the run";
const TWO_TEXTS: &str = "the run gave it two different texts";
const NOT_FOUND: &str =
    "it is not a template literal at its matcher, so only the runner's -u can write it";

/// A file's text with LF line ends, and how to give its own back.
pub struct TextFile<'p> {
    path: &'p Path,
    text: String,
    has_crlf: bool,
    is_dry_run: bool,
}

impl<'p> TextFile<'p> {
    pub fn open(path: &'p Path, is_dry_run: bool) -> Result<Self, Problem> {
        let text = std::fs::read_to_string(path)
            .map_err(|error| Problem::io("read", path, &error).help(RUN_AGAIN))?;
        let has_crlf = 2 * text.matches("\r\n").count() > text.matches('\n').count();
        Ok(Self { path, text: lf(&text), has_crlf, is_dry_run })
    }

    pub fn is(&self, text: &str) -> bool {
        self.text == lf(text)
    }

    fn entries(&self) -> Result<snap_file::Entries, Problem> {
        snap_file::entries(&self.text).map_err(|problem| problem.in_file(self.path))
    }

    fn save(&self, text: &str) -> Result<(), Problem> {
        if self.is_dry_run || text == self.text {
            return Ok(());
        }
        files::replace(
            self.path,
            &if self.has_crlf { text.replace('\n', "\r\n") } else { text.to_owned() },
        )
    }

    pub fn replace_entries(&self, wishes: &[Wish]) -> Result<Refusals, Problem> {
        let (entries, mut edits) = (self.entries()?, Vec::new());
        let has_rival = rivals(wishes, |failure| &failure.key);
        let meet = |(failure, text): &Wish| {
            let text = text.as_ref()?;
            match entries.get(&failure.key) {
                _ if has_rival(failure) => return Some(TWO_TEXTS),
                Some((body, _)) if body == text => {}
                Some((body, span)) if body.trim() == failure.stored().trim() => {
                    edits.push((span.clone(), snap_file::entry(&failure.key, text)))
                }
                _ => return Some(CHANGED),
            }
            None
        };
        let refusals = wishes.iter().map(meet).collect();
        self.save(&snap_file::splice(&self.text, edits)).map(|()| refusals)
    }

    /// Every version of the file is made from `source`, in which the run's positions hold.
    pub fn replace_inline(
        &self,
        source: &str,
        wishes: &[Wish],
        style: InlineStyle,
    ) -> Result<Refusals, Problem> {
        let source = lf(source);
        let has_rival = rivals(wishes, |failure| &failure.inline);
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let meet = |(failure, text): &Wish| {
            if has_rival(failure) {
                return text.as_ref().and(Some(TWO_TEXTS));
            }
            let Some(place) =
                failure.inline.and_then(|at| inline::find(&source, at, &failure.expected))
            else {
                return text.as_ref().and(Some(NOT_FOUND));
            };
            let edit = |text: &String| (place.span.clone(), place.literal(text, style));
            before.extend(failure.accepted.as_ref().map(edit));
            after.extend(text.as_ref().or(failure.accepted.as_ref()).map(edit));
            None
        };
        let refusals = wishes.iter().map(meet).collect();
        if self.text != snap_file::splice(&source, before) {
            return Ok(wishes
                .iter()
                .map(|(_, text)| text.as_ref().and(Some("its file has changed since the run")))
                .collect());
        }
        self.save(&snap_file::splice(&source, after)).map(|()| refusals)
    }

    /// Those of the keys whose entries are still as the run left them.
    pub fn unchanged<'o>(&self, obsolete: &'o Obsolete) -> Result<Vec<&'o str>, Problem> {
        let (now, then) = (self.entries()?, snap_file::entries(&lf(&obsolete.text))?);
        let is_same = |key: &&String| {
            now.get(*key).zip(then.get(*key)).is_some_and(|(now, then)| now.0 == then.0)
        };
        Ok(obsolete.keys.iter().filter(is_same).map(String::as_str).collect())
    }

    /// Like the runner, it deletes a file that has no entry left.
    pub fn remove_entries(&self, keys: &[&str]) -> Result<(), Problem> {
        let entries = self.entries()?;
        let gone: Vec<_> = keys
            .iter()
            .filter_map(|key| entries.get(*key))
            .map(|(_, span)| (snap_file::with_gap(&self.text, span), String::new()))
            .collect();
        if gone.len() == entries.len() && !self.is_dry_run {
            return std::fs::remove_file(self.path)
                .map_err(|error| Problem::io("delete", self.path, &error));
        }
        self.save(&snap_file::splice(&self.text, gone))
    }
}

fn lf(text: &str) -> String {
    text.replace("\r\n", "\n")
}

/// Tells whether a failure's snapshot got another text too, as in a loop or in two projects.
fn rivals<'r, P: Eq + std::hash::Hash + 'r>(
    wishes: &[Wish<'r>],
    place: impl Fn(&Failure) -> &P,
) -> impl Fn(&Failure) -> bool {
    let mut texts: HashMap<&P, Vec<&str>> = HashMap::new();
    wishes
        .iter()
        .for_each(|(failure, _)| texts.entry(place(failure)).or_default().push(&failure.actual));
    move |failure| texts[place(failure)].iter().any(|text| *text != failure.actual)
}
