//! Seeded edits of what real runners printed: each one fails, or names its rule.

use fastrand::Rng;

use crate::engine::diff::{Choice, Extras, GroupId};
use crate::engine::entry::Judge;
use crate::engine::tree::Arena;
use crate::{Config, Tree};

const FILES: [&str; 3] = [
    include_str!("../../js/example/__snapshots__/sign-in.test.js.snap"),
    include_str!("../../js/example/__snapshots__/web.test.js.snap"),
    include_str!("../../js/example/__snapshots__/widgets.test.js.snap"),
];
const BODIES: [&str; 4] = [
    ".c0,\n.c1 {\n  color: red;\n}\n\n<p\n  class=\"c0 c1\"\n>\n  a &lt; b\n</p>",
    "\"<ul class=\"a b\">\n  <!--v-if-->\n  <li id='x' hidden>One &amp; two</li>\n  <br>\n</ul>\"",
    "Object {\n  \"a\": Map {\n    \"k\" => Array [\n      0.5,\n      NaN,\n    ],\n  },\n  \"b\": [Function],\n}",
    "<x-card>\n  #shadow-root\n    <slot />\n    Total\n  <!---->\n  <b>\n    5\n  </b>\n</x-card>",
];

fn bodies() -> Vec<&'static str> {
    let entries = FILES.iter().flat_map(|file| file.split("`] = `\n").skip(1));
    entries.map(|entry| entry.split("\n`;").next().unwrap()).chain(BODIES).collect()
}

fn edit(body: &str, dice: &mut Rng) -> String {
    let mut lines: Vec<String> = body.split('\n').map(str::to_owned).collect();
    let at = dice.usize(..lines.len());
    let column = lines[at].floor_char_boundary(dice.usize(..=lines[at].len()));
    match dice.u8(..5) {
        0 => drop(lines.remove(at)),
        1 => lines.insert(at, lines[at].clone()),
        2 => lines.swap(at, at.saturating_sub(1)),
        3 if column < lines[at].len() => drop(lines[at].remove(column)),
        _ => lines[at]
            .insert(column, dice.choice("x7 \",<>/{}=-".chars().collect::<Vec<_>>()).unwrap()),
    }
    lines.join("\n")
}

#[test]
fn any_edit_to_a_printed_snapshot_fails_or_names_its_excuse() {
    let names = "layout syntax dialect escapes prop-order text-split empty-children comments handler-name \
                 undefined style-array empty-style unicode float-noise react-ids class-order password css-rules css-names slots";
    let every_rule =
        format!("[[snapshot]]\nstrict = {:?}", names.split_whitespace().collect::<Vec<_>>());
    let configs = [Config::default(), Config::parse(&every_rule).unwrap()];
    let (bodies, mut dice, mut excused) = (bodies(), Rng::with_seed(11), 0);
    for round in 0..std::env::var("EDIT_ROUNDS").map_or(900, |rounds| rounds.parse().unwrap()) {
        let body = if round % 3 == 0 {
            bodies[round / 3 % bodies.len()]
        } else {
            BODIES[round % BODIES.len()]
        };
        let edited = edit(body, &mut dice);
        let [usual, strict] = configs.each_ref().map(|config| {
            let [old, new] = [body, &edited].map(|body| {
                Tree::read_with(
                    format!("// Jest Snapshot v1\nexports[`a`] = `\n{body}\n`;"),
                    "",
                    config,
                )
                .unwrap()
            });
            new.compare(&old).unwrap()
        });
        assert_eq!(usual.ignored().is_empty(), !usual.passed() || edited == body, "{edited}");
        assert_eq!(strict.passed(), edited == body, "{:?}: {edited}", strict.ignored());
        excused += usize::from(!usual.ignored().is_empty());
    }
    assert!(excused > 20, "only {excused} edits tried the rules");
}

#[test]
fn accepting_one_group_of_an_entry_brings_no_other_change() {
    let config = crate::engine::config::Config::default();
    let judge = Judge { config: &config, name: "a" };
    let groups = |old: &str, new: &str| -> Vec<GroupId> {
        let arena = Arena::new();
        if judge.views(&arena, old, new).unwrap().is_some_and(|pair| pair.is_equal()) {
            return Vec::new();
        }
        let found = judge.failure(&arena, old, new).unwrap().difference(
            &arena,
            None,
            Extras::default(),
            None,
        );
        found.iter().flat_map(|found| &found.changes).map(|change| change.group).collect()
    };
    let (bodies, mut dice, mut parted) = (bodies(), Rng::with_seed(12), 0);
    for round in 0..400 {
        let old = bodies[round % bodies.len()];
        let new = edit(&edit(old, &mut dice), &mut dice);
        let Some(&chosen) = dice.choice(&groups(old, &new)) else { continue };
        let choice = Choice { groups: [chosen].into(), ..Choice::default() };
        let accepted = judge.accept(old, &new, &choice).unwrap();
        assert!(groups(old, &accepted).iter().all(|&group| group == chosen), "{new}");
        parted += usize::from(accepted != old && accepted != new);
    }
    assert!(parted > 10, "only {parted} entries were accepted in part");
}
