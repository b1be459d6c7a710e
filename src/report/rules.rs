//! A rule's own words, for `--explain` and for the reference in the docs.

use crate::engine::audit::rule::{Inspection, Rule, RuleSetting};
use crate::engine::problem::Problem;
use crate::engine::tree::Platform;

const WIDTH: usize = 100;

/// One rule in full, or for `all` a line on each.
pub fn explain(id: &str) -> Result<String, Problem> {
    if id == "all" {
        let width = Rule::all().map(|rule| trees(rule).len()).max().unwrap_or(0);
        return Ok(Rule::all()
            .map(|rule| {
                format!(
                    "{:<35}{:<3}{:<7}{:<width$}  {}\n",
                    rule.id,
                    rule.ruleset,
                    level(rule),
                    trees(rule),
                    rule.demand
                )
            })
            .collect());
    }
    let rule = Rule::named(id)?;
    let indented =
        |example: &str| example.lines().map(|line| format!("  {line}\n")).collect::<String>();
    let notation = if !matches!(rule.check, Inspection::Native(..)) {
        ""
    } else {
        ", as `treecheck show` prints it"
    };
    Ok(format!(
        "{}\n{}\n{}\nWCAG:     {}\nTrees:    {}\nSeverity: {}\nRuleset:  {}\n\n{}{notation}:\n{}\nPasses:\n{}",
        wrap(&format!("{id}: {}.", rule.demand)),
        wrap(&format!("Who is hurt: {}", rule.impact)),
        wrap(rule.details),
        criterion(rule),
        trees(rule),
        level(rule),
        rule.ruleset,
        failing(rule),
        indented(rule.failing),
        indented(rule.passing),
    ))
}

fn failing(rule: &Rule) -> &'static str {
    if rule.level == RuleSetting::NeedsReview { "Is listed as unchecked" } else { "Fails" }
}

fn criterion(rule: &Rule) -> &'static str {
    rule.wcag.unwrap_or("none; it is good practice")
}

fn level(rule: &Rule) -> &'static str {
    match rule.level {
        RuleSetting::Error => "error",
        RuleSetting::Warn => "warn",
        RuleSetting::Off => "off",
        RuleSetting::NeedsReview => "review",
    }
}

fn trees(rule: &Rule) -> String {
    let name = |platform: &Platform| match platform {
        Platform::Dom => "DOM",
        Platform::Android => "Android",
        Platform::Ios => "iOS",
        Platform::Aria => "ARIA snapshots and accessibility trees",
        _ => "React Native",
    };
    rule.platforms().iter().map(name).collect::<Vec<_>>().join(", ")
}

/// In lines of at most [`WIDTH`] columns, each with its line break.
fn wrap(text: &str) -> String {
    let (mut wrapped, mut column) = (String::new(), 0);
    for word in text.split(' ') {
        let width = word.chars().count();
        if column > 0 {
            let fits = column + 1 + width <= WIDTH;
            wrapped.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        wrapped.push_str(word);
        column += width;
    }
    wrapped + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    const INTRODUCTION: &str = "# Audit rules\n\n\
        <!-- Generated from src/engine/audit. `UPDATE_DOCS=1 cargo test docs` rewrites it. -->\n\n\
        [The audit](audit.md) says how to run and configure these. `treecheck audit --explain RULE` prints\n\
        one. The DOM rules have the ids of axe-core. Native examples are in the [snapshot format](format.md).\n\n\
        A rule can fail a run only under its [ruleset](audit.md#rulesets) or a later one. The command's default\n\
        is 1. A rule with the severity `review` never fails: it lists the nodes that a person should look at.\n\n\
        | rule | what has to hold | trees | ruleset | severity |\n|---|---|---|---|---|\n";

    fn section(rule: &Rule) -> String {
        let language = if !matches!(rule.check, Inspection::Native(..)) { "html" } else { "text" };
        format!(
            "\n## {}\n\n{}\n- Who is hurt: {}\n- WCAG: {}\n- Ruleset: {}\n\n{}:\n\n```{language}\n{}\n```\n\nPasses:\n\n```{language}\n{}\n```\n",
            rule.id,
            wrap(&format!("{}. {}", rule.demand, rule.details)),
            rule.impact,
            criterion(rule),
            rule.ruleset,
            failing(rule),
            rule.failing,
            rule.passing,
        )
    }

    #[test]
    fn the_rules_in_the_docs_are_current() {
        let row = |rule: &Rule| {
            format!(
                "| [{0}](#{0}) | {1} | {2} | {3} | {4} |\n",
                rule.id,
                rule.demand,
                trees(rule),
                rule.ruleset,
                level(rule)
            )
        };
        let page: String = [INTRODUCTION.to_owned()]
            .into_iter()
            .chain(Rule::all().map(row))
            .chain(Rule::all().map(section))
            .collect();
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference/rules.md");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, &page).unwrap();
        }
        let stored = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(
            stored == page,
            "docs/reference/rules.md is out of date; run `UPDATE_DOCS=1 cargo test docs`"
        );
    }
}
