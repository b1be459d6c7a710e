//! [`Filter`]: the names on the command line, which narrow a run to some trees.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::engine::problem::Problem;
use crate::engine::settings::globs::{NameGlob, Names};
use crate::engine::tree::name::file_part;
use crate::project::shard::Shard;
use crate::project::sources::name_within;

pub struct Filter {
    terms: Vec<Term>,
    pub shard: Option<Shard>,
    /// In watch mode, the names of the files that changed.
    pub changed: Option<HashSet<String>>,
}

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
            Self::File(file) => file_part(name) == file.text,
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
        Self { terms: terms.iter().map(term).collect(), shard: None, changed: None }
    }

    pub fn matches(&self, name: &str) -> bool {
        self.is_due(name) && self.is_named(name)
    }

    pub fn is_everything(&self) -> bool {
        self.terms.is_empty() && self.shard.is_none()
    }

    /// Whether the names on the command line include this one.
    pub fn is_named(&self, name: &str) -> bool {
        self.terms.is_empty() || self.terms.iter().any(|term| term.matches(name))
    }

    /// Whether it is this run's job, and not another shard's or already done.
    pub fn is_due(&self, name: &str) -> bool {
        self.shard.is_none_or(|shard| shard.has(name))
            && self.changed.as_ref().is_none_or(|changed| changed.contains(file_part(name)))
    }

    /// A problem for each term that matches none of `names`.
    pub fn unmatched(&self, names: &Names) -> Vec<Problem> {
        let dead = self.terms.iter().filter(|term| !names.iter().any(|name| term.matches(name)));
        let problem = |glob: &NameGlob| {
            let help = match &*glob.text {
                word @ ("npx" | "npm" | "yarn" | "pnpm" | "bun" | "jest" | "vitest") => {
                    format!("a test command goes after two dashes: `-- {word} …`")
                }
                _ => glob.advice(names),
            };
            Problem::new(format!("no tree matches the filter `{}`", glob.text)).help(help)
        };
        dead.map(|(Term::Text(glob) | Term::File(glob))| problem(glob)).collect()
    }
}
