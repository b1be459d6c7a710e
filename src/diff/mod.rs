//! How two trees differ. The verdict and its explanation both come from [`compare`].

mod lines;
mod lookalike;
mod marks;

pub use lines::{Hunk, Line, LineDiff, Sign};
pub use lookalike::lookalike;

use crate::snapshot;
use crate::tree::Tree;

/// The difference between two normalised trees, or none if they are equal. `name` is what the
/// stored file holds in its header, so that line numbers are that file's.
pub fn compare(
    expected: Tree,
    actual: Tree,
    name: Option<&str>,
    max_lines: usize,
) -> Option<LineDiff> {
    (expected != actual).then(|| {
        let [old, new] = [expected, actual].map(|tree| {
            let mut text = String::new();
            snapshot::print(tree, snapshot::Options { name, depth: None }, &mut text);
            text
        });
        LineDiff::new(&old, &new, max_lines)
    })
}
