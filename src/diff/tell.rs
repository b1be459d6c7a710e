//! A script's edits, in the words of a [`Change`].

use std::collections::HashSet;

use super::script::{Edit, Fate, Script};
use super::tell_values::{self, arrow, in_full};
use super::values::{Step, ValueEdit};
use super::{Change, Kind, Op};
use crate::meaning::{Id, Scene, is_a11y, quoting};
use crate::normalise::Level;
use crate::normalise::ids::PLACEHOLDER;
use crate::snapshot::inline;
use crate::tree::style;
use crate::tree::{CSS_RULE, Node, Platform, STYLESHEET, Tree, Value};
use crate::words::{self, clip};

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
    let teller = Teller {
        script,
        node_numbers: numbers.collect(),
        renumbered: renumbered.flatten().collect(),
    };
    script.edits.iter().map(|edit| teller.tell(edit)).collect()
}

/// The change between two trees of different sorts.
pub fn replaced(old: Tree, new: Tree) -> Change {
    let [old, new] = [old, new].map(|tree| match tree {
        Tree::View(view) if view.platform == Platform::Outline => "an outline".into(),
        Tree::View(view) if view.roots.is_empty() => {
            format!("an empty {} tree", view.platform.name())
        }
        Tree::View(view) => format!("a whole {} tree", view.platform.name()),
        Tree::Value(value) => format!("the plain value {}", inline(value)),
        Tree::Text(_) => "text only".into(),
    });
    let change = Change::new(
        Kind::Structure,
        Op::Replaced,
        format!("{old} is replaced by {new}"),
        &["replaced", &old, &new],
    );
    Change { place: "the root".into(), path: "the root".into(), changes_meaning: true, ..change }
}

struct Teller<'s, 'a> {
    script: &'s Script<'a>,
    /// For each id of the old tree, how many nodes come before its own.
    node_numbers: Vec<usize>,
    /// The generated ids whose numbers changed where they are defined.
    renumbered: HashSet<(&'a str, &'a str)>,
}

impl<'a> Teller<'_, 'a> {
    fn tell(&self, edit: &Edit<'a>) -> Change {
        let Script { old, new, matching, .. } = self.script;
        let partner = |id: Id| matching.to_new[id].unwrap_or_default();
        let (change, at_old, at_new) = match *edit {
            Edit::Text(id) => (self.text(Some(id), Some(partner(id))), Some(id), Some(partner(id))),
            Edit::Retype(id) => (self.retyped(id, partner(id)), Some(id), Some(partner(id))),
            Edit::Prop(id, ref edit) => (self.prop(partner(id), edit), Some(id), Some(partner(id))),
            Edit::Remove(id) if old.text(id).is_some() => {
                (self.text(Some(id), None), Some(id), None)
            }
            Edit::Insert(id) if new.text(id).is_some() => {
                (self.text(None, Some(id)), None, Some(id))
            }
            Edit::Remove(id) => {
                (self.subtree(old, &self.script.old_fates, id, Op::Removed), Some(id), None)
            }
            Edit::Insert(id) => {
                (self.subtree(new, &self.script.new_fates, id, Op::Inserted), None, Some(id))
            }
            Edit::Unwrap(id) => {
                (wrapper(old, &self.script.old_fates, id, Op::Unwrapped), Some(id), None)
            }
            Edit::Wrap(id) => {
                (wrapper(new, &self.script.new_fates, id, Op::Wrapped), None, Some(id))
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
        let place = if change.place.is_empty() {
            at.map_or("the top level".into(), |(scene, id)| scene.locate(id))
        } else {
            change.place
        };
        // Something new is shown at the last thing before it that the old snapshot has.
        let near = at_old
            .or_else(|| (0..at_new?).rev().take(200).find_map(|before| matching.to_old[before]));
        let path = at.map_or("the top level".into(), |(scene, id)| scene.path(id));
        Change { place, path, node: Some(near.map_or(0, |id| self.node_numbers[id])), ..change }
    }

    /// A text is told as its whole block, since "19.00" alone says less than "Total: 19.00".
    fn text(&self, old_id: Option<Id>, new_id: Option<Id>) -> Change {
        let Script { old, new, matching, .. } = self.script;
        let own = [(old, old_id), (new, new_id)]
            .map(|(scene, id)| id.and_then(|id| scene.text(id)).unwrap_or_default());
        let old_parent =
            old_id.map_or_else(|| matching.to_old[new.parent(new_id?)?], |id| old.parent(id));
        let new_parent = new_id.map_or_else(|| matching.to_new[old_parent?], |id| new.parent(id));
        let blocks = [block_at(old, old_id, old_parent), block_at(new, new_id, new_parent)];
        if matches!(old_parent.map(|parent| old.kind(parent)), Some("style")) {
            return Change::new(
                Kind::Style,
                Op::Changed,
                format!("style: {}", arrow(own[0], own[1])),
                &own,
            )
            .between(own[0], own[1]);
        }
        let is_small = |scene: &Scene, parent: Id| scene.descendants(parent).len() < 200;
        if old_parent.zip(new_parent).is_some_and(|(was, is)| {
            is_small(old, was) && is_small(new, is) && old.content(was) == new.content(is)
        }) {
            let summary = format!("{} is split into other parts", quoting::excerpt(blocks[1], 0));
            return Change::new(Kind::Structure, Op::Changed, summary, &["split", own[0], own[1]]);
        }
        let [before, after] = if blocks[0] == blocks[1] { own } else { blocks };
        Change::new(Kind::Text, Op::Changed, arrow(before, after), &[before, after])
            .between(before, after)
    }

    fn retyped(&self, old_id: Id, new_id: Id) -> Change {
        let (old, new) = (self.script.old.kind(old_id), self.script.new.kind(new_id));
        let kind = if self.script.level == Level::Outline { Kind::A11y } else { Kind::Structure };
        Change::new(
            kind,
            Op::Retyped,
            format!("{} becomes {}", clip(old, 60), clip(new, 60)),
            &["retyped", old, new],
        )
    }

    fn prop(&self, id: Id, edit: &ValueEdit<'a>) -> Change {
        let new = &self.script.new;
        if renumbering(edit)
            .is_some_and(|pairs| pairs.iter().all(|pair| self.renumbered.contains(pair)))
        {
            return Change::new(
                Kind::Props,
                Op::Changed,
                "generated ids are renumbered, and still match up".into(),
                &["renumbered"],
            );
        }
        tell_values::prop(new.platform, new.short_kind(id), edit)
    }

    fn subtree(&self, scene: &Scene, fates: &[Fate], id: Id, op: Op) -> Change {
        let (sign, verb) = if op == Op::Inserted { ("+", "inserted") } else { ("−", "removed") };
        let all = id..scene.descendants(id).end;
        let passages = &scene.wording().passages;
        let inside = passages[passages.partition_point(|passage| passage.last < id)..]
            .iter()
            .take_while(|passage| passage.first < all.end);
        let texts: Vec<&str> = inside
            .filter(|passage| fates[passage.first.max(id)] == Fate::Alone)
            .map(|passage| passage.text)
            .collect();
        let kind = match scene.kind(id) {
            _ if self.script.level == Level::Text => Kind::Text,
            CSS_RULE | STYLESHEET => Kind::Style,
            _ => Kind::Structure,
        };
        let description = scene.describe(id);
        let is_told = texts.is_empty() || matches!(texts[..], [only] if description.contains(only));
        let summary = match kind {
            Kind::Text => format!("{sign} {}", quoting::excerpt(scene.content(id), 0)),
            _ if is_told => format!("{description} is {verb}"),
            _ => format!(
                "{} is {verb}, with {}",
                description.split(" around \"").next().unwrap_or_default(),
                quoting::list(&texts)
            ),
        };
        let is_telling = |other: &Id| {
            scene.parent(*other) == scene.parent(id) && scene.first_text(*other).is_some()
        };
        let after = (0..id)
            .rev()
            .take(200)
            .find(is_telling)
            .map(|sibling| format!("after {}", scene.locate(sibling)));
        let before = || {
            (all.end..scene.all().end)
                .take(200)
                .find(is_telling)
                .map(|sibling| format!("before {}", scene.locate(sibling)))
        };
        let inside = || {
            scene
                .parent(id)
                .map_or("the top level".into(), |parent| format!("in {}", scene.locate(parent)))
        };
        Change {
            place: after.or_else(before).unwrap_or_else(inside),
            changes_meaning: !texts.is_empty()
                || all.clone().any(|below| scene.common_role(below).is_some()),
            ..Change::new(kind, op, summary, &[verb, &in_full(scene.node(id).map(Value::Element))])
        }
    }

    fn moved(&self, id: Id) -> Change {
        let Script { old, new, matching, old_fates, .. } = self.script;
        let to = matching.to_new[id].unwrap_or_default();
        let parent = |scene: &Scene, id| {
            scene.parent(id).map_or("the top level".into(), |parent| scene.describe(parent))
        };
        let next = Some(new.descendants(to).end)
            .filter(|next| new.all().contains(next) && new.parent(*next) == new.parent(to));
        let whither = match (old_fates[id], next) {
            (Fate::Moves, _) => format!("from {} into {}", parent(old, id), parent(new, to)),
            (_, Some(next)) => format!("to before {}", new.describe(next)),
            (_, None) => "to the end".into(),
        };
        let summary = format!("{} moves {whither}", old.describe(id));
        Change {
            changes_meaning: old.first_text(id).is_some(),
            ..Change::new(self.order_kind(id), Op::Moved, summary.clone(), &[&summary])
        }
    }

    fn reordered(&self, parent: Option<Id>, moved: &[Id]) -> Change {
        let Script { old, new, .. } = self.script;
        let mut partners = Vec::new();
        self.script.push_partners(parent, &mut partners);
        let how = if partners.iter().rev().is_sorted() { "reversed" } else { "reordered" };
        let first = partners.iter().min().map(|&first| new.describe(first)).unwrap_or_default();
        let summary =
            format!("{} are {how}; now first: {first}", words::count(partners.len(), "sibling"));
        let order: String = partners
            .iter()
            .map(|&id| {
                format!("{} ", partners.iter().take(64).filter(|&&other| other < id).count())
            })
            .collect();
        let changes_meaning = moved.iter().any(|&id| old.first_text(id).is_some());
        Change {
            changes_meaning,
            ..Change::new(
                self.order_kind(moved[0]),
                Op::Reordered,
                summary.clone(),
                &[&summary, &order],
            )
        }
    }

    fn order_kind(&self, moved: Id) -> Kind {
        if self.script.old.kind(moved) == CSS_RULE { Kind::Style } else { Kind::Structure }
    }
}

/// The block that holds a text; or, for a text that this side lacks, the one in its parent.
fn block_at<'a>(scene: &Scene<'a>, text: Option<Id>, parent: Option<Id>) -> &'a str {
    let Some(id) =
        text.or_else(|| scene.children(parent?).find(|&child| scene.text(child).is_some()))
    else {
        return "";
    };
    let passages = &scene.wording().passages;
    let passage = passages
        .get(passages.partition_point(|passage| passage.last < id))
        .filter(|passage| passage.first <= id);
    passage.map(|passage| passage.text).or_else(|| scene.text(text?)).unwrap_or_default()
}

/// A wrapper is the same change whatever it is around, and whatever numbers its style has.
fn wrapper(scene: &Scene, fates: &[Fate], id: Id, op: Op) -> Change {
    let only_child = |&id: &Id| {
        scene
            .children(id)
            .next()
            .filter(|&child| fates[child] == Fate::Wraps && scene.children(id).nth(1).is_none())
    };
    let chain: Vec<Id> = std::iter::successors(Some(id), only_child).collect();
    let (mut names, mut identity, mut styles, mut changes_meaning) =
        (Vec::new(), Vec::new(), Vec::new(), false);
    for (&at, node) in chain.iter().filter_map(|at| Some((at, scene.node(*at)?))) {
        let is_hiding = scene.hiding(at).is_some_and(|hiding| hiding.by == at)
            || scene.unseen(at).is_some_and(|unseen| unseen.by == at);
        let is_loose = |key: &str, value: Value| {
            style::is_style(key) && value.as_object().is_some() && !is_hiding
        };
        let props = node.props.filter_map(scene.arena, |entry| {
            (!is_loose(entry.key, entry.value)).then_some(entry.value)
        });
        let bare = Value::Element(scene.arena.alloc(Node { props, children: &[], ..*node }));
        let loose = node.props.iter().filter(|entry| is_loose(entry.key, entry.value));
        identity.push(in_full(Some(bare)));
        identity.extend(
            loose
                .clone()
                .flat_map(|entry| entry.value.as_object().unwrap_or_default().iter())
                .map(|entry| entry.key.to_owned()),
        );
        styles.extend(loose.map(|entry| inline(entry.value)));
        names.push(inline(bare).trim_start_matches('<').trim_end_matches('>').to_owned());
        changes_meaning |= is_hiding || node.props.iter().any(|entry| is_a11y(entry.key));
    }
    let inner = chain[chain.len() - 1];
    let is_root = scene.parent(id).is_none();
    let names = clip(&names.join(" > "), 140).into_owned();
    let summary = match (op, is_root) {
        (Op::Wrapped, true) => format!("the root is wrapped in {names}"),
        (Op::Wrapped, false) => format!("wrapped in {names}"),
        (_, true) => format!("the root is unwrapped from {names}"),
        (_, false) => format!("unwrapped from {names}"),
    };
    let identity: Vec<&str> =
        [summary.as_str()].into_iter().chain(identity.iter().map(String::as_str)).collect();
    let mut wrapped = scene.children(inner).filter(|&child| fates[child] != Fate::Alone);
    let first = wrapped.next().map(|first| {
        if scene.text(first).is_some() { scene.describe(first) } else { scene.locate(first) }
    });
    let more = Some(wrapped.count())
        .filter(|&more| more > 0)
        .map(|more| format!(" and {}", words::count(more, "sibling")));
    Change {
        variant: (!styles.is_empty()).then(|| format!("style={}", styles.join(" "))),
        place: first.unwrap_or_default() + &more.unwrap_or_default(),
        changes_meaning,
        ..Change::new(Kind::Structure, op, summary.clone(), &identity)
    }
}

/// The old and new numbers, if two strings differ in nothing but the numbers of generated ids.
fn renumbering<'a>(edit: &ValueEdit<'a>) -> Option<Vec<(&'a str, &'a str)>> {
    let (mut olds, mut news) =
        (edit.old?.as_str()?.split(PLACEHOLDER), edit.new?.as_str()?.split(PLACEHOLDER));
    (olds.clone().count() == news.clone().count() && olds.next() == news.next()).then_some(())?;
    let pairs = olds.zip(news).map(|(old, new)| {
        let ((old, old_rest), (new, new_rest)) = (old.split_once('>')?, new.split_once('>')?);
        (old_rest == new_rest).then_some((old, new))
    });
    Some(pairs.collect::<Option<Vec<_>>>()?.into_iter().filter(|(old, new)| old != new).collect())
}
