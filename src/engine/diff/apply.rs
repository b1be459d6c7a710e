//! Some of a script's edits, applied to the old tree.
//!
//! The children of each node are laid out as a flat row, in which every item knows the wrappers
//! that are around it on each side. Edits add to that row, take from it and order it. Then the
//! wrappers that count are built around their items again.

use foldhash::{HashMap, HashMapExt};

use super::script::{Edit, Placement, Script, continues_chain};
use super::values;
use crate::engine::meaning::{Id, Scene};
use crate::engine::tree::{Child, Children, Node};

const OLD: usize = 0;
const NEW: usize = 1;

/// A node of the old tree or of the new. One that is in both goes by its old id.
type Ref = (usize, Id);

/// What an edit decides.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    /// Whether a node is in its new place: inserted, removed, moved, wrapped or unwrapped.
    Place(Ref),
    /// Whether it has its new text or type.
    Content(Id),
    /// The first of its props' edits.
    Props(Id),
    Order(Option<Id>),
}

struct Item {
    node: Ref,
    /// The wrappers around it, outermost first, on each side that it is on.
    wrappers: [Option<Vec<Id>>; 2],
}

struct Applier<'s, 'a> {
    script: &'s Script<'a>,
    edits: HashMap<Question, usize>,
    accepted: Vec<bool>,
    is_built: Vec<bool>,
}

/// `accepted` has an answer for each edit.
pub fn apply<'a>(script: &Script<'a>, accepted: Vec<bool>) -> &'a [Child<'a>] {
    let mut edits = HashMap::new();
    for (index, edit) in script.edits.iter().enumerate() {
        let question = match *edit {
            Edit::Text(id) | Edit::Retype(id) => Question::Content(id),
            Edit::Prop(id, _) => Question::Props(id),
            Edit::Remove(id) | Edit::Unwrap(id) | Edit::Move(id) => Question::Place((OLD, id)),
            Edit::Insert(id) | Edit::Wrap(id) => Question::Place((NEW, id)),
            Edit::Reorder(parent, _) => Question::Order(parent),
        };
        edits.entry(question).or_insert(index);
    }
    let mut applier = Applier { script, edits, accepted, is_built: Vec::new() };
    loop {
        applier.is_built = vec![false; script.old.all().len()];
        let roots = applier.children(None, None);
        if !applier.take_back_losses() {
            return roots;
        }
    }
}

impl<'a> Applier<'_, 'a> {
    fn scene(&self, side: usize) -> (&Scene<'a>, &[Placement]) {
        if side == OLD {
            (&self.script.old, &self.script.old_placements)
        } else {
            (&self.script.new, &self.script.new_placements)
        }
    }

    fn says_yes(&self, question: Question) -> bool {
        self.edits.get(&question).is_some_and(|&edit| self.accepted[edit])
    }

    /// A node is lost if it moves into something that is not there, or stays in something that is
    /// removed. Undoes the edits that do so, and says whether there were any.
    fn take_back_losses(&mut self) -> bool {
        let (old, mut took_back) = (&self.script.old, false);
        for lost in old
            .all()
            .filter(|&id| self.script.old_placements[id] == Placement::Moves && !self.is_built[id])
        {
            let removed_around = old
                .ancestors(lost)
                .take_while(|&above| self.script.old_placements[above] == Placement::OneSided)
                .last();
            let mut suspects = [Some(lost), removed_around]
                .into_iter()
                .flatten()
                .map(|id| self.edits[&Question::Place((OLD, id))]);
            if let Some(edit) = suspects.find(|&edit| self.accepted[edit]) {
                self.accepted[edit] = false;
                took_back = true;
            }
        }
        took_back
    }

    /// The node as which `id` is built, if it belongs where `side` has it.
    fn placed(&self, side: usize, id: Id) -> Option<Ref> {
        let (scene, placements) = self.scene(side);
        let node = if side == NEW {
            self.script.matching.to_old[id].map_or((NEW, id), |old| (OLD, old))
        } else {
            (OLD, id)
        };
        let is_inside_own = placements[id] == Placement::OneSided
            && scene.parent(id).is_some_and(|parent| placements[parent] == Placement::OneSided);
        (placements[id] == Placement::Stays
            || is_inside_own
            || self.says_yes(Question::Place(node)) == (side == NEW))
            .then_some(node)
    }

    fn build(&mut self, (side, id): Ref) -> Child<'a> {
        let script = self.script;
        let partner = script.matching.to_new.get(id).copied().flatten().filter(|_| side == OLD);
        let (scene, at) = match partner {
            Some(new) if self.says_yes(Question::Content(id)) => (&script.new, new),
            _ => (if side == OLD { &script.old } else { &script.new }, id),
        };
        if side == OLD {
            self.is_built[id] = true;
        }
        let Some(node) = scene.node(at) else {
            return Child::Text(scene.text(at).unwrap_or_default());
        };
        let (props, children) = match partner {
            Some(new) => {
                let mut answers = self
                    .edits
                    .get(&Question::Props(id))
                    .into_iter()
                    .flat_map(|&first| &self.accepted[first..]);
                let props = values::merge_props(
                    scene.arena,
                    script.old.props(id),
                    script.new.props(new),
                    &mut |_| answers.next() == Some(&true),
                );
                (props, self.children(Some(id), Some(new)))
            }
            None => {
                let mut children = Children::new(scene.arena, node.children.len());
                for child in scene.children(id) {
                    self.placed(side, child)
                        .into_iter()
                        .for_each(|child| children.push(self.build(child)));
                }
                (node.props, children.finish())
            }
        };
        Child::Node(scene.arena.alloc(Node { kind: node.kind, props, children }))
    }

    fn children(&mut self, old_parent: Option<Id>, new_parent: Option<Id>) -> &'a [Child<'a>] {
        let mut rows = [Vec::new(), Vec::new()];
        self.lay_out(OLD, old_parent, &mut Vec::new(), &mut rows[OLD]);
        self.lay_out(NEW, new_parent, &mut Vec::new(), &mut rows[NEW]);
        if self.says_yes(Question::Order(old_parent)) {
            rows.reverse();
        }
        let mut row = interleave(rows);
        [OLD, NEW].into_iter().for_each(|side| share_wrappers(&mut row, side));
        let paths: Vec<(Ref, Vec<Ref>)> =
            row.into_iter().map(|item| (item.node, self.standing_wrappers(&item))).collect();
        self.nest(&paths, 0)
    }

    fn lay_out(&self, side: usize, parent: Option<Id>, around: &mut Vec<Id>, row: &mut Vec<Item>) {
        let (scene, placements) = self.scene(side);
        for child in scene.children(parent) {
            if placements[child] == Placement::Wraps {
                around.push(child);
                self.lay_out(side, Some(child), around, row);
                around.pop();
            } else if let Some(node) = self.placed(side, child) {
                let mut wrappers = [None, None];
                wrappers[side] = Some(around.clone());
                row.push(Item { node, wrappers });
            }
        }
    }

    /// The new wrappers that are accepted, around the old ones whose removal is not.
    fn standing_wrappers(&self, item: &Item) -> Vec<Ref> {
        let mut standing = Vec::new();
        for side in [NEW, OLD] {
            let ((scene, placements), mut stands) = (self.scene(side), false);
            for &wrapper in item.wrappers[side].iter().flatten() {
                if !continues_chain(scene, placements, wrapper) {
                    stands = self.says_yes(Question::Place((side, wrapper))) == (side == NEW);
                }
                standing.extend(stands.then_some((side, wrapper)));
            }
        }
        standing
    }

    fn nest(&mut self, items: &[(Ref, Vec<Ref>)], depth: usize) -> &'a [Child<'a>] {
        let mut children = Children::new(self.script.old.arena, items.len());
        for run in
            items.chunk_by(|a, b| a.1.get(depth).is_some() && a.1.get(depth) == b.1.get(depth))
        {
            match run[0].1.get(depth).and_then(|&(side, wrapper)| self.scene(side).0.node(wrapper))
            {
                Some(wrapper) => {
                    children.push_node(Node { children: self.nest(run, depth + 1), ..*wrapper })
                }
                None => children.push(self.build(run[0].0)),
            }
        }
        children.finish()
    }
}

/// The first row in its order, with what only the second has put after what it follows there.
fn interleave([mut first, second]: [Vec<Item>; 2]) -> Vec<Item> {
    let places: HashMap<Ref, usize> =
        first.iter().enumerate().map(|(place, item)| (item.node, place)).collect();
    let mut extras: Vec<Vec<Item>> =
        std::iter::repeat_with(Vec::new).take(first.len() + 1).collect();
    let mut after = 0;
    for item in second {
        match places.get(&item.node) {
            Some(&place) => {
                let own = &mut first[place].wrappers;
                item.wrappers
                    .into_iter()
                    .zip(own)
                    .for_each(|(other, own)| *own = own.take().or(other));
                after = place + 1;
            }
            None => extras[after].push(item),
        }
    }
    let mut first = first.into_iter();
    extras.into_iter().flat_map(|extras| extras.into_iter().chain(first.next())).collect()
}

/// An item that one side lacks goes inside the wrappers that both of its neighbours have there.
fn share_wrappers(row: &mut [Item], side: usize) {
    let known: Vec<usize> = (0..row.len()).filter(|&at| row[at].wrappers[side].is_some()).collect();
    for pair in known.windows(2).filter(|pair| pair[1] > pair[0] + 1) {
        let [before, after] =
            [pair[0], pair[1]].map(|at| row[at].wrappers[side].clone().unwrap_or_default());
        let shared: Vec<Id> = before
            .iter()
            .zip(&after)
            .take_while(|(a, b)| a == b)
            .map(|(&wrapper, _)| wrapper)
            .collect();
        row[pair[0] + 1..pair[1]]
            .iter_mut()
            .for_each(|item| item.wrappers[side] = Some(shared.clone()));
    }
}
