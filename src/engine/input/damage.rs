//! The ways in which a file of any format gets damaged, each with what to do.

use crate::engine::problem::Problem;

pub(super) fn binary() -> Problem {
    Problem::new("this is a binary file, not text").help("write the file again, or remove it")
}

pub fn cut_off(cause: impl Into<String>) -> Problem {
    Problem::new(cause).help("it was probably cut off while being written; write it again")
}

/// Looks for a better reason than `problem` why `text` could not be parsed. It runs only after a
/// parser has failed, so content is never mistaken for damage.
pub fn explain(text: &str, problem: Problem) -> Problem {
    not_content(text)
        .or_else(|| text.contains('\0').then(binary))
        .or_else(|| merge_conflict(text))
        .unwrap_or(problem)
}

/// For formats that would take damage for content. Only a whole conflict counts as one here.
pub fn refuse_damage(text: &str) -> Result<(), Problem> {
    let conflict = || {
        merge_conflict(text).filter(|_| text.contains("\n=======") && text.contains("\n>>>>>>>"))
    };
    let is_binary = || text.bytes().filter(|&byte| byte == 0).count() * 100 > text.len();
    not_content(text).or_else(conflict).or_else(|| is_binary().then(binary)).map_or(Ok(()), Err)
}

fn not_content(text: &str) -> Option<Problem> {
    if text.trim().is_empty() {
        let help = "write it again, or remove it (a screen that renders nothing is `null`)";
        Some(Problem::new("the file is empty").help(help))
    } else {
        let pointer = Problem::new("this is a Git LFS pointer, not the file itself");
        text.starts_with("version https://git-lfs").then(|| pointer.help("run `git lfs pull`"))
    }
}

pub fn merge_conflict(text: &str) -> Option<Problem> {
    let starts_line = |at: &usize| *at == 0 || text.as_bytes()[at - 1] == b'\n';
    let first = |marker| memchr::memmem::find_iter(text.as_bytes(), marker).find(starts_line);
    let at = first("<<<<<<<").or_else(|| first(">>>>>>>"))?;
    let problem = Problem::new("the file has an unresolved merge conflict");
    Some(problem.help("resolve the conflict, or write the file again").at(text, at))
}

pub fn too_deep() -> Problem {
    let limit = crate::engine::tree::MAX_DEPTH;
    Problem::new(format!("it nests deeper than the limit of {limit} levels"))
        .help("no real screen is this deep; look for a cycle in whatever wrote the file")
}
