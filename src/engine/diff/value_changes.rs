//! Each edit of a prop or of a plain value as a [`Change`].

use std::collections::{BTreeMap, HashSet};

use similar::{Algorithm, DiffTag};

use super::values::{self, Step, ValueEdit};
use super::{Change, Classes, Kind, Op, OwnedValue, Place, What};
use crate::engine::css;
use crate::engine::css::class_hashes::{self, Sureness};
use crate::engine::css::{swapped_colour, without_notes};
use crate::engine::meaning::{class_hides, is_a11y, is_behaviour, is_wording, style_has_meaning};
use crate::engine::tree::{Arena, COMMENT, CSS, CSS_RULE, Child, Entries, Platform, Value, style};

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
            // Nothing is known of such lines, so no kind that passes for harmless may take them.
            _ if old.is_lines() || new.is_lines() => Kind::Text,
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
        let redact = if is_class { class_hashes::redact_list } else { class_hashes::redact_css };
        let [was, is] = [old, new].map(|text| redact(text, Sureness::Likely));
        let delta = class_delta(old, new);
        // What a person wrote is told without the hashes that changed beside it.
        let masked = class_delta(&was, &is);
        let written = [(old, &was, 0), (new, &is, 1)].map(|(list, hidden, side)| {
            let pairs = list.split_whitespace().zip(hidden.split_whitespace());
            let is_written = |hidden: &&str| masked[side].contains(hidden) && !is_only_hash(hidden);
            pairs
                .filter(|(_, hidden)| is_written(hidden))
                .map(|(class, _)| class)
                .collect::<Vec<_>>()
        });
        let classes = |lists: [Vec<&str>; 2]| {
            let [went, came] = lists.map(|list| list.into_iter().map(str::to_owned).collect());
            Classes { old: old.into(), new: new.into(), went, came }
        };
        let [has_delta, has_written] =
            [&delta, &written].map(|lists| lists.iter().any(|list| !list.is_empty()));
        if is_class && has_written {
            return Change::new(
                kind,
                op_of(edit),
                What::Classes { owner: owner.into(), classes: classes(written) },
            );
        }
        if has_delta && (is_class || was == is) {
            return Change::new(kind, Op::Changed, What::Hashes(classes(delta)));
        }
    }
    if class_hashes::is_scope(key) {
        let [went, came] =
            [edit.old, edit.new].map(|side| Vec::from_iter(side.map(|_| key.to_owned())));
        let classes = Classes { old: went.concat(), new: came.concat(), went, came };
        return Change::new(Kind::Style, Op::Changed, What::Hashes(classes));
    }
    if let (CSS, Some(old), Some(new)) = (key, old, new)
        && without_notes(old, true) == without_notes(new, true)
    {
        return Change::new(kind, Op::Changed, What::Rearranged);
    }
    if let (Kind::Text, Some(old), Some(new)) = (kind, old, new) {
        return Change::new(kind, Op::Changed, What::Text { old: old.into(), new: new.into() });
    }
    if let (Some(old), Some(new), [Step::Key("style")]) = (old, new, &edit.path[..])
        && owner != CSS_RULE
        && let Some(changed) = changed_declarations(old, new)
    {
        return Change::new(kind, op_of(edit), What::Declarations { owner: owner.into(), changed });
    }
    match (edit.old, edit.new, &edit.path[..]) {
        (None, Some(value), [Step::Key("style" | CSS), Step::Key(name)])
        | (Some(value), None, [Step::Key("style" | CSS), Step::Key(name)])
            if kind == Kind::Style =>
        {
            let (owner, key, value) = (owner.into(), name.to_string(), OwnedValue::of_css(value));
            Change::new(kind, op_of(edit), What::StyleKey { owner, key, value })
        }
        _ => value_change(kind, owner, edit),
    }
}

/// Whether a class has no name of a person's beside its placeholder, but for a library's own.
fn is_only_hash(hidden: &str) -> bool {
    hidden.strip_suffix(class_hashes::PLACEHOLDER).is_some_and(|name| name.len() <= "svelte-".len())
}

/// The classes that went and the classes that came.
fn class_delta<'t>(old: &'t str, new: &'t str) -> [Vec<&'t str>; 2] {
    [(old, new), (new, old)].map(|(own, other)| {
        let other: HashSet<&str> = other.split_whitespace().collect();
        own.split_whitespace().filter(|class| !other.contains(class)).collect()
    })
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

/// Nothing, if the declarations do not show how the two differ.
fn changed_declarations(old: &str, new: &str) -> Option<Vec<(String, [Option<String>; 2])>> {
    let arena = Arena::new();
    let sides = [old, new].map(|style| css::declarations(&arena, style));
    let mut all: BTreeMap<&str, [Option<String>; 2]> = BTreeMap::new();
    for (side, declarations) in sides.iter().enumerate() {
        for one in declarations {
            let value = [one.value, if one.is_important { " !important" } else { "" }].concat();
            all.entry(one.property).or_default()[side].replace(value).is_none().then_some(())?;
        }
    }
    let spelt = |value: &Option<String>| value.as_deref().map(css::plainly_spelt);
    let changed: Vec<_> = all
        .into_iter()
        .filter(|(_, [old, new])| spelt(old) != spelt(new))
        .map(|(key, values)| (key.to_owned(), values))
        .collect();
    let is_whole = sides.iter().zip([old, new]).all(|(read, style)| {
        read.len() >= style.split(';').filter(|part| !part.trim().is_empty()).count()
    });
    let order = |side: usize| sides[side].iter().map(|one| one.property).collect::<Vec<_>>();
    (is_whole && (!changed.is_empty() || order(0) == order(1))).then_some(changed)
}

/// The lines that went and came at each place, if both strings have several.
pub fn changed_lines(old: &str, new: &str) -> Option<Vec<[Vec<String>; 2]>> {
    if ![old, new].iter().any(|text| text.trim().contains('\n')) {
        return None;
    }
    let [old, new] = [old, new].map(|text| text.split('\n').collect::<Vec<_>>());
    let changed = similar::capture_diff_slices(Algorithm::Myers, &old, &new)
        .into_iter()
        .filter(|operation| operation.tag() != DiffTag::Equal);
    Some(
        changed
            .map(|operation| {
                [&old[operation.old_range()], &new[operation.new_range()]]
                    .map(|lines| lines.iter().map(|line| line.to_string()).collect())
            })
            .collect(),
    )
}

fn value_change(kind: Kind, owner: &str, edit: &ValueEdit) -> Change {
    let lines = |value: Option<Value>| match value? {
        Value::List(lines) if edit.is_stretch => {
            lines.iter().map(|line| line.as_str().map(str::to_owned)).collect::<Option<Vec<_>>>()
        }
        _ => None,
    };
    let stretch = lines(edit.old).zip(lines(edit.new)).map(|hunk| vec![hunk.into()]);
    let in_strings = || {
        changed_lines(edit.old?.as_str()?, edit.new?.as_str()?)
            .filter(|_| matches!(kind, Kind::Text | Kind::A11y))
    };
    if let Some(hunks) = stretch.or_else(in_strings) {
        let path = if edit.is_stretch { String::new() } else { spell(&edit.path, false) };
        return Change::new(kind, Op::Changed, What::Lines { owner: owner.into(), path, hunks });
    }
    let [old, new] =
        OwnedValue::of_both([edit.old, edit.new], edit.path.first() == Some(&Step::Key(CSS)));
    let what = What::Value { owner: owner.into(), path: spell(&edit.path, false), old, new };
    Change::new(kind, op_of(edit), what)
}

fn kind_of(platform: Platform, owner: &str, key: &str, edit: &ValueEdit) -> Kind {
    let sides = [edit.old, edit.new];
    let property = edit.path.iter().skip(1).rev().find_map(|step| match step {
        Step::Key(property) => Some(*property),
        Step::Index(_) => None,
    });
    let is_device_text = key == "text" || (key == "value" && owner.contains("StaticText"));
    let is_control = matches!(owner, "input" | "button");
    let differ = |of: fn(Option<&str>, Value) -> Vec<String>| {
        let [old, new] =
            sides.map(|value| value.map(|value| of(property, value)).unwrap_or_default());
        old != new
    };
    let is_recoloured = || match sides.map(|side| side?.as_str()) {
        [Some(old), Some(new)] => swapped_colour(old, new).is_some(),
        _ => false,
    };
    let has_text = sides.iter().flatten().any(|value| value.as_text().is_some());
    let is_bare_text = has_text && edit.path.len() == 1;
    match key {
        _ if platform == Platform::Terminal => Kind::Style,
        "box" | "cursor" if platform == Platform::Aria => Kind::Style,
        _ if matches!(platform, Platform::Outline | Platform::Aria) => Kind::A11y,
        _ if platform.is_device() && is_device_text => Kind::Text,
        "style" | CSS if differ(style_meaning) => Kind::A11y,
        _ if owner == CSS_RULE => Kind::Style,
        _ if is_a11y(key) || is_behaviour(key) || (key == "type" && is_control) => Kind::A11y,
        "class" | "className" if differ(hiding_classes) => Kind::A11y,
        "class" | "className" => Kind::Style,
        // A component's `style="currency"` is no style.
        _ if style::is_style(key) && (platform.is_host(owner) || !is_bare_text) => Kind::Style,
        _ if owner == COMMENT => Kind::Props,
        _ if (has_text && is_wording(property.unwrap_or(key))) || differ(words) => Kind::A11y,
        _ if property.unwrap_or(key).to_ascii_lowercase().ends_with("color") && is_recoloured() => {
            Kind::Style
        }
        _ if edit
            .path
            .iter()
            .any(|step| matches!(step, Step::Key("colors" | "palette" | "fill" | "stroke")))
            && is_recoloured() =>
        {
            Kind::Style
        }
        _ => Kind::Props,
    }
}

fn hiding_classes(_: Option<&str>, list: Value) -> Vec<String> {
    let classes = list.as_str().unwrap_or_default().split_whitespace();
    let mut hiding: Vec<String> =
        classes.filter(|class| class_hides(class)).map(str::to_owned).collect();
    hiding.sort_unstable();
    hiding
}

/// The declarations in some CSS that hide, disable or say something.
pub fn css_meaning(css: &str) -> Vec<String> {
    let declarations =
        css.split([';', '{', '}']).filter_map(|declaration| declaration.split_once(':'));
    let meaningful = declarations.filter(|(property, value)| style_has_meaning(property, value));
    meaningful.map(|(property, value)| format!("{}:{}", property.trim(), value.trim())).collect()
}

/// The same for a style, or for the value of one `property` in it.
pub fn style_meaning(property: Option<&str>, value: Value) -> Vec<String> {
    match (property, value, value.as_text()) {
        (Some(property), _, Some(text)) if style_has_meaning(property, text) => {
            vec![format!("{property}:{}", text.split(" /* ").next().unwrap_or_default())]
        }
        (Some(_), _, Some(_)) => Vec::new(),
        (None, _, Some(css)) => css_meaning(css),
        (_, Value::List(items), _) => {
            items.iter().flat_map(|&item| style_meaning(property, item)).collect()
        }
        (_, Value::Object(fields), _) => {
            fields.iter().flat_map(|field| style_meaning(Some(field.key), field.value)).collect()
        }
        _ => Vec::new(),
    }
}

/// The texts of the elements inside a prop, and the strings of its fields that hold wording.
fn words(key: Option<&str>, value: Value) -> Vec<String> {
    let of_fields = |fields: Entries| {
        fields.iter().flat_map(|field| words(Some(field.key), field.value)).collect::<Vec<_>>()
    };
    match value {
        Value::String(text) if key.is_some_and(is_wording) => vec![text.to_owned()],
        Value::List(items) => items.iter().flat_map(|&item| words(key, item)).collect(),
        Value::Object(fields) => of_fields(fields),
        Value::Element(node) => {
            let inside = node.children.iter().flat_map(|&child| match child {
                Child::Text(text) => vec![text.to_owned()],
                Child::Node(node) => words(None, Value::Element(node)),
            });
            of_fields(node.props).into_iter().chain(inside).collect()
        }
        _ => Vec::new(),
    }
}
