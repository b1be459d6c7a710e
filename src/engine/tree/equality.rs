//! [`EqualityRule`]: a named rule under which two different inputs are the same tree.

macro_rules! needed_rules {
    ($($variant:ident $name:literal,)*) => {
        /// `docs/reference/equality.md` has the scope and the reason of each.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum EqualityRule {
            $($variant,)*
        }

        impl EqualityRule {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

needed_rules! {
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

impl EqualityRule {
    /// How many of [`EqualityRule::ALL`], from its start, are the readers'.
    pub const OF_READERS: usize = Self::Reader as usize + 1;

    /// Whether it applies only where the config has a key for it.
    pub fn is_asked_for(self) -> bool {
        self == Self::Reader || self as usize >= Self::Level as usize
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct EqualityRules(u64);

impl EqualityRules {
    pub fn has(self, rule: EqualityRule) -> bool {
        self.0 & 1 << rule as u32 != 0
    }

    pub fn with(self, rule: EqualityRule) -> Self {
        Self(self.0 | 1 << rule as u32)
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

    pub fn iter(self) -> impl Iterator<Item = EqualityRule> {
        EqualityRule::ALL.iter().copied().filter(move |&rule| self.has(rule))
    }
}

impl From<EqualityRule> for EqualityRules {
    fn from(rule: EqualityRule) -> Self {
        Self::default().with(rule)
    }
}

impl FromIterator<EqualityRule> for EqualityRules {
    fn from_iter<I: IntoIterator<Item = EqualityRule>>(needed_rules: I) -> Self {
        needed_rules.into_iter().fold(Self::default(), Self::with)
    }
}
