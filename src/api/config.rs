use std::fmt;
use std::sync::Arc;

use super::{Error, on_large_stack};
use crate::engine::config::{self, FILE_NAME};

/// What a `treecheck.toml` says about reading, snapshots and the audit. It is cheap to clone.
///
/// ```
/// use treecheck::{Config, Tree};
///
/// let config = Config::parse("[[snapshot]]\nredact = 'date'")?;
/// let tree = Tree::read_with("<p>Paid on 2026-03-01</p>", "receipt", &config)?;
/// assert_eq!(tree.snapshot()?, "# treecheck v3 dom\np \"Paid on <date>\"\n");
/// # Ok::<(), treecheck::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Config(pub(super) Arc<config::Config>);

impl Config {
    /// Reads the text of a `treecheck.toml`. Its folders, its fonts and its checks are not used.
    pub fn parse(toml: &str) -> Result<Self, Error> {
        let toml = toml.trim_start_matches('\u{feff}');
        let config = on_large_stack(|| config::Config::parse(FILE_NAME.as_ref(), toml, None));
        config.map(|config| Self(Arc::new(config))).map_err(Error)
    }
}

impl fmt::Debug for Config {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Config").finish_non_exhaustive()
    }
}
