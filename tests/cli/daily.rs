//! Shards, watch mode, threads, the progress bar and the man pages.

use crate::changes::haystack;
use crate::project::{Project, text};

#[test]
fn shards_split_every_result_once_and_merge_into_the_whole_report() {
    let project = haystack();
    (0..5).for_each(|n| project.remove(&format!("fixtures/t0{n}.json")));
    project.write("fixtures/broken.json", "{");
    project.write(
        "fixtures/many.snap",
        crate::snap_files::snap_file(&[("a 1", "<img />"), ("b 1", "<p />")]),
    );
    project.config("[[check]]\ntrees = 't17'\nnot_contains = 'NaN'\n[[audit]]");
    let whole = project.json("check").exits(2);
    let mut shared = Vec::new();
    for index in 1..=3 {
        let run = project.json(&format!("check --shard {index}/3"));
        assert!(run.results().len() < whole.results().len());
        shared.extend(run.statuses());
        project.write(&format!("{index}.json"), run.out);
    }
    let sorted = |mut lines: Vec<String>| {
        lines.sort();
        lines
    };
    assert_eq!(sorted(shared), sorted(whole.statuses()));
    let merged = project.json("merge 3.json 1.json 2.json").exits(2);
    assert_eq!(sorted(merged.statuses()), sorted(whole.statuses()));
    for key in ["groups", "errors"] {
        assert_eq!(merged.report()[key], whole.report()[key]);
    }
    let told = project.run("merge 1.json 2.json 3.json");
    told.says("image-alt")
        .says("not_contains = 'NaN'")
        .says("Findings:  1 error")
        .says("Unchecked");
}

#[test]
fn a_merge_passes_only_with_every_shard() {
    let project = Project::accepted(&[("a", text("Hi"))]);
    (1..=2).for_each(|index| {
        drop(project.run(&format!("snap --shard {index}/2 --report json={index}.json")).exits(0))
    });
    project.run("merge 1.json 2.json").exits(0).says("1 passed");
    project.run("merge 2.json").exits(2).complains("shard 1/2 is missing");
    project.run("merge 1.json 1.json 2.json").exits(2).complains("once");
    project.run("merge fixtures/a.json").exits(2).complains("not a shard's JSON report");
    project.run("snap --shard 3/2").exits(2).complains("K/N");
}

#[test]
fn the_report_is_the_same_on_any_number_of_threads() {
    let project = haystack();
    assert_eq!(project.json("snap --jobs 1").out, project.json("snap --jobs 7").out);
}

#[test]
fn there_is_a_man_page_for_each_command() {
    let project = Project::new();
    project.run("man pages").exits(0);
    assert!(project.read("pages/treecheck.1").contains(".SH SUBCOMMANDS"));
    assert!(project.read("pages/treecheck-update.1").contains("prune"));
}

#[cfg(unix)]
#[test]
fn watching_checks_only_what_changed_and_remembers_the_rest() {
    let project = Project::accepted(&[("a", text("Hi")), ("b", text("Hi")), ("c", text("Hi"))]);
    let mut command = project.command("check --watch --color never");
    command.env("TERM", "xterm");
    let mut terminal = rexpect::session::spawn_command(command, Some(60_000)).unwrap();
    let mut expect =
        |lines: &[&str]| lines.iter().for_each(|line| drop(terminal.exp_string(line).unwrap()));
    let replace = |path: &str, contents: &str| {
        project.write(".new", contents);
        std::fs::rename(project.path(".new"), project.path(path)).unwrap();
    };
    expect(&["3 passed", "3 trees checked just now"]);
    replace("fixtures/b.json", &text("Ho").to_string());
    expect(&["1 failed, 2 passed", "1 tree checked just now"]);
    project.remove("fixtures/c.json");
    expect(&["1 failed, 1 obsolete, 1 passed"]);
    project.run("update b").exits(0);
    expect(&["1 obsolete, 2 passed", "1 tree checked just now"]);
    replace("treecheck.toml", "[[check]]\ncontains = 'Hi'");
    expect(&["Checks:    1 failed, 1 passed"]);
    project.run("update --watch").exits(2);
}

#[cfg(unix)]
#[test]
fn a_slow_run_shows_its_progress_on_a_terminal() {
    let project = Project::with(&[("b", text("Hi")), ("c", text("Hi"))]);
    let script =
        format!("(sleep 2; echo null) | '{}' text - fixtures --jobs 1", crate::project::binary());
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &script]).current_dir(project.path("")).env("TERM", "xterm");
    let shown = rexpect::session::spawn_command(shell, Some(60_000)).unwrap().exp_eof().unwrap();
    assert!(shown.contains("1/3"), "{shown}");
}

#[test]
fn shards_of_different_commands_are_not_merged() {
    let project = haystack();
    project.config("[[check]]\nnot_contains = 'never shown'");
    project.write("1.json", project.json("snap --shard 1/2").out);
    for other in ["content --shard 2/2", "snap --shard 2/2 '*'"] {
        project.write("2.json", project.json(other).out);
        project.run("merge 1.json 2.json").exits(2).complains("one command in every shard");
    }
}

#[test]
fn a_shard_with_only_an_obsolete_snapshot_is_no_error() {
    let project = Project::accepted(&[("kept", text("a")), ("gone", text("b"))]);
    project.remove("fixtures/gone.json");
    for shard in 1..=8 {
        project.run(&format!("snap --obsolete warn --shard {shard}/8")).exits(0);
    }
}
