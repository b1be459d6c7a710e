//! One tree against its stored snapshot.

use std::io;
use std::path::Path;

use super::workspace::Buffers;
use crate::diff::{self, LineDiff};
use crate::normalise::{Rules, normalise, renormalise};
use crate::problem::Problem;
use crate::read::decode;
use crate::report::{Detail, Status};
use crate::snapshot::{self, Store};
use crate::tree::{Arena, Tree, text};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Compare,
    Update,
    /// Say what an update would write.
    DryRun,
}

pub struct Snapshots {
    pub store: Store,
    pub mode: Mode,
    pub max_lines: usize,
}

impl Snapshots {
    pub fn judge<'a>(
        &self,
        arena: &'a Arena,
        buffers: &'a mut Buffers,
        name: &str,
        tree: Tree<'a>,
        rules: &Rules,
    ) -> Result<(Status, Detail), Problem> {
        let actual = normalise(arena, tree, rules)?;
        let relative = Store::relative(name);
        let inner_name = Store::inner_name(name, &relative);
        let path = self.store.folder.join(&relative);
        let Buffers { printed, stored } = buffers;
        snapshot::print(actual, snapshot::Options { name: inner_name, depth: None }, printed);

        let stored = match decode::read_bytes(&path, stored) {
            // Nearly every tree of nearly every run ends here, with its snapshot never parsed.
            Ok(()) if stored == printed.as_bytes() => {
                return Ok((Status::Passed, Detail::Snapshot { path, diff: None }));
            }
            Ok(()) => Some(decode::decode(stored).map(|stored| text::keep(arena, stored))),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(Problem::io("read", &path, &error)),
        };
        let compare = |stored: &Result<&'a str, Problem>| -> Result<Option<LineDiff>, Problem> {
            let expected = expected(arena, stored.clone(), actual, rules)
                .map_err(|problem| unreadable(problem, &path))?;
            Ok(diff::compare(expected, actual, inner_name, self.max_lines))
        };
        let (status, diff) = match (self.mode, &stored) {
            (Mode::Compare, None) => (Status::Missing, None),
            (Mode::Compare, Some(stored)) => match compare(stored)? {
                None => (Status::Passed, None),
                diff => (Status::Failed, diff),
            },
            (_, Some(Ok(stored))) if stored.lines().eq(printed.lines()) => (Status::Passed, None),
            (_, Some(Ok(stored))) if snapshot::is_newer(stored) => {
                return Err(snapshot::newer().in_file(&path));
            }
            (Mode::DryRun, _) => {
                (Status::Written, stored.as_ref().and_then(|stored| compare(stored).ok()?))
            }
            (Mode::Update, _) => {
                Store::write_atomically(&path, printed)?;
                (Status::Written, None)
            }
        };
        Ok((status, Detail::Snapshot { path, diff: diff.map(Box::new) }))
    }
}

/// The stored tree under today's rules, so that a new `redact` works before any update.
fn expected<'a>(
    arena: &'a Arena,
    stored: Result<&'a str, Problem>,
    actual: Tree<'a>,
    rules: &Rules,
) -> Result<Tree<'a>, Problem> {
    let stored = stored?;
    let tree =
        snapshot::parse(arena, stored).map_err(|problem| decode::explain(stored, problem))?.tree;
    Ok(if tree == actual { tree } else { renormalise(arena, tree, rules).unwrap_or(tree) })
}

fn unreadable(problem: Problem, path: &Path) -> Problem {
    let help = "restore it from version control, or run `treecheck update` to write it again";
    if problem.cause == snapshot::newer().cause { problem } else { problem.help(help) }
        .in_file(path)
}
