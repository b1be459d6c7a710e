//! The `outline` level: what a screen reader would meet, in the same words on every platform.
//!
//! An outline is a view too. A node's type is its role, its text is its name, and its props are its
//! states, so it is printed, parsed, compared and queried like any other.

use super::{
    Field, Flag, HANDLERS_LOST, Handling, Hiding, Id, Scene, Semantics, State, TextBlock,
    TextBlocks,
};
use crate::engine::tree::{Child, Children, Entries, Entry, Node, Number, Platform, Value, View};

const TEXT: &str = "text";

/// The outline of the subtree at `root`, or of the whole scene.
pub fn of<'a>(scene: &Scene<'a>, root: Option<Id>) -> View<'a> {
    let range = root.map_or(scene.all(), |root| root..scene.descendants(root).end);
    let is_met = |block: &&TextBlock| !block.visible.is_empty() && range.contains(&block.first);
    let blocks: Vec<TextBlock> =
        scene.text_blocks().blocks.iter().filter(is_met).copied().collect();
    let mut builder = Builder { scene, blocks: &blocks };
    let mut roots = Children::new(scene.arena, 0);
    match root {
        Some(root) => builder.add(root, false, &mut roots),
        None => scene.children(None).for_each(|root| builder.add(root, false, &mut roots)),
    }
    View { platform: Platform::Outline, roots: roots.finish() }
}

struct Builder<'s, 'a> {
    scene: &'s Scene<'a>,
    /// The blocks that have not been met yet.
    blocks: &'s [TextBlock<'a>],
}

impl<'a> Builder<'_, 'a> {
    /// `is_spoken` says that an ancestor's name has already told the text in here.
    fn add(&mut self, id: Id, is_spoken: bool, out: &mut Children<'a>) {
        let scene = self.scene;
        let is_met = scene.node(id).is_some() && scene.hiding(id).is_none();
        let speaks = is_met && scene.speaks_for_content(id);
        let name = if is_met { scene.spoken_name(id) } else { "" };
        let mut props = if is_met { facts(scene, id) } else { Vec::new() };
        let plain = if props.is_empty() { TEXT } else { "group" };
        let role = scene
            .common_role(id)
            .filter(|_| is_met)
            .or((speaks && !is_spoken && !name.is_empty()).then_some(plain));
        let end = scene.descendants(id).end;
        // A sentence that starts here and runs on is told whole, before the link that starts it.
        while let [next, rest @ ..] = self.blocks
            && next.first < end
            && (next.first == id
                || (role.is_some()
                    && next.last >= end
                    && rest.first().is_none_or(|after| after.first >= end)))
        {
            let is_in_name = is_spoken || (speaks && role.is_some() && next.last < end);
            if !is_in_name {
                out.push_node(self.node(TEXT, Vec::new(), &[Child::Text(next.visible)]));
            }
            self.blocks = rest;
        }
        let Some(role) = role else {
            return scene.children(id).for_each(|child| self.add(child, is_spoken, out));
        };
        let mut children = Children::new(scene.arena, 1);
        if speaks {
            children.push(Child::Text(name));
        } else if !name.is_empty() {
            props.push(Entry { key: "name", value: Value::String(name) });
        }
        scene.children(id).for_each(|child| self.add(child, is_spoken || speaks, &mut children));
        out.push_node(self.node(role, props, children.finish()));
    }

    fn node(&self, kind: &'a str, props: Vec<Entry<'a>>, children: &[Child<'a>]) -> Node<'a> {
        let arena = self.scene.arena;
        Node {
            kind,
            props: Entries::collect(arena, props),
            children: arena.alloc_slice_copy(children),
        }
    }
}

/// What a screen reader says about a node besides its role and name.
pub(super) fn facts<'a>(scene: &Scene<'a>, id: Id) -> Vec<Entry<'a>> {
    let mut facts = Vec::new();
    for state in State::ALL {
        // "Not checked" and "collapsed" are said; "not disabled" is not.
        let is_said_when_off = matches!(state, State::Checked | State::Expanded | State::Pressed);
        let value = match scene.state(id, state) {
            Flag::Is(flag) if flag || is_said_when_off => Value::Bool(flag),
            Flag::Mixed => Value::String("mixed"),
            _ => continue,
        };
        facts.push(Entry { key: state.key(), value });
    }
    let has_no_value =
        matches!(scene.common_role(id), Some("checkbox" | "radio" | "switch" | "button"));
    for field in [Field::Value, Field::Placeholder, Field::Hint] {
        let text = match field {
            Field::Value
                if has_no_value
                    && (!scene.version.outlines_details() || scene.range_value(id).is_none()) =>
            {
                continue;
            }
            Field::Value => scene
                .range_value(id)
                .map_or_else(|| scene.texts(id, field).join(", "), str::to_owned),
            _ => scene.texts(id, field).join(" "),
        };
        facts.extend((!text.is_empty()).then(|| Entry {
            key: field.key(),
            value: Value::String(scene.arena.alloc_str(&text)),
        }));
    }
    if scene.version.outlines_details() {
        facts.extend(scene.details(id).into_iter().map(|(key, value)| Entry { key, value }));
    }
    facts.extend(scene.level(id).map(|level| Entry {
        key: "level",
        value: Value::Number(Number::integer(scene.arena, level)),
    }));
    facts
}

/// The meaning of an outline that is read back as input.
pub(super) struct Outline;

impl<'a> Semantics<'a> for Outline {
    fn hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        vec![None; scene.all().len()]
    }

    fn read_blocks(&self, scene: &Scene<'a>, text_blocks: &mut TextBlocks<'a>) {
        super::native::read_blocks(scene, text_blocks);
    }

    fn role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        Some(scene.kind(id))
    }

    fn common_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        Some(scene.kind(id)).filter(|role| *role != TEXT)
    }

    fn texts(&self, scene: &Scene<'a>, id: Id, field: Field) -> Vec<&'a str> {
        let own = || scene.children(id).next().and_then(|child| scene.text(child));
        let text = match field {
            Field::Text => own(),
            Field::Name | Field::Label => own().or_else(|| scene.props(id).string("name")),
            _ => scene.props(id).string(field.key()),
        };
        text.into_iter().collect()
    }

    fn state(&self, scene: &Scene<'a>, id: Id, state: State) -> Flag {
        let flag = Flag::of(scene.props(id).get(state.key()));
        if matches!(state, State::Disabled | State::Selected | State::Busy) {
            flag.or_false()
        } else {
            flag
        }
    }

    fn handling(&self, _: &Scene<'a>, _: Id, _: &str) -> Handling {
        HANDLERS_LOST
    }

    fn speaks_for_content(&self, scene: &Scene<'a>, id: Id) -> bool {
        !self.texts(scene, id, Field::Text).is_empty()
    }

    fn level(&self, scene: &Scene<'a>, id: Id) -> Option<u32> {
        scene.props(id).get("level")?.as_text()?.parse().ok()
    }
}
