use std::collections::{BTreeSet, HashSet};
use std::fmt;

use crate::engine::audit::{AuditResult, Severity};
use crate::engine::compare::Pair;
use crate::engine::diff;
use crate::engine::layout::{Looks, Stage};
use crate::engine::spec::{Checked, Failure};
use crate::engine::tree::{Arena, EqualityRules};
use crate::engine::words::printable;
use crate::report::sentences::Worded;

/// What a comparison, a check or an audit found. It prints a line or two for each finding.
#[derive(Clone, Debug)]
#[must_use = "nothing fails until `assert` is called, or `passed` is looked at"]
pub struct Outcome {
    passed: bool,
    findings: Vec<Finding>,
    ignored: EqualityRules,
    unchecked: Vec<String>,
}

/// A change, an assertion that does not hold, or a broken rule of the audit.
///
/// `message` and `detail` are for people. Their wording may get better in any release.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// For a change: `text`, `a11y`, `structure`, `props` or `style`. For a check: `check`. For the
    /// audit: `error` or `warning`.
    pub kind: &'static str,
    /// What happened, or what is wrong.
    pub message: String,
    /// Where it is; or, for a check, the nearest miss. It may be empty.
    pub detail: String,
}

impl Outcome {
    /// Whether nothing failed. An audit passes with warnings, unless the config says otherwise.
    pub fn passed(&self) -> bool {
        self.passed
    }

    /// All that was found, with what users would notice first.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// For a comparison that passed though its texts differ: the rules of equality that made it so.
    ///
    /// ```
    /// use treecheck::Tree;
    ///
    /// let outcome = Tree::read("<p class='a b'></p>")?.compare(&Tree::read("<p class='b a'></p>")?)?;
    /// assert_eq!(outcome.ignored(), ["class-order"]);
    /// # Ok::<(), treecheck::Error>(())
    /// ```
    pub fn ignored(&self) -> Vec<&'static str> {
        self.ignored.iter().map(|rule| rule.name()).collect()
    }

    /// Why a check or an audit could not tell all that it was asked, each reason once.
    ///
    /// ```
    /// let outcome = treecheck::Tree::read("<p>Sold out</p><button>Pay</button>")?.audit()?;
    /// assert!(outcome.passed() && outcome.unchecked()[0].starts_with("color-contrast: "));
    /// # Ok::<(), treecheck::Error>(())
    /// ```
    pub fn unchecked(&self) -> &[String] {
        &self.unchecked
    }

    /// Fails the test that calls it, unless this passed.
    ///
    /// # Panics
    ///
    /// With the findings as the message.
    ///
    /// ```should_panic
    /// treecheck::Tree::read("<p>Total: NaN</p>")?.check("not_contains = 'NaN'")?.assert();
    /// # Ok::<(), treecheck::Error>(())
    /// ```
    #[track_caller]
    pub fn assert(&self) {
        assert!(self.passed, "\n{self}");
    }

    pub(super) fn of_pair<'a>(arena: &'a Arena, pair: &Pair<'a>, stage: Stage) -> Self {
        let difference = pair.difference(arena, None, diff::Extras::default(), Some(stage));
        let mut changes = difference.map(|difference| difference.changes).unwrap_or_default();
        changes.sort_by_key(|change| {
            let loses_text =
                change.effect.as_ref().is_some_and(|effect| effect.happening.loses_text());
            (!change.changes_meaning && !loses_text, change.looks == Looks::Same, change.kind)
        });
        // An effect belongs to a whole group of changes, so it is said once.
        let mut said = HashSet::new();
        let findings = changes.into_iter().map(Worded::new).map(|change| Finding {
            kind: change.kind.name(),
            message: std::iter::once(change.sentence())
                .chain(change.parts.lines.iter().take(10).cloned())
                .collect::<Vec<_>>()
                .join("  "),
            detail: match change
                .appearance()
                .filter(|words| said.insert((change.group, words.clone())))
            {
                Some(appearance) => format!("{}; {appearance}", change.place),
                None => change.place,
            },
        });
        Self { ignored: pair.ignored, ..Self::failing_on(findings.collect()) }
    }

    /// A check that `is_negated` is meant to fail, so only then do its doubts count.
    pub(super) fn of_check(Checked { failures, doubts }: Checked, is_negated: bool) -> Self {
        let gaps: BTreeSet<_> = doubts.into_iter().map(|(gap, _)| gap).collect();
        let counts = failures.is_empty() != is_negated;
        let unchecked =
            gaps.into_iter().filter(|_| counts).map(|gap| format!("{}; {}", gap.why(), gap.help()));
        Self { unchecked: unchecked.collect(), ..Self::of_failures(failures) }
    }

    pub(super) fn of_failures(failures: Vec<Failure>) -> Self {
        let findings = failures.into_iter().map(|failure| Finding {
            kind: "check",
            message: failure.message,
            detail: failure.note.unwrap_or_default(),
        });
        Self::failing_on(findings.collect())
    }

    pub(super) fn of_audit(mut result: AuditResult) -> Self {
        result.violations.sort_by_key(|violation| violation.severity);
        let findings = result.violations.into_iter().map(|violation| Finding {
            kind: if violation.severity == Severity::Error { "error" } else { "warning" },
            message: format!("{}: {}", violation.rule, violation.message),
            detail: format!("{}; fix: {}", violation.node, violation.fix),
        });
        let unchecked = result.unchecked.iter().map(|one| match &*one.rule {
            "all" => one.why.to_string(),
            rule => format!("{rule}: {}", one.why),
        });
        Self {
            passed: !result.fails,
            unchecked: unchecked.collect(),
            ..Self::failing_on(findings.collect())
        }
    }

    fn failing_on(findings: Vec<Finding>) -> Self {
        Self {
            passed: findings.is_empty(),
            findings,
            ignored: EqualityRules::default(),
            unchecked: Vec::new(),
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for Finding { kind, message, detail } in &self.findings {
            writeln!(out, "{kind:<11}{}", printable(message))?;
            if !detail.is_empty() {
                writeln!(out, "{:11}{}", "", printable(detail))?;
            }
        }
        Ok(())
    }
}
