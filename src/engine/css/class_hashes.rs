//! The names that styling libraries generate, told from those that people write.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::LazyLock;

use regex::{Captures, Regex};

pub const PLACEHOLDER: &str = "<css-hash>";

/// How sure a name has to be. Hiding one can pass a test, and grouping two that differ cannot.
#[derive(Clone, Copy, PartialEq)]
pub enum Sureness {
    Likely,
    Sure,
}

/// The names of a library. What `hash` matches is hidden, or all of the name if `is_whole`.
struct Library {
    pattern: &'static str,
    is_whole: bool,
    /// Whether a hash is surely none of a person's words.
    is_sure: fn(&Captures) -> bool,
}

const fn named(pattern: &'static str, is_sure: fn(&Captures) -> bool) -> Library {
    Library { pattern, is_whole: false, is_sure }
}

const STYLED: usize = 0;
const EMOTION: usize = 1;
const EMOTION_TARGET: usize = 2;
const LIBRARIES: [Library; 11] = [
    // styled-components: `sc-bdVaJa`, `Button-sc-1x2y3z-0`.
    named(r"(?:.*-)?(?<hash>sc-(?:[0-9a-z]{5,8}-[0-9]+|(?<letters>[A-Za-z-]{4,8})))", |parts| {
        parts.name("letters").is_none_or(|letters| is_styled_hash(letters.as_str()))
    }),
    // Emotion, with its labels; and with the word that React Native Web or Ant Design puts first.
    Library {
        pattern: concat!(
            r"css-(?:(?:view|text|textinput|textHasAncestor|accessibilityImage|dev-only-do-not-override)-)?",
            r"(?<hash>1[0-9a-z]{6}|[0-9a-z]{4,6}|0)(?<label>-[\w-]+)?"
        ),
        is_whole: true,
        is_sure: |parts| {
            parts.name("label").is_some_and(|label| label.as_str().starts_with("-Mui"))
                || is_no_word(parts)
        },
    },
    // The class by which Emotion lets one component select another.
    named(r"(?<hash>e[0-9a-z]{5,7}[0-9]{1,3})", |_| false),
    // JSS and styled-jsx.
    named(r"(?<hash>jss[0-9]+|jsx-[0-9a-f]{8,})", |_| true),
    named(r"(?:makeStyles-[\w-]+-|go)(?<hash>[0-9]+)", |parts| parts[0].len() > 8),
    // Vite's CSS modules: the name, a hash of the file, and the line of the rule.
    named(r"_[\w-]+_(?<hash>[0-9a-z]{5}_[0-9]+|[0-9a-f]{6})", |_| true),
    // webpack's and Next's CSS modules, and vanilla-extract.
    named(r"[\w-]+__(?<hash>[\w-]{5,10})", is_scrambled),
    named(r"(?:svelte|astro|tss)-(?<hash>[0-9a-z]{5,8})(?:-[\w-]+)?", is_no_word),
    // Angular's animations, and its attributes for a component's styles.
    named(r"(?:ng-tns-c|_ng(?:content|host)-)(?<hash>[0-9a-z-]*[0-9])", |_| true),
    // Vue's attribute for scoped styles.
    named(r"data-v-(?<hash>[0-9a-f]{7,8})", |_| true),
    // Emotion with a key of the app's own, and any other hash after a name.
    named(r"[\w-]*?[_-](?<hash>[0-9a-z]*[0-9][a-z][0-9a-z]*)(?:-[\w-]+)?", |_| false),
];

/// A name with a placeholder for its hash, and the number of its library.
fn hidden(name: &str, sureness: Sureness) -> Option<(String, usize)> {
    static PATTERNS: LazyLock<[Regex; 11]> =
        LazyLock::new(|| LIBRARIES.map(|library| pattern(&format!("^(?:{})$", library.pattern))));
    LIBRARIES.iter().zip(&*PATTERNS).enumerate().find_map(|(number, (library, pattern))| {
        let parts = pattern.captures(name)?;
        let hash = parts.name("hash")?;
        let is_likely = || match number {
            STYLED | EMOTION => true,
            EMOTION_TARGET => is_scrambled(&parts) || is_no_word(&parts),
            _ => hash.len() >= 5 && is_scrambled(&parts),
        };
        ((library.is_sure)(&parts) || (sureness == Sureness::Likely && is_likely())).then(|| {
            let hash = if library.is_whole { 0..name.len() } else { hash.range() };
            ([&name[..hash.start], PLACEHOLDER, &name[hash.end..]].concat(), number)
        })
    })
}

/// One class, or the name of an attribute.
pub fn redact_name(name: &str, sureness: Sureness) -> Cow<'_, str> {
    let may_have_hash = name.contains(['-', '_']) || name.ends_with(|c: char| c.is_ascii_digit());
    may_have_hash
        .then(|| hidden(name, sureness))
        .flatten()
        .map_or(name.into(), |(name, _)| name.into())
}

/// Whether an attribute's name is only there for scoped styles.
pub fn is_scope(attribute: &str) -> bool {
    ["data-v-", "_ng"].iter().any(|start| attribute.starts_with(start))
        && hidden(attribute, Sureness::Sure).is_some()
}

/// In the value of a `class` attribute.
pub fn redact_list(list: &str, sureness: Sureness) -> Cow<'_, str> {
    static CLASS: LazyLock<Regex> = LazyLock::new(|| pattern(r"\S+"));
    let libraries: Vec<usize> =
        list.split_whitespace().filter_map(|class| Some(hidden(class, sureness)?.1)).collect();
    if libraries.is_empty() {
        return list.into();
    }
    // These libraries put a second class beside one that they are known by.
    let is_styled = libraries.contains(&STYLED);
    let is_emotion = libraries.contains(&EMOTION);
    let mut follows_id = false;
    CLASS.replace_all(list, |class: &Captures| {
        let class = &class[0];
        let is_likely = std::mem::replace(&mut follows_id, class.contains("sc-"))
            && sureness == Sureness::Likely
            && (5..=7).contains(&class.len())
            && class.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-');
        let is_companion = (is_styled && (is_likely || is_styled_hash(class)))
            || (is_emotion && is_emotion_target(class));
        if is_companion { PLACEHOLDER.into() } else { redact_name(class, sureness).into_owned() }
    })
}

/// In a selector, or in a stylesheet's text.
pub fn redact_css(css: &str, sureness: Sureness) -> Cow<'_, str> {
    static NAME: LazyLock<Regex> = LazyLock::new(|| pattern(r"([.\[])([A-Za-z_][\w-]*)"));
    NAME.replace_all(css, |parts: &Captures| {
        let is_hash = parts[2].contains(char::is_uppercase) && is_styled_hash(&parts[2]);
        let name = match &parts[1] {
            "[" if !is_scope(&parts[2]) => parts[2].into(),
            _ if is_hash => PLACEHOLDER.into(),
            _ => redact_name(&parts[2], sureness),
        };
        [&parts[1], &name].concat()
    })
}

fn is_no_word(parts: &Captures) -> bool {
    !is_word(parts["hash"].trim_end_matches(|c: char| c.is_ascii_digit()))
}

/// A word has its digits at its end, as `heading2` does, and no capital straight after another.
fn is_scrambled(parts: &Captures) -> bool {
    let hash = parts["hash"].as_bytes();
    hash.windows(2).any(|two| {
        (two[0].is_ascii_digit() && two[1].is_ascii_alphabetic())
            || (two.iter().all(u8::is_ascii_uppercase) && hash.iter().any(u8::is_ascii_lowercase))
    }) && !parts["hash"].split(['-', '_']).any(|part| part.len() > 3 && is_word(part))
}

/// `e1abc2de0`: the class by which Emotion lets one component select another.
fn is_emotion_target(class: &str) -> bool {
    static TARGET: LazyLock<Regex> = LazyLock::new(|| pattern(r"^e[0-9a-z]{5,7}[0-9]{1,3}$"));
    TARGET.is_match(class)
        && class
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .contains(|c: char| c.is_ascii_digit())
}

/// A 32-bit number in the 52 letters, with a dash put into any `ad` to get past ad blockers.
fn is_styled_hash(class: &str) -> bool {
    static WORD: LazyLock<Regex> = LazyLock::new(|| pattern("[A-Z]?[a-z]+|[A-Z]"));
    let letters = ["a-d", "a-D", "A-d", "A-D"]
        .iter()
        .fold(class.to_owned(), |class, ad| class.replace(ad, &ad.replace('-', "")));
    let is_written = || {
        let is_shouted = !letters.contains(char::is_lowercase) && is_word(&letters.to_lowercase());
        is_shouted
            || WORD
                .find_iter(&letters)
                .all(|word| word.len() > 1 && is_word(&word.as_str().to_lowercase()))
    };
    (5..=6).contains(&letters.len())
        && letters.bytes().all(|byte| byte.is_ascii_alphabetic())
        && !is_written()
}

/// Whether letters can be said as English, or are a short form that class names often have. Few
/// hashes can, and such a one is kept: a needless failure is better than a lost class.
fn is_word(letters: &str) -> bool {
    static WORD: LazyLock<Regex> = LazyLock::new(|| {
        let start = "(?:[bcdfghjklmnpqrstvwyz]|[bcfgps]l|[bcdfgptw]r|[cpstw]h|s[ckmnptw]|s[cpt]r|spl|thr|tw|qu|kn)?";
        let end = "(?:[bcdfgklmnprstvwxz]|ck|[cflnprsx]t|gh|ght|[lnr]d|[lmrs]p|[lnrs]k|[lr][fm]|mb|ng|\
                   r[bcglnv]|n[cs]|[lnrt]?ch|[nrd]?th|sh|dg|gn|ff|ll|ss|dd|mpt)?";
        let short =
            "btn|bg|img|txt|xs|sm|md|lg|xl|xxl|ltr|rtl|js|css|svg|msg|lbl|tbl|hdr|ftr|src|ctrl|dlg";
        pattern(&format!("^(?:{short}|{start}[aeiouy]{{1,2}}{end}s?)+$"))
    });
    WORD.is_match(letters)
}

fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the pattern is valid")
}

/// The classes of a list that are nothing but a hash of their styles.
pub fn hashes_in(list: &str) -> Vec<&str> {
    // Compiling the patterns takes longer than reading most trees.
    if !list.contains("css-") && !list.contains("sc-") && !list.contains("js") {
        return Vec::new();
    }
    let redacted = redact_list(list, Sureness::Sure);
    let pairs = list.split_whitespace().zip(redacted.split_whitespace());
    pairs.filter(|(_, redacted)| *redacted == PLACEHOLDER).map(|(class, _)| class).collect()
}

/// Whether a serializer made this class, by counting those of one entry: `c0`, `emotion-12`.
pub fn is_numbered(class: &str) -> bool {
    let stem = class.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.len() < class.len() && matches!(stem, "c" | "emotion-" | "css-" | "glamor-" | "go")
}

/// The classes of an entry that its serializer made, under a name that the project chose. They are
/// counted or have a hash, and a rule of the entry's own `css` starts with one.
pub fn serializers_own<'c>(classes: &HashSet<&'c str>, css: &str) -> HashSet<&'c str> {
    static HASHED: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"^(?<key>[a-z]+)-(?<hash>1[0-9a-z]{6}|[0-9a-z]{4,6}|0)(?:-[\w-]+)?$")
    });
    fn stem(class: &str) -> Option<&str> {
        Some(class.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|stem| *stem != class)
    }
    let ends = |c: char| !c.is_alphanumeric() && c != '-' && c != '_';
    let firsts = css.lines().filter_map(|line| line.strip_prefix('.')?.split(ends).next());
    let firsts: HashSet<&str> = firsts.collect();
    let stems: HashSet<&str> = firsts.iter().filter_map(|class| stem(class)).collect();
    // One hash that is no word shows Emotion's key, and then all that are built like it are its own.
    let hashed = firsts.iter().filter_map(|class| HASHED.captures(class));
    let hashed = hashed.filter(|parts| {
        let has_digits = parts["hash"].matches(|c: char| c.is_ascii_digit()).count() > 2;
        parts["hash"].len() > 4 && (has_digits || is_no_word(parts))
    });
    let keys: HashSet<String> = hashed.map(|parts| parts["key"].to_owned()).collect();
    let is_own = |class: &&str| {
        stem(class).is_some_and(|stem| stems.contains(stem))
            || (!keys.is_empty()
                && hidden(class, Sureness::Likely).is_some_and(|it| it.1 == EMOTION_TARGET))
            || HASHED.captures(class).is_some_and(|parts| {
                keys.contains(&parts["key"]) && (firsts.contains(class) || is_no_word(&parts))
            })
    };
    classes.iter().copied().filter(is_own).collect()
}
