//! [`Baseline`]: the findings that a project has agreed to live with for now.
//!
//! The file has one sorted line for each kind of finding in each tree, so that it reads and merges well.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::files::{self, damage};
use crate::problem::Problem;
use crate::tree::text::compose;

pub const FILE_NAME: &str = "treecheck.baseline";
const HEADER: &str = "# treecheck baseline v1";
const LEGEND: &str = "# Known audit findings: tree, rule, how many, node. `treecheck audit --update-baseline` writes them.";

/// How many findings a tree has, by the rule and the node's identity.
pub type Counts = BTreeMap<(String, String), usize>;

pub struct Baseline {
    pub path: PathBuf,
    pub trees: BTreeMap<String, Counts>,
}

impl Baseline {
    pub fn empty(path: PathBuf) -> Self {
        Self { path, trees: BTreeMap::new() }
    }

    pub fn read(path: &Path) -> Result<Self, Problem> {
        Self::parse(path, &files::read_text(path)?)
    }

    pub fn parse(path: &Path, text: &str) -> Result<Self, Problem> {
        if let Some(conflict) = damage::merge_conflict(text) {
            let help = "keep the lines of both sides, then run `treecheck audit --update-baseline`";
            return Err(conflict.help(help).in_file(path));
        }
        let fault = |line: &str, cause: &str, help: &str| {
            let offset = line.as_ptr() as usize - text.as_ptr() as usize;
            Problem::new(cause).help(help).in_file(path).at(text, offset)
        };
        let mut lines = text.split(['\r', '\n']).map(str::trim);
        let first = lines.next().unwrap_or(text);
        if first != HEADER {
            return Err(match first.starts_with(HEADER.trim_end_matches('1')) {
                true => {
                    fault(first, "this baseline is from a newer treecheck", "upgrade treecheck")
                }
                false => fault(
                    first,
                    "this is not a baseline",
                    &format!(
                        "a baseline starts with `{HEADER}`; name another file, or delete this one"
                    ),
                ),
            });
        }
        let mut baseline = Self::empty(path.to_owned());
        for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let help = "write the tree's name in quotes, the rule, a count and the node; or delete the line";
            let (tree, key, count) = parse_line(line)
                .ok_or_else(|| fault(line, "this line of the baseline cannot be read", help))?;
            // A merge that keeps both sides repeats a line. Adding them up would let new findings in.
            let known = baseline.trees.entry(tree).or_default().entry(key).or_default();
            *known = count.max(*known);
        }
        Ok(baseline)
    }

    pub fn write(&self) -> Result<(), Problem> {
        let mut text = format!("{HEADER}\n{LEGEND}\n");
        for (tree, counts) in &self.trees {
            let tree = serde_json::Value::from(tree.as_str()).to_string();
            text.extend(
                counts
                    .iter()
                    .map(|((rule, node), count)| format!("{tree} {rule} {count} {node}\n")),
            );
        }
        files::write_atomically(&self.path, &text)
    }

    pub fn findings(&self) -> usize {
        self.trees
            .values()
            .flat_map(Counts::values)
            .fold(0, |sum, &count| sum.saturating_add(count))
    }
}

fn parse_line(line: &str) -> Option<(String, (String, String), usize)> {
    let mut strings = serde_json::Deserializer::from_reader(line.as_bytes()).into_iter::<String>();
    let tree = strings.next()?.ok()?;
    let (rule, rest) = line.get(strings.byte_offset()..)?.trim_start().split_once(' ')?;
    let (count, node) = rest.trim_start().split_once(' ')?;
    let count: u32 = count.parse().ok()?;
    Some((
        compose(&tree).into_owned(),
        (rule.to_owned(), node.trim_start().to_owned()),
        count as usize,
    ))
}
