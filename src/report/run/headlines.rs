//! One sentence for all the changes of a group.

use std::collections::HashMap;

use crate::report::sentences::{Worded, with_owner};

/// About how many characters the list in a headline takes.
const ROOM: usize = 80;

pub fn of(changes: &[&Worded]) -> String {
    let first = changes[0];
    if changes.iter().all(|change| change.summary == first.summary) {
        let variants = by_rarity(changes.iter().filter_map(|change| change.variant.as_deref()));
        return [&first.summary, &*listed(&variants, ROOM)].join(" ").trim_end().to_owned();
    }
    if first.parts.key.is_empty() && first.parts.value.is_empty() {
        return first.sentence();
    }
    let owners = by_rarity(changes.iter().map(|change| &*change.parts.owner));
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
        keys.into_iter().map(|(key, values)| (key, by_rarity(values.into_iter()))).collect();
    let names: Vec<&str> = keys.iter().map(|(key, _)| *key).filter(|key| !key.is_empty()).collect();
    let told = if keys.iter().all(|(_, values)| *values == keys[0].1)
        && (keys.len() == 1 || keys[0].1.len() == 1)
    {
        format!("{} {}", listed(&names, ROOM / 2), listed(&keys[0].1, ROOM * 3 / 4))
    } else {
        let each: Vec<String> = keys
            .iter()
            .map(|(key, values)| format!("{key} {}", listed(values, ROOM / 3)).trim().to_owned())
            .collect();
        // The names of all the keys say more than the values of a few.
        if each.concat().chars().count() <= 2 * ROOM || names.len() < 3 {
            each.join("; ")
        } else {
            listed(&names, 2 * ROOM)
        }
    };
    with_owner(&listed(&owners, ROOM / 4), told.trim())
}

/// Each once. The odd one out is the one to look at, so it comes first.
fn by_rarity<'t>(all: impl Iterator<Item = &'t str>) -> Vec<&'t str> {
    let mut counts = HashMap::new();
    for (at, text) in all.filter(|text| !text.is_empty()).enumerate() {
        counts.entry(text).or_insert((0, at)).0 += 1;
    }
    let mut texts: Vec<&str> = counts.keys().copied().collect();
    texts.sort_by_key(|text| counts[text]);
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
