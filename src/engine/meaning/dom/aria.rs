//! What WAI-ARIA says of its attributes, and of the roles that take, need and hold them.
//!
//! Lists are words with spaces between them; see [`lists`].

use crate::engine::meaning::roles;

/// What an attribute's value has to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Text,
    OneOf(&'static str),
    SomeOf(&'static str),
    /// With the least that it may be.
    Integer(i64),
    Number,
    Id,
    Ids,
}

pub struct Attribute {
    pub name: &'static str,
    pub kind: Kind,
    /// The roles that support it, or nothing if every element does.
    roles: Option<&'static str>,
}

const BOOLEAN: Kind = Kind::OneOf("true false");
const OPTIONAL_BOOLEAN: Kind = Kind::OneOf("true false undefined");
const TRISTATE: Kind = Kind::OneOf("true false mixed undefined");

const CELLS: &str = "cell columnheader gridcell rowheader";
const CELLS_AND_ROWS: &str = "cell columnheader gridcell row rowheader";
const TABLES: &str = "grid table treegrid";
const RANGES: &str = "meter progressbar scrollbar separator slider spinbutton";
const SET_MEMBERS: &str = "article comment listitem menuitem menuitemcheckbox menuitemradio option \
    radio row tab treeitem";
/// ARIA 1.2 took `aria-expanded` from most structures, but pages written to 1.1 are still valid.
const NOT_EXPANDABLE: &str = "caption code comment deletion emphasis insertion mark meter none \
    option paragraph presentation radio scrollbar searchbox separator slider spinbutton strong \
    subscript suggestion superscript textbox time blockquote rowgroup text graphics-document graphics-object \
    graphics-symbol";

const fn global(name: &'static str, kind: Kind) -> Attribute {
    Attribute { name, kind, roles: None }
}

const fn on(name: &'static str, kind: Kind, roles: &'static str) -> Attribute {
    Attribute { name, kind, roles: Some(roles) }
}

pub const ATTRIBUTES: &[Attribute] = &[
    global("aria-actions", Kind::Ids),
    on(
        "aria-activedescendant",
        Kind::Id,
        "application combobox grid group listbox menu menubar radiogroup row searchbox spinbutton \
         tablist textbox toolbar tree treegrid",
    ),
    global("aria-atomic", BOOLEAN),
    on("aria-autocomplete", Kind::OneOf("inline list both none"), "combobox searchbox textbox"),
    global("aria-braillelabel", Kind::Text),
    global("aria-brailleroledescription", Kind::Text),
    global("aria-busy", BOOLEAN),
    on(
        "aria-checked",
        TRISTATE,
        "checkbox menuitemcheckbox menuitemradio option radio switch treeitem",
    ),
    on("aria-colcount", Kind::Integer(-1), TABLES),
    on("aria-colindex", Kind::Integer(1), CELLS_AND_ROWS),
    on("aria-colspan", Kind::Integer(1), CELLS),
    global("aria-controls", Kind::Ids),
    global("aria-current", Kind::OneOf("page step location date time true false")),
    global("aria-describedby", Kind::Ids),
    global("aria-description", Kind::Text),
    global("aria-details", Kind::Ids),
    global("aria-disabled", BOOLEAN),
    global("aria-dropeffect", Kind::SomeOf("copy execute link move none popup")),
    global("aria-errormessage", Kind::Ids),
    on("aria-expanded", OPTIONAL_BOOLEAN, ""),
    global("aria-flowto", Kind::Ids),
    global("aria-grabbed", OPTIONAL_BOOLEAN),
    global("aria-haspopup", Kind::OneOf("true false menu listbox tree grid dialog")),
    global("aria-hidden", OPTIONAL_BOOLEAN),
    global("aria-invalid", Kind::OneOf("true false grammar spelling")),
    global("aria-keyshortcuts", Kind::Text),
    global("aria-label", Kind::Text),
    global("aria-labelledby", Kind::Ids),
    on(
        "aria-level",
        Kind::Integer(1),
        "comment grid heading listitem row tablist treegrid treeitem",
    ),
    global("aria-live", Kind::OneOf("assertive off polite")),
    on("aria-modal", BOOLEAN, "alertdialog dialog"),
    on("aria-multiline", BOOLEAN, "searchbox textbox"),
    on("aria-multiselectable", BOOLEAN, "grid listbox tablist tree treegrid"),
    on(
        "aria-orientation",
        Kind::OneOf("horizontal vertical undefined"),
        "listbox menu menubar radiogroup scrollbar separator slider tablist toolbar tree treegrid \
         combobox",
    ),
    global("aria-owns", Kind::Ids),
    on("aria-placeholder", Kind::Text, "searchbox textbox"),
    on("aria-posinset", Kind::Integer(1), SET_MEMBERS),
    on("aria-pressed", TRISTATE, "button"),
    on(
        "aria-readonly",
        BOOLEAN,
        "checkbox columnheader combobox grid gridcell listbox menuitemcheckbox menuitemradio \
         radiogroup rowheader searchbox slider spinbutton switch textbox treegrid",
    ),
    global("aria-relevant", Kind::SomeOf("additions all removals text")),
    on(
        "aria-required",
        BOOLEAN,
        "checkbox columnheader combobox gridcell listbox radiogroup rowheader searchbox spinbutton \
         switch textbox tree treegrid radio slider",
    ),
    global("aria-roledescription", Kind::Text),
    on("aria-rowcount", Kind::Integer(-1), TABLES),
    on("aria-rowindex", Kind::Integer(1), CELLS_AND_ROWS),
    on("aria-rowspan", Kind::Integer(0), CELLS),
    on(
        "aria-selected",
        OPTIONAL_BOOLEAN,
        "columnheader gridcell option row rowheader tab treeitem",
    ),
    on("aria-setsize", Kind::Integer(-1), SET_MEMBERS),
    on("aria-sort", Kind::OneOf("ascending descending none other"), "columnheader rowheader"),
    on("aria-valuemax", Kind::Number, RANGES),
    on("aria-valuemin", Kind::Number, RANGES),
    on("aria-valuenow", Kind::Number, RANGES),
    on("aria-valuetext", Kind::Text, RANGES),
];

/// Whether `word` is one of the words in `list`.
pub fn lists(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// The role that an author may mean by this word. `generic` is only for browsers, and `text` is WebKit's.
pub fn role(word: &str) -> Option<&str> {
    let word = word.trim();
    let core =
        roles::ARIA.iter().copied().chain(["text"]).find(|role| role.eq_ignore_ascii_case(word));
    core.or(roles::is_aria(word).then_some(word)).filter(|role| *role != "generic")
}

pub fn attribute(name: &str) -> Option<&'static Attribute> {
    ATTRIBUTES.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
}

impl Attribute {
    pub fn is_global(&self) -> bool {
        self.roles.is_none()
    }

    pub fn suits(&self, role: Option<&str>) -> bool {
        match (self.roles, role) {
            (None, _) => true,
            (Some(_), Some(role)) if self.name == "aria-expanded" => !lists(NOT_EXPANDABLE, role),
            (Some(roles), role) => role.is_some_and(|role| lists(roles, role)),
        }
    }

    /// The roles that support it, if they are few enough to list.
    pub fn roles(&self) -> Option<&'static str> {
        self.roles.filter(|roles| (1..=6).contains(&roles.split_whitespace().count()))
    }
}

/// The attributes that a role cannot do without.
pub fn required_attributes(role: &str) -> &'static [&'static str] {
    match role {
        "checkbox" | "menuitemcheckbox" | "menuitemradio" | "radio" | "switch" => &["aria-checked"],
        "combobox" => &["aria-expanded", "aria-controls"],
        "heading" => &["aria-level"],
        "meter" | "scrollbar" | "separator" | "slider" => &["aria-valuenow"],
        _ => &[],
    }
}

/// The roles that a role's children may have. The usual one comes first.
pub fn required_children(role: &str) -> Option<&'static str> {
    Some(match role {
        "feed" => "article",
        "grid" | "table" | "treegrid" => "row rowgroup",
        "list" => "listitem",
        "listbox" => "option group",
        "menu" | "menubar" => "menuitem menuitemcheckbox menuitemradio group menu separator",
        "row" => "cell columnheader gridcell rowheader",
        "rowgroup" => "row",
        "suggestion" => "insertion deletion",
        "tablist" => "tab",
        "tree" => "treeitem group",
        _ => return None,
    })
}

/// The roles that a role's parent may have. The usual one comes first.
pub fn required_parents(role: &str) -> Option<&'static str> {
    Some(match role {
        "caption" => "table figure grid treegrid",
        "cell" | "columnheader" | "gridcell" | "rowheader" => "row",
        "listitem" => "list",
        "menuitem" | "menuitemcheckbox" | "menuitemradio" => "menu menubar group",
        "option" => "listbox group",
        "row" => "table grid rowgroup treegrid",
        "rowgroup" => "table grid treegrid",
        "tab" => "tablist",
        "treeitem" => "tree group",
        _ => return None,
    })
}

/// Whether a screen reader meets the element as one thing, whatever is inside it.
pub fn has_presentational_children(role: &str) -> bool {
    matches!(
        role,
        "button"
            | "checkbox"
            | "graphics-symbol"
            | "image"
            | "img"
            | "math"
            | "menuitemcheckbox"
            | "menuitemradio"
            | "meter"
            | "option"
            | "progressbar"
            | "radio"
            | "scrollbar"
            | "separator"
            | "slider"
            | "switch"
            | "tab"
    )
}

/// Whether it is a role for something that a user operates.
pub fn is_widget(role: &str) -> bool {
    const WIDGETS: &str = "button checkbox combobox gridcell link listbox menuitem menuitemcheckbox \
        menuitemradio option progressbar radio scrollbar searchbox slider spinbutton switch tab \
        textbox treeitem";
    lists(WIDGETS, role)
}

pub fn needs_name(role: &str) -> bool {
    const OTHERS: &str = "alertdialog application dialog image img meter toolbar";
    (is_widget(role) && !matches!(role, "gridcell" | "scrollbar" | "tab")) || lists(OTHERS, role)
}

pub fn is_presentational(role: &str) -> bool {
    matches!(role, "none" | "presentation")
}
