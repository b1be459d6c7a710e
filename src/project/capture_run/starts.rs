//! When each test file last started to capture, which `capture()` notes in any run.

use std::collections::HashMap;
use std::path::Path;
use std::time::{Duration, SystemTime};

use super::STATE_FOLDER;

/// Two workers that run one file may both note its start, a moment apart.
const SLACK: Duration = Duration::from_millis(250);

#[derive(Default)]
pub struct Starts(HashMap<String, SystemTime>);

impl Starts {
    pub fn read(root: &Path) -> Self {
        let notes = std::fs::read_dir(root.join(STATE_FOLDER).join("started"))
            .into_iter()
            .flatten()
            .flatten();
        let start = |note: std::fs::DirEntry| {
            let test = std::fs::read_to_string(note.path()).ok()?.lines().next()?.to_owned();
            Some((test, note.metadata().ok()?.modified().ok()?))
        };
        Self(notes.filter_map(start).collect())
    }

    /// Whether a test file has run since it wrote this tree's file.
    pub fn is_after(&self, test: &str, tree: &Path) -> bool {
        let written = || tree.metadata().ok()?.modified().ok();
        self.0
            .get(test)
            .is_some_and(|&start| written().is_some_and(|written| written + SLACK < start))
    }
}
