//! The flags of the commands that take files.

use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::{ExplainArgs, ListFormat, ReportArgs, values};
use crate::engine::diff::Kind;
use crate::engine::meaning::Order;
use crate::engine::tree::Level;

#[derive(Args)]
pub struct DiffArgs {
    /// The file or folder before, then the one after; with --git, the paths to look in
    #[arg(value_name = "PATH", required_unless_present = "git")]
    pub paths: Vec<PathBuf>,
    /// Compare the .snap and .tree files with this revision; `REV...` is where HEAD branched from it, and `A..B` is two revisions
    #[arg(long, value_name = "REV")]
    pub git: Option<String>,
    /// Take the arguments that git gives a diff driver, and exit 0 on a difference
    #[arg(long, conflicts_with = "git")]
    pub driver: bool,
    /// Exit 1 only for changes of these kinds; `text` also covers words that come or go with a node
    #[arg(long, value_name = "KIND", value_delimiter = ',', conflicts_with = "driver")]
    #[arg(value_parser = values::parser::<Kind>())]
    pub fail_on: Vec<Kind>,
    #[command(flatten)]
    pub part: PartArgs,
    #[command(flatten)]
    pub explain: ExplainArgs,
    #[command(flatten)]
    pub report: ReportArgs,
}

#[derive(Args)]
pub struct FileArgs {
    /// Files or folders of trees; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    pub paths: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, default_value = "human")]
    pub format: ListFormat,
}

#[derive(Args)]
pub struct TextArgs {
    #[command(flatten)]
    pub files: FileArgs,
    /// The order of the blocks
    #[arg(long, default_value = "bfs")]
    #[arg(value_parser = values::parser::<Order>())]
    pub order: Order,
}

#[derive(Args)]
pub struct ShowArgs {
    #[command(flatten)]
    pub files: FileArgs,
    #[command(flatten)]
    pub part: PartArgs,
    /// Show only this many levels of nodes
    #[arg(long, value_name = "N")]
    pub depth: Option<usize>,
}

#[derive(Args)]
pub struct LayoutArgs {
    #[command(flatten)]
    pub files: FileArgs,
    /// Only the tree with this name, or else those whose names contain this text
    #[arg(long, value_name = "TEXT")]
    pub only: Option<String>,
    /// Draw the tree into this .png or .svg file
    #[arg(long, value_name = "FILE")]
    pub picture: Option<PathBuf>,
}

#[derive(Args)]
pub struct PartArgs {
    /// How much of each tree counts [default: the config's, or full]
    #[arg(long)]
    #[arg(value_parser = values::parser::<Level>())]
    pub level: Option<Level>,
    /// Only the subtree of the one node that this matches, as in 'test_id = "total"'
    #[arg(long, value_name = "SELECTOR")]
    pub select: Option<String>,
}

#[derive(Args)]
#[command(group(ArgGroup::new("what").required(true).multiple(true)))]
pub struct QueryArgs {
    /// Files or folders of trees; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "exec", conflicts_with = "exec")]
    pub paths: Vec<PathBuf>,
    /// A selector with any keys, as in 'role = "button", disabled = true'
    #[arg(long, short, value_name = "SELECTOR", group = "what")]
    pub select: Option<String>,
    /// Short for the selector's `role`
    #[arg(long, group = "what")]
    pub role: Option<String>,
    /// Short for the selector's `name`
    #[arg(long, group = "what")]
    pub name: Option<String>,
    /// Short for the selector's `text`
    #[arg(long, group = "what")]
    pub text: Option<String>,
    /// Short for the selector's `label`
    #[arg(long, group = "what")]
    pub label: Option<String>,
    /// Short for the selector's `test_id`
    #[arg(long, value_name = "ID", group = "what")]
    pub test_id: Option<String>,
    /// Match hidden nodes too
    #[arg(long)]
    pub include_hidden: bool,
    /// List the best selector for each control and text, ready to paste into `has`
    #[arg(long, group = "what", conflicts_with_all = ["select", "gone", "include_hidden"])]
    #[arg(conflicts_with_all = ["role", "name", "text", "label", "test_id"])]
    pub suggest: bool,
    /// Read the tree from what this shell command prints
    #[arg(long, value_name = "COMMAND")]
    pub exec: Option<String>,
    /// Read the tree again until the selector matches, for at most this long: 4500ms, 10s
    #[arg(long, value_name = "TIME", value_parser = humantime::parse_duration)]
    pub wait: Option<std::time::Duration>,
    /// Succeed when nothing matches
    #[arg(long)]
    pub gone: bool,
    /// The form of the output
    #[arg(long, default_value = "human")]
    pub format: ListFormat,
}
