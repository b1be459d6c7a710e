//! An entry's text with only some of its changes.
//!
//! Changes are found between normalised trees, which cannot be printed as the runner prints. So the
//! texts are also compared as they are written, and each of those edits is tried: it is kept if the
//! text that it gives has none but the chosen changes.

use std::collections::HashSet;
use std::ops::Range;

use super::Judge;
use crate::engine::diff::{self, Change, Choice, GroupId};
use crate::engine::problem::Problem;
use crate::engine::read::{Content, Literal};
use crate::engine::snapshot;
use crate::engine::tree::{Arena, Platform, Tree, Value, Version, View};

/// Each try reads the entry again. What is still undecided after so many is not accepted.
const MAX_TRIES: usize = 2000;

/// A text as a tree that prints back to it.
#[derive(Clone, Copy)]
enum Written<'a> {
    Printed(Literal<'a>),
    Snapshot(Tree<'a>, Version),
    Lines(&'a [Value<'a>]),
}

impl Judge<'_> {
    /// `expected` with the chosen changes that lead to `actual`, and no other.
    pub fn accept(self, expected: &str, actual: &str, choice: &Choice) -> Result<String, Problem> {
        let changes = self.changes(expected, actual)?;
        let is_chosen = |change: &&Change| choice.has(change.kind, change.group);
        if changes.iter().all(|change| is_chosen(&change)) {
            return Ok(actual.to_owned());
        }
        let chosen: HashSet<GroupId> =
            changes.iter().filter(is_chosen).map(|change| change.group).collect();
        if chosen.is_empty() {
            return Ok(expected.to_owned());
        }
        let arena = Arena::new();
        let [old, new] = Written::pair(&arena, [expected, actual]);
        let mut taken = Vec::new();
        diff::accept(&arena, old.tree(), new.tree(), |_| {
            taken.push(false);
            false
        });

        let mut best = expected.to_owned();
        let mut untried: Vec<Range<usize>> = std::iter::once(0..taken.len()).collect();
        for _ in 0..MAX_TRIES {
            let Some(edits) = untried.pop() else { break };
            taken[edits.clone()].fill(true);
            let (arena, mut answers) = (Arena::new(), taken.iter());
            let merged =
                diff::accept(&arena, old.tree(), new.tree(), |_| answers.next() == Some(&true));
            let is_sound = |text: &String| {
                self.has_only(expected, text, |change| {
                    chosen.contains(&change.group) || choice.has(change.kind, change.group)
                })
            };
            if let Some(text) = old.print(merged).filter(is_sound) {
                best = text;
                continue;
            }
            taken[edits.clone()].fill(false);
            if edits.len() > 1 {
                let middle = edits.start + edits.len() / 2;
                untried.extend([middle..edits.end, edits.start..middle]);
            }
        }
        Ok(best)
    }

    fn has_only(self, expected: &str, text: &str, is_chosen: impl Fn(&Change) -> bool) -> bool {
        match self.changes(expected, text) {
            Ok(changes) if changes.iter().all(is_chosen) => true,
            // An edit that no user could notice may come along.
            _ => {
                matches!(self.views(&Arena::new(), expected, text), Ok(Some(pair)) if pair.is_equal())
            }
        }
    }

    fn changes(self, expected: &str, actual: &str) -> Result<Vec<Change>, Problem> {
        let arena = Arena::new();
        let difference = self.failure(&arena, expected, actual)?.difference(
            &arena,
            None,
            diff::Detail::default(),
        );
        Ok(difference.map(|difference| difference.changes).unwrap_or_default())
    }
}

impl<'a> Written<'a> {
    fn pair(arena: &'a Arena, texts: [&'a str; 2]) -> [Self; 2] {
        let parsed = |text| match snapshot::parse(arena, text) {
            Ok(parsed) => Some(Self::Snapshot(parsed.tree, parsed.version)),
            Err(_) => Literal::of_entry(arena, text).map(Self::Printed),
        };
        match texts.map(parsed) {
            [Some(old), Some(new)] => [old, new],
            _ => texts.map(|text| {
                Self::Lines(
                    arena
                        .alloc_slice_copy(&text.split('\n').map(Value::String).collect::<Vec<_>>()),
                )
            }),
        }
    }

    fn tree(self) -> Tree<'a> {
        match self {
            Self::Printed(Literal { content: Content::Value(value), .. }) => Tree::Value(value),
            Self::Printed(Literal {
                content: Content::Printed(roots) | Content::Html(roots),
                ..
            }) => Tree::View(View { platform: Platform::Native, roots }),
            Self::Snapshot(tree, _) => tree,
            Self::Lines(lines) => Tree::Value(Value::List(lines)),
        }
    }

    /// Another tree, in the way that this one is written.
    fn print(self, tree: Tree<'a>) -> Option<String> {
        match (self, tree) {
            (Self::Printed(literal), _) => {
                let content = match (literal.content, tree) {
                    (Content::Value(_), Tree::Value(value)) => Content::Value(value),
                    (Content::Printed(_), Tree::View(view)) => Content::Printed(view.roots),
                    (Content::Html(_), Tree::View(view)) => Content::Html(view.roots),
                    _ => return None,
                };
                Some(Literal { content, ..literal }.print())
            }
            (Self::Snapshot(_, version), _) => {
                let mut text = String::new();
                snapshot::print(
                    tree,
                    snapshot::Options { version, ..Default::default() },
                    &mut text,
                );
                Some(text.trim_end_matches('\n').to_owned())
            }
            (Self::Lines(_), Tree::Value(Value::List(lines))) => lines
                .iter()
                .map(|line| line.as_str())
                .collect::<Option<Vec<_>>>()
                .map(|lines| lines.join("\n")),
            (Self::Lines(_), _) => None,
        }
    }
}
