//! The rules of `ruleset = 2`, and what happens without it.

use super::{assert_verdicts, each};
use crate::project::Project;

#[test]
fn newer_findings_are_listed_and_fail_only_with_their_ruleset() {
    let project = Project::new();
    project.write(
        "fixtures/a.html",
        "<p style='color:#eee;background:#fff'>Terms</p><button>Ok</button>",
    );
    project.write(
        "fixtures/b.html",
        "<style>.i{display:none}</style><button><b class=i>Close</b></button>",
    );
    project
        .run("audit --fail-on-warnings")
        .exits(0)
        .says("for button-name, color-contrast: they would fail with `ruleset = 2`");
    project.config("[[audit]]\nrules = { color-contrast = 'error' }");
    assert_eq!(each(&project.json("audit").exits(1), "rule"), ["color-contrast"]);
    project.config("[[audit]]\nruleset = 2");
    assert_eq!(each(&project.json("audit").exits(1), "rule"), ["color-contrast", "button-name"]);
    project.config("[[audit]]\nruleset = 4");
    project.run("audit").exits(2).complains("treecheck.toml:2").complains("no such ruleset");
}

#[test]
fn page_rules_leave_fragments_alone() {
    for rule in
        ["document-title", "html-has-lang", "landmark-one-main", "page-has-heading-one", "region"]
    {
        assert_verdicts(
            rule,
            &[("nothing", "<div><p>Anvils</p></div>"), ("fail", "<!doctype html><p>Anvils</p>")],
        );
    }
}

#[test]
fn contrast_is_judged_only_where_the_styles_decide_it() {
    assert_verdicts(
        "color-contrast",
        &[
            (
                "fail",
                "<style>:root{--ink:#999} div{background:white;color:var(--ink)}</style><div><p>Terms</p></div>",
            ),
            (
                "pass",
                "<style>div{background:#fff;color:#949494;font-size:24px}</style><div>Terms</div>",
            ),
            ("fail", "<!doctype html><p style='color:rgba(0,0,0,.3)'>Terms</p>"),
            ("cannot tell", "<p style='color:#eee'>Terms</p>"),
            (
                "cannot tell",
                "<!doctype html><link rel=stylesheet href=a.css><p style='color:#eee'>Terms</p>",
            ),
            ("cannot tell", "<p style='color:#eee;background:#fff url(a.png)'>Terms</p>"),
            (
                "cannot tell",
                "<div style='background:#fff'><p style='color:#eee;position:absolute'>Terms</p></div>",
            ),
            ("nothing", "<button disabled style='color:#eee;background:#fff'>Pay</button>"),
        ],
    );
}

#[test]
fn focus_guards_and_pages_behind_a_modal_are_not_blamed() {
    assert_verdicts(
        "aria-hidden-focus",
        &[
            ("fail", "<p aria-hidden=true><a href=/>Home</a></p>"),
            ("pass", "<p aria-hidden=true><a href=/ tabindex=-1>Home</a></p>"),
            ("cannot tell", "<span aria-hidden=true tabindex=0></span>"),
            ("cannot tell", "<p aria-hidden=true><a href=/>Home</a></p><div role=dialog></div>"),
        ],
    );
}

#[test]
fn each_shadow_tree_has_its_own_ids() {
    let field = "<x-field><template shadowrootmode=open><label for=a>Town</label><input id=a></template></x-field>";
    assert_verdicts("duplicate-id-aria", &[("pass", &field.repeat(2))]);
    assert_verdicts(
        "label",
        &[
            ("pass", &field.repeat(2)),
            (
                "fail",
                "<label for=a>Town</label><x-field><template shadowrootmode=open><input id=a></template></x-field>",
            ),
        ],
    );
}

#[test]
fn nested_groups_and_tracking_pixels_raise_no_alarm() {
    assert_verdicts(
        "aria-required-parent",
        &[(
            "pass",
            "<div role=menu><div role=group><div role=group><p role=menuitem>A</p></div></div></div>",
        )],
    );
    assert_verdicts(
        "image-alt",
        &[(
            "nothing",
            "<!doctype html><head><noscript><img src=pixel></noscript></head><body>Hi</body>",
        )],
    );
}
