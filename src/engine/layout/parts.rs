//! [`Part`]: what a node's type stands for on a phone, be it a native view or Jest's mock of one.

use super::values::number;
use crate::engine::tree::{Node, Value};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Part {
    #[default]
    View,
    /// A view for layout, which does more on a phone than its style says: a safe area, a navigator.
    Container,
    /// One screen of a navigator.
    Screen,
    /// The bar of a native stack.
    Header,
    Text,
    Input,
    Image,
    Gradient,
    Scroll,
    Spinner,
    Switch,
    Modal,
    Svg,
    /// A mock of an icon font's component.
    Icon,
    /// It takes no room: a status bar, a refresh control.
    Aside,
    /// A type to which the config gives a size.
    Sized,
    Unknown,
}

impl Part {
    pub fn of(node: &Node) -> Self {
        match node.kind {
            "View" | "RCTView" | "RCTScrollContentView" | "AndroidHorizontalScrollContentView" => {
                Self::View
            }
            "Text" | "RCTText" | "RCTVirtualText" => Self::Text,
            "SafeAreaView"
            | "RCTSafeAreaView"
            | "RNCSafeAreaView"
            | "RNCSafeAreaProvider"
            | "RNGestureHandlerButton"
            | "RNGestureHandlerRootView"
            | "RNSScreenStack"
            | "RNSScreenContainer"
            | "RNSScreenNavigationContainer"
            | "RNSScreenContentWrapper"
            | "RNSScreenStackHeaderSubview" => Self::Container,
            "RNSScreen" | "RNSModalScreen" => Self::Screen,
            "RNSScreenStackHeaderConfig" => Self::Header,
            "TextInput"
            | "AndroidTextInput"
            | "RCTSinglelineTextInputView"
            | "RCTMultilineTextInputView" => Self::Input,
            "Image" | "RCTImageView" | "FastImageView" | "ViewManagerAdapter_ExpoImage" => {
                Self::Image
            }
            "BVLinearGradient" | "ViewManagerAdapter_ExpoLinearGradient" => Self::Gradient,
            "RCTScrollView" | "AndroidHorizontalScrollView" => Self::Scroll,
            "ActivityIndicator" => Self::Spinner,
            "RCTSwitch" | "AndroidSwitch" => Self::Switch,
            "Modal" | "RCTModalHostView" => Self::Modal,
            "RNSVGSvgView" | "RNSVGSvgViewAndroid" => Self::Svg,
            "StatusBar" | "RCTRefreshControl" | "RefreshControlMock" => Self::Aside,
            _ if is_icon(node) => Self::Icon,
            _ => Self::Unknown,
        }
    }
}

fn is_icon(node: &Node) -> bool {
    const FONTS: [&str; 5] = ["AntDesign", "Entypo", "Feather", "FontAwesome", "Ionicons"];
    let has_name = ["Icon", "icon", "Icons", "icons"].iter().any(|end| node.kind.ends_with(end))
        || FONTS.iter().any(|font| node.kind.starts_with(font));
    // A library's own `Icon` has a container and padding around the glyph, and more props to say so.
    has_name
        && node.children.is_empty()
        && node.props.get("size").and_then(number).is_some()
        && matches!(node.props.get("name"), Some(Value::String(_)))
        && !["containerStyle", "raised", "reverse"].iter().any(|key| node.props.has(key))
}
