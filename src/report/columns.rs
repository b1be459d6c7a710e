//! Text that has to fit in so many columns of a terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// The length in bytes of the longest start of `text` that fits in so many columns.
fn fitting(text: &str, columns: usize) -> usize {
    let mut used = 0;
    text.char_indices()
        .find(|(_, c)| {
            used += c.width().unwrap_or(0);
            used > columns
        })
        .map_or(text.len(), |(at, _)| at)
}

pub fn fit(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        text.to_owned()
    } else {
        format!("{}…", &text[..fitting(text, columns.saturating_sub(1))])
    }
}

pub fn fit_end(text: &str, columns: usize) -> String {
    match text.width().checked_sub(columns) {
        None | Some(0) => text.to_owned(),
        Some(over) => format!("…{}", &text[fitting(text, over + 1)..]),
    }
}

/// Keeps both ends.
pub fn fit_middle(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        return text.to_owned();
    }
    let start = fit(text, columns * 2 / 5);
    format!("{start}{}", &text[fitting(text, text.width() + start.width() + 1 - columns)..])
}

/// Breaks at spaces where it can.
pub fn wrap(mut text: &str, columns: usize) -> Vec<String> {
    let mut rows = Vec::new();
    loop {
        let end = fitting(text, columns.max(2));
        let space = text[..end].rfind(' ').filter(|&space| end < text.len() && space > end / 2);
        let (row, rest) = text.split_at(space.unwrap_or(end));
        rows.push(row.to_owned());
        text = rest.trim_start();
        if text.is_empty() {
            return rows;
        }
    }
}
