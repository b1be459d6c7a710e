//! [`Baseline`]: the findings that a project has agreed to live with for now.
//!
//! The file has one sorted line for each kind of finding in each tree, so that it reads and merges well.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use super::AuditResult;
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::tree::text::compose;

pub const FILE_NAME: &str = "treecheck.baseline";
const HEADER: &str = "# treecheck baseline v1";
const LEGEND: &str = "# Known audit findings: tree, rule, how many, node. `treecheck audit --update-baseline` writes them.";

/// How many findings a tree has, by the rule and the node's identity.
pub type Counts = BTreeMap<(String, String), usize>;

#[derive(Default, PartialEq)]
pub struct Baseline {
    pub trees: BTreeMap<String, Counts>,
}

/// Findings of a baseline that are no longer there.
pub struct Fixed {
    pub tree: String,
    pub rule: String,
    pub node: String,
    pub count: usize,
    /// Whether they went with their whole tree.
    pub is_tree_gone: bool,
}

impl Baseline {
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
        let mut baseline = Self::default();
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

    pub fn print(&self) -> String {
        let mut text = format!("{HEADER}\n{LEGEND}\n");
        for (tree, counts) in &self.trees {
            let tree = serde_json::Value::from(tree.as_str()).to_string();
            text.extend(
                counts
                    .iter()
                    .map(|((rule, node), count)| format!("{tree} {rule} {count} {node}\n")),
            );
        }
        text
    }

    /// The baseline without what was fixed, and what that was. An entry is only touched if its rule
    /// ran on its tree, or its tree is gone.
    pub fn without_fixed(
        &self,
        results: &HashMap<&str, &AuditResult>,
        is_gone: impl Fn(&str) -> bool,
    ) -> (Self, Vec<Fixed>) {
        let (mut left, mut fixed) = (Self::default(), Vec::new());
        for (tree, known) in &self.trees {
            let result = results.get(tree.as_str());
            let is_tree_gone = result.is_none() && is_gone(tree);
            for (key @ (rule, node), &before) in known {
                let now = match result {
                    Some(result) if result.rules_run.iter().any(|run| run.id == rule) => {
                        let counts = [&result.found, &result.doubted].map(|counts| counts.get(key));
                        before.min(counts.into_iter().flatten().sum())
                    }
                    _ if is_tree_gone => 0,
                    _ => before,
                };
                if now > 0 {
                    left.trees.entry(tree.clone()).or_default().insert(key.clone(), now);
                }
                if now < before {
                    let [tree, rule, node] = [tree, rule, node].map(String::clone);
                    fixed.push(Fixed { tree, rule, node, count: before - now, is_tree_gone });
                }
            }
        }
        (left, fixed)
    }

    /// Makes all that was found in a tree known.
    pub fn add(&mut self, tree: &str, result: &AuditResult) {
        for (key, &found) in &result.found {
            let known =
                self.trees.entry(tree.to_owned()).or_default().entry(key.clone()).or_default();
            *known = found.max(*known);
        }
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
