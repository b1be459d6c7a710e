//! The classes that a serializer numbers, as `emotion-0` or `c3`. One new wrapper renumbers them all,
//! and then every rule of the text seems to have changed.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::hints::{nodes_of, same_elements};
use crate::engine::compare::Pair;
use crate::engine::css::class_hashes::is_numbered;
use crate::engine::diff::Edits;
use crate::engine::read::LITERAL_HEAD as HEAD;
use crate::engine::tree::{Arena, Child, Entries, Node, Nodes, STYLESHEET, Tree, Value, View};

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '-' || c == '_'
}

fn numbered_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_in_name(c)).filter(|word| is_numbered(word))
}

fn classes_of(props: Entries<'_>) -> Vec<&str> {
    numbered_in(props.string("class").or(props.string("className")).unwrap_or_default()).collect()
}

fn classes_in(tree: Tree<'_>) -> HashSet<&str> {
    let nodes = nodes_of(tree);
    nodes.all().flat_map(|id| classes_of(nodes.props(id))).collect()
}

/// `actual` with each class under the name that its elements had before, or else under a new one.
/// `written` are the two texts as trees.
pub fn named_as_before(pair: &Pair, written: [Tree; 2], actual: &str) -> Option<String> {
    let before = classes_in(written[0]);
    if before.is_empty() {
        return None;
    }
    let arena = Arena::new();
    let edits = Edits::new(&arena, pair.expected, pair.actual);
    let nodes = written.map(nodes_of);
    let [old, new] = [(pair.expected, 0), (pair.actual, 1)]
        .map(|(read, side)| same_elements(&nodes_of(read), &nodes[side]));
    let mut votes: BTreeMap<(&str, &str), usize> = BTreeMap::new();
    for (id, partner) in edits.partners().iter().enumerate() {
        let Some((&was, &is)) = old.get(&id).zip(partner.and_then(|partner| new.get(&partner)))
        else {
            continue;
        };
        let classes =
            classes_of(nodes[1].props(is)).into_iter().zip(classes_of(nodes[0].props(was)));
        classes.for_each(|names| *votes.entry(names).or_default() += 1);
    }
    let mut votes: Vec<_> = votes.into_iter().collect();
    votes.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let (mut names, mut given) = (HashMap::new(), HashSet::new());
    for ((new, old), _) in votes {
        if !names.contains_key(new) && given.insert(old) {
            names.insert(new, old.to_owned());
        }
    }
    let stem = |class: &str| class.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let mut next =
        before.iter().filter_map(|class| class[stem(class)..].parse::<u32>().ok()).max()?;
    let (mut out, mut is_in_list) = (String::new(), false);
    for piece in actual.split_inclusive(|c| !is_in_name(c)) {
        let word = piece.trim_end_matches(|c| !is_in_name(c));
        if is_numbered(word) && (is_in_list || out.ends_with('.')) {
            out += names.entry(word).or_insert_with(|| {
                next = next.saturating_add(1);
                format!("{}{next}", &word[..stem(word)])
            });
            out += &piece[word.len()..];
        } else {
            out += piece;
        }
        if piece.ends_with('"') {
            is_in_list = out.ends_with("class=\"") || out.ends_with("className=\"");
        }
    }
    Some(out)
}

/// The rules for classes that only one of two texts has. They come and go with their elements.
#[derive(Default)]
pub struct SpareRules<'a> {
    /// Each with its place in its sheet, and its class.
    rules: Vec<(usize, &'a str, Child<'a>)>,
}

impl<'a> SpareRules<'a> {
    /// The two trees without them.
    pub fn take(arena: &'a Arena, trees: [Tree<'a>; 2]) -> ([Tree<'a>; 2], Self) {
        let (classes, mut spare) = (trees.map(classes_in), Self::default());
        let trees = [0, 1].map(|side| {
            with_rules(arena, trees[side], |rules| {
                let mut place = 0;
                rules.retain(|&rule| {
                    let inside = Nodes::new(&[rule]);
                    let mut named = inside
                        .all()
                        .filter_map(|id| inside.props(id).string(HEAD))
                        .flat_map(numbered_in);
                    let own = named.find(|class| {
                        classes[side].contains(class) && !classes[1 - side].contains(class)
                    });
                    spare.rules.extend(own.map(|class| (place, class, rule)));
                    place += 1;
                    own.is_none()
                });
            })
        });
        (trees, spare)
    }

    /// A tree with those of them that it has elements for.
    pub fn put_back(&self, arena: &'a Arena, tree: Tree<'a>) -> Tree<'a> {
        let classes = classes_in(tree);
        with_rules(arena, tree, |rules| {
            for &(place, _, rule) in
                self.rules.iter().filter(|(_, class, _)| classes.contains(class))
            {
                rules.insert(place.min(rules.len()), rule);
            }
        })
    }
}

/// A tree with other rules in its first sheet, and a blank line between each two of them.
fn with_rules<'a>(
    arena: &'a Arena,
    tree: Tree<'a>,
    change: impl FnOnce(&mut Vec<Child<'a>>),
) -> Tree<'a> {
    let Tree::View(view) = tree else { return tree };
    let replaced = |children: &[Child<'a>], first: Node<'a>| {
        &*arena.alloc_slice_copy(&[&[Child::Node(arena.alloc(first))], &children[1..]].concat())
    };
    let first = |children: &[Child<'a>]| children.first()?.node();
    // In a `DocumentFragment`, the sheet is the first child.
    let (parent, sheet) = match first(view.roots).map(|root| (root, first(root.children))) {
        Some((root, _)) if root.kind == STYLESHEET => (None, root),
        Some((root, Some(inner))) if inner.kind == STYLESHEET => (Some(root), inner),
        _ => return tree,
    };
    let mut rules = sheet.children.to_vec();
    change(&mut rules);
    let spaced = rules.iter().filter_map(|rule| rule.node()).enumerate().map(|(at, rule)| {
        let head = rule.props.string(HEAD).unwrap_or_default().trim_start();
        let head = if at == 0 { head } else { arena.alloc_str(&format!("\n\n{head}")) };
        Child::Node(arena.alloc(rule.with(arena, HEAD, Value::String(head))))
    });
    let sheet = Node { children: arena.alloc_slice_copy(&spaced.collect::<Vec<_>>()), ..*sheet };
    let root = parent
        .map_or(sheet, |parent| Node { children: replaced(parent.children, sheet), ..*parent });
    Tree::View(View { roots: replaced(view.roots, root), ..view })
}
