//! Links LAPACK, generates the C header and, for tests, compiles the C suite.

use std::env;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The ABI only grows, so this number is independent of the release version.
const SONAME: &str = "libzerolocus.so.1";

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    println!("cargo::rerun-if-changed=build.rs");
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    generate_header(&out_dir)?;
    link_lapack()?;
    // A fuzzer's hooks are defined only in its own program, which `-z defs` would refuse.
    if env::var("CARGO_CFG_TARGET_OS")? == "linux" && env::var_os("CARGO_CFG_FUZZING").is_none() {
        // Not `rustc-link-arg-cdylib`: Cargo hands that on to the shared objects of dependents.
        println!("cargo::rustc-link-arg=-Wl,-soname,{SONAME},-z,defs,-z,nodelete");
    }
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

/// Links statically, since a host such as MATLAB exports another LAPACK under the same names.
fn link_lapack() -> Outcome {
    println!("cargo::rustc-check-cfg=cfg(openblas)");
    for variable in ["ZEROLOCUS_LAPACK_LIBS", "ZEROLOCUS_LAPACK_DIR"] {
        println!("cargo::rerun-if-env-changed={variable}");
    }
    let directories = env::var_os("ZEROLOCUS_LAPACK_DIR");
    for directory in directories.iter().flat_map(env::split_paths) {
        println!("cargo::rustc-link-search=native={}", directory.display());
    }
    if let Ok(libraries) = env::var("ZEROLOCUS_LAPACK_LIBS") {
        for library in libraries.split(',') {
            println!("cargo::rustc-link-lib={}", library.trim());
        }
        return Ok(());
    }
    if directories.is_none() {
        println!("cargo::rustc-link-search=native={}", debian_openblas()?.display());
    }
    println!("cargo::rustc-link-lib=static=openblas");
    println!("cargo::rustc-cfg=openblas");
    println!("cargo::rerun-if-changed=src/linalg/fortran_runtime.c");
    cc::Build::new()
        .file("src/linalg/fortran_runtime.c")
        .flag("-fvisibility=hidden")
        .warnings(true)
        .link_lib_modifier("+whole-archive")
        .try_compile("fortran_runtime")?;
    println!("cargo::rustc-link-lib=m");
    Ok(())
}

/// The pthread build by its own path: the serial one has no locks and is wrong under concurrency.
fn debian_openblas() -> Result<PathBuf, Box<dyn Error>> {
    let compiler = cc::Build::new().try_get_compiler()?;
    let answer = Command::new(compiler.path()).arg("-print-multiarch").output()?;
    let multiarch = String::from_utf8(answer.stdout)?;
    let directory = Path::new("/usr/lib").join(multiarch.trim()).join("openblas-pthread");
    if directory.join("libopenblas.a").exists() {
        return Ok(directory);
    }
    Err("static OpenBLAS was not found: install libopenblas-pthread-dev, or set \
         ZEROLOCUS_LAPACK_DIR to the folder of a pthread build of libopenblas.a \
         (see docs/building.md)"
        .into())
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
