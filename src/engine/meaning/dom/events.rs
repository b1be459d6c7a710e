//! Where a DOM event would go, among the handlers that React's props or HTML's attributes hold.

use super::Dom;
use super::attributes::Element;
use super::forms::is_disabled;
use crate::engine::meaning::{HANDLERS_LOST, Handling, Id, NO_HANDLER, Scene, handler_name};

/// Events that stay at their target in a browser. React passes all but `scroll` up.
const NOT_BUBBLING: [&str; 6] = ["scroll", "mouseEnter", "mouseLeave", "load", "error", "toggle"];
const NOT_TYPED_INTO: [&str; 8] =
    ["button", "checkbox", "file", "hidden", "image", "radio", "reset", "submit"];

pub fn handling<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id, event: &str) -> Handling {
    let element = Element::at(scene, id);
    let is_handled = match event {
        "press" | "click" | "doubleClick" | "mouseDown" | "mouseUp" if is_blocked(scene, id) => {
            return Handling::Unhandled("it is disabled");
        }
        "press" | "click" => is_click_handled(dom, scene, id),
        "changeText" | "change" | "input" if is_disabled(scene, id) || element.has("readonly") => {
            return Handling::Unhandled("the control is disabled or read-only");
        }
        "changeText" => {
            let takes_text = element.tag == "textarea"
                || (element.tag == "input" && !NOT_TYPED_INTO.contains(&element.input_type()));
            takes_text && hears_change(scene, id)
        }
        _ => is_heard(scene, id, event),
    };
    match (is_handled, scene.has_handlers()) {
        (true, _) => Handling::Handled,
        (false, true) => NO_HANDLER,
        (false, false) => HANDLERS_LOST,
    }
}

/// A browser fires no click in a disabled control, so nothing above it hears of one.
fn is_blocked(scene: &Scene, id: Id) -> bool {
    scene.upward(id).any(|at| scene.kind(at) != "fieldset" && is_disabled(scene, at))
}

/// A click also ticks a box, submits a form, or passes from a label to its control.
fn is_click_handled<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id) -> bool {
    if is_heard(scene, id, "click") {
        return true;
    }
    let acts = |element: &(Id, Element)| match element.1.tag {
        "a" => element.1.has("href"),
        tag => matches!(tag, "button" | "input" | "label" | "select" | "textarea"),
    };
    let Some((at, element)) = scene.upward(id).map(|at| (at, Element::at(scene, at))).find(acts)
    else {
        return false;
    };
    let form_hears = |event| {
        let form = match element.get("form") {
            Some(name) => dom.with_id(scene, at, name).filter(|&form| scene.kind(form) == "form"),
            None => scene.ancestors(at).find(|&above| scene.kind(above) == "form"),
        };
        form.is_some_and(|form| is_heard(scene, form, event))
    };
    match (element.tag, element.input_type()) {
        ("label", _) => dom.control_of(scene, at).is_some_and(|control| {
            let is_activated = matches!(scene.kind(control), "input" | "button");
            !is_blocked(scene, control)
                && (is_heard(scene, control, "click")
                    || (is_activated && is_click_handled(dom, scene, control)))
        }),
        ("input", "checkbox") => hears_change(scene, at),
        ("input", "radio") => !element.has("checked") && hears_change(scene, at),
        ("input" | "button", "reset") => form_hears("reset"),
        ("input", "submit" | "image") => form_hears("submit"),
        ("button", kind) => kind != "button" && form_hears("submit"),
        _ => false,
    }
}

fn hears_change(scene: &Scene, id: Id) -> bool {
    is_heard(scene, id, "change") || is_heard(scene, id, "input")
}

fn is_heard(scene: &Scene, target: Id, event: &str) -> bool {
    let handler = handler_name(event);
    let (capturer, attribute) = (format!("{handler}Capture"), handler.to_lowercase());
    let hosts = scene.upward(target).filter(|&at| !super::tags::is_component(scene.kind(at)));
    // React keeps these from a disabled control's own handlers.
    let is_muted = |at| matches!(event, "mouseEnter" | "mouseMove") && is_disabled(scene, at);
    hosts.filter(|&at| !is_muted(at)).any(|at| {
        let props = scene.props(at);
        props.has_function(&capturer)
            || (props.has_function(&handler) && (at == target || event != "scroll"))
            || (props.string(&attribute).is_some()
                && (at == target || !NOT_BUBBLING.contains(&event)))
    })
}
