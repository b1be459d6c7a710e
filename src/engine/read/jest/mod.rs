//! The `.snap` files of Jest, Vitest and Rstest. They are JavaScript, and are parsed, never run.

mod css;
mod cursor;
mod element;
mod value;

use std::collections::HashSet;

use super::html::{self, Breaks};
use super::{Document, NamedTree, react};
use crate::engine::input::damage;
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::tree::tags::is_html_tag;
use crate::engine::tree::view_of;
use crate::engine::tree::{Arena, Child, Children, Tree, Value};
use cursor::{Cursor, End, Stop};

pub fn read<'a>(arena: &'a Arena, text: &'a str) -> Result<Document<'a>, Problem> {
    damage::refuse_damage(text)?;
    // Jest does the same before it compares, so no CR in such a file is content.
    let text = if text.contains('\r') {
        arena.alloc_str(&text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        text
    };
    let is_old = !text.starts_with("//") || text.contains("Object {") || text.contains("Array [");
    let reader = Reader { arena, is_old };
    if super::format::is_markup(text) {
        return reader.printed_markup(text);
    }
    let lines = LineIndex::new(text);
    let mut document = Document {
        format: "a Jest or Vitest snapshot file",
        trees: Vec::new(),
        warnings: Vec::new(),
    };
    let (mut names, mut kept_as_text) = (HashSet::new(), Vec::new());
    let mut rest = skip_comments(text);
    while !rest.is_empty() {
        let position = lines.position(text.len() - rest.len());
        let (name, body) = entry(arena, text, &mut rest)?;
        let problem = |cause: String| Problem::new(cause).at_position(position.clone());
        if !names.insert(crate::engine::tree::text::compose(name)) {
            return Err(problem("an earlier entry has the same name".into()).help(REWRITE));
        }
        let body = body.strip_prefix('\n').and_then(|body| body.strip_suffix('\n')).unwrap_or(body);
        let tree = match reader.body(body) {
            Ok(tree) => tree,
            Err(Stop::TooDeep) => return Err(damage::too_deep().at_position(position)),
            Err(Stop::At(_)) => {
                kept_as_text.push(position.clone());
                Tree::Value(Value::String(body))
            }
        };
        document.trees.push(NamedTree { entry: Some(name), line: position.line, tree });
        rest = skip_comments(rest);
    }
    if let [first, rest @ ..] = &kept_as_text[..] {
        let lines: Vec<_> = rest.iter().map(|position| position.line.to_string()).collect();
        let also = if rest.is_empty() {
            String::new()
        } else {
            format!(" (so are those at lines {})", lines.join(", "))
        };
        let warning = Problem::new(format!(
            "this entry cannot be read as nodes, and is kept whole as text{also}"
        ));
        let help = "it is still compared, as one text; selectors and the audit cannot look inside";
        document.warnings.push(warning.help(help).at_position(first.clone()));
    }
    if document.trees.is_empty() {
        return Err(Problem::new("this snapshot file has no entries")
            .help("delete it, or write it again with `jest -u`"));
    }
    Ok(document)
}

const REWRITE: &str = "restore the file from version control, or write it again with `jest -u`";

/// Whether markup has what only React's has: a capitalised type, a fragment, a prop in braces.
pub fn looks_like_react(markup: &str) -> bool {
    let is_component = |tag: &str| {
        matches!(
            tag.as_bytes(),
            [b'>', ..] | [b'A'..=b'Z', b'a'..=b'z', ..] | [b'R', b'C', b'T', ..]
        )
    };
    let has_braces = |line: &str| {
        line.trim_start()
            .split_once("={")
            .is_some_and(|(name, _)| name.chars().all(|c| c.is_alphanumeric() || c == '-'))
    };
    markup.strip_prefix('<').is_some_and(is_component) || markup.lines().any(has_braces)
}

/// Whether markup is a DOM as Jest prints it, in a way that HTML would read otherwise: there
/// `<span />` stays open, and takes in what follows it.
pub fn is_printed_dom(markup: &str) -> bool {
    let closes_itself = |tag: &str| {
        let name = tag.split(char::is_whitespace).next().unwrap_or_default();
        is_html_tag(name)
            && !html::may_close_itself(name)
            && tag.rsplit_once('>').is_some_and(|(inside, _)| inside.ends_with('/'))
    };
    markup.contains("/>") && markup.split('<').any(closes_itself) && {
        let (arena, markup) = (Arena::new(), markup.trim().replace("\r\n", "\n"));
        Cursor::new(&arena, &markup, false).siblings().is_ok()
    }
}

fn skip_comments(mut text: &str) -> &str {
    while let Some(comment) = text.trim_start().strip_prefix("//") {
        text = comment.split_once('\n').map_or("", |(_, rest)| rest);
    }
    text.trim_start()
}

/// Reads ``exports[`name`] = `body`;`` from the start of `rest`.
fn entry<'a>(
    arena: &'a Arena,
    text: &str,
    rest: &mut &'a str,
) -> Result<(&'a str, &'a str), Problem> {
    let mut literal = |opening: &str| {
        let fault =
            |rest: &str| match opening.starts_with(rest.trim_end()) {
                true => Problem::new("the file is cut off inside an entry")
                    .at(text, text.trim_end().len()),
                false => Problem::new(format!("expected {opening} here"))
                    .at(text, text.len() - rest.len()),
            };
        let inside = rest.strip_prefix(opening).ok_or_else(|| fault(rest).help(REWRITE))?;
        let (content, after) =
            template_literal(arena, inside).ok_or_else(|| fault("").help(REWRITE))?;
        *rest = after;
        Ok::<_, Problem>(content)
    };
    let entry = (literal("exports[`")?, literal("] = `")?);
    *rest = rest.strip_prefix(';').unwrap_or(rest);
    Ok(entry)
}

/// The text up to a closing backtick, unescaped, and what follows that.
fn template_literal<'a>(arena: &'a Arena, mut rest: &'a str) -> Option<(&'a str, &'a str)> {
    let mut unescaped = String::new();
    loop {
        let (plain, tail) = rest.split_at(memchr::memchr2(b'`', b'\\', rest.as_bytes())?);
        if let Some(after) = tail.strip_prefix('`') {
            return Some((
                if unescaped.is_empty() { plain } else { arena.alloc_str(&(unescaped + plain)) },
                after,
            ));
        }
        let escaped = tail[1..].chars().next()?;
        unescaped.push_str(plain);
        unescaped.push(if escaped == 'n' { '\n' } else { escaped });
        rest = &tail[1 + escaped.len_utf8()..];
    }
}

struct Reader<'a> {
    arena: &'a Arena,
    /// Whether strings may have their quotes and backslashes escaped, as before Jest 29.
    is_old: bool,
}

impl<'a> Reader<'a> {
    fn cursor(&self, rest: &'a str) -> Cursor<'a> {
        Cursor::new(self.arena, rest, self.is_old)
    }

    fn body(&self, body: &'a str) -> Result<Tree<'a>, Stop> {
        if body.is_empty() || body.starts_with('<') || css::starts(body) {
            return self.markup(body);
        }
        let mut cursor = self.cursor(body);
        let value = cursor.value(0, End::Entry)?;
        cursor.finish()?;
        match value {
            Value::String(text)
                if text.trim_start().starts_with('<') && text.trim_end().ends_with('>') =>
            {
                self.markup(text.trim())
            }
            Value::String(text) if css::starts(text.trim_start()) => {
                Ok(self.markup(text.trim()).unwrap_or(Tree::Value(value)))
            }
            _ if react::confidence(value) == react::Confidence::Certain => {
                Ok(react::children(self.arena, value).map_or(Tree::Value(value), view_of))
            }
            _ => Ok(Tree::Value(value)),
        }
    }

    /// CSS, if any, and then elements: as pretty-format prints them, or else as real HTML.
    fn markup(&self, text: &'a str) -> Result<Tree<'a>, Stop> {
        let mut roots = Children::new(self.arena, 1);
        let mut cursor = self.cursor(text);
        if css::starts(text) {
            roots.push_node(cursor.stylesheet()?);
        }
        let markup = cursor.rest;
        let elements: &[Child] = match cursor.siblings() {
            Err(Stop::At(_)) if markup.starts_with('<') && !looks_like_react(markup) => {
                let nodes = html::parse(self.arena, markup, Breaks::Layout).map_err(|problem| {
                    if problem.is_like(&damage::too_deep()) {
                        Stop::TooDeep
                    } else {
                        Stop::At(markup.len())
                    }
                })?;
                nodes.iter().for_each(|&child| roots.push(child));
                return Ok(Tree::View(crate::engine::tree::View {
                    platform: crate::engine::tree::Platform::Dom,
                    roots: roots.finish(),
                }));
            }
            printed => printed?,
        };
        elements.iter().for_each(|&child| roots.push(child));
        Ok(view_of(roots.finish()))
    }

    /// A file that is only markup, such as `toMatchFileSnapshot` or `screen.debug()` gives.
    fn printed_markup(&self, text: &'a str) -> Result<Document<'a>, Problem> {
        let tree = self.markup(text.trim()).map_err(|stop| match stop {
            Stop::TooDeep => damage::too_deep(),
            Stop::At(left) => Problem::new("this is not markup as Jest prints it")
                .help("write the file again; if it is HTML, use --input-format html")
                .at(text, text.trim_end().len() - left),
        })?;
        Ok(Document::single("markup as Jest prints it", tree))
    }
}
