//! What the npm package's addon needs besides the public API. The two are released together, so
//! nothing here is a promise.

use std::path::Path;

use super::{Config, Error, Outcome, Tree};
use crate::engine::audit::baseline::Baseline;
use crate::engine::entry::Judge;
use crate::engine::layout::Rect;
use crate::engine::meaning::{NOT_REACT_NATIVE, Order, TextBlocks};
use crate::engine::normalise::Rules;
use crate::engine::problem::Problem;
use crate::engine::select::Usage;
use crate::engine::tree::{self, Level, Version};
use crate::engine::{config, snapshot};
use crate::project::fonts;

/// A runner's stored text against its new one, unless they are values, which are compared exactly.
/// `capture` is what `toMatchTree` made the new one from.
pub fn compare_entries(
    [expected, actual]: [&str; 2],
    capture: Option<&Tree>,
    name: &str,
    config: &Config,
) -> Result<Option<Outcome>, Error> {
    super::tree::run(|arena| {
        // A snapshot is judged by what its own version recorded.
        let older =
            match (capture, snapshot::parse(arena, expected), snapshot::parse(arena, actual)) {
                (Some(capture), Ok(old), Ok(new)) if old.version < new.version => {
                    let rules = Rules { level: Some(Level::of(new.tree)), ..Rules::default() };
                    Some(capture.print(arena, &rules, old.version)?)
                }
                _ => None,
            };
        let actual = older.as_ref().map_or(actual, |text| arena.alloc_str(text.trim_end()));
        let expected = if older.is_some() { expected.trim_end() } else { expected };
        let pair = Judge { config: &config.0, name }.views(arena, expected, actual)?;
        Ok(pair.map(|pair| Outcome::of_pair(arena, &pair, config.0.stage())))
    })
}

/// A check that a test expects to fail. A word that can match nothing would make it do so for ever.
pub fn check_negated(tree: &Tree, check: &str) -> Result<Outcome, Error> {
    tree.check_as(check, Usage::NEGATED)
}

/// The text of a snapshot. `options` are keys of `[[snapshot]]`, which win over the config's.
pub fn snapshot(tree: &Tree, options: &str) -> Result<String, Error> {
    super::tree::run(|arena| {
        let rules = if options.is_empty() { Rules::default() } else { config::own_rules(options)? };
        tree.print(arena, &rules, Version::LATEST)
    })
}

/// Whether `[accept] protect` keeps a runner from storing a text, and the checks that it breaks.
pub fn protection(
    (expected, actual): (Option<&str>, &str),
    name: &str,
    config: &Config,
) -> Result<Option<Outcome>, Error> {
    super::tree::run(|_| {
        let (judge, gate) = (Judge { config: &config.0, name }, &config.0.protect.gate);
        if let Some(fault) = config.0.spec.problems.first().filter(|_| config.0.protect.checks) {
            return Err(fault.clone());
        }
        let old = expected.filter(|_| !gate.0.is_empty());
        let found = old.map(|old| judge.difference([old, actual], None, Default::default()));
        let mut changes = found.transpose()?.flatten().into_iter().flat_map(|found| found.changes);
        let broken = judge.protected_checks(expected, actual).into_iter();
        let failures: Vec<_> = broken.flat_map(|(_, failures)| failures).collect();
        let is_held = !failures.is_empty() || changes.any(|change| gate.stops_change(&change));
        Ok(is_held.then(|| Outcome::of_failures(failures)))
    })
}

/// A config with the checks of its spec files, each of which is a path and a text.
pub fn config(toml: &str, specs: &[Vec<String>], folder: &str) -> Result<Config, Error> {
    super::tree::run(|_| {
        let fonts = |path: &Path| fonts::read(&Path::new(folder).join(path));
        let mut config = config::Config::parse(config::FILE_NAME.as_ref(), toml, Some(&fonts))?;
        for spec in specs {
            let [path, text] = &spec[..] else { continue };
            config.spec.add_file(path.as_ref(), text, path.ends_with(config::FILE_NAME))?;
        }
        Ok(Config(config.into()))
    })
}

/// The spec files and folders that [`protection`] needs.
pub fn spec_paths(config: &Config) -> Vec<String> {
    let paths = config.0.spec_paths.iter().filter(|_| config.0.protect.checks);
    paths.map(|path| path.display().to_string()).collect()
}

pub fn baseline_path(config: &Config) -> String {
    let audit = &config.0.audit;
    audit.named_baseline().unwrap_or(&audit.default_baseline()).display().to_string()
}

/// The audit of a test's view, which passes if no rule applies to it. The findings of the `baseline`
/// are known if their tree is an entry of the same test, or is one of `captures`.
pub fn audit(tree: &Tree, baseline: Option<&str>, captures: &[String]) -> Result<Outcome, Error> {
    super::tree::run(|arena| {
        let path = baseline_path(&tree.config);
        let all = baseline.map(|text| Baseline::parse(path.as_ref(), text)).transpose()?;
        let is_own = |name: &str| {
            let title = name.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix(' ');
            let hint = title.and_then(|title| title.strip_prefix(&tree.name));
            captures.iter().any(|capture| capture == name)
                || hint.is_some_and(|hint| hint.is_empty() || hint.starts_with(": "))
        };
        let mut own = Baseline::default();
        let trees = all.unwrap_or_default().trees.into_iter().filter(|(name, _)| is_own(name));
        for (finding, count) in trees.flat_map(|(_, counts)| counts) {
            let known = own.trees.entry(tree.name.clone()).or_default().entry(finding).or_default();
            *known = count.max(*known);
        }
        match (tree.audited(arena, own)?, tree.open(arena, false)?.tree) {
            (Some(result), _) => Ok(Outcome::of_audit(result)),
            (None, tree::Tree::View(view)) if !view.roots.is_empty() => {
                Ok(Outcome::of_failures(Vec::new()))
            }
            (None, _) => Err(Problem::new("this is a plain value or an empty render, and no view")
                .help("pass a screen, an element or a string of HTML")),
        }
    })
}

/// What `onLayout` would give each node on the first screen, in document order: x, y, width and height.
/// A node that has no box has no numbers.
pub fn frames(tree: &Tree) -> Result<Vec<Vec<f64>>, Error> {
    super::tree::run(|arena| {
        let subject = tree.subject(arena)?;
        let scene = subject.whole.scene().ok_or_else(|| Problem::new(NOT_REACT_NATIVE))?;
        let layout = scene.layouts().map_err(Problem::new)?.likeliest();
        let numbers = |frame: Rect| vec![frame.x0, frame.y0, frame.width(), frame.height()];
        let nodes = scene.all().filter(|&id| scene.node(id).is_some());
        Ok(nodes
            .map(|id| layout.placed(id).map(|placed| numbers(placed.frame)).unwrap_or_default())
            .collect())
    })
}

/// The text blocks, breadth-first.
pub fn texts(tree: &Tree) -> Result<Vec<String>, Error> {
    super::tree::run(|arena| {
        let texts = TextBlocks::of(arena, tree.open(arena, false)?.tree).texts(Order::Bfs);
        Ok(texts.into_iter().map(str::to_owned).collect())
    })
}

/// A tree that is read only when it is used, which is then where a fault in it is told.
pub fn unread(text: String, name: &str, config: &Config) -> Tree {
    Tree::unread(text.into_bytes(), name, config)
}
