//! The binary, as users meet it: run in a scratch project, judged by its output and its files.

mod audit;
mod bad_input;
mod config;
mod content;
mod diff;
mod docs;
mod formats;
mod lifecycle;
mod normalising;
mod project;
mod properties;
mod reports;
mod snap_files;
mod test_runs;
mod text;
