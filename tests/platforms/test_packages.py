"""What each platform's binaries export and import, and its wheel."""

import re
import sys
import zipfile

from hosts import ARM, MACOS, MANYLINUX, WINDOWS, on, run

TAGS = {
    WINDOWS: "win_amd64",
    ARM: "manylinux_2_17_aarch64",
    MANYLINUX: "manylinux_2_17_x86_64",
    MACOS: "macosx_11_0_arm64",
}
SYSTEM_LIBRARIES = {
    WINDOWS: r"(api-ms-win-.*|bcryptprimitives|kernel32|msvcrt|ntdll|userenv|ws2_32)\.dll",
    ARM: r"(libc|libdl|libm|libpthread|ld-linux-aarch64)\.so\.\d",
    MANYLINUX: r"(libc|libdl|libm|libpthread|ld-linux-x86-64)\.so\.\d",
    MACOS: r"/usr/lib/libsystem\.b\.dylib|@rpath/libzerolocus\.dylib",
}
MAX_STRIPPED_BYTES = 12_000_000
FIT = """
import sys, zerolocus
assert zerolocus.__file__.startswith(sys.prefix)
model = zerolocus.fit(zerolocus.read_points("points.csv").points, shape="convex", degree=2)
print(zerolocus.backend(), model.verify(), round(model.measures().area, 3))
"""


def exports(host):
    if host.triple == WINDOWS:
        table = run("x86_64-w64-mingw32-objdump", "-p", host.library_file)
        return re.findall(r"^\t\[ *\d+\] (\w+)$", table, re.MULTILINE)
    if host.triple == MACOS:
        table = run("llvm-objdump-22", "--macho", "--exports-trie", host.library_file)
        return re.findall(r"^0x\w+ +_?(\S+)", table, re.MULTILINE)
    return run("nm", "-D", "--defined-only", "--format=just-symbols", host.library_file).split()


def imports(host, binary):
    if host.triple == WINDOWS:
        return re.findall(r"DLL Name: (\S+)", run("x86_64-w64-mingw32-objdump", "-p", binary))
    if host.triple == MACOS:
        return re.findall(r"\t(\S+)", run("llvm-objdump-22", "--macho", "--dylibs-used", binary))
    return re.findall(r"\(NEEDED\).*\[(.*)\]", run("readelf", "-d", binary))


@on(*TAGS)
def test_the_library_exports_the_header_and_nothing_else(host):
    declarations = run("cc", "-E", "-P", host.tree / "include/zerolocus.h")
    assert set(exports(host)) == set(re.findall(r"\b(zl_\w+)\(", declarations))


@on(*TAGS)
def test_the_binaries_need_only_the_system(host):
    for binary in host.library_file, host.command_file:
        needed = imports(host, binary)
        assert needed
        for name in needed:
            assert re.fullmatch(SYSTEM_LIBRARIES[host.triple], name.lower())


@on(ARM, MANYLINUX)
def test_glibc_2_17_is_enough(host):
    for binary in host.library_file, host.command_file:
        minors = re.findall(r"GLIBC_2\.(\d+)", run("readelf", "--version-info", binary))
        assert max(map(int, minors)) <= 17
    verdict = " ".join(run(sys.executable, "-m", "auditwheel", "show", host.wheel).split())
    assert f'consistent with the following platform tag: "{TAGS[host.triple]}"' in verdict


@on(MANYLINUX)
def test_the_stripped_library_is_small(host, tmp_path):
    run("strip", host.library_file, "-o", tmp_path / "stripped.so")
    assert (tmp_path / "stripped.so").stat().st_size < MAX_STRIPPED_BYTES


@on(*TAGS)
def test_the_wheel_holds_the_library_and_its_notices(host):
    assert host.wheel.name.endswith(f"-py3-none-{TAGS[host.triple]}.whl")
    with zipfile.ZipFile(host.wheel) as wheel:
        assert wheel.read(f"zerolocus/{host.library_file.name}") == host.library_file.read_bytes()
        assert b"======== faer v" in wheel.read("zerolocus/notices/Rust-crates.txt")


@on(MANYLINUX)
def test_the_wheel_installs_in_a_clean_environment_and_fits(host, ellipse, tmp_path):
    (tmp_path / "points.csv").write_text("\n".join(ellipse))
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-compile", host.wheel)
    # The area is 6π.
    assert run(python, "-I", "-c", FIT, cwd=tmp_path) == "embedded convex 18.85\n"
