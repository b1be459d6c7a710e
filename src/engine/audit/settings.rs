//! The config's `[[audit]]` tables.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use schemars::JsonSchema;
use serde::Deserialize;

use super::baseline;
use super::rule::{Rule, RuleSetting};
use crate::engine::problem::{Problem, Site};
use crate::engine::select::{Selector, SelectorKeys, Usage};
use crate::engine::settings::file::{At, List, TomlFile};
use crate::engine::settings::globs::TreeGlobs;

/// An `[[audit]]` table. Of several for one tree the later wins, key by key, and their ignores add up.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Audit")]
pub struct AuditKeys {
    /// The trees that this table is for: a glob or a list of globs. All trees by default.
    trees: Option<At<List<String>>>,
    /// Which rules can fail: 1 by default, 2 for more on the web, or 3 for all, with those that lay React Native out.
    ruleset: Option<At<u8>>,
    /// The severity of rules, by their ids. `all` stands for every rule that the table does not name.
    #[serde(default)]
    rules: BTreeMap<String, At<RuleSetting>>,
    /// Findings that are not reported.
    #[serde(default)]
    ignore: List<IgnoreKeys>,
    /// Whether warnings fail the run too.
    fail_on_warnings: Option<bool>,
    /// The pixels for each dp on the Android device that was dumped: its dpi divided by 160.
    density: Option<At<f64>>,
    /// The file of known findings, `treecheck.baseline` by default. There is one for all trees.
    baseline: Option<At<String>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a table with `select` and `reason`")]
#[schemars(rename = "Ignore")]
struct IgnoreKeys {
    /// The rules to silence: an id or a list of ids. All rules by default.
    rule: Option<At<List<String>>>,
    /// The nodes to silence them for.
    select: At<SelectorKeys>,
    /// Why these findings need no fix.
    reason: At<String>,
}

#[derive(Default)]
pub struct Settings {
    tables: Vec<Table>,
    root: PathBuf,
    baseline: Option<PathBuf>,
}

struct Table {
    trees: TreeGlobs,
    ruleset: Option<u8>,
    levels: BTreeMap<String, RuleSetting>,
    ignores: Vec<Ignore>,
    fail_on_warnings: Option<bool>,
    density: Option<f64>,
}

pub struct Ignore {
    /// Its place among all the config's ignores.
    pub number: usize,
    rules: Option<Vec<&'static str>>,
    pub selector: Selector,
}

/// The tables that are for one tree, the last first.
pub struct ForTree<'s>(Vec<&'s Table>);

pub const LATEST_RULESET: u8 = 3;
/// The first that lays React Native out.
pub const LAYOUT_RULESET: u8 = 3;
const EVERY_RULE: &str = "all";

impl Settings {
    pub fn new(
        file: &TomlFile,
        tables: List<AuditKeys>,
        root: &Path,
        warnings: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        let mut settings = Self { root: root.to_owned(), ..Self::default() };
        for keys in tables.0.into_iter().map(At::into_inner) {
            if let Some(path) = &keys.baseline {
                if keys.trees.is_some() || settings.baseline.is_some() {
                    let problem = file.problem(path.span(), "there is one baseline for all trees");
                    return Err(problem.help("name it once, in an [[audit]] table without `trees`"));
                }
                settings.baseline = Some(root.join(path.get_ref()));
            }
            let table = Table::new(file, keys, settings.ignore_sites().count(), warnings)?;
            settings.tables.push(table);
        }
        Ok(settings)
    }

    pub fn has_tables(&self) -> bool {
        !self.tables.is_empty()
    }

    pub fn globs(&self) -> impl Iterator<Item = &TreeGlobs> {
        self.tables.iter().map(|table| &table.trees)
    }

    pub fn named_baseline(&self) -> Option<&PathBuf> {
        self.baseline.as_ref()
    }

    pub fn default_baseline(&self) -> PathBuf {
        self.root.join(baseline::FILE_NAME)
    }

    /// Where each ignore is written, in the order of their numbers.
    pub fn ignore_sites(&self) -> impl Iterator<Item = &Site> {
        self.tables.iter().flat_map(|table| &table.ignores).map(|ignore| &ignore.selector.site)
    }

    pub(super) fn for_tree(&self, name: &str) -> ForTree<'_> {
        ForTree(self.tables.iter().rev().filter(|table| table.trees.matches(name)).collect())
    }
}

impl Table {
    fn new(
        file: &TomlFile,
        keys: AuditKeys,
        earlier_ignores: usize,
        warnings: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        for (id, level) in keys.rules.iter().filter(|(id, _)| *id != EVERY_RULE) {
            rule_at(file, id, level.span())?;
        }
        if let Some(density) =
            keys.density.as_ref().filter(|density| !(0.5..=8.0).contains(density.get_ref()))
        {
            let problem = file.problem(density.span(), "no screen has this density");
            return Err(
                problem.help("divide what `adb shell wm density` prints by 160: 420 is 2.625")
            );
        }
        if let Some(ruleset) = keys
            .ruleset
            .as_ref()
            .filter(|ruleset| !(1..=LATEST_RULESET).contains(ruleset.get_ref()))
        {
            return Err(file
                .problem(ruleset.span(), "there is no such ruleset")
                .help("write 1, 2 or 3, or upgrade treecheck"));
        }
        let ignores = keys.ignore.0.iter().zip(earlier_ignores..);
        Ok(Self {
            ignores: ignores
                .map(|(keys, number)| Ignore::new(file, keys.get_ref(), number, warnings))
                .collect::<Result<_, _>>()?,
            trees: TreeGlobs::new(file, keys.trees)?,
            levels: keys.rules.into_iter().map(|(id, level)| (id, level.into_inner())).collect(),
            ruleset: keys.ruleset.map(At::into_inner),
            fail_on_warnings: keys.fail_on_warnings,
            density: keys.density.map(At::into_inner),
        })
    }
}

impl Ignore {
    fn new(
        file: &TomlFile,
        keys: &IgnoreKeys,
        number: usize,
        warnings: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        if keys.reason.get_ref().trim().is_empty() {
            let problem = file.problem(keys.reason.span(), "this ignore has no reason");
            return Err(
                problem.help("say why the finding needs no fix, for whoever reads this next")
            );
        }
        let ids = |list: &At<List<String>>| match &list.get_ref().0[..] {
            [] => Err(file
                .problem(list.span(), "`rule` is an empty list")
                .help("name a rule, or remove `rule` to mean all of them")),
            ids => ids.iter().map(|id| rule_at(file, id.get_ref(), id.span())).collect(),
        };
        let rules = keys.rule.as_ref().map(ids).transpose()?;
        Ok(Self {
            number,
            rules,
            selector: Selector::new(file, &keys.select, Usage::SELECT, warnings)?,
        })
    }

    pub fn is_for(&self, rule: &Rule) -> bool {
        self.rules.as_ref().is_none_or(|rules| rules.contains(&rule.id))
    }
}

impl<'s> ForTree<'s> {
    /// What the config sets, if anything.
    pub fn level(&self, rule: &Rule) -> Option<RuleSetting> {
        // A rule that is off by default, or was turned off by name, has to be asked for by name.
        let by_name = self.0.iter().find_map(|table| table.levels.get(rule.id).copied());
        let is_off = by_name.unwrap_or(rule.level) == RuleSetting::Off;
        let of_all = |table: &Table| {
            table
                .levels
                .get(EVERY_RULE)
                .copied()
                .filter(|&level| level == RuleSetting::Off || !is_off)
        };
        self.0.iter().find_map(|table| table.levels.get(rule.id).copied().or_else(|| of_all(table)))
    }

    pub fn ignores(&self) -> impl Iterator<Item = &'s Ignore> {
        self.0.iter().flat_map(|table| &table.ignores)
    }

    pub fn fails_on_warnings(&self) -> bool {
        self.0.iter().find_map(|table| table.fail_on_warnings).unwrap_or(false)
    }

    pub fn ruleset(&self) -> Option<u8> {
        self.0.iter().find_map(|table| table.ruleset)
    }

    pub fn names(&self, rule: &Rule) -> bool {
        self.0.iter().any(|table| table.levels.contains_key(rule.id))
    }

    pub fn density(&self) -> Option<f64> {
        self.0.iter().find_map(|table| table.density)
    }
}

fn rule_at(
    file: &TomlFile,
    id: &str,
    span: std::ops::Range<usize>,
) -> Result<&'static str, Problem> {
    Rule::named(id)
        .map(|rule| rule.id)
        .map_err(|unknown| Problem { help: unknown.help, ..file.problem(span, unknown.cause) })
}
