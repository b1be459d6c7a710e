//! A [`Change`] in a reviewer's words.

pub mod effects;
mod parts;

pub use parts::{Parts, with_owner};
use parts::{diff_lines, parts};

use crate::engine::diff::causes::{Profile, sort_of};
use crate::engine::diff::{Change, Destination, GroupId, Kind, Op, Place, Sort, What, Wrapper};
use crate::engine::layout::{Effect, Happening, Looks};
use crate::engine::meaning::{Description, quoting};
use crate::engine::normalise::ids::PLACEHOLDER;
use crate::engine::snapshot::quote;
use crate::engine::tree::text::around_difference;
use crate::engine::words::{clip, count};

/// How many characters of each of two texts a summary shows.
const SHOWN: usize = 60;
/// Longer strings get no hints, so a report does not keep them.
const KEPT_BYTES: usize = 2_000;
const TOP_LEVEL: &str = "the top level";

/// A change as every format shows it, and as a shard's JSON report stores it.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Worded {
    pub kind: Kind,
    pub op: Op,
    /// The group that it is told in, and the one of the changes that equal it.
    pub group: GroupId,
    pub own_group: GroupId,
    pub profile: Profile,
    pub parts: Parts,
    pub ids: [Option<usize>; 2],
    /// What happened, in words that are true of its whole group.
    pub summary: String,
    /// What sets it apart within its group, such as the value of a new style.
    pub variant: Option<String>,
    pub place: String,
    pub path: String,
    pub changes_meaning: bool,
    pub strings: Option<Box<[String; 2]>>,
    pub line: Option<usize>,
    pub row: Option<usize>,
    pub looks: Looks,
    pub effect: Option<Box<Effect>>,
}

impl Worded {
    /// Whether nobody could tell it on a phone, by eye or with a screen reader.
    pub fn is_unnoticed(&self) -> bool {
        self.looks == Looks::Same && !self.changes_meaning
    }

    pub fn new(change: Change) -> Self {
        let Change { kind, op, group, changes_meaning, line, row, ids, .. } = change;
        let (profile, parts) = (Profile::of(&change), parts(&change));
        let (summary, variant, place) = (summary(&change), variant(&change.what), place(&change));
        let strings = change
            .strings()
            .filter(|strings| strings.iter().all(|text| text.len() <= KEPT_BYTES))
            .map(|strings| Box::new(strings.map(str::to_owned)));
        let path = match change.place {
            _ if !change.path.is_empty() => change.path,
            _ => place.clone(),
        };
        Self {
            kind,
            op,
            group,
            own_group: group,
            profile,
            parts,
            ids,
            summary,
            variant,
            place,
            path,
            changes_meaning,
            strings,
            line,
            row,
            looks: change.looks,
            effect: change.effect,
        }
    }

    /// What it does to the screen, where that adds to what its own sentence says.
    pub fn appearance(&self) -> Option<String> {
        match (self.looks, self.effect.as_deref()) {
            (Looks::Same, _) if !self.changes_meaning => Some(effects::LOOKS_THE_SAME.into()),
            (_, Some(effect)) if effect.happening != Happening::NothingMoves => {
                Some(effects::sentence(effect))
            }
            _ => None,
        }
    }

    /// What happened in this one place.
    pub fn sentence(&self) -> String {
        match &self.variant {
            Some(variant) => format!("{} {variant}", self.summary),
            None => self.summary.clone(),
        }
    }
}

fn summary(change: &Change) -> String {
    let came = matches!(change.op, Op::Added | Op::Inserted);
    let sign = if came { "+" } else { "−" };
    match &change.what {
        What::Text { old, new } => arrow(old, new),
        What::Css { old, new } => format!("style: {}", arrow(old, new)),
        What::Split { block, .. } => {
            format!("{} is split into other parts", quoting::excerpt(block, 0))
        }
        What::Type { old, new } => format!("{} becomes {}", clip(old, SHOWN), clip(new, SHOWN)),
        What::Renumbered { .. } => "generated ids are renumbered, and still match up".into(),
        What::Hashes(_) => "generated class names changed:".into(),
        What::Classes { owner, .. }
        | What::Declarations { owner, .. }
        | What::Value { owner, .. } => {
            let Parts { key, value, .. } = parts(change);
            with_owner(owner, [key, value].join(" ").trim())
        }
        What::Rule { .. } | What::Rearranged | What::Written { .. } => {
            let Parts { owner, key, value, .. } = parts(change);
            with_owner(&owner, [key, value].join(" ").trim())
        }
        What::Password => "what is typed into a password field has changed".into(),
        What::Renamed { old, new, .. } => format!("{old} becomes {new}"),
        What::StyleKey { owner, .. } => with_owner(owner, &parts(change).key),
        What::Lines { owner, path, hunks } => {
            let lines = diff_lines(hunks);
            let told = match &lines[..] {
                [] => "the line ends differ".to_owned(),
                [only] => only.clone(),
                [first, rest @ ..] => format!("{first} and {}", count(rest.len(), "more line")),
            };
            with_owner(owner, [path.trim_end_matches("[]"), &told].join(" ").trim())
        }
        What::Block { text, .. } => format!("{sign} {}", quoting::excerpt(text, 0)),
        What::Subtree { node, texts, .. } => {
            subtree(node, texts, if came { "inserted" } else { "removed" })
        }
        What::Moved { node, to } => format!("{node} moves {}", destination(to)),
        What::Reordered { first, ranks, is_reversed } => {
            let how = if *is_reversed { "reversed" } else { "reordered" };
            format!("{} are {how}; now first: {first}", count(ranks.len(), "sibling"))
        }
        What::Wrappers { chain, is_root } => wrappers(change.op, chain, *is_root),
        What::Replaced { old, new } => format!("{} is replaced by {}", sort(old), sort(new)),
    }
}

fn variant(what: &What) -> Option<String> {
    match what {
        What::Hashes(classes) => {
            let [went, came] = [&classes.went, &classes.came].map(|classes| classes.join(" "));
            Some(match (&*went, &*came) {
                ("", only) => format!("+ {only}"),
                (only, "") => format!("− {only}"),
                _ => bare_arrow(&went, &came),
            })
        }
        What::Renumbered { old, new } if !old.contains(PLACEHOLDER) => {
            Some(format!("({})", bare_arrow(old, new)))
        }
        What::Subtree { node: Description::Plain { .. }, traits, .. } if !traits.is_empty() => {
            Some(format!("({traits})"))
        }
        What::StyleKey { value, .. } => Some(value.inline.clone()),
        What::Wrappers { chain, .. } => {
            let styles = chain.iter().flat_map(|wrapper| &wrapper.styles);
            let styles: Vec<&str> = styles.map(|style| &*style.inline).collect();
            (!styles.is_empty()).then(|| format!("style={}", styles.join(" ")))
        }
        _ => None,
    }
}

fn place(change: &Change) -> String {
    match &change.place {
        Place::Root => "the root".into(),
        Place::TopLevel => TOP_LEVEL.into(),
        Place::At(node) | Place::Around(node, 0) => node.to_string(),
        Place::After(sibling) => format!("after {sibling}"),
        Place::Before(sibling) => format!("before {sibling}"),
        Place::Inside(parent) => format!("in {parent}"),
        Place::Around(first, more) => format!("{first} and {}", count(*more, "sibling")),
        Place::InValue if change.path.is_empty() => "the value".into(),
        Place::InValue => change.path.clone(),
    }
}

/// `"old" → "new"`. Long ones are cut down to the part around where they differ.
fn arrow(old: &str, new: &str) -> String {
    around_difference(old, new, SHOWN).map(|text| quote(&text)).join(" → ")
}

fn bare_arrow(old: &str, new: &str) -> String {
    around_difference(old, new, SHOWN).join(" → ")
}

fn subtree(node: &Description, texts: &[String], verb: &str) -> String {
    let described = node.to_string();
    if texts.is_empty() || matches!(texts, [only] if described.contains(only)) {
        return format!("{described} is {verb}");
    }
    let node = match node {
        Description::Plain { kind, is_around: true, .. } => kind,
        // The start of its only text would be told twice.
        _ if texts.len() == 1 && described.ends_with("…\"") => sort_of(node),
        _ => &described,
    };
    let texts: Vec<&str> = texts.iter().map(String::as_str).collect();
    format!("{node} is {verb}, with {}", quoting::list(&texts))
}

fn destination(to: &Destination) -> String {
    let parent = |parent: &Option<Description>| {
        parent.as_ref().map_or(TOP_LEVEL.into(), Description::to_string)
    };
    match to {
        Destination::OtherParent { from, into } => {
            format!("from {} into {}", parent(from), parent(into))
        }
        Destination::Before(next) => format!("to before {next}"),
        Destination::End => "to the end".into(),
    }
}

fn wrappers(op: Op, chain: &[Wrapper], is_root: bool) -> String {
    let name = |wrapper: &Wrapper| match wrapper.bare.inline.trim_matches(['<', '>']) {
        cut if cut.contains('…') && !wrapper.traits.is_empty() => {
            format!("{} ({})", wrapper.kind, wrapper.traits)
        }
        cut if cut.contains('…') => wrapper.kind.clone(),
        whole => whole.to_owned(),
    };
    let names: Vec<String> = chain.iter().map(name).collect();
    let subject = if is_root { "the root is " } else { "" };
    let verb = if op == Op::Wrapped { "wrapped in" } else { "unwrapped from" };
    format!("{subject}{verb} {}", clip(&names.join(" > "), 140))
}

fn sort(sort: &Sort) -> String {
    match sort {
        Sort::Outline => "an outline".into(),
        Sort::View { platform, is_empty: true } => format!("an empty {platform} tree"),
        Sort::View { platform, .. } => format!("a whole {platform} tree"),
        Sort::Value(value) => format!("the plain value {}", value.inline),
        Sort::Text => "text only".into(),
    }
}
