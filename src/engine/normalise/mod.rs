//! Removes from a tree what no user could notice, and what the config's [`Rules`] leave out.
//!
//! Two trees are the same when they are equal after [`normalise`] and [`reconcile`]. Each thing that
//! those remove is an [`EqualityRule`], and [`needed_rules`] says which of them a verdict rests on.

pub mod ids;
mod pass;
pub mod passwords;
mod redact;
mod rules;
mod scopes;
mod spellings;
mod types;

pub use redact::Redaction;
pub use rules::Rules;

use crate::engine::meaning::{Id, Scene, TextBlock, TextBlocks, outline};
use crate::engine::problem::Problem;
use crate::engine::select::{Count, Selector};
use crate::engine::tree::{
    Arena, Block, Child, EqualityRule, EqualityRules, Level, Platform, Tree, View,
};

/// Nodes are selected, and levels worked out, before any prop is dropped or redacted. So an ignored
/// prop still hides its node, and a date that is split over nested nodes is redacted whole.
pub fn normalise<'a>(arena: &'a Arena, tree: Tree<'a>, rules: &Rules) -> Result<Tree<'a>, Problem> {
    let level = rules.level.unwrap_or_default().max(Level::of(tree));
    let tree = match rules.allow(EqualityRule::Password, true) {
        true => passwords::mask(arena, tree, rules.version.masks_only_hosts()),
        false => tree,
    };
    let at_level = match (tree, &rules.select) {
        (Tree::View(view), _) => {
            let view = types::leave_out(arena, view, rules)?;
            view_at(arena, view, level, rules).map_err(|mut problem| {
                problem
                    .help
                    .iter_mut()
                    .chain([&mut problem.cause])
                    .for_each(|text| conceal_in(text, rules));
                problem
            })?
        }
        (_, Some(selector)) => {
            return Err(selector
                .site
                .problem("`select` needs nodes, and this tree has none")
                .help("narrow the table's `trees`"));
        }
        (Tree::Value(value), None) if level == Level::Text && !value.is_lines() => {
            text(arena, &TextBlocks::of(arena, pass::tidy(arena, tree, rules)).blocks)
        }
        _ => tree,
    };
    Ok(pass::tidy(arena, at_level, rules))
}

/// Two normalised trees, with one spelling for what only a comparison can show to be the same:
/// neighbouring doubles, and classes in another order.
pub fn reconcile<'a>(arena: &'a Arena, trees: [Tree<'a>; 2], rules: &Rules) -> [Tree<'a>; 2] {
    if trees[0] == trees[1] { trees } else { spellings::unify(arena, trees, rules) }
}

/// Both steps for two trees, each under its rules.
pub fn normalise_pair<'a>(
    arena: &'a Arena,
    pair: [(Tree<'a>, &Rules); 2],
) -> Result<[Tree<'a>; 2], Problem> {
    let [old, new] = pair.map(|(tree, rules)| normalise(arena, tree, rules));
    Ok(reconcile(arena, [old?, new?], pair[1].1))
}

/// The rules that make two trees the same, for two that [`normalise_pair`] makes equal. They are
/// turned off one by one, and those that cannot be are the answer.
pub fn needed_rules<'a>(arena: &'a Arena, pair: [(Tree<'a>, &Rules); 2]) -> EqualityRules {
    let (mut needed, mut rules) = (EqualityRules::default(), pair.map(|(_, rules)| rules.clone()));
    for &rule in EqualityRule::ALL.iter().rev().filter(|_| pair[0].0 != pair[1].0) {
        let fewer = match rules.each_ref().map(|rules| rules.without(rule)) {
            [None, None] => continue,
            fewer => [0, 1].map(|side| fewer[side].clone().unwrap_or_else(|| rules[side].clone())),
        };
        let trees = normalise_pair(arena, [(pair[0].0, &fewer[0]), (pair[1].0, &fewer[1])]);
        if trees.is_ok_and(|[old, new]| old == new) {
            rules = fewer;
        } else {
            needed = needed.with(rule);
        }
    }
    needed
}

/// The tree with its passwords masked and its redactions made, and nothing else changed, for messages
/// to quote from. It has the same nodes. There is none if the tree has nothing to hide.
pub fn concealed<'a>(arena: &'a Arena, tree: Tree<'a>, rules: &Rules) -> Option<Tree<'a>> {
    let masked = if rules.strict.has(EqualityRule::Password) {
        tree
    } else {
        passwords::mask(arena, tree, false)
    };
    let redact = rules.redact.iter().filter_map(Redaction::for_messages).collect();
    let only =
        Rules { redact, strict: EqualityRule::ALL.iter().copied().collect(), ..Rules::default() };
    let hidden = if only.redact.is_empty() { masked } else { pass::tidy(arena, masked, &only) };
    (hidden != tree).then_some(hidden)
}

/// A message with its redactions made.
pub fn conceal_in(message: &mut String, rules: &Rules) {
    let redactions: Vec<_> = rules.redact.iter().filter_map(Redaction::for_messages).collect();
    *message = redact::apply(&redactions, message).into_owned();
}

fn view_at<'a>(
    arena: &'a Arena,
    view: View<'a>,
    level: Level,
    rules: &Rules,
) -> Result<Tree<'a>, Problem> {
    let select = rules.select.as_deref();
    let is_at_level =
        level == Level::Full || (level == Level::Outline && view.platform == Platform::Outline);
    if is_at_level && select.is_none() {
        return Ok(Tree::View(view));
    }
    let scene = Scene::as_of(rules.version, arena, view);
    let root = select.map(|selector| the_one(&scene, selector)).transpose()?;
    Ok(match (level, root.and_then(|root| scene.node(root))) {
        (_, Some(node)) if is_at_level => {
            Tree::View(View { roots: arena.alloc_slice_copy(&[Child::Node(node)]), ..view })
        }
        (Level::Text, _) => {
            let range = root.map_or(scene.all(), |root| root..scene.descendants(root).end);
            let overlaps =
                |block: &&TextBlock| block.first < range.end && block.last >= range.start;
            text(
                arena,
                &scene.text_blocks().blocks.iter().filter(overlaps).copied().collect::<Vec<_>>(),
            )
        }
        _ => Tree::View(outline::of(&scene, root)),
    })
}

fn the_one(scene: &Scene, selector: &Selector) -> Result<Id, Problem> {
    selector.expect(scene, false, Count::ONE).map(|found| found[0]).map_err(|(message, note)| {
        let help = "`select` has to match exactly one node";
        Problem::new(format!("for the `select` at {}, {message}", selector.site))
            .help(note.map_or(help.into(), |note| format!("{help}; {note}")))
    })
}

fn text<'a>(arena: &'a Arena, blocks: &[TextBlock<'a>]) -> Tree<'a> {
    let mut stored = Vec::new();
    for block in blocks {
        // A block with a hidden part is stored as a user gets it, and then whole.
        stored.push(Block { text: block.visible, hidden: false });
        stored.extend(
            (block.visible != block.text).then_some(Block { text: block.text, hidden: true }),
        );
    }
    Tree::Text(arena.alloc_slice_copy(&stored))
}

fn matches_any(globs: &[globset::GlobMatcher], name: &str) -> bool {
    globs.iter().any(|glob| glob.is_match(name))
}
