//! Flags as they have to be typed again, for the commands that a report suggests. Each comes
//! after a space.

use std::path::Path;

use super::args::{Cli, name_of};
use crate::engine::words::for_shell;

pub fn common_flags(cli: &Cli) -> String {
    flags("--config", &cli.config)
        + &flags("--screen", &cli.screen)
        + &flags("--input-format", cli.input_format.map(name_of))
}

pub fn switch(flag: &str, is_set: bool) -> String {
    if is_set { format!(" {flag}") } else { String::new() }
}

pub fn flags(flag: &str, values: impl IntoIterator<Item = impl AsRef<Path>>) -> String {
    values
        .into_iter()
        .map(|value| format!(" {flag} {}", for_shell(&value.as_ref().to_string_lossy())))
        .collect()
}
