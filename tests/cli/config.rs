//! Finding the config, faults in it, and `init`.

use crate::project::{Project, Run, screen, text};

#[test]
fn the_config_is_found_upward_and_flags_win() {
    let project = Project::new();
    project.config("trees = ['ui']\nsnapshots = 'stored'");
    project.write("ui/deep/a.json", text("Hi").to_string());
    let from_below = |arguments| {
        Run::of(project.command(arguments).current_dir(project.path("ui/deep")).output().unwrap())
    };
    from_below("update").exits(0);
    assert!(project.path("stored/deep/a.tree").exists());
    from_below("snap --snapshots 'my snaps'")
        .exits(1)
        .says("treecheck update --snapshots 'my snaps'");
}

#[test]
fn every_fault_has_a_line_and_advice_and_changes_no_snapshot() {
    let faults = [
        ("snapshot_dir = 'x'", "1:1", "did you mean `snapshot"),
        ("obsolete = 'wran'", "1:12", "did you mean `warn`?"),
        ("trees = 7", "1:9", "a string"),
        ("[[snapshot]]\nignore_prop = ['a']", "2:1", "did you mean `ignore_props`?"),
        ("[[snapshot]]\nredact = ['dates']", "2:11", "did you mean `date`?"),
        ("[[snapshot]]\nredact = [{ regex = '.*' }]", "2:21", "matches any text"),
        ("[[snapshot]]\nignore_types = ['[a']", "2:17", "invalid glob"),
        ("[[snapshot]]\ntrees = 'logn'\nlevel = 'text'", "2:9", "did you mean `login`?"),
        ("[[check]]\ncontain = ['a']", "2:1", "did you mean `contains`?"),
        ("[[check]]\ncontains = [{ regx = 'a' }]", "2:15", "did you mean `regex`?"),
        ("[[check]]\ncontains = [{ regex = '(' }]", "2:23", "unclosed group"),
        ("[[check]]\ncontains = [{ regex = 'a(?=b)' }]", "2:23", "no look-around"),
        ("[[check]]\nnot_contains = [{ regex = \"\\bNaN\" }]", "2:27", "backspace"),
        ("[[check]]\ncontains = [{ regex = \"\\d\" }]", "2:25", "single quotes"),
        ("[[check]]\ncontains = [' ']", "2:13", "empty"),
        ("[[check]]\ncontains = []", "1:1", "asserts nothing"),
        ("[[check]]\ntrees = []\ncontains = 'a'", "2:9", "empty list"),
        ("[[check]]\ncontains = [“a”]", "2:13", "typographic quotes"),
        ("<<<<<<< HEAD\ntrees = 'a'", "1:1", "merge conflict"),
    ];
    let project = Project::accepted(&[("login", text("Hi"))]);
    let before = project.snapshots();
    project.tree("login", &text("Changed"));
    for (config, place, advice) in faults {
        project.config(config);
        for command in ["check", "update"] {
            project
                .run(command)
                .exits(2)
                .complains(&format!("treecheck.toml:{place}: "))
                .complains(advice)
                .complains("help: ");
        }
        assert_eq!(project.snapshots(), before, "{config}");
    }
}

#[test]
fn a_faulty_check_does_not_stop_the_others() {
    let project = Project::with(&[("a", text("Hi"))]);
    project
        .config("[[check]]\ncontain = 'x'\n[[check]]\ntrees = ['a', 'nowhere/*']\ncontains = 'Hi'");
    let run = project
        .json("content")
        .exits(2)
        .complains("`contain`")
        .complains("no tree matches `nowhere/*`");
    assert_eq!(run.statuses(), ["a passed"]);
}

#[test]
fn init_finds_the_trees_and_writes_a_config_that_works() {
    let project = Project::new();
    project.write("test/trees/home.json", screen(&["Say \"hi\""]).to_string());
    project.write("locales/en.json", "{\"hi\": \"Hi\"}");
    project.run("init").exits(0).says("1 tree in test/trees/");
    project.run("update").exits(0);
    project.run("check").exits(0);
    let written = project.read("treecheck.toml");
    project.run("init").exits(2);
    assert_eq!(project.read("treecheck.toml"), written);

    let uncomment = |line: &str| {
        line.strip_prefix("# ")
            .filter(|rest| rest.contains(" = ") || rest.starts_with('['))
            .unwrap_or(line)
            .to_owned()
    };
    project.config(&written.lines().map(uncomment).collect::<Vec<_>>().join("\n"));
    project.run("check").exits(0).says("2 passed").says("Audit:");
}

#[test]
fn init_without_trees_says_how_to_make_them() {
    let project = Project::new();
    project
        .write("package.json", r#"{"devDependencies": {"@testing-library/react-native": "14"}}"#);
    project.run("init").exits(0).says("capture(\"sign-in/blank\", await render(");
}

#[test]
fn help_leads_with_the_daily_loop_and_hides_what_a_command_refuses() {
    let project = Project::new();
    let help = project.run("--help").exits(0).out;
    let commands = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names: Vec<&str> = commands
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next())
        .collect();
    assert_eq!(names[..4], ["init", "review", "update", "diff"]);
    for (command, flag) in [("update", "--watch"), ("content", "--last-run")] {
        assert!(!project.run(&format!("{command} --help")).out.contains(flag));
        project.run("snap --help").says(flag);
    }
}
