//! Whether a Jest or Vitest command line runs only some of the tests.

use std::path::Path;

const RUNNERS: [&str; 4] = ["jest", "vitest", "react-scripts", "craco"];
const PACKAGE_MANAGERS: [&str; 4] = ["npm", "pnpm", "yarn", "bun"];
/// Compared without dashes or case, since both `--testNamePattern` and `--test-name-pattern` work.
const FILTERS: [&str; 20] = [
    "t",
    "testnamepattern",
    "testpathpattern",
    "testpathpatterns",
    "runtestsbypath",
    "o",
    "f",
    "onlychanged",
    "onlyfailures",
    "changed",
    "changedsince",
    "lastcommit",
    "findrelatedtests",
    "shard",
    "selectprojects",
    "ignoreprojects",
    "project",
    "filter",
    "exclude",
    "dir",
];
/// Flags that take no value, so a word after one is a path filter.
const SWITCHES: [&str; 16] = [
    "",
    "ci",
    "i",
    "runinband",
    "silent",
    "verbose",
    "coverage",
    "u",
    "updatesnapshot",
    "update",
    "run",
    "colors",
    "forceexit",
    "passwithnotests",
    "detectopenhandles",
    "globals",
];

/// The argument that narrows the run, if there is one.
pub fn by(command: &[String]) -> Option<String> {
    let named = |names: &[&str]| {
        command.iter().position(|word| {
            Path::new(word).file_stem().is_some_and(|stem| names.iter().any(|name| stem == *name))
        })
    };
    let start = match (named(&RUNNERS), named(&PACKAGE_MANAGERS)) {
        (Some(runner), _) => runner + 1,
        // After the script's name, or after the `--` that npm needs.
        (None, Some(manager)) => match command.iter().position(|word| word == "--") {
            Some(dashes) => dashes + 1,
            None => {
                manager + command[manager..].iter().position(|word| word.starts_with("test"))? + 1
            }
        },
        (None, None) => return None,
    };
    let mut takes_value = false;
    let arguments = command[start..]
        .iter()
        .take_while(|word| !matches!(word.as_str(), "&&" | "||" | ";" | "|" | ">"));
    for (index, word) in arguments.enumerate() {
        let is_flag = word.starts_with('-');
        let name = word.split('=').next().unwrap_or_default().replace('-', "").to_lowercase();
        let is_subcommand = index == 0 && matches!(word.as_str(), "run" | "test");
        if if is_flag { FILTERS.contains(&name.as_str()) } else { !takes_value && !is_subcommand } {
            return Some(word.clone());
        }
        takes_value = is_flag
            && !word.contains('=')
            && !word.starts_with("--no-")
            && !SWITCHES.contains(&name.as_str());
    }
    None
}

#[cfg(test)]
mod tests {
    fn filter(line: &str) -> Option<String> {
        super::by(&shlex::split(line).unwrap())
    }

    #[test]
    fn whole_runs_have_no_filter() {
        let lines = [
            "npx jest --ci -w 2 --config a/jest.config.js",
            "npx vitest run",
            "npm run test:ui",
            "yarn test --silent",
            "tsc && jest && eslint .",
            "./dump.sh home",
        ];
        for line in lines {
            assert_eq!(filter(line), None, "{line}");
        }
    }

    #[test]
    fn filters_are_named() {
        let lines = [
            ("npx jest --ci Login", "Login"),
            ("node /a/bin/jest.js --test-name-pattern=x", "--test-name-pattern=x"),
            ("npx vitest run --shard 1/2", "--shard"),
            ("npm test -- src/a", "src/a"),
            ("yarn test -t x", "-t"),
            ("vitest related a.ts", "related"),
        ];
        for (line, word) in lines {
            assert_eq!(filter(line).as_deref(), Some(word), "{line}");
        }
    }
}
