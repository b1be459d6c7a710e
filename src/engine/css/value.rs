//! The value that an element has for a property, and what is inside values.

use std::borrow::Cow;

use cssparser::{ParseError, Parser, Token};

use super::{Colour, kebab_case, sheet};
use crate::engine::tree::text::keep;
use crate::engine::tree::{Arena, CSS, Entries, Value, attributes};

pub const IMPORTANT: &str = " !important";
/// Starts the note, at the end of a value, of what it comes after in the cascade.
pub const AFTER: &str = " /* after ";
/// Stands before the value that a browser falls back on if it does not know the one in front.
pub const ELSE: &str = " /* else */ ";
/// Custom properties can double in length with each one that is made of others.
const MAX_SUBSTITUTED: usize = 20_000;

#[derive(Clone, Copy)]
pub struct Declared<'a> {
    pub value: &'a str,
    pub is_important: bool,
    pub is_inline: bool,
    /// Its place in a `style`.
    place: usize,
    /// In a sheet, the properties that it comes after although they are sorted after it.
    after: &'a str,
}

impl<'a> Declared<'a> {
    /// From an `@css` prop, or from an object inside it.
    pub fn in_css(css: Entries<'a>, property: &str) -> Option<Self> {
        let stored = css.string(property)?;
        let stored = stored.split_once(ELSE).map_or(stored, |(value, _)| value);
        let (stored, after) = stored.rsplit_once(AFTER).unwrap_or((stored, ""));
        let value = stored.strip_suffix(IMPORTANT);
        Some(Self {
            value: value.unwrap_or(stored),
            is_important: value.is_some(),
            is_inline: false,
            place: 0,
            after,
        })
    }
}

/// What wins among an element's `style` and its sheets. Nothing is inherited.
pub fn declared<'a>(arena: &'a Arena, props: Entries<'a>, property: &str) -> Option<Declared<'a>> {
    let css = props.get(CSS).and_then(Value::as_object).unwrap_or_default();
    let of_sheets = Declared::in_css(css, property);
    let inline = props.get("style").and_then(|style| inline(arena, style, property));
    let inline = inline
        .filter(|inline| inline.is_important || !of_sheets.is_some_and(|other| other.is_important));
    let won = inline.or(of_sheets)?;
    let value = keep(arena, substitute(won.value, &mut |name| css.string(name)));
    Some(Declared { value: keep(arena, with_fallbacks(value)), ..won })
}

fn inline<'a>(arena: &'a Arena, style: Value<'a>, property: &str) -> Option<Declared<'a>> {
    match style {
        Value::String(text) => {
            // Most styles do not have the property, and need no parsing.
            text.as_bytes()
                .windows(property.len().max(1))
                .find(|part| part.eq_ignore_ascii_case(property.as_bytes()))?;
            let all = sheet::declarations(arena, text).into_iter().enumerate();
            let own = all.filter(|(_, one)| one.property == property);
            own.max_by_key(|(_, one)| one.is_important).map(|(place, one)| Declared {
                value: one.value,
                is_important: one.is_important,
                is_inline: true,
                place,
                after: "",
            })
        }
        Value::List(layers) => layers.iter().enumerate().rev().find_map(|(place, &layer)| {
            Some(Declared { place, ..inline(arena, layer, property)? })
        }),
        other => {
            let entry =
                other.as_object()?.iter().find(|entry| kebab_case(entry.key) == property)?;
            let value = entry.value.as_text()?;
            Some(Declared { value, is_important: false, is_inline: true, place: 0, after: "" })
        }
    }
}

/// Which of several properties that set one thing wins. They come in alphabetical
/// order, which puts a shorthand before its parts.
pub fn strongest<'a, 'p>(
    arena: &'a Arena,
    props: Entries<'a>,
    properties: &[&'p str],
) -> Option<&'p str> {
    let all = properties.iter().filter_map(|&name| Some((name, declared(arena, props, name)?)));
    let won = all.reduce(|earlier, later| {
        let rank = |one: Declared| (one.is_important, one.is_inline, one.place);
        let says_so = earlier.1.after.split([',', ' ']).any(|name| name == later.0);
        let stays = (rank(earlier.1), says_so) > (rank(later.1), false);
        if stays { earlier } else { later }
    });
    won.map(|(name, _)| name)
}

/// The words, strings, functions, commas and slashes of a value.
pub fn components(value: &str) -> Vec<&str> {
    let (mut input, mut all) = (Parser::new(value), Vec::new());
    loop {
        input.skip_whitespace();
        let start = input.position();
        match input.next() {
            Err(_) => return all,
            Ok(Token::Function(_) | Token::ParenthesisBlock | Token::SquareBracketBlock) => {
                let _ = input
                    .parse_nested_block::<_, _, ()>(|inside| Ok(super::selector::rest(inside)));
            }
            Ok(_) => {}
        }
        all.push(input.slice_from(start));
    }
}

/// `value` with each `var()` replaced. One that has no value stays as it is, since a sheet that is
/// not here may give it one; [`with_fallbacks`] goes further.
pub fn substitute<'v, 'a>(
    value: &'v str,
    lookup: &mut dyn FnMut(&str) -> Option<&'a str>,
) -> Cow<'v, str> {
    replace_variables(value, lookup, false)
}

pub fn with_fallbacks(value: &str) -> Cow<'_, str> {
    replace_variables(value, &mut |_| None, true)
}

fn replace_variables<'v, 'a>(
    value: &'v str,
    lookup: &mut dyn FnMut(&str) -> Option<&'a str>,
    falls_back: bool,
) -> Cow<'v, str> {
    fn add<'a>(
        input: &mut Parser,
        lookup: &mut dyn FnMut(&str) -> Option<&'a str>,
        falls_back: bool,
        out: &mut String,
    ) {
        loop {
            let start = input.position();
            let Ok(token) = input.next_including_whitespace_and_comments().cloned() else { return };
            let Token::Function(function) = token else {
                // Reading a block to its end keeps it from being skipped.
                let _ = matches!(
                    token,
                    Token::ParenthesisBlock | Token::SquareBracketBlock | Token::CurlyBracketBlock
                )
                .then(|| {
                    input.parse_nested_block::<_, _, ()>(|inside| Ok(super::selector::rest(inside)))
                });
                out.push_str(input.slice_from(start));
                continue;
            };
            let _ = input.parse_nested_block(|inside| {
                let name = function
                    .eq_ignore_ascii_case("var")
                    .then(|| inside.try_parse(Parser::expect_ident_cloned).ok())
                    .flatten();
                match name
                    .as_ref()
                    .and_then(|name| lookup(name))
                    .filter(|_| out.len() < MAX_SUBSTITUTED)
                {
                    Some(known) => out.push_str(known),
                    None if falls_back
                        && name.is_some()
                        && inside.try_parse(Parser::expect_comma).is_ok() =>
                    {
                        inside.skip_whitespace();
                        add(inside, lookup, falls_back, out);
                    }
                    None => {
                        out.extend([&function, "(", name.as_deref().unwrap_or_default()]);
                        add(inside, lookup, falls_back, out);
                        out.push(')');
                    }
                }
                Ok::<_, ParseError<()>>(super::selector::rest(inside))
            });
        }
    }
    if !value.contains("var(") {
        return value.into();
    }
    let mut out = String::new();
    add(&mut Parser::new(value), lookup, falls_back, &mut out);
    if out.len() > MAX_SUBSTITUTED { value.into() } else { out.into() }
}

/// With each opaque colour as six hex digits. Each version of jsdom, and each browser, respells them
/// in its own way.
pub fn with_plain_colours(value: &str) -> Cow<'_, str> {
    if !value.contains('#') && !value.contains("rgb") {
        return value.into();
    }
    let (mut input, mut out) = (Parser::new(value), String::new());
    loop {
        let start = input.position();
        match input.next_including_whitespace_and_comments() {
            Err(_) => return out.into(),
            Ok(
                Token::Function(_)
                | Token::ParenthesisBlock
                | Token::SquareBracketBlock
                | Token::CurlyBracketBlock,
            ) => {
                let _ = input
                    .parse_nested_block::<_, _, ()>(|inside| Ok(super::selector::rest(inside)));
            }
            Ok(_) => {}
        }
        let written = input.slice_from(start);
        let colour = (written.starts_with('#') || written.starts_with("rgb"))
            .then(|| Colour::parse(written))
            .flatten();
        out += &colour
            .filter(|colour| colour.alpha() == 1.0)
            .map_or_else(|| written.to_owned(), Colour::hex);
    }
}

/// The words that the `content` of a `::before` or an `::after` gives a screen reader.
pub fn generated_text(props: Entries, pseudo: &str) -> Option<String> {
    let css = props.get(CSS)?.as_object()?.get(pseudo)?.as_object()?;
    let display = Declared::in_css(css, "display").map_or("inline", |display| display.value);
    let (mut input, mut text) = (
        Parser::new(Declared::in_css(css, "content").filter(|_| display != "none")?.value),
        String::new(),
    );
    let mut gap = if display == "inline" { "" } else { " " };
    while let Ok(token) = input.next() {
        match token {
            Token::QuotedString(words) => text += words,
            // What follows is said in place of what is shown.
            Token::Delim('/') => (text, gap) = (String::new(), " "),
            Token::Function(name) if name.eq_ignore_ascii_case("attr") => {
                let name = input
                    .parse_nested_block::<_, _, ()>(|inside| Ok(super::selector::rest(inside)));
                text.extend(name.ok().and_then(|name| attributes::get(props, name)));
            }
            _ => {}
        }
    }
    (!text.is_empty()).then(|| [gap, &text, gap].concat())
}

/// A value in `@css` as its author wrote it, with or without the values that it falls back on.
pub fn without_notes(stored: &str, keeps_fallbacks: bool) -> String {
    let values = stored.split(ELSE).take(if keeps_fallbacks { usize::MAX } else { 1 });
    let bare = values.map(|value| value.rsplit_once(AFTER).map_or(value, |(value, _)| value));
    bare.collect::<Vec<_>>().join(", else ")
}

/// The same for two values that differ only in how a colour, a zero or a list is spelt.
pub fn plainly_spelt(value: &str) -> String {
    let plain = super::with_plain_colours(value).replace(", ", ",");
    let words = plain
        .split(' ')
        .map(|word| if matches!(word, "0px" | "0em" | "0rem") { "0" } else { word });
    words.collect::<Vec<_>>().join(" ")
}
