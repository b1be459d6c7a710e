//! The command line. The doc comments in this folder are the text of `--help`.

mod audit;
mod files;
mod report;
mod suite;
mod values;

use std::path::PathBuf;

pub use audit::{AuditArgs, AuditOnlyArgs};
use clap::{ColorChoice, CommandFactory, Parser, Subcommand};
pub use files::{DiffArgs, LayoutArgs, PartArgs, QueryArgs, ShowArgs, TextArgs};
pub use report::{ExplainArgs, Format, ListFormat, ReportArgs};
pub use suite::{CompareArgs, SpecArgs, SuiteArgs};
pub use values::name_of;

use crate::engine::config::Config;
use crate::engine::problem::Problem;
use crate::engine::read::InputFormat;
use crate::project::config;

/// Check user interfaces from their serialized view trees
#[derive(Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "\
Every day:
  treecheck init                       add it to Jest or Vitest, once; then run your tests as usual
  treecheck review                     accept or reject what failed, group by group
  treecheck update                     accept it all
  treecheck diff --git origin/main...  read a branch's snapshot changes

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
    #[arg(value_parser = values::parser::<InputFormat>())]
    pub input_format: Option<InputFormat>,
    /// Check on this screen alone: one of the config's, or phone, "small phone", iphone, desktop or dark; repeatable
    #[arg(long, global = true, value_name = "NAME", help_heading = "General")]
    pub screen: Vec<String>,
    /// How many threads to use [default: one for each core]
    #[arg(long, short, global = true, value_name = "N", help_heading = "General")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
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
    /// Commands share their flags, so some have one that they refuse, with advice. Help leaves those out.
    pub fn described() -> clap::Command {
        let refused = [
            ("update", "watch"),
            ("review", "watch"),
            ("content", "last_run"),
            ("audit", "last_run"),
            ("check", "last_run"),
        ];
        refused.into_iter().fold(Self::command(), |all, (command, flag)| {
            let place = all.find_subcommand(command).map_or(0, clap::Command::get_display_order);
            all.mut_subcommand(command, |own| {
                own.mut_arg(flag, |flag| flag.hide(true)).display_order(place)
            })
        })
    }

    pub fn config(&self) -> Result<Config, Problem> {
        let mut config = config::load(self.config.as_deref())?;
        config.input_format = self.input_format;
        config.screens = config.screens.only(&self.screen)?;
        Ok(config)
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Add treecheck to Jest or Vitest, and write a starting treecheck.toml
    #[command(after_help = "\
Example:
  treecheck init")]
    Init,
    /// Walk through the changes in a terminal, group by group, and accept those that are meant
    #[command(after_help = "\
Example:
  treecheck review basket

Keys: a accept, r reject, s skip, c context, l list, u undo, q finish, Ctrl-C abandon.")]
    Review {
        #[command(flatten)]
        suite: SuiteArgs,
    },
    /// Accept the snapshots that failed, or only some of their changes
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
        /// Accept only the changes to React Native that look the same and change no meaning
        #[arg(long, conflicts_with_all = ["groups", "kinds"])]
        looks_same: bool,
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
    /// Compare trees with their stored snapshots, and change none
    #[command(after_help = "\
Examples:
  treecheck snap
  treecheck snap 'sign-in/*' basket --format json")]
    Snap {
        #[command(flatten)]
        suite: SuiteArgs,
        #[command(flatten)]
        compare: CompareArgs,
        /// Jest's way to accept, which is only answered with ours
        #[arg(short = 'u', long = "update", aliases = ["updateSnapshot", "update-snapshots"], hide = true)]
        wants_update: bool,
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
    /// Lay React Native out as a phone would, and list its boxes or draw it
    #[command(after_help = "\
Examples:
  treecheck layout fixtures/basket/full.json
  treecheck layout src/__snapshots__/Pay.test.tsx.snap --only 'sold out' --screen 'small phone' --picture pay.png")]
    Layout(LayoutArgs),
    /// Find the nodes that match a selector; exits 1 if there are none
    #[command(after_help = "\
Examples:
  treecheck query fixtures/sign-in --role button --name 'Sign in'
  treecheck query fixtures/sign-in/error.json --suggest
  treecheck query --exec 'maestro hierarchy' --role progressbar --gone --wait 4500ms")]
    Query(QueryArgs),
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

impl Command {
    pub fn suite_args(&self) -> Option<&SuiteArgs> {
        match self {
            Self::Snap { suite, .. }
            | Self::Audit { suite, .. }
            | Self::Update { suite, .. }
            | Self::Review { suite }
            | Self::Content { suite, .. }
            | Self::Check { suite, .. } => Some(suite),
            _ => None,
        }
    }

    pub fn audit_args(&self) -> Option<&AuditArgs> {
        match self {
            Self::Audit { audit, .. } | Self::Check { audit, .. } => Some(audit),
            _ => None,
        }
    }
}
