//! Files to trees. Only this module knows input formats; it tells them apart by their content.

mod capture;
mod custom;
mod device;
mod format;
mod hosts;
mod html;
mod jest;
mod json;
mod react;
mod tagged;
mod unindent;

pub use capture::origin;
pub use custom::Mapping;
pub use format::InputFormat;

use crate::engine::input;
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::snapshot;
use crate::engine::tree::view_of;
use crate::engine::tree::{self, Arena, Platform, Tree, View};
use react::Confidence;

pub const CAPTURE_FORMAT: &str = "a captured tree";
pub const SNAPSHOT_FORMAT: &str = "a treecheck snapshot";

/// How the config and the flags say that a file is to be read.
#[derive(Clone, Copy, Default)]
pub struct Options<'o> {
    pub format: Option<InputFormat>,
    /// Decides only what content cannot: HTML may start with text.
    pub extension: &'o str,
    pub hosts_only: bool,
    pub mapping: Option<&'o Mapping>,
}

/// What one file holds.
pub struct Document<'a> {
    /// What it was read as, in words.
    pub format: &'static str,
    pub trees: Vec<NamedTree<'a>>,
    /// Ways in which the file was not read as its author may expect.
    pub warnings: Vec<Problem>,
}

pub struct NamedTree<'a> {
    /// The tree's name within a file of many trees, and the line where it starts.
    pub entry: Option<&'a str>,
    pub line: usize,
    pub tree: Tree<'a>,
}

impl<'a> Document<'a> {
    fn single(format: &'static str, tree: Tree<'a>) -> Self {
        Self { format, trees: vec![NamedTree { entry: None, line: 1, tree }], warnings: Vec::new() }
    }
}

pub fn read<'a>(
    arena: &'a Arena,
    bytes: &'a [u8],
    options: Options,
) -> Result<Document<'a>, Problem> {
    let text = tree::text::keep(arena, input::decode(bytes)?);
    let read = match options.format.unwrap_or_else(|| format::detect(text, options.extension)) {
        InputFormat::Tree => snapshot::parse(arena, text)
            .map(|parsed| Document::single(SNAPSHOT_FORMAT, parsed.tree)),
        InputFormat::Snap => jest::read(arena, text),
        InputFormat::Html => html::read(arena, text).map(|tree| Document::single("HTML", tree)),
        InputFormat::Device if !format::is_json(text) => device::xml::read(arena, text),
        _ => match read_json(arena, unindent::unindent(arena, text), options) {
            Ok(document) if document.warnings.is_empty() => Ok(document),
            // A fault needs its position in the file as it is.
            _ => read_json(arena, text, options),
        },
    };
    let mut document = read.map_err(|problem| damage::explain(text, problem))?;
    for found in &mut document.trees {
        if let Tree::View(view @ View { platform: Platform::Dom, .. }) = &mut found.tree {
            view.roots = html::expand_inner_html(arena, view.roots, 0);
        }
        if options.hosts_only && document.format != react::TO_TREE {
            found.tree = hosts::hosts_only(arena, found.tree);
        }
    }
    Ok(document)
}

fn read_json<'a>(
    arena: &'a Arena,
    text: &'a str,
    options: Options,
) -> Result<Document<'a>, Problem> {
    let value = json::parse(arena, text)?;
    let plain = || Document::single("a plain value", Tree::Value(value));
    if let Some(envelope) = capture::envelope(value) {
        return capture::read(arena, text, envelope)
            .map(|tree| Document::single(CAPTURE_FORMAT, tree));
    }
    let confidence = match (options.format, options.mapping) {
        (Some(InputFormat::Value), _) => return Ok(plain()),
        (Some(InputFormat::React), _) => Confidence::Certain,
        (None | Some(InputFormat::Json), Some(mapping)) => return mapping.read(arena, value),
        _ => match device::json::read(arena, value) {
            Some(read) => return read.map_err(|problem| problem.locate(text)),
            None if options.format == Some(InputFormat::Device) => return Err(device::unknown()),
            None => react::confidence(value),
        },
    };
    if confidence == Confidence::None {
        return Ok(plain());
    }
    let hosts = options.hosts_only.then(|| react::without_components(arena, value));
    match react::children(arena, hosts.unwrap_or(value)).map_err(|fault| fault.locate(text)) {
        Ok(roots) => Ok(Document::single(react::dialect(value), view_of(roots))),
        Err(problem) if confidence == Confidence::Certain => Err(problem),
        Err(problem) => {
            let cause = format!("read as a plain value, not a view tree: {}", problem.cause);
            let help = "a [[reader]] in the config can name its keys, or say `format = \"value\"`";
            Ok(Document { warnings: vec![Problem { cause, ..problem }.help(help)], ..plain() })
        }
    }
}

/// A fault in the shape of parsed JSON.
pub struct ShapeError<'a> {
    problem: Problem,
    /// A string of the file that stands at the fault or just before it.
    near: Option<&'a str>,
}

impl<'a> ShapeError<'a> {
    fn new(cause: impl Into<String>, near: Option<&'a str>) -> Self {
        let help = "write the file again; if it is data and no screen, use --input-format value, \
                    and if its nodes have other keys, name them in a [[reader]]";
        Self { problem: Problem::new(cause).help(help), near }
    }

    /// Strings without escapes are slices of the source, so they know where they stand.
    fn locate(self, source: &str) -> Problem {
        let offset =
            self.near.and_then(|near| near.as_ptr().addr().checked_sub(source.as_ptr().addr()));
        match offset.filter(|&offset| offset <= source.len()) {
            Some(offset) => self.problem.at(source, offset.saturating_sub(1)),
            None => self.problem,
        }
    }
}
