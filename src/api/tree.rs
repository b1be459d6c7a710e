use std::path::Path;

use super::{Config, Error, Outcome, on_large_stack};
use crate::engine::audit::baseline::Baseline;
use crate::engine::audit::{Audit, AuditResult, LAYOUT_RULESET};
use crate::engine::compare::Pair;
use crate::engine::meaning::Subject;
use crate::engine::normalise::{Rules, normalise};
use crate::engine::problem::Problem;
use crate::engine::read::NamedTree;
use crate::engine::screen::Screens;
use crate::engine::select::Usage;
use crate::engine::spec::Check;
use crate::engine::tree::{self, Arena, Version};
use crate::engine::{read, snapshot, words};

/// Where the config names none. A later one would fail tests that have not changed.
const MATCHERS_RULESET: u8 = 2;

/// One screen or plain value, from any renderer.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The engine's trees borrow from their text, so this keeps the text, and each call reads it.
    text: Vec<u8>,
    pub(super) name: String,
    pub(super) config: Config,
    /// In place of the config's.
    screens: Option<Screens>,
}

impl Tree {
    /// Reads a tree in any format and encoding that the command reads, a stored snapshot too.
    ///
    /// ```
    /// let json = r#"{"type": "Text", "props": {}, "children": ["Hello"]}"#;
    /// assert_eq!(treecheck::Tree::read(json)?.snapshot()?, "# treecheck v3 native\nText \"Hello\"\n");
    /// # Ok::<(), treecheck::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is damaged, is nested too deep, or holds several trees.
    pub fn read(text: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::read_with(text, "", &Config::default())
    }

    /// The same, under a [`Config`]. The globs in its `trees` keys are matched against `name`.
    pub fn read_with(text: impl AsRef<[u8]>, name: &str, config: &Config) -> Result<Self, Error> {
        let tree = Self::unread(text.as_ref().to_owned(), name, config);
        run(|arena| tree.open(arena, false).map(drop))?;
        Ok(tree)
    }

    /// The text of its `.tree` snapshot. Store it, and later [`read`](Self::read) it to compare with.
    pub fn snapshot(&self) -> Result<String, Error> {
        run(|arena| self.print(arena, &Rules::default(), Version::LATEST))
    }

    pub(super) fn print<'a>(
        &'a self,
        arena: &'a Arena,
        overrides: &Rules,
        version: Version,
    ) -> Result<String, Problem> {
        let (found, mut text) = (self.open(arena, false)?, String::new());
        let rules = Rules { version, ..self.config.0.rules_with(&self.name, &found, overrides) };
        let tree = normalise(arena, found.exact(arena, version), &rules)?;
        snapshot::print(tree, snapshot::Options { version, ..Default::default() }, &mut text);
        Ok(text)
    }

    /// What changed from `expected` to this tree. This tree's config applies to both.
    ///
    /// ```
    /// use treecheck::Tree;
    ///
    /// let stored = Tree::read("# treecheck v3 dom\np \"Total: 19.00\"\n")?;
    /// let outcome = Tree::read("<p>Total: NaN</p>")?.compare(&stored)?;
    /// assert!(!outcome.passed());
    /// assert_eq!(outcome.findings()[0].message, r#""Total: 19.00" → "Total: NaN""#);
    /// # Ok::<(), treecheck::Error>(())
    /// ```
    pub fn compare(&self, expected: &Self) -> Result<Outcome, Error> {
        run(|arena| {
            let (old, new) = (expected.open(arena, true)?, self.open(arena, true)?);
            let pair =
                Pair::of_inputs(arena, [(&old, &self.rules(&old)), (&new, &self.rules(&new))])?;
            Ok(Outcome::of_pair(arena, &pair, self.config.0.stage()))
        })
    }

    /// The same tree, for checks and audits on these screens alone: the config's, or ready-made ones.
    ///
    /// ```
    /// let page = "<style>@media (width < 600px) { p { display: none } }</style><p>Total</p>";
    /// let tree = treecheck::Tree::read(page)?;
    /// tree.on(&["desktop"])?.check("contains = 'Total'")?.assert();
    /// tree.on(&["phone"])?.check("not_contains = 'Total'")?.assert();
    /// # Ok::<(), treecheck::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no screen has one of the names.
    pub fn on(&self, screens: &[impl AsRef<str>]) -> Result<Self, Error> {
        let named = self.config.0.screens.only(screens).map_err(Error)?;
        Ok(Self { screens: (!screens.is_empty()).then_some(named), ..self.clone() })
    }

    /// Runs a check, written in TOML with the keys of a `[[check]]`.
    ///
    /// ```
    /// let tree = treecheck::Tree::read("<label>Email <input></label><button>Sign in</button>")?;
    /// tree.check("in_order = ['Email', 'Sign in']\nhas = { role = 'textbox', name = 'Email' }")?.assert();
    /// # Ok::<(), treecheck::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the check is invalid, asserts nothing, or names other trees with `trees` or `since`.
    pub fn check(&self, check: &str) -> Result<Outcome, Error> {
        self.check_as(check, Usage::HAS)
    }

    pub(super) fn check_as(&self, check: &str, usage: Usage) -> Result<Outcome, Error> {
        run(|arena| {
            let check = Check::for_one_tree(check, usage)?;
            let rules = self.config.0.rules_for(&self.name);
            Ok(Outcome::of_check(check.run(&self.subject(arena)?, &rules)?, usage.is_negative))
        })
    }

    /// Runs the accessibility and correctness rules: those of ruleset 2, or of 3 for a tree that
    /// was put [`on`](Self::on) screens, unless the config names a `ruleset`.
    ///
    /// ```
    /// let outcome = treecheck::Tree::read("<button></button>")?.audit()?;
    /// assert!(outcome.findings()[0].message.starts_with("button-name: "));
    /// # Ok::<(), treecheck::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no rule could judge anything, as in a plain value. That is never a pass.
    pub fn audit(&self) -> Result<Outcome, Error> {
        run(|arena| {
            self.audited(arena, Baseline::default())?.map(Outcome::of_audit).ok_or_else(|| {
                Problem::new("no rule could judge anything in this tree")
                    .help("audit a view with controls, images or headings in it")
            })
        })
    }

    /// Nothing, if no rule could judge anything.
    pub(super) fn audited<'a>(
        &'a self,
        arena: &'a Arena,
        baseline: Baseline,
    ) -> Result<Option<AuditResult>, Problem> {
        let rules = self.config.0.rules_for(&self.name);
        let ruleset = if self.screens.is_some() { LAYOUT_RULESET } else { MATCHERS_RULESET };
        let audit = Audit { ruleset: Some(ruleset), baseline, ..Audit::default() };
        let result = audit.judge(&self.config.0.audit, &self.name, &self.subject(arena)?, &rules);
        Ok(result.filter(|result| result.judged > 0))
    }

    pub(super) fn subject<'a>(&'a self, arena: &'a Arena) -> Result<Subject<'a>, Problem> {
        let screens = self.screens.as_ref().unwrap_or(&self.config.0.screens);
        Ok(Subject::new(arena, self.open(arena, false)?, screens, &self.config.0.layout))
    }

    fn rules(&self, found: &NamedTree) -> Rules {
        self.config.0.rules_with(&self.name, found, &Rules::default())
    }

    pub(super) fn unread(text: Vec<u8>, name: &str, config: &Config) -> Self {
        Self {
            text,
            name: tree::text::compose(name).into_owned(),
            config: config.clone(),
            screens: None,
        }
    }

    pub(super) fn open<'a>(
        &'a self,
        arena: &'a Arena,
        keeps_record: bool,
    ) -> Result<NamedTree<'a>, Problem> {
        let options =
            read::Options { keeps_record, ..self.config.0.read_options(&self.name, Path::new("")) };
        let document = read::read(arena, &self.text, options)?;
        match &document.trees[..] {
            [only] => Ok(*only),
            several => {
                let cause = format!("this text holds {}", words::count(several.len(), "tree"));
                Err(Problem::new(cause).help("pass one entry or one hierarchy at a time"))
            }
        }
    }
}

pub(super) fn run<T>(work: impl FnOnce(&Arena) -> Result<T, Problem>) -> Result<T, Error> {
    on_large_stack(|| work(&Arena::new())).map_err(Error)
}
