//! A tree to the text of its snapshot.

use std::ops::Range;

use super::layout::{Item, Layout};
use super::syntax::{self, FOLD_LEVELS, Name};
use crate::engine::tree::{Child, Entries, Entry, Level, Node, Tree, Value, Version, style};
use crate::engine::words;

const INLINE_CHARS: usize = 70;
/// A node with more props than this fills enough lines for a reflow to be a large diff.
const MANY_PROPS: usize = 20;

#[derive(Clone, Copy, Default)]
pub struct Options<'n> {
    pub version: Version,
    /// The tree's name, for a file whose path cannot spell it.
    pub name: Option<&'n str>,
    /// How many levels of nodes to print. What is cut is no longer a snapshot.
    pub depth: Option<usize>,
    /// For showing two trees side by side, where a wrapper must not reflow what is inside it.
    pub ignores_depth: bool,
}

/// Replaces the contents of `out` with the snapshot of a normalised tree.
pub fn print(tree: Tree, options: Options, out: &mut String) {
    let holds = match tree {
        Tree::View(view) => view.platform.name(),
        Tree::Value(_) => syntax::VALUE,
        Tree::Text(_) => syntax::TEXT,
    };
    out.clear();
    out.extend([
        syntax::HEADER,
        itoa::Buffer::new().format(options.version as u32),
        " ",
        holds,
        "\n",
    ]);
    if let Some(name) = options.name {
        out.extend([syntax::NAME, &syntax::quote(name), "\n"]);
    }
    let header_length = out.len();
    let mut printer = Printer {
        layout: Layout::new(out),
        props: Vec::with_capacity(32),
        row: String::with_capacity(1024),
        last_depth: options.depth,
        names_lead: Level::of(tree) == Level::Outline,
    };
    printer.layout.ignores_depth = options.ignores_depth;
    match tree {
        Tree::View(view) => printer.children(view.roots, 0),
        Tree::Value(value) => {
            printer.layout.write(Item::Value(value), 0, 0);
            printer.layout.end_line();
        }
        Tree::Text(blocks) => {
            for block in blocks {
                out.push_str(if block.hidden { syntax::HIDDEN } else { "" });
                syntax::push_quoted(out, block.text, '"');
                out.push('\n');
            }
        }
    }
    if out.len() == header_length {
        out.extend([syntax::EMPTY, "\n"]);
    }
}

/// The line of each node of a printed snapshot, in document order. At the `text` level, of each block.
pub fn node_lines(snapshot: &str, level: Level) -> Vec<usize> {
    let starts_node = |line: &str| {
        let content = line.trim_start_matches(|c: char| c == '+' || c == ' ' || c.is_ascii_digit());
        !content.starts_with(['#', '|']) && (level == Level::Text || !content.starts_with('"'))
    };
    snapshot
        .lines()
        .zip(1..)
        .filter(|(line, _)| starts_node(line))
        .map(|(_, number)| number)
        .collect()
}

/// A value on one line, for a message. A long one is cut short.
pub fn inline(value: Value) -> String {
    let mut text = String::new();
    match value {
        Value::String(whole) => text = syntax::quote(&words::clip(whole, INLINE_CHARS)),
        _ if Layout::new(&mut text).flat(Item::Value(value)) => {}
        _ => text.push('…'),
    }
    words::clip(&text, INLINE_CHARS + 3).into_owned()
}

/// The order of a node's props. When they need several lines, styles and handlers each start their
/// own, so that a change to one prop reflows only its neighbours.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Identity,
    Data,
    Style,
    Handler,
}

impl Section {
    fn of(entry: &Entry) -> Self {
        match *entry {
            Entry { key: "testID" | "data-testid" | "resource-id", .. } => Self::Identity,
            // A device's nodes hold their text in a prop.
            Entry { key: "text" | "content-desc" | "label", value: Value::String(_) } => {
                Self::Identity
            }
            Entry { value: Value::Function, .. } => Self::Handler,
            Entry { key, value: Value::Object(_) } if style::is_style(key) => Self::Style,
            Entry { key: "style" | "class" | "className", .. } => Self::Style,
            _ => Self::Data,
        }
    }
}

struct Prop<'a> {
    section: Section,
    entry: &'a Entry<'a>,
    /// Where it is in the row, with a space before it. Empty if it fits on no line.
    flat: Range<usize>,
}

struct Printer<'o, 'a> {
    layout: Layout<'o>,
    /// The props of the node being printed, in their printed order.
    props: Vec<Prop<'a>>,
    /// Those props on one line. Each is written once, and then tried in several places.
    row: String,
    last_depth: Option<usize>,
    /// In an outline a first text is the node's name, and stays on its line whatever follows.
    names_lead: bool,
}

impl<'a> Printer<'_, 'a> {
    fn children(&mut self, children: &[Child<'a>], depth: usize) {
        if self.last_depth.is_some_and(|last| depth >= last) && !children.is_empty() {
            self.indent(depth);
            self.layout.put(&format!("… {}", words::count(size(children), "more node")));
            return self.layout.end_line();
        }
        for child in children {
            self.indent(depth);
            match child {
                Child::Node(node) => self.node(node, depth),
                Child::Text(text) => {
                    self.layout.write(Item::Value(Value::String(text)), 0, 0);
                    self.layout.end_line();
                }
            }
        }
    }

    fn indent(&mut self, depth: usize) {
        let start = self.layout.out.len();
        if depth >= FOLD_LEVELS {
            self.layout.put(&format!("+{} ", depth - depth % FOLD_LEVELS));
        }
        self.layout.spaces(2 * (depth % FOLD_LEVELS));
        self.layout.rail = Some(self.layout.out.len() - start);
        self.layout.pass_indentation();
    }

    fn node(&mut self, node: &Node<'a>, depth: usize) {
        let layout = &mut self.layout;
        Name::Word.push(layout.out, node.kind);
        let text_is_inline = match node.children {
            [Child::Text(text), rest @ ..] if rest.is_empty() || self.names_lead => {
                layout.append(Item::Value(Value::String(text)), 0)
            }
            _ => false,
        };
        if !node.props.is_empty() {
            self.props(node.props);
        }
        self.layout.end_line();
        self.children(&node.children[usize::from(text_is_inline)..], depth + 1);
    }

    fn props(&mut self, entries: Entries<'a>) {
        let Self { layout, props, row, .. } = self;
        props.clear();
        props.extend(entries.as_slice().iter().map(|entry| Prop {
            section: Section::of(entry),
            entry,
            flat: 0..0,
        }));
        props.sort_by_key(|prop| prop.section);
        row.clear();
        for prop in props.iter_mut() {
            let (start, mut alone) = (row.len(), Layout::new(row));
            alone.out.push(' ');
            if alone.flat(Item::Prop(*prop.entry)) {
                prop.flat = start..row.len();
            }
        }
        if props.iter().all(|prop| !prop.flat.is_empty()) && layout.place(row) {
            return;
        }

        // Fixed breaks in the alphabet stop a reflow from running down a long node.
        let has_bands = props.len() > MANY_PROPS;
        let (mut current, mut last_band, mut is_closed) = (Section::Data, None, false);
        for &Prop { section, entry, ref flat } in props.iter() {
            let flat = Some(&row[flat.clone()]).filter(|flat| !flat.is_empty());
            let band = entry.key.bytes().next().filter(|_| has_bands).map(|initial| initial / 3);
            let is_stop = section == Section::Data && last_band.is_some() && last_band != band;
            let breaks = is_closed || section > current || is_stop;
            if breaks || !flat.is_some_and(|flat| layout.place(flat)) {
                layout.continue_line(0);
                is_closed = !flat.is_some_and(|flat| layout.place(&flat[1..]));
                if is_closed {
                    layout.write_split(Item::Prop(*entry), 0);
                }
            }
            (current, last_band) =
                (current.max(section), band.filter(|_| section == Section::Data));
        }
    }
}

fn size(children: &[Child]) -> usize {
    children.iter().map(|child| 1 + child.node().map_or(0, |node| size(node.children))).sum()
}
