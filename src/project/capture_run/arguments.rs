//! Whether a Jest or Vitest command line runs all of the tests.
//!
//! Only the flags that are known to leave no test out are listed, so a new or misspelt one is a doubt.
//! Names are compared without dashes or case, since both `--runInBand` and `--run-in-band` work.

use std::path::Path;

const RUNNERS: [&str; 4] = ["jest", "vitest", "react-scripts", "craco"];
const PACKAGE_MANAGERS: [&str; 4] = ["npm", "pnpm", "yarn", "bun"];

const FILTERS: &str = "t testnamepattern testpathpattern testpathpatterns testpathignorepatterns testmatch \
    testregex runtestsbypath o f onlychanged onlyfailures changed changedsince lastcommit findrelatedtests \
    changedfileswithancestor shard projects selectprojects ignoreprojects project filter exclude dir roots";
/// Flags that take no value, but for `true` or `false`.
const SWITCHES: &str = "ci i runinband silent verbose coverage collectcoverage u updatesnapshot update run \
    color colors forceexit passwithnotests detectopenhandles detectleaks globals logheapusage stacktrace \
    cache watchman e expand json usestderr errorondeprecated randomize showseed workerthreads allowonly \
    isolate fileparallelism hideskippedtests testlocationinresults clearmocks resetmocks restoremocks notify";
/// Flags that take one value, or only the next word.
const OPTIONS: &str = "w maxworkers minworkers maxconcurrency workeridlememorylimit c config r root rootdir \
    cachedirectory coveragedirectory coverageprovider coveragethreshold collectcoveragefrom outputfile \
    testtimeout hooktimeout seed env environment testenvironment pool reporter retry b bail \
    testresultsprocessor slowtestthreshold";
/// Jest's flags that take every word up to the next flag.
const LISTS: &str =
    "reporters coveragereporters coveragepathignorepatterns setupfiles setupfilesafterenv";

#[derive(Debug, Default, PartialEq)]
pub struct Arguments {
    /// Why some tests may have been left out.
    pub doubt: Option<String>,
    /// The config or root that it names. Another one may have other tests.
    pub config: Option<String>,
}

/// What a command line says, if it is one of a test runner that is known.
pub fn read(command: &[String]) -> Option<Arguments> {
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
    let words = command[start..]
        .iter()
        .take_while(|word| !matches!(word.as_str(), "&&" | "||" | ";" | "|" | ">"));
    let mut arguments = Arguments::default();
    arguments.doubt = first_doubt(words.map(String::as_str), &mut arguments.config);
    Some(arguments)
}

fn first_doubt<'w>(
    words: impl Iterator<Item = &'w str>,
    config: &mut Option<String>,
) -> Option<String> {
    let (mut words, mut has_subcommand) = (words.filter(|word| *word != "--").peekable(), false);
    while let Some(word) = words.next() {
        let filtered = || Some(format!("the tests were filtered by `{word}`"));
        if !word.starts_with('-') {
            if std::mem::replace(&mut has_subcommand, true) || !matches!(word, "run" | "test") {
                return filtered();
            }
            continue;
        }
        let (flag, mut value) = match word.split_once('=') {
            Some((flag, value)) => (flag, Some(value)),
            None if word
                .strip_prefix("-w")
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) =>
            {
                continue;
            }
            None => (word, None),
        };
        let name = flag.replace('-', "").to_lowercase();
        let is_in = |list: &str, name: &str| list.split_whitespace().any(|known| known == name);
        let negated =
            name.strip_prefix("no").filter(|name| is_in(SWITCHES, name) || is_in(FILTERS, name));
        let is_off = value == Some("false") || words.peek() == Some(&"false");
        let is_watch = matches!(&*name, "watch" | "watchall");
        if is_in(SWITCHES, &name)
            || negated.is_some()
            || (is_off && (is_in(FILTERS, &name) || is_watch))
        {
            words.next_if(|next| value.is_none() && matches!(*next, "true" | "false"));
        } else if is_in(OPTIONS, &name) {
            // `--bail` may stand alone, so only a number is its value.
            let is_bail = matches!(&*name, "b" | "bail");
            value = value.or_else(|| {
                words.next_if(|next| {
                    !next.starts_with('-') && (!is_bail || next.parse::<u32>().is_ok())
                })
            });
            if matches!(&*name, "c" | "config" | "r" | "root" | "rootdir") {
                *config = value.map(str::to_owned);
            }
        } else if is_in(LISTS, &name) {
            while words.next_if(|next| !next.starts_with('-')).is_some() {}
        } else if is_in(FILTERS, &name) {
            return filtered();
        } else if !(name.starts_with("coverage.")
            && (value.is_some() || words.peek().is_none_or(|next| next.starts_with('-'))))
        {
            return Some(format!("the tests ran with `{flag}`, which may leave some out"));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    fn doubt(line: &str) -> Option<String> {
        super::read(&shlex::split(line).unwrap()).unwrap().doubt
    }

    #[test]
    fn whole_runs_leave_no_doubt() {
        let lines = [
            "npx jest --ci -w 2 --config a/jest.config.js",
            "npx vitest run --coverage.enabled --no-isolate",
            "npm run test:ui",
            "yarn test --silent",
            "tsc && jest && eslint .",
            "jest --reporters default jest-junit --coverageReporters text lcov",
            "jest --ci true --onlyChanged=false -w2 --noStackTrace",
            "react-scripts test --watchAll=false",
            "vitest --config v.config.js run",
        ];
        for line in lines {
            assert_eq!(doubt(line), None, "{line}");
        }
    }

    #[test]
    fn filters_and_unknown_flags_are_named() {
        let lines = [
            ("npx jest --ci Login", "Login"),
            ("node /a/bin/jest.js --test-name-pattern=x", "--test-name-pattern=x"),
            ("npx vitest run --shard 1/2", "--shard"),
            ("npm test -- src/a", "src/a"),
            ("yarn test -t x", "-t"),
            ("vitest related a.ts", "related"),
            ("jest --projects ios", "--projects"),
            ("jest --testMatch a.test.js", "--testMatch"),
            ("jest -w2 a.test", "a.test"),
            ("jest --logHeapUsage a.test", "a.test"),
            ("jest --bail a.test", "a.test"),
            ("vitest run run", "run"),
            ("jest --someNewFlag", "--someNewFlag"),
        ];
        for (line, word) in lines {
            assert!(
                doubt(line).is_some_and(|doubt| doubt.contains(&format!("`{word}`"))),
                "{line}"
            );
        }
    }
}
