//! Trees whose nodes are roles already, as a browser worked them out. A terminal's screen is one in
//! which no node has a role.

use super::{Field, Flag, Handling, Hiding, Id, Scene, Semantics, State, TextBlocks, aria};
use crate::engine::tree::roles::is_named_by_content;
use crate::engine::tree::{LOOSE_TEXT, Platform, Value};

pub struct AriaTree;

/// What a screen reader also says, by the names that an outline has for it.
const DETAILS: [&str; 5] = ["invalid", "required", "readonly", "haspopup", "modal"];

fn is_field(role: &str) -> bool {
    matches!(role, "textbox" | "searchbox" | "spinbutton" | "combobox")
}

/// Whether it can stand inside a sentence.
fn is_inline(role: &str) -> bool {
    matches!(
        role,
        "link"
            | "emphasis"
            | "strong"
            | "code"
            | "mark"
            | "time"
            | "deletion"
            | "insertion"
            | "subscript"
            | "superscript"
    )
}

fn own_text<'a>(scene: &Scene<'a>, id: Id) -> Option<&'a str> {
    scene.children(id).next().and_then(|child| scene.text(child))
}

/// Adds the blocks inside a node. `last` is the last character of the block that is being read.
fn read_inside<'a>(
    scene: &Scene<'a>,
    parent: Option<Id>,
    blocks: &mut TextBlocks<'a>,
    last: &mut Option<char>,
) {
    let mut before = "";
    for id in scene.children(parent) {
        let kind = scene.kind(id);
        let runs_on =
            (before == LOOSE_TEXT && is_inline(kind)) || (is_inline(before) && kind == LOOSE_TEXT);
        if !before.is_empty() && !runs_on {
            blocks.end_block(scene.depth(id));
            *last = None;
        }
        if let Some(text) = scene.text(id) {
            // An ARIA snapshot trims each text, so the spaces between them have to be put back.
            let is_glued = text.starts_with(['.', ',', ':', ';', '!', '?', ')'])
                || parent.is_some_and(|up| scene.kind(up).ends_with("script"));
            if last.is_some_and(|last| last != '(') && !is_glued {
                blocks.add(scene, id, " ");
            }
            blocks.add(scene, id, text);
            *last = text.chars().last();
        } else if is_field(kind) {
            blocks.add_field(scene, id, false);
            blocks.end_block(scene.depth(id));
        }
        read_inside(scene, Some(id), blocks, last);
        if scene.node(id).is_some() && kind != LOOSE_TEXT && !is_inline(kind) {
            blocks.end_block(scene.depth(id));
            *last = None;
        }
        before = if scene.node(id).is_some() { kind } else { LOOSE_TEXT };
    }
}

impl<'a> Semantics<'a> for AriaTree {
    fn hiding(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        let mut hiding: Vec<Option<Hiding>> = Vec::with_capacity(scene.all().len());
        for id in scene.all() {
            let own = scene
                .props(id)
                .has("aria-hidden")
                .then_some(Hiding { cause: "aria-hidden", by: id });
            hiding.push(scene.parent(id).and_then(|parent| hiding[parent]).or(own));
        }
        hiding
    }

    fn undrawn(&self, scene: &Scene<'a>) -> Vec<Option<Hiding>> {
        vec![None; scene.all().len()]
    }

    fn read_blocks(&self, scene: &Scene<'a>, text_blocks: &mut TextBlocks<'a>) {
        read_inside(scene, None, text_blocks, &mut None);
        text_blocks.end_block(0);
    }

    fn role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        Some(scene.kind(id)).filter(|kind| scene.platform == Platform::Aria && *kind != LOOSE_TEXT)
    }

    fn common_role(&self, scene: &Scene<'a>, id: Id) -> Option<&'a str> {
        let is_text = |role| {
            matches!(role, "generic" | "paragraph" | "fragment" | "document")
                || (is_inline(role) && role != "link")
        };
        scene.role(id).filter(|role| !is_text(role))
    }

    fn details(&self, scene: &Scene<'a>, id: Id) -> Vec<(&'static str, Value<'a>)> {
        DETAILS.into_iter().filter_map(|key| Some((key, scene.props(id).get(key)?))).collect()
    }

    fn texts(&self, scene: &Scene<'a>, id: Id, field: Field) -> Vec<&'a str> {
        let (props, role) = (scene.props(id), scene.kind(id));
        let name = || {
            let words = || {
                scene.descendants(id).filter_map(|id| scene.text(id)).collect::<Vec<_>>().join(" ")
            };
            props
                .string("name")
                .or_else(|| is_named_by_content(role).then(|| &*scene.arena.alloc_str(&words())))
        };
        let text = match field {
            Field::Text => own_text(scene, id),
            Field::Name => name(),
            Field::Label if matches!(role, "checkbox" | "radio" | "switch") => name(),
            Field::Label => props.string("name"),
            Field::Alt if role == "img" => props.string("name"),
            Field::Hint => props.string("description"),
            Field::Placeholder => props.string("placeholder"),
            Field::Value => {
                props.get("value").and_then(Value::as_text).or(is_field(role).then_some(""))
            }
            _ => None,
        };
        text.into_iter().collect()
    }

    fn state(&self, scene: &Scene<'a>, id: Id, state: State) -> Flag {
        let flag = Flag::of(scene.props(id).get(state.key()));
        let can_be_off = match state {
            State::Checked => matches!(
                scene.kind(id),
                "checkbox" | "radio" | "switch" | "menuitemcheckbox" | "menuitemradio"
            ),
            State::Expanded | State::Pressed => false,
            State::Disabled | State::Selected | State::Busy => true,
        };
        if can_be_off { flag.or_false() } else { flag }
    }

    fn handling(&self, _: &Scene<'a>, _: Id, _: &str) -> Handling {
        Handling::CannotTell("this kind of tree does not say what listens for events")
    }

    fn speaks_for_content(&self, scene: &Scene<'a>, id: Id) -> bool {
        let role = scene.kind(id);
        aria::has_presentational_children(role)
            || is_field(role)
            || matches!(role, "heading" | "link")
    }

    fn spoken_name(&self, scene: &Scene<'a>, id: Id) -> &'a str {
        if scene.speaks_for_content(id) || !is_named_by_content(scene.kind(id)) {
            scene.name(id)
        } else {
            ""
        }
    }

    fn level(&self, scene: &Scene<'a>, id: Id) -> Option<u32> {
        scene.props(id).get("level")?.as_text()?.parse().ok()
    }
}
