//! Which of an element's declarations win, with their custom properties put in.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::element::Dom;
use super::matching::Matches;
use super::overlap;
use super::sheet::{self, Declaration, Rule};
use super::sources::{Origin, Source};
use super::value::{AFTER, IMPORTANT, substitute, with_plain_colours};
use crate::engine::tree::text::keep;
use crate::engine::tree::{Arena, DOCUMENT, Entries, Entry, Id, Value};

/// How many custom properties may each be made of the next.
const MAX_CHAIN: usize = 64;
/// How far back a declaration is compared with the others of its element.
const MAX_RIVALS: usize = 200;

/// The custom properties that one element sets. The first is empty, and is its own parent.
#[derive(Default)]
struct Variables<'a> {
    own: HashMap<&'a str, &'a str>,
    parent: usize,
}

/// A declaration that has won so far, with its condition.
type Won<'a> = (&'a str, Declaration<'a>);

pub struct Cascade<'c, 'a> {
    pub arena: &'a Arena,
    pub dom: &'c Dom<'a>,
    pub sources: &'c [Source<'a>],
    pub rules: &'c [Rule<'a>],
    pub matches: &'c Matches<'a>,
}

impl<'a> Cascade<'_, 'a> {
    /// The `@css` of each node.
    pub fn run(&self) -> Vec<Entries<'a>> {
        let nodes = &self.dom.nodes;
        let (mut scopes, mut of_node) =
            (vec![Variables::default()], Vec::<(Entries, usize)>::new());
        // Most elements have the rules and the surroundings of an earlier one.
        let mut known = HashMap::new();
        for id in nodes.all() {
            let inherited = nodes
                .parent(id)
                .filter(|_| nodes.kind(id) != DOCUMENT)
                .map_or(0, |parent| of_node[parent].1);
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
                let is_variable = |(condition, one): &&Won| {
                    condition.is_empty() && one.property.starts_with("--")
                };
                let own = won.iter().filter(is_variable).map(|(_, one)| one).chain(&inline);
                let scope = self.define(
                    own.map(|one| (one.property, one.value)).collect(),
                    inherited,
                    &mut scopes,
                );
                // What a custom element does with its custom properties may be out of sight.
                let kept = won.iter().filter(|won| is_custom || !is_variable(won));
                (self.entries(kept.copied().collect(), |name| lookup(&scopes, scope, name)), scope)
            });
            of_node.push((
                self.with_used_variables(id, css, |name| lookup(&scopes, scope, name)),
                scope,
            ));
        }
        of_node.into_iter().map(|(css, _)| css).collect()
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
                let is_beaten = |other: &str| {
                    other == condition || (condition.is_empty() && !other.contains("::"))
                };
                let rivals = places.entry(one.property).or_default();
                rivals.retain(|&at| won[at].take_if(|(other, _)| is_beaten(other)).is_none());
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
            let plain = ["-webkit-", "-moz-", "-ms-", "-o-"]
                .iter()
                .find_map(|prefix| one.property.strip_prefix(prefix));
            plain.is_some_and(|plain| all.contains(&(*condition, plain, one.value)))
        };
        won.iter().copied().filter(|won| !is_copy(won)).collect()
    }

    /// Sorted by condition and property. Where that is not the order of two that compete, the
    /// stronger one says so.
    fn entries(&self, won: Vec<Won<'a>>, lookup: impl Fn(&str) -> Option<&'a str>) -> Entries<'a> {
        let mut by_condition: BTreeMap<&str, Vec<Entry>> = BTreeMap::new();
        let target = |condition: &'a str| condition.split_once("::").map(|(_, pseudo)| pseudo);
        for (at, &(condition, one)) in won.iter().enumerate() {
            let mut value = substitute(one.value, &mut |name| lookup(name));
            if one.is_important {
                value += IMPORTANT;
            }
            let earlier = won[at.saturating_sub(MAX_RIVALS)..at].iter().filter(|(other, rival)| {
                (*other, rival.property) > (condition, one.property)
                    && rival.is_important == one.is_important
                    && (rival.property == one.property || overlap(rival.property, one.property))
                    && target(other) == target(condition)
            });
            let mut names: Vec<&str> = earlier
                .map(|&(other, rival)| if other == condition { rival.property } else { other })
                .collect();
            names.sort_unstable();
            names.dedup();
            if !names.is_empty() {
                value = format!("{value}{AFTER}{} */", names.join(", ")).into();
            }
            by_condition
                .entry(condition)
                .or_default()
                .push(Entry { key: one.property, value: Value::String(keep(self.arena, value)) });
        }
        let always = by_condition.remove("").unwrap_or_default();
        let others = by_condition.into_iter().map(|(key, own)| Entry {
            key,
            value: Value::Object(Entries::collect(self.arena, own)),
        });
        Entries::collect(self.arena, always.into_iter().chain(others))
    }

    /// Gives the number of the custom properties that hold inside an element which sets `written`.
    fn define(
        &self,
        written: HashMap<&'a str, &'a str>,
        parent: usize,
        scopes: &mut Vec<Variables<'a>>,
    ) -> usize {
        if written.is_empty() {
            return parent;
        }
        let mut definer = Definer {
            arena: self.arena,
            written,
            scopes,
            done: Variables { own: HashMap::new(), parent },
            depth: 0,
        };
        let mut names: Vec<&str> = definer.written.keys().copied().collect();
        // What a cycle comes to depends on where it is entered.
        names.sort_unstable();
        names.into_iter().for_each(|name| _ = definer.value(name));
        let done = definer.done;
        scopes.push(done);
        scopes.len() - 1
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

fn lookup<'a>(scopes: &[Variables<'a>], scope: usize, name: &str) -> Option<&'a str> {
    let mut upward = std::iter::successors(Some(scope), |&at| (at > 0).then(|| scopes[at].parent));
    upward.find_map(|at| scopes[at].own.get(name).copied()).filter(|value| *value != "initial")
}

/// Works out the custom properties of one element, which may refer to each other.
struct Definer<'s, 'a> {
    arena: &'a Arena,
    /// Those that have not been started on.
    written: HashMap<&'a str, &'a str>,
    scopes: &'s [Variables<'a>],
    done: Variables<'a>,
    depth: usize,
}

impl<'a> Definer<'_, 'a> {
    fn value(&mut self, name: &str) -> Option<&'a str> {
        if self.depth < MAX_CHAIN
            && let Some((name, written)) = self.written.remove_entry(name)
            && written != "inherit"
        {
            self.depth += 1;
            let value = keep(self.arena, substitute(written, &mut |inner| self.value(inner)));
            self.depth -= 1;
            self.done.own.insert(name, value);
        }
        match self.done.own.get(name) {
            Some(&own) => Some(own).filter(|value| *value != "initial"),
            None => lookup(self.scopes, self.done.parent, name),
        }
    }
}
