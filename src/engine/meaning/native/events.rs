//! Where React Native Testing Library's `fireEvent` would take an event.
//!
//! It looks at components' props as well as hosts', and a tree has only the hosts'. A pressable is
//! therefore known by the responder handlers that it gives its view.

use super::{is_editable, is_input, state};
use crate::engine::meaning::{
    Flag, HANDLERS_LOST, Handling, Id, NO_HANDLER, Scene, State, handler_name,
};
use crate::engine::tree::{Entries, style};

/// Events that a pressable takes without leaving a sign of it on its view.
const PRESSABLES_OWN: [&str; 5] = ["longPress", "pressIn", "pressOut", "hoverIn", "hoverOut"];

pub fn is_pressable(props: Entries) -> bool {
    // Before `onClick`, only `accessible` told a touchable from a drag.
    let is_old_touchable =
        || props.has("accessible") && !props.has_function("onMoveShouldSetResponder");
    props.has_function("onResponderRelease")
        && (props.has_function("onClick") || is_old_touchable())
}

pub fn handling(scene: &Scene, id: Id, event: &str) -> Handling {
    if !scene.has_handlers() {
        return HANDLERS_LOST;
    }
    let handler = handler_name(event);
    let (mut responder, mut answer) = (None, NO_HANDLER);
    // Layout is the one event that is not passed up.
    for at in std::iter::once(id).chain(scene.ancestors(id).filter(|_| event != "layout")) {
        let props = scene.props(at);
        if props.has_function("onStartShouldSetResponder") || is_input(scene.kind(at)) {
            responder = Some(at);
        }
        let has_handler = props.has_function(&handler)
            || (event == "press" && is_pressable(props))
            || (event == "valueChange"
                && scene.kind(at) == "RCTSwitch"
                && props.has_function("onChange"));
        let may_have = is_pressable(props) && PRESSABLES_OWN.contains(&event);
        if has_handler || may_have {
            match blocker(scene, at, responder, event) {
                Some(reason) => answer = Handling::Unhandled(reason),
                None if has_handler => return Handling::Handled,
                None => {
                    return Handling::CannotTell(
                        "a pressable does not pass this handler to its view",
                    );
                }
            }
        }
    }
    answer
}

fn blocker(scene: &Scene, owner: Id, responder: Option<Id>, event: &str) -> Option<&'static str> {
    if let Some(input) = responder.filter(|&responder| is_input(scene.kind(responder))) {
        let ignores_editable = matches!(event, "contentSizeChange" | "layout" | "scroll");
        return (!is_editable(scene.props(input)) && !ignores_editable)
            .then_some("the input is not editable");
    }
    if event == "press" && is_untouchable(scene, owner) {
        return Some("pointerEvents keeps touches from it");
    }
    // Text and switches are no responders in a test's tree, but take no input when disabled.
    let control =
        responder.or(matches!(event, "press" | "longPress" | "valueChange").then_some(owner))?;
    let is_disabled = state(scene, control, State::Disabled) == Flag::Is(true);
    (is_disabled && event != "layout" && !event.starts_with("touch")).then_some("it is disabled")
}

fn is_untouchable(scene: &Scene, id: Id) -> bool {
    let pointer_events = |id| {
        let props = scene.props(id);
        props
            .defined("pointerEvents")
            .or_else(|| style::lookup(props.get("style")?, "pointerEvents"))?
            .as_str()
    };
    matches!(pointer_events(id), Some("none" | "box-none"))
        || scene
            .ancestors(id)
            .any(|above| matches!(pointer_events(above), Some("none" | "box-only")))
}
