//! CSS: stylesheets, turned into what they give each element.
//!
//! ```text
//! sources ─▶ sheet ─▶ matching ─▶ cascade ─▶ resolve ─▶ a tree with an `@css` prop on its elements
//! ```
//!
//! Everything after reading goes by that prop, through [`declared`]. `docs/reference/styles.md` has its form.

mod cascade;
pub mod class_hashes;
mod colour;
mod element;
mod matching;
mod own;
mod properties;
mod resolve;
mod selector;
mod sheet;
mod sources;
mod validity;
mod value;
mod variables;

pub use colour::{Colour, swapped_colour};
pub use own::RULES;
pub use properties::{family, is_inherited, kebab_case, overlap, unprefixed};
pub use resolve::{CLASSES, OUTSIDE, Options, SUBJECT, resolve};
pub use sheet::declarations;
pub use sources::SHEETS;
pub use value::{
    Declared, declared, generated_text, plainly_spelt, with_plain_colours, without_notes,
};
