//! Gathers the words of a `Text`, a field or a navigator's bar.

use super::build::{Builder, Described};
use super::parts::Part;
use super::text::{Ellipsis, Paragraph, Setting, TextStyle};
use super::values::{colour, number};
use crate::engine::tree::{Entries, Entry, Id, Number, Value};

const PLACEHOLDER_GREY: [u8; 4] = [0x8e, 0x8e, 0x93, 0xff];

impl<'a> Builder<'_, 'a> {
    pub fn add_paragraph(&mut self, id: Id, is_rtl: bool, own: &mut Described<'a>) {
        let props = self.nodes.props(id);
        let mut paragraph = Box::<Paragraph>::default();
        paragraph.setting = self.setting(props, is_rtl, own);
        let mut style = TextStyle::DEFAULT.with(props, &mut own.style);
        match own.part {
            Part::Header => {
                let size =
                    Number::integer(self.arena, if self.around.screen.is_ios() { 17 } else { 20 });
                let title =
                    [("fontSize", Value::Number(size)), ("fontWeight", Value::String("500"))];
                style =
                    style.with(props, &mut title.map(|(key, value)| Entry { key, value }).into());
                style.colour = props.get("titleColor").and_then(colour);
                paragraph.push_text(id, style, props.string("title").unwrap_or_default());
            }
            Part::Input if self.nodes.descendants(id).is_empty() => {
                let typed =
                    ["value", "defaultValue"].iter().find_map(|key| props.defined(key)?.as_text());
                let text = match typed.filter(|typed| !typed.is_empty()) {
                    Some(typed) if props.get("secureTextEntry").is_some_and(Value::is_truthy) => {
                        &"•".repeat(typed.chars().count())
                    }
                    Some(typed) => typed,
                    None => {
                        let stated = props.get("placeholderTextColor").and_then(colour);
                        style.colour = stated.or(Some(PLACEHOLDER_GREY));
                        props.string("placeholder").unwrap_or_default()
                    }
                };
                paragraph.push_text(id, style, text);
            }
            _ => self.add_spans(id, style, is_rtl, &mut paragraph, own),
        }
        if paragraph.runs.is_empty() {
            paragraph.push_text(id, style, "");
        }
        if props.get("adjustsFontSizeToFit").is_some_and(Value::is_truthy) {
            let share = self.around.guesser.pick([1.0, 0.1, 1.0]);
            paragraph.runs.iter_mut().for_each(|run| run.style.shrink(share));
        }
        paragraph.shape(self.around);
        own.paragraph = Some(paragraph);
    }

    fn add_spans(
        &mut self,
        id: Id,
        style: TextStyle<'a>,
        is_rtl: bool,
        paragraph: &mut Paragraph<'a>,
        outermost: &mut Described<'a>,
    ) {
        for child in self.nodes.children(id) {
            let Some(node) = self.nodes.node(child) else {
                paragraph.push_text(id, style, self.nodes.text(child).unwrap_or_default());
                continue;
            };
            let part = Part::of(node);
            let has_strings = || node.children.iter().any(|child| child.node().is_none());
            if part == Part::Text || (part == Part::Unknown && has_strings()) {
                let mut rest: Vec<Entry> = self
                    .style_of(child)
                    .0
                    .iter()
                    .filter(|entry| !entry.value.is_nullish())
                    .collect();
                let mut nested = style.with(node.props, &mut rest);
                let background = take(&mut rest, "backgroundColor", colour);
                nested.background = background.or(nested.background);
                outermost.is_guessed |= part == Part::Unknown;
                self.described[child] = Described { part, style: rest, ..Described::default() };
                self.add_spans(child, nested, is_rtl, paragraph, outermost);
                continue;
            }
            let mut views = Vec::new();
            self.add(child, is_rtl, &mut views);
            for view in views {
                // It may be as wide as the text around it, whose width is not known yet.
                self.solve(
                    view,
                    self.around.size()[0] * self.around.guesser.pick([0.85, 0.4, 1.0]),
                );
                self.described[view].is_guessed = true;
                paragraph.push_view(view, style, self.solved[view].final_size());
            }
        }
    }

    fn setting(&self, props: Entries, is_rtl: bool, own: &mut Described) -> Setting {
        let is_ios = self.around.screen.is_ios();
        let is_one_line = own.part == Part::Header
            || (own.part == Part::Input && !props.get("multiline").is_some_and(Value::is_truthy));
        let across = take(&mut own.style, "textAlign", |value| match value.as_str()? {
            "auto" | "left" => Some(0.0),
            "center" => Some(0.5),
            "right" => Some(1.0),
            _ => None,
        });
        let across = across.unwrap_or(if own.part == Part::Header && is_ios { 0.5 } else { 0.0 });
        // These two are Android's alone. For iOS they stay among the keys that are not modelled.
        let mut for_android = Vec::new();
        let style = if is_ios { &mut for_android } else { &mut own.style };
        let down = take(style, "textAlignVertical", |value| match value.as_str()? {
            "top" => Some(0.0),
            "center" => Some(0.5),
            "bottom" => Some(1.0),
            _ => None,
        });
        let has_font_padding = take(style, "includeFontPadding", |value| Some(value.is_truthy()));
        let is_centred = is_one_line || (own.part == Part::Input && !is_ios);
        let stated = props.get("numberOfLines").and_then(number).filter(|lines| *lines >= 1.0);
        let is_clipped = own.part == Part::Input || props.string("ellipsizeMode") == Some("clip");
        Setting {
            most_lines: if is_one_line { Some(1) } else { stated.map(|lines| lines as usize) },
            ellipsis: if is_clipped { Ellipsis::None } else { Ellipsis::Shown },
            has_font_padding: has_font_padding.unwrap_or(true),
            alignment: [
                if is_rtl { 1.0 - across } else { across },
                down.unwrap_or(if is_centred { 0.5 } else { 0.0 }),
            ],
            is_rtl,
        }
    }
}

/// Takes an entry out of a style, if `read` understands its value.
pub fn take<'a, T>(
    style: &mut Vec<Entry<'a>>,
    key: &str,
    read: impl FnOnce(Value<'a>) -> Option<T>,
) -> Option<T> {
    let at = style.iter().position(|entry| entry.key == key)?;
    read(style[at].value).inspect(|_| _ = style.remove(at))
}
