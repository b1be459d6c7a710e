//! Edits to props and to plain values, in words.

use super::hashes::{class_delta, only_hashes_differ};
use super::lines::differing_middles;
use super::values::{self, Step, ValueEdit};
use super::{Change, Kind, Op};
use crate::meaning::is_a11y;
use crate::snapshot::{self, inline, quote};
use crate::tree::style;
use crate::tree::{Arena, CSS_RULE, Platform, Tree, Value};
use crate::words::clip;

/// How many characters of each of two texts a summary shows.
const SHOWN: usize = 60;

/// `"old" → "new"`. Long ones are cut down to the part around where they differ.
pub fn arrow(old: &str, new: &str) -> String {
    let start = differing_middles(old, new).0.start;
    let is_long = [old, new].iter().any(|text| text.chars().nth(SHOWN).is_some());
    let from =
        old[..start].char_indices().nth_back(SHOWN / 3).map(|(at, _)| at).filter(|_| is_long);
    let shown = |text: &str| {
        quote(&from.map_or_else(
            || clip(text, SHOWN).into_owned(),
            |from| format!("…{}", clip(&text[from..], SHOWN)),
        ))
    };
    format!("{} → {}", shown(old), shown(new))
}

/// The whole of a value, to tell two changes apart by.
pub fn in_full(value: Option<Value>) -> String {
    let mut text = String::new();
    value.into_iter().for_each(|value| {
        snapshot::print(Tree::Value(value), snapshot::Options::default(), &mut text)
    });
    text
}

/// `routes[1].name`; or `routes[].name`, which is the same for every route.
fn spell(path: &[Step], with_indexes: bool) -> String {
    let step = |step: &Step| match step {
        Step::Key(key) => format!(".{key}"),
        Step::Index(index) if with_indexes => format!("[{index}]"),
        Step::Index(_) => "[]".into(),
    };
    path.iter().map(step).collect::<String>().trim_start_matches('.').to_owned()
}

pub fn plain<'a>(arena: &'a Arena, old: Value<'a>, new: Value<'a>) -> Vec<Change> {
    let mut changes = Vec::new();
    values::merge(arena, old, new, &mut |edit| {
        let is_in_list = matches!(edit.path.last(), Some(Step::Index(_)))
            && (edit.old.is_none() || edit.new.is_none());
        let kind = match (edit.old, edit.new) {
            _ if is_in_list || edit.is_reorder => Kind::Structure,
            (Some(Value::String(_)), _) | (_, Some(Value::String(_))) => Kind::Text,
            _ => Kind::Props,
        };
        let path = Some(spell(&edit.path, true))
            .filter(|path| !path.is_empty())
            .unwrap_or_else(|| "the value".into());
        // All of a plain value is data, and none of it decoration.
        changes.push(Change {
            place: path.clone(),
            path,
            changes_meaning: true,
            ..value_change(kind, "", &edit.path, &edit)
        });
        false
    });
    changes
}

/// A change to a prop of a node of type `owner`.
pub fn prop(platform: Platform, owner: &str, edit: &ValueEdit) -> Change {
    let Some(&Step::Key(key)) = edit.path.first() else {
        return value_change(Kind::Props, owner, &edit.path, edit);
    };
    let kind = kind_of(platform, owner, key, edit);
    let [old, new] = [edit.old, edit.new].map(|value| value.map_or(Some(""), Value::as_str));
    let is_class = matches!(key, "class" | "className");
    if let (Some(old), Some(new), true) =
        (old, new, is_class || (owner == CSS_RULE && key == "selector"))
    {
        let [went, came] = class_delta(old, new);
        if only_hashes_differ(old, new, !is_class) {
            let variant = Some(format!(
                "{} → {}",
                clip(&went.join(" "), SHOWN),
                clip(&came.join(" "), SHOWN)
            ));
            return Change {
                variant,
                ..Change::new(
                    kind,
                    Op::Changed,
                    "generated class names changed:".into(),
                    &["class hashes"],
                )
            }
            .between(old, new);
        }
        if is_class && went.len() + came.len() > 0 {
            let delta = came
                .iter()
                .map(|class| format!("+ .{class}"))
                .chain(went.iter().map(|class| format!("− .{class}")));
            let delta = delta.collect::<Vec<_>>().join(" ");
            return Change::new(
                kind,
                op_of(edit),
                format!("{owner}: {}", clip(&delta, 2 * SHOWN)),
                &[owner, "class", &delta],
            )
            .between(old, new);
        }
    }
    if let (Kind::Text, Some(old), Some(new)) = (kind, old, new) {
        return Change::new(kind, Op::Changed, arrow(old, new), &[old, new]).between(old, new);
    }
    let path = if key == "style" && edit.path.len() > 1 { &edit.path[1..] } else { &edit.path };
    let change = value_change(kind, owner, path, edit);
    match (edit.old, edit.new, path) {
        // One new style key is one story, even where its value follows the node's size.
        (None, Some(value), [Step::Key(name)]) | (Some(value), None, [Step::Key(name)])
            if kind == Kind::Style && edit.path.len() > 1 =>
        {
            let sign = if edit.new.is_some() { "+" } else { "−" };
            Change {
                variant: Some(inline(value)),
                ..Change::new(
                    kind,
                    change.op,
                    format!("{owner}: {sign} {name}"),
                    &[owner, key, name, sign],
                )
            }
        }
        _ => change,
    }
}

fn op_of(edit: &ValueEdit) -> Op {
    match (edit.old, edit.new) {
        _ if edit.is_reorder => Op::Reordered,
        (None, _) if matches!(edit.path.last(), Some(Step::Index(_))) => Op::Inserted,
        (None, _) => Op::Added,
        (_, None) => Op::Removed,
        _ => Op::Changed,
    }
}

fn value_change(kind: Kind, owner: &str, shown_path: &[Step], edit: &ValueEdit) -> Change {
    let name = spell(shown_path, false);
    let name = clip(name.trim_end_matches("[]"), SHOWN);
    let what = match (edit.old, edit.new) {
        _ if edit.is_reorder => format!("{name} is in another order"),
        (Some(Value::String(old)), Some(Value::String(new))) => {
            format!("{name} {}", arrow(old, new))
        }
        (Some(old), Some(new)) => format!("{name} {} → {}", inline(old), inline(new)),
        (None, Some(value)) => format!("+ {name} {}", inline(value)),
        (old, None) => format!("− {name} {}", old.map(inline).unwrap_or_default()),
    };
    let what =
        if name.is_empty() { what.replacen("  ", " ", 1).trim_start().to_owned() } else { what };
    let summary = if owner.is_empty() { what } else { format!("{owner}: {what}") };
    let change = Change::new(
        kind,
        op_of(edit),
        summary,
        &[owner, &spell(&edit.path, false), &in_full(edit.old), &in_full(edit.new)],
    );
    match (edit.old, edit.new) {
        (
            Some(Value::String(old) | Value::Literal(old)),
            Some(Value::String(new) | Value::Literal(new)),
        ) => change.between(old, new),
        _ => change,
    }
}

fn kind_of(platform: Platform, owner: &str, key: &str, edit: &ValueEdit) -> Kind {
    let hides =
        |value: Value| match (edit.path.get(1), value.as_str().map(|text| text.replace(' ', ""))) {
            (Some(Step::Key("display")), Some(text)) => text == "none",
            (Some(Step::Key("visibility")), Some(text)) => text == "hidden",
            (_, Some(css)) => css.contains("display:none") || css.contains("visibility:hidden"),
            _ => false,
        };
    let is_device_text = key == "text" || (key == "value" && owner.contains("StaticText"));
    match key {
        _ if platform == Platform::Outline => Kind::A11y,
        _ if platform.is_device() && is_device_text => Kind::Text,
        _ if owner == CSS_RULE => Kind::Style,
        "style" if edit.old.is_some_and(hides) != edit.new.is_some_and(hides) => Kind::A11y,
        _ if is_a11y(key) => Kind::A11y,
        _ if style::is_style(key) || matches!(key, "class" | "className") => Kind::Style,
        _ => Kind::Props,
    }
}
