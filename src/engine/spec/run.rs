//! Running a [`Check`]: each of its assertions, on each screen, with an answer of yes, no or cannot tell.

use super::check::{Check, Failure};
use super::texts::Texts;
use super::values::ValueAt;
use crate::engine::css::Interest;
use crate::engine::meaning::{Gap, Showing, Subject};
use crate::engine::normalise::{Rules, conceal_in, concealed};
use crate::engine::problem::{Problem, Site};
use crate::engine::select::pattern::Pattern;
use crate::engine::select::{Count, Selector};

/// What came of a check on one tree.
#[derive(Default)]
pub struct Checked {
    pub failures: Vec<Failure>,
    /// The assertions that hold in the tree, but may not on the screen.
    pub doubts: Vec<(Gap, Site)>,
}

#[derive(Clone, Copy)]
enum Assertion<'c> {
    Contains(&'c (Pattern, Site)),
    Lacks(&'c (Pattern, Site)),
    InOrder(&'c [(Pattern, Site)]),
    Has(&'c Selector, Count),
    /// Unlike `has_not`, a transition may take the scope of `within` away with it.
    Gone(&'c Selector),
    Value(&'c ValueAt),
}

impl Check {
    /// `rules` say what the failures' messages have to keep hidden.
    pub fn run(&self, subject: &Subject, rules: &Rules) -> Result<Checked, Problem> {
        let counted =
            self.has.iter().filter(|selector| self.is_negated || selector.count.allows(0));
        for selector in self.has_not.iter().chain(counted) {
            if let Some(scene) = subject.whole.scene() {
                selector.refuse_unmatchable(scene, self.include_hidden)?;
            }
        }
        let has = self.has.iter().chain(&self.appears);
        let assertions = (self.contains.iter().map(Assertion::Contains))
            .chain(self.not_contains.iter().map(Assertion::Lacks))
            .chain((!self.in_order.is_empty()).then_some(Assertion::InOrder(&self.in_order)))
            .chain(has.map(|selector| Assertion::Has(selector, selector.count)))
            .chain(self.has_not.iter().map(|selector| Assertion::Has(selector, Count::NONE)))
            .chain(self.disappears.iter().map(Assertion::Gone))
            .chain(self.values.iter().map(Assertion::Value));
        let checked = self.judge(assertions, subject, rules);
        match checked.doubts.iter().find(|(gap, _)| gap.is_fatal()) {
            Some((gap, site)) if checked.failures.is_empty() != self.is_negated => Err(site
                .problem(format!("{}, so it cannot show that something is absent", gap.why()))
                .help(gap.help())),
            _ => Ok(checked),
        }
    }

    /// What does not hold in the tree that a transition starts from.
    pub fn run_before(&self, name: &str, before: &Subject, rules: &Rules) -> Vec<Failure> {
        let present =
            self.disappears.iter().map(|selector| Assertion::Has(selector, selector.count));
        let assertions = self.appears.iter().map(Assertion::Gone).chain(present);
        let placed = |failure: Failure| Failure {
            message: format!("before, in {name}, {}", failure.message),
            ..failure
        };
        self.judge(assertions, before, rules).failures.into_iter().map(placed).collect()
    }

    /// With no screen stated, what is there at any width is there, and what is absent is so at all.
    fn judge<'c>(
        &self,
        assertions: impl Iterator<Item = Assertion<'c>>,
        subject: &Subject,
        rules: &Rules,
    ) -> Checked {
        let mut checked = Checked::default();
        for assertion in assertions {
            let interest = assertion.selector().map_or(Interest::Meaning, Selector::interest);
            let showings = subject.showings(interest);
            let is_for_all = subject.has_stated_screens() || assertion.says_absent();
            let mut failed = Vec::new();
            for (at, showing) in showings.iter().enumerate() {
                match self.failure(assertion, showing) {
                    Some(failure) => failed.push((at, failure)),
                    None if is_for_all => {}
                    None => {
                        failed.clear();
                        checked.doubts.extend(self.doubt(assertion, showing, true));
                        break;
                    }
                }
            }
            let places: Vec<usize> = failed.iter().map(|(at, _)| *at).collect();
            let Some((at, failure)) = failed.into_iter().next() else {
                let all = showings.iter().filter(|_| is_for_all);
                checked
                    .doubts
                    .extend(all.filter_map(|one| self.doubt(assertion, one, true)).next());
                continue;
            };
            let mut failure = self.discreet(assertion, &showings[at], failure, rules);
            if let Some(screens) = subject.naming(showings, &places) {
                failure.message = format!("{screens}, {}", failure.message);
            }
            match self.doubt(assertion, &showings[at], false) {
                Some(doubt) if self.is_negated => checked.doubts.push(doubt),
                Some((gap, _)) => {
                    let before = failure.note.map(|note| note + "; ").unwrap_or_default();
                    failure.note = Some(format!("{before}note that {}", gap.why()));
                }
                None => {}
            }
            checked.failures.push(failure);
        }
        checked
    }

    /// Why the screen itself might give the other answer.
    fn doubt(&self, assertion: Assertion, showing: &Showing, holds: bool) -> Option<(Gap, Site)> {
        let site = assertion.site()?;
        // A gap can only hide something, so it never undoes what was found.
        let rests_on_absence = match assertion {
            Assertion::Has(_, count) if holds => count.max.is_some(),
            _ => assertion.says_absent() == holds,
        };
        let matters =
            |&&(gap, node): &&(Gap, Option<_>)| match (assertion.selector(), showing.scene(), node)
            {
                // A pattern is made to be matched, with a count too.
                _ if gap.is_fatal() && holds && !assertion.says_absent() => false,
                (Some(selector), Some(scene), Some(node)) => selector.reaches_into(scene, node),
                _ => true,
            };
        let gap = rests_on_absence.then(|| showing.gaps().iter().find(matters)).flatten();
        let is_swayed = || {
            showing
                .alternatives
                .iter()
                .any(|other| self.failure(assertion, other).is_none() != holds)
        };
        let gap =
            gap.map(|(gap, _)| *gap).or_else(|| is_swayed().then_some(Gap::ContainerQuery))?;
        Some((gap, site.clone()))
    }

    fn failure(&self, assertion: Assertion, showing: &Showing) -> Option<Failure> {
        let seen = || Texts::new(showing.surely_seen(), self.include_hidden);
        match assertion {
            Assertion::Contains((pattern, site)) => seen().contains(pattern, site),
            Assertion::Lacks((pattern, site)) => {
                Texts::new(showing.possibly_seen(), self.include_hidden).lacks(pattern, site)
            }
            Assertion::InOrder(patterns) => seen().in_order(patterns),
            Assertion::Has(selector, count) => self.select(selector, showing, count),
            Assertion::Gone(selector) => {
                let is_absent = showing.scene().is_some_and(|scene| {
                    selector.find(scene, self.include_hidden).is_ok_and(|found| found.is_empty())
                });
                if is_absent { None } else { self.select(selector, showing, Count::NONE) }
            }
            Assertion::Value(value) => value.check(showing),
        }
    }

    fn select(&self, selector: &Selector, showing: &Showing, count: Count) -> Option<Failure> {
        let (message, note) = match showing.scene() {
            Some(scene) => selector.expect(scene, self.include_hidden, count).err()?,
            None => (
                "this tree has no nodes to select".into(),
                Some("it is a plain value or only text; use `values` or `contains`".into()),
            ),
        };
        Some(Failure { site: selector.site.clone(), message, note })
    }

    /// A failure in the words that it has for the same tree with its secrets hidden.
    fn discreet(
        &self,
        assertion: Assertion,
        showing: &Showing,
        failure: Failure,
        rules: &Rules,
    ) -> Failure {
        let mut failure = match concealed(showing.arena, showing.tree, rules) {
            None => failure,
            Some(tree) => {
                self.failure(assertion, &showing.of_other(tree)).unwrap_or_else(|| Failure {
                    message:
                        "this does not hold, because of a password or a text that `redact` hides"
                            .into(),
                    note: None,
                    ..failure
                })
            }
        };
        // A secret that is split over several nodes is whole only in a message.
        failure.note.iter_mut().for_each(|note| conceal_in(note, rules));
        failure
    }
}

impl<'c> Assertion<'c> {
    fn says_absent(self) -> bool {
        match self {
            Self::Lacks(_) | Self::Gone(_) => true,
            Self::Has(_, count) => count.allows(0),
            Self::Contains(_) | Self::InOrder(_) | Self::Value(_) => false,
        }
    }

    fn selector(self) -> Option<&'c Selector> {
        match self {
            Self::Has(selector, _) | Self::Gone(selector) => Some(selector),
            _ => None,
        }
    }

    /// Where it is written, unless it is about a plain value, which has no gaps.
    fn site(self) -> Option<&'c Site> {
        match self {
            Self::Contains((_, site)) | Self::Lacks((_, site)) => Some(site),
            Self::InOrder(patterns) => patterns.first().map(|(_, site)| site),
            Self::Has(selector, _) | Self::Gone(selector) => Some(&selector.site),
            Self::Value(_) => None,
        }
    }
}
