//! [`Looks`]: whether two trees paint the same.

use std::cell::OnceCell;

use foldhash::HashMap;
use kurbo::{Point, Rect};
use serde::{Deserialize, Serialize};

use super::effects::{Effect, Happening, greatest};
use super::paint::{Ink, Mark, is_unpainted};
use super::parts::Part;
use super::{Layout, Layouts, Settings};
use crate::engine::screen::{Screen, Screens};
use crate::engine::tree::{Arena, Child, Id, Nodes};

/// In points: more than the error of floats, and far less than a pixel.
const TOLERANCE: f64 = 0.02;
/// The [`weight`] of a tree past which a report does not wait for its layout.
const HEAVIEST: usize = 30_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Looks {
    Same,
    Different,
    #[default]
    Unknown,
}

/// What a project's trees are laid out with.
#[derive(Clone, Copy)]
pub struct Stage<'s> {
    pub screens: &'s Screens,
    pub settings: &'s Settings,
}

/// A tree that is laid out on each screen when that is first needed.
pub struct Staged<'s, 'a> {
    arena: &'a Arena,
    settings: &'s Settings,
    roots: &'a [Child<'a>],
    screens: Vec<(&'s str, Screen)>,
    layouts: Vec<OnceCell<Option<Layouts<'a>>>>,
}

impl<'s, 'a> Staged<'s, 'a> {
    pub fn new(arena: &'a Arena, stage: Stage<'s>, roots: &'a [Child<'a>]) -> Self {
        let screens = stage.screens.for_layout();
        let layouts = screens.iter().map(|_| OnceCell::new()).collect();
        Self { arena, settings: stage.settings, roots, screens, layouts }
    }

    /// The number and the name of this screen, or else of the first.
    pub fn screen_named(&self, name: Option<&str>) -> (usize, &'s str) {
        let at = self.screens.iter().position(|(own, _)| Some(*own) == name).unwrap_or(0);
        (at, self.screens[at].0)
    }

    /// Nothing, for a tree that is too large or too intricate.
    pub fn on(&self, screen: usize) -> Option<&Layouts<'a>> {
        let lay_out = || {
            let nodes = (weight(self.roots) <= HEAVIEST).then(|| Nodes::new(self.roots))?;
            Layouts::new(self.arena, &nodes, self.screens[screen].1, self.settings)
        };
        self.layouts[screen].get_or_init(lay_out).as_ref()
    }

    /// The two trees' layouts on a screen, guess by guess.
    fn pairs<'p>(&'p self, new: &'p Self, screen: usize) -> Option<Vec<[&'p Layout<'a>; 2]>> {
        let sides = [&self.on(screen)?.0, &new.on(screen)?.0];
        let pair = |guess: usize| sides.map(|side| &side[guess.min(side.len() - 1)]);
        Some((0..sides[0].len().max(sides[1].len())).map(pair).collect())
    }

    pub fn looks(&self, new: &Self) -> Looks {
        if paint_alike(self.roots, new.roots) {
            return Looks::Same;
        }
        let mut looks = Looks::Same;
        for screen in 0..self.layouts.len() {
            let Some(pairs) = self.pairs(new, screen) else { return Looks::Unknown };
            if pairs.iter().all(|&pair| are_same(pair)) {
                continue;
            }
            if pairs.iter().all(|&pair| surely_differ(pair)) {
                return Looks::Different;
            }
            looks = Looks::Unknown;
        }
        looks
    }

    /// For two trees that look different. `partners` has the new node for each old one.
    pub fn effect(&self, new: &Self, partners: &[Option<Id>]) -> Option<Effect> {
        let mut found: Option<Effect> = None;
        for (screen, (name, _)) in self.screens.iter().enumerate() {
            let Some(mut effect) = greatest(&self.pairs(new, screen)?, partners) else { continue };
            // How far things move on the other screens is no news.
            let is_news = |known: &Effect| {
                known.happening.weight() < effect.happening.weight()
                    && effect.happening.loses_text()
            };
            let stands = |known: &Effect| {
                known.happening == Happening::NothingMoves && effect.happening != known.happening
            };
            let is_first = screen == 0 || effect.happening != Happening::NothingMoves;
            if found.as_ref().map_or(is_first, |known| is_news(known) || stands(known)) {
                effect.screen = (screen > 0).then(|| (*name).to_owned());
                found = Some(effect);
            }
        }
        found
    }
}

/// Its nodes, and one more for every ten bytes of its text.
fn weight(children: &[Child]) -> usize {
    let of = |child: &Child| match child {
        Child::Node(node) => 1 + weight(node.children),
        Child::Text(text) => text.len() / 10,
    };
    children.iter().map(of).sum()
}

/// Whether they differ only in props that paint nothing, which takes no layout to see.
pub fn paint_alike(old: &[Child], new: &[Child]) -> bool {
    old.len() == new.len()
        && old.iter().zip(new).all(|pair| match pair {
            (Child::Node(old), Child::Node(new)) => {
                let part = Part::of(old);
                let [was, is] = [old, new]
                    .map(|node| node.props.iter().filter(move |&entry| !is_unpainted(part, entry)));
                old.kind == new.kind && was.eq(is) && paint_alike(old.children, new.children)
            }
            (old, new) => old == new,
        })
}

/// Three corners, which also tell how it is turned, and two of the part that is shown.
fn place_of(mark: &Mark) -> [Point; 5] {
    let (Rect { x0, y0, x1, y1 }, shown) = (mark.rect, mark.shown());
    let [a, b, c] =
        [(x0, y0), (x1, y0), (x0, y1)].map(|corner| mark.within.transform * Point::from(corner));
    [a, b, c, shown.origin(), Point::new(shown.x1, shown.y1)]
}

fn are_alike(old: &Mark, new: &Mark) -> bool {
    let is_near = |(a, b): (Point, Point)| (a.x - b.x).abs().max((a.y - b.y).abs()) <= TOLERANCE;
    old.identity == new.identity
        && (old.within.opacity - new.within.opacity).abs() < 0.002
        && place_of(old).into_iter().zip(place_of(new)).all(is_near)
}

/// What round corners around a mark cut off it.
fn corners(layout: &Layout, mark: &Mark) -> u64 {
    let clip = mark.within.clip.map(|at| &layout.painting().clips[at]);
    let cuts = |clip: &&super::paint::Clip| {
        !matches!(mark.ink, Ink::None) && !clip.uncut.contains_rect(mark.bounds())
    };
    clip.filter(cuts).map_or(0, |clip| clip.corners)
}

fn are_same([old, new]: [&Layout; 2]) -> bool {
    let [was, is] = [old, new].map(|layout| &layout.painting().marks);
    was.len() == is.len()
        && was.iter().zip(is).all(|(a, b)| {
            are_alike(a, b)
                && a.within.context == b.within.context
                && corners(old, a) == corners(new, b)
        })
}

/// Whether one of them surely paints something that the other does not.
fn surely_differ([old, new]: [&Layout; 2]) -> bool {
    [[old, new], [new, old]].into_iter().any(|[own, other]| {
        let key = |mark: &Mark| {
            (mark.identity, mark.bounds().x0.floor() as i64, mark.bounds().y0.floor() as i64)
        };
        let mut others: HashMap<_, Vec<&Mark>> = HashMap::default();
        other
            .painting()
            .marks
            .iter()
            .for_each(|mark| others.entry(key(mark)).or_default().push(mark));
        let has_twin = |mark: &Mark| {
            let (identity, x, y) = key(mark);
            let around =
                [0, -1, 1].into_iter().flat_map(|a| [0, -1, 1].map(|b| (identity, x + a, y + b)));
            let is_rounded = |layout, mark| corners(layout, mark) != 0;
            let mut near = around.filter_map(|key| others.get(&key)).flatten();
            near.any(|twin| {
                are_alike(mark, twin) && is_rounded(own, mark) == is_rounded(other, twin)
            })
        };
        own.painting()
            .marks
            .iter()
            .any(|mark| mark.is_seen() && !mark.within.is_doubtful && !has_twin(mark))
    })
}
