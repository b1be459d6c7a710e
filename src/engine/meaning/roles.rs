//! The roles that the platforms define.

/// WAI-ARIA 1.2, with the additions of 1.3 that browsers have, and the graphics module.
pub const ARIA: &[&str] = &[
    "alert",
    "alertdialog",
    "application",
    "article",
    "banner",
    "blockquote",
    "button",
    "caption",
    "cell",
    "checkbox",
    "code",
    "columnheader",
    "combobox",
    "comment",
    "complementary",
    "contentinfo",
    "definition",
    "deletion",
    "dialog",
    "directory",
    "document",
    "emphasis",
    "feed",
    "figure",
    "form",
    "generic",
    "graphics-document",
    "graphics-object",
    "graphics-symbol",
    "grid",
    "gridcell",
    "group",
    "heading",
    "image",
    "img",
    "insertion",
    "link",
    "list",
    "listbox",
    "listitem",
    "log",
    "main",
    "mark",
    "marquee",
    "math",
    "menu",
    "menubar",
    "menuitem",
    "menuitemcheckbox",
    "menuitemradio",
    "meter",
    "navigation",
    "none",
    "note",
    "option",
    "paragraph",
    "presentation",
    "progressbar",
    "radio",
    "radiogroup",
    "region",
    "row",
    "rowgroup",
    "rowheader",
    "scrollbar",
    "search",
    "searchbox",
    "separator",
    "slider",
    "spinbutton",
    "status",
    "strong",
    "subscript",
    "suggestion",
    "superscript",
    "switch",
    "tab",
    "table",
    "tablist",
    "tabpanel",
    "term",
    "textbox",
    "time",
    "timer",
    "toolbar",
    "tooltip",
    "tree",
    "treegrid",
    "treeitem",
];

/// The Digital Publishing module's roles, each of which starts with `doc-`.
const PUBLISHING: &[&str] = &[
    "abstract",
    "acknowledgments",
    "afterword",
    "appendix",
    "backlink",
    "biblioentry",
    "bibliography",
    "biblioref",
    "chapter",
    "colophon",
    "conclusion",
    "cover",
    "credit",
    "credits",
    "dedication",
    "endnote",
    "endnotes",
    "epigraph",
    "epilogue",
    "errata",
    "example",
    "footnote",
    "foreword",
    "glossary",
    "glossref",
    "index",
    "introduction",
    "noteref",
    "notice",
    "pagebreak",
    "pagefooter",
    "pageheader",
    "pagelist",
    "part",
    "preface",
    "prologue",
    "pullquote",
    "qna",
    "subtitle",
    "tip",
    "toc",
];

/// React Native's own roles, each with the nearest ARIA role.
pub const NATIVE: &[(&str, &str)] = &[
    ("adjustable", "slider"),
    ("drawerlayout", "group"),
    ("dropdownlist", "combobox"),
    ("header", "heading"),
    ("horizontalscrollview", "group"),
    ("iconmenu", "menu"),
    ("imagebutton", "button"),
    ("keyboardkey", "button"),
    ("pager", "group"),
    ("scrollview", "group"),
    ("slidingdrawer", "group"),
    ("summary", "summary"),
    ("tabbar", "tablist"),
    ("text", "text"),
    ("togglebutton", "button"),
    ("viewgroup", "group"),
    ("webview", "document"),
];

pub fn is_aria(role: &str) -> bool {
    ARIA.contains(&role) || role.strip_prefix("doc-").is_some_and(|rest| PUBLISHING.contains(&rest))
}

pub fn is_known(role: &str) -> bool {
    is_aria(role) || NATIVE.iter().any(|(native, _)| *native == role)
}

pub fn all() -> impl Iterator<Item = &'static str> {
    ARIA.iter().copied().chain(NATIVE.iter().map(|(native, _)| *native))
}

/// The one spelling of a role for all platforms.
pub fn common(role: &str) -> &str {
    match NATIVE.iter().find(|(native, _)| *native == role) {
        Some((_, aria)) => aria,
        None if role == "image" => "img",
        None => role,
    }
}

/// Whether a screen reader passes over a node with this role, and only reads its text.
pub fn is_silent(role: &str) -> bool {
    matches!(
        role,
        "none"
            | "presentation"
            | "generic"
            | "text"
            | "paragraph"
            | "strong"
            | "emphasis"
            | "code"
            | "time"
            | "mark"
            | "subscript"
            | "superscript"
            | "rowgroup"
            | "deletion"
            | "insertion"
    )
}

/// Whether two roles are React Native's and ARIA's words for one thing.
pub fn are_synonyms(a: &str, b: &str) -> bool {
    let pairs = [
        ("header", "heading"),
        ("adjustable", "slider"),
        ("tabbar", "tablist"),
        ("dropdownlist", "combobox"),
    ];
    pairs.contains(&(a, b)) || pairs.contains(&(b, a))
}
