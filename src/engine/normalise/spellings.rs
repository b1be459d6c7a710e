//! One spelling, across two trees, for what is the same but has no best way to be written.
//!
//! A snapshot keeps a third as 0.3333333333333333, and classes in their author's order. So these
//! are decided between two trees: whichever spelling comes first stands for its like.

use std::collections::{BTreeMap, HashMap};

use super::Rules;
use super::scopes::{Owner, is_class, is_geometry, is_prose};
use crate::engine::tree::text::keep;
use crate::engine::tree::{
    Arena, Child, Entries, EqualityRule, EqualityRules, Instance, Node, Number, Platform, Tree,
    Value, View, floats, style,
};

pub fn unify<'a>(arena: &'a Arena, trees: [Tree<'a>; 2], rules: &Rules) -> [Tree<'a>; 2] {
    let all = EqualityRule::ALL.iter().copied();
    let strict = all.filter(|&rule| !rules.allow(rule, true)).collect();
    let mut spellings =
        Spellings { arena, strict, numbers: BTreeMap::new(), classes: HashMap::new() };
    trees.map(|tree| match tree {
        Tree::View(view) => {
            Tree::View(View { roots: spellings.children(view.roots, view.platform), ..view })
        }
        Tree::Value(value) => Tree::Value(spellings.value(value, false, Platform::Native)),
        Tree::Text(_) => tree,
    })
}

struct Spellings<'a> {
    arena: &'a Arena,
    strict: EqualityRules,
    /// The sizes of the long numbers so far, by their bits, and whether each looks like noise.
    numbers: BTreeMap<u64, bool>,
    classes: HashMap<Vec<&'a str>, &'a str>,
}

impl<'a> Spellings<'a> {
    fn children(&mut self, children: &[Child<'a>], platform: Platform) -> &'a [Child<'a>] {
        let arena = self.arena;
        arena.alloc_slice_fill_iter(children.iter().map(|&child| {
            child.node().map_or(child, |node| Child::Node(arena.alloc(self.node(node, platform))))
        }))
    }

    fn node(&mut self, node: &Node<'a>, platform: Platform) -> Node<'a> {
        let owner = Owner { platform, kind: node.kind };
        let props = node.props.filter_map(self.arena, |entry| {
            Some(match entry.value {
                Value::String(classes) if is_class(entry.key) && owner.is_dom_element() => {
                    Value::String(self.classes(classes))
                }
                value if is_prose(entry.key) => value,
                value => self.value(
                    value,
                    style::is_style(entry.key) || is_geometry(entry.key),
                    platform,
                ),
            })
        });
        Node { props, children: self.children(node.children, platform), ..*node }
    }

    /// `has_coordinates` says whether the numbers inside its strings count too.
    fn value(&mut self, value: Value<'a>, has_coordinates: bool, platform: Platform) -> Value<'a> {
        let arena = self.arena;
        match value {
            Value::Number(number) => self
                .number(number.as_str())
                .map_or(value, |near| Value::Number(Number::float(arena, near))),
            Value::String(text) if has_coordinates => Value::String(keep(
                arena,
                floats::change_within(text, |number| self.number(number)),
            )),
            Value::Element(node) => Value::Element(arena.alloc(self.node(node, platform))),
            Value::List(items) => Value::List(arena.alloc_slice_fill_iter(
                items.iter().map(|&item| self.value(item, has_coordinates, platform)),
            )),
            Value::Object(fields) => Value::Object(self.fields(fields, has_coordinates, platform)),
            Value::Instance(instance) => {
                let value = self.value(instance.value, has_coordinates, platform);
                Value::Instance(arena.alloc(Instance { value, ..*instance }))
            }
            _ => value,
        }
    }

    fn fields(
        &mut self,
        fields: Entries<'a>,
        has_coordinates: bool,
        platform: Platform,
    ) -> Entries<'a> {
        fields.filter_map(self.arena, |field| {
            Some(self.value(field.value, has_coordinates, platform))
        })
    }

    /// An earlier number that differs from this one only by noise.
    fn number(&mut self, text: &str) -> Option<f64> {
        let value =
            floats::long_value(text).filter(|_| !self.strict.has(EqualityRule::FloatNoise))?;
        let (size, is_noisy) = (value.abs().to_bits(), floats::denoise(text).is_some());
        let nearest = [self.numbers.range(..=size).next_back(), self.numbers.range(size..).next()];
        let near = nearest.into_iter().flatten().find(|&(&other, &is_other_noisy)| {
            (is_noisy || is_other_noisy) && floats::are_near(f64::from_bits(other), value.abs())
        });
        let near = near.map(|(&other, _)| f64::from_bits(other).copysign(value));
        if near.is_none() {
            self.numbers.insert(size, is_noisy);
        }
        near.filter(|&near| near != value)
    }

    fn classes(&mut self, list: &'a str) -> &'a str {
        if self.strict.has(EqualityRule::ClassOrder) {
            return list;
        }
        let classes: Vec<&str> = list.split_ascii_whitespace().collect();
        let phrases = classes.windows(2).filter(|pair| starts_phrase(pair[0]));
        let phrases = phrases.map(|pair| &*self.arena.alloc_str(&pair.join(" ")));
        let mut sorted: Vec<&str> = classes.iter().copied().chain(phrases).collect();
        sorted.sort_unstable();
        sorted.dedup();
        self.classes.entry(sorted).or_insert(list)
    }
}

/// Semantic UI's selectors look for phrases, as in `[class*="four wide"]` or `[class*="left aligned"]`.
fn starts_phrase(class: &str) -> bool {
    const WORDS: &str = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen \
        fifteen sixteen left right top bottom center middle very equal vertically horizontally internally \
        mobile tablet computer widescreen screen";
    WORDS.split(' ').any(|word| word == class)
}
