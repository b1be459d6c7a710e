//! A `[[reader]]` table: how some of the trees' files are read.

use serde::Deserialize;

use crate::engine::problem::Problem;
use crate::engine::read::{InputFormat, Mapping};
use crate::engine::settings::file::{At, List, TomlFile};
use crate::engine::settings::globs::TreeGlobs;

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a [[reader]] table")]
#[schemars(rename = "Reader", description = "How some files are read.")]
pub struct ReaderKeys {
    /// The trees that this table is for: a glob or a list of globs. All trees by default.
    trees: Option<At<List<String>>>,
    /// What the files are, in place of what their content suggests.
    format: Option<InputFormat>,
    /// Whether to replace each component with what it rendered.
    hosts_only: Option<bool>,
    /// For your own JSON: the key at the top of the file that holds the tree.
    root: Option<String>,
    /// For your own JSON: the key that holds a node's type, `type` by default.
    #[serde(rename = "type")]
    kind: Option<String>,
    /// For your own JSON: the keys that hold a node's children, in reading order.
    #[serde(default)]
    children: List<String>,
    /// For your own JSON: the keys that hold a node's text.
    #[serde(default)]
    text: List<String>,
    /// For your own JSON: a key that is false on hidden nodes.
    visible: Option<String>,
}

#[derive(Debug)]
pub struct Reader {
    pub trees: TreeGlobs,
    pub format: Option<InputFormat>,
    pub hosts_only: Option<bool>,
    pub mapping: Option<Mapping>,
}

impl Reader {
    pub fn new(file: &TomlFile, keys: At<ReaderKeys>) -> Result<Self, Problem> {
        let (span, keys) = (keys.span(), keys.into_inner());
        let strings =
            |list: List<String>| list.0.into_iter().map(At::into_inner).collect::<Vec<_>>();
        let (children, text) = (strings(keys.children), strings(keys.text));
        let names_keys = keys.root.is_some()
            || keys.kind.is_some()
            || keys.visible.is_some()
            || !text.is_empty();
        if names_keys && children.is_empty() {
            let problem =
                file.problem(span, "this reader does not say where a node's children are");
            return Err(problem.help("add their keys, as in `children = [\"children\"]`"));
        }
        let kind = keys.kind.unwrap_or_else(|| "type".into());
        let mapping = (!children.is_empty()).then_some(Mapping {
            root: keys.root,
            kind,
            children,
            text,
            visible: keys.visible,
        });
        Ok(Self {
            trees: TreeGlobs::new(file, keys.trees)?,
            format: keys.format,
            hosts_only: keys.hosts_only,
            mapping,
        })
    }
}
