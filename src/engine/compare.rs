//! Whether two inputs are the same, and by which named rules.

use super::diff::{self, Difference};
use super::layout::{Stage, paint_alike};
use super::normalise::{Rules, needed_rules, normalise, normalise_pair, passwords, reconcile};
use super::problem::Problem;
use super::read::NamedTree;
use super::snapshot::Parsed;
use super::tree::{Arena, EqualityRule, EqualityRules, Level, Platform, Tree, Version};

/// Two normalised trees, by which a difference is explained.
pub struct Pair<'a> {
    pub expected: Tree<'a>,
    pub actual: Tree<'a>,
    /// If they are equal and their inputs are not, the rules that made them so.
    pub ignored: EqualityRules,
    /// For two texts of a runner's that are not proved to be the same, whatever the trees say.
    unproved: Option<diff::Written<'a>>,
    /// Whether the config has left out something that is painted, so that layout cannot judge them.
    is_partial: bool,
}

impl<'a> Pair<'a> {
    pub fn new([expected, actual]: [Tree<'a>; 2], ignored: EqualityRules) -> Self {
        Self { expected, actual, ignored, unproved: None, is_partial: false }
    }

    /// Two inputs, each under its rules. Both have to be read with `keeps_record`.
    pub fn of_inputs(
        arena: &'a Arena,
        inputs: [(&NamedTree<'a>, &Rules); 2],
    ) -> Result<Self, Problem> {
        let [(old, _), (new, own_rules)] = inputs;
        let version =
            [old, new].iter().filter_map(|input| input.stored_as).min().unwrap_or_default();
        let has_snapshot = old.stored_as.or(new.stored_as).is_some();
        // A frame that lost its box is a string again.
        let is_screen = |input: &NamedTree| matches!(input.tree, Tree::View(view) if view.platform == Platform::Terminal);
        let are_understood = old.is_understood
            && new.is_understood
            && (is_screen(old) == is_screen(new) || !old.is_entry());
        if !has_snapshot && !are_understood {
            return Self::of_texts(arena, [old, new], own_rules);
        }
        let trees = [old, new].map(|input| input.exact(arena, version));
        // A snapshot can only be compared at its own level, or a coarser one.
        let level = inputs[0].1.level.max(Some(Level::of(trees[0]).max(Level::of(trees[1]))));
        let rules = [0, 1].map(|side| {
            let rules = Rules { level, version, ..inputs[side].1.clone() };
            with_old_passwords(rules, trees[side], trees[1 - side])
        });
        let sides = [(trees[0], &rules[0]), (trees[1], &rules[1])];
        let [expected, actual] = normalise_pair(arena, sides)?;
        let is_partial = expected != actual
            && sides.iter().any(|&(tree, rules)| hides_paint(arena, tree, rules));
        let plain = Self { is_partial, ..Self::new([expected, actual], EqualityRules::default()) };
        if old.source == new.source {
            return Ok(plain);
        }
        let needed =
            if expected == actual { needed_rules(arena, sides) } else { EqualityRules::default() };
        if old.is_runners() && new.is_runners() && !has_snapshot {
            let written = written(arena, [(old, &rules[0]), (new, &rules[1])], needed)?;
            if expected != actual || !written.is_proved() {
                return Ok(Self { unproved: Some(written), ..plain });
            }
        }
        if expected != actual {
            return Ok(plain);
        }
        let mut ignored = needed.and(reading_rules(old, new));
        if ignored.is_empty() && trees[0] != trees[1] {
            ignored = EqualityRule::Level.into();
        }
        // A snapshot does not hold what a reader drops, so there those rules cannot be turned off.
        let is_strict = !has_snapshot && ignored.iter().any(|rule| own_rules.strict.has(rule));
        // Between two entries in one dialect, a backslash that came or went is no accident.
        let is_unsure = ignored.has(EqualityRule::Escapes) && !ignored.has(EqualityRule::Dialect);
        if ignored.is_empty() || is_strict || is_unsure {
            return Self::of_texts(arena, [old, new], own_rules);
        }
        Ok(Self { ignored, ..plain })
    }

    fn of_texts(
        arena: &'a Arena,
        inputs: [&NamedTree<'a>; 2],
        rules: &Rules,
    ) -> Result<Self, Problem> {
        let rules = rules.for_stored();
        let [expected, actual] =
            normalise_pair(arena, inputs.map(|input| (input.lines(arena), &rules)))?;
        let is_redacted = expected == actual && inputs[0].source != inputs[1].source;
        let ignored = is_redacted.then_some(EqualityRule::Redact).into_iter().collect();
        Ok(Self::new([expected, actual], ignored))
    }

    /// A tree and its stored snapshot, by what that snapshot's version recorded. The snapshot is put
    /// under today's rules too, so that a new `redact` works before any update.
    pub fn of_snapshot(
        arena: &'a Arena,
        stored: &Parsed<'a>,
        found: &NamedTree<'a>,
        rules: &Rules,
    ) -> Result<Self, Problem> {
        let rules = Rules { version: stored.version, ..rules.clone() };
        // An earlier release may have understood less of the text.
        let is_lines = matches!(stored.tree, Tree::Value(value) if value.is_lines());
        let tree = match is_lines && stored.version < Version::LATEST && found.is_entry() {
            true => found.lines(arena),
            false => found.exact(arena, stored.version),
        };
        let actual = normalise(arena, tree, &rules)?;
        if stored.tree == actual {
            return Ok(Self::new([actual; 2], EqualityRules::default()));
        }
        let of_stored = with_old_passwords(rules.for_stored(), stored.tree, tree);
        let renormalised = normalise(arena, stored.tree, &of_stored).unwrap_or(stored.tree);
        let sides = [(stored.tree, &of_stored), (actual, &of_stored)];
        let [expected, actual] = reconcile(arena, [renormalised, actual], &rules);
        let ignored =
            if expected == actual { needed_rules(arena, sides) } else { EqualityRules::default() };
        let is_partial = expected != actual && hides_paint(arena, tree, &rules);
        Ok(Self { is_partial, ..Self::new([expected, actual], ignored) })
    }

    pub fn is_equal(&self) -> bool {
        self.expected == self.actual && self.unproved.is_none()
    }

    /// See [`diff::compare`].
    pub fn difference(
        &self,
        arena: &'a Arena,
        name: Option<&str>,
        detail: diff::Extras,
        stage: Option<Stage>,
    ) -> Option<Difference> {
        let (trees, stage) = ([self.expected, self.actual], stage.filter(|_| !self.is_partial));
        diff::compare(arena, trees, self.unproved.as_ref(), name, detail, stage)
    }
}

fn hides_paint<'a>(arena: &'a Arena, tree: Tree<'a>, rules: &Rules) -> bool {
    let Some(roots) = tree.native_roots() else { return false };
    let Rules { select, ignore_props, ignore_types, unwrap_types, redact, .. } = rules;
    if ignore_props.len() + ignore_types.len() + unwrap_types.len() + redact.len() == 0 {
        return select.is_some();
    }
    let Rules { select, ignore_props, ignore_types, unwrap_types, redact, .. } = rules.clone();
    let strict = EqualityRule::ALL.iter().copied().filter(|rule| !rule.is_asked_for()).collect();
    let none = Rules { strict, ..Rules::default() };
    let asked = Rules { select, ignore_props, ignore_types, unwrap_types, redact, ..none.clone() };
    let [whole, rest] =
        [none, asked].map(|rules| normalise(arena, tree, &rules).ok()?.native_roots());
    !rest.is_some_and(|rest| paint_alike(whole.unwrap_or(roots), rest))
}

/// Two texts of a runner's, under only those rules that are proof, and those of the config.
/// `needed` are the rules without which their trees would differ.
fn written<'a>(
    arena: &'a Arena,
    inputs: [(&NamedTree<'a>, &Rules); 2],
    needed: EqualityRules,
) -> Result<diff::Written<'a>, Problem> {
    let rules = inputs.map(|(_, rules)| Rules { wants_proof: true, ..rules.clone() });
    let [old, new] = inputs.map(|(input, rules)| input.for_proof(arena, rules.lenient));
    let [old, new] = [old?, new?];
    let trees = [&old, &new].map(|input| input.exact(arena, Version::LATEST));
    let Pair { expected, actual, .. } = Pair::of_texts(arena, [&old, &new], &rules[1])?;
    let differing = old.dropped.differences(&new.dropped).without(rules[1].lenient);
    // The record is of the whole text, and so of the nodes that the config leaves out too.
    let is_whole = ![
        EqualityRule::Level,
        EqualityRule::Select,
        EqualityRule::IgnoreTypes,
        EqualityRule::UnwrapTypes,
    ]
    .into_iter()
    .any(|rule| needed.has(rule));
    Ok(diff::Written {
        trees: normalise_pair(arena, [(trees[0], &rules[0]), (trees[1], &rules[1])])?,
        lines: [expected, actual],
        is_css_rearranged: is_whole && differing.has(EqualityRule::CssRules),
        has_lost_part: is_whole
            && (differing.has(EqualityRule::Slots) || differing.has(EqualityRule::ReactInternals)),
    })
}

/// The rules for a snapshot that may be from before passwords were masked.
fn with_old_passwords(mut rules: Rules, own: Tree, other: Tree) -> Rules {
    if !rules.version.masks_passwords()
        && Level::of(own) != Level::Full
        && !rules.strict.has(EqualityRule::Password)
    {
        rules.redact.extend(passwords::redactions(other));
    }
    rules
}

/// The readers' rules under which two different texts gave one tree. There are none if a reader has
/// lost something that it did not account for.
fn reading_rules(old: &NamedTree, new: &NamedTree) -> EqualityRules {
    if old.format != new.format {
        return EqualityRule::Dialect.into();
    }
    let recorded = old.dropped.differences(&new.dropped);
    let marks = |input: &NamedTree<'_>| input.source.split_whitespace().collect::<String>();
    match (old.dropped.parsed, new.dropped.parsed) {
        _ if !recorded.is_empty() || old.tree != new.tree => recorded,
        _ if marks(old) == marks(new) => EqualityRule::Layout.into(),
        (Some(own), Some(other)) if own == other => EqualityRule::Syntax.into(),
        _ => recorded,
    }
}
