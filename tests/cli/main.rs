//! The binary, as users meet it: run in a scratch project, judged by its output and its files.

mod audit;
mod bad_input;
mod changes;
mod ci_reports;
mod config;
mod content;
mod daily;
mod diff;
mod docs;
mod formats;
mod git;
mod interruptions;
mod lifecycle;
mod normalising;
mod outlines;
mod project;
mod properties;
mod query;
mod released;
mod reports;
mod review;
mod selectors;
mod snap_files;
mod test_runs;
mod text;
