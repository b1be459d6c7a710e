//! The lines that put treecheck into the config of Jest, Vitest or Create React App.

use std::path::Path;

use super::edit::Source;
use super::proof::{self, Edit};
use crate::engine::problem::Problem;
use crate::engine::words::printable;

const ENDINGS: [&str; 7] = ["js", "ts", "mjs", "mts", "cjs", "cts", "json"];
const MANIFEST: &str = "package.json";
/// Jest would take a file's name after the reporter for another one, so a flag has to follow it.
const REACT_SCRIPTS: [&str; 2] =
    ["react-scripts test", "react-scripts test --reporters=treecheck/jest --no-expand"];

#[derive(Clone, Copy, PartialEq)]
enum Runner {
    Jest,
    Vitest,
    /// It refuses both keys in its config for Jest.
    ReactScripts,
}

struct Found {
    runner: Runner,
    /// Its config, which may not exist yet.
    file: String,
    /// Whether the test script names that file.
    is_named: bool,
}

/// What to tell the user, and whether treecheck was in the runner's config already.
pub struct Added {
    pub said: String,
    pub was_there: bool,
}

/// Nothing, if the working folder uses no such runner.
pub fn add() -> Result<Option<Added>, Problem> {
    let Some(found) = find() else { return Ok(None) };
    let Found { runner, file, is_named } = &found;
    let module = if *runner == Runner::Vitest { "treecheck/vitest" } else { "treecheck/jest" };
    let is_code = |line: &&str| !["//", "/*", "*"].iter().any(|mark| line.trim().starts_with(mark));
    if read(file).unwrap_or_default().lines().filter(is_code).any(|line| line.contains(module)) {
        let said = format!("{file} has treecheck in it already.\n");
        return Ok(Some(Added { said, was_there: true }));
    }
    let arguments = [runner.package(), file];
    let proof = match found.edits() {
        Some(edits) => proof::try_edits(&arguments[..1 + usize::from(*is_named)], &edits)?
            .map(|()| edits.into_iter().map(|(file, _)| file).collect::<Vec<_>>()),
        None => Err("it has a shape that treecheck cannot edit".into()),
    };
    let mut said = match proof {
        Ok(files) => {
            format!(
                "Added treecheck to {}. The runner's other settings are the same.\n",
                files.join(" and ")
            )
        }
        Err(why) => format!(
            "{file} was left as it is: {}.\n\n{}\n",
            printable(why.trim_end_matches('.')),
            runner.lines()
        ),
    };
    let types =
        Path::new(if Path::new("src").is_dir() { "src/treecheck.d.ts" } else { "treecheck.d.ts" });
    if Path::new("tsconfig.json").is_file() && !types.exists() {
        std::fs::write(types, "import \"treecheck/setup\";\n")
            .map_err(|error| Problem::io("write", types, &error))?;
        said += &format!("Wrote {}, which gives TypeScript the new matchers.\n", types.display());
    }
    said +=
        "\nRun your tests as usual. When snapshots fail, `npx treecheck review` accepts them.\n";
    Ok(Some(Added { said, was_there: false }))
}

fn read(file: &str) -> Option<String> {
    std::fs::read_to_string(file).ok()
}

fn existing(stem: &str) -> Option<String> {
    let endings = ENDINGS.iter().chain(&["jsx", "tsx"]);
    endings.map(|ending| format!("{stem}.{ending}")).find(|file| Path::new(file).is_file())
}

fn find() -> Option<Found> {
    let manifest = read(MANIFEST).unwrap_or_default();
    let manifest: serde_json::Value =
        serde_json::from_str(manifest.trim_start_matches('\u{feff}')).unwrap_or_default();
    let scripts = &manifest["scripts"];
    let script = scripts["test"].as_str().or(scripts["test:unit"].as_str()).unwrap_or_default();
    let words = shlex::split(&script.replace('=', " ")).unwrap_or_default();
    let named = words.iter().skip_while(|word| !matches!(word.as_str(), "-c" | "--config")).nth(1);
    let named = named.filter(|file| Path::new(file).is_file());
    let uses = |name: &str| {
        ["dependencies", "devDependencies"].iter().any(|list| manifest[list][name].is_string())
    };
    let found = |runner: Runner, usual: String| {
        let named = named.filter(|_| script.contains(runner.package()));
        Found { runner, is_named: named.is_some(), file: named.cloned().unwrap_or(usual) }
    };
    if script.contains(REACT_SCRIPTS[0]) {
        return Some(Found {
            runner: Runner::ReactScripts,
            file: MANIFEST.into(),
            is_named: false,
        });
    }
    let (jest, vitest) = (existing("jest.config"), existing("vitest.config"));
    let jest = (jest.is_some() || manifest["jest"].is_object() || uses("jest"))
        .then(|| found(Runner::Jest, jest.unwrap_or(MANIFEST.into())));
    let vitest = (vitest.is_some() || uses("vitest")).then(|| {
        found(
            Runner::Vitest,
            vitest.or(existing("vite.config")).unwrap_or("vitest.config.mjs".into()),
        )
    });
    if script.contains("jest") { jest.or(vitest) } else { vitest.or(jest) }
}

impl Found {
    fn edits(&self) -> Option<Vec<Edit>> {
        let edit = |file: &str, start: &str, change: &dyn Fn(&mut Source) -> Option<()>| {
            let old = if Path::new(file).exists() { read(file)? } else { start.to_owned() };
            let text = old.trim_start_matches('\u{feff}');
            let mut source = Source::new(file, text);
            change(&mut source)?;
            Some((file.to_owned(), [&old[..old.len() - text.len()], &source.into_text()].concat()))
        };
        Some(match self.runner {
            Runner::Jest => vec![edit(&self.file, "{}", &|source| {
                source.add_own_key()?;
                let [setup, reporter] =
                    ["treecheck/setup", "treecheck/jest"].map(|name| source.quoted(name));
                let projects = source.projects();
                let mut places = (0..projects).map(Some).chain((projects == 0).then_some(None));
                places.try_for_each(|at| source.add(at, ("setupFilesAfterEnv", &setup), None))?;
                source.add(None, ("reporters", &reporter), Some("default"))
            })?],
            Runner::Vitest => vec![edit(&self.file, "export default {};\n", &|source| {
                source.add(None, ("plugins", "treecheck()"), None)?;
                source.import(Some("treecheck"), "treecheck/vitest")
            })?],
            Runner::ReactScripts => {
                let setup = existing("src/setupTests").unwrap_or("src/setupTests.js".into());
                let [old, new] = REACT_SCRIPTS;
                vec![
                    edit(MANIFEST, "", &|source| source.change_test_script(old, new))?,
                    edit(&setup, "", &|source| source.import(None, "treecheck/setup"))?,
                ]
            }
        })
    }
}

impl Runner {
    fn package(self) -> &'static str {
        match self {
            Self::Jest => "jest",
            Self::Vitest => "vitest",
            Self::ReactScripts => "react-scripts",
        }
    }

    fn lines(self) -> String {
        match self {
            Self::Jest => "Add these to Jest's config, beside any entries that it has or inherits:\n\n  \
                setupFilesAfterEnv: [\"treecheck/setup\"],  // in each project, if there are several\n  \
                reporters: [\"treecheck/jest\"],            // once, at the top, in place of \"default\"\n"
                .into(),
            Self::Vitest => "Add these to Vitest's root config, beside its other plugins:\n\n  \
                import { treecheck } from \"treecheck/vitest\";\n  plugins: [treecheck()],\n"
                .into(),
            Self::ReactScripts => format!(
                "Add these:\n\n  in src/setupTests.js:  import \"treecheck/setup\";\n  \
                 in package.json:       \"test\": \"{}\"\n",
                REACT_SCRIPTS[1]
            ),
        }
    }
}
