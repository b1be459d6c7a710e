//! The text of stylesheets, as a flat list of rules. What is broken is skipped as a browser skips it.

use cssparser::{
    AtRuleParser, CowRcStr, DeclarationParser, ParseError, Parser, ParserState,
    QualifiedRuleParser, RuleBodyItemParser, RuleBodyParser, StyleSheetParser, Token,
};

use super::selector::rest;
use super::validity::may_be_valid;
use crate::engine::tree::Arena;

/// Each level of nesting can double a selector.
pub const MAX_SELECTOR_BYTES: usize = 100_000;

#[derive(Clone, Copy)]
pub struct Declaration<'a> {
    /// In lower case, unless it is a custom property.
    pub property: &'a str,
    pub value: &'a str,
    pub is_important: bool,
}

/// What the rules in a block have in common.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
    /// The number of the sheet.
    pub source: usize,
    pub selectors: &'a str,
    /// The at-rules around it that only a browser can decide.
    pub condition: &'a str,
    /// The number of each layer around it, from the outermost.
    pub layer: &'a [usize],
}

pub struct Rule<'a> {
    pub context: Context<'a>,
    pub declarations: bumpalo::collections::Vec<'a, Declaration<'a>>,
}

/// An at-rule that styles no element, such as `@keyframes`.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub source: usize,
    pub head: &'a str,
    pub body: &'a str,
}

pub struct Sheets<'a> {
    arena: &'a Arena,
    pub rules: Vec<Rule<'a>>,
    pub definitions: Vec<Definition<'a>>,
    pub is_too_long: bool,
    layers: std::collections::HashMap<(&'a [usize], &'a str), usize>,
    context: Context<'a>,
    /// Whether the next declaration belongs to the last rule.
    is_open: bool,
}

impl<'a> Sheets<'a> {
    pub fn new(arena: &'a Arena) -> Self {
        let (rules, definitions, layers, context) = Default::default();
        Self { arena, rules, definitions, is_too_long: false, layers, context, is_open: false }
    }

    pub fn add(&mut self, source: usize, css: &'a str, media: Option<&str>) {
        self.context = Context { source, ..Context::default() };
        if let Some(media) = media.filter(|media| !media.trim().is_empty()) {
            self.context = self.under("media", media.trim());
        }
        StyleSheetParser::new(&mut Parser::new(css), self).for_each(drop);
    }

    fn block(&mut self, context: Context<'a>, input: &mut Parser<'a>) {
        let outer = std::mem::replace(&mut self.context, context);
        self.is_open = false;
        RuleBodyParser::new(input, self).for_each(drop);
        (self.context, self.is_open) = (outer, false);
    }

    fn under(&self, name: &str, query: &str) -> Context<'a> {
        if name == "media" && matches!(query, "all" | "screen") {
            return self.context;
        }
        let query = query.split_whitespace().collect::<Vec<_>>().join(" ").replace(": ", ":");
        let condition = format!("{} @{name} {query}", self.context.condition);
        Context { condition: self.arena.alloc_str(condition.trim()), ..self.context }
    }

    fn in_layer(&mut self, name: &'a str) -> Context<'a> {
        let mut layer = self.context.layer;
        for part in name.trim().split('.').take(32) {
            let next = self.layers.len();
            // Each layer without a name is a new one.
            let part = if part.is_empty() { self.arena.alloc_str(&next.to_string()) } else { part };
            let number = *self.layers.entry((layer, part)).or_insert(next);
            layer = self.arena.alloc_slice_copy(&[layer, &[number]].concat());
        }
        Context { layer, ..self.context }
    }

    /// The selectors of a nested rule, with its parent's in place of `&`.
    fn nested(&mut self, list: &'a str) -> &'a str {
        let parent = self.context.selectors;
        if parent.is_empty() {
            return list;
        }
        if (parent.len() + 6) * (1 + list.matches(['&', ',']).count()) > MAX_SELECTOR_BYTES {
            self.is_too_long = true;
            return "";
        }
        let is_plain = !parent.contains([',', ' ', '>', '+', '~']);
        let parent = if is_plain { parent.to_owned() } else { format!(":is({parent})") };
        let parts = Parser::new(list)
            .parse_comma_separated_ignoring_errors::<_, _, ()>(|part| Ok(rest(part)));
        let whole = |part: &&str| {
            if part.contains('&') { part.replace('&', &parent) } else { format!("{parent} {part}") }
        };
        self.arena.alloc_str(&parts.iter().map(whole).collect::<Vec<_>>().join(", "))
    }
}

/// The declarations in a `style` attribute.
pub fn declarations<'a>(arena: &'a Arena, style: &'a str) -> Vec<Declaration<'a>> {
    let mut sheets = Sheets::new(arena);
    sheets.block(Context { selectors: "*", ..Context::default() }, &mut Parser::new(style));
    sheets
        .rules
        .into_iter()
        .filter(|rule| rule.context.selectors == "*")
        .flat_map(|rule| rule.declarations)
        .collect()
}

type Parsed<T> = Result<T, ParseError<()>>;

impl<'a> DeclarationParser<'a> for Sheets<'a> {
    type Declaration = ();
    type Error = ();

    fn parse_value(
        &mut self,
        name: CowRcStr<'a>,
        input: &mut Parser<'a>,
        _: &ParserState,
    ) -> Parsed<()> {
        let (start, is_custom) = (input.position(), name.starts_with("--"));
        let (value, is_important) = loop {
            let value = input.slice_from(start);
            match input.next() {
                Err(_) => break (input.slice_from(start), false),
                Ok(Token::Delim('!')) => {
                    let value = input.slice_from(start).strip_suffix('!').unwrap_or(value);
                    input.expect_ident_matching("important")?;
                    input.expect_exhausted()?;
                    break (value, true);
                }
                // Then it is a nested rule, such as `a:hover {}`.
                Ok(Token::CurlyBracketBlock) if !is_custom => {
                    return Err(ParseError::unexpected_token());
                }
                Ok(token) if token.is_parse_error() => return Err(ParseError::unexpected_token()),
                Ok(_) => {}
            }
        };
        let property = self.arena.alloc_str(&name);
        if !is_custom {
            property.make_ascii_lowercase();
        }
        if is_custom || may_be_valid(property, value.trim()) {
            if !std::mem::replace(&mut self.is_open, true) {
                let declarations = bumpalo::collections::Vec::new_in(self.arena);
                self.rules.push(Rule { context: self.context, declarations });
            }
            let declaration = Declaration { property, value: value.trim(), is_important };
            self.rules.last_mut().into_iter().for_each(|rule| rule.declarations.push(declaration));
        }
        Ok(())
    }
}

impl<'a> QualifiedRuleParser<'a> for Sheets<'a> {
    type Prelude = &'a str;
    type QualifiedRule = ();
    type Error = ();

    fn parse_prelude(&mut self, input: &mut Parser<'a>) -> Parsed<&'a str> {
        Ok(rest(input))
    }

    fn parse_block(
        &mut self,
        list: &'a str,
        _: &ParserState,
        input: &mut Parser<'a>,
    ) -> Parsed<()> {
        let selectors = self.nested(list);
        if !selectors.is_empty() {
            self.block(Context { selectors, ..self.context }, input);
        }
        Ok(())
    }
}

impl<'a> AtRuleParser<'a> for Sheets<'a> {
    type Prelude = (String, &'a str);
    type AtRule = ();
    type Error = ();

    fn parse_prelude(
        &mut self,
        name: CowRcStr<'a>,
        input: &mut Parser<'a>,
    ) -> Parsed<Self::Prelude> {
        Ok((name.to_ascii_lowercase(), rest(input)))
    }

    fn rule_without_block(
        &mut self,
        (name, prelude): Self::Prelude,
        _: &ParserState,
    ) -> Result<(), ()> {
        match &*name {
            "layer" => prelude.split(',').for_each(|layer| _ = self.in_layer(layer)),
            _ => self.define(&name, prelude, ""),
        }
        Ok(())
    }

    fn parse_block(
        &mut self,
        (name, prelude): Self::Prelude,
        _: &ParserState,
        input: &mut Parser<'a>,
    ) -> Parsed<()> {
        let context = match &*name {
            "media" | "supports" | "container" | "scope" | "starting-style" => {
                self.under(&name, prelude)
            }
            "layer" => self.in_layer(prelude),
            _ => {
                self.define(&name, prelude, rest(input));
                return Ok(());
            }
        };
        self.block(context, input);
        Ok(())
    }
}

impl<'a> Sheets<'a> {
    fn define(&mut self, name: &str, prelude: &str, body: &'a str) {
        let head =
            self.arena.alloc_str(format!("{} @{name} {prelude}", self.context.condition).trim());
        self.definitions.push(Definition { source: self.context.source, head, body });
    }
}

impl<'a> RuleBodyItemParser<'a, (), ()> for Sheets<'a> {
    fn parse_declarations(&self) -> bool {
        !self.context.selectors.is_empty()
    }

    fn parse_qualified(&self) -> bool {
        true
    }
}
