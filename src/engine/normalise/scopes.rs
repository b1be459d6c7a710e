//! Which props each rule of normalising is sure of.

use crate::engine::tree::tags::{is_component, is_native_host};
use crate::engine::tree::{Entry, Platform, Value, Version, style};

/// The node whose props are being tidied.
#[derive(Clone, Copy)]
pub struct Owner<'a> {
    pub platform: Platform,
    pub kind: &'a str,
}

impl Owner<'_> {
    pub fn is_dom_element(self) -> bool {
        self.platform == Platform::Dom && !is_component(self.kind)
    }

    /// Whether the renderer takes this prop for a style. A chart's `dashStyle` is not one.
    #[inline]
    pub fn takes_as_style(self, key: &str, version: Version) -> bool {
        let is_native = || matches!(self.platform, Platform::Native | Platform::Custom);
        key == "style"
            || (style::is_style(key)
                && (!version.knows_style_props()
                    || (is_native()
                        && (is_native_host(self.kind) || key.ends_with("ontainerStyle")))))
    }

    /// Whether a list in a style prop is layers to be merged. React DOM merges none.
    pub fn merges(self, key: &str, value: Value, version: Version) -> bool {
        // In `style`, a number is a registered style, and zero is what `count && style` leaves.
        !version.knows_style_props()
            || (!self.is_dom_element() && (key == "style" || !has_number(value)))
    }
}

fn has_number(value: Value) -> bool {
    match value {
        Value::List(items) => items.iter().any(|&item| has_number(item)),
        other => matches!(other, Value::Number(_)),
    }
}

/// Whether a prop is shown or spoken to the user, who would notice `0.30000000000000004` there.
pub fn is_prose(key: &str) -> bool {
    matches!(key, "value" | "defaultValue" | "placeholder" | "title" | "alt" | "label" | "text")
        || matches!(key, "accessibilityLabel" | "accessibilityHint" | "content-desc" | "hint")
        || matches!(key, "aria-label" | "aria-valuetext" | "aria-description")
}

/// Whether the numbers in a prop's string are coordinates, as in SVG.
pub fn is_geometry(key: &str) -> bool {
    matches!(
        key,
        "d" | "points" | "transform" | "viewBox" | "offset" | "opacity" | "width" | "height"
    ) || matches!(
        key,
        "x" | "y" | "x1" | "x2" | "y1" | "y2" | "cx" | "cy" | "r" | "rx" | "ry" | "dx" | "dy"
    ) || key.starts_with("stroke")
}

pub fn is_class(key: &str) -> bool {
    matches!(key, "class" | "className")
}

pub fn differs_by_device(entry: Entry) -> bool {
    let is_geometry = matches!(
        entry.key,
        "bounds" | "x" | "y" | "width" | "height" | "rect" | "frame" | "nativeFrame" | "AXFrame"
    );
    let is_session = matches!(
        entry.key,
        "pid"
            | "processId"
            | "window-id"
            | "display-id"
            | "drawing-order"
            | "focused"
            | "a11y-focused"
            | "hasKeyboardFocus"
    );
    // React Native numbers its views in the order that they were made.
    let is_view_tag = matches!(entry.key, "id" | "tag")
        && entry.value.as_str().is_some_and(|id| id.parse::<u32>().is_ok());
    is_geometry || is_session || is_view_tag
}
