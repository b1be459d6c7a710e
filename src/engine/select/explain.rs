//! Why a selector did not find what it should: the nearest miss, and its reason.

use super::{CannotTell, Count, Selector, Test, count_in, nearest};
use crate::engine::meaning::{
    Field, Flag, Handling, Hiding, Id, Scene, quoting, roles, stated_role,
};
use crate::engine::snapshot::{inline, quote};
use crate::engine::tree::{Platform, lookalike};
use crate::engine::words;

/// How many matches a message lists.
const LISTED: usize = 3;

/// What went wrong, and a note on the nearest miss.
pub type Miss = (String, Option<String>);

impl Selector {
    /// The matches, if their number is one that `count` allows.
    pub fn expect(
        &self,
        scene: &Scene,
        include_hidden: bool,
        count: Count,
    ) -> Result<Vec<Id>, Miss> {
        let include_hidden = self.include_hidden.unwrap_or(include_hidden);
        let found =
            self.find(scene, include_hidden).map_err(|doubt| self.cannot_tell(scene, doubt))?;
        // Nothing can be said about the inside of what is not there.
        if let Some(scope) = self.within.as_ref().filter(|_| found.is_empty()) {
            scope
                .expect(scene, include_hidden, Count::SOME)
                .map_err(|(message, note)| (format!("for `within`, {message}"), note))?;
        }
        if count.allows(found.len()) {
            return Ok(found);
        }
        let wanted = match count {
            Count::NONE => "none should".into(),
            Count { min, max: Some(max) } if min == max => format!("{min} should"),
            Count { min, .. } if found.len() < min => format!("at least {min} should"),
            Count { max, .. } => format!("at most {} should", max.unwrap_or_default()),
        };
        Err(match found.len() {
            0 => (
                format!("nothing matches {}", self.text),
                Some(self.nearest_miss(scene, include_hidden)),
            ),
            n => {
                let verb = if n == 1 { "matches" } else { "match" };
                let more =
                    if n > LISTED { format!("; and {} more", n - LISTED) } else { String::new() };
                let listed: Vec<_> =
                    found.iter().take(LISTED).map(|&id| scene.locate(id).to_string()).collect();
                let hidden = self.find(scene, true).map_or(0, |all| all.len().saturating_sub(n));
                let hidden = if hidden > 0 && n < count.min {
                    format!(" ({hidden} more would, if they were not hidden)")
                } else {
                    String::new()
                };
                (
                    format!("{} {verb} {}, and {wanted}", words::count(n, "node"), self.text),
                    Some(format!("found: {}{more}{hidden}", listed.join("; "))),
                )
            }
        })
    }

    pub fn cannot_tell(&self, scene: &Scene, doubt: CannotTell) -> Miss {
        (
            format!("cannot tell whether {} matches {}", scene.locate(doubt.node), self.text),
            Some(doubt.why.to_owned()),
        )
    }

    fn nearest_miss(&self, scene: &Scene, include_hidden: bool) -> String {
        let nodes = scene.all().filter(|&id| scene.node(id).is_some());
        // Of two that are as close, the later is the deeper, and one that can be met is the better.
        let scored = nodes.map(|id| {
            (
                self.closeness(scene, id)
                    + if scene.library_hiding(id).is_none() { 0.01 } else { 0.0 },
                id,
            )
        });
        let best = scored
            .reduce(|best, next| if next.0 > best.0 { next } else { best })
            .filter(|(score, _)| *score > 0.5);
        let has_text = |id: Id| {
            self.pattern(Field::Text)
                .is_none_or(|text| scene.texts(id, Field::Text).iter().any(|own| text.matches(own)))
        };
        if let Some(split) =
            self.split_text(scene).filter(|_| best.is_none_or(|(_, id)| !has_text(id)))
        {
            return split;
        }
        let Some((_, id)) = best else { return self.what_there_is(scene) };
        let mut reasons: Vec<String> = self
            .tests
            .iter()
            .filter(|test| !test.holds(scene, id))
            .map(|test| test.why_not(scene, id))
            .collect();
        if let Some(hiding) = self.hiding(scene, id).filter(|_| !include_hidden) {
            reasons.push(format!(
                "{}; `include_hidden = true` would count it",
                hidden_by(scene, id, hiding)
            ));
        }
        if let Some(scope) = self.within.as_ref().filter(|scope| {
            scope.find(scene, include_hidden).is_ok_and(|all| !self.inside(scene, &all)[id])
        }) {
            reasons.push(format!("it is not within {}", scope.text));
        }
        if let Some((content, Ok(all))) =
            self.containing.as_ref().map(|content| (content, content.find(scene, include_hidden)))
        {
            let inside = count_in(&all, scene.descendants(id));
            reasons.extend(
                (!content.count.allows(inside))
                    .then(|| format!("it contains {inside} of {}", content.text)),
            );
        }
        if let Some(Handling::Unhandled(why)) =
            self.handles.as_ref().map(|event| scene.handling(id, event))
        {
            reasons.push(format!("the event would reach no handler: {why}"));
        }
        reasons.extend(self.misplacement(scene, id, include_hidden));
        if reasons.is_empty() {
            reasons
                .push("only the deepest node with that text counts, and that one differs".into());
        }
        format!("{} is there, but {}", scene.locate(id), reasons.join(", and "))
    }

    /// How much of what identifies the wanted node this one has. States only break ties.
    fn closeness(&self, scene: &Scene, id: Id) -> f64 {
        let score = |test: &Test| match (test, test.holds(scene, id)) {
            (Test::Field(Field::Type, _) | Test::Role(_) | Test::RoleLike(_), true) => 2.0,
            (Test::Field(..), true) => 3.0,
            (Test::Field(field, pattern), false) => {
                let likeness = scene
                    .texts(id, *field)
                    .iter()
                    .map(|text| nearest::likeness(&pattern.text, &words::clip(text, 200)))
                    .fold(0.0, f64::max);
                if likeness >= nearest::CLOSE { 1.8 * likeness } else { 0.0 }
            }
            (Test::Role(role) | Test::RoleLike(role), false) => {
                let mut own =
                    [scene.library_role(id), scene.common_role(id), stated_role(scene, id)]
                        .into_iter()
                        .flatten();
                if own.any(|own| {
                    roles::common(own) == roles::common(role)
                        || words::closest(role, [own]).is_some()
                }) {
                    1.5
                } else {
                    0.0
                }
            }
            (Test::Prop(key, _), false) => f64::from(scene.prop(id, key).is_some()) * 0.6,
            (Test::Style(key, _), false) => f64::from(scene.style(id, key).is_some()) * 0.6,
            (Test::Prop(..) | Test::Style(..), true) => 1.0,
            (_, holds) => f64::from(holds) * 0.05,
        };
        self.tests.iter().map(score).sum()
    }

    /// The text is on the screen, but no one node holds just that.
    fn split_text(&self, scene: &Scene) -> Option<String> {
        let pattern = self.pattern(Field::Text)?;
        let blocks: Vec<&str> = scene.text_blocks().blocks.iter().map(|block| block.text).collect();
        if scene.platform == Platform::Dom && blocks.iter().any(|block| pattern.matches(block)) {
            return Some("that text is split by the markup inside it; a check's `contains` reads across markup".into());
        }
        let nodes = if scene.platform == Platform::Native { "Text nodes" } else { "nodes" };
        let run = nearest::split_over(pattern, &blocks)
            .filter(|_| !blocks.iter().any(|block| pattern.matches(block)))?;
        Some(format!("that text is split over {} {nodes}: {}", run.len(), quoting::list(run)))
    }

    /// With no near miss, what the tree does have for the first key.
    fn what_there_is(&self, scene: &Scene) -> String {
        let field = self
            .tests
            .iter()
            .find_map(|test| if let Test::Field(field, _) = test { Some(*field) } else { None });
        let (key, all): (&str, Vec<&str>) = match (self.role(), field) {
            (Some(_), _) => (
                "role",
                scene
                    .all()
                    .filter_map(|id| scene.library_role(id))
                    .filter(|role| !roles::is_silent(role))
                    .collect(),
            ),
            (None, Some(field)) => (
                field.key(),
                scene.all().filter_map(|id| scene.texts(id, field).first().copied()).collect(),
            ),
            (None, None) => return "no node has all of that".into(),
        };
        let mut seen = std::collections::HashSet::new();
        let distinct: Vec<&str> =
            all.into_iter().filter(|text| !text.is_empty() && seen.insert(*text)).collect();
        if distinct.is_empty() {
            format!("no node here has any `{key}`")
        } else {
            format!("for `{key}`, the screen has {}", quoting::list(&distinct))
        }
    }
}

fn hidden_by(scene: &Scene, id: Id, hiding: Hiding) -> String {
    match hiding.by {
        by if by == id => format!("it is hidden by {}", hiding.cause),
        by if scene.descendants(by).contains(&id) => {
            format!("it is hidden by {} on its ancestor {}", hiding.cause, scene.describe(by))
        }
        by => format!("it is hidden by {}, {}", hiding.cause, scene.describe(by)),
    }
}

impl Test {
    fn why_not(&self, scene: &Scene, id: Id) -> String {
        match self {
            Self::Role(wanted) | Self::RoleLike(wanted) => match (
                scene.library_role(id),
                scene.common_role(id),
            ) {
                (Some(own), _)
                    if words::closest(wanted, [own]).is_some() && !roles::is_known(wanted) =>
                {
                    format!("its role is `{own}`; did you mean role `{own}`?")
                }
                (None, _)
                    if scene.platform == Platform::Native && stated_role(scene, id).is_some() =>
                {
                    "it is not an accessibility element, so no role finds it; it needs `accessible`"
                        .into()
                }
                (own, Some(common)) if common == roles::common(wanted) => {
                    format!(
                        "its role on this platform is `{}`; `role = {{ like = \"{common}\" }}` fits every platform",
                        own.unwrap_or("none")
                    )
                }
                (Some(own), _) => format!("its role is `{own}`"),
                (None, _) => "it has no role".into(),
            },
            Self::State(state, _) => match scene.state(id, *state) {
                Flag::Is(true) => format!("it is {}", state.key()),
                Flag::Is(false) => format!("it is not {}", state.key()),
                Flag::Mixed => format!("its `{}` is mixed", state.key()),
                Flag::Unset => format!("it has no `{}` state", state.key()),
            },
            Self::Level(_) => scene
                .level(id)
                .map_or("it has no level".into(), |level| format!("its level is {level}")),
            Self::Visible(_) => scene
                .unseen(id)
                .map_or("it is visible".into(), |hiding| hidden_by(scene, id, hiding)),
            Self::Prop(key, _) => {
                scene.prop(id, key).map_or(format!("it has no prop `{key}`"), |value| {
                    format!("its `{key}` is {}", inline(value))
                })
            }
            Self::Style(key, _) => {
                scene.style(id, key).map_or(format!("its style has no `{key}`"), |value| {
                    format!("its `{key}` is {}", inline(value))
                })
            }
            Self::Field(field, pattern) => {
                match scene.texts(id, *field).first().filter(|own| !own.is_empty()) {
                    None => format!("it has no {}", field.key()),
                    Some(own) => {
                        let is_part = !pattern.is_regex && own.contains(&pattern.text);
                        let hint = match lookalike(&pattern.text, own) {
                            Some(hint) => format!(" ({hint})"),
                            None if is_part => format!(
                                " (`{{ contains = {} }}` matches a part)",
                                quote(&pattern.text)
                            ),
                            None => String::new(),
                        };
                        format!("its {} is {}{hint}", field.key(), quoting::excerpt(own, 0))
                    }
                }
            }
        }
    }
}
