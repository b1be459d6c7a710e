//! `review`, through a real pseudo-terminal.
#![cfg(unix)]

use rexpect::session::PtySession;

use crate::changes::haystack;
use crate::project::{Project, binary, text};

/// Runs `review` in a shell that then says how it ended, and whether the terminal is as it was.
fn start(project: &Project) -> PtySession {
    let script = format!(
        "was=$(stty -g); '{}' review; echo \"exit $?\"; [ \"$was\" = \"$(stty -g)\" ] && echo restored",
        binary()
    );
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &script]).current_dir(project.path("")).env("NO_COLOR", "1");
    rexpect::session::spawn_command(shell, Some(60_000)).unwrap()
}

/// Waits for `words` and the prompt after them, then presses a key.
fn answer(terminal: &mut PtySession, words: &str, key: &str) {
    terminal.exp_string(words).unwrap();
    terminal.exp_string("Ctrl-C abandon").unwrap();
    terminal.send(key).unwrap();
    terminal.flush().unwrap();
}

#[test]
fn each_group_is_decided_with_one_key() {
    let project = haystack();
    project.tree("new", &text("Hi"));
    let mut terminal = start(&project);
    answer(&mut terminal, "1 of 5", "c");
    answer(&mut terminal, "+     Text \"Total: NaN\"", "a");
    answer(&mut terminal, "2 of 5", "u");
    answer(&mut terminal, "1 of 5", "r");
    answer(&mut terminal, "2 of 5", "s");
    answer(&mut terminal, "3 of 5", "l");
    answer(&mut terminal, "t39: ", "a");
    answer(&mut terminal, "4 of 5", "a");
    answer(&mut terminal, "no snapshot yet", "a");
    answer(&mut terminal, "3 accepted", "\n");
    let end = terminal.exp_eof().unwrap();
    assert!(
        ["3 accepted, 1 rejected, 1 skipped", "To fix:", "exit 1", "restored"]
            .iter()
            .all(|words| end.contains(words)),
        "{end}"
    );
    let failing: Vec<_> = project
        .json("snap")
        .statuses()
        .into_iter()
        .filter(|status| !status.ends_with("passed"))
        .collect();
    assert_eq!(failing, ["t17 failed", "t30 failed"]);
}

#[test]
fn ctrl_c_writes_nothing_and_restores_the_terminal() {
    let project = haystack();
    let before = project.snapshots();
    let mut terminal = start(&project);
    answer(&mut terminal, "1 of 4", "a");
    answer(&mut terminal, "2 of 4", "\x03");
    let end = terminal.exp_eof().unwrap();
    assert!(end.contains("nothing was written") && end.contains("restored"), "{end}");
    assert_eq!(project.snapshots(), before);
}

#[test]
fn without_a_terminal_it_says_what_to_use() {
    haystack().run("review").exits(2).complains("needs a terminal").complains("update --group");
}
