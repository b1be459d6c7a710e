//! The edges of the DOM rules.

use super::{assert_verdicts, audit, each};

const REACT: &str = "# treecheck v1 dom\n";

#[test]
fn what_a_screen_reader_cannot_meet_is_left_alone() {
    assert_verdicts(
        "image-alt",
        &[
            ("nothing", "<p hidden><img></p>"),
            ("nothing", r#"<p aria-hidden="true"><img></p>"#),
            ("nothing", "<p inert><img></p>"),
            ("nothing", "<details><summary>More</summary><img></details>"),
            ("fail", "<details><summary><img></summary></details>"),
            ("fail", r#"<p style="visibility:hidden"><img style="visibility:visible"></p>"#),
        ],
    );
}

#[test]
fn decoration_has_to_be_beyond_doubt() {
    assert_verdicts(
        "image-alt",
        &[
            ("pass", r#"<img alt="">"#),
            ("pass", r#"<img role="none">"#),
            ("fail", r#"<img alt=" ">"#),
            ("fail", r#"<img role="none" tabindex="0">"#),
        ],
    );
}

#[test]
fn names_come_from_where_browsers_take_them() {
    assert_verdicts(
        "button-name",
        &[
            ("pass", "<button><svg><title>Close</title></svg></button>"),
            ("pass", r#"<button><img title="Close"></button>"#),
            ("pass", r#"<button aria-labelledby="a"></button><p id="a" hidden>Close</p>"#),
            ("fail", r#"<button aria-labelledby="nobody"></button>"#),
            ("fail", r#"<button><i aria-hidden="true">x</i></button>"#),
            ("fail", r#"<button role="combobox" aria-expanded="false">Small</button>"#),
        ],
    );
    assert_verdicts(
        "label",
        &[
            ("pass", r#"<input placeholder="Email">"#),
            ("fail", r#"<label for="a" hidden>Email</label><input id="a">"#),
            ("fail", r#"<label><input value="ada"></label>"#),
        ],
    );
    assert_verdicts(
        "input-button-name",
        &[("pass", r#"<input type="submit">"#), ("fail", r#"<input type="submit" value="">"#)],
    );
}

#[test]
fn owned_items_count_and_cycles_end() {
    assert_verdicts(
        "aria-required-children",
        &[
            ("pass", r#"<div role="tablist" aria-owns="a"></div><p role="tab" id="a">A</p>"#),
            ("pass", r#"<ul role="menu"><li role="none"><a role="menuitem">A</a></li></ul>"#),
            ("fail", r#"<ul role="menu"><li><a role="menuitem">A</a></li></ul>"#),
            (
                "cannot tell",
                r#"<div role="listbox"><p role="group" id="a" aria-owns="a"></p></div>"#,
            ),
        ],
    );
    assert_verdicts(
        "aria-required-parent",
        &[
            ("pass", r#"<div role="tablist" aria-owns="a"></div><p role="tab" id="a">A</p>"#),
            ("fail", r#"<div role="group"><p role="option">A</p></div>"#),
        ],
    );
}

#[test]
fn references_may_dangle_only_while_they_are_not_needed() {
    assert_verdicts(
        "aria-valid-attr-value",
        &[
            ("pass", r#"<button aria-controls="a" aria-expanded="false">A</button>"#),
            ("fail", r#"<button aria-controls="a" aria-expanded="true">A</button>"#),
            ("cannot tell", r#"<button aria-describedby="a">A</button>"#),
            ("fail", r#"<input aria-invalid="true" aria-errormessage="a"><p id="a">No</p>"#),
            (
                "pass",
                r#"<input aria-invalid="true" aria-errormessage="a"><p id="a" role="alert">No</p>"#,
            ),
        ],
    );
}

#[test]
fn items_rendered_alone_cannot_be_judged() {
    assert_verdicts(
        "listitem",
        &[
            ("cannot tell", "<li>A</li><li>B</li>"),
            ("cannot tell", "<div><li>A</li></div>"),
            ("fail", "<h1>Tools</h1><li>A</li>"),
            ("fail", r#"<div class="tools"><li>A</li></div>"#),
        ],
    );
    assert_verdicts("aria-required-parent", &[("cannot tell", r#"<p role="tab">A</p>"#)]);
}

#[test]
fn a_shallow_render_is_not_blamed_for_its_components() {
    for (rule, tree) in [
        ("button-name", "button\n  Translate id=\"save\""),
        ("list", "ul\n  Row"),
        ("listitem", "List\n  li \"A\""),
        ("label", "Field\n  input"),
        ("heading-order", "h1 \"A\"\nSection\nh3 \"B\""),
    ] {
        assert_verdicts(rule, &[("cannot tell", &format!("{REACT}{tree}"))]);
    }
}

#[test]
fn fixes_are_spelt_as_the_tree_is() {
    let fixes = |tree: &str| each(&audit(tree, "").exits(1), "fix").join("\n");
    let html = fixes(r#"<input tabindex="2">"#);
    assert!(html.contains("<label for=") && html.contains(r#"tabindex="0""#), "{html}");
    let react = fixes(&format!("{REACT}input tabIndex=2"));
    assert!(react.contains("<label htmlFor=") && react.contains("tabIndex={0}"), "{react}");
}
