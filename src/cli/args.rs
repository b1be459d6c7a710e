//! The command line. The doc comments here are the text of `--help`.

use std::path::PathBuf;

use clap::{ArgGroup, Args, ColorChoice, Parser, Subcommand, ValueEnum};

use crate::audit::{AuditArgs, AuditOnlyArgs};
use crate::config::{Config, Obsolete};
use crate::diff::{self, Choice, Kind};
use crate::meaning::Order;
use crate::normalise::Level;
use crate::problem::Problem;
use crate::read::InputFormat;
use crate::suite::Shard;

/// Check user interfaces from their serialized view trees
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "\
Example:
  treecheck init       write a starting treecheck.toml
  treecheck update     store a snapshot of every tree in fixtures/
  treecheck check      in CI: compare with the snapshots, and run the spec

Exit codes: 0 all passed, 1 a check failed, 2 could not check."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// The config to use, in place of the nearest treecheck.toml
    #[arg(long, global = true, value_name = "FILE", help_heading = "General")]
    pub config: Option<PathBuf>,
    /// What the tree files are, in place of what their content suggests
    #[arg(
        long,
        global = true,
        value_name = "FORMAT",
        help_heading = "General",
        hide_short_help = true
    )]
    pub input_format: Option<InputFormat>,
    /// How many threads to use [default: one for each core]
    #[arg(long, short, global = true, value_name = "N", help_heading = "General", value_parser = clap::value_parser!(u16).range(1..))]
    pub jobs: Option<u16>,
    /// When to use colour; `auto` means on a terminal, unless NO_COLOR is set
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "General"
    )]
    pub color: ColorChoice,
}

impl Cli {
    pub fn config(&self) -> Result<Config, Problem> {
        let mut config = Config::load(self.config.as_deref())?;
        config.input_format = self.input_format;
        Ok(config)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Compare trees with their stored snapshots; never writes
    #[command(after_help = "\
Examples:
  treecheck snap
  treecheck snap 'sign-in/*' basket --format json")]
    Snap {
        #[command(flatten)]
        suite: SuiteArgs,
        #[command(flatten)]
        compare: CompareArgs,
    },
    /// Accept the current trees as their snapshots
    #[command(after_help = "\
Examples:
  treecheck update sign-in/error
  treecheck update --kind style --group 3f2a9c1e
  treecheck update --prune --dry-run")]
    Update {
        #[command(flatten)]
        suite: SuiteArgs,
        /// Say what would change, and change nothing
        #[arg(long)]
        dry_run: bool,
        /// Also delete the snapshots whose trees are gone
        #[arg(long)]
        prune: bool,
        #[command(flatten)]
        compare: CompareArgs,
    },
    /// Walk through the changes in a terminal, group by group, and accept those that are meant
    #[command(after_help = "\
Example:
  treecheck review basket

Keys: a accept, r reject, s skip, c context, l list, u undo, q finish, Ctrl-C abandon.")]
    Review {
        #[command(flatten)]
        suite: SuiteArgs,
    },
    /// Run the spec's checks on what the trees show
    #[command(after_help = "\
Examples:
  treecheck content
  treecheck content --spec specs/checkout.toml basket")]
    Content {
        #[command(flatten)]
        suite: SuiteArgs,
        #[command(flatten)]
        spec: SpecArgs,
    },
    /// Run accessibility and correctness rules
    #[command(after_help = "\
Examples:
  treecheck audit
  treecheck audit --snap-files --rule button-name
  treecheck audit --explain control-name")]
    Audit {
        #[command(flatten)]
        suite: SuiteArgs,
        #[command(flatten)]
        audit: AuditArgs,
        #[command(flatten)]
        only: AuditOnlyArgs,
    },
    /// Run snap, content and audit in one pass, each if the project has set it up
    #[command(after_help = "\
Examples:
  treecheck check -- npx jest
  treecheck check --format json --output treecheck.json")]
    Check {
        #[command(flatten)]
        suite: SuiteArgs,
        #[command(flatten)]
        spec: SpecArgs,
        #[command(flatten)]
        audit: AuditArgs,
        #[command(flatten)]
        compare: CompareArgs,
    },
    /// Compare two files or two folders, or snapshot files with a git revision; needs no set-up
    #[command(after_help = "\
Examples:
  treecheck diff before.json after.json
  treecheck diff --git origin/main...

As git's diff for snapshot files:
  echo '*.snap diff=treecheck' >> .gitattributes
  git config diff.treecheck.command 'treecheck diff --driver --'")]
    Diff(DiffArgs),
    /// Join the JSON reports of a suite's shards into one grouped report
    #[command(after_help = "\
Example:
  treecheck merge shard-*.json --format markdown")]
    Merge {
        /// One report from each shard
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        report: ReportArgs,
    },
    /// List the text blocks of trees, hidden ones too
    #[command(after_help = "\
Examples:
  treecheck text fixtures/basket/full.json
  treecheck text - --order reading < tree.json")]
    Text(TextArgs),
    /// Print trees as their snapshots would hold them
    #[command(after_help = "\
Example:
  treecheck show fixtures/basket/full.json --depth 2")]
    Show(ShowArgs),
    /// Find the nodes that match a selector; exits 1 if there are none
    #[command(after_help = "\
Examples:
  treecheck query fixtures/sign-in --role button --name 'Sign in'
  treecheck query fixtures/sign-in/error.json --suggest
  treecheck query --exec 'maestro hierarchy' --role progressbar --gone --wait 4500ms")]
    Query(QueryArgs),
    /// Write a starting treecheck.toml that fits this project
    #[command(after_help = "\
Example:
  treecheck init")]
    Init,
    /// Print the JSON Schema of the config and the spec, for editors
    #[command(after_help = "\
Example:
  treecheck schema > treecheck.schema.json")]
    Schema,
    /// Print the completion script for a shell
    #[command(after_help = "\
Example:
  treecheck completions bash > ~/.local/share/bash-completion/completions/treecheck")]
    Completions { shell: clap_complete::Shell },
    /// Write the man pages into a folder
    #[command(after_help = "\
Example:
  treecheck man ~/.local/share/man/man1")]
    Man { folder: PathBuf },
}

#[derive(Args)]
pub struct SuiteArgs {
    /// Only the trees whose names match one of these globs, or contain one of these texts
    #[arg(value_name = "NAME", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub filters: Vec<String>,
    /// A folder or file of trees; repeatable [default: fixtures]
    #[arg(long, value_name = "PATH")]
    pub trees: Vec<PathBuf>,
    /// Take the trees from every Jest or Vitest .snap file in the project
    #[arg(long, conflicts_with_all = ["trees", "tests"])]
    pub snap_files: bool,
    /// Use every tree file, not only those that the last test run wrote
    #[arg(long, conflicts_with = "tests")]
    pub all_trees: bool,
    /// Only this machine's share of the trees, as in 2/4
    #[arg(long, value_name = "K/N")]
    pub shard: Option<Shard>,
    /// Keep running, and check again whatever changes
    #[arg(long, conflicts_with = "tests")]
    pub watch: bool,
    /// Run this test command first, and judge exactly the trees that it writes
    #[arg(last = true, value_name = "TEST COMMAND")]
    pub tests: Vec<String>,
    /// The folder of snapshots [default: snapshots]
    #[arg(long, value_name = "DIR")]
    pub snapshots: Option<PathBuf>,
    #[command(flatten)]
    pub report: ReportArgs,
}

#[derive(Args)]
pub struct SpecArgs {
    /// A spec file, or a folder of them, in place of the config's checks; repeatable
    #[arg(long = "spec", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
}

#[derive(Args)]
pub struct CompareArgs {
    /// What to do about a snapshot that has no tree [default: fail]
    #[arg(long, value_name = "POLICY")]
    pub obsolete: Option<Obsolete>,
    #[command(flatten)]
    pub explain: ExplainArgs,
}

#[derive(Args)]
pub struct ExplainArgs {
    /// This group of changes: `update` accepts only it, other commands list it in full; repeatable
    #[arg(long = "group", value_name = "ID", value_delimiter = ',')]
    groups: Vec<String>,
    /// The same, for all changes of this kind; repeatable
    #[arg(long = "kind", value_name = "KIND", value_delimiter = ',')]
    kinds: Vec<Kind>,
    /// How to show what changed
    #[arg(long, value_name = "STYLE", default_value = "structure", help_heading = "Report")]
    diff: DiffStyle,
    /// With `--diff lines`, the most changed lines to show for one tree; 0 shows all
    #[arg(long, value_name = "N", default_value_t = 60, help_heading = "Report")]
    max_lines: usize,
}

impl ExplainArgs {
    pub fn choice(&self) -> Choice {
        let groups = self.groups.iter().map(|id| id.trim_matches(['[', ']']).to_lowercase());
        Choice { groups: groups.collect(), kinds: self.kinds.clone() }
    }

    /// What the reports that were asked for need of a diff.
    pub fn detail(&self, report: &ReportArgs) -> diff::Detail {
        let writes = |format| {
            report.format == format || report.more.iter().any(|(other, _)| *other == format)
        };
        let max_lines = if self.max_lines == 0 { usize::MAX } else { self.max_lines };
        diff::Detail {
            max_lines: (self.diff == DiffStyle::Lines).then_some(max_lines),
            side_by_side: writes(Format::Html),
            line_numbers: writes(Format::Github) || writes(Format::Json),
        }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum DiffStyle {
    /// What happened to the nodes, with the same change in many places told once
    Structure,
    /// The snapshots' lines, with the changed words marked
    Lines,
}

#[derive(Args)]
pub struct ReportArgs {
    /// The form of the report
    #[arg(long, default_value = "human", help_heading = "Report")]
    pub format: Format,
    /// Write the report to this file, and the human one to the terminal
    #[arg(long, value_name = "FILE", help_heading = "Report")]
    pub output: Option<PathBuf>,
    /// Write one more report, as in html=report.html; repeatable
    #[arg(long = "report", value_name = "FORMAT=FILE", value_parser = format_and_file, help_heading = "Report")]
    pub more: Vec<(Format, PathBuf)>,
}

fn format_and_file(text: &str) -> Result<(Format, PathBuf), String> {
    let (format, file) = text
        .split_once('=')
        .filter(|(_, file)| !file.is_empty())
        .ok_or("write it as junit=report.xml")?;
    let known = "the formats are human, json, junit, github, markdown and html";
    Ok((Format::from_str(format, true).map_err(|_| known)?, file.into()))
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Human,
    Json,
    Junit,
    Github,
    Markdown,
    Html,
}

/// The forms of output that judges nothing.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ListFormat {
    Human,
    Json,
}

#[derive(Args)]
pub struct DiffArgs {
    /// The file or folder before, then the one after; with --git, the paths to look in
    #[arg(value_name = "PATH", required_unless_present = "git")]
    pub paths: Vec<PathBuf>,
    /// Compare the .snap and .tree files with this revision; `REV...` is where HEAD branched from it
    #[arg(long, value_name = "REV")]
    pub git: Option<String>,
    /// Take the arguments that git gives a diff driver, and exit 0 on a difference
    #[arg(long, conflicts_with = "git")]
    pub driver: bool,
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
pub struct PartArgs {
    /// How much of each tree counts [default: the config's, or full]
    #[arg(long)]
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
    #[arg(long, group = "what", conflicts_with_all = ["select", "role", "name", "text", "label", "test_id", "gone", "include_hidden"])]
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
