"""The C and C++ suites and a CMake project, built against each platform's archive."""

import os
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from hosts import ARM, C_COMPILERS, CHECKOUT, MACOS, MANYLINUX, WARNINGS, WINDOWS, ZIG, on, run

HERE = Path(__file__).parent
C_SUITE = sorted(CHECKOUT.glob("c_tests/*.c"))
HARNESS = [CHECKOUT / "c_tests/check.c", CHECKOUT / "c_tests/main.c"]
CPP_FLAGS = ["-std=c++17", *WARNINGS, "-isystem", "/usr/include/eigen3"]
MINGW_CPP = "x86_64-w64-mingw32-g++"
# What a Windows host has in force. MinGW's own headers leave out the three that are defined here.
AFTER_WINDOWS_H = """
#include <windows.h>
#define min(a, b) (((a) < (b)) ? (a) : (b))
#define max(a, b) (((a) > (b)) ? (a) : (b))
#define small char
#include <zerolocus.hpp>
"""


@on(WINDOWS, ARM, MANYLINUX)
def test_the_c_suite_passes(host, tmp_path):
    suite = host.compile_c(C_SUITE, tmp_path / "suite")
    assert " passed, 0 failed" in host.run(suite, cwd=tmp_path)


@on(WINDOWS, ARM)
def test_panics_threads_and_file_names(host, tmp_path):
    program = host.compile_c([HERE / "system.c", *HARNESS], tmp_path / "system")
    done = host.attempt(program, cwd=tmp_path)
    assert (done.stdout.strip(), done.stderr) == (b"c: 4 passed, 0 failed", b"")
    assert {path.name for path in tmp_path.iterdir()} == {program.name, "模型 é 🌀.json"}


@on(WINDOWS)
def test_the_cpp_suite_passes(host, tmp_path):
    def compile_one(source):
        compiler = [MINGW_CPP, *CPP_FLAGS] if source.suffix == ".cpp" else C_COMPILERS[WINDOWS]
        run(*compiler, *host.includes, "-c", source, "-o", tmp_path / f"{source.name}.o")

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(compile_one, [*CHECKOUT.glob("bindings/cpp/tests/*.cpp"), *HARNESS]))
    suite = tmp_path / "suite.exe"
    run(MINGW_CPP, "-static", *sorted(tmp_path.glob("*.o")), *host.libraries, "-o", suite)
    assert " passed, 0 failed" in host.run(suite, cwd=tmp_path)


@on(WINDOWS)
def test_the_headers_are_standard_and_bear_the_macros_of_windows(host, tmp_path):
    # Those for OpenCASCADE have what its own headers define.
    headers = [path for path in host.tree.glob("include/**/*.h*") if "opencascade" not in path.name]
    text = "".join(header.read_text(encoding="utf-8") for header in headers)
    assert not re.findall(r"\b(?:__attribute__|__builtin|M_PI|ssize_t|unistd)\w*", text)

    # Unlike Microsoft's standard library, libstdc++ must be included before those macros.
    standard = sorted(set(re.findall(r"^#include <[a-z_]+>$", text, re.MULTILINE)))
    (tmp_path / "host.cpp").write_text("\n".join([*standard, AFTER_WINDOWS_H]))
    strict = "-fsyntax-only", "-pedantic-errors", *host.includes
    run(MINGW_CPP, *CPP_FLAGS, *strict, tmp_path / "host.cpp")
    run(*C_COMPILERS[WINDOWS], "-std=c99", *WARNINGS, *strict, host.tree / "include/zerolocus.h")


@on(WINDOWS)
def test_cmake_finds_the_dll_and_its_import_library_for_msvc(host, tmp_path):
    settings = {
        "SYSTEM_NAME": "Windows",
        "CXX_COMPILER": MINGW_CPP,
        "EXE_LINKER_FLAGS": "-static",
        "PREFIX_PATH": host.tree,
    }
    definitions = [f"-DCMAKE_{name}={value}" for name, value in settings.items()]
    run("cmake", "-S", CHECKOUT / "tests/users/tour", "-B", tmp_path, *definitions)
    assert "lib/zerolocus.lib" in (tmp_path / "CMakeFiles/tour.dir/linkLibs.rsp").read_text()
    run("cmake", "--build", tmp_path)
    assert "intersect 1.875000000" in host.run(tmp_path / "tour.exe", cwd=tmp_path)


@on(MACOS)
def test_the_c_suite_links_and_the_cpp_binding_compiles_with_libcpp(host, tmp_path):
    suite = host.compile_c(C_SUITE, tmp_path / "suite")
    assert "@rpath/libzerolocus.dylib" in run("llvm-objdump-22", "--macho", "--dylibs-used", suite)
    tour = CHECKOUT / "tests/users/tour/tour.cpp"
    compiler = *ZIG, "c++", "-target", "aarch64-macos"
    run(*compiler, *CPP_FLAGS, *host.includes, "-c", tour, "-o", tmp_path / "tour.o")
