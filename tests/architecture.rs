//! The rules of docs/architecture.md that the compiler does not know.

use std::fs;
use std::path::{Path, PathBuf};

/// A module may import only from earlier rows, and from itself.
const LAYERS: [&[&str]; 15] = [
    &["error"],
    &["control"],
    &["linalg", "exact"],
    &["geometry"],
    &["poly", "kernel"],
    &["solve"],
    &["topology"],
    &["zeroset"],
    &["parametric", "implicit"],
    &["primitive"],
    &["solid"],
    &["fit", "implicitize", "syzygy"],
    &["query"],
    &["io"],
    &["ffi"],
];

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => {
            Vec::from_iter(path.extension().filter(|e| *e == "rs").map(|_| path.to_path_buf()))
        }
    }
}

/// Each source file of the library: its module, its path and its code without comments.
fn sources() -> Vec<(String, PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let source = |path: PathBuf| {
        let top = Path::new(path.strip_prefix(&root).unwrap().iter().next().unwrap());
        let text = fs::read_to_string(&path).unwrap();
        let code: Vec<_> =
            text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        (top.file_stem().unwrap().to_string_lossy().into_owned(), path.clone(), code.join("\n"))
    };
    rust_files(&root)
        .into_iter()
        .map(source)
        .filter(|(module, ..)| !["lib", "bin", "manual"].contains(&module.as_str()))
        .collect()
}

fn row(module: &str) -> Option<usize> {
    LAYERS.iter().position(|row| row.contains(&module))
}

#[test]
fn modules_import_only_from_rows_above() {
    let mut faults = Vec::new();
    for (module, path, code) in sources() {
        let own = row(&module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for rest in code.split("crate::").skip(1) {
            let imported: String =
                rest.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
            // A path through the re-exports, or a group of them, would hide which module it means.
            if imported != module && row(&imported).is_none_or(|other| other >= own) {
                faults.push(format!("{} imports crate::{imported}", path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn only_linalg_calls_lapack() {
    for (_, path, code) in sources().iter().filter(|(module, ..)| module != "linalg") {
        for call in ["lapack::", "blas::", ".svd(", ".rank(1"] {
            assert!(!code.contains(call), "{} has {call}", path.display());
        }
    }
}

#[test]
fn the_library_neither_prints_nor_exits_and_keeps_unsafe_in_its_place() {
    for (module, path, code) in sources() {
        for call in ["print!(", "println!(", "dbg!(", "process::exit", "process::abort"] {
            assert!(!code.contains(call), "{} has {call}", path.display());
        }
        let allowed = ["ffi", "linalg"].contains(&module.as_str())
            || path.parent().unwrap().ends_with("control/floating");
        assert!(allowed || !code.contains("unsafe"), "{} has unsafe code", path.display());
    }
}

#[test]
fn every_rust_example_in_the_manual_is_a_doctest() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs")).unwrap() {
        let page = entry.unwrap();
        if fs::read_to_string(page.path()).is_ok_and(|text| text.contains("```rust")) {
            let included = format!("/docs/{}\"", page.file_name().display());
            assert!(
                include_str!("../src/manual.rs").contains(&included),
                "src/manual.rs lacks {included}"
            );
        }
    }
}

#[test]
fn the_readme_lists_every_page_and_every_link_leads_somewhere() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let readme = fs::read_to_string(root.join("README.md")).unwrap();
    let mut pages = vec![root.join("README.md")];
    for entry in fs::read_dir(root.join("docs")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        if name.ends_with(".md") {
            assert!(readme.contains(&format!("(docs/{name})")), "the README lacks {name}");
            pages.push(root.join("docs").join(name));
        }
    }
    for page in pages {
        let text = fs::read_to_string(&page).unwrap();
        // Every other part is a block of code.
        for link in text.split("```").step_by(2).flat_map(|prose| prose.split("](").skip(1)) {
            let target = link.split([')', '#']).next().unwrap();
            let exists = page.parent().unwrap().join(target).exists();
            assert!(exists || target.contains("://"), "{} links to {target}", page.display());
        }
    }
}
