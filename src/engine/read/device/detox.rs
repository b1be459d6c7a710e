//! Detox on iOS writes its XML with nothing escaped. It starts each tag on a line, which is enough to
//! put the escapes in.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use crate::engine::read::format::regex;

/// A web view's page, which is left as it is; a start tag with attributes; or an end tag.
static TAG: LazyLock<Regex> = LazyLock::new(|| {
    regex(
        r#"(?sm)<!\[CDATA\[.*?\]\]>|^([ \t]*)<([^\s/?!][^\n"]*?) (\w+=".*?)"( ?/?>)(\r?$|<!\[CDATA\[.*?\]\]>)|</([^\n]*?)>\r?$"#,
    )
});
static NEXT_KEY: LazyLock<Regex> = LazyLock::new(|| regex(r#"" (\w+)=""#));

pub fn escaped(xml: &str) -> String {
    // A generic class has brackets in its name. The attribute `class` keeps that.
    let tag = |name: &str| name.replace(|c: char| !c.is_alphanumeric(), "_");
    let mended = TAG.replace_all(xml, |found: &Captures| match (found.get(2), found.get(6)) {
        (Some(name), _) => {
            let (first, values) = found[3].split_once("=\"").unwrap_or_default();
            let keys = std::iter::once(first)
                .chain(NEXT_KEY.captures_iter(values).map(|key| key.extract::<1>().1[0]));
            let pairs = keys
                .zip(NEXT_KEY.split(values))
                .map(|(key, value)| format!(" {key}=\"{}\"", quick_xml::escape::escape(value)));
            format!(
                "{}<{}{}{}{}",
                &found[1],
                tag(name.as_str()),
                pairs.collect::<String>(),
                &found[4],
                &found[5]
            )
        }
        (_, Some(name)) => format!("</{}>", tag(name.as_str())),
        _ => found[0].to_owned(),
    });
    mended.into_owned()
}
