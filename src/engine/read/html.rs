//! HTML pages and fragments, through html5ever.

use ego_tree::NodeRef;
use html5ever::tendril::{StrTendril, TendrilSink};
use html5ever::tree_builder::TreeBuilderOpts;
use html5ever::{ParseOpts, QualName, local_name, ns};
use scraper::{Html, HtmlTreeSink};

use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::tree::tags::{is_block_tag, is_component};
use crate::engine::tree::{
    Arena, Child, Children, Entries, Entry, MAX_DEPTH, Node, Platform, Tree, Value, View,
};

type Parsed<'p> = NodeRef<'p, scraper::Node>;

/// A comment added after the text. Where the parser puts it shows what was left open.
const END_MARK: &str = "treecheck: end of input";
/// The parser takes quadratic time on deep nesting, so depth is checked after each such piece.
const PIECE_BYTES: usize = 8 << 10;
/// Elements that HTML lets a writer leave open.
const OPTIONAL_END: [&str; 20] = [
    "html", "head", "body", "p", "li", "dt", "dd", "option", "optgroup", "rb", "rp", "rt",
    "caption", "colgroup", "thead", "tbody", "tfoot", "tr", "td", "th",
];

/// What line breaks in the source mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Breaks {
    /// A space, as in a browser.
    Space,
    /// Nothing at the edge of a text, because a pretty-printer put them there.
    Layout,
}

pub fn read<'a>(arena: &'a Arena, text: &str) -> Result<Tree<'a>, Problem> {
    // HTML has no syntax errors, so damage has to be looked for first.
    damage::refuse_damage(text)?;
    Ok(Tree::View(View { platform: Platform::Dom, roots: parse(arena, text, Breaks::Space)? }))
}

/// Makes the HTML in React's `dangerouslySetInnerHTML` its node's children, as a browser would.
pub fn expand_inner_html<'a>(
    arena: &'a Arena,
    children: &[Child<'a>],
    depth: usize,
) -> &'a [Child<'a>] {
    const KEY: &str = "dangerouslySetInnerHTML";
    let expand = |node: &Node<'a>| {
        let source =
            node.props.get(KEY).and_then(|value| value.as_object()?.get("__html")?.as_text());
        let source = source.filter(|_| {
            node.children.is_empty()
                && !is_component(node.kind)
                && !matches!(node.kind, "script" | "style")
        });
        match source.map(|source| parse_at(arena, source, Breaks::Space, depth)) {
            Some(Ok(children)) => Node { props: node.props.without(arena, KEY), children, ..*node },
            _ => Node { children: expand_inner_html(arena, node.children, depth + 1), ..*node },
        }
    };
    arena.alloc_slice_fill_iter(
        children.iter().map(|&child| {
            child.node().map_or(child, |node| Child::Node(arena.alloc(expand(node))))
        }),
    )
}

pub fn parse<'a>(arena: &'a Arena, text: &str, breaks: Breaks) -> Result<&'a [Child<'a>], Problem> {
    parse_at(arena, text, breaks, 0)
}

fn parse_at<'a>(
    arena: &'a Arena,
    text: &str,
    breaks: Breaks,
    depth: usize,
) -> Result<&'a [Child<'a>], Problem> {
    let lower = text.to_ascii_lowercase();
    let is_page = is_page(&lower);
    let html = run_parser(text, is_page)?;

    let is_mark =
        |node: &Parsed| node.value().as_comment().is_some_and(|comment| &**comment == END_MARK);
    let left_open = match html.tree.nodes().rfind(is_mark) {
        None => Some("a tag, a comment or a script".into()),
        Some(_) if is_page && lower.contains("<html") && !lower.contains("</html") => {
            Some("<html>".into())
        }
        Some(mark) => {
            mark.ancestors().filter_map(|node| node.value().as_element()).find_map(|open| {
                (!OPTIONAL_END.contains(&open.name())).then(|| format!("<{}>", open.name()))
            })
        }
    };
    if let Some(open) = left_open {
        let problem =
            Problem::new(format!("the HTML ends inside {open}")).at(text, text.trim_end().len());
        return Err(
            problem.help("if the file was cut off, write it again; if not, close that element")
        );
    }
    let top = if is_page { html.tree.root() } else { *html.root_element() };
    Converter { arena, breaks }
        .children(top, Context { is_block: true, keeps_spaces: false, depth })
}

/// Whether HTML, in lower case, is a whole page. A fragment has no `<html>` or `<body>` to keep.
fn is_page(lower: &str) -> bool {
    let mut start = lower.trim_start();
    while let Some((_, rest)) = match start.strip_prefix("<!--") {
        Some(comment) => comment.split_once("-->"),
        None => start.strip_prefix("<?").and_then(|rest| rest.split_once('>')),
    } {
        start = rest.trim_start();
    }
    let opens = |tag: &str| {
        start.strip_prefix(tag).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
    };
    let starts_in_head = ["<base", "<link", "<meta", "<script", "<style", "<title"].map(opens);
    ["<!doctype", "<html", "<head", "<body"].into_iter().any(opens)
        || (starts_in_head.contains(&true) && (lower.contains("<body") || lower.contains("<html")))
}

/// Whether HTML takes `<tag />` for a whole element.
pub fn may_close_itself(tag: &str) -> bool {
    let is_svg = matches!(tag, "svg" | "circle" | "g" | "path" | "rect" | "text" | "desc");
    is_svg || matches!(tag, "br" | "col" | "embed" | "hr" | "img" | "input" | "link" | "meta")
}

fn run_parser(text: &str, is_page: bool) -> Result<Html, Problem> {
    let tree_builder = TreeBuilderOpts { scripting_enabled: false, ..TreeBuilderOpts::default() };
    let options = ParseOpts { tree_builder, ..ParseOpts::default() };
    let mut parser = if is_page {
        html5ever::parse_document(HtmlTreeSink::new(Html::new_document()), options)
    } else {
        // Only in a template may a fragment be a bare `<tr>` or `<td>`.
        let context = QualName::new(None, ns!(html), local_name!("template"));
        html5ever::parse_fragment(
            HtmlTreeSink::new(Html::new_fragment()),
            options,
            context,
            Vec::new(),
            false,
        )
    };
    let mut done = 0;
    while done < text.len() {
        let end = text.ceil_char_boundary(done + PIECE_BYTES);
        parser.process(StrTendril::from(&text[done..end]));
        let so_far = parser.tokenizer.sink.sink.0.borrow();
        if so_far
            .tree
            .nodes()
            .next_back()
            .is_some_and(|last| last.ancestors().count() > MAX_DEPTH + 2)
        {
            return Err(damage::too_deep().at(text, done));
        }
        done = end;
    }
    Ok(parser.one(format!("<!--{END_MARK}-->")))
}

#[derive(Clone, Copy)]
struct Context {
    is_block: bool,
    keeps_spaces: bool,
    depth: usize,
}

struct Converter<'a> {
    arena: &'a Arena,
    breaks: Breaks,
}

impl<'a> Converter<'a> {
    fn children(&self, parent: Parsed, context: Context) -> Result<&'a [Child<'a>], Problem> {
        if context.depth > MAX_DEPTH {
            return Err(damage::too_deep());
        }
        let mut raw = Children::new(self.arena, 0);
        // A template's content hangs below it in a fragment.
        let direct = parent.children().flat_map(|child| match child.value().is_fragment() {
            true => child.children().collect(),
            false => vec![child],
        });
        for child in direct {
            match child.value() {
                scraper::Node::Text(text) => raw.push(Child::Text(self.arena.alloc_str(text))),
                scraper::Node::Element(element) => {
                    raw.push_node(self.element(child, element, context)?)
                }
                _ => {}
            }
        }
        let raw = raw.finish();
        if context.keeps_spaces {
            return Ok(raw);
        }
        let mut tidied = Children::new(self.arena, raw.len());
        for (index, &child) in raw.iter().enumerate() {
            let neighbours =
                [index.checked_sub(1).map(|before| raw[before]), raw.get(index + 1).copied()];
            tidied.push(match child {
                Child::Text(text) => Child::Text(self.tidy(text, neighbours, context)),
                node => node,
            });
        }
        Ok(tidied.finish())
    }

    fn element(
        &self,
        node: Parsed,
        element: &scraper::node::Element,
        outer: Context,
    ) -> Result<Node<'a>, Problem> {
        let kind = &*self.arena.alloc_str(element.name());
        let attributes = element.attrs.iter().map(|(name, value)| Entry {
            key: match name.prefix.as_ref().filter(|prefix| !prefix.is_empty()) {
                Some(prefix) => self.arena.alloc_str(&format!("{prefix}:{}", name.local)),
                None => self.arena.alloc_str(&name.local),
            },
            value: Value::String(self.arena.alloc_str(value)),
        });
        let props = Entries::collect(self.arena, attributes);
        let is_pre = props
            .string("style")
            .is_some_and(|style| style.replace(' ', "").contains("white-space:pre"));
        let keeps_spaces = outer.keeps_spaces || is_pre || matches!(kind, "pre" | "textarea");
        let context =
            Context { is_block: is_block_tag(kind), keeps_spaces, depth: outer.depth + 1 };
        Ok(Node { kind, props, children: self.children(node, context)? })
    }

    /// Keeps only the spaces that a browser would show, so that indenting a file changes nothing.
    fn tidy(&self, text: &str, neighbours: [Option<Child>; 2], parent: Context) -> &'a str {
        let words = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let leading = &text[..text.len() - text.trim_ascii_start().len()];
        let trailing = &text[text.trim_ascii_end().len()..];
        let [before, after] =
            [(leading, neighbours[0]), (trailing, neighbours[1])].map(|(space, neighbour)| {
                let is_unseen = match neighbour.and_then(Child::node) {
                    // Around a nested block, a space still parts two words of this element's own text.
                    Some(node) => words.is_empty() && is_block_tag(node.kind),
                    None => parent.is_block,
                };
                !(space.is_empty()
                    || is_unseen
                    || (self.breaks == Breaks::Layout && space.contains('\n')))
            });
        let space = |kept: bool| if kept { " " } else { "" };
        match words.is_empty() {
            true => space(before && after),
            false => self.arena.alloc_str(&[space(before), &words, space(after)].concat()),
        }
    }
}
