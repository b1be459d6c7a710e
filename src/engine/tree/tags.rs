//! What the type of a node says about it, in HTML and in React Native.

use super::{COMMENT, SHADOW_ROOT, STYLESHEET};

/// Elements that a browser lays out apart from the text around them.
pub fn is_block_tag(tag: &str) -> bool {
    matches!(
        tag,
        "address"
            | "article"
            | "aside"
            | "blockquote"
            | "body"
            | "caption"
            | "center"
            | "col"
            | "colgroup"
            | "dd"
            | "details"
            | "dialog"
            | "div"
            | "dl"
            | "dt"
            | "fieldset"
            | "figcaption"
            | "figure"
            | "footer"
            | "form"
            | "h1"
            | "h2"
            | "h3"
            | "h4"
            | "h5"
            | "h6"
            | "header"
            | "hgroup"
            | "hr"
            | "html"
            | "legend"
            | "li"
            | "main"
            | "menu"
            | "nav"
            | "ol"
            | "optgroup"
            | "option"
            | "p"
            | "pre"
            | "search"
            | "section"
            | "summary"
            | "table"
            | "tbody"
            | "td"
            | "tfoot"
            | "th"
            | "thead"
            | "tr"
            | "ul"
    ) || (is_never_shown(tag) && !matches!(tag, "rp" | COMMENT | super::UNSLOTTED))
}

/// Inline elements whose content is a box of its own, and no part of the sentence around them.
pub fn is_box_tag(tag: &str) -> bool {
    matches!(
        tag,
        "audio"
            | "button"
            | "canvas"
            | "datalist"
            | "iframe"
            | "input"
            | "meter"
            | "object"
            | "progress"
            | "select"
            | "text"
            | "textarea"
            | "video"
    )
}

pub fn is_never_shown(tag: &str) -> bool {
    matches!(tag, "head" | "link" | "meta" | "script" | "style" | "template" | "title" | "desc")
        || matches!(tag, "datalist" | "noembed" | "noframes" | "noscript" | "rp")
        || matches!(tag, STYLESHEET | COMMENT | super::UNSLOTTED)
}

pub fn is_html_tag(tag: &str) -> bool {
    let is_inline = matches!(
        tag,
        "a" | "abbr"
            | "b"
            | "bdi"
            | "bdo"
            | "br"
            | "cite"
            | "code"
            | "data"
            | "del"
            | "dfn"
            | "em"
            | "i"
            | "img"
            | "ins"
            | "kbd"
            | "label"
            | "mark"
            | "output"
            | "picture"
            | "q"
            | "s"
            | "samp"
            | "small"
            | "span"
            | "strong"
            | "sub"
            | "sup"
            | "svg"
            | "time"
            | "u"
            | "var"
            | "circle"
            | "g"
            | "path"
            | "rect"
    );
    is_inline || is_block_tag(tag) || is_box_tag(tag)
}

/// `Button`, `styled.div`, `withRouter(Link)`.
pub fn is_component(kind: &str) -> bool {
    kind.starts_with(char::is_uppercase) || kind.contains(['(', '.'])
}

/// Whether a type is React Native's own, or a native library's, and not a component.
pub fn is_native_host(kind: &str) -> bool {
    const CORE: [&str; 7] =
        ["View", "Text", "TextInput", "Image", "Modal", "ActivityIndicator", "SafeAreaView"];
    const PREFIXES: [&str; 6] =
        ["RCT", "RN", "AIR", "Android", "ViewManagerAdapter_", "BVLinearGradient"];
    CORE.contains(&kind) || PREFIXES.iter().any(|prefix| kind.starts_with(prefix))
}

/// Elements that have no content and no end tag.
pub fn is_void_tag(tag: &str) -> bool {
    matches!(tag, "area" | "base" | "br" | "col" | "embed" | "hr" | "img" | "input" | "link")
        || matches!(tag, "meta" | "param" | "source" | "track" | "wbr")
}

/// Whether only the web has such a node, though it is none of HTML's everyday elements.
pub fn is_web_only(kind: &str) -> bool {
    let is_custom = kind.contains('-') && kind.starts_with(|c: char| c.is_ascii_lowercase());
    is_custom || is_void_tag(kind) || matches!(kind, "slot" | SHADOW_ROOT | COMMENT)
}
