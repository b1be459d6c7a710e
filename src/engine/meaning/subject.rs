//! [`Subject`]: any tree, with its meaning worked out when it is first asked for.

use std::cell::OnceCell;

use super::{Scene, TextBlocks};
use crate::engine::tree::{Arena, Tree};

/// A tree that checks and rules are run on. What they work out about it, they work out once.
pub struct Subject<'a> {
    pub arena: &'a Arena,
    pub tree: Tree<'a>,
    scene: OnceCell<Scene<'a>>,
    text_blocks: OnceCell<TextBlocks<'a>>,
}

impl<'a> Subject<'a> {
    pub fn new(arena: &'a Arena, tree: Tree<'a>) -> Self {
        Self { arena, tree, scene: OnceCell::new(), text_blocks: OnceCell::new() }
    }

    pub fn scene(&self) -> Option<&Scene<'a>> {
        let Tree::View(view) = self.tree else { return None };
        Some(self.scene.get_or_init(|| Scene::new(self.arena, view)))
    }

    pub fn text_blocks(&self) -> &TextBlocks<'a> {
        self.scene().map_or_else(
            || self.text_blocks.get_or_init(|| TextBlocks::of(self.arena, self.tree)),
            Scene::text_blocks,
        )
    }
}
