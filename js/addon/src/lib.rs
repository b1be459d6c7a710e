//! The engine inside a test's process. `js/src/engine.ts` has its types.
//!
//! A panic becomes an exception, and the library brings the stack that a deep tree needs.

use napi::{Error, Result};
use napi_derive::napi;
use treecheck::{Config, Tree, addon};

#[napi(object)]
pub struct Outcome {
    pub passed: bool,
    /// A line or two for each finding.
    pub text: String,
    pub ignored: Vec<String>,
}

/// The engine under one `treecheck.toml`.
#[napi]
pub struct Engine {
    config: Config,
}

#[napi]
impl Engine {
    #[napi(constructor, catch_unwind)]
    pub fn new(toml: String) -> Result<Self> {
        Config::parse(&toml).map(|config| Self { config }).map_err(thrown)
    }

    #[napi(catch_unwind)]
    pub fn compare_entries(
        &self,
        name: String,
        expected: String,
        actual: String,
        capture: Option<String>,
    ) -> Result<Option<Outcome>> {
        let capture = capture.map(|tree| self.read(&name, tree));
        addon::compare_entries([&expected, &actual], capture.as_ref(), &name, &self.config)
            .transpose()
            .map(told)
            .transpose()
    }

    #[napi(catch_unwind)]
    pub fn snapshot(&self, name: String, tree: String, level: Option<String>) -> Result<String> {
        addon::snapshot(&self.read(&name, tree), level.as_deref()).map_err(thrown)
    }

    #[napi(catch_unwind)]
    pub fn check(
        &self,
        name: String,
        tree: String,
        check: String,
        is_not: bool,
    ) -> Result<Outcome> {
        let tree = self.read(&name, tree);
        told(if is_not { addon::check_negated(&tree, &check) } else { tree.check(&check) })
    }

    #[napi(catch_unwind)]
    pub fn audit(&self, name: String, tree: String) -> Result<Outcome> {
        told(self.read(&name, tree).audit())
    }

    #[napi(catch_unwind)]
    pub fn texts(&self, name: String, tree: String) -> Result<Vec<String>> {
        addon::texts(&self.read(&name, tree)).map_err(thrown)
    }

    fn read(&self, name: &str, tree: String) -> Tree {
        addon::unread(tree, name, &self.config)
    }
}

fn told(outcome: std::result::Result<treecheck::Outcome, treecheck::Error>) -> Result<Outcome> {
    let outcome = outcome.map_err(thrown)?;
    let ignored = outcome.ignored().into_iter().map(str::to_owned).collect();
    Ok(Outcome { passed: outcome.passed(), text: outcome.to_string(), ignored })
}

fn thrown(error: treecheck::Error) -> Error {
    Error::from_reason(error.to_string())
}
