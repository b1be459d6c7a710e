//! [`Excuse`]: a named rule under which two different inputs are the same tree.

macro_rules! excuses {
    ($($variant:ident $name:literal,)*) => {
        /// `docs/reference/equality.md` has the scope and the reason of each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Excuse {
            $($variant,)*
        }

        impl Excuse {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

excuses! {
    // What a reader does not keep.
    Layout "layout",
    Syntax "syntax",
    Dialect "dialect",
    Escapes "escapes",
    PropOrder "prop-order",
    TextSplit "text-split",
    EmptyChildren "empty-children",
    Comments "comments",
    HandlerName "handler-name",
    ReactInternals "react-internals",
    DeviceDefaults "device-defaults",
    CssRules "css-rules",
    Slots "slots",
    Refs "refs",
    NodeNumbers "node-numbers",
    Addresses "addresses",
    BrowserDetails "browser-details",
    Preamble "preamble",
    Reader "reader",
    // What normalising removes.
    Undefined "undefined",
    StyleArray "style-array",
    EmptyStyle "empty-style",
    Unicode "unicode",
    FloatNoise "float-noise",
    ReactIds "react-ids",
    RouteKeys "route-keys",
    ClassOrder "class-order",
    CssNames "css-names",
    UrlQuotes "url-quotes",
    Password "password",
    // What the config leaves out, by the key that says so.
    Level "level",
    Select "select",
    IgnoreProps "ignore_props",
    IgnoreTypes "ignore_types",
    UnwrapTypes "unwrap_types",
    DeviceIndependent "device_independent",
    Redact "redact",
}

impl Excuse {
    /// How many of [`Excuse::ALL`], from its start, are the readers'.
    pub const OF_READERS: usize = Self::Reader as usize + 1;

    /// Whether it applies only where the config has a key for it.
    pub fn is_asked_for(self) -> bool {
        self == Self::Reader || self as usize >= Self::Level as usize
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|excuse| excuse.name() == name)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Excuses(u64);

impl Excuses {
    pub fn has(self, excuse: Excuse) -> bool {
        self.0 & 1 << excuse as u32 != 0
    }

    pub fn with(self, excuse: Excuse) -> Self {
        Self(self.0 | 1 << excuse as u32)
    }

    pub fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = Excuse> {
        Excuse::ALL.iter().copied().filter(move |&excuse| self.has(excuse))
    }
}

impl From<Excuse> for Excuses {
    fn from(excuse: Excuse) -> Self {
        Self::default().with(excuse)
    }
}

impl FromIterator<Excuse> for Excuses {
    fn from_iter<I: IntoIterator<Item = Excuse>>(excuses: I) -> Self {
        excuses.into_iter().fold(Self::default(), Self::with)
    }
}
