//! [`Rule`]: one thing that a node can get wrong, with all that is said about it.

use super::{aria_tree, dom, native};
use crate::engine::meaning::Id;
use crate::engine::problem::Problem;
use crate::engine::tree::Platform;
use crate::engine::words;

/// What a rule's findings do to a run.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "Severity")]
pub enum RuleSetting {
    /// Report them, and fail
    Error,
    /// Report them, and pass
    #[serde(alias = "warning")]
    Warn,
    /// Do not run the rule
    Off,
    /// Markup can at most give reason to look, so the rule only lists nodes as unchecked.
    #[serde(skip)]
    NeedsReview,
}

pub struct Rule {
    pub id: &'static str,
    /// What has to hold, as a sentence without its full stop.
    pub demand: &'static str,
    /// Who is hurt if it does not.
    pub impact: &'static str,
    /// What counts, and what is left alone.
    pub details: &'static str,
    /// The success criterion of WCAG 2.2.
    pub wcag: Option<&'static str>,
    /// The first `ruleset` in which it can fail.
    pub ruleset: u8,
    pub level: RuleSetting,
    /// HTML, or for a native rule the body of a snapshot.
    pub failing: &'static str,
    pub passing: &'static str,
    pub check: Inspection,
}

pub enum Inspection {
    /// For the elements that a screen reader can meet.
    Dom(fn(&dom::Context, Id) -> Verdict),
    /// For hidden elements too.
    Markup(fn(&dom::Context, Id) -> Verdict),
    Native(&'static [Platform], fn(&native::Context, Id) -> Verdict),
}

/// What a rule says of one node.
pub enum Verdict {
    Inapplicable,
    Pass,
    /// With what the tree lacks.
    CannotTell(&'static str),
    Fail(Fault),
}

pub struct Fault {
    pub message: String,
    pub fix: String,
    /// A lesser or less certain case, which is a warning unless the config sets the rule's level.
    pub is_mild: bool,
}

pub const NON_TEXT_CONTENT: Option<&str> = Some("1.1.1 Non-text Content (A)");
pub const RELATIONSHIPS: Option<&str> = Some("1.3.1 Info and Relationships (A)");
pub const NAME_ROLE_VALUE: Option<&str> = Some("4.1.2 Name, Role, Value (A)");

pub const UNRENDERED: &str = "a component is mocked or not rendered";

impl Verdict {
    pub fn fail(message: impl Into<String>, fix: impl Into<String>) -> Self {
        Self::Fail(Fault { message: message.into(), fix: fix.into(), is_mild: false })
    }

    pub fn unless(passes: bool, message: impl Into<String>, fix: impl Into<String>) -> Self {
        if passes { Self::Pass } else { Self::fail(message, fix) }
    }

    pub fn mild_if(self, is_mild: bool) -> Self {
        match self {
            Self::Fail(fault) => Self::Fail(Fault { is_mild: fault.is_mild || is_mild, ..fault }),
            other => other,
        }
    }

    /// One verdict for the parts of a node: a failure outweighs a doubt, and a doubt a pass.
    pub fn worst(parts: impl IntoIterator<Item = Self>) -> Self {
        let weight = |verdict: &Self| match verdict {
            Self::Inapplicable => 0,
            Self::Pass => 1,
            Self::CannotTell(_) => 2,
            Self::Fail(fault) => 4 - u8::from(fault.is_mild),
        };
        let worse =
            |worst: Self, next: Self| if weight(&next) > weight(&worst) { next } else { worst };
        parts.into_iter().fold(Self::Inapplicable, worse)
    }
}

impl Rule {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        dom::RULES.into_iter().chain(native::RULES).chain([aria_tree::RULES]).flatten()
    }

    pub fn named(id: &str) -> Result<&'static Self, Problem> {
        Self::all().find(|rule| rule.id == id).ok_or_else(|| {
            let help = match words::closest(id, Self::all().map(|rule| rule.id)) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => "`treecheck audit --explain all` lists the rules".to_owned(),
            };
            Problem::new(format!("there is no rule `{id}`")).help(help)
        })
    }

    pub fn platforms(&self) -> &'static [Platform] {
        match self.check {
            Inspection::Dom(_) | Inspection::Markup(_) => &[Platform::Dom],
            Inspection::Native(platforms, _) => platforms,
        }
    }
}

/// A text from a tree, short enough for a message.
pub fn quoted(text: &str) -> String {
    crate::engine::snapshot::quote(&words::clip(text, 40))
}

/// "a, b or c", for "a b c".
pub fn choices(list: &str) -> String {
    match list.rsplit_once(' ') {
        Some((most, last)) => format!("{} or {last}", most.replace(' ', ", ")),
        None => list.to_owned(),
    }
}
