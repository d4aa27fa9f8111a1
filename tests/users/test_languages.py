"""One tour in four languages, each against an installation."""

import shutil

import pytest
from shell import CHECKOUT, compile_and_run, run

# (3, 0) is 1 beyond the ellipse's vertex (2, 0). The folium x³ + y³ = 3xy is a cubic. The rows
# (1, 2, 3) and (4, 5, 6) have the cross product -3·(1, -2, 1). The ray falls from 2 to 0.5·0.25.
EXPECTED = f"""\
fit {3 - 2:.9f}
implicitize 3
kernel {1:.9f} {-2:.9f} {1:.9f}
intersect {2 - 0.5 * 0.25:.9f}
"""


@pytest.fixture
def tour(tmp_path):
    return shutil.copytree(CHECKOUT / "tests/users/tour", tmp_path / "tour")


def test_c_through_pkg_config(tour, prefix):
    assert compile_and_run(tour / "tour.c", prefix) == EXPECTED


def test_cpp_through_find_package(tour, prefix):
    run("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=tour)
    run("cmake", "--build", "build", cwd=tour)
    assert run(tour / "build/tour", cwd=tour) == EXPECTED


def test_octave_with_the_toolbox_of_the_installed_tree(prefix, tmp_path):
    installed, toolbox = prefix / "share/zerolocus/matlab", tmp_path / "toolbox"
    octave = "octave-cli", "--norc", "--no-history", "--quiet", "--path"
    build = f"buildZerolocus('Output', '{toolbox}')"
    run(*octave, installed, "--eval", build, cwd=tmp_path, CFLAGS="-O0")
    assert run(*octave, toolbox, installed / "examples/tour.m", cwd=tmp_path) == EXPECTED
    assert "implicitize" in run(*octave, toolbox, "--eval", "help zerolocus", cwd=tmp_path)


def test_python_from_the_wheel(tour, wheel_python):
    assert run(wheel_python, "tour.py", cwd=tour) == EXPECTED
