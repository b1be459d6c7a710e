//! Accepting changes. Every store goes one way:
//!
//! ```text
//! compare ─▶ Results, each with its Pending ─▶ choose ─▶ Plan ─▶ prove and write ─▶ Results
//! ```

mod choice;
mod inline;
mod plan;
mod slots;
mod write;

pub use choice::Chosen;
pub use inline::TestSource;
pub use plan::{Acceptance, Plan, Stored};
pub use slots::entries;
