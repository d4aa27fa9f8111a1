//! Chooses the back end, generates the C header and, for tests, compiles the C suite.

use std::env;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The ABI only grows, so this number is independent of the release version.
const SONAME: &str = "libzerolocus.so.1";
const OPENBLAS_SUPPORT: &str = "src/linalg/backend/openblas.c";
const NO_OPENBLAS: &str = "ZEROLOCUS_BACKEND is lapack, but no static OpenBLAS was found: install \
    libopenblas-pthread-dev, or set ZEROLOCUS_LAPACK_DIR (see docs/building.md)";

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    println!("cargo::rerun-if-changed=build.rs");
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    generate_header(&out_dir)?;
    choose_backend()?;
    name_shared_library()?;
    if env::var_os("CARGO_FEATURE_C_TESTS").is_some() {
        compile_c_suite(&out_dir)?;
    }
    Ok(())
}

fn generate_header(out_dir: &Path) -> Outcome {
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/ffi");
    cbindgen::Builder::new()
        .with_config(cbindgen::Config::from_file("cbindgen.toml")?)
        .with_src("src/ffi/mod.rs")
        .generate()?
        .write_to_file(out_dir.join("zerolocus.h"));
    Ok(())
}

fn variable(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

/// Names the shared library as its platform's loader expects.
///
/// Not by `rustc-link-arg-cdylib`: Cargo hands that on to the shared objects of dependents.
fn name_shared_library() -> Outcome {
    // A fuzzer's hooks are defined only in its own program, which `-z defs` would refuse.
    if env::var("CARGO_CFG_TARGET_OS")? == "linux" && env::var_os("CARGO_CFG_FUZZING").is_none() {
        println!("cargo::rustc-link-arg=-Wl,-soname,{SONAME},-z,defs,-z,nodelete");
    }
    Ok(())
}

/// Links a LAPACK if one is named or found. Without `cfg(lapack)`, the embedded back end is used.
fn choose_backend() -> Outcome {
    println!("cargo::rustc-check-cfg=cfg(lapack, openblas)");
    let is_required = match variable("ZEROLOCUS_BACKEND").as_deref() {
        None => false,
        Some("lapack") => true,
        Some("embedded") => return Ok(()),
        Some(other) => Err(format!("ZEROLOCUS_BACKEND is `{other}`; use lapack or embedded"))?,
    };
    let libraries = variable("ZEROLOCUS_LAPACK_LIBS");
    let mut folders: Vec<_> =
        variable("ZEROLOCUS_LAPACK_DIR").iter().flat_map(env::split_paths).collect();
    if libraries.is_none() && folders.is_empty() {
        match debian_openblas() {
            Some(folder) => folders.push(folder),
            None if is_required => Err(NO_OPENBLAS)?,
            None => return Ok(()),
        }
    }

    println!("cargo::rustc-cfg=lapack");
    for folder in folders {
        println!("cargo::rustc-link-search=native={}", folder.display());
    }
    let Some(libraries) = libraries else { return link_openblas() };
    for library in libraries.split(',') {
        println!("cargo::rustc-link-lib={}", library.trim());
    }
    Ok(())
}

/// Statically, since a host such as MATLAB exports another LAPACK under the same names.
fn link_openblas() -> Outcome {
    println!("cargo::rustc-link-lib=static=openblas");
    println!("cargo::rustc-cfg=openblas");
    println!("cargo::rerun-if-changed={OPENBLAS_SUPPORT}");
    cc::Build::new()
        .file(OPENBLAS_SUPPORT)
        .flag("-fvisibility=hidden")
        .warnings(true)
        .link_lib_modifier("+whole-archive")
        .try_compile("openblas_support")?;
    println!("cargo::rustc-link-lib=m");
    Ok(())
}

/// The pthread build by its own path: the serial one has no locks and is wrong under concurrency.
fn debian_openblas() -> Option<PathBuf> {
    if !env::var("TARGET").ok()?.contains("-linux-gnu") {
        return None;
    }
    let compiler = cc::Build::new().cargo_warnings(false).try_get_compiler().ok()?;
    let answer = Command::new(compiler.path()).arg("-print-multiarch").output().ok()?;
    let multiarch = String::from_utf8(answer.stdout).ok()?;
    let folder = Path::new("/usr/lib").join(multiarch.trim()).join("openblas-pthread");
    folder.join("libopenblas.a").exists().then_some(folder)
}

fn compile_c_suite(out_dir: &Path) -> Outcome {
    println!("cargo::rerun-if-changed=c_tests");
    let mut sources = Vec::new();
    for entry in std::fs::read_dir("c_tests")? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "c") && !path.ends_with("main.c") {
            sources.push(path);
        }
    }
    sources.sort();
    cc::Build::new()
        .files(sources)
        .include(out_dir)
        .std("c99")
        .opt_level(0)
        .warnings(true)
        .extra_warnings(true)
        .warnings_into_errors(true)
        // Only tests/c_suite.rs links this archive, so the library never contains it.
        .cargo_metadata(false)
        .try_compile("c_suite")?;
    println!("cargo::rustc-link-search=native={}", out_dir.display());
    Ok(())
}
