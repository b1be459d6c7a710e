//! Finding and reading a project's config and its spec files.

use std::path::{Path, PathBuf};

use super::files;
use crate::engine::config::{Config, FILE_NAME};
use crate::engine::problem::Problem;
use crate::engine::spec::Spec;

/// Reads the file at `path`, or else the nearest one from the working folder upward.
pub fn load(path: Option<&Path>) -> Result<Config, Problem> {
    match path.map(Path::to_owned).or_else(find) {
        Some(path) => Config::parse(&path, &files::read_text(&path)?, Some(&super::fonts::read)),
        None => Ok(Config::default()),
    }
}

pub fn find() -> Option<PathBuf> {
    let here = std::env::current_dir().ok()?;
    let levels = here.ancestors().position(|folder| folder.join(FILE_NAME).exists())?;
    Some(std::iter::repeat_n("..", levels).chain([FILE_NAME]).collect())
}

/// Adds the checks in a file, or in the `.toml` files of a folder.
pub fn add_spec(spec: &mut Spec, path: &Path) {
    let before = spec.checks.len() + spec.problems.len();
    for file in spec_files(path) {
        let added = file.and_then(|file| {
            spec.add_file(&file, &files::read_text(&file)?, file.ends_with(FILE_NAME))
        });
        spec.problems.extend(added.err());
    }
    if spec.checks.len() + spec.problems.len() == before {
        let problem = Problem::new("there is no [[check]] in this spec").in_file(path);
        spec.problems.push(problem.help("add one, or name another file"));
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
