//! [`Workspace`]: the memory in which one thread reads and judges one file after another.

use std::io::IsTerminal;
use std::sync::{Mutex, Once, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget};
use rayon::prelude::*;

use super::sources::Source;
use crate::engine::config::Config;
use crate::engine::normalise::conceal_in;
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
    /// Whether its trees are to be compared with other inputs. See [`read::Dropped`].
    keeps_record: bool,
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
    pub fn for_comparing() -> Self {
        Self { keeps_record: true, ..Self::default() }
    }

    pub fn open<'w>(
        &'w mut self,
        source: &'w Source,
        config: &'w Config,
    ) -> Result<Opened<'w>, Problem> {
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
        let options = read::Options {
            keeps_record: self.keeps_record,
            ..config.read_options(&source.name, path)
        };
        // A problem quotes its line of the file.
        let placed = |mut problem: Problem| {
            for text in problem.position.iter_mut().flat_map(|at| [&mut at.before, &mut at.after]) {
                conceal_in(text, &config.rules_for(&source.name));
            }
            problem.in_file(path)
        };
        let mut document = read::read(&self.arena, bytes, options).map_err(placed)?;
        document.warnings = document.warnings.into_iter().map(placed).collect();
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
