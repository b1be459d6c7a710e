//! [`Check`]: one `[[check]]` table.

use serde::Deserialize;
use toml::Spanned;

use super::pattern::{Pattern, PatternKeys};
use super::wording::Screen;
use crate::config::file::{List, Site, TomlFile};
use crate::config::globs::TreeGlobs;
use crate::meaning::Wording;
use crate::problem::Problem;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[check]] table")]
pub struct CheckKeys {
    /// What the check promises, for reports. Its file and line by default.
    name: Option<String>,
    /// The trees to check: a glob or a list of globs. All trees by default.
    trees: Option<Spanned<List<String>>>,
    /// Each is a part of some text block.
    #[serde(default)]
    contains: List<PatternKeys>,
    /// None is a part of any text block.
    #[serde(default)]
    not_contains: List<PatternKeys>,
    /// Each comes after the one before, in reading order.
    #[serde(default)]
    in_order: List<PatternKeys>,
    /// Whether hidden nodes count too.
    #[serde(default)]
    include_hidden: bool,
}

pub struct Check {
    pub name: String,
    site: Site,
    pub trees: TreeGlobs,
    include_hidden: bool,
    contains: Vec<(Pattern, Site)>,
    not_contains: Vec<(Pattern, Site)>,
    in_order: Vec<(Pattern, Site)>,
}

/// An assertion that did not hold.
#[derive(Debug)]
pub struct Failure {
    pub site: Site,
    pub message: String,
    /// The nearest miss, and why it missed.
    pub note: Option<String>,
}

impl Check {
    pub fn new(file: &TomlFile, site: Site, keys: CheckKeys) -> Result<Self, Problem> {
        let patterns = |list: &List<PatternKeys>| -> Result<Vec<_>, Problem> {
            list.0
                .iter()
                .map(|keys| Ok((Pattern::new(file, keys)?, file.site(keys.span()))))
                .collect()
        };
        let check = Self {
            name: keys.name.unwrap_or_else(|| site.to_string()),
            trees: TreeGlobs::new(file, keys.trees)?,
            include_hidden: keys.include_hidden,
            contains: patterns(&keys.contains)?,
            not_contains: patterns(&keys.not_contains)?,
            in_order: patterns(&keys.in_order)?,
            site,
        };
        if check.contains.is_empty() && check.not_contains.is_empty() && check.in_order.is_empty() {
            let problem = check.site.problem("this check asserts nothing");
            return Err(problem.help("give it `contains`, `not_contains` or `in_order`"));
        }
        Ok(check)
    }

    pub fn run(&self, wording: &Wording) -> Vec<Failure> {
        let screen = Screen::new(wording, self.include_hidden);
        let missing =
            self.contains.iter().filter_map(|(pattern, site)| screen.contains(pattern, site));
        let unwanted =
            self.not_contains.iter().filter_map(|(pattern, site)| screen.lacks(pattern, site));
        missing.chain(unwanted).chain(screen.in_order(&self.in_order)).collect()
    }
}
