//! Keeps only the spaces that a browser could show, so that indenting HTML changes nothing.

use crate::engine::read::reading::Reading;
use crate::engine::tree::tags::is_block_tag;
use crate::engine::tree::{CSS_RULE, Child, Children, Excuse, Node, Value};

/// What line breaks in the source mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Breaks {
    /// A space, as in a browser.
    Space,
    /// Nothing at the edge of a text, because a pretty-printer put them there.
    Layout,
}

/// What some CSS may do to whitespace. Which elements a stylesheet does it to is not worked out.
#[derive(Clone, Copy, Default)]
struct Effects {
    keeps_spaces: bool,
    is_inline: bool,
}

impl Effects {
    fn of(css: &str) -> Self {
        let css = css.to_ascii_lowercase().replace(char::is_whitespace, "");
        let keeping = [
            "white-space:pre",
            "white-space:break-spaces",
            "collapse:preserve",
            "collapse:break-spaces",
        ];
        Self {
            keeps_spaces: keeping.iter().any(|declaration| css.contains(declaration)),
            is_inline: css.contains("display:inline") || css.contains("display:contents"),
        }
    }

    fn and(self, other: Self) -> Self {
        Self {
            keeps_spaces: self.keeps_spaces || other.keeps_spaces,
            is_inline: self.is_inline || other.is_inline,
        }
    }

    fn of_stylesheets(children: &[Child]) -> Self {
        let of_node = |node: &Node| match (node.kind, node.children, node.props.get("style")) {
            ("style", [Child::Text(css)], _) => Self::of(css),
            (CSS_RULE, _, Some(Value::List(declarations))) => declarations
                .iter()
                .filter_map(|one| one.as_str())
                .map(Self::of)
                .fold(Self::default(), Self::and),
            _ => Self::of_stylesheets(node.children),
        };
        children
            .iter()
            .filter_map(|child| child.node())
            .map(of_node)
            .fold(Self::default(), Self::and)
    }
}

struct Tidier<'a> {
    reading: &'a Reading<'a>,
    breaks: Breaks,
    stylesheets: Effects,
}

pub fn tidy<'a>(
    reading: &'a Reading<'a>,
    roots: &'a [Child<'a>],
    breaks: Breaks,
) -> &'a [Child<'a>] {
    let stylesheets =
        if reading.is_v1() { Effects::default() } else { Effects::of_stylesheets(roots) };
    Tidier { reading, breaks, stylesheets }.children(roots, true, stylesheets.keeps_spaces)
}

impl<'a> Tidier<'a> {
    fn children(
        &self,
        raw: &'a [Child<'a>],
        is_block: bool,
        keeps_spaces: bool,
    ) -> &'a [Child<'a>] {
        if keeps_spaces {
            return raw;
        }
        let mut tidied = Children::new(self.reading, raw.len());
        for (index, &child) in raw.iter().enumerate() {
            match child {
                Child::Text(text) => {
                    let neighbours = [
                        index.checked_sub(1).map(|before| raw[before]),
                        raw.get(index + 1).copied(),
                    ];
                    let kept = self.text(text, neighbours, is_block);
                    if kept != text {
                        self.reading.drops(
                            Excuse::Layout,
                            text.split(|c: char| !c.is_ascii_whitespace()).collect::<String>(),
                        );
                    }
                    tidied.push(Child::Text(kept));
                }
                Child::Node(node) => {
                    let children =
                        self.children(node.children, self.is_block(node), self.keeps_spaces(node));
                    self.reading.count_node();
                    tidied.push_node(Node { children, ..*node });
                }
            }
        }
        tidied.finish()
    }

    fn is_block(&self, node: &Node) -> bool {
        let is_inline = || {
            self.stylesheets.is_inline
                || node.props.string("style").is_some_and(|css| Effects::of(css).is_inline)
        };
        is_block_tag(node.kind) && (self.reading.is_v1() || !is_inline())
    }

    fn keeps_spaces(&self, node: &Node) -> bool {
        let style = node.props.string("style").unwrap_or_default();
        if self.reading.is_v1() {
            return matches!(node.kind, "pre" | "textarea")
                || style.replace(' ', "").contains("white-space:pre");
        }
        let has_strings = matches!(node.children, [Child::Text(css)] if css.contains("content:"));
        // Tailwind's classes say what they do, wherever their stylesheet is.
        let classes = node.props.string("class").unwrap_or_default();
        matches!(node.kind, "pre" | "textarea" | "script" | "listing" | "xmp" | "plaintext")
            || (node.kind == "style" && has_strings)
            || (!style.is_empty() && Effects::of(style).keeps_spaces)
            || ["whitespace-pre", "whitespace-break-spaces"]
                .iter()
                .any(|class| classes.contains(class))
    }

    fn text(&self, text: &str, neighbours: [Option<Child>; 2], is_in_block: bool) -> &'a str {
        let words = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let leading = &text[..text.len() - text.trim_ascii_start().len()];
        let trailing = &text[text.trim_ascii_end().len()..];
        let [before, after] =
            [(leading, neighbours[0]), (trailing, neighbours[1])].map(|(space, neighbour)| {
                let is_unseen = match neighbour.and_then(Child::node) {
                    // Around a nested block, a space still parts two words of this element's own text.
                    Some(node) => words.is_empty() && self.is_block(node),
                    None => is_in_block,
                };
                !(space.is_empty()
                    || is_unseen
                    || (self.breaks == Breaks::Layout && space.contains('\n')))
            });
        let space = |kept: bool| if kept { " " } else { "" };
        match words.is_empty() {
            true => space(before && after),
            false => self.reading.alloc_str(&[space(before), &words, space(after)].concat()),
        }
    }
}
