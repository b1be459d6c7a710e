//! Terminal screens, from insta's files and from the frames that Ink renders.
//!
//! Each row becomes a `line` with a `text` for each run of words. Its `frame` is the row without them.

use std::sync::LazyLock;

use regex::Regex;
use unicode_width::UnicodeWidthStr;

use super::format::regex;
use super::reading::Reading;
use super::{Document, lines_of};
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::read::{Format, readers};
use crate::engine::tree::{
    Child, Entries, Entry, EqualityRule, LOOSE_TEXT, Node, Number, Platform, Tree, Value, Version,
    View,
};

pub const READER: readers::Reader =
    readers::Reader::of_text(Version::V1, is_start_of, read).committed();

/// Words with single spaces between them, up to a line, a block or a wider gap.
static WORDS: LazyLock<Regex> =
    LazyLock::new(|| regex(r"[^ \u{2500}-\u{259f}]+(?: [^ \u{2500}-\u{259f}]+)*"));
static ESCAPE: LazyLock<Regex> = LazyLock::new(|| regex(r"\x1b\[[0-9;?]*[A-Za-z]"));
/// Ratatui quotes a row without escaping it, and may add a note.
static QUOTED: LazyLock<Regex> =
    LazyLock::new(|| regex(r#"^"(.*?)"( Hidden by multi-width symbols: .*)? *$"#));

fn is_drawing(c: char) -> bool {
    ('\u{2500}'..='\u{259f}').contains(&c)
}

fn is_start_of(start: &str) -> bool {
    let mut lines = start.lines();
    let is_key = |line: &str| {
        ["source:", "expression:", "created:", "creator:", "assertion_line:"]
            .iter()
            .any(|key| line.starts_with(key))
    };
    lines.next().map(str::trim_end) == Some("---")
        && lines.take_while(|line| line.trim_end() != "---").any(is_key)
}

fn read<'a>(reading: &'a Reading<'a>, text: &'a str) -> Result<Document<'a>, Problem> {
    static HEADER: LazyLock<Regex> = LazyLock::new(|| regex(r"(?s)^.*?\n--- *(\n|$)"));
    let header = HEADER.find(text).ok_or_else(|| {
        damage::cut_off("this insta file ends inside its header").at(text, text.len())
    })?;
    let (header, body) = text.split_at(header.end());
    reading.drops(EqualityRule::Preamble, header);
    let body = body.trim_end_matches('\n');
    let rows: Vec<&str> = body.split('\n').collect();
    let quoted: Option<Vec<_>> =
        rows.iter().filter(|row| !row.trim().is_empty()).map(|row| QUOTED.captures(row)).collect();
    let is_grid = rows.len() > 1
        && rows.iter().all(|row| row.width() == rows[0].width())
        && rows.iter().any(|row| row.ends_with(' '));
    let (format, tree) =
        match quoted.filter(|rows| rows.len() > 1 || (rows.len() == 1 && body.contains("  "))) {
            Some(rows) => {
                reading.is_written_as("quoted");
                reading.drops(
                    EqualityRule::Preamble,
                    rows.iter().map(|row| Some(row.get(2)?.as_str())).collect::<Vec<_>>(),
                );
                (
                    Format::Terminal,
                    screen(reading, rows.iter().filter_map(|row| Some(row.get(1)?.as_str()))),
                )
            }
            None if is_grid || body.contains(is_drawing) => {
                (Format::Terminal, screen(reading, rows.into_iter()))
            }
            None => (Format::InstaText, lines_of(reading, body)),
        };
    Ok(Document::single(reading, format, text, tree))
}

/// A string that a test stored, if a box is drawn in it.
pub fn frame<'a>(reading: &'a Reading<'a>, text: &'a str) -> Option<Tree<'a>> {
    let has_box = text.contains('\n') && text.contains(['╭', '┌', '╔', '┏']);
    has_box.then(|| screen(reading, text.split('\n')))
}

fn screen<'a>(reading: &'a Reading<'a>, rows: impl Iterator<Item = &'a str>) -> Tree<'a> {
    let lines: Vec<Child> =
        rows.map(|row| Child::Node(reading.alloc(line(reading, row)))).collect();
    Tree::View(View { platform: Platform::Terminal, roots: reading.alloc_slice_copy(&lines) })
}

fn line<'a>(reading: &'a Reading<'a>, written: &'a str) -> Node<'a> {
    let row = crate::engine::tree::text::keep(reading, ESCAPE.replace_all(written, ""));
    let (mut frame, mut texts, mut end, mut column) = (String::new(), Vec::new(), 0, 1);
    for words in WORDS.find_iter(row) {
        frame.push_str(&row[end..words.start()]);
        frame.push_str(&" ".repeat(words.as_str().width()));
        column += row[end..words.start()].width();
        let props = Entries::collect(
            reading,
            [Entry { key: "column", value: Value::Number(Number::integer(reading, column)) }],
        );
        let children = reading.alloc_slice_copy(&[Child::Text(words.as_str())]);
        texts.push(Child::Node(reading.alloc(Node { kind: LOOSE_TEXT, props, children })));
        (end, column) = (words.end(), column + words.as_str().width());
    }
    frame.push_str(&row[end..]);
    // The place of a row's last word would otherwise be told again as a change of its frame.
    let padding = row.len() - row.trim_end_matches(' ').len();
    let width = (padding > 0).then(|| Entry {
        key: "width",
        value: Value::Number(Number::integer(reading, row.width())),
    });
    let mut removed = 0;
    let escapes = ESCAPE.find_iter(written).map(|escape| {
        removed += escape.len();
        format!("{}{}", escape.end() - removed, &escape.as_str()[1..])
    });
    let strings = [
        ("frame", frame.trim_end_matches(' ').to_owned()),
        ("escapes", escapes.collect::<Vec<_>>().join(" ")),
    ];
    let strings = strings.iter().filter(|(_, text)| !text.is_empty());
    let props =
        strings.map(|(key, text)| Entry { key, value: Value::String(reading.alloc_str(text)) });
    Node {
        kind: "line",
        props: Entries::collect(reading, props.chain(width)),
        children: reading.alloc_slice_copy(&texts),
    }
}
