//! [`Styling`]: what is kept of a tree's sheets, so that it can be styled again for one screen.
//!
//! A snapshot holds every condition. Checks and the audit need a page as somebody sees it.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::cascade::Cascade;
use super::conditions::{Browser, at_rules};
use super::element::Dom;
use super::matching::{self, Matches};
use super::resolve::{OUTSIDE, SUBJECT, outside};
use super::sheet::{Definition, Rule};
use super::sources::{Source, has_every_sheet};
use super::{family, unprefixed};
use crate::engine::screen::Screen;
use crate::engine::tree::{Arena, CSS, Child, Entries, Id, Node, Nodes, Value, Version};

/// Nobody's window is narrower or wider.
const WIDTHS: std::ops::RangeInclusive<f64> = 240.0..=7680.0;
/// Below this width, a screen is taken for a phone's, with no mouse.
const TABLET: f64 = 768.0;

#[derive(Clone, Copy)]
pub struct Styling<'a> {
    /// The tree before it was styled.
    pub(super) roots: &'a [Child<'a>],
    pub(super) sources: &'a [Source<'a>],
    /// Those that can match some element.
    pub(super) rules: &'a [Rule<'a>],
    pub(super) definitions: &'a [Definition<'a>],
    /// The props that its elements were given. Reading goes on to move nodes and to trim texts, but
    /// keeps the props where they are, so an element is known again by their address.
    pub(super) built: &'a [(Id, Entries<'a>)],
    /// A tree is styled again when a frame's page is read into it.
    pub(super) earlier: Option<&'a Styling<'a>>,
}

impl<'a> Styling<'a> {
    pub fn after(self, earlier: Option<&'a Self>) -> Self {
        Self { earlier, ..self }
    }
}

/// Which properties are asked about.
#[derive(Clone, Copy, PartialEq)]
pub enum Interest {
    /// Those that can change what is shown, said or legible.
    Meaning,
    EveryStyle,
}

/// A tree's rules, matched for a page that nobody touches.
pub struct AtRest<'a> {
    arena: &'a Arena,
    parts: Vec<(Styling<'a>, Dom<'a>, Matches<'a>)>,
    /// Those around the rules that are of interest.
    at_rules: BTreeSet<&'a str>,
}

impl<'a> AtRest<'a> {
    pub fn new(arena: &'a Arena, styling: &Styling<'a>, interest: Interest) -> Self {
        let mut page = Self { arena, parts: Vec::new(), at_rules: BTreeSet::new() };
        let all = std::iter::successors(Some(styling), |styling| styling.earlier);
        for &styling in all.filter(|styling| !styling.rules.is_empty()) {
            let dom = Dom::new(Nodes::new(styling.roots));
            let matches = matching::at_rest(arena, &dom, styling.sources, styling.rules);
            for rule in matches.selectors.iter().map(|selector| &styling.rules[selector.rule]) {
                let has_meaning = || !rule.declarations.iter().all(|one| only_places(one.property));
                if interest == Interest::EveryStyle || has_meaning() {
                    page.at_rules.extend(at_rules(rule.context.condition));
                }
            }
            page.parts.push((styling, dom, matches));
        }
        page
    }

    /// Which of the at-rules hold. Screens with the same answers show the same.
    pub fn answers(&self, screen: Screen) -> Vec<Option<bool>> {
        let browser = Browser::on(screen);
        self.at_rules.iter().map(|at_rule| browser.holds(at_rule)).collect()
    }

    /// The at-rules that no screen decides, such as container queries.
    pub fn undecided(&self) -> Vec<&'a str> {
        let browser = Browser::on(Screen::DESKTOP);
        self.at_rules.iter().copied().filter(|at_rule| browser.holds(at_rule).is_none()).collect()
    }

    /// A screen for each width that the CSS tells apart, the most usual first.
    pub fn widths(&self) -> impl Iterator<Item = Screen> {
        let browser = Browser::on(Screen::DESKTOP);
        self.at_rules.iter().for_each(|at_rule| _ = browser.holds(at_rule));
        let breakpoints = browser.breakpoints.take().into_iter().map(f64::round);
        let near = breakpoints.flat_map(|width| [width, width + 1.0, width - 1.0]);
        let widths = [Screen::DESKTOP.width, Screen::PHONE.width].into_iter().chain(near);
        let screens = widths.filter(|width| WIDTHS.contains(width)).map(|width| Screen {
            width,
            os: if width < TABLET { Screen::PHONE.os } else { None },
            ..Screen::DESKTOP
        });
        let mut seen = HashSet::new();
        screens.filter(move |&screen| seen.insert(self.answers(screen)))
    }

    /// `roots` with the styles of one screen, and no conditions. Of the undecided at-rules, only
    /// those in `assumed` hold.
    pub fn on(&self, screen: Screen, assumed: &[&str], roots: &'a [Child<'a>]) -> &'a [Child<'a>] {
        let (arena, browser) = (self.arena, Browser::on(screen));
        let (mut known, mut styles) = (HashMap::new(), HashMap::new());
        for (styling, dom, all) in &self.parts {
            let mut holds = |condition: &'a str| {
                *known.entry(condition).or_insert_with(|| {
                    at_rules(condition)
                        .all(|one| browser.holds(one).unwrap_or(assumed.contains(&one)))
                })
            };
            let applies: Vec<bool> = all
                .selectors
                .iter()
                .map(|one| holds(styling.rules[one.rule].context.condition))
                .collect();
            let applying =
                |own: &Vec<u32>| own.iter().copied().filter(|&at| applies[at as usize]).collect();
            let matches = Matches {
                selectors: all.selectors.clone(),
                of_node: all.of_node.iter().map(applying).collect(),
                generated: HashSet::new(),
            };
            let Styling { sources, rules, definitions, .. } = *styling;
            let has_every_sheet = has_every_sheet(&dom.nodes)
                && !definitions.iter().any(|one| one.head.starts_with("@import"));
            let version = Version::LATEST;
            let cascade = Cascade {
                arena,
                version,
                dom,
                sources,
                rules,
                definitions,
                matches: &matches,
                has_every_sheet,
                keeps_fallbacks: false,
            };
            let (css, _) = cascade.run();
            for &(id, props) in styling.built {
                let mut own = css[id];
                if dom.nodes.props(id).has(SUBJECT) {
                    own = own.with(arena, OUTSIDE, Value::Object(outside(arena, dom, &css, id)));
                }
                // What an earlier round styled is no business of a later one, such as a frame's.
                if !dom.nodes.props(id).has(CSS) {
                    styles.insert(props.address(), own);
                }
            }
        }
        restyled(arena, roots, &styles)
    }
}

fn restyled<'a>(
    arena: &'a Arena,
    children: &[Child<'a>],
    styles: &HashMap<usize, Entries<'a>>,
) -> &'a [Child<'a>] {
    arena.alloc_slice_fill_iter(children.iter().map(|&child| {
        let Child::Node(&node) = child else { return child };
        let node = match styles.get(&node.props.address()) {
            Some(css) if css.is_empty() => Node { props: node.props.without(arena, CSS), ..node },
            Some(&css) => node.with(arena, CSS, Value::Object(css)),
            None => node,
        };
        Child::Node(arena.alloc(Node { children: restyled(arena, node.children, styles), ..node }))
    }))
}

/// Whether a property only places, sizes or animates a box. Most media queries set nothing else.
fn only_places(property: &str) -> bool {
    matches!(
        family(property),
        "margin" | "padding" | "size" | "inset" | "flex" | "grid" | "corner" | "baseline" | "float"
    ) || matches!(
        family(property),
        "transition" | "animation" | "transform" | "scroll" | "cursor" | "z"
    ) || matches!(unprefixed(property), "line-height" | "text-align" | "content-visibility")
}
