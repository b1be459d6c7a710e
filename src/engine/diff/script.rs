//! [`Script`]: the edits that turn one view into another, read off a matching.

use super::matching::{self, Matching, longest_rising};
use super::values::{self, ValueEdit};
use crate::engine::meaning::{Id, Scene};
use crate::engine::tree::Level;

/// Ids are of the old tree, but for those of things that only the new one has.
pub enum Edit<'a> {
    Text(Id),
    Retype(Id),
    Prop(Id, ValueEdit<'a>),
    Remove(Id),
    Insert(Id),
    /// The outermost of a chain of wrappers.
    Unwrap(Id),
    Wrap(Id),
    /// To another parent.
    Move(Id),
    /// The children of a node, or the roots, with those that left their place.
    Reorder(Option<Id>, Vec<Id>),
}

/// What became of a node, or where it came from.
#[derive(Clone, Copy, PartialEq)]
pub enum Placement {
    /// It is in the same parent on both sides, leaving wrappers aside.
    Stays,
    Moves,
    /// It is on one side only, around something that stays.
    Wraps,
    /// It is on one side only.
    OneSided,
}

pub struct Script<'a> {
    pub old: Scene<'a>,
    pub new: Scene<'a>,
    pub level: Level,
    pub matching: Matching,
    pub old_placements: Vec<Placement>,
    pub new_placements: Vec<Placement>,
    pub edits: Vec<Edit<'a>>,
}

impl<'a> Script<'a> {
    pub fn new(old: Scene<'a>, new: Scene<'a>, level: Level) -> Self {
        let matching = matching::find(&old, &new);
        let (old_homes, new_homes) = (homes(&old, &matching.to_new), homes(&new, &matching.to_old));
        let stays = |old: Id, new: Id| {
            old_homes[old].and_then(|home| matching.to_new[home]) == new_homes[new]
        };
        let old_placements = placements(&old, &matching.to_new, stays);
        let new_placements = placements(&new, &matching.to_old, |new, old| stays(old, new));
        let mut script =
            Self { old, new, level, matching, old_placements, new_placements, edits: Vec::new() };
        script.edits = script.list_edits();
        script
    }

    fn list_edits(&self) -> Vec<Edit<'a>> {
        let mut edits: Vec<Edit> = self.reorder(None).into_iter().collect();
        for old in self.old.all() {
            let Some(new) = self.matching.to_new[old] else {
                edits.extend(one_sided(
                    &self.old,
                    &self.old_placements,
                    old,
                    Edit::Unwrap,
                    Edit::Remove,
                ));
                continue;
            };
            edits.extend((self.old_placements[old] == Placement::Moves).then_some(Edit::Move(old)));
            edits.extend((self.old.text(old) != self.new.text(new)).then_some(Edit::Text(old)));
            edits.extend((self.old.kind(old) != self.new.kind(new)).then_some(Edit::Retype(old)));
            values::merge_props(
                self.old.arena,
                self.old.props(old),
                self.new.props(new),
                &mut |edit| {
                    edits.push(Edit::Prop(old, edit));
                    false
                },
            );
            edits.extend(self.reorder(Some(old)));
        }
        edits.extend(self.new.all().filter_map(|new| {
            one_sided(&self.new, &self.new_placements, new, Edit::Wrap, Edit::Insert)
        }));
        edits
    }

    fn reorder(&self, parent: Option<Id>) -> Option<Edit<'a>> {
        let mut partners = Vec::new();
        self.push_partners(parent, &mut partners);
        if partners.is_sorted() {
            return None;
        }
        let in_place = longest_rising(&partners);
        let moved = partners.iter().filter(|new| in_place.binary_search(new).is_err());
        Some(Edit::Reorder(parent, moved.filter_map(|&new| self.matching.to_old[new]).collect()))
    }

    /// The new ids of the children that stay, in their old order.
    pub fn push_partners(&self, parent: Option<Id>, partners: &mut Vec<Id>) {
        for child in self.old.children(parent) {
            match self.old_placements[child] {
                Placement::Stays => partners.extend(self.matching.to_new[child]),
                Placement::Wraps => self.push_partners(Some(child), partners),
                Placement::Moves | Placement::OneSided => {}
            }
        }
    }
}

/// Whether a wrapper is the only child of another, and so a part of that one's edit.
pub fn continues_chain(scene: &Scene, placements: &[Placement], id: Id) -> bool {
    scene.parent(id).is_some_and(|parent| {
        placements[parent] == Placement::Wraps && scene.children(parent).nth(1).is_none()
    })
}

fn one_sided<'a>(
    scene: &Scene,
    placements: &[Placement],
    id: Id,
    wrapper: fn(Id) -> Edit<'a>,
    subtree: fn(Id) -> Edit<'a>,
) -> Option<Edit<'a>> {
    match placements[id] {
        Placement::Wraps => (!continues_chain(scene, placements, id)).then(|| wrapper(id)),
        Placement::OneSided => scene
            .parent(id)
            .is_none_or(|parent| placements[parent] != Placement::OneSided)
            .then(|| subtree(id)),
        Placement::Stays | Placement::Moves => None,
    }
}

/// Each node's nearest ancestor that is on both sides.
fn homes(scene: &Scene, partners: &[Option<Id>]) -> Vec<Option<Id>> {
    let mut homes: Vec<Option<Id>> = Vec::with_capacity(partners.len());
    for id in scene.all() {
        homes.push(scene.parent(id).and_then(|parent| {
            if partners[parent].is_some() { Some(parent) } else { homes[parent] }
        }));
    }
    homes
}

fn placements(
    scene: &Scene,
    partners: &[Option<Id>],
    stays: impl Fn(Id, Id) -> bool,
) -> Vec<Placement> {
    let mut placements = vec![Placement::OneSided; partners.len()];
    for id in scene.all().rev() {
        placements[id] = match partners[id] {
            Some(partner) if stays(id, partner) => Placement::Stays,
            Some(_) => Placement::Moves,
            None if scene
                .children(id)
                .any(|child| matches!(placements[child], Placement::Stays | Placement::Wraps)) =>
            {
                Placement::Wraps
            }
            None => Placement::OneSided,
        };
    }
    placements
}
