//! Each edit of a prop or of a plain value as a [`Change`].

use super::hashes::{class_delta, only_hashes_differ};
use super::values::{self, Step, ValueEdit};
use super::{Change, Classes, Kind, Op, OwnedValue, Place, What};
use crate::engine::meaning::is_a11y;
use crate::engine::tree::{Arena, CSS_RULE, Platform, Value, style};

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
        let path = spell(&edit.path, true);
        // All of a plain value is data, and none of it decoration.
        changes.push(Change {
            place: Place::InValue,
            path,
            changes_meaning: true,
            ..value_change(kind, "", &edit)
        });
        false
    });
    changes
}

/// A change to a prop of a node of type `owner`.
pub fn prop(platform: Platform, owner: &str, edit: &ValueEdit) -> Change {
    let Some(&Step::Key(key)) = edit.path.first() else {
        return value_change(Kind::Props, owner, edit);
    };
    let kind = kind_of(platform, owner, key, edit);
    let [old, new] = [edit.old, edit.new].map(|value| value.map_or(Some(""), Value::as_str));
    let is_class = matches!(key, "class" | "className");
    if let (Some(old), Some(new), true) =
        (old, new, is_class || (owner == CSS_RULE && key == "selector"))
    {
        let [went, came] =
            class_delta(old, new).map(|classes| classes.into_iter().map(str::to_owned).collect());
        let classes = Classes { old: old.into(), new: new.into(), went, came };
        if only_hashes_differ(old, new, !is_class) {
            return Change::new(kind, Op::Changed, What::Hashes(classes));
        }
        if is_class && classes.went.len() + classes.came.len() > 0 {
            return Change::new(kind, op_of(edit), What::Classes { owner: owner.into(), classes });
        }
    }
    if let (Kind::Text, Some(old), Some(new)) = (kind, old, new) {
        return Change::new(kind, Op::Changed, What::Text { old: old.into(), new: new.into() });
    }
    match (edit.old, edit.new, &edit.path[..]) {
        (None, Some(value), [Step::Key("style"), Step::Key(name)])
        | (Some(value), None, [Step::Key("style"), Step::Key(name)])
            if kind == Kind::Style =>
        {
            let (owner, key, value) = (owner.into(), name.to_string(), OwnedValue::of(value));
            Change::new(kind, op_of(edit), What::StyleKey { owner, key, value })
        }
        _ => value_change(kind, owner, edit),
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

fn value_change(kind: Kind, owner: &str, edit: &ValueEdit) -> Change {
    let [old, new] = [edit.old, edit.new].map(|value| value.map(OwnedValue::of));
    let what = What::Value { owner: owner.into(), path: spell(&edit.path, false), old, new };
    Change::new(kind, op_of(edit), what)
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
