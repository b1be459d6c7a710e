//! What the targets in `targets/` run. It is no part of the binary.

use crate::engine::audit::baseline::Baseline;
use crate::engine::audit::{self, Audit};
use crate::engine::compare::Pair;
use crate::engine::layout::Stage;
use crate::engine::meaning::Subject;
use crate::engine::normalise::{Rules, normalise};
use crate::engine::read::{self, InputFormat};
use crate::engine::select::{Selector, Usage, suggest};
use crate::engine::settings::file::TomlFile;
use crate::engine::spec::Spec;
use crate::engine::tree::{Arena, Level, Tree};
use crate::engine::{diff, snapshot};

const LEVELS: [Level; 3] = [Level::Full, Level::Outline, Level::Text];

fn trees<'a>(arena: &'a Arena, bytes: &'a [u8], format: Option<InputFormat>) -> Vec<Tree<'a>> {
    let options = read::Options {
        format,
        extension: if bytes.starts_with(b"// ") { "tsx" } else { "" },
        ..Default::default()
    };
    let document = read::read(arena, bytes, options);
    document.into_iter().flat_map(|document| document.trees).map(|found| found.tree).collect()
}

fn at<'a>(arena: &'a Arena, tree: Tree<'a>, level: Level) -> Tree<'a> {
    normalise(arena, tree, &Rules { level: Some(level), ..Rules::default() })
        .expect("no rule can refuse it")
}

/// The bytes before and after the first line that is only `%%`.
fn halves(bytes: &[u8]) -> (&[u8], &[u8]) {
    memchr::memmem::find(bytes, b"\n%%\n")
        .map_or((bytes, &[]), |at| (&bytes[..at], &bytes[at + 4..]))
}

/// Any file, in any format: whatever is read can be stored, and parses back.
pub fn readers(bytes: &[u8]) {
    let arena = Arena::new();
    let forced = InputFormat::ALL.get(bytes.len() % 32).copied();
    for tree in trees(&arena, bytes, forced) {
        for level in LEVELS {
            let (tree, mut text) = (at(&arena, tree, level), String::new());
            snapshot::print(tree, snapshot::Options::default(), &mut text);
            assert_eq!(
                snapshot::parse(&arena, &text).map(|parsed| parsed.tree),
                Ok(tree),
                "{text}"
            );
        }
    }
}

/// Two entries of a `.snap` file. One that is understood is printed as it was written, and the two
/// are equal only if their texts are, or under a named rule.
pub fn printer(bytes: &[u8]) {
    let (arena, (old, new)) = (Arena::new(), halves(bytes));
    let (Ok(old), Ok(new)) = (str::from_utf8(old), str::from_utf8(new)) else { return };
    let (Ok(old), Ok(new)) = (read::entry(&arena, old, false), read::entry(&arena, new, false))
    else {
        return;
    };
    for entry in [&old, &new].into_iter().filter(|entry| entry.is_understood) {
        assert_eq!(
            read::Literal::of_entry(&arena, entry.source).map(|literal| literal.print()).as_deref(),
            Some(entry.source)
        );
    }
    let rules = Rules::default();
    let pair =
        Pair::of_inputs(&arena, [(&old, &rules), (&new, &rules)]).expect("no rule can refuse it");
    assert_eq!(pair.ignored.is_empty(), !pair.is_equal() || old.source == new.source);
}

/// A spec or a selector, and a tree to run it on.
pub fn selectors(bytes: &[u8]) {
    let (arena, (written, file)) = (Arena::new(), halves(bytes));
    let written = String::from_utf8_lossy(written);
    let (toml, mut spec) = (TomlFile::new("spec".as_ref(), &written), Spec::default());
    spec.add(&toml, toml.table().ok().and_then(|mut table| table.remove("check")));
    let selector = Selector::parse("--select", &written, Usage::HAS, &mut Vec::new());
    let document = read::read(&arena, file, read::Options::default());
    for found in document.into_iter().flat_map(|document| document.trees) {
        let subject = Subject::new(&arena, found, &Default::default(), &Default::default());
        spec.checks.iter().for_each(|check| drop(check.run(&subject, &Rules::default())));
        let Some(scene) = subject.whole.scene() else { continue };
        selector.iter().for_each(|selector| drop(selector.expect(scene, false, selector.count)));
        for (_, suggested) in suggest::all(scene) {
            Selector::parse("--select", &suggested, Usage::HAS, &mut Vec::new())
                .expect("a suggestion can be pasted");
        }
    }
}

/// A baseline, and a tree to run the rules on.
pub fn audits(bytes: &[u8]) {
    let (arena, (baseline, file)) = (Arena::new(), halves(bytes));
    drop(Baseline::parse("baseline".as_ref(), &String::from_utf8_lossy(baseline)));
    let settings = audit::Settings::default();
    let audit = Audit::default();
    let document = read::read(&arena, file, read::Options::default());
    for found in document.into_iter().flat_map(|document| document.trees) {
        let subject = Subject::new(&arena, found, &Default::default(), &Default::default());
        audit.judge(&settings, "tree", &subject, &Rules::default());
    }
}

/// Two trees: all of the changes give the second, none give the first, and some lead to the second.
pub fn diffs(bytes: &[u8]) {
    let (arena, (old, new)) = (Arena::new(), halves(bytes));
    let (Some(old), Some(new)) = (trees(&arena, old, None).pop(), trees(&arena, new, None).pop())
    else {
        return;
    };
    for level in LEVELS {
        let (old, new) = (at(&arena, old, level), at(&arena, new, level));
        let detail = diff::Extras {
            max_lines: Some(20),
            side_by_side: true,
            sketch: true,
            line_numbers: true,
        };
        let changes = diff::compare(
            &arena,
            [old, new],
            None,
            None,
            detail,
            Some(Stage { screens: &Default::default(), settings: &Default::default() }),
        )
        .map(|difference| difference.changes.len());
        assert_eq!(changes.map(|count| count > 0), (old != new).then_some(true));
        assert_eq!(accept(&arena, old, new, |_| true), new);
        assert_eq!(accept(&arena, old, new, |_| false), old);
        let mut coins = bytes.iter().rev().cycle();
        let part = accept(&arena, old, new, |_| coins.next().is_some_and(|coin| coin % 2 == 0));
        assert_eq!(accept(&arena, part, new, |_| true), new);
    }
}

/// `old` with the changes that `is_taken` picks.
pub(crate) fn accept<'a>(
    arena: &'a Arena,
    old: Tree<'a>,
    new: Tree<'a>,
    is_taken: impl FnMut(&diff::Change) -> bool,
) -> Tree<'a> {
    if old == new {
        return old;
    }
    let edits = diff::Edits::new(arena, old, new);
    edits.apply(&edits.changes().iter().map(is_taken).collect::<Vec<_>>())
}

/// cargo-fuzz runs outside CI, so this keeps the targets compiling, and their claims true of a seed.
#[test]
fn the_targets_hold_for_a_real_render() {
    let file = |path: &str| {
        std::fs::read(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap()
    };
    let tree = file("fixtures/sign-in/error.json");
    let after = |path| [&file(path)[..], b"\n%%\n", &tree].concat();
    assert_eq!(trees(&Arena::new(), halves(&after("treecheck.toml")).1, None).len(), 1);
    readers(&tree);
    printer(b"<p>\n  a\n  b\n</p>\n%%\n<p>\n  ab\n</p>");
    selectors(&after("treecheck.toml"));
    audits(&after("tests/released/v1/treecheck.baseline"));
    diffs(&after("fixtures/sign-in/blank.json"));
}
