//! What the npm package's addon needs besides the public API. The two are released together, so
//! nothing here is a promise.

use super::{Config, Error, Outcome, Tree};

use crate::engine::entry::Judge;
use crate::engine::meaning::{Order, TextBlocks};
use crate::engine::normalise::Rules;
use crate::engine::problem::Problem;
use crate::engine::tree::Level;

/// A runner's stored text against its new one, unless they are values, which are compared exactly.
pub fn compare_entries(
    expected: &str,
    actual: &str,
    name: &str,
    config: &Config,
) -> Result<Option<Outcome>, Error> {
    super::tree::run(|arena| {
        let pair = Judge { config: &config.0, name }.views(arena, expected, actual)?;
        Ok(pair.map(|pair| Outcome::of_pair(arena, &pair)))
    })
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
    tree.snapshot_with(&Rules { level: level.map(named).transpose()?, ..Rules::default() })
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
