//! A scratch project, and runs of the binary in it.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// `tests/platforms` names a script that runs another platform's build.
pub fn binary() -> String {
    std::env::var("TREECHECK_UNDER_TEST").unwrap_or_else(|_| env!("CARGO_BIN_EXE_treecheck").into())
}

/// Lets git commit whatever this machine's own config says.
pub const GIT_IDENTITY: [(&str, &str); 5] = [
    ("GIT_CONFIG_GLOBAL", "/dev/null"),
    ("GIT_AUTHOR_NAME", "test"),
    ("GIT_AUTHOR_EMAIL", "test@example.com"),
    ("GIT_COMMITTER_NAME", "test"),
    ("GIT_COMMITTER_EMAIL", "test@example.com"),
];

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn node(kind: &str, props: Value, children: impl Into<Value>) -> Value {
    json!({ "type": kind, "props": props, "children": children.into() })
}

pub fn view(props: Value) -> Value {
    node("View", props, Value::Null)
}

pub fn text(words: &str) -> Value {
    node("Text", json!({}), vec![words])
}

pub fn screen(texts: &[&str]) -> Value {
    node("View", json!({}), texts.iter().map(|words| text(words)).collect::<Value>())
}

/// Every file below a folder, by its path from there.
pub fn files_in(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let files =
        walkdir::WalkDir::new(folder).into_iter().flatten().filter(|e| e.file_type().is_file());
    let name =
        |path: &Path| path.strip_prefix(folder).unwrap().to_string_lossy().replace('\\', "/");
    files.map(|file| (name(file.path()), fs::read(file.path()).unwrap())).collect()
}

pub struct Project(tempfile::TempDir);

impl Project {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(trees: &[(&str, Value)]) -> Self {
        let project = Self::new();
        trees.iter().for_each(|(name, tree)| project.tree(name, tree));
        project
    }

    pub fn accepted(trees: &[(&str, Value)]) -> Self {
        let project = Self::with(trees);
        project.run("update").exits(0);
        project
    }

    /// A copy of the repository's own example.
    pub fn example() -> Self {
        let project = Self::new();
        for folder in ["fixtures", "snapshots"] {
            project.copy(folder, folder);
        }
        project.config(&fs::read_to_string(repository().join("treecheck.toml")).unwrap());
        project
    }

    /// Copies a folder of the repository into the project.
    pub fn copy(&self, from: &str, to: &str) {
        for (name, bytes) in files_in(&repository().join(from)) {
            self.write(&format!("{to}/{name}"), bytes);
        }
    }

    pub fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    pub fn write(&self, relative: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(relative).parent().unwrap()).unwrap();
        fs::write(self.path(relative), contents).unwrap();
    }

    pub fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    pub fn remove(&self, relative: &str) {
        fs::remove_file(self.path(relative)).unwrap();
    }

    pub fn tree(&self, name: &str, tree: &Value) {
        self.write(&format!("fixtures/{name}.json"), tree.to_string());
    }

    pub fn config(&self, toml: &str) {
        self.write("treecheck.toml", toml);
    }

    pub fn snapshots(&self) -> BTreeMap<String, Vec<u8>> {
        files_in(&self.path("snapshots"))
    }

    pub fn snapshot_names(&self) -> Vec<String> {
        self.snapshots().into_keys().collect()
    }

    /// The binary with these arguments, split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(binary());
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command
            .env_remove("NO_COLOR")
            .env_remove("CI")
            .env_remove("GITHUB_WORKSPACE")
            .stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(self.command(arguments).output().unwrap())
    }

    pub fn json(&self, arguments: &str) -> Run {
        let (command, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
        self.run(&format!("{command} --format json {rest}"))
    }

    pub fn pipe(&self, arguments: &str, input: &str) -> Run {
        let mut command = self.command(arguments);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        Run::of(child.wait_with_output().unwrap())
    }
}

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    pub fn of(output: std::process::Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!err.contains("panicked"), "{err}");
        Self { code: output.status.code().expect("no signal ended it"), out, err }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "\n{}{}", self.err, self.out);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.out.contains(words), "no {words:?} in:\n{}{}", self.err, self.out);
        self
    }

    #[track_caller]
    pub fn complains(self, words: &str) -> Self {
        assert!(self.err.contains(words), "no {words:?} in:\n{}{}", self.err, self.out);
        self
    }

    pub fn lines(&self) -> Vec<&str> {
        self.out.lines().collect()
    }

    pub fn report(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    pub fn results(&self) -> Vec<Value> {
        self.report()["results"].as_array().unwrap().clone()
    }

    /// Each group as "kind: summary".
    pub fn groups(&self) -> Vec<String> {
        let line = |group: &Value| {
            format!("{}: {}", group["kind"].as_str().unwrap(), group["summary"].as_str().unwrap())
        };
        self.report()["groups"].as_array().unwrap().iter().map(line).collect()
    }

    /// Each result as "tree status".
    pub fn statuses(&self) -> Vec<String> {
        let word = |result: &Value, key: &str| result[key].as_str().unwrap().to_owned();
        self.results()
            .iter()
            .map(|r| format!("{} {}", word(r, "tree"), word(r, "status")))
            .collect()
    }
}
