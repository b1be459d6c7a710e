//! Keeps only the spaces that a browser could show, so that indenting HTML changes nothing.

use crate::engine::css;
use crate::engine::read::reading::Reading;
use crate::engine::tree::tags::is_block_tag;
use crate::engine::tree::{CSS, Child, Children, Excuse, Node, Value};

/// What line breaks in the source mean.
#[derive(Clone, Copy, PartialEq)]
pub enum Breaks {
    /// A space, as in a browser.
    Space,
    /// Nothing at the edge of a text, because a pretty-printer put them there.
    Layout,
}

struct Tidier<'a> {
    reading: &'a Reading<'a>,
    breaks: Breaks,
}

pub fn tidy<'a>(
    reading: &'a Reading<'a>,
    roots: &'a [Child<'a>],
    breaks: Breaks,
) -> &'a [Child<'a>] {
    Tidier { reading, breaks }.children(roots, true, false)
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

    fn is_block(&self, node: &Node<'a>) -> bool {
        let is_inline = |display: &str| display.starts_with("inline") || display == "contents";
        is_block_tag(node.kind)
            && (self.reading.is_v1() || !self.may_have(node, "display", is_inline))
    }

    /// Whether a property has such a value, or would under some condition.
    fn may_have(&self, node: &Node<'a>, property: &str, test: impl Fn(&str) -> bool) -> bool {
        let conditions = node.props.get(CSS).and_then(Value::as_object).unwrap_or_default().iter();
        let others = conditions
            .filter_map(|entry| css::Declared::in_css(entry.value.as_object()?, property));
        let mut all = css::declared(self.reading, node.props, property).into_iter().chain(others);
        all.any(|declared| test(&declared.value.to_ascii_lowercase()))
    }

    fn keeps_spaces(&self, node: &Node<'a>) -> bool {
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
            || ["white-space", "white-space-collapse"].iter().any(|property| {
                self.may_have(node, property, |value| {
                    value.starts_with("pre") || value == "break-spaces"
                })
            })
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
