//! Files to trees. Only this module knows input formats; it tells them apart by their content.

mod capture;
pub mod decode;
mod json;
mod react;
mod tagged;

use crate::problem::Problem;
use crate::snapshot;
use crate::tree::{self, Arena, Child, Platform, Tree, View};
use react::Likeness;

/// What one file holds.
pub struct Document<'a> {
    pub trees: Vec<Found<'a>>,
    /// Ways in which the file was not read as its author may expect.
    pub warnings: Vec<Problem>,
}

pub struct Found<'a> {
    /// The tree's name within a file of many trees.
    pub entry: Option<&'a str>,
    pub tree: Tree<'a>,
}

pub fn read<'a>(arena: &'a Arena, bytes: &'a [u8]) -> Result<Document<'a>, Problem> {
    let text = tree::text::keep(arena, decode::decode(bytes)?);
    let mut warnings = Vec::new();
    let tree = if snapshot::has_header(text) {
        snapshot::parse(arena, text).map(|parsed| parsed.tree)
    } else {
        read_json(arena, text, &mut warnings)
    };
    let tree = tree.map_err(|problem| decode::explain(text, problem))?;
    Ok(Document { trees: vec![Found { entry: None, tree }], warnings })
}

fn read_json<'a>(
    arena: &'a Arena,
    text: &'a str,
    warnings: &mut Vec<Problem>,
) -> Result<Tree<'a>, Problem> {
    let value = json::parse(arena, text)?;
    if let Some(envelope) = capture::envelope(value) {
        return capture::read(arena, text, envelope);
    }
    let likeness = react::likeness(value);
    if likeness == Likeness::None {
        return Ok(Tree::Value(value));
    }
    match react::children(arena, value).map_err(|fault| fault.into_problem(text)) {
        Ok(roots) => Ok(view(roots)),
        Err(problem) if likeness == Likeness::Certain => Err(problem),
        Err(problem) => {
            let cause = format!("read as a plain value, not a view tree: {}", problem.cause);
            warnings.push(Problem { cause, ..problem });
            Ok(Tree::Value(value))
        }
    }
}

fn view<'a>(roots: &'a [Child<'a>]) -> Tree<'a> {
    Tree::View(View { platform: Platform::Native, roots })
}
