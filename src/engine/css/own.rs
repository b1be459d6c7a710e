//! The CSS that an entry holds, whole. Resolving keeps what reaches an element in the state that it
//! is in now, and a rule for any other state is as much a part of the snapshot.
//!
//! Each rule goes to the elements that have its first generated class, with `&` for that class, as it
//! was in the component's source. So renumbered classes change nothing.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::BuildHasher;

use cssparser::{Parser, Token};

use super::element::Dom;
use super::properties::family;
use super::sources::{Origin, Source};
use super::{class_hashes, selector};
use crate::engine::tree::{Arena, Entries, Entry, Id, Value};

/// The key in `@css` of an element's own rules: by selector and by property, a list of each value and
/// whether it reaches some element.
pub const RULES: &str = "@rules";
/// Each rule is compared with all before it. In a longer sheet, any new order counts.
const MAX_REORDERED: usize = 3_000;

struct Rule<'a> {
    /// The at-rules around it, and its selector.
    head: String,
    selector: &'a str,
    /// Each property and its value. A statement such as `@import` has no value.
    declarations: Vec<(&'a str, &'a str)>,
}

#[derive(Default)]
pub struct OwnRules<'a> {
    /// The rules of each element, and on the node of a sheet those that are no element's.
    pub of_node: HashMap<Id, Entries<'a>>,
    /// A hash of what the rules of single elements do not show: which elements share a class, which
    /// class a selector names, and the order of rules that can compete.
    pub arrangement: u64,
}

pub struct Finder<'f, 'a> {
    pub arena: &'a Arena,
    pub dom: &'f Dom<'a>,
    pub generated: &'f HashSet<&'a str>,
    /// The addresses of the values that reach an element.
    pub reaching: &'f HashSet<*const u8>,
    /// The heads of the at-rules that are nodes of the tree already.
    pub kept: &'f HashSet<&'a str>,
}

impl<'a> Finder<'_, 'a> {
    pub fn find(&self, sources: &[&Source<'a>]) -> OwnRules<'a> {
        let (mut own, mut names, mut all) = (OwnRules::default(), HashMap::new(), Vec::new());
        let mut held: HashMap<Id, Vec<usize>> = HashMap::new();
        for source in sources.iter().filter(|source| source.origin != Origin::Captured) {
            let holders = self.holders(source);
            let mut rules = Vec::new();
            read_block(&mut Parser::new(source.css), "", "", &mut rules);
            for rule in rules {
                let classes = self.classes_in(&rule.head, source);
                let owner =
                    classes.iter().map(|&(_, class)| class).find(|c| holders.contains_key(c));
                let elements = owner.map_or(std::slice::from_ref(&source.node), |c| &holders[c]);
                elements.iter().for_each(|&id| held.entry(id).or_default().push(all.len()));
                let key = renamed(&rule.head, &classes, |class| {
                    if Some(class) == owner { "&".into() } else { ".*".into() }
                });
                let subjects = self.subjects(&rule, source, &holders);
                all.push(Placed { rule, source, key, subjects });
            }
            self.name_classes(source, &all, &mut names, &mut own.arrangement);
        }
        let mut known = HashMap::new();
        for (id, rules) in &held {
            own.of_node
                .insert(*id, *known.entry(rules).or_insert_with(|| self.entries(&all, rules)));
        }
        own.arrangement = hash((own.arrangement, self.order(&all, &mut names)));
        own
    }

    fn is_generated(&self, class: &str, source: &Source) -> bool {
        self.generated.contains(class)
            || (source.origin == Origin::Serializer && class_hashes::is_numbered(class))
    }

    fn holders(&self, source: &Source) -> HashMap<&'a str, Vec<Id>> {
        let mut holders: HashMap<&str, Vec<Id>> = HashMap::new();
        for id in source.reach.clone() {
            for class in self.dom.classes(id).filter(|class| self.is_generated(class, source)) {
                holders.entry(class).or_default().push(id);
            }
        }
        holders
    }

    /// The generated classes in a selector, each with the offset of its dot.
    fn classes_in<'t>(&self, head: &'t str, source: &Source) -> Vec<(usize, &'t str)> {
        let ends = |c: char| !c.is_alphanumeric() && c != '-' && c != '_';
        let class = |(dot, _)| Some((dot, head[dot + 1..].split(ends).next()?));
        let classes = head.match_indices('.').filter_map(class);
        classes.filter(|(_, class)| self.is_generated(class, source)).collect()
    }

    /// The only elements that a rule can ever style, if its subject has a generated class.
    fn subjects(
        &self,
        rule: &Rule,
        source: &Source,
        holders: &HashMap<&str, Vec<Id>>,
    ) -> Option<Vec<Id>> {
        if rule.selector.contains([',', '(', '[']) {
            return None;
        }
        let last = rule.selector.rsplit([' ', '>', '+', '~']).next()?;
        let &(_, class) = self.classes_in(last, source).first()?;
        Some(holders.get(class).cloned().unwrap_or_default())
    }

    fn entries(&self, all: &[Placed<'_, 'a>], rules: &[usize]) -> Entries<'a> {
        let mut heads: BTreeMap<&str, BTreeMap<&str, Vec<Value>>> = BTreeMap::new();
        for Placed { rule, key, .. } in rules.iter().map(|&number| &all[number]) {
            let is_in = |head: &&str| {
                rule.head
                    .strip_prefix(head)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
            };
            if self.kept.iter().any(is_in) {
                continue;
            }
            for &(property, value) in &rule.declarations {
                let reaches = Value::Bool(self.reaching.contains(&value.as_ptr()));
                let values = heads.entry(key).or_default().entry(property).or_default();
                values.extend([Value::String(value), reaches]);
            }
        }
        let arena = self.arena;
        let heads = heads.into_iter().map(|(head, properties)| {
            let properties = properties.into_iter().map(|(key, values)| Entry {
                key,
                value: Value::List(arena.alloc_slice_copy(&values)),
            });
            let value = Value::Object(Entries::collect(arena, properties));
            Entry { key: arena.alloc_str(head), value }
        });
        Entries::collect(arena, heads.collect::<Vec<_>>())
    }

    /// Numbers a sheet's classes as the elements have them, and adds to `usage` which has which.
    fn name_classes(&self, source: &Source, all: &[Placed], names: &mut Names, usage: &mut u64) {
        let mut styles: HashMap<&str, u64> = HashMap::new();
        for placed in all.iter().filter(|placed| placed.source.node == source.node) {
            for (_, class) in self.classes_in(&placed.rule.head, source) {
                let style = styles.entry(class).or_default();
                *style = hash((*style, &placed.key, &placed.rule.declarations));
            }
        }
        for id in source.reach.clone().filter(|&id| self.dom.is_element(id)) {
            let mut classes: Vec<&str> =
                self.dom.classes(id).filter(|class| self.is_generated(class, source)).collect();
            // The order in the attribute is free.
            classes.sort_by_key(|class| styles.get(class));
            let mut numbers: Vec<usize> =
                classes.into_iter().map(|class| number(names, source, class)).collect();
            numbers.sort_unstable();
            *usage = hash((*usage, numbers));
        }
    }

    /// A hash of the rules without their values, each with the earlier ones that it can compete with.
    fn order(&self, all: &[Placed], names: &mut Names) -> u64 {
        let shape = |placed: &Placed| {
            let Placed { rule, source, .. } = placed;
            let classes = self.classes_in(&rule.head, source);
            let head = renamed(&rule.head, &classes, |c| format!(".{}", number(names, source, c)));
            hash((head, rule.declarations.iter().map(|(property, _)| property).collect::<Vec<_>>()))
        };
        let shapes: Vec<u64> = all.iter().map(shape).collect();
        if all.len() > MAX_REORDERED {
            return hash(shapes);
        }
        let rivals: Vec<Rival> = all.iter().map(Rival::of).collect();
        let after = |at: usize| {
            let earlier = (0..at).filter(|&other| rivals[at].can_compete(&rivals[other]));
            hash((shapes[at], earlier.fold(0_u64, |sum, other| sum.wrapping_add(shapes[other]))))
        };
        (0..all.len()).map(after).fold(0, u64::wrapping_add)
    }
}

/// The number of each generated class. A serializer counts anew for each sheet.
type Names = HashMap<(Option<Id>, String), usize>;

fn number(names: &mut Names, source: &Source, class: &str) -> usize {
    let (next, sheet) = (names.len(), (source.origin == Origin::Serializer).then_some(source.node));
    *names.entry((sheet, class.to_owned())).or_insert(next)
}

struct Placed<'s, 'a> {
    rule: Rule<'a>,
    source: &'s Source<'a>,
    /// Its head as its owner has it.
    key: String,
    subjects: Option<Vec<Id>>,
}

/// What decides whether the order of two rules can count. `None` is "not known".
struct Rival<'r> {
    families: Option<HashSet<&'r str>>,
    specificities: Option<Vec<u32>>,
    subjects: Option<&'r [Id]>,
}

impl<'r> Rival<'r> {
    fn of(placed: &'r Placed) -> Self {
        let Rule { head, selector, declarations } = &placed.rule;
        // Where a layer is first named decides its rank, whatever is in it.
        if selector.is_empty() || head.contains("@layer") {
            return Self { families: None, specificities: None, subjects: None };
        }
        let families: HashSet<&str> = declarations.iter().map(|(name, _)| family(name)).collect();
        let is_plain =
            !head.contains(" { ") && !head.contains("keyframes") && !head.contains("@scope");
        let selectors = if is_plain { selector::parse(selector) } else { Vec::new() };
        Self {
            families: (!families.contains("all")).then_some(families),
            specificities: (!selectors.is_empty())
                .then(|| selectors.iter().map(selector::Selector::specificity).collect()),
            subjects: placed.subjects.as_deref().filter(|_| is_plain),
        }
    }

    fn can_compete(&self, other: &Self) -> bool {
        self.subjects
            .zip(other.subjects)
            .is_none_or(|(own, others)| own.iter().any(|id| others.binary_search(id).is_ok()))
            && self.specificities.as_ref().zip(other.specificities.as_ref()).is_none_or(
                |(own, others)| own.iter().any(|specificity| others.contains(specificity)),
            )
            && (self.families.as_ref().zip(other.families.as_ref()))
                .is_none_or(|(own, others)| !own.is_disjoint(others))
    }
}

fn hash(value: impl std::hash::Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

fn renamed(head: &str, classes: &[(usize, &str)], mut name: impl FnMut(&str) -> String) -> String {
    let (mut out, mut done) = (String::new(), 0);
    for &(dot, class) in classes {
        out.extend([&head[done..dot], &name(class)]);
        done = dot + 1 + class.len();
    }
    out + &head[done..]
}

/// Unlike a browser's parser this skips nothing, so all but whitespace ends up in some rule.
fn read_block<'a>(input: &mut Parser<'a>, head: &str, selector: &'a str, out: &mut Vec<Rule<'a>>) {
    let (mut start, mut is_open) = (input.position(), false);
    loop {
        let written = input.slice_from(start).trim();
        let token = input.next_including_whitespace_and_comments().ok().cloned();
        match token {
            Some(Token::CurlyBracketBlock) => {
                let joint = match selector {
                    _ if head.is_empty() => "",
                    outer if outer.starts_with('@') => " ",
                    _ => " { ",
                };
                let inner = [head, joint, &one_line(written)].concat();
                let count = out.len();
                let _ = input.parse_nested_block::<_, _, ()>(|inside| {
                    read_block(inside, &inner, written, out);
                    Ok(())
                });
                // An empty rule does nothing, unless it gives a layer its rank, or is a stray bracket.
                if out.len() == count && (written.is_empty() || written.starts_with("@layer")) {
                    out.push(Rule { head: inner, selector: "", declarations: vec![(written, "")] });
                }
                is_open = false;
            }
            Some(Token::Semicolon) | None if !written.is_empty() => {
                if !std::mem::replace(&mut is_open, true) {
                    out.push(Rule { head: head.to_owned(), selector, declarations: Vec::new() });
                }
                let parts = written.split_once(':').filter(|_| !written.starts_with('@'));
                let parts =
                    parts.map_or((written, ""), |(name, value)| (name.trim(), value.trim()));
                out.last_mut().into_iter().for_each(|rule| rule.declarations.push(parts));
            }
            Some(Token::Semicolon) | None => {}
            Some(Token::Function(_) | Token::ParenthesisBlock | Token::SquareBracketBlock) => {
                let _ = input.parse_nested_block::<_, _, ()>(|inside| Ok(selector::rest(inside)));
                continue;
            }
            Some(_) => continue,
        }
        if token.is_none() {
            return;
        }
        start = input.position();
    }
}

fn one_line(text: &str) -> String {
    text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
}
