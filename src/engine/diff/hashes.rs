//! Changes to class names, and the generated hashes among them.

/// The classes that went and the classes that came.
pub fn class_delta<'t>(old: &'t str, new: &'t str) -> [Vec<&'t str>; 2] {
    [(old, new), (new, old)].map(|(own, other)| {
        let other: std::collections::HashSet<&str> = other.split_whitespace().collect();
        own.split_whitespace().filter(|class| !other.contains(class)).collect()
    })
}

/// Whether two lists of classes, or two selectors, differ only in generated hashes.
pub fn only_hashes_differ(old: &str, new: &str, is_selector: bool) -> bool {
    let (olds, news): (Vec<_>, Vec<_>) =
        (old.split_whitespace().collect(), new.split_whitespace().collect());
    let is_hash = |class: &str| {
        (5..=7).contains(&class.replace('-', "").len())
            && class.bytes().all(|b| b.is_ascii_alphabetic() || b == b'-')
    };
    // styled-components puts the class of a component's styles straight after its id.
    let follows_id = |at: usize| {
        at > 0 && olds[at - 1].contains("sc-") && is_hash(olds[at]) && is_hash(news[at])
    };
    olds != news
        && olds.len() == news.len()
        && (0..olds.len())
            .all(|at| follows_id(at) || only_parts_differ(olds[at], news[at], is_selector))
}

/// Whether each part that differs between two class names is a hash.
fn only_parts_differ<'c>(old: &'c str, new: &'c str, is_selector: bool) -> bool {
    // CSS modules in Vite: the name, a hash of the file, and the line of the rule.
    let module = |class: &'c str| {
        let [line, hash, name] = class
            .trim_start_matches('.')
            .strip_prefix('_')?
            .rsplitn(3, '_')
            .collect::<Vec<_>>()[..]
        else {
            return None;
        };
        (line.parse::<u32>().is_ok() && (5..=6).contains(&hash.len())).then_some(name)
    };
    if module(old).is_some() && module(old) == module(new) {
        return true;
    }
    let parts = |text| str::split_inclusive(text, |c: char| !c.is_ascii_alphanumeric());
    let (mut before, mut olds, mut news) = (String::new(), parts(old), parts(new));
    loop {
        let (old, new) = match (olds.next(), news.next()) {
            (Some(old), Some(new)) => (old, new),
            (old, new) => return old.is_none() && new.is_none(),
        };
        let [old_word, new_word] =
            [old, new].map(|part| part.trim_end_matches(|c: char| !c.is_ascii_alphanumeric()));
        let is_same_joint = old[old_word.len()..] == new[new_word.len()..];
        if old != new && !(is_same_joint && are_hashes(&before, [old_word, new_word], is_selector))
        {
            return false;
        }
        before.push_str(old);
    }
}

fn are_hashes(before: &str, words: [&str; 2], is_selector: bool) -> bool {
    let all = |test: fn(&str) -> bool| words.into_iter().all(test);
    let is_letters = all(|word| {
        (5..=7).contains(&word.len()) && word.bytes().all(|byte| byte.is_ascii_alphabetic())
    });
    let is_mixed = |word: &str| word.bytes().skip(1).any(|byte| byte.is_ascii_uppercase());
    // A word has its digits at its end, as `heading2` does.
    let is_scrambled = |word: &str| {
        word.trim_end_matches(|c: char| c.is_ascii_digit()).contains(|c: char| c.is_ascii_digit())
    };
    let has_prefix = ["css-", "sc-", "jsx-", "svelte-", "astro-", "tss-", "___"]
        .iter()
        .any(|prefix| before.ends_with(prefix));
    let is_counter = all(|word| {
        ["jss", "go"].iter().any(|start| {
            word.strip_prefix(start).is_some_and(|number| number.parse::<u64>().is_ok())
        })
    }) || (before.starts_with("makeStyles-")
        && all(|word| word.parse::<u32>().is_ok()));
    let is_long = all(|word| word.len() >= 5);
    is_counter
        || (is_letters && is_selector && before.ends_with('.') && words.into_iter().any(is_mixed))
        || (is_long
            && (has_prefix
                || (before.ends_with(['_', '-']) && words.into_iter().any(is_scrambled))
                || (words[0].len() == words[1].len() && words.into_iter().all(is_scrambled))))
}
