//! [`Document`]: the trees of one file, each with how it was read.

use super::reading::{Dropped, Reading};
use super::{Options, jest};
use crate::engine::css::Styling;
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::read::Format;
use crate::engine::tree::{Arena, Coverage, Instance, LINES, Tree, Value, Version};

/// What one file holds.
pub struct Document<'a> {
    /// What it was read as, in words.
    pub format: Format,
    pub trees: Vec<NamedTree<'a>>,
    /// Ways in which the file was not read as its author may expect.
    pub warnings: Vec<Problem>,
}

#[derive(Clone, Copy)]
pub struct NamedTree<'a> {
    /// The tree's name within a file of many trees, and the line where it starts.
    pub entry: Option<&'a str>,
    pub line: usize,
    /// What checks see. For a snapshot, ask [`NamedTree::exact`].
    pub tree: Tree<'a>,
    /// What it was read as, in words.
    pub format: Format,
    /// The text that it was read from.
    pub source: &'a str,
    /// Whether `tree` says all that `source` does, but for what `dropped` accounts for.
    pub is_understood: bool,
    pub dropped: Dropped,
    pub coverage: Coverage,
    /// How to style `tree` for one screen, if it has stylesheets.
    pub styling: Option<&'a Styling<'a>>,
    /// Its version, if `source` is a stored snapshot.
    pub stored_as: Option<Version>,
    /// The test file that captured it.
    pub captured_by: Option<&'a str>,
    /// How to read it again.
    pub(super) options: Options<'a>,
    pub(super) leaves_components: bool,
    pub(super) snap_file: Option<jest::FileFacts>,
}

impl<'a> NamedTree<'a> {
    pub(super) fn new(source: &'a str, tree: Tree<'a>) -> Self {
        let (dropped, options, leaves_components) = Default::default();
        let (entry, stored_as, snap_file) = (None, None, None);
        Self {
            entry,
            line: 1,
            tree,
            format: Format::Text,
            captured_by: None,
            styling: None,
            coverage: Coverage::Whole,
            source,
            is_understood: true,
            dropped,
            stored_as,
            options,
            leaves_components,
            snap_file,
        }
    }

    /// Whether it is an entry of a `.snap` file.
    pub fn is_entry(&self) -> bool {
        self.snap_file.is_some() || (self.entry.is_some() && self.stored_as.is_some())
    }

    /// Its text, as a value that is compared line by line.
    pub fn lines(&self, arena: &'a Arena) -> Tree<'a> {
        lines_of(arena, self.source)
    }
}

pub(super) fn lines_of<'a>(arena: &'a Arena, text: &'a str) -> Tree<'a> {
    let lines: Vec<Value> = text.split('\n').map(Value::String).collect();
    let value = Value::List(arena.alloc_slice_copy(&lines));
    Tree::Value(Value::Instance(arena.alloc(Instance { class: LINES, value })))
}

impl<'a> Document<'a> {
    pub(super) fn single(
        reading: &Reading<'a>,
        format: Format,
        source: &'a str,
        tree: Tree<'a>,
    ) -> Self {
        let (dropped, styling) = (reading.take_record(), reading.styling.take());
        let tree = NamedTree { dropped, styling, ..NamedTree::new(source, tree) };
        Self { format, trees: vec![tree], warnings: Vec::new() }
    }

    /// A file of named entries, with one warning for all that were not understood.
    pub(super) fn of_entries(format: Format, trees: Vec<NamedTree<'a>>, lines: &LineIndex) -> Self {
        let mut unclear = trees.iter().filter(|found| !found.is_understood).map(|found| found.line);
        let warning = unclear.next().map(|first| {
            let others: Vec<_> = unclear.map(|line| line.to_string()).collect();
            let also = if others.is_empty() {
                String::new()
            } else {
                format!(" (so are those at lines {})", others.join(", "))
            };
            let cause =
                format!("this entry cannot be read as nodes, and is compared as text{also}");
            Problem { is_about_text_entries: true, ..Problem::new(cause) }
                .help(
                    "any change to its text is a change; checks see as much of it as could be read",
                )
                .at_position(lines.position(lines.offset(first, 0)))
        });
        Self { format, trees, warnings: warning.into_iter().collect() }
    }
}
