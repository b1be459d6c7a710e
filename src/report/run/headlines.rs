//! One sentence for all the changes of a group.

use std::collections::{HashMap, HashSet};

use crate::engine::css::unprefixed;
use crate::engine::diff::Op;
use crate::engine::words::count;
use crate::report::sentences::{Parts, Worded, with_owner};

/// About how many characters the list in a headline takes.
const ROOM: usize = 80;

pub fn of(changes: &[&Worded]) -> String {
    // What only comes along with the others is no part of their sentence.
    let is_copy = |change: &Worded| {
        let key = change.parts.key.trim_start_matches(['+', '−', ' ']);
        change.profile.is_minor || unprefixed(key) != key
    };
    let real: Vec<&Worded> = changes.iter().copied().filter(|change| !is_copy(change)).collect();
    let changes = if real.is_empty() { changes } else { &real };
    let first = changes[0];
    if changes.iter().all(|change| change.summary == first.summary) {
        let variants = by_use(changes.iter().filter_map(|change| change.variant.as_deref()));
        return [&first.summary, &*listed(&variants, ROOM)].join(" ").trim_end().to_owned();
    }
    if let [first, rest @ ..] = &rows(changes)[..] {
        let Parts { owner, key, .. } = &changes[0].parts;
        return with_owner(
            owner,
            &format!("{key}, with {} different texts: {first}", 1 + rest.len()),
        );
    }
    if changes.iter().all(|change| change.profile.is_idle_rule) {
        let rules = by_use(changes.iter().map(|change| &*change.summary));
        return format!("{}, and {}", rules[0], count(rules.len() - 1, "more rule"));
    }
    if first.parts.key.is_empty() && first.parts.value.is_empty() {
        return first.sentence();
    }
    let owners = by_use(changes.iter().map(|change| &*change.parts.owner));
    // With several keys, a list of owners would not say which has which.
    let sentences: Vec<String> = changes.iter().map(|change| change.sentence()).collect();
    let sentences = by_use(sentences.iter().map(String::as_str));
    if owners.len() > 1
        && sentences.len() == owners.len()
        && sentences.len() < 4
        && changes.iter().any(|change| change.op != first.op)
    {
        return sentences.join("; ");
    }
    let mut keys: Vec<(&str, Vec<&str>)> = Vec::new();
    let (mut places, bare) = (HashMap::new(), first.parts.value.replace('"', ""));
    for parts in changes.iter().map(|change| &change.parts) {
        let place = *places.entry(&parts.key).or_insert(keys.len());
        keys.resize(keys.len().max(place + 1), (&parts.key, Vec::new()));
        // CSS has a colour bare, and a prop has it in quotes.
        let is_like_first = parts.value.contains('→') && parts.value.replace('"', "") == bare;
        keys[place].1.push(if is_like_first { &first.parts.value } else { &parts.value });
    }
    let keys: Vec<(&str, Vec<&str>)> =
        keys.into_iter().map(|(key, values)| (key, by_use(values.into_iter()))).collect();
    let names: Vec<&str> = keys.iter().map(|(key, _)| *key).filter(|key| !key.is_empty()).collect();
    let told = if keys.iter().all(|(_, values)| *values == keys[0].1)
        && (keys.len() == 1 || keys[0].1.len() == 1)
    {
        format!("{} {}", listed(&names, ROOM), listed(&keys[0].1, ROOM * 3 / 4))
    } else {
        let each: Vec<String> = keys
            .iter()
            .map(|(key, values)| format!("{key} {}", listed(values, ROOM / 3)).trim().to_owned())
            .collect();
        // The keys that have no room for their values are still named.
        let mut room = 3 * ROOM / 2;
        let fits = |told: &&String| {
            room.checked_sub(told.chars().count()).map(|left| room = left).is_some()
        };
        let whole = each.iter().take_while(fits).count().max(1);
        let rest: Vec<&str> =
            keys[whole..].iter().map(|(key, _)| *key).filter(|key| !key.is_empty()).collect();
        match (each[..whole].join("; "), rest.is_empty()) {
            _ if each.len() - whole < 2 => each.join("; "),
            (start, true) => start,
            (start, false) => format!("{start}; also {}", listed(&rest, ROOM)),
        }
    };
    with_owner(&listed(&owners, ROOM / 4), told.trim())
}

/// The words of each different row, if the changes are rows that came or went in one list.
pub fn rows<'c>(changes: &[&'c Worded]) -> Vec<&'c str> {
    let is_row = |change: &&&Worded| {
        change.profile.is_wording
            && matches!(change.op, Op::Inserted | Op::Added | Op::Removed)
            && !change.parts.key.is_empty()
    };
    let (mut known, rows) = (HashSet::new(), changes.iter().filter(is_row));
    let rows: Vec<&str> =
        rows.map(|row| &*row.parts.value).filter(|row| known.insert(*row)).collect();
    if rows.len() > 1 { rows } else { Vec::new() }
}

/// Each once. The commonest says what the change is, and the odd one out comes next.
fn by_use<'t>(all: impl Iterator<Item = &'t str>) -> Vec<&'t str> {
    let mut counts = HashMap::new();
    for (at, text) in all.filter(|text| !text.is_empty()).enumerate() {
        counts.entry(text).or_insert((0, at)).0 += 1;
    }
    let mut texts: Vec<&str> = counts.keys().copied().collect();
    texts.sort_by_key(|text| counts[text]);
    let most = texts.last().map(|text| counts[text].0);
    if let Some(commonest) = texts.iter().position(|text| Some(counts[text].0) == most) {
        texts[..=commonest].rotate_right(1);
    }
    texts
}

fn listed(items: &[&str], mut room: usize) -> String {
    let fits =
        |item: &&&str| room.checked_sub(item.chars().count() + 2).map(|left| room = left).is_some();
    let shown = items.iter().take_while(fits).count().max(1).min(items.len());
    match items.len() - shown {
        0 => items.join(", "),
        more => format!("{} and {more} more", items[..shown].join(", ")),
    }
}
