//! Makes an item for the flexbox of each node, with what the real component adds to Jest's mock of it.

use super::flex::{
    Align, Content, Item, Length, Position, Room, Solved, Solver, Style, UNKNOWN, X, Y,
};
use super::parts::Part;
use super::text::Paragraph;
use super::values::{Direction, length, number};
use super::{Surroundings, style};
use crate::engine::tree::style::flatten;
use crate::engine::tree::{Arena, Entries, Entry, Id, Nodes, Number, Value};

/// The window that Jest's preset gives `Dimensions`. An app's sizes that come near it were made from it.
const JESTS_WINDOW: [f32; 2] = [750.0, 1334.0];

/// What is known of a node that has a box, apart from where that is.
#[derive(Default)]
pub struct Described<'a> {
    pub part: Part,
    /// The entries of its style that layout and text have no use for.
    pub style: Vec<Entry<'a>>,
    /// The widths of its borders.
    pub border: [f32; 4],
    pub paragraph: Option<Box<Paragraph<'a>>>,
    /// The size of what it shows, if that is no text.
    pub natural: Option<[f32; 2]>,
    pub is_guessed: bool,
}

pub struct Builder<'b, 'a> {
    pub arena: &'a Arena,
    pub nodes: &'b Nodes<'a>,
    pub around: &'b Surroundings<'b>,
    /// One for each node, and then one for the screen.
    pub items: Vec<Item>,
    pub solved: Vec<Solved>,
    pub described: Vec<Described<'a>>,
    pub modals: Vec<Id>,
    pub steps: usize,
}

struct Contents<'c, 'a>(&'c [Described<'a>]);

impl Content for Contents<'_, '_> {
    fn measure(&self, item: usize, room: [Room; 2]) -> [f32; 2] {
        let Described { paragraph, natural, .. } = &self.0[item];
        paragraph.as_ref().map_or(natural.unwrap_or_default(), |text| text.measure(room))
    }

    fn baseline(&self, item: usize) -> Option<f32> {
        Some(self.0[item].paragraph.as_ref()?.baseline())
    }
}

impl<'a> Builder<'_, 'a> {
    /// Lays out all the nodes in a column that is as large as the screen.
    pub fn add_screen(&mut self) {
        let (screen, is_rtl) = (self.nodes.all().end, self.around.screen.rtl);
        let mut children = Vec::new();
        self.nodes.children(None).for_each(|root| self.add(root, is_rtl, &mut children));
        let style =
            Style { size: self.around.size().map(Length::Points), is_rtl, ..Style::default() };
        self.items[screen] = Item { style, children, ..Item::default() };
        self.solve(screen, UNKNOWN);
    }

    pub fn solve(&mut self, root: usize, most_width: f32) {
        let content = &Contents(&self.described);
        Solver {
            items: &self.items,
            solved: &mut self.solved,
            content,
            guesser: &self.around.guesser,
            steps: &mut self.steps,
        }
        .solve(root, self.around.size(), [most_width, UNKNOWN]);
    }

    /// Adds the node to `siblings`, if it takes part in their layout.
    pub fn add(&mut self, id: Id, is_rtl: bool, siblings: &mut Vec<Id>) {
        let Some(node) = self.nodes.node(id) else { return };
        let (entries, is_flat) = self.style_of(id);
        let part = match (Part::of(node), self.around.settings.sizes.contains_key(node.kind)) {
            (Part::Unknown | Part::Icon, true) => Part::Sized,
            (part, _) => part,
        };
        let is_away = match part {
            Part::Modal => node.props.get("visible") == Some(Value::Bool(false)),
            Part::Screen => node.props.get("activityState").and_then(number) == Some(0.0),
            Part::Header => node.props.get("hidden") == Some(Value::Bool(true)),
            _ => part == Part::Aside,
        };
        let is_rtl = entries
            .string("direction")
            .filter(|&way| way != "inherit")
            .map_or(is_rtl, |way| way == "rtl");
        match entries.string("display") {
            Some("none") => return,
            _ if is_away => return,
            Some("contents") => {
                return self.nodes.children(id).for_each(|child| self.add(child, is_rtl, siblings));
            }
            _ => {}
        }
        let mut read =
            style::read(entries, Direction { is_rtl, swaps_sides: self.around.screen.rtl });
        let mut own = Described {
            part,
            style: read.others,
            border: read.style.border,
            ..Described::default()
        };
        let has_strings = || self.nodes.children(id).any(|child| self.nodes.text(child).is_some());
        let is_text =
            matches!(part, Part::Text | Part::Input) || (part == Part::Unknown && has_strings());
        let mut children = Vec::new();
        if is_text || (part == Part::Header && node.children.is_empty()) {
            self.add_paragraph(id, is_rtl, &mut own);
        } else if part != Part::Svg {
            self.nodes.children(id).for_each(|child| self.add(child, is_rtl, &mut children));
        }
        self.complete(id, &mut read.style, &mut own, &children);
        if read.has_bad_value || !is_flat {
            self.loosen(&mut read.style, false);
        }
        own.is_guessed |= self.around.guesser.was_used();
        let in_flow = |child: &&Id| self.items[**child].style.position != Position::Absolute;
        let is_rigid = read.style.is_rigid()
            && children.iter().filter(in_flow).all(|&child| self.items[child].is_rigid);
        let has_content = own.paragraph.is_some() || (own.natural.is_some() && children.is_empty());
        self.items[id] = Item { style: read.style, children, has_content, is_rigid };
        self.described[id] = own;
        if part == Part::Modal {
            self.modals.push(id);
            self.solve(id, UNKNOWN);
        } else {
            siblings.push(id);
        }
    }

    /// The node's style over what its component gives it, and whether all of that could be read.
    pub fn style_of(&self, id: Id) -> (Entries<'a>, bool) {
        let (nodes, arena) = (self.nodes, self.arena);
        let is_scroll =
            |id: &Id| nodes.node(*id).is_some_and(|node| Part::of(node) == Part::Scroll);
        let scroll_above = nodes.parent(id).filter(|&parent| {
            is_scroll(&parent) && nodes.descendants(parent).end == nodes.descendants(id).end
        });
        let own = nodes.props(id).defined("style").unwrap_or(Value::Null);
        let style = match Some(id).filter(is_scroll).or(scroll_above) {
            None => own,
            Some(scroll) => {
                let props = nodes.props(scroll);
                let one = Value::Number(Number::integer(arena, 1));
                let row = props.get("horizontal").is_some_and(Value::is_truthy);
                let row = row.then_some(("flexDirection", Value::String("row")));
                let outer =
                    [("flexGrow", one), ("flexShrink", one), ("overflow", Value::String("scroll"))];
                let given = outer.into_iter().filter(|_| scroll == id).chain(row);
                let given = Entries::collect(arena, given.map(|(key, value)| Entry { key, value }));
                let content = props.get("contentContainerStyle").filter(|_| scroll != id);
                Value::List(arena.alloc([
                    Value::Object(given),
                    content.unwrap_or(Value::Null),
                    own,
                ]))
            }
        };
        match flatten(arena, style) {
            Value::Object(entries) => (entries, true),
            other if !other.is_truthy() => (Entries::default(), true),
            other => (Entries::collect(arena, [Entry { key: "style", value: other }]), false),
        }
    }

    /// What a part has that its style does not say.
    fn complete(&mut self, id: Id, style: &mut Style, own: &mut Described<'a>, children: &[Id]) {
        let (props, around) = (self.nodes.props(id), self.around);
        let give_size = |style: &mut Style, size: [Option<Length>; 2]| {
            for axis in [X, Y] {
                if style.size[axis] == Length::Unset {
                    style.size[axis] = size[axis].unwrap_or_default();
                }
            }
        };
        let size_in = |entries: Entries| ["width", "height"].map(|key| length(entries.get(key)?));
        let square = || props.get("size").and_then(number).map(|size| [size.max(0.0); 2]);
        match own.part {
            Part::Image => {
                give_size(style, size_in(props));
                give_size(style, size_in(props.object("source")));
                // Jest leaves out the size that a required file has.
                if props.get("source").is_some_and(is_required_file) {
                    let stated = style.size.iter().filter(|length| length.is_given()).count();
                    let size = || Some(Length::Points(around.guesser.pick([48.0, 8.0, 240.0])));
                    if stated < 2 {
                        give_size(style, [size(), size()]);
                    }
                }
            }
            Part::Svg => {
                give_size(style, ["bbWidth", "bbHeight"].map(|key| length(props.get(key)?)))
            }
            Part::Spinner => {
                let named = if props.string("size") == Some("large") { 36.0 } else { 20.0 };
                own.natural = square().or(Some([named; 2]));
            }
            Part::Icon => own.natural = square(),
            Part::Switch => {
                own.natural = Some(around.guesser.pick([[51.0, 31.0], [46.0, 27.0], [63.0, 48.0]]))
            }
            // Android's theme pads a field on each side that the style leaves alone.
            Part::Input if !around.screen.is_ios() => {
                for (padding, usual) in style.padding.iter_mut().zip([4.0, 10.0, 4.0, 11.0]) {
                    if !padding.is_given() {
                        *padding = Length::Points(usual * around.guesser.pick([1.0, 0.0, 1.3]));
                    }
                }
            }
            Part::Modal => {
                let size = around.size().map(Length::Points);
                *style = Style { size, is_rtl: style.is_rtl, ..Style::default() };
            }
            Part::Header => {
                let height = if around.screen.is_ios() { 44.0 } else { 56.0 };
                let (side, edge) = (Length::Points(16.0), Length::Points(0.0));
                *style = Style {
                    position: Position::Absolute,
                    inset: [edge, edge, edge, Length::Unset],
                    padding: [side, edge, side, edge],
                    size: [Length::Unset, Length::Points(height)],
                    is_row: true,
                    is_rtl: style.is_rtl,
                    justify: Align::Between,
                    align_items: Some(Align::Center),
                    ..Style::default()
                };
                own.is_guessed = true;
            }
            Part::Screen => self.make_room_for_header(style, children),
            Part::Sized => {
                let size = around.settings.sizes[self.nodes.kind(id)];
                give_size(style, size.map(|length| length.map(Length::Points)));
            }
            Part::Unknown => {
                own.is_guessed = true;
                self.loosen(style, children.is_empty() && own.paragraph.is_none());
            }
            _ => {}
        }
        for axis in [X, Y] {
            let (window, screen) = (JESTS_WINDOW[axis], around.size()[axis]);
            if let Length::Points(size) = &mut style.size[axis]
                && (window * 0.85..=window).contains(size)
                && *size > screen
            {
                *size = around.guesser.pick([*size, *size - window + screen, *size]);
            }
        }
    }

    /// As a border does, the bar also keeps out what is absolute.
    fn make_room_for_header(&mut self, screen: &mut Style, children: &[Id]) {
        for &header in children.iter().filter(|&&child| self.described[child].part == Part::Header)
        {
            if self.nodes.props(header).get("translucent") != Some(Value::Bool(true)) {
                let style = &mut self.items[header].style;
                let height = style.size[Y].or_zero(0.0);
                (style.inset[Y], screen.border[Y]) =
                    (Length::Points(-height), screen.border[Y] + height);
            }
        }
    }

    /// Makes a box whose real size is not known come out otherwise with each guess.
    fn loosen(&self, style: &mut Style, is_empty: bool) {
        let [least, padding] = self.around.guesser.pick([[24.0, 0.0], [0.0; 2], [120.0, 24.0]]);
        if [X, Y].iter().all(|&axis| style.size[axis].is_given()) && is_empty {
            return;
        }
        for axis in [X, Y] {
            if is_empty && !style.size[axis].is_given() && !style.min[axis].is_given() {
                style.min[axis] = Length::Points(least);
            }
        }
        if padding > 0.0 {
            style.grow = style.grow.max(1.0);
            style.padding = style.padding.map(|own| Length::Points(own.or_zero(0.0) + padding));
        } else if least == 0.0 {
            style.align_self = style.align_self.or(Some(Align::Start));
        }
    }
}

fn is_required_file(source: Value) -> bool {
    match source {
        Value::Object(fields) => fields.has("testUri"),
        Value::List(sources) => sources.iter().copied().any(is_required_file),
        other => !other.is_nullish(),
    }
}
