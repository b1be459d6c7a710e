//! Removes from a tree what no user could notice, and what the config's [`Rules`] leave out.
//! Two trees have the same snapshot exactly when they are equal after [`normalise`].

pub mod ids;
mod pass;
mod redact;
mod rules;
mod types;

pub use redact::Redaction;
pub use rules::Rules;

use crate::engine::meaning::{Id, Scene, TextBlock, TextBlocks, outline};
use crate::engine::problem::Problem;
use crate::engine::select::{Count, Selector};
use crate::engine::tree::{Arena, Block, Child, Level, Platform, Tree, View};

/// Nodes are selected, and levels worked out, before any prop is dropped or redacted. So an ignored
/// prop still hides its node, and a date that is split over nested nodes is redacted whole.
pub fn normalise<'a>(arena: &'a Arena, tree: Tree<'a>, rules: &Rules) -> Result<Tree<'a>, Problem> {
    let level = rules.level.unwrap_or_default().max(Level::of(tree));
    let at_level = match (tree, &rules.select) {
        (Tree::View(view), _) => {
            view_at(arena, types::leave_out(arena, view, rules)?, level, rules.select.as_deref())?
        }
        (_, Some(selector)) => {
            return Err(selector
                .site
                .problem("`select` needs nodes, and this tree has none")
                .help("narrow the table's `trees`"));
        }
        (Tree::Value(_), None) if level == Level::Text => {
            text(arena, &TextBlocks::of(arena, pass::tidy(arena, tree, rules)).blocks)
        }
        _ => tree,
    };
    Ok(pass::tidy(arena, at_level, rules))
}

/// Two trees, each under its rules, at one level: a snapshot can only be compared at its own level
/// or a coarser one.
pub fn normalise_pair<'a>(
    arena: &'a Arena,
    pair: [(Tree<'a>, Rules); 2],
) -> Result<[Tree<'a>; 2], Problem> {
    let level = pair[0].1.level.max(Some(Level::of(pair[0].0).max(Level::of(pair[1].0))));
    let [old, new] = pair.map(|(tree, rules)| normalise(arena, tree, &Rules { level, ..rules }));
    Ok([old?, new?])
}

/// A stored snapshot under today's rules. It already is the subtree that `select` chose.
pub fn renormalise<'a>(
    arena: &'a Arena,
    stored: Tree<'a>,
    rules: &Rules,
) -> Result<Tree<'a>, Problem> {
    match rules.select {
        None => normalise(arena, stored, rules),
        Some(_) => normalise(arena, stored, &Rules { select: None, ..rules.clone() }),
    }
}

fn view_at<'a>(
    arena: &'a Arena,
    view: View<'a>,
    level: Level,
    select: Option<&Selector>,
) -> Result<Tree<'a>, Problem> {
    let is_at_level =
        level == Level::Full || (level == Level::Outline && view.platform == Platform::Outline);
    if is_at_level && select.is_none() {
        return Ok(Tree::View(view));
    }
    let scene = Scene::new(arena, view);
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
