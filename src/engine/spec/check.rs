//! [`Check`]: one `[[check]]` table.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;
use toml::de::DeValue;

use super::values::ValueAt;
use crate::engine::problem::{Problem, Site};
use crate::engine::select::pattern::{Pattern, PatternKeys, Plain};
use crate::engine::select::{Selector, SelectorKeys, Usage};
use crate::engine::settings::file::{At, List, TomlFile};
use crate::engine::settings::globs::TreeGlobs;

/// What some trees have to show.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [[check]] table")]
#[schemars(rename = "Check")]
pub struct CheckKeys {
    /// What the check promises, for reports. Its file and line by default.
    name: Option<String>,
    /// The trees to check: a glob or a list of globs. All trees by default.
    trees: Option<At<List<String>>>,
    /// Each is a part of some text block.
    #[serde(default)]
    contains: List<PatternKeys>,
    /// None is a part of any text block.
    #[serde(default)]
    not_contains: List<PatternKeys>,
    /// Each comes after the one before, in reading order.
    #[serde(default)]
    in_order: List<PatternKeys>,
    /// Each matches some node, or as many as its `count` says.
    #[serde(default)]
    has: List<SelectorKeys>,
    /// None matches any node.
    #[serde(default)]
    has_not: List<SelectorKeys>,
    /// The name of the tree from before an event, for `appears` and `disappears`.
    since: Option<At<String>>,
    /// Each matches nothing in the tree named by `since`, and matches now.
    #[serde(default)]
    appears: List<SelectorKeys>,
    /// Each matches in the tree named by `since`, and matches nothing now.
    #[serde(default)]
    disappears: List<SelectorKeys>,
    /// For a plain value: what is at each path, such as `"routes[1].name"`.
    #[serde(default)]
    #[schemars(with = "BTreeMap<String, serde_json::Value>")]
    values: BTreeMap<Spanned<String>, toml::Value>,
    /// Whether hidden nodes count too.
    #[serde(default)]
    include_hidden: bool,
}

pub struct Check {
    pub name: String,
    pub trees: TreeGlobs,
    /// The tree that a transition starts from.
    pub since: Option<(String, Site)>,
    pub(super) include_hidden: bool,
    /// Whether a test expects it to fail.
    pub(super) is_negated: bool,
    pub(super) contains: Vec<(Pattern, Site)>,
    pub(super) not_contains: Vec<(Pattern, Site)>,
    pub(super) in_order: Vec<(Pattern, Site)>,
    pub(super) has: Vec<Selector>,
    pub(super) has_not: Vec<Selector>,
    pub(super) appears: Vec<Selector>,
    pub(super) disappears: Vec<Selector>,
    pub(super) values: Vec<ValueAt>,
}

/// An assertion that did not hold.
#[derive(Clone, Debug, serde::Serialize, Deserialize)]
pub struct Failure {
    pub site: Site,
    pub message: String,
    /// The nearest miss, and why it missed.
    pub note: Option<String>,
}

impl Failure {
    /// Its message with its place in the spec, then any note.
    pub fn lines(&self) -> impl Iterator<Item = String> + use<> {
        std::iter::once(format!("{}: {}", self.site, self.message)).chain(self.note.clone())
    }
}

impl Check {
    /// Reads a check from a text that has only its keys, for a caller with a single tree. `usage`
    /// is that of its `has`.
    pub fn for_one_tree(text: &str, usage: Usage) -> Result<Self, Problem> {
        let file = TomlFile::new("check".as_ref(), text);
        let keys: CheckKeys =
            file.deserialize(Spanned::new(0..0, DeValue::Table(file.table()?)))?;
        let other_trees = keys.trees.as_ref().map(|key| key.span());
        if let Some(span) = other_trees.or(keys.since.as_ref().map(|key| key.span())) {
            let problem = file.problem(span, "this check has one tree, so it can name no other");
            return Err(problem.help("remove this key, or move the check into a spec"));
        }
        Self::new(&file, file.site(0..0), keys, usage, &mut Vec::new())
    }

    pub fn new(
        file: &TomlFile,
        site: Site,
        keys: CheckKeys,
        usage: Usage,
        warnings: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        let patterns = |list: &List<PatternKeys>, is_negative| -> Result<Vec<_>, Problem> {
            let pattern = |keys: &At<PatternKeys>| {
                let (pattern, site) =
                    (Pattern::new(file, keys, Plain::Part)?, file.site(keys.span()));
                Ok((if is_negative { pattern.refuse_unmatchable(&site)? } else { pattern }, site))
            };
            list.0.iter().map(pattern).collect()
        };
        let mut selectors = |list: &List<SelectorKeys>, usage| -> Result<Vec<_>, Problem> {
            list.0.iter().map(|keys| Selector::new(file, keys, usage, warnings)).collect()
        };
        let check = Self {
            name: keys.name.unwrap_or_else(|| site.to_string()),
            trees: TreeGlobs::new(file, keys.trees)?,
            since: keys.since.map(|since| {
                (
                    crate::engine::tree::text::compose(since.get_ref()).into_owned(),
                    file.site(since.span()),
                )
            }),
            include_hidden: keys.include_hidden,
            is_negated: usage.is_negative,
            contains: patterns(&keys.contains, usage.is_negative)?,
            not_contains: patterns(&keys.not_contains, true)?,
            in_order: patterns(&keys.in_order, usage.is_negative)?,
            has: selectors(&keys.has, usage)?,
            has_not: selectors(&keys.has_not, Usage::HAS_NOT)?,
            appears: selectors(&keys.appears, Usage::HAS)?,
            disappears: selectors(&keys.disappears, Usage::HAS)?,
            values: ValueAt::all(file, &keys.values)?,
        };
        let transitions = || check.appears.iter().chain(&check.disappears);
        let (cause, help) = match (&check.since, transitions().next()) {
            (None, Some(_)) => (
                "`appears` and `disappears` need `since`",
                "name the tree from before, as in `since = \"sign-in/submitting\"`",
            ),
            (Some(_), None) => ("`since` is of no use on its own", "add `appears` or `disappears`"),
            _ if transitions().any(|selector| selector.count.allows(0)) => {
                ("a transition's count allows none", "make it at least 1")
            }
            (None, None)
                if check.contains.len()
                    + check.not_contains.len()
                    + check.in_order.len()
                    + check.has.len()
                    + check.has_not.len()
                    + check.values.len()
                    == 0 =>
            {
                (
                    "this check asserts nothing",
                    "give it `contains`, `not_contains`, `in_order`, `has`, `has_not` or `values`",
                )
            }
            _ => return Ok(check),
        };
        Err(site.problem(cause).help(help))
    }

    /// Whether it is about any view, and can be judged on what a snapshot holds of this one.
    pub fn is_for_any(&self, has_nodes: bool) -> bool {
        self.trees.is_for_all()
            && self.since.is_none()
            && self.values.is_empty()
            && (has_nodes || (self.has.is_empty() && self.has_not.is_empty()))
    }
}
