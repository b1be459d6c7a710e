//! [`Reading`]: what every reader works with, and the record of what it does not keep.

use std::cell::Cell;
use std::hash::{BuildHasher, Hash};
use std::ops::Deref;

use crate::engine::css::Styling;
use crate::engine::tree::{
    Arena, Child, Children, EqualityRule, EqualityRules, Tree, Version, view_in,
};

/// A hash of all that was dropped under each of the readers' rules. Where two inputs give one tree,
/// the hashes that differ name the rules that made it so.
#[derive(Clone, Copy, Default)]
pub struct Dropped {
    by_rule: [u64; EqualityRule::OF_READERS],
    /// A hash of what a parser of the format's own syntax gave, if there was one. Where it is the
    /// same for two inputs, they differ only in their syntax.
    pub parsed: Option<u64>,
}

impl Dropped {
    pub fn add(&mut self, more: Self) {
        self.by_rule.iter_mut().zip(more.by_rule).for_each(|(own, more)| *own ^= more);
    }

    pub fn differences(&self, other: &Self) -> EqualityRules {
        let pairs = self.by_rule.iter().zip(other.by_rule).zip(EqualityRule::ALL);
        pairs.filter(|((own, other), _)| *own != other).map(|(_, &rule)| rule).collect()
    }
}

/// It stands for the arena that the tree is built in.
pub struct Reading<'a> {
    arena: &'a Arena,
    pub version: Version,
    /// Only a comparison of two inputs needs the record, and keeping it costs time.
    pub keeps_record: bool,
    /// If the tree is read for proof: the rules that the config lets drop things all the same.
    lenient: Option<EqualityRules>,
    by_rule: [Cell<u64>; EqualityRule::OF_READERS],
    parsed: Cell<Option<u64>>,
    /// How many nodes have been read, so that the same thing dropped elsewhere counts as another.
    nodes: Cell<u64>,
    /// Of the tree that is being read.
    pub styling: Cell<Option<&'a Styling<'a>>>,
}

impl Deref for Reading<'_> {
    type Target = Arena;

    fn deref(&self) -> &Arena {
        self.arena
    }
}

pub fn hash(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

impl<'a> Reading<'a> {
    pub fn new(arena: &'a Arena, version: Version, keeps_record: bool) -> &'a Self {
        let (lenient, by_rule, parsed, nodes, styling) = Default::default();
        arena.alloc(Self { arena, version, keeps_record, lenient, by_rule, parsed, nodes, styling })
    }

    /// For a tree that keeps whatever is dropped only because a model says that it does not show.
    pub fn for_proof(arena: &'a Arena, lenient: EqualityRules) -> &'a Self {
        let (version, (by_rule, parsed, nodes, styling)) = (Version::LATEST, Default::default());
        let lenient = Some(lenient);
        arena.alloc(Self {
            arena,
            version,
            keeps_record: true,
            lenient,
            by_rule,
            parsed,
            nodes,
            styling,
        })
    }

    pub fn is_for_proof(&self) -> bool {
        self.lenient.is_some()
    }

    /// Whether the tree has to keep what `rule` would drop.
    pub fn keeps(&self, rule: EqualityRule) -> bool {
        self.lenient.is_some_and(|lenient| !lenient.has(rule))
    }

    /// Records that `what` is left out of the tree.
    #[inline]
    pub fn drops(&self, rule: EqualityRule, what: impl Hash) {
        if self.keeps_record {
            let record = &self.by_rule[rule as usize];
            record.set(hash((record.get(), self.nodes.get(), what)));
        }
    }

    /// Records how the input as a whole is written.
    pub fn is_written_as(&self, dialect: impl Hash) {
        let record = &self.by_rule[EqualityRule::Dialect as usize];
        record.set(hash((record.get(), dialect)));
    }

    /// See [`Dropped::parsed`].
    pub fn parsed(&self, what: impl Hash) {
        self.parsed.set(self.keeps_record.then(|| hash(what)));
    }

    pub fn was_styled(&self, styling: Styling<'a>) {
        self.styling.set(Some(self.arena.alloc(styling.after(self.styling.get()))));
    }

    pub fn count_node(&self) {
        self.nodes.set(self.nodes.get() + 1);
    }

    /// Adds a string to some children, where it joins any string before it.
    pub fn push_text(&self, text: &'a str, out: &mut Children<'a>) {
        if text.is_empty() {
            self.drops(EqualityRule::EmptyChildren, (out.closed(), out.open_text()));
        } else if out.open_text() > 0 {
            self.drops(EqualityRule::TextSplit, (out.closed(), out.open_text()));
        }
        out.push(Child::Text(text));
    }

    pub fn view(&self, roots: &'a [Child<'a>]) -> Tree<'a> {
        view_in(self.version, roots)
    }

    /// The record so far. The next tree starts a new one.
    pub fn take_record(&self) -> Dropped {
        self.nodes.take();
        Dropped { by_rule: self.by_rule.each_ref().map(Cell::take), parsed: self.parsed.take() }
    }
}
