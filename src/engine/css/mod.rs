//! CSS: stylesheets, turned into what they give each element.
//!
//! ```text
//! sources ─▶ sheet ─▶ matching ─▶ cascade ─▶ resolve ─▶ a tree with an `@css` prop on its elements
//! ```
//!
//! For checks and the audit, [`AtRest`] runs the cascade again for one screen, with `conditions` worked out.
//! Everything after reading goes by that prop, through [`declared`]. `docs/reference/styles.md` has its form.

mod cascade;
pub mod class_hashes;
mod colour;
mod colour_functions;
mod conditions;
mod element;
mod length;
mod matching;
mod own;
mod properties;
mod resolve;
mod selector;
mod sheet;
mod sources;
mod styling;
mod validity;
mod value;
mod variables;

pub use colour::{Colour, swapped_colour};
pub use colour_functions::Palette;
pub use length::{BASE_SIZE, Units};
pub use own::RULES;
pub use properties::{family, is_inherited, kebab_case, overlap, unprefixed};
pub use resolve::{CLASSES, OUTSIDE, Options, SUBJECT, resolve};
pub use sheet::declarations;
pub use sources::{SHEETS, has_every_sheet};
pub use styling::{AtRest, Interest, Styling};
pub use value::{
    Declared, components, declared, generated_text, plainly_spelt, strongest, with_plain_colours,
    without_notes,
};
