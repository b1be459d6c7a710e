//! The grammar of `autocomplete`, from the HTML standard's section on autofill.

use super::Context;
use crate::engine::audit::rule::{Inspection, Rule, RuleSetting, Verdict, quoted};
use crate::engine::meaning::Id;
use crate::engine::meaning::aria::{is_widget, lists};
use crate::engine::words;

pub const RULES: &[Rule] = &[Rule {
    id: "autocomplete-valid",
    demand: "An autocomplete attribute uses HTML's field names",
    impact: "Browsers cannot fill the field in, which people with motor or memory impairments rely on.",
    details: "The order is an optional `section-…`, `shipping` or `billing`, a kind of contact such as `work`, the field name, and \
        `webauthn`. Disabled and read-only fields are left alone.",
    wcag: Some("1.3.5 Identify Input Purpose (AA)"),
    ruleset: 1,
    level: RuleSetting::Error,
    failing: r#"<input aria-label="Postcode" autocomplete="postcode">"#,
    passing: r#"<input aria-label="Postcode" autocomplete="shipping postal-code">"#,
    check: Inspection::Dom(autocomplete),
}];

const FIELDS: &str = "name honorific-prefix given-name additional-name family-name honorific-suffix nickname username \
    new-password current-password one-time-code organization-title organization street-address address-line1 address-line2 \
    address-line3 address-level1 address-level2 address-level3 address-level4 country country-name postal-code cc-name \
    cc-given-name cc-additional-name cc-family-name cc-number cc-exp cc-exp-month cc-exp-year cc-csc cc-type \
    transaction-currency transaction-amount language bday bday-day bday-month bday-year sex url photo";
const CONTACT_FIELDS: &str = "tel tel-country-code tel-national tel-area-code tel-local tel-local-prefix tel-local-suffix \
    tel-extension email impp";
/// `on` and `off`, and what authors write to the same end where browsers ignore `off`.
const SWITCHES: &str = "on off none false true disabled enabled undefined null xon xoff";
/// Purposes that HTML has no name for.
const UNLISTED: &str = "text pronouns gender message content";

fn autocomplete(page: &Context, id: Id) -> Verdict {
    let element = page.element(id);
    if !matches!(element.tag, "input" | "select" | "textarea") || element.is_text_button() {
        return Verdict::Inapplicable;
    }
    let Some(written) = element.filled("autocomplete") else { return Verdict::Inapplicable };
    let is_locked = element.has("disabled")
        || element.has("readonly")
        || ["aria-disabled", "aria-readonly"]
            .into_iter()
            .any(|name| element.get(name) == Some("true"));
    let is_no_control = element.integer("tabindex").is_some_and(|index| index < 0)
        && page.stated_role(id).is_some_and(|role| !is_widget(role));
    if is_locked || is_no_control {
        return Verdict::Inapplicable;
    }
    let value = written.trim().to_ascii_lowercase();
    let mut tokens = value.split_ascii_whitespace().peekable();
    tokens.next_if(|token| token.strip_prefix("section-").is_some_and(|name| !name.is_empty()));
    tokens.next_if(|token| lists("shipping billing", token));
    let is_contact = tokens.next_if(|token| lists("home work mobile fax pager", token)).is_some();
    let field = tokens.next().unwrap_or_default();
    tokens.next_if_eq(&"webauthn");
    let is_field = lists(CONTACT_FIELDS, field) || (!is_contact && lists(FIELDS, field));
    if lists(SWITCHES, &value) || (is_field && tokens.peek().is_none()) {
        return Verdict::Pass;
    }
    if lists(UNLISTED, field) && tokens.peek().is_none() {
        return Verdict::CannotTell("HTML has no autocomplete name for a field's purpose");
    }
    let name = page.spell("autocomplete");
    let fix = match words::closest(
        &words::clip(field, 40),
        FIELDS.split(' ').chain(CONTACT_FIELDS.split(' ')),
    ) {
        Some(meant) if !field.is_empty() => {
            format!(r#"write {name}="{meant}" if that is what it asks for"#)
        }
        _ => format!(r#"use one of HTML's field names, such as {name}="email", or "off""#),
    };
    Verdict::fail(format!("{name} cannot be {}", quoted(written)), fix)
}
