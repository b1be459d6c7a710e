//! The spec: `[[check]]` tables, and whether a tree meets them.

mod check;
mod values;
mod wording;

use std::path::{Path, PathBuf};

pub use check::{Check, CheckKeys, Failure};
use serde::Deserialize;
use toml::Spanned;
use toml::de::DeValue;

use crate::config::{self, file::TomlFile};
use crate::files;
use crate::meaning::Subject;
use crate::problem::Problem;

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
            match file
                .deserialize(table)
                .and_then(|keys| Check::new(file, site, keys, &mut self.warnings))
            {
                Ok(check) => self.checks.push(check),
                Err(problem) => self.problems.push(problem),
            }
        }
    }

    /// Adds the checks in a file, or in the `.toml` files of a folder.
    pub fn add_path(&mut self, path: &Path) {
        let before = self.checks.len() + self.problems.len();
        for file in spec_files(path) {
            if let Err(problem) = file.and_then(|file| self.add_file(&file)) {
                self.problems.push(problem);
            }
        }
        if self.checks.len() + self.problems.len() == before {
            let problem = Problem::new("there is no [[check]] in this spec").in_file(path);
            self.problems.push(problem.help("add one, or name another file"));
        }
    }

    fn add_file(&mut self, path: &Path) -> Result<(), Problem> {
        let text = files::read_text(path)?;
        let file = TomlFile::new(path, &text);
        let mut table = file.table()?;
        self.add(&file, table.remove("check"));
        if !path.ends_with(config::FILE_NAME) {
            file.deserialize::<SpecKeys>(Spanned::new(0..0, DeValue::Table(table)))?;
        }
        Ok(())
    }
}

fn spec_files(path: &Path) -> Vec<Result<PathBuf, Problem>> {
    if !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let is_toml =
        |file: &Path| file.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml"));
    let files = files::walk(path).map(|file| file.map_err(|(_, problem)| problem));
    files.filter(|file| file.as_ref().map_or(true, |file| is_toml(file))).collect()
}
