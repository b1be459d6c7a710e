//! `init`: a starting config that fits the project in the working folder.

mod edit;
mod proof;
mod runner;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use crate::engine::config::{Config, FILE_NAME};
use crate::engine::meaning::TextBlocks;
use crate::engine::problem::Problem;
use crate::engine::read;
use crate::engine::select::suggest::quoted;
use crate::engine::tree::Tree;
use crate::engine::words::{self, printable};
use crate::project::capture_run::CaptureRun;
use crate::project::files;
use crate::project::sources::{Source, Sources};
use crate::project::workspace::in_parallel;

/// Folders that hold a build's output or other people's code.
const NOT_SEARCHED: [&str; 8] =
    ["target", "build", "dist", "coverage", "vendor", "ios", "android", "snapshots"];

/// For a project whose only snapshots are those of Jest or Vitest.
const FOR_RUNNER: &str = r#"# What snapshots leave out.
# [[snapshot]]
# ignore_props = ["collapsable"]
# redact = ["date", "time", "uuid"]

# A check is run on each view that the runner or `treecheck update` stores, which names what fails.
# `treecheck content --snap-files` runs it on all that are stored, and exits 1 if one fails.
[[check]]
name = "no screen leaks a JavaScript value"
not_contains = [{ regex = '\b(undefined|NaN)\b' }, "[object Object]"]

# With this, such changes keep failing under -u until a person accepts them with `treecheck review`.
# [accept]
# protect = ["text", "a11y", "checks"]

# The accessibility rules of toPassAudit and `treecheck audit --snap-files`.
[[audit]]
ruleset = 3
"#;

/// A view tree that the project already has.
struct Screen {
    path: PathBuf,
    first_text: Option<String>,
    is_captured: bool,
}

/// Writes the config, and returns what to tell the user.
pub fn run() -> Result<String, Problem> {
    let path = Path::new(FILE_NAME);
    let added = runner::add()?;
    if path.exists() {
        if let Some(added) = added.filter(|added| !added.was_there) {
            return Ok(added.said);
        }
        let problem = Problem::new("it is already there, and was left as it is").in_file(path);
        return Err(problem.help("edit it, or delete it to start again"));
    }
    let outer = crate::project::config::find();
    let screens = find_screens(&Config::default());
    let folder = common_folder(&screens).unwrap_or_else(|| "fixtures".into());
    let write = |text: String| std::fs::File::create_new(path)?.write_all(text.as_bytes());
    let has_only_runner = screens.is_empty() && added.is_some();
    write(if has_only_runner { FOR_RUNNER.into() } else { starting_config(&folder, &screens) })
        .map_err(|error| Problem::io("write", path, &error))?;

    let shown = files::slashed(&folder);
    let shown = printable(&shown);
    let steps = |tests: &str| {
        format!(
            "  treecheck update{tests}  # store their snapshots, then commit them\n  treecheck check{tests}   # in CI\n"
        )
    };
    let mut said = if has_only_runner {
        format!("Wrote {FILE_NAME}.\n")
    } else if screens.is_empty() {
        let example = capture_example();
        let steps = steps(" -- npm test");
        format!(
            "Wrote {FILE_NAME}. There are no trees yet. Save them in {shown}/ from a test:\n\n{example}\nThen:\n\n{steps}"
        )
    } else {
        // Without its tests, a check in CI would judge old captures.
        let tests = match CaptureRun::last(Path::new("")).filter(|run| run.incomplete.is_none()) {
            Some(run) => format!(" -- {}", printable(&run.command)),
            None if screens[0].is_captured => " -- npm test".into(),
            None => String::new(),
        };
        format!(
            "Wrote {FILE_NAME}, for the {} in {shown}/. Next:\n\n{}",
            words::count(screens.len(), "tree"),
            steps(&tests)
        )
    };
    if let Some(added) = &added {
        said += &format!("\n{}", added.said);
    }
    if let Some(outer) = outer {
        let outer = outer.display();
        said += &format!("\nIn this folder and below, it takes the place of {outer}.\n");
    }
    let snap_files = Sources::of_snap_files(Path::new("")).files.len();
    if snap_files > 0 {
        let files = words::count(snap_files, "snapshot file");
        let npx = if added.is_some() { "npx " } else { "" };
        said += &format!(
            "\nThe project has {files}. To use those:\n\n  \
             {npx}treecheck diff --git HEAD       # how they have changed since the last commit\n  \
             {npx}treecheck content --snap-files  # run the checks in {FILE_NAME} on them\n  \
             {npx}treecheck audit --snap-files    # run the accessibility rules on them\n"
        );
    }
    Ok(said)
}

/// The view trees in the top-level folder that has the most of them.
fn find_screens(config: &Config) -> Vec<Screen> {
    let folders = std::fs::read_dir(".")
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| PathBuf::from(entry.file_name()));
    let searched = |name: &str| {
        !name.starts_with('.') && name != "node_modules" && !NOT_SEARCHED.contains(&name)
    };
    let mut by_folder = BTreeMap::new();
    for folder in folders.filter(|folder| folder.is_dir() && folder.to_str().is_some_and(searched))
    {
        let mut files = Sources::of_suite(std::slice::from_ref(&folder), None).files;
        // A project's pages and Jest's snapshots are not a folder of trees that it set aside.
        let is_set_aside =
            |path: &Path| path.extension().is_some_and(|end| end == "json" || end == "xml");
        files.retain(|file| folder == Path::new("fixtures") || is_set_aside(&file.path));
        let screens = in_parallel(&files, |workspace, source: &Source| {
            let opened = workspace.open(source, config).ok()?;
            let is_captured = opened.document.format == read::Format::Capture;
            let tree = opened.document.trees.first()?.tree;
            let mut visible =
                TextBlocks::of(opened.arena, tree).blocks.into_iter().map(|block| block.visible);
            let first_text = visible.find(|text| (1..80).contains(&text.len())).map(str::to_owned);
            matches!(tree, Tree::View(_)).then(|| Screen {
                path: source.path.clone(),
                first_text,
                is_captured,
            })
        });
        by_folder.insert(folder, screens.into_iter().flatten().collect::<Vec<_>>());
    }
    let rank = |(folder, screens): &(PathBuf, Vec<Screen>)| {
        (folder == Path::new("fixtures") && !screens.is_empty(), screens.len())
    };
    by_folder.into_iter().max_by_key(rank).map(|(_, screens)| screens).unwrap_or_default()
}

fn common_folder(screens: &[Screen]) -> Option<PathBuf> {
    let first = &screens.first()?.path;
    let holds_all = |folder: &&Path| screens.iter().all(|screen| screen.path.starts_with(folder));
    let folder = first.ancestors().skip(1).find(holds_all)?;
    Some(if folder.starts_with("fixtures") { "fixtures".into() } else { folder.to_owned() })
}

fn starting_config(folder: &Path, screens: &[Screen]) -> String {
    let slashed = |path: &Path| quoted(&files::slashed(path));
    let example = screens.iter().find_map(|screen| {
        let name = screen.path.strip_prefix(folder).ok()?.with_extension("");
        Some((slashed(&name), quoted(screen.first_text.as_ref()?)))
    });
    let (tree, text) =
        example.unwrap_or_else(|| (quoted("sign-in/error"), quoted("Wrong password")));
    format!(
        r#"trees = {folder}
snapshots = "snapshots"

# What snapshots leave out. Without `trees`, a table is for every tree.
# [[snapshot]]
# trees = {tree}
# level = "text"
# ignore_props = ["collapsable"]
# redact = ["date", "time", "uuid"]

# Checks on what a screen says. They hold however it is built.
[[check]]
name = "no screen leaks a JavaScript value"
not_contains = [{{ regex = '\b(undefined|NaN)\b' }}, "[object Object]"]

# [[check]]
# name = "the screen says what it should"
# trees = {tree}
# contains = [{text}]

# With this table, `check` also runs the accessibility audit.
[[audit]]
ruleset = 3
"#,
        folder = slashed(folder),
    )
}

/// How a test saves a tree, with the library that `package.json` names.
fn capture_example() -> String {
    let manifest = std::fs::read_to_string("package.json").unwrap_or_default();
    let uses = |package: &str| manifest.contains(&format!("\"{package}\""));
    let rendered = if uses("@testing-library/react-native") {
        "await render(<SignIn />)"
    } else if uses("react-test-renderer") {
        "renderer"
    } else if uses("enzyme") {
        "mount(<SignIn />)"
    } else {
        "render(<SignIn />)"
    };
    format!(
        "  import {{ capture }} from \"treecheck\";\n  capture(\"sign-in/blank\", {rendered});\n"
    )
}
