//! [`Check`]: one `[[check]]` table.

use crate::engine::tree::Coverage;
use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap, VecDeque};

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;

use super::Subject;
use super::texts::Texts;
use super::values::ValueAt;
use crate::engine::normalise::{Rules, conceal_in, concealed};
use crate::engine::problem::Problem;
use crate::engine::problem::Site;
use crate::engine::select::pattern::{Pattern, PatternKeys, Plain};
use crate::engine::select::{Count, Selector, SelectorKeys, Usage};
use crate::engine::settings::file::{At, List, TomlFile};
use crate::engine::settings::globs::TreeGlobs;
use toml::de::DeValue;

const WHOLE_TREE: &str = "check a capture of the whole screen, or narrow the check's `trees`";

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
    include_hidden: bool,
    /// Whether a test expects it to fail.
    is_negated: bool,
    contains: Vec<(Pattern, Site)>,
    not_contains: Vec<(Pattern, Site)>,
    in_order: Vec<(Pattern, Site)>,
    has: Vec<Selector>,
    has_not: Vec<Selector>,
    appears: Vec<Selector>,
    disappears: Vec<Selector>,
    values: Vec<ValueAt>,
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

    /// `rules` say what the failures' messages have to keep hidden.
    pub fn run(
        &self,
        subject: &Subject,
        coverage: Coverage,
        rules: &Rules,
    ) -> Result<Vec<Failure>, Problem> {
        let counted =
            self.has.iter().filter(|selector| self.is_negated || selector.count.allows(0));
        self.refuse_unmatchable(subject, self.has_not.iter().chain(counted))?;
        let failures = discreetly(subject, rules, |subject| self.failures(subject));
        match self.absence().filter(|_| failures.is_empty() && coverage == Coverage::Pattern) {
            Some(site) => Err(site
                .problem("this tree leaves things out, so it cannot show that something is absent")
                .help(WHOLE_TREE)),
            None => Ok(failures),
        }
    }

    /// Whether it is about any view, and can be judged on what a snapshot holds of this one.
    pub fn is_for_any(&self, has_nodes: bool) -> bool {
        self.trees.is_for_all()
            && self.since.is_none()
            && self.values.is_empty()
            && (has_nodes || (self.has.is_empty() && self.has_not.is_empty()))
    }

    /// A warning for a pass that holds only if nobody has taken lines out of the tree.
    pub fn doubt(&self, coverage: Coverage) -> Option<Problem> {
        let cause =
            "this holds only if the ARIA snapshot is whole, and a stored one may leave things out";
        Some(
            self.absence()
                .filter(|_| coverage == Coverage::MayBePattern)?
                .problem(cause)
                .help(WHOLE_TREE),
        )
    }

    /// Where it first says that something is not there.
    fn absence(&self) -> Option<&Site> {
        let counted = self.has.iter().filter(|selector| selector.count.allows(0));
        let selectors = self.has_not.iter().chain(&self.disappears).chain(counted);
        self.not_contains
            .iter()
            .map(|(_, site)| site)
            .chain(selectors.map(|selector| &selector.site))
            .next()
    }

    fn refuse_unmatchable<'s>(
        &self,
        subject: &Subject,
        mut negative: impl Iterator<Item = &'s Selector>,
    ) -> Result<(), Problem> {
        negative.try_for_each(|selector| {
            subject
                .scene()
                .map_or(Ok(()), |scene| selector.refuse_unmatchable(scene, self.include_hidden))
        })
    }

    fn failures(&self, subject: &Subject) -> Vec<Failure> {
        let mut failures = Vec::new();
        let seen = LazyCell::new(|| Texts::new(subject.surely_seen(), self.include_hidden));
        let seeable = LazyCell::new(|| Texts::new(subject.possibly_seen(), self.include_hidden));
        failures.extend(
            self.contains.iter().filter_map(|(pattern, site)| seen.contains(pattern, site)),
        );
        failures.extend(
            self.not_contains.iter().filter_map(|(pattern, site)| seeable.lacks(pattern, site)),
        );
        if !self.in_order.is_empty() {
            failures.extend(seen.in_order(&self.in_order));
        }
        failures.extend(
            self.has
                .iter()
                .chain(&self.appears)
                .filter_map(|selector| self.present(selector, subject)),
        );
        failures.extend(
            self.has_not.iter().filter_map(|selector| self.select(selector, subject, Count::NONE)),
        );
        failures
            .extend(self.disappears.iter().filter_map(|selector| self.absent(selector, subject)));
        failures.extend(self.values.iter().filter_map(|value| value.check(subject)));
        failures
    }

    /// What does not hold in the tree that a transition starts from.
    pub fn run_before(&self, name: &str, before: &Subject, rules: &Rules) -> Vec<Failure> {
        let failures = discreetly(before, rules, |before| {
            let already = self.appears.iter().filter_map(|selector| self.absent(selector, before));
            already
                .chain(self.disappears.iter().filter_map(|selector| self.present(selector, before)))
                .collect()
        });
        let placed = |failure: Failure| Failure {
            message: format!("before, in {name}, {}", failure.message),
            ..failure
        };
        failures.into_iter().map(placed).collect()
    }

    fn present(&self, selector: &Selector, subject: &Subject) -> Option<Failure> {
        self.select(selector, subject, selector.count)
    }

    /// Unlike `has_not`, a transition may take the scope of `within` away with it.
    fn absent(&self, selector: &Selector, subject: &Subject) -> Option<Failure> {
        let is_absent = subject.scene().is_some_and(|scene| {
            selector.find(scene, self.include_hidden).is_ok_and(|found| found.is_empty())
        });
        if is_absent { None } else { self.select(selector, subject, Count::NONE) }
    }

    fn select(&self, selector: &Selector, subject: &Subject, count: Count) -> Option<Failure> {
        let (message, note) = match subject.scene() {
            Some(scene) => selector.expect(scene, self.include_hidden, count).err()?,
            None => (
                "this tree has no nodes to select".into(),
                Some("it is a plain value or only text; use `values` or `contains`".into()),
            ),
        };
        Some(Failure { site: selector.site.clone(), message, note })
    }
}

/// What `run` finds in a tree, in the words that it has for the same tree with its secrets hidden.
fn discreetly(
    subject: &Subject,
    rules: &Rules,
    run: impl Fn(&Subject) -> Vec<Failure>,
) -> Vec<Failure> {
    let failures = run(subject);
    if failures.is_empty() {
        return failures;
    }
    let mut failures = match concealed(subject.arena, subject.tree, rules) {
        None => failures,
        Some(tree) => {
            let place =
                |failure: &Failure| (failure.site.position.line, failure.site.position.column);
            let mut safe: HashMap<_, VecDeque<Failure>> = HashMap::new();
            for failure in run(&Subject::new(subject.arena, tree)) {
                safe.entry(place(&failure)).or_default().push_back(failure);
            }
            let reworded = failures.into_iter().map(|failure| {
                safe.get_mut(&place(&failure)).and_then(VecDeque::pop_front).unwrap_or_else(|| Failure {
                    message: "this does not hold, because of a password or a text that `redact` hides".into(),
                    note: None,
                    ..failure
                })
            });
            reworded.collect()
        }
    };
    // A secret that is split over several nodes is whole only in a message.
    failures
        .iter_mut()
        .flat_map(|failure| &mut failure.note)
        .for_each(|note| conceal_in(note, rules));
    failures
}
