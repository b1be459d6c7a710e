//! `values`: what a plain value holds at some paths.

use std::collections::BTreeMap;

use toml::Spanned;

use super::Failure;
use crate::engine::meaning::Showing;
use crate::engine::problem::{Problem, Site};
use crate::engine::select::{Expected, lookup};
use crate::engine::settings::file::TomlFile;
use crate::engine::snapshot::inline;
use crate::engine::tree::{Tree, Value};
use crate::engine::words;

pub struct ValueAt {
    path: String,
    expected: Expected,
    site: Site,
}

impl ValueAt {
    pub fn all(
        file: &TomlFile,
        table: &BTreeMap<Spanned<String>, toml::Value>,
    ) -> Result<Vec<Self>, Problem> {
        let mut entries: Vec<_> = table.iter().collect();
        entries.sort_by_key(|(path, _)| path.span().start);
        let mut all = Vec::new();
        for (path, value) in entries {
            Self::add(
                path.get_ref().clone(),
                Expected::new(file, path.span(), value)?,
                &file.site(path.span()),
                &mut all,
            );
        }
        Ok(all)
    }

    /// A nested table is more paths, so that a failure names the one field that differs.
    fn add(path: String, expected: Expected, site: &Site, all: &mut Vec<Self>) {
        match expected {
            Expected::Fields(fields) if !fields.is_empty() => {
                fields.into_iter().for_each(|(key, expected)| {
                    Self::add(format!("{path}.{key}"), expected, site, all)
                });
            }
            expected => all.push(Self { path, expected, site: site.clone() }),
        }
    }

    pub fn check(&self, showing: &Showing) -> Option<Failure> {
        let Self { path, expected, site } = self;
        let failure = |message: String, note| Some(Failure { site: site.clone(), message, note });
        let Tree::Value(root) = showing.tree else {
            return failure(
                "this tree is no plain value".into(),
                Some("for a node's props, use `has` with `props`".into()),
            );
        };
        let named =
            |path: &str| if path.is_empty() { "the value".to_owned() } else { format!("`{path}`") };
        match lookup(showing.arena, root, path) {
            found if expected.matches(found.ok()) => None,
            Ok(value) => {
                failure(format!("{} is {}, not {expected}", named(path), inline(value)), None)
            }
            Err((reached, value)) => {
                let note = match value {
                    Value::Object(fields) if !fields.is_empty() => {
                        let wanted = path[reached.len()..]
                            .split(['.', '[', ']'])
                            .find(|key| !key.is_empty())
                            .unwrap_or_default();
                        let keys: Vec<&str> = fields.iter().map(|field| field.key).collect();
                        format!(
                            "{} has no `{wanted}`; {}",
                            named(reached),
                            words::clip(&words::suggest(wanted, &keys), 200)
                        )
                    }
                    Value::List(items) => {
                        format!("{} has {}", named(reached), words::count(items.len(), "item"))
                    }
                    other => format!("{} is {}", named(reached), inline(other)),
                };
                failure(format!("there is nothing at `{path}`"), Some(note))
            }
        }
    }
}
