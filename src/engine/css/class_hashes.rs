//! The class names that CSS-in-JS libraries generate, told from those that people write.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::{Captures, Regex};

pub const PLACEHOLDER: &str = "<css-hash>";

/// In the value of a `class` attribute.
pub fn redact_list(list: &str) -> Cow<'_, str> {
    static CLASS: LazyLock<Regex> = LazyLock::new(|| pattern(r"\S+"));
    // These libraries put a second class beside one that they are known by.
    let is_styled = list.split_whitespace().any(|class| styled_id(class).is_some());
    let is_emotion = list.split_whitespace().any(is_emotion_style);
    CLASS.replace_all(list, |class: &Captures| {
        let class = &class[0];
        let is_companion =
            (is_styled && is_styled_hash(class)) || (is_emotion && is_emotion_target(class));
        if is_companion { PLACEHOLDER.into() } else { redact_class(class) }
    })
}

/// In a selector, or in a stylesheet's text.
pub fn redact_css(css: &str) -> Cow<'_, str> {
    static CLASS: LazyLock<Regex> = LazyLock::new(|| pattern(r"\.([A-Za-z][\w-]*)"));
    CLASS.replace_all(css, |class: &Captures| {
        let is_hash = class[1].contains(char::is_uppercase) && is_styled_hash(&class[1]);
        format!(".{}", if is_hash { PLACEHOLDER.into() } else { redact_class(&class[1]) })
    })
}

fn redact_class(class: &str) -> String {
    // JSS and styled-jsx.
    static COUNTED: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^(?:jss[0-9]+|jsx-[0-9a-f]{8,})$"));
    match styled_id(class) {
        Some(name) => [name, PLACEHOLDER].concat(),
        None if is_emotion_style(class) || COUNTED.is_match(class) => PLACEHOLDER.into(),
        None => class.into(),
    }
}

/// `css-1x2y3z`, with the labels that Emotion adds outside production, or with the word that React
/// Native Web and Ant Design put before the hash. A hash is a 32-bit number in base 36.
fn is_emotion_style(class: &str) -> bool {
    static STYLE: LazyLock<Regex> = LazyLock::new(|| {
        pattern(
            r"^css-(?:(?:view|text|textinput|textHasAncestor|accessibilityImage|dev-only-do-not-override)-)?(1[0-9a-z]{6}|[0-9a-z]{4,6}|0)(-[\w-]+)?$",
        )
    });
    STYLE.captures(class).is_some_and(|parts| {
        let has_component =
            parts.get(2).is_some_and(|label| label.as_str()[1..].starts_with("Mui"));
        has_component || !is_word(parts[1].trim_end_matches(|c: char| c.is_ascii_digit()))
    })
}

/// `e1abc2de0`: the class by which Emotion lets one component select another.
fn is_emotion_target(class: &str) -> bool {
    static TARGET: LazyLock<Regex> = LazyLock::new(|| pattern(r"^e[0-9a-z]{5,7}[0-9]{1,3}$"));
    TARGET.is_match(class)
        && class
            .trim_end_matches(|c: char| c.is_ascii_digit())
            .contains(|c: char| c.is_ascii_digit())
}

/// For the id of a styled component, `sc-bdVaJa` or `Button-sc-1x2y3z-0`, the name before it.
fn styled_id(class: &str) -> Option<&str> {
    static ID: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"^(.*-)?sc-(?:[0-9a-z]{5,8}-[0-9]+|([A-Za-z-]{4,8}))$"));
    let parts = ID.captures(class)?;
    parts
        .get(2)
        .is_none_or(|hash| is_styled_hash(hash.as_str()))
        .then(|| parts.get(1).map_or("", |name| name.as_str()))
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
    let redacted = redact_list(list);
    let pairs = list.split_whitespace().zip(redacted.split_whitespace());
    pairs.filter(|(_, redacted)| *redacted == PLACEHOLDER).map(|(class, _)| class).collect()
}

/// Whether a serializer made this class, by counting those of one entry: `c0`, `emotion-12`.
pub fn is_numbered(class: &str) -> bool {
    let stem = class.trim_end_matches(|c: char| c.is_ascii_digit());
    stem.len() < class.len() && matches!(stem, "c" | "emotion-" | "css-" | "glamor-" | "go")
}
