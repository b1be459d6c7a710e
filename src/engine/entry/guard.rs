//! What is asked of a text before it is stored: the project's checks, and `[accept] protect`.

use super::Judge;
use crate::engine::meaning::Subject;
use crate::engine::spec::Failure;
use crate::engine::tree::{Arena, Tree};

/// A check's name, and what does not hold.
pub type FailedCheck = (String, Vec<Failure>);

impl Judge<'_> {
    /// The checks that name no trees and fail on the view in a snapshot's text.
    pub fn failed_checks(self, text: &str) -> Vec<FailedCheck> {
        let (checks, arena) = (&self.config.spec.checks, Arena::new());
        let has_checks = checks.iter().any(|check| check.is_for_any(true));
        let found = has_checks.then(|| self.read(&arena, text.trim_end()).ok()).flatten();
        let Some(found) = found.filter(|found| !matches!(found.tree, Tree::Value(_))) else {
            return Vec::new();
        };
        let subject = Subject::new(&arena, found, &self.config.screens, &self.config.layout);
        let rules = self.config.rules_for(self.name);
        let checks =
            checks.iter().filter(|check| check.is_for_any(subject.whole.scene().is_some()));
        let failed = checks.filter_map(|check| {
            let failures = check.run(&subject, &rules).ok()?.failures;
            (!failures.is_empty()).then(|| (check.name.clone(), failures))
        });
        failed.collect()
    }

    /// Those of them that keep a text from being stored. What failed before is no change.
    pub fn protected_checks(self, stored: Option<&str>, text: &str) -> Vec<FailedCheck> {
        let mut failed =
            if self.config.protect.checks { self.failed_checks(text) } else { Vec::new() };
        if let Some(stored) = stored.filter(|_| !failed.is_empty()) {
            let before = self.failed_checks(stored);
            let before = || before.iter().flat_map(|(_, failures)| failures);
            let is_new = |one: &Failure| before().all(|old| old.lines().ne(one.lines()));
            failed.retain(|(_, failures)| failures.iter().any(is_new));
        }
        failed
    }
}
