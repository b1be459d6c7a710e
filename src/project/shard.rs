//! [`Shard`]: one of several machines' share of a suite.

use std::fmt;
use std::str::FromStr;

use crate::engine::tree::name::file_part;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Shard {
    /// From 1.
    pub index: u64,
    pub count: u64,
}

impl Shard {
    /// Goes by the name alone, so adding a tree moves no other. A file's entries stay together.
    pub fn has(self, tree: &str) -> bool {
        xxhash_rust::xxh3::xxh3_64(file_part(tree).as_bytes()) % self.count + 1 == self.index
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text
            .split_once('/')
            .and_then(|(index, count)| Some((index.parse().ok()?, count.parse().ok()?)));
        match numbers {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err("write it as K/N, with K from 1 to N, as in 2/4"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}

/// What a shard's test run has shown it. Where each shard runs other tests, a tree may be written on
/// a machine whose share it is not, and merging has to notice that.
#[derive(Default, serde::Serialize, serde::Deserialize)]
pub struct Share {
    /// The trees that it judged.
    pub own: Vec<String>,
    /// The trees that it knows of, and left to other shards.
    pub others: Vec<String>,
}
