//! One snapshot of any store, as two texts: the one that is stored, and the one of this run.

mod accept;
mod classes;
mod guard;
mod hints;
mod search;

pub use guard::FailedCheck;

use super::compare::Pair;
use super::config::Config;
use super::diff::{Difference, Extras};
use super::normalise::Rules;
use super::problem::Problem;
use super::read::{self, NamedTree};
use super::tree::{Arena, EqualityRule, EqualityRules, Level, Tree};

/// Judges the texts of the entry that the config's globs know as `name`.
#[derive(Clone, Copy)]
pub struct Judge<'c> {
    pub config: &'c Config,
    pub name: &'c str,
}

impl Judge<'_> {
    /// The two under the config's rules, unless they are values, which are compared exactly.
    pub fn views<'a>(
        self,
        arena: &'a Arena,
        expected: &'a str,
        actual: &'a str,
    ) -> Result<Option<Pair<'a>>, Problem> {
        self.as_views(arena, &[self.read(arena, expected)?, self.read(arena, actual)?])
    }

    /// The trees by which to tell a failure. They differ whenever the texts do, since the runner
    /// has failed the test whatever the rules say.
    pub fn failure<'a>(
        self,
        arena: &'a Arena,
        expected: &'a str,
        actual: &'a str,
    ) -> Result<Pair<'a>, Problem> {
        let inputs = [self.read(arena, expected)?, self.read(arena, actual)?];
        if let Some(pair) = self.as_views(arena, &inputs)?.filter(|pair| !pair.is_equal()) {
            return Ok(pair);
        }
        let strict = EqualityRule::ALL
            .iter()
            .copied()
            .filter(|rule| *rule != EqualityRule::Password)
            .collect();
        let rules = Rules { strict, ..Rules::default() };
        let pair = Pair::of_inputs(arena, [(&inputs[0], &rules), (&inputs[1], &rules)])?;
        let lines = || Pair::new(inputs.map(|input| input.lines(arena)), EqualityRules::default());
        Ok(if pair.is_equal() { lines() } else { pair })
    }

    /// How two texts differ, if they do. The changes have lines only if the first is a `.tree` file,
    /// whose `header` may hold a name.
    pub fn difference(
        self,
        texts: [&str; 2],
        header: Option<Option<&str>>,
        detail: Extras,
    ) -> Result<Option<Difference>, Problem> {
        if texts[0] == texts[1] {
            return Ok(None);
        }
        let arena = Arena::new();
        let mut difference = self.failure(&arena, texts[0], texts[1])?.difference(
            &arena,
            header.flatten(),
            detail,
            Some(self.config.stage()),
        );
        if let (Some(difference), None) = (&mut difference, header) {
            difference.changes.iter_mut().for_each(|change| change.line = None);
        }
        Ok(difference)
    }

    fn read<'a>(self, arena: &'a Arena, text: &'a str) -> Result<NamedTree<'a>, Problem> {
        read::entry(arena, text, self.config.read_options(self.name, "".as_ref()).hosts_only)
    }

    fn as_views<'a>(
        self,
        arena: &'a Arena,
        [old, new]: &[NamedTree<'a>; 2],
    ) -> Result<Option<Pair<'a>>, Problem> {
        let mut rules = self.config.rules_with(self.name, new, &Rules::default());
        match (old.stored_as, new.stored_as, old.tree, new.tree) {
            // `toMatchTree` has chosen its level already.
            (Some(_), Some(_), old, new) if Level::of(old) == Level::of(new) => rules.level = None,
            (None, None, Tree::View(_), Tree::View(_)) => {}
            _ => return Ok(None),
        }
        Pair::of_inputs(arena, [(old, &rules), (new, &rules)]).map(Some)
    }
}
