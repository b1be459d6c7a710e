//! Which rules each element matches.
//!
//! Each selector is tried only on the elements that have its rarest class, id, attribute or tag, or
//! that stand below or after one which has. So the time follows the matches, not rules times elements.

use std::collections::HashSet;
use std::ops::Range;

use foldhash::HashMap;
use selectors::Element;
use selectors::attr::{AttrSelectorOperator, ParsedCaseSensitivity};
use selectors::matching::{self, MatchingContext, SelectorCaches};
use selectors::parser::{Combinator, Component};

use super::class_hashes;
use super::element::Dom;
use super::selector::{self, Compound, PageState, Selector};
use super::sheet::Rule;
use super::sources::{Origin, Source};
use crate::engine::problem::Problem;
use crate::engine::tree::{Arena, Id, Version, attributes};

/// How often a selector may be tried on an element: this many times, and more for each node.
const BASE_TRIES: usize = 1_000_000;
const TRIES_PER_NODE: usize = 500;

/// A selector that some element matches.
#[derive(Clone, Copy)]
pub struct Matched<'a> {
    pub rule: usize,
    pub specificity: u32,
    /// Its own condition, after that of its rule.
    pub condition: &'a str,
}

pub struct Matches<'a> {
    pub selectors: Vec<Matched<'a>>,
    /// For each node, the numbers of those that it matches.
    pub of_node: Vec<Vec<u32>>,
    /// The generated classes that the sheets define.
    pub generated: HashSet<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'k> {
    Tag(&'k str),
    Class(&'k str),
    Attribute(&'k str),
    Value(&'k str, &'k str),
    Any,
}

/// The elements with one key, in document order, and how many nodes they hold in all.
#[derive(Default)]
struct Holders {
    ids: Vec<Id>,
    mass: usize,
}

struct Matcher<'d, 'a> {
    dom: &'d Dom<'a>,
    index: HashMap<Key<'d>, Holders>,
    tries_left: usize,
    state: PageState,
    /// The caches know selectors by their addresses, so none may be dropped before them.
    caches: SelectorCaches,
    tried: Vec<Selector>,
}

pub fn find<'a>(
    arena: &'a Arena,
    dom: &Dom<'a>,
    sources: &[Source],
    rules: &[Rule<'a>],
    version: Version,
) -> Result<Matches<'a>, Problem> {
    let nodes = dom.nodes.all();
    let mut matcher = Matcher::new(arena, dom, rules, PageState::Any);
    let is_serialized = sources.iter().any(|source| source.origin == Origin::Serializer);
    let lists: HashSet<&str> = nodes.clone().filter_map(|id| dom.attribute(id, "class")).collect();
    let hashes: HashSet<&str> =
        lists.iter().flat_map(|list| class_hashes::hashes_in(list)).collect();
    let mut own = HashSet::new();
    if is_serialized && version.knows_any_serializers_classes() {
        let classes = lists.iter().flat_map(|list| list.split_ascii_whitespace()).collect();
        let printed = sources.iter().filter(|source| source.origin == Origin::Serializer);
        own = class_hashes::serializers_own(
            &classes,
            &printed.map(|one| one.css).collect::<String>(),
        );
    }
    let is_numbered =
        |class: &str| is_serialized && (class_hashes::is_numbered(class) || own.contains(class));
    let is_generated = |class: &str| is_numbered(class) || hashes.contains(class);
    let generated = lists
        .iter()
        .flat_map(|list| list.split_ascii_whitespace())
        .filter(|class| is_numbered(class))
        .collect();
    let mut matches =
        Matches { selectors: Vec::new(), of_node: vec![Vec::new(); nodes.len()], generated };

    for (number, rule) in rules.iter().enumerate() {
        let source = &sources[rule.context.source];
        // Most rules of a large sheet are for classes that the page lacks, and need no parsing.
        let is_used = |class: &str| matcher.index.contains_key(&Key::Class(class));
        let is_plain = hashes.is_empty() && source.origin != Origin::Serializer;
        if is_plain && !selector::may_match(rule.context.selectors, is_used) {
            continue;
        }
        let list = selector::parse(rule.context.selectors);
        let unknown = list.iter().find_map(selector::unknown_pseudo);
        for selector in list {
            let mut found = matcher.elements(&selector, source)?;
            let reaches_out = found.is_empty() && source.origin == Origin::Serializer;
            if reaches_out {
                found = matcher.under_unknown_ancestors(&selector, source, &is_generated)?;
            }
            for part in selector.iter_raw_match_order() {
                if let Component::Class(class) = part {
                    matches.generated.extend(hashes.get(&*class.0));
                }
            }
            if version.leaves_out_impossible_pseudos()
                && let Some(pseudo) = selector.pseudo_element()
            {
                found.retain(|&id| dom.may_have_pseudo(id, pseudo.name()));
            }
            if !found.is_empty() {
                found
                    .into_iter()
                    .for_each(|id| matches.of_node[id].push(matches.selectors.len() as u32));
                let own = selector::condition(&selector, is_generated, reaches_out);
                // Only a browser that knows every selector in the list uses the rule.
                let support = unknown
                    .as_ref()
                    .filter(|pseudo| version.keeps_css_fallbacks() && !own.contains(*pseudo))
                    .map_or_else(String::new, |pseudo| format!(" @supports selector({pseudo})"));
                let condition = format!("{}{support} {own}", rule.context.condition);
                let condition = arena.alloc_str(condition.trim());
                matches.selectors.push(Matched {
                    rule: number,
                    specificity: selector.specificity(),
                    condition,
                });
            }
        }
    }
    Ok(matches)
}

/// The rules that a browser would use while nobody touches the page, if their at-rules hold. The
/// condition of each is only `::before`, `::after` or nothing.
pub fn at_rest<'a>(
    arena: &'a Arena,
    dom: &Dom<'a>,
    sources: &[Source],
    rules: &[Rule],
) -> Matches<'a> {
    let mut matcher = Matcher::new(arena, dom, rules, PageState::AtRest);
    // These rules were within the limit when all of the sheets were matched.
    matcher.tries_left = usize::MAX;
    let of_node = vec![Vec::new(); dom.nodes.all().len()];
    let mut matches = Matches { selectors: Vec::new(), of_node, generated: HashSet::new() };
    for (number, rule) in rules.iter().enumerate() {
        let list = selector::parse(rule.context.selectors);
        if list.iter().any(|selector| selector::unknown_pseudo(selector).is_some()) {
            continue;
        }
        for selector in list {
            let condition = match (selector::subject_offset(&selector), selector.pseudo_element()) {
                (0, _) => "",
                (2, Some(pseudo)) if pseudo.name() == "before" => "::before",
                (2, Some(pseudo)) if pseudo.name() == "after" => "::after",
                _ => continue,
            };
            let found =
                matcher.elements(&selector, &sources[rule.context.source]).unwrap_or_default();
            if !found.is_empty() {
                let at = matches.selectors.len() as u32;
                found.into_iter().for_each(|id| matches.of_node[id].push(at));
                let specificity = selector.specificity();
                matches.selectors.push(Matched { rule: number, specificity, condition });
            }
        }
    }
    matches
}

fn index<'a>(arena: &'a Arena, dom: &Dom<'a>, rules: &[Rule]) -> HashMap<Key<'a>, Holders> {
    // Attributes are most of the work, and only `[…]`, `#id` and `::part(…)` look them up.
    let needs_attributes =
        rules.iter().any(|rule| rule.context.selectors.contains(['[', '#', '(']));
    let mut index: HashMap<Key, Holders> = HashMap::default();
    let lower = |name: &'a str, change: fn(&str) -> String| match name.contains(char::is_uppercase)
        || name == "class"
    {
        true => &*arena.alloc_str(&change(name)),
        false => name,
    };
    for id in dom.nodes.all().filter(|&id| dom.is_element(id)) {
        let props = if needs_attributes { dom.nodes.props(id) } else { Default::default() };
        let names = props.iter().map(|entry| lower(entry.key, attributes::html_name));
        let values = names.filter_map(|name| {
            Some([Key::Attribute(name), Key::Value(name, dom.attribute(id, name)?)])
        });
        let own = [Key::Any, Key::Tag(lower(dom.nodes.kind(id), str::to_lowercase))];
        for key in own.into_iter().chain(dom.classes(id).map(Key::Class)).chain(values.flatten()) {
            let holders = index.entry(key).or_default();
            if holders.ids.last() != Some(&id) {
                holders.ids.push(id);
                holders.mass += 1 + dom.nodes.descendants(id).len();
            }
        }
    }
    index
}

/// The rarest of what a compound asks for; or nothing, if no element has one of those things.
fn holders<'i>(
    index: &'i HashMap<Key<'i>, Holders>,
    compound: Compound<'i>,
) -> Option<&'i Holders> {
    let keys = compound.iter().filter_map(|part| match part {
        Component::LocalName(name) => Some(Key::Tag(&name.lower_name.0)),
        Component::Class(class) => Some(Key::Class(&class.0)),
        Component::ID(id) => Some(Key::Value("id", &id.0)),
        Component::AttributeInNoNamespace {
            local_name,
            operator: AttrSelectorOperator::Equal,
            value,
            case_sensitivity: ParsedCaseSensitivity::CaseSensitive,
        } => Some(Key::Value(&local_name.0, &value.0)),
        Component::AttributeInNoNamespace { local_name: name, .. }
        | Component::AttributeInNoNamespaceExists { local_name_lower: name, .. } => {
            Some(Key::Attribute(&name.0))
        }
        Component::Part(_) => Some(Key::Attribute("part")),
        _ => None,
    });
    let mut rarest = index.get(&Key::Any)?;
    for key in keys {
        rarest = std::cmp::min_by_key(rarest, index.get(&key)?, |holders| holders.ids.len());
    }
    Some(rarest)
}

impl<'d, 'a> Matcher<'d, 'a> {
    fn new(arena: &'a Arena, dom: &'d Dom<'a>, rules: &[Rule], state: PageState) -> Self {
        let tries_left = BASE_TRIES + TRIES_PER_NODE * dom.nodes.all().len();
        let (caches, tried) = Default::default();
        Self { dom, index: index(arena, dom, rules), tries_left, state, caches, tried }
    }

    fn elements(&mut self, selector: &Selector, source: &Source) -> Result<Vec<Id>, Problem> {
        let dom = self.dom;
        let host = source.scope.and_then(|root| dom.nodes.parent(root));
        let is_for_host = selector::compounds(selector)
            .next()
            .is_some_and(|(subject, _)| subject.iter().any(Component::is_host));
        let mut found = if is_for_host {
            Vec::from_iter(host)
        } else {
            self.candidates(selector, source).unwrap_or_default()
        };
        if found.is_empty() {
            return Ok(found);
        }
        self.tries_left = self.tries_left.checked_sub(found.len()).ok_or_else(|| {
            Problem::new(format!(
                "the CSS has more than the limit of about {TRIES_PER_NODE} rules for each node"
            ))
            .help("look for a loop that adds the same stylesheet again and again")
        })?;
        let mut context = MatchingContext::new(
            matching::MatchingMode::Normal,
            None,
            &mut self.caches,
            matching::QuirksMode::NoQuirks,
            matching::NeedsSelectorFlags::No,
            matching::MatchingForInvalidation::No,
        );
        context.extra_data = self.state;
        context.current_host = host.map(|host| dom.element(host).opaque());
        let is_in_scope = |id: Id| match () {
            () if is_for_host => true,
            () if selector.is_slotted() => dom.nodes.parent(id) == host,
            () if selector.is_part() => dom.host(id).is_some(),
            () => dom.scope(id) == source.scope,
        };
        let offset = selector::subject_offset(selector);
        found.retain(|&id| {
            is_in_scope(id)
                && matching::matches_selector(
                    selector,
                    offset,
                    None,
                    &dom.element(id),
                    &mut context,
                )
        });
        self.tried.push(selector.clone());
        Ok(found)
    }

    fn candidates(&self, selector: &Selector, source: &Source) -> Option<Vec<Id>> {
        let nodes = &self.dom.nodes;
        let compounds: Vec<_> = selector::compounds(selector).collect();
        let subjects = &holders(&self.index, compounds.first()?.0)?.ids;
        // A shadow tree's rules are also for the children of its host.
        let home = source
            .scope
            .and_then(|root| nodes.parent(root))
            .map_or(source.reach.clone(), |host| nodes.descendants(host));
        let inside = |ids: &[Id], range: &Range<Id>| {
            ids.partition_point(|&id| id < range.start)..ids.partition_point(|&id| id < range.end)
        };
        let subjects = &subjects[inside(subjects, &home)];

        // The holders that narrow the search most, and how many siblings further the subject may be.
        let (mut anchor, mut hops) = (None::<(&Holders, usize)>, Some(0));
        for &(compound, combinator) in &compounds[1..] {
            let holders = holders(&self.index, compound)?;
            hops = match combinator {
                Some(Combinator::NextSibling) => hops.map(|hops| hops + 1),
                Some(Combinator::Child | Combinator::Descendant) => Some(0),
                _ => None,
            };
            if holders.mass < anchor.map_or(subjects.len(), |(best, _)| best.mass) {
                anchor = hops.map(|hops| (holders, hops)).or(anchor);
            }
        }
        let Some((anchor, hops)) = anchor else { return Some(subjects.to_vec()) };
        let (mut found, mut done) = (Vec::new(), 0);
        for &id in &anchor.ids {
            let last =
                std::iter::successors(Some(id), |&id| self.dom.next(id)).take(hops + 1).last()?;
            let range = done.max(id + 1)..done.max(nodes.descendants(last).end);
            found.extend(&subjects[inside(subjects, &range)]);
            done = range.end;
        }
        Some(found)
    }

    /// A serializer prints `.dark .c0` for an entry that lacks the page around it. Such a rule is
    /// kept on the elements that it would style there.
    fn under_unknown_ancestors(
        &mut self,
        selector: &Selector,
        source: &Source,
        is_generated: &impl Fn(&str) -> bool,
    ) -> Result<Vec<Id>, Problem> {
        let compounds: Vec<_> = selector::compounds(selector).collect();
        let is_ours = |compound: Compound| {
            compound
                .iter()
                .any(|part| matches!(part, Component::Class(class) if is_generated(&class.0)))
        };
        let Some(first) = compounds
            .iter()
            .rposition(|(compound, _)| is_ours(compound))
            .filter(|&at| at + 1 < compounds.len())
        else {
            return Ok(Vec::new());
        };
        let mut text = String::new();
        for (compound, combinator) in compounds[..=first].iter().rev() {
            text.extend(compound.iter().map(cssparser::ToCss::to_css_string));
            text.extend(combinator.as_ref().map(cssparser::ToCss::to_css_string));
        }
        selector::parse(&text).first().map_or(Ok(Vec::new()), |inner| self.elements(inner, source))
    }
}
