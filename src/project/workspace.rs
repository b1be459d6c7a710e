//! [`Workspace`]: the memory in which one thread reads and judges one file after another.

use std::io::IsTerminal;
use std::sync::{Mutex, Once, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget};
use rayon::prelude::*;

use super::sources::Source;
use crate::engine::config::Config;
use crate::engine::problem::Problem;
use crate::engine::read::{self, Document};
use crate::engine::tree::Arena;
use crate::project::files;

/// A terminal gets a progress bar once a run has taken this long.
const PROGRESS_AFTER: Duration = Duration::from_secs(1);
/// The most items that a thread takes at once, so that none is left alone with a long last share.
const BATCH: usize = 32;

/// Used again for every file, so a run's memory follows its largest tree, not its number of trees.
#[derive(Default)]
pub struct Workspace {
    arena: Arena,
    bytes: Vec<u8>,
    buffers: Buffers,
}

#[derive(Default)]
pub struct Buffers {
    pub printed: String,
    pub stored: Vec<u8>,
}

/// A file that has been read, and the room to work on it.
pub struct Opened<'w> {
    pub arena: &'w Arena,
    pub buffers: &'w mut Buffers,
    pub document: Document<'w>,
}

impl Workspace {
    pub fn open(&mut self, source: &Source, config: &Config) -> Result<Opened<'_>, Problem> {
        if let Some(problem) = &source.problem {
            return Err(Problem::clone(problem));
        }
        self.arena.reset();
        let path = &source.path;
        let bytes = match &source.contents {
            Some(contents) => self.arena.alloc_slice_copy(contents),
            None => files::read_bytes(path, &mut self.bytes)
                .map_err(|error| Problem::io("read", path, &error))?,
        };
        let mut document = read::read(&self.arena, bytes, config.read_options(&source.name, path))
            .map_err(|problem| problem.in_file(path))?;
        document.warnings.iter_mut().for_each(|warning| warning.file = Some(path.clone()));
        Ok(Opened { arena: &self.arena, buffers: &mut self.buffers, document })
    }
}

/// Runs `job` on every item in parallel. The results are in the order of the items.
pub fn in_parallel<I: Sync, T: Send>(
    items: &[I],
    job: impl Fn(&mut Workspace, &I) -> T + Sync + Send,
) -> Vec<T> {
    let progress =
        ProgressBar::with_draw_target(Some(items.len() as u64), ProgressDrawTarget::hidden());
    let (is_watched, shown) = (std::io::stderr().is_terminal(), Once::new());
    // `map_init` would make a new workspace for every batch.
    let spare = Mutex::new(Vec::<Workspace>::new());
    let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
    let counted = |item| {
        let mut workspace = spare().pop().unwrap_or_default();
        let result = job(&mut workspace, item);
        spare().push(workspace);
        if is_watched {
            if progress.elapsed() > PROGRESS_AFTER {
                shown.call_once(|| progress.set_draw_target(ProgressDrawTarget::stderr()));
            }
            progress.inc(1);
        }
        result
    };
    let results = items.par_iter().with_max_len(BATCH).map(counted).collect();
    progress.finish_and_clear();
    results
}
