//! [`Subject`]: any tree, with its meaning worked out when it is first asked for.

use std::cell::OnceCell;

use super::{Scene, Scope, TextBlocks};
use crate::engine::tree::{Arena, Platform, Tree};

/// A tree that checks and rules are run on. What they work out about it, they work out once.
pub struct Subject<'a> {
    pub arena: &'a Arena,
    pub tree: Tree<'a>,
    scene: OnceCell<Scene<'a>>,
    read: OnceCell<TextBlocks<'a>>,
    drawn: OnceCell<TextBlocks<'a>>,
}

impl<'a> Subject<'a> {
    pub fn new(arena: &'a Arena, tree: Tree<'a>) -> Self {
        Self { arena, tree, scene: OnceCell::new(), read: OnceCell::new(), drawn: OnceCell::new() }
    }

    pub fn scene(&self) -> Option<&Scene<'a>> {
        let Tree::View(view) = self.tree else { return None };
        Some(self.scene.get_or_init(|| Scene::new(self.arena, view)))
    }

    /// All the text that may reach a user, for a check that it is not there.
    pub fn possibly_seen(&self) -> &TextBlocks<'a> {
        self.drawn.get_or_init(|| self.blocks(Scope::Drawn))
    }

    /// The text that does. React Native's navigators hide the screens that they cover in the same
    /// way as an icon is kept from screen readers, so there such text proves nothing.
    pub fn surely_seen(&self) -> &TextBlocks<'a> {
        match self.scene().map(|scene| scene.platform) {
            Some(Platform::Native | Platform::Custom) => {
                self.read.get_or_init(|| self.blocks(Scope::Read))
            }
            _ => self.possibly_seen(),
        }
    }

    fn blocks(&self, scope: Scope) -> TextBlocks<'a> {
        self.scene().map_or_else(
            || TextBlocks::within(self.arena, self.tree, scope),
            |scene| scene.read_blocks(scope),
        )
    }
}
