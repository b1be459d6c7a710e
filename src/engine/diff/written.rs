//! The changes between two texts of a runner's that their trees do not show, because the model takes
//! them to have no effect. They count all the same.

use std::collections::{BTreeSet, HashSet};

use super::script::{Edit, Script};
use super::values::{self, Step};
use super::{Aspect, Change, Kind, Op, OwnedValue, Place, What, value_changes};
use crate::engine::css::{RULES, family, unprefixed};
use crate::engine::meaning::{Id, style_has_meaning};
use crate::engine::normalise::passwords::MASK;
use crate::engine::snapshot;
use crate::engine::tree::{
    CSS, Entries, EqualityRule, Node, Nodes, Tree, Value, WRITTEN, style, text,
};

/// Two texts under only the rules that are proof.
pub struct Written<'a> {
    /// They have the nodes of the trees that explain the texts, and some of the type [`WRITTEN`].
    pub trees: [Tree<'a>; 2],
    pub lines: [Tree<'a>; 2],
    pub is_css_rearranged: bool,
    /// Whether they differ in something that even these trees do not hold.
    pub has_lost_part: bool,
}

impl<'a> Written<'a> {
    pub fn is_proved(&self) -> bool {
        self.lines[0] == self.lines[1]
            || (self.trees[0] == self.trees[1] && !self.is_css_rearranged && !self.has_lost_part)
    }

    /// Those that `script` does not have. What follows from any other change, such as the indentation
    /// inside a new wrapper, is among them only if nothing else is.
    pub(super) fn changes(&self, script: &Script<'a>) -> Vec<Change> {
        let [Tree::View(old), Tree::View(new)] = self.trees else { return Vec::new() };
        let sides = [old, new].map(|view| Side::new(script, Nodes::new(view.roots)));
        if [&script.old, &script.new].iter().zip(&sides).any(|(scene, side)| {
            scene.all().len() != side.nodes.len()
                || scene
                    .all()
                    .any(|id| scene.kind(id) != side.nodes[id].map_or("", |node| node.kind))
        }) {
            return Vec::new();
        }
        let mut finder = Finder::new(script);
        for (id, old) in sides[0].nodes.iter().enumerate() {
            let Some(partner) = script.matching.to_new[id] else { continue };
            if let (Some(old), Some(new)) = (old, sides[1].nodes[partner])
                && old.props != new.props
            {
                finder.props([id, partner], [old.props, new.props]);
                finder.rules(Some([id, partner]), [old.props, new.props]);
                finder.spelling([id, partner], [old, new]);
            }
        }
        finder.rules(None, [sides[0].loose, sides[1].loose]);
        if !finder.found.is_empty() || !script.edits.is_empty() {
            return finder.found;
        }
        if self.trees[0] == self.trees[1] && !self.has_lost_part {
            let [old, new] = self.lines.map(hiding_rules);
            let kind = if old == new { Kind::Style } else { Kind::A11y };
            return vec![Change::new(kind, Op::Changed, What::Rearranged)];
        }
        finder.lesser
    }
}

/// The declarations that hide or show something, in their order.
fn hiding_rules(lines: Tree<'_>) -> Vec<&str> {
    let Tree::Value(Value::Instance(text)) = lines else { return Vec::new() };
    let Value::List(lines) = text.value else { return Vec::new() };
    let lines = lines.iter().filter_map(|line| Some(line.as_str()?.trim()));
    let lines: Vec<&str> = lines
        .filter(|line| line.starts_with("display:") || line.starts_with("visibility:"))
        .collect();
    if lines.iter().all(|line| value_changes::css_meaning(line).is_empty()) {
        Vec::new()
    } else {
        lines
    }
}

struct Side<'a> {
    /// By their ids in the script.
    nodes: Vec<Option<&'a Node<'a>>>,
    /// The props of the nodes that only hold notes, with the rules of all of them.
    loose: Entries<'a>,
}

impl<'a> Side<'a> {
    fn new(script: &Script<'a>, all: Nodes<'a>) -> Self {
        let arena = script.old.arena;
        let (notes, nodes): (Vec<Id>, Vec<Id>) = all.all().partition(|&id| all.kind(id) == WRITTEN);
        let rules = notes.iter().flat_map(|&id| all.props(id).object(CSS).object(RULES).iter());
        let css =
            Entries::default().with(arena, RULES, Value::Object(Entries::collect(arena, rules)));
        Self {
            nodes: nodes.into_iter().map(|id| all.node(id)).collect(),
            loose: Entries::default().with(arena, CSS, Value::Object(css)),
        }
    }
}

struct Finder<'s, 'a> {
    script: &'s Script<'a>,
    /// The properties that the script changes: on each node of the old tree, and with `None` on any.
    restyled: HashSet<(Option<Id>, &'a str)>,
    /// The values that it gives them.
    new_values: BTreeSet<&'a str>,
    has_other_nodes: bool,
    found: Vec<Change>,
    lesser: Vec<Change>,
}

impl<'s, 'a> Finder<'s, 'a> {
    fn new(script: &'s Script<'a>) -> Self {
        fn declarations<'a>(key: &'a str, value: Value<'a>, out: &mut Vec<(&'a str, &'a str)>) {
            match value {
                Value::Object(inner) => {
                    inner.iter().for_each(|one| declarations(one.key, one.value, out))
                }
                other => out.push((unprefixed(key), other.as_str().unwrap_or_default())),
            }
        }
        let (mut restyled, mut new_values, mut has_other_nodes) =
            (HashSet::new(), BTreeSet::new(), false);
        for edit in &script.edits {
            match edit {
                Edit::Prop(id, edit) => {
                    let [Step::Key(CSS), .., Step::Key(key)] = edit.path[..] else { continue };
                    let mut all = Vec::new();
                    [edit.old, edit.new]
                        .into_iter()
                        .flatten()
                        .for_each(|side| declarations(key, side, &mut all));
                    restyled
                        .extend(all.iter().flat_map(|&(key, _)| [(Some(*id), key), (None, key)]));
                    new_values.extend(all.iter().map(|&(_, value)| value));
                }
                Edit::Text(_) => {}
                _ => has_other_nodes = true,
            }
        }
        Self {
            script,
            restyled,
            new_values,
            has_other_nodes,
            found: Vec::new(),
            lesser: Vec::new(),
        }
    }

    fn placed(&self, ids: Option<[Id; 2]>, change: Change) -> Change {
        let Some([old, new]) = ids else { return change };
        let scene = &self.script.new;
        let (place, path) = (Place::At(scene.locate(new)), scene.path(new));
        Change { place, path, ids: [Some(old), Some(new)], ..change }
    }

    /// The props that are the same only under a rule which is no proof.
    fn props(&mut self, ids: [Id; 2], written: [Entries<'a>; 2]) {
        let Script { old, new, .. } = self.script;
        let (arena, shown) = (old.arena, [old.props(ids[0]), new.props(ids[1])]);
        let has_same_content = || {
            old.node(ids[0]).map(|node| node.children) == new.node(ids[1]).map(|node| node.children)
        };
        let [was, is] = written.map(|props| {
            props.filter_map(arena, |entry| match entry.key {
                WRITTEN => None,
                key if shown[0].get(key) != shown[1].get(key) => None,
                "dangerouslySetInnerHTML" if !has_same_content() => None,
                CSS => Some(Value::Object(props.object(CSS).without(arena, RULES))),
                _ => Some(entry.value),
            })
        });
        values::merge_props(arena, was, is, &mut |edit| {
            let keys = edit.keys();
            let change = match keys.as_ref().and_then(|keys| shown[1].string(&keys[0])) {
                Some(MASK) => Change::new(Kind::A11y, Op::Changed, What::Password),
                _ => value_changes::prop(new.platform, new.short_kind(ids[1]), &edit),
            };
            // Only its layers or its white space differ, or the script would have it.
            let change = match keys.as_ref().map(|keys| &*keys[0]) {
                Some(key) if style::is_style(key) || key == "dangerouslySetInnerHTML" => {
                    let kind = if style::is_style(key) { Kind::Style } else { Kind::Props };
                    let owner = format!("{}: {key}", new.short_kind(ids[1]));
                    let sides = OwnedValue::of_both([edit.old, edit.new], false);
                    let [old, new] = sides
                        .map(|side| side.map_or(String::new(), |it| it.text.unwrap_or(it.inline)));
                    Change::new(
                        kind,
                        Op::Changed,
                        What::Written { owner, aspect: Aspect::Layers, old, new },
                    )
                }
                _ => change,
            };
            self.found.push(self.placed(Some(ids), Change { keys, ..change }));
            false
        });
    }

    /// The own rules of an element, or those of no element.
    fn rules(&mut self, ids: Option<[Id; 2]>, props: [Entries<'a>; 2]) {
        let rules = props.map(|props| props.object(CSS).object(RULES));
        for selector in keys_that_differ(rules) {
            let declarations = rules.map(|rules| rules.object(selector));
            let (mut of_style, mut of_meaning) = (Vec::new(), Vec::new());
            for property in keys_that_differ(declarations) {
                let values = declarations.map(|all| values_of(all, property));
                let [old, new] = values.each_ref().map(|values| {
                    let values: Vec<&str> = values.iter().map(|&(value, _)| value).collect();
                    (!values.is_empty()).then(|| values.join("; "))
                });
                let has_effect = |property| self.has_effect(ids, selector, property, declarations);
                // A build tool changes its copies for older browsers along with the real declaration.
                let is_copy = || {
                    let mut others = keys_that_differ(declarations);
                    unprefixed(property) != property
                        && others.any(|real| {
                            unprefixed(real) == real
                                && family(real) == family(property)
                                && has_effect(real)
                        })
                };
                if old == new || has_effect(property) || is_copy() {
                    continue;
                }
                // A rule that shows what another hides means as much as that one.
                let has_meaning = |all: Entries| {
                    values_of(all, property)
                        .iter()
                        .any(|(value, _)| style_has_meaning(property, value))
                };
                let is_switch = matches!(property, "display" | "visibility")
                    && (old.is_none() || new.is_none());
                let mut all = rules
                    .iter()
                    .flat_map(|rules| rules.iter())
                    .filter_map(|rule| rule.value.as_object());
                let means = !selector.contains("keyframes")
                    && (declarations.into_iter().any(has_meaning)
                        || (is_switch && all.any(has_meaning)));
                if means { &mut of_meaning } else { &mut of_style }
                    .push((property.to_owned(), [old, new]));
            }
            for (kind, changed) in [(Kind::A11y, of_meaning), (Kind::Style, of_style)] {
                if !changed.is_empty() {
                    let what = What::Rule { selector: selector.to_owned(), changed };
                    self.found.push(self.placed(ids, Change::new(kind, Op::Changed, what)));
                }
            }
        }
    }

    /// Whether the script has this change already, on an element that it reaches.
    fn has_effect(
        &self,
        ids: Option<[Id; 2]>,
        selector: &str,
        property: &str,
        rule: [Entries; 2],
    ) -> bool {
        let plain = unprefixed(property);
        let [old, new] = rule.map(|all| values_of(all, property));
        if property.starts_with("--") {
            let is_used = |&(value, _): &(&str, bool)| {
                self.new_values.iter().any(|used| used.contains(value))
            };
            return self.restyled.contains(&(None, property))
                || (old.iter().all(is_used) && new.iter().all(is_used));
        }
        let reaches = |own: &[(&str, bool)], other: &[(&str, bool)], all: Entries| {
            let mut changed = own
                .iter()
                .filter(|(value, _)| other.iter().all(|(same, _)| same != value))
                .peekable();
            let is_copy =
                |value| plain != property && values_of(all, plain).contains(&(value, true));
            changed.peek().is_none() || changed.any(|&(value, reaches)| reaches || is_copy(value))
        };
        let subject = selector.rsplit_once('&').map(|(_, after)| after);
        let is_for_owner = subject.is_some_and(|after| !after.contains([' ', '>', '+', '~', ',']));
        let is_in_script = match ids.filter(|_| is_for_owner) {
            Some([id, _]) => self.restyled.contains(&(Some(id), plain)),
            None => self.has_other_nodes || self.restyled.contains(&(None, plain)),
        };
        is_in_script && reaches(&old, &new, rule[0]) && reaches(&new, &old, rule[1])
    }

    /// How the children of a node are written, where they are the same.
    fn spelling(&mut self, ids: [Id; 2], nodes: [&Node<'a>; 2]) {
        let Script { old, new, .. } = self.script;
        let [was, is] = [old.node(ids[0]), new.node(ids[1])]
            .map(|node| text::of_children(node.iter().flat_map(|node| node.children).copied()));
        if was != is {
            return;
        }
        let has_same_props =
            old.props(ids[0]).without(old.arena, CSS) == new.props(ids[1]).without(old.arena, CSS);
        for (rule, aspect) in [
            (EqualityRule::Layout, Aspect::Whitespace),
            (EqualityRule::Syntax, Aspect::Syntax),
            (EqualityRule::TextSplit, Aspect::Strings),
        ] {
            let [old, new] = nodes.map(|node| match node.props.object(WRITTEN).get(rule.name()) {
                Some(Value::String(written)) => written.to_owned(),
                Some(strings) => snapshot::inline(strings),
                None if aspect == Aspect::Syntax => String::new(),
                None if aspect == Aspect::Strings => snapshot::quote(&was),
                None => was.clone(),
            });
            if old == new {
                continue;
            }
            let parts_words = !old.split_whitespace().eq(new.split_whitespace());
            let (kind, follows) = match aspect {
                Aspect::Whitespace if parts_words => (Kind::Text, false),
                Aspect::Whitespace => (Kind::Props, true),
                Aspect::Syntax => (Kind::Props, !has_same_props),
                Aspect::Strings | Aspect::Layers => (Kind::Structure, false),
            };
            let owner = self.script.new.short_kind(ids[1]).to_owned();
            let change = self.placed(
                Some(ids),
                Change::new(kind, Op::Changed, What::Written { owner, aspect, old, new }),
            );
            if follows { &mut self.lesser } else { &mut self.found }.push(change);
        }
    }
}

fn keys_that_differ<'a>([old, new]: [Entries<'a>; 2]) -> impl Iterator<Item = &'a str> {
    let keys = old.iter().chain(new.iter().filter(move |entry| !old.has(entry.key)));
    keys.map(|entry| entry.key).filter(move |key| old.get(key) != new.get(key))
}

/// Each value that a rule gives a property, and whether it reaches an element.
fn values_of<'a>(rule: Entries<'a>, property: &str) -> Vec<(&'a str, bool)> {
    let Some(Value::List(items)) = rule.get(property) else { return Vec::new() };
    items.chunks(2).filter_map(|pair| Some((pair[0].as_str()?, pair.get(1)?.is_truthy()))).collect()
}
