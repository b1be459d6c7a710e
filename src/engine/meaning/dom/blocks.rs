//! Text blocks in the DOM: inline content, up to a block boundary.

use super::attributes::Element;
use super::tags;
use crate::engine::meaning::{Id, Scene, Scope, TextBlocks};

pub fn read(scene: &Scene, text_blocks: &mut TextBlocks) {
    read_children(scene, None, 0, text_blocks);
    text_blocks.end_block(0);
}

/// `depth` is that of the block that the children's text belongs to.
fn read_children(scene: &Scene, parent: Option<Id>, depth: usize, text_blocks: &mut TextBlocks) {
    let display = parent.and_then(|parent| Element::at(scene, parent).keyword("display"));
    let stacks =
        display.is_some_and(|display| display.ends_with("flex") || display.ends_with("grid"));
    let is_sentence = scene
        .children(parent)
        .any(|child| scene.text(child).is_some_and(|text| !text.trim().is_empty()));
    for id in scene.children(parent) {
        let element = Element::at(scene, id);
        if let Some(text) = scene.text(id) {
            text_blocks.add(scene, id, text);
        } else if element.tag == "br" {
            text_blocks.add(scene, id, " ");
        } else if tags::is_never_shown(element.tag) {
            continue;
        } else if stacks || stands_apart(scene, id, is_sentence) {
            text_blocks.end_block(depth);
            if element.is_text_button() {
                text_blocks.add(scene, id, element.get("value").unwrap_or_default());
            }
            let is_field = element.is_typed_into();
            if is_field {
                text_blocks.add_field(scene, id, element.input_type() == "password");
            }
            // What was typed into a textarea takes the place of its content.
            if !is_field || text_blocks.scope == Scope::Texts {
                read_children(scene, Some(id), scene.depth(id), text_blocks);
            }
            text_blocks.end_block(scene.depth(id));
        } else {
            read_children(scene, Some(id), depth, text_blocks);
        }
    }
}

fn stands_apart(scene: &Scene, id: Id, is_in_sentence: bool) -> bool {
    let element = Element::at(scene, id);
    match element.keyword("display") {
        Some("inline" | "contents") => tags::is_box_tag(element.tag),
        Some(display) if display != "none" && !display.starts_with("inline") => true,
        // Nothing says how a component or a custom element is laid out, so its company decides.
        _ if element.tag == crate::engine::tree::SHADOW_ROOT
            && scene.version.knows_shadow_roots() =>
        {
            false
        }
        _ if tags::is_component(element.tag) || element.tag.contains('-') => {
            let is_content = |child| {
                scene.text(child).is_some() || scene.kind(child) == crate::engine::tree::SHADOW_ROOT
            };
            !is_in_sentence && scene.children(id).any(is_content)
        }
        _ => tags::is_block_tag(element.tag) || tags::is_box_tag(element.tag),
    }
}
