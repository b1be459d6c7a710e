//! The engine and the command inside Node, so that the npm package needs one file for each platform.
//! `js/src/engine.ts` has its types.
//!
//! A panic becomes an exception, and the library brings the stack that a deep tree needs.

use napi::{Error, Result};
use napi_derive::napi;
use treecheck::{Config, Tree, addon};

/// Zig's linker is not given Rust's list of exports, so this tells it of the one that Node looks for.
#[cfg(all(windows, target_env = "gnu"))]
#[unsafe(link_section = ".drectve")]
#[used]
static EXPORT: [u8; 33] = *b" -export:napi_register_module_v1 ";

#[napi(object)]
pub struct Outcome {
    pub passed: bool,
    /// A line or two for each finding.
    pub text: String,
    pub ignored: Vec<String>,
    pub unchecked: Vec<String>,
}

/// Runs the command to its end, and gives its exit code.
#[napi(catch_unwind)]
pub fn run_command(arguments: Vec<String>) -> u8 {
    // Node has its standard streams closed in any program that it starts, and the tests need them.
    #[cfg(unix)]
    for stream in [rustix::stdio::stdin(), rustix::stdio::stdout(), rustix::stdio::stderr()] {
        _ = rustix::io::fcntl_setfd(stream, rustix::io::FdFlags::empty());
    }
    treecheck::main(std::iter::once("treecheck".into()).chain(arguments).map(Into::into))
}

/// The engine under one `treecheck.toml`.
#[napi]
pub struct Engine {
    config: Config,
}

#[napi]
impl Engine {
    #[napi(constructor, catch_unwind)]
    pub fn new(toml: String, specs: Vec<Vec<String>>, folder: String) -> Result<Self> {
        addon::config(&toml, &specs, &folder).map(|config| Self { config }).map_err(thrown)
    }

    #[napi]
    pub fn spec_paths(&self) -> Vec<String> {
        addon::spec_paths(&self.config)
    }

    #[napi]
    pub fn baseline_path(&self) -> String {
        addon::baseline_path(&self.config)
    }

    #[napi(catch_unwind)]
    pub fn protection(
        &self,
        name: String,
        expected: Option<String>,
        actual: String,
    ) -> Result<Option<String>> {
        let held = addon::protection((expected.as_deref(), &actual), &name, &self.config);
        Ok(held.map_err(thrown)?.map(|checks| checks.to_string()))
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
    pub fn snapshot(&self, name: String, tree: String, options: String) -> Result<String> {
        addon::snapshot(&self.read(&name, tree), &options).map_err(thrown)
    }

    #[napi(catch_unwind)]
    pub fn check(
        &self,
        name: String,
        tree: String,
        screens: Vec<String>,
        check: String,
        is_not: bool,
    ) -> Result<Outcome> {
        let tree = self.read(&name, tree).on(&screens).map_err(thrown)?;
        told(if is_not { addon::check_negated(&tree, &check) } else { tree.check(&check) })
    }

    #[napi(catch_unwind)]
    pub fn audit(
        &self,
        name: String,
        tree: String,
        screens: Vec<String>,
        baseline: Option<String>,
        captures: Vec<String>,
    ) -> Result<Outcome> {
        let tree = self.read(&name, tree).on(&screens).map_err(thrown)?;
        told(addon::audit(&tree, baseline.as_deref(), &captures))
    }

    #[napi(catch_unwind)]
    pub fn frames(&self, tree: String, screens: Vec<String>) -> Result<Vec<Vec<f64>>> {
        self.read("", tree).on(&screens).and_then(|tree| addon::frames(&tree)).map_err(thrown)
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
    Ok(Outcome {
        passed: outcome.passed(),
        text: outcome.to_string(),
        ignored,
        unchecked: outcome.unchecked().to_vec(),
    })
}

fn thrown(error: treecheck::Error) -> Error {
    Error::from_reason(error.to_string())
}
