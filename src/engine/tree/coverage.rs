//! [`Coverage`]: how much of a screen a tree holds.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Coverage {
    #[default]
    Whole,
    /// All of one component, without the shadow trees and the ids that it relies on.
    Fragment,
    /// An ARIA snapshot that may have been written whole, or have had lines taken out.
    MayBePattern,
    /// It leaves things out, so that what it lacks may still be on the screen.
    Pattern,
}
