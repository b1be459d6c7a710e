//! What a user reads, hears and can do. A change of `style` or `props` has to leave it as it was.

use super::{Handling, Id, Scene, outline};
use crate::engine::css;
use crate::engine::tree::{Arena, Child, Entry, Node, Platform, Tree, View};

/// What a user gets of one node or text. Spaces are left out, since they follow the layout.
#[derive(PartialEq)]
pub struct Experience<'a> {
    role: Option<&'a str>,
    words: String,
    facts: Vec<Entry<'a>>,
    generated: [Option<String>; 2],
    is_heard: bool,
    is_seen: bool,
}

impl<'a> Experience<'a> {
    fn of(scene: &Scene<'a>, id: Id) -> Self {
        let role = scene.common_role(id);
        let name = || role.map_or("", |_| scene.spoken_name(id));
        let generated = |pseudo| css::generated_text(scene.props(id), pseudo);
        Self {
            role,
            words: scene.text(id).unwrap_or_else(name).split_whitespace().collect(),
            facts: scene.node(id).map(|_| outline::facts(scene, id)).unwrap_or_default(),
            generated: ["::before", "::after"].map(|pseudo| Some(generated(pseudo)?.trim().into())),
            is_heard: scene.hiding(id).is_none(),
            is_seen: scene.unseen(id).is_none(),
        }
    }

    /// Of every node and every word of a view, in order.
    pub fn of_tree(arena: &'a Arena, tree: Tree<'a>) -> Vec<Self> {
        let Tree::View(view) = tree else { return Vec::new() };
        let scene = Scene::new(arena, view);
        let counts = |&id: &Id| {
            scene.text(id).is_none_or(|text| !text.trim().is_empty())
                && !scene.kind(id).starts_with('@')
                && scene.parent(id).is_none_or(|parent| scene.kind(parent) != "style")
        };
        scene.all().filter(counts).map(|id| Self::of(&scene, id)).collect()
    }

    /// The same without the nodes that mean nothing, such as wrappers, and with whether a press on
    /// each would do anything.
    pub fn noticed_in(arena: &'a Arena, tree: Tree<'a>) -> Vec<(Self, Handling)> {
        let Tree::View(view) = tree else { return Vec::new() };
        let scene = Scene::new(arena, view);
        let noticed = |id| {
            let own = Self::of(&scene, id);
            let node = scene.text(id).and(scene.parent(id)).unwrap_or(id);
            let is_plain = own.role.is_none() && own.words.is_empty() && own.facts.is_empty();
            let takes_presses = super::native::is_pressable(scene.props(id));
            (!is_plain || takes_presses).then(|| (own, scene.handling(node, "press")))
        };
        scene.all().filter_map(noticed).collect()
    }

    /// Of a node by itself and of a word inside it, in a parent of some type.
    pub fn alone(
        arena: &'a Arena,
        platform: Platform,
        parent: &'a str,
        node: Node<'a>,
    ) -> [Self; 2] {
        let node = arena.alloc(Node { children: &[Child::Text("a")], ..node });
        let children = arena.alloc_slice_copy(&[Child::Node(node)]);
        let root = Child::Node(arena.alloc(Node { children, ..Node::empty(parent) }));
        let scene = Scene::new(arena, View { platform, roots: arena.alloc_slice_copy(&[root]) });
        [1, 2].map(|id| Self::of(&scene, id))
    }
}
