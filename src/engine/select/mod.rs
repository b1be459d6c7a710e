//! [`Selector`]: Testing Library's queries, as data that runs on any platform.

mod expected;
mod explain;
mod keys;
pub mod nearest;
pub mod pattern;
mod places;
mod platforms;
pub mod suggest;

pub use expected::{Expected, lookup};
pub use keys::{SelectorKeys, Usage};
use pattern::Pattern;

use crate::engine::css::Interest;
use crate::engine::meaning::{Field, Flag, Handling, Hiding, Id, Scene, State, roles};
use crate::engine::problem::Site;
use crate::engine::tree::Platform;

#[derive(Debug)]
pub struct Selector {
    /// All have to hold. The cheap ones come first.
    tests: Vec<Test>,
    within: Option<Box<Selector>>,
    containing: Option<Box<Selector>>,
    truncated: Option<bool>,
    beside: Vec<(places::Side, Selector)>,
    handles: Option<String>,
    include_hidden: Option<bool>,
    pub count: Count,
    /// With a `count` it gives Testing Library's own number, even where a user would count otherwise.
    has_count: bool,
    pub site: Site,
    /// As it was written, on one line.
    pub text: String,
}

#[derive(Debug)]
enum Test {
    Role(String),
    /// A role in any platform's spelling.
    RoleLike(String),
    State(State, bool),
    Level(u32),
    Visible(bool),
    Prop(String, Expected),
    Style(String, Expected),
    Field(Field, Pattern),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    pub min: usize,
    pub max: Option<usize>,
}

impl Count {
    pub const SOME: Self = Self { min: 1, max: None };
    pub const NONE: Self = Self { min: 0, max: Some(0) };
    pub const ONE: Self = Self { min: 1, max: Some(1) };

    pub fn allows(self, found: usize) -> bool {
        found >= self.min && self.max.is_none_or(|max| found <= max)
    }
}

/// A node that matches, if only the tree told its state, or whether it handles the event.
#[derive(Clone, Copy, Debug)]
pub struct CannotTell {
    pub node: Id,
    pub why: &'static str,
}

impl Selector {
    /// The matching nodes in document order, in time linear in the size of the tree.
    /// `include_hidden` is what the check or the outer selector says.
    pub fn find(&self, scene: &Scene, include_hidden: bool) -> Result<Vec<Id>, CannotTell> {
        let include_hidden = self.include_hidden.unwrap_or(include_hidden);
        let text = self.text_matches(scene);
        let is_candidate = |&id: &Id| {
            scene.node(id).is_some()
                && self.tests.iter().all(|test| match test {
                    Test::Field(Field::Text, _) => text[id],
                    // A name goes with the role that it was worked out for.
                    Test::Field(Field::Name, name)
                        if matches!(self.tests[0], Test::Role(_))
                            && scene.role(id) != scene.library_role(id) =>
                    {
                        scene.texts(id, Field::Name).last().is_some_and(|own| name.matches(own))
                    }
                    Test::State(state, _) if scene.unwritten(id, *state).is_some() => true,
                    _ => test.holds(scene, id),
                })
                && (include_hidden || self.hiding(scene, id).is_none())
        };
        let mut found: Vec<Id> = scene.all().filter(is_candidate).collect();
        if let Some(scope) = self.within.as_ref().filter(|_| !found.is_empty()) {
            let inside = self.inside(scene, &scope.find(scene, include_hidden)?);
            found.retain(|&id| inside[id]);
        }
        if let Some(content) = self.containing.as_ref().filter(|_| !found.is_empty()) {
            let matches = content.find(scene, include_hidden)?;
            found.retain(|&id| content.count.allows(count_in(&matches, scene.descendants(id))));
        }
        self.keep_placed(scene, &mut found, include_hidden)?;
        for test in &self.tests {
            if let Test::State(state, _) = test
                && let Some(doubt) = found.iter().find_map(|&node| {
                    Some(CannotTell { node, why: scene.unwritten(node, *state)? })
                })
            {
                return Err(doubt);
            }
        }
        let Some(event) = &self.handles else { return Ok(found) };
        let handles = |node: Id| match scene.handling(node, event) {
            Handling::Handled => Some(Ok(node)),
            Handling::Unhandled(_) => None,
            Handling::CannotTell(why) => Some(Err(CannotTell { node, why })),
        };
        found.into_iter().filter_map(handles).collect()
    }

    fn hiding(&self, scene: &Scene, id: Id) -> Option<Hiding> {
        scene
            .library_hiding(id)
            .or_else(|| if self.has_count { None } else { scene.closed_part(id) })
    }

    /// Whether what a tree lacks inside `node` could match, were it there.
    pub fn reaches_into(&self, scene: &Scene, node: Id) -> bool {
        let Some(scope) = &self.within else { return true };
        let is_near = |&scope: &Id| scene.upward(node).any(|at| at == scope);
        scope
            .find(scene, true)
            .map_or(true, |scopes| scopes.is_empty() || scopes.iter().any(is_near))
    }

    /// Which of a page's styles it takes to judge it.
    pub fn interest(&self) -> Interest {
        let mut inner = self.within.iter().chain(&self.containing);
        let asks_for_style = self.tests.iter().any(|test| matches!(test, Test::Style(..)))
            || inner.any(|inner| inner.interest() == Interest::EveryStyle);
        if asks_for_style { Interest::EveryStyle } else { Interest::Meaning }
    }

    /// Which nodes the `text` key matches. In React Native only the deepest match counts.
    fn text_matches(&self, scene: &Scene) -> Vec<bool> {
        let Some(test) = self.tests.iter().find(|test| matches!(test, Test::Field(Field::Text, _)))
        else {
            return Vec::new();
        };
        let mut matches: Vec<bool> = scene.all().map(|id| test.holds(scene, id)).collect();
        let mut next_match = usize::MAX;
        for id in scene.all().rev().filter(|_| scene.platform == Platform::Native) {
            if matches[id] {
                // With a role as well, the node that is meant is the one with that role.
                matches[id] = self.role().is_some() || !scene.descendants(id).contains(&next_match);
                next_match = id;
            }
        }
        matches
    }

    /// Which nodes lie inside one of `scopes`. DOM Testing Library lets a text match the scope itself.
    fn inside(&self, scene: &Scene, scopes: &[Id]) -> Vec<bool> {
        let counts_scope = scene.platform == Platform::Dom && self.pattern(Field::Text).is_some();
        let (mut inside, mut done) = (vec![false; scene.all().len()], 0);
        for &scope in scopes {
            let (start, end) = (scope + usize::from(!counts_scope), scene.descendants(scope).end);
            inside[start.max(done).min(end)..end].fill(true);
            done = done.max(end);
        }
        inside
    }

    fn pattern(&self, wanted: Field) -> Option<&Pattern> {
        self.tests.iter().find_map(|test| match test {
            Test::Field(field, pattern) if *field == wanted => Some(pattern),
            _ => None,
        })
    }

    fn role(&self) -> Option<&str> {
        self.tests.iter().find_map(|test| match test {
            Test::Role(role) | Test::RoleLike(role) => Some(role.as_str()),
            _ => None,
        })
    }
}

/// How many of the sorted `ids` are in `range`.
fn count_in(ids: &[Id], range: std::ops::Range<Id>) -> usize {
    ids.partition_point(|&id| id < range.end) - ids.partition_point(|&id| id < range.start)
}

impl Test {
    fn holds(&self, scene: &Scene, id: Id) -> bool {
        match self {
            Self::Role(role) if role == "image" && scene.platform != Platform::Dom => {
                scene.library_role(id) == Some("img")
            }
            // Testing Library does not know the `search` element yet.
            Self::Role(role) => {
                scene.library_role(id).or_else(|| scene.role(id).filter(|own| *own == "search"))
                    == Some(role)
            }
            Self::RoleLike(role) => {
                let own = scene
                    .common_role(id)
                    .or_else(|| scene.role(id).filter(|own| roles::is_silent(own)));
                own == Some(role)
                    || (scene.platform == Platform::Dom
                        && scene.library_role(id).map(roles::common) == Some(role))
            }
            Self::State(state, wanted) => scene.state(id, *state) == Flag::Is(*wanted),
            Self::Level(level) => scene.level(id) == Some(*level),
            Self::Visible(wanted) => scene.unseen(id).is_none() == *wanted,
            Self::Prop(key, expected) => {
                expected.matches_attribute(scene.prop(id, key), scene.platform)
            }
            Self::Style(key, expected) => {
                let actual = scene.style(id, key);
                expected.matches_attribute(actual, scene.platform)
                    || expected.is_same_colour(actual)
            }
            Self::Field(Field::Name, pattern) => {
                names(scene, id).iter().any(|name| pattern.matches(name))
            }
            Self::Field(field, pattern) => {
                scene.texts(id, *field).iter().any(|text| pattern.matches(text))
            }
        }
    }
}

/// The names that find a node: the standard's and Testing Library's. A placeholder is only a last
/// resort in the one, and no name in the other, so it does not count where they differ.
fn names<'a>(scene: &Scene<'a>, id: Id) -> &'a [&'a str] {
    match scene.texts(id, Field::Name) {
        [standard, library @ ..]
            if !library.is_empty() && scene.texts(id, Field::Placeholder) == [*standard] =>
        {
            library
        }
        all => all,
    }
}
