//! [`Parts`]: a change in pieces, which are joined for one change or for several.

use std::collections::HashSet;

use super::{SHOWN, arrow, bare_arrow, destination};
use crate::engine::css::{plainly_spelt, swapped_colour};
use crate::engine::diff::causes::sort_of;
use crate::engine::diff::{Aspect, Change, Op, OwnedValue, What};
use crate::engine::meaning::quoting::{self, LISTED};
use crate::engine::meaning::{Description, is_wording};
use crate::engine::tree::CSS;
use crate::engine::words::clip;

const NO_EFFECT: &str = "CSS with no effect here";

/// The pieces from which a sentence for several different changes is made.
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Parts {
    /// The type of its node.
    pub owner: String,
    /// What like changes share, such as `+ color` or `wrapped in View`.
    pub key: String,
    pub value: String,
    /// The lines that its sentence has no room for.
    pub lines: Vec<String>,
}

pub fn with_owner(owner: &str, told: &str) -> String {
    if owner.is_empty() { told.to_owned() } else { format!("{owner}: {told}") }
}

pub fn parts(change: &Change) -> Parts {
    let came = matches!(change.op, Op::Added | Op::Inserted);
    let sign = if came { "+" } else { "−" };
    let of = |owner: &str, key: String, value: String| Parts {
        owner: owner.to_owned(),
        key,
        value,
        lines: Vec::new(),
    };
    match &change.what {
        What::Value { owner, path, old, new } => {
            let (key, value) =
                value(change.op, path, !owner.is_empty(), old.as_ref(), new.as_ref());
            let text = new
                .as_ref()
                .or(old.as_ref())
                .and_then(|value| value.text.as_deref())
                .filter(|_| change.op != Op::Changed);
            let lines = text.filter(|text| text.contains('\n')).map(|text| {
                diff_lines(&[[came, !came].map(|is_other| {
                    if is_other { Vec::new() } else { text.lines().map(str::to_owned).collect() }
                })])
            });
            Parts { lines: lines.unwrap_or_default(), ..of(owner, key, value) }
        }
        What::StyleKey { owner, key, value } => {
            of(owner, format!("{sign} {key}"), value.inline.clone())
        }
        What::Declarations { owner, changed } => {
            let (key, value) = match &changed[..] {
                [] => ("the style is spelt otherwise".to_owned(), String::new()),
                [only] => declaration(only),
                all => ("style".to_owned(), declarations(all)),
            };
            of(owner, key, value)
        }
        What::Rule { selector, changed } => of(
            NO_EFFECT,
            clip(selector, SHOWN).into_owned(),
            format!("{{ {} }}", declarations(changed)),
        ),
        What::Rearranged => {
            of(NO_EFFECT, "rules are in another order, or shared otherwise".into(), String::new())
        }
        What::Written { owner, aspect, old, new } => match aspect {
            Aspect::Whitespace => of(owner, "white space".into(), arrow(old, new)),
            Aspect::Syntax => of(owner, "is written otherwise:".into(), arrow(old, new)),
            Aspect::Layers => of(
                owner,
                "is the same, but written otherwise:".into(),
                match (&**old, &**new) {
                    ("", only) => format!("+ {only}"),
                    (only, "") => format!("− {only}"),
                    _ => bare_arrow(old, new),
                },
            ),
            Aspect::Strings => of(owner, "children".into(), format!("{old} → {new}")),
        },
        What::Classes { owner, classes } => {
            let came = classes.came.iter().map(|class| format!("+ .{class}"));
            let went = classes.went.iter().map(|class| format!("− .{class}"));
            of(
                owner,
                String::new(),
                clip(&came.chain(went).collect::<Vec<_>>().join(" "), 2 * SHOWN).into_owned(),
            )
        }
        What::Renamed { old, new, .. } => {
            of("", "props are renamed:".into(), format!("{old} → {new}"))
        }
        What::Lines { hunks, .. } => {
            Parts { lines: diff_lines(hunks).into_iter().skip(1).collect(), ..Parts::default() }
        }
        What::Subtree { node, texts, .. } => {
            let key = format!("{} is {}", sort_of(node), if came { "inserted" } else { "removed" });
            let says = match node {
                _ if !texts.is_empty() => {
                    quoting::list(&texts.iter().map(String::as_str).collect::<Vec<_>>())
                }
                Description::Named { name, .. } => quoting::list(&[name]),
                _ => String::new(),
            };
            let rest =
                texts.get(LISTED..).unwrap_or_default().chunks(LISTED).map(|texts| {
                    quoting::list(&texts.iter().map(String::as_str).collect::<Vec<_>>())
                });
            Parts { lines: rest.collect(), ..of("", key, says) }
        }
        What::Moved { node, to } => of("", format!("{} moves", sort_of(node)), destination(to)),
        What::Reordered { first, .. } => {
            of("", format!("siblings are reordered around {}", sort_of(first)), String::new())
        }
        What::Split { .. } => of("", "texts are split into other parts".into(), String::new()),
        What::Wrappers { chain, .. } => {
            let kinds: Vec<&str> = chain.iter().map(|wrapper| &*wrapper.kind).collect();
            of(
                "",
                format!(
                    "{} {}",
                    if change.op == Op::Wrapped { "wrapped in" } else { "unwrapped from" },
                    kinds.join(" > ")
                ),
                String::new(),
            )
        }
        _ => Parts::default(),
    }
}

fn spelling(old: &str, new: &str) -> &'static str {
    if plainly_spelt(old) == plainly_spelt(new) { " (the same value)" } else { "" }
}

/// A property with its old value and its new one.
type Declaration = (String, [Option<String>; 2]);

fn declaration((key, values): &Declaration) -> (String, String) {
    match values {
        [Some(old), Some(new)] => {
            let [old, new] = swapped_colour(old, new).unwrap_or([old, new]);
            (key.clone(), bare_arrow(old, new))
        }
        [None, Some(new)] => (format!("+ {key}"), clip(new, SHOWN).into_owned()),
        [old, None] => {
            (format!("− {key}"), clip(old.as_deref().unwrap_or_default(), SHOWN).into_owned())
        }
    }
}

fn declarations(all: &[Declaration]) -> String {
    let each = all.iter().map(declaration).map(|(key, value)| format!("{key} {value}"));
    each.collect::<Vec<_>>().join("; ")
}

/// A line that gives way to a like one is told beside it. Blank lines and indentation are told only
/// where nothing else differs.
pub fn diff_lines(hunks: &[[Vec<String>; 2]]) -> Vec<String> {
    let mut lines = Vec::new();
    for is_exact in [false, true] {
        for [went, came] in hunks {
            let tidy = |lines: &'_ [String]| {
                lines
                    .iter()
                    .map(|line| if is_exact { line } else { line.trim() }.to_owned())
                    .filter(|line| is_exact || !line.is_empty())
                    .collect::<Vec<_>>()
            };
            let (went, came) = (tidy(went), tidy(came));
            if went.len() == came.len() {
                lines.extend(
                    went.iter()
                        .zip(&came)
                        .filter(|(old, new)| old != new)
                        .map(|(old, new)| arrow(old, new)),
                );
                continue;
            }
            let (olds, news): (HashSet<_>, HashSet<_>) =
                (went.iter().collect(), came.iter().collect());
            let shown = |sign: &str, line: &String| {
                if line.is_empty() {
                    format!("{sign} an empty line")
                } else if is_exact {
                    format!("{sign} {}", quoting::excerpt(line, 0))
                } else {
                    format!("{sign} {}", clip(line, 2 * SHOWN))
                }
            };
            lines.extend(
                came.iter()
                    .filter(|line| is_exact || !olds.contains(line))
                    .map(|line| shown("+", line)),
            );
            lines.extend(
                went.iter()
                    .filter(|line| is_exact || !news.contains(line))
                    .map(|line| shown("−", line)),
            );
        }
        if !lines.is_empty() {
            break;
        }
    }
    lines
}

/// The name of what changed, with its sign, and its values.
fn value(
    op: Op,
    path: &str,
    is_prop: bool,
    old: Option<&OwnedValue>,
    new: Option<&OwnedValue>,
) -> (String, String) {
    let inside = |prop| {
        path.strip_prefix(prop)
            .filter(|rest: &&str| is_prop && rest.starts_with(['.', '[']))
            .map(|rest| rest.strip_prefix('.').unwrap_or(rest))
    };
    let in_css = inside(CSS).map(|rest| match rest.rsplit_once('.') {
        Some((condition, property)) if !property.contains([' ', ')', ':']) => {
            format!("{property} on {condition}")
        }
        _ => rest.to_owned(),
    });
    let name = in_css.as_deref().or(inside("style")).unwrap_or(path).trim_end_matches("[]");
    // The end of a long path says what changed.
    let name = name
        .char_indices()
        .nth_back(SHOWN)
        .map_or_else(|| name.to_owned(), |(at, _)| format!("…{}", &name[at..]));
    match (old, new) {
        _ if op == Op::Reordered => (name, "is in another order".into()),
        (Some(old), Some(new)) => match (&old.text, &new.text) {
            (Some(was), Some(is)) if in_css.is_some() => {
                let [was, is] = swapped_colour(was, is).unwrap_or([was, is]);
                (name, bare_arrow(was, is) + spelling(was, is))
            }
            (Some(was), Some(is)) if old.is_string && new.is_string => {
                let [was, is] = swapped_colour(was, is)
                    .filter(|_| inside("style").is_some())
                    .unwrap_or([was, is]);
                (
                    name,
                    arrow(was, is)
                        + if is_prop && !is_wording(path) { spelling(was, is) } else { "" },
                )
            }
            _ => (name, format!("{} → {}", old.inline, new.inline)),
        },
        (None, Some(new)) => (format!("+ {name}").trim().to_owned(), new.inline.clone()),
        (old, None) => (
            format!("− {name}").trim().to_owned(),
            old.map(|old| old.inline.clone()).unwrap_or_default(),
        ),
    }
}
