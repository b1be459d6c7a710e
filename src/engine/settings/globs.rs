//! Globs over the names of trees.

use std::collections::{BTreeSet, HashMap};

use globset::{GlobBuilder, GlobMatcher};

use super::file::{At, List, TomlFile};
use crate::engine::problem::{Problem, Site};
use crate::engine::tree::name;
use crate::engine::tree::text::compose;
use crate::engine::words;

/// How many names on each side of a misspelt one are searched for what was meant.
const SEARCHED: usize = 100;

/// A glob whose `*` also crosses `/`, so that `*` never leaves a folder out unnoticed. It matches
/// its own text too, because routers name screens `[id]`. To match a file is to match its entries.
#[derive(Clone, Debug)]
pub struct NameGlob {
    pub text: String,
    matcher: Option<GlobMatcher>,
}

impl NameGlob {
    pub fn new(text: &str) -> Self {
        let text = compose(text).into_owned();
        let is_glob = text.contains(['*', '?', '[', '{']);
        let glob = is_glob.then(|| GlobBuilder::new(&text).backslash_escape(true).build().ok());
        Self { matcher: glob.flatten().map(|glob| glob.compile_matcher()), text }
    }

    pub fn matches(&self, name: &str) -> bool {
        let matches = |name: &str| {
            name == self.text || self.matcher.as_ref().is_some_and(|glob| glob.is_match(name))
        };
        matches(name) || matches!(name::split(name), (file, Some(_)) if matches(file))
    }

    /// The text that every name which it matches starts with.
    fn start(&self) -> &str {
        &self.text[..self.text.find(['*', '?', '[', '{', '\\']).unwrap_or(self.text.len())]
    }

    /// What to do when none of `names` matches.
    pub fn advice(&self, Names(names): &Names) -> String {
        let stem = self.text.trim_matches('*');
        // In a large suite, only the names that sort near it are searched for a slip.
        let place = names.partition_point(|name| *name < stem);
        let near = &names[place.saturating_sub(SEARCHED)..names.len().min(place + SEARCHED)];
        match words::closest(stem, near.iter().copied()) {
            Some(name) => format!("did you mean `{name}`?"),
            None => {
                let more = if names.len() > 3 { ", …" } else { "" };
                let some = names[..names.len().min(3)].join(", ");
                format!(
                    "a name is a path below the trees folder, without its extension: {some}{more}"
                )
            }
        }
    }
}

/// The names of a run's trees, in order.
pub struct Names<'n>(Vec<&'n str>);

impl<'n> FromIterator<&'n str> for Names<'n> {
    fn from_iter<I: IntoIterator<Item = &'n str>>(names: I) -> Self {
        let mut names = Vec::from_iter(names);
        names.sort_unstable();
        Self(names)
    }
}

impl Names<'_> {
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().copied()
    }

    fn has_match(&self, glob: &NameGlob) -> bool {
        let from = &self.0[self.0.partition_point(|name| *name < glob.start())..];
        from.iter().take_while(|name| name.starts_with(glob.start())).any(|name| glob.matches(name))
    }
}

/// Numbered things by how their globs start, so that a name is tried on only a few of many.
#[derive(Debug, Default)]
pub struct GlobIndex {
    by_start: HashMap<String, Vec<usize>>,
    lengths: BTreeSet<usize>,
}

impl GlobIndex {
    /// Of some tables, numbered in their order.
    pub fn of<'t>(tables: impl IntoIterator<Item = &'t TreeGlobs>) -> Self {
        let mut index = Self::default();
        for (number, table) in tables.into_iter().enumerate() {
            match table.globs.is_empty() {
                true => index.add("", number),
                false => table.globs.iter().for_each(|(glob, _)| index.add(glob.start(), number)),
            }
        }
        index
    }

    fn add(&mut self, start: &str, number: usize) {
        self.by_start.entry(start.to_owned()).or_default().push(number);
        self.lengths.insert(start.len());
    }

    /// The numbers of those that may match, in order.
    pub fn candidates(&self, name: &str) -> Vec<usize> {
        let starts = self.lengths.iter().filter_map(|&length| name.get(..length));
        let mut numbers: Vec<usize> =
            starts.filter_map(|start| self.by_start.get(start)).flatten().copied().collect();
        numbers.sort_unstable();
        numbers.dedup();
        numbers
    }
}

/// The `trees` key of a table. Without it there are no globs, and the table is for every tree.
#[derive(Debug, Default)]
pub struct TreeGlobs {
    globs: Vec<(NameGlob, Site)>,
    index: GlobIndex,
}

impl TreeGlobs {
    pub fn new(file: &TomlFile, key: Option<At<List<String>>>) -> Result<Self, Problem> {
        let mut trees = Self::default();
        let Some(key) = key else { return Ok(trees) };
        if key.get_ref().0.is_empty() {
            let help = "name a tree, or remove `trees` to mean all of them";
            return Err(file.problem(key.span(), "`trees` is an empty list").help(help));
        }
        for written in &key.get_ref().0 {
            let glob = NameGlob::new(written.get_ref());
            trees.index.add(glob.start(), trees.globs.len());
            trees.globs.push((glob, file.site(written.span())));
        }
        Ok(trees)
    }

    pub fn is_for_all(&self) -> bool {
        self.globs.is_empty()
    }

    pub fn matches(&self, name: &str) -> bool {
        self.is_for_all()
            || self.index.candidates(name).into_iter().any(|at| self.globs[at].0.matches(name))
    }

    /// A problem for each glob that matches none of `names`.
    pub fn unmatched(&self, names: &Names) -> Vec<Problem> {
        let dead = self.globs.iter().filter(|(glob, _)| !names.has_match(glob));
        dead.map(|(glob, site)| {
            site.problem(format!("no tree matches `{}`", glob.text)).help(glob.advice(names))
        })
        .collect()
    }
}
