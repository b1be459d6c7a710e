//! Files to trees. Only this module knows input formats; it tells them apart by their content.

mod accessibility;
mod capture;
mod custom;
mod device;
mod document;
pub mod files;
mod format;
mod hosts;
mod html;
mod inline;
mod jest;
mod json;
mod react;
mod react_dom;
mod readers;
mod reading;
mod shadow;
mod styles;
mod tagged;
mod terminal;
mod unindent;
mod unknown;
mod web_test_runner;

pub use capture::origin;
pub use custom::Mapping;
use document::lines_of;
pub use document::{Document, NamedTree};
pub use format::{Format, InputFormat};
pub use inline::{
    Argument, all_nodes as syntax_nodes, is_source, last_arguments, parse as syntax_of, unindented,
};
pub use jest::file::entries as snap_entries;
pub use jest::literal::{Content, HEAD as LITERAL_HEAD, Literal};
pub use jest::print::parts as literal_parts;
use react::Confidence;
pub use reading::Dropped;
use reading::Reading;

use crate::engine::input::{self, damage};
use crate::engine::problem::Problem;
use crate::engine::snapshot;
use crate::engine::tree::{
    self, Arena, EqualityRule, EqualityRules, Platform, Tree, Version, View,
};

/// How the config and the flags say that a file is to be read.
#[derive(Clone, Copy, Default)]
pub struct Options<'o> {
    pub format: Option<InputFormat>,
    /// Decides only what content cannot: HTML may start with text.
    pub extension: &'o str,
    /// Whether its name or its folder says that a test stored it. It may then hold any text.
    pub is_file_snapshot: bool,
    pub hosts_only: bool,
    pub mapping: Option<&'o Mapping>,
    /// Whether to keep each tree's [`Dropped`].
    pub keeps_record: bool,
}

impl<'a> NamedTree<'a> {
    /// What a snapshot of some version holds of it, before normalising.
    pub fn exact(&self, arena: &'a Arena, version: Version) -> Tree<'a> {
        if !self.is_understood && version.holds_unread_entries_as_lines() {
            return self.lines(arena);
        }
        if version == Version::LATEST || self.stored_as.is_some() {
            return self.tree;
        }
        let reading = Reading::new(arena, version, false);
        let again = match self.snap_file {
            Some(facts) => jest::read_stored(reading, self.source, facts).ok(),
            None => read_text(reading, self.source, self.options)
                .ok()
                .and_then(|document| document.trees.first().copied()),
        };
        again
            .and_then(|again| finish(reading, again, self.leaves_components).ok())
            .map_or(self.tree, |again| again.tree)
    }
}

impl<'a> NamedTree<'a> {
    /// Whether a test runner compares its text, so that only proof may pass a change to it.
    pub fn is_runners(&self) -> bool {
        let is_html_snapshot = self.options.is_file_snapshot && self.format == Format::Html;
        self.snap_file.is_some() || is_html_snapshot
    }

    /// The same text read again, with all that the rules drop on a model's word alone. It has the
    /// same nodes, and some of the type [`tree::WRITTEN`].
    pub fn for_proof(&self, arena: &'a Arena, lenient: EqualityRules) -> Result<Self, Problem> {
        let reading = Reading::for_proof(arena, lenient);
        let source = with_lf(arena, self.source);
        let found = jest::read_entry(reading, source, self.snap_file.unwrap_or_default())?;
        finish(reading, found, self.leaves_components)
    }
}

fn with_lf<'a>(arena: &'a Arena, text: &'a str) -> &'a str {
    match text.contains('\r') {
        true => arena.alloc_str(&text.replace("\r\n", "\n").replace('\r', "\n")),
        false => text,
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
        *found = finish(reading, *found, options.hosts_only && document.format != Format::ToTree)?;
        (found.options, found.format) = (options, document.format);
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
    finish(reading, jest::read_entry(reading, body, jest::FileFacts::default())?, hosts_only)
}

fn read_text<'a>(
    reading: &'a Reading<'a>,
    text: &'a str,
    options: Options,
) -> Result<Document<'a>, Problem> {
    if let Some(format) = options.format {
        return read_as(format, reading, text, options);
    }
    let is_source = is_source(options.extension) && !format::is_snap_file(text);
    if is_source && inline::may_hold_snapshots(text) && !web_test_runner::is_start_of(text) {
        return inline::read(reading, with_lf(reading, text), options.extension);
    }
    if let Some((_, read)) = readers::for_text(text, reading.version) {
        damage::refuse_damage(text)?;
        return read(reading, with_lf(reading, text));
    }
    let format = format::detect(text, options.extension, reading.version);
    read_as(format, reading, text, options).or_else(|problem| {
        let has_header = format == InputFormat::Tree
            || format::is_snap_file(text)
            || text.contains("\nexports[`");
        if options.is_file_snapshot && !has_header && !problem.is_like(&damage::too_deep()) {
            file_snapshot(reading, text)
        } else {
            Err(unknown::explain(text, options.extension)
                .filter(|_| !has_header && !format::is_markup(text))
                .unwrap_or(problem))
        }
    })
}

/// What `toMatchFileSnapshot` wrote: a printed value, or any text.
fn file_snapshot<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    damage::refuse_damage(text)?;
    reading.take_record();
    let text = with_lf(reading, text);
    let found =
        jest::read_stored(reading, text.trim_end_matches('\n'), jest::FileFacts::default())?;
    let is_printed = found.is_understood && text.starts_with(['{', '[', '<', '"']);
    let tree = if is_printed { found } else { NamedTree::new(text, lines_of(reading, text)) };
    Ok(Document { format: Format::FileSnapshot, trees: vec![tree], warnings: Vec::new() })
}

fn read_as<'a>(
    format: InputFormat,
    reading: &'a Reading<'a>,
    text: &'a str,
    options: Options,
) -> Result<Document<'a>, Problem> {
    if matches!(format, InputFormat::Json | InputFormat::Device)
        && !format::is_json(text)
        && let Some(start) = device::json::after_preamble(text)
    {
        // Blanks keep the position of any fault in the JSON.
        let blanked = text[..start].replace(|c| c != '\n', " ") + &text[start..];
        let mut document = read_as(format, reading, reading.alloc_str(&blanked), options)?;
        reading.drops(EqualityRule::Preamble, &text[..start]);
        for found in &mut document.trees {
            found.source = text;
            found.dropped.add(reading.take_record());
        }
        return Ok(document);
    }
    match format {
        InputFormat::Text => {
            damage::refuse_damage(text)?;
            Ok(Document::single(
                reading,
                Format::Text,
                text,
                lines_of(reading, with_lf(reading, text)),
            ))
        }
        InputFormat::Tree => {
            let parsed = snapshot::parse(reading, text)?;
            reading.parsed(());
            reading.is_written_as(parsed.version as u8);
            let mut document = Document::single(reading, Format::Snapshot, text, parsed.tree);
            document.trees[0].stored_as = Some(parsed.version);
            Ok(document)
        }
        InputFormat::Snap => jest::read(reading, text),
        InputFormat::Html => {
            Ok(Document::single(reading, Format::Html, text, html::read(reading, text)?))
        }
        InputFormat::Device if !format::is_json(text) => {
            match readers::for_text(text, reading.version) {
                Some((_, read)) => read(reading, with_lf(reading, text)),
                None => device::xml::read(reading, text),
            }
        }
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
    mut found: NamedTree<'a>,
    hosts_only: bool,
) -> Result<NamedTree<'a>, Problem> {
    let mut tree = found.tree;
    reading.styling.set(found.styling);
    if let (Tree::View(view @ View { platform: Platform::Dom, .. }), None) =
        (&mut tree, found.stored_as)
    {
        let roots = styles::apply(reading, react_dom::complete(reading, view.roots, 0)?)?;
        view.roots = shadow::flatten(reading, roots);
    }
    if hosts_only {
        reading.drops(
            EqualityRule::Reader,
            if let Tree::View(view) = tree { view.roots } else { &[] },
        );
        tree = hosts::hosts_only(reading, tree);
    }
    found.dropped.add(reading.take_record());
    Ok(NamedTree { tree, styling: reading.styling.take(), leaves_components: hosts_only, ..found })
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
    let plain = || single(Format::Value, Tree::Value(value));
    if let Some(envelope) = capture::envelope(value) {
        let mut document = single(Format::Capture, capture::read(reading, text, envelope)?);
        document.trees[0].captured_by = envelope.string("test");
        return Ok(document);
    }
    let confidence = match (options.format, options.mapping) {
        (Some(InputFormat::Value), _) => return Ok(plain()),
        (Some(InputFormat::React), _) => Confidence::Certain,
        (None | Some(InputFormat::Json), Some(mapping)) => return mapping.read(reading, value),
        _ => match readers::read_json(reading, value) {
            Some(read) => return read.map_err(|problem| problem.locate(text)),
            None if options.format == Some(InputFormat::Device) => return Err(device::unknown()),
            None => react::confidence(value),
        },
    };
    if confidence == Confidence::None {
        return Ok(plain());
    }
    let hosts = options.hosts_only.then(|| {
        reading.drops(EqualityRule::Reader, value);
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
