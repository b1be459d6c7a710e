//! Selectors, as the `selectors` crate parses them, and what in them only a browser can decide.

use std::fmt;

use cssparser::{CowRcStr, ParseError, ToCss};
use selectors::parser::{self, Combinator, Component, ParseRelative, SelectorParseErrorKind};

pub type Selector = parser::Selector<Types>;

/// What is taken for the pseudo-classes that only a browser can decide.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum PageState {
    /// Whatever lets the selector match.
    #[default]
    Any,
    /// Nothing is hovered, focused, visited or typed into.
    AtRest,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Types;

impl parser::SelectorImpl for Types {
    type ExtraMatchingData<'a> = PageState;
    type AttrValue = Name;
    type Identifier = Name;
    type LocalName = Name;
    type NamespaceUrl = Name;
    type NamespacePrefix = Name;
    type BorrowedNamespaceUrl = Name;
    type BorrowedLocalName = Name;
    type NonTSPseudoClass = PseudoClass;
    type PseudoElement = PseudoElement;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Name(pub Box<str>);

impl From<&str> for Name {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl ToCss for Name {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        out.write_str(&self.0)
    }
}

impl precomputed_hash::PrecomputedHash for Name {
    fn precomputed_hash(&self) -> u32 {
        xxhash_rust::xxh3::xxh3_64(self.0.as_bytes()) as u32
    }
}

/// As it is written, without its colon.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PseudoClass(pub String);

impl PseudoClass {
    /// Whether markup cannot tell if it holds.
    pub fn needs_browser(&self) -> bool {
        !matches!(
            &*self.0,
            "checked"
                | "disabled"
                | "enabled"
                | "required"
                | "link"
                | "any-link"
                | "open"
                | "dir(ltr)"
                | "dir(rtl)"
        )
    }
}

impl parser::NonTSPseudoClass for PseudoClass {
    fn is_active_or_hover(&self) -> bool {
        matches!(&*self.0, "active" | "hover")
    }

    fn is_user_action_state(&self) -> bool {
        self.needs_browser()
    }
}

impl ToCss for PseudoClass {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        write!(out, ":{}", self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PseudoElement(String);

impl PseudoElement {
    pub fn name(&self) -> &str {
        &self.0
    }
}

impl parser::PseudoElement for PseudoElement {
    fn accepts_state_pseudo_classes(&self) -> bool {
        true
    }

    fn valid_after_slotted(&self) -> bool {
        true
    }
}

impl ToCss for PseudoElement {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        write!(out, "::{}", self.0)
    }
}

/// It takes any pseudo-class and pseudo-element, since some browser may know it.
struct Parser;

type Parsed<T> = Result<T, ParseError<SelectorParseErrorKind>>;

impl<'i> parser::Parser<'i> for Parser {
    type Impl = Types;
    type Error = SelectorParseErrorKind;

    fn parse_slotted(&self) -> bool {
        true
    }

    fn parse_part(&self) -> bool {
        true
    }

    fn parse_host(&self) -> bool {
        true
    }

    fn parse_nth_child_of(&self) -> bool {
        true
    }

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_has(&self) -> bool {
        true
    }

    fn parse_non_ts_pseudo_class(&self, name: CowRcStr<'i>) -> Parsed<PseudoClass> {
        Ok(PseudoClass(name.to_ascii_lowercase()))
    }

    fn parse_non_ts_functional_pseudo_class(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut cssparser::Parser<'i>,
        _: bool,
    ) -> Parsed<PseudoClass> {
        Ok(PseudoClass(format!("{}({})", name.to_ascii_lowercase(), rest(arguments))))
    }

    fn parse_pseudo_element(&self, name: CowRcStr<'i>) -> Parsed<PseudoElement> {
        Ok(PseudoElement(name.to_ascii_lowercase()))
    }

    fn parse_functional_pseudo_element(
        &self,
        name: CowRcStr<'i>,
        arguments: &mut cssparser::Parser<'i>,
    ) -> Parsed<PseudoElement> {
        Ok(PseudoElement(format!("{}({})", name.to_ascii_lowercase(), rest(arguments))))
    }
}

/// All that is left of the input, as it is written.
pub fn rest<'i>(input: &mut cssparser::Parser<'i>) -> &'i str {
    let start = input.position();
    while input.next().is_ok() {}
    input.slice_from(start).trim()
}

/// The selectors of a list. As in a browser, one that is invalid spoils them all.
pub fn parse(list: &str) -> Vec<Selector> {
    let parse = |input: &mut cssparser::Parser| {
        selectors::SelectorList::parse(&Parser, input, ParseRelative::No)
    };
    let parsed = cssparser::Parser::new(list).parse_entirely(parse);
    parsed.map(|list| list.slice().to_vec()).unwrap_or_default()
}

/// False only if each selector of a list asks, outside any brackets, for a class that is not used.
pub fn may_match(list: &str, is_used: impl Fn(&str) -> bool) -> bool {
    if list.contains("/*") {
        return true;
    }
    let (mut bytes, mut depth, mut is_ruled_out) = (list.bytes().enumerate(), 0_usize, false);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' | b'\'' => return true,
            b'(' | b'[' => depth += 1,
            b')' | b']' => depth = depth.saturating_sub(1),
            b',' if depth == 0 && !std::mem::take(&mut is_ruled_out) => return true,
            b'.' if depth == 0 && !is_ruled_out => {
                let rest = &list[at + 1..];
                let ends = |c: char| c.is_ascii() && !c.is_alphanumeric() && c != '-' && c != '_';
                let (class, after) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
                is_ruled_out = !after.starts_with(['\\', '\0']) && !is_used(class);
            }
            _ => {}
        }
    }
    !is_ruled_out
}

pub type Compound<'s> = &'s [Component<Types>];

/// Where the element that a selector styles starts in it, past any pseudo-element.
pub fn subject_offset(selector: &Selector) -> usize {
    let is_pseudo =
        |part: &Component<Types>| *part == Component::Combinator(Combinator::PseudoElement);
    selector.iter_raw_match_order().rposition(is_pseudo).map_or(0, |at| at + 1)
}

/// The compounds from the subject leftwards, each with the combinator on its right.
pub fn compounds(selector: &Selector) -> impl Iterator<Item = (Compound<'_>, Option<Combinator>)> {
    let parts = &selector.iter_raw_match_order().as_slice()[subject_offset(selector)..];
    let combinators =
        std::iter::once(None).chain(parts.iter().filter_map(Component::as_combinator).map(Some));
    parts.split(Component::is_combinator).zip(combinators)
}

/// What has to hold besides the markup, such as `:hover` or `:focus > &::before`, where `&` is the
/// element. It is empty if nothing has to, and holds no class that `is_generated`.
pub fn condition(
    selector: &Selector,
    is_generated: impl Fn(&str) -> bool,
    keeps_context: bool,
) -> String {
    let mut compounds = compounds(selector);
    let subject = compounds.next().map(|(subject, _)| subject).unwrap_or_default();
    let context: Vec<_> = compounds.collect();
    let mut text = String::new();
    if keeps_context || context.iter().any(|(compound, _)| compound.iter().any(needs_browser)) {
        for (compound, combinator) in context.iter().rev() {
            let kept = compound
                .iter()
                .filter(|part| !matches!(part, Component::Class(class) if is_generated(&class.0)));
            let written: String = kept.map(ToCss::to_css_string).collect();
            text += if written.is_empty() { "*" } else { &written };
            text.extend(combinator.map(|combinator| combinator.to_css_string()));
        }
        text.push('&');
    }
    let pseudo = selector.iter_raw_match_order().as_slice()[..subject_offset(selector)]
        .split(Component::is_combinator);
    let own = subject.iter().filter(|part| needs_browser(part));
    text.extend(own.chain(pseudo.rev().flatten()).map(ToCss::to_css_string));
    text
}

fn needs_browser(part: &Component<Types>) -> bool {
    let inside = |selector: &Selector| selector.iter_raw_match_order().any(needs_browser);
    match part {
        Component::NonTSPseudoClass(class) => class.needs_browser(),
        Component::Negation(list) | Component::Is(list) | Component::Where(list) => {
            list.slice().iter().any(inside)
        }
        Component::Has(list) => list.iter().any(|relative| inside(&relative.selector)),
        Component::NthOf(nth) => nth.selectors().iter().any(inside),
        Component::Host(Some(selector)) | Component::Slotted(selector) => inside(selector),
        _ => false,
    }
}

/// A pseudo-class or a pseudo-element in it that some browser does not know.
pub fn unknown_pseudo(selector: &Selector) -> Option<String> {
    selector.iter_raw_match_order().find_map(|part| match part {
        Component::NonTSPseudoClass(_) | Component::PseudoElement(_) => {
            Some(part.to_css_string()).filter(|pseudo| !super::validity::is_known_pseudo(pseudo))
        }
        // `:is()` and `:where()` forgive what they do not know, and `:not()` does not.
        Component::Negation(list) => list.slice().iter().find_map(unknown_pseudo),
        _ => None,
    })
}
