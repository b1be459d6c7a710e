//! The `[accept]` table: what is never accepted in bulk.

use serde::Deserialize;

use crate::engine::diff::{Gate, Kind};
use crate::engine::settings::file::List;

#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an [accept] table")]
#[schemars(rename = "Accept")]
pub struct AcceptKeys {
    /// The kinds of change that only `review` and `update --group` accept, and `checks`.
    #[serde(default)]
    protect: List<Protected>,
}

#[derive(Clone, Copy, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Protected {
    Text,
    A11y,
    Structure,
    Props,
    Style,
    Checks,
}

#[derive(Default)]
pub struct Protect {
    pub gate: Gate,
    /// Whether a change that breaks a check is protected too.
    pub checks: bool,
}

impl From<AcceptKeys> for Protect {
    fn from(keys: AcceptKeys) -> Self {
        let all = || keys.protect.0.iter().map(|one| *one.get_ref());
        let kind = |one| match one {
            Protected::Text => Some(Kind::Text),
            Protected::A11y => Some(Kind::A11y),
            Protected::Structure => Some(Kind::Structure),
            Protected::Props => Some(Kind::Props),
            Protected::Style => Some(Kind::Style),
            Protected::Checks => None,
        };
        Self {
            gate: Gate(all().filter_map(kind).collect()),
            checks: all().any(|one| one == Protected::Checks),
        }
    }
}
