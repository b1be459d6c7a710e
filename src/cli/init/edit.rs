//! Edits of a runner's config by its syntax tree, in the file's own quoting and indentation.
//!
//! A config is a program, so an edit is only a guess until the runner has shown its effect.

use tree_sitter::{Node, Tree};

use crate::engine::read;

/// How many names and calls are followed from the export to the object.
const MAX_STEPS: usize = 8;

pub struct Source {
    /// JSON is kept in brackets, which make it an expression.
    text: String,
    extension: String,
    /// The key of the config in a larger object, as `package.json` has it.
    key: Option<&'static str>,
}

/// An object or a list in the source, with the last value for each of its keys.
#[derive(Clone, Copy)]
struct Literal<'t> {
    node: Node<'t>,
    text: &'t str,
}

impl Source {
    pub fn new(file: &str, text: &str) -> Self {
        let extension = file.rsplit('.').next().unwrap_or_default().to_owned();
        let text = if extension == "json" { format!("({text}\n)") } else { text.to_owned() };
        Self { text, extension, key: file.ends_with("package.json").then_some("jest") }
    }

    pub fn into_text(self) -> String {
        if self.is_json() { self.text[1..self.text.len() - 2].to_owned() } else { self.text }
    }

    fn is_json(&self) -> bool {
        self.extension == "json"
    }

    /// In the quotes that most strings of the file have.
    pub fn quoted(&self, text: &str) -> String {
        let count = |mark: char| {
            let syntax = self.syntax();
            let strings = syntax.iter().flat_map(read::syntax_nodes);
            let strings = strings.filter(|node| node.kind() == "string");
            strings.filter(|node| self.text[node.byte_range()].starts_with(mark)).count()
        };
        if count('\'') > count('"') { format!("'{text}'") } else { format!("\"{text}\"") }
    }

    fn syntax(&self) -> Option<Tree> {
        read::syntax_of(&self.text, &self.extension).ok()
    }

    /// Makes the change that `plan` gives for the config's object: a range, and its new text.
    fn change(
        &mut self,
        plan: impl FnOnce(&Self, Literal) -> Option<(std::ops::Range<usize>, String)>,
    ) -> Option<()> {
        let syntax = self.syntax()?;
        let mut object = Literal { node: exported(&syntax, &self.text)?, text: &self.text };
        if let Some(key) = self.key {
            object = object.get(key).filter(|inner| inner.node.kind() == "object")?;
        }
        let (range, text) = plan(self, object)?;
        self.text.replace_range(range, &text);
        Some(())
    }

    /// Gives `package.json` the key of the config, if it has none.
    pub fn add_own_key(&mut self) -> Option<()> {
        let Some(key) = self.key.take() else { return Some(()) };
        self.change(|_, object| match object.get(key) {
            Some(_) => Some((0..0, String::new())),
            None => Some(object.appended(&format!("\"{key}\": {{}}"))),
        })?;
        self.key = Some(key);
        Some(())
    }

    /// How many projects the config lists.
    pub fn projects(&mut self) -> usize {
        let mut count = 0;
        self.change(|_, object| {
            count = object.get("projects")?.items().len();
            None
        });
        count
    }

    /// Puts `item` into the list `key` of the config, or of one of its projects. It takes the place of
    /// the string `replaced`, if the list has that.
    pub fn add(
        &mut self,
        project: Option<usize>,
        (key, item): (&str, &str),
        replaced: Option<&str>,
    ) -> Option<()> {
        self.change(|source, mut object| {
            if let Some(number) = project {
                object.node = *object.get("projects")?.items().get(number)?;
            }
            let Some(list) = (object.node.kind() == "object").then(|| object.get(key))? else {
                let key = if source.is_json() { format!("\"{key}\"") } else { key.to_owned() };
                return Some(object.appended(&format!("{key}: [{item}]")));
            };
            let own = &source.text[list.node.byte_range()];
            let is_replaced =
                |node: &Node| Some(unquoted(&source.text[node.byte_range()])) == replaced;
            Some(match (list.node.kind(), list.items().into_iter().find(is_replaced)) {
                ("array", Some(old)) => (old.byte_range(), item.to_owned()),
                ("array", None) => list.appended(item),
                ("shorthand_property_identifier", _) => {
                    (list.node.byte_range(), format!("{key}: [...{key}, {item}]"))
                }
                _ => (list.node.byte_range(), format!("[...{own}, {item}]")),
            })
        })
    }

    /// Adds an import after the last one, or a `require` if the file has no `export`.
    pub fn import(&mut self, name: Option<&str>, module: &str) -> Option<()> {
        let syntax = self.syntax()?;
        let top = Literal { node: syntax.root_node(), text: &self.text }.items();
        let (module, end) = (self.quoted(module), line_end(&self.text));
        let is_bare = |node: &Node| !self.text[node.byte_range()].ends_with(';');
        let semicolon = if !top.is_empty() && top.iter().all(is_bare) { "" } else { ";" };
        let line = match name {
            None => format!("import {module}{semicolon}"),
            Some(name) if top.iter().any(|node| node.kind() == "export_statement") => {
                format!("import {{ {name} }} from {module}{semicolon}")
            }
            Some(name) => format!("const {{ {name} }} = require({module}){semicolon}"),
        };
        let last = top.iter().rfind(|node| node.kind() == "import_statement");
        let (at, text) = match (last, top.iter().find(|node| node.kind() != "hash_bang_line")) {
            (Some(last), _) => {
                let rest = &self.text[last.end_byte()..];
                let length = rest.find(['\r', '\n']).unwrap_or(rest.len());
                (last.end_byte() + length, format!("{end}{line}"))
            }
            (None, Some(first)) => (first.start_byte(), format!("{line}{end}")),
            (None, None) if self.text.is_empty() => (0, format!("{line}{end}")),
            (None, None) => (self.text.len(), format!("{end}{line}{end}")),
        };
        self.text.insert_str(at, &text);
        Some(())
    }

    /// Replaces a text inside the string at `scripts.test` of `package.json`.
    pub fn change_test_script(&mut self, old: &str, new: &str) -> Option<()> {
        self.key = None;
        self.change(|source, object| {
            let range = object.get("scripts")?.get("test")?.node.byte_range();
            Some((range.clone(), source.text[range].replacen(old, new, 1)))
        })
    }
}

impl<'t> Literal<'t> {
    fn items(self) -> Vec<Node<'t>> {
        let mut cursor = self.node.walk();
        self.node.named_children(&mut cursor).filter(|node| node.kind() != "comment").collect()
    }

    fn get(self, key: &str) -> Option<Self> {
        let value = |item: Node<'t>| {
            let name = item.child_by_field_name("key").unwrap_or(item);
            (unquoted(&self.text[name.byte_range()]) == key)
                .then(|| item.child_by_field_name("value").unwrap_or(item))
        };
        Some(Self { node: self.items().into_iter().rev().find_map(value)?, ..self })
    }

    /// The edit that adds an item at the end, on a line of its own if the last one has that.
    fn appended(self, item: &str) -> (std::ops::Range<usize>, String) {
        let Some(&last) = self.items().last() else {
            let (at, gap) =
                (self.node.start_byte() + 1, if self.node.kind() == "object" { " " } else { "" });
            return (at..at, format!("{gap}{item}{gap}"));
        };
        let before = self.text[..last.start_byte()].rsplit('\n').next().unwrap_or_default();
        let at = last.end_byte();
        if !before.trim().is_empty() {
            return (at..at, format!(", {item}"));
        }
        // A comment at the end of the last line stays there.
        let rest =
            self.text[at..self.node.end_byte() - 1].split(['\r', '\n']).next().unwrap_or_default();
        let (own, trailing) =
            if rest.trim_start().starts_with(',') { ("", ",") } else { (",", "") };
        (at..at + rest.len(), format!("{own}{rest}{}{before}{item}{trailing}", line_end(self.text)))
    }
}

fn unquoted(text: &str) -> &str {
    text.trim_matches(['"', '\''])
}

fn line_end(text: &str) -> &'static str {
    if text.contains("\r\n") { "\r\n" } else { "\n" }
}

/// The object literal that the file's export is made from.
fn exported<'t>(syntax: &'t Tree, text: &'t str) -> Option<Node<'t>> {
    let top = Literal { node: syntax.root_node(), text }.items();
    let export = top.iter().rev().find_map(|statement| match statement.named_child(0)? {
        _ if statement.kind() == "export_statement" => statement.child_by_field_name("value"),
        json if json.kind() == "parenthesized_expression" => Some(json),
        assignment => (&text[assignment.child_by_field_name("left")?.byte_range()]
            == "module.exports")
            .then(|| assignment.child_by_field_name("right"))?,
    })?;
    object_behind(export, syntax, text, MAX_STEPS)
}

fn object_behind<'t>(
    node: Node<'t>,
    syntax: &'t Tree,
    text: &'t str,
    steps: usize,
) -> Option<Node<'t>> {
    let items = |node| Literal { node, text }.items();
    let next: Vec<Node> = match node.kind() {
        "object" => return Some(node),
        _ if steps == 0 => return None,
        "identifier" => {
            let is_its = |declarator: &Node| {
                let name = declarator.child_by_field_name("name");
                name.is_some_and(|name| text[name.byte_range()] == text[node.byte_range()])
            };
            let declarators = read::syntax_nodes(syntax).filter(is_its);
            declarators.filter_map(|one| one.child_by_field_name("value")).collect()
        }
        // Of merged configs the last wins, so that is tried first.
        "call_expression" => items(node.child_by_field_name("arguments")?),
        "arrow_function" | "function_expression" => vec![node.child_by_field_name("body")?],
        "statement_block" => {
            items(node).into_iter().filter(|one| one.kind() == "return_statement").collect()
        }
        _ => items(node).into_iter().take(1).collect(),
    };
    next.into_iter().rev().find_map(|next| object_behind(next, syntax, text, steps - 1))
}
