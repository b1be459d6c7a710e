//! [`Literal`]: an entry exactly as it is written, in the shape of a tree.
//!
//! Nothing in it is unescaped, merged or dropped, so it can be printed again. It uses the engine's
//! nodes and values, so the diff can take some changes from one into another.
//!
//! - A string keeps its escapes. Anything else that is printed in one piece is a `Value::Literal`.
//! - A list or an object with a name before its bracket, `Array` too, is a `Value::Instance`.
//! - Each printed text child ends in [`TEXT_END`], so that two of them stay two.
//! - Types and props that start with `@` hold what has no other place.

use super::cursor::{Cursor, End, Stop};
use super::{FileFacts, css, looks_like_react, markup, print};
use crate::engine::read::reading::Reading;
use crate::engine::tree::{Child, Node, Value};

pub const TEXT_END: char = '\0';
/// Starts the key of a field that is printed without quotes, and sorts it last, as symbols are.
pub const BARE_KEY: char = char::MAX;
/// The line under which Vitest prints a shadow tree.
pub const SHADOW_MARK: &str = "#shadow-root";
/// A node for a list among children, or for CSS with the value after it. See [`VALUE`].
pub const NESTED: &str = "@nested";
pub const VALUE: &str = "@value";
/// The class of a string that a serializer printed in braces, as a prop's value.
pub const BRACED: &str = "@braced";
/// Marks an element that follows the one before with no line break, as in Angular's serializer.
pub const GLUED: &str = "@glued";
/// Props that hold CSS or a tag of HTML as it is spelt: its start, and its end.
pub const HEAD: &str = "@head";
pub const TAIL: &str = "@tail";
/// The declarations of a CSS rule, or the names of an HTML element's attributes in their order.
pub const PARTS: &str = "@parts";

#[derive(Clone, Copy)]
pub struct Literal<'a> {
    /// The blank lines and the quote around markup.
    pub before: &'a str,
    pub after: &'a str,
    /// Whether markup is in a string whose quotes and backslashes are escaped.
    pub is_escaped: bool,
    pub dialect: Dialect,
    pub content: Content<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Content<'a> {
    Value(Value<'a>),
    /// Elements as pretty-format prints them, perhaps after CSS.
    Printed(&'a [Child<'a>]),
    /// The same, in real HTML.
    Html(&'a [Child<'a>]),
}

/// How early versions of Jest differ from later ones.
#[derive(Clone, Copy, Default, Hash, PartialEq)]
pub struct Dialect {
    /// `Object {` and `Array [`, before Jest 29.
    pub names_prototypes: bool,
    /// A tag ends on the line of its last prop, before Jest 19.
    pub ends_tags_early: bool,
    /// The last item of a list or an object has no comma, before Jest 16.
    pub omits_last_comma: bool,
}

pub enum Unparsed<'a> {
    TooDeep,
    /// It stops being what any known printer writes, this many bytes before its end.
    Text(usize),
    /// It is markup that only a browser's parser could make a tree of.
    Html {
        stylesheet: Option<&'a Node<'a>>,
        markup: &'a str,
    },
}

impl From<Stop> for Unparsed<'_> {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::TooDeep => Self::TooDeep,
            Stop::At(left) => Self::Text(left),
        }
    }
}

impl<'a> Literal<'a> {
    /// What a current runner printed, if it is understood.
    pub fn of_entry(arena: &'a crate::engine::tree::Arena, body: &'a str) -> Option<Self> {
        let literal =
            Self::parse(Reading::new(arena, Default::default(), false), body, FileFacts::default());
        literal.ok().filter(|literal| literal.print() == body)
    }

    pub(super) fn parse(
        reading: &'a Reading<'a>,
        body: &'a str,
        facts: FileFacts,
    ) -> Result<Self, Unparsed<'a>> {
        let start = if !reading.version.reads_html_entries() { body } else { body.trim_start() };
        if body.is_empty() || start.starts_with('<') || css::starts(start) {
            return Self::markup(reading, body, "", false);
        }
        let mut cursor = Cursor::new(reading, body, reading.version);
        let value = cursor.value(0, End::Entry)?;
        cursor.finish()?;
        let plain = Self {
            before: "",
            after: "",
            is_escaped: false,
            dialect: cursor.dialect,
            content: Content::Value(value),
        };
        let Value::String(written) = value else { return Ok(plain) };
        // In markup, `=\"` can only be an escaped quote.
        let may_be_escaped = match !reading.version.unescapes_only_old_entries() {
            true => facts.has_no_header || facts.has_prototypes || written.contains("\\\""),
            false => facts.has_no_header || written.contains("=\\\""),
        };
        let unescaped = may_be_escaped.then(|| unescape(written)).flatten();
        let text = unescaped.as_ref().map_or(written, |text| reading.alloc_str(text));
        let in_string = || Self::markup(reading, text, "\"", unescaped.is_some());
        match text.trim() {
            inside if inside.starts_with('<') && inside.ends_with('>') => in_string(),
            inside if css::starts(inside) => match in_string() {
                Err(Unparsed::Text(_)) => Ok(plain),
                Ok(literal) if reading.version.reads_html_entries() && literal.print() != body => {
                    Ok(plain)
                }
                other => other,
            },
            // Vue prints a component with several roots so, if the first or the last is a text.
            inside if reading.version.knows_markup_in_strings() && has_markup_line(inside) => {
                let lead = text.len() - text.trim_start().len();
                let around = [&text[..lead], &text[lead + inside.len()..]];
                let Ok(roots) = markup::parse(reading, inside) else { return Ok(plain) };
                Ok(Self {
                    before: reading.alloc_str(&format!("\"{}", around[0])),
                    after: reading.alloc_str(&format!("{}\"", around[1])),
                    is_escaped: unescaped.is_some(),
                    dialect: Dialect::default(),
                    content: Content::Html(roots),
                })
            }
            _ => Ok(plain),
        }
    }

    /// CSS, if any, and then elements: as pretty-format prints them, or else as real HTML.
    fn markup(
        reading: &'a Reading<'a>,
        whole: &'a str,
        quote: &str,
        is_escaped: bool,
    ) -> Result<Self, Unparsed<'a>> {
        let text = if !reading.version.reads_html_entries() && quote.is_empty() {
            whole
        } else {
            whole.trim()
        };
        let lead =
            if text.len() == whole.len() { 0 } else { whole.len() - whole.trim_start().len() };
        let before = &*reading.alloc_str(&[quote, &whole[..lead]].concat());
        let after = &*reading.alloc_str(&[&whole[lead + text.len()..], quote].concat());
        let mut cursor = Cursor::new(reading, text, reading.version);
        let stylesheet = css::starts(text).then(|| cursor.stylesheet()).transpose()?;
        let stylesheet = stylesheet.map(|node| &*reading.alloc(node));
        let with_css = |nodes: &[Child<'a>]| {
            let roots: Vec<Child> =
                stylesheet.map(Child::Node).into_iter().chain(nodes.iter().copied()).collect();
            &*reading.alloc_slice_copy(&roots)
        };
        let literal = |dialect, content| Self { before, after, is_escaped, dialect, content };
        let markup = cursor.rest;
        let printed = cursor
            .siblings()
            .map(|nodes| literal(cursor.dialect, Content::Printed(with_css(nodes))));
        let may_be_html = || markup.starts_with('<') && !looks_like_react(markup);
        match printed {
            Ok(printed)
                if !reading.version.reads_html_entries()
                    || print::content(&printed) == text
                    || !may_be_html() =>
            {
                Ok(printed)
            }
            Err(stop) if matches!(stop, Stop::TooDeep) || !may_be_html() => Err(stop.into()),
            _ if !reading.version.reads_html_entries() => {
                Err(Unparsed::Html { stylesheet, markup })
            }
            printed => match markup::parse(reading, markup) {
                Ok(nodes) => Ok(literal(Dialect::default(), Content::Html(with_css(nodes)))),
                Err(Stop::TooDeep) => Err(Unparsed::TooDeep),
                Err(Stop::At(_)) => printed.map_err(|_| Unparsed::Html { stylesheet, markup }),
            },
        }
    }

    /// The string that it stands for, whichever version of Jest quoted it.
    pub fn unquoted(&self) -> String {
        [self.before, &print::content(self), self.after].concat()
    }

    pub fn print(&self) -> String {
        let content = print::content(self);
        let content = if self.is_escaped {
            content.replace('\\', "\\\\").replace('"', "\\\"")
        } else {
            content
        };
        [self.before, &content, self.after].concat()
    }
}

/// Whether a text is mostly markup that starts on a line of its own. Prose and source code that only
/// hold some are better told by their lines.
fn has_markup_line(text: &str) -> bool {
    let is_markup = |line: &&str| line.starts_with([' ', '<']) && line.trim_end().ends_with('>');
    let words = text.lines().filter(|line| !line.starts_with([' ', '<']));
    text.lines().any(|line| line.starts_with('<') && is_markup(&line))
        && words.clone().count() <= text.lines().filter(is_markup).count()
        && words.into_iter().all(|line| !line.is_empty() && !line.contains(['{', ';', '=', '`']))
}

/// The string that old Jest would have printed as `text`, if there is one.
pub fn unescape(text: &str) -> Option<String> {
    let (mut out, mut chars) = (String::with_capacity(text.len()), text.chars());
    while let Some(c) = chars.next() {
        out.push(match c {
            '\\' => chars.next().filter(|next| matches!(next, '\\' | '"'))?,
            '"' => return None,
            other => other,
        });
    }
    Some(out)
}
