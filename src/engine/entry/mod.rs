//! One snapshot of Jest's or Vitest's: the text that is stored, against the text of this run.

mod partial;

use super::compare::Pair;
use super::config::Config;
use super::normalise::Rules;
use super::problem::Problem;
use super::read::{self, NamedTree};
use super::tree::{Arena, Excuse, Excuses, Level, Tree};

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
        let strict =
            Excuse::ALL.iter().copied().filter(|excuse| *excuse != Excuse::Password).collect();
        let rules = Rules { strict, ..Rules::default() };
        let pair = Pair::of_inputs(arena, [(&inputs[0], &rules), (&inputs[1], &rules)])?;
        let [expected, actual] = inputs.map(|input| input.lines(arena));
        Ok(if pair.is_equal() {
            Pair { expected, actual, ignored: Excuses::default() }
        } else {
            pair
        })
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
