//! The ways to write a report. Each escapes users' text for its own medium.

pub mod github;
pub mod html;
pub mod human;
pub mod json;
pub mod junit;
pub mod markdown;
mod palette;

pub use palette::Palette;
