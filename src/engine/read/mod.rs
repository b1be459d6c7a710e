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
mod react_dom;
mod reading;

mod shadow;
mod styles;
mod tagged;
mod unindent;

pub use capture::origin;
pub use custom::Mapping;
pub use format::InputFormat;
pub use jest::COMPARED_AS_TEXT;
pub use jest::file::{entries as snap_entries, template_literal};
pub use jest::literal::{Content, Literal};
pub use reading::Dropped;

use crate::engine::input::{self, damage};
use crate::engine::problem::Problem;
use crate::engine::snapshot;
use crate::engine::tree::{
    self, Arena, Excuse, Instance, LINES, Platform, Tree, Value, Version, View,
};
use react::Confidence;
use reading::Reading;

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
    /// Whether to keep each tree's [`Dropped`].
    pub keeps_record: bool,
}

/// What one file holds.
pub struct Document<'a> {
    /// What it was read as, in words.
    pub format: &'static str,
    pub trees: Vec<NamedTree<'a>>,
    /// Ways in which the file was not read as its author may expect.
    pub warnings: Vec<Problem>,
}

#[derive(Clone, Copy)]
pub struct NamedTree<'a> {
    /// The tree's name within a file of many trees, and the line where it starts.
    pub entry: Option<&'a str>,
    pub line: usize,
    /// What checks see. For a snapshot, ask [`NamedTree::exact`].
    pub tree: Tree<'a>,
    /// What it was read as, in words.
    pub format: &'static str,
    /// The text that it was read from.
    pub source: &'a str,
    /// Whether `tree` says all that `source` does, but for what `dropped` accounts for.
    pub is_understood: bool,
    pub dropped: Dropped,
    /// Its version, if `source` is a stored snapshot.
    pub stored_as: Option<Version>,
    /// The test file that captured it.
    pub captured_by: Option<&'a str>,
    /// How to read it again.
    options: Options<'a>,
    leaves_components: bool,
    snap_file: Option<jest::FileFacts>,
}

impl<'a> NamedTree<'a> {
    fn new(source: &'a str, tree: Tree<'a>) -> Self {
        let (dropped, options, leaves_components) = Default::default();
        let (entry, stored_as, snap_file) = (None, None, None);
        Self {
            entry,
            line: 1,
            tree,
            format: "",
            captured_by: None,
            source,
            is_understood: true,
            dropped,
            stored_as,
            options,
            leaves_components,
            snap_file,
        }
    }

    /// What a snapshot of some version holds of it, before normalising.
    pub fn exact(&self, arena: &'a Arena, version: Version) -> Tree<'a> {
        if version == Version::LATEST || self.stored_as.is_some() {
            return if self.is_understood { self.tree } else { self.lines(arena) };
        }
        let reading = Reading::new(arena, version, false);
        let again = match self.snap_file {
            Some(facts) => jest::read_entry(reading, self.source, facts).ok(),
            None => {
                read_text(reading, self.source, self.options).ok().map(|document| document.trees[0])
            }
        };
        again
            .and_then(|again| finish(reading, &again, self.leaves_components).ok())
            .unwrap_or(self.tree)
    }

    /// Whether it is an entry of a `.snap` file.
    pub fn is_entry(&self) -> bool {
        self.snap_file.is_some() || (self.entry.is_some() && self.stored_as.is_some())
    }

    /// Its text, as a value that is compared line by line.
    pub fn lines(&self, arena: &'a Arena) -> Tree<'a> {
        let lines: Vec<Value> = self.source.split('\n').map(Value::String).collect();
        let value = Value::List(arena.alloc_slice_copy(&lines));
        Tree::Value(Value::Instance(arena.alloc(Instance { class: LINES, value })))
    }
}

impl<'a> Document<'a> {
    fn single(reading: &Reading, format: &'static str, source: &'a str, tree: Tree<'a>) -> Self {
        let tree = NamedTree { dropped: reading.take_record(), ..NamedTree::new(source, tree) };
        Self { format, trees: vec![tree], warnings: Vec::new() }
    }
}

pub fn read<'a>(
    arena: &'a Arena,
    bytes: &'a [u8],
    options: Options<'a>,
) -> Result<Document<'a>, Problem> {
    let text = tree::text::keep(arena, input::decode(bytes)?);
    let reading = Reading::new(arena, Version::LATEST, options.keeps_record);
    let mut document =
        read_text(reading, text, options).map_err(|problem| damage::explain(text, problem))?;

    for found in &mut document.trees {
        // `toTree()` says which nodes are components, so its reader has left them out already.
        found.leaves_components = options.hosts_only && document.format != react::TO_TREE;
        found.tree = finish(reading, found, found.leaves_components)?;
        (found.options, found.format) = (options, document.format);
        found.dropped.add(reading.take_record());
    }
    Ok(document)
}

/// Reads what a current runner printed for one snapshot, and keeps the record of what that drops.
pub fn entry<'a>(
    arena: &'a Arena,
    body: &'a str,
    hosts_only: bool,
) -> Result<NamedTree<'a>, Problem> {
    let reading = Reading::new(arena, Version::LATEST, true);
    let mut found = jest::read_entry(reading, body, jest::FileFacts::default())?;
    found.tree = finish(reading, &found, hosts_only)?;
    found.dropped.add(reading.take_record());
    Ok(found)
}

fn read_text<'a>(
    reading: &'a Reading<'a>,
    text: &'a str,
    options: Options,
) -> Result<Document<'a>, Problem> {
    match options.format.unwrap_or_else(|| format::detect(text, options.extension, reading.version))
    {
        InputFormat::Tree => {
            let parsed = snapshot::parse(reading, text)?;
            reading.parsed(());
            reading.is_written_as(parsed.version as u8);
            let mut document = Document::single(reading, SNAPSHOT_FORMAT, text, parsed.tree);
            document.trees[0].stored_as = Some(parsed.version);
            Ok(document)
        }
        InputFormat::Snap => jest::read(reading, text),
        InputFormat::Html => {
            Ok(Document::single(reading, "HTML", text, html::read(reading, text)?))
        }
        InputFormat::Device if !format::is_json(text) => device::xml::read(reading, text),
        _ => {
            let mut document = match read_json(reading, unindent::unindent(reading, text), options)
            {
                Ok(document) if document.warnings.is_empty() => document,
                // A fault needs its position in the file as it is.
                _ => read_json(reading, text, options)?,
            };
            if let [only] = &mut document.trees[..] {
                only.source = text;
            }
            Ok(document)
        }
    }
}

/// The steps that are the same whatever the format was.
fn finish<'a>(
    reading: &'a Reading<'a>,
    found: &NamedTree<'a>,
    hosts_only: bool,
) -> Result<Tree<'a>, Problem> {
    let mut tree = found.tree;
    if let (Tree::View(view @ View { platform: Platform::Dom, .. }), None) =
        (&mut tree, found.stored_as)
    {
        let roots = styles::apply(reading, react_dom::complete(reading, view.roots, 0)?)?;
        view.roots = shadow::flatten(reading, roots);
    }
    if hosts_only {
        reading.drops(Excuse::Reader, if let Tree::View(view) = tree { view.roots } else { &[] });
        tree = hosts::hosts_only(reading, tree);
    }
    Ok(tree)
}

fn read_json<'a>(
    reading: &'a Reading<'a>,
    text: &'a str,
    options: Options,
) -> Result<Document<'a>, Problem> {
    reading.take_record();
    let value = json::parse(reading, text)?;
    reading.parsed(value);
    let single = |format, tree| Document::single(reading, format, text, tree);
    let plain = || single("a plain value", Tree::Value(value));
    if let Some(envelope) = capture::envelope(value) {
        let mut document = single(CAPTURE_FORMAT, capture::read(reading, text, envelope)?);
        document.trees[0].captured_by = envelope.string("test");
        return Ok(document);
    }
    let confidence = match (options.format, options.mapping) {
        (Some(InputFormat::Value), _) => return Ok(plain()),
        (Some(InputFormat::React), _) => Confidence::Certain,
        (None | Some(InputFormat::Json), Some(mapping)) => return mapping.read(reading, value),
        _ => match device::json::read(reading, value) {
            Some(read) => return read.map_err(|problem| problem.locate(text)),
            None if options.format == Some(InputFormat::Device) => return Err(device::unknown()),
            None => react::confidence(value),
        },
    };
    if confidence == Confidence::None {
        return Ok(plain());
    }
    let hosts = options.hosts_only.then(|| {
        reading.drops(Excuse::Reader, value);
        react::without_components(reading, value)
    });
    match react::children(reading, hosts.unwrap_or(value)).map_err(|fault| fault.locate(text)) {
        Ok(roots) => Ok(single(react::dialect(value), reading.view(roots))),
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
