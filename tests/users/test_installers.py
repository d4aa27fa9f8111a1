"""`cargo install`, `pip install` and CMake each give a library that works."""

import math
import os
import shutil
import zipfile
from pathlib import Path

import pytest
from shell import pip_install, run

CENTRE, SEMI_AXES = (10, 20), (3, 2)
# With no C compiler, the build finds no LAPACK either. Rust's linker is not named by CC.
RUST_ALONE = {"CC": "false", "CXX": "false"} | dict.fromkeys(
    ["ZEROLOCUS_BACKEND", "ZEROLOCUS_LAPACK_DIR", "ZEROLOCUS_LAPACK_LIBS"], ""
)
FIT_AND_VERIFY = """
import sys, zerolocus
assert zerolocus.__file__.startswith(sys.prefix), zerolocus.__file__
points = zerolocus.read_points("outline.csv").points
zerolocus.fit(points, shape="star", degree=4, ordered=True).save("model.json")
print(zerolocus.Implicit.load("model.json").verify())
"""


@pytest.fixture
def job(tmp_path):
    """A folder with the outline of an ellipse."""
    (x, y), (a, b) = CENTRE, SEMI_AXES
    angles = [math.tau * k / 48 for k in range(48)]
    rows = [f"{x + a * math.cos(t)},{y + b * math.sin(t)}\n" for t in angles]
    (tmp_path / "outline.csv").write_text("".join(["x,y\n", *rows]))
    return tmp_path


@pytest.fixture
def cargo(repository):
    """The variables of a cheap build, in which only the dependencies are compiled already."""
    variables = {
        "CARGO_TARGET_DIR": os.environ["ZEROLOCUS_USERS_TARGET"],
        "CARGO_PROFILE_RELEASE_OPT_LEVEL": 0,
        "CARGO_PROFILE_RELEASE_DEBUG": "false",
        "CARGO_PROFILE_RELEASE_LTO": "off",
    }
    # Packages date their files in the past, so Cargo would take an earlier build for theirs.
    run("cargo", "clean", "--release", "--package", "zerolocus", cwd=repository, **variables)
    yield variables
    home = Path(os.environ.get("CARGO_HOME", Path.home() / ".cargo"))
    for clone in home.glob(f"git/*/{repository.name}-*"):
        shutil.rmtree(clone)


def assert_is_the_ellipse(job, wheel_python):
    """Measures the model that an installation left, with the library under test."""
    script = "import zerolocus; m = zerolocus.Implicit.load('model.json').measures()"
    printed = run(wheel_python, "-c", f"{script}; print(m.area, *m.centroid)", cwd=job)
    expected = [math.pi * math.prod(SEMI_AXES), *CENTRE]
    assert list(map(float, printed.split())) == pytest.approx(expected, rel=1e-4)


def check_command(job, wheel_python):
    command = job / "bin/zerolocus"
    options = "--shape", "star", "--degree", 4, "--ordered"
    run(command, "fit", "outline.csv", *options, "-o", "model.json", cwd=job)
    assert run(command, "verify", "model.json", cwd=job).startswith("proven star")
    assert_is_the_ellipse(job, wheel_python)


def check_package(python, job, wheel_python):
    assert run(python, "-c", FIT_AND_VERIFY, cwd=job) == "star\n"
    assert_is_the_ellipse(job, wheel_python)


def test_cargo_installs_the_packaged_crate(repository, cargo, job, wheel_python):
    packages = job / "packages"
    # Installing it is the verification.
    run("cargo", "package", "--locked", "--no-verify", "--target-dir", packages, cwd=repository)
    (crate,) = packages.glob("package/*.crate")
    run("tar", "-xf", crate, cwd=job)
    run(
        "nice",
        "cargo",
        "install",
        "--locked",
        "--root",
        job,
        "--path",
        crate.stem,
        cwd=job,
        **cargo,
    )
    check_command(job, wheel_python)


def test_cargo_installs_from_git_with_rust_alone(repository, cargo, job, wheel_python):
    install = "nice", "cargo", "install", "--locked", "--root", job, "--git", repository.as_uri()
    run(*install, cwd=job, **cargo, **RUST_ALONE)
    assert run(job / "bin/zerolocus", "backend", cwd=job) == "embedded\n"
    check_command(job, wheel_python)


def test_pip_installs_the_wheel(job, wheel_python):
    check_package(wheel_python, job, wheel_python)


def test_pip_installs_the_sdist(distributions, cargo, job, wheel_python):
    check_package(pip_install(distributions["sdist"], job, **cargo), job, wheel_python)


def test_pip_installs_from_git_with_rust_alone(repository, cargo, job, wheel_python):
    python = pip_install(f"git+{repository.as_uri()}", job, **cargo, **RUST_ALONE)
    backend = "import zerolocus; print(zerolocus.backend())"
    assert run(python, "-c", backend, cwd=job) == "embedded\n"
    check_package(python, job, wheel_python)


def test_cmake_builds_from_source_and_installs(repository, cargo, job):
    def build_and_tour(project, *settings):
        folder = job / project
        source = repository / "tests/users" / project
        run("cmake", "-S", source, "-B", folder, *settings, cwd=job)
        run("nice", "cmake", "--build", folder, cwd=job, **cargo)
        assert run(folder / "tour", cwd=job).endswith("intersect 1.875000000\n")

    build_and_tour(
        "from_source",
        f"-DZEROLOCUS_SOURCE={repository}",
        f"-DZEROLOCUS_CARGO_FOLDER={cargo['CARGO_TARGET_DIR']}",
        "-DZEROLOCUS_INSTALL=ON",
    )
    run("cmake", "--install", "from_source", "--prefix", "prefix", cwd=job)
    shutil.rmtree(job / "from_source")
    build_and_tour("tour", f"-DCMAKE_PREFIX_PATH={job / 'prefix'}")
    assert (job / "prefix/share/doc/zerolocus/notices/Rust-crates.txt").is_file()


def test_the_wheel_holds_the_library_its_types_and_its_notices(distributions):
    wheel = distributions["wheel"]
    assert "-py3-none-linux_" in wheel.name
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
    for name in "libzerolocus.so", "py.typed", "notices/OpenBLAS.txt", "notices/Rust-crates.txt":
        assert f"zerolocus/{name}" in names
