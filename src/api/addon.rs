//! What the npm package's addon needs besides the public API. The two are released together, so
//! nothing here is a promise.

use super::{Config, Error, Outcome, Tree};

use crate::engine::entry::Judge;
use crate::engine::meaning::{Order, TextBlocks};
use crate::engine::normalise::Rules;
use crate::engine::problem::Problem;
use crate::engine::select::Usage;
use crate::engine::snapshot;
use crate::engine::tree::{Level, Version};

/// A runner's stored text against its new one, unless they are values, which are compared exactly.
/// `capture` is what `toMatchTree` made the new one from.
pub fn compare_entries(
    [expected, actual]: [&str; 2],
    capture: Option<&Tree>,
    name: &str,
    config: &Config,
) -> Result<Option<Outcome>, Error> {
    super::tree::run(|arena| {
        // A snapshot is judged by what its own version recorded.
        let older =
            match (capture, snapshot::parse(arena, expected), snapshot::parse(arena, actual)) {
                (Some(capture), Ok(old), Ok(new)) if old.version < new.version => {
                    let rules = Rules { level: Some(Level::of(new.tree)), ..Rules::default() };
                    Some(capture.print(arena, &rules, old.version)?)
                }
                _ => None,
            };
        let actual = older.as_ref().map_or(actual, |text| arena.alloc_str(text.trim_end()));
        let expected = if older.is_some() { expected.trim_end() } else { expected };
        let pair = Judge { config: &config.0, name }.views(arena, expected, actual)?;
        Ok(pair.map(|pair| Outcome::of_pair(arena, &pair)))
    })
}

/// A check that a test expects to fail. A word that can match nothing would make it do so for ever.
pub fn check_negated(tree: &Tree, check: &str) -> Result<Outcome, Error> {
    tree.check_as(check, Usage::NEGATED)
}

/// The text of a snapshot, at a level that wins over the config's.
pub fn snapshot(tree: &Tree, level: Option<&str>) -> Result<String, Error> {
    let named = |level| {
        serde_json::from_value::<Level>(serde_json::Value::from(level)).map_err(|_| {
            Error(
                Problem::new(format!("there is no level `{level}`"))
                    .help("the levels are full, outline and text"),
            )
        })
    };
    let rules = Rules { level: level.map(named).transpose()?, ..Rules::default() };
    super::tree::run(|arena| tree.print(arena, &rules, Version::LATEST))
}

/// The text blocks, breadth-first.
pub fn texts(tree: &Tree) -> Result<Vec<String>, Error> {
    super::tree::run(|arena| {
        let texts = TextBlocks::of(arena, tree.open(arena, false)?.tree).texts(Order::Bfs);
        Ok(texts.into_iter().map(str::to_owned).collect())
    })
}

/// A tree that is read only when it is used, which is then where a fault in it is told.
pub fn unread(text: String, name: &str, config: &Config) -> Tree {
    Tree::unread(text.into_bytes(), name, config)
}
