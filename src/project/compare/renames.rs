//! Which tree that is gone is which new one, going by their texts and their names.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use crate::engine::tree::name;

/// How many pairs are scored in one round. Past that, only those within a file are.
const MAX_PAIRS: usize = 250_000;

/// A tree that only one side has.
pub struct Unpaired {
    /// Its place among the outcomes.
    pub outcome: usize,
    pub is_new: bool,
    pub name: String,
    pub path: PathBuf,
    pub text: String,
    pub is_entry: bool,
}

struct Features<'l> {
    unpaired: &'l Unpaired,
    words: HashSet<&'l str>,
    /// Without those that have a digit, as generated ids do.
    plain_words: HashSet<&'l str>,
    name_words: HashSet<&'l str>,
}

/// Each pair has the old one first.
pub fn pair(all: &[Unpaired]) -> Vec<[&Unpaired; 2]> {
    if all.iter().all(|one| one.is_new) || !all.iter().any(|one| one.is_new) {
        return Vec::new();
    }
    let all: Vec<Features> = all
        .iter()
        .map(|unpaired| {
            // The file's part of a name is the same for all of its entries, and would outweigh the rest.
            let (file, entry) = name::split(&unpaired.name);
            let all = words(&unpaired.text);
            let is_plain = |word: &&str| word.chars().all(char::is_alphabetic);
            let plain_words = all.iter().copied().filter(is_plain).collect();
            Features { unpaired, words: all, plain_words, name_words: words(entry.unwrap_or(file)) }
        })
        .collect();
    let (mut pairs, mut taken) = (Vec::new(), HashSet::new());
    let rounds: [fn(&Unpaired) -> [&str; 2]; 4] = [
        |one| [name::file_part(&one.name), &one.text],
        |one| [name::file_part(&one.name), ""],
        |one| ["", &one.text],
        |_| ["", ""],
    ];
    for key in rounds {
        let mut pools: BTreeMap<[&str; 2], [Vec<&Features>; 2]> = BTreeMap::new();
        for one in all.iter().filter(|one| !taken.contains(&one.unpaired.outcome)) {
            pools.entry(key(one.unpaired)).or_default()[usize::from(one.unpaired.is_new)].push(one);
        }
        for ([_, text], [olds, news]) in pools {
            let mut scored: Vec<(f64, [&Features; 2])> = match olds.len() * news.len() {
                ..=MAX_PAIRS => olds
                    .iter()
                    .flat_map(|&old| {
                        news.iter().filter_map(move |&new| Some((score(old, new)?, [old, new])))
                    })
                    .collect(),
                _ if text.is_empty() => Vec::new(),
                _ => olds.into_iter().zip(news).map(|sides| (0.0, sides.into())).collect(),
            };
            scored.sort_by(|a, b| b.0.total_cmp(&a.0));
            for sides in scored.into_iter().map(|(_, sides)| sides.map(|side| side.unpaired)) {
                if sides.iter().all(|side| !taken.contains(&side.outcome)) {
                    taken.extend(sides.map(|side| side.outcome));
                    pairs.push(sides);
                }
            }
        }
    }
    pairs
}

fn words(text: &str) -> HashSet<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

/// Nothing, if the two are too unlike to be one.
fn score(old: &Features, new: &Features) -> Option<f64> {
    let shared = |a: &HashSet<&str>, b: &HashSet<&str>| {
        2.0 * a.intersection(b).count() as f64 / (a.len() + b.len()).max(1) as f64
    };
    let name = shared(&old.name_words, &new.name_words);
    let content =
        if old.unpaired.text == new.unpaired.text { 1.0 } else { shared(&old.words, &new.words) };
    let is_same_file = name::file_part(&old.unpaired.name) == name::file_part(&new.unpaired.name);
    // Screens of one app share most of their words, so an unlike name needs a closer text.
    let least = if name >= 0.5 {
        0.6
    } else if is_same_file {
        0.7
    } else {
        0.85
    };
    (content >= least)
        .then_some(content + 0.3 * name + 0.5 * f64::from(old.plain_words == new.plain_words))
}
