//! What nodes mean to a user: which text they show, and whether they are hidden.
//! Each platform answers in its own file, and nothing else in the program knows those rules.

mod blocks;
mod device;
mod dom;
mod native;
mod scene;

pub use blocks::{Order, Passage, Wording};
pub use dom::tags::{is_block_tag, is_component, is_html_tag};
pub use native::is_native_host;
