//! The `.snap` files of Jest, Vitest, Rstest and Bun.
//!
//! ```text
//! text ─ parse ─▶ Literal ─ interpret ─▶ Tree
//!   ▲──── print ────┘
//! ```
//!
//! An entry is understood only if printing its [`Literal`] gives its text back. Any other is compared
//! as text, and checks get the best tree that can be made of it.

mod css;
mod cursor;
mod element;
pub mod file;
mod interpret;
pub mod literal;
mod markup;
pub mod print;
mod value;
mod views;
mod words;

use cursor::Cursor;
use literal::{Literal, Unparsed};

use super::html::whitespace::Breaks;
use super::reading::Reading;
use super::{Document, NamedTree, html};
use crate::engine::input::damage;
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::read::Format;
use crate::engine::snapshot;
use crate::engine::tree::tags::{is_html_tag, is_void_tag, is_web_only};
use crate::engine::tree::{Arena, Children, Platform, Tree, Value, Version, View};

/// What the rest of its file says about how an entry is to be read.
#[derive(Clone, Copy, Default)]
pub struct FileFacts {
    /// Jest has written a header since version 19.
    has_no_header: bool,
    /// Version 1 took this for a sign that strings are escaped.
    has_prototypes: bool,
}

pub fn read<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    damage::refuse_damage(text)?;
    // Jest does the same before it compares, so no CR in such a file is content.
    let text = super::with_lf(reading, text);
    let has_prototypes = text.contains("Object {") || text.contains("Array [");
    let facts = FileFacts { has_no_header: !text.starts_with("//"), has_prototypes };
    if super::format::is_markup(text) {
        return printed_markup(reading, text, facts);
    }
    let lines = LineIndex::new(text);
    let mut trees = Vec::new();
    for entry in file::entries(reading, text)? {
        let start = entry.span.start;
        let found =
            read_stored(reading, entry.body, facts).map_err(|problem| problem.at(text, start))?;

        trees.push(NamedTree { entry: Some(entry.name), line: lines.line(start), ..found });
    }
    if trees.is_empty() {
        return Err(Problem::new("this snapshot file has no entries")
            .help("delete it, or write it again with `jest -u`"));
    }
    Ok(Document::of_entries(Format::SnapFile, trees, &lines))
}

/// As [`read_entry`], but a string that shows a terminal's screen is read as one.
pub fn read_stored<'a>(
    reading: &'a Reading<'a>,
    body: &'a str,
    facts: FileFacts,
) -> Result<NamedTree<'a>, Problem> {
    let found = read_entry(reading, body, facts)?;
    let screen = match found.tree {
        Tree::Value(Value::String(text))
            if found.is_understood && reading.version.reads_terminal_frames() =>
        {
            super::terminal::frame(reading, text)
        }
        _ => None,
    };
    Ok(NamedTree { tree: screen.unwrap_or(found.tree), ..found })
}

/// Reads what a runner printed for one snapshot.
pub fn read_entry<'a>(
    reading: &'a Reading<'a>,
    body: &'a str,
    facts: FileFacts,
) -> Result<NamedTree<'a>, Problem> {
    // `toMatchTree` has the runner store a `.tree` snapshot.
    if snapshot::has_header(body)
        && let Ok(parsed) = snapshot::parse(reading, body)
    {
        reading.parsed(());
        let (stored_as, dropped) = (Some(parsed.version), reading.take_record());
        return Ok(NamedTree { stored_as, dropped, ..NamedTree::new(body, parsed.tree) });
    }
    let as_text = || {
        Tree::Value(if !reading.version.holds_unread_entries_as_lines() {
            Value::String(body)
        } else {
            words::of(reading, body)
        })
    };
    let (tree, is_understood) = match Literal::parse(reading, body, facts) {
        Ok(literal) => (interpret::tree(reading, &literal, facts), literal.print() == body),
        Err(Unparsed::TooDeep) => return Err(damage::too_deep()),
        Err(Unparsed::Text(_)) => (as_text(), false),
        Err(Unparsed::Html { stylesheet, markup }) => {
            match html::parse(reading, markup, Breaks::Layout) {
                Ok(nodes) => {
                    let mut roots = Children::new(reading, nodes.len() + 1);
                    stylesheet
                        .iter()
                        .for_each(|css| roots.push_node(interpret::stylesheet(reading, css)));
                    nodes.iter().for_each(|&child| roots.push(child));
                    (Tree::View(View { platform: Platform::Dom, roots: roots.finish() }), false)
                }
                Err(problem) if problem.is_like(&damage::too_deep()) => {
                    return Err(damage::too_deep());
                }
                Err(_) => (as_text(), false),
            }
        }
    };
    let (dropped, styling) = (reading.take_record(), reading.styling.take());
    Ok(NamedTree {
        is_understood,
        dropped,
        styling,
        snap_file: Some(facts),
        ..NamedTree::new(body, tree)
    })
}

/// A file that is only markup, such as `toMatchFileSnapshot` or `screen.debug()` gives.
fn printed_markup<'a>(
    reading: &'a Reading<'a>,
    text: &'a str,
    facts: FileFacts,
) -> Result<Document<'a>, Problem> {
    let found = read_entry(reading, text.trim(), facts)?;
    if let Tree::Value(_) = found.tree {
        let left = match Literal::parse(reading, text.trim(), facts) {
            Err(Unparsed::Text(left)) => left,
            _ => text.trim().len(),
        };
        return Err(Problem::new("this is not markup as Jest prints it")
            .help("write the file again; if it is HTML, use --input-format html")
            .at(text, text.trim_end().len() - left));
    }
    Ok(Document { format: Format::PrintedMarkup, trees: vec![found], warnings: Vec::new() })
}

/// Whether markup has what only React's has: a capitalised type, a fragment, a prop in braces.
pub fn looks_like_react(markup: &str) -> bool {
    let is_component = |tag: &str| {
        matches!(
            tag.as_bytes(),
            [b'>', ..] | [b'A'..=b'Z', b'a'..=b'z', ..] | [b'R', b'C', b'T', ..]
        )
    };
    let has_braces = |line: &str| {
        line.trim_start()
            .split_once("={")
            .is_some_and(|(name, _)| name.chars().all(|c| c.is_alphanumeric() || c == '-'))
    };
    markup.strip_prefix('<').is_some_and(is_component) || markup.lines().any(has_braces)
}

/// Whether markup is a DOM as Jest prints it, in a way that HTML would read otherwise: there
/// `<span />` stays open, and takes in what follows it.
pub fn is_printed_dom(markup: &str, version: Version) -> bool {
    let closes_itself = |tag: &str| {
        let name = tag.split(char::is_whitespace).next().unwrap_or_default();
        let is_element = is_html_tag(name)
            || (version.knows_web_only_tags() && is_web_only(name) && !is_void_tag(name));
        is_element
            && !html::may_close_itself(name)
            && tag.rsplit_once('>').is_some_and(|(inside, _)| inside.ends_with('/'))
    };
    let has_shadow_root =
        version.knows_shadow_roots() && markup.contains(&format!("  {}", literal::SHADOW_MARK));
    (has_shadow_root || (markup.contains("/>") && markup.split('<').any(closes_itself))) && {
        let (arena, markup) = (Arena::new(), markup.trim().replace("\r\n", "\n"));
        Cursor::new(&arena, &markup, version).siblings().is_ok()
    }
}
