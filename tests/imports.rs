//! No two files of `src/` import each other.
//!
//! A file imports another if it has a path that leads to an item of that one. A re-export is no
//! import, but paths are followed through it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

type ModulePath = Vec<String>;

#[derive(Default)]
struct Module {
    /// The paths that the code uses, as written.
    uses: Vec<ModulePath>,
    reexports: Vec<ModulePath>,
}

/// The paths of a tree such as `a::{b, c::{d, e as f}}`.
fn paths(tree: &str) -> Vec<ModulePath> {
    let mut found = Vec::new();
    let mut prefixes = vec![ModulePath::new()];
    for part in tree.split_inclusive(['{', '}', ',']) {
        let written = part.trim_end_matches(['{', '}', ',']).split(" as ").next().unwrap();
        let names = written.split("::").map(str::trim).filter(|name| !name.is_empty());
        let prefix = prefixes.last().unwrap();
        let path: ModulePath = prefix.iter().cloned().chain(names.map(String::from)).collect();
        if part.ends_with('{') {
            prefixes.push(path);
        } else if path.len() > prefix.len() {
            found.push(path);
        }
        if part.ends_with('}') {
            prefixes.pop();
        }
    }
    found
}

fn read_module(text: &str) -> Module {
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let is_code = |line: &&str| !line.trim_start().starts_with("//") && !line.starts_with("#[");
    let code = before_tests.lines().filter(is_code).collect::<Vec<_>>().join("\n") + "\n";
    let mut module = Module::default();
    // Messages have semicolons too, but not at the end of a line.
    for statement in code.split(";\n").map(str::trim) {
        match statement.split_once("use ") {
            Some(("", tree)) => module.uses.extend(paths(tree)),
            Some(("pub " | "pub(crate) " | "pub(super) ", tree)) => {
                module.reexports.extend(paths(tree));
            }
            _ => {
                let words = statement.split(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
                module.uses.extend(words.filter(|word| word.contains("::")).flat_map(paths));
            }
        }
    }
    module
}

fn read_folder(folder: &Path, name: &[String], modules: &mut BTreeMap<ModulePath, Module>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_string_lossy().into_owned();
        let is_root = ["mod", "lib", "main"].contains(&stem.as_str());
        let inner = if is_root { name.to_vec() } else { [name, &[stem]].concat() };
        if path.is_dir() && !path.ends_with("bin") {
            read_folder(&path, &inner, modules);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            modules.insert(inner, read_module(&fs::read_to_string(path).unwrap()));
        }
    }
}

/// The module that defines what `path` names, as seen from the module `from`.
fn home(modules: &BTreeMap<ModulePath, Module>, from: &[String], path: &[String]) -> ModulePath {
    let mut at = from.to_vec();
    for name in path {
        let child = [&at[..], std::slice::from_ref(name)].concat();
        match name.as_str() {
            "crate" => at.clear(),
            "super" => drop(at.pop()),
            "self" => {}
            _ if modules.contains_key(&child) => at = child,
            _ if at == from => break,
            _ => {
                let source = modules[&at].reexports.iter().find(|path| path.last() == Some(name));
                return source.map_or(at.clone(), |source| home(modules, &at, source));
            }
        }
    }
    at
}

#[test]
fn no_two_files_import_each_other() {
    let mut faults = Vec::new();
    for root in ["src", "src/bin/zerolocus"] {
        let mut modules = BTreeMap::new();
        read_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join(root), &[], &mut modules);
        let mut imports = BTreeSet::new();
        for (name, module) in &modules {
            imports
                .extend(module.uses.iter().map(|path| (name.clone(), home(&modules, name, path))));
        }
        assert!(imports.len() > modules.len(), "the imports of {root} were not understood");
        let mutual =
            imports.iter().filter(|(a, b)| a < b && imports.contains(&(b.clone(), a.clone())));
        faults.extend(mutual.map(|(a, b)| format!("{root}: {} and {}", a.join("/"), b.join("/"))));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
