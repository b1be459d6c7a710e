//! One tree against its stored snapshot.

use std::io;
use std::path::Path;

use crate::engine::compare::Pair;
use crate::engine::config::Config;
use crate::engine::input::{damage, decode};
use crate::engine::normalise::{Rules, normalise};
use crate::engine::problem::Problem;
use crate::engine::read::NamedTree;
use crate::engine::tree::{Arena, EqualityRule, Version, text};
use crate::engine::{diff, snapshot};
use crate::project::files;
use crate::project::pending::{self, Pending, Place, Target};
use crate::project::results::{Detail, Status};
use crate::project::store::Store;
use crate::project::workspace::Buffers;

pub struct Snapshots {
    pub store: Store,
    pub detail: diff::Extras,
    /// Whether the outcomes say what an update would write.
    pub accepts: bool,
}

/// A result, and what an update would do about it. A damaged snapshot has both an error and that.
pub type Compared = (Result<(Status, Detail), Problem>, Option<Pending>);

impl Snapshots {
    pub fn compare<'a>(
        &self,
        arena: &'a Arena,
        Buffers { printed, stored }: &'a mut Buffers,
        name: &str,
        found: &NamedTree<'a>,
        rules: &Rules,
        config: &Config,
    ) -> Result<Compared, Problem> {
        let rules = match found.stored_as {
            Some(_) => &Rules { is_stored: true, ..rules.clone() },
            None => rules,
        };
        let actual = normalise(arena, found.exact(arena, Version::LATEST), rules)?;
        let relative = Store::relative(name);
        let name = Store::inner_name(name, &relative);
        let path = self.store.folder.join(&relative);
        snapshot::print(actual, snapshot::Options { name, ..Default::default() }, printed);

        let pending = |stored: Option<&[u8]>, sides| {
            self.accepts.then(|| {
                let (folder, was) = (self.store.folder.clone(), stored.map(pending::hash));
                let place =
                    Place::Tree { folder, was, name: name.map(str::to_owned), capture: None };
                let target = Target { file: path.clone(), place };
                Pending { target, text: Some(printed.clone()), sides, obstacle: None }
            })
        };
        let bytes = match files::read_bytes(&path, stored) {
            // Nearly every tree of nearly every run ends here, with its snapshot never parsed.
            Ok(bytes) if bytes == printed.as_bytes() => {
                return Ok((Ok((Status::Passed, Detail::snapshot(path))), None));
            }
            Ok(bytes) => bytes,
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                return Ok((
                    Ok((Status::Missing, Detail::snapshot(path.clone()))),
                    pending(None, None),
                ));
            }
            Err(error) => return Err(Problem::io("read", &path, &error)),
        };
        let stored = decode(bytes).map(|stored| text::keep(arena, stored));
        let parsed = stored.clone().and_then(|text| {
            snapshot::parse(arena, text).map_err(|problem| damage::explain(text, problem))
        });
        let parsed = match parsed {
            Ok(parsed) => parsed,
            Err(_) if stored.clone().is_ok_and(snapshot::is_newer) => {
                return Err(snapshot::newer().in_file(&path));
            }
            Err(problem) => {
                return Ok((Err(unreadable(problem, &path)), pending(Some(bytes), None)));
            }
        };
        let mut pair = Pair::of_snapshot(arena, &parsed, found, rules)?;
        let is_outdated = parsed.version < Version::LATEST;
        // Two machines must not take turns at rewriting a file.
        let is_chance = |rule| matches!(rule, EqualityRule::FloatNoise | EqualityRule::ClassOrder);
        let stays = stored.is_ok_and(|stored| stored.lines().eq(printed.lines()))
            || (!is_outdated && !pair.ignored.is_empty() && pair.ignored.iter().all(is_chance));
        // The file's bytes are not those that would be written, so something has to account for that.
        if pair.is_equal() && pair.ignored.is_empty() && !is_outdated {
            pair.ignored = EqualityRule::Layout.into();
        }
        // With only some changes a snapshot stays in its version, since what a later one adds has been
        // shown to nobody.
        let options = snapshot::Options { name, version: parsed.version, ..Default::default() };
        let sides = (self.accepts && !pair.is_equal()).then(|| {
            [pair.expected, pair.actual].map(|tree| {
                let mut text = String::new();
                snapshot::print(tree, options, &mut text);
                text
            })
        });
        let pending = if stays { None } else { pending(Some(bytes), sides) };
        let (status, detail) = Detail::of_pair(arena, &pair, path, name, self.detail, config);
        Ok((Ok((status, detail.outdated(is_outdated))), pending))
    }
}

fn unreadable(problem: Problem, path: &Path) -> Problem {
    problem
        .help("restore it from version control, or run `treecheck update` to write it again")
        .in_file(path)
}
