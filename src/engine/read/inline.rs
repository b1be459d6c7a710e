//! Inline snapshots in JavaScript and TypeScript. Each is named by its test's title and a number.

use std::collections::HashMap;
use std::ops::Range;

use tree_sitter::{Node, Parser};

use super::accessibility::playwright;
use super::jest::file::template_literal;
use super::reading::Reading;
use super::{Document, NamedTree, jest};
use crate::engine::input::damage;
use crate::engine::problem::{LineIndex, Problem};
use crate::engine::read::Format;
use crate::engine::tree::{Arena, Coverage, Tree, Value};

const EXTENSIONS: [&str; 8] = ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"];
const PRINTED: [&str; 2] = ["toMatchInlineSnapshot", "toThrowErrorMatchingInlineSnapshot"];
const ARIA: [&str; 2] = ["toMatchAriaSnapshot", "toMatchAriaInlineSnapshot"];
const TITLED: [&str; 10] = [
    "describe",
    "it",
    "test",
    "suite",
    "context",
    "specify",
    "fit",
    "xit",
    "fdescribe",
    "xdescribe",
];
/// A bundle that holds a test runner has the matchers' names too.
const MAX_BYTES: usize = 16 << 20;

pub fn is_source(extension: &str) -> bool {
    EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
}

/// Whether it is worth parsing.
pub fn may_hold_snapshots(source: &str) -> bool {
    PRINTED.iter().chain(&ARIA).any(|matcher| source.contains(matcher))
}

pub fn parse(source: &str, extension: &str) -> Result<tree_sitter::Tree, Problem> {
    // `<T>x` is a cast in the one grammar, and a tag in the other.
    let is_typescript = matches!(&*extension.to_ascii_lowercase(), "ts" | "mts" | "cts");
    let grammar = if is_typescript {
        tree_sitter_typescript::LANGUAGE_TYPESCRIPT
    } else {
        tree_sitter_typescript::LANGUAGE_TSX
    };
    let mut parser = Parser::new();
    parser.set_language(&grammar.into()).expect("the grammar suits the parser");
    (source.len() <= MAX_BYTES).then(|| parser.parse(source, None)).flatten().ok_or_else(|| {
        Problem::new("this source file is over the limit of 16 MB")
            .help("split it, or move its snapshots into a .snap file")
    })
}

/// In the order in which they start, each before those inside it.
pub fn all_nodes(syntax: &tree_sitter::Tree) -> impl Iterator<Item = Node<'_>> {
    let mut cursor = syntax.walk();
    std::iter::successors(Some(cursor.node()), move |_| {
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                cursor.goto_parent().then_some(())?;
            }
        }
        Some(cursor.node())
    })
}

/// A string that a method gets as its last argument, as a matcher gets an inline snapshot.
pub struct Argument {
    /// The call up to its brackets, as in `expect(x).resolves.toMatchInlineSnapshot`.
    pub callee: Range<usize>,
    /// Where the names start that follow `expect(x)`.
    pub names: usize,
    /// With its quotes.
    pub span: Range<usize>,
    pub text: String,
}

/// In the order of the source. A team's own matcher can have any name.
pub fn last_arguments(source: &str, extension: &str) -> Result<Vec<Argument>, Problem> {
    let (syntax, arena) = (parse(source, extension)?, Arena::new());
    let argument = |call: Call| {
        let objects =
            std::iter::successors(Some(call.callee), |one| one.child_by_field_name("object"));
        let (subject, last) = (objects.skip(1).last()?, *call.arguments.last()?);
        let written = arena.alloc_str(&source[last.byte_range()].replace("\r\n", "\n"));
        let text = string(&arena, last, written)?.to_owned();
        Some(Argument {
            callee: call.callee.byte_range(),
            names: subject.end_byte(),
            span: last.byte_range(),
            text,
        })
    };
    let mut all: Vec<_> =
        all_nodes(&syntax).filter_map(|node| argument(Call::of(node, source)?)).collect();
    all.sort_by_key(|argument| argument.span.start);
    Ok(all)
}

pub fn read<'a>(
    reading: &'a Reading<'a>,
    source: &'a str,
    extension: &str,
) -> Result<Document<'a>, Problem> {
    damage::refuse_damage(source)?;
    let (syntax, lines) = (parse(source, extension)?, LineIndex::new(source));
    let (mut trees, mut counts) = (Vec::new(), HashMap::<String, usize>::new());
    // The titles around the node, each with the offset at which it ends.
    let (mut titles, mut understood) = (Vec::<(usize, String)>::new(), 0);
    for node in all_nodes(&syntax) {
        while titles.last().is_some_and(|(end, _)| *end <= node.start_byte()) {
            titles.pop();
        }
        if node.is_error() && is_lost_in(node, source, understood) {
            let problem = Problem::new("a syntax error here hides an inline snapshot");
            return Err(problem.help("correct the source").at(source, node.start_byte()));
        }
        let Some(call) = Call::of(node, source) else { continue };
        titles.extend(call.title(reading).map(|title| (node.end_byte(), title)));
        let Some(matcher) = call.matcher() else { continue };
        understood = matcher.start_byte();
        let Some(found) = call.snapshot(reading, &source[matcher.byte_range()]) else { continue };
        let title = titles.iter().map(|(_, title)| &**title).collect::<Vec<_>>().join(" ");
        let number = *counts.entry(title.clone()).and_modify(|count| *count += 1).or_insert(1);
        let entry = Some(&*reading.alloc_str(format!("{title} {number}").trim_start()));
        let found = found.map_err(|problem| problem.at(source, understood))?;
        trees.push(NamedTree { entry, line: lines.line(understood), ..found });
    }
    Ok(Document::of_entries(Format::InlineSnapshots, trees, &lines))
}

/// The parser steps over what it does not know, such as Flow's types. It must not step over a snapshot.
fn is_lost_in(error: Node, source: &str, understood: usize) -> bool {
    let mut cursor = error.walk();
    let mut parts = error
        .children(&mut cursor)
        .map(|part| part.child_by_field_name("property").unwrap_or(part));
    parts.any(|part| part.start_byte() != understood && is_matcher(&source[part.byte_range()]))
}

fn is_matcher(name: &str) -> bool {
    PRINTED.contains(&name) || ARIA.contains(&name)
}

struct Call<'t, 'a> {
    callee: Node<'t>,
    arguments: Vec<Node<'t>>,
    source: &'a str,
}

impl<'t, 'a> Call<'t, 'a> {
    fn of(node: Node<'t>, source: &'a str) -> Option<Self> {
        let list =
            (node.kind() == "call_expression").then(|| node.child_by_field_name("arguments"))??;
        let arguments =
            list.named_children(&mut list.walk()).filter(|one| one.kind() != "comment").collect();
        let callee = node.child_by_field_name("function")?;
        (list.kind() == "arguments").then_some(Self { callee, arguments, source })
    }

    fn matcher(&self) -> Option<Node<'t>> {
        self.callee
            .child_by_field_name("property")
            .filter(|name| is_matcher(&self.source[name.byte_range()]))
    }

    /// For `test.each(…)("title", …)` and the like. A title that is worked out goes by its source.
    fn title(&self, reading: &'a Reading<'a>) -> Option<String> {
        let callee = &self.source[self.callee.byte_range()];
        let first = callee.split(|c: char| !c.is_alphanumeric()).next()?;
        let [title, _, ..] = self.arguments[..] else { return None };
        let written = &self.source[title.byte_range()];
        let is_titled = TITLED.contains(&first)
            && !title.kind().contains("function")
            && title.kind() != "array";
        is_titled.then(|| string(reading, title, written).unwrap_or(written).to_owned())
    }

    fn snapshot(
        &self,
        reading: &'a Reading<'a>,
        matcher: &str,
    ) -> Option<Result<NamedTree<'a>, Problem>> {
        let is_text = |node: &&Node| matches!(node.kind(), "template_string" | "string");
        let literal = *self.arguments.iter().find(is_text)?;
        let written = &self.source[literal.byte_range()];
        let Some(text) = string(reading, literal, written) else {
            let tree = Tree::Value(Value::String(written));
            return Some(Ok(NamedTree {
                is_understood: false,
                coverage: Coverage::Pattern,
                ..NamedTree::new(written, tree)
            }));
        };
        let body = &*reading.alloc_str(&unindented(text));
        Some(if ARIA.contains(&matcher) {
            let found = playwright::snapshot(reading, body).map_err(|(problem, _)| problem);
            found.map(|found| NamedTree { coverage: Coverage::Pattern, ..found })
        } else {
            jest::read_stored(reading, body, jest::FileFacts::default())
        })
    }
}

/// The value of a string or a template, unless a part of it is worked out when the test runs.
fn string<'a>(arena: &'a Arena, node: Node, written: &'a str) -> Option<&'a str> {
    let mut cursor = node.walk();
    let mut parts = node.named_children(&mut cursor);
    match node.kind() {
        "template_string" if parts.all(|part| part.kind() != "template_substitution") => {
            template_literal(arena, written.get(1..)?).map(|(text, _)| text)
        }
        "string" => {
            let inside = written.get(1..written.len().checked_sub(1)?)?;
            let quoted = inside.replace("\\'", "'").replace("\\\"", "\"").replace('"', "\\\"");
            Some(arena.alloc_str(&serde_json::from_str::<String>(&format!("\"{quoted}\"")).ok()?))
        }
        _ => None,
    }
}

/// Without the indentation of its first line, and the line breaks that a runner puts around it.
pub fn unindented(text: &str) -> String {
    let Some(lines) = text.strip_prefix('\n') else { return text.to_owned() };
    let first = lines.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let margin = &first[..first.len() - first.trim_start_matches([' ', '\t']).len()];
    let lines: Vec<&str> =
        lines.split('\n').map(|line| line.strip_prefix(margin).unwrap_or(line)).collect();
    lines.join("\n").trim().to_owned()
}
