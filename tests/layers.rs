//! The layout of `src/`: imports go one way, and the engine touches nothing outside itself.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};

/// From the bottom up. Each may use only those in earlier rows.
const LAYERS: &[&[&str]] = &[&["engine"], &["project"], &["report"], &["api", "cli"]];
const ENGINE: &[&[&str]] = &[
    &["words"],
    &["problem"],
    &["tree"],
    &["input"],
    &["settings"],
    &["screen", "snapshot"],
    &["css"],
    &["layout", "read"],
    &["meaning"],
    &["select"],
    &["normalise"],
    &["audit", "diff", "spec"],
    &["compare", "config"],
    &["entry"],
];

type Segments = Vec<String>;

/// What one file names: paths, with `super` and `self` spelt out, and methods.
#[derive(Default)]
struct Uses {
    module: Segments,
    paths: Vec<Segments>,
    methods: Vec<String>,
}

impl Uses {
    fn of(module: &[String], source: &str) -> Self {
        let mut uses = Self { module: module.to_vec(), ..Self::default() };
        uses.visit_file(&syn::parse_file(source).unwrap());
        uses
    }

    fn add(&mut self, path: Segments) {
        let ups = path.iter().take_while(|segment| *segment == "super").count();
        let rest = &path[ups + usize::from(path[0] == "self")..];
        self.paths.push(match rest.len() == path.len() {
            true => path,
            false => [&["crate".into()], &self.module[..self.module.len() - ups], rest].concat(),
        });
    }

    fn add_tree(&mut self, above: &[String], tree: &syn::UseTree) {
        let with = |name: &syn::Ident| [above, &[name.to_string()]].concat();
        match tree {
            syn::UseTree::Path(path) => self.add_tree(&with(&path.ident), &path.tree),
            syn::UseTree::Name(name) => self.add(with(&name.ident)),
            syn::UseTree::Rename(name) => self.add(with(&name.ident)),
            syn::UseTree::Glob(_) => self.add(above.to_vec()),
            syn::UseTree::Group(group) => {
                group.items.iter().for_each(|item| self.add_tree(above, item))
            }
        }
    }
}

impl Visit<'_> for Uses {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_tree(&[], &item.tree);
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.module.push(item.ident.to_string());
        visit::visit_item_mod(self, item);
        self.module.pop();
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.add(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.methods.push(call.method.to_string());
        visit::visit_expr_method_call(self, call);
    }

    /// The arguments of `format!` and its like are expressions.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let list = syn::punctuated::Punctuated::<syn::Expr, syn::Token![,]>::parse_terminated;
        call.parse_body_with(list).iter().flatten().for_each(|argument| self.visit_expr(argument));
    }
}

fn sources() -> Vec<Uses> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let files =
        walkdir::WalkDir::new(&root).min_depth(2).into_iter().map(|file| file.unwrap().into_path());
    let uses = files.filter(|file| file.extension().is_some_and(|end| end == "rs")).map(|file| {
        let below = file.strip_prefix(&root).unwrap().with_extension("");
        let names = below.iter().map(|name| name.to_str().unwrap().to_owned());
        let module: Segments = names.filter(|name| name != "mod").collect();
        Uses::of(&module, &std::fs::read_to_string(&file).unwrap())
    });
    uses.collect()
}

/// For each module directly inside `parent`, the others there that it or its parts use.
fn imports(sources: &[Uses], parent: &[&str]) -> BTreeMap<String, BTreeSet<String>> {
    let child = |path: &[String]| {
        path.get(parent.len()).filter(|_| path[..parent.len()] == *parent).cloned()
    };
    let mut imports: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for uses in sources {
        let Some(own) = child(&uses.module) else { continue };
        let used = uses
            .paths
            .iter()
            .filter(|path| path[0] == "crate")
            .filter_map(|path| child(&path[1..]));
        imports.entry(own.clone()).or_default().extend(used.filter(|other| *other != own));
    }
    imports
}

/// The modules that are left when those that use nothing still there are taken away, again and again.
fn in_or_above_rings(mut imports: BTreeMap<String, BTreeSet<String>>) -> Vec<String> {
    loop {
        let left: Vec<String> = imports.keys().cloned().collect();
        imports.retain(|_, used| used.iter().any(|other| left.contains(other)));
        if imports.len() == left.len() {
            return left;
        }
    }
}

#[test]
fn layers_and_the_engines_modules_use_only_what_is_below_them() {
    let sources = sources();
    for (parent, order) in [(&[][..], LAYERS), (&["engine"], ENGINE)] {
        let rank = |name: &str| {
            let rank = order.iter().position(|row| row.contains(&name));
            rank.unwrap_or_else(|| panic!("give `{name}` a place in tests/layers.rs"))
        };
        let imports = imports(&sources, parent);
        assert_eq!(imports.len(), order.concat().len(), "{imports:?}");
        for (module, used) in &imports {
            used.iter()
                .for_each(|other| assert!(rank(other) < rank(module), "`{module}` uses `{other}`"));
        }
    }
}

#[test]
fn no_modules_of_a_layer_import_each_other() {
    let sources = sources();
    for layer in LAYERS.concat() {
        let imports = imports(&sources, &[layer]);
        assert_eq!(in_or_above_rings(imports.clone()), [""; 0], "in {layer}: {imports:#?}");
    }
}

#[test]
fn the_engine_uses_no_files_processes_environment_or_flags() {
    let outside =
        ["std::fs", "std::process", "std::env", "std::net", "std::time", "std::thread", "clap"];
    let on_disk =
        ["exists", "is_file", "is_dir", "canonicalize", "metadata", "read_dir", "read_link"];
    for uses in sources().iter().filter(|uses| uses.module[0] == "engine") {
        let paths = uses.paths.iter().map(|path| path.join("::"));
        let mut found: Vec<String> =
            paths.filter(|path| outside.iter().any(|start| path.starts_with(start))).collect();
        found.extend(
            uses.methods.iter().filter(|method| on_disk.contains(&method.as_str())).cloned(),
        );
        assert_eq!(found, [""; 0], "in {}", uses.module.join("::"));
    }
}

#[test]
fn a_ring_is_found_however_its_imports_are_spelt() {
    let file = |module: &str, source| {
        Uses::of(&module.split("::").map(String::from).collect::<Segments>(), source)
    };
    let sources = [
        file("x::a", "use super::{b::Thing, d};"),
        file("x::b::inner", "fn f() { println!(\"{}\", crate::x::c::g()); }"),
        file("x::c", "mod inner { type T = super::super::a::T; }"),
        file("x::d", ""),
    ];
    assert_eq!(in_or_above_rings(imports(&sources, &["x"])), ["a", "b", "c"]);
}
