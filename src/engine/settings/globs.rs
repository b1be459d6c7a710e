//! Globs over the names of trees.

use globset::{GlobBuilder, GlobMatcher};

use super::file::{At, List, TomlFile};
use crate::engine::problem::Problem;
use crate::engine::problem::Site;
use crate::engine::tree::name;
use crate::engine::tree::text::compose;
use crate::engine::words;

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

    /// What to do when none of `names` matches.
    pub fn advice(&self, names: &[&str]) -> String {
        let stem = self.text.trim_matches('*');
        match words::closest(stem, names.iter().copied()) {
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

/// The `trees` key of a table. Without it, the table is for every tree.
#[derive(Debug)]
pub struct TreeGlobs(Option<Vec<(NameGlob, Site)>>);

impl TreeGlobs {
    pub fn new(file: &TomlFile, key: Option<At<List<String>>>) -> Result<Self, Problem> {
        let Some(key) = key else { return Ok(Self(None)) };
        if key.get_ref().0.is_empty() {
            let help = "name a tree, or remove `trees` to mean all of them";
            return Err(file.problem(key.span(), "`trees` is an empty list").help(help));
        }
        let globs = key
            .get_ref()
            .0
            .iter()
            .map(|glob| (NameGlob::new(glob.get_ref()), file.site(glob.span())));
        Ok(Self(Some(globs.collect())))
    }

    pub fn matches(&self, name: &str) -> bool {
        self.0.as_ref().is_none_or(|globs| globs.iter().any(|(glob, _)| glob.matches(name)))
    }

    /// A problem for each glob that matches none of `names`.
    pub fn unmatched(&self, names: &[&str]) -> Vec<Problem> {
        let globs = self.0.iter().flatten();
        let dead = globs.filter(|(glob, _)| !names.iter().any(|name| glob.matches(name)));
        dead.map(|(glob, site)| {
            site.problem(format!("no tree matches `{}`", glob.text)).help(glob.advice(names))
        })
        .collect()
    }
}
