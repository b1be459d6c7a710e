//! A project on disk: its config, its folders of trees and snapshots, git, test runs and shards.
//!
//! It hands text to the engine, and returns [`results::Results`] for a report to word.

pub mod accept;
pub mod audit;
pub mod capture_run;
pub mod compare;
pub mod config;
pub mod files;
pub mod fonts;
pub mod git;
pub mod last_run;
pub mod pending;
pub mod results;
pub mod shard;
pub mod sources;
pub mod store;
pub mod suite;
pub mod watch;
pub mod workspace;
