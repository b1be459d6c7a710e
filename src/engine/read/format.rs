//! [`InputFormat`]: the kinds of file, and how their first characters tell them apart.

use super::reading::Reading;
use super::{Document, accessibility, device, terminal, web_test_runner};
use crate::engine::problem::Problem;
use crate::engine::snapshot;
use crate::engine::tree::Version;

#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum InputFormat {
    /// JSON of any kind that treecheck knows
    Json,
    /// JSON from a React renderer or from Enzyme
    React,
    /// JSON as a plain value, whatever it looks like
    Value,
    /// A Jest or Vitest snapshot file, or markup as they print it
    Snap,
    /// An HTML page or fragment
    Html,
    /// An Android or iOS hierarchy, in XML or JSON
    Device,
    /// A treecheck snapshot
    Tree,
    /// Any text, line by line
    Text,
}

#[cfg(any(fuzzing, test))]
impl InputFormat {
    pub const ALL: [Self; 8] = [
        Self::Json,
        Self::React,
        Self::Value,
        Self::Snap,
        Self::Html,
        Self::Device,
        Self::Tree,
        Self::Text,
    ];
}

/// A format that its first lines give away, whatever the file is called.
pub struct Dump {
    /// Whether a test tool stores it as a snapshot, so that teams commit it.
    pub is_committed: bool,
    pub is_start_of: fn(&str) -> bool,
    /// It gets a text with LF line ends.
    pub read: for<'a> fn(&'a Reading<'a>, &'a str) -> Result<Document<'a>, Problem>,
}

const DUMPS: [Dump; 5] = [
    web_test_runner::FORMAT,
    terminal::INSTA,
    accessibility::playwright::FORMAT,
    device::xcuitest::FORMAT,
    device::compose::FORMAT,
];

pub fn dump_in(text: &str) -> Option<&'static Dump> {
    let start = start_of(text);
    // These may quote a dump.
    let is_other = is_json(start)
        || is_markup(start)
        || is_snap_file(start)
        || snapshot::has_header(start.trim_start());
    if is_other {
        return None;
    }
    let start = start.replace("\r\n", "\n").replace('\r', "\n");
    DUMPS.iter().find(|dump| (dump.is_start_of)(&start))
}

/// As much as a format is told by.
pub fn start_of(text: &str) -> &str {
    &text[..text.floor_char_boundary(4096)]
}

/// Whether it starts as a file of entries from Jest, Vitest or their like.
pub fn is_snap_file(text: &str) -> bool {
    let first = text.trim_start().lines().next().unwrap_or_default();
    first.starts_with("exports[") || (first.starts_with("//") && first.contains("Snapshot v"))
}

pub fn is_markup(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

pub fn is_json(text: &str) -> bool {
    text.trim_start().starts_with(['{', '[', '"'])
}

pub fn detect(text: &str, extension: &str, version: Version) -> InputFormat {
    let start = text.trim_start();
    let is_named = |known: &[&str]| known.iter().any(|known| extension.eq_ignore_ascii_case(known));
    let is_html_file = is_named(&["html", "htm"]);
    if snapshot::has_header(start) {
        InputFormat::Tree
    } else if is_json(start) {
        InputFormat::Json
    } else if start.starts_with("exports[")
        || (start.starts_with("//") && start.contains("exports[`"))
    {
        InputFormat::Snap
    } else if is_markup(start) {
        match first_tag(start) {
            tag if super::device::xml::is_root(tag) => InputFormat::Device,
            _ if is_named(&["snap"]) && !start.starts_with("<?xml") => InputFormat::Snap,
            "html" | "svg" => InputFormat::Html,
            _ if super::jest::is_printed_dom(start, version) => InputFormat::Snap,
            _ if is_html_file => InputFormat::Html,
            _ if start.starts_with("<?xml") || is_named(&["xml", "uix"]) => InputFormat::Device,
            // An HTML parser would lower the case of React's types, and scramble its props.
            _ if super::jest::looks_like_react(start) => InputFormat::Snap,
            _ => InputFormat::Html,
        }
    } else if is_html_file {
        InputFormat::Html
    } else if is_named(&["snap"]) {
        InputFormat::Snap
    } else if is_named(&["xml", "uix"]) {
        InputFormat::Device
    } else {
        InputFormat::Json
    }
}

/// The name of the first element, past any declaration, doctype and comments.
fn first_tag(mut text: &str) -> &str {
    while let Some((_, rest)) = text.split_once('<') {
        text = match rest.strip_prefix("!--") {
            Some(comment) => comment.split_once("-->").map_or("", |(_, after)| after),
            None if rest.starts_with(['?', '!']) => rest,
            None => {
                return rest
                    .split(|c: char| c.is_whitespace() || c == '>' || c == '/')
                    .next()
                    .unwrap_or("");
            }
        };
    }
    ""
}

/// For a pattern in the source.
pub fn regex(pattern: &str) -> regex::Regex {
    regex::Regex::new(pattern).expect("the pattern is valid")
}
