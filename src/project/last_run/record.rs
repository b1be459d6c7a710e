//! The file that the reporter for Jest or Vitest leaves. `js/src/runners/record.ts` writes it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::engine::problem::Problem;
use crate::project::files;
use crate::project::pending::InlineStyle;

const VERSION: u32 = 2;
pub const RUN_AGAIN: &str = "run the tests again";

/// Its paths start at the project's root.
#[derive(Serialize, Deserialize)]
pub struct Record {
    version: u32,
    pub inline_style: InlineStyle,
    pub failures: Vec<Failure>,
    /// What the runner has stored itself. Only the reporter's own copy has these.
    #[serde(default)]
    pub written: Vec<Written>,
    pub obsolete: Vec<Obsolete>,
    /// Why the run cannot show that any entry is obsolete.
    pub why_partial: Option<String>,
    /// The snapshots that failed and are not among the failures: each test file, and the test's name.
    pub unrecorded: Vec<[String; 2]>,
    /// The test files that the above depend on, as they were at the run.
    pub sources: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
pub struct Failure {
    /// The name that filters and the config's globs see.
    pub name: String,
    /// The file that holds the snapshot.
    pub file: String,
    pub key: String,
    /// The test's file. A watch run replaces only the failures of the files that it ran.
    #[serde(default)]
    pub test: String,
    /// The line and the column of an inline snapshot's matcher, from 1.
    pub inline: Option<[usize; 2]>,
    /// Whether the snapshot is all of its file.
    #[serde(default)]
    pub is_file: bool,
    /// Why it must not be written, if the run has shown that.
    pub obstacle: Option<String>,
    pub expected: String,
    pub actual: String,
    /// What an update has stored since the run.
    pub accepted: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Written {
    pub name: String,
    pub file: String,
    /// Of an entry in a `.snap` file.
    pub key: Option<String>,
    /// What it has replaced.
    pub expected: Option<String>,
    pub actual: String,
}

/// Entries whose test passed without them, or no longer exists.
#[derive(Serialize, Deserialize)]
pub struct Obsolete {
    pub name: String,
    pub file: String,
    pub test: String,
    pub keys: Vec<String>,
    /// The `.snap` file as it was before the run.
    pub text: String,
}

impl Failure {
    pub fn stored(&self) -> &str {
        self.accepted.as_ref().unwrap_or(&self.expected)
    }

    pub fn is_open(&self) -> bool {
        self.stored() != self.actual
    }
}

impl Record {
    pub fn read(path: &Path) -> Result<Self, Problem> {
        if !path.exists() {
            return Err(Problem::new("no test run has been recorded here").help(
                "run Jest or Vitest with treecheck in its config; `treecheck init` adds it",
            ));
        }
        let record = serde_json::from_str::<Self>(&files::read_text(path)?).ok();
        record.filter(|record| record.version == VERSION).ok_or_else(|| {
            Problem::new("this record is damaged, or from another version of treecheck")
                .help(RUN_AGAIN)
                .in_file(path)
        })
    }

    pub fn save(&self, path: &Path) -> Result<(), Problem> {
        let text = serde_json::to_string(self).map_err(|error| Problem::new(error.to_string()))?;
        files::write_atomically(path, &text)
    }
}
