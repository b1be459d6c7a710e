//! The ARIA roles of Android's classes and of iOS's element types.

use super::is_on;
use crate::engine::meaning::{Id, Scene};

/// By the end of the class's name, since apps and libraries subclass them. The first fit counts.
const ANDROID: &[(&str, &str)] = &[
    ("RadioButton", "radio"),
    ("ToggleButton", "switch"),
    ("Switch", "switch"),
    ("SwitchCompat", "switch"),
    ("SwitchMaterial", "switch"),
    ("CheckBox", "checkbox"),
    ("CheckedTextView", "checkbox"),
    ("Button", "button"),
    ("EditText", "textbox"),
    ("AutoCompleteTextView", "textbox"),
    ("SearchAutoComplete", "searchbox"),
    ("SeekBar", "slider"),
    ("RatingBar", "slider"),
    ("ProgressBar", "progressbar"),
    ("Spinner", "combobox"),
    ("NumberPicker", "spinbutton"),
    ("RadioGroup", "radiogroup"),
    ("ListView", "list"),
    ("GridView", "list"),
    ("RecyclerView", "list"),
    ("TabWidget", "tablist"),
    ("TabLayout", "tablist"),
    ("$Tab", "tab"),
    ("Toolbar", "toolbar"),
    ("WebView", "document"),
];

const IOS: &[(&[&str], &str)] = &[
    (&["Button", "Key", "Icon", "UIButton"], "button"),
    (&["Link"], "link"),
    (&["Heading"], "heading"),
    (&["SearchField", "UISearchBar", "UISearchBarTextField"], "searchbox"),
    (
        &[
            "TextField",
            "SecureTextField",
            "TextView",
            "TextArea",
            "UITextField",
            "RCTUITextField",
            "RCTUITextView",
        ],
        "textbox",
    ),
    (&["Switch", "Toggle", "UISwitch", "RCTSwitch"], "switch"),
    (&["CheckBox"], "checkbox"),
    (&["RadioButton"], "radio"),
    (&["Slider", "PickerWheel", "UISlider"], "slider"),
    (&["Stepper"], "spinbutton"),
    (&["ActivityIndicator", "ProgressIndicator", "UIActivityIndicatorView"], "progressbar"),
    (&["Image", "UIImageView", "RCTImageView", "RCTImageComponentView"], "img"),
    (&["Table", "TableView", "CollectionView"], "list"),
    (&["Cell", "TableCell"], "listitem"),
    (&["Alert", "Sheet", "Dialog"], "dialog"),
    (&["TabBar", "TabGroup"], "tablist"),
    (&["Tab"], "tab"),
    (&["NavigationBar"], "navigation"),
    (&["Toolbar"], "toolbar"),
    (&["Menu"], "menu"),
    (&["MenuItem"], "menuitem"),
    (&["WebView"], "document"),
    (&["StaticText", "UILabel", "RCTTextView", "RCTParagraphComponentView"], "text"),
];

/// `Button`, for `android.widget.Button`, `XCUIElementTypeButton` and `UIAButton`.
pub fn class(kind: &str) -> &str {
    let kind = kind.rsplit('.').next().unwrap_or(kind);
    let old = || kind.strip_prefix("UIA").filter(|rest| rest.starts_with(char::is_uppercase));
    kind.strip_prefix("XCUIElementType").or_else(old).unwrap_or(kind)
}

pub fn android(scene: &Scene, id: Id) -> Option<&'static str> {
    let class = class(scene.kind(id));
    let is_clickable = |id| is_on(scene, id, "clickable");
    // Compose marks a clickable view's role with an empty child of that class.
    let is_marker = !is_clickable(id)
        && scene.parent(id).is_some_and(is_clickable)
        && scene.descendants(id).is_empty()
        && !scene.props(id).has("text")
        && !scene.props(id).has("content-desc");
    match ANDROID.iter().find(|(end, _)| class.ends_with(end)) {
        Some((_, "button")) if is_marker => None,
        Some((_, role)) => Some(role),
        None if is_on(scene, id, "checkable") => Some("checkbox"),
        None if is_on(scene, id, "heading") => Some("heading"),
        // TalkBack offers to activate anything clickable. A container of controls only catches taps.
        None if is_clickable(id)
            && (super::label(scene, id).is_some() || !scene.descendants(id).any(is_clickable)) =>
        {
            Some("button")
        }
        None if class.ends_with("ImageView") || class == "Image" => Some("img"),
        None => class.ends_with("TextView").then_some("text"),
    }
}

pub fn ios(scene: &Scene, id: Id) -> Option<&'static str> {
    let class = class(scene.kind(id));
    let by_type = IOS.iter().find(|(types, _)| types.contains(&class)).map(|(_, role)| *role);
    let traits = [
        ("Header", "heading"),
        ("Link", "link"),
        ("Button", "button"),
        ("Adjustable", "slider"),
        ("Image", "img"),
    ];
    let by_trait =
        || traits.into_iter().find(|(name, _)| has_trait(scene, id, name)).map(|(_, role)| role);
    by_type.filter(|role| *role != "text").or_else(by_trait).or(by_type)
}

pub fn has_trait(scene: &Scene, id: Id, name: &str) -> bool {
    scene
        .props(id)
        .string("traits")
        .is_some_and(|traits| traits.split(',').any(|one| one.trim() == name))
}

/// Whether a node of any device can have this role.
pub fn device_has_role(role: &str) -> bool {
    ANDROID.iter().map(|(_, own)| own).chain(IOS.iter().map(|(_, own)| own)).any(|own| *own == role)
}
