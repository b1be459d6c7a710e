//! What every report has in common, and the commands that only print.

use std::process::Stdio;

use serde_json::json;

use crate::project::{Project, Run, node, text};

#[test]
fn colour_is_for_terminals_unless_asked_for() {
    let project = Project::with(&[("a", text("Hi"))]);
    assert!(!project.run("snap").out.contains('\x1b'));
    project.run("snap --color always").says("\x1b[");
    assert!(!project.json("snap --color always").out.contains('\x1b'));
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_colour_unless_it_is_refused() {
    let project = Project::with(&[("a", text("Hi"))]);
    let is_coloured = |arguments, no_color| {
        let mut command = project.command(arguments);
        command.env("TERM", "xterm").env("NO_COLOR", no_color);
        rexpect::session::spawn_command(command, Some(30_000))
            .unwrap()
            .exp_eof()
            .unwrap()
            .contains('\x1b')
    };
    assert!(is_coloured("snap", ""));
    assert!(!is_coloured("snap", "1"));
    assert!(!is_coloured("snap --color never", ""));
}

#[test]
fn users_text_cannot_drive_the_terminal() {
    let nasty = "\x1b[2J\u{9b}\u{202e}\x07 gotcha";
    let project = Project::accepted(&[("a", text("Hi"))]);
    project.tree("a", &node(nasty, json!({ nasty: nasty }), vec![nasty]));
    project.write("fixtures/b.json", format!("[{nasty}]"));
    project.config("[[check]]\nname = \"\\u001b[2J\"\ncontains = 'gotcha!'");
    for command in ["check", "text fixtures", "show fixtures"] {
        let run = project.run(command).says("gotcha");
        assert!(
            !(run.out + &run.err).contains(['\x1b', '\u{9b}', '\u{202e}', '\x07']),
            "{command}"
        );
    }
}

#[test]
fn json_is_one_object_even_when_nothing_could_run() {
    let report = Project::new().json("snap").exits(2).complains("fixtures").report();
    assert_eq!((&report["version"], &report["results"]), (&json!(1), &json!([])));
    assert_eq!(report["errors"][0]["file"], "fixtures");
}

#[test]
fn a_report_can_go_to_a_file() {
    let project = Project::with(&[("a", text("Hi"))]);
    project.write("fixtures/notes.md", "not a tree");
    project
        .run("snap --format json --output out/report.json")
        .exits(1)
        .says("1 missing")
        .says("Skipped:   1 file");
    assert!(project.read("out/report.json").contains("\"status\": \"missing\""));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let project = Project::with(&[("a", json!(vec!["Some words"; 50_000]))]);
    let mut child = project
        .command("text fixtures")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    assert_eq!(Run::of(child.wait_with_output().unwrap()).exits(0).err, "");
}

#[test]
fn every_command_has_an_example_and_a_completion() {
    let project = Project::new();
    let help = project.run("--help").exits(0).out;
    let listed =
        help.split("Commands:\n").nth(1).unwrap().lines().take_while(|line| !line.is_empty());
    let commands: Vec<_> =
        listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(commands.contains(&"snap"));
    for command in commands.into_iter().filter(|command| !["help", ""].contains(command)) {
        project
            .run(&format!("{command} --help"))
            .says("Example")
            .says(&format!("  treecheck {command}"));
        project.run("completions fish").exits(0).says(command);
    }
}
