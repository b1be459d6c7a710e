//! [`Side`]: one of the two trees, with the fingerprints that matching compares.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};

use crate::engine::css::class_hashes::{self, Sureness};
use crate::engine::meaning::{Id, Scene};
use crate::engine::normalise::ids::{PLACEHOLDER, holds_ids};

/// The props that a developer sets to tell a node from its like.
const KEYS: [&str; 6] = ["testID", "data-testid", "key", "resource-id", "nativeID", "id"];
/// How much more a shared text says than a shared type or a shared set of props.
const TEXT_WEIGHT: usize = 3;

pub fn hash(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

#[derive(Clone, Copy, Default)]
pub struct Fingerprint {
    /// The type and props, or the text. Generated classes and the numbers in ids are set aside.
    pub own: u64,
    /// The whole subtree.
    pub exact: u64,
    /// The same, with what `own` sets aside.
    pub loose: u64,
    /// The subtree's types and texts, without any props.
    pub shape: u64,
    pub has_text: bool,
}

pub struct Side<'s, 'a> {
    pub scene: &'s Scene<'a>,
    pub fingerprints: Vec<Fingerprint>,
    /// Each node's counterpart on the other side.
    pub partners: Vec<Option<Id>>,
}

impl<'s, 'a> Side<'s, 'a> {
    pub fn new(scene: &'s Scene<'a>) -> Self {
        let mut fingerprints = vec![Fingerprint::default(); scene.all().len()];
        let mut classes = HashMap::new();
        for id in scene.all().rev() {
            let exact = hash((scene.kind(id), scene.text(id), scene.props(id)));
            let props = scene.props(id).iter().map(|entry| match entry.value.as_str() {
                _ if class_hashes::is_scope(entry.key) => 0,
                Some(list) if matches!(entry.key, "class" | "className") => *classes
                    .entry(list)
                    .or_insert_with(|| hash(class_hashes::redact_list(list, Sureness::Likely))),
                Some(ids) if holds_ids(entry.key) => {
                    hash((entry.key, ids.replace(|c: char| c.is_ascii_digit(), "")))
                }
                _ => hash((entry.key, entry.value)),
            });
            let own = hash((scene.kind(id), scene.text(id), props.fold(0, u64::wrapping_add)));
            // A device's text is a prop.
            let text = scene.text(id).or_else(|| {
                scene
                    .platform
                    .is_device()
                    .then(|| scene.props(id).string("text").or(scene.props(id).string("label")))?
            });
            let mut fingerprint = Fingerprint {
                own,
                exact,
                loose: own,
                shape: hash((scene.kind(id), text)),
                has_text: text.is_some(),
            };
            for child in scene.children(id).map(|child| fingerprints[child]) {
                fingerprint.exact = hash((fingerprint.exact, child.exact));
                fingerprint.loose = hash((fingerprint.loose, child.loose));
                fingerprint.shape = hash((fingerprint.shape, child.shape));
                fingerprint.has_text |= child.has_text;
            }
            fingerprints[id] = fingerprint;
        }
        Self { scene, partners: vec![None; fingerprints.len()], fingerprints }
    }

    pub fn is_free(&self, id: Id) -> bool {
        self.partners[id].is_none()
    }

    pub fn size(&self, id: Id) -> usize {
        1 + self.scene.descendants(id).len()
    }

    pub fn holds_matched(&self, id: Id) -> bool {
        self.scene.descendants(id).any(|below| !self.is_free(below))
    }

    /// Ids with a number in them are left out, since they shift when a node is added.
    pub fn key(&self, id: Id) -> Option<u64> {
        let props = self.scene.props(id);
        KEYS.iter().find_map(|key| {
            let text = props.get(key)?.as_text()?;
            let is_counted = holds_ids(key) && text.contains(|c: char| c.is_ascii_digit());
            (!is_counted && !text.contains(PLACEHOLDER)).then(|| hash((key, text)))
        })
    }

    /// What is inside a node, as a sorted bag that two nodes can be compared by. A subtree that the
    /// other side has too counts once, or a large one that moved would take its parent with it.
    pub fn features(&self, id: Id, is_shared: impl Fn(u64) -> bool) -> Vec<u64> {
        let (mut features, mut below) = (Vec::new(), id + 1);
        while self.scene.descendants(id).contains(&below) {
            let fingerprint = self.fingerprints[below];
            if is_shared(fingerprint.loose) {
                features.extend([fingerprint.loose; TEXT_WEIGHT]);
                below += self.size(below);
                continue;
            }
            if fingerprint.has_text && self.size(below) == 1 {
                features.extend([fingerprint.shape; TEXT_WEIGHT]);
            }
            features.extend(
                self.scene
                    .node(below)
                    .into_iter()
                    .flat_map(|node| [fingerprint.own, hash(node.kind)]),
            );
            below += 1;
        }
        features.sort_unstable();
        features
    }
}
