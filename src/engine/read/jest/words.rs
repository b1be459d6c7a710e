//! The words in markup that could not be read as nodes, so that checks do not take its tags and
//! props for something that a user sees.

use crate::engine::tree::{Arena, Value};

/// A list of the texts between the tags; or the entry as one string, if it has no tags.
pub fn of<'a>(arena: &'a Arena, body: &'a str) -> Value<'a> {
    if !body.lines().any(|line| starts_tag(line.trim_start().trim_start_matches('"'))) {
        return Value::String(body);
    }
    let (mut words, mut lines, mut has_begun) = (Vec::new(), body.lines(), false);
    while let Some(line) = lines.next() {
        let content = line.trim_start();
        // CSS or a value may come before the first tag.
        has_begun |= starts_tag(content.trim_start_matches('"'));
        if starts_tag(content) && !content.contains('>') {
            // The props end at the first bracket that is indented as the tag is.
            let margin = &line[..line.len() - content.len()];
            lines.find(|line| matches!(line.strip_prefix(margin), Some(">" | "/>" | "/>,")));
        } else if has_begun {
            let texts = content.split('<').map(|part| part.rsplit('>').next().unwrap_or(part));
            let texts = texts.map(|text| text.trim().trim_matches('"'));
            words.extend(texts.filter(|text| !text.is_empty()).map(Value::String));
        }
    }
    Value::List(arena.alloc_slice_copy(&words))
}

fn starts_tag(text: &str) -> bool {
    text.strip_prefix('<').is_some_and(|name| name.starts_with(char::is_alphabetic))
}
