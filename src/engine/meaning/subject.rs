//! [`Subject`]: a tree that checks and rules are run on, as each screen shows it.

use std::cell::OnceCell;
use std::sync::Arc;

use super::gaps::{self, Gap, PlacedGap};
use super::{Scene, Scope, TextBlocks};
use crate::engine::css::{AtRest, Interest};
use crate::engine::layout;
use crate::engine::read::NamedTree;
use crate::engine::screen::{Screen, Screens};
use crate::engine::tree::{Arena, Platform, Tree, View};

/// Each costs a run of every check. Real design systems tell ten or so apart.
const MOST_WIDTHS: usize = 32;
/// How many container queries are each tried alone.
const MOST_ASSUMPTIONS: usize = 8;

/// What is worked out about it is worked out once, when it is first asked for.
pub struct Subject<'a> {
    pub arena: &'a Arena,
    pub found: NamedTree<'a>,
    screens: Vec<(&'a str, Screen)>,
    for_layout: Vec<(&'a str, Screen)>,
    /// The tree as it was read, with every condition.
    pub whole: Showing<'a>,
    /// For each [`Interest`], and then for layout.
    showings: [OnceCell<Option<Vec<Showing<'a>>>>; 3],
}

/// A tree on one screen. All the showings of a tree have the same nodes, with the same numbers.
pub struct Showing<'a> {
    pub arena: &'a Arena,
    pub tree: Tree<'a>,
    screen: Option<Screen>,
    layout: Option<Arc<layout::Settings>>,
    /// The screen's name, or else its width.
    name: &'a str,
    /// What else the screen may show, if some of the conditions that nothing here decides hold.
    pub alternatives: Vec<Showing<'a>>,
    known_gap: Option<PlacedGap>,
    gaps: OnceCell<Vec<PlacedGap>>,
    scene: OnceCell<Scene<'a>>,
    read: OnceCell<TextBlocks<'a>>,
    drawn: OnceCell<TextBlocks<'a>>,
}

impl<'a> Subject<'a> {
    pub fn new(
        arena: &'a Arena,
        found: NamedTree<'a>,
        screens: &Screens,
        layout: &Arc<layout::Settings>,
    ) -> Self {
        let suiting = match found.tree {
            Tree::View(view) => screens.suiting(view.platform),
            _ => Vec::new(),
        };
        let kept = |(name, screen)| (&*arena.alloc_str(name), screen);
        let for_layout = found.tree.native_roots().map(|_| screens.for_layout());
        let for_layout = for_layout.into_iter().flatten().map(kept).collect();
        let screens: Vec<_> = suiting.into_iter().map(kept).collect();
        let whole = Showing {
            screen: screens.first().map(|(_, screen)| *screen),
            layout: Some(layout.clone()),
            known_gap: gaps::of_coverage(found.coverage),
            ..Showing::new(arena, found.tree)
        };
        Self { arena, found, screens, for_layout, whole, showings: Default::default() }
    }

    /// Whether the project names its screens, so that all has to hold on each of them.
    pub fn has_stated_screens(&self) -> bool {
        !self.screens.is_empty()
    }

    /// One for each screen. With none stated, one for each width that the CSS tells apart.
    pub fn showings(&self, interest: Interest) -> &[Showing<'a>] {
        let styled = self.showings[interest as usize].get_or_init(|| self.styled(interest));
        styled.as_deref().unwrap_or(std::slice::from_ref(&self.whole))
    }

    /// The same for the rules that lay React Native out, which with no screen stated also try large text.
    pub fn showings_for_layout(&self) -> &[Showing<'a>] {
        let on_phones = self.showings[2].get_or_init(|| self.on_phones(&self.for_layout));
        on_phones.as_deref().unwrap_or_else(|| self.showings(Interest::Meaning))
    }

    fn on_phones(&self, screens: &[(&'a str, Screen)]) -> Option<Vec<Showing<'a>>> {
        let showing = |&(name, screen)| Showing {
            screen: Some(screen),
            name,
            known_gap: self.whole.known_gap,
            ..self.whole.of_other(self.found.tree)
        };
        (self.is_react_native() && screens.len() > 1).then(|| screens.iter().map(showing).collect())
    }

    fn is_react_native(&self) -> bool {
        self.found.tree.native_roots().is_some()
    }

    fn styled(&self, interest: Interest) -> Option<Vec<Showing<'a>>> {
        if self.is_react_native() {
            return self.on_phones(&self.screens);
        }
        let (arena, Tree::View(view)) = (self.arena, self.found.tree) else { return None };
        let page = AtRest::new(arena, self.found.styling?, interest);
        let mut screens = self.screens.clone();
        let mut known_gap = self.whole.known_gap;
        if screens.is_empty() {
            let named = |screen: Screen| (&*arena.alloc_str(&screen.width.to_string()), screen);
            screens.extend(page.widths().take(MOST_WIDTHS + 1).map(named));
            if screens.len() > MOST_WIDTHS {
                known_gap.get_or_insert((Gap::TooManyWidths, None));
            }
        }
        let undecided = page.undecided();
        let each_alone = undecided.chunks(1).take(MOST_ASSUMPTIONS);
        let assumptions: Vec<&[&str]> =
            each_alone.chain((undecided.len() > 1).then_some(&undecided[..])).collect();
        let showings = screens.into_iter().map(|(name, screen)| {
            let assuming = |assumed: &[&str]| {
                let tree = Tree::View(View { roots: page.on(screen, assumed, view.roots), ..view });
                Showing { screen: Some(screen), name, known_gap, ..Showing::new(arena, tree) }
            };
            Showing {
                alternatives: assumptions.iter().map(|one| assuming(one)).collect(),
                ..assuming(&[])
            }
        });
        Some(showings.collect())
    }

    /// Says which screens something is so on, given their places among `all`. Where it
    /// is so on all that there may be, nothing needs saying.
    pub fn naming(&self, all: &[Showing], places: &[usize]) -> Option<String> {
        if self.is_react_native() && places.len() == all.len() {
            return None;
        }
        let names = places.iter().map(|&at| all[at].name).filter(|name| !name.is_empty());
        if self.has_stated_screens() {
            let names: Vec<String> = names.map(|name| format!("\"{name}\"")).collect();
            (!names.is_empty()).then(|| format!("on {}", names.join(" and ")))
        } else {
            let first = names.into_iter().next().filter(|_| places.len() < all.len());
            first.map(|width| format!("at {width} px wide"))
        }
    }
}

impl<'a> Showing<'a> {
    fn new(arena: &'a Arena, tree: Tree<'a>) -> Self {
        let (alternatives, gaps, scene, read, drawn) = Default::default();
        let (screen, layout, name, known_gap) = (None, None, "", None);
        Self {
            arena,
            tree,
            screen,
            layout,
            name,
            alternatives,
            known_gap,
            gaps,
            scene,
            read,
            drawn,
        }
    }

    /// Another form of the tree, such as one with its secrets hidden, on the same screen.
    pub fn of_other(&self, tree: Tree<'a>) -> Self {
        Self { screen: self.screen, layout: self.layout.clone(), ..Self::new(self.arena, tree) }
    }

    pub fn scene(&self) -> Option<&Scene<'a>> {
        let Tree::View(view) = self.tree else { return None };
        Some(
            self.scene
                .get_or_init(|| Scene::new(self.arena, view).on(self.screen, self.layout.clone())),
        )
    }

    pub fn gaps(&self) -> &[PlacedGap] {
        self.gaps.get_or_init(|| {
            self.known_gap
                .into_iter()
                .chain(self.scene().into_iter().flat_map(gaps::in_scene))
                .collect()
        })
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
