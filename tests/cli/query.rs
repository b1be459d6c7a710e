//! `query`.

use crate::project::{Project, screen};

#[test]
fn matches_come_with_their_paths_and_none_is_a_failure() {
    let project = Project::example();
    let run = project
        .run("query fixtures/sign-in/error.json --role button --select 'disabled = false'")
        .exits(0);
    assert_eq!(run.lines(), ["\"Sign in\" button  View#sign-in-form > View[3]"]);
    let found = &project.json("query fixtures/sign-in --role progressbar").exits(0).results()[2]["matches"]
        [0];
    assert_eq!(
        (&found["type"], &found["name"]),
        (&"ActivityIndicator".into(), &"Signing in".into())
    );
    project
        .run("query fixtures/sign-in/error.json --text 'Wrong pasword'")
        .exits(1)
        .complains("its text is \"Wrong password\"");
    project.run("query fixtures --select 'rol = \"x\"'").exits(2).complains("did you mean `role`?");
    project.run("query fixtures --select 'role = button'").exits(2).complains("invalid selector");
}

#[test]
fn every_suggestion_finds_its_node_when_pasted() {
    let project = Project::example();
    project.copy("tests/data/devices", "fixtures/devices");
    project.tree("repeats", &screen(&["Same", "Same", "Say \"hi\""]));
    let mut spec = String::new();
    for result in project
        .json("query fixtures --suggest")
        .exits(0)
        .results()
        .iter()
        .filter(|result| result["status"] == "passed")
    {
        let exactly = |found: &serde_json::Value| {
            let selector = found["selector"].as_str().unwrap();
            if selector.contains("count = ") {
                selector.to_owned()
            } else {
                selector.replacen('{', "{ count = 1,", 1)
            }
        };
        let selectors: Vec<String> =
            result["matches"].as_array().unwrap().iter().map(exactly).collect();
        spec +=
            &format!("[[check]]\ntrees = {}\nhas = [{}]\n", result["tree"], selectors.join(",\n"));
    }
    project.config(&spec);
    project.run("content").exits(0).says("15 passed");
}

#[cfg(unix)]
#[test]
fn a_command_is_repeated_until_the_screen_is_ready() {
    let project = Project::with(&[("1", screen(&["Loading"])), ("3", screen(&["Ready"]))]);
    // Its second answer is a failure, and its third the loaded screen.
    project.write("dump.sh", "echo >> calls; cat fixtures/$(grep -c '' calls).json");
    project.run("query --exec 'sh dump.sh' --text Loading --gone --wait 60s").exits(0);
    assert_eq!(project.read("calls").len(), 3);
    project.remove("calls");
    project
        .run("query --exec 'sh dump.sh' --text Ready --wait 60s")
        .exits(0)
        .says("Text \"Ready\"");
    project.run("query --exec 'cat fixtures/1.json' --text Ready --wait 10ms").exits(1);
    project
        .run("query --exec false --text Loading --gone --wait 10ms")
        .exits(2)
        .complains("`false` failed");
    project
        .run("query --exec true --text Loading --gone")
        .exits(2)
        .complains("the output of `true`");
}

#[test]
fn what_is_no_screen_does_not_show_that_a_node_is_gone() {
    let run = Project::new().pipe("query - --role progressbar --gone", r#"{"error": "no device"}"#);
    run.exits(2).complains("this is no screen");
}

#[test]
fn a_result_fails_with_its_count() {
    let project = Project::with(&[("a", screen(&["Hi"]))]);
    let run = project.json("query fixtures -s 'text = \"Hi\", count = 2'").exits(1);
    assert_eq!(run.statuses(), ["a failed"]);
}
