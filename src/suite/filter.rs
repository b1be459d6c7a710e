//! [`Filter`]: the names on the command line, which narrow a run to some trees.

use std::path::{Path, PathBuf};

use super::sources::name_within;
use crate::config::globs::NameGlob;
use crate::problem::Problem;

#[derive(Default)]
pub struct Filter(Vec<Term>);

enum Term {
    /// A glob, or a part of a name.
    Text(NameGlob),
    /// The trees of one file.
    File(NameGlob),
}

impl Term {
    fn matches(&self, name: &str) -> bool {
        match self {
            Self::Text(glob) => name.contains(&glob.text) || glob.matches(name),
            Self::File(file) => name.split("::").next() == Some(&file.text),
        }
    }
}

impl Filter {
    /// A term that is the path of a tree or a snapshot, as a shell completes it, means that tree.
    pub fn new(terms: &[String], folders: &[PathBuf]) -> Self {
        let term = |text: &String| match name_within(folders, Path::new(text)) {
            Some(name) if Path::new(text).is_file() => Term::File(NameGlob::new(&name)),
            _ => Term::Text(NameGlob::new(text)),
        };
        Self(terms.iter().map(term).collect())
    }

    pub fn matches(&self, name: &str) -> bool {
        self.0.is_empty() || self.0.iter().any(|term| term.matches(name))
    }

    /// A problem for each term that matches none of `names`.
    pub fn unmatched(&self, names: &[&str]) -> Vec<Problem> {
        let dead = self.0.iter().filter(|term| !names.iter().any(|name| term.matches(name)));
        let problem = |glob: &NameGlob| {
            Problem::new(format!("no tree matches the filter `{}`", glob.text))
                .help(glob.advice(names))
        };
        dead.map(|(Term::Text(glob) | Term::File(glob))| problem(glob)).collect()
    }
}
