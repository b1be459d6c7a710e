//! [`Palette`]: colours the text of a human report, and keeps it from driving a terminal.

use owo_colors::{OwoColorize, Style};

use crate::engine::words::printable;

pub const BAD: Style = Style::new().red().bold();
pub const GOOD: Style = Style::new().green().bold();
pub const NOTICE: Style = Style::new().yellow().bold();
pub const STRONG: Style = Style::new().bold();
pub const FAINT: Style = Style::new().dimmed();
pub const PLACE: Style = Style::new().cyan();
pub const WENT: Style = Style::new().red();
pub const CAME: Style = Style::new().green();
pub const PLAIN: Style = Style::new();

#[derive(Clone, Copy, PartialEq)]
pub enum Palette {
    Plain,
    Colour,
}

impl Palette {
    pub fn paint(self, style: Style, text: &str) -> String {
        let text = printable(text);
        match self {
            Self::Colour if !text.is_empty() => text.style(style).to_string(),
            _ => text.into_owned(),
        }
    }
}
