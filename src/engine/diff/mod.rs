//! How two trees differ. The verdict and its explanation both come from [`compare`].
//!
//! ```text
//! matching ─▶ script ─┬─▶ node_changes ─▶ Change
//!                     └─▶ apply ─▶ a tree with only some of the changes
//! ```

mod apply;
pub mod causes;
mod change;
mod group;
mod lines;
mod looks;
mod matching;
mod meaning;
mod node_changes;
mod references;
mod rewording;
mod script;
mod sketch;
mod traits;
mod value_changes;
mod values;
mod written;

pub use change::{
    Aspect, Change, Classes, Destination, Kind, Op, OwnedValue, Place, Sort, What, Wrapper,
};
pub use group::{Choice, Gate, GroupId, unknown_group};
pub use lines::{Hunk, Line, LineDiff, Sign};
use script::Script;
pub use sketch::Sketch;
pub use written::Written;

use crate::engine::layout::{Effect, Looks, Stage};
use crate::engine::meaning::{Id, Scene};
use crate::engine::normalise::passwords;
use crate::engine::snapshot;
use crate::engine::tree::{
    Arena, Block, Child, Entries, Entry, Level, Node, Platform, Tree, Value, View,
};

/// What a report needs besides the changes. Each costs time, so it is asked for.
#[derive(Clone, Copy, Default)]
pub struct Extras {
    /// A line diff, with at most this many changed lines.
    pub max_lines: Option<usize>,
    /// Both snapshots, aligned whatever their indentation.
    pub side_by_side: bool,
    pub sketch: bool,
    /// Each change's line in the old snapshot.
    pub line_numbers: bool,
}

/// `C` is [`Change`], until a report has put the changes into words.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Difference<C = Change> {
    /// Never empty.
    pub changes: Vec<C>,
    /// Whether the search ran out of steps, so that the changes may be more than they need be.
    pub is_coarse: bool,
    pub lines: Option<LineDiff>,
    pub side_by_side: Option<LineDiff>,
    pub sketch: Option<Sketch>,
    pub looks: Looks,
    pub effect: Option<Effect>,
}

impl<C> Difference<C> {
    pub fn map_changes<D>(self, map: impl FnMut(C) -> D) -> Difference<D> {
        let Self { changes, is_coarse, lines, side_by_side, sketch, looks, effect } = self;
        Difference {
            changes: changes.into_iter().map(map).collect(),
            is_coarse,
            lines,
            side_by_side,
            sketch,
            looks,
            effect,
        }
    }
}

/// The difference between two normalised trees, or none if they are equal. `written` has their
/// texts, if those are not proved to be the same. `name` is what the stored file holds in its header,
/// so that line numbers are that file's. With a `stage`, React Native is laid out.
pub fn compare<'a>(
    arena: &'a Arena,
    [expected, actual]: [Tree<'a>; 2],
    written: Option<&Written<'a>>,
    name: Option<&str>,
    detail: Extras,
    stage: Option<Stage>,
) -> Option<Difference> {
    if expected == actual && written.is_none() {
        return None;
    }
    let edits = Edits::new(arena, expected, actual);
    let mut changes = if expected == actual { Vec::new() } else { edits.changes() };
    let comparison =
        stage.and_then(|stage| looks::Comparison::new(arena, stage, [expected, actual]));
    let is_whole = written.is_none_or(|written| !written.has_lost_part);
    let judged = comparison.as_ref().filter(|_| is_whole && !changes.is_empty());
    let (looks, effect) =
        judged.map(|judged| judged.judge(&edits, &mut changes)).unwrap_or_default();
    if let (Some(written), Plan::View(script)) = (written, &edits.plan) {
        // How a tree is spelt has no say in how it looks.
        let looks = if looks == Looks::Same { looks } else { Looks::Unknown };
        changes
            .extend(written.changes(script).into_iter().map(|change| Change { looks, ..change }));
    }
    if let Some(Written { trees, lines, .. }) = written.filter(|_| changes.is_empty()) {
        let are_values = matches!(trees, [Tree::Value(old), Tree::Value(new)] if old != new);
        return compare(arena, if are_values { *trees } else { *lines }, None, name, detail, None);
    }
    // Trees that differ never pass for want of words.
    if changes.is_empty() {
        changes = Edits { arena, plan: Plan::Whole(expected, actual) }.changes();
    }
    let is_coarse = matches!(&edits.plan, Plan::View(script) if script.matching.is_coarse);
    let sketch = match &comparison {
        _ if !detail.sketch => None,
        Some(comparison) => Sketch::of_layouts(
            comparison.sides.each_ref().map(|side| &side.staged),
            effect.as_ref(),
            &changes,
        ),
        None => Sketch::of([expected, actual]),
    };
    let mut difference =
        Difference { changes, is_coarse, lines: None, side_by_side: None, sketch, looks, effect };
    let [expected, actual] = match written {
        Some(written) if expected == actual => {
            written.trees.map(|tree| passwords::mask(arena, tree, false))
        }
        _ => [expected, actual],
    };
    let printed = |ignores_depth| {
        [expected, actual].map(|tree| {
            let mut text = String::new();
            snapshot::print(
                tree,
                snapshot::Options { name, ignores_depth, ..Default::default() },
                &mut text,
            );
            text
        })
    };
    if detail.max_lines.is_some() || detail.line_numbers {
        let [old, new] = printed(false);
        difference.lines = detail.max_lines.map(|max_lines| LineDiff::new(&old, &new, max_lines));
        let line_of = line_finder(&old, &new, Level::of(expected));
        difference.changes.iter_mut().for_each(|change| change.line = Some(line_of(change.node)));
    }
    if detail.side_by_side {
        let [old, new] = printed(true);
        difference.side_by_side = Some(LineDiff::side_by_side(&old, &new));
        let line_of = line_finder(&old, &new, Level::of(expected));
        difference.changes.iter_mut().for_each(|change| change.row = Some(line_of(change.node)));
    }
    Some(difference)
}

/// Gives the line of a node in `old`. A change at no node is at the first line that differs.
fn line_finder(old: &str, new: &str, level: Level) -> impl Fn(Option<usize>) -> usize + use<> {
    let starts = snapshot::node_lines(old, level);
    let first_change = old.lines().zip(new.lines()).take_while(|(old, new)| old == new).count() + 1;
    move |node| node.and_then(|node| starts.get(node).copied()).unwrap_or(first_change)
}

/// The edits between two trees that differ, of which some can be applied.
pub struct Edits<'a> {
    arena: &'a Arena,
    plan: Plan<'a>,
}

impl<'a> Edits<'a> {
    pub fn new(arena: &'a Arena, expected: Tree<'a>, actual: Tree<'a>) -> Self {
        Self { arena, plan: Plan::new(arena, expected, actual) }
    }

    /// One for each edit.
    pub fn changes(&self) -> Vec<Change> {
        match &self.plan {
            Plan::View(script) => node_changes::changes(script),
            Plan::Value(old, new) => value_changes::plain(self.arena, *old, *new),
            Plan::Whole(old, new) => {
                let what = What::Replaced { old: Sort::of(*old), new: Sort::of(*new) };
                let change = Change::new(Kind::Structure, Op::Replaced, what);
                vec![Change { changes_meaning: true, ..change }]
            }
        }
    }

    /// For each node of the old view, the same node in the new one.
    pub fn partners(&self) -> &[Option<Id>] {
        if let Plan::View(script) = &self.plan { &script.matching.to_new } else { &[] }
    }

    /// The old tree with only the edits that are `taken`. One that cannot stand without another, such
    /// as a move into a new container, is left out.
    pub fn apply(&self, taken: &[bool]) -> Tree<'a> {
        match &self.plan {
            &Plan::Whole(old, new) => {
                if taken[0] {
                    new
                } else {
                    old
                }
            }
            &Plan::Value(old, new) => {
                let mut taken = taken.iter();
                Tree::Value(values::merge(self.arena, old, new, &mut |_| {
                    taken.next() == Some(&true)
                }))
            }
            Plan::View(script) => {
                let side = if taken.contains(&false) { &script.old } else { &script.new };
                let roots = apply::apply(script, taken.to_vec());
                match script.level {
                    Level::Text => blocks_of(self.arena, roots),
                    _ => Tree::View(View { platform: side.platform, roots }),
                }
            }
        }
    }
}

enum Plan<'a> {
    View(Box<Script<'a>>),
    Value(Value<'a>, Value<'a>),
    /// The two are of different sorts, so one replaces the other.
    Whole(Tree<'a>, Tree<'a>),
}

impl<'a> Plan<'a> {
    fn new(arena: &'a Arena, expected: Tree<'a>, actual: Tree<'a>) -> Self {
        let (old, new) = match (expected, actual) {
            (Tree::Value(old), Tree::Value(new)) => return Self::Value(old, new),
            (Tree::Text(old), Tree::Text(new)) => (view_of(arena, old), view_of(arena, new)),
            (Tree::View(old), Tree::View(new))
                if Level::of(expected) == Level::of(actual)
                    && (old.roots != new.roots || old.platform == new.platform) =>
            {
                (old, new)
            }
            _ => return Self::Whole(expected, actual),
        };
        Self::View(Box::new(Script::new(
            Scene::new(arena, old),
            Scene::new(arena, new),
            Level::of(expected),
        )))
    }
}

const HIDDEN: &[Entry] = &[Entry { key: "aria-hidden", value: Value::Bool(true) }];

/// The blocks of the `text` level as nodes, so that one diff serves every level.
fn view_of<'a>(arena: &'a Arena, blocks: &[Block<'a>]) -> View<'a> {
    let node = |block: &Block<'a>| {
        let props = Entries::collect(arena, HIDDEN.iter().copied().filter(|_| block.hidden));
        Child::Node(arena.alloc(Node {
            kind: "Text",
            props,
            children: arena.alloc_slice_copy(&[Child::Text(block.text)]),
        }))
    };
    View { platform: Platform::Native, roots: arena.alloc_slice_fill_iter(blocks.iter().map(node)) }
}

fn blocks_of<'a>(arena: &'a Arena, roots: &[Child<'a>]) -> Tree<'a> {
    let block = |node: &Node<'a>| match node.children {
        [Child::Text(text)] => Some(Block { text, hidden: !node.props.is_empty() }),
        _ => None,
    };
    Tree::Text(
        arena.alloc_slice_copy(
            &roots.iter().filter_map(|root| block(root.node()?)).collect::<Vec<_>>(),
        ),
    )
}
