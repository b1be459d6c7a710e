//! Which of an element's declarations win, with their custom properties put in.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::element::Dom;
use super::matching::Matches;
use super::properties::only_stem;
use super::sheet::{self, Declaration, Definition, Rule};
use super::sources::{Origin, Source};
use super::validity::{is_surely_valid, needs_no_prefix};
use super::value::{AFTER, ELSE, IMPORTANT, substitute, with_plain_colours};
use super::variables::{self, Scope, Variables};
use super::{overlap, unprefixed};
use crate::engine::tree::text::keep;
use crate::engine::tree::{Arena, DOCUMENT, Entries, Entry, Id, Value, Version};

/// How far back a declaration is compared with the others of its element.
const MAX_RIVALS: usize = 200;

/// A declaration that has won so far, with its condition.
type Won<'a> = (&'a str, Declaration<'a>);

pub struct Cascade<'c, 'a> {
    pub arena: &'a Arena,
    pub version: Version,
    pub dom: &'c Dom<'a>,
    pub sources: &'c [Source<'a>],
    pub rules: &'c [Rule<'a>],
    pub definitions: &'c [Definition<'a>],
    pub matches: &'c Matches<'a>,
    /// Whether a custom property that these sheets do not set is known to have no value.
    pub has_every_sheet: bool,
    /// Whether to keep what a browser that does not know the winner would use.
    pub keeps_fallbacks: bool,
}

impl<'a> Cascade<'_, 'a> {
    /// The `@css` of each node, and the addresses of the values that are in one.
    pub fn run(&self) -> (Vec<Entries<'a>>, HashSet<*const u8>) {
        let nodes = &self.dom.nodes;
        let definitions =
            if self.version.follows_indirect_variables() { self.definitions } else { &[] };
        let mut variables = Variables::new(self.arena, definitions, self.has_every_sheet);
        let (mut of_node, mut reaching) = (Vec::<(Entries, Scope)>::new(), HashSet::new());
        // Most elements have the rules and the surroundings of an earlier one.
        let mut known = HashMap::new();
        for id in nodes.all() {
            let inherited = nodes
                .parent(id)
                .filter(|_| nodes.kind(id) != DOCUMENT)
                .map_or_else(Scope::default, |parent| of_node[parent].1.inherited());
            let (matched, inline) = (&self.matches.of_node[id], self.inline_variables(id));
            let is_custom = nodes.kind(id).contains('-');
            let key = (
                matched,
                inherited,
                is_custom,
                inline.iter().map(|one| (one.property, one.value)).collect::<Vec<_>>(),
            );
            let (css, scope) = *known.entry(key).or_insert_with(|| {
                let won = self.winners(matched);
                let is_variable =
                    |(condition, one): &Won| condition.is_empty() && one.property.starts_with("--");
                let own =
                    won.iter().filter(|won| is_variable(won)).map(|(_, one)| one).chain(&inline);
                let scope =
                    variables.define(own.map(|one| (one.property, one.value)).collect(), inherited);
                // What a custom element does with its custom properties may be out of sight.
                let kept: Vec<Won> =
                    won.into_iter().filter(|won| is_custom || !is_variable(won)).collect();
                reaching.extend(kept.iter().map(|(_, one)| one.value.as_ptr()));
                let lookup = |name: &str| variables.value(scope, name);
                let used = self.used_indirectly(&kept, lookup);
                (Entries::collect(self.arena, self.entries(kept, lookup).iter().chain(used)), scope)
            });
            let css = self.with_used_variables(id, css, |name| variables.value(scope, name));
            of_node.push((css, scope));
        }
        (of_node.into_iter().map(|(css, _)| css).collect(), reaching)
    }

    /// The custom properties that an element's animations and style queries read.
    fn used_indirectly(
        &self,
        won: &[Won<'a>],
        lookup: impl Fn(&str) -> Option<&'a str>,
    ) -> Vec<Entry<'a>> {
        if !self.version.follows_indirect_variables() {
            return Vec::new();
        }
        let animations = won.iter().filter(|(_, one)| one.property.contains("animation"));
        let keyframes = animations.flat_map(|(_, one)| {
            let value = substitute(one.value, &mut |name| lookup(name));
            self.definitions.iter().filter(move |definition| {
                definition
                    .head
                    .split_once("keyframes ")
                    .is_some_and(|(_, name)| value.contains(name))
            })
        });
        let texts = keyframes.map(|definition| definition.body).chain(won.iter().map(|won| won.0));
        let names = texts.flat_map(variables::named_in);
        names.filter_map(|key| Some(Entry { key, value: Value::String(lookup(key)?) })).collect()
    }

    /// In the order of the cascade, from the weakest.
    fn winners(&self, matched: &[u32]) -> Vec<Won<'a>> {
        let mut all = Vec::new();
        for selector in matched.iter().map(|&number| &self.matches.selectors[number as usize]) {
            let Rule { context, declarations } = &self.rules[selector.rule];
            let source = &self.sources[context.source];
            let depth = source.scope.map_or(0, |root| 1 + self.dom.nodes.depth(root));
            // An outer tree beats an inner one, and no layer beats any. Importance turns both round.
            let standing = (Reverse(depth), [context.layer, &[usize::MAX]].concat());
            for is_important in [false, true] {
                let own = declarations.iter().filter(move |one| one.is_important == is_important);
                let rank = if is_important {
                    Err(Reverse(standing.clone()))
                } else {
                    Ok(standing.clone())
                };
                all.push((
                    (rank, selector.specificity, selector.rule),
                    selector.condition,
                    source.origin,
                    own,
                ));
            }
        }
        all.sort_by(|a, b| a.0.cmp(&b.0));

        let (mut won, mut places) = (Vec::<Option<Won>>::new(), HashMap::<&str, Vec<usize>>::new());
        for (_, condition, origin, declarations) in all {
            for &(mut one) in declarations {
                if origin == Origin::Captured {
                    one.value = keep(self.arena, with_plain_colours(one.value));
                }
                // An earlier declaration is beaten for good if this one holds whenever it does.
                let is_beaten = |(other, rival): &mut Won| {
                    (*other == condition || (condition.is_empty() && !other.contains("::")))
                        && (!self.keeps_fallbacks
                            || rival.value == one.value
                            || is_surely_valid(one.property, one.value))
                };
                let rivals = places.entry(one.property).or_default();
                rivals.retain(|&at| won[at].take_if(is_beaten).is_none());
                rivals.push(won.len());
                rivals.drain(..rivals.len().saturating_sub(MAX_RIVALS));
                won.push(Some((condition, one)));
            }
        }
        let won: Vec<Won> = won.into_iter().flatten().collect();
        // A build tool's copy of a declaration for older browsers says nothing more.
        let all: HashSet<_> =
            won.iter().map(|(condition, one)| (*condition, one.property, one.value)).collect();
        let is_copy = |(condition, one): &Won| {
            let plain = unprefixed(one.property);
            plain != one.property
                && all.contains(&(*condition, plain, one.value))
                && (!self.keeps_fallbacks || needs_no_prefix(plain))
        };
        won.iter().copied().filter(|won| !is_copy(won)).collect()
    }

    /// Sorted by condition and property. Where that is not the order of two that compete, the
    /// stronger one says so. So it does of a value that a browser may have to fall back on.
    fn entries(&self, won: Vec<Won<'a>>, lookup: impl Fn(&str) -> Option<&'a str>) -> Entries<'a> {
        let mut by_condition: BTreeMap<&str, Vec<Entry>> = BTreeMap::new();
        // Most pairs are told apart by these numbers, with no look at their texts.
        let mut numbers = foldhash::HashMap::default();
        let mut number = |text: Option<&'a str>| {
            let next = numbers.len();
            text.map(|text| *numbers.entry(text).or_insert(next))
        };
        let key = |&(condition, one): &Won<'a>| {
            let target = condition.split_once("::").map(|(_, pseudo)| pseudo);
            ((one.is_important, number(target)), number(only_stem(one.property)))
        };
        let keys: Vec<_> = won.iter().map(key).collect();
        let may_compete = |a: usize, b: usize| {
            keys[a].0 == keys[b].0 && keys[a].1.zip(keys[b].1).is_none_or(|(a, b)| a == b)
        };
        for (at, &(condition, one)) in won.iter().enumerate() {
            let mut value = substitute(one.value, &mut |name| lookup(name));
            if one.is_important {
                value += IMPORTANT;
            }
            let rivals =
                (at.saturating_sub(MAX_RIVALS)..at).filter(|&rival| may_compete(rival, at));
            let earlier = rivals.map(|rival| &won[rival]).filter(|(other, rival)| {
                (*other, rival.property) > (condition, one.property)
                    && (rival.property == one.property || overlap(rival.property, one.property))
            });
            let mut names: Vec<&str> = earlier
                .map(|&(other, rival)| if other == condition { rival.property } else { other })
                .collect();
            names.sort_unstable();
            names.dedup();
            if !names.is_empty() {
                value = format!("{value}{AFTER}{} */", names.join(", ")).into();
            }
            let own = by_condition.entry(condition).or_default();
            let mut same =
                own.iter().rev().take(MAX_RIVALS).filter(|entry| entry.key == one.property);
            if let Some(fallback) = same.next().and_then(|entry| entry.value.as_str()) {
                value = format!("{value}{ELSE}{fallback}").into();
            }
            own.push(Entry { key: one.property, value: Value::String(keep(self.arena, value)) });
        }
        let always = by_condition.remove("").unwrap_or_default();
        let others = by_condition.into_iter().map(|(key, own)| Entry {
            key,
            value: Value::Object(Entries::collect(self.arena, own)),
        });
        Entries::collect(self.arena, always.into_iter().chain(others))
    }

    fn inline_variables(&self, id: Id) -> Vec<Declaration<'a>> {
        let mut all = match self.dom.nodes.props(id).get("style") {
            Some(Value::String(style)) if style.contains("--") => {
                sheet::declarations(self.arena, style)
            }
            Some(Value::Object(style)) => style
                .iter()
                .filter_map(|entry| {
                    Some(Declaration {
                        property: entry.key,
                        value: entry.value.as_text()?,
                        is_important: false,
                    })
                })
                .collect(),
            _ => Vec::new(),
        };
        all.retain(|one| one.property.starts_with("--"));
        all
    }

    /// Adds the custom properties that an element's own attributes refer to.
    fn with_used_variables(
        &self,
        id: Id,
        css: Entries<'a>,
        lookup: impl Fn(&str) -> Option<&'a str>,
    ) -> Entries<'a> {
        let props = self.dom.nodes.props(id);
        let style = props.get("style").and_then(Value::as_object).unwrap_or_default();
        let mut used = Vec::new();
        for text in props.iter().chain(style.iter()).filter_map(|entry| entry.value.as_str()) {
            substitute(text, &mut |name| {
                lookup(name).inspect(|&value| {
                    used.push(Entry {
                        key: self.arena.alloc_str(name),
                        value: Value::String(value),
                    })
                })
            });
        }
        if used.is_empty() { css } else { Entries::collect(self.arena, css.iter().chain(used)) }
    }
}
