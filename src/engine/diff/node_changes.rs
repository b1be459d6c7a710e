//! Each edit of a [`Script`] as a [`Change`]: its kind, its old and new values, and its place.

use std::cell::{OnceCell, RefCell};
use std::collections::HashSet;

use super::meaning::Trial;
use super::references::renumbering;
use super::script::{Edit, Placement, Script};
use super::values::{Step, ValueEdit};
use super::{
    Change, Destination, Kind, Op, OwnedValue, Place, What, Wrapper, references, rewording, traits,
    value_changes,
};
use crate::engine::css::unprefixed;
use crate::engine::meaning::{Id, Location, Scene, is_a11y, is_behaviour};
use crate::engine::normalise::ids::holds_ids;
use crate::engine::tree::attributes::html_name;
use crate::engine::tree::text::{collapse, differing_middles};
use crate::engine::tree::{
    CSS_RULE, Entries, Entry, Level, Node, Platform, STYLESHEET, Value, style,
};
use crate::engine::words::clip;

/// In a block of more bytes than this, a change holds only its own text.
const LONG_BLOCK: usize = 2_000;

/// One for each edit, in the same order.
pub fn changes(script: &Script) -> Vec<Change> {
    let mut count = 0;
    let numbers = script.old.all().map(|id| {
        count += usize::from(script.old.node(id).is_some());
        count.saturating_sub(1)
    });
    let renumbered = script.edits.iter().filter_map(|edit| match edit {
        Edit::Prop(_, edit)
            if matches!(edit.path[..], [Step::Key("id" | "nativeID" | "key" | "screenId")]) =>
        {
            renumbering(edit)
        }
        _ => None,
    });
    let builder = Builder {
        script,
        node_numbers: numbers.collect(),
        renumbered: renumbered.flatten().collect(),
        references: OnceCell::new(),
        last_node: RefCell::default(),
        trial: RefCell::default(),
    };
    let reworded = rewording::edits(script);
    let changes = script.edits.iter().enumerate().map(|(number, edit)| {
        let change = builder.change(edit);
        if change.kind == Kind::Structure && reworded.contains(&number) {
            change.with_kind(Kind::Text)
        } else {
            change
        }
    });
    changes.collect()
}

/// A node's ids in the old tree and in the new.
type BothIds = (Option<Id>, Option<Id>);

struct Builder<'s, 'a> {
    script: &'s Script<'a>,
    /// For each id of the old tree, how many nodes come before its own.
    node_numbers: Vec<usize>,
    /// The generated ids whose numbers changed where they are defined.
    renumbered: HashSet<(&'a str, &'a str)>,
    references: OnceCell<HashSet<(Id, &'a str)>>,
    /// The node of the last edit, with its place and its path.
    last_node: RefCell<Option<(BothIds, Place, String)>>,
    trial: RefCell<Option<Trial<'s, 'a>>>,
}

impl<'a> Builder<'_, 'a> {
    fn change(&self, edit: &Edit<'a>) -> Change {
        let Script { old, new, matching, .. } = self.script;
        let partner = |id: Id| matching.to_new[id].unwrap_or_default();
        let (change, at_old, at_new) = match *edit {
            Edit::Text(id) => (self.text(Some(id), Some(partner(id))), Some(id), Some(partner(id))),
            Edit::Retype(id) => (self.retyped(id, partner(id)), Some(id), Some(partner(id))),
            Edit::Prop(id, ref edit) => {
                let change = self.renamed(id, partner(id), edit);
                let change = change.unwrap_or_else(|| self.by_meaning([id, partner(id)], edit));
                (Change { keys: edit.keys(), ..change }, Some(id), Some(partner(id)))
            }
            Edit::Remove(id) if old.text(id).is_some() => {
                (self.text(Some(id), None), Some(id), None)
            }
            Edit::Insert(id) if new.text(id).is_some() => {
                (self.text(None, Some(id)), None, Some(id))
            }
            Edit::Remove(id) => {
                (self.subtree(old, &self.script.old_placements, id, Op::Removed), Some(id), None)
            }
            Edit::Insert(id) => {
                (self.subtree(new, &self.script.new_placements, id, Op::Inserted), None, Some(id))
            }
            Edit::Unwrap(id) => {
                (wrapper(old, &self.script.old_placements, id, Op::Unwrapped), Some(id), None)
            }
            Edit::Wrap(id) => {
                (wrapper(new, &self.script.new_placements, id, Op::Wrapped), None, Some(id))
            }
            Edit::Move(id) => (self.moved(id), Some(id), Some(partner(id))),
            Edit::Reorder(_, ref moved) if moved.len() == 1 => {
                (self.moved(moved[0]), Some(moved[0]), Some(partner(moved[0])))
            }
            Edit::Reorder(parent, ref moved) => {
                (self.reordered(parent, moved), parent, parent.map(partner))
            }
        };
        let at = at_new.map(|id| (new, id)).or(at_old.map(|id| (old, id)));
        // Finding a node's name looks at all of its props, so its many edits share one look.
        let mut last = self.last_node.borrow_mut();
        last.take_if(|(ids, ..)| *ids != (at_old, at_new));
        let (_, own_place, path) = last.get_or_insert_with(|| match at {
            Some((scene, id)) => ((at_old, at_new), Place::At(scene.locate(id)), scene.path(id)),
            None => ((at_old, at_new), Place::TopLevel, String::new()),
        });
        let place = match change.place {
            Place::Root => own_place.clone(),
            own => own,
        };
        // Something new is shown at the last thing before it that the old snapshot has.
        let near = at_old
            .or_else(|| (0..at_new?).rev().take(200).find_map(|before| matching.to_old[before]));

        Change {
            place,
            path: path.clone(),
            ids: [at_old, at_new],
            node: Some(near.map_or(0, |id| self.node_numbers[id])),
            ..change
        }
    }

    /// A text changes as its whole block, since "19.00" alone says less than "Total: 19.00".
    fn text(&self, old_id: Option<Id>, new_id: Option<Id>) -> Change {
        let Script { old, new, matching, .. } = self.script;
        let own = [(old, old_id), (new, new_id)]
            .map(|(scene, id)| id.and_then(|id| scene.text(id)).unwrap_or_default());
        let old_parent =
            old_id.map_or_else(|| matching.to_old[new.parent(new_id?)?], |id| old.parent(id));
        let new_parent = new_id.map_or_else(|| matching.to_new[old_parent?], |id| new.parent(id));
        let blocks = [block_at(old, old_id, old_parent), block_at(new, new_id, new_parent)];
        if matches!(old_parent.map(|parent| old.kind(parent)), Some("style")) {
            let [old, new] = own.map(str::to_owned);
            let kind = if value_changes::css_meaning(&old) == value_changes::css_meaning(&new) {
                Kind::Style
            } else {
                Kind::A11y
            };
            return Change::new(kind, Op::Changed, What::Css { old, new });
        }
        let is_small = |scene: &Scene, parent: Id| scene.descendants(parent).len() < 200;
        if old_parent.zip(new_parent).is_some_and(|(was, is)| {
            is_small(old, was) && is_small(new, is) && old.content(was) == new.content(is)
        }) {
            let [block, old, new] =
                [&clip(blocks[1], LONG_BLOCK), own[0], own[1]].map(str::to_owned);
            return Change::new(Kind::Structure, Op::Changed, What::Split { block, old, new });
        }
        let is_long = blocks.iter().any(|block| block.len() > LONG_BLOCK);
        // Where more than this text differs between the blocks, the rest is some other change's to tell.
        let (went, came) = differing_middles(blocks[0], blocks[1]);
        let is_all_own = went.len() <= own[0].len() + 2 && came.len() <= own[1].len() + 2;
        let [old, new] =
            if is_long || !is_all_own || blocks[0] == blocks[1] { own } else { blocks }
                .map(str::to_owned);
        if let Some(hunks) = value_changes::changed_lines(&old, &new) {
            return Change::new(
                Kind::Text,
                Op::Changed,
                What::Lines { owner: String::new(), path: String::new(), hunks },
            );
        }
        Change::new(Kind::Text, Op::Changed, What::Text { old, new })
    }

    fn retyped(&self, old_id: Id, new_id: Id) -> Change {
        let (old, new) = (self.script.old.kind(old_id), self.script.new.kind(new_id));
        let kind = if self.script.level == Level::Outline { Kind::A11y } else { Kind::Structure };
        Change::new(kind, Op::Retyped, What::Type { old: old.into(), new: new.into() })
    }

    /// The lists of props and styles may call a change harmless, and the model has the last word.
    fn by_meaning(&self, ids: [Id; 2], edit: &ValueEdit<'a>) -> Change {
        let change = self.prop(ids[1], edit);
        if change.changes_meaning || matches!(change.what, What::Renumbered { .. }) {
            return change;
        }
        let mut trial = self.trial.borrow_mut();
        trial.take_if(|trial| trial.ids != ids);
        let trial = trial.get_or_insert_with(|| Trial::new(self.script, ids));
        if trial.changes_meaning(edit) { change.with_kind(Kind::A11y) } else { change }
    }

    fn prop(&self, id: Id, edit: &ValueEdit<'a>) -> Change {
        let new = &self.script.new;
        let change = || value_changes::prop(new.platform, new.short_kind(id), edit);
        if let Some(&Step::Key(key)) = edit.path.first()
            && (holds_ids(key) || key.ends_with("href"))
            && self.references.get_or_init(|| references::changed(self.script)).contains(&(id, key))
        {
            return change().with_kind(Kind::A11y);
        }
        if renumbering(edit)
            .is_some_and(|pairs| pairs.iter().all(|pair| self.renumbered.contains(pair)))
        {
            let [old, new] = [edit.old, edit.new]
                .map(|id| id.and_then(Value::as_str).unwrap_or_default().into());
            return Change::new(Kind::Props, Op::Changed, What::Renumbered { old, new });
        }
        change()
    }

    /// For either half of a prop that went under one spelling and came under another.
    fn renamed(&self, old_id: Id, new_id: Id, edit: &ValueEdit<'a>) -> Option<Change> {
        let ([Step::Key(key)], true) = (&edit.path[..], edit.old.is_none() || edit.new.is_none())
        else {
            return None;
        };
        let (was, is) = (self.script.old.props(old_id), self.script.new.props(new_id));
        let spelling = |key: &str| html_name(key).replace('-', "");
        let only_in = |own: Entries<'a>, other: Entries<'a>| {
            own.iter()
                .take(100)
                .find(|entry| !other.has(entry.key) && spelling(entry.key) == spelling(key))
        };
        let (old, new) = (only_in(was, is)?, only_in(is, was)?);
        let is_same = old.value == new.value
            || old.value.as_text().is_some_and(|text| Some(text) == new.value.as_text());
        if !is_same
            || self.script.new.platform != Platform::Dom
            || ![old.key, new.key].contains(key)
        {
            return None;
        }
        let owner = self.script.new.short_kind(new_id).to_owned();
        let kind = if new.key.starts_with("class") {
            Kind::Style
        } else if is_a11y(old.key)
            || is_a11y(new.key)
            || is_behaviour(old.key)
            || is_behaviour(new.key)
        {
            Kind::A11y
        } else {
            Kind::Props
        };
        Some(Change::new(
            kind,
            Op::Changed,
            What::Renamed { owner, old: old.key.into(), new: new.key.into() },
        ))
    }

    fn subtree(&self, scene: &Scene, placements: &[Placement], id: Id, op: Op) -> Change {
        let all = id..scene.descendants(id).end;
        let blocks = &scene.text_blocks().blocks;
        let inside = blocks[blocks.partition_point(|block| block.last < id)..]
            .iter()
            .take_while(|block| block.first < all.end);
        // A block may run on outside the subtree, or hold texts that only moved into it.
        let own_part = |block: &crate::engine::meaning::TextBlock| {
            let (span, is_own) = (block.first.max(id)..all.end.min(block.last + 1), |at: &Id| {
                placements[*at] == Placement::OneSided
            });
            match block.first >= id && block.last < all.end && span.clone().all(|at| is_own(&at)) {
                true => block.text.to_owned(),
                false => collapse(
                    &span.filter(is_own).filter_map(|at| scene.text(at)).collect::<String>(),
                )
                .into_owned(),
            }
        };
        let texts: Vec<String> = inside
            .map(own_part)
            .filter(|text| !text.is_empty())
            .map(|text| clip(&text, LONG_BLOCK).into_owned())
            .collect();
        let changes_meaning =
            !texts.is_empty() || all.clone().any(|below| scene.common_role(below).is_some());
        let kind = match scene.kind(id) {
            _ if self.script.level == Level::Text => Kind::Text,
            CSS_RULE | STYLESHEET | "style" if hides_or_speaks(scene, all.clone()) => Kind::A11y,
            CSS_RULE | STYLESHEET => Kind::Style,
            _ => Kind::Structure,
        };
        let whole = OwnedValue::of(scene.node(id).map_or(Value::Null, Value::Element));
        let what = match kind {
            Kind::Text => What::Block { text: scene.content(id).to_owned(), whole },
            _ => {
                let traits =
                    if texts.is_empty() { traits::with_contents(scene, id) } else { String::new() };
                What::Subtree { node: scene.describe(id), texts, traits, whole }
            }
        };
        let changes_meaning = changes_meaning || kind == Kind::A11y;
        Change { place: beside(scene, id), changes_meaning, ..Change::new(kind, op, what) }
    }

    fn moved(&self, id: Id) -> Change {
        let Script { old, new, matching, old_placements, .. } = self.script;
        let to = matching.to_new[id].unwrap_or_default();
        let parent = |scene: &Scene, id| scene.parent(id).map(|parent| scene.describe(parent));
        let next = Some(new.descendants(to).end)
            .filter(|next| new.all().contains(next) && new.parent(*next) == new.parent(to));
        let to = match (old_placements[id], next) {
            (Placement::Moves, _) => {
                Destination::OtherParent { from: parent(old, id), into: parent(new, to) }
            }
            (_, Some(next)) => Destination::Before(new.describe(next)),
            (_, None) => Destination::End,
        };
        Change {
            changes_meaning: old.first_text(id).is_some(),
            ..Change::new(
                self.order_kind(id),
                Op::Moved,
                What::Moved { node: old.describe(id), to },
            )
        }
    }

    fn reordered(&self, parent: Option<Id>, moved: &[Id]) -> Change {
        let Script { old, new, .. } = self.script;
        let mut partners = Vec::new();
        self.script.push_partners(parent, &mut partners);
        let mut sorted = partners.clone();
        sorted.sort_unstable();
        let what = What::Reordered {
            first: new.describe(sorted[0]),
            ranks: partners.iter().map(|id| sorted.partition_point(|other| other < id)).collect(),
            is_reversed: partners.iter().rev().is_sorted(),
        };
        Change {
            changes_meaning: moved.iter().any(|&id| old.first_text(id).is_some()),
            ..Change::new(self.order_kind(moved[0]), Op::Reordered, what)
        }
    }

    fn order_kind(&self, moved: Id) -> Kind {
        if self.script.old.kind(moved) == CSS_RULE { Kind::Style } else { Kind::Structure }
    }
}

/// Whether the CSS in some nodes hides something, or gives it words. An animation only passes through that.
fn hides_or_speaks(scene: &Scene, nodes: std::ops::Range<Id>) -> bool {
    nodes.into_iter().any(|id| {
        let is_animation =
            |at| scene.props(at).string("selector").is_some_and(|head| head.contains("keyframes"));
        let css = scene.props(id).get("style").or(scene.text(id).map(Value::String));
        css.is_some_and(|css| !value_changes::style_meaning(None, css).is_empty())
            && !scene.upward(id).any(is_animation)
    })
}

/// The block that holds a text; or, for a text that this side lacks, the one in its parent.
fn block_at<'a>(scene: &Scene<'a>, text: Option<Id>, parent: Option<Id>) -> &'a str {
    let Some(id) =
        text.or_else(|| scene.children(parent?).find(|&child| scene.text(child).is_some()))
    else {
        return "";
    };
    let blocks = &scene.text_blocks().blocks;
    let block = blocks
        .get(blocks.partition_point(|block| block.last < id))
        .filter(|block| block.first <= id);
    block.map(|block| block.text).or_else(|| scene.text(text?)).unwrap_or_default()
}

/// The place of a subtree that only one side has: by the nearest sibling with a text, if any.
fn beside(scene: &Scene, id: Id) -> Place {
    let is_landmark =
        |other: &Id| scene.parent(*other) == scene.parent(id) && scene.first_text(*other).is_some();
    let earlier = (0..id).rev().take(200).find(is_landmark);
    let later = || (scene.descendants(id).end..scene.all().end).take(200).find(is_landmark);
    earlier
        .map(|sibling| Place::After(scene.locate(sibling)))
        .or_else(|| Some(Place::Before(scene.locate(later()?))))
        .or_else(|| Some(Place::Inside(scene.locate(scene.parent(id)?))))
        .unwrap_or(Place::TopLevel)
}

fn wrapper<'a>(scene: &Scene<'a>, placements: &[Placement], id: Id, op: Op) -> Change {
    let only_child = |&id: &Id| {
        let mut children = scene.children(id);
        children
            .next()
            .filter(|&child| placements[child] == Placement::Wraps && children.next().is_none())
    };
    let ids: Vec<Id> = std::iter::successors(Some(id), only_child).collect();
    let (mut chain, mut changes_meaning) = (Vec::new(), false);
    for (&at, node) in ids.iter().filter_map(|at| Some((at, scene.node(*at)?))) {
        let is_hiding = scene.hiding(at).is_some_and(|hiding| hiding.by == at)
            || scene.unseen(at).is_some_and(|unseen| unseen.by == at);
        let style_of = |entry: Entry<'a>| {
            entry.value.as_object().filter(|_| style::is_style(entry.key) && !is_hiding)
        };
        let props = node
            .props
            .filter_map(scene.arena, |entry| style_of(entry).is_none().then_some(entry.value));
        let styles = node.props.iter().filter_map(style_of);
        chain.push(Wrapper {
            kind: scene.short_kind(at).to_owned(),
            traits: traits::of(scene, at),
            bare: OwnedValue::of(Value::Element(&Node { props, children: &[], ..*node })),
            style_keys: styles
                .clone()
                .flat_map(Entries::iter)
                .map(|entry| entry.key.into())
                .collect(),
            styles: styles
                .map(|style| OwnedValue::of_css(Value::Object(real(scene, style))))
                .collect(),
        });
        changes_meaning |= is_hiding || node.props.iter().any(|entry| is_a11y(entry.key));
    }
    let mut wrapped = scene
        .children(ids[ids.len() - 1])
        .filter(|&child| placements[child] != Placement::OneSided);
    let first = wrapped.next().unwrap_or(id);
    let first = match scene.text(first) {
        Some(_) => Location { node: scene.describe(first), landmark: None },
        None => scene.locate(first),
    };
    let what = What::Wrappers { chain, is_root: scene.parent(id).is_none() };
    let place = Place::Around(first, wrapped.count());
    Change { place, changes_meaning, ..Change::new(Kind::Structure, op, what) }
}

/// A style without its copies for older browsers.
fn real<'a>(scene: &Scene<'a>, style: Entries<'a>) -> Entries<'a> {
    style.filter_map(scene.arena, |entry| {
        (unprefixed(entry.key) == entry.key).then_some(entry.value)
    })
}
