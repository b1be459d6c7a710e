//! Which words differ between the lines that went and the lines that came.

use std::ops::Range;

use similar::{Algorithm, DiffTag};

use crate::engine::tree::text::differing_middles;

/// Past this, only the common start and end of each pair of lines are left unmarked.
const MAX_BYTES: usize = 20_000;

pub type Marks = Vec<Vec<Range<usize>>>;

struct Token<'t> {
    text: &'t str,
    line: usize,
    start: usize,
}

/// Node by node, if both runs of lines have as many.
pub fn changed_words(old: &[&str], new: &[&str]) -> (Marks, Marks) {
    let [olds, news] = [old, new].map(|lines| {
        lines.chunk_by(|_, next| next.trim_start().starts_with('|')).collect::<Vec<_>>()
    });
    if olds.len() != news.len() {
        return of_wholes(old, new);
    }
    let (olds, news): (Vec<Marks>, Vec<Marks>) =
        olds.into_iter().zip(news).map(|(old, new)| of_wholes(old, new)).unzip();
    (olds.concat(), news.concat())
}

/// Compares lines as wholes, so a prop that only moved to the next line is unmarked.
fn of_wholes(old: &[&str], new: &[&str]) -> (Marks, Marks) {
    let mut marks = (vec![Vec::new(); old.len()], vec![Vec::new(); new.len()]);
    if old.iter().chain(new).map(|line| line.len()).sum::<usize>() > MAX_BYTES {
        for (index, (old, new)) in old.iter().zip(new).enumerate() {
            let (went, came) = differing_middles(old, new);
            marks.0[index].push(went);
            marks.1[index].push(came);
        }
        return marks;
    }
    let (old_tokens, new_tokens) = (tokens(old), tokens(new));
    let [old_words, new_words] =
        [&old_tokens, &new_tokens].map(|all| all.iter().map(|t| t.text).collect::<Vec<_>>());
    let operations = similar::capture_diff_slices(Algorithm::Myers, &old_words, &new_words);
    // Marking nearly everything says less than marking nothing.
    if similar::diff_ratio(&operations, old_words.len(), new_words.len()) >= 0.4 {
        for operation in operations.iter().filter(|operation| operation.tag() != DiffTag::Equal) {
            mark(&old_tokens[operation.old_range()], &mut marks.0);
            mark(&new_tokens[operation.new_range()], &mut marks.1);
        }
    }
    marks
}

fn mark(tokens: &[Token], marks: &mut Marks) {
    for token in tokens {
        let end = token.start + token.text.len();
        match marks[token.line].last_mut() {
            Some(last) if last.end + 1 >= token.start => last.end = end,
            _ => marks[token.line].push(token.start..end),
        }
    }
}

/// Words, runs of several spaces, and single marks. Indentation and lone spaces are only layout.
fn tokens<'t>(lines: &[&'t str]) -> Vec<Token<'t>> {
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '#' | '\\');
    let mut tokens = Vec::new();
    for (line, whole) in lines.iter().enumerate() {
        let mut rest = whole.trim_start_matches([' ', '|']);
        while let Some(first) = rest.chars().next() {
            let length = match first {
                ' ' => rest.find(|c| c != ' ').unwrap_or(rest.len()),
                _ if is_word(first) => rest.find(|c| !is_word(c)).unwrap_or(rest.len()),
                _ => first.len_utf8(),
            };
            if &rest[..length] != " " {
                tokens.push(Token { text: &rest[..length], line, start: whole.len() - rest.len() });
            }
            rest = &rest[length..];
        }
    }
    tokens
}
