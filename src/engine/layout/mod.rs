//! React Native's layout with no device: where each node is on a screen, and what is painted there.
//!
//! ```text
//! nodes ─▶ build ─▶ flex ─▶ place ─▶ Layout ─▶ paint ─┬─▶ looks
//!            └─ text ─┘                               └─▶ picture
//! ```

mod build;
mod effects;
mod flex;
mod guess;
mod looks;
mod paint;
mod paragraphs;
mod parts;
mod picture;
mod place;
mod settings;
mod sight;
mod style;
mod text;
mod transform;
mod values;

use std::cell::OnceCell;

use build::{Builder, Described};
pub use effects::{Effect, Happening};
use guess::{Guess, Guesser};
use kurbo::Affine;
pub use kurbo::Rect;
pub use looks::{Looks, Stage, Staged, paint_alike};
pub use picture::Picture;
pub use settings::{FontReader, LayoutKeys, Settings};
pub use sight::{Behind, Cut};

use crate::engine::screen::Screen;
use crate::engine::tree::{Arena, Entry, Id, Nodes};

/// How many times a box may be worked out, on average. Real trees take fewer than ten.
const STEPS_PER_NODE: usize = 100;
const SPARE_STEPS: usize = 200_000;

/// Why there is no layout, where the steps ran out.
pub const TOO_INTRICATE: &str = "its flexible boxes are nested too deeply to lay out";

/// All that a layout depends on, besides the tree.
struct Surroundings<'s> {
    screen: Screen,
    settings: &'s Settings,
    guesser: Guesser,
}

impl Surroundings<'_> {
    fn size(&self) -> [f32; 2] {
        [self.screen.width as f32, self.screen.height as f32]
    }
}

/// A node that has a box. Lengths are in points.
pub struct Placed<'a> {
    /// From the screen's corner, on whole pixels, and around the box as it is transformed.
    pub bounds: Rect,
    /// What `onLayout` is given: from its parent's corner, on whole pixels.
    pub frame: Rect,
    /// Whether it is inside a view that is not modelled, which might scroll or hide it, or inside a text.
    pub is_in_mock: bool,
    /// From the screen's corner, before any rounding or transform.
    rect: Rect,
    /// The same without its border and padding, and with its margins.
    content: Rect,
    outer: Rect,
    transform: Affine,
    /// The part of the screen that the boxes around it let through.
    window: Rect,
    /// On each axis, the scroll view that can move it.
    scroller: [Option<Id>; 2],
    /// The modal, or the navigator's screen, that it is on.
    layer: Option<Id>,
    clips: bool,
    is_absolute: bool,
    is_rtl: bool,
    children: Vec<Id>,
    lines: Option<text::Lines>,
    spans: Vec<(Id, Vec<Entry<'a>>)>,
    described: Described<'a>,
}

/// A tree on one screen, with one guess for all that is not known.
pub struct Layout<'a> {
    pub screen: Screen,
    nodes: Nodes<'a>,
    placed: Vec<Option<Placed<'a>>>,
    roots: Vec<Id>,
    painting: OnceCell<paint::Painting<'a>>,
    grid: OnceCell<sight::Grid>,
}

/// A tree on one screen: one layout, or one for each guess. The likeliest is the first.
pub struct Layouts<'a>(Vec<Layout<'a>>);

impl<'a> Layouts<'a> {
    /// Nothing, if it is [`TOO_INTRICATE`].
    pub fn new(
        arena: &'a Arena,
        nodes: &Nodes<'a>,
        screen: Screen,
        settings: &Settings,
    ) -> Option<Self> {
        let mut all = Vec::new();
        for guess in [Guess::Likeliest, Guess::Small, Guess::Large] {
            let around = Surroundings { screen, settings, guesser: Guesser::new(guess) };
            all.push(Layout::new(arena, nodes, &around)?);
            if all.len() == 1 && !around.guesser.was_ever_used.get() {
                break;
            }
        }
        Some(Self(all))
    }

    pub fn likeliest(&self) -> &Layout<'a> {
        &self.0[0]
    }

    pub fn each(&self) -> impl Iterator<Item = &Layout<'a>> {
        self.0.iter()
    }

    /// The answer to a question, if no guess has a say in it.
    pub fn agreed<T: PartialEq>(&self, ask: impl Fn(&Layout<'a>) -> T) -> Option<T> {
        let answer = ask(&self.0[0]);
        self.0[1..].iter().all(|other| ask(other) == answer).then_some(answer)
    }

    /// Whether a node is modelled, and its box depends on nothing that is not.
    pub fn is_exact(&self, id: Id) -> bool {
        let of = |layout: &Layout| {
            let placed = layout.placed(id).filter(|placed| !placed.described.is_guessed)?;
            Some((placed.bounds, placed.lines()))
        };
        self.agreed(of).flatten().is_some()
    }
}

impl<'a> Layout<'a> {
    fn new(arena: &'a Arena, nodes: &Nodes<'a>, around: &Surroundings) -> Option<Self> {
        let count = nodes.all().len() + 1;
        let mut builder = Builder {
            arena,
            nodes,
            around,
            items: vec![Default::default(); count],
            solved: vec![Default::default(); count],
            described: (0..count).map(|_| Described::default()).collect(),
            modals: Vec::new(),
            steps: count * STEPS_PER_NODE + SPARE_STEPS,
        };
        builder.add_screen();
        let (placed, roots) = (builder.steps > 0).then(|| builder.place_all())?;
        let (painting, grid) = Default::default();
        Some(Self { screen: around.screen, nodes: nodes.clone(), placed, roots, painting, grid })
    }

    /// A nested text has no box, nor has what is not displayed.
    pub fn placed(&self, id: Id) -> Option<&Placed<'a>> {
        self.placed[id].as_ref()
    }

    /// The box of a node, or else of the nearest one around it.
    pub fn bounds_around(&self, id: Id) -> Option<Rect> {
        self.nodes.upward(id).find_map(|id| self.placed(id)).map(|placed| placed.bounds)
    }

    fn painting(&self) -> &paint::Painting<'a> {
        self.painting.get_or_init(|| paint::Painting::of(self))
    }

    fn screen_rect(&self) -> Rect {
        Rect::new(0.0, 0.0, self.screen.width, self.screen.height)
    }
}

impl Placed<'_> {
    /// For a text: how many lines it has, and whether `numberOfLines` left some out.
    pub fn lines(&self) -> Option<(usize, bool)> {
        let lines = self.lines.as_ref().filter(|_| self.described.part != parts::Part::Input)?;
        Some((lines.count(), lines.is_truncated))
    }

    /// Whether it or a box around it is transformed, as it would be at the start of an animation.
    pub fn is_transformed(&self) -> bool {
        self.transform != Affine::IDENTITY
    }
}
