//! Where a DOM event would go, among the handlers that React's props or HTML's attributes hold.

use super::Dom;
use super::attributes::Element;
use super::forms::is_disabled;
use crate::meaning::{HANDLERS_LOST, Id, NO_HANDLER, Reach, Scene, handler_name};

const NOT_BUBBLING: [&str; 6] = ["scroll", "mouseEnter", "mouseLeave", "load", "error", "toggle"];

pub fn reach<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id, event: &str) -> Reach {
    let element = Element::at(scene, id);
    let is_handled = match event {
        "press" | "click" => match blocked(scene, id) {
            Some(blocked) => return blocked,
            None => is_click_handled(dom, scene, id),
        },
        "changeText" | "change" | "input" if is_disabled(scene, id) || element.has("readonly") => {
            return Reach::Unhandled("the control is disabled or read-only");
        }
        "changeText" => {
            matches!(element.tag, "input" | "textarea")
                && (bubbles(scene, id, "change") || bubbles(scene, id, "input"))
        }
        _ if NOT_BUBBLING.contains(&event) => listens(scene, id, event),
        _ => bubbles(scene, id, event),
    };
    match (is_handled, scene.has_handlers()) {
        (true, _) => Reach::Handled,
        (false, true) => NO_HANDLER,
        (false, false) => HANDLERS_LOST,
    }
}

/// A browser fires no click in a disabled control, so nothing above it hears of one.
fn blocked(scene: &Scene, id: Id) -> Option<Reach> {
    let mut path = std::iter::once(id).chain(scene.ancestors(id));
    path.any(|at| scene.kind(at) != "fieldset" && is_disabled(scene, at))
        .then_some(Reach::Unhandled("it is disabled"))
}

/// A click also ticks a box, submits a form, or passes from a label to its control.
fn is_click_handled<'a>(dom: &Dom<'a>, scene: &Scene<'a>, id: Id) -> bool {
    let activated = std::iter::once(id)
        .chain(scene.ancestors(id))
        .find(|&at| matches!(scene.kind(at), "button" | "input" | "label"));
    let Some(at) = activated.filter(|_| !bubbles(scene, id, "click")) else {
        return bubbles(scene, id, "click");
    };
    let element = Element::at(scene, at);
    let submits = || {
        let named = element.get("form").and_then(|form| dom.with_id(scene, form));
        let form = named.or_else(|| scene.ancestors(at).find(|&above| scene.kind(above) == "form"));
        form.is_some_and(|form| bubbles(scene, form, "submit"))
    };
    match (element.tag, element.input_type()) {
        ("label", _) => dom.control_of(scene, at).is_some_and(|control| {
            matches!(scene.kind(control), "input" | "button")
                && blocked(scene, control).is_none()
                && is_click_handled(dom, scene, control)
        }),
        ("input", "checkbox") => bubbles(scene, at, "change"),
        ("input", "radio") => !element.has("checked") && bubbles(scene, at, "change"),
        ("input", "submit" | "image") => submits(),
        ("button", kind) => !matches!(kind, "button" | "reset") && submits(),
        _ => false,
    }
}

fn bubbles(scene: &Scene, id: Id, event: &str) -> bool {
    std::iter::once(id).chain(scene.ancestors(id)).any(|at| listens(scene, at, event))
}

fn listens(scene: &Scene, id: Id, event: &str) -> bool {
    let (props, name) = (scene.props(id), handler_name(event));
    let is_host = !super::tags::is_component(scene.kind(id));
    is_host
        && (props.has_function(&name)
            || props.has_function(&format!("{name}Capture"))
            || props.string(&name.to_lowercase()).is_some())
}
