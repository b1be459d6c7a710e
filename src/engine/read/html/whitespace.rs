//! Keeps only the spaces that a browser could show, so that indenting HTML changes nothing.

use crate::engine::css;
use crate::engine::read::reading::Reading;
use crate::engine::tree::tags::is_block_tag;
use crate::engine::tree::{CSS, Child, Children, EqualityRule, Node, Value, WRITTEN, text};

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
    let tidier = Tidier { reading, breaks };
    let tidied = tidier.children(roots, true, false);
    let top = tidier.with_spaces(Node { children: tidied, ..Node::empty(WRITTEN) }, roots, true);
    if top.props.is_empty() {
        return tidied;
    }
    let note = reading.alloc(Node { children: &[], ..top });
    reading.alloc_slice_copy(&[tidied, &[Child::Node(note)]].concat())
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
                    let kept = self.text(text, neighbours(raw, index), is_block);
                    if kept != text {
                        self.reading.drops(
                            EqualityRule::Layout,
                            text.split(|c: char| !c.is_ascii_whitespace()).collect::<String>(),
                        );
                    }
                    tidied.push(Child::Text(kept));
                }
                Child::Node(node) => {
                    let children =
                        self.children(node.children, self.is_block(node), self.keeps_spaces(node));
                    self.reading.count_node();
                    let tidy = Node { children, ..*node };
                    tidied.push_node(self.with_spaces(tidy, node.children, self.is_block(node)));
                }
            }
        }
        tidied.finish()
    }

    /// For proof, a node with a note of the whitespace beside its words. Only that between blocks is
    /// sure to be a printer's.
    fn with_spaces(&self, tidy: Node<'a>, raw: &[Child<'a>], is_block: bool) -> Node<'a> {
        if !self.reading.keeps(EqualityRule::Layout) || self.breaks == Breaks::Space {
            return tidy;
        }
        let browser = Tidier { breaks: Breaks::Space, ..*self };
        let written = raw.iter().enumerate().map(|(index, &child)| match child {
            Child::Text(text) if text.trim_ascii().is_empty() => {
                Child::Text(browser.text(text, neighbours(raw, index), is_block))
            }
            other => other,
        });
        let written = text::of_children(written);
        if written == text::of_children(tidy.children.iter().copied()) {
            return tidy;
        }
        tidy.written_as(
            self.reading,
            EqualityRule::Layout,
            Value::String(self.reading.alloc_str(&written)),
        )
    }

    fn is_block(&self, node: &Node<'a>) -> bool {
        let is_inline = |display: &str| display.starts_with("inline") || display == "contents";
        is_block_tag(node.kind)
            && (!self.reading.version.reads_stylesheets()
                || !self.may_have(node, "display", is_inline))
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
        if !self.reading.version.reads_stylesheets() {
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

    fn text(&self, text: &str, neighbours: [Option<Child<'a>>; 2], is_in_block: bool) -> &'a str {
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

fn neighbours<'a>(children: &[Child<'a>], index: usize) -> [Option<Child<'a>>; 2] {
    [index.checked_sub(1).map(|before| children[before]), children.get(index + 1).copied()]
}
