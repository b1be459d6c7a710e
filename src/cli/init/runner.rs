//! The lines that put treecheck into Jest's or Vitest's config.
//!
//! A config is a program, so only its plain shapes are edited. For any other, the lines are printed.

use std::path::Path;

use regex::Regex;

use crate::engine::problem::Problem;
use crate::project::files;

const ENDINGS: [&str; 7] = ["js", "ts", "mjs", "mts", "cjs", "cts", "json"];
const IMPORT: &str = "import { treecheck } from \"treecheck/vitest\";";
/// Where the one object of a config starts.
const OBJECT: &str = r"(?m)^(?:(?:module\.exports\s*=|export default|const config(?::\s*\w+)?\s*=)\s*(?:defineConfig\(\s*)?)\{";

#[derive(Clone, Copy, PartialEq)]
enum Runner {
    Jest,
    Vitest,
}

/// What to tell the user, and whether treecheck was in the runner's config already.
pub struct Added {
    pub said: String,
    pub was_there: bool,
}

/// Nothing, if the working folder uses neither runner.
pub fn add() -> Result<Option<Added>, Problem> {
    let manifest = std::fs::read_to_string("package.json").unwrap_or_default();
    let Some((runner, file)) = find(&manifest) else { return Ok(None) };
    let old = file.as_ref().and_then(|file| std::fs::read_to_string(file).ok());
    let was_there = old.as_ref().is_some_and(|text| {
        code(text).contains(&format!("treecheck/{}", runner.name().to_lowercase()))
    });
    let mut said = match (
        file.as_deref(),
        old.as_ref().zip(file.as_ref()).and_then(|(old, file)| runner.edit(file, old)),
    ) {
        (Some(file), _) if was_there => format!("{file} has treecheck in it already.\n"),
        (Some(file), Some(new)) => {
            files::replace(Path::new(file), &new)?;
            format!("Added treecheck to {file}.\n")
        }
        (Some(file), None) => format!(
            "{file} was left as it is. Add this to it, in each project if it has several:\n\n{}",
            runner.lines()
        ),
        (None, _) => format!("Add this to a config for {}:\n\n{}", runner.name(), runner.lines()),
    };
    if !manifest.contains("\"treecheck\"") {
        said += "\nThose lines need the treecheck package, which package.json does not list yet.\n";
    }
    let types =
        Path::new(if Path::new("src").is_dir() { "src/treecheck.d.ts" } else { "treecheck.d.ts" });
    if !was_there && Path::new("tsconfig.json").is_file() && !types.exists() {
        std::fs::write(types, "import \"treecheck/setup\";\n")
            .map_err(|error| Problem::io("write", types, &error))?;
        said += &format!("Wrote {}, which gives TypeScript the new matchers.\n", types.display());
    }
    said += "\nRun your tests as usual. When snapshots fail, `treecheck review` or `treecheck update` accepts them.\n";
    Ok(Some(Added { said, was_there }))
}

/// The runner, and its config if it has one.
fn find(manifest: &str) -> Option<(Runner, Option<String>)> {
    let manifest: serde_json::Value =
        serde_json::from_str(manifest.trim_start_matches('\u{feff}')).unwrap_or_default();
    let script = manifest["scripts"]["test"].as_str().unwrap_or_default();
    let named = |stem: &str| {
        ENDINGS
            .iter()
            .map(|ending| format!("{stem}.config.{ending}"))
            .find(|file| Path::new(file).is_file())
    };
    let uses = |name: &str| {
        ["dependencies", "devDependencies"].iter().any(|list| manifest[list][name].is_string())
    };
    let jest =
        named("jest").or_else(|| manifest["jest"].is_object().then(|| "package.json".into()));
    let jest = (jest.is_some() || uses("jest")).then_some((Runner::Jest, jest));
    let vitest = (named("vitest").is_some() || uses("vitest"))
        .then(|| (Runner::Vitest, named("vitest").or_else(|| named("vite"))));
    if script.contains("jest") { jest.or(vitest) } else { vitest.or(jest) }
}

impl Runner {
    fn name(self) -> &'static str {
        if self == Self::Jest { "Jest" } else { "Vitest" }
    }

    fn lines(self) -> String {
        match self {
            Self::Jest => {
                "  setupFilesAfterEnv: [\"treecheck/setup\"],\n  reporters: [\"treecheck/jest\"],\n"
                    .into()
            }
            Self::Vitest => format!("  {IMPORT}\n  plugins: [treecheck()],\n"),
        }
    }

    fn edit(self, file: &str, old: &str) -> Option<String> {
        let start = match file {
            "package.json" => r#""jest"\s*:\s*\{"#,
            _ if file.ends_with(".json") => r"\A\s*\{",
            _ => OBJECT,
        };
        let (bom, text) = old.split_at(if old.starts_with('\u{feff}') { 3 } else { 0 });
        let mut config = ConfigText {
            text: text.replace("\r\n", "\n"),
            start,
            is_json: file.ends_with(".json"),
        };
        // Settings that come from elsewhere could hide the new ones, or be hidden by them.
        if Regex::new(r"\.\.\.\s*\w|\bprojects\b|\bworkspace\b").ok()?.is_match(&code(&config.text))
        {
            return None;
        }
        if self == Self::Jest {
            config.add("reporters", "\"treecheck/jest\"")?;
            config.add("setupFilesAfterEnv", "\"treecheck/setup\"")?;
        } else if code(&config.text).contains("export default") {
            config.add("plugins", "treecheck()")?;
            let at =
                Regex::new(r"(?m)^(import|export|const) ").ok()?.find(&code(&config.text))?.start();
            config.text.insert_str(at, &format!("{IMPORT}\n"));
        } else {
            return None;
        }
        let text =
            if old.contains("\r\n") { config.text.replace('\n', "\r\n") } else { config.text };
        Some([bom, &text].concat())
    }
}

struct ConfigText {
    text: String,
    start: &'static str,
    is_json: bool,
}

impl ConfigText {
    /// Puts `item` first in the object's list `key`, or adds that list.
    fn add(&mut self, key: &str, item: &str) -> Option<()> {
        let code = code(&self.text);
        let starts: Vec<_> =
            Regex::new(self.start).ok()?.find_iter(&code).map(|found| found.end()).collect();
        let uses: Vec<_> = Regex::new(&format!(r#"\b{key}\b(["']?\s*:\s*\[)?"#))
            .ok()?
            .captures_iter(&code)
            .collect();
        let (at, is_new) = match (&starts[..], &uses[..]) {
            (&[start], []) => (start, true),
            (&[start], [only]) => {
                (only.get(1).filter(|list| is_at_top(&code, start, list.start()))?.end(), false)
            }
            _ => return None,
        };
        let rest = &self.text[at..];
        let gap = rest[..rest.len() - rest.trim_start().len()].to_owned();
        let next = at + gap.len();
        // Ours takes the place of Jest's default reporter.
        if key == "reporters"
            && ["\"default\"", "'default'"]
                .iter()
                .any(|name| !is_new && self.text[next..].starts_with(name))
        {
            self.text.replace_range(next..next + "'default'".len(), item);
            return Some(());
        }
        let quote = if self.is_json { "\"" } else { "" };
        let new = if is_new { format!("{quote}{key}{quote}: [{item}]") } else { item.to_owned() };
        let is_empty = code[at..].trim_start().starts_with([']', '}']);
        let after = match (is_empty && self.text[next..].starts_with([']', '}']), gap.is_empty()) {
            (true, _) => "",
            (false, true) => ", ",
            (false, false) => ",",
        };
        self.text.insert_str(at, &format!("{gap}{new}{after}"));
        Some(())
    }
}

/// Whether `at` is directly inside the object that starts at `start`.
fn is_at_top(code: &str, start: usize, at: usize) -> bool {
    let count =
        |marks: [char; 3]| code.get(start..at).map(|between| between.matches(marks).count());
    at >= start && count(['{', '[', '(']) == count(['}', ']', ')'])
}

/// The text with its lines of comments blanked out, byte for byte.
fn code(text: &str) -> String {
    let is_comment =
        |line: &str| ["//", "/*", "*"].iter().any(|mark| line.trim_start().starts_with(mark));
    let blanked =
        |line: &str| if is_comment(line) { " ".repeat(line.len()) } else { line.to_owned() };
    text.split('\n').map(blanked).collect::<Vec<_>>().join("\n")
}
