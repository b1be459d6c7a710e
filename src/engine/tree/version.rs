//! [`Version`]: which format a snapshot is in, and so what it recorded.

/// A tree is read and normalised as its snapshot's version did it. Otherwise an unchanged screen
/// would fail after an upgrade, over something that the snapshot never held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V1 = 1,
    #[default]
    V2 = 2,
}

impl Version {
    pub const ALL: [Self; 2] = [Self::V1, Self::V2];
    pub const LATEST: Self = Self::V2;
}
