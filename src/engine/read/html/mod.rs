//! HTML pages and fragments, as a browser would parse them, through html5ever.

mod limits;
pub mod whitespace;

use ego_tree::NodeRef;
use html5ever::tendril::{StrTendril, TendrilSink};
use html5ever::tree_builder::TreeBuilderOpts;
use html5ever::{ParseOpts, QualName, local_name, ns};
use scraper::{Html, HtmlTreeSink};
use whitespace::Breaks;

use super::reading::Reading;
use crate::engine::input::damage;
use crate::engine::problem::Problem;
use crate::engine::tree::{
    COMMENT, Child, Children, Entries, Entry, EqualityRule, MAX_DEPTH, Node, Platform, Tree, Value,
    View,
};

type Parsed<'p> = NodeRef<'p, scraper::Node>;

/// A comment added after the text. Where the parser puts it shows what was left open.
const END_MARK: &str = "treecheck: end of input";
/// The limits are checked after each such piece, before the parser can run far past them.
const PIECE_BYTES: usize = 512;
/// Markup that is parsed out of a text counts as this many levels, since any inside it is read again.
pub const REREAD_LEVELS: usize = 500;

/// Elements that HTML lets a writer leave open.
const OPTIONAL_END: [&str; 20] = [
    "html", "head", "body", "p", "li", "dt", "dd", "option", "optgroup", "rb", "rp", "rt",
    "caption", "colgroup", "thead", "tbody", "tfoot", "tr", "td", "th",
];

pub fn read<'a>(reading: &'a Reading<'a>, text: &str) -> Result<Tree<'a>, Problem> {
    // HTML has no syntax errors, so damage has to be looked for first.
    damage::refuse_damage(text)?;
    let roots = parse(reading, text, Breaks::Space)?;
    reading.parsed(());
    Ok(Tree::View(View { platform: Platform::Dom, roots }))
}

/// HTML that ends inside an element is taken for a file that was cut off.
pub fn parse<'a>(
    reading: &'a Reading<'a>,
    text: &str,
    breaks: Breaks,
) -> Result<&'a [Child<'a>], Problem> {
    let (html, is_page, left_open) = parse_marked(reading, text)?;
    if let Some(open) = left_open {
        let problem =
            Problem::new(format!("the HTML ends inside {open}")).at(text, text.trim_end().len());
        return Err(
            problem.help("if the file was cut off, write it again; if not, close that element")
        );
    }
    // Which spaces show depends on the styles.
    let roots = super::styles::apply(reading, convert(reading, &html, is_page, 0)?)?;
    Ok(whitespace::tidy(reading, roots, breaks))
}

/// The HTML inside an element that is `depth` levels down, and whether it closes all that it opens.
pub fn inner<'a>(
    reading: &'a Reading<'a>,
    text: &str,
    depth: usize,
) -> Result<(&'a [Child<'a>], bool), Problem> {
    let unplaced = |problem| Problem { position: None, ..problem };
    let (mut html, is_page, left_open) = parse_marked(reading, text).map_err(unplaced)?;
    if left_open.is_some() {
        html = run_parser(reading, text, is_page, "")?;
    }
    reading.drops(EqualityRule::Syntax, text);
    let roots = convert(reading, &html, is_page, depth)?;
    Ok((whitespace::tidy(reading, roots, Breaks::Space), left_open.is_none()))
}

/// The parsed text, whether it is a whole page, and what it leaves open.
fn parse_marked(reading: &Reading, text: &str) -> Result<(Html, bool, Option<String>), Problem> {
    let lower = text.to_ascii_lowercase();
    limits::refuse_crowded_tags(text, &lower)?;
    let is_page = is_page(&lower);
    let html = run_parser(reading, text, is_page, &format!("<!--{END_MARK}-->"))?;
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
    Ok((html, is_page, left_open))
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

fn run_parser(reading: &Reading, text: &str, is_page: bool, ending: &str) -> Result<Html, Problem> {
    // With scripts off, an image in the head's `noscript` would end the head and show in the body.
    let tree_builder = TreeBuilderOpts {
        scripting_enabled: reading.version.runs_scripts(),
        ..TreeBuilderOpts::default()
    };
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
        limits::check(&parser.tokenizer.sink.sink.0.borrow(), end)
            .map_err(|problem| problem.at(text, done))?;
        done = end;
    }
    Ok(parser.one(ending))
}

fn convert<'a>(
    reading: &'a Reading<'a>,
    html: &Html,
    is_page: bool,
    depth: usize,
) -> Result<&'a [Child<'a>], Problem> {
    let top = if is_page { html.tree.root() } else { *html.root_element() };
    children(reading, top, depth)
}

fn children<'a>(
    reading: &'a Reading<'a>,
    parent: Parsed,
    depth: usize,
) -> Result<&'a [Child<'a>], Problem> {
    if depth > MAX_DEPTH {
        return Err(damage::too_deep());
    }
    let mut out = Children::new(reading, 0);
    // A template's content hangs below it in a fragment.
    let direct = parent.children().flat_map(|child| match child.value().is_fragment() {
        true => child.children().collect(),
        false => vec![child],
    });
    for child in direct {
        match child.value() {
            scraper::Node::Text(text) => out.push(Child::Text(reading.alloc_str(text))),
            scraper::Node::Comment(text) if &**text != END_MARK => {
                // Outlook shows what is in a conditional comment. No browser shows any other.
                let is_conditional = text.starts_with("[if ") || text.ends_with("[endif]");
                push_comment(reading, reading.alloc_str(text), is_conditional, &mut out);
            }
            scraper::Node::Doctype(doctype) => {
                reading.drops(EqualityRule::Syntax, (doctype.name(), doctype.public_id()))
            }
            scraper::Node::Element(element) => {
                let attributes = element.attrs.iter().map(|(name, value)| Entry {
                    key: match name.prefix.as_ref().filter(|prefix| !prefix.is_empty()) {
                        Some(prefix) => reading.alloc_str(&format!("{prefix}:{}", name.local)),
                        None => reading.alloc_str(&name.local),
                    },
                    value: Value::String(reading.alloc_str(value)),
                });
                let (kind, props) =
                    (reading.alloc_str(element.name()), Entries::collect(reading, attributes));
                let is_shadow_root = kind == "template"
                    && props.has("shadowrootmode")
                    && reading.version.knows_shadow_roots();
                let kind = if is_shadow_root { crate::engine::tree::SHADOW_ROOT } else { kind };
                let inside = match children(reading, child, depth + 1)? {
                    [Child::Text(markup)]
                        if kind == "noscript" && reading.version.runs_scripts() =>
                    {
                        inner(reading, markup, depth + REREAD_LEVELS)?.0
                    }
                    inside => inside,
                };
                out.push_node(Node { kind, props, children: inside });
                reading.count_node();
            }
            _ => {}
        }
    }
    Ok(out.finish())
}

/// Adds a comment as a node if it `counts`, and else drops it.
pub fn push_comment<'a>(
    reading: &'a Reading<'a>,
    text: &'a str,
    counts: bool,
    out: &mut Children<'a>,
) {
    if !reading.version.keeps_comments() || !counts {
        return reading.drops(EqualityRule::Comments, (out.closed(), out.open_text() > 0, text));
    }
    let props = Entries::collect(reading, [Entry { key: "text", value: Value::String(text) }]);
    out.push_node(Node { kind: COMMENT, props, children: &[] });
}
