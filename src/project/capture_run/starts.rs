//! When each test file last started to capture, which `capture()` notes in any run.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::STATE_FOLDER;

/// Two workers that run one file may both note its start, a moment apart.
const SLACK: Duration = Duration::from_millis(250);

/// By test file: when it started, and the folder that it captured into.
#[derive(Default)]
pub struct Starts(HashMap<String, Vec<(SystemTime, PathBuf)>>);

impl Starts {
    pub fn read(root: &Path) -> Self {
        let notes = std::fs::read_dir(root.join(STATE_FOLDER).join("started"));
        let start = |note: std::fs::DirEntry| {
            let text = std::fs::read_to_string(note.path()).ok()?;
            let [test, _run, trees] = text.lines().collect::<Vec<_>>()[..] else { return None };
            let trees = Path::new(".").join(root).join(trees).canonicalize().ok()?;
            Some((test.to_owned(), (note.metadata().ok()?.modified().ok()?, trees)))
        };
        let mut starts = Self::default();
        for (test, start) in notes.into_iter().flatten().flatten().filter_map(start) {
            starts.0.entry(test).or_default().push(start);
        }
        starts
    }

    /// Whether a test file has captured into this tree's folder since it wrote the tree.
    pub fn is_after(&self, test: &str, tree: &Path) -> bool {
        let written = || tree.metadata().ok()?.modified().ok();
        self.0.get(test).into_iter().flatten().any(|(start, trees)| {
            written().is_some_and(|written| written + SLACK < *start)
                && tree.canonicalize().is_ok_and(|tree| tree.starts_with(trees))
        })
    }
}
