"""Contiguous doubles reach C in place, and all other real input is converted."""

from fractions import Fraction

import numpy as np
import pytest
import zerolocus as zl
from shapes import assert_near, ellipse_points, ellipsoid, folium
from zerolocus._library import lib

POINTS = ellipse_points(100)
POINTS.flags.writeable = False


@pytest.fixture
def passed(monkeypatch):
    """Every number and address that is given to C."""
    seen = []

    def spy(raw):
        def call(*arguments):
            seen.extend(argument for argument in arguments if isinstance(argument, int))
            return raw(*arguments)

        return call

    for function in vars(lib).values():
        monkeypatch.setattr(function, "raw", spy(function.raw))
    return seen


CALLS = {
    "fit": lambda points: zl.fit(points, shape="free", degree=2),
    "normals": lambda normals: zl.fit(POINTS.copy(), normals=normals, shape="free", degree=2),
    "accumulate": lambda points: zl.Accumulator(2, 2).add(points),
    "outline": lambda points: zl.Outline.from_points(points, 3),
    "implicitize": zl.implicitize_points,
    "evaluate": lambda points: ellipsoid(1, 1)(points.reshape(10, 10, 2)),
    "distances": lambda points: ellipsoid(1, 1).distances(points),
    "rays": lambda origins: folium().intersect_rays(origins, [1, 0]),
    "nearest": lambda points: folium().nearest(points),
    "kernel": zl.kernel,
    "kernel in Fortran order": lambda matrix: zl.kernel(matrix.T),
}


@pytest.mark.parametrize("call", CALLS)
def test_contiguous_doubles_are_not_copied(call, passed):
    CALLS[call](POINTS)
    assert POINTS.ctypes.data in passed


def test_a_mapped_file_is_not_copied(passed, tmp_path):
    np.save(tmp_path / "points.npy", POINTS)
    mapped = np.load(tmp_path / "points.npy", mmap_mode="r")
    assert_near(ellipsoid(2, 1)(mapped), np.zeros(100))
    assert mapped.ctypes.data in passed


GRID = np.array([[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]])
FORMS = {
    "lists": GRID.tolist(),
    "integers": GRID.astype(np.uint8),
    "singles": GRID.astype(np.float32),
    "big-endian": GRID.astype(">f8"),
    "Fortran order": np.asfortranarray(GRID),
    "strided": GRID.repeat(2, axis=0)[::2],
    "reversed": GRID[::-1].copy()[::-1],
    "unaligned": np.frombuffer(b"\0" + GRID.tobytes(), offset=1).reshape(3, 2),
    "fractions": [[Fraction(entry) for entry in row] for row in GRID.tolist()],
}


@pytest.mark.parametrize("form", FORMS)
def test_other_real_arrays_are_converted(form):
    assert_near(ellipsoid(1, 1)(FORMS[form]), [4, 24, 60])
    assert_near(zl.kernel(FORMS[form]).singular_values, np.linalg.svd(GRID, compute_uv=False))


def test_changing_a_result_does_not_change_its_object():
    outline = zl.Outline.from_descriptors([[3, 0, 0, 2]])
    outline.descriptors[:] = 0
    assert outline.descriptors.tolist() == [[3, 0, 0, 2]]
