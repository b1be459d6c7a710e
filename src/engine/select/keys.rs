//! A selector as it is written in TOML, and the faults that it can have.

use std::collections::BTreeMap;
use std::path::Path;

use schemars::JsonSchema;
use serde::Deserialize;
use toml::Spanned;
use toml::de::DeValue;

use super::pattern::{Pattern, PatternKeys, Plain};
use super::places::Side;
use super::{Count, Expected, Selector, Test};
use crate::engine::meaning::{Field, State, roles};
use crate::engine::problem::Problem;
use crate::engine::settings::file::{At, Either, TomlFile};
use crate::engine::words;

/// Finds nodes as Testing Library does. All of its keys have to hold.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a selector, such as { role = \"button\" }")]
#[schemars(rename = "Selector")]
pub struct SelectorKeys {
    /// The node's text.
    text: Option<At<PatternKeys>>,
    /// `testID`, `data-testid`, `resource-id` or the accessibility identifier.
    test_id: Option<At<PatternKeys>>,
    /// The role as the platform spells it, or `{ like = "heading" }` for any platform's spelling.
    role: Option<At<Either<String, RoleKeys>>>,
    /// The accessible name.
    name: Option<At<PatternKeys>>,
    /// The text of a label.
    label: Option<At<PatternKeys>>,
    /// The accessibility hint or description.
    hint: Option<At<PatternKeys>>,
    placeholder: Option<At<PatternKeys>>,
    /// What an input displays.
    value: Option<At<PatternKeys>>,
    alt: Option<At<PatternKeys>>,
    title: Option<At<PatternKeys>>,
    /// The node's type: `View`, `div`.
    #[serde(rename = "type")]
    kind: Option<At<PatternKeys>>,
    /// Props or attributes that the node has.
    #[schemars(with = "Option<BTreeMap<String, serde_json::Value>>")]
    props: Option<BTreeMap<String, Spanned<toml::Value>>>,
    /// Values in the node's flattened or inline style.
    #[schemars(with = "Option<BTreeMap<String, serde_json::Value>>")]
    style: Option<BTreeMap<String, Spanned<toml::Value>>>,
    disabled: Option<bool>,
    checked: Option<bool>,
    selected: Option<bool>,
    expanded: Option<bool>,
    pressed: Option<bool>,
    busy: Option<bool>,
    /// A heading's level.
    level: Option<std::num::NonZeroU32>,
    /// Whether the eye can see it, as `toBeVisible` says.
    visible: Option<bool>,
    /// An event that would reach an enabled handler: `press`, `change_text`, `scroll`, `click`.
    handles: Option<At<String>>,
    /// The node is inside one that matches this.
    within: Option<Box<At<SelectorKeys>>>,
    /// The node has a match of this inside it.
    containing: Option<Box<At<SelectorKeys>>>,
    /// Whether some of the text in it is cut off, by `numberOfLines` or by a box. For React Native.
    truncated: Option<bool>,
    /// The node is wholly lower on the screen than a match of this.
    below: Option<Box<At<SelectorKeys>>>,
    /// The node is wholly higher on the screen than a match of this.
    above: Option<Box<At<SelectorKeys>>>,
    /// The node is wholly further left than a match of this.
    left_of: Option<Box<At<SelectorKeys>>>,
    /// The node is wholly further right than a match of this.
    right_of: Option<Box<At<SelectorKeys>>>,
    /// Whether hidden nodes count too.
    include_hidden: Option<bool>,
    /// How many nodes have to match, at least one by default.
    count: Option<At<Either<usize, CountKeys>>>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "AnyPlatformsRole")]
struct RoleKeys {
    like: String,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Range")]
struct CountKeys {
    min: Option<usize>,
    max: Option<usize>,
}

/// What a selector is for, which decides what would be a mistake in it.
#[derive(Clone, Copy, PartialEq)]
pub struct Usage {
    pub takes_count: bool,
    /// Whether it passes by matching nothing, as a misspelt role always would.
    pub is_negative: bool,
}

impl Usage {
    pub const HAS: Self = Self { takes_count: true, is_negative: false };
    pub const HAS_NOT: Self = Self { takes_count: false, is_negative: true };
    /// `has`, in a check that a test expects to fail.
    pub const NEGATED: Self = Self { takes_count: true, is_negative: true };
    pub const SELECT: Self = Self { takes_count: false, is_negative: false };
}

impl Selector {
    /// Reads a selector from the command line, where its braces are optional.
    pub fn parse(
        flag: &str,
        text: &str,
        usage: Usage,
        warnings: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        let text = if text.trim_start().starts_with('{') {
            text.trim().to_owned()
        } else {
            format!("{{ {text} }}")
        };
        let file = TomlFile::new(Path::new(flag), &text);
        let value = DeValue::parse(&text).map_err(|error| {
            let problem = file.problem(error.span().unwrap_or_default(), format!("invalid selector: {}", error.message()));
            problem.help("write it as in a spec, in the shell's single quotes: 'role = \"button\", name = \"Pay\"'")
        })?;
        Self::new(&file, &file.deserialize(value)?, usage, warnings)
    }

    pub fn new(
        file: &TomlFile,
        written: &At<SelectorKeys>,
        usage: Usage,
        warnings: &mut Vec<Problem>,
    ) -> Result<Self, Problem> {
        let (keys, site) = (written.get_ref(), file.site(written.span()));
        let mut tests = Vec::new();
        tests.extend(
            keys.role.as_ref().map(|role| role_test(file, role, usage, warnings)).transpose()?,
        );
        let states =
            [keys.disabled, keys.checked, keys.selected, keys.expanded, keys.pressed, keys.busy];
        tests.extend(
            State::ALL
                .into_iter()
                .zip(states)
                .filter_map(|(state, wanted)| Some(Test::State(state, wanted?))),
        );
        tests.extend(keys.level.map(|level| Test::Level(level.get())));
        tests.extend(keys.visible.map(Test::Visible));
        for (table, test) in
            [(&keys.props, Test::Prop as fn(_, _) -> _), (&keys.style, Test::Style)]
        {
            for (key, value) in table.iter().flatten() {
                tests.push(test(key.clone(), Expected::new(file, value.span(), value.get_ref())?));
            }
        }
        let fields = [
            (Field::Type, &keys.kind),
            (Field::TestId, &keys.test_id),
            (Field::Placeholder, &keys.placeholder),
            (Field::Alt, &keys.alt),
            (Field::Title, &keys.title),
            (Field::Hint, &keys.hint),
            (Field::Value, &keys.value),
            (Field::Text, &keys.text),
            (Field::Label, &keys.label),
            (Field::Name, &keys.name),
        ];
        for (field, pattern) in
            fields.into_iter().filter_map(|(field, pattern)| Some((field, pattern.as_ref()?)))
        {
            let mut read = Pattern::new(file, pattern, Plain::Whole)?;
            read.heeds_direction = keys.count.is_some();
            let read = if usage.is_negative {
                read.refuse_unmatchable(&file.site(pattern.span()))?
            } else {
                read
            };
            tests.push(Test::Field(field, read));
        }
        let mut nested = |keys: &Option<Box<At<SelectorKeys>>>, takes_count| {
            keys.as_ref()
                .map(|keys| {
                    Self::new(file, keys, Usage { takes_count, ..usage }, warnings).map(Box::new)
                })
                .transpose()
        };
        let mut beside = Vec::new();
        let sides = [Side::Below, Side::Above, Side::LeftOf, Side::RightOf];
        for (side, keys) in
            sides.into_iter().zip([&keys.below, &keys.above, &keys.left_of, &keys.right_of])
        {
            beside.extend(nested(keys, false)?.map(|other| (side, *other)));
        }
        let selector = Self {
            beside,
            truncated: keys.truncated,
            within: nested(&keys.within, false)?,
            containing: nested(&keys.containing, true)?,
            handles: keys
                .handles
                .as_ref()
                .map(|event| event_name(file, event, usage, warnings))
                .transpose()?,
            has_count: keys.count.is_some(),
            // Whether the eye sees a node is a question about hidden ones too.
            include_hidden: keys.include_hidden.or(keys.visible.map(|_| true)),
            count: keys
                .count
                .as_ref()
                .map_or(Ok(Count::SOME), |count| count_of(file, count, usage))?,
            text: file.text[written.span()].lines().map(str::trim).collect::<Vec<_>>().join(" "),
            tests,
            site,
        };
        if selector.tests.is_empty()
            && selector.within.is_none()
            && selector.containing.is_none()
            && selector.handles.is_none()
            && selector.truncated.is_none()
            && selector.beside.is_empty()
        {
            let problem = selector.site.problem("this selector matches every node");
            return Err(problem.help("give it a key such as `role`, `text` or `test_id`"));
        }
        Ok(selector)
    }
}

fn role_test(
    file: &TomlFile,
    keys: &At<Either<String, RoleKeys>>,
    usage: Usage,
    warnings: &mut Vec<Problem>,
) -> Result<Test, Problem> {
    let (role, test) = match keys.get_ref() {
        Either::Short(role) => (role, Test::Role(role.clone())),
        Either::Long(RoleKeys { like }) => (like, Test::RoleLike(roles::common(like).to_owned())),
    };
    if !roles::is_known(role) {
        let help = match words::closest(role, roles::all()) {
            Some(meant) => format!("did you mean role `{meant}`?"),
            None => format!(
                "if your nodes do have it, `props = {{ role = {role:?} }}` finds them without this message"
            ),
        };
        doubt(
            file.problem(keys.span(), format!("no platform defines the role `{role}`")).help(help),
            usage,
            warnings,
        )?;
    }
    Ok(test)
}

/// `changeText`, for `change_text`, `changeText` and `onChangeText`.
fn event_name(
    file: &TomlFile,
    written: &At<String>,
    usage: Usage,
    warnings: &mut Vec<Problem>,
) -> Result<String, Problem> {
    const COMMON: [&str; 11] = [
        "press",
        "longPress",
        "changeText",
        "scroll",
        "click",
        "change",
        "submit",
        "focus",
        "blur",
        "input",
        "valueChange",
    ];
    let text = written.get_ref();
    let text =
        text.strip_prefix("on").filter(|rest| rest.starts_with(char::is_uppercase)).unwrap_or(text);
    let mut event = String::new();
    for (index, word) in text.split('_').enumerate() {
        let mut letters = word.chars();
        event.extend(letters.next().map(|first| {
            if index == 0 { first.to_ascii_lowercase() } else { first.to_ascii_uppercase() }
        }));
        event.push_str(letters.as_str());
    }
    let problem = |cause: String| file.problem(written.span(), cause);
    if event.is_empty() {
        return Err(problem("`handles` names no event".into())
            .help("write one such as \"press\" or \"change_text\""));
    }
    if let Some(meant) = COMMON.iter().find(|common| {
        !COMMON.contains(&event.as_str()) && strsim::damerau_levenshtein(common, &event) == 1
    }) {
        doubt(
            problem(format!("`{text}` looks like a slip")).help(format!("did you mean `{meant}`?")),
            usage,
            warnings,
        )?;
    }
    Ok(event)
}

/// A doubtful word is a warning where it would fail a check, and an error where it would pass one.
fn doubt(problem: Problem, usage: Usage, warnings: &mut Vec<Problem>) -> Result<(), Problem> {
    if usage.is_negative {
        return Err(Problem {
            cause: format!("{}, so this would always pass", problem.cause),
            ..problem
        });
    }
    warnings.push(problem);
    Ok(())
}

fn count_of(
    file: &TomlFile,
    keys: &At<Either<usize, CountKeys>>,
    usage: Usage,
) -> Result<Count, Problem> {
    let count = match *keys.get_ref() {
        Either::Short(exactly) => Count { min: exactly, max: Some(exactly) },
        Either::Long(CountKeys { min, max }) => Count { min: min.unwrap_or(0), max },
    };
    let (cause, help) = match count {
        _ if !usage.takes_count => {
            ("`count` has no meaning here", "remove it, or put this selector in `has`")
        }
        Count { min: 0, max: None } => {
            ("any number of nodes meets this count", "give it a `min` above 0, or a `max`")
        }
        Count { min, max: Some(max) } if min > max => {
            ("no number of nodes meets this count", "make `min` no more than `max`")
        }
        _ => return Ok(count),
    };
    Err(file.problem(keys.span(), cause).help(help))
}
