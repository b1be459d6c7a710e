//! `treecheck.toml`: its text, read into a [`Config`].

mod accept;
mod reader;
mod scope;

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use accept::{AcceptKeys, Protect};
use reader::{Reader, ReaderKeys};
use scope::{Scope, ScopeKeys};
use serde::Deserialize;
use toml::Spanned;
use toml::de::DeValue;

use crate::engine::audit::{self, AuditKeys};
use crate::engine::layout::{self, FontReader, LayoutKeys, Stage};
use crate::engine::normalise::Rules;
use crate::engine::problem::Problem;
use crate::engine::read::{self, InputFormat, NamedTree};
use crate::engine::screen::{ScreenKeys, Screens};
use crate::engine::settings::file::{List, TomlFile};
use crate::engine::settings::globs::{GlobIndex, Names};
use crate::engine::spec::{CheckKeys, Spec};

pub const FILE_NAME: &str = "treecheck.toml";

/// The config of treecheck. A spec file has only `check`.
#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "treecheck.toml")]
struct ConfigKeys {
    /// The folders or files that hold the trees, `fixtures` by default.
    #[serde(default)]
    trees: List<String>,
    /// The folder that holds the snapshots, `snapshots` by default.
    snapshots: Option<String>,
    /// Files, or folders of `.toml` files, with more checks.
    #[serde(default)]
    spec: List<String>,
    /// What a snapshot without a tree does to a run.
    #[serde(default)]
    obsolete: Obsolete,
    /// What the snapshots of some trees hold.
    #[serde(default)]
    snapshot: List<ScopeKeys>,
    /// How some of the trees' files are read.
    #[serde(default)]
    reader: List<ReaderKeys>,
    /// The screens that checks and the audit run on.
    #[serde(default)]
    screen: List<ScreenKeys>,
    /// What laying out React Native needs to know of the app.
    #[serde(default)]
    layout: LayoutKeys,
    /// Which audit rules run on some trees, and how. With one, `check` runs the audit.
    #[serde(default)]
    audit: List<AuditKeys>,
    /// What the runner's `-u` and a plain `update` leave failing.
    #[serde(default)]
    accept: AcceptKeys,
    // Named here for suggestions. Checks are read one by one, so that a fault spoils only its own.
    #[serde(default, rename = "check")]
    #[schemars(with = "List<CheckKeys>")]
    _check: (),
}

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Deserialize, serde::Serialize, schemars::JsonSchema,
)]
#[serde(rename_all = "lowercase")]
pub enum Obsolete {
    /// Report it, and fail
    #[default]
    Fail,
    /// Report it, and pass
    Warn,
    /// Say nothing
    Ignore,
}

/// Every path in it is relative to the working folder.
pub struct Config {
    /// The folder of the file, which its paths start from.
    pub root: PathBuf,
    pub trees: Vec<PathBuf>,
    pub snapshots: PathBuf,
    /// Whether the file says anything about snapshots.
    pub mentions_snapshots: bool,
    pub obsolete: Obsolete,
    scopes: Vec<Scope>,
    scope_index: GlobIndex,
    readers: Vec<Reader>,
    pub screens: Screens,
    pub layout: Arc<layout::Settings>,
    pub audit: audit::Settings,
    pub protect: Protect,
    /// From `--input-format`.
    pub input_format: Option<InputFormat>,
    pub spec_paths: Vec<PathBuf>,
    /// The checks in the file itself.
    pub spec: Spec,
}

impl Default for Config {
    fn default() -> Self {
        Self::new(Path::new(""), ConfigKeys::default())
    }
}

impl Config {
    /// Reads the text of the file at `path`.
    pub fn parse(path: &Path, text: &str, fonts: Option<FontReader>) -> Result<Self, Problem> {
        let file = TomlFile::new(path, text);
        let mut table = file.table()?;
        let mut spec = Spec::default();
        spec.add(&file, table.remove("check"));
        let mut keys: ConfigKeys = file.deserialize(Spanned::new(0..0, DeValue::Table(table)))?;
        let scopes = std::mem::take(&mut keys.snapshot.0).into_iter();
        let scopes: Vec<_> = scopes
            .map(|keys| Scope::new(&file, keys.into_inner(), &mut spec.warnings))
            .collect::<Result<_, _>>()?;
        let readers =
            std::mem::take(&mut keys.reader.0).into_iter().map(|keys| Reader::new(&file, keys));
        let readers = readers.collect::<Result<_, _>>()?;
        let root = path.parent().unwrap_or(Path::new(""));
        let audit =
            audit::Settings::new(&file, std::mem::take(&mut keys.audit), root, &mut spec.warnings)?;
        let screens = Screens::new(&file, std::mem::take(&mut keys.screen))?;
        let layout = layout::Settings::new(&file, std::mem::take(&mut keys.layout), root, fonts)?;
        let config = Self::new(root, keys);
        let mentions_snapshots = config.mentions_snapshots || !scopes.is_empty();
        let scope_index = GlobIndex::of(scopes.iter().map(|scope| &scope.trees));
        Ok(Self {
            mentions_snapshots,
            scopes,
            scope_index,
            readers,
            screens,
            layout: layout.into(),
            audit,
            spec,
            ..config
        })
    }

    fn new(root: &Path, keys: ConfigKeys) -> Self {
        let paths =
            |list: List<String>| list.0.iter().map(|path| root.join(path.get_ref())).collect();
        Self {
            trees: if keys.trees.0.is_empty() {
                vec![root.join("fixtures")]
            } else {
                paths(keys.trees)
            },
            mentions_snapshots: keys.snapshots.is_some(),
            snapshots: root.join(keys.snapshots.as_deref().unwrap_or("snapshots")),
            obsolete: keys.obsolete,
            root: root.to_owned(),
            scopes: Vec::new(),
            scope_index: GlobIndex::default(),
            readers: Vec::new(),
            screens: Screens::default(),
            layout: Arc::default(),
            audit: audit::Settings::default(),
            protect: keys.accept.into(),
            input_format: None,
            spec_paths: paths(keys.spec),
            spec: Spec::default(),
        }
    }

    pub fn stage(&self) -> Stage<'_> {
        Stage { screens: &self.screens, settings: &self.layout }
    }

    /// How to read a file. Of several `[[reader]]` tables for it, the later wins key by key.
    pub fn read_options<'c>(&'c self, name: &str, file: &'c Path) -> read::Options<'c> {
        let readers = || self.readers.iter().rev().filter(|reader| reader.trees.matches(name));
        let path = file.to_string_lossy();
        read::Options {
            format: self.input_format.or_else(|| readers().find_map(|reader| reader.format)),
            extension: file
                .extension()
                .and_then(|extension| extension.to_str())
                .unwrap_or_default(),
            is_file_snapshot: read::files::may_hold_any_text(&path),
            hosts_only: readers().find_map(|reader| reader.hosts_only).unwrap_or(false),
            mapping: readers().find_map(|reader| reader.mapping.as_ref()),
            keeps_record: false,
        }
    }

    /// A problem for each glob of a table other than a check that matches none of `names`.
    pub fn unmatched(&self, names: &Names) -> Vec<Problem> {
        let globs = self
            .scopes
            .iter()
            .map(|scope| &scope.trees)
            .chain(self.readers.iter().map(|reader| &reader.trees));
        globs.chain(self.audit.globs()).flat_map(|trees| trees.unmatched(names)).collect()
    }

    /// The rules for a tree, with some that win over the config's.
    pub fn rules_with(&self, name: &str, tree: &NamedTree, overrides: &Rules) -> Rules {
        let own = self.rules_for(name);
        let mut rules = if tree.stored_as.is_some() { own.for_stored() } else { own.into_owned() };
        rules.extend(overrides);
        rules
    }

    /// The rules of every `[[snapshot]]` table that is for this tree, in the file's order.
    pub fn rules_for(&self, tree: &str) -> Cow<'_, Rules> {
        let candidates = self.scope_index.candidates(tree).into_iter().map(|at| &self.scopes[at]);
        let mut matching = candidates.filter(|scope| scope.trees.matches(tree));
        let mut rules =
            matching.next().map_or_else(Cow::default, |scope| Cow::Borrowed(&scope.rules));
        matching.for_each(|scope| rules.to_mut().extend(&scope.rules));
        rules
    }
}

/// The rules in the keys of one `[[snapshot]]` table, as a single assertion gives them.
pub fn own_rules(text: &str) -> Result<Rules, Problem> {
    let file = TomlFile::new("options".as_ref(), text);
    let keys = file.deserialize(Spanned::new(0..0, DeValue::Table(file.table()?)))?;
    Scope::new(&file, keys, &mut Vec::new()).map(|scope| scope.rules)
}

/// The JSON Schema of the config and the spec, for editors.
pub fn schema() -> String {
    // TOML has no null, and defaults are told in the descriptions.
    fn drop_nulls(schema: &mut schemars::Schema) {
        schema.remove("default");
        for key in ["type", "anyOf"] {
            if let Some(serde_json::Value::Array(choices)) = schema.get_mut(key) {
                choices.retain(|choice| choice != "null" && choice["type"] != "null");
            }
        }
    }
    let settings = schemars::generate::SchemaSettings::draft07()
        .with_transform(schemars::transform::RecursiveTransform(drop_nulls));
    format!("{:#}\n", settings.into_generator().into_root_schema_for::<ConfigKeys>().as_value())
}
