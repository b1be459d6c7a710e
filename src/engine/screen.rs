//! [`Screen`]: what a tree is shown on, and the config's `[[screen]]` tables.

use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::Deserialize;

use crate::engine::problem::Problem;
use crate::engine::settings::file::{At, List, TomlFile};
use crate::engine::tree::Platform;
use crate::engine::words;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Os {
    /// Android
    Android,
    /// iOS
    Ios,
}

/// Sizes are in points, which the web calls pixels and Android calls dp.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Screen {
    pub width: f64,
    pub height: f64,
    /// Without one it is a computer's, with a mouse.
    pub os: Option<Os>,
    pub density: f64,
    pub font_scale: f64,
    pub rtl: bool,
    pub dark: bool,
}

impl Screen {
    pub const DESKTOP: Self = Self {
        width: 1280.0,
        height: 900.0,
        os: None,
        density: 1.0,
        font_scale: 1.0,
        rtl: false,
        dark: false,
    };
    pub const PHONE: Self =
        Self { width: 360.0, height: 800.0, os: Some(Os::Android), density: 3.0, ..Self::DESKTOP };

    pub fn is_ios(&self) -> bool {
        self.os == Some(Os::Ios)
    }
}

const READY_MADE: [(&str, Screen); 5] = [
    ("phone", Screen::PHONE),
    (
        "small phone",
        Screen { width: 320.0, height: 568.0, density: 2.0, font_scale: 2.0, ..Screen::PHONE },
    ),
    ("iphone", Screen { width: 390.0, height: 844.0, os: Some(Os::Ios), ..Screen::PHONE }),
    ("desktop", Screen::DESKTOP),
    ("dark", Screen { dark: true, ..Screen::DESKTOP }),
];

/// A `[[screen]]` table. Checks and the audit run on each screen that suits a tree.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [[screen]] table")]
#[schemars(rename = "Screen")]
pub struct ScreenKeys {
    /// What reports call it. Without a size, it names a ready-made screen: `phone`, `small phone`, `iphone`, `desktop` or `dark`.
    name: At<String>,
    /// In points, or CSS pixels.
    width: Option<At<f64>>,
    /// In points, or CSS pixels.
    height: Option<At<f64>>,
    /// The system of a phone or a tablet. Without one, it is a computer with a mouse.
    os: Option<Os>,
    /// The pixels for each point: 3 with an `os`, and 1 without.
    density: Option<At<f64>>,
    /// The system's font size, for React Native. 1 by default.
    font_scale: Option<At<f64>>,
    /// Whether React Native lays out from right to left.
    rtl: Option<bool>,
    /// Whether the user prefers a dark colour scheme, for CSS.
    dark: Option<bool>,
}

/// The screens that a project states. There may be none.
#[derive(Clone, Debug, Default)]
pub struct Screens(Vec<(String, Screen)>);

impl Screens {
    pub fn new(file: &TomlFile, tables: List<ScreenKeys>) -> Result<Self, Problem> {
        let mut screens = Self::default();
        for keys in tables.0.into_iter().map(At::into_inner) {
            let name = keys.name.get_ref();
            if screens.0.iter().any(|(earlier, _)| earlier == name) {
                let problem = file.problem(keys.name.span(), "an earlier screen has this name");
                return Err(problem.help("give each screen a name of its own"));
            }
            screens.0.push((name.clone(), keys.screen(file)?));
        }
        Ok(screens)
    }

    /// The screens with these names alone: the project's own, or else ready-made ones. With no
    /// names, all of the project's.
    pub fn only(&self, names: &[impl AsRef<str>]) -> Result<Self, Problem> {
        if names.is_empty() {
            return Ok(self.clone());
        }
        let all = || self.0.iter().map(|(name, screen)| (&**name, *screen)).chain(READY_MADE);
        let named = |name: &str| match all().find(|(known, _)| *known == name) {
            Some((_, screen)) => Ok((name.to_owned(), screen)),
            None => {
                let mut known: Vec<&str> = all().map(|(name, _)| name).collect();
                known.sort_unstable();
                known.dedup();
                let problem = Problem::new(format!("there is no screen `{name}`"));
                Err(problem.help(words::suggest(name, &known)))
            }
        };
        names.iter().map(AsRef::as_ref).map(named).collect::<Result<_, _>>().map(Self)
    }

    /// Those that React Native is laid out on: with none stated, a phone, and a small one with large text.
    pub fn for_layout(&self) -> Vec<(&str, Screen)> {
        if self.0.is_empty() { READY_MADE[..2].to_vec() } else { self.suiting(Platform::Native) }
    }

    /// Those that a tree is shown on. React Native is for phones, so it takes those that name a
    /// system, if any do. Other trees are what they are, on whatever screen they were taken.
    pub fn suiting(&self, platform: Platform) -> Vec<(&str, Screen)> {
        let all = self.0.iter().map(|(name, screen)| (&**name, *screen));
        let has_phones = self.0.iter().any(|(_, screen)| screen.os.is_some());
        match platform {
            Platform::Dom => all.collect(),
            Platform::Native if self.0.is_empty() => vec![READY_MADE[0]],
            Platform::Native => all.filter(|(_, one)| one.os.is_some() || !has_phones).collect(),
            _ => Vec::new(),
        }
    }
}

impl ScreenKeys {
    fn screen(&self, file: &TomlFile) -> Result<Screen, Problem> {
        let name = self.name.get_ref();
        let ready_made = READY_MADE.iter().find(|(known, _)| known == name);
        let base = match (&self.width, &self.height, ready_made) {
            (Some(_), Some(_), _) if self.os.is_some() => Screen::PHONE,
            (Some(_), Some(_), _) => Screen::DESKTOP,
            (_, _, Some((_, screen))) => *screen,
            _ => {
                let names = READY_MADE.map(|(name, _)| format!("`{name}`")).join(", ");
                let problem = file.problem(self.name.span(), "this screen has no size");
                return Err(
                    problem.help(format!("add `width` and `height`, or name one of {names}"))
                );
            }
        };
        let number = |given: &Option<At<f64>>, usual, range: RangeInclusive<f64>| match given {
            Some(given) if !range.contains(given.get_ref()) => {
                let help = format!("write a number from {} to {}", range.start(), range.end());
                Err(file.problem(given.span(), "no screen has this value").help(help))
            }
            _ => Ok(given.as_ref().map_or(usual, |given| *given.get_ref())),
        };
        Ok(Screen {
            width: number(&self.width, base.width, 50.0..=10_000.0)?,
            height: number(&self.height, base.height, 50.0..=10_000.0)?,
            os: self.os.or(base.os),
            density: number(&self.density, base.density, 0.5..=8.0)?,
            font_scale: number(&self.font_scale, base.font_scale, 0.5..=4.0)?,
            rtl: self.rtl.unwrap_or(base.rtl),
            dark: self.dark.unwrap_or(base.dark),
        })
    }
}
