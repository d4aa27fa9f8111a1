"""Runs commands as a user would, with nothing that points back at the checkout."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
WARNINGS = ["-Wall", "-Wextra", "-Werror"]
COMPILERS = {
    ".c": [*shlex.split(os.environ.get("CC", "cc")), "-std=c99"],
    ".cpp": [*shlex.split(os.environ.get("CXX", "c++")), "-std=c++17"],
}
HANG_GUARD_SECONDS = 3600
# A Git hook sets the GIT_ ones, and they would send commands to the checkout's own repository.
WITHHELD = {
    *("GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"),
    *("LD_LIBRARY_PATH", "MAKEFLAGS", "PYTHONPATH", "ZEROLOCUS_LIBRARY"),
}


def run(*command, cwd, **variables):
    """The output of a command that must succeed."""
    inherited = {name: value for name, value in os.environ.items() if name not in WITHHELD}
    words = list(map(str, command))
    done = subprocess.run(
        words,
        cwd=cwd,
        env=inherited | {name: str(value) for name, value in variables.items()},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=HANG_GUARD_SECONDS,
    )
    assert done.returncode == 0, f"{shlex.join(words)}\n{done.stdout}{done.stderr}"
    return done.stdout


def compile_and_run(source, prefix):
    """The output of a C or C++ file, built through pkg-config as docs/installing.md says."""

    def pkg_config(*options):
        found = prefix / "lib/pkgconfig"
        return run("pkg-config", *options, "zerolocus", cwd=prefix, PKG_CONFIG_PATH=found)

    flags = shlex.split(pkg_config("--cflags", "--libs"))
    rpath = f"-Wl,-rpath,{pkg_config('--variable=libdir').strip()}"
    compiler, program = COMPILERS[source.suffix], source.with_suffix("")
    run(*compiler, *WARNINGS, source, *flags, "-lm", rpath, "-o", program, cwd=source.parent)
    return run(program, cwd=source.parent)


def pip_install(requirement, folder, **variables):
    """The interpreter of a new virtual environment that holds only this and what it asks for."""
    run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=folder)
    python = folder / "venv/bin/python"
    pip = "nice", sys.executable, "-m", "pip", "--python", python
    run(*pip, "install", "--no-compile", requirement, cwd=folder, **variables)
    return python
