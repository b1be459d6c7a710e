//! [`InputFormat`]: the kinds of file, and how their first characters tell them apart.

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

/// What a file was read as.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Capture,
    Snapshot,
    SnapFile,
    PrintedMarkup,
    InlineSnapshots,
    FileSnapshot,
    WebTestRunner,
    Html,
    ReactJson,
    ReactElements,
    ToTree,
    AriaSnapshot,
    ChromeTree,
    PuppeteerTree,
    AndroidXml,
    IosXml,
    Detox,
    Idb,
    WebDriverAgent,
    Maestro,
    XcuiTest,
    Compose,
    Roborazzi,
    Flutter,
    Terminal,
    InstaText,
    CustomJson,
    Value,
    Text,
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Capture => "a captured tree",
            Self::Snapshot => "a treecheck snapshot",
            Self::SnapFile => "a Jest or Vitest snapshot file",
            Self::PrintedMarkup => "markup as Jest prints it",
            Self::InlineSnapshots => "inline snapshots",
            Self::FileSnapshot => "a file snapshot",
            Self::WebTestRunner => "a Web Test Runner snapshot file",
            Self::Html => "HTML",
            Self::ReactJson => "{type, props, children} JSON",
            Self::ReactElements => "React elements",
            Self::ToTree => "react-test-renderer's toTree()",
            Self::AriaSnapshot => "an ARIA snapshot",
            Self::ChromeTree => "Chrome's accessibility tree",
            Self::PuppeteerTree => "Puppeteer's accessibility tree",
            Self::AndroidXml => "an Android hierarchy in XML",
            Self::IosXml => "an iOS hierarchy in XML",
            Self::Detox => "a Detox hierarchy",
            Self::Idb => "an idb hierarchy",
            Self::WebDriverAgent => "a WebDriverAgent hierarchy",
            Self::Maestro => "a Maestro hierarchy",
            Self::XcuiTest => "an XCUITest description",
            Self::Compose => "a Jetpack Compose tree",
            Self::Roborazzi => "a Roborazzi UI tree",
            Self::Flutter => "a Flutter semantics tree",
            Self::Terminal => "a terminal screen",
            Self::InstaText => "an insta file, as text",
            Self::CustomJson => "a custom JSON tree",
            Self::Value => "a plain value",
            Self::Text => "text",
        }
    }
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
