//! Severities and ignores.

use super::each;
use crate::project::Project;

fn project(config: &str) -> Project {
    let project = Project::new();
    for name in ["new", "legacy/old"] {
        project.write(
            &format!("fixtures/{name}.html"),
            r#"<p data-testid="ad"><img></p><button></button>"#,
        );
    }
    project.config(config);
    project
}

#[test]
fn the_later_table_sets_the_severity() {
    let project = project(
        "[[audit]]\nrules = { image-alt = 'off' }\n[[audit]]\ntrees = 'legacy/*'\nrules = { all = 'warn' }\n",
    );
    let run = project.json("audit").exits(1);
    assert_eq!(run.statuses(), ["legacy/old passed", "new failed"]);
    assert_eq!(each(&run, "rule"), ["button-name", "button-name"]);
    assert_eq!(each(&run, "severity"), ["warning", "error"]);
}

#[test]
fn warnings_fail_only_when_asked() {
    let project = project("[[audit]]\nrules = { all = 'warn' }\n");
    project.run("audit").exits(0).says("4 warnings");
    project.run("audit --fail-on-warnings").exits(1);
    project.config("[[audit]]\nrules = { all = 'warn' }\nfail_on_warnings = true\n");
    project.run("check").exits(1);
}

#[test]
fn check_runs_the_audit_once_it_is_set_up() {
    let project = project("");
    project.run("update").exits(0);
    project.run("check").exits(0);
    project.config("[[audit]]\n");
    project.run("check").exits(1);
}

#[test]
fn an_ignore_silences_its_rule_on_its_nodes() {
    let ignore = |rule| {
        format!(
            "[[audit]]\n[[audit.ignore]]\nrule = '{rule}'\nselect = {{ within = {{ test_id = 'ad' }} }}\nreason = 'Not ours'\n"
        )
    };
    let project = project(&ignore("image-alt"));
    assert_eq!(each(&project.json("audit"), "rule"), ["button-name", "button-name"]);
    project.run("audit").says("2 ignored");

    project.config(&ignore("button-name"));
    assert_eq!(
        each(&project.json("audit").complains("this ignore silenced nothing"), "rule").len(),
        4
    );
    assert!(!project.run("audit new").err.contains("silenced nothing"));
}

#[test]
fn faults_in_a_table_are_told_with_their_line() {
    for (table, complaint) in [
        ("ignore = [{ select = { role = 'img' } }]", "`reason` is missing"),
        ("ignore = [{ select = { role = 'img' }, reason = ' ' }]", "has no reason"),
        (
            "ignore = [{ rule = 'img-alt', select = { role = 'img' }, reason = 'A' }]",
            "no rule `img-alt`",
        ),
        ("rules = { label = 'of' }", "did you mean `off`?"),
        ("density = 420", "by 160"),
        ("baseline = 'known'\ntrees = 'new'", "one baseline for all trees"),
        ("trees = 'legcy/*'", "no tree matches"),
    ] {
        project(&format!("[[audit]]\n{table}\n"))
            .run("audit")
            .exits(2)
            .complains(complaint)
            .complains("treecheck.toml:2");
    }
}

#[test]
fn flags_ask_for_the_audit_whatever_the_config_says() {
    let project = Project::new();
    project.write("fixtures/a.html", "<button></button><img alt=Logo>");
    project.run("update").exits(0);
    project.run("check").exits(0);
    project.run("check --fail-on-warnings").exits(1).says("button-name");
    project.config("[[audit]]\nrules = { button-name = 'off' }");
    project.run("audit --rule button-name --rule image-alt").exits(1).says("button-name");
}

#[test]
fn a_shard_does_not_judge_the_ignores_of_other_shards() {
    let project = Project::new();
    project.write("fixtures/a.html", "<button></button><img alt=Logo>");
    project.config("[[audit]]\nignore = { select = { type = 'button' }, reason = 'a stub' }");
    for shard in ["1/2", "2/2"] {
        assert_eq!(project.run(&format!("audit --shard {shard}")).exits(0).err, "");
    }
}
