//! A `[[snapshot]]` table: the [`Rules`] for a glob of trees.

use std::sync::Arc;

use globset::{GlobBuilder, GlobMatcher};
use serde::Deserialize;

use crate::engine::normalise::{Redaction, Rules};
use crate::engine::problem::Problem;
use crate::engine::select::pattern::compile_regex;
use crate::engine::select::{Selector, SelectorKeys, Usage};
use crate::engine::settings::file::{At, Either, List, TomlFile};
use crate::engine::settings::globs::TreeGlobs;
use crate::engine::tree::{EqualityRule, EqualityRules, Level};
use crate::engine::words;

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [[snapshot]] table")]
#[schemars(rename = "Snapshot", description = "What the snapshots of some trees hold.")]
pub struct ScopeKeys {
    /// The trees that this table is for: a glob or a list of globs. All trees by default.
    trees: Option<At<List<String>>>,
    /// How much of a tree its snapshot holds.
    level: Option<Level>,
    /// The one node whose subtree the snapshot holds.
    select: Option<At<SelectorKeys>>,
    /// Props to leave out: names, globs, or paths such as `style.color`.
    #[serde(default)]
    ignore_props: List<String>,
    /// Types of nodes to leave out, with everything inside them.
    #[serde(default)]
    ignore_types: List<String>,
    /// Types of nodes to leave out, keeping their children.
    #[serde(default)]
    unwrap_types: List<String>,
    /// Whether to leave out the bounds, focus and process ids of Android and iOS dumps.
    device_independent: Option<bool>,
    /// Text to replace with a placeholder: `date`, `time`, `year`, `relative-time`, `uuid`, `counter-id`, `css-hash`, or a regex.
    #[serde(default)]
    redact: List<Either<String, RedactKeys>>,
    /// Rules of equality to turn off, by the names that a report lists as ignored.
    #[serde(default)]
    strict: List<String>,
    /// Rules of equality to apply to a runner's snapshots even where they prove nothing.
    #[serde(default)]
    lenient: List<String>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Redaction")]
struct RedactKeys {
    /// What to replace.
    regex: At<String>,
    /// The placeholder, `<redacted>` by default.
    with: Option<String>,
    #[serde(default)]
    ignore_case: bool,
}

#[derive(Debug)]
pub struct Scope {
    pub trees: TreeGlobs,
    pub rules: Rules,
}

impl Scope {
    pub fn new(
        file: &TomlFile,
        keys: ScopeKeys,
        warnings: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        let redact = keys.redact.0.into_iter().map(|keys| redaction(file, keys));
        let needed_rules = |names: &List<String>| -> Result<EqualityRules, Problem> {
            names.0.iter().map(|name| rule(file, name)).collect()
        };
        let (strict, lenient) = (needed_rules(&keys.strict)?, needed_rules(&keys.lenient)?);
        let is_strict = |name: &&At<String>| {
            EqualityRule::named(name.get_ref()).is_some_and(|rule| strict.has(rule))
        };
        if let Some(both) = keys.lenient.0.iter().find(is_strict) {
            let cause = format!("`{}` is both strict and lenient", both.get_ref());
            return Err(file
                .problem(both.span(), cause)
                .help("take it out of one of the two lists"));
        }
        let rules = Rules {
            level: keys.level,
            select: keys
                .select
                .map(|keys| Selector::new(file, &keys, Usage::SELECT, warnings).map(Arc::new))
                .transpose()?,
            device_independent: keys.device_independent,
            ignore_props: globs(file, &keys.ignore_props, |path| path.replace('.', "/"))?,
            ignore_types: globs(file, &keys.ignore_types, str::to_owned)?,
            unwrap_types: globs(file, &keys.unwrap_types, str::to_owned)?,
            redact: redact.collect::<Result<_, _>>()?,
            strict,
            lenient,
            ..Rules::default()
        };
        Ok(Self { trees: TreeGlobs::new(file, keys.trees)?, rules })
    }
}

fn globs(
    file: &TomlFile,
    list: &List<String>,
    spell: fn(&str) -> String,
) -> Result<Vec<GlobMatcher>, Problem> {
    let compile = |text: &At<String>| {
        let spelt = spell(text.get_ref());
        let glob = GlobBuilder::new(&spelt).literal_separator(true).backslash_escape(true).build();
        glob.map(|glob| glob.compile_matcher()).map_err(|error| {
            let help = "put a backslash before a `[`, `{`, `?` or `*` that stands for itself";
            file.problem(text.span(), format!("invalid glob: {}", error.kind())).help(help)
        })
    };
    list.0.iter().map(compile).collect()
}

fn redaction(file: &TomlFile, keys: At<Either<String, RedactKeys>>) -> Result<Redaction, Problem> {
    let span = keys.span();
    match keys.into_inner() {
        Either::Short(name) => Redaction::ready_made(&name).ok_or_else(|| {
            let suggestion = words::suggest(&name, &Redaction::READY_MADE);
            file.problem(span, format!("there is no ready-made redaction `{name}`")).help(format!(
                "{suggestion} (your own is written {{ regex = '…', with = \"<name>\" }})"
            ))
        }),
        Either::Long(keys) => {
            let pattern = compile_regex(file, &keys.regex, keys.ignore_case)?;
            Ok(Redaction::new(pattern, keys.with.unwrap_or_else(|| "<redacted>".into())))
        }
    }
}

fn rule(file: &TomlFile, name: &At<String>) -> Result<EqualityRule, Problem> {
    let switches = || EqualityRule::ALL.iter().filter(|rule| !rule.is_asked_for());
    let problem = |cause: &str| file.problem(name.span(), format!("`{}` {cause}", name.get_ref()));
    match EqualityRule::named(name.get_ref()) {
        Some(rule) if !rule.is_asked_for() => Ok(rule),
        Some(_) => {
            Err(problem("is on only where the config asks for it").help("remove that key instead"))
        }
        None => {
            let names: Vec<&str> = switches().map(|rule| rule.name()).collect();
            Err(problem("is no rule of equality").help(words::suggest(name.get_ref(), &names)))
        }
    }
}
