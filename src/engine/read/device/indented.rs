//! Builds a tree from nodes that come in document order, each with its column.

use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::read::reading::Reading;
use crate::engine::tree::{Child, Entries, MAX_DEPTH, Node};

pub struct Indented<'a> {
    reading: &'a Reading<'a>,
    open: Vec<(usize, Node<'a>, Vec<Child<'a>>)>,
    roots: Vec<Child<'a>>,
}

impl<'a> Indented<'a> {
    pub fn new(reading: &'a Reading<'a>) -> Self {
        Self { reading, open: Vec::new(), roots: Vec::new() }
    }

    pub fn add(&mut self, column: usize, kind: &'a str, props: Entries<'a>) -> Result<(), Problem> {
        self.close_from(column);
        self.open.push((column, Node { kind, props, children: &[] }, Vec::new()));
        if self.open.len() > MAX_DEPTH { Err(damage::too_deep()) } else { Ok(()) }
    }

    pub fn finish(mut self) -> &'a [Child<'a>] {
        self.close_from(0);
        self.reading.alloc_slice_copy(&self.roots)
    }

    fn close_from(&mut self, column: usize) {
        while let Some((_, node, children)) = self.open.pop_if(|(own, ..)| *own >= column) {
            let node = Node { children: self.reading.alloc_slice_copy(&children), ..node };
            let siblings = self.open.last_mut().map_or(&mut self.roots, |(.., children)| children);
            siblings.push(Child::Node(self.reading.alloc(node)));
        }
    }
}
