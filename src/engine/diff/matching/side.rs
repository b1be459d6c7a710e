//! [`Side`]: one of the two trees, with the fingerprints that matching compares.

use std::hash::{BuildHasher, Hash};

use crate::engine::meaning::{Id, Scene};
use crate::engine::normalise::ids::PLACEHOLDER;

/// The props that a developer sets to tell a node from its like.
const KEYS: [&str; 6] = ["testID", "data-testid", "key", "resource-id", "nativeID", "id"];
/// How much more a shared text says than a shared type or a shared set of props.
const TEXT_WEIGHT: usize = 3;

pub fn hash(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

#[derive(Clone, Copy, Default)]
pub struct Fingerprint {
    /// The type and props, or the text.
    pub own: u64,
    /// The whole subtree.
    pub exact: u64,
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
        for id in scene.all().rev() {
            let own = hash((scene.kind(id), scene.text(id), scene.props(id)));
            // A device's text is a prop.
            let text = scene.text(id).or_else(|| {
                scene
                    .platform
                    .is_device()
                    .then(|| scene.props(id).string("text").or(scene.props(id).string("label")))?
            });
            let mut fingerprint = Fingerprint {
                own,
                exact: own,
                shape: hash((scene.kind(id), text)),
                has_text: text.is_some(),
            };
            for child in scene.children(id).map(|child| fingerprints[child]) {
                fingerprint.exact = hash((fingerprint.exact, child.exact));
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

    /// Renumbered ids are left out, since they shift when a node is added.
    pub fn key(&self, id: Id) -> Option<u64> {
        let props = self.scene.props(id);
        KEYS.iter().find_map(|key| {
            Some(hash((key, props.get(key)?.as_text().filter(|text| !text.contains(PLACEHOLDER))?)))
        })
    }

    /// What is inside a node, as a sorted bag that two nodes can be compared by. A subtree that the
    /// other side has too counts once, or a large one that moved would take its parent with it.
    pub fn features(&self, id: Id, is_shared: impl Fn(u64) -> bool) -> Vec<u64> {
        let (mut features, mut below) = (Vec::new(), id + 1);
        while self.scene.descendants(id).contains(&below) {
            let fingerprint = self.fingerprints[below];
            if is_shared(fingerprint.exact) {
                features.extend([fingerprint.exact; TEXT_WEIGHT]);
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
