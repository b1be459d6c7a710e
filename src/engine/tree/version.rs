//! [`Version`]: which format a snapshot is in, and so what it recorded.

/// A tree is read and normalised as its snapshot's version did it. Otherwise an unchanged screen
/// would fail after an upgrade, over something that the snapshot never held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V1 = 1,
    V2 = 2,
    #[default]
    V3 = 3,
}

impl Version {
    pub const ALL: [Self; 3] = [Self::V1, Self::V2, Self::V3];
    pub const LATEST: Self = Self::V3;

    /// Whether a declaration is dropped only for one that every browser would use. Before, a later
    /// value always won, prefixed copies were dropped, and unknown pseudo-classes spoilt no rule.
    pub fn keeps_css_fallbacks(self) -> bool {
        self >= Self::V3
    }

    /// Whether it holds the custom properties that keyframes, style queries and `@property` use.
    pub fn follows_indirect_variables(self) -> bool {
        self >= Self::V3
    }

    /// Whether a serializer's empty `@media` block is left out.
    pub fn drops_empty_conditions(self) -> bool {
        self >= Self::V3
    }

    /// Whether a capture of a Vue wrapper or an Angular fixture has all of its view, and only that.
    pub fn sees_whole_wrappers(self) -> bool {
        self >= Self::V3
    }

    /// Whether it leaves out a serializer's classes under any name, not only the usual ones.
    pub fn knows_any_serializers_classes(self) -> bool {
        self >= Self::V3
    }

    /// Whether it leaves out `style=""`, and an `accessibilityState` or `accessibilityValue` with no field.
    pub fn drops_empty_props(self) -> bool {
        self >= Self::V3
    }

    /// Whether only real fields have passwords. Before, a component with `type="password"` did too.
    pub fn masks_only_hosts(self) -> bool {
        self >= Self::V3
    }

    /// Whether markup in an entry's strings is known: in a prop, as `SvgXml` has it, and after words.
    pub fn knows_markup_in_strings(self) -> bool {
        self >= Self::V3
    }
}
