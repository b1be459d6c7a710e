//! The proof of an edit: the runner resolves its config as before, but for treecheck.

use std::path::Path;
use std::process::{Command, Stdio};

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::engine::problem::Problem;
use crate::project::files;

/// `js/src/runners/resolved.ts`, in the project's own copy of the package.
const SCRIPT: &str = "require(require.resolve('treecheck/package.json').replace(/package.json$/, \
                      'dist/runners/resolved.js')).print(process.argv.slice(1))";

/// A file, and its new text.
pub type Edit = (String, String);

#[derive(Deserialize)]
struct Resolved {
    #[serde(default)]
    is_on: bool,
    #[serde(default)]
    settings: Vec<Map<String, Value>>,
    error: Option<String>,
}

/// Makes the edits and keeps them if they are proved. Otherwise it undoes them, and says why.
pub fn try_edits(arguments: &[&str], edits: &[Edit]) -> Result<Result<(), String>, Problem> {
    let before = match resolve(arguments) {
        Ok(before) => before,
        Err(why) => return Ok(Err(why)),
    };
    let olds: Vec<_> = edits.iter().map(|(file, _)| std::fs::read_to_string(file).ok()).collect();
    let put = |file: &str, text: Option<&String>| match (Path::new(file), text) {
        (path, Some(text)) if path.exists() => files::replace(path, text),
        (path, Some(text)) => files::write_atomically(path, text),
        (path, None) => files::remove(path),
    };
    let written = edits.iter().try_for_each(|(file, text)| put(file, Some(text)));
    let proof = written.map(|()| resolve(arguments).and_then(|after| compare(&before, &after)));
    if !matches!(proof, Ok(Ok(()))) {
        edits.iter().zip(&olds).try_for_each(|((file, _), old)| put(file, old.as_ref()))?;
    }
    proof
}

fn resolve(arguments: &[&str]) -> Result<Resolved, String> {
    let mut node = Command::new("node");
    let output = node.args(["-e", SCRIPT]).args(arguments).stdin(Stdio::null()).output();
    let output = output.map_err(|_| "Node could not be started to test the edit")?;
    let text = String::from_utf8_lossy(&output.stdout);
    let answer = text.lines().last().and_then(|line| serde_json::from_str::<Resolved>(line).ok());
    let answer =
        answer.ok_or("the treecheck package is not installed here, so no edit can be tested")?;
    answer.error.clone().map_or(Ok(answer), Err)
}

fn compare(before: &Resolved, after: &Resolved) -> Result<(), String> {
    let changed = before.settings.iter().zip(&after.settings).find_map(|(old, new)| {
        old.keys().chain(new.keys()).find(|key| old.get(*key) != new.get(*key))
    });
    match changed {
        Some(key) => Err(format!("the edit would have changed `{key}`, which it inherits")),
        None if before.settings.len() != after.settings.len() => {
            Err("the edit would have changed its projects".into())
        }
        None if !after.is_on => Err("the edit would not have reached every test".into()),
        None => Ok(()),
    }
}
