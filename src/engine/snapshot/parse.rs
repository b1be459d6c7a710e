//! The text of a snapshot back to its tree.

use super::syntax::{self, FOLD_LEVELS, Name};
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::tree::{
    Arena, Block, Child, Children, Entries, Entry, Instance, MAX_DEPTH, Node, Number, Platform,
    Tree, Value, Version, View,
};

/// Readers add a level or two of their own, and whatever was written has to parse back.
const DEPTH_LIMIT: usize = MAX_DEPTH + 16;

pub struct Parsed<'a> {
    /// The tree's name, if the file holds it.
    pub name: Option<&'a str>,
    pub tree: Tree<'a>,
    pub version: Version,
}

pub fn has_header(text: &str) -> bool {
    text.trim_start().starts_with(syntax::HEADER)
}

/// Whether a later treecheck wrote this, even if a merge has since damaged it.
pub fn is_newer(text: &str) -> bool {
    let versions = text.lines().filter_map(|line| line.strip_prefix(syntax::HEADER));
    versions
        .filter_map(|rest| rest.split(' ').next()?.parse::<u32>().ok())
        .any(|v| v > Version::LATEST as u32)
}

pub fn newer() -> Problem {
    Problem::new("a newer treecheck wrote this snapshot")
        .help("upgrade treecheck; this version will not read, replace or delete the file")
}

pub fn parse<'a>(arena: &'a Arena, text: &'a str) -> Result<Parsed<'a>, Problem> {
    let mut parser = Parser { arena, text, rest: text.trim_start(), in_node: false, depth: 0 };
    let (version, holds) = parser.header()?;
    let name = if parser.eat(syntax::NAME) { Some(parser.quoted('"')?) } else { None };
    parser.skip_blank_lines();
    if parser.rest.is_empty() {
        return Err(parser.fault("a tree after the header"));
    }
    let is_empty = parser.rest.trim_end() == syntax::EMPTY;
    let tree = match (holds, Platform::ALL.into_iter().find(|platform| platform.name() == holds)) {
        (syntax::VALUE, _) => Tree::Value(parser.plain_value()?),
        (syntax::TEXT, _) => Tree::Text(if is_empty { &[] } else { parser.blocks()? }),
        (_, Some(platform)) => Tree::View(View {
            platform,
            roots: if is_empty { &[] } else { parser.lines(0, None)? },
        }),
        _ => {
            return Err(
                malformed(format!("the header names an unknown kind, `{holds}`")).at(text, 0)
            );
        }
    };
    Ok(Parsed { name, tree, version })
}

fn malformed(cause: String) -> Problem {
    Problem::new(cause).help("restore the snapshot from version control, or run `treecheck update`")
}

/// The items of a node or an element, before its children on later lines are known.
struct Parts<'a> {
    props: Vec<Entry<'a>>,
    children: Vec<Child<'a>>,
}

struct Parser<'a> {
    arena: &'a Arena,
    text: &'a str,
    rest: &'a str,
    /// In a node, a line goes on only behind a `|`. In a plain value, any line does.
    in_node: bool,
    depth: usize,
}

type Parse<T> = Result<T, Problem>;

impl<'a> Parser<'a> {
    fn header(&mut self) -> Parse<(Version, &'a str)> {
        let line = self.rest.split(['\n', '\r']).next().unwrap_or_default();
        if is_newer(line) {
            return Err(newer().at(self.text, 0));
        }
        let header = Version::ALL.into_iter().find_map(|version| {
            Some((version, line.strip_prefix(&format!("{}{} ", syntax::HEADER, version as u32))?))
        });
        let (version, holds) =
            header.ok_or_else(|| self.fault("a header such as `# treecheck v3 native`"))?;
        self.rest = self.rest[line.len()..].trim_start_matches(['\n', '\r']);
        Ok((version, holds.trim()))
    }

    fn plain_value(&mut self) -> Parse<Value<'a>> {
        let value = self.value()?;
        self.skip_space();
        if self.rest.is_empty() { Ok(value) } else { Err(self.fault("the end of the file")) }
    }

    fn blocks(&mut self) -> Parse<&'a [Block<'a>]> {
        let mut blocks = Vec::new();
        while !self.rest.is_empty() {
            let hidden = self.eat(syntax::HIDDEN);
            blocks.push(Block { text: self.quoted('"')?, hidden });
            self.end_line()?;
        }
        Ok(self.arena.alloc_slice_copy(&blocks))
    }

    /// The children that start lines at `level`, after any that stood on their parent's line.
    fn lines(&mut self, level: usize, inline: Option<&[Child<'a>]>) -> Parse<&'a [Child<'a>]> {
        self.in_node = true;
        let mut children = Children::new(self.arena, 0);
        inline.unwrap_or_default().iter().for_each(|&child| children.push(child));
        while !self.rest.is_empty() {
            let (found, content) = self.indentation()?;
            if found < level {
                break;
            }
            self.rest = content;
            if found > level {
                return Err(self.fault(&format!("a line at most {level} levels deep")));
            }
            if self.rest.starts_with('"') {
                children.push(Child::Text(self.string()?));
                self.end_line()?;
                continue;
            }
            let kind = self.name(Name::Word)?;
            let parts = self.parts()?;
            self.end_line()?;
            let below = self.nested(|parser| parser.lines(level + 1, Some(&parts.children)))?;
            children.push_node(Node {
                kind,
                props: Entries::collect(self.arena, parts.props),
                children: below,
            });
        }
        Ok(children.finish())
    }

    /// The level of the line that starts here, and the text after its indentation.
    fn indentation(&self) -> Parse<(usize, &'a str)> {
        let fold = self.rest.strip_prefix('+').and_then(|rest| rest.split_once(' '));
        let fold =
            fold.and_then(|(levels, rest)| Some((levels.parse::<u32>().ok()? as usize, rest)));
        let (folded, line) = fold.filter(|(n, _)| n % FOLD_LEVELS == 0).unwrap_or((0, self.rest));
        let content = line.trim_start_matches(' ');
        match line.len() - content.len() {
            spaces if spaces % 2 == 0 => Ok((folded + spaces / 2, content)),
            _ => Err(self.fault("two spaces for each level")),
        }
    }

    fn parts(&mut self) -> Parse<Parts<'a>> {
        let mut parts = Parts { props: Vec::new(), children: Vec::new() };
        loop {
            self.skip_space();
            match self.rest.as_bytes().first() {
                None | Some(b'\n' | b'\r' | b'>') => return Ok(parts),
                Some(b'"') => parts.children.push(Child::Text(self.string()?)),
                Some(b'<') => parts.children.push(Child::Node(self.element()?)),
                Some(_) => {
                    let key = self.name(Name::Word)?;
                    let value = if self.eat("=") { self.value()? } else { Value::Bool(true) };
                    parts.props.push(Entry { key, value });
                }
            }
        }
    }

    fn element(&mut self) -> Parse<&'a Node<'a>> {
        self.expect("<")?;
        let kind = self.name(Name::Word)?;
        let parts = self.nested(Self::parts)?;
        self.expect(">")?;
        let mut children = Children::new(self.arena, parts.children.len());
        parts.children.into_iter().for_each(|child| children.push(child));
        let props = Entries::collect(self.arena, parts.props);
        Ok(self.arena.alloc(Node { kind, props, children: children.finish() }))
    }

    fn value(&mut self) -> Parse<Value<'a>> {
        self.skip_space();
        Ok(match self.rest.as_bytes().first() {
            Some(b'"') => Value::String(self.string()?),
            Some(b'<') => Value::Element(self.element()?),
            Some(b'[') => Value::List(self.sequence("]", Self::value)?),
            Some(b'{') => Value::Object(Entries::new(self.sequence("}", Self::field)?)),
            Some(b'`') => {
                let class = self.quoted('`')?;
                if !self.rest.starts_with(['[', '{']) {
                    return Ok(Value::Literal(class));
                }
                Value::Instance(self.arena.alloc(Instance { class, value: self.value()? }))
            }
            _ => {
                let ends = |c: char| !(c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.'));
                let (word, rest) =
                    self.rest.split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
                let value = match word {
                    "null" => Value::Null,
                    "true" | "false" => Value::Bool(word == "true"),
                    "fn" => Value::Function,
                    _ => Value::Number(
                        Number::parse(self.arena, word).ok_or_else(|| self.fault("a value"))?,
                    ),
                };
                self.rest = rest;
                value
            }
        })
    }

    fn field(&mut self) -> Parse<Entry<'a>> {
        let key = self.name(Name::Key)?;
        self.expect(":")?;
        Ok(Entry { key, value: self.value()? })
    }

    /// The items from the opening bracket that is next up to `close`.
    fn sequence<T: Copy>(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Parse<T>,
    ) -> Parse<&'a mut [T]> {
        self.rest = &self.rest[1..];
        let mut items = Vec::new();
        loop {
            self.skip_space();
            if self.eat(close) {
                return Ok(self.arena.alloc_slice_copy(&items));
            }
            items.push(self.nested(item)?);
            self.skip_space();
            if !self.eat(",") && !self.rest.starts_with(close) {
                return Err(self.fault(&format!("`,` or `{close}`")));
            }
        }
    }

    fn name(&mut self, name: Name) -> Parse<&'a str> {
        if self.rest.starts_with('\'') {
            return self.quoted('\'');
        }
        let (bare, rest) = self.rest.split_at(name.bare_length(self.rest));
        self.rest = rest;
        if bare.is_empty() { Err(self.fault("a name")) } else { Ok(bare) }
    }

    /// A string, which a backslash may continue on the next line.
    fn string(&mut self) -> Parse<&'a str> {
        let first = self.quoted('"')?;
        if !self.rest.starts_with(" \\") {
            return Ok(first);
        }
        let mut joined = first.to_owned();
        while self.eat(" \\") {
            self.skip_space();
            joined.push_str(self.quoted('"')?);
        }
        Ok(self.arena.alloc_str(&joined))
    }

    fn quoted(&mut self, mark: char) -> Parse<&'a str> {
        self.expect(mark.encode_utf8(&mut [0; 4]))?;
        let mut unescaped = String::new();
        loop {
            let stop = memchr::memchr3(mark as u8, b'\\', b'\n', self.rest.as_bytes());
            let (plain, rest) = self.rest.split_at(stop.unwrap_or(self.rest.len()));
            self.rest = rest;
            if let Some(rest) = rest.strip_prefix(mark) {
                self.rest = rest;
                return Ok(if unescaped.is_empty() {
                    plain
                } else {
                    self.arena.alloc_str(&(unescaped + plain))
                });
            }
            if !rest.starts_with('\\') {
                return Err(self.fault(&format!("a closing {mark}")));
            }
            unescaped.push_str(plain);
            self.escape(&mut unescaped)?;
        }
    }

    fn escape(&mut self, out: &mut String) -> Parse<()> {
        let mut units = Vec::new();
        while let Some(digits) = self.rest.strip_prefix("\\u").and_then(|rest| rest.get(..4)) {
            units.push(u16::from_str_radix(digits, 16).map_err(|_| self.fault("four hex digits"))?);
            self.rest = &self.rest[6..];
        }
        if !units.is_empty() {
            out.push_str(&String::from_utf16_lossy(&units));
            return Ok(());
        }
        out.push(match self.rest.as_bytes().get(1) {
            Some(b'n') => '\n',
            Some(b'r') => '\r',
            Some(b't') => '\t',
            Some(&byte @ (b'\\' | b'"' | b'\'' | b'`')) => byte.into(),
            _ => return Err(self.fault("a known escape")),
        });
        self.rest = &self.rest[2..];
        Ok(())
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.depth += 1;
        if self.depth > DEPTH_LIMIT {
            return Err(damage::too_deep().at(self.text, self.text.len() - self.rest.len()));
        }
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// Skips spaces, and line breaks that only continue the current node or value.
    fn skip_space(&mut self) {
        loop {
            self.rest = self.rest.trim_start_matches([' ', '\t']);
            if !self.rest.starts_with(['\n', '\r']) {
                return;
            }
            let next = self.rest.trim_ascii_start();
            match next.strip_prefix('|') {
                _ if !self.in_node => self.rest = next,
                Some(continued) => self.rest = continued,
                None => return,
            }
        }
    }

    fn end_line(&mut self) -> Parse<()> {
        self.rest = self.rest.trim_start_matches([' ', '\t']);
        if !self.rest.is_empty() && !self.rest.starts_with(['\n', '\r']) {
            return Err(self.fault("the end of the line"));
        }
        self.skip_blank_lines();
        Ok(())
    }

    /// Moves to the start of the next line that has something on it.
    fn skip_blank_lines(&mut self) {
        let content = self.rest.trim_ascii_start();
        let blank = &self.rest[..self.rest.len() - content.len()];
        let start = blank.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        self.rest = if content.is_empty() { content } else { &self.rest[start..] };
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, token: &str) -> Parse<()> {
        if self.eat(token) { Ok(()) } else { Err(self.fault(&format!("`{token}`"))) }
    }

    fn fault(&self, expected: &str) -> Problem {
        let found = if self.rest.trim().is_empty() { "is cut off" } else { "is malformed" };
        malformed(format!("the snapshot {found}: expected {expected}"))
            .at(self.text, self.text.len() - self.rest.len())
    }
}
