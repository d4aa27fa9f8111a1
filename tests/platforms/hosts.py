"""The platforms under test: how a program is compiled for each, and how it is run here."""

import os
import shlex
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[2]
WINDOWS = "x86_64-pc-windows-gnu"
ARM = "aarch64-unknown-linux-gnu"
MANYLINUX = "x86_64-unknown-linux-gnu"
MACOS = "aarch64-apple-darwin"
CHOSEN = os.environ["ZEROLOCUS_PLATFORMS"].split()
CROSS = Path(os.environ["ZEROLOCUS_CROSS"])
WARNINGS = ["-Wall", "-Wextra", "-Werror"]
HANG_GUARD_SECONDS = 1800

ZIG = [sys.executable, "-m", "ziglang"]
C_COMPILERS = {
    WINDOWS: ["x86_64-w64-mingw32-gcc"],
    ARM: ["aarch64-linux-gnu-gcc"],
    MANYLINUX: ["cc"],
    MACOS: [*ZIG, "cc", "-target", "aarch64-macos"],
}
EMULATORS = {WINDOWS: ["wine"], ARM: ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]}


def on(*triples):
    """Runs a test with the `host` of each of these platforms that was chosen."""
    chosen = [triple for triple in triples if triple in CHOSEN]
    return pytest.mark.parametrize("host", chosen, indirect=True)


def attempt(*command, cwd=None, stdin=b"", variables=None):
    words = list(map(str, command))
    env = os.environ | (variables or {})
    timeout = HANG_GUARD_SECONDS
    return subprocess.run(
        words, cwd=cwd, env=env, input=stdin, capture_output=True, timeout=timeout
    )


def output(done):
    """What a command printed that must have succeeded."""
    printed = done.stdout.decode(errors="replace")
    complaint = done.stderr.decode(errors="replace")
    assert done.returncode == 0, f"{shlex.join(done.args)}\n{printed}{complaint}"
    return printed


def run(*command, **options):
    return output(attempt(*command, **options))


@dataclass
class Host:
    """A platform, with its archive from `make dist` unpacked at `tree`."""

    triple: str
    tree: Path
    variables: dict[str, str] = field(default_factory=dict)

    @property
    def suffix(self):
        return ".exe" if self.triple == WINDOWS else ""

    @property
    def command_file(self):
        return self.tree / f"bin/zerolocus{self.suffix}"

    @property
    def library_file(self):
        names = {WINDOWS: "bin/zerolocus.dll", MACOS: "lib/libzerolocus.dylib"}
        return self.tree / names.get(self.triple, "lib/libzerolocus.so")

    @property
    def wheel(self):
        (wheel,) = (CROSS / self.triple / "tested").glob("*.whl")
        return wheel

    @property
    def includes(self):
        return [f"-I{self.tree / 'include'}", f"-I{CHECKOUT / 'c_tests'}"]

    @property
    def libraries(self):
        folder = self.tree / "lib"
        if self.triple == WINDOWS:
            return [folder / "libzerolocus.dll.a"]
        return [f"-L{folder}", "-lzerolocus", "-lm", "-pthread", f"-Wl,-rpath,{folder}"]

    def compile_c(self, sources, program):
        """A program of C sources, linked to the shared library."""
        program = program.with_suffix(self.suffix)
        flags = "-std=c99", *WARNINGS, *self.includes
        run(*C_COMPILERS[self.triple], *flags, *sources, *self.libraries, "-o", program)
        return program

    def attempt(self, program, *arguments, **options):
        emulator = EMULATORS.get(self.triple, [])
        return attempt(*emulator, program, *arguments, variables=self.variables, **options)

    def run(self, program, *arguments, **options):
        return output(self.attempt(program, *arguments, **options))

    def command(self, line, **options):
        """What `zerolocus` prints, given the words of `line`."""
        return self.run(self.command_file, *shlex.split(line), **options)
