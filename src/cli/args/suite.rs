//! The flags of the commands that run a suite.

use std::path::PathBuf;

use clap::Args;

use super::{ExplainArgs, ReportArgs, values};
use crate::engine::config::Obsolete;
use crate::project::shard::Shard;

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
    /// Take only the snapshots that failed in the last run of Jest or Vitest
    #[arg(long, conflicts_with_all = ["trees", "tests", "snap_files", "all_trees", "snapshots", "watch", "shard"])]
    pub last_run: bool,
    /// The reporter's own copy of its record, which a run beside it cannot replace
    #[arg(long, hide = true, requires = "last_run")]
    pub record: Option<PathBuf>,
    /// Use every tree file, not only those that the last test run wrote
    #[arg(long, conflicts_with = "tests")]
    pub all_trees: bool,
    /// Fail if the test run was filtered or skipped tests, so that some tree was not checked
    #[arg(long = "fail-on-unchecked", alias = "fail-on-unjudged")]
    pub fail_on_unjudged: bool,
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
    #[arg(value_parser = values::parser::<Obsolete>())]
    pub obsolete: Option<Obsolete>,
    #[command(flatten)]
    pub explain: ExplainArgs,
}
