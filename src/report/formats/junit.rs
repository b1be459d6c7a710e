//! JUnit XML, as Jenkins, GitLab and CircleCI read it: one test case for each result.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use crate::engine::problem::Problem;
use crate::engine::spec::Failure;
use crate::engine::words::printable;
use crate::report::run::groups::items;
use crate::report::run::{Detail, Outcome, Report, Status, summary};

/// How many lines explain one failure.
const MAX_LINES: usize = 200;

struct Case {
    suite: &'static str,
    class: String,
    name: String,
    file: Option<String>,
    /// The element that says how it went, if it did not pass.
    element: Option<&'static str>,
    lines: Vec<String>,
}

pub fn write(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let mut cases: Vec<Case> = report.results.iter().map(|outcome| case(report, outcome)).collect();
    let of_run = |name: String, element, lines| Case {
        suite: "run",
        class: "treecheck".into(),
        name,
        file: None,
        element: Some(element),
        lines,
    };
    cases.extend(
        report
            .problems
            .iter()
            .map(|problem| of_run(problem.cause.clone(), "error", problem_lines(problem))),
    );
    cases.extend(
        report
            .tests_failed
            .then(|| of_run("the test command".into(), "failure", vec!["the tests failed".into()])),
    );
    // GitLab keeps only the first of several cases with one class and name.
    let mut seen = HashSet::new();
    let mut repeats: HashMap<(String, String), usize> = HashMap::new();
    for case in &mut cases {
        let (name, count) = (
            case.name.clone(),
            repeats.entry((case.class.clone(), case.name.clone())).or_insert(1),
        );
        while !seen.insert((case.class.clone(), case.name.clone())) {
            *count += 1;
            case.name = format!("{name} ({count})");
        }
    }
    cases.sort_by_key(|case| case.suite);
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"treecheck\" {}>",
        counts(&cases)
    )?;
    for suite in cases.chunk_by(|a, b| a.suite == b.suite) {
        writeln!(out, "  <testsuite name=\"treecheck {}\" {}>", suite[0].suite, counts(suite))?;
        suite.iter().try_for_each(|case| write_case(out, case))?;
        writeln!(out, "  </testsuite>")?;
    }
    writeln!(out, "</testsuites>")
}

fn counts(cases: &[Case]) -> String {
    let [failures, errors, skipped] = ["failure", "error", "skipped"]
        .map(|element| cases.iter().filter(|case| case.element == Some(element)).count());
    format!(
        "tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\" skipped=\"{skipped}\" time=\"0\"",
        cases.len()
    )
}

fn case(report: &Report, outcome: &Outcome) -> Case {
    let mut lines: Vec<String> = items(outcome)
        .into_iter()
        .map(|item| format!("{}: {} at {}", item.label(), item.summary(), item.place()))
        .collect();
    let (suite, name) = match &outcome.detail {
        Detail::Check { name, failures } => {
            lines.extend(failures.iter().flat_map(Failure::lines));
            ("content", name.as_str())
        }
        Detail::Audit(_) => ("audit", "audit"),
        Detail::Error(problem) => {
            lines = problem_lines(problem);
            ("run", "can be checked")
        }
        _ => ("snapshots", "snapshot"),
    };
    let element = match outcome.status {
        Status::Error => Some("error"),
        _ if report.fails(outcome) => Some("failure"),
        Status::Obsolete => Some("skipped"),
        _ if outcome.is_unjudged() => {
            lines.push("no rule had anything to judge".to_owned());
            Some("skipped")
        }
        _ => None,
    };
    if element.is_some() && lines.is_empty() {
        lines.push(format!("the snapshot is {}", summary::word(report.run.job, outcome.status)));
    }
    if lines.len() > MAX_LINES {
        let more = lines.drain(MAX_LINES..).count();
        lines.push(format!("… and {more} more; the JSON report has them all"));
    }
    Case {
        suite,
        class: outcome.tree.clone(),
        name: name.to_owned(),
        file: outcome.file.as_deref().map(crate::project::files::slashed),
        element,
        lines,
    }
}

fn problem_lines(problem: &Problem) -> Vec<String> {
    [Some(format!("{}{}", problem.place(), problem.cause)), problem.help.clone()]
        .into_iter()
        .flatten()
        .collect()
}

fn write_case(out: &mut dyn Write, case: &Case) -> io::Result<()> {
    let file =
        case.file.as_ref().map(|file| format!(" file=\"{}\"", escape(file))).unwrap_or_default();
    write!(
        out,
        "    <testcase classname=\"{}\" name=\"{}\"{file} time=\"0\"",
        escape(&case.class),
        escape(&case.name)
    )?;
    let body = case.lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join("\n");
    match (case.element, case.lines.first()) {
        (Some(element), Some(first)) => writeln!(
            out,
            ">\n      <{element} message=\"{}\">{body}</{element}>\n    </testcase>",
            escape(first)
        ),
        (None, Some(_)) => {
            writeln!(out, ">\n      <system-out>{body}</system-out>\n    </testcase>")
        }
        (_, None) => writeln!(out, "/>"),
    }
}

/// XML has no way to write a control character, U+FFFE or U+FFFF, so those are spelt out.
fn escape(text: &str) -> String {
    quick_xml::escape::escape(
        printable(text).replace('\u{fffe}', "\\ufffe").replace('\u{ffff}', "\\uffff"),
    )
    .into_owned()
}
