//! Whether an edit of a prop changes what a user reads, hears or can do, by the model's account.

use super::script::Script;
use super::values::{self, Step, ValueEdit};
use crate::engine::meaning::{Experience, Id};
use crate::engine::tree::{CSS, Entries, Node, Value};

/// On a node with more edits than this, each counts as one that does if they all do together.
const MAX_TRIED: usize = 200;

/// The edits of one node, which are tried together first, since nearly always none has a meaning.
pub struct Trial<'s, 'a> {
    script: &'s Script<'a>,
    /// The node in the old tree and in the new.
    pub ids: [Id; 2],
    /// The condition of the last edit, and whether the two nodes differ under it.
    last: Option<(Option<&'a str>, bool)>,
    tried: usize,
}

impl<'s, 'a> Trial<'s, 'a> {
    pub fn new(script: &'s Script<'a>, ids: [Id; 2]) -> Self {
        Self { script, ids, last: None, tried: 0 }
    }

    pub fn changes_meaning(&mut self, edit: &ValueEdit<'a>) -> bool {
        let (old, new) = (self.script.old.props(self.ids[0]), self.script.new.props(self.ids[1]));
        let is_condition =
            |key: &str| [old, new].iter().any(|props| !props.object(CSS).object(key).is_empty());
        let condition = match edit.path[..] {
            [Step::Key(CSS), Step::Key(key), ..] if is_condition(key) && !key.contains("::") => {
                Some(key)
            }
            _ => None,
        };
        if self.last.is_none_or(|(last, _)| last != condition) {
            self.last = Some((condition, self.differ([old, new], condition)));
        }
        if self.last.is_some_and(|(_, differs)| !differs) {
            return false;
        }
        self.tried += 1;
        let merged = |takes_it: bool| {
            let arena = self.script.old.arena;
            values::merge_props(arena, old, new, &mut |other| (other.path == edit.path) == takes_it)
        };
        self.tried > MAX_TRIED
            || self.differ([old, merged(true)], condition)
            || self.differ([merged(false), new], condition)
    }

    /// While a condition such as `:hover` holds.
    fn differ(&self, sides: [Entries<'a>; 2], condition: Option<&str>) -> bool {
        let (scene, id) = (&self.script.new, self.ids[1]);
        let arena = scene.arena;
        let [old, new] = sides.map(|mut props| {
            if let Some(condition) = condition {
                let css = props.object(CSS);
                let css = Entries::collect(arena, css.iter().chain(css.object(condition).iter()));
                props = props.with(arena, CSS, Value::Object(css));
            }
            let parent = scene.parent(id).map_or("div", |parent| scene.kind(parent));
            Experience::alone(
                arena,
                scene.platform,
                parent,
                Node { props, ..Node::empty(scene.kind(id)) },
            )
        });
        old != new
    }
}
