//! The spec: `[[check]]` tables, and whether a tree meets them.

mod check;
mod run;
mod texts;
mod values;

use std::path::Path;

pub use check::{Check, CheckKeys, Failure};
pub use run::Checked;
use serde::Deserialize;
use toml::Spanned;
use toml::de::DeValue;

use crate::engine::problem::Problem;
use crate::engine::settings::file::TomlFile;

/// The checks that could be read, and why the others could not.
#[derive(Default)]
pub struct Spec {
    pub checks: Vec<Check>,
    pub problems: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SpecKeys {
    /// Named here for suggestions; see [`Spec::add`].
    #[serde(default, rename = "check")]
    _check: (),
}

impl Spec {
    pub fn is_empty(&self) -> bool {
        self.checks.is_empty() && self.problems.is_empty()
    }

    /// Adds the value of a file's `check` key.
    pub fn add<'s>(&mut self, file: &TomlFile<'s>, tables: Option<Spanned<DeValue<'s>>>) {
        let Some(tables) = tables else { return };
        let span = tables.span();
        let tables = match tables.into_inner() {
            DeValue::Array(tables) => tables.into_iter().collect(),
            one => vec![Spanned::new(span, one)],
        };
        for table in tables {
            let site = file.site(table.span());
            match file.deserialize(table).and_then(|keys| {
                Check::new(file, site, keys, crate::engine::select::Usage::HAS, &mut self.warnings)
            }) {
                Ok(check) => self.checks.push(check),
                Err(problem) => self.problems.push(problem),
            }
        }
    }

    /// Adds the checks in the text of a spec file. A config has other keys too, which are left alone.
    pub fn add_file(&mut self, path: &Path, text: &str, is_config: bool) -> Result<(), Problem> {
        let file = TomlFile::new(path, text);
        let mut table = file.table()?;
        self.add(&file, table.remove("check"));
        if !is_config {
            file.deserialize::<SpecKeys>(Spanned::new(0..0, DeValue::Table(table)))?;
        }
        Ok(())
    }
}
