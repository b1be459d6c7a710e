//! What a user can see and reach of a layout: what is cut off, covered, or behind a text.

use foldhash::HashMap;
use kurbo::{Point, Rect};

use super::flex::{X, Y};
use super::paint::{Ink, Mark, pointer_events};
use super::parts::Part;
use super::values::Rgba;
use super::{Layout, Placed};
use crate::engine::css::Colour;
use crate::engine::tree::Id;

/// So many points of a letter or a control may be lost before anybody minds.
const SLACK: f64 = 1.0;
const CELL: f64 = 128.0;
const MOST_CELLS: i64 = 64;

/// How some of a text is lost.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cut {
    /// By `numberOfLines`.
    Ellipsis,
    /// By its own box, or by one around it with `overflow: "hidden"`.
    Clipped,
    OffScreen,
    /// All of it is clipped, as in a section that is folded.
    Hidden,
}

#[derive(PartialEq)]
pub enum Behind {
    /// The text's colour, and the one that it stands on.
    Colours([Colour; 2]),
    Picture,
    /// Nothing in the tree paints there, or the text has no colour of its own.
    Unknown,
}

/// Finds the marks at a point without going through all of them.
#[derive(Default)]
pub struct Grid {
    cells: HashMap<(i64, i64), Vec<usize>>,
    large: Vec<usize>,
    /// For each text, the marks of its first word and its last.
    words: HashMap<Id, [usize; 2]>,
}

fn cell(point: Point) -> (i64, i64) {
    ((point.x / CELL).floor() as i64, (point.y / CELL).floor() as i64)
}

impl Grid {
    fn of(marks: &[Mark]) -> Self {
        let mut grid = Self::default();
        for (at, mark) in marks.iter().enumerate() {
            if matches!(mark.ink, Ink::Text(_)) {
                grid.words.entry(mark.node).or_insert([at; 2])[1] = at;
            } else if mark.is_seen() && !matches!(mark.ink, Ink::Border { .. } | Ink::Shadow { .. })
            {
                let shown = mark.shown();
                let ((left, top), (right, bottom)) =
                    (cell(shown.origin()), cell((shown.x1, shown.y1).into()));
                if (right - left + 1).saturating_mul(bottom - top + 1) > MOST_CELLS {
                    grid.large.push(at);
                    continue;
                }
                for key in (left..=right).flat_map(|x| (top..=bottom).map(move |y| (x, y))) {
                    grid.cells.entry(key).or_default().push(at);
                }
            }
        }
        grid
    }

    /// Those that may be at a point and are in this part of the list, from the front to the back.
    fn near(&self, point: Point, part: std::ops::Range<usize>) -> impl Iterator<Item = usize> {
        let own = self.cells.get(&cell(point)).map_or(&[][..], Vec::as_slice);
        let mut lists = [own, &self.large].map(|list| {
            &list[list.partition_point(|&at| at < part.start)
                ..list.partition_point(|&at| at < part.end)]
        });
        std::iter::from_fn(move || {
            lists.iter_mut().max_by_key(|list| list.last().copied())?.split_off_last().copied()
        })
    }
}

impl<'a> Layout<'a> {
    fn grid(&self) -> &Grid {
        self.grid.get_or_init(|| Grid::of(&self.painting().marks))
    }

    /// The room that the tree's roots take.
    pub(super) fn extent(&self) -> Option<Rect> {
        let roots = self.roots.iter().filter_map(|&root| self.placed(root));
        roots.map(|placed| placed.outer).reduce(|a, b| a.union(b))
    }

    /// As far as a box can be and still be reached. A component that does not fill the screen may
    /// well be in a scroll view that its tree does not show.
    fn reach(&self, placed: &Placed) -> Rect {
        let fills = |root: &Id| {
            self.placed(*root)
                .is_some_and(|root| (root.outer.height() - self.screen.height).abs() < SLACK)
        };
        let [x, y] = [
            placed.scroller[X].is_some(),
            placed.scroller[Y].is_some() || !self.roots.iter().take(8).any(fills),
        ];
        let far = |is_open| if is_open { f64::MAX / 4.0 } else { 0.0 };
        self.screen_rect().inflate(far(x), far(y))
    }

    /// Nothing, for a text that can be read whole, and for an icon.
    pub fn cut(&self, id: Id) -> Option<Cut> {
        let placed = self.placed(id).filter(|placed| placed.described.part == Part::Text)?;
        let paragraph = placed.described.paragraph.as_ref().filter(|text| text.has_words())?;
        let lines = placed.lines.as_ref()?;
        let window = placed.window.intersect(placed.transform.transform_rect_bbox(placed.rect));
        let words = paragraph.words(lines, placed.content);
        let bodies = words.iter().filter(|word| !word.glyphs.is_empty()).map(|word| {
            let size = f64::from(paragraph.types[word.run].size) / self.screen.density;
            placed.transform.transform_rect_bbox(Rect {
                y0: word.baseline - 0.7 * size,
                y1: word.baseline,
                ..word.rect
            })
        });
        let whole = bodies.reduce(|a, b| a.union(b)).unwrap_or_default();
        let holds = |rect: Rect| rect.inflate(SLACK, SLACK).contains_rect(whole);
        match whole.intersect(window) {
            shown if shown.width().min(shown.height()) <= SLACK => Some(Cut::Hidden),
            _ if !holds(window) => Some(Cut::Clipped),
            _ if !holds(self.reach(placed)) => Some(Cut::OffScreen),
            _ => lines.is_truncated.then_some(Cut::Ellipsis),
        }
    }

    /// Whether the middle of a box is beyond the screen, where no scrolling brings it back.
    pub fn is_off_screen(&self, id: Id) -> bool {
        self.placed(id).is_some_and(|placed| {
            !placed.bounds.is_zero_area() && !self.reach(placed).contains(placed.bounds.center())
        })
    }

    /// Whether a box hangs over the bottom only as part of a tall component that has no frame of its
    /// own: it stands alone, or straight in a navigator's screen. A test puts a component so, where
    /// the app may have a scroll view around it.
    pub fn is_in_tall_component(&self, id: Id) -> bool {
        let screen = self.screen_rect().inflate(SLACK, SLACK);
        let bounds = |id| self.placed(id).map(|placed| placed.bounds);
        let hangs_over = |&id: &Id| bounds(id).is_none_or(|rect| rect.y1 > screen.y1);
        let Some(tallest) = self.nodes.upward(id).take_while(hangs_over).last() else {
            return false;
        };
        let is_tests = |frame: &Placed| {
            let is_bare = frame.content == frame.rect && frame.described.style.is_empty();
            (is_bare && frame.layer.is_some()) || (frame.children.len() == 1 && tallest != id)
        };
        bounds(id).is_some_and(|rect| rect.x0 >= screen.x0 && rect.x1 <= screen.x1)
            && self.nodes.parent(tallest).and_then(|frame| self.placed(frame)).is_none_or(is_tests)
    }

    /// What hides a box whole and takes its touches, however the screen is scrolled. What covers
    /// much of the screen, as a sheet or another screen does, is meant to.
    pub fn cover(&self, id: Id) -> Option<Id> {
        let (placed, marks, nodes) = (self.placed(id)?, &self.painting().marks, &self.nodes);
        let later = self.painting().starts[id]..marks.len();
        let lets_through = |node| pointer_events(nodes.props(node)).ends_with("none");
        let covers = |mark: &&Mark| {
            matches!(mark.ink, Ink::Fill([.., 255], _))
                && (mark.within.opacity, mark.within.is_doubtful) == (1.0, false)
                && mark.node != id
                && !nodes.descendants(id).contains(&mark.node)
                && mark.shown().inflate(SLACK, SLACK).contains_rect(placed.bounds)
                && mark.shown().area() < self.screen_rect().area() / 3.0
                && self
                    .placed(mark.node)
                    .is_some_and(|own| (own.scroller, own.layer) == (placed.scroller, placed.layer))
                && !nodes.upward(mark.node).any(lets_through)
        };
        let found =
            self.grid().near(placed.bounds.center(), later).map(|at| &marks[at]).find(covers);
        found.filter(|_| !placed.bounds.is_zero_area()).map(|mark| mark.node)
    }

    /// What is behind a text's first word or its last, whichever is harder to read.
    pub fn behind(&self, text: Id) -> Behind {
        let Some(words) = self.grid().words.get(&text) else { return Behind::Unknown };
        match words.map(|word| self.behind_word(word)) {
            [Behind::Colours(a), Behind::Colours(b)] => {
                let ratio = |[ink, ground]: [Colour; 2]| ink.over(ground).contrast(ground);
                Behind::Colours(if ratio(a) <= ratio(b) { a } else { b })
            }
            [Behind::Picture, _] | [_, Behind::Picture] => Behind::Picture,
            _ => Behind::Unknown,
        }
    }

    fn behind_word(&self, at: usize) -> Behind {
        let (marks, nodes) = (&self.painting().marks, &self.nodes);
        let (word, point) = (&marks[at], marks[at].bounds().center());
        let Ink::Text(letters) = &word.ink else { return Behind::Unknown };
        let scroller = |mark: &Mark| {
            nodes.upward(mark.node).find_map(|id| self.placed(id)).map(|own| own.scroller)
        };
        let own_scroller = scroller(word);
        let is_in_view =
            own_scroller.into_iter().flatten().flatten().all(|scroll| {
                self.placed(scroll).is_some_and(|scroll| scroll.bounds.contains(point))
            });
        let seen = |[red, green, blue, alpha]: Rgba, mark: &Mark| {
            Colour::from(csscolorparser::Color::from_rgba8(red, green, blue, alpha))
                .faded(mark.within.opacity.into())
        };
        let mut ground = Colour::CLEAR;
        for mark in self
            .grid()
            .near(point, 0..at)
            .map(|at| &marks[at])
            .filter(|mark| mark.shown().contains(point))
        {
            if !is_in_view && scroller(mark) != own_scroller {
                break;
            }
            let is_flat =
                self.placed(mark.node).is_none_or(|own| own.described.part != Part::Gradient);
            // Faded together, a text would not show its own background through.
            let is_alone = mark.within.opacity == 1.0 || word.within.opacity == 1.0;
            match mark.ink {
                Ink::Fill(colour, _) if is_flat && is_alone && !word.within.is_doubtful => {
                    ground = ground.over(seen(colour, mark))
                }
                _ => return Behind::Picture,
            }
            if ground.alpha() == 1.0 && letters.has_own_colour {
                return Behind::Colours([seen(letters.colour, word), ground]);
            }
        }
        Behind::Unknown
    }
}
