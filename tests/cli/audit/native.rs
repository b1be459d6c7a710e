//! The edges of the native rules.

use super::{assert_verdicts, audit, each};
use crate::project::Project;

const BUTTON: &str = "View accessible role=\"button\" onClick=fn";

fn android(views: &str) -> String {
    format!(
        "# treecheck v1 android\nandroid.widget.FrameLayout bounds=\"[0,0][1080,2400]\"\n  {views}"
    )
}

fn ios(elements: &str) -> String {
    format!("# treecheck v1 ios\nApplication height=800 width=400 x=0 y=0\n  {elements}")
}

#[test]
fn a_name_has_to_be_something_that_is_said() {
    assert_verdicts(
        "control-name",
        &[
            ("fail", &format!("{BUTTON}\n  Text \"\\uf100\"")),
            ("fail", &format!("{BUTTON}\n  Text \"bin\" aria-hidden")),
            ("cannot tell", &format!("{BUTTON}\n  FormattedMessage id=\"save\"")),
            ("warn", "View accessible focusable\n  Image"),
            ("warn", "View accessible onClick=fn"),
            ("warn", "RCTSwitch value=true"),
            ("fail", "View\n  Text \"Wi-Fi\"\n  RCTSwitch value=true"),
            ("nothing", "View accessibilityState={disabled: true} accessible onClick=fn\n  Image"),
            ("nothing", &format!("View aria-hidden\n  {BUTTON}")),
        ],
    );
}

#[test]
fn controls_on_devices_need_names_in_their_own_terms() {
    let unnamed = android("android.widget.ImageButton clickable");
    assert!(each(&audit(&unnamed, "").exits(1), "fix")[0].contains("android:contentDescription"));
    let list = "android.widget.ScrollView bounds=\"[0,0][1080,2000]\" scrollable\n    android.view.View clickable";
    assert_verdicts(
        "control-name",
        &[
            (
                "pass",
                &android("android.view.View clickable\n    android.widget.TextView text=\"Pay\""),
            ),
            ("cannot tell", &android(&format!("{list} bounds=\"[0,1980][1080,2000]\""))),
            ("fail", &android(&format!("{list} bounds=\"[0,200][1080,400]\""))),
            ("fail", &ios("Button")),
            ("pass", &ios("Button label=\"Pay\"")),
        ],
    );
}

#[test]
fn a_placeholder_is_a_weak_label_but_an_android_hint_is_a_label() {
    assert_verdicts(
        "input-label",
        &[
            ("warn", "TextInput placeholder=\"Email\""),
            ("warn", &ios("TextField placeholderValue=\"Email\"")),
            ("fail", &ios("TextField")),
            ("pass", &android("android.widget.EditText hint=\"Email\"")),
            ("cannot tell", &android("android.widget.EditText text=\"Email\"")),
        ],
    );
}

#[test]
fn nesting_is_an_error_only_where_something_is_lost() {
    let row = |props: &str, inner: &str| format!("{BUTTON} {props}\n  Text \"Wi-Fi\"\n  {inner}");
    assert_verdicts(
        "nested-control",
        &[
            ("fail", &row("", BUTTON)),
            ("fail", &row("", "TextInput")),
            ("warn", &row("", "RCTSwitch")),
            ("pass", &row("accessibilityActions=[{name: \"delete\"}]", BUTTON)),
            ("pass", "Text\n  \"See the \"\n  Text \"terms\" role=\"link\" onPress=fn"),
        ],
    );
}

#[test]
fn lost_handlers_never_pass() {
    assert_verdicts("pressable-reachable", &[("cannot tell", "View accessible=false focusable")]);
    assert_verdicts(
        "pressable-role",
        &[(
            "cannot tell",
            "View\n  Text \"Forgot it?\"\n  View accessible focusable role=\"button\"",
        )],
    );
}

#[test]
fn states_and_values_have_to_make_sense() {
    assert_verdicts(
        "checked-state",
        &[
            ("pass", "View accessible aria-checked=\"mixed\" role=\"checkbox\""),
            ("fail", "View accessible aria-checked=\"mixed\" role=\"switch\""),
            ("warn", "View accessible aria-selected role=\"radio\""),
        ],
    );
    assert_verdicts(
        "range-value",
        &[
            ("fail", "View accessibilityValue={max: 1, min: 0, now: 40}"),
            ("fail", "View aria-valuenow=4"),
            ("pass", "View accessibilityValue={now: 4, text: \"Loud\"}"),
        ],
    );
    assert_verdicts(
        "valid-a11y-props",
        &[
            ("fail", "View accessibilityState={disabled: 0}"),
            ("warn", "View accessibilityState={pressed: true}"),
            ("fail", "View role=\"header\""),
            ("pass", "View accessibilityRole=\"pager\" accessibilityState={disabled: null}"),
        ],
    );
}

#[test]
fn raw_text_is_found_even_where_it_is_hidden() {
    assert_verdicts(
        "raw-text",
        &[("fail", "View \"0\" aria-hidden"), ("cannot tell", "View\n  Button \"Save\"")],
    );
}

#[test]
fn contrast_is_judged_only_where_the_colours_are_known() {
    let on_white = |inside: &str| format!("View style={{backgroundColor: \"white\"}}\n  {inside}");
    assert_verdicts(
        "text-contrast",
        &[
            ("warn", &on_white("Text \"A\" style={color: \"#777\"}")),
            ("pass", &on_white("Text \"A\" style={color: \"#777\", fontSize: 18}")),
            ("warn", &on_white("Text \"A\" style={color: \"rgba(0, 0, 0, 0.3)\"}")),
            ("warn", &on_white("Text style={color: \"#fff\"}\n    Text \"A\"")),
            ("cannot tell", "Text \"A\" style={color: \"#fff\"}"),
            ("cannot tell", &on_white("Text \"A\"")),
            ("cannot tell", &on_white("Text \"A\" style={color: \"#000\", opacity: 0.1}")),
            (
                "cannot tell",
                &on_white(
                    "Image style={position: \"absolute\"}\n  Text \"A\" style={color: \"#fff\"}",
                ),
            ),
        ],
    );
}

#[test]
fn a_size_is_judged_only_where_it_is_known() {
    let button = |side: u32| {
        android(&format!(
            "android.widget.Button bounds=\"[100,100][{0},{0}]\" clickable",
            100 + side
        ))
    };
    assert_verdicts(
        "target-size",
        &[
            ("cannot tell", BUTTON),
            ("warn", &format!("{BUTTON} hitSlop={{top: 4}} style={{height: 30}}")),
            ("warn", &ios("Button height=20 width=80 x=10 y=10")),
            ("warn", &button(40)),
            ("cannot tell", &button(110)),
            ("pass", &button(170)),
        ],
    );
    let project = Project::new();
    project.write("fixtures/phone.tree", button(110) + "\n");
    project.config("[[audit]]\ndensity = 2.75\n");
    let run = project.json("audit --rule target-size").exits(0);
    assert_eq!(each(&run, "message"), ["the target is 40 dp wide, and needs 48"]);
}
