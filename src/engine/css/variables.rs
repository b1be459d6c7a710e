//! Custom properties: the value that each has on an element.

use std::collections::HashMap;

use super::sheet::{self, Definition};
use super::value::{substitute, with_fallbacks};
use crate::engine::tree::Arena;
use crate::engine::tree::text::keep;

/// How many custom properties may each be made of the next.
const MAX_CHAIN: usize = 64;

/// The custom properties that hold on an element.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Scope {
    table: usize,
    /// Whether the element itself set those of the table, and not an ancestor.
    is_own: bool,
}

impl Scope {
    pub fn inherited(self) -> Self {
        Self { is_own: false, ..self }
    }
}

/// The custom properties that one element sets. The first is empty, and is its own parent.
#[derive(Default)]
struct Table<'a> {
    own: HashMap<&'a str, &'a str>,
    parent: usize,
}

/// What `@property` says of one.
#[derive(Clone, Copy)]
struct Registration<'a> {
    inherits: bool,
    initial: Option<&'a str>,
}

pub struct Variables<'a> {
    arena: &'a Arena,
    tables: Vec<Table<'a>>,
    registered: HashMap<&'a str, Registration<'a>>,
    has_every_sheet: bool,
}

impl<'a> Variables<'a> {
    pub fn new(arena: &'a Arena, definitions: &[Definition<'a>], has_every_sheet: bool) -> Self {
        let registered = definitions.iter().filter_map(|definition| {
            let name = definition.head.strip_prefix("@property ")?;
            let fields = sheet::declarations(arena, definition.body);
            let field = |key| fields.iter().find(|one| one.property == key).map(|one| one.value);
            let inherits = field("inherits")? == "true";
            Some((name, Registration { inherits, initial: field("initial-value") }))
        });
        Self {
            arena,
            tables: vec![Table::default()],
            registered: registered.collect(),
            has_every_sheet,
        }
    }

    /// The scope of an element that sets `written`.
    pub fn define(&mut self, mut written: HashMap<&'a str, &'a str>, outer: Scope) -> Scope {
        if written.is_empty() {
            return outer;
        }
        let scope = Scope { table: self.tables.len(), is_own: true };
        self.tables.push(Table { own: HashMap::new(), parent: outer.table });
        let mut names: Vec<&str> = written.keys().copied().collect();
        // What a cycle comes to depends on where it is entered.
        names.sort_unstable();
        for name in names {
            self.work_out(name, scope, &mut written, 0);
        }
        scope
    }

    /// `written` has the element's properties that have not been started on.
    fn work_out(
        &mut self,
        name: &str,
        scope: Scope,
        written: &mut HashMap<&'a str, &'a str>,
        depth: usize,
    ) -> Option<&'a str> {
        if depth < MAX_CHAIN
            && let Some((name, value)) = written.remove_entry(name)
            && value != "inherit"
        {
            let value =
                substitute(value, &mut |inner| self.work_out(inner, scope, written, depth + 1));
            let mut value = keep(self.arena, value);
            if self.has_every_sheet {
                // One that is made of an unset one is unset too, so that its users fall back.
                value = keep(self.arena, with_fallbacks(value));
                value = if value.contains("var(") { "initial" } else { value };
            }
            self.tables[scope.table].own.insert(name, value);
        }
        self.value(scope, name)
    }

    pub fn value(&self, scope: Scope, name: &str) -> Option<&'a str> {
        let registration = self.registered.get(name);
        let tables = match registration {
            Some(Registration { inherits: false, .. }) => usize::from(scope.is_own),
            _ => usize::MAX,
        };
        let upward = std::iter::successors(Some(scope.table), |&at| {
            (at > 0).then(|| self.tables[at].parent)
        });
        let set = upward.take(tables).find_map(|at| self.tables[at].own.get(name).copied());
        set.filter(|value| *value != "initial").or_else(|| registration?.initial)
    }
}

/// The custom properties that some CSS names.
pub fn named_in(css: &str) -> impl Iterator<Item = &str> {
    let words = css.split(|c: char| !c.is_alphanumeric() && c != '-' && c != '_');
    words.filter(|word| word.starts_with("--"))
}
